//! The tokens of a lossless tree, with the layout and the skipped text between them.

use alloc::boxed::Box;
use core::ops::Range;

use super::log::{PartFlags, Place};
use super::pieces::{Cutter, Piece};
use super::{Syntax, SyntaxNode};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Taken,
    Layout,
    Skipped,
}

/// A token, a piece of layout, or a word that a repair has skipped.
#[derive(Clone, Copy)]
pub struct SyntaxToken<'s> {
    syntax: &'s Syntax,
    /// The token that the parser took, or else the next such, or else the root.
    place: Place,
    start: usize,
    end: usize,
    candidate: Option<u16>,
    role: Role,
}

impl<'s> SyntaxToken<'s> {
    pub(super) fn taken(syntax: &'s Syntax, place: Place) -> Self {
        let (span, candidate) = (syntax.log.span(place), Some(syntax.log.part(place).label));
        Self { syntax, place, start: span.start as usize, end: span.end as usize, candidate, role: Role::Taken }
    }

    /// A literal's text, or a token's name in the grammar. Layout that no named token matches is `whitespace`, `comment`
    /// or `byte order mark`, and a skipped character that starts no token is `unknown`.
    pub fn name(&self) -> &'s str {
        match self.candidate.map_or("", |candidate| self.syntax.reader.names().of_candidate(candidate)) {
            "" if self.role != Role::Layout => "unknown",
            "" if self.is_comment() => "comment",
            "" if self.is_byte_order_mark() => "byte order mark",
            "" => "whitespace",
            name => name,
        }
    }

    /// Its bytes.
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Its text, which is empty if it is missing.
    pub fn text(&self) -> &'s str {
        &self.syntax.text[self.span()]
    }

    /// The smallest node around it. Every token has one.
    pub fn parent(&self) -> Option<SyntaxNode<'s>> {
        let (syntax, log) = (self.syntax, &self.syntax.log);
        let mut around = core::iter::successors(log.parent(self.place), |&place| log.parent(place));
        let place = around.find(|&place| self.role == Role::Taken || log.span(place).start as usize <= self.start);
        Some(place.map_or(syntax.root(), |place| SyntaxNode { syntax, place }))
    }

    /// Whether a `skip` matched it.
    pub fn is_layout(&self) -> bool {
        self.role == Role::Layout
    }

    /// Whether it is layout, and not only white space.
    pub fn is_comment(&self) -> bool {
        self.is_layout() && !self.text().trim_start().is_empty() && !self.is_byte_order_mark()
    }

    /// Whether it is a literal of the grammar, such as a keyword or an operator.
    pub fn is_literal(&self) -> bool {
        let terminal = self.candidate.filter(|_| !self.is_layout()).map(crate::grammar::TerminalId);
        terminal.is_some_and(|terminal| self.syntax.reader.language().grammar().literal(terminal).is_some())
    }

    /// Whether a repair has made it up. It then has no bytes.
    pub fn is_missing(&self) -> bool {
        self.start == self.end
    }

    /// Whether a repair has left it out of the parse.
    pub fn is_skipped(&self) -> bool {
        self.role == Role::Skipped
    }

    fn is_byte_order_mark(&self) -> bool {
        self.start == 0 && self.text() == "\u{feff}"
    }
}

/// Two are equal if they are the same token of the same [`Syntax`].
impl PartialEq for SyntaxToken<'_> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.syntax, other.syntax) && (self.place, self.span()) == (other.place, other.span())
    }
}

impl Eq for SyntaxToken<'_> {}

/// The tokens of a node, in order, with the layout and the skipped text between them.
pub struct SyntaxTokens<'s> {
    syntax: &'s Syntax,
    /// The next part to look at, and the last.
    next: Option<Place>,
    last: Place,
    /// Where the last token has ended, unless the gap before the next is left out.
    position: Option<usize>,
    cutter: Option<Box<Cutter<'s>>>,
}

impl<'s> SyntaxTokens<'s> {
    /// Those from the first token among some parts on.
    pub(super) fn new(syntax: &'s Syntax, first: Place, last: Place) -> Self {
        Self { syntax, next: Some(first), last, position: None, cutter: None }
    }

    /// The same with the gap before that token.
    pub(super) fn with_gaps(syntax: &'s Syntax, first: Place, last: Place) -> Self {
        let log = &syntax.log;
        let position = match log.previous(first) {
            // The parts before the first token have none, and lie after the byte order mark.
            Some(before) if log.first_token(syntax.root_place()).is_some_and(|it| it <= before) => log.end(before),
            _ => 0,
        };
        Self { position: Some(position as usize), ..Self::new(syntax, first, last) }
    }

    /// The next piece of the gap from `start` to the token at `place`, or after the root to the end of the text.
    pub(super) fn piece_before(&mut self, place: Place, start: usize) -> Option<SyntaxToken<'s>> {
        let (syntax, part) = (self.syntax, self.syntax.log.part(place));
        let end = if part.is_token() { syntax.log.span(place).start as usize } else { syntax.text.len() };
        if start >= end {
            return None;
        }
        let cutter = self.cutter.get_or_insert_with(|| Box::new(Cutter::new(syntax.reader.language(), &syntax.text)));
        let Piece { end, candidate, is_layout } =
            cutter.first_piece(start..end, part.flags.contains(PartFlags::BESIDE_REPAIR));
        Some(SyntaxToken {
            syntax,
            place,
            start,
            end,
            candidate,
            role: if is_layout { Role::Layout } else { Role::Skipped },
        })
    }
}

impl<'s> Iterator for SyntaxTokens<'s> {
    type Item = SyntaxToken<'s>;

    fn next(&mut self) -> Option<Self::Item> {
        let (syntax, log) = (self.syntax, &self.syntax.log);
        loop {
            let place = self.next.filter(|&place| place <= self.last)?;
            let (is_token, after) = (log.part(place).is_token(), log.next(place));
            let start = self.position.filter(|_| is_token || after.is_none());
            let mut token = start.and_then(|start| self.piece_before(place, start));
            if token.is_none() {
                self.next = after;
                token = is_token.then(|| SyntaxToken::taken(syntax, place));
            }
            if let Some(token) = token {
                self.position = Some(token.end);
                return Some(token);
            }
        }
    }
}

impl core::iter::FusedIterator for SyntaxTokens<'_> {}
