//! An ordered set that only grows.

use alloc::vec::{self, Vec};
use core::borrow::Borrow;

use super::search_tree::SearchTree;

/// Like a `BTreeSet`, with no way to remove one key.
#[derive(Clone)]
pub struct Set<K> {
    /// In the order in which they were added.
    pub(super) keys: Vec<K>,
    pub(super) tree: SearchTree,
}

impl<K> Set<K> {
    /// An empty set, which has allocated nothing.
    pub const fn new() -> Self {
        Self { keys: Vec::new(), tree: SearchTree::new() }
    }

    /// How many keys there are.
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// Whether there is no key.
    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    /// The keys, from the least.
    pub fn iter(&self) -> Ordered<'_, K> {
        Ordered::new(&self.keys, &self.tree)
    }

    /// Whether the set has this key.
    pub fn contains<Q: Ord + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.index_of(key).is_some()
    }

    pub(super) fn index_of<Q: Ord + ?Sized>(&self, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        let keys = self.keys.as_slice();
        self.tree.find(&|index| key.cmp(keys[index].borrow()))
    }
}

impl<K: Ord> Set<K> {
    /// Adds a key, and tells whether it is new.
    pub fn insert(&mut self, key: K) -> bool {
        let count = self.keys.len();
        self.add(key) == count
    }

    /// Adds a key if it is new, and returns its index.
    pub(super) fn add(&mut self, key: K) -> usize {
        let keys = self.keys.as_slice();
        let index = self.tree.find_or_add(&|index| key.cmp(&keys[index]));
        if index == keys.len() {
            self.keys.push(key);
        }
        index
    }
}

impl<K> Default for Set<K> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Ord> PartialEq for Set<K> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.keys.iter().all(|key| other.contains(key))
    }
}

impl<K: Ord> Extend<K> for Set<K> {
    fn extend<I: IntoIterator<Item = K>>(&mut self, keys: I) {
        for key in keys {
            self.add(key);
        }
    }
}

impl<K: Ord> FromIterator<K> for Set<K> {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        let mut set = Self::new();
        set.extend(keys);
        set
    }
}

impl<'a, K> IntoIterator for &'a Set<K> {
    type Item = &'a K;
    type IntoIter = Ordered<'a, K>;

    fn into_iter(self) -> Ordered<'a, K> {
        self.iter()
    }
}

/// Keys or their values, from the least key.
pub struct Ordered<'a, T> {
    list: &'a [T],
    order: vec::IntoIter<usize>,
}

impl<'a, T> Ordered<'a, T> {
    pub(super) fn new(list: &'a [T], tree: &SearchTree) -> Self {
        Self { list, order: tree.in_order().into_iter() }
    }
}

impl<'a, T> Iterator for Ordered<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        Some(&self.list[self.order.next()?])
    }
}
