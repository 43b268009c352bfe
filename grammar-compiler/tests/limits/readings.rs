//! What several readings may cost.

use bindwise_runtime::{ErrorKind, Limits};

use crate::{Parser, work};

const WORST: &str = r#"token B = r"b"; pub S { Three = S S S; Two = S S; One = B; }"#;

#[test]
fn the_worst_grammar_is_ambiguous_on_a_short_text() {
    assert_eq!(Parser::new(WORST).parse(&"b".repeat(100), Limits::DEFAULT).unwrap_err().kind(), ErrorKind::Ambiguous);
}

#[test]
fn the_worst_grammar_is_refused_on_a_long_text() {
    Parser::new(WORST).assert_refused(&"b".repeat(100_000), Limits::DEFAULT, "`work_per_byte`");
}

#[test]
fn long_productions_stay_cubic() {
    let parser = Parser::new(r#"token B = r"b"; pub S { Eight = S S S S S S S S; Two = S S; One = B; }"#);
    assert_eq!(parser.parse(&"b".repeat(36), Limits::DEFAULT).unwrap_err().kind(), ErrorKind::Ambiguous);
}

#[test]
fn cheap_text_does_not_pay_for_costly_text() {
    let parser = Parser::new(&format!(r#"skip " "; {WORST}"#));
    let (costly, cheap) = ("b".repeat(40), " ".repeat(4_000_000));
    assert_eq!(parser.parse(&costly, work(40)).unwrap_err().kind(), ErrorKind::Ambiguous);
    parser.assert_refused(&format!("{costly}{cheap}"), work(2), "`work_per_byte` of 2");
    parser.assert_refused(&format!("{cheap}{costly}"), work(2), "`work_per_byte` of 2");
}

/// Only the last token tells what all the others were.
const UNDECIDED: &str = r#"token X = r"x"; pub S { L = A* "l"; R = B* "r"; } A = X; B = X;"#;

#[test]
fn readings_may_last_for_the_whole_input() {
    let text = format!("{}r", "x".repeat(200_000));
    assert_eq!(Parser::new(UNDECIDED).parse(&text, Limits::DEFAULT), Ok(200_001));
}

#[test]
fn their_memory_has_a_limit() {
    let mut limits = Limits::DEFAULT;
    limits.memory_per_byte = 10;
    let parser = Parser::new(UNDECIDED);
    assert_eq!(parser.parse("xxxr", limits), Ok(4));
    parser.assert_refused(&format!("{}r", "x".repeat(200_000)), limits, "`memory_per_byte` of 10");
}

/// The tables allow a newline after any operand, and only the bottom of the stack shows that it is layout here.
#[test]
fn trials_do_not_go_down_a_deep_stack_twice() {
    let sorts = r#"skip r"[ \n]"; token Newline = "\n";
        E { Var = "a"; List = "[" E "]"; Pow = E "^" E; } priority E: right(Pow);"#;
    let text = format!("[{}a]\n", "a\n^".repeat(10_000));
    assert_eq!(Parser::new(&format!("pub S = E Newline; {sorts}")).parse(&text, work(100)), Ok(20_003));
    let undecided =
        format!(r#"token X = r"x"; pub S {{ L = A E Newline "l"; R = B E Newline "r"; }} A = X; B = X; {sorts}"#);
    assert_eq!(Parser::new(&undecided).parse(&format!("x{text}r"), work(200)), Ok(20_004));
}

#[test]
fn trials_tell_a_stack_from_the_one_that_it_replaced() {
    let parser = Parser::new(
        r#"skip r"[ \n]"; token Newline = "\n"; pub S = Line*; Line { Open = "(" E ")"; Ended = "<" E Newline; }
        E { Var = "a"; Pow = E "^" E; } priority E: right(Pow);"#,
    );
    let chain = format!("{}a", "a^".repeat(100));
    assert_eq!(parser.parse(&format!("({chain}\n)<{chain}\n({chain}\n)"), Limits::DEFAULT), Ok(3 * 202 + 1));
}

#[test]
fn paths_over_empty_trees_are_walked_once() {
    let parser = Parser::new(
        r#"token X = r"x"; token Y = r"y"; pub S { Many = O O O X T T T; One = Y; } T { S = S; None = ; } O { S = S; None = ; }"#,
    );
    assert_eq!(parser.parse("yxyxyxyx", work(20)).unwrap_err().kind(), ErrorKind::Ambiguous);
}

#[test]
fn preferences_rank_any_number_of_alternatives() {
    let parser = Parser::new(r#"token B = r"b"; pub S = L R; L = X*; R = Y*; X { #[prefer] X = B; } Y = B;"#);
    assert_eq!(parser.parse(&"b".repeat(300), work(100)), Ok(303));
}
