//! Dense ids for values.

use std::hash::Hash;
use std::ops::Index;

use super::hashing::{HashIndex, hash_of};

/// Numbers values in the order in which they are first seen.
#[derive(Clone, Debug)]
pub struct Interner<T> {
    values: Vec<T>,
    ids: HashIndex,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: Vec::new(), ids: HashIndex::default() }
    }
}

impl<T: Eq + Hash> Interner<T> {
    /// The id of `value`, which is the next one if it is new.
    pub fn intern(&mut self, value: T) -> usize {
        let hash = hash_of(&value);
        if let Some(id) = self.find(hash, &value) {
            return id;
        }
        self.ids.push(hash);
        self.values.push(value);
        self.values.len() - 1
    }

    /// Adds a value, and tells whether it is new.
    pub fn insert(&mut self, value: T) -> bool {
        let count = self.values.len();
        self.intern(value) == count
    }

    /// The id of `value`, if it has one.
    pub fn id(&self, value: &T) -> Option<usize> {
        self.find(hash_of(value), value)
    }

    fn find(&self, hash: u32, value: &T) -> Option<usize> {
        let values = self.values.as_slice();
        self.ids.find(hash, &|id| values[id] == *value)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_are_dense_and_survive_growth() {
        let mut interner = Interner::default();
        for _ in 0..2 {
            (0..5000).for_each(|id| assert_eq!(interner.intern(id << 20), id));
        }
        assert_eq!((interner.count(), interner.id(&(7 << 20)), interner.id(&7)), (5000, Some(7), None));
    }
}
