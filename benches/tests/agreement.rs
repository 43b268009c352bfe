//! The comparison is fair only if every parser takes the same language and builds the same tree.

use bindwise_benches::Language;
use workload::expressions::Expr::{Call, Int, Neg, Not, Var};
use workload::expressions::Operator::{Add, And, Eq, Lt, Mul, Or, Pow, Shl, Sub};
use workload::json::Json;
use workload::samples::SAMPLES;
use workload::{Entrant, expressions, json};

/// Asserts that all parsers accept `text` with one tree, and returns it.
fn agreed_tree<T: PartialEq>(ours: &[Entrant<T>], peers: &[Entrant<T>], text: &'static str) -> T {
    let expected = ours[0].tree.expect("bindwise builds a tree")(text).expect("bindwise accepts the text");
    for entrant in ours.iter().chain(peers) {
        assert!((entrant.run)(text), "{} refuses {text:.80}", entrant.name);
        if let Some(tree) = entrant.tree {
            assert!(tree(text).as_ref() == Some(&expected), "{} has another tree for {text:.80}", entrant.name);
        }
    }
    expected
}

fn json_tree(text: &'static str) -> Json<'static> {
    agreed_tree(subjects::JSON, peers::json::ENTRANTS, text)
}

fn expression_tree(text: &'static str) -> expressions::Program<'static> {
    agreed_tree(subjects::EXPRESSIONS, peers::expressions::ENTRANTS, text)
}

#[test]
fn all_build_the_same_json() {
    let array = Json::Array(vec![Json::Number("-0.5e3"), Json::Null, Json::Bool(false), Json::Object(vec![])]);
    assert_eq!(
        json_tree(r#" { "a" : [ -0.5e3 , null , false , { } ] , "" : "é\u00e9\"" } "#),
        Json::Object(vec![(r#""a""#, array), (r#""""#, Json::String(r#""é\u00e9\"""#))])
    );
    json_tree(json::TINY);
    json_tree(json::document(200_000).leak());
    json_tree(json::flat_list(10_000).leak());
}

#[test]
fn all_build_the_same_expressions() {
    let call = Call(Box::new(Var("f")), vec![Int(1), Sub.of(Sub.of(Int(2), Int(3)), Int(4))]);
    let power = Pow.of(Neg(Box::new(call)), Pow.of(Not(Box::new(Var("g"))), Var("h")));
    let shift = Shl.of(Var("d"), Add.of(Var("e"), Mul.of(Int(5), power)));
    assert_eq!(
        expression_tree(" a || b && c == 0 < d << e + 5 * -f(1, 2 - 3 - 4) ^ !g ^ (h) ; "),
        [Or.of(Var("a"), And.of(Var("b"), Eq.of(Var("c"), Lt.of(Int(0), shift))))]
    );
    assert_eq!(expression_tree(""), []);
    expression_tree("f()(1)(2)!=!-x<=y>>z>=(a)(b);");
    expression_tree(expressions::TINY);
    expression_tree(expressions::program(200_000).leak());
    expression_tree(expressions::flat_list(10_000).leak());
    expression_tree(expressions::left_chain(500).leak());
    expression_tree(expressions::right_chain(500).leak());
}

#[test]
fn none_saves_time_by_checking_less() {
    let json = ["", "[1,]", "[1 2]", "01", "1.", "-", "1e", "nul", "{1:2}", r#""\x""#, r#""\u12""#, "\"\t\"", "1 1"];
    let expressions = ["1", ";", "1 +;", "f(1,);", "(1;", "a b;", "a = b;", "a < < b;", "9223372036854775808;"];
    for (language, texts) in [(Language::Json, &json[..]), (Language::Expressions, &expressions[..])] {
        // tree-sitter's published grammar is for editors, and is lenient on purpose.
        for (name, run) in language.parsers().into_iter().filter(|(name, _)| *name != "tree-sitter") {
            for text in texts {
                assert!(!run(text), "{name} accepts {text:?}");
            }
        }
    }
}

#[test]
fn inputs_are_repeatable_and_of_the_size_asked() {
    for language in Language::ALL {
        assert_eq!(language.text(50_000), language.text(50_000));
        assert!((50_000..56_000).contains(&language.text(50_000).len()));
        assert_eq!(language.tiny_text().len(), 20);
    }
    assert!(SAMPLES.iter().all(|sample| sample.tiny.len() == 20));
}

#[test]
fn samples_are_valid_when_repeated() {
    let parsers = subjects::LANGUAGES.iter().map(|&(extension, run)| ("bindwise", extension, run));
    #[cfg(feature = "corpora")]
    let parsers = parsers.chain(peers::corpora::PARSERS.iter().copied());
    for (name, extension, run) in parsers {
        for sample in SAMPLES.iter().filter(|sample| sample.extension == extension) {
            assert!(run(sample.tiny) && run(sample.repeated(5_000).leak()), "{name} refuses {}", sample.language);
        }
    }
}

#[test]
fn actions_build_what_their_peers_do() {
    use subjects::actions;
    let (program, document) = (expressions::program(200_000), json::document(200_000));
    assert_eq!(actions::boxed::Program::parse(&program).ok(), peers::expressions::by_hand::parse(&program));
    assert!(actions::json::Json::parse(&document).ok() == serde_json::from_str(&document).ok());
    assert_eq!(actions::calculator::Program::parse("f(1, 2) * -abc + 2 ^ 3; 7 / 0 < 1;"), Ok(-3));
}
