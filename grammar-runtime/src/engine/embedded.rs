//! Which token is next at the edge of an embedded language, where the gap may have either of two layouts.
//!
//! Each language skips its own layout and finds its own token. Of those tokens the first wins, unless layout of
//! another language runs over it: as everywhere, the longest match counts and a token beats layout on a tie.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::choose::Choice;
use super::{Cursor, Exceeded, Guide, NodeId, Takes};
use crate::scan::Token;
use crate::tables::format::TerminalFlags;

/// The tokens that one language found, which all lie in one place, and where each skip before them ended.
struct Found {
    tokens: Vec<(Token, NodeId)>,
    skip_ends: Vec<u32>,
}

impl Cursor<'_, '_> {
    /// As `choose_in_row`, for a row that joins those of several languages.
    #[inline(never)]
    pub(super) fn choose_between_languages(
        &mut self,
        node: NodeId,
        joined: u16,
        position: u32,
        guide: &mut dyn Guide,
    ) -> Result<Choice, Exceeded> {
        let tables = &self.language.tables;
        let first = self.choices.len();
        let (mut found, mut dead_ends) = (Vec::new(), Vec::new());
        for row in tables.language_rows(joined) {
            let mut skip_ends = Vec::new();
            match self.choose_in_row(node, row, position, &mut |end| skip_ends.push(end), guide)? {
                Choice::Divided => return Ok(Choice::Divided),
                Choice::Made => found.push(Found { tokens: self.choices.split_off(first), skip_ends }),
                Choice::DeadEnd(at) => dead_ends.push((at, row)),
            }
        }
        if found.is_empty() {
            return self.blame(node, &dead_ends, guide).map(Choice::DeadEnd);
        }
        let is_run_over = |token: &Token| {
            let end_of_skip_over = |other: &Found| other.skip_ends.iter().copied().find(|&end| end > token.start);
            found.iter().filter_map(end_of_skip_over).any(|end| end > token.end)
        };
        let loses_ties = |token: &Token| !tables.terminal(token.terminal).flags().contains(TerminalFlags::WINS_TIES);
        let rank = |token: &Token| (is_run_over(token), token.start, Reverse(token.end), loses_ties(token));
        let all = || found.iter().flat_map(|language| &language.tokens).map(|&(token, _)| token);
        let best = all().map(|token| rank(&token)).min();
        let mut beats_others = false;
        for token in all() {
            if Some(rank(&token)) != best {
                beats_others = true;
            } else if !self.choices[first..].contains(&(token, node)) {
                self.choices.push((token, node));
            }
        }
        // A reading that cannot take the winner may be able to take a loser.
        if beats_others {
            for token in all() {
                if self.takes(node, token.terminal, guide)? == Takes::Some {
                    return Ok(Choice::Divided);
                }
            }
        }
        Ok(Choice::Made)
    }

    /// Where the error is, if no language finds a token: as far as any came, unless what stands there would have done
    /// but for the other language's layout before it.
    fn blame(&mut self, node: NodeId, dead_ends: &[(u32, u16)], guide: &mut dyn Guide) -> Result<u32, Exceeded> {
        let furthest = dead_ends.iter().map(|&(at, _)| at).max().unwrap_or(0);
        for &(at, row) in dead_ends.iter().filter(|&&(at, _)| at < furthest) {
            let first = self.choices.len();
            let choice = self.choose_in_row(node, row, furthest, &mut |_| {}, guide)?;
            self.choices.truncate(first);
            if let Choice::Made = choice {
                return Ok(at);
            }
        }
        Ok(furthest)
    }
}
