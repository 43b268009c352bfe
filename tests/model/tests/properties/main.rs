//! Holds the engine against the model, on seeded random grammars and sentences.
//!
//! `BINDWISE_SCALE=50` tries fifty times as many grammars, and `BINDWISE_SEED=n` starts at seed n.

mod closing;
mod forests;
mod forms;
mod harness;
mod line_tests;
mod patterns;
mod regressions;
mod tables;

use bindwise_compiler::interpret::{Interpreter, Options};
use bindwise_model::generate::{
    Draft, Rng, Sentences, arbitrary_layout_grammar, block_grammar, context_free_grammar, flagged_grammar,
    free_grammar, giving_way_grammar, glued_grammar, levelled_grammar, lexical_grammar, offside_grammar,
    signed_grammar, strict_grammar, total_grammar, wide_grammar,
};
use bindwise_model::{Model, Verdict};

use harness::{Form, Run, seeds};

/// A total grammar with one priority or one `#[longest]` taken out.
fn grammar_with_a_gap(rng: &mut Rng) -> Draft {
    let total = total_grammar(rng);
    let without_longest = Some(total.without_one_longest()).filter(|drafts| !drafts.is_empty() && rng.bool());
    rng.choice(without_longest.unwrap_or_else(|| total.without_one_priority())).unwrap()
}

#[test]
fn total_grammars_give_each_sentence_one_tree() {
    let mut decided = 0;
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let draft = total_grammar(rng);
        let grammar = draft.resolve().unwrap_or_else(|error| panic!("seed {seed}: {error}\n{draft}"));
        let (model, sentences) = (Model::new(&grammar), Sentences::new(&grammar, true));
        let entry = grammar.entries().next().unwrap();
        for size in 3..18 {
            let sentence = sentences.derive(rng, entry, size).join(" ");
            if let Ok(verdict) = model.parse_words(entry, &sentence) {
                assert!(matches!(verdict, Verdict::Tree(_)), "seed {seed}\n{draft}{sentence:?}\n{verdict:?}");
                decided += 1;
            }
        }
    }
    assert!(decided > 2000, "only {decided} sentences had a verdict");
}

#[test]
fn total_grammars() {
    let tally = Run { grammar: total_grammar, grammars: 60, sentences: 25, size: 16, form: Form::Words }.check();
    tally.covers(50, 10, 0, 0);
}

#[test]
fn grammars_with_a_gap() {
    let tally = Run { grammar: grammar_with_a_gap, grammars: 60, sentences: 25, size: 16, form: Form::Words }.check();
    tally.covers(40, 10, 5, 0);
}

#[test]
fn free_grammars() {
    let tally = Run { grammar: free_grammar, grammars: 400, sentences: 25, size: 13, form: Form::Words }.check();
    tally.covers(30, 10, 5, 2);
}

#[test]
fn signs_and_strict_lines() {
    for grammar in [signed_grammar, strict_grammar] {
        Run { grammar, grammars: 40, sentences: 25, size: 16, form: Form::Words }.check().covers(30, 10, 0, 0);
    }
}

#[test]
fn levels_among_all_other_features() {
    let tally = Run { grammar: levelled_grammar, grammars: 250, sentences: 25, size: 13, form: Form::Words }.check();
    tally.covers(30, 15, 2, 1);
}

#[test]
fn more_than_64_mask_bits() {
    let grammar = wide_grammar(&mut Rng::with_seed(0)).resolve().unwrap();
    let bits = Interpreter::new(&grammar, Options { prune: true }).unwrap().compiled().bits.count;
    assert!(bits > 64, "only {bits} bits");
    let tally = Run { grammar: wide_grammar, grammars: 2, sentences: 150, size: 14, form: Form::Words }.check();
    tally.covers(50, 10, 0, 0);
}

#[test]
fn context_free_grammars() {
    let run = Run { grammar: context_free_grammar, grammars: 400, sentences: 20, size: 9, form: Form::PlainWords };
    run.check().covers(30, 10, 5, 0);
}

#[test]
fn overlapping_tokens() {
    let tally = Run { grammar: lexical_grammar, grammars: 400, sentences: 20, size: 6, form: Form::Text }.check();
    tally.covers(30, 20, 2, 0);
}

#[test]
fn literals_that_give_way() {
    let tally = Run { grammar: giving_way_grammar, grammars: 100, sentences: 20, size: 6, form: Form::Text }.check();
    tally.covers(25, 20, 1, 0);
}

#[test]
fn blocks_on_randomly_indented_lines() {
    let tally = Run { grammar: block_grammar, grammars: 80, sentences: 30, size: 8, form: Form::Lines }.check();
    tally.covers(15, 30, 1, 0);
    assert!(tally.misplaced > 800, "{tally:?}");
}

#[test]
fn arbitrary_layout_rules() {
    let run = Run { grammar: arbitrary_layout_grammar, grammars: 400, sentences: 20, size: 7, form: Form::Lines };
    let tally = run.check();
    tally.covers(30, 20, 2, 0);
    assert!(tally.misplaced > 1000, "{tally:?}");
}

#[test]
fn layout_beside_priorities() {
    let tally = Run { grammar: offside_grammar, grammars: 80, sentences: 20, size: 6, form: Form::Lines }.check();
    tally.covers(30, 20, 0, 0);
}

#[test]
fn glued_pieces() {
    let tally = Run { grammar: glued_grammar, grammars: 200, sentences: 15, size: 5, form: Form::Text }.check();
    tally.covers(25, 20, 2, 0);
}

#[test]
fn inherited_flags() {
    let tally = Run { grammar: flagged_grammar, grammars: 150, sentences: 20, size: 9, form: Form::Words }.check();
    tally.covers(25, 25, 2, 0);
}
