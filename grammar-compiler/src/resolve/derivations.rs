//! Refuses sorts that have no text, and whatever gives one text endlessly many trees.

use proc_macro2::Span;

use super::Resolver;
use super::graph::{Graph, through};
use crate::grammar::{Production, ProductionId, SortId, Symbol, SymbolKind};

impl Resolver<'_> {
    pub(super) fn check_derivations(&mut self) {
        let uses = self.grammar.sort_ids().map(|sort| {
            let mut used = Vec::new();
            for symbol in self.sound_productions(sort.0).flat_map(|(_, production)| &production.symbols) {
                symbol.walk(&mut |inner| {
                    if let SymbolKind::Sort(inner) = &inner.kind {
                        used.push(inner.sort.0);
                    }
                });
            }
            used
        });
        let uses = Graph::new(uses.collect());
        let empty = uses.least_set(|sort, empty| {
            let is_empty = |symbol| can_be_empty(symbol, &|sort| empty[sort.0]);
            self.sound_productions(sort).any(|(_, production)| production.symbols.iter().all(is_empty))
        });
        self.grammar.sorts.iter_mut().zip(&empty).for_each(|(sort, &empty)| sort.can_be_empty = empty);
        let empty = |sort: SortId| empty[sort.0];
        self.check_lists(&empty);
        self.check_cycles(&empty);
        self.check_texts(&uses);
    }

    /// The productions of a sort that have no error so far.
    fn sound_productions(&self, sort: usize) -> impl Iterator<Item = (ProductionId, &Production)> {
        let ids = self.grammar.sorts[sort].productions.iter().filter(|id| !self.productions[id.0].broken);
        ids.map(|&id| (id, self.grammar.production(id)))
    }

    fn check_lists(&mut self, empty: &impl Fn(SortId) -> bool) {
        for id in self.grammar.production_ids() {
            if self.productions[id.0].broken {
                continue;
            }
            let mut guilty = Vec::new();
            for symbol in &self.grammar.production(id).symbols {
                empty_elements(symbol, empty, &mut guilty);
            }
            for span in guilty {
                let message = "the element of this list can be empty, so nothing tells how many there are\n\
                               make the element take some text, and let the list be empty instead";
                self.error(span, message);
                self.productions[id.0].broken = true;
            }
        }
    }

    fn check_cycles(&mut self, empty: &impl Fn(SortId) -> bool) {
        let steps_from = |sort: SortId| {
            let mut steps = Vec::new();
            for (id, production) in self.sound_productions(sort.0) {
                sorts_alone(&production.symbols, empty, &mut |target, span| steps.push((target.0, id, span)));
            }
            steps
        };
        let steps: Vec<Vec<(usize, ProductionId, Span)>> = self.grammar.sort_ids().map(steps_from).collect();
        let graph = Graph::new(steps.iter().map(|steps| steps.iter().map(|step| step.0).collect()).collect());
        for cycle in graph.cycles() {
            let name = |sort: usize| self.grammar.sorts[sort].name.to_string();
            let message = format!(
                "`{}` can derive itself with no other text{}\n\
                 one text would have endlessly many trees; put something beside this symbol that cannot be empty",
                name(cycle[0]),
                through(&cycle, name),
            );
            let next = cycle[1 % cycle.len()];
            for &(_, id, span) in steps[cycle[0]].iter().filter(|step| step.0 == next) {
                if !std::mem::replace(&mut self.productions[id.0].broken, true) {
                    self.error(span, message.clone());
                }
            }
        }
    }

    fn check_texts(&mut self, uses: &Graph) {
        let guilty = uses.root_failures(|sort, has_text| {
            self.sorts[sort].incomplete
                || self.grammar.sorts[sort].productions.iter().any(|&id| {
                    let symbols = &self.grammar.production(id).symbols;
                    self.productions[id.0].broken || symbols.iter().all(|symbol| can_end(symbol, has_text))
                })
        });
        for sort in guilty {
            let sort = &self.grammar.sorts[sort];
            let name = &sort.name;
            let cause = match sort.productions.len() {
                0 => "it has no productions",
                _ => "every way to write one is recursive, and never ends",
            };
            self.error(name.span(), format!("`{name}` derives no text: {cause}"));
        }
    }
}

pub(super) fn can_be_empty(symbol: &Symbol, empty: &impl Fn(SortId) -> bool) -> bool {
    match &symbol.kind {
        SymbolKind::Lexeme(_) | SymbolKind::Choice(_) => false,
        SymbolKind::Optional(_) | SymbolKind::Lookahead { .. } => true,
        SymbolKind::Sort(used) => empty(used.sort),
        SymbolKind::List(list) => !list.at_least_one || can_be_empty(&list.element, empty),
        SymbolKind::Group(symbols) => symbols.iter().all(|symbol| can_be_empty(symbol, empty)),
    }
}

fn can_end(symbol: &Symbol, has_text: &[bool]) -> bool {
    match &symbol.kind {
        SymbolKind::Sort(used) => has_text[used.sort.0],
        SymbolKind::List(list) => !list.at_least_one || can_end(&list.element, has_text),
        SymbolKind::Group(symbols) => symbols.iter().all(|symbol| can_end(symbol, has_text)),
        _ => true,
    }
}

/// Finds the innermost list elements that can be empty.
fn empty_elements(symbol: &Symbol, empty: &impl Fn(SortId) -> bool, found: &mut Vec<Span>) {
    match &symbol.kind {
        SymbolKind::Optional(inner) => empty_elements(inner, empty, found),
        SymbolKind::Group(symbols) => symbols.iter().for_each(|symbol| empty_elements(symbol, empty, found)),
        SymbolKind::List(list) => {
            let before = found.len();
            empty_elements(&list.element, empty, found);
            if found.len() == before && can_be_empty(&list.element, empty) {
                found.push(list.element.span);
            }
        }
        _ => {}
    }
}

/// Finds the sorts that can take all the text of a sequence.
fn sorts_alone(symbols: &[Symbol], empty: &impl Fn(SortId) -> bool, found: &mut impl FnMut(SortId, Span)) {
    let mut solid = symbols.iter().filter(|symbol| !can_be_empty(symbol, empty));
    let candidates = match (solid.next(), solid.next()) {
        (None, _) => symbols,
        (Some(only), None) => std::slice::from_ref(only),
        _ => return,
    };
    for symbol in candidates {
        match &symbol.kind {
            SymbolKind::Sort(used) => found(used.sort, symbol.span),
            SymbolKind::Optional(inner) => sorts_alone(std::slice::from_ref(inner), empty, found),
            SymbolKind::List(list) => sorts_alone(std::slice::from_ref(&list.element), empty, found),
            SymbolKind::Group(symbols) => sorts_alone(symbols, empty, found),
            _ => {}
        }
    }
}
