//! Finds the indexes of a list's elements by their hashes. It is compiled once, whatever the elements are.

use std::hash::{Hash, Hasher};

/// A multiplicative hash. The keys are the compiler's own, so they need no defence.
struct QuickHasher(u64);

impl Hasher for QuickHasher {
    fn finish(&self) -> u64 {
        self.0 ^ (self.0 >> 29)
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

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word as u64);
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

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
#[derive(Clone, Debug, Default)]
pub(super) struct HashIndex {
    slots: Vec<u64>,
    count: usize,
}

impl HashIndex {
    pub fn find(&self, hash: u32, is_equal: &dyn Fn(usize) -> bool) -> Option<usize> {
        if self.count == 0 {
            return None;
        }
        let slots = self.slots.as_slice();
        let mut at = home(hash, slots.len());
        while slots[at] != 0 {
            let index = slots[at] as u32 as usize - 1;
            if (slots[at] >> 32) as u32 == hash && is_equal(index) {
                return Some(index);
            }
            at = (at + 1) & (slots.len() - 1);
        }
        None
    }

    /// Notes the hash of the next index.
    pub fn push(&mut self, hash: u32) {
        self.count += 1;
        if 2 * self.count > self.slots.len() {
            for slot in std::mem::replace(&mut self.slots, vec![0; (4 * self.count).next_power_of_two()]) {
                if slot != 0 {
                    place(&mut self.slots, slot);
                }
            }
        }
        place(&mut self.slots, (hash as u64) << 32 | self.count as u64);
    }
}

fn home(hash: u32, slots: usize) -> usize {
    ((hash as u64 * slots as u64) >> 32) as usize
}

fn place(slots: &mut [u64], slot: u64) {
    let mut at = home((slot >> 32) as u32, slots.len());
    while slots[at] != 0 {
        at = (at + 1) & (slots.len() - 1);
    }
    slots[at] = slot;
}
