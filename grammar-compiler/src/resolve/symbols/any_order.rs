//! Resolves `any_order(..)`, and sees that its labels and clauses make sense.

use super::super::Resolver;
use super::MAX_GROUP_VALUES;
use crate::diagnostic::Diagnostic;
use crate::grammar::{AnyOrder, Symbol, SymbolKind};
use crate::syntax::{Mention, Term};

/// The productions of an `any_order` grow with its clauses times its required ones.
const MAX_CLAUSES: usize = 32;

impl Resolver<'_> {
    pub(super) fn any_order(&mut self, term: &Term) -> Option<SymbolKind> {
        let any = AnyOrder { clauses: self.sequence(&term.inner), tight: false };
        let mut valued = any.clauses.iter().filter(|clause| self.grammar.clause_value(clause).is_some());
        let unnamed = valued.nth(MAX_GROUP_VALUES).filter(|_| !any.has_labels());
        let (span, message) = match (any.clauses.get(MAX_CLAUSES), unnamed, &term.label) {
            (Some(extra), ..) => (extra.span, format!("`any_order` has at most {MAX_CLAUSES} clauses")),
            (_, Some(extra), _) => {
                let advice = "give each clause a label, which makes it a field of the production";
                (extra.span, format!("the tuple of an `any_order` has at most {MAX_GROUP_VALUES} values\n{advice}"))
            }
            (.., Some(label)) if any.has_labels() => {
                (label.span, "the clauses have labels, and so are fields themselves; remove this label".to_owned())
            }
            (.., Some(label)) if self.grammar.any_order_value(&any).is_none() => {
                (label.span, "no clause has a value or may be left out, so there is nothing to label".to_owned())
            }
            _ => return Some(SymbolKind::AnyOrder(any)),
        };
        self.error(span, message);
        None
    }

    /// Reports an `any_order` that is not the grammar's own name, and was not followed by clauses.
    pub(super) fn reports_bare_any_order(&mut self, mention: &Mention) -> bool {
        let is_bare =
            mention.name.text == "any_order" && self.meaning(mention).is_none() && !self.block.has_unseen_names;
        if is_bare {
            let message = "`any_order` takes two or more clauses with commas between them, as in `any_order(A, B?)`";
            self.error(mention.name.span, message);
        }
        is_bare
    }

    /// Refuses labelled clauses that lie deeper than in a production's own symbol, and takes their labels away.
    pub(in crate::resolve) fn check_nested_clauses(&mut self, symbol: &mut Symbol) {
        for inner in symbol.inner_mut() {
            if inner.labelled_clauses().is_some() {
                let message = "a labelled clause is a field of the production, so its `any_order` cannot be nested";
                let advice = "make the `any_order` a sort of its own, or remove the labels to get a tuple";
                self.report(Diagnostic::error(inner.span, message).note(advice));
                self.current.misplaced_label = true;
                inner.inner_mut().iter_mut().for_each(|clause| clause.label = None);
            }
            self.check_nested_clauses(inner);
        }
    }
}
