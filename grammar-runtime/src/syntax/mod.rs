//! The lossless tree, which has every byte of a text, whatever its errors, and follows edits.
//!
//! `record` writes the parser's steps into a `log`, and `reparse` keeps that up to date. A `node` or a `token`
//! is only a place in the log. Layout is not stored, but cut into `pieces` when it is asked for.

mod comments;
mod debug;
mod element;
mod log;
mod names;
mod node;
mod pieces;
mod record;
mod reparse;
mod token;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;
use core::panic::{RefUnwindSafe, UnwindSafe};

pub(crate) use comments::comments;
pub use element::SyntaxElement;
pub use names::Names;
pub use node::SyntaxNode;
pub use token::{SyntaxToken, SyntaxTokens};

use crate::engine::{Language, Limits};
use crate::error::ParseError;
use crate::line_index::OffsetError;
use log::{Log, Place};
use reparse::{Change, Job};

/// A grammar that a [`Syntax`] can keep.
pub trait Reader: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Its parser.
    fn language(&self) -> Language<'_>;

    /// What its parts are called.
    fn names(&self) -> Names<'_>;

    /// Another handle to it.
    fn shared(&self) -> Box<dyn Reader>;
}

/// The grammar of a `grammar!` block.
pub type StaticReader = (&'static Language<'static>, Names<'static>);

impl Reader for StaticReader {
    fn language(&self) -> Language<'_> {
        *self.0
    }

    fn names(&self) -> Names<'_> {
        self.1
    }

    fn shared(&self) -> Box<dyn Reader> {
        Box::new(*self)
    }
}

/// A `pub` sort, of which any text has a [`Syntax`].
pub trait Lossless {
    /// Its grammar, and its index among the entry points.
    #[doc(hidden)]
    fn reader() -> (StaticReader, usize);

    /// The lossless tree of `input`. Where that has errors, they are repaired as `recover` does it.
    fn syntax(input: &str) -> Syntax {
        Self::syntax_within(input, Limits::DEFAULT)
    }

    /// The same within other limits, which hold for its edits too.
    fn syntax_within(input: &str, limits: Limits) -> Syntax {
        let (reader, entry) = Self::reader();
        Syntax::new(Box::new(reader), entry, input, limits)
    }
}

/// A text with its tree, in which every byte has a place. It has one type for all grammars.
pub struct Syntax {
    reader: Box<dyn Reader>,
    entry: usize,
    limits: Limits,
    is_resumable: bool,
    text: String,
    log: Log,
    errors: Vec<ParseError>,
    parsed: usize,
}

impl Syntax {
    /// Parses `text` as the entry point with this index.
    #[doc(hidden)]
    pub fn new(reader: Box<dyn Reader>, entry: usize, text: &str, limits: Limits) -> Self {
        let (is_resumable, log, errors) = (reader.language().is_resumable(), Log::default(), Vec::new());
        let mut syntax = Self { reader, entry, limits, is_resumable, text: text.into(), log, errors, parsed: 0 };
        syntax.parse(None);
        syntax
    }

    fn parse(&mut self, change: Option<Change>) {
        let Self { entry, limits, is_resumable, .. } = *self;
        let job = Job { language: &self.reader.language(), entry, limits, text: &self.text, is_resumable };
        (self.errors, self.parsed) = job.run(&mut self.log, change);
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The node of the sort that was parsed. It spans the whole text, with the layout at both ends.
    pub fn root(&self) -> SyntaxNode<'_> {
        SyntaxNode { syntax: self, place: self.root_place() }
    }

    fn root_place(&self) -> Place {
        self.log.last().expect("every log ends in a root")
    }

    /// All errors, in the order of the text. No token is converted to its type, so none is of the kind `Value`.
    pub fn errors(&self) -> &[ParseError] {
        &self.errors
    }

    /// The tokens, the layout and the skipped text, in order. Their texts join to the whole text.
    pub fn tokens(&self) -> SyntaxTokens<'_> {
        self.root().tokens()
    }

    /// Those of the [`tokens`](Self::tokens) that end after `offset`.
    pub fn tokens_from(&self, offset: usize) -> impl Iterator<Item = SyntaxToken<'_>> {
        let root = self.root_place();
        let first = self.log.first_reaching(offset.saturating_add(1)).unwrap_or(root);
        SyntaxTokens::with_gaps(self, first, root).skip_while(move |token| token.span().end <= offset)
    }

    /// The token, the layout or the skipped text that has the byte at `offset`, unless that lies outside the text.
    pub fn token_at(&self, offset: usize) -> Option<SyntaxToken<'_>> {
        self.tokens_from(offset).next()
    }

    /// The smallest node that has the byte at `offset`. At the end of the text that is the root, and past it `None`.
    pub fn node_at(&self, offset: usize) -> Option<SyntaxNode<'_>> {
        self.token_at(offset).map_or((offset == self.text.len()).then(|| self.root()), |token| token.parent())
    }

    /// The innermost node that `is_wanted` of those whose tokens span just these bytes.
    pub(crate) fn node_over(
        &self,
        span: Range<usize>,
        is_wanted: &dyn Fn(SyntaxNode<'_>) -> bool,
    ) -> Option<SyntaxNode<'_>> {
        let log = &self.log;
        // An empty node that begins its parent is stored before the layout in front of that.
        let last = log.first_reaching(span.end.saturating_add(1)).map_or(log.last(), |next| log.previous(next))?;
        let places = log.onwards(log.first_reaching(log.end(last) as usize)?).take_while(|&place| place <= last);
        let mut nodes =
            places.filter(|&place| log.part(place).is_node()).map(|place| SyntaxNode { syntax: self, place });
        nodes.find(|&node| is_wanted(node) && node.span_of_tokens() == span)
    }

    /// Replaces the bytes in `range` with `text`, and parses again what that may have changed. The result equals the
    /// syntax of the new text.
    ///
    /// # Errors
    ///
    /// If the range is reversed, or an end of it lies outside the text or inside a character. Nothing is changed then.
    pub fn edit(&mut self, range: Range<usize>, text: &str) -> Result<(), OffsetError> {
        OffsetError::check(&self.text, &range)?;
        let change = Change { start: range.start, old_end: range.end, new_end: range.start + text.len() };
        self.text.replace_range(range, text);
        self.parse(Some(change));
        Ok(())
    }

    /// About how many bytes were parsed for the last [`edit`](Self::edit), or at first.
    pub fn bytes_parsed(&self) -> usize {
        self.parsed
    }
}

impl Clone for Syntax {
    fn clone(&self) -> Self {
        let (text, log, errors) = (self.text.clone(), self.log.clone(), self.errors.clone());
        Self { reader: self.reader.shared(), text, log, errors, ..*self }
    }
}

/// Two are equal if they have the same text, tree and errors.
impl PartialEq for Syntax {
    fn eq(&self, other: &Self) -> bool {
        fn steps(log: &Log) -> impl Iterator<Item = impl PartialEq> {
            log.onwards(Place::FIRST).map(|place| {
                let part = log.part(place);
                (part.rank, part.label, part.flags, log.end(place), part.is_token().then(|| log.span(place)))
            })
        }
        self.text == other.text
            && self.errors == other.errors
            && self.reader.names() == other.reader.names()
            && steps(&self.log).eq(steps(&other.log))
    }
}

impl Eq for Syntax {}
