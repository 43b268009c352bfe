use bindwise::{Expected, NoteKind};

use crate::{Parser, STATEMENTS};

#[test]
fn the_message_has_the_line_a_caret_and_the_cause() {
    let error = Parser::new(STATEMENTS).error("{\n  f(a +\n    b;\n}");
    let wanted = "\
3:6: expected an operator, `)` or `,`, found `;`
 3 |     b;
   |      ^
note: 2:4: unclosed `(`: its `)` is missing
 2 |   f(a +
   |    ^";
    assert_eq!(error.to_string(), wanted);
    assert_eq!(format!("{error:#}"), wanted.lines().next().unwrap());
}

#[test]
fn a_long_list_is_summarised_and_the_data_stays_exact() {
    let parser = Parser::new(STATEMENTS);
    let error = parser.error("let x = ;");
    assert_eq!(error.message(), "expected an expression, found `;`");
    let names: Vec<String> = error.expected().iter().map(Expected::to_string).collect();
    assert_eq!(names, ["Id", "Int", "Str", "`(`", "`-`", "`[`", "`nil`", "`true`"]);
    assert_eq!(parser.error("{ a; = }").expected_summary(), ["a statement", "`}`"]);
    assert_eq!(parser.error("f(;").expected_summary(), ["an expression", "`)`"]);
    assert_eq!(parser.error("let 1").message(), "expected a name, found `1`");
}

#[test]
fn a_display_name_stands_even_for_a_short_list() {
    let grammar = r#"pub Flag = "=" Truth; #[display_name("yes or no")] Truth { Y = "y"; N = "n"; }"#;
    assert_eq!(Parser::new(grammar).error("=").message(), "expected yes or no, found end of input");
}

#[test]
fn a_layout_error_calls_a_sort_what_a_syntax_error_does() {
    for (attribute, noun) in [("", "statement"), (r#"#[display_name("an order")]"#, "order")] {
        let grammar = format!(r#"skip r"\s+"; #[align(all)] pub Program = all:Stmt*; {attribute} Stmt = "go";"#);
        let wanted = format!("this {noun} starts in column 2, but the one on line 1 starts in column 1");
        assert_eq!(Parser::new(&grammar).error("go\n go").message(), wanted);
    }
}

#[test]
fn likely_causes_are_named_with_their_place() {
    let parser = Parser::new(STATEMENTS);
    let cases = [
        ("let end = 1;", Some((NoteKind::KeywordAsName, 4..7))),
        ("let x = end y;", None),
        ("f([1, 2);", Some((NoteKind::UnclosedBracket, 2..3))),
        ("{ f(1); { g(); }", Some((NoteKind::UnclosedBracket, 0..1))),
        ("a; while a do b;", Some((NoteKind::UnclosedBracket, 3..8))),
        ("{ a; ) }", None),
        ("f(a b);", None),
        ("f(\"(a), b);\ng();", Some((NoteKind::UnclosedToken, 2..3))),
        ("f(\"a\\qb\");", Some((NoteKind::MalformedToken, 5..6))),
        ("a; /* b;\nc;", Some((NoteKind::UnclosedComment, 3..5))),
        ("a /* b;\nc;", Some((NoteKind::UnclosedComment, 2..4))),
        ("a \"b\";", None),
    ];
    for (text, wanted) in cases {
        let error = parser.error(text);
        assert_eq!(error.notes().first().map(|note| (note.kind(), note.span())), wanted, "{error}");
    }
}

#[test]
fn the_longest_opener_is_blamed_whatever_would_close_it() {
    let parser = Parser::new(
        r##"skip r"\s+"; skip r"(?s)/\*.*?\*/"; skip r"(?s)<!--.*?-->"; skip r"(?s)=begin.*?=end";
        token Id = r"[a-z]+"; token Hex = r"0x[0-9a-f]+"; token Dollar = r"\$[a-z]+";
        token Regex = r"/[^/*\n][^/\n]*/"; token Quote = r"«[^»]*»"; token Data = r"(?s)<!\[CDATA\[.*?\]\]>";
        token Str = r"(?s)'''.*?'''" | !"'''" r"'[^'\n]*'";
        pub E {
            Str = Str; Id = Id; Hex = Hex; Dollar = Dollar; Regex = Regex; Quote = Quote; Data = Data;
            Sign = ("!" | "-") E; Div = E ("/" | "<") E;
        }
        priority E: Sign > left(Div);"##,
    );
    let cases = [
        ("/* a", Some("unclosed `/*`: it opens a comment, and no `*/` follows")),
        ("a /* b", Some("unclosed `/*`: it opens a comment, and no `*/` follows")),
        ("a / /(b", Some("unclosed `/`: it opens Regex, and no `/` follows")),
        ("<!-- a", Some("unclosed `<!--`: it opens a comment, and no `-->` follows")),
        ("a <!-- ?", Some("unclosed `<!--`: it opens a comment, and no `-->` follows")),
        ("a =begin b", Some("unclosed `=begin`: it opens a comment, and no `=end` follows")),
        ("«a", Some("unclosed `«`: it opens Quote, and no `»` follows")),
        ("<![CDATA[a", Some("unclosed `<![CDATA[`: it opens Data, and no `]]>` follows")),
        ("'''a\nb", Some("unclosed `'''`: it opens Str, and no `'''` follows")),
        ("'a\nb", Some("unclosed `'`: it opens Str, and no `'` follows")),
        ("0x", None),
        ("$", None),
    ];
    for (text, wanted) in cases {
        assert_eq!(parser.error(text).notes().first().map(|note| note.message()), wanted, "{text}");
    }
}

#[test]
fn the_caret_stays_under_wide_and_escaped_characters() {
    let parser = Parser::new(STATEMENTS);
    assert_eq!(parser.error("名前\t+ e\u{301} 字字").excerpt(), ("名前    + e\u{301} 字字", 12..16));
    let error = parser.error("\"\u{202e}\" \x1b[2J");
    assert_eq!(error.excerpt(), (r#""\u{202e}" \u{1b}[2J"#, 11..17));
    assert!(!error.to_string().contains(['\x1b', '\u{202e}']), "{error}");
}

#[test]
fn a_long_line_is_cut_around_the_error() {
    let half = "a; ".repeat(10_000);
    let error = Parser::new(STATEMENTS).error(&format!("{half}? {half}"));
    let (line, carets) = error.excerpt();
    assert!(line.starts_with('…') && line.ends_with('…') && error.to_string().len() < 400, "{error}");
    assert_eq!((line.chars().nth(carets.start), error.column()), (Some('?'), 30_001));
}

#[test]
fn a_string_with_code_inside_is_blamed_before_the_brackets_around_it() {
    let parser = Parser::new(
        r##"skip r"\s+"; token Id = r"[a-z]+"; token Text = r#"[^"'$\n]+"#; token Open = r"[FR]'"; token Close = "'";
        pub E { V = Id; Set = "{" E* "}"; #[no_skip] Str = "\"" Part* "\""; #[no_skip] Raw = Open Part* Close; }
        Part { Text = Text; Splice = "${" E "}"; }"##,
    );
    let cases = [("{ \"x ${b} y }", 2..3), ("{ \"x ${b}\n y }", 2..3), ("{ F'${b} }", 2..4), ("{ \"x ${b", 5..7)];
    for (text, opener) in cases {
        let error = parser.error(text);
        assert_eq!(error.notes().first().map(|note| note.span()), Some(opener), "{error}");
    }
}

#[cfg(feature = "miette")]
#[test]
fn a_miette_report_says_everything_once() {
    let (text, mut shown) = ("f(first", String::new());
    let error = Parser::new(STATEMENTS).error(text);
    let report = error.clone().into_report(text);
    miette::NarratableReportHandler::new().render_report(&mut shown, &*report).unwrap();
    for part in [error.message(), error.notes()[0].message(), text] {
        assert_eq!(shown.matches(part).count(), 1, "{shown}");
    }
}

#[cfg(feature = "miette")]
#[test]
fn miette_gets_a_label_for_the_error_and_its_cause() {
    let error = Parser::new(STATEMENTS).error("f(a");
    let labels = miette::Diagnostic::labels(&error).unwrap();
    assert_eq!(labels.map(|label| (label.offset(), label.len())).collect::<Vec<_>>(), [(3, 0), (1, 1)]);
}
