//! Printed text obeys the layout rules.

use crate::Language;

#[test]
fn aligned_lists_and_parts() {
    Language::new(r#"pub E { V = Id; #[align(body)] #[indent("do", body)] Do = "do" body:E+; }"#)
        .prints(&[("do\n a\n do\n  b\n  c\n d", "do a\n   do b\n      c\n   d")]);
    Language::new(r#"pub E { V = Id; Not = "not" E; #[align("if", "else")] If = "if" E "then" E "else" E; }"#)
        .prints(&[("not\n if a\n then b\n else c", "not if a then b\n    else c")]);
}

const BLOCKS: &str = r#"
    #[align(body)] pub Program = body:S*;
    S {
        #[single_line] Do = E;
        #[single_line("if", ":")] #[newline_indent("if", body)] #[align(body)] #[offside("if", body)]
        If = "if" test:E ":" body:S+;
    }
    E { V = Id; #[ignore_layout] _ = "(" E ")"; #[ignore_layout] List = "[" E ** "," "]"; Add = E "+" E; }
    priority E: left(Add);"#;

#[test]
fn indented_blocks() {
    let language = Language::new(BLOCKS);
    language.prints(&[("if a:\n b\n if c:\n   d\n e\nf", "if a:\n    b\n    if c:\n        d\n    e\nf")]);
    let source = "if a: // why\n // first\n b\n\n\n // second\n c\n // last\n// next\nd";
    let wanted = "if a: // why\n    // first\n    b\n\n    // second\n    c\n    // last\n// next\nd\n";
    assert_eq!(language.format(source, 80), wanted);
}

#[test]
fn only_what_ignores_layout_breaks_a_single_line() {
    let language = Language::new(BLOCKS);
    assert_eq!(
        language.print_within("if a + b:\n c + [d, e]", 1),
        "if a + b:\n    c + [\n        d,\n        e\n    ]"
    );
}

#[test]
fn wrapped_lines_stay_right_of_an_offside_anchor() {
    let language = Language::new(
        r#"pub S = "where" D; #[offside(name, value)] D = name:Id "=" value:E; E { V = Id; List = "[" E ** "," "]"; }"#,
    );
    assert_eq!(language.print_within("where f = [a, b]", 12), "where f = [\n          a,\n          b\n          ]");
}

#[test]
fn a_line_ends_where_only_that_tells_two_items_apart() {
    Language::new(r#"pub P = S*; S { V = Id; Neg = "-" Id; #[single_line] Sub = Id "-" Id; }"#)
        .prints(&[("a\n\n - b", "a\n-b")]);
}

#[test]
fn comparisons() {
    Language::new(r#"#[layout(b.first.col == a.first.col + 2 && c.first.line > b.last.line)] pub S = a:Id b:Id c:Id;"#)
        .prints(&[("x y\n    z", "x\n  y\nz")]);
}
