//! Seeded random grammars with random trees and sentences.
//!
//! `BINDWISE_SCALE=50` tries fifty times as many grammars.

use bindwise_compiler::grammar::{Grammar, Lexeme, SortId, Symbol, SymbolKind};
use bindwise_compiler::interpret::{Field, Tree, TreeNode};
use bindwise_compiler::resolve::read_str;
use bindwise_model::generate::{
    Draft, Rng, Sentences, context_free_grammar, flagged_grammar, free_grammar, glued_grammar, levelled_grammar,
    lexical_grammar, nested_forms_grammar, operator_forms_grammar, signed_grammar, strict_grammar, total_grammar,
    wide_grammar,
};

use crate::Language;

fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("BINDWISE_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

/// The source of a grammar whose sort `E` has a bracket.
fn with_bracket(draft: &Draft) -> String {
    let source = draft.to_string();
    if source.contains("_ = ") { source } else { source.replacen("V = Id;", r#"V = Id; _ = "(" E ")";"#, 1) }
}

/// Grows trees of the plain productions, with no regard to priorities.
struct Grower<'g> {
    tree: Tree<'g>,
    rng: Rng,
}

impl<'g> Grower<'g> {
    fn tree(grammar: &'g Grammar, sort: SortId, seed: u64) -> Option<Tree<'g>> {
        let mut grower = Self { tree: Tree { grammar, nodes: Vec::new() }, rng: Rng::with_seed(seed) };
        grower.node(sort, 0)?;
        (grower.tree.nodes.len() < 16).then_some(grower.tree)
    }

    fn node(&mut self, sort: SortId, depth: usize) -> Option<Field<'g>> {
        let grammar = self.tree.grammar;
        let mut variants = grammar.sort(sort).productions.clone();
        variants.retain(|&id| grammar.production(id).name.is_some());
        let production = if self.rng.usize(..4) < depth { variants[0] } else { self.rng.choice(variants)? };
        let fields = self.fields(&grammar.production(production).symbols, (depth < 8).then_some(depth + 1)?)?;
        self.tree.nodes.push(TreeNode { production, span: 0..0, fields, is_repaired: false });
        Some(Field::Node(self.tree.nodes.len() - 1))
    }

    fn fields(&mut self, symbols: &'g [Symbol], depth: usize) -> Option<Vec<Field<'g>>> {
        let grammar = self.tree.grammar;
        symbols
            .iter()
            .filter(|symbol| grammar.value(symbol).is_some())
            .map(|symbol| self.field(symbol, depth))
            .collect()
    }

    fn field(&mut self, symbol: &'g Symbol, depth: usize) -> Option<Field<'g>> {
        Some(match &symbol.kind {
            SymbolKind::Sort(used) => self.node(used.sort, depth)?,
            SymbolKind::Optional(inner) if self.rng.bool() => {
                Field::Optional(Some(Box::new(self.field(inner, depth)?)))
            }
            SymbolKind::Optional(_) => Field::Optional(None),
            SymbolKind::List(list) => {
                let length = self.rng.usize(list.length.least..=list.length.most.unwrap_or(list.length.least.max(2)));
                Field::List((0..length).map(|_| self.field(&list.element, depth)).collect::<Option<_>>()?)
            }
            SymbolKind::Group(symbols) => match self.fields(symbols, depth)? {
                mut fields if fields.len() == 1 => fields.remove(0),
                fields => Field::Tuple(fields),
            },
            SymbolKind::Choice(lexemes) => match self.rng.choice(lexemes)? {
                Lexeme::Literal(literal) => Field::Text(&literal.text),
                Lexeme::Token(_) => Field::Text("a"),
            },
            _ => Field::Text("a"),
        })
    }
}

/// Holds that a text has this tree, that none of its brackets can go, and with `smallest` that none
/// can move inwards. Returns how many it has.
fn check_brackets(
    read: &dyn Fn(&str) -> Option<String>,
    text: &str,
    tree: &str,
    smallest: bool,
    context: &str,
) -> usize {
    assert_eq!(read(text).as_deref(), Some(tree), "{context}\n{text}");
    let spaced = text.replace('(', " ( ").replace(')', " ) ");
    let (words, mut open, mut count) = (spaced.split_whitespace().collect::<Vec<_>>(), Vec::new(), 0);
    for (index, &word) in words.iter().enumerate() {
        open.extend((word == "(").then_some(index));
        let Some(first) = open.pop_if(|_| word == ")") else { continue };
        let (before, inside, after) = (&words[..first], &words[first + 1..index], &words[index + 1..]);
        let without = [before, inside, after].concat().join(" ");
        assert_ne!(read(&without).as_deref(), Some(tree), "{context}\n{text}\nneeds no bracket: {without}");
        for split in if smallest { 1..inside.len() } else { 0..0 } {
            let (left, right) = inside.split_at(split);
            for moved in [[before, left, &["("], right, &[")"], after], [before, &["("], left, &[")"], right, after]] {
                let moved = Some(moved.concat()).filter(|moved| *moved != words).unwrap_or_default().join(" ");
                assert_ne!(read(&moved).as_deref(), Some(tree), "{context}\n{text}\nhas a smaller bracket: {moved}");
            }
        }
        count += 1;
    }
    count
}

/// `E` is no entry point here, so no parse of the text can cover up for the masks.
fn masks_alone_place_the_brackets(draft: fn(&mut Rng) -> Draft, grammars: u64, trees: u64) -> usize {
    let mut brackets = 0;
    for seed in seeds(grammars) {
        let source = with_bracket(&draft(&mut Rng::with_seed(seed))).replacen("pub E", "pub Top = E; E", 1);
        let (grammar, _) = read_str(&source);
        let language = Language::of(&grammar).unwrap();
        let read = |text: &str| Some(language.read(text)?.strip_prefix("Top(")?.strip_suffix(')')?.to_owned());
        for tree in (0..trees).filter_map(|index| Grower::tree(&grammar, SortId(1), seed * trees + index)) {
            let context = format!("seed {seed}\n{source}{tree:?}");
            let text = language.print_tree(&tree, usize::MAX).unwrap_or_else(|error| panic!("{context}\n{error}"));
            brackets += check_brackets(&read, &text, &format!("{tree:?}"), true, &context);
        }
    }
    brackets
}

#[test]
fn every_tree_of_a_total_grammar_gets_just_the_brackets_that_it_needs() {
    let brackets = masks_alone_place_the_brackets(total_grammar, 80, 62);
    assert!(brackets > 1000, "only {brackets} brackets");
}

#[test]
fn so_it_does_with_more_than_64_mask_bits() {
    let brackets = masks_alone_place_the_brackets(wide_grammar, 1, 150);
    assert!(brackets > 50, "only {brackets} brackets");
}

#[test]
fn a_tree_of_any_grammar_gets_no_needless_bracket() {
    let (mut printed, mut refused, mut brackets) = (0, 0, 0);
    for seed in seeds(170) {
        let source = with_bracket(&free_grammar(&mut Rng::with_seed(seed)));
        let (grammar, _) = read_str(&source);
        let Some(language) = Language::of(&grammar) else { continue };
        for tree in (0..12).filter_map(|index| Grower::tree(&grammar, language.entry, seed * 12 + index)) {
            let context = format!("seed {seed}\n{source}{tree:?}");
            match language.print_tree(&tree, usize::MAX) {
                Ok(text) => {
                    brackets +=
                        check_brackets(&|text| language.read(text), &text, &format!("{tree:?}"), false, &context);
                    printed += 1;
                }
                Err(_) => refused += 1,
            }
        }
    }
    assert!(brackets > 500 && printed > 10 * refused, "{printed} printed, {refused} refused, {brackets} brackets");
}

/// A tree that some text has is never refused.
fn parsed_trees_print_and_format(source: fn(&mut Rng) -> String, grammars: u64, as_words: bool) {
    let (mut parsed, mut faults) = (0, Vec::new());
    for seed in seeds(grammars) {
        let rng = &mut Rng::with_seed(seed);
        let source = source(rng);
        let (grammar, _) = read_str(&source);
        let Some(language) = Language::of(&grammar) else { continue };
        let sentences = Sentences::new(&grammar, as_words);
        for size in 1..14 {
            let words = sentences.derive(rng, language.entry, size);
            let text: String =
                words.iter().flat_map(|word| [word.as_str(), if as_words || rng.bool() { " " } else { "" }]).collect();
            let Ok(tree) = language.interpreter.parse(language.entry, &text) else { continue };
            let formatted = language.interpreter.format(language.entry, &text, 10);
            if let Ok(once) = &formatted {
                assert_eq!(language.interpreter.format(language.entry, once, 10), formatted, "{source}{text:?}");
            }
            for result in [language.print_tree(&tree, usize::MAX), formatted] {
                match result {
                    Ok(printed) => assert_eq!(language.read(&printed), language.read(&text), "{source}{text:?}"),
                    Err(error) => faults.push(format!("seed {seed}\n{source}{text:?}\n{error}")),
                }
            }
            parsed += 1;
        }
    }
    faults.sort_by_key(String::len);
    assert!(faults.is_empty(), "{} of {parsed} failed:\n{}", faults.len(), faults[..faults.len().min(4)].join("\n\n"));
    assert!(parsed > 500, "only {parsed} texts parsed");
}

#[test]
fn parsed_trees_of_operator_grammars() {
    parsed_trees_print_and_format(|rng| with_bracket(&free_grammar(rng)), 120, true);
}

#[test]
fn signs_and_strict_lines_get_just_the_brackets_that_they_need() {
    let [safe, strict] = [signed_grammar, strict_grammar].map(|draft| masks_alone_place_the_brackets(draft, 25, 62));
    assert!(100 < safe && safe < strict, "{safe} and {strict}");
}

#[test]
fn parsed_trees_of_grammars_with_levels() {
    parsed_trees_print_and_format(|rng| with_bracket(&levelled_grammar(rng)), 60, true);
}

#[test]
fn parsed_trees_of_grammars_with_choices_counts_and_clauses() {
    parsed_trees_print_and_format(|rng| nested_forms_grammar(rng).to_string(), 120, true);
    parsed_trees_print_and_format(|rng| with_bracket(&operator_forms_grammar(rng)), 100, true);
}

#[test]
fn parsed_trees_of_context_free_grammars() {
    parsed_trees_print_and_format(|rng| context_free_grammar(rng).to_string(), 150, true);
}

#[test]
fn parsed_trees_of_grammars_whose_tokens_overlap() {
    parsed_trees_print_and_format(|rng| lexical_grammar(rng).to_string(), 200, false);
}

#[test]
fn parsed_trees_of_grammars_with_flags() {
    parsed_trees_print_and_format(|rng| with_bracket(&flagged_grammar(rng)), 100, true);
}

#[test]
fn parsed_trees_of_grammars_with_glued_pieces() {
    parsed_trees_print_and_format(|rng| glued_grammar(rng).to_string(), 100, false);
}
