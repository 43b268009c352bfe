//! A grammar as the runtime has it.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::{Context, Cursor, Hooks, Limits, Options, Setup};
use crate::grammar::Grammar;
use crate::scan::Lexicon;
use crate::tables::Tables;
use crate::tables::layout::Tracking;

/// The function behind an `extern` token: from the input and an offset to the token's end.
pub type Extern = fn(&str, usize) -> Option<usize>;

/// A grammar's tables, and the user's code that they call.
#[derive(Clone, Copy, Debug)]
pub struct Language<'t> {
    pub(crate) tables: Tables<'t>,
    pub(crate) masks: &'t [u64],
    pub(crate) externs: &'t [Extern],
    /// Starts the grammar's guards and state, if it has any.
    context: Option<fn() -> Setup>,
}

impl<'t> Language<'t> {
    /// Wraps what the compiler made of a grammar.
    ///
    /// # Panics
    ///
    /// As [`Tables::new`] does.
    pub const fn new(tables: &'t [u8], masks: &'t [u64], externs: &'t [Extern]) -> Self {
        Self { tables: Tables::new(tables), masks, externs, context: None }
    }

    /// Adds a grammar's guards, counts and state. Without them every guard holds.
    #[must_use]
    pub const fn with_context<C: Context>(self) -> Self {
        Self { context: Some(|| Setup::of::<C>(Options::new())), ..self }
    }

    /// The parser that takes any lines and columns.
    #[must_use]
    pub fn without_layout_rules(mut self) -> Self {
        (self.tables.tracking, self.tables.line_tests) = (Tracking::Nothing, 0);
        self
    }

    /// The parser whose trees keep every alternative, as they otherwise do only for `#[prefer]` to choose from.
    pub(crate) fn keeping_all_readings(mut self) -> Self {
        self.tables.prefers = true;
        self
    }

    /// Its tables.
    pub fn tables(&self) -> &Tables<'t> {
        &self.tables
    }

    /// Its plain productions.
    pub fn grammar(&self) -> Grammar<'_> {
        Grammar::new(&self.tables, self.masks)
    }

    /// Whether it has guards, counts or state.
    #[inline(always)]
    pub(crate) fn has_context(&self) -> bool {
        self.context.is_some()
    }

    /// The grammar's guards and its default state, if it has any.
    pub(crate) fn hooks(&self) -> Option<Box<dyn Hooks>> {
        self.context?().hooks
    }

    /// The terminals and skips of a scanner row that match at the start of `input`, each with its end.
    pub fn matches(&self, row: u16, input: &str) -> Vec<(u16, usize)> {
        let mut cursor = Cursor::new(self, 0, input, Limits::DEFAULT.into());
        let found = cursor.judge.matches(row, input, 0).unwrap_or_default();
        found.iter().map(|found| (found.candidate, found.end)).collect()
    }
}

impl Lexicon for Language<'_> {
    fn tables(&self) -> &Tables<'_> {
        &self.tables
    }

    fn call_extern(&self, index: usize, text: &str, at: usize) -> Option<usize> {
        self.externs[index](text, at)
    }

    fn reads_state(&self) -> bool {
        false
    }
}
