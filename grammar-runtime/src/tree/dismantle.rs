//! Dropping a tree.

#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ptr::NonNull;

use super::arena::Releaser;
use super::headroom::Headroom;
use super::node::Holds;
use super::{Held, Node};

type Resume<'a> = unsafe fn(&mut Dismantler<'a>, NonNull<()>);

/// Drops the nodes that it is given, all of which outlive `'a`.
pub struct Dismantler<'a> {
    releaser: Releaser,
    headroom: Headroom,
    /// Nodes that lay too deep, each with the `resume` for its type.
    postponed: Vec<(NonNull<()>, Resume<'a>)>,
    invariant: PhantomData<*mut &'a ()>,
}

impl<'a> Dismantler<'a> {
    #[inline]
    pub(super) fn run<T: Held + 'a>(root: Node<T>) {
        let mut dismantler = Self {
            releaser: Releaser::new(),
            headroom: Headroom::new(),
            postponed: Vec::new(),
            invariant: PhantomData,
        };
        dismantler.open(root);
        dismantler.finish();
    }

    /// Drops a node, now or later.
    #[inline]
    pub fn node<T: Held + 'a>(&mut self, node: Node<T>) {
        // A value with nothing to drop has no nodes in it.
        if !core::mem::needs_drop::<T>() || self.headroom.is_left() {
            self.open(node);
        } else {
            self.postpone(node.into_raw(), Self::resume::<T>);
        }
    }

    /// Frees the node of a `#[spanned]` symbol, and gives its value.
    #[inline]
    pub(super) fn unpack<T, K: Holds<T>>(&mut self, node: Node<T, K>) -> T {
        node.unpack(&mut self.releaser)
    }

    fn open<T: Held + 'a>(&mut self, node: Node<T>) {
        node.unpack(&mut self.releaser).dismantle(self);
    }

    #[cold]
    fn postpone(&mut self, raw: NonNull<()>, resume: Resume<'a>) {
        self.postponed.push((raw, resume));
    }

    /// # Safety
    ///
    /// As for [`Node::from_raw`].
    unsafe fn resume<T: Held + 'a>(&mut self, raw: NonNull<()>) {
        // SAFETY: The caller's promise.
        self.open(unsafe { Node::<T>::from_raw(raw) });
    }

    #[inline]
    fn finish(&mut self) {
        while let Some((raw, resume)) = self.postponed.pop() {
            // SAFETY: `node` paired the two, and what the node borrows outlives `'a`.
            unsafe { resume(self, raw) };
        }
    }
}

impl Drop for Dismantler<'_> {
    /// Nodes are left only if the destructor of a token's value panicked.
    #[inline]
    fn drop(&mut self) {
        self.finish();
    }
}
