//! LALR(1) tables, pruned by the masks.
//!
//! Masks alone would fork the parser at every operator. So prediction carries the left mask and
//! leaves out what it forbids, and each lookahead carries the right mask of the symbol that it
//! follows and stops at a production that the mask forbids. Pruning removes only steps that the
//! runtime's mask checks would refuse later, so it never changes a tree.

pub mod automaton;
mod corners;
pub(crate) mod encode;
mod forms;
mod further;
mod gaps;
pub mod goals;
mod lookaheads;
pub(crate) mod next_tests;
mod overlay;
mod wording;
mod work;

use bindwise_runtime::tables::format::action;

use crate::collections::{BitSet, Map};
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::lower::{Lowered, PlainSymbol};
use crate::masks::Bits;
use automaton::Automaton;
use further::Further;
use gaps::{AfterGap, GapReductions};
use goals::Goals;
use work::Work;

/// The productions that a state completes, and on which terminals.
pub type Reductions = Vec<(usize, BitSet)>;

/// The parser's automaton, with a lookahead set on each reduction.
pub struct Tables {
    /// What can be predicted, and what it begins with.
    pub goals: Goals,
    /// The states.
    pub automaton: Automaton,
    /// The reductions of each state.
    pub reductions: Vec<Reductions>,
    /// With layout rules, the same for terminals that do not start a line. Otherwise empty.
    pub same_line_reductions: Vec<Reductions>,
    /// With `line_break`, the same where no line ends before the terminal, and where one does. Otherwise empty.
    pub by_gap: Vec<GapReductions>,
    /// What the productions that end a `#[longest]` list with no layout inside may not end before.
    pub(crate) further: Map<usize, Further>,
}

impl Tables {
    /// Builds the tables. Without `prune` they ignore the masks, which is only good for testing.
    ///
    /// # Errors
    ///
    /// If there are more states than the runtime can name, or building them takes too long.
    pub fn new(grammar: &Grammar, lowered: &Lowered, bits: &Bits, prune: bool) -> Result<Self, Diagnostic> {
        let most = usize::from(action::REDUCE) - lowered.productions.len();
        let too_large = |production, work: &Work| {
            let need = match work.is_used_up() {
                true => format!("take more than {} steps to build", work.most),
                false => format!("need more than {most} table rows"),
            };
            let message = format!(
                "the grammar is too large: its parser would {need}, and this production has the largest share in that"
            );
            Diagnostic::error(lowered.span(grammar, production), message)
        };
        let work = &mut Work::new(lowered.productions.len());
        let goals = Goals::new(lowered, bits, prune, work).map_err(|it| too_large(it, work))?;
        let automaton = Automaton::new(lowered, &goals, most, work).map_err(|it| too_large(it, work))?;
        let mut compute = |gap: Option<&AfterGap<'_>>| {
            lookaheads::compute(lowered, bits, (&goals, &automaton), gap, prune, work)
                .ok_or_else(|| too_large(automaton.commonest_production(lowered), work))
        };
        let (reductions, same_line_reductions, by_gap) = if lowered.has_line_tests() {
            let (unbroken, same_line) = compute(Some(&AfterGap::new(lowered, false)))?;
            let broken = compute(Some(&AfterGap::new(lowered, true)))?.0;
            (gaps::union(&unbroken.all, &broken.all), same_line, vec![unbroken, broken])
        } else {
            let (reductions, same_line) = compute(None)?;
            (reductions.all, same_line, Vec::new())
        };
        let mut tables = Self { goals, automaton, reductions, same_line_reductions, by_gap, further: Map::new() };
        tables.further = further::find(grammar, lowered, &tables);
        Ok(tables)
    }

    /// The terminals on which a state has any action, and those on which it has several.
    pub fn terminals_of(&self, state: usize) -> (BitSet, BitSet) {
        self.terminals_with(state, &self.reductions[state], &self.reductions[state])
    }

    /// For each kind of gap that the grammar tells apart: a state's reductions, the terminals on which it has any action,
    /// and those on which two readings may live on.
    pub fn contests_of(&self, state: usize) -> Vec<(&Reductions, (BitSet, BitSet))> {
        if self.by_gap.is_empty() {
            return vec![(&self.reductions[state], self.terminals_of(state))];
        }
        let gaps = self.by_gap.iter();
        gaps.map(|gap| (&gap.all[state], self.terminals_with(state, &gap.all[state], &gap.firm[state]))).collect()
    }

    fn terminals_with(&self, state: usize, reductions: &Reductions, firm: &Reductions) -> (BitSet, BitSet) {
        let mut all = BitSet::new();
        for &(symbol, _) in &self.automaton.states[state].transitions {
            if let PlainSymbol::Terminal(terminal) = symbol {
                all.insert(terminal);
            }
        }
        let (mut conflicts, mut reducing) = (BitSet::new(), BitSet::new());
        for ((_, terminals), (_, firm)) in reductions.iter().zip(firm) {
            conflicts.add(&all.intersection(firm).union(&reducing.intersection(terminals)));
            reducing.add(terminals);
        }
        all.add(&reducing);
        (all, conflicts)
    }
}
