//! The changes with which `recover` gets past an error.

use alloc::string::String;
use core::ops::Range;

use super::ParseError;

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
