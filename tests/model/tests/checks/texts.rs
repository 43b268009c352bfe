//! Ambiguities that show only in some spacings of a sentence: with glued tokens, or on several lines.

use bindwise_compiler::grammar::Grammar;
use bindwise_compiler::interpret::{Interpreter, Options};
use bindwise_model::generate::{
    Draft, Rng, Sentences, block_grammar, glued_grammar, indent, lexical_grammar, offside_grammar,
};
use bindwise_runtime::ErrorKind;

use crate::{AMBIGUITIES, messages, report, seeds};

/// Puts layout between the tokens of a sentence.
type Spacing = fn(&mut Rng, &[String]) -> String;

fn mostly_glued(rng: &mut Rng, words: &[String]) -> String {
    let blanks = rng.u32(..3);
    words.iter().map(|word| word.clone() + if rng.u32(..5) < blanks { " " } else { "" }).collect()
}

/// A random text with several trees. The engine is asked, which the property tests hold against the model.
fn ambiguous_text(grammar: &Grammar, rng: &mut Rng, spacing: Spacing) -> Option<String> {
    let (parser, entry) = (Interpreter::new(grammar, Options::default()).ok()?, grammar.entries().next()?);
    let sentences = Sentences::new(grammar, false);
    let mut texts = (0..60).map(|index| {
        let words = sentences.derive(rng, entry, 2 + index / 10);
        spacing(rng, &words)
    });
    texts.find(|text| parser.parse(entry, text).is_err_and(|error| error.kind() == ErrorKind::Ambiguous))
}

/// How many of the grammars have an ambiguous text, and a description of each of those that gets no message.
fn survey(count: u64, draft: fn(&mut Rng) -> Draft, spacing: Spacing) -> (usize, Vec<String>) {
    let (mut ambiguous, mut missed) = (0, Vec::new());
    for seed in seeds(count) {
        let rng = &mut Rng::with_seed(seed);
        let draft = draft(rng);
        let grammar = draft.resolve().unwrap();
        let Some(text) = ambiguous_text(&grammar, rng, spacing) else { continue };
        let (report, context) = (report(&grammar).unwrap(), format!("seed {seed}\n{draft}{text:?} has several trees"));
        assert!(!report.proved, "{context}, but it was proved");
        ambiguous += 1;
        missed.extend(messages(&report, &AMBIGUITIES).is_empty().then_some(context));
    }
    (ambiguous, missed)
}

fn all_are_reported(count: u64, draft: fn(&mut Rng) -> Draft, spacing: Spacing) -> usize {
    let (ambiguous, missed) = survey(count, draft, spacing);
    assert!(missed.is_empty(), "missed {} of {ambiguous}:\n{}", missed.len(), missed.join("\n\n"));
    ambiguous
}

#[test]
fn ambiguities_among_glued_pieces_are_reported() {
    assert!(all_are_reported(200, glued_grammar, mostly_glued) > 40);
}

#[test]
fn ambiguities_among_tokens_that_touch_are_reported() {
    assert!(all_are_reported(300, lexical_grammar, mostly_glued) > 20);
}

#[test]
fn ambiguities_that_layout_rules_leave_are_reported() {
    let found = [block_grammar, offside_grammar].map(|draft| all_are_reported(40, draft, indent));
    assert!(found.iter().sum::<usize>() > 20);
}
