//! A value with its place in the input.

#![allow(unsafe_code)]

use alloc::boxed::Box;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::mem::ManuallyDrop;
use core::ops::{Deref, DerefMut, Range};
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr::NonNull;

use super::arena::{Releaser, Room};
use super::{Dismantler, Tree};
use crate::engine::frame::span_of;

/// Set in the pointer of a node whose slot is a `Box` of its own.
const BOXED: usize = 1;

pub(super) struct Slot<T> {
    start: u32,
    end: u32,
    value: T,
}

/// A `T` with the byte range of the input that it was parsed from.
///
/// A node owns its value as a `Box` does, and derefs to it. `Debug` shows only the value, and
/// comparisons and hashing ignore the span. No tree is too deep to drop, clone, compare or print.
///
/// The nodes of one parse share blocks of memory, and a block is freed with its last node. To
/// keep a small part of a large tree for long, clone that part.
pub struct Node<T: Tree> {
    tagged: NonNull<Slot<T>>,
}

// SAFETY: A node owns its slot alone, a block's count is atomic, and every `Tree` is `Send`.
// Asking for `T: Send` here would make rustc recurse through all sorts, past its limit.
unsafe impl<T: Tree> Send for Node<T> {}
// SAFETY: A shared node only lends a shared `T`, and every `Tree` is `Sync`.
unsafe impl<T: Tree> Sync for Node<T> {}
impl<T: Tree> UnwindSafe for Node<T> {}
impl<T: Tree> RefUnwindSafe for Node<T> {}

impl<T: Tree> Node<T> {
    /// A node built by hand. Its span is `0..0`.
    pub fn new(value: T) -> Self {
        Self::boxed(value, 0, 0)
    }

    /// A node built by hand that stands for this part of the input.
    ///
    /// # Panics
    ///
    /// If an end of `span` is beyond `u32::MAX`, as no parsed node's is.
    pub fn with_span(value: T, span: Range<usize>) -> Self {
        let narrow = |offset| u32::try_from(offset).expect("a span lies within the first 4 GiB");
        Self::boxed(value, narrow(span.start), narrow(span.end.max(span.start)))
    }

    /// The bytes from the start of the first token to the end of the last.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        let (start, end) = self.bounds();
        let Range { start, end } = span_of(start, end);
        start as usize..end as usize
    }

    /// Whether `recover` made up or replaced one of this node's own tokens, or dropped text between its parts.
    ///
    /// A repair inside a child node marks only that child. A made-up token takes no bytes of the span.
    #[inline]
    pub fn is_repaired(&self) -> bool {
        let (start, end) = self.bounds();
        start > end
    }

    /// The value, whose fields can then be moved out in a `match`.
    #[inline]
    pub fn into_inner(self) -> T {
        self.unpack(&mut Releaser::new())
    }

    pub(super) fn boxed(value: T, start: u32, end: u32) -> Self {
        let slot = NonNull::from(Box::leak(Box::new(Slot { start, end, value })));
        Self { tagged: slot.map_addr(|address| address | BOXED) }
    }

    #[inline(always)]
    pub(super) fn in_room(room: Room<'_, Slot<T>>, value: T, start: u32, end: u32) -> Self {
        let Some(slot) = room.take() else { return Self::boxed(value, start, end) };
        // SAFETY: The arena gave fresh room for a `Slot<T>`.
        unsafe { slot.write(Slot { start, end, value }) };
        Self { tagged: slot }
    }

    #[inline]
    pub(super) fn bounds(&self) -> (u32, u32) {
        // SAFETY: The node owns an initialised slot.
        let slot = unsafe { &*self.slot() };
        (slot.start, slot.end)
    }

    pub(super) fn set_bounds(&mut self, start: u32, end: u32) {
        // SAFETY: The node owns an initialised slot, and is borrowed uniquely.
        let slot = unsafe { &mut *self.slot() };
        (slot.start, slot.end) = (start, end);
    }

    /// Moves the value out and frees the slot.
    #[inline]
    pub(super) fn unpack(self, releaser: &mut Releaser) -> T {
        let node = ManuallyDrop::new(self);
        // SAFETY: The node is never used again, and the tag says where its slot came from.
        unsafe {
            let value = (&raw const (*node.slot()).value).read();
            if node.tagged.addr().get() & BOXED == 0 {
                releaser.give_back(node.tagged.cast());
            } else {
                drop(Box::from_raw(node.slot().cast::<ManuallyDrop<Slot<T>>>()));
            }
            value
        }
    }

    #[inline]
    pub(super) fn into_raw(self) -> NonNull<()> {
        ManuallyDrop::new(self).tagged.cast()
    }

    /// # Safety
    ///
    /// `raw` is the pointer of a `Node<T>` that nothing else will use or drop.
    #[inline]
    pub(super) unsafe fn from_raw(raw: NonNull<()>) -> Self {
        Self { tagged: raw.cast() }
    }

    #[inline]
    fn slot(&self) -> *mut Slot<T> {
        self.tagged.as_ptr().map_addr(|address| address & !BOXED)
    }
}

impl<T: Tree> Drop for Node<T> {
    // Out of line, since every unwinding path of a generated parser has a call to it.
    #[inline(never)]
    fn drop(&mut self) {
        Dismantler::run(Self { tagged: self.tagged });
    }
}

impl<T: Tree> Deref for Node<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: The node owns an initialised slot.
        unsafe { &(*self.slot()).value }
    }
}

impl<T: Tree> DerefMut for Node<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: The node owns an initialised slot, and is borrowed uniquely.
        unsafe { &mut (*self.slot()).value }
    }
}

impl<T: Tree> AsRef<T> for Node<T> {
    fn as_ref(&self) -> &T {
        self
    }
}

impl<T: Tree> AsMut<T> for Node<T> {
    fn as_mut(&mut self) -> &mut T {
        self
    }
}

impl<T: Tree> From<T> for Node<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T: Tree + Clone> Clone for Node<T> {
    fn clone(&self) -> Self {
        let (start, end) = self.bounds();
        Self::boxed(T::clone(self), start, end)
    }
}

impl<T: Tree + fmt::Debug> fmt::Debug for Node<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(self, f)
    }
}

impl<T: Tree + fmt::Display> fmt::Display for Node<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(self, f)
    }
}

impl<T: Tree + PartialEq> PartialEq for Node<T> {
    fn eq(&self, other: &Self) -> bool {
        T::eq(self, other)
    }
}

impl<T: Tree + Eq> Eq for Node<T> {}

impl<T: Tree + PartialOrd> PartialOrd for Node<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        T::partial_cmp(self, other)
    }
}

impl<T: Tree + Ord> Ord for Node<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        T::cmp(self, other)
    }
}

impl<T: Tree + Hash> Hash for Node<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        T::hash(self, state);
    }
}
