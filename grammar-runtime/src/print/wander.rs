//! The last resort for a text whose tokens the scanner takes apart in another way.
//!
//! It may take several changes at once, none of which helps alone: another spelling here and two blanks there.
//! So this is a random walk, with a fixed seed, among all that a tree leaves open about its text.

use alloc::vec::Vec;
use core::mem::discriminant;

use super::outline::{Content, NIL};
use super::spacing::Style;
use super::trial::{Change, Changes, Job, Outcome, Trial};
use crate::sample::random::Random;
use crate::tables::forms::{flag, kind};

/// How many walks there may be, and how many steps in a row may bring nothing before one is given up.
const WALKS: usize = 48;
const PATIENCE: usize = 128;
/// How many changes one step may make.
const STRIDE: usize = 3;

/// A way to print that reads as the tree, and its text, found within so many trials.
pub(super) fn search(job: &mut Job<'_, '_>, mut trials: usize) -> Option<(Style, Changes, Trial)> {
    let mut random = Random(1);
    for walk in 0..if is_contested(job) { WALKS } else { 0 } {
        let style = [Style::Careful, Style::Dense, Style::Bare][walk % 3];
        let (mut changes, mut current, mut idle) = (Vec::new(), job.trial(style, &[]), 0);
        while idle < PATIENCE {
            trials = trials.checked_sub(1)?;
            let mut next = changes.clone();
            for _ in 0..=random.below(STRIDE) {
                step(job, &current, &mut next, &mut random);
            }
            let trial = job.trial(style, &next);
            if trial.outcome == Outcome::Faithful {
                return Some((style, next, trial));
            }
            idle += 1;
            // Changes that bring nothing must not pile up.
            let is_as_good =
                trial.progress == current.progress && (next.len() <= changes.len() + 1 || random.one_in(4));
            if trial.outcome >= Outcome::Rejected && (trial.progress > current.progress || is_as_good) {
                idle = if is_as_good { idle } else { 0 };
                (changes, current) = (next, trial);
            }
        }
    }
    None
}

/// Takes a random change back, or makes one.
fn step(job: &Job<'_, '_>, current: &Trial, changes: &mut Changes, random: &mut Random) {
    let moves = moves(job, current, [1, 3, NIL][random.below(3)]);
    if !changes.is_empty() && random.one_in(3) {
        changes.remove(random.below(changes.len()));
    } else if let Some(&(item, mut change)) = random.pick(&moves) {
        if let Change::Gap(count) = change {
            // Nothing and one blank come first, and help most often.
            let count = if random.one_in(2) { 2 } else { count as usize };
            change = Change::Gap(random.below(count) as u32);
        }
        changes.retain(|old| old.0 != item || discriminant(&old.1) != discriminant(&change));
        changes.push((item, change));
    }
}

/// Whether the scanner has a choice somewhere or is asked to look ahead, a spelling is open, or no blank is layout.
/// If not, no walk can help.
fn is_contested(job: &mut Job<'_, '_>) -> bool {
    let (tables, outline) = (&job.probe.language.tables, job.outline);
    let (mut changes, mut is_contested) = (Vec::new(), job.probe.blanks.iter().any(|it| it.blank.is_empty()));
    for (index, item) in (0..).zip(&outline.items) {
        if item.omitted {
            changes.push((index, Change::Write));
        }
        is_contested |= tables.has(item.form, flag::TIGHT | flag::NO_SKIP)
            || outline.has_spelling(tables, index, 1)
            || (item.content == Content::Sequence && tables.rules(item.chosen) > 0)
            || (item.content == Content::Text
                && tables.kind(item.chosen) == kind::TOKEN
                && !job.probe.is_whole(item.chosen, outline.text_of(index)));
    }
    let page = job.trial(Style::Spaced, &changes).page;
    for &start in &page.starts {
        is_contested |= job.probe.has_rivals(&page.text, start as usize);
    }
    is_contested || job.probe.has_rivals(" ", 0) || job.probe.has_rivals("\n", 0)
}

/// The changes to items that begin or end within so many tokens of the first trouble. A `Gap` has the number of fillers.
fn moves(job: &Job<'_, '_>, trial: &Trial, reach: u32) -> Changes {
    let (tables, outline) = (&job.probe.language.tables, job.outline);
    let gap = Change::Gap(job.probe.filler_count());
    let mut moves = Vec::new();
    for mark in &trial.marks {
        if mark.first.abs_diff(trial.focus).min(mark.end.abs_diff(trial.focus)) > reach {
            continue;
        }
        // The search or a bracket has made what the outline does not have.
        let Some(item) = outline.items.get(mark.item as usize) else {
            moves.extend_from_slice(&[(mark.item, gap), (mark.item, Change::Spelling(1))]);
            continue;
        };
        if item.omitted {
            moves.push((mark.item, Change::Write));
        }
        if mark.item == 0 || (item.content == Content::Text && mark.first < mark.end) {
            moves.push((mark.item, gap));
        }
        if outline.bracket_for(tables, mark.item, 0).is_some() {
            moves.push((mark.item, Change::Bracket(0)));
        }
        let mut spelling = 1;
        while outline.has_spelling(tables, mark.item, spelling) {
            moves.push((mark.item, Change::Spelling(spelling)));
            spelling += 1;
        }
    }
    moves
}
