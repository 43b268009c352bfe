//! The changes with which `recover` gets past an error.

use alloc::format;
use alloc::string::String;
use core::ops::Range;

use super::ParseError;

/// Stands between a message's words and its place.
const AT: &str = " at ";

/// One change to the input: a text in place of some of its bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Edit {
    pub(crate) span: Range<usize>,
    pub(crate) text: String,
    pub(crate) message: String,
    /// The offset whose line and column end the message, if the change is not at the error itself.
    #[cfg_attr(feature = "serde", serde(default))]
    pub(crate) named_offset: Option<usize>,
}

/// Gives the line and the column of an offset.
pub(super) type Locate<'l> = &'l dyn Fn(usize) -> (usize, usize);

impl Edit {
    pub(crate) fn new(span: Range<usize>, text: String, message: String) -> Self {
        Self { span, text, message, named_offset: None }
    }

    /// The same with the place of an offset after its message.
    pub(crate) fn at(self, offset: usize, (line, column): (usize, usize)) -> Self {
        Self { message: format!("{}{AT}{line}:{column}", self.message), named_offset: Some(offset), ..self }
    }

    /// The message for a reader who counts lines and columns as `locate` does.
    pub(super) fn relocated(&self, locate: Option<Locate<'_>>) -> String {
        match (locate, self.named_offset, self.message.rsplit_once(AT)) {
            (Some(locate), Some(offset), Some((words, _))) => {
                Self::new(self.span(), String::new(), words.into()).at(offset, locate(offset)).message
            }
            _ => self.message.clone(),
        }
    }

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
