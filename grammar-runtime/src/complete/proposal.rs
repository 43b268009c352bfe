//! One proposal, as users see it.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

/// Something that can be written at a cursor. It displays as its template: `if $Expr then $Expr`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    /// Never empty.
    pub(super) productions: Vec<String>,
    pub(super) doc: String,
    pub(super) span: Range<usize>,
    pub(super) text: String,
    /// The part of `text` that is not there only to keep it apart from its neighbours.
    pub(super) template: Range<usize>,
    pub(super) placeholders: Vec<Range<usize>>,
    pub(super) is_continuation: bool,
}

impl Completion {
    /// The production that it writes or goes on with: `Sort::Variant`, `Sort::_` for a bracket, or `Sort` for a struct.
    pub fn production(&self) -> &str {
        &self.productions[0]
    }

    /// That production, and after it its sign, if it has one, and any others that have the same template here.
    pub fn productions(&self) -> &[String] {
        &self.productions
    }

    /// That production's doc comment, which may be empty.
    pub fn doc(&self) -> &str {
        &self.doc
    }

    /// The bytes that it replaces: the word being typed, or else none at the cursor.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// What replaces [`span`](Self::span): the template, with a space at an end where it would run into its neighbour.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where each `$Name` lies in [`text`](Self::text).
    pub fn placeholders(&self) -> &[Range<usize>] {
        &self.placeholders
    }

    /// Whether it goes on with a production that began before the cursor, as `then $Expr` and `+ $Expr` do.
    pub fn is_continuation(&self) -> bool {
        self.is_continuation
    }

    /// [`text`](Self::text) as a snippet of the Language Server Protocol: `if ${1:Expr} then ${2:Expr}`.
    pub fn snippet(&self) -> String {
        let (mut snippet, mut next) = (String::new(), 0);
        for (at, character) in self.text.char_indices() {
            let placeholder = self.placeholders.get(next).map_or(usize::MAX..usize::MAX, Range::clone);
            if at == placeholder.start {
                snippet += "${";
                snippet += &(next + 1).to_string();
                snippet.push(':');
                continue;
            } else if matches!(character, '$' | '}' | '\\') {
                snippet.push('\\');
            }
            snippet.push(character);
            if at + character.len_utf8() == placeholder.end {
                snippet.push('}');
                next += 1;
            }
        }
        snippet
    }

    pub(super) fn template(&self) -> &str {
        &self.text[self.template.clone()]
    }
}

impl fmt::Display for Completion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.template())
    }
}
