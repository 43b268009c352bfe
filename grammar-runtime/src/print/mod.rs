//! Prints trees and formats sources, from the same tables that parse them.
//!
//! A tree (`values`) or a `derivation` becomes an `outline` with all of its tokens. A tree's outline gets the
//! `brackets` that the masks ask for. Then it is made a `document`, whose gaps `spacing` settles and `render` breaks
//! into lines. A parse has to `confirm` that text, and if it does not, `search` tries the other `choices` that the tree
//! leaves open. No step recurses on the tree.

mod attached;
mod brackets;
mod choices;
mod comments;
mod confirm;
mod derivation;
mod document;
mod error;
mod frozen;
mod outline;
mod render;
mod reprint;
mod search;
mod spacing;
mod values;

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

pub use comments::Comment;
pub use error::{PrintError, PrintErrorKind};
pub use values::{Source, TypedValue, Value};

use crate::ParseError;
use crate::derivation::Derivation;
use crate::engine::Language;
use crate::line_index::OffsetError;
use crate::spell::Speller;
use crate::syntax;
use choices::{Change, Choice, Job};
use comments::Remarks;
use outline::Outline;
use spacing::Style;

/// For a text that no parse confirms.
const CAREFUL: &[Change] = &[(0, Choice::Style(Style::Careful))];

/// A text, which is only a best effort if there is an error.
#[derive(Clone, Debug)]
pub struct Printed {
    /// The text.
    pub text: String,
    /// Why it does not read as what was printed.
    pub error: Option<PrintError>,
}

impl Printed {
    /// The text, unless there is an error.
    ///
    /// # Errors
    ///
    /// If there is one.
    pub fn into_result(self) -> Result<String, PrintError> {
        self.error.map_or(Ok(self.text), Err)
    }
}

/// Sorts are named by their index in the grammar. Only a `pub` one can be parsed.
#[doc(hidden)]
impl Language<'_> {
    /// Prints a tree in lines of `width` characters.
    pub fn print<'t>(&self, sort: usize, tree: &mut dyn Source<'t>, width: usize) -> Printed {
        let mut speller = Speller::new(self);
        let (outline, error) = values::outline(&mut speller, sort, tree, None);
        let mut job = Job { speller, outline: &outline, remarks: None, width };
        let attempt = if error.is_some() { job.attempt(CAREFUL) } else { search::print(&mut job) };
        Printed { text: attempt.page.text, error: error.or(attempt.error) }
    }

    /// Lays a source out anew, with its own tokens and comments.
    pub fn format(&self, sort: usize, source: &str, width: usize) -> Result<String, PrintError> {
        self.format_part(sort, source, None, width)
    }

    /// The same for the gaps before the tokens that touch a range.
    pub fn format_range(
        &self,
        sort: usize,
        source: &str,
        range: Range<usize>,
        width: usize,
    ) -> Result<String, PrintError> {
        OffsetError::check(source, &range)
            .map_err(|it| PrintError::new(PrintErrorKind::Range, 0..0, it.to_string()))?;
        self.format_part(sort, source, Some(range), width)
    }

    fn format_part(
        &self,
        sort: usize,
        source: &str,
        range: Option<Range<usize>>,
        width: usize,
    ) -> Result<String, PrintError> {
        let (outline, mut speller) = (&self.outline(sort, source)?, Speller::new(self));
        let mut remarks = Remarks::new(&mut speller, outline, source);
        remarks.frozen = frozen::frozen_gaps(outline, &remarks, range);
        let attempt = search::print(&mut Job { speller, outline, remarks: Some(&remarks), width });
        attempt.error.map_or(Ok(attempt.page.text), Err)
    }

    /// The comments of a source, in order.
    pub fn comments<'i>(&self, sort: usize, source: &'i str) -> Result<Vec<Comment<'i>>, ParseError> {
        let forms = self.grammar().forms();
        let entry = forms.entry(forms.of_sort(sort)).expect("only a `pub` sort is parsed");
        Ok(syntax::comments(self, entry, source)?.into_iter().map(|span| Comment::new(source, span)).collect())
    }

    /// Writes the tokens of a derivation so that they obey its gaps and layout rules. Returns the
    /// text and where each token lies in it.
    ///
    /// The root is that entry point, or a node of its sort. Only the spans of tokens are read:
    /// they are ranges of `spellings`, in any order. The text may have other derivations too.
    pub fn lay_out(
        &self,
        entry: usize,
        derivation: &Derivation,
        spellings: &str,
        width: usize,
    ) -> (String, Vec<Range<usize>>) {
        let (grammar, forms) = (self.grammar(), self.grammar().forms());
        let sort = (0..usize::MAX).map(|sort| forms.of_sort(sort)).find(|&sort| forms.entry(sort) == Some(entry));
        let outline =
            &derivation::outline(grammar, sort.expect("an entry point has a sort"), derivation, spellings, false);
        let page = Job { speller: Speller::new(self), outline, remarks: None, width }.write(outline, CAREFUL);
        (page.text, page.tokens.iter().map(|&(start, end)| start as usize..end as usize).collect())
    }

    fn outline<'a>(&'a self, sort: usize, source: &'a str) -> Result<Outline<'a>, ParseError> {
        let (grammar, sort) = (self.grammar(), self.grammar().forms().of_sort(sort));
        let entry = grammar.forms().entry(sort).expect("only a `pub` sort is parsed");
        Ok(derivation::outline(grammar, sort, &self.derivation(entry, source)?, source, true))
    }
}
