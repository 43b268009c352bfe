//! A set of small numbers.
//!
//! The loops index by hand, since iterator adapters cost ten times as much without optimisation.

use alloc::vec::Vec;

/// A growable set of small numbers. Its last word is never zero, so equal sets are equal values.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitSet(Vec<u64>);

impl BitSet {
    /// The empty set.
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// The set of one number.
    pub fn of(member: usize) -> Self {
        let mut set = Self::new();
        set.insert(member);
        set
    }

    /// The set with these bits, lowest first.
    pub fn from_words(mut words: Vec<u64>) -> Self {
        while let [.., 0] = words.as_slice() {
            words.pop();
        }
        Self(words)
    }

    /// Its bits, lowest first.
    pub fn words(&self) -> &[u64] {
        &self.0
    }

    /// Whether it has no member.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// How many members it has.
    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether `member` is in it.
    pub fn contains(&self, member: usize) -> bool {
        let words = self.0.as_slice();
        member / 64 < words.len() && words[member / 64] & (1 << (member % 64)) != 0
    }

    /// Adds `member`, and tells whether it is new.
    pub fn insert(&mut self, member: usize) -> bool {
        if member / 64 >= self.0.len() {
            self.0.resize(member / 64 + 1, 0);
        }
        let word = &mut self.0.as_mut_slice()[member / 64];
        let before = *word;
        *word |= 1 << (member % 64);
        *word != before
    }

    /// Adds the members of `other`, and tells whether any is new.
    pub fn add(&mut self, other: &Self) -> bool {
        self.add_except(other, const { &Self::new() })
    }

    /// Adds the members of `other` that are not in `except`, and tells whether any is new.
    pub fn add_except(&mut self, other: &Self, except: &Self) -> bool {
        let (source, except) = (other.0.as_slice(), except.0.as_slice());
        let mut target = self.0.as_mut_slice();
        let mut changed = false;
        let mut index = source.len();
        while index > 0 {
            index -= 1;
            let word = source[index] & !if index < except.len() { except[index] } else { 0 };
            if word != 0 {
                if index >= target.len() {
                    self.0.resize(index + 1, 0);
                    target = self.0.as_mut_slice();
                }
                changed |= word & !target[index] != 0;
                target[index] |= word;
            }
        }
        changed
    }

    /// Whether the two share a member.
    pub fn meets(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.0.as_slice(), other.0.as_slice());
        let mut index = 0;
        while index < ours.len() && index < theirs.len() {
            if ours[index] & theirs[index] != 0 {
                return true;
            }
            index += 1;
        }
        false
    }

    /// Whether all its members are in `other`.
    pub fn is_subset(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.0.as_slice(), other.0.as_slice());
        ours.len() <= theirs.len() && (0..ours.len()).all(|index| ours[index] & !theirs[index] == 0)
    }

    /// The members of either.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        let mut union = self.clone();
        union.add(other);
        union
    }

    /// The members that are not in `other`.
    #[must_use]
    pub fn difference(&self, other: &Self) -> Self {
        let mut difference = Self::new();
        difference.add_except(self, other);
        difference
    }

    /// The members of both.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        self.difference(&self.difference(other))
    }

    /// Its members, lowest first.
    pub fn iter(&self) -> Members<'_> {
        Members { words: &self.0, index: 0, word: 0 }
    }
}

/// The members of a [`BitSet`].
#[derive(Clone, Debug)]
pub struct Members<'a> {
    words: &'a [u64],
    index: usize,
    word: u64,
}

impl Iterator for Members<'_> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        while self.word == 0 {
            if self.index == self.words.len() {
                return None;
            }
            self.word = self.words[self.index];
            self.index += 1;
        }
        let bit = self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some((self.index - 1) * 64 + bit)
    }
}

impl<'a> IntoIterator for &'a BitSet {
    type Item = usize;
    type IntoIter = Members<'a>;

    fn into_iter(self) -> Members<'a> {
        self.iter()
    }
}

impl FromIterator<usize> for BitSet {
    fn from_iter<I: IntoIterator<Item = usize>>(members: I) -> Self {
        let mut set = Self::new();
        for member in members {
            set.insert(member);
        }
        set
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_sets_are_equal_however_they_were_made() {
        let wide: BitSet = [1, 64, 200].into_iter().collect();
        assert_eq!(wide.difference(&[64, 200].into_iter().collect()), BitSet::of(1));
        assert_eq!(wide.intersection(&BitSet::of(64)).iter().collect::<Vec<_>>(), [64]);
        assert_eq!(BitSet::from_words(alloc::vec![2, 0, 0]), BitSet::of(1));
        assert!(wide.difference(&wide).is_empty());
    }
}
