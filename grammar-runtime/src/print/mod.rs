//! Prints trees and formats sources, from the same tables that parse them.
//!
//! A tree (`values`) or a parsed source (`derivation`) becomes an `outline` with all of its
//! tokens. A tree's outline gets its `brackets`. Then it is made a `document`, whose gaps
//! `spacing` settles and `render` breaks into lines. A `trial` parses that text again, and if
//! it reads as anything else, `repair` looks for a better one, at last by `wander`ing.
//! No step recurses on the tree.

mod brackets;
mod comments;
mod derivation;
mod document;
mod error;
mod outline;
mod probe;
mod render;
mod repair;
mod spacing;
mod trial;
mod values;
mod wander;

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

pub use comments::Comment;
pub use error::{PrintError, PrintErrorKind};
pub use values::{Source, Value};

use crate::ParseError;
use crate::engine::{DerivationStep, Language};
use comments::{Remarks, has_mixed_line_endings};
use derivation::Derivation;
use outline::Content;
use probe::Probe;
use spacing::Style;
use trial::Job;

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
    pub fn print<'t, 'i: 't>(&self, sort: usize, tree: &mut dyn Source<'t, 'i>, width: usize) -> Printed {
        let (probe, remarks) = (&mut Probe::new(self), &Remarks::default());
        let (mut outline, error) = values::outline(probe, sort, tree);
        for index in (0..outline.items.len() as u32).rev() {
            outline.settle(index);
        }
        let mut job = Job { probe, outline: &outline, sort, remarks, width, is_derived: false };
        let trial = if error.is_some() { job.trial(Style::Careful, &[]) } else { repair::print(&mut job) };
        Printed { text: trial.page.text, error: error.or(trial.error) }
    }

    /// Lays a source out anew, with its own tokens and comments.
    pub fn format(&self, sort: usize, source: &str, width: usize) -> Result<String, PrintError> {
        const FURTHER_PASSES: usize = 3;
        let mut text = self.format_once(sort, source, width)?;
        // The first line ending sets the others, and the result's may be of another kind than the source's.
        let may_differ = source.contains('\r') && (!text.contains('\r') || has_mixed_line_endings(source));
        if !may_differ {
            return Ok(text);
        }
        for _ in 0..FURTHER_PASSES {
            let again = self.format_once(sort, &text, width)?;
            if again == text {
                break;
            }
            text = again;
        }
        Ok(text)
    }

    fn format_once(&self, sort: usize, source: &str, width: usize) -> Result<String, PrintError> {
        let outline = &self.derive(sort, source)?.outline(sort, source, true);
        let probe = &mut Probe::new(self);
        let remarks = &Remarks::new(probe, outline, source);
        let trial = repair::print(&mut Job { probe, outline, sort, remarks, width, is_derived: true });
        Printed { text: trial.page.text, error: trial.error }.into_result()
    }

    /// The comments of a source, in order.
    pub fn comments<'i>(&self, sort: usize, source: &'i str) -> Result<Vec<Comment<'i>>, ParseError> {
        let outline = self.derive(sort, source)?.outline(sort, source, false);
        Ok(Remarks::new(&mut Probe::new(self), &outline, source).comments)
    }

    /// Writes the tokens of a derivation so that they obey its gaps and layout rules. Returns the
    /// text and where each token lies in it.
    ///
    /// The last step is a node of `sort`, or its entry point. Only the spans of tokens are read:
    /// they are ranges of `spellings`, in any order. The text may have other derivations too.
    pub fn write_derivation(
        &self,
        sort: usize,
        steps: &[DerivationStep],
        spellings: &str,
        width: usize,
    ) -> (String, Vec<Range<usize>>) {
        let outline = &Derivation::of_steps(&self.tables, steps).outline(sort, spellings, false);
        let (probe, remarks) = (&mut Probe::new(self), &Remarks::default());
        let page = Job { probe, outline, sort, remarks, width, is_derived: true }.write(outline, Style::Careful, &[]);
        let mut tokens = Vec::new();
        for mark in outline.marks() {
            if outline.item(mark.item).content == Content::Text && mark.first < mark.end {
                let start = page.starts[mark.first as usize] as usize;
                tokens.push(start..start + outline.text_of(mark.item).len());
            }
        }
        (page.text, tokens)
    }

    fn derive(&self, sort: usize, source: &str) -> Result<Derivation<'_>, ParseError> {
        let entry = self.tables.entry_of(self.tables.sort_of(self.tables.form_of_sort(sort)));
        Derivation::parse(self, entry.into(), source, false)
    }
}
