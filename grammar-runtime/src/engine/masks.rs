//! Contextual-token masks.
//!
//! A node's mask is one `u64`. In a grammar with at most 64 bits those are the bits themselves.
//! In a wider one it is an index into the masks that this parse has seen, where 0 is the empty one.

use alloc::vec;
use alloc::vec::Vec;

use super::Language;
use crate::collections::Map;
use crate::tables::format::rule;

/// The masks of more than 64 bits that one parse has made.
#[derive(Clone, Default)]
pub(crate) struct WideMasks {
    /// The words of mask 1, then of mask 2, and so on.
    words: Vec<u64>,
    ids: Map<Vec<u64>, u64>,
    applied: Map<(usize, u64, u64), (u64, bool)>,
}

impl WideMasks {
    /// The mask of a new node from those of its first and last child, and whether either child
    /// carries a bit that the production has a constraint on.
    #[inline(always)]
    pub fn apply(&mut self, language: &Language<'_>, rule: usize, first: u64, last: u64) -> (u64, bool) {
        if language.tables.mask_words == 0 {
            (0, false)
        } else if language.tables.mask_words == 1 {
            let masks = &language.masks[rule..rule + 5];
            let (mask, met) = apply_word(|offset| masks[offset], first, last);
            (mask, met != 0)
        } else {
            self.apply_wide(language, rule, first, last)
        }
    }

    #[inline(never)]
    fn apply_wide(&mut self, language: &Language<'_>, rule: usize, first: u64, last: u64) -> (u64, bool) {
        if let Some(&known) = self.applied.get(&(rule, first, last)) {
            return known;
        }
        let width = language.tables.mask_words;
        let mut words = vec![0; width];
        let mut suspect = false;
        for (index, word) in words.iter_mut().enumerate() {
            let of_rule = |offset: usize| language.masks[(rule + offset) * width + index];
            let (mask, met) = apply_word(of_rule, self.word(first, width, index), self.word(last, width, index));
            *word = mask;
            suspect |= met != 0;
        }
        let result = (self.intern(words), suspect);
        self.applied.insert((rule, first, last), result);
        result
    }

    /// Whether a node's mask shares a bit with one of the grammar's.
    pub fn meets(&self, language: &Language<'_>, node: u64, mask: u16) -> bool {
        let width = language.tables.mask_words;
        self.meets_words(node, &language.masks[usize::from(mask) * width..][..width])
    }

    /// The same for any mask.
    #[inline]
    pub fn meets_words(&self, node: u64, words: &[u64]) -> bool {
        let width = words.len();
        match words {
            [word] => node & word != 0,
            _ => words.iter().enumerate().any(|(index, word)| self.word(node, width, index) & word != 0),
        }
    }

    /// A node's mask without the bits of one of the grammar's.
    pub fn without(&mut self, language: &Language<'_>, node: u64, mask: usize) -> u64 {
        let width = language.tables.mask_words;
        match &language.masks[mask * width..][..width] {
            [word] => node & !word,
            words => {
                let kept = words.iter().enumerate().map(|(index, word)| self.word(node, width, index) & !word);
                self.intern(kept.collect())
            }
        }
    }

    /// About how much memory they take.
    pub fn bytes(&self) -> usize {
        2 * size_of_val(&self.words[..]) + 64 * (self.ids.len() + self.applied.len())
    }

    fn word(&self, id: u64, width: usize, index: usize) -> u64 {
        id.checked_sub(1).map_or(0, |position| self.words[position as usize * width + index])
    }

    fn intern(&mut self, words: Vec<u64>) -> u64 {
        if words.iter().all(|&word| word == 0) {
            return 0;
        }
        if let Some(&id) = self.ids.get(&words) {
            return id;
        }
        let id = self.ids.len() as u64 + 1;
        self.words.extend_from_slice(&words);
        self.ids.insert(words, id);
        id
    }
}

#[inline(always)]
fn apply_word(of_rule: impl Fn(usize) -> u64, first: u64, last: u64) -> (u64, u64) {
    let mask = of_rule(rule::OWN) | (first & of_rule(rule::KEEP_FIRST)) | (last & of_rule(rule::KEEP_LAST));
    (mask, (first & of_rule(rule::CHECK_FIRST)) | (last & of_rule(rule::CHECK_LAST)))
}
