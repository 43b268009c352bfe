//! Searches for a text that reads as its tree, where the usual one does not.
//!
//! Masks cannot foresee what `#[prefer]`, an ambiguity, a layout rule or the choice of the next
//! token make of a text. So the search changes the text near the first trouble, keeps a change that
//! moves the trouble on, and in the end takes back every change that it can do without.

use alloc::vec::Vec;

use super::outline::Content;
use super::spacing::Style;
use super::trial::{Change, Changes, Job, Outcome, Trial};
use super::wander;
use crate::collections::Sorting;
use crate::tables::format::NONE;

/// A search may print the tree this often, and go through so many items more.
const TRIALS: usize = 24;
const EXTRA_ITEMS: usize = 1 << 19;
/// How many changes are tried one by one for one trouble.
const SINGLES: usize = 48;

struct Search<'s, 'j, 'l> {
    job: &'s mut Job<'j, 'l>,
    style: Style,
    changes: Changes,
    best: Trial,
    trials: usize,
}

/// The best text that was found. It has an error unless it reads as the tree.
pub(super) fn print(job: &mut Job<'_, '_>) -> Trial {
    let tables = &job.probe.language.tables;
    let is_checked = tables.entry_of(tables.sort_of(job.outline.item(0).form)) != NONE;
    let style = if is_checked { Style::Usual } else { Style::Careful };
    let first = job.trial(style, &[]);
    if matches!(first.outcome, Outcome::Faithful | Outcome::BadToken) {
        return first;
    }
    let trials = TRIALS + EXTRA_ITEMS / (job.outline.items.len() + 64);
    let mut search = Search { job, style, changes: Vec::new(), best: first, trials };
    while search.best.outcome != Outcome::Faithful {
        let troubles = search.best.troubled.iter().filter(|&&troubled| troubled).count();
        let is_frugal = search.trials < trials / 2 || troubles > search.trials;
        let goes_on = search.trials > 0
            && (search.change_style() || (!is_frugal && search.change_one()) || search.change_all(is_frugal));
        if goes_on {
            continue;
        } else if search.job.is_derived {
            return keep_source_gaps(search.job);
        }
        let found = if search.best.outcome == Outcome::Misplaced { None } else { wander::search(search.job, trials) };
        let Some((style, changes, best)) = found else { return search.job.trial(style, &[]) };
        search = Search { style, changes, best, trials, ..search };
    }
    search.take_back();
    search.best
}

/// Leaves the gaps at which there is trouble as they are in the source, and if that does not end it, all gaps.
///
/// The result has the same text in those gaps, so formatting it takes the same steps.
fn keep_source_gaps(job: &mut Job<'_, '_>) -> Trial {
    const ROUNDS: usize = 4;
    let (mut changes, mut trial) = (Vec::new(), job.trial(Style::Careful, &[]));
    for round in 0..=ROUNDS {
        for mark in &trial.marks {
            let is_token = job.outline.item(mark.item).content == Content::Text && mark.first < mark.end;
            let gap = if is_token { mark.first } else { mark.end };
            if (is_token || mark.item == 0) && (round == ROUNDS || trial.troubled[gap as usize]) {
                changes.push((mark.item, Change::SourceGap));
            }
        }
        trial = job.trial(Style::Careful, &changes);
        if trial.error.is_none() {
            break;
        }
    }
    trial
}

impl Search<'_, '_, '_> {
    /// Tries a way to print, and keeps it if it is better, or with `or_equal` no worse in kind.
    fn adopt(&mut self, style: Style, changes: Changes, or_equal: bool) -> bool {
        if self.trials == 0 {
            return false;
        }
        self.trials -= 1;
        let trial = self.job.trial(style, &changes);
        let is_better = trial.outcome > self.best.outcome
            || (trial.outcome == self.best.outcome && (or_equal || trial.progress > self.best.progress));
        // A style changes the whole text, which only full success is worth.
        let is_kept = is_better && (style == self.style || style == Style::Careful || trial.error.is_none());
        if is_kept {
            (self.style, self.changes, self.best) = (style, changes, trial);
        }
        is_kept
    }

    fn change_style(&mut self) -> bool {
        if self.best.outcome == Outcome::Misplaced || !self.changes.is_empty() {
            return false;
        }
        for style in [Style::Careful, Style::Wide, Style::Narrow, Style::Spaced, Style::Dense] {
            if style != self.style && self.adopt(style, Vec::new(), false) {
                return true;
            }
        }
        false
    }

    /// The changes at troubled gaps, or `anywhere`: near the first trouble and small first.
    fn suspects(&self, anywhere: bool) -> Changes {
        let (tables, outline, best) = (&self.job.probe.language.tables, self.job.outline, &self.best);
        let mut is_changed = alloc::vec![false; outline.items.len()];
        for &(item, _) in &self.changes {
            is_changed[item as usize] = true;
        }
        let mut ranked: Vec<[u32; 5]> = Vec::new();
        for mark in &best.marks {
            let is_troubled = anywhere || best.troubled[mark.first as usize] || best.troubled[mark.end as usize];
            if is_troubled && is_changed.get(mark.item as usize) == Some(&false) {
                ranked.push([u32::from(mark.first > best.focus), mark.end - mark.first, mark.first, !mark.item, 0]);
            }
        }
        ranked.order();
        let mut suspects = Vec::new();
        for &[_, _, first, complement, _] in &ranked {
            let (index, item) = (!complement, outline.item(!complement));
            if !self.job.is_derived && outline.has_spelling(tables, index, 1) {
                suspects.push((index, Change::Spelling(1)));
            }
            if item.omitted {
                suspects.push((index, Change::Write));
            } else if best.outcome == Outcome::Misplaced && !item.empty {
                // Masks have had their say on brackets, and have none on gaps.
            } else if item.content == Content::Text && first > 0 {
                suspects.push((index, Change::Blank));
                if self.job.probe.blanks.iter().any(|blanks| blanks.can_break) {
                    suspects.push((index, Change::Line));
                }
            } else if !self.job.is_derived {
                let mut bracket = 0;
                while outline.bracket_for(tables, index, bracket).is_some() {
                    suspects.push((index, Change::Bracket(bracket)));
                    bracket += 1;
                }
            }
        }
        suspects
    }

    /// Makes the first single change that ends all trouble, or else the first that moves it on.
    fn change_one(&mut self) -> bool {
        for anywhere in [false, true] {
            let (suspects, before) = (self.suspects(anywhere), self.changes.clone());
            let mut found = false;
            for &suspect in &suspects[..suspects.len().min(SINGLES)] {
                let mut changes = before.clone();
                changes.push(suspect);
                found |= self.adopt(self.style, changes, false);
                if self.best.error.is_none() || (found && self.trials < 8 * SINGLES) {
                    break;
                }
            }
            if found || self.trials < 8 * SINGLES {
                return found;
            }
        }
        false
    }

    /// Writes all that is omitted at troubled gaps, or failing that brackets all there, or all anywhere.
    fn change_all(&mut self, is_frugal: bool) -> bool {
        let is_last_chance = is_frugal && self.trials < TRIALS / 4;
        for anywhere in [is_last_chance, true] {
            for wanted in [Change::Write, Change::Bracket(0)] {
                let mut changes = self.changes.clone();
                for suspect in self.suspects(anywhere) {
                    if suspect.1 == wanted {
                        changes.push(suspect);
                    }
                }
                if changes.len() > self.changes.len() && self.adopt(self.style, changes, true) {
                    return true;
                }
            }
        }
        false
    }

    /// Drops changes while the text stays right: those to one production at once, then each, large ones first.
    fn take_back(&mut self) {
        let outline = self.job.outline;
        let class = |(index, _): (u32, Change)| outline.items.get(index as usize).map(|item| (item.form, item.chosen));
        let mut together = self.changes.len() > 4;
        loop {
            let (before, mut tried) = (self.changes.clone(), Vec::new());
            for &change in before.iter().rev() {
                if self.trials == 0 {
                    return;
                } else if together && tried.contains(&class(change)) {
                    continue;
                }
                tried.push(class(change));
                let mut rest = self.changes.clone();
                rest.retain(|&other| if together { class(other) != class(change) } else { other != change });
                self.adopt(self.style, rest, true);
            }
            if !together && self.changes.len() == before.len() {
                return;
            }
            together = false;
        }
    }
}
