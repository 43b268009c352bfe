//! A forest has just the trees that the model finds.

use bindwise_compiler::interpret::{Interpreter, Options};
use bindwise_model::generate::{
    Draft, Rng, Sentences, arbitrary_layout_grammar, context_free_grammar, free_grammar, indent, levelled_grammar,
};
use bindwise_model::{Model, Verdict};

use crate::harness::seeds;

/// Returns how many sentences had more trees than a parse keeps alternatives.
fn compare(draft: fn(&mut Rng) -> Draft, grammars: u64, size: usize, has_lines: bool) -> usize {
    let mut crowded = 0;
    for seed in seeds(grammars) {
        let rng = &mut Rng::with_seed(seed);
        let draft = draft(rng);
        let grammar = draft.resolve().unwrap();
        let (mut model, entry) = (Model::new(&grammar), grammar.entries().next().unwrap());
        model.drops_non_associative = true;
        let (engine, sentences) =
            (Interpreter::new(&grammar, Options::default()).unwrap(), Sentences::new(&grammar, true));
        for size in 2..size {
            let words = sentences.derive(rng, entry, size);
            let text = if has_lines { indent(rng, &words) } else { words.join(" ") };
            let mut wanted = match model.parse_words(entry, &text) {
                Ok(Verdict::Tree(tree)) => vec![tree],
                Ok(Verdict::Ambiguous(trees)) => trees,
                Ok(_) => Vec::new(),
                Err(_) => continue,
            };
            let (forest, context) = (engine.forest(entry, &text).ok(), format!("seed {seed}\n{draft}{text:?}"));
            let mut trees: Vec<_> = forest.iter().flat_map(|it| engine.trees(it)).map(|it| format!("{it:?}")).collect();
            trees.sort();
            wanted.sort();
            assert_eq!(trees, wanted, "{context}");
            assert_eq!(forest.is_some_and(|it| !it.ambiguities().is_empty()), trees.len() > 1, "{context}");
            crowded += usize::from(trees.len() > 4);
        }
    }
    crowded
}

#[test]
fn forests_of_context_free_grammars() {
    assert!(compare(context_free_grammar, 250, 10, false) > 50);
}

#[test]
fn forests_under_priorities_and_preferences() {
    assert!(compare(free_grammar, 120, 15, false) + compare(levelled_grammar, 40, 15, false) > 10);
}

#[test]
fn forests_under_layout_rules() {
    assert!(compare(arbitrary_layout_grammar, 150, 8, true) > 2);
}
