//! Finds the changes that leave a witness one tree, and that keep the other sentences.
//!
//! `candidates`, `ladder` and `signs` propose changes. `trial` tries each on a copy of the grammar: first on the witness, and
//! then on the sentences from `samples`. This module picks those to offer, and puts them in order.

mod candidates;
mod conventions;
mod disagreement;
mod ladder;
mod samples;
mod signs;
mod trial;

use std::cmp::Reverse;

use super::Checker;
use super::change::Change;
use super::gaps::Gap;
use super::levels::level;
use super::reading::Reading;
use super::witness::{Witness, unique};
use crate::collections::Sorting;
use crate::diagnostic::{Effect, Fix};
use crate::grammar::{Associativity, Extent, Level, Lint, Operator, ProductionId};
use crate::lower::Side;
use conventions::Guide;
pub use disagreement::disagreement;
pub use trial::Workshop;
use trial::{Outcome, Trials};

/// The most changes of one kind that are tried on one witness, before and after the budget for trials is spent.
const MOST_TRIALS: [usize; 2] = [6, 2];
/// The most fixes that are offered although they give up a sentence.
const MOST_LOSSY: usize = 3;

/// The lines that close `gaps` or only `gap`, which is one of them, or else any fixes.
pub fn for_gap(checker: &Checker<'_>, witness: &Witness, gap: &Gap, gaps: &[&Gap]) -> Vec<Fix> {
    let (trials, guide) = (Trials::new(checker, witness), Guide::new(checker, gap.sort));
    let [x, y] = gap.operators.clone();
    let changes: Vec<Change> = if x == y {
        let likely = guide.associativity(&x);
        let all = unique([likely, Associativity::Left, Associativity::Right]);
        all.into_iter().map(|it| Change::Level(gap.sort, it, vec![x.clone()])).collect()
    } else {
        let mut orders = [[y.clone(), x.clone()], [x.clone(), y.clone()]];
        orders.order_by_key(|[high, low]| guide.doubts(high, low).above);
        let splits = orders.clone().map(Change::Split).into_iter().filter(|_| gap.dangles);
        orders.map(|pair| Change::Above(gap.sort, pair)).into_iter().chain(splits).collect()
    };
    let mut found: Vec<Outcome> = changes.iter().filter_map(|change| trials.run(change)).collect();

    let is_infix = |it: &Operator| Side::BOTH.iter().all(|&side| checker.operators().is_open(gap.sort, it, side));
    let level = Change::Level(gap.sort, Associativity::Left, vec![x.clone(), y.clone()]);
    let level = (x != y && !gap.dangles && is_infix(&x) && is_infix(&y)).then(|| trials.run(&level)).flatten();
    let level = level.map(|it| it.fix).filter(|fix| fix.gives_up.is_none());

    // A pair's line leaves the other gaps open, so one change that closes them all comes first.
    let is_other =
        |other: &&Gap| other.operators.iter().any(|it| *it != x && *it != y) || other.is_alone() != gap.is_alone();
    let plain = || gaps.iter().any(is_other).then(|| ladder::arrange(checker.grammar, &guide, gaps)).flatten();
    if let Some((changed, fix)) = signs::arrange(checker, gaps).or_else(plain)
        && found.iter().all(|known| known.fix.description != fix.description)
        && let Some(whole) = trials.run_on(changed, fix)
    {
        // A missing priority can let a sentence slip past a restriction. A line that keeps that sentence only puts the
        // loss off, so it is no fix to offer before this one.
        if !whole.keeps_all() {
            // The gaps may be there only because an alias lets an operator into places that need no priorities.
            let in_aliases = unique(candidates::by_kind(checker, witness).into_iter().flatten());
            let in_aliases = in_aliases.iter().filter(|change| matches!(change, Change::ExcludeInAlias(..)));
            let mut others = in_aliases.take(MOST_TRIALS[0]).filter_map(|change| trials.run(change));
            let whole = others.find(|other| other.harm[0] <= whole.harm[0] && !other.keeps_all()).unwrap_or(whole);
            let lossy = found.into_iter().filter(|outcome| !outcome.keeps_all());
            return [whole].into_iter().chain(lossy).map(|outcome| outcome.fix).collect();
        }
        found.insert(0, whole);
    }
    let mut fixes = with_fallback(&trials, found);
    if let Some(level) = level {
        let position = fixes.partition_point(|fix| fix.gives_up.is_none());
        fixes.insert(position, Fix { effect: None, ..level });
    }
    fixes
}

/// The marks that settle a tail which nests. If each gives up a sentence, any other fixes come before them.
pub fn for_tail(checker: &Checker<'_>, witness: &Witness, id: ProductionId) -> Vec<Fix> {
    let trials = Trials::new(checker, witness);
    let marks = [Extent::Longest, Extent::Shortest].map(|extent| Change::Mark(id, extent));
    let found: Vec<Outcome> = marks.iter().filter_map(|mark| trials.run(mark)).collect();
    if found.is_empty() { Vec::new() } else { with_fallback(&trials, found) }
}

/// For each reading, the first fix of each kind that leaves it.
pub fn for_any(checker: &Checker<'_>, witness: &Witness) -> Vec<Fix> {
    with_fallback(&Trials::new(checker, witness), Vec::new())
}

/// The fixes that a message is about, with others if none of them keeps all sentences. Those that do not come last.
fn with_fallback(trials: &Trials<'_>, mut found: Vec<Outcome>) -> Vec<Fix> {
    if !found.iter().any(Outcome::keeps_all) {
        let mut others = search(trials);
        others.retain(|other| found.iter().all(|known| known.fix.description != other.fix.description));
        others.retain(|other| other.keeps_all() || found.is_empty());
        found.append(&mut others);
    }
    found.order_by_key(|outcome| !outcome.keeps_all());
    found.into_iter().map(|outcome| outcome.fix).collect()
}

/// The fixes among all candidates, the likeliest first.
fn search(trials: &Trials<'_>) -> Vec<Outcome> {
    let (checker, witness) = (trials.checker, trials.witness);
    let (mut kept, mut lossy): (Vec<Outcome>, Vec<Outcome>) = Default::default();
    let needs_proof = level(checker.grammar, Lint::Unproven, &witness.productions()) == Level::Deny;
    for kind in candidates::by_kind(checker, witness) {
        let first = kept.len();
        for (nth, change) in unique(kind).iter().enumerate() {
            let is_spent = checker.workshop.is_spent(checker.budget);
            if nth >= MOST_TRIALS[usize::from(is_spent)] || is_spent && !kept.is_empty() {
                break;
            }
            // `#[prefer]` never makes a proof possible.
            if matches!(change, Change::Prefer(_)) && needs_proof && kept.len() + lossy.len() > 0 {
                break;
            }
            let Some((changed, fix)) = trials.on_witness(change) else { continue };
            // Another fix for the same reading is of use only if it settles more.
            let rival = (first..kept.len()).find(|&index| kept[index].fix.reading() == fix.reading());
            if rival.is_some_and(|index| kept[index].unsettled == 0) {
                continue;
            }
            match (trials.on_samples(changed, fix), rival) {
                (Some(outcome), _) if !outcome.keeps_all() => lossy.push(outcome),
                (Some(outcome), None) => kept.push(outcome),
                (Some(outcome), Some(index)) if outcome.unsettled < kept[index].unsettled => kept[index] = outcome,
                _ => {}
            }
        }
    }
    let rank = |outcome: &Outcome| outcome.fix.reading().map(|index| Reverse(greed(&witness.readings[index])));
    kept.order_by_cached_key(|outcome| (rank(outcome), outcome.unsettled));
    lossy.order_by_cached_key(|outcome| (outcome.harm, rank(outcome)));
    // A demand for brackets is what `#[operand]` is for, so it is offered beside any other fix.
    lossy.retain(|outcome| kept.is_empty() || outcome.fix.effect == Some(Effect::Refuses));
    kept.extend(lossy.into_iter().take(MOST_LOSSY));
    kept
}

/// Orders the readings as most languages do: the greater one reads on where the other ends a node, or has fewer nodes.
fn greed(reading: &Reading) -> Vec<(usize, usize)> {
    let nodes = reading.parts().filter(|&part| reading.source(part).is_some() && reading.length(part) > 1);
    let spans = unique(nodes.map(|node| reading.span(node)));
    spans.into_iter().map(|span| (span.end, span.len())).chain([(usize::MAX, 0)]).collect()
}

impl Gap {
    /// Whether it is about an operator that meets itself.
    fn is_alone(&self) -> bool {
        self.operators[0] == self.operators[1]
    }
}
