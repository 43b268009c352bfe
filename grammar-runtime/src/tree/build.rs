//! What a generated builder is made of: an [`Arena`], and a [`Stack`] for each type of value.

use alloc::vec::Vec;
use core::mem;

use super::arena::Room;
use super::{Arena, Children, Held, Node, Shaped};
use crate::engine::Frame;

/// A stack's first allocation has room for about this many bytes, so small inputs need no second.
const FIRST_CAPACITY: usize = 256;
/// A list at least this long may take its stack's memory instead of a copy.
const LONG_LIST: usize = 1024;

/// Finished values that wait for their parent. It allocates nothing until it is used.
pub struct Stack<T>(Vec<T>);

impl<T> Stack<T> {
    /// An empty stack.
    pub const EMPTY: Self = Self(Vec::new());

    /// Adds a value.
    #[inline]
    pub fn push(&mut self, value: T) {
        if self.0.len() == self.0.capacity() {
            self.grow();
        }
        self.0.push(value);
    }

    #[cold]
    fn grow(&mut self) {
        self.0.reserve(const { 1 + FIRST_CAPACITY / (size_of::<T>() + 1) });
    }

    /// Takes the top value.
    #[inline]
    pub fn pop(&mut self) -> T {
        let Some(value) = self.0.pop() else { missing_value() };
        value
    }

    /// The top value.
    #[inline]
    pub(super) fn top(&mut self) -> &mut T {
        self.0.last_mut().unwrap_or_else(|| missing_value())
    }

    /// Takes the top value if this optional part of the frame is present.
    #[inline]
    pub fn optional(&mut self, frame: &Frame<'_, '_>, part: usize) -> Option<T> {
        if frame.present(part) { Some(self.pop()) } else { None }
    }

    /// Takes the elements of this list of the frame.
    #[inline]
    pub fn list(&mut self, frame: &Frame<'_, '_>, part: usize) -> Vec<T> {
        match frame.count(part) {
            0 => Vec::new(),
            count => self.take(count),
        }
    }

    fn take(&mut self, count: usize) -> Vec<T> {
        let Some(below) = self.0.len().checked_sub(count) else { missing_value() };
        if count < LONG_LIST || count < below {
            return self.0.split_off(below);
        }
        // Copying the few values below the list keeps a long list from being in memory twice.
        let rest = self.0.drain(..below).collect();
        let mut list = mem::replace(&mut self.0, rest);
        list.shrink_to_fit();
        list
    }
}

#[cold]
fn missing_value() -> ! {
    panic!("the parser's tables do not fit its builder")
}

impl Arena {
    /// Makes room for the node of a finished production.
    ///
    /// This comes before the value is made. A value that had to outlive an allocation would be put together on the
    /// call stack, and the copy from there stalls the processor.
    #[inline]
    pub fn place<T: Held>(&mut self, frame: &Frame<'_, '_>) -> Place<'_, T> {
        Place(self.room(|| frame.progress()))
    }
}

/// Where the next node goes.
pub struct Place<'a, T: Held>(Room<'a, Node<T>>);

impl<T: Held> Place<'_, T> {
    /// Makes the node.
    #[inline]
    pub fn push(self, value: T, stack: &mut Stack<Node<T>>, frame: &Frame<'_, '_>) {
        stack.push(Node::in_room(self.0, value, frame.start, frame.end));
    }

    /// The same for a production that can begin with an empty node. Such a node was made at the
    /// end of the token before, and is moved over the layout so that it lies inside its parent.
    pub fn push_after_empty<'i>(self, mut value: T, stack: &mut Stack<Node<T>>, frame: &Frame<'_, '_>)
    where
        T: Shaped<'i>,
    {
        let mut outside = Children { nodes: Vec::new(), before: Some(frame.start()) };
        value.children_mut(&mut outside);
        move_inside(outside, frame.start());
        self.push(value, stack, frame);
    }
}

fn move_inside(mut outside: Children<'_, '_>, start: u32) {
    while let Some(node) = outside.nodes.pop() {
        node.move_to(start);
        node.children_mut(&mut outside);
    }
}
