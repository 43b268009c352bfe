//! What `recover` returns.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::ParseError;
use crate::tree::{Node, Tree};

/// All errors of a text, and the tree of the text with those errors repaired.
#[derive(Clone, Debug, PartialEq)]
#[must_use = "it holds the errors"]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Recovered<T: Tree> {
    /// The tree, unless the parse hit a limit or needed a token that has no text to stand in for it.
    pub tree: Option<Node<T>>,
    /// The errors in the order of the text. There are none exactly if `parse` succeeds.
    pub errors: Vec<ParseError>,
}

impl<T: Tree> Recovered<T> {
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

/// One change to the input: a text in place of some of its bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Edit {
    pub(crate) span: Range<usize>,
    pub(crate) text: String,
    pub(crate) message: String,
}

impl Edit {
    /// The bytes that go. For an insertion this is empty.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// What comes in their place, with any spaces that keep tokens apart.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The change in words, such as ``inserted `;` ``.
    pub fn message(&self) -> &str {
        &self.message
    }
}

/// `input` with the repairs of `errors`, which are in the order of the text.
pub(crate) fn apply(input: &str, errors: &[ParseError]) -> String {
    let (mut text, mut at) = (String::new(), 0);
    for error in errors {
        for edit in error.repair() {
            text += input.get(at..edit.span.start).unwrap_or_default();
            text += &edit.text;
            at = at.max(edit.span.end);
        }
    }
    text + &input[at..]
}
