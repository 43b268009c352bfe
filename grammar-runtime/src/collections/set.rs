//! A set that only grows.

use alloc::vec::{self, Vec};
use core::borrow::Borrow;
use core::hash::Hash;
use core::ops::Index;

use super::hashing::{HashIndex, hash_of};
use super::sorting::sorted_indexes;

/// A hash set with no way to remove one value. Its values have ids, in the order in which they were added.
#[derive(Clone, Debug)]
pub struct Set<T> {
    pub(super) values: Vec<T>,
    pub(super) index: HashIndex,
}

impl<T> Set<T> {
    /// An empty set, which has allocated nothing.
    pub const fn new() -> Self {
        Self { values: Vec::new(), index: HashIndex::EMPTY }
    }

    /// How many values there are.
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether there is no value.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// The values, by id.
    pub fn values(&self) -> &[T] {
        &self.values
    }
}

impl<T: Eq + Hash> Set<T> {
    /// The id of `value`, which is the next one if it is new.
    pub fn intern(&mut self, value: T) -> usize {
        let (values, hash) = (self.values.as_slice(), hash_of(&value));
        if let Some(id) = self.index.find(hash, &|id| values[id] == value) {
            return id;
        }
        let id = values.len();
        self.values.push(value);
        self.index.push(hash, id + 1);
        id
    }

    /// Adds a value, and tells whether it is new.
    pub fn insert(&mut self, value: T) -> bool {
        let count = self.values.len();
        self.intern(value) == count
    }

    /// The id of `value`, if it has one.
    pub fn id<Q: Eq + Hash + ?Sized>(&self, value: &Q) -> Option<usize>
    where
        T: Borrow<Q>,
    {
        let values = self.values.as_slice();
        self.index.find(hash_of(value), &|id| *values[id].borrow() == *value)
    }

    /// Whether the set has this value.
    pub fn contains<Q: Eq + Hash + ?Sized>(&self, value: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.id(value).is_some()
    }
}

impl<T: Ord> Set<T> {
    /// The values, from the least. It sorts them.
    pub fn iter(&self) -> Ordered<'_, T> {
        self.in_order(&self.values)
    }

    /// A list with an element for each id, from that of the least value.
    pub(super) fn in_order<'a, E>(&self, list: &'a [E]) -> Ordered<'a, E> {
        let values = self.values.as_slice();
        Ordered { list, order: sorted_indexes(values.len(), &|one, other| values[one] < values[other]).into_iter() }
    }
}

impl<T> Default for Set<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Index<usize> for Set<T> {
    type Output = T;

    fn index(&self, id: usize) -> &T {
        &self.values.as_slice()[id]
    }
}

impl<T: Eq + Hash> PartialEq for Set<T> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.values.iter().all(|value| other.contains(value))
    }
}

impl<T: Eq + Hash> Extend<T> for Set<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        for value in values {
            self.intern(value);
        }
    }
}

impl<T: Eq + Hash> FromIterator<T> for Set<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut set = Self::new();
        set.extend(values);
        set
    }
}

impl<'a, T: Ord> IntoIterator for &'a Set<T> {
    type Item = &'a T;
    type IntoIter = Ordered<'a, T>;

    fn into_iter(self) -> Ordered<'a, T> {
        self.iter()
    }
}

/// Keys or their values, from the least key.
pub struct Ordered<'a, T> {
    list: &'a [T],
    order: vec::IntoIter<usize>,
}

impl<'a, T> Iterator for Ordered<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        Some(&self.list[self.order.next()?])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_are_dense_and_survive_growth() {
        let mut set = Set::new();
        for _ in 0..2 {
            (0..5000).for_each(|id| assert_eq!(set.intern(id << 20), id));
        }
        assert_eq!((set.len(), set.id(&(7 << 20)), set.id(&7)), (5000, Some(7), None));
    }
}
