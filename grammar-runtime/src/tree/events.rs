//! A walk that also tells where each node ends.

use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

use super::{Node, NodeRef, Sort, Walk};

/// A step of [`events`](Traverse::events).
#[derive(Clone, Copy, Debug)]
pub enum Event<'t, 'i> {
    /// Comes before the events of the node's children.
    Enter(NodeRef<'t, 'i>),
    /// Comes after them.
    Leave(NodeRef<'t, 'i>),
}

/// A node whose tree can be read as a row of events.
pub trait Traverse<'i> {
    /// `Enter` and `Leave` for this node and all below it, in source order and without recursion.
    fn events(&self) -> Events<'_, 'i>;
}

impl<'i, T: Sort<'i>> Traverse<'i> for Node<T> {
    fn events(&self) -> Events<'_, 'i> {
        Events { walk: self.walk(), waiting: None, open: Vec::new() }
    }
}

/// The iterator that [`events`](Traverse::events) returns.
#[must_use = "a walk visits nothing until it is iterated"]
pub struct Events<'t, 'i> {
    walk: Walk<'t, 'i>,
    /// The node to enter once those that it is not in are left.
    waiting: Option<NodeRef<'t, 'i>>,
    open: Vec<NodeRef<'t, 'i>>,
}

impl Events<'_, '_> {
    /// After an `Enter`, makes that node's `Leave` the next event.
    pub fn skip_children(&mut self) {
        if self.waiting.is_none() {
            self.walk.skip_children();
        }
    }
}

impl<'t, 'i> Iterator for Events<'t, 'i> {
    type Item = Event<'t, 'i>;

    fn next(&mut self) -> Option<Self::Item> {
        self.waiting = self.waiting.or_else(|| self.walk.next());
        match self.waiting.take_if(|node| node.depth() == self.open.len()) {
            Some(node) => {
                self.open.push(node);
                Some(Event::Enter(node))
            }
            None => self.open.pop().map(Event::Leave),
        }
    }
}

impl FusedIterator for Events<'_, '_> {}

impl fmt::Debug for Events<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Events").finish_non_exhaustive()
    }
}
