//! A text that the parser reads in several ways, and what kind of mistake it shows.

use super::Checker;
use super::engine::Input;
use super::gaps::{Gap, contest, dangling_pairs};
use super::levels::level;
use super::reading::Reading;
use super::sentences::Sentence;
use crate::collections::Sorting;
use crate::grammar::{Level, Lint, ProductionId};
use crate::lower::Side;

/// How many readings a message shows.
const MOST_SHOWN: usize = 4;

pub struct Witness {
    pub input: Input,
    /// Two or more.
    pub readings: Vec<Reading>,
    /// Whether the text has further readings that matter.
    pub has_more: bool,
}

pub enum Mistake {
    Unordered(Gap),
    /// These productions have a tail that nests. The first is the innermost.
    Unmarked(Vec<ProductionId>),
    Other,
}

impl Mistake {
    /// The productions whose attributes decide the level.
    pub fn productions(&self, witness: &Witness) -> Vec<ProductionId> {
        match self {
            Self::Unordered(gap) => unique(gap.productions()),
            Self::Unmarked(productions) => productions.clone(),
            Self::Other => witness.productions(),
        }
    }

    pub fn lint(&self) -> Lint {
        match self {
            Self::Unordered(_) => Lint::MissingPriority,
            Self::Unmarked(_) => Lint::MissingLongest,
            Self::Other => Lint::Ambiguous,
        }
    }
}

impl Witness {
    /// Spells a sentence out, and keeps it if the parser finds several trees. Adds the work to `steps`.
    pub fn confirm(checker: &Checker<'_>, sentence: &Sentence, steps: &mut usize) -> Option<Self> {
        let input = |text| Input { entry: sentence.entry, text };
        let mut texts = checker.speller.spellings(sentence);
        let (on_one_line, mut tried) = (texts.len(), 0);
        while let Some(text) = texts.get(tried) {
            *steps += super::engine::STEPS_PER_WORD * sentence.words.len();
            let current = input(text.clone());
            let mut readings = checker.engine.readings(&current)?;
            readings.retain(|reading| reading.is_certain(checker.grammar));
            if readings.len() > 1 {
                *steps += super::engine::STEPS_PER_WORD * readings.len();
                return Some(Self::new(checker, current, &readings));
            }
            tried += 1;
            if tried == on_one_line {
                let layouts = checker.engine.own_layouts(&input(texts[0].clone()), 2, steps);
                texts = unique(texts.into_iter().chain(layouts));
            }
        }
        None
    }

    fn new(checker: &Checker<'_>, input: Input, readings: &[Reading]) -> Self {
        let mut distinct = distinct(checker, &input, readings);
        if distinct.len() < 2 {
            distinct = readings[..2].to_vec();
        }
        let has_more = distinct.len() > MOST_SHOWN;
        distinct.truncate(MOST_SHOWN);
        distinct.order_by_cached_key(|it| it.outline().into_iter().map(|(id, _)| id).rev().collect::<Vec<_>>());
        Self { input, readings: distinct, has_more }
    }

    pub fn pairs(&self) -> impl Iterator<Item = [&Reading; 2]> {
        let all = &self.readings;
        (0..all.len()).flat_map(move |one| all[one + 1..].iter().map(move |other| [&all[one], other]))
    }

    /// The nodes of one reading that another lacks, outermost first.
    pub fn differences(&self, reading: usize) -> Vec<usize> {
        let ours = &self.readings[reading];
        let mut nodes: Vec<usize> = self.readings.iter().flat_map(|other| ours.differences(other)).collect();
        nodes.order_by(&|a, b| a > b);
        nodes.dedup();
        nodes
    }

    /// The productions of those nodes, each once.
    pub fn productions_of(&self, reading: usize) -> Vec<ProductionId> {
        unique(self.differences(reading).into_iter().filter_map(|node| self.readings[reading].production(node)))
    }

    /// The few of them that say most about how this reading differs.
    pub fn marks_of(&self, index: usize) -> Vec<ProductionId> {
        let reading = &self.readings[index];
        let rank = |node: usize| match reading.length(&reading.nodes[node].span) {
            _ if self.readings.iter().all(|other| reading.has_like(node, other)) => 2,
            0 => 3,
            length => usize::from(length == 1),
        };
        let nodes = self.differences(index);
        let best = nodes.iter().map(|&node| rank(node)).min();
        unique(nodes.into_iter().filter(|&node| Some(rank(node)) == best).filter_map(|node| reading.production(node)))
    }

    /// The productions in which any readings differ.
    pub fn productions(&self) -> Vec<ProductionId> {
        unique((0..self.readings.len()).flat_map(|reading| self.productions_of(reading)))
    }

    pub fn classify(&self, checker: &Checker<'_>) -> Mistake {
        let dangling = |pair| dangling_pairs(checker, pair).into_iter().find(|(_, higher)| higher.is_none());
        let gap =
            self.pairs().find_map(|pair| contest(checker, pair)).or_else(|| Some(self.pairs().find_map(dangling)?.0));
        if let Some(gap) = gap {
            return Mistake::Unordered(gap);
        }
        let unmarked = unique(
            self.pairs()
                .flat_map(|[one, other]| [nesting_tails(checker, one, other), nesting_tails(checker, other, one)])
                .flatten(),
        );
        if unmarked.is_empty() { Mistake::Other } else { Mistake::Unmarked(unmarked) }
    }
}

/// As many of the readings as differ from each other in ways that are not allowed, and at least one.
pub fn distinct(checker: &Checker<'_>, input: &Input, readings: &[Reading]) -> Vec<Reading> {
    let grammar = checker.grammar;
    let lints = grammar.productions.iter().map(|it| &it.lints).chain(grammar.sorts.iter().map(|it| &it.lints));
    let allows = |&(lint, level): &(Lint, Level)| lint <= Lint::Ambiguous && level == Level::Allow;
    let any_is_allowed = lints.chain([&grammar.lints]).any(|lints| lints.0.iter().any(allows));
    let is_allowed = |one: &Reading, other: &Reading| {
        let pair = Witness { input: input.clone(), readings: vec![one.clone(), other.clone()], has_more: false };
        let mistake = pair.classify(checker);
        level(grammar, mistake.lint(), &mistake.productions(&pair)) == Level::Allow
    };
    if !any_is_allowed {
        return readings.to_vec();
    }
    for first in 0..readings.len() {
        let mut kept = vec![readings[first].clone()];
        for reading in &readings[first + 1..] {
            if kept.len() <= MOST_SHOWN && !kept.iter().any(|other| is_allowed(other, reading)) {
                kept.push(reading.clone());
            }
        }
        if kept.len() > 1 {
            return kept;
        }
    }
    readings.iter().take(1).cloned().collect()
}

/// The unmarked productions whose node in `short` stops before a list element or an optional of another node,
/// which it takes itself in `long`.
fn nesting_tails(checker: &Checker<'_>, short: &Reading, long: &Reading) -> Vec<ProductionId> {
    let operators = checker.operators();
    let (ours, theirs) = (short.differences(long), long.differences(short));
    let mut found = Vec::new();
    for &node in ours.iter().rev() {
        let Some(production) = short.production(node) else { continue };
        if checker.grammar.production(production).extent.is_some() || !operators.has_tail(production) {
            continue;
        }
        let span = &short.nodes[node].span;
        let grows = |side: Side| {
            theirs.iter().filter(|&&other| long.production(other) == Some(production)).any(|&other| {
                let longer = &long.nodes[other].span;
                match side {
                    Side::Left => longer.end == span.end && longer.start < span.start,
                    Side::Right => longer.start == span.start && longer.end > span.end,
                }
            })
        };
        let above = std::iter::successors(short.nodes[node].parent, |&it| short.nodes[it].parent);
        let mut outer = above.filter(|it| ours.contains(it)).filter_map(|it| short.production(it));
        if Side::BOTH.into_iter().any(grows) && outer.any(|outer| operators.shares_a_tail(production, outer)) {
            found.push(production);
        }
    }
    found
}

pub fn unique<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut found = Vec::new();
    for item in items {
        if !found.contains(&item) {
            found.push(item);
        }
    }
    found
}
