//! A hash map that only grows.

use std::hash::Hash;
use std::ops::Index;

use super::Interner;

/// Like a `HashMap`, with no way to remove a key. Its entries are in the order in which they were added.
#[derive(Clone, Debug)]
pub struct QuickMap<K, V> {
    keys: Interner<K>,
    values: Vec<V>,
}

impl<K, V> Default for QuickMap<K, V> {
    fn default() -> Self {
        Self { keys: Interner::default(), values: Vec::new() }
    }
}

impl<K: Eq + Hash, V> QuickMap<K, V> {
    /// How many keys there are.
    pub fn count(&self) -> usize {
        self.values.len()
    }

    /// The keys and their values.
    pub fn iter(&self) -> impl Iterator<Item = (&K, &V)> {
        self.keys.values().iter().zip(&self.values)
    }

    /// The value of a key.
    pub fn get(&self, key: &K) -> Option<&V> {
        Some(&self.values.as_slice()[self.keys.id(key)?])
    }

    /// Sets the value of a key.
    pub fn insert(&mut self, key: K, value: V) {
        let id = self.keys.intern(key);
        if id < self.values.len() { self.values.as_mut_slice()[id] = value } else { self.values.push(value) }
    }

    /// The value of a key, which `make` gives if the key is new.
    pub fn get_or_insert_with(&mut self, key: K, make: impl FnOnce(&K) -> V) -> &mut V {
        let id = self.keys.intern(key);
        if id == self.values.len() {
            self.values.push(make(&self.keys[id]));
        }
        &mut self.values.as_mut_slice()[id]
    }

    /// The value of a key, which is the default if the key is new.
    pub fn get_or_default(&mut self, key: K) -> &mut V
    where
        V: Default,
    {
        self.get_or_insert_with(key, |_| V::default())
    }
}

impl<K: Eq + Hash, V> Index<&K> for QuickMap<K, V> {
    type Output = V;

    fn index(&self, key: &K) -> &V {
        self.get(key).expect("the key was added")
    }
}
