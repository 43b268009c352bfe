//! Holds the scanner against the model's matcher, on random patterns with lazy repetitions, anchors and back-references.

use bindwise_compiler::compile;
use bindwise_compiler::diagnostic::Severity;
use bindwise_compiler::grammar::{Lexeme, TokenId};
use bindwise_compiler::resolve::read_str;
use bindwise_model::Model;
use bindwise_model::generate::Rng;
use bindwise_runtime::spell::Speller;

use crate::harness::seeds;

fn pick<'a>(rng: &mut Rng, all: &[&'a str]) -> &'a str {
    all[rng.usize(..all.len())]
}

fn regex(rng: &mut Rng, depth: usize) -> String {
    let part = |rng: &mut Rng| match rng.u32(..12) {
        0 => pick(rng, &["(?m:^)", "(?m:$)", r"\b", r"\B", r"\A", r"\z"]).to_owned(),
        1 | 2 if depth > 0 => {
            format!("({}|{}){}", regex(rng, depth - 1), regex(rng, depth - 1), pick(rng, &["", "", "?", "+"]))
        }
        3..6 => {
            pick(rng, &[".", "(?s:.)", "[ab]", "(a-|.)"]).to_owned() + pick(rng, &["*?", "*?", "*?", "??", "{0,3}?"])
        }
        6 => pick(rng, &[".", "a", "[ab]"]).to_owned() + pick(rng, &["+?", "*", "+", "?"]),
        _ => pick(rng, &["a", "b", "-", "-", r"\n", "ab", "[ab]"]).to_owned(),
    };
    (0..rng.usize(1..=3)).map(|_| part(rng)).collect()
}

fn pattern(rng: &mut Rng, others: &[&str]) -> String {
    let part = |rng: &mut Rng| match rng.u32(..10) {
        0 => pick(rng, &[r#"!"a""#, r#"!"ab""#, r#"&r"b|-a""#]).to_owned(),
        1 | 2 if !others.is_empty() => pick(rng, others).to_owned() + pick(rng, &["", "", "*"]),
        3 => pick(rng, &[r#""-""#, r#""a""#, r#""b-"?"#]).to_owned(),
        _ => format!("r\"{}\"{}", regex(rng, 1), pick(rng, &["", "", "", "", "+"])),
    };
    let mut parts: Vec<String> = (0..rng.usize(1..=3)).map(|_| part(rng)).collect();
    if rng.bool() {
        let given =
            [r#"x:"a"*"#, r#"x:r"[ab]+""#, r#"x:("a" | "b-")"#, r#"(x:"a" | "-")"#, r#"x:r".+?""#, r#"x:r"\w*""#];
        let first = rng.usize(..=parts.len());
        parts.insert(first, pick(rng, &given).to_owned());
        parts.insert(rng.usize(first + 1..=parts.len()), pick(rng, &["x", "x", "!x", "(!x r\".\")* x"]).to_owned());
    }
    parts.join(" ")
}

#[test]
fn random_patterns_match_as_in_the_model() {
    let mut matched = 0;
    for seed in seeds(400) {
        let rng = &mut Rng::with_seed(seed);
        let (outer, inner) = (pattern(rng, &["Inner"]), pattern(rng, &[]));
        let source = format!(r#"token T = {outer}; token Inner = {inner}; token Any = Inner "-"; pub S = T | Any;"#);
        let (grammar, diagnostics) = read_str(&source.replace("T | Any", "(T | Any)"));
        // Some can match the empty text.
        if diagnostics.iter().any(|it| it.severity == Severity::Error) {
            continue;
        }
        let (compiled, model) = (compile(&grammar).unwrap(), Model::new(&grammar));
        let (language, token) = (compiled.language(&[]), Lexeme::Token(TokenId(0)));
        let terminal = compiled.lowered.terminals.iter().position(|it| it.lexeme.as_ref() == Some(&token)).unwrap();
        let mut speller = Speller::new(&language);
        for _ in 0..40 {
            let text: String = (0..rng.usize(1..10)).map(|_| pick(rng, &["a", "a", "b", "-", "-", "\n"])).collect();
            let at = rng.usize(..2);
            let found = speller.matches(&text, at, false).into_iter().find(|it| usize::from(it.0) == terminal);
            assert_eq!(
                found.map(|it| it.1),
                model.end_of(&token, &text, at),
                "seed {seed}\n{source}\n{text:?} at {at}"
            );
            matched += usize::from(found.is_some());
        }
    }
    assert!(matched > 1000, "only {matched} texts had a match");
}
