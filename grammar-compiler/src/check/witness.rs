//! A text that the parser reads in several ways, and what kind of mistake it shows.

use std::ops::Range;

use super::Checker;
use super::engine::Input;
use super::gaps::{Gap, contest, dangling_pairs};
use super::levels::level;
use super::quoting::bracketed;
use super::reading::Reading;
use super::sentences::Sentence;
use crate::collections::Sorting;
use crate::grammar::{Level, Lint, ProductionId};

/// How many readings a message shows.
const MOST_SHOWN: usize = 4;

pub struct Witness {
    pub input: Input,
    /// Two or more.
    pub readings: Vec<Reading>,
    /// Whether the text has further readings that matter.
    pub has_more: bool,
}

/// What is wrong with a grammar that has a witness.
pub struct Mistake {
    pub lint: Lint,
    /// The productions whose attributes decide the level. For a missing `#[longest]`, the innermost is first.
    pub productions: Vec<ProductionId>,
    /// For a missing priority, the two operators.
    pub gap: Option<Gap>,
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

    /// Whether one of the readings lacks this part of `reading`.
    pub fn is_own(&self, reading: &Reading, part: usize) -> bool {
        self.readings.iter().any(|other| reading.twins(part, other).next().is_none())
    }

    /// The bytes in which the readings differ.
    pub fn focus(&self) -> Range<usize> {
        let spans =
            self.readings.iter().flat_map(|it| it.differences(&self.readings).into_iter().map(|node| it.span(node)));
        let joined = spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        joined.filter(|span| !span.is_empty()).unwrap_or(0..self.input.text.len())
    }

    /// The focus with brackets around those of a reading's own parts that are wanted.
    pub fn grouping(&self, reading: &Reading, is_wanted: impl Fn(usize) -> bool) -> String {
        let parts = reading.parts().filter(|&part| is_wanted(part) && self.is_own(reading, part));
        bracketed(&self.input.text, self.focus(), parts.map(|part| reading.span(part)).collect())
    }

    /// The productions of the nodes in which a reading differs, each once.
    pub fn productions_of(&self, reading: &Reading) -> Vec<ProductionId> {
        unique(reading.differences(&self.readings).into_iter().filter_map(|node| reading.source(node)))
    }

    /// The few of them that say most about how it differs.
    pub fn marks_of(&self, reading: &Reading) -> Vec<ProductionId> {
        let rank = |node: usize| match reading.length(node) {
            _ if !self.is_own(reading, node) => 2,
            0 => 3,
            length => usize::from(length == 1),
        };
        let nodes = reading.differences(&self.readings);
        let best = nodes.iter().map(|&node| rank(node)).min();
        unique(nodes.into_iter().filter(|&node| Some(rank(node)) == best).filter_map(|node| reading.source(node)))
    }

    /// The productions in which any readings differ.
    pub fn productions(&self) -> Vec<ProductionId> {
        unique(self.readings.iter().flat_map(|reading| self.productions_of(reading)))
    }

    pub fn classify(&self, checker: &Checker<'_>) -> Mistake {
        let dangling = |pair| Some(dangling_pairs(checker, pair).into_iter().find(|(_, higher)| higher.is_none())?.0);
        if let Some(gap) =
            self.pairs().find_map(|pair| contest(checker, pair)).or_else(|| self.pairs().find_map(dangling))
        {
            return Mistake { lint: Lint::MissingPriority, productions: unique(gap.productions()), gap: Some(gap) };
        }
        let ordered_pairs = self.pairs().flat_map(|[one, other]| [(one, other), (other, one)]);
        let productions = unique(ordered_pairs.flat_map(|(short, long)| nesting_tails(checker, short, long)));
        if productions.is_empty() {
            self.unexplained()
        } else {
            Mistake { lint: Lint::MissingLongest, productions, gap: None }
        }
    }

    /// The mistake if it is neither a missing priority nor a missing `#[longest]`.
    pub fn unexplained(&self) -> Mistake {
        Mistake { lint: Lint::Ambiguous, productions: self.productions(), gap: None }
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
        level(grammar, mistake.lint, &mistake.productions) == Level::Allow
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

/// The productions that need `#[longest]` or `#[shortest]`: in `long` their node takes a list element or an optional
/// that, in `short`, it leaves to a node around it.
fn nesting_tails(checker: &Checker<'_>, short: &Reading, long: &Reading) -> Vec<ProductionId> {
    let operators = checker.operators();
    let (ours, theirs) = (short.differences([long]), long.differences([short]));
    let nests = |node: usize, id: ProductionId| {
        let span = short.span(node);
        let mut others = theirs.iter().filter(|&&it| long.source(it) == Some(id)).map(|&it| long.span(it));
        let grows =
            others.any(|other| other.len() > span.len() && (other.start == span.start || other.end == span.end));
        let mut outer = short.ancestors(node).skip(1).filter(|it| ours.contains(it)).filter_map(|it| short.source(it));
        grows && checker.grammar.production(id).extent.is_none() && outer.any(|it| operators.shares_a_tail(id, it))
    };
    ours.iter().rev().filter_map(|&node| short.source(node).filter(|&id| nests(node, id))).collect()
}

/// The items in their order, each once.
pub fn unique<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut found = Vec::new();
    for item in items {
        if !found.contains(&item) {
            found.push(item);
        }
    }
    found
}
