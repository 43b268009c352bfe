//! Finds the indexes of a list's elements by their hashes. It is compiled once, whatever the elements are.

use alloc::vec;
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};

/// A multiplicative hash. Texts can be made to collide in it, so no key may be a text from a parser's input.
struct QuickHasher(u64);

impl Hasher for QuickHasher {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, mut bytes: &[u8]) {
        while let [a, b, c, d, e, f, g, h, rest @ ..] = bytes {
            self.write_u64(u64::from_le_bytes([*a, *b, *c, *d, *e, *f, *g, *h]));
            bytes = rest;
        }
        while let [byte, rest @ ..] = bytes {
            self.write_u64(*byte as u64);
            bytes = rest;
        }
    }

    #[inline]
    fn write_u16(&mut self, word: u16) {
        self.write_u64(word as u64);
    }

    #[inline]
    fn write_u32(&mut self, word: u32) {
        self.write_u64(word as u64);
    }

    #[inline]
    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0.rotate_left(32) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }
}

/// The best mixed half of a value's hash.
pub(super) fn hash_of<T: Hash + ?Sized>(value: &T) -> u32 {
    let mut hasher = QuickHasher(0);
    value.hash(&mut hasher);
    (hasher.0 >> 32) as u32
}

/// An open table, at most half full. A slot is zero, or has a hash in its upper half and an index plus one below.
///
/// Each hash has its own stride through the slots, so an input cannot build long runs by the offsets of its tokens.
#[derive(Clone, Debug)]
pub(super) struct HashIndex {
    slots: Vec<u64>,
}

impl HashIndex {
    pub const EMPTY: Self = Self { slots: Vec::new() };

    pub fn bytes(&self) -> usize {
        self.slots.capacity() * size_of::<u64>()
    }

    pub fn clear(&mut self) {
        self.slots.clear();
    }

    pub fn find(&self, hash: u32, is_equal: &dyn Fn(usize) -> bool) -> Option<usize> {
        let slots = self.slots.as_slice();
        let mut at = home(hash, slots.len());
        while at < slots.len() && slots[at] != 0 {
            let index = slots[at] as u32 as usize - 1;
            if (slots[at] >> 32) as u32 == hash && is_equal(index) {
                return Some(index);
            }
            at = at.wrapping_add(hash as usize | 1) & (slots.len() - 1);
        }
        None
    }

    /// Notes the hash of the last of `count` elements.
    pub fn push(&mut self, hash: u32, count: usize) {
        if 2 * count > self.slots.len() {
            for slot in core::mem::replace(&mut self.slots, vec![0; (4 * count).next_power_of_two().max(16)]) {
                if slot != 0 {
                    place(&mut self.slots, slot);
                }
            }
        }
        place(&mut self.slots, (hash as u64) << 32 | count as u64);
    }
}

fn home(hash: u32, slots: usize) -> usize {
    ((hash as u64 * slots as u64) >> 32) as usize
}

fn place(slots: &mut [u64], slot: u64) {
    let hash = (slot >> 32) as u32;
    let mut at = home(hash, slots.len());
    while slots[at] != 0 {
        at = at.wrapping_add(hash as usize | 1) & (slots.len() - 1);
    }
    slots[at] = slot;
}
