//! Grammars whose tables must need no second reading, or few mask bits.

use bindwise_compiler::resolve::read_str;
use bindwise_compiler::{Compiled, compile};

fn compiled(sorts: &str) -> Compiled {
    let (grammar, diagnostics) = read_str(&format!(r#"skip " "; token Id = r"[a-z]+" - keywords; {sorts}"#));
    assert!(diagnostics.is_empty(), "{diagnostics:?}");
    compile(&grammar).unwrap()
}

fn is_deterministic(sorts: &str) -> bool {
    let tables = compiled(sorts).parser;
    (0..tables.automaton.states.len()).all(|state| tables.terminals_of(state).1.is_empty())
}

#[test]
fn a_lookahead_rules_out_a_first_symbol_that_something_else_predicts() {
    let sorts = r#"pub S = "let" Head? GUARD Item; Head = Mark+; Item = Mark* Id; Mark = "@";"#;
    assert!(is_deterministic(&sorts.replace("GUARD", r#"!"@""#)));
    assert!(!is_deterministic(&sorts.replace("GUARD", "")));
}

#[test]
fn the_lookahead_of_an_empty_last_symbol_narrows_what_follows() {
    let sorts = r#"pub S = "{" Field+ "}"; Field = Id ":" T End; T { V = Id; App = T Id; }
        End { Last = GUARD; Semicolon = ";"; }"#;
    assert!(is_deterministic(&sorts.replace("GUARD", r#"&"}""#)));
    assert!(!is_deterministic(&sorts.replace("GUARD", "")));
}

#[test]
fn sorts_that_never_meet_share_their_bits() {
    let sort = r#"E { V = Id; Mul = E "*" E; Add = E "+" E; } priority E: left(Mul) > left(Add);"#;
    let one = compiled(&format!("pub S = E; {sort}"));
    let two = compiled(&format!(r#"pub S = E ":" T; {sort} {}"#, sort.replace('E', "T")));
    assert_eq!(two.bits.count, one.bits.count);
}
