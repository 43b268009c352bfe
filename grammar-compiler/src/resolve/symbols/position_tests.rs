//! Resolves `eof` and `line_break`, which are lookaheads to all later stages.

use super::super::Resolver;
use super::Role;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Lookahead, Symbol, SymbolKind, Tagging, Test};
use crate::syntax::{Mention, Term, TermKind};

impl Resolver<'_> {
    /// The test that a name stands for, unless the grammar has an item of that name.
    pub(super) fn position_test(&self, mention: &Mention) -> Option<Test> {
        Test::named(&mention.name.text).filter(|_| mention.angle.is_none() && self.meaning(mention).is_none())
    }

    /// `&X` or `!X`, where X may be or have position tests.
    pub(super) fn lookahead(&mut self, positive: bool, term: &Term) -> SymbolKind {
        let mut tests = Vec::new();
        self.find_tests(term, &mut tests);
        SymbolKind::Lookahead { positive, lexemes: self.lexemes(term, Role::Lookahead), tests }
    }

    fn find_tests(&self, term: &Term, tests: &mut Vec<Test>) {
        match &term.kind {
            TermKind::Name(mention) => tests.extend(self.position_test(mention)),
            TermKind::Group(_) => term.inner.iter().for_each(|inner| self.find_tests(inner, tests)),
            _ => {}
        }
    }

    /// Refuses a separator with a position test in it.
    pub(super) fn is_refused_separator(&mut self, separator: &Term) -> bool {
        let mut tests = Vec::new();
        self.find_tests(separator, &mut tests);
        if !tests.is_empty() {
            let error = Diagnostic::error(separator.span, "a separator takes text, and a position test does not");
            self.report(error.note("end each element with it instead, as in `(Item (\",\" | line_break | &\"}\"))*`"));
        }
        !tests.is_empty()
    }

    /// Refuses `~` before a position test, which is about the next token wherever that stands.
    pub(super) fn check_gap_of_test(&mut self, term: &Term, symbol: &Symbol) {
        if term.tilde.is_some() && Lookahead::of(symbol).is_some_and(|it| !it.tests.is_empty()) {
            self.error(symbol.span, "a position test looks past all layout, so `~` cannot stand before it");
        }
    }

    /// Makes one alternative of those that take no token, unless the choice's value tells them apart. If no other is
    /// left, that is what the choice comes to.
    pub(super) fn merge_tests(&self, alternatives: &mut Vec<Symbol>) -> Option<SymbolKind> {
        let rows: Vec<Vec<Lookahead>> = alternatives.iter().filter_map(Lookahead::of_alternative).collect();
        if rows.len() < 2 || matches!(self.grammar.choice_value(alternatives), Some((_, Tagging::Numbered))) {
            return None;
        }
        let mut merged = Some(Lookahead::any(true, rows).into_kind());
        if alternatives.iter().all(|it| Lookahead::of_alternative(it).is_some()) {
            return merged;
        }
        alternatives.retain_mut(|group| {
            Lookahead::of_alternative(group).is_none()
                || merged.take().is_some_and(|kind| {
                    let test = Symbol { kind, place: None, ..group.inner()[0].clone() };
                    group.kind = SymbolKind::Group(vec![test]);
                    true
                })
        });
        None
    }
}
