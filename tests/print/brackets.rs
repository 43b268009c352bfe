//! Where brackets go.

use crate::Language;

#[test]
fn the_smallest_node_on_a_spine_gets_the_bracket() {
    Language::new(
        r#"pub E { V = Id; _ = "(" E ")"; Mul = E "*" E; Add = E "+" E; Fun = "fun" Id "->" E; }
        priority E: left(Mul) > left(Add) > Fun;"#,
    )
    .prints(&[
        ("(a + b * fun x -> c) + d", "a + b * (fun x -> c) + d"),
        ("a * (fun x -> (b + c))", "a * fun x -> b + c"),
    ]);
}

#[test]
fn an_operator_of_a_wrapped_sort_is_bracketed_as_its_wrapper() {
    Language::new(
        r#"pub E { V = Id; _ = "(" E ")"; Bin = Binary; }
        Binary { Mul = E "*" E; Add = E "+" E; }
        priority E: left(Bin::Mul) > left(Bin::Add);"#,
    )
    .prints(&[("((a + b)) * (c * d) + (e)", "(a + b) * (c * d) + e")]);
}

#[test]
fn a_helper_sort_with_a_bracket_closes_its_operator() {
    Language::new(
        r#"pub E { V = Id; _ = "(" E ")"; Add = E "+" E; Do = "do" T; }
        T { Of = "of" E; _ = "{" T "}"; }
        priority E: left(Add) > Do;"#,
    )
    .prints(&[("(do of a) + b", "do { of a } + b")]);
}

#[test]
fn exclusions() {
    Language::new(
        r#"pub E { V = Id; _ = "(" E ")"; New = Id "{" "}"; Add = E "+" E; If = "if" E -- New "{" E - V "}"; }
        priority E: left(Add);"#,
    )
    .prints(&[("if (a + b {} + c) { (d) }", "if a + (b {}) + c { (d) }"), ("if (a) { (b {}) }", "if a { b {} }")]);
}

#[test]
fn lookaheads() {
    Language::new(
        r#"pub E { V = Id; _ = "(" E ")"; App = E !"-" E; Neg = "-" E; Sub = E "-" E; Or = E "|" E;
            Case = "case" Id ++ "|" !"|"; }
        priority E: left(App) > Neg > left(Sub) > left(Or);"#,
    )
    .prints(&[("f (-a)", "f (-a)"), ("(f) - (a)", "f - a"), ("(a - case b) | c", "a - (case b) | c")]);
}

#[test]
fn a_bracket_may_go_around_what_follows_a_lookahead() {
    Language::new(
        r#"pub S = Id !"-" E; E { V = Id; _ = "(" E ")"; Neg = "-" E; Bang = E "!"; } priority E: Neg > Bang;"#,
    )
    .prints(&[("a (-b!)", "a (-b)!")]);
}

#[test]
fn a_later_bracket_serves_where_the_first_cannot() {
    Language::new(
        r#"pub S = !"(" E; E { V = Id; _ = "(" E ")"; _ = "begin" E "end"; Mul = E "*" E; Add = E "+" E; }
        priority E: left(Mul) > left(Add);"#,
    )
    .prints(&[("begin a + b end * begin c + d end", "begin a + b end * (c + d)")]);
}

#[test]
fn a_preferred_reading_is_kept_away() {
    let language = Language::new(
        r#"pub P = S*; S { #[prefer] Declare = Id "*" Id ";"; Do = E ";"; }
        E { V = Id; _ = "(" E ")"; Mul = E "*" E; } priority E: left(Mul);"#,
    );
    language.prints(&[("a * b; (a * b); (a * b * c);", "a * b; (a) * b; a * b * c;")]);
    let many = language.print_within(&"(a * b); (c);".repeat(500), usize::MAX);
    assert_eq!((many.matches('(').count(), many.matches("; c;").count()), (500, 500));
}

#[test]
fn an_ambiguity_is_kept_away() {
    Language::new(r#"pub E { V = Id; _ = "(" E ")"; Add = E "+" E; }"#)
        .prints(&[("((a + b) + (c))", "(a + b) + c"), ("a + (b + (c + d))", "a + (b + (c + d))")]);
}

#[test]
fn a_literal_that_the_tree_does_not_keep_is_written_where_it_matters() {
    Language::new(
        r#"pub P = S*; S = E ";"? !"+"; E { V = Id; Neg = "-" E; Sub = E "-" E; } priority E: Neg > left(Sub);"#,
    )
    .prints(&[("a; b;", "a b")]);
    Language::new(r#"pub P = S*; S = E ";"?; E { V = Id !"("; Call = Id "(" ")"; Unit = "(" ")"; }"#)
        .prints(&[("a; (); b; c();", "a; () b c()")]);
}

#[test]
fn a_large_tree_may_need_brackets_and_omitted_literals_in_many_places() {
    let language =
        Language::new(r#"pub P = S*; S = "do" E ";"? Id?; E { V = Id; _ = "[" E "]"; Add = E "+" E; Two = Id Id; }"#);
    let text = language.print_within(&"do [a + b] + c do a; b ".repeat(400), usize::MAX);
    assert!(text.len() < 400 * 30, "{}", &text[..200]);
}

#[test]
fn a_literal_that_a_lookahead_needs_is_written() {
    let language = Language::new(
        r#"pub Call = "(" plain:(Plain ","?)* keyed:(Id "=" Id &("," | ")") ","?)* rest:Rest? ")";
        Plain = Id &("," | ")"); Rest = "*" Id &("," | ")") ","? Plain*;"#,
    );
    language.prints(&[
        ("(a, b, c=d, e=f,)", "(a, b, c = d, e = f)"),
        ("(a, *b, c)", "(a, * b, c)"),
        ("(*b,)", "(* b)"),
    ]);
    let long = format!("({}a)", "a, ".repeat(3000));
    assert_eq!(language.print_within(&long, usize::MAX), long);
}
