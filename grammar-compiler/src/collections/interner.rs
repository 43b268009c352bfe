//! Dense ids for values.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hash, Hasher};
use std::ops::Index;

/// A map with a cheap hash. Nothing may depend on the order of its entries.
pub type QuickMap<K, V> = HashMap<K, V, BuildHasherDefault<QuickHasher>>;

/// A multiplicative hash. The keys are the compiler's own, so they need no defence.
#[derive(Default)]
pub struct QuickHasher(u64);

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

/// Numbers values in the order in which they are first seen.
#[derive(Clone, Debug)]
pub struct Interner<T> {
    values: Vec<T>,
    ids: QuickMap<T, usize>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: Vec::new(), ids: QuickMap::default() }
    }
}

impl<T: Clone + Eq + Hash> Interner<T> {
    /// The id of `value`, which is the next one if it is new.
    pub fn intern(&mut self, value: T) -> usize {
        self.id(&value).unwrap_or_else(|| {
            self.ids.insert(value.clone(), self.values.len());
            self.values.push(value);
            self.values.len() - 1
        })
    }

    /// The id of `value`, if it has one.
    pub fn id(&self, value: &T) -> Option<usize> {
        self.ids.get(value).copied()
    }
}

impl<T> Interner<T> {
    /// The values, by id.
    pub fn values(&self) -> &[T] {
        &self.values
    }

    /// How many values there are.
    pub fn count(&self) -> usize {
        self.values.len()
    }
}

impl<T> Index<usize> for Interner<T> {
    type Output = T;

    fn index(&self, id: usize) -> &T {
        &self.values.as_slice()[id]
    }
}
