//! The one untyped tree: how the plain productions derive a text.
//!
//! It is a flat list of *parts*, each a token or a node, in which children come before their parents. A part is known
//! by its index, so a loop over the indexes visits a tree bottom-up, and nothing has to recurse.

use alloc::vec::Vec;
use core::ops::Range;

use crate::engine::{Cursor, Forest, Sink, TreeId};

/// One end of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    /// Where its first token is.
    Left,
    /// Where its last token is.
    Right,
}

impl Side {
    /// Both, in order.
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    /// The other one.
    #[must_use]
    pub fn opposite(self) -> Self {
        if self == Self::Left { Self::Right } else { Self::Left }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Part {
    /// A token's terminal, or a node's plain production.
    label: u16,
    is_token: bool,
    span: Range<u32>,
    /// Where its children are in [`Derivation::children`].
    children: Range<u32>,
    parent: Option<u32>,
}

/// The tokens and nodes of one reading of a text, brackets and helpers such as lists included.
///
/// The root of a whole text is its entry production, whose children are [the tree](Self::tree) and a token for the end
/// of the input. What lies between two tokens is [layout](Self::layout), so every byte has a place.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Derivation {
    parts: Vec<Part>,
    children: Vec<usize>,
    /// The parts that have no parent yet.
    orphans: Vec<usize>,
    /// Whether it breaks a `non_assoc` or a `non_nested`.
    pub non_associative: bool,
}

impl Derivation {
    /// The reading of some trees of a forest that has this rank, as [`Forest::report`] gives it.
    pub(crate) fn of_forest(
        cursor: &Cursor<'_, '_>,
        forest: &mut Forest,
        roots: &[TreeId],
        rank: u32,
        most: usize,
    ) -> Option<Self> {
        let mut reading = Self::default();
        reading.non_associative = forest.report(cursor, roots, rank, most, &mut reading)?.0;
        Some(reading)
    }

    /// Adds a token, and returns its index.
    pub fn push_token(&mut self, terminal: u16, span: Range<usize>) -> usize {
        self.push(terminal, true, 0, span)
    }

    /// Adds a node whose children are the last `arity` parts that have no parent, and returns its index.
    pub fn push_node(&mut self, production: u16, arity: usize, span: Range<usize>) -> usize {
        self.push(production, false, arity, span)
    }

    fn push(&mut self, label: u16, is_token: bool, arity: usize, span: Range<usize>) -> usize {
        let (index, first_child) = (self.parts.len(), self.children.len() as u32);
        for child in self.orphans.drain(self.orphans.len() - arity..) {
            self.parts[child].parent = Some(index as u32);
            self.children.push(child);
        }
        let (span, children) = (span.start as u32..span.end as u32, first_child..self.children.len() as u32);
        self.parts.push(Part { label, is_token, span, children, parent: None });
        self.orphans.push(index);
        index
    }

    /// Keeps only the first `count` parts. No later node may have one of them as a child.
    pub fn truncate(&mut self, count: usize) {
        self.parts.truncate(count);
        self.children.truncate(self.parts.last().map_or(0, |last| last.children.end as usize));
        self.orphans.truncate(self.orphans.partition_point(|&orphan| orphan < count));
    }

    /// The indexes of all parts, children before parents and tokens in the order of the text.
    pub fn parts(&self) -> Range<usize> {
        0..self.parts.len()
    }

    /// The last part.
    pub fn root(&self) -> usize {
        self.parts.len() - 1
    }

    /// In the derivation of a whole text, the node of the sort that was parsed.
    pub fn tree(&self) -> usize {
        self.children(self.root())[0]
    }

    /// The terminal of a token.
    pub fn terminal(&self, part: usize) -> Option<u16> {
        self.parts[part].is_token.then_some(self.parts[part].label)
    }

    /// The plain production of a node.
    pub fn production(&self, part: usize) -> Option<u16> {
        (!self.parts[part].is_token).then_some(self.parts[part].label)
    }

    /// A part's bytes. An empty node lies at the end of the token before it.
    pub fn span(&self, part: usize) -> Range<usize> {
        self.parts[part].span.start as usize..self.parts[part].span.end as usize
    }

    /// A node's children, one for each symbol of its production.
    pub fn children(&self, part: usize) -> &[usize] {
        &self.children[self.parts[part].children.start as usize..self.parts[part].children.end as usize]
    }

    /// The node that has this part as a child.
    pub fn parent(&self, part: usize) -> Option<usize> {
        self.parts[part].parent.map(|parent| parent as usize)
    }

    /// A part, and then the nodes around it from the inside out.
    pub fn ancestors(&self, part: usize) -> impl Iterator<Item = usize> {
        core::iter::successors(Some(part), |&part| self.parent(part))
    }

    /// A part, its outermost child on that side that has text, that child's, and so on down to a token.
    pub fn spine(&self, part: usize, side: Side) -> impl Iterator<Item = usize> {
        core::iter::successors(Some(part), move |&part| {
            let mut with_text = self.children(part).iter().copied().filter(|&child| !self.span(child).is_empty());
            if side == Side::Left { with_text.next() } else { with_text.next_back() }
        })
    }

    /// The tokens, in order.
    pub fn tokens(&self) -> impl Iterator<Item = usize> {
        self.parts().filter(|&part| self.parts[part].is_token)
    }

    /// Each token with the bytes of the layout before it, which may be none.
    pub fn layout(&self) -> impl Iterator<Item = (Range<usize>, usize)> {
        let mut end = 0;
        self.tokens()
            .map(move |token| (core::mem::replace(&mut end, self.span(token).end)..self.span(token).start, token))
    }
}

impl<'i> Sink<'i> for Derivation {
    fn token(&mut self, terminal: u16, span: Range<usize>) {
        self.push_token(terminal, span);
    }

    fn node(&mut self, production: u16, arity: usize, span: Range<usize>) {
        self.push_node(production, arity, span);
    }
}
