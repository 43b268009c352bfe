//! Finds out whether a syntax error is a clause of an `any_order` that has come before.

use super::syntax::Diagnosis;
use crate::engine::{Care, Guide, Objection, Takes};
use crate::limits::Exceeded;

/// Lets all masks pass, and tells whether one was about a clause.
struct Lenient {
    has_repeated: bool,
}

impl Guide for Lenient {
    fn care(&self) -> Care {
        Care::Usual
    }

    fn allows(&mut self, objection: Objection) -> bool {
        self.has_repeated |= matches!(objection, Objection::RepeatedClause);
        matches!(objection, Objection::Restriction | Objection::RepeatedClause | Objection::NonAssociative)
    }
}

impl Diagnosis<'_, '_, '_> {
    /// Whether the found token would begin a clause, if that were not its second.
    pub(super) fn repeats_a_clause(&mut self) -> Result<bool, Exceeded> {
        let Some(terminal) = self.found.terminal else { return Ok(false) };
        for &node in &self.dead_end.nodes {
            let guide = &mut Lenient { has_repeated: false };
            if self.cursor.takes(node, terminal, guide)? != Takes::None && guide.has_repeated {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
