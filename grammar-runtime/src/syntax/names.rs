//! What a lossless tree calls the parts of a grammar. A program that makes no such tree does not carry this.

/// A list of texts: first for each entry point, then for each of the user's productions, then for each terminal and skip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Names<'n> {
    /// All of them, joined. An entry point has its sort. A production has its sort, its own name, and then each part's
    /// label, which may be empty, with spaces between. A skip that is no named token has an empty text.
    pub texts: &'n str,
    /// Where each ends, as a little-endian `u32`.
    pub ends: &'n [u8],
    /// How many entry points and how many productions there are.
    pub counts: [usize; 2],
}

impl<'n> Names<'n> {
    fn get(self, index: usize) -> &'n str {
        let end = |index: usize| u32::from_le_bytes(self.ends.as_chunks().0[index]) as usize;
        &self.texts[index.checked_sub(1).map_or(0, end)..end(index)]
    }

    pub(super) fn of_entry(self, entry: usize) -> &'n str {
        self.get(entry)
    }

    pub(super) fn of_source(self, source: u16) -> core::str::Split<'n, char> {
        self.get(self.counts[0] + usize::from(source)).split(' ')
    }

    pub(super) fn of_candidate(self, candidate: u16) -> &'n str {
        self.get(self.counts[0] + self.counts[1] + usize::from(candidate))
    }
}
