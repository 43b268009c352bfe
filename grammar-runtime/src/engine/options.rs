//! What a caller can choose for one parse.

use super::Limits;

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
