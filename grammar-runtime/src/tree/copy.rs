//! Cloning a tree: by recursion while the stack has room, and below that from the bottom up.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::headroom::Headroom;
use super::sort::AnyNode;
use super::{Arena, Node, Parts, Shaped};

/// How many nodes are boxed before an arena is used, so that a small copy takes no whole block.
const BOXED_NODES: usize = 64;

/// A copy of `value` and all below it, spans included.
pub fn copy<'i, T: Shaped<'i>>(value: &T) -> T {
    value.copy_fields(&mut Copier { arena: Arena::new(), boxed: 0, headroom: Headroom::new(), ready: Vec::new() })
}

/// Copies the nodes in a value's fields.
pub struct Copier<'i> {
    arena: Arena,
    boxed: usize,
    headroom: Headroom,
    /// Copies that wait for their parent's, with its first child on top. Empty while recursing.
    ready: Vec<Box<AnyNode<'i>>>,
}

impl<'i> Copier<'i> {
    /// A copy of the next child.
    pub fn node<T: Shaped<'i>>(&mut self, node: &Node<T>) -> Node<T> {
        if self.ready.is_empty() {
            if self.headroom.is_left() {
                return self.rebuild(node);
            }
            self.copy_bottom_up(node);
        }
        self.ready.pop().and_then(AnyNode::downcast).expect("a sort copies the nodes that it lists")
    }

    pub(super) fn rebuild<T: Shaped<'i>>(&mut self, node: &Node<T>) -> Node<T> {
        let value = T::copy_fields(node, self);
        if self.boxed < BOXED_NODES {
            self.boxed += 1;
            return node.with_value(value);
        }
        let (start, end) = node.bounds();
        // A copy cannot tell how much is left. Claiming to be halfway makes each block as large as all before it.
        let mut copy = Node::in_room(self.arena.room(|| (1, 2)), value, start, end);
        copy.set_words(node.words());
        copy
    }

    /// Leaves a copy of `root` in `ready`.
    fn copy_bottom_up(&mut self, root: &AnyNode<'i>) {
        let mut parts = Parts::default();
        let mut pending = vec![(root, false)];
        while let Some((node, children_are_ready)) = pending.pop() {
            if children_are_ready {
                let copy = node.copy(self);
                self.ready.push(copy);
            } else {
                pending.push((node, true));
                pending.extend(parts.children_of(node).map(|child| (child, false)));
            }
        }
    }
}
