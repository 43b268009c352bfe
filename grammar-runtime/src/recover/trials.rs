//! Follows repairs to see how far the parse goes after each, and keeps the best.

use alloc::vec::Vec;

use super::Recovery;
use super::indentation::Survey;
use super::repair::Repair;
use super::search::cost;
use crate::limits::Exceeded;

/// A repair works if the parse then takes this many tokens from the error on.
pub(super) const ENOUGH_TOKENS: usize = 3;
/// A repair after which this many bytes parse needs no rival.
const FAR: u32 = 2000;
/// Of several that get this far, the indentation and the cost choose one.
const FARTHEST: u32 = 3000;
/// How many repairs race on.
const MOST_RIVALS: usize = 16;

/// A repair, and how the parse went after it.
pub(super) struct Trial<'i> {
    pub repair: Repair<'i>,
    /// The end of the last token taken, or `u32::MAX` if that was the end of the input.
    pub reach: u32,
    /// How many real tokens it took from the error on.
    pub tokens: usize,
    /// If it is still alive, a hash of its stacks.
    pub stacks: Option<u64>,
    /// The repair's cost, and that of the lines which do not fit with it.
    pub cost: usize,
}

impl Trial<'_> {
    pub fn works(&self) -> bool {
        self.tokens >= ENOUGH_TOKENS || self.reach == u32::MAX
    }

    pub fn rank(&self) -> (bool, bool, u32, usize) {
        let is_alive = self.stacks.is_some();
        (is_alive, self.works(), if is_alive { 0 } else { self.reach }, usize::MAX - self.cost)
    }
}

/// The search for the repair of one error.
pub(super) struct Search<'s, 'r, 'i> {
    pub recovery: &'s mut Recovery<'r, 'i>,
    /// The index of the last mark, which is just before the error.
    pub last: usize,
    /// The index of the first mark that a repair may start from.
    pub first: usize,
    /// The same for a repair of a whole line.
    pub base: usize,
    pub survey: Survey,
    /// The parser's graph is that of this mark or grew from it, so later marks have to be made again.
    pub valid: usize,
    /// The offset to which repairs are followed.
    pub horizon: u32,
    /// The search is over when the parser has no more steps left than this.
    pub floor: usize,
    /// The best first. Of those that are not alive, only the best is kept.
    pub trials: Vec<Trial<'i>>,
}

impl<'i> Search<'_, '_, 'i> {
    pub fn has_working_repair(&self) -> bool {
        self.trials.first().is_some_and(Trial::works)
    }

    pub fn is_spent(&self) -> bool {
        self.recovery.cursor.judge.budget.left() <= self.floor
    }

    /// Puts the parser at a mark.
    pub fn go_to(&mut self, mark: usize) -> Result<(), Exceeded> {
        let Recovery { cursor, marks, waiver, .. } = &mut *self.recovery;
        cursor.rewind(&marks[mark.min(self.valid)]);
        for next in marks.iter_mut().take(mark + 1).skip(self.valid + 1) {
            cursor.step(waiver)?;
            // Without care a step keeps some readings that die at the next, so the marks differ from the first ones.
            *next = cursor.mark();
        }
        self.valid = mark;
        Ok(())
    }

    pub fn try_repair(&mut self, repair: Repair<'i>) -> Result<(), Exceeded> {
        if !self.is_spent()
            && let Some(trial) = self.follow(repair)?
        {
            self.keep(trial);
        }
        Ok(())
    }

    /// Does a repair and parses on to the horizon, unless that does not even get past the error.
    pub fn follow(&mut self, repair: Repair<'i>) -> Result<Option<Trial<'i>>, Exceeded> {
        let error_at = self.recovery.marks[self.last].position.max(repair.dropped.end);
        self.go_to(repair.mark)?;
        let mut cost = repair.cost + cost::MISFIT * self.survey.misfits.partition_point(|&mark| mark < repair.mark);
        let is_at =
            |mark: &usize| (repair.dropped.start..=repair.dropped.end).contains(&self.recovery.marks[*mark].position);
        cost += if self.survey.oddities.iter().rev().take_while(|&&mark| mark >= repair.mark).any(is_at) {
            0
        } else {
            cost::ODDITY
        };
        let mut trial = Trial { repair, reach: 0, tokens: 0, stacks: None, cost };
        if !self.recovery.apply(&trial.repair)? {
            return Ok(None);
        }
        while let Some(position) = self.recovery.cursor.position() {
            if self.recovery.is_at_open_end(position.max(trial.repair.dropped.end))? {
                return Ok(Some(Trial { reach: u32::MAX, stacks: Some(0), ..trial }));
            }
            // A token that the repair has moved is not where the text shows it.
            if trial.reach > 0 || trial.repair.column.is_none() {
                trial.cost += self.recovery.misfit(self.recovery.cursor.heads()).map_or(0, |_| cost::MISFIT);
            }
            let Recovery { cursor, waiver, .. } = &mut *self.recovery;
            // Scanning counts no steps of its own, and every trial may pass the same long comment.
            cursor
                .judge
                .budget
                .spend(position.saturating_sub(trial.reach.max(trial.repair.dropped.end)) as usize / 32)?;
            trial.tokens += usize::from(position > error_at.max(trial.reach));
            trial.reach = position;
            if position >= self.horizon && trial.tokens >= ENOUGH_TOKENS {
                trial.stacks = Some(self.stacks());
                return Ok(Some(trial));
            }
            cursor.step(waiver)?;
        }
        if self.recovery.cursor.has_accepted() {
            (trial.reach, trial.stacks) = (u32::MAX, Some(0));
        }
        Ok((trial.tokens > 0 || trial.works()).then_some(trial))
    }

    pub fn stacks(&self) -> u64 {
        self.recovery.cursor.hash_stacks(&self.recovery.marks[self.base])
    }

    pub fn keep(&mut self, trial: Trial<'i>) {
        if let Some(index) = self.trials.iter().position(|other| other.stacks == trial.stacks) {
            if self.trials[index].rank() >= trial.rank() {
                return;
            }
            self.trials.remove(index);
        }
        let index = self.trials.partition_point(|other| other.rank() >= trial.rank());
        self.trials.insert(index, trial);
        self.trials.truncate(MOST_RIVALS);
    }

    /// Follows the repairs that are alive ever further, until one is left and has gone far, or none is.
    pub fn race(&mut self) -> Result<(), Exceeded> {
        let start = self.recovery.marks[self.last].position;
        loop {
            let alive = self.trials.iter().filter(|trial| trial.stacks.is_some()).count();
            let distance = self.horizon.saturating_sub(start);
            if alive == 0
                || self.horizon == u32::MAX
                || distance >= [FARTHEST, FAR][usize::from(alive == 1)]
                || self.is_spent()
            {
                return Ok(());
            }
            self.horizon = start.saturating_add(distance.max(50).saturating_mul(4));
            for trial in core::mem::take(&mut self.trials) {
                // Once the steps are spent, the cheapest that is not known to die wins.
                let is_settled = trial.stacks.is_none() || trial.reach == u32::MAX || self.is_spent();
                let trial = if is_settled { Some(trial) } else { self.follow(trial.repair)? };
                trial.into_iter().for_each(|trial| self.keep(trial));
            }
        }
    }
}
