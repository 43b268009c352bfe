//! The checks on a compiled grammar: sentences with two trees or none, and items that do nothing.
//!
//! No message rests on the searches here. They only propose sentences, which `spelling` turns into text
//! and `engine` hands to the real parser. A fix is tried in the same way, on a changed copy of the grammar.

mod ambiguity;
mod any_case;
mod change;
mod conflicts;
mod engine;
mod explicit;
mod fixes;
mod followers;
mod gaps;
mod glue;
mod layout;
mod levels;
mod lost;
mod neighbours;
mod overlaps;
mod quoting;
mod reading;
mod rules;
mod search;
mod sentences;
mod spelling;
mod switches;
mod tokens;
mod unproven;
mod unused;
mod useless;
mod witness;
mod wording;

use std::cell::OnceCell;

use crate::collections::BitSet;
use crate::compile::Compiled;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::lower::Fact;
use engine::Engine;
pub(crate) use engine::idle_externs;
use gaps::Operators;
use sentences::Sentences;
use spelling::Speller;

/// How long to search, in steps, so that a grammar gets the same messages on every machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    /// The steps for all sentences with two trees. A tenth as many go to a last try, and to sentences with none.
    pub steps: usize,
    /// The most of them that one search from a conflict gets.
    pub steps_per_conflict: usize,
}

impl Budget {
    /// What the macro spends on every expansion.
    pub const MACRO: Self = Self { steps: 5_000_000, steps_per_conflict: 200_000 };

    /// So many times as much.
    #[must_use]
    pub const fn times(self, factor: usize) -> Self {
        Self {
            steps: self.steps.saturating_mul(factor),
            steps_per_conflict: self.steps_per_conflict.saturating_mul(factor),
        }
    }
}

/// What the checks found.
#[derive(Clone, Debug)]
pub struct Report {
    /// The errors and warnings that are not allowed.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the parser never has to follow two readings, which proves that no text has two trees.
    pub proved: bool,
}

/// What the checks share. The costly parts are built when one first needs them.
struct Checker<'g> {
    grammar: &'g Grammar,
    compiled: &'g Compiled,
    budget: Budget,
    engine: &'g Engine<'g>,
    speller: Speller<'g>,
    sentences: OnceCell<Sentences>,
    operators: OnceCell<Operators>,
    workshop: fixes::Workshop,
}

/// Checks a grammar, given what [`compile`](crate::compile()) made of it.
///
/// ```
/// use bindwise_compiler::check::{Budget, check};
///
/// let (grammar, _) = bindwise_compiler::resolve::read_str(r#"pub E { One = "1"; Add = E "+" E; }"#);
/// let compiled = bindwise_compiler::compile(&grammar).unwrap();
/// let report = check(&grammar, &compiled, Budget::MACRO);
/// assert!(!report.proved);
/// assert!(report.diagnostics[0].message().contains("priority E: left(Add);"));
/// ```
pub fn check(grammar: &Grammar, compiled: &Compiled, budget: Budget) -> Report {
    let engine = Engine::new(grammar, compiled);
    let checker = Checker::new(&engine, budget);
    let conflicts = conflicts::find(&checker);
    let mut diagnostics = ambiguity::check(&checker, &conflicts);
    if !diagnostics.iter().any(Diagnostic::is_error) {
        diagnostics.extend(unproven::check(&checker, &conflicts));
    }
    lost::check(&checker, &mut diagnostics);
    explicit::check(&checker, &mut diagnostics);
    unused::check(&checker, &mut diagnostics);
    useless::check(&checker, &mut diagnostics);
    tokens::check(&checker, &mut diagnostics);
    switches::check(grammar, compiled, &mut diagnostics);
    any_case::check(grammar, &mut diagnostics);
    Report { diagnostics, proved: conflicts.is_empty() }
}

impl<'g> Checker<'g> {
    fn new(engine: &'g Engine<'g>, budget: Budget) -> Self {
        let (grammar, compiled, speller) = (engine.grammar, engine.compiled, Speller::new(engine));
        Self {
            grammar,
            compiled,
            budget,
            engine,
            speller,
            sentences: OnceCell::new(),
            operators: OnceCell::new(),
            workshop: fixes::Workshop::default(),
        }
    }

    fn sentences(&self) -> &Sentences {
        self.sentences.get_or_init(|| Sentences::new(self.grammar, self.compiled, &self.speller))
    }

    /// The facts of one kind that some symbol forbids.
    fn forbidden_facts(&self, is_wanted: impl Fn(&Fact) -> bool) -> BitSet {
        let mut all = BitSet::new();
        self.compiled.bits.facts.iter().flat_map(|facts| &facts.forbidden).for_each(|facts| _ = all.add(facts));
        all.iter().filter(|&fact| is_wanted(&self.compiled.lowered.facts[fact])).collect()
    }

    fn operators(&self) -> &Operators {
        self.operators.get_or_init(|| Operators::new(self.grammar))
    }
}
