//! Finds a text that reads as its tree, where the usual one does not.
//!
//! Masks cannot foresee what `#[prefer]`, an ambiguity, a layout rule or the choice of the next token make of a text.
//! So this is a best-first search among the [`Choice`]s. A step is free if the parser then gets further, and costs more
//! the further it is from the trouble and the odder it looks. In the end every needless change is taken back.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::PrintError;
use super::choices::{Change, Choice, Filling, Job, has_spelling};
use super::confirm::{Attempt, Outcome};
use super::outline::Content;
use super::spacing::Style;
use crate::brackets::thin_out;
use crate::collections::{Set, Sorting};
use crate::tables::forms::FormFlags;

/// A search may print the tree this often, and go through so many items more. That keeps it linear.
const ATTEMPTS: usize = 24;
const EXTRA_ITEMS: usize = 1 << 19;
/// With fewer attempts left, the search takes the first step that helps instead of comparing all.
const PLENTY: usize = 384;
/// The price of a step that is both far from the trouble and odd.
const HIGHEST_PRICE: u32 = 2;

/// How well a text reads: its outcome, and how many tokens come before the first trouble.
type Score = (Outcome, u32);

/// A change that could be the next step.
struct Offer {
    change: Change,
    /// Whether there is no trouble at either end of its item.
    is_far: bool,
    /// Whether it would puzzle a reader, as a made-up comment does.
    is_odd: bool,
}

/// Changes from which the search has yet to take the steps of one price.
struct Lead {
    changes: Vec<Change>,
    score: Score,
    /// What the steps since the last best score have cost.
    cost: u32,
    price: u32,
    /// Whether a text on the way here was [contested](Search::is_contested).
    is_contested: bool,
}

struct Search<'s, 'j> {
    job: &'s mut Job<'j>,
    leads: Vec<Lead>,
    /// The texts of all leads.
    seen: Set<String>,
    best: Score,
    budget: usize,
    attempts_left: usize,
}

/// The best text that was found. It has an error unless it reads as the tree.
pub(super) fn print(job: &mut Job<'_>) -> Attempt {
    find(job).0
}

/// The changes with which the text reads as the tree.
pub(super) fn changes(job: &mut Job<'_>) -> Result<Vec<Change>, PrintError> {
    let (attempt, changes) = find(job);
    attempt.error.map_or(Ok(changes), Err)
}

fn find(job: &mut Job<'_>) -> (Attempt, Vec<Change>) {
    let usual = job.attempt(&[]);
    if matches!(usual.outcome, Outcome::Faithful | Outcome::BadToken) {
        return (usual, Vec::new());
    }
    let (budget, best) = (ATTEMPTS + EXTRA_ITEMS / (job.outline.items.len() + 64), score(job, &usual));
    let leads = vec![Lead { changes: Vec::new(), score: best, cost: 0, price: 0, is_contested: false }];
    let mut search = Search { job, leads, seen: Set::default(), best, budget, attempts_left: budget };
    search.seen.insert(usual.page.text.clone());
    match search.run() {
        Some(changes) => search.take_back(changes),
        None if job.remarks.is_some() => (keep_source_gaps(job), Vec::new()),
        None => (usual, Vec::new()),
    }
}

/// Counts only the tokens that every text has. A made-up list is one token, since the search may make it longer.
fn score(job: &Job<'_>, attempt: &Attempt) -> Score {
    let (mut tokens, mut counted) = (0, 0);
    for mark in &attempt.marks {
        let Some(item) = job.outline.items.get(mark.item as usize) else { continue };
        let is_made_up = item.content == Content::List && !job.outline.forms.has(item.form, FormFlags::VALUED);
        if (is_made_up || item.content == Content::Text) && !item.empty && mark.first >= counted {
            tokens += u32::from(mark.end <= attempt.first_trouble);
            counted = mark.end;
        }
    }
    (attempt.outcome, tokens)
}

/// Leaves the gaps at which there is trouble as they are in the source, and if that does not end it, all gaps.
///
/// The result has the same text in those gaps, so formatting it takes the same steps.
fn keep_source_gaps(job: &mut Job<'_>) -> Attempt {
    const ROUNDS: usize = 4;
    let mut changes = vec![(0, Choice::Style(Style::Careful))];
    let mut attempt = job.attempt(&changes);
    for round in 0..=ROUNDS {
        for mark in attempt.marks.iter().filter(|mark| mark.item == 0 || job.outline[mark.item].is_token()) {
            if round == ROUNDS || attempt.troubled[if mark.item == 0 { mark.end } else { mark.first } as usize] {
                changes.push((mark.item, Choice::Gap(Filling::Source)));
            }
        }
        attempt = job.attempt(&changes);
        if attempt.error.is_none() {
            break;
        }
    }
    attempt
}

impl Search<'_, '_> {
    fn attempt(&mut self, changes: &[Change]) -> Option<Attempt> {
        self.attempts_left = self.attempts_left.checked_sub(1)?;
        Some(self.job.attempt(changes))
    }

    /// Changes with which the text reads as the tree.
    fn run(&mut self) -> Option<Vec<Change>> {
        loop {
            let rank = |lead: &Lead| (lead.cost + lead.price + u32::from(lead.score != self.best), Reverse(lead.score));
            let lead = self.leads.remove((0..self.leads.len()).min_by_key(|&index| rank(&self.leads[index]))?);
            let from = self.attempt(&lead.changes)?;
            // Tokens that run together only because the search has closed a gap are no reason to go on.
            let has_usual_gaps = !lead.changes.iter().any(|it| matches!(it.1, Choice::Gap(_)));
            let is_contested = lead.is_contested || (has_usual_gaps && self.is_contested(&from));
            for step in self.steps(&from, &lead, is_contested) {
                let changes = [&lead.changes[..], &step].concat();
                let attempt = self.attempt(&changes)?;
                if attempt.outcome == Outcome::Faithful {
                    return Some(changes);
                }
                let score = score(self.job, &attempt);
                // A style changes the whole text, which only full success is worth.
                let is_drastic = matches!(step[0].1, Choice::Style(style) if style != Style::Careful);
                let is_best = score > self.best && !is_drastic;
                let is_free = !is_drastic
                    && (score > lead.score || score.1 > lead.score.1 || (step.len() > 1 && score == lead.score));
                // Unless tokens compete, one bracket or gap that does not help now will not help later.
                let may_help =
                    is_contested || step.len() > 1 || (matches!(step[0].1, Choice::Spelling(_)) && lead.cost < 2);
                if (is_best || may_help) && self.seen.insert(attempt.page.text) {
                    let price = if is_free { 0 } else { 1 + lead.price + u32::from(score.1 < lead.score.1) };
                    let cost = if is_best { 0 } else { lead.cost + price };
                    self.leads.push(Lead { changes, score, cost, price: 0, is_contested });
                }
                self.best = if is_best { score } else { self.best };
                if is_best && self.attempts_left < PLENTY {
                    break;
                }
            }
            if lead.price < HIGHEST_PRICE {
                self.leads.push(Lead { price: lead.price + 1, ..lead });
            }
        }
    }

    /// Whether the scanner has a choice somewhere in a text or finds no token, or a rule bears on its gaps.
    fn is_contested(&mut self, Attempt { page, outcome, .. }: &Attempt) -> bool {
        let (mut is_contested, mut gap) = (page.has_rules, 0);
        for &(start, end) in &page.tokens {
            let mut matches = |at: u32| self.job.speller.matches(&page.text, at as usize, false);
            is_contested = is_contested
                || !matches!(matches(start)[..], [(_, found)] if found == end as usize)
                || (gap < start && matches(gap).len() != 1);
            gap = end;
        }
        is_contested && *outcome != Outcome::Misplaced && self.job.remarks.is_none()
    }

    /// The steps of a lead's price, in the order to try them. Each is one choice, at one place or at many.
    fn steps(&self, from: &Attempt, lead: &Lead, is_contested: bool) -> Vec<Vec<Change>> {
        let (mut offers, made) = (self.offers(from, is_contested), lead.changes.iter().copied().collect::<Set<_>>());
        offers.retain(|offer| !made.contains(&offer.change));
        let at_price = offers.iter().filter(|offer| u32::from(offer.is_far) + u32::from(offer.is_odd) == lead.price);
        let at_one_place = at_price.take(self.attempts_left / 4).map(|offer| vec![offer.change]);
        if lead.price > 0 {
            return at_one_place.collect();
        }
        let mut at_many_places = Vec::new();
        // Each attempt may reveal just one more trouble, so the last ones change all places.
        for anywhere in [false, true].into_iter().skip(usize::from(self.attempts_left < ATTEMPTS / 2)) {
            for choice in [Choice::Spelling(0), Choice::Bracket(0)] {
                let places = offers.iter().filter(|offer| offer.change.1 == choice && (anywhere || !offer.is_far));
                at_many_places.push(places.map(|offer| offer.change).collect::<Vec<_>>());
            }
        }
        at_many_places.retain(|step| step.len() > 1);
        at_many_places.dedup();
        let mut steps = Vec::new();
        if from.outcome != Outcome::Misplaced && lead.changes.iter().all(|it| matches!(it.1, Choice::Style(_))) {
            steps.extend(Style::OTHERS.map(|style| vec![(0, Choice::Style(style))]));
        }
        // One place at a time changes the least, but takes many attempts.
        let troubles = from.troubled.iter().filter(|&&troubled| troubled).count();
        if self.attempts_left < self.budget / 2 || troubles > self.attempts_left {
            steps.append(&mut at_many_places);
        }
        steps.extend(at_one_place.chain(at_many_places));
        steps
    }

    /// Every change that a text allows, beginning with those to small items before the first trouble.
    fn offers(&self, from: &Attempt, is_contested: bool) -> Vec<Offer> {
        let (speller, outline, is_tree) = (&self.job.speller, self.job.outline, self.job.remarks.is_none());
        let (grammar, mut marks, mut offers) = (speller.language.grammar(), from.marks.clone(), Vec::new());
        let can_break = (0..grammar.tables().language_count()).any(|language| speller.blanks(language).can_break);
        marks.order_by_key(|mark| (mark.first > from.first_trouble, mark.end - mark.first, mark.first, !mark.item));
        for mark in marks {
            let is_far = !from.troubled[mark.first as usize] && !from.troubled[mark.end as usize];
            let mut offer = |choice, is_odd| offers.push(Offer { change: (mark.item, choice), is_far, is_odd });
            // What a bracket or a longer list has added is not in the outline.
            let item = outline.items.get(mark.item as usize);
            let is_token = mark.first + 1 == mark.end && item.is_none_or(|item| item.content == Content::Text);
            let exists = |&number: &u32| has_spelling(grammar, outline, mark.item, number);
            for number in (0..1).filter(exists).chain((1..).take_while(exists)).filter(|_| is_tree) {
                offer(Choice::Spelling(number), number > 1);
            }
            // Masks have had their say on brackets, and have none on gaps.
            if from.outcome == Outcome::Misplaced && mark.first < mark.end {
                continue;
            }
            if is_token && mark.first > 0 {
                offer(Choice::Gap(Filling::ToggleBlank), false);
                if can_break {
                    offer(Choice::Gap(Filling::ToggleLine), false);
                }
            }
            if is_contested && is_token && item.is_none() {
                offer(Choice::Spelling(1), true);
            }
            if is_contested && (is_token || mark.item == 0) {
                let numbers = (0..).take_while(|&number| speller.filler(number).is_some());
                numbers.for_each(|number| offer(Choice::Gap(Filling::Filler(number)), true));
            }
            if is_tree && item.is_some() {
                let numbers = (0..).take_while(|&number| outline.bracket_for(mark.item, number).is_some());
                numbers.for_each(|number| offer(Choice::Bracket(number), false));
            }
        }
        offers
    }

    /// Drops changes while the text stays right: those to one production at once, and then each, the last first.
    fn take_back(&mut self, mut changes: Vec<Change>) -> (Attempt, Vec<Change>) {
        let items = &self.job.outline.items;
        let class = |change: &Change| items.get(change.0 as usize).map(|item| (item.form, item.chosen));
        self.attempts_left = self.attempts_left.max(ATTEMPTS / 2);
        let mut by_class = changes.len() > 4;
        while changes.len() > 1 {
            let group = |index: usize| if by_class { (class(&changes[index]), 0) } else { (None, index) };
            let mut known = Set::default();
            let groups: Vec<_> = (0..changes.len()).rev().map(group).filter(|&group| known.insert(group)).collect();
            let only = |groups: &[_]| -> Vec<Change> {
                let groups: Set<_> = groups.iter().copied().collect();
                (0..changes.len()).filter(|&index| groups.contains(&group(index))).map(|index| changes[index]).collect()
            };
            let thinned = thin_out(&groups, &mut |it| Some(self.attempt(&only(&it.kept))?.error.is_none()));
            changes = only(&thinned.kept);
            if !core::mem::take(&mut by_class) && thinned.dropped.is_empty() {
                break;
            }
        }
        (self.job.attempt(&changes), changes)
    }
}
