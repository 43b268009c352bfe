//! Tries a change on a copy of the grammar: on the witness, and then on other sentences that the grammar has.

use std::cell::{Cell, OnceCell};

use super::samples::{self, Sample, has_tree};
use crate::check::change::{Change, Restriction};
use crate::check::engine::{Engine, Input, build};
use crate::check::unused::used_productions;
use crate::check::witness::{Witness, distinct};
use crate::check::{Budget, Checker, conflicts};
use crate::diagnostic::{Effect, Fix};
use crate::grammar::Grammar;

/// What compiling a plain production costs, in the steps of a search.
const STEPS_PER_PRODUCTION: usize = 100;
/// The plain productions that any trial counts as, for the sentences that it parses.
const LEAST_PRODUCTIONS: usize = 1000;
/// On how many sentences the losses of a fix are counted.
const MOST_COUNTED: usize = 200;

/// What the trials for all witnesses of a grammar share.
#[derive(Default)]
pub struct Workshop {
    /// Sentences from all over the grammar.
    random: OnceCell<Vec<Sample>>,
    steps: Cell<usize>,
}

impl Workshop {
    /// Whether further witnesses should get no more than one fix.
    pub fn is_spent(&self, budget: Budget) -> bool {
        self.steps.get() > budget.steps
    }
}

/// The trials for one witness.
pub struct Trials<'c> {
    pub checker: &'c Checker<'c>,
    pub witness: &'c Witness,
    near: OnceCell<Vec<Sample>>,
}

/// A change that settles the witness.
pub struct Outcome {
    pub fix: Fix,
    /// How many sentences like the witness still have several trees.
    pub unsettled: usize,
    /// If it gives up a sentence: in how many ways the parser may still have to follow two readings, and how many of
    /// the sentences after that one it loses too. The less of both, the likelier it is what was meant.
    pub harm: [usize; 2],
}

impl Outcome {
    pub fn keeps_all(&self) -> bool {
        self.fix.gives_up.is_none()
    }
}

impl<'c> Trials<'c> {
    pub fn new(checker: &'c Checker<'c>, witness: &'c Witness) -> Self {
        Self { checker, witness, near: OnceCell::new() }
    }

    /// Both steps of a trial.
    pub fn run(&self, change: &Change) -> Option<Outcome> {
        let (changed, fix) = self.on_witness(change)?;
        self.on_samples(changed, fix)
    }

    /// The same for a grammar that `fix` describes.
    pub fn run_on(&self, changed: Grammar, fix: Fix) -> Option<Outcome> {
        let effect = self.effect(changed.clone()).filter(|effect| *effect != Effect::Refuses)?;
        self.on_samples(changed, Fix { effect: Some(effect), ..fix })
    }

    /// The changed grammar and the fix, if the change settles the witness.
    pub fn on_witness(&self, change: &Change) -> Option<(Grammar, Fix)> {
        let changed = change.apply(self.checker.grammar)?;
        // Any restriction can remove a sentence, but only `#[operand]` is there to demand brackets.
        let may_refuse = matches!(change, Change::Restrict(_, _, Restriction::Operand));
        let effect = self.effect(changed.clone()).filter(|effect| may_refuse || *effect != Effect::Refuses)?;
        Some((changed, change.fix(self.checker.grammar, effect)?))
    }

    fn effect(&self, changed: Grammar) -> Option<Effect> {
        let Self { checker, witness, .. } = *self;
        self.spend(checker.compiled.lowered.productions.len() / 4);
        let readings = checker.engine.readings_with(changed, &witness.input)?;
        match &distinct(checker, &witness.input, &readings)[..] {
            [] => Some(Effect::Refuses),
            [only] if !only.non_associative => {
                let mut alike: Vec<usize> = (0..witness.readings.len()).collect();
                alike.retain(|&index| witness.readings[index].outline() == only.outline());
                let is_same = |&index: &usize| witness.readings[index].differences([only]).is_empty();
                let is_shown = |part| only.source(part).is_some() && only.length(part) > 1;
                match alike[..] {
                    [] => Some(Effect::Regroups(witness.grouping(only, is_shown))),
                    [index] => Some(Effect::Leaves(index)),
                    _ => alike.into_iter().find(is_same).map(Effect::Leaves),
                }
            }
            _ => None,
        }
    }

    /// What the change makes of other sentences, unless it leaves a production with no use.
    pub fn on_samples(&self, changed: Grammar, fix: Fix) -> Option<Outcome> {
        let checker = self.checker;
        if fix.effect == Some(Effect::Refuses) {
            return Some(Outcome {
                fix: Fix { gives_up: Some(self.witness.input.text.clone()), ..fix },
                unsettled: 0,
                harm: [usize::MAX; 2],
            });
        }
        self.spend(checker.compiled.lowered.productions.len().max(LEAST_PRODUCTIONS));
        let compiled = build(changed.clone(), |_| {})?;
        if !used_productions(checker.grammar, checker.compiled).is_subset(&used_productions(checker.grammar, &compiled))
        {
            return None;
        }
        let near = self.near.get_or_init(|| samples::near(checker, self.witness));
        let random = checker.workshop.random.get_or_init(|| samples::random(checker));
        let mut unsettled = 0;
        for (index, Sample { input, is_ambiguous }) in near.iter().chain(random).enumerate() {
            let Some(readings) = checker.engine.readings_in(&compiled, input) else { continue };
            if !has_tree(&readings) {
                let is_lost =
                    |input: &Input| checker.engine.readings_in(&compiled, input).is_some_and(|it| !has_tree(&it));
                let gives_up = Some(samples::tidied(checker, input, &is_lost));
                let engine = Engine::new(&changed, &compiled);
                let conflicts = conflicts::find(&Checker::new(&engine, checker.budget)).len();
                let rest = near.iter().chain(random).skip(index).take(MOST_COUNTED);
                let harm = [conflicts, rest.filter(|sample| is_lost(&sample.input)).count()];
                return Some(Outcome { fix: Fix { gives_up, ..fix }, unsettled, harm });
            }
            unsettled += usize::from(*is_ambiguous && index < near.len() && readings.len() > 1);
        }
        Some(Outcome { fix, unsettled, harm: [0; 2] })
    }

    fn spend(&self, productions: usize) {
        let steps = &self.checker.workshop.steps;
        steps.set(steps.get() + STEPS_PER_PRODUCTION * productions);
    }
}
