//! What generated code needs for actions, for the context that they get, and for the final state.

use alloc::vec::Vec;

use crate::engine::Options;
use crate::error::ParseError;

/// What `recover` gives for a sort with a type: all errors of a text, and the value of the repaired text.
#[derive(Clone, Debug, PartialEq)]
#[must_use = "it holds the errors"]
pub struct RecoveredValue<T> {
    /// The value, unless an action failed, the parse hit a limit, or it needed a token that has no text to stand in.
    pub tree: Option<T>,
    /// The errors in the order of the text. There are none exactly if `parse` succeeds.
    pub errors: Vec<ParseError>,
}

/// A `pub` sort of a grammar that has a `state`. `Output` is what its `parse` gives.
///
/// It is not meant to be implemented by hand.
pub trait Stateful<'i, Output, State> {
    /// `parse_with` that also gives the state at the end of the input.
    ///
    /// # Errors
    ///
    /// As for `parse`.
    fn parse_with_state(input: &'i str, options: Options<State>) -> Result<(Output, State), ParseError>;
}

/// A context that `parse` can make for itself.
#[diagnostic::on_unimplemented(
    message = "the context `{Self}` has no `Default`, so it has to be given",
    label = "call `parse_in` or `recover_in`"
)]
pub trait DefaultContext: Default {}

#[diagnostic::do_not_recommend]
impl<T: Default> DefaultContext for T {}

/// A token's conversion, which may take the context as a second argument. `Arguments` tells the two apart.
#[diagnostic::on_unimplemented(
    message = "`#[parse_with]` needs a `fn(&str) -> Result<T, E>` or a `fn(&str, &mut {Cx}) -> Result<T, E>`"
)]
pub trait Convert<'i, 'c, Cx, Output, Arguments> {
    /// What it makes of `text`, unless it takes the context and there is none.
    fn convert(&self, text: &'i str, cx: Option<&'c mut Cx>) -> Option<Output>;
}

impl<'i, 'c, Cx, Output, F: Fn(&'i str) -> Output> Convert<'i, 'c, Cx, Output, [(); 1]> for F {
    #[inline]
    fn convert(&self, text: &'i str, _: Option<&'c mut Cx>) -> Option<Output> {
        Some(self(text))
    }
}

impl<'i, 'c, Cx: 'c, Output, F: Fn(&'i str, &'c mut Cx) -> Output> Convert<'i, 'c, Cx, Output, [(); 2]> for F {
    #[inline]
    fn convert(&self, text: &'i str, cx: Option<&'c mut Cx>) -> Option<Output> {
        Some(self(text, cx?))
    }
}

/// Runs the code after `=>?`. As a closure it can use `?` and `return`, and have any error.
#[inline]
pub fn attempt<T, E>(code: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    code()
}
