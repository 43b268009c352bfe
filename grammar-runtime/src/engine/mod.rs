//! The parser drivers.
//!
//! `lr` runs on a flat stack and builds values as it goes. At a conflict it hands over to `glr`,
//! which follows every reading on a graph and builds nothing. Once one reading is left, its steps
//! are replayed on the flat stack, and plain LR goes on.

pub(crate) mod choose;
pub(crate) mod context;
pub(crate) mod embedded;
pub(crate) mod frame;
pub(crate) mod glr;
pub(crate) mod layout;
pub(crate) mod lr;
pub(crate) mod masks;
pub(crate) mod options;
pub(crate) mod reduce;

use alloc::vec::Vec;
use core::ops::Range;

pub use crate::limits::Limits;
pub(crate) use crate::limits::{Budget, Exceeded};
pub(crate) use context::Hooks;
pub use context::{Context, ExternToken, Length, Setup};
pub(crate) use frame::Entry;
pub use frame::{ABSENT, BadValue, Builder, Frame};
#[doc(hidden)]
pub use glr::{Derivation, DerivationStep};
pub use options::Options;
pub use reduce::{Step, Stepped};

use crate::ParseError;
use crate::scan::Matcher;
use crate::tables::Tables;

/// The function behind an `extern` token: from the input and an offset to the token's end.
pub type Extern = fn(&str, usize) -> Option<usize>;

/// Everything that the runtime knows of one grammar.
#[derive(Clone, Copy, Debug)]
pub struct Language<'t> {
    pub(crate) tables: Tables<'t>,
    pub(crate) masks: &'t [u64],
    pub(crate) externs: &'t [Extern],
    /// Starts the grammar's guards and state, if it has any.
    pub(crate) context: Option<fn() -> Setup>,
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

    /// Its tables.
    pub fn tables(&self) -> &Tables<'t> {
        &self.tables
    }

    /// The parser that takes any lines and columns.
    #[doc(hidden)]
    #[must_use]
    pub fn without_layout_rules(mut self) -> Self {
        self.tables.tracking = crate::tables::layout::Tracking::Nothing;
        self
    }

    /// The grammar's guards and its default state, if it has any.
    pub(crate) fn hooks(&self) -> Option<alloc::boxed::Box<dyn Hooks>> {
        self.context?().hooks
    }

    /// Parses all of `input` as the entry point with this index, within the default [`Limits`].
    ///
    /// # Errors
    ///
    /// Unless the input has exactly one tree and `builder` takes all of its values.
    #[inline(always)]
    pub fn parse<'i, B: Builder<'i>>(&self, entry: usize, input: &'i str, builder: &mut B) -> Result<(), ParseError> {
        self.parse_with(entry, input, builder, Setup::new(Options::new()))
    }

    /// The same within other limits, or from another state.
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse).
    #[inline(always)]
    pub fn parse_with<'i, B: Builder<'i>>(
        &self,
        entry: usize,
        input: &'i str,
        builder: &mut B,
        setup: Setup,
    ) -> Result<(), ParseError> {
        let mut parser = Parser::with_setup(self, entry, input, setup);
        lr::run(self, &mut parser, builder).map_err(|failure| crate::diagnose::explain(&mut parser, failure))
    }
}

/// Why a parse stopped, before it is put into words.
#[derive(Debug)]
pub(crate) enum Failure {
    /// No reading is left. All was certainly well up to this offset.
    Syntax {
        sound_until: u32,
    },
    Ambiguous(Range<u32>),
    NonAssociative(Range<u32>),
    Value(BadValue),
    Limit(Exceeded),
}

impl From<Exceeded> for Failure {
    fn from(exceeded: Exceeded) -> Self {
        Self::Limit(exceeded)
    }
}

/// The rules that recovery has set aside for a moment. They can doom a reading long before they refuse it, and then
/// no repair near the error helps.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Waiver {
    #[default]
    Nothing,
    /// The `#[layout(..)]` rules.
    Comparisons,
    /// All layout rules, and what productions ask of their children and of the text after them.
    Restrictions,
}

/// One parse in progress.
pub(crate) struct Parser<'t, 'i> {
    pub language: &'t Language<'t>,
    pub input: &'i str,
    pub entry: usize,
    pub limits: Limits,
    pub is_trial: bool,
    pub budget: Budget,
    /// Never empty: the bottom entry holds the start state.
    pub stack: Vec<Entry>,
    pub wide_masks: masks::WideMasks,
    pub matcher: Matcher,
    pub graph: glr::Graph,
    pub layout: layout::LayoutState,
    pub refusal: Option<context::Refusal>,
    /// For guards, the texts of the tokens that recovery makes up.
    pub stand_ins: Vec<&'i str>,
    pub waiver: Waiver,
    /// The text that recovery has dropped, in order. A lookahead does not see it.
    pub dropped: Vec<Range<u32>>,
    /// A fault of the tree, which counts only if the rest of the input has no syntax error.
    pub fault: Option<Failure>,
}

impl<'t, 'i> Parser<'t, 'i> {
    pub(crate) fn new(language: &'t Language<'t>, entry: usize, input: &'i str, limits: Limits) -> Self {
        Self::with_setup(language, entry, input, Setup { limits, hooks: None, is_trial: false })
    }

    /// A parser at the start of `input`, with the same limits and first state.
    pub(crate) fn restarted<'n>(&self, input: &'n str) -> Parser<'t, 'n> {
        let hooks = self.matcher.hooks.as_ref().map(|hooks| hooks.restarted());
        Parser::with_setup(
            self.language,
            self.entry,
            input,
            Setup { limits: self.limits, hooks, is_trial: self.is_trial },
        )
    }

    pub(crate) fn with_setup(language: &'t Language<'t>, entry: usize, input: &'i str, setup: Setup) -> Self {
        let Setup { limits, hooks, is_trial } = setup;
        let start = if input.starts_with('\u{feff}') { 3 } else { 0 };
        let mut stack = Vec::with_capacity(40);
        stack.push(Entry { start, end: start, state: entry as u32, ..Entry::default() });
        Self {
            language,
            input,
            entry,
            limits,
            is_trial,
            budget: Budget::new(limits, input.len()),
            stack,
            wide_masks: masks::WideMasks::default(),
            matcher: Matcher::new(hooks.or_else(|| language.hooks()), input),
            refusal: None,
            stand_ins: Vec::new(),
            waiver: Waiver::Nothing,
            dropped: Vec::new(),
            graph: glr::Graph::default(),
            layout: layout::LayoutState::default(),
            fault: None,
        }
    }

    #[inline(always)]
    pub(crate) fn top(&self) -> Entry {
        self.stack[self.stack.len() - 1]
    }

    /// Keeps the first ambiguity, or else the first fault of any kind.
    #[cold]
    pub(crate) fn note(&mut self, fault: Failure) {
        match (&self.fault, &fault) {
            (None, _) | (Some(Failure::NonAssociative(_)), Failure::Ambiguous(_)) => self.fault = Some(fault),
            _ => {}
        }
    }
}
