//! The derivations of a text.

use alloc::vec::Vec;

use super::Derivation;
use crate::ParseError;
use crate::engine::{Language, Limits, Options, Setup};

impl Language<'_> {
    /// The derivation of a text.
    ///
    /// # Errors
    ///
    /// Unless the text has exactly one.
    pub fn derivation(&self, entry: usize, input: &str) -> Result<Derivation, ParseError> {
        let mut derivation = Derivation::default();
        self.parse_with(entry, input, &mut derivation, Setup::new(Options::new()))?;
        Ok(derivation)
    }

    /// Up to `most` of the readings of a text that `#[prefer]` leaves, or `None` past a limit.
    pub fn readings(&self, entry: usize, input: &str, most: usize, limits: Limits) -> Option<Vec<Derivation>> {
        let convert = |old: crate::engine::Derivation| {
            let mut new = Derivation { non_associative: old.non_associative, ..Derivation::default() };
            for step in old.steps {
                new.push(step.label, step.children.is_none(), step.children.unwrap_or(0), step.span);
            }
            new
        };
        Some(self.derivations(entry, input, most, limits)?.into_iter().map(convert).collect())
    }
}
