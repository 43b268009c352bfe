//! What a builder adds to nodes besides their spans: ids, and the place of the layout before each.
//!
//! These are the *words* behind a node's value. Only a grammar that asks for them has a [`Marks`], or room for them.

use alloc::vec::Vec;
use core::ops::Range;

use super::node::Holds;
use super::{Arena, Held, Node, Stack};
use crate::engine::Frame;

/// What a block asks of the nodes of its sorts.
#[derive(Clone, Copy)]
pub struct Settings {
    /// Whether they have ids.
    pub ids: bool,
    /// Whether serde stores their spans.
    pub stores_spans: bool,
    /// The positions of the skips that have `#[attach]`.
    pub attached: &'static [usize],
}

impl Settings {
    /// Those of a block that asks for nothing.
    pub const PLAIN: Self = Self { ids: false, stores_spans: false, attached: &[] };

    /// How many words a node has: its id, and then the start and the end of the layout before it.
    pub(super) const fn words(self) -> usize {
        if self.attached.is_empty() { self.ids as usize } else { BLANK_WORDS.len() }
    }
}

/// The words of a node that was built by hand.
pub(super) const BLANK_WORDS: [u32; 3] = [u32::MAX, 0, 0];

/// Numbers nodes, follows the layout between them, and makes the nodes of `#[spanned]` symbols.
pub struct Marks<const IDS: bool> {
    /// The builder's own arena is in use while the fields of a node are made.
    arena: Arena,
    /// It may pass the last id, which the parse finds out at its end.
    pub next_id: u64,
    /// Where each symbol on the parser's stack ends.
    ends: Vec<u32>,
    /// The layout before the last production that was complete.
    gap: Range<u32>,
}

impl<const IDS: bool> Marks<IDS> {
    /// Those of a parse that has not begun.
    #[inline]
    #[allow(clippy::new_without_default)]
    pub const fn new() -> Self {
        Self { arena: Arena::new(), next_id: 0, ends: Vec::new(), gap: 0..0 }
    }

    /// Hears of a token, or of a production with this many symbols.
    #[inline]
    pub fn follow(&mut self, arity: usize, span: Range<usize>) {
        self.ends.truncate(self.ends.len().saturating_sub(arity));
        self.gap = self.ends.last().copied().unwrap_or(0)..span.start as u32;
        self.ends.push(span.end as u32);
    }

    /// Gives the node that was just made its words.
    #[inline]
    pub fn mark<T: Held>(&mut self, stack: &mut Stack<Node<T>>) {
        stack.top().set_words(&[self.take_id(), self.gap.start, self.gap.end]);
    }

    /// The node around the value of a part.
    #[inline]
    pub fn around<T, K: Holds<T>>(&mut self, frame: &Frame<'_, '_>, part: usize, value: T) -> Node<T, K> {
        let (id, (start, end)) = (self.take_id(), frame.bounds_of(part));
        let mut node = Node::in_room(self.arena.room(|| frame.progress()), value, start, end);
        node.set_words(&[id, 0, 0]);
        node
    }

    #[inline]
    fn take_id(&mut self) -> u32 {
        if !IDS {
            return BLANK_WORDS[0];
        }
        self.next_id += 1;
        (self.next_id - 1) as u32
    }
}
