//! Cases on which the engine and the model once differed.

use bindwise_compiler::interpret::{Interpreter, Options};
use bindwise_compiler::resolve::read_str;
use bindwise_model::Verdict;

use crate::harness::{Form, Pair};

/// The verdict that the model and the engine agree on.
fn verdict(sorts: &str, sentence: &str) -> Verdict {
    let (grammar, diagnostics) = read_str(&format!(r#"skip " "; token Id = r"[a-z]+" - keywords; {sorts}"#));
    assert!(diagnostics.is_empty(), "{diagnostics:?}");
    Pair::new(&grammar, Form::Words).unwrap().compare(sentence).unwrap().unwrap()
}

#[test]
fn a_closed_operator_restricts_its_marked_operand() {
    let sorts = r#"pub E { V = Id; Box = "[" #[operand] E ++ "," "]"; Mul = E "*" E; Add = E "+" E; }
        priority E: left(Mul) > Box > left(Add);"#;
    assert_eq!(verdict(sorts, "[ a + b , c ]"), Verdict::Syntax);
    assert_eq!(verdict(sorts, "[ a * b ]"), Verdict::Tree(r#"Box([Mul(V("a"), V("b"))])"#.into()));
}

#[test]
fn an_inner_element_of_a_chain_is_a_left_operand_for_non_assoc() {
    let sorts = r#"pub E { V = Id; Tuple = E ("," E)+; Neg = "-" E; } priority E: non_assoc(Tuple, Neg);"#;
    assert_eq!(verdict(sorts, "a , - b , c"), Verdict::NonAssociative);
    assert_eq!(verdict(sorts, "a , b , - c"), Verdict::Tree(r#"Tuple(V("a"), [V("b"), Neg(V("c"))])"#.into()));
}

#[test]
fn a_repeated_alternative_is_no_ambiguity() {
    let sorts = r#"pub S = ("+" | "+") Id ++ ("," | ",");"#;
    assert_eq!(verdict(sorts, "+ a , b"), Verdict::Tree(r#"S("+", ["a", "b"])"#.into()));
}

/// The engine's answer on a text, where `Id` matches keywords too.
fn parse(sorts: &str, text: &str) -> String {
    let (grammar, _) = read_str(&format!(r#"skip " "; token Id = r"[a-z]+"; {sorts}"#));
    let engine = Interpreter::new(&grammar, Options { prune: true }).unwrap();
    let entry = grammar.entries().next().unwrap();
    engine.parse(entry, text).map_or_else(|error| format!("{:?}", error.kind()), |tree| format!("{tree:?}"))
}

#[test]
fn a_tight_gap_does_not_divide_a_reading() {
    let sorts = r#"pub S { Two = Id ~ "=" ">" ">"; One = Id "=" ">>"; }"#;
    assert_eq!(parse(sorts, "a=>>"), r#"One("a")"#);
}

#[test]
fn a_lookahead_on_text_has_a_say_in_which_token_is_next() {
    let sorts = r#"pub S { Two = "=" ">" ">"; One = "=" ~ !">" ">>"; }"#;
    assert_eq!(parse(sorts, "=>>"), "Two");
}

#[test]
fn a_lookahead_on_text_has_a_say_in_a_first_token_too() {
    let sorts = r#"pub S { Two = ">" ">"; One = "="? ~ !">" ">>"; }"#;
    assert_eq!(parse(sorts, ">>"), "Two");
}
