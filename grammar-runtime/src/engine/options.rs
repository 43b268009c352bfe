//! What a caller can choose for one parse.

use alloc::boxed::Box;
use alloc::vec;

use super::context::States;
use super::{Context, FinalState, Hooks, Language, Limits, Sink};
use crate::error::ParseError;

/// The limits of a parse, and its first state, offset and id, for a sort's `parse_with`.
///
/// `State` is the type in the grammar's `state` item, or `()` if it has none.
#[derive(Clone, Debug, Default)]
pub struct Options<State = ()> {
    pub(crate) limits: Limits,
    pub(crate) state: State,
    pub(crate) start: Start,
}

/// Where the spans and the ids of a parse start.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Start {
    pub offset: usize,
    pub first_id: u32,
    /// The parser for an offset other than 0. Only a program that sets one links it.
    pub shifted: Option<ShiftedParse>,
}

type ShiftedParse =
    for<'i> fn(&Language<'_>, usize, &'i str, &mut dyn Sink<'i>, Setup) -> Result<FinalState, ParseError>;

impl Start {
    /// Tells a sink its first id, if it numbers its nodes.
    #[inline(always)]
    pub fn number<'i>(self, sink: &mut impl Sink<'i>) {
        if let Some(next) = sink.next_id() {
            *next = self.first_id.into();
        }
    }
}

impl<State: Default> Options<State> {
    /// What `parse` uses: the default limits and the default state.
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the limits.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Sets the first state.
    #[must_use]
    pub fn state(self, state: State) -> Self {
        Self { state, ..self }
    }
}

/// [`Options`] without the type of their state.
pub struct Setup {
    pub(crate) limits: Limits,
    /// `None` for the grammar's default.
    pub(crate) hooks: Option<Box<dyn Hooks>>,
    pub(crate) start: Start,
}

impl Setup {
    /// For a grammar with no context, or one that starts in its default state.
    #[inline]
    pub fn new(options: Options) -> Self {
        Self { start: options.start, ..options.limits.into() }
    }

    /// For a grammar with this context.
    pub fn of<C: Context>(options: Options<C::State>) -> Self {
        Self { hooks: Some(Box::new(States::<C>(vec![options.state]))), limits: options.limits, start: options.start }
    }
}

impl From<Limits> for Setup {
    #[inline]
    fn from(limits: Limits) -> Self {
        Self { limits, hooks: None, start: Start::default() }
    }
}
