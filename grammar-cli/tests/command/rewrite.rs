use std::ops::Range;

use bindwise_compiler::grammar::Grammar;
use bindwise_compiler::interpret::{Interpreter, Options};
use bindwise_compiler::resolve::read_str;
use bindwise_model::generate::{self, Rng, Sentences};
use bindwise_runtime::ErrorKind;

use crate::{CALC, Folder};

const SUMS: &str =
    r#"pub E { One = "1"; _ = "(" E ")"; Mul = E "*" E; Add = E "+" E; } priority E: left(Mul) > left(Add);"#;

#[test]
fn operators_become_the_textbook_levels() {
    let text = Folder::new().with("g", SUMS).run("rewrite g --ebnf").ok();
    let expected = r#"E ::= "1" | "(" E ")" | E_2 "*" E_3 | E "+" E_2
        E_2 ::= "1" | "(" E ")" | E_2 "*" E_3
        E_3 ::= "1" | "(" E ")""#;
    assert_eq!(Vec::from_iter(text.split_whitespace()), Vec::from_iter(expected.split_whitespace()));
}

#[test]
fn the_result_passes_the_checks() {
    let folder = Folder::new();
    folder.run("rewrite calc.grammar --output plain.grammar").ok();
    assert!(folder.run("check plain.grammar").ok().contains("0 errors, 0 warnings"));
    assert!(String::from_utf8(folder.read("plain.grammar")).unwrap().contains(r#"r"\p{Ll}+" - keywords"#));
}

#[test]
fn what_the_grammar_allows_stays_allowed() {
    let open = r#"pub E { One = "1"; Neg = "-" E; #[allow(missing_priority)] Add = E "+" E; } priority E: Neg > Add;"#;
    let folder = Folder::new().with("g", open);
    folder.run("rewrite g -o plain").ok();
    assert!(folder.run("check plain").ok().contains("0 errors, 0 warnings"));
    folder.run("parse plain -t 1+1+1").says(1, &["is ambiguous"]);
}

#[test]
fn the_grammars_of_real_languages_fit() {
    let java = (include_str!("../../../languages/java/src/grammar.rs"), "(int)-a*b<c?d:e->f");
    let ocaml = (include_str!("../../../languages/ocaml/src/grammar.rs"), "1+if(a)then(b)else-c*d,e");
    for (grammar, text) in [java, ocaml] {
        let folder = Folder::new().with("g.rs", grammar);
        folder.run("rewrite g.rs -o plain").ok();
        folder.run(&format!("parse plain --sort Expr -t {text}")).ok();
    }
}

#[test]
fn what_is_too_large_or_not_context_free_is_refused() {
    let folder = Folder::new().with("g", r#"skip r"\s"; #[single_line] pub A = "a" "b";"#);
    folder.run("rewrite calc.grammar --max-productions 20").says(1, &["more than 20 productions"]);
    folder.run("rewrite g").says(1, &["layout rules", "g:1:"]);
    folder.run("rewrite g --ebnf").says(0, &["EBNF has no layout rules"]);
}

/// The nodes that take text, by the names that their productions have in `original`, or the kind of error.
fn nodes(
    original: &Grammar,
    grammar: &Grammar,
    parser: &Interpreter,
    text: &str,
) -> Result<Vec<(String, Range<usize>)>, bool> {
    let start = &original.sort(original.entries().next().unwrap()).name;
    let entry = grammar.entries().find(|&id| grammar.sort(id).name == *start).unwrap();
    let tree = parser.parse(entry, text).map_err(|error| error.kind() == ErrorKind::Ambiguous)?;
    let named = tree.nodes.iter().filter(|node| !node.span.is_empty()).filter_map(|node| {
        let name = grammar.production(node.production).name.as_ref()?.to_string();
        let name = name.split('_').next()?.to_owned();
        (name != "Part" && name != "Bracket").then(|| (name, node.span.clone()))
    });
    Ok(named.collect())
}

#[test]
fn both_grammars_give_the_same_trees() {
    let makers =
        [generate::total_grammar, generate::free_grammar, generate::context_free_grammar, generate::lexical_grammar];
    let random = (0..80).map(|seed| makers[seed as usize % makers.len()](&mut Rng::with_seed(seed)).to_string());
    let with_levels = (0..15).map(|seed| generate::levelled_grammar(&mut Rng::with_seed(seed)).to_string());
    // `#[prefer]` may pick a tree that does not associate, which the rewritten grammar never has.
    let with_levels = with_levels.filter(|source| !(source.contains("non_") && source.contains("prefer")));
    let (mut trees, mut errors) = (0, 0);
    for source in with_levels.chain(random).chain([CALC.to_owned()]) {
        let (original, faults) = read_str(&source);
        let Some(Ok(before)) = faults.is_empty().then(|| Interpreter::new(&original, Options::default())) else {
            continue;
        };
        let text = Folder::new().with("g", &source).run("rewrite g").ok();
        let (rewritten, faults) = read_str(&text);
        assert!(faults.is_empty() && rewritten.priorities.is_empty(), "{source}\n{text}\n{faults:?}");
        let after = Interpreter::new(&rewritten, Options::default()).unwrap();
        let (sentences, rng) = (Sentences::new(&original, true), &mut Rng::with_seed(1));
        for round in 0..60 {
            let mut words = sentences.derive(rng, original.entries().next().unwrap(), 2 + round % 12);
            if round % 6 == 0 {
                sentences.damage(rng, &mut words);
            }
            let sentence = words.join(if round % 5 == 0 { "" } else { " " });
            let expected = nodes(&original, &original, &before, &sentence);
            // Where `non_assoc` rules out one of two readings, the rewritten grammar has just the other.
            if expected == Err(true) && source.contains("non_") {
                continue;
            }
            assert_eq!(nodes(&original, &rewritten, &after, &sentence), expected, "{sentence:?}\n{source}\n{text}");
            *if expected.is_ok() { &mut trees } else { &mut errors } += 1;
        }
    }
    assert!(trees > 1000 && errors > 200, "{trees} trees, {errors} errors");
}
