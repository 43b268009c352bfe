use std::collections::BTreeSet;

use bindwise::{ErrorKind, ParseError, Selection};

use crate::{Parser, STATEMENTS};

const UNORDERED: &str = r#"
    skip r"\s+";
    token Id = r"[a-z]+" - keywords;
    pub All = E ++ ";";
    E { V = Id; _ = "(" E ")"; Mul = E "*" E; And = E "&" E; Or = E "|" E; Not = "!" E; }
    priority E: left(Mul) > left(And);
    priority E: Mul > left(Or);
    priority E: Not > Mul;
"#;

fn texts(error: &ParseError) -> BTreeSet<&str> {
    error.readings().iter().filter_map(|reading| reading.text()).collect()
}

#[test]
fn each_reading_has_the_fewest_brackets() {
    let error = Parser::new(UNORDERED).error("x; y * (a * b & !c | d); z");
    assert_eq!((error.kind(), error.found()), (ErrorKind::Ambiguous, Some("a * b & !c | d")));
    assert_eq!(texts(&error), BTreeSet::from(["(a * b & !c) | d", "a * b & (!c | d)"]));
    assert!(!error.has_more_readings());
}

#[test]
fn every_suggestion_parses_to_a_tree_of_its_own() {
    let parser = Parser::new(UNORDERED);
    for (text, count) in [("a & b | c & d", 4), ("a & b & c | d", 2)] {
        let error = parser.error(text);
        let spliced = |inner: &str| [&text[..error.span().start], inner, &text[error.span().end..]].concat();
        let trees: BTreeSet<String> = texts(&error).iter().map(|it| parser.tree(&spliced(it)).unwrap()).collect();
        assert_eq!((trees.len(), error.readings().len()), (count, count), "{error}");
    }
}

#[test]
fn an_ambiguity_that_all_readings_share_comes_first() {
    let error = Parser::new(UNORDERED).error("x & (a & b | c) | y");
    assert_eq!(error.found(), Some("a & b | c"));
}

#[test]
fn a_reading_that_no_brackets_select_is_named() {
    let parser = Parser::new(
        r#"skip " "; token Id = r"[a-z]+";
        pub E { V = Id; _ = "(" E ")"; Less = E "<" E; More = E ">" E; Generic = Id "<" Id ">" E; }
        priority E: left(Less, More) > Generic;"#,
    );
    let error = parser.error("f < a > b");
    let reading = |name: &str| error.readings().iter().find(|it| it.production() == name).unwrap();
    assert_eq!(reading("E::Generic").selection(), &Selection::Impossible);
    assert!(reading("E::More").text().is_some(), "{error}");
    assert!(error.to_string().contains("as `E::Generic`, which no brackets can select"), "{error}");
}

#[test]
fn readings_that_differ_in_a_repeated_text_show_its_place() {
    let message = Parser::new(r#"pub E { One = "1"; Add = E "+" E; }"#).error("1+1+1").to_string();
    assert!(message.contains("select: [1+1]+1") && message.contains("select: 1+[1+1]"), "{message}");
}

#[test]
fn words_and_signs_that_would_run_together_get_spaces() {
    let words = r#"skip " "; token Id = r"[a-z]+" - keywords; pub E { V = Id; _ = "begin" E "end"; Add = E "+" E; }"#;
    let error = Parser::new(words).error("a+b+c");
    assert_eq!(texts(&error), BTreeSet::from(["begin a+b end+c", "a+ begin b+c end"]));

    let signs =
        r#"skip " "; skip r"\(\*.*"; token Id = r"[a-z]"; pub E { V = Id; _ = "(" E ")"; At = "*" E; Q = E "?"; }"#;
    assert_eq!(texts(&Parser::new(signs).error("*a?")), BTreeSet::from(["( *a )?", "*(a?)"]));
}

#[test]
fn the_message_is_bounded_however_many_readings_there_are() {
    let chain = "a & b | ".repeat(12) + "c";
    let ones = Parser::new(r#"pub S { Three = S S S; Two = S S; One = "1"; }"#);
    for error in [Parser::new(UNORDERED).error(&chain), ones.error(&"1".repeat(20))] {
        assert_eq!(error.kind(), ErrorKind::Ambiguous);
        assert!(error.has_more_readings() && error.readings().len() > 1 && error.to_string().len() < 1500, "{error}");
    }
}

#[test]
fn operators_that_do_not_associate_show_both_bracketings() {
    let error = Parser::new(STATEMENTS).error("f(a + 1 == b * 2 == c);");
    assert_eq!(error.kind(), ErrorKind::NonAssociative);
    assert_eq!(texts(&error), BTreeSet::from(["(a + 1 == b * 2) == c", "a + 1 == (b * 2 == c)"]));

    let nested = r#"pub E { V = "x"; _ = "(" E ")"; Neg = "-" E; } priority E: non_nested(Neg);"#;
    assert_eq!(texts(&Parser::new(nested).error("--x")), BTreeSet::from(["-(-x)"]));
}
