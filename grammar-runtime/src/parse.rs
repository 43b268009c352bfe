//! The entry points that parse a whole text: the engine, and the diagnosis if that fails.

pub(crate) mod offset;

use alloc::vec::Vec;

use crate::derivation::Derivation;
use crate::diagnose;
use crate::engine::{Care, Cursor, FinalState, Language, Setup, Sink};
use crate::error::ParseError;
use crate::limits::Limits;

impl Language<'_> {
    /// Parses all of `input` as the entry point with this index, within the default [`Limits`].
    ///
    /// # Errors
    ///
    /// Unless the input has exactly one tree and `sink` takes all of its values.
    #[inline(always)]
    pub fn parse<'i, S: Sink<'i>>(&self, entry: usize, input: &'i str, sink: &mut S) -> Result<(), ParseError> {
        self.parse_with(entry, input, sink, Limits::DEFAULT.into())
    }

    /// The same within other limits, or from another state.
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse).
    #[inline(always)]
    pub fn parse_with<'i, S: Sink<'i>>(
        &self,
        entry: usize,
        input: &'i str,
        sink: &mut S,
        setup: Setup,
    ) -> Result<(), ParseError> {
        match setup.start.shifted {
            Some(parse) => parse(self, entry, input, sink, setup).map(drop),
            None => self.parse_then(entry, input, sink, setup, |_| ()),
        }
    }

    /// The same, with the state at the end of the input.
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse).
    #[inline(always)]
    pub fn parse_with_state<'i, S: Sink<'i>>(
        &self,
        entry: usize,
        input: &'i str,
        sink: &mut S,
        setup: Setup,
    ) -> Result<FinalState, ParseError> {
        match setup.start.shifted {
            Some(parse) => parse(self, entry, input, sink, setup),
            None => self.parse_then(entry, input, sink, setup, |cursor| cursor.final_state()),
        }
    }

    #[inline(always)]
    fn parse_then<'i, S: Sink<'i>, T>(
        &self,
        entry: usize,
        input: &'i str,
        sink: &mut S,
        setup: Setup,
        finish: impl FnOnce(&mut Cursor<'_, 'i>) -> T,
    ) -> Result<T, ParseError> {
        setup.start.number(sink);
        let mut cursor = Cursor::new(self, entry, input, setup);
        cursor.run(self, sink).map_err(|failure| diagnose::explain(&mut cursor, failure, true))?;
        offset::check_ids(sink, input)?;
        Ok(finish(&mut cursor))
    }

    /// The derivation of a text.
    ///
    /// # Errors
    ///
    /// Unless the text has exactly one.
    pub fn derivation(&self, entry: usize, input: &str) -> Result<Derivation, ParseError> {
        self.derive(entry, input, true)
    }

    /// The same, where an error that no one will see can do without its readings.
    pub(crate) fn derive(&self, entry: usize, input: &str, with_readings: bool) -> Result<Derivation, ParseError> {
        let (mut cursor, mut derivation) =
            (Cursor::new(self, entry, input, Limits::DEFAULT.into()), Derivation::default());
        cursor.run(self, &mut derivation).map_err(|failure| diagnose::explain(&mut cursor, failure, with_readings))?;
        Ok(derivation)
    }

    /// Up to `most` of the readings of a text that `#[prefer]` leaves, or `None` past a limit.
    pub fn readings(&self, entry: usize, input: &str, most: usize, limits: Limits) -> Option<Vec<Derivation>> {
        let mut cursor = Cursor::new(self, entry, input, limits.into());
        cursor.judge.budget.admit_input().ok()?;
        cursor.graph.restart();
        while cursor.step(&mut Care::Tokens).ok()? {}
        let Some(mut forest) = cursor.forest() else { return Some(Vec::new()) };
        let (root, mut readings) = (forest.roots[0], Vec::new());
        for rank in (0..forest.count(root)).take(most) {
            let reading = Derivation::of_forest(&cursor, &mut forest, &[root], rank, cursor.judge.budget.left())?;
            cursor.judge.budget.spend(reading.parts().len()).ok()?;
            readings.push(reading);
        }
        Some(readings)
    }
}
