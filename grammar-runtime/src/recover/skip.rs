//! The last resorts of a search: to skip text, and to close what is open.

use alloc::vec::Vec;

use super::LOOK_BACK;
use super::repair::{Insertion, Repair, Waiver};
use super::search::{Site, cost};
use super::trials::{ENOUGH_TOKENS, Search, Trial};
use crate::limits::Exceeded;

/// How many tokens skipping looks at in one go.
const BATCH: usize = 12;
/// The most tokens that it inserts before them.
const MOST_CLOSERS: usize = 12;
/// How many it tries first once the search has spent its steps.
const FEW_CLOSERS: usize = 3;
/// How far one way of skipping goes before the next is tried.
const FEW_BATCHES: usize = 16;

impl<'i> Search<'_, '_, 'i> {
    /// Skips to where the parse can go on, perhaps after closing some of what is open.
    pub(super) fn skip(&mut self, site: &Site) -> Result<Option<Repair<'i>>, Exceeded> {
        let partial = self.trials.pop().filter(|trial| trial.tokens > 0);
        if partial.is_some() || self.is_spent() {
            self.go_to(site.mark)?;
            let most = if self.is_spent() { FEW_CLOSERS } else { MOST_CLOSERS };
            let closers = self.recovery.closing_tokens(site.token.start, most)?.0;
            let batches = if partial.is_some() { 1 } else { FEW_BATCHES };
            // Where errors follow each other closely, each is better repaired than skipped.
            let repair = self.skip_within(site, batches, &closers, Waiver::Nothing)?.or(partial.map(|it| it.repair));
            if repair.is_some() {
                return Ok(repair);
            }
        }
        self.go_to(site.mark)?;
        let (closers, is_whole) = self.recovery.closing_tokens(site.token.start, MOST_CLOSERS)?;
        // If nothing can be closed, some restriction may have doomed the parse.
        if !is_whole && closers.len() < MOST_CLOSERS {
            if let Some(repair) = self.skip_within(site, FEW_BATCHES, &closers, Waiver::Nothing)? {
                return Ok(Some(repair));
            }
            self.go_to(site.mark)?;
            let closers =
                self.recovery.waiving(Waiver::Restrictions, |it| it.closing_tokens(site.token.start, MOST_CLOSERS))?.0;
            if let Some(repair) = self.skip_within(site, FEW_BATCHES, &closers, Waiver::Restrictions)? {
                return Ok(Some(repair));
            }
        }
        if let Some(repair) = self.skip_within(site, usize::MAX, &closers, Waiver::Nothing)? {
            return Ok(Some(repair));
        }
        for waiver in [Waiver::Nothing, Waiver::Restrictions] {
            // A token that cannot be made up is needed no longer once what asks for it is dropped as well.
            for back in [0, 1, 2, 3, 4, 8, 16, LOOK_BACK] {
                let mark = self.first.max(self.last.saturating_sub(back));
                let start = self.site(mark)?.token.start;
                if let Some(repair) = self.close_at(mark, start, waiver)? {
                    return Ok(Some(repair));
                } else if mark == self.first {
                    break;
                }
            }
        }
        Ok(None)
    }

    fn skip_within(
        &mut self,
        site: &Site,
        batches: usize,
        closers: &[Insertion<'i>],
        waiver: Waiver,
    ) -> Result<Option<Repair<'i>>, Exceeded> {
        let mut end = site.position;
        for _ in 0..batches {
            let mut ends = Vec::new();
            let mut next = self.recovery.word_at(end)?;
            while ends.len() < BATCH && !next.is_empty() {
                ends.push(end);
                end = next.end;
                next = self.recovery.word_at(end)?;
            }
            self.go_to(site.mark)?;
            let found = self.recovery.waiving(waiver, |it| it.ways_to_resume(site, closers, &ends))?;
            self.horizon = next.end;
            for _ in 0..ENOUGH_TOKENS {
                self.horizon = self.recovery.word_at(self.horizon)?.end;
            }
            for repair in found {
                if let Some(trial) = self.follow(repair)?.filter(Trial::works) {
                    self.keep(trial);
                }
            }
            self.race()?;
            if !self.trials.is_empty() {
                return Ok(Some(self.trials.swap_remove(0).repair));
            } else if next.is_empty() {
                break;
            }
        }
        Ok(None)
    }

    /// The repair that drops all text from `start` on, and closes what is open at a mark.
    pub(super) fn close_at(&mut self, mark: usize, start: u32, waiver: Waiver) -> Result<Option<Repair<'i>>, Exceeded> {
        let (position, end) = (self.recovery.marks[mark].position, self.recovery.cursor.input.len() as u32);
        let dropped = if start == end { position..position } else { start.max(position)..end };
        self.go_to(mark)?;
        let (insertions, is_whole) =
            self.recovery.waiving(waiver, |it| it.closing_tokens(dropped.start, usize::MAX))?;
        let column = if is_whole { self.recovery.column_of_end(dropped.end)? } else { None };
        let repair = Repair { mark, insertions, dropped, waiver, column, ..Repair::default() };
        self.horizon = u32::MAX;
        let trial = if is_whole { self.follow(repair)? } else { None };
        Ok(trial.filter(|trial| trial.reach == u32::MAX).map(|trial| trial.repair))
    }
}

impl<'i> super::Recovery<'_, 'i> {
    /// The repairs that insert some first `closers`, drop the text up to one of `ends`, and take the next token.
    fn ways_to_resume(
        &mut self,
        site: &Site,
        closers: &[Insertion<'i>],
        ends: &[u32],
    ) -> Result<Vec<Repair<'i>>, Exceeded> {
        let mut found = Vec::new();
        for count in 0..=closers.len() {
            let mark = self.cursor.mark();
            for (deleted, &end) in ends.iter().enumerate() {
                let repair = Repair {
                    mark: site.mark,
                    insertions: closers[..count].to_vec(),
                    dropped: if end > site.token.start { site.token.start..end } else { site.position..site.position },
                    column: None,
                    cost: cost::DELETION * deleted + cost::REPLACEMENT * count,
                    waiver: self.waiver,
                };
                // The insertions are done already, unless they are to lie elsewhere.
                if repair.dropped.is_empty() || self.resume(&repair)? {
                    found.push(repair);
                }
                self.cursor.rewind(&mark);
            }
            let Some(&closer) = closers.get(count) else { break };
            self.insert(closer, site.token.start)?;
        }
        Ok(found)
    }
}
