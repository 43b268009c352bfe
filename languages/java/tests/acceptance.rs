//! Which programs parse. In the files under `cases/` each line is a case, and a line `== PLACE` says where in a
//! source file the cases below it stand.

use bindwise::{ErrorKind, ParseError};
use bindwise_java::CompilationUnit;

fn outcomes(cases: &str) -> Vec<(&str, Result<(), ParseError>)> {
    let (mut before, mut after) = ("", "");
    let mut outcomes = Vec::new();
    for line in cases.lines() {
        (before, after) = match line {
            "== file" => ("", ""),
            "== member" => ("class A { ", "\n}"),
            "== statement" => ("class A { void f() { ", "\n} }"),
            "== expression" => ("class A { Object a = ", "\n; }"),
            _ => {
                outcomes.push((line, CompilationUnit::parse(&format!("{before}{line}{after}")).map(drop)));
                continue;
            }
        };
    }
    assert!(!outcomes.is_empty());
    outcomes
}

fn assert_all_parse(cases: &str) {
    for (case, outcome) in outcomes(cases) {
        assert_eq!(outcome.map_err(|error| error.to_string()), Ok(()), "{case}");
    }
}

#[test]
fn what_javac_parses_is_accepted() {
    assert_all_parse(include_str!("cases/accepted.txt"));
}

#[test]
fn what_javac_rejects_is_a_syntax_error() {
    for (case, outcome) in outcomes(include_str!("cases/rejected.txt")) {
        assert_eq!(outcome.map_err(|error| error.kind()), Err(ErrorKind::Syntax), "{case}");
    }
}

/// Keeps the manual's list true. A case that the grammar learns to reject moves to `rejected.txt`.
#[test]
fn the_documented_leniencies_are_accepted() {
    assert_all_parse(include_str!("cases/lenient.txt"));
}

#[test]
fn text_blocks_end_at_their_first_three_quotes() {
    let parses = |literal: &str| CompilationUnit::parse(&format!("class A {{ String a = {literal}; }}")).is_ok();
    for body in ["\n", " \t\r\n a", "\r\"a\"\" b ", "\n\\\"\"\" ", "\n a\\\n b\\\r\n\\s", "\n\\\\", "\n// /*"] {
        assert!(parses(&format!(r#""""{body}""""#)), "{body:?}");
    }
    for body in ["", "a\n", "\n\"", "\n\\", "\n\\q", "\n\"\"\" "] {
        assert!(!parses(&format!(r#""""{body}""""#)), "{body:?}");
    }
}

#[test]
fn a_keyword_does_not_end_inside_a_name() {
    assert!(CompilationUnit::parse("class $A { int$ x; }").is_ok());
    assert!(CompilationUnit::parse("class$A {}").is_err());
}

#[test]
fn a_file_may_be_empty_or_end_in_control_z() {
    for text in ["", "\x0C\r\n", "class A {}\n\x1A"] {
        assert!(CompilationUnit::parse(text).is_ok(), "{text:?}");
    }
}

#[test]
fn an_error_is_at_the_first_token_that_cannot_be_taken() {
    let error = CompilationUnit::parse("class A {\n    List<String> a = f(1 2);\n}").unwrap_err();
    assert!(error.to_string().starts_with("2:26: expected"), "{error}");
}
