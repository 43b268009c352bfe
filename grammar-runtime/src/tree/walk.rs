//! Visiting every node of a tree.

#![allow(unsafe_code)]

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::debug::debug_any;
use super::sort::AnyNode;
use super::{Node, Parts, Sort};

impl<T: super::Held> Node<T> {
    /// This node and all below it, in source order, each before its children.
    pub fn walk<'i>(&self) -> Walk<'_, 'i>
    where
        T: Sort<'i>,
    {
        Walk { pending: vec![NodeRef { node: self, depth: 0 }], last: None, parts: Parts::default() }
    }
}

/// The iterator that [`Node::walk`] returns.
#[must_use = "a walk visits nothing until it is iterated"]
pub struct Walk<'t, 'i> {
    /// Last first.
    pending: Vec<NodeRef<'t, 'i>>,
    /// The node whose children come next.
    last: Option<NodeRef<'t, 'i>>,
    parts: Parts<'t, 'i>,
}

impl Walk<'_, '_> {
    /// Leaves out everything below the node that `next` returned last.
    pub fn skip_children(&mut self) {
        self.last = None;
    }
}

impl<'t, 'i> Iterator for Walk<'t, 'i> {
    type Item = NodeRef<'t, 'i>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(NodeRef { node, depth }) = self.last {
            self.pending.extend(self.parts.children_of(node).rev().map(|node| NodeRef { node, depth: depth + 1 }));
        }
        self.last = self.pending.pop();
        self.last
    }
}

impl FusedIterator for Walk<'_, '_> {}

impl fmt::Debug for Walk<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Walk").finish_non_exhaustive()
    }
}

/// A node of any sort, met on a [`Walk`]. The tree lives for `'t` and its input for `'i`.
#[derive(Clone, Copy)]
pub struct NodeRef<'t, 'i> {
    pub(super) node: &'t AnyNode<'i>,
    depth: usize,
}

// SAFETY: A walk starts at a `Sort`, which is `Sync`, and only lends what lies in the fields of that.
unsafe impl Send for NodeRef<'_, '_> {}
// SAFETY: As above.
unsafe impl Sync for NodeRef<'_, '_> {}
// SAFETY: As above.
unsafe impl Send for Walk<'_, '_> {}
// SAFETY: As above.
unsafe impl Sync for Walk<'_, '_> {}

impl<'t, 'i> NodeRef<'t, 'i> {
    /// The node itself, if its sort is `T`.
    pub fn get<T: Sort<'i>>(&self) -> Option<&'t Node<T>> {
        self.node.downcast_ref()
    }

    /// The name of its sort.
    pub fn sort(&self) -> &'static str {
        self.node.sort()
    }

    /// The name of its variant, or of its sort if that is a struct.
    pub fn variant(&self) -> &'static str {
        self.node.variant().name()
    }

    /// Its bytes in the input.
    pub fn span(&self) -> Range<usize> {
        self.node.span()
    }

    /// Whether it [is repaired](Node::is_repaired).
    pub fn is_repaired(&self) -> bool {
        self.node.is_repaired()
    }

    /// How many nodes lie above it, up to the one where the walk began.
    pub fn depth(&self) -> usize {
        self.depth
    }
}

impl fmt::Debug for NodeRef<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug_any(self.node, 0, f)
    }
}
