//! Visiting every node of a tree in order to change it.

#![allow(unsafe_code)]

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;
use core::ptr::NonNull;

use super::debug::debug_any;
use super::sort::AnyNode;
use super::{Held, Node, Shaped, Sort};

/// Collects the nodes in a value's fields, in source order.
pub struct Children<'t, 'i> {
    pub(super) nodes: Vec<&'t mut AnyNode<'i>>,
    /// If set, only nodes that start before this offset are kept.
    pub(super) before: Option<u32>,
}

impl<'t, 'i> Children<'t, 'i> {
    /// Adds a node.
    pub fn node<T: Shaped<'i>>(&mut self, node: &'t mut Node<T>) {
        if self.before.is_none_or(|offset| node.span().start < offset as usize) {
            self.nodes.push(node);
        }
    }
}

impl<T: Held> Node<T> {
    /// Calls `visit` on this node and all below it, in source order, each before its children.
    ///
    /// The children visited are those that a node has once `visit` has changed it.
    pub fn walk_mut<'i>(&mut self, mut visit: impl FnMut(&mut NodeMut<'_, 'i>))
    where
        T: Sort<'i>,
    {
        walk(self, false, &mut visit);
    }

    /// Calls `visit` on this node and all below it, in source order, each after its children.
    ///
    /// Nodes that `visit` puts into the tree are not visited.
    pub fn walk_mut_bottom_up<'i>(&mut self, mut visit: impl FnMut(&mut NodeMut<'_, 'i>))
    where
        T: Sort<'i>,
    {
        walk(self, true, &mut visit);
    }
}

/// Bottom up, a parent has to wait on the stack while its children are borrowed, which takes raw pointers.
fn walk<'i>(root: &mut AnyNode<'i>, bottom_up: bool, visit: &mut dyn FnMut(&mut NodeMut<'_, 'i>)) {
    let mut children = Children { nodes: Vec::new(), before: None };
    let mut pending = vec![(NonNull::from(root), 0, true)];
    while let Some((mut pointer, depth, descend)) = pending.pop() {
        // SAFETY: The pointer was a unique borrow from its parent, which is not touched until this
        // entry is gone. All that was borrowed from this node lay above it on the stack.
        let mut current = NodeMut { node: unsafe { pointer.as_mut() }, depth, descend };
        if bottom_up && descend {
            pending.push((pointer, depth, false));
        } else {
            visit(&mut current);
        }
        if current.descend {
            current.node.children_mut(&mut children);
            pending.extend(children.nodes.drain(..).rev().map(|child| (NonNull::from(child), depth + 1, true)));
        }
    }
}

/// A node of any sort, met by [`Node::walk_mut`] or [`Node::walk_mut_bottom_up`].
pub struct NodeMut<'t, 'i> {
    pub(super) node: &'t mut AnyNode<'i>,
    depth: usize,
    descend: bool,
}

// SAFETY: A walk starts at a `Sort`, which is `Send` and `Sync`, and only lends what lies in the fields of that.
unsafe impl Send for NodeMut<'_, '_> {}
// SAFETY: As above.
unsafe impl Sync for NodeMut<'_, '_> {}

impl<'i> NodeMut<'_, 'i> {
    /// The node itself, if its sort is `T`.
    pub fn get_mut<T: Sort<'i>>(&mut self) -> Option<&mut Node<T>> {
        self.node.downcast_mut()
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

    /// How many nodes lie above it, up to the one where the walk began.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Leaves out everything below this node. A bottom-up walk has been there already.
    pub fn skip_children(&mut self) {
        self.descend = false;
    }
}

impl fmt::Debug for NodeMut<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug_any(self.node, 0, f)
    }
}
