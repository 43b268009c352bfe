//! Resolves whole productions: their labels, their size, brackets, and the `soft` words among their literals.

use proc_macro2::Ident;

use super::Resolver;
use super::derivations::can_be_empty;
use crate::collections::Set;
use crate::grammar::{Grammar, Lexeme, Literal, ProductionId, Symbol, SymbolKind};
use crate::syntax::{self, TermKind, name_of};

/// Counted at every depth.
const MAX_SYMBOLS: usize = 200;

impl Resolver<'_> {
    pub(super) fn resolve_productions(&mut self) {
        for id in self.grammar.production_ids() {
            let is_bracket = self.grammar.production(id).name.is_none();
            let mut symbols = self.production_symbols(self.productions[id.0].syntax, is_bracket);
            if self.productions[id.0].no_skip {
                tighten_sequence(&mut symbols);
            }
            let attributes = std::mem::take(&mut self.productions[id.0].layout);
            self.grammar.productions[id.0].layout = self.layout(&attributes, &symbols);
            let attributes = std::mem::take(&mut self.productions[id.0].context);
            let owner = &self.productions[id.0].syntax.name;
            self.grammar.productions[id.0].context = self.context_rules(&attributes, &symbols, owner);
            self.grammar.productions[id.0].symbols = symbols;
            if is_bracket && !self.broken {
                self.check_bracket(id);
            }
            self.productions[id.0].broken = self.broken;
        }
        for index in 0..self.repeated_productions.len() {
            let production = self.repeated_productions[index];
            self.production_symbols(production, production.name == "_");
        }
    }

    fn production_symbols(&mut self, production: &syntax::Production, is_bracket: bool) -> Vec<Symbol> {
        let body = &production.body;
        self.broken = body.doubtful;
        self.misplaced_label = false;
        if let Some(&bar) = body.bars.first() {
            let message = "`|` cannot separate productions\n\
                           write `Sort { A = ..; B = ..; }`, or put a choice of literals in parentheses";
            self.quiet_if(body.doubtful, |this| this.error(bar, message));
            let choice = self.quiet_if(true, |this| this.choice(body));
            return vec![self.plain(choice, body.span)];
        }
        let terms = &body.alternatives[0];
        let mut symbols = self.sequence(terms);
        // A stray word after a syntax error is more likely noise than a field.
        let mut guesses = terms.iter().map(|term| term.doubtful && matches!(term.kind, TermKind::Name(..)));
        symbols
            .retain(|symbol| !(guesses.next() == Some(true) && symbol.label.is_none() && self.is_placeholder(symbol)));

        let mut leaves = Vec::new();
        for symbol in &symbols {
            symbol.walk(&mut |inner| {
                if !matches!(inner.kind, SymbolKind::Optional(_) | SymbolKind::List(_) | SymbolKind::Group(_)) {
                    leaves.push(inner.span);
                }
            });
        }
        if let Some(&extra) = leaves.get(MAX_SYMBOLS) {
            self.error(
                extra,
                format!("a production has at most {MAX_SYMBOLS} symbols; move some to a sort of their own"),
            );
        }
        if !is_bracket {
            self.check_labels(&mut symbols, body.doubtful || self.misplaced_label);
        }
        symbols
    }

    /// Leaves either no labels, or a distinct one that Rust can use on every value.
    fn check_labels(&mut self, symbols: &mut [Symbol], mut excused: bool) {
        if symbols.iter().all(|symbol| symbol.label.is_none()) {
            return;
        }
        let mut taken = Set::new();
        for symbol in symbols.iter_mut() {
            match symbol.label.take() {
                Some(label) if taken.insert(name_of(&label)) => symbol.label = Some(self.rust_name(&label, "field")),
                Some(label) => {
                    self.error(label.span(), format!("this production already has a label `{label}`"));
                    symbol.label = Some(Ident::new(&format!("repeated{}", self.diagnostics.len()), label.span()));
                }
                None => {}
            }
        }
        for (index, symbol) in symbols.iter_mut().enumerate() {
            if symbol.label.is_none() && self.grammar.value(symbol).is_some() {
                if !excused && !self.is_placeholder(symbol) {
                    let message = "this value has no label, but others in the production do\n\
                                   write `name:` before every value for named fields, or before none for a tuple";
                    self.error(symbol.span, message);
                    excused = true;
                }
                symbol.label = Some(Ident::new(&format!("unlabelled{index}"), symbol.span));
            }
        }
    }

    fn check_bracket(&mut self, id: ProductionId) {
        let production = self.grammar.production(id);
        let is_own = |symbol: &Symbol| matches!(&symbol.kind, SymbolKind::Sort(used) if used.sort == production.sort);
        let values: Vec<&Symbol> = production.parts().filter(|symbol| self.grammar.value(symbol).is_some()).collect();
        let inner = values.iter().position(|symbol| is_own(symbol));
        let other = (0..values.len()).find(|&index| Some(index) != inner).map(|index| values[index]);
        let sort = &self.grammar.sort(production.sort).name;
        let (span, fault) = match (inner, other) {
            (Some(_), Some(other)) => (other.span, "a bracket leaves no node, so this value would be lost".to_owned()),
            (None, Some(other)) => (other.span, format!("the value of this bracket must be exactly one `{sort}`")),
            (None, None) => (production.span, format!("this bracket has no `{sort}` in it")),
            _ if production.parts().all(|symbol| is_own(symbol) || can_be_empty(symbol, &|_| false)) => {
                (production.span, format!("a bracket needs some text around its `{sort}`"))
            }
            _ => return,
        };
        self.error(span, format!("{fault}\na bracket is its own sort and literals, as in `_ = \"(\" {sort} \")\";`"));
    }

    /// Keeps each `soft` word as the productions spell it.
    pub(super) fn resolve_soft_words(&mut self) {
        if self.block.soft.is_empty() {
            return;
        }
        let mut literals = Set::new();
        each_lexeme(&self.grammar, |lexeme| {
            if let Lexeme::Literal(literal) = lexeme {
                literals.insert(literal.clone());
            }
        });
        let all_known = !self.block.incomplete
            && self.repeated_productions.is_empty()
            && self.productions.iter().all(|production| !production.broken);
        for syntax::Soft { word, span, origin } in &self.block.soft {
            let same: Vec<&Literal> = literals.iter().filter(|literal| literal.is_same_word(word)).collect();
            if same.is_empty() && all_known && origin.fragment.is_none() {
                let meant = self.propose(&word.text, literals.iter().map(|literal| literal.text.as_str()));
                let hint = meant.map(|meant| format!("; did you mean `{meant:?}`?")).unwrap_or_default();
                self.error(*span, format!("`{:?}` is in no production, so it is no keyword{hint}", word.text));
            }
            for literal in same {
                let soft = (literal.clone(), origin.language);
                if !self.grammar.soft.contains(&soft) {
                    self.grammar.soft.push(soft);
                }
            }
        }
    }
}

/// Calls `visit` on every literal and token that the productions mention.
pub(super) fn each_lexeme(grammar: &Grammar, mut visit: impl FnMut(&Lexeme)) {
    for symbol in grammar.productions.iter().flat_map(|production| &production.symbols) {
        symbol.walk(&mut |inner| match &inner.kind {
            SymbolKind::Lexeme(lexeme) => visit(lexeme),
            SymbolKind::Choice(lexemes) | SymbolKind::Lookahead { lexemes, .. } => lexemes.iter().for_each(&mut visit),
            SymbolKind::List(list) => list.separator.iter().for_each(&mut visit),
            _ => {}
        });
    }
}

/// Spells `#[no_skip]` out as a `~` in every gap.
fn tighten_sequence(symbols: &mut [Symbol]) {
    for (index, symbol) in symbols.iter_mut().enumerate() {
        symbol.tight = index > 0;
        tighten_inside(symbol);
    }
}

fn tighten_inside(symbol: &mut Symbol) {
    match &mut symbol.kind {
        SymbolKind::Optional(inner) => tighten_inside(inner),
        SymbolKind::List(list) => {
            list.tight = true;
            tighten_inside(&mut list.element);
        }
        SymbolKind::Group(symbols) => tighten_sequence(symbols),
        _ => {}
    }
}
