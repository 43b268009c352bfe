//! The search on random grammars, held against the brute-force model.

use bindwise::sample::{Fault, Witness};
use bindwise_compiler::grammar::{Grammar, SortId};
use bindwise_compiler::interpret::{Interpreter, Options};
use bindwise_model::generate::{Rng, free_grammar, total_grammar};
use bindwise_model::{Model, Verdict};

fn entry(grammar: &Grammar) -> SortId {
    grammar.entries().next().unwrap()
}

fn search(grammar: &Grammar, sentences: usize) -> Option<Witness> {
    let interpreter = Interpreter::new(grammar, Options::default()).ok()?;
    interpreter.sample(entry(grammar), 0, |sampler| sampler.max_tokens(14).search(sentences)).err()
}

#[test]
fn a_total_grammar_has_no_witness() {
    for seed in 0..40 {
        let draft = total_grammar(&mut Rng::with_seed(seed));
        assert_eq!(search(&draft.resolve().unwrap(), 200), None, "{draft}");
    }
}

#[test]
fn the_model_confirms_every_witness() {
    let (mut ambiguous, mut lost) = (0, 0);
    for seed in 0..150 {
        let draft = free_grammar(&mut Rng::with_seed(seed));
        let grammar = draft.resolve().unwrap();
        let Some(Witness { fault, text, .. }) = search(&grammar, 200) else { continue };
        let Ok(verdict) = Model::new(&grammar).parse_text(entry(&grammar), &text) else { continue };
        if fault == Fault::Ambiguous {
            assert!(matches!(verdict, Verdict::Ambiguous(_)), "{draft}{text:?}");
            ambiguous += 1;
            continue;
        }
        assert_eq!(verdict, Verdict::Syntax, "{draft}{text:?}");
        let mut plain = grammar.clone();
        plain.priorities.clear();
        plain.productions.iter_mut().for_each(|production| production.extent = None);
        let model = Model::new(&plain);
        assert!(model.has_chains() || model.parse_text(entry(&plain), &text) != Ok(Verdict::Syntax), "{draft}{text:?}");
        lost += 1;
    }
    assert!(ambiguous >= 10 && lost >= 1, "{ambiguous} ambiguous and {lost} lost");
}
