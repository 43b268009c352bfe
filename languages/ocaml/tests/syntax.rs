//! What is accepted and rejected. Each line of a file in `cases` is a program, filed under the compiler's answer.

use bindwise::{ErrorKind, ParseError};
use bindwise_ocaml::{Implementation, Interface};

fn implementation(text: &str) -> Result<(), ParseError> {
    Implementation::parse(text).map(drop)
}

fn interface(text: &str) -> Result<(), ParseError> {
    Interface::parse(text).map(drop)
}

/// Checks that every line gets this kind of error, or none.
#[track_caller]
fn check(cases: &str, parse: fn(&str) -> Result<(), ParseError>, expected: Option<ErrorKind>) {
    let answers = cases.lines().map(|line| (line, parse(line).err().map(|error| (error.kind(), error.span()))));
    let wrong: Vec<_> = answers.filter(|(_, error)| error.as_ref().map(|&(kind, _)| kind) != expected).collect();
    assert!(wrong.is_empty(), "{wrong:?}");
}

#[test]
fn valid_programs() {
    check(include_str!("cases/valid.ml.txt"), implementation, None);
    check(include_str!("cases/valid.mli.txt"), interface, None);
}

#[test]
fn invalid_programs() {
    check(include_str!("cases/invalid.ml.txt"), implementation, Some(ErrorKind::Syntax));
    check(include_str!("cases/invalid.mli.txt"), interface, Some(ErrorKind::Syntax));
}

#[test]
fn line_ends() {
    for valid in ["", "a\r\n\x0C\r\r\nb", "a\n# 1 \"f\"\n+ b", "'\r\n'", "\"a\\\n  b\n\""] {
        assert!(implementation(valid).is_ok(), "{valid:?}");
    }
    for invalid in ["a\rb", "a # 1 \"f\"\n+ b", "# 1 \"f\n\"", "a\\\nb"] {
        assert!(implementation(invalid).is_err(), "{invalid:?}");
    }
}

#[test]
fn an_error_is_at_the_first_token_that_cannot_follow() {
    let text = "let f x =\n  if x then a; b else c";
    assert_eq!(&text[implementation(text).unwrap_err().span()], "else");
}

#[test]
fn depth_and_length_are_no_limit() {
    let size = 20_000;
    let nested = |open: &str, close: &str| format!("{} a {}", open.repeat(size), close.repeat(size));
    for text in [nested("(* ", " *)"), nested("[ ", " ]"), nested("let a = b in ", ""), nested("a :: ", "")] {
        assert!(implementation(&text).is_ok(), "{}", &text[..20]);
    }
    let sequence = nested("a; ", ";");
    let file = Implementation::parse(&sequence).unwrap();
    assert_eq!(file.evaluation.as_ref().unwrap().value.expressions().count(), size + 1);
}
