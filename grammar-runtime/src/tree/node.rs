//! A value with its place in the input.

#![allow(unsafe_code)]

use alloc::alloc::{alloc, dealloc, handle_alloc_error};
use core::alloc::Layout;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;
use core::mem::ManuallyDrop;
use core::ops::{Deref, DerefMut, Range};
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr::NonNull;
use core::slice;

use super::arena::{Releaser, Room, Slotted};
use super::marks::BLANK_WORDS;
use super::{Dismantler, Held, Settings};
use crate::engine::frame::span_of;

/// Set in the pointer of a node whose slot is an allocation of its own.
const BOXED: usize = 1;

/// It is followed by the node's [words](super::marks), if that has any.
struct Slot<T> {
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
///
/// The second parameter is never written: it sets a [`Spanned`](super::Spanned) apart.
pub struct Node<T, K: Holds<T> = AnyTree> {
    tagged: NonNull<Slot<T>>,
    kind: PhantomData<K>,
}

/// A kind of node that can hold a `T`.
pub trait Holds<T>: Sized {
    /// What such a node has besides its span.
    const SETTINGS: Settings;

    /// Drops one.
    fn discard(node: Node<T, Self>);
}

/// The kind that drops a tree of any depth.
pub enum AnyTree {}

impl<T: Held> Holds<T> for AnyTree {
    const SETTINGS: Settings = T::SETTINGS;

    #[inline]
    fn discard(node: Node<T>) {
        Dismantler::run(node);
    }
}

/// The kind that knows nothing of its value.
pub enum AnyValue {}

impl<T> Holds<T> for AnyValue {
    const SETTINGS: Settings = Settings { ids: true, ..Settings::PLAIN };

    #[inline]
    fn discard(node: Node<T, Self>) {
        drop(node.into_inner());
    }
}

impl<T, K: Holds<T>> Slotted for Node<T, K> {
    const LAYOUT: Layout = {
        let size = size_of::<Slot<T>>() + Self::WORDS * size_of::<u32>();
        let Ok(layout) = Layout::from_size_align(size, align_of::<Slot<T>>()) else { panic!("the value is too large") };
        layout
    };
}

// SAFETY: A node owns its slot alone, a block's count is atomic, and `Threads` is `Send` only if `T` is.
unsafe impl<T: Held<Threads: Send>> Send for Node<T> {}
// SAFETY: A shared node only lends a shared `T`, and `Threads` is `Sync` only if `T` is.
unsafe impl<T: Held<Threads: Sync>> Sync for Node<T> {}
impl<T: Held> UnwindSafe for Node<T> {}
impl<T: Held> RefUnwindSafe for Node<T> {}

// SAFETY: A node owns its slot alone, and a block's count is atomic.
unsafe impl<T: Send> Send for Node<T, AnyValue> {}
// SAFETY: A shared node only lends a shared `T`.
unsafe impl<T: Sync> Sync for Node<T, AnyValue> {}
impl<T: UnwindSafe> UnwindSafe for Node<T, AnyValue> {}
impl<T: RefUnwindSafe> RefUnwindSafe for Node<T, AnyValue> {}

impl<T: Held> Node<T> {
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
        let (start, end) = narrow(span);
        Self::boxed(value, start, end)
    }
}

/// The bounds for a span that was given by hand.
pub(super) fn narrow(span: Range<usize>) -> (u32, u32) {
    let narrow = |offset| u32::try_from(offset).expect("a span lies within the first 4 GiB");
    (narrow(span.start), narrow(span.end.max(span.start)))
}

impl<T, K: Holds<T>> Node<T, K> {
    const WORDS: usize = K::SETTINGS.words();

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
        // SAFETY: A slot's size is not zero.
        let Some(slot) = NonNull::new(unsafe { alloc(Self::LAYOUT) }) else { handle_alloc_error(Self::LAYOUT) };
        // SAFETY: The allocation is fresh.
        unsafe { Self::fill(slot, Slot { start, end, value }) };
        Self { tagged: slot.cast().map_addr(|address| address | BOXED), kind: PhantomData }
    }

    /// A node with the span and the words of this one.
    pub(super) fn with_value(&self, value: T) -> Self {
        let (start, end) = self.bounds();
        let mut node = Self::boxed(value, start, end);
        node.set_words(self.words());
        node
    }

    /// # Safety
    ///
    /// `room` is unused, and has this type's layout.
    #[inline(always)]
    unsafe fn fill(room: NonNull<u8>, contents: Slot<T>) {
        let slot = room.cast::<Slot<T>>().as_ptr();
        // SAFETY: The caller's promise. A slot's size is a multiple of a word's alignment, since it has such fields.
        unsafe {
            slot.write(contents);
            if const { Self::WORDS != 0 } {
                slot.add(1).cast::<u32>().copy_from_nonoverlapping(BLANK_WORDS[..Self::WORDS].as_ptr(), Self::WORDS);
            }
        }
    }

    #[inline]
    pub(super) fn words(&self) -> &[u32] {
        // SAFETY: So many initialised words follow the slot.
        unsafe { slice::from_raw_parts(self.slot().add(1).cast(), Self::WORDS) }
    }

    /// Takes as many of `words` as the node has.
    #[inline]
    pub(super) fn set_words(&mut self, words: &[u32]) {
        // SAFETY: So many initialised words follow the slot, and the node is borrowed uniquely.
        let own = unsafe { slice::from_raw_parts_mut(self.slot().add(1).cast(), Self::WORDS) };
        own.copy_from_slice(&words[..Self::WORDS]);
    }

    #[inline(always)]
    pub(super) fn in_room(room: Room<'_, Self>, value: T, start: u32, end: u32) -> Self {
        let Some(slot) = room.take() else { return Self::boxed(value, start, end) };
        // SAFETY: The arena gave fresh room.
        unsafe { Self::fill(slot, Slot { start, end, value }) };
        Self { tagged: slot.cast(), kind: PhantomData }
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
                dealloc(node.slot().cast(), Self::LAYOUT);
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
        Self { tagged: raw.cast(), kind: PhantomData }
    }

    #[inline]
    fn slot(&self) -> *mut Slot<T> {
        self.tagged.as_ptr().map_addr(|address| address & !BOXED)
    }
}

impl<T, K: Holds<T>> Drop for Node<T, K> {
    // Out of line, since every unwinding path of a generated parser has a call to it.
    #[inline(never)]
    fn drop(&mut self) {
        K::discard(Self { tagged: self.tagged, kind: PhantomData });
    }
}

impl<T, K: Holds<T>> Deref for Node<T, K> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: The node owns an initialised slot.
        unsafe { &(*self.slot()).value }
    }
}

impl<T, K: Holds<T>> DerefMut for Node<T, K> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: The node owns an initialised slot, and is borrowed uniquely.
        unsafe { &mut (*self.slot()).value }
    }
}

impl<T, K: Holds<T>> AsRef<T> for Node<T, K> {
    fn as_ref(&self) -> &T {
        self
    }
}

impl<T, K: Holds<T>> AsMut<T> for Node<T, K> {
    fn as_mut(&mut self) -> &mut T {
        self
    }
}

impl<T: Held> From<T> for Node<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T: Clone, K: Holds<T>> Clone for Node<T, K> {
    fn clone(&self) -> Self {
        self.with_value(T::clone(self))
    }
}

impl<T: fmt::Debug, K: Holds<T>> fmt::Debug for Node<T, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(self, f)
    }
}

impl<T: fmt::Display, K: Holds<T>> fmt::Display for Node<T, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(self, f)
    }
}

impl<T: PartialEq, K: Holds<T>> PartialEq for Node<T, K> {
    fn eq(&self, other: &Self) -> bool {
        T::eq(self, other)
    }
}

impl<T: Eq, K: Holds<T>> Eq for Node<T, K> {}

impl<T: PartialOrd, K: Holds<T>> PartialOrd for Node<T, K> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        T::partial_cmp(self, other)
    }
}

impl<T: Ord, K: Holds<T>> Ord for Node<T, K> {
    fn cmp(&self, other: &Self) -> Ordering {
        T::cmp(self, other)
    }
}

impl<T: Hash, K: Holds<T>> Hash for Node<T, K> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        T::hash(self, state);
    }
}
