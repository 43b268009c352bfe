//! What a caller can choose for one parse.

use alloc::boxed::Box;
use alloc::vec;

use super::context::States;
use super::{Context, Hooks, Limits};

/// The limits and the first state of a parse, for a sort's `parse_with`.
///
/// `State` is the type in the grammar's `state` item, or `()` if it has none.
#[derive(Clone, Debug, Default)]
pub struct Options<State = ()> {
    pub(crate) limits: Limits,
    pub(crate) state: State,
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
}

impl Setup {
    /// For a grammar with no context, or one that starts in its default state.
    #[inline]
    pub fn new(options: Options) -> Self {
        options.limits.into()
    }

    /// For a grammar with this context.
    pub fn of<C: Context>(options: Options<C::State>) -> Self {
        Self { hooks: Some(Box::new(States::<C>(vec![options.state]))), ..options.limits.into() }
    }
}

impl From<Limits> for Setup {
    #[inline]
    fn from(limits: Limits) -> Self {
        Self { limits, hooks: None }
    }
}
