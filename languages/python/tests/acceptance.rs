//! Which programs parse. In the files under `cases/` each line is a program, filed under what CPython 3.11's
//! `ast.parse` says of it. `⏎`, `␍`, `⇥` and `␌` stand for a line feed, a carriage return, a tab and a form feed.

use bindwise::{ErrorKind, ParseError};
use bindwise_python::Module;

fn outcomes(cases: &str) -> impl Iterator<Item = (&str, Result<(), ParseError>)> {
    assert!(!cases.is_empty());
    cases.lines().map(|case| {
        let text = case.replace('⏎', "\n").replace('␍', "\r").replace('⇥', "\t").replace('␌', "\x0C");
        (case, Module::parse(&text).map(drop))
    })
}

fn assert_all_parse(cases: &str) {
    for (case, outcome) in outcomes(cases) {
        assert_eq!(outcome.map_err(|error| error.to_string()), Ok(()), "{case}");
    }
}

#[test]
fn what_cpython_parses_is_accepted() {
    assert_all_parse(include_str!("cases/accepted.txt"));
}

#[test]
fn what_cpython_rejects_is_a_syntax_or_layout_error() {
    for (case, outcome) in outcomes(include_str!("cases/rejected.txt")) {
        let kind = outcome.map_err(|error| error.kind());
        assert!(matches!(kind, Err(ErrorKind::Syntax | ErrorKind::Layout)), "{case}: {kind:?}");
    }
}

/// Keeps the manual's list true. A case that the grammar learns to reject moves to `rejected.txt`.
#[test]
fn the_documented_leniencies_are_accepted() {
    assert_all_parse(include_str!("cases/lenient.txt"));
}

#[test]
fn a_null_byte_is_refused_anywhere() {
    for text in ["a\0", "# \0", "'\0'", "b'\\\0'", "'''\0'''"] {
        assert!(Module::parse(text).is_err(), "{text:?}");
    }
}
