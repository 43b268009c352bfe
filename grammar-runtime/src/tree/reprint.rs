//! What a `pub` sort can do to a source without laying all of it out anew.

use alloc::string::String;
use core::ops::Range;

use super::print::with_source;
use super::{Node, Sort};
use crate::print::PrintError;
use crate::syntax::Lossless;

/// Changes to a source that leave the rest of it as it is. Every `pub` sort with a derived type has them.
pub trait Reprint<'i>: Sort<'i> + Lossless {
    /// Writes a tree that was parsed from `input` and then changed.
    ///
    /// What was not changed keeps its bytes and its comments, in subtrees that have moved too. New nodes are printed at
    /// the indentation of their place, with the brackets that they need.
    ///
    /// # Errors
    ///
    /// If `input` does not parse, or if no text that was tried reads as the tree.
    fn reprint(input: &str, tree: &Node<Self>) -> Result<String, PrintError> {
        let (language, sort) = Self::grammar();
        with_source::<Self, _>(tree, tree.span(), |source| language.reprint(sort, input, source))?
    }

    /// `input`, with the layout between the tokens that touch `range` as `format` makes it.
    ///
    /// # Errors
    ///
    /// As for `format`, and if an end of `range` lies outside the text or inside a character.
    fn format_range(input: &str, range: Range<usize>, width: usize) -> Result<String, PrintError> {
        let (language, sort) = Self::grammar();
        language.format_range(sort, input, range, width)
    }
}

impl<'i, T: Sort<'i> + Lossless> Reprint<'i> for T {}
