//! Line widths, and what `#[format]` changes.

use bindwise_compiler::resolve::read_str;

use crate::Language;

#[test]
fn outer_groups_break_first() {
    let language =
        Language::new(r#"pub E { V = Id; Call = Id "(" E ** "," ")"; Add = E "+" E; } priority E: left(Add);"#);
    let source = "f(g(a, b), h(c + d + e))";
    assert_eq!(language.print_within(source, 24), source);
    assert_eq!(language.print_within(source, 23), "f(\n    g(a, b),\n    h(c + d + e)\n)");
    assert_eq!(language.print_within(source, 13), "f(\n    g(a, b),\n    h(\n        c + d\n            + e\n    )\n)");
}

#[test]
fn clauses_break_together_with_no_hints() {
    let language = Language::new(
        r#"pub Query = "select" E ++ "," ("from" E)? ("order"i "by"i E)?;
        E { V = Id; In = E "not" "in" E; Case = "case" ("when" E "then" E)+ "end"; }
        priority E: left(In);"#,
    );
    let source = "select a, b from c order by d";
    assert_eq!(language.print_within(source, 29), source);
    assert_eq!(language.print_within(source, 28), "select a, b\nfrom c\norder by d");
    assert_eq!(language.print_within("select a not in bbbbbb", 14), "select a\n    not in bbbbbb");
    assert_eq!(language.print_within("select case when a then b end", 20), "select case\n    when a then b\nend");
}

#[test]
fn the_clauses_of_a_bracketed_statement_are_indented() {
    let language = Language::new(r#"pub Query = "select" E "from" E ("where" E)?; E { V = Id; Sub = "(" Query ")"; }"#);
    let source = "select a from (select b from c) where d";
    assert_eq!(language.print_within(source, 22), "select a\nfrom (select b from c)\nwhere d");
    assert_eq!(language.print_within(source, 14), "select a\nfrom (\n    select b\n    from c\n)\nwhere d");
}

#[test]
fn a_body_that_does_not_fit_is_indented_with_no_hints() {
    let language = Language::new(
        r#"pub E {
            V = Id; Block = Block; Let = "let" Id "=" E "in" E; While = "while" "(" E ")" E;
            #[longest] Match = "match" E "with" Arm ++ "|"; For = "for" E "in" Id Block;
        }
        Arm = Id "->" E; Block = "{" Id* "}";"#,
    );
    for (source, width, wanted) in [
        ("let a = bbbbbbbb in c", 14, "let a =\n    bbbbbbbb\nin c"),
        ("while (a) bbbbbbbb", 14, "while (a)\n    bbbbbbbb"),
        ("while (a) { bbbb }", 14, "while (a) {\n    bbbb\n}"),
        ("for a in b { cccc }", 14, "for a in b {\n    cccc\n}"),
        ("match a with b -> c | d -> eeeeeeee", 16, "match a with\n    b -> c\n    | d ->\n        eeeeeeee"),
    ] {
        assert_eq!(language.print_within(source, width), wanted);
    }
}

#[test]
fn a_hint_about_lines_replaces_the_breaks_between_clauses() {
    let language = Language::new(r#"pub E { V = Id; #[format(wrap(b))] If = "if" a:E "then" b:E "else" c:E; }"#);
    assert_eq!(language.print_within("if a then b else c", 12), "if a then\n    b else c");
}

#[test]
fn blocks_and_lines() {
    Language::new(
        r#"#![format(indent = 2, block(Block))]
        #[format(line_before(S))] pub Block = S*;
        S { Call = Id "(" Function? ")"; #[format(line_before("else"))] If = "if" Id "then" Block ("else" Block)? "end"; }
        #[format(line_after(Id))] Function = "function" ("@" ~ Id)? Block "end";"#,
    )
    .prints(&[
        ("if a then b() c() else end d()", "if a then\n  b()\n  c()\nelse end\nd()"),
        ("a(function b() end) c(function end)", "a(function\n  b()\nend)\nc(function end)"),
        ("a(function @b end)", "a(function @b\nend)"),
    ]);
}

#[test]
fn breaks_and_wraps() {
    let language = Language::new(
        r#"pub E { V = Id; #[format(hug("<"), fill(Id))] List = "<" Id* "/";
            #[format(wrap(then, otherwise), break_before("else"))] If = "if" test:E "then" then:E "else" otherwise:E; }"#,
    );
    let source = "if a then bbbbbb else c";
    assert_eq!(language.print_within(source, 23), source);
    assert_eq!(language.print_within(source, 22), "if a then bbbbbb\nelse c");
    assert_eq!(language.print_within(source, 15), "if a then\n    bbbbbb\nelse c");
    assert_eq!(language.print_within("if a then < b c d e f g / else h", 15), "if a then < b c\n    d e f g /\nelse h");
}

#[test]
fn a_joined_sign_opens_up_after_a_part_that_asks_for_a_space() {
    Language::new(r#"#[format(no_space_before("="), no_space_after("="), space_after(kind))] pub P = name:Id kind:(":" Id)? "=" value:Id;"#)
        .prints(&[("a = b", "a=b"), ("a:t=b", "a: t = b")]);
}

#[test]
fn spaces() {
    Language::new(
        r#"#[format(no_space_before(".."), no_space_after(".."))]
        pub S { Range = Id ".." Id; #[format(space_before(":", "("), space_after("("))] Typed = Id ":" Id "(" ")"; }"#,
    )
    .prints(&[("a .. b", "a..b"), ("a:b()", "a : b ( )")]);
}

#[test]
fn a_mistake_in_the_attribute_is_named() {
    for (attribute, message) in [
        ("#[format(blok(a))]", "there is no hint `blok`; did you mean `block`?"),
        ("#[format(block(b))]", "this production does not have a label, sort or token `b`"),
        (r#"#![format(wrap("y"))]"#, r#"no production has the literal `"y"`"#),
        ("#[format(block)]", "`block` takes labels"),
        ("#[format(block(a a))]", "`block` takes labels"),
        ("#[format(block(a) wrap(a))]", "expected `,`"),
        ("#[format(indent = 2)]", "`indent` is for the whole block"),
        ("#![format(indent = 200)]", "at most 16"),
        ("#[format]", "expected hints"),
        (r#"#[format(block(a))] token T = "t";"#, "`#[format]` belongs on a production"),
    ] {
        let (_, errors) = read_str(&format!(r#"{attribute} pub S = a:"x";"#));
        assert!(matches!(&errors[..], [only] if only.message().contains(message)), "{attribute}: {errors:?}");
    }
}

#[test]
fn a_chain_of_one_operator_is_indented_once() {
    let language =
        Language::new(r#"pub E { V = Id; #[format(nest(E))] _ = "(" E ")"; Cat = E ".." E; } priority E: right(Cat);"#);
    assert_eq!(language.print_within("a .. b .. c", 1), "a\n    .. b\n    .. c");
    assert_eq!(language.print_within("(a .. b) .. c", 1), "(a\n        .. b)\n    .. c");
}

#[test]
fn a_last_comma_keeps_the_elements_on_lines_of_their_own() {
    let language = Language::new(r#"pub Call = Id "(" Arguments ")"; Arguments = Id **? ",";"#);
    assert_eq!(language.format("f(a,b,)", 80), "f(\n    a,\n    b,\n)\n");
    assert_eq!(language.format("f(a,\nb)", 80), "f(a, b)\n");
}
