//! Refuses sorts that have no text, and whatever gives one text endlessly many trees.

use super::Resolver;
use super::graph::{Graph, through};
use crate::diagnostic::Diagnostic;
use crate::grammar::text::choice_text;
use crate::grammar::{Grammar, List, Production, ProductionId, Sort, Symbol, SymbolKind, name_of};
use crate::span::Span;

impl Resolver<'_> {
    pub(super) fn check_derivations(&mut self) {
        let mut uses = vec![Vec::new(); self.grammar.sorts.len()];
        for production in &self.grammar.productions {
            production.walk(&mut |symbol| uses[production.sort.0].extend(symbol.sort().map(|sort| sort.0)));
        }
        let uses = Graph::new(uses);
        let empty = uses.least_set(|sort, empty| self.derives(sort, false, empty));
        self.grammar.sorts.iter_mut().zip(empty).for_each(|(sort, empty)| sort.can_be_empty = empty);
        self.check_lists();
        self.check_clauses();
        self.check_cycles();
        for sort in
            uses.root_failures(|sort, ends| self.declared.sorts[sort].incomplete || self.derives(sort, true, ends))
        {
            let Sort { name, span, productions, .. } = &self.grammar.sorts[sort];
            let endless = "every way to write one is recursive, and never ends";
            let cause = if productions.is_empty() { "it has no productions" } else { endless };
            self.report(Diagnostic::error(*span, format!("`{name}` derives no text: {cause}")).about(name_of(name)));
        }
    }

    /// As [`Symbol::derives`]. A broken production is taken to have some text, and never to be empty.
    fn derives(&self, sort: usize, lexemes: bool, sorts: &[bool]) -> bool {
        self.grammar.sorts[sort].productions.iter().any(|&id| match self.sound(id) {
            Some(production) => production.symbols.iter().all(|it| it.derives(lexemes, &|sort| sorts[sort.0])),
            None => lexemes,
        })
    }

    /// A production, if it has no error so far.
    fn sound(&self, id: ProductionId) -> Option<&Production> {
        (!self.declared.productions[id.0].broken).then(|| self.grammar.production(id))
    }

    fn check_lists(&mut self) {
        for id in self.grammar.production_ids() {
            let Some(production) = self.sound(id) else { continue };
            // In `X? ++ ","` the separators tell how many elements there are.
            let is_counted = |list: &List| !list.separator.is_empty() && !list.length.allows(0) && !list.trailing;
            let is_guilty = |it: &Symbol| matches!(&it.kind, SymbolKind::List(list) if self.grammar.can_be_empty(&list.element) && !is_counted(list));
            let mut innermost = Vec::new();
            production.walk(&mut |symbol| {
                if is_guilty(symbol) && !symbol.inner()[0].any(&is_guilty) {
                    innermost.push((
                        symbol.inner()[0].span,
                        choice_text(&self.grammar, symbol.lexemes()),
                        symbol.lexemes().is_empty(),
                    ));
                }
            });
            for (span, separator, is_bare) in innermost {
                let message = "the element of this list can be empty, so nothing tells how many there are\n\
                               make the element take some text, and let the list be empty instead";
                let other_way = format!("or write `++ {separator}`, which has one more element than separators");
                self.report(Diagnostic::error(span, message).notes((!is_bare).then_some(other_way)));
                self.declared.productions[id.0].broken = true;
            }
        }
    }

    fn check_clauses(&mut self) {
        for id in self.grammar.production_ids() {
            let mut empty = None;
            self.sound(id).into_iter().for_each(|production| {
                production.walk(&mut |symbol| {
                    let SymbolKind::AnyOrder(any) = &symbol.kind else { return };
                    let mut clauses = any.clauses.iter().map(Symbol::when_present);
                    empty = empty.or(clauses.find(|clause| self.grammar.can_be_empty(clause)).map(|it| it.span));
                });
            });
            if let Some(span) = empty {
                let message = "this clause can be empty, so nothing tells where it stands\n\
                               make it take some text and put `?` after it, as in `(X+)?` for `X*`\n\
                               for clauses that may come any number of times, write `(A | B)*`";
                self.error(span, message);
                self.declared.productions[id.0].broken = true;
            }
        }
    }

    fn check_cycles(&mut self) {
        // By sort: another that can take all of its text, the production, and the symbol.
        let mut steps: Vec<Vec<(usize, ProductionId, Span)>> = vec![Vec::new(); self.grammar.sorts.len()];
        for id in self.grammar.production_ids() {
            let Some(Production { sort, symbols, .. }) = self.sound(id) else { continue };
            sorts_alone(&self.grammar, symbols, &mut |target, span| steps[sort.0].push((target, id, span)));
        }
        let graph = Graph::new(steps.iter().map(|steps| steps.iter().map(|step| step.0).collect()).collect());
        for cycle in graph.cycles() {
            let name = |sort: usize| self.grammar.sorts[sort].name.to_string();
            let (first, path) = (name(cycle[0]), through(&cycle, name));
            let message = format!("`{first}` can derive itself with no other text{path}");
            let advice =
                "one text would have endlessly many trees; put something beside this symbol that cannot be empty";
            for &(_, id, span) in steps[cycle[0]].iter().filter(|step| step.0 == cycle[1 % cycle.len()]) {
                if !std::mem::replace(&mut self.declared.productions[id.0].broken, true) {
                    self.report(Diagnostic::error(span, &message).about(&first).note(advice));
                }
            }
        }
    }
}

/// Finds the sorts that can take all the text of a sequence.
fn sorts_alone(grammar: &Grammar, symbols: &[Symbol], found: &mut dyn FnMut(usize, Span)) {
    let mut with_text = symbols.iter().filter(|symbol| !grammar.can_be_empty(symbol));
    let candidates = match (with_text.next(), with_text.next()) {
        (None, _) => symbols,
        (Some(only), None) => std::slice::from_ref(only),
        _ => return,
    };
    for symbol in candidates {
        match symbol.sort() {
            Some(sort) => found(sort.0, symbol.span),
            None if matches!(&symbol.kind, SymbolKind::List(list) if !list.length.allows(1)) => {}
            None => symbol.sequences().for_each(|inner| sorts_alone(grammar, inner, found)),
        }
    }
}
