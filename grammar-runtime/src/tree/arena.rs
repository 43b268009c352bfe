//! The memory that the nodes of one parse share.
//!
//! A block is one allocation that starts with a count of its live slots. It is cut into aligned
//! pages, each of which starts with a pointer to the block. So a slot's address alone finds the
//! count, and a node needs to be no more than a pointer.
//!
//! That count needs atomic subtraction. On a target without it, every node is boxed and no block is ever opened.

#![allow(unsafe_code)]

use alloc::alloc::{alloc, dealloc, handle_alloc_error};
use core::alloc::Layout;
use core::marker::PhantomData;
use core::ptr::{self, NonNull};
use core::sync::atomic::{AtomicUsize, Ordering, fence};

const PAGE: usize = 2048;
const FIRST_BLOCK: usize = 2 * PAGE;
/// One surviving node keeps its whole block, so blocks stop growing.
const LARGEST_BLOCK: usize = 16 << 20;
/// How much larger a block may be than all before it, in case the start of the input is not typical.
const MOST_GROWTH: usize = 16;
/// Slots start and end on multiples of this, and a page's header takes as much.
const GRAIN: usize = 8;
const LARGEST_SLOT: usize = PAGE / 4;
const LARGEST_ALIGN: usize = 64;
/// What the count of a block starts at. The arena gives back what it did not use when it leaves
/// the block, so that taking a slot needs no atomic operation.
const CREDIT: usize = usize::MAX / 2;

struct Block {
    live: AtomicUsize,
    layout: Layout,
}

/// Takes `count` off a block's count, and frees the block if nothing is left.
///
/// # Safety
///
/// The caller owns that much of the count, at least 1, and no longer uses the slots it stood for.
unsafe fn release(block: *mut Block, count: usize) {
    // SAFETY: The caller's share keeps the block alive until the subtraction. Whoever reaches zero
    // is alone, and the fence orders all other uses before the block is freed.
    unsafe {
        if subtract(&(*block).live, count) == count {
            fence(Ordering::Acquire);
            dealloc(block.cast(), (*block).layout);
        }
    }
}

#[cfg(target_has_atomic = "ptr")]
#[inline]
fn subtract(live: &AtomicUsize, count: usize) -> usize {
    live.fetch_sub(count, Ordering::Release)
}

#[cfg(not(target_has_atomic = "ptr"))]
fn subtract(_: &AtomicUsize, _: usize) -> usize {
    unreachable!("this target has no blocks")
}

/// Hands out slots for nodes. They may outlive it.
pub struct Arena {
    /// The free part of the current page.
    cursor: *mut u8,
    page_end: usize,
    /// Null until the first slot is taken.
    block: *mut Block,
    block_size: usize,
    /// How many slots of `block` are handed out.
    taken: usize,
    /// The size of all blocks so far.
    total: usize,
}

impl Arena {
    /// An arena that has allocated nothing yet.
    #[inline]
    #[allow(clippy::new_without_default)]
    pub const fn new() -> Self {
        Self { cursor: ptr::null_mut(), page_end: 0, block: ptr::null_mut(), block_size: 0, taken: 0, total: 0 }
    }

    /// Room for an `S`. `progress` tells how many bytes of how many are parsed.
    #[inline(always)]
    pub(super) fn room<S: Slotted>(&mut self, progress: impl FnOnce() -> (u32, usize)) -> Room<'_, S> {
        let most = const { Room::<S>::SIZE + Room::<S>::MOST_PADDING };
        if Room::<S>::FITS && self.page_end - self.cursor.addr() < most {
            self.turn_page(most, progress());
        }
        Room { arena: self, slot: PhantomData }
    }

    /// Moves to a page with `room` free bytes. The last page of a block may be short.
    #[cold]
    fn turn_page(&mut self, room: usize, progress: (u32, usize)) {
        let mut page = self.page_end;
        while self.block_end() - page < GRAIN + room {
            self.open_block(progress);
            page = (self.block.addr() + size_of::<Block>()).next_multiple_of(PAGE);
        }
        let header = self.block.with_addr(page).cast::<*mut Block>();
        // SAFETY: `page` is aligned, unused and, by the loop's condition, inside the block.
        unsafe { header.write(self.block) };
        self.cursor = header.cast::<u8>().wrapping_add(GRAIN);
        self.page_end = page + PAGE.min(self.block_end() - page);
    }

    fn block_end(&self) -> usize {
        self.block.addr() + self.block_size
    }

    /// Opens a block that should hold the rest of the tree, judging by the input so far. Little of it then stays
    /// unused. Allocators also keep one large block for the next parse, but return many small ones to the system.
    fn open_block(&mut self, (parsed, length): (u32, usize)) {
        let left = (length as u64).saturating_sub(parsed.into());
        let wanted = usize::try_from((self.total as u64).saturating_mul(left) / u64::from(parsed.max(1)));
        let block_size = wanted.unwrap_or(usize::MAX).min(self.total.saturating_mul(MOST_GROWTH));
        let block_size = block_size.saturating_add(self.total / 16).clamp(FIRST_BLOCK, LARGEST_BLOCK) & !(PAGE - 1);
        let total = self.total.saturating_add(block_size);
        let layout = Layout::from_size_align(block_size, align_of::<Block>()).expect("a block is small");
        // SAFETY: The size is not zero.
        let block = unsafe { alloc(layout) }.cast::<Block>();
        if block.is_null() {
            handle_alloc_error(layout);
        }
        // SAFETY: The allocation is fresh, aligned and larger than a `Block`.
        unsafe { block.write(Block { live: AtomicUsize::new(CREDIT), layout }) };
        *self = Self { cursor: ptr::null_mut(), page_end: 0, block, block_size, taken: 0, total };
    }
}

/// What lives in a slot.
pub(super) trait Slotted {
    const LAYOUT: Layout;
}

/// An arena whose current page has room for an `S`, if that [fits](Self::FITS) any page.
pub(super) struct Room<'a, S> {
    arena: &'a mut Arena,
    slot: PhantomData<*mut S>,
}

impl<S: Slotted> Room<'_, S> {
    const FITS: bool = cfg!(target_has_atomic = "ptr")
        && S::LAYOUT.size() != 0
        && S::LAYOUT.size() <= LARGEST_SLOT
        && S::LAYOUT.align() <= LARGEST_ALIGN;
    const SIZE: usize = S::LAYOUT.size().next_multiple_of(GRAIN);
    const MOST_PADDING: usize = S::LAYOUT.align().saturating_sub(GRAIN);

    /// A slot at an even address, to be given back through a [`Releaser`], or `None` if an `S` does not fit.
    #[inline(always)]
    pub fn take(self) -> Option<NonNull<u8>> {
        if !Self::FITS {
            return None;
        }
        let cursor = self.arena.cursor;
        let slot = cursor.wrapping_add(cursor.addr().wrapping_neg() & Self::MOST_PADDING);
        self.arena.cursor = slot.wrapping_add(Self::SIZE);
        self.arena.taken += 1;
        // SAFETY: The slot lies in a page of a block.
        Some(unsafe { NonNull::new_unchecked(slot) })
    }
}

impl Drop for Arena {
    #[inline]
    fn drop(&mut self) {
        if !self.block.is_null() {
            // SAFETY: The arena owns the credit that no slot took.
            unsafe { release(self.block, CREDIT - self.taken) };
        }
    }
}

/// Gives slots back, with one atomic operation for each run of them in one block.
pub(super) struct Releaser {
    /// Kept alive by `pending`, which is zero only while this is null.
    block: *mut Block,
    block_size: usize,
    pending: usize,
}

impl Releaser {
    #[inline]
    pub const fn new() -> Self {
        Self { block: ptr::null_mut(), block_size: 0, pending: 0 }
    }

    /// # Safety
    ///
    /// `slot` came from [`Room::take`], and is neither used nor given back again.
    #[inline]
    pub unsafe fn give_back(&mut self, slot: NonNull<u8>) {
        if slot.addr().get().wrapping_sub(self.block.addr()) < self.block_size {
            self.pending += 1;
        } else {
            // SAFETY: The caller's promise.
            unsafe { self.start_run(slot) };
        }
    }

    /// # Safety
    ///
    /// As for [`give_back`](Self::give_back).
    unsafe fn start_run(&mut self, slot: NonNull<u8>) {
        let header = slot.as_ptr().map_addr(|address| address & !(PAGE - 1)).cast::<*mut Block>();
        // SAFETY: The slot keeps its block alive, and its page starts with a pointer to that block.
        let (block, block_size) = unsafe { (*header, (**header).layout.size()) };
        *self = Self { block, block_size, pending: 1 };
    }
}

impl Drop for Releaser {
    #[inline]
    fn drop(&mut self) {
        if self.pending != 0 {
            // SAFETY: Each pending slot was given back once.
            unsafe { release(self.block, self.pending) };
        }
    }
}
