//! How programs are grouped, and what is said of bad indentation.

use bindwise::ErrorKind;
use bindwise_python::{Expr, Module, Statement, WithItems};

/// The text of each statement, parents first.
fn statements(source: &str) -> Vec<&str> {
    let module = Module::parse(source).unwrap();
    module.walk().filter(|node| node.get::<Statement>().is_some()).map(|node| &source[node.span()]).collect()
}

#[test]
fn brackets_that_agree_with_the_priorities_change_nothing() {
    for (plain, bracketed) in [
        ("a | b ^ c & d << e + f * g", "a | (b ^ (c & (d << (e + (f * g)))))"),
        ("a - b - c // d % e", "(a - b) - ((c // d) % e)"),
        ("-a ** -b ** c * d", "(-(a ** (-(b ** c)))) * d"),
        ("await a.b(c)[d] ** e", "(await (((a.b)(c))[d])) ** e"),
        ("not a < b | c and d or e", "((not (a < (b | c))) and d) or e"),
        ("a if b else c if d else e", "a if b else (c if d else e)"),
        ("lambda: a if b else lambda: c or d", "lambda: (a if b else (lambda: (c or d)))"),
        ("[a for a in b or c if d if e]", "[a for a in (b or c) if (d) if (e)]"),
    ] {
        assert_eq!(Expr::parse(plain).unwrap(), Expr::parse(bracketed).unwrap(), "{plain}");
    }
}

#[test]
fn a_chain_is_one_node() {
    assert!(matches!(&*Expr::parse("a < b is not c").unwrap(), Expr::Compare { rest, .. } if rest.len() == 2));
    assert!(matches!(&*Expr::parse("a or b or c or d").unwrap(), Expr::Or { rest, .. } if rest.len() == 3));
}

#[test]
fn a_line_break_ends_a_statement_unless_something_joins_the_lines() {
    assert_eq!(statements("a\n(b)\n-c\n'd'\n'e'"), ["a", "(b)", "-c", "'d'", "'e'"]);
    assert_eq!(statements("a \\\n(b\n) - '''\n''' 'c'\nd"), ["a \\\n(b\n) - '''\n''' 'c'", "d"]);
}

#[test]
fn its_column_gives_an_else_to_one_statement() {
    assert_eq!(statements("for a in b:\n if c: d\n else: e")[1], "if c: d\n else: e");
    assert_eq!(statements("for a in b:\n if c: d\nelse: e")[1], "if c: d");
}

#[test]
fn parentheses_after_with_hold_items_if_they_can() {
    let is_parenthesized = |source| match &*Module::parse(source).unwrap().body[0] {
        Statement::With { items, .. } => matches!(**items, WithItems::Parenthesized(_)),
        other => panic!("{other:?}"),
    };
    assert!(is_parenthesized("with (a, b): c"));
    assert!(!is_parenthesized("with (a, b) as c: d"));
}

#[test]
fn bad_indentation_is_put_into_words() {
    for (source, message) in [
        ("if a:\n    b\n     c", "3:6: this statement starts in column 6, but the one on line 2 starts in column 5"),
        ("if a:\n    b\n   c", "3:4: this statement starts in column 4, but the one on line 2 starts in column 5"),
        (
            "if a:\n    b\n else: c",
            "3:2: this else clause starts in column 2, but the `if` on line 1 starts in column 1",
        ),
        ("def a():\nb", "2:1: this line starts in column 1, but must be indented past the `def` on line 1"),
        ("a = 1 +\n2", "2:1: this must be on the same line as"),
    ] {
        let error = Module::parse(source).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Layout, "{error}");
        assert!(error.to_string().starts_with(message), "{error}");
    }
}

#[test]
fn deep_and_long_programs_parse_within_the_default_limits() {
    let nested: String = (0..500).map(|depth| " ".repeat(depth) + "if a:\n").collect();
    let unwound: String = (0..=500).rev().map(|depth| " ".repeat(depth) + "b\n").collect();
    assert_eq!(statements(&(nested + &unwound)).len(), 1001);
    assert_eq!(statements(&"def a(b):\n    c, d = b\n    (c)\n".repeat(3000)).len(), 9000);
    assert_eq!(statements(&format!("{}a{} = b", "(\n".repeat(5000), ",)\n".repeat(5000).trim_end())).len(), 1);
}

#[test]
fn a_repair_cannot_put_a_definition_on_its_decorators_line() {
    let start = "class A:\n    @classmet\u{1}\0\0\0\0\0\0\0def setUpC";
    assert!(Module::complete(start, start.len()).iter().all(|proposal| proposal.span().end == start.len()));
    let whole = format!("{start}lass(cls):\n        pass\n");
    let tree = Module::recover(&whole).tree.unwrap();
    assert!(matches!(*tree.body[0], Statement::Class { .. }), "{tree:?}");
}
