//! Finds the pieces of one gap's layout that certain skips matched.

use alloc::vec::Vec;
use core::ops::Range;

use super::Comment;
use crate::engine::Language;
use crate::spell::Speller;

impl Language<'_> {
    /// What the skips at these positions matched in a gap of `input`, with spans that start at `offset`.
    pub(crate) fn skipped_by<'i>(
        &self,
        skips: &[usize],
        input: &'i str,
        gap: Range<usize>,
        offset: usize,
    ) -> Vec<Comment<'i>> {
        let mut found = Vec::new();
        if input.get(gap.clone()).is_none_or(|layout| layout.trim().is_empty()) {
            return found;
        }
        let (mut speller, mut at) = (Speller::new(self), gap.start);
        while at < gap.end {
            let ends = speller.skips_at(input, at).filter(|&(_, end)| at < end && end <= gap.end);
            // A byte order mark, and text that recovery dropped, are no layout.
            let Some((end, is_wanted)) = ends.map(|(skip, end)| (end, skips.contains(&skip))).max() else {
                at += input[at..].chars().next().map_or(1, char::len_utf8);
                continue;
            };
            found.extend(Comment::trimmed(&input[at..end], offset + at).filter(|_| is_wanted));
            at = end;
        }
        found
    }
}
