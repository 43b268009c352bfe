//! What the formatter keeps of a source.

use bindwise::{ErrorKind, PrintErrorKind};
use bindwise_model::generate::Rng;

use crate::Language;

const STATEMENTS: &str = r#"
    #[format(line_before(S))] pub Program = S*;
    S { Do = E ";"; #[format(block(S))] Block = "{" S* "}";
        #[longest] #[format(wrap(S), break_before("else"))] If = "if" "(" E ")" S ("else" S)?; }
    E { V = Id; _ = "(" E ")"; Call = Id "(" E **? "," ")"; Neg = "-" E; Div = E "/" E; }
    priority E: Neg > left(Div);"#;

#[test]
fn comments_keep_their_places() {
    let language = Language::new(STATEMENTS);
    for (source, wanted) in [
        (
            "\n\n// head\n\n\na;// tail\n\n\n\n/* own */\nb;\n\n// end\n\n",
            "// head\n\na; // tail\n\n/* own */\nb;\n\n// end\n",
        ),
        ("f( /* a */ a /* b */ ,b);", "f(/* a */ a /* b */, b);\n"),
        ("f(a, // first\nb);", "f(\n    a, // first\n    b\n);\n"),
        ("{\n\n// only\n}{a;\n// last\n\n}", "{\n    // only\n}\n{\n    a;\n    // last\n}\n"),
        ("a / // why\nb;", "a / // why\n    b;\n"),
        ("// nothing else", "// nothing else\n"),
        ("", ""),
    ] {
        assert_eq!(language.format(source, 80), wanted);
    }
}

#[test]
fn the_later_lines_of_a_comment_move_with_its_first() {
    let language = Language::new(STATEMENTS);
    for (source, wanted) in [
        ("{\n/* a\n * b\n\n */\nc;}", "{\n    /* a\n     * b\n\n     */\n    c;\n}\n"),
        ("\t/* a\r\n\t * b\r\n\t */ c;\r\n", "/* a\r\n * b\r\n */ c;\r\n"),
        ("a;      /* b\n           c */", "a; /* b\n      c */\n"),
        // They move together, as far as the leftmost can.
        ("    /* a\n  b\n      c */", "/* a\nb\n    c */\n"),
        ("a;    // b\n      // c\n// d\ne;  // f\n    // g", "a; // b\n   // c\n// d\ne; // f\n   // g\n"),
    ] {
        assert_eq!(language.format(source, 80), wanted);
    }
}

#[test]
fn signs_that_could_be_one_token_are_not_brought_together() {
    let language = Language::new(r#"pub T { Name = Id; Of = Id "<" T ">"; Shift = "(" Id ">>" Id ")"; }"#);
    assert_eq!(language.format("a<b< c > >", 80), "a<b<c> >\n");
    assert_eq!(language.format("a<b< c >>", 80), "a<b<c>>\n");
}

#[test]
fn tokens_and_line_endings_are_the_sources() {
    let language = Language::new(STATEMENTS);
    assert_eq!(
        language.format("\u{feff}f(((a)),);\r\n\r\n{b;}", 80),
        "\u{feff}f(\r\n    ((a)),\r\n);\r\n\r\n{\r\n    b;\r\n}\r\n"
    );
}

const LINES: &str = r#"token Doc = r"![^\n]*"; #[format(line_before(S))] pub P = S*;
    S { Doc = Doc; Set = Id "=" Id ";"; Block = "{" S* "}"; }"#;

#[test]
fn a_token_may_hold_half_of_a_line_ending() {
    let language = Language::new(LINES);
    let source = "! a\na=b;c=d; // x\n{! b\n\ne=f;}\n! c\n";
    let formatted = "! a\na = b;\nc = d; // x\n{\n    ! b\n\n    e = f;\n}\n! c\n";
    for ending in ["\n", "\r\n"] {
        assert_eq!(language.format(&source.replace('\n', ending), 80), formatted.replace('\n', ending));
    }
    let many = "! a\r\na = b;\n".repeat(2000);
    assert_eq!(language.print_within(&many, 80), many.trim_end());
}

#[test]
fn mixed_line_endings_are_stable() {
    let language = Language::new(LINES);
    language.format("a\r\n=b; ! last", 80);
    Language::new(r#"token Doc = r"![^\n]*"; pub P = Id Doc;"#).format("a\r\n! last", 80);
    for source in ["a\r\n=b; ! a\nc=d;e=f;", "a\r=b; ! a\n{c=d;}", "a\n=b; ! a\r\n{c=d;}", "! a\r\n\n! b\n\ra=b;"] {
        language.format(source, 80);
    }
}

#[test]
fn one_line_ending_is_chosen_for_all_lines() {
    let language = Language::new(LINES);
    for (source, wanted) in [
        ("a=b;\r\nc=d;\ne=f;", "a = b;\r\nc = d;\r\ne = f;\r\n"),
        ("a=b;\nc=d;\r\n", "a = b;\nc = d;\n"),
        // The ending after `Doc` cannot change, so it sets the others.
        ("a=b;\r\n! a\nc=d;", "a = b;\n! a\nc = d;\n"),
        ("a=b;\n! a\r\nc=d;", "a = b;\r\n! a\r\nc = d;\r\n"),
        ("! a\r\n! b\nc=d;", "! a\r\n! b\nc = d;\r\n"),
        ("a=b;\r\n! last", "a = b;\r\n! last"),
    ] {
        assert_eq!(language.format(source, 80), wanted);
    }
}

#[test]
fn formatting_is_stable_whatever_the_line_endings() {
    let (language, rng) = (Language::new(LINES), &mut Rng::with_seed(1));
    for _ in 0..300 {
        let mut source = String::new();
        for _ in 0..rng.usize(1..6) {
            let line = ["a=b;", "{}", "! a", "// b", "/* c */", ""][rng.usize(..6)];
            source.extend([line, ["\n", "\r\n", "\r", "\r\n\n", ""][rng.usize(..5)]]);
        }
        language.format(&source, 80);
    }
}

#[test]
fn formatting_is_stable_whatever_stands_in_the_gaps() {
    const GAPS: [&str; 12] = [
        " ",
        " ",
        " ",
        " ",
        "\n",
        "\n\n  ",
        " // a\n",
        "\n   // b\n\n",
        " /* c */ ",
        "\n/* d */ ",
        " /* e\n e */ ",
        " /**/\n",
    ];
    let language = Language::new(STATEMENTS);
    let rng = &mut Rng::with_seed(1);
    let sentences: Vec<String> =
        language.interpreter.sample(language.entry, 1, |it| it.max_tokens(40).take(400).collect());
    for sentence in &sentences {
        let spaced = language.print_within(sentence, usize::MAX);
        let mut source = String::from(GAPS[rng.usize(..GAPS.len())]);
        for piece in spaced.split_inclusive([' ', '(', ')', ',', ';', '-']) {
            source += piece;
            source += GAPS[rng.usize(..GAPS.len())];
        }
        language.format(&source, rng.usize(..60));
    }
    assert_eq!(sentences.len(), 400);
}

bindwise::grammar! {
    skip r"\s+";
    skip r"#.*\n?";
    token Text = r#""[^"]*""#;
    pub Texts = Text*;
}

#[test]
fn comments_are_listed_with_their_spans() {
    let source = "# one \n\"# no\" # twö";
    let comments: Vec<_> = Texts::comments(source).unwrap().iter().map(|it| (it.text(), it.span())).collect();
    assert_eq!(comments, [("# one", 0..5), ("# twö", 14..20)]);
}

#[test]
fn a_source_that_does_not_parse_is_refused() {
    let error = Texts::format("\"a\"\n b", 80).unwrap_err();
    assert_eq!((error.kind(), error.span()), (PrintErrorKind::Parse, 5..6));
    assert_eq!(error.parse_error(), Texts::parse("\"a\"\n b").err().as_ref());
    assert_eq!(error.parse_error().unwrap().kind(), ErrorKind::Syntax);
    assert!(error.to_string().starts_with("2:2: expected"), "{error}");
}

mod directives {
    bindwise::grammar! {
        skip r"\s+";
        skip "#" Directive;
        #[example("line")]
        token Directive = extern directive;
        #[format(block(Block))]
        pub Block = "{" Block* "}";
    }

    fn directive(input: &str, at: usize) -> Option<usize> {
        let begins_line = at == 1 || input[..at].ends_with("\n#");
        (begins_line && input[at..].starts_with("line")).then_some(at + "line".len())
    }

    #[test]
    fn a_comment_that_must_begin_its_line_is_not_indented() {
        assert_eq!(Block::format("{\n#line\n{}}", 80).unwrap(), "{\n#line\n    {}\n}\n");
    }
}

#[test]
fn a_return_that_is_no_layout_by_itself_ends_no_line() {
    let language = Language::bare(r#"skip r" |\r*\n"; token Id = r"[a-z]+"; pub S = Id*;"#);
    assert_eq!(language.format("a\r\r\nb\r\r\n\r\nc", 80), "a\r\nb\r\n\r\nc\r\n");
}
