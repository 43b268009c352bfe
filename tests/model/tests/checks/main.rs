//! Holds the compile-time checks against the model, on seeded random grammars and on the real ones.
//!
//! `BINDWISE_SCALE=50` tries fifty times as many grammars, and `BINDWISE_SEED=n` starts at seed n.

mod fixes;
mod languages;
mod texts;
mod useless;

use std::ops::Range;

use bindwise_compiler::check::{Budget, Report, check};
use bindwise_compiler::compile;
use bindwise_compiler::diagnostic::{Diagnostic, Lint, Severity};
use bindwise_compiler::grammar::Grammar;
use bindwise_model::generate::{
    Draft, Rng, Sentences, context_free_grammar, flagged_grammar, free_grammar, levelled_grammar, lexical_grammar,
    nested_forms_grammar, operator_forms_grammar, signed_grammar, strict_grammar, total_grammar, wide_grammar,
};
use bindwise_model::{Model, Verdict};

const AMBIGUITIES: [Lint; 3] = [Lint::MissingPriority, Lint::MissingLongest, Lint::Ambiguous];

fn seeds(count: u64) -> Range<u64> {
    let setting = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().expect(name));
    let first = setting("BINDWISE_SEED").unwrap_or(0);
    first..first + count * setting("BINDWISE_SCALE").unwrap_or(1)
}

fn report(grammar: &Grammar) -> Option<Report> {
    Some(check(grammar, &compile(grammar).ok()?, Budget::MACRO))
}

fn named<'a>(report: &'a Report, lints: &[Lint]) -> Vec<&'a Diagnostic> {
    report.diagnostics.iter().filter(|found| found.lint.is_some_and(|lint| lints.contains(&lint))).collect()
}

fn messages(report: &Report, lints: &[Lint]) -> Vec<String> {
    named(report, lints).into_iter().map(Diagnostic::message).collect()
}

fn witness(diagnostic: &Diagnostic) -> &str {
    &diagnostic.witness.as_ref().unwrap().text
}

/// Checks what is reported against the model, and returns a random sentence with several trees, if there is one.
fn audit(grammar: &Grammar, report: &Report, rng: &mut Rng, context: &str) -> Option<String> {
    let (model, entry) = (Model::new(grammar), grammar.entries().next().unwrap());
    for found in named(report, &AMBIGUITIES) {
        let verdict = model.parse_text(entry, witness(found));
        assert!(matches!(verdict, Ok(Verdict::Ambiguous(_)) | Err(_)), "{context}{}\n{verdict:?}", found.message());
    }
    for found in named(report, &[Lint::LostSentence]) {
        let verdict = model.parse_text(entry, witness(found));
        assert!(matches!(verdict, Ok(Verdict::Syntax) | Err(_)), "{context}{}\n{verdict:?}", found.message());
    }
    for diagnostic in &report.diagnostics {
        let jargon = ["shift", "reduce", "state"].into_iter().find(|word| diagnostic.message().contains(word));
        assert_eq!(jargon, None, "{}", diagnostic.message());
    }
    let sentences = Sentences::new(grammar, true);
    let mut samples = (0..60).map(|index| sentences.derive(rng, entry, 2 + index / 5).join(" "));
    let is_ambiguous = |verdict| matches!(verdict, Ok(Verdict::Ambiguous(_)));
    // Reading words is much quicker, but knows nothing of which token is next.
    let found = samples
        .find(|text| is_ambiguous(model.parse_words(entry, text)) && is_ambiguous(model.parse_text(entry, text)));
    assert!(found.is_none() || !report.proved, "{context}was proved, but {found:?} has several trees");
    found
}

/// Asserts that each grammar in which the model finds two trees gets one of `lints`, and counts those grammars.
fn all_are_reported(count: u64, drafts: impl Fn(&mut Rng) -> Vec<Draft>, lints: &[Lint]) -> usize {
    let (mut ambiguous, mut missed) = (0, Vec::new());
    for seed in seeds(count) {
        let rng = &mut Rng::with_seed(seed);
        for draft in drafts(rng) {
            let (grammar, context) = (draft.resolve().unwrap(), format!("seed {seed}\n{draft}"));
            let Some(report) = report(&grammar) else { continue };
            if let Some(text) = audit(&grammar, &report, rng, &context) {
                ambiguous += 1;
                if messages(&report, lints).is_empty() {
                    missed.push(format!("{context}{text:?} has several trees\n{:#?}", messages(&report, &AMBIGUITIES)));
                }
            }
        }
    }
    assert!(missed.is_empty(), "missed {} of {ambiguous}:\n{}", missed.len(), missed.join("\n\n"));
    ambiguous
}

#[test]
fn total_grammars_compile() {
    let drafts = seeds(100).map(|seed| (seed, total_grammar(&mut Rng::with_seed(seed))));
    for (seed, draft) in drafts.chain([(0, wide_grammar(&mut Rng::with_seed(0)))]) {
        let report = report(&draft.resolve().unwrap()).unwrap();
        let error = report.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error);
        assert!(error.is_none(), "seed {seed}\n{draft}{}", error.unwrap().message());
    }
}

#[test]
fn a_dropped_priority_is_reported() {
    assert!(all_are_reported(20, |rng| total_grammar(rng).without_one_priority(), &[Lint::MissingPriority]) > 40);
}

#[test]
fn signs_and_strict_lines_are_no_fault() {
    for seed in seeds(40) {
        let draft = [signed_grammar, strict_grammar][seed as usize % 2](&mut Rng::with_seed(seed));
        let report = report(&draft.resolve().unwrap()).unwrap();
        let error = report.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error);
        assert!(error.is_none(), "seed {seed}\n{draft}{}", error.unwrap().message());
    }
}

#[test]
fn ambiguities_among_signs_and_levels_are_reported() {
    assert!(all_are_reported(8, |rng| signed_grammar(rng).without_one_priority(), &[Lint::MissingPriority]) > 20);
    assert!(all_are_reported(50, |rng| vec![levelled_grammar(rng)], &AMBIGUITIES) > 8);
}

#[test]
fn a_dropped_longest_is_reported() {
    assert!(all_are_reported(100, |rng| total_grammar(rng).without_one_longest(), &[Lint::MissingLongest]) > 10);
}

#[test]
fn a_dropped_priority_gets_one_message_with_a_fix() {
    for seed in seeds(20) {
        for draft in total_grammar(&mut Rng::with_seed(seed)).without_one_priority() {
            let report = report(&draft.resolve().unwrap()).unwrap();
            let found = messages(&report, &AMBIGUITIES);
            let has_fix = found.iter().all(|message| message.contains("with `priority "));
            assert!(found.len() <= 1 && has_fix, "seed {seed}\n{draft}{}", found.join("\n"));
        }
    }
}

#[test]
fn ambiguous_operator_grammars_are_reported() {
    assert!(all_are_reported(120, |rng| vec![free_grammar(rng)], &AMBIGUITIES) > 30);
}

#[test]
fn ambiguous_context_free_grammars_are_reported() {
    assert!(all_are_reported(150, |rng| vec![context_free_grammar(rng)], &AMBIGUITIES) > 20);
}

#[test]
fn ambiguous_choices_counts_and_clauses_are_reported() {
    assert!(
        all_are_reported(50, |rng| vec![nested_forms_grammar(rng), operator_forms_grammar(rng)], &AMBIGUITIES) > 20
    );
}

#[test]
fn overlapping_tokens_are_reported() {
    assert!(all_are_reported(200, |rng| vec![lexical_grammar(rng)], &AMBIGUITIES) > 10);
}

#[test]
fn ambiguous_grammars_with_flags_are_reported() {
    assert!(all_are_reported(40, |rng| vec![flagged_grammar(rng)], &AMBIGUITIES) > 5);
}
