//! What `recover` returns.

use alloc::vec::Vec;

use super::{Held, Node};
use crate::error::ParseError;

/// All errors of a text, and the tree of the text with those errors repaired.
#[derive(Clone, Debug, PartialEq)]
#[must_use = "it holds the errors"]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Recovered<T: Held> {
    /// The tree, unless the parse hit a limit or needed a token that has no text to stand in for it.
    pub tree: Option<Node<T>>,
    /// The errors in the order of the text. There are none exactly if `parse` succeeds.
    pub errors: Vec<ParseError>,
}

impl<T: Held> Recovered<T> {
    /// The result of a parse, or if that has failed, of `recover`.
    #[doc(hidden)]
    pub fn of(
        parsed: Result<Node<T>, ParseError>,
        recover: impl FnOnce(ParseError) -> (Option<Node<T>>, Vec<ParseError>),
    ) -> Self {
        let (tree, errors) = parsed.map_or_else(recover, |tree| (Some(tree), Vec::new()));
        Self { tree, errors }
    }
}
