//! What stands between two tokens.

use crate::Language;

#[test]
fn the_usual_spacing() {
    Language::new(
        r#"pub E { V = Id; _ = "(" E ")"; Call = E "(" E ** "," ")"; Index = E "[" E "]"; Field = E "." Id;
            Inc = E "++"; Neg = "-" E; Not = "not" E; Add = E "+" E; Pick = E "?" E ":" E;
            List = "[" E **? "," "]"; Map = "{" (Id ":" E) ** "," "}"; }
        priority E: (Call, Index, Field, Inc) > (Neg, Not) > left(Add) > right(Pick);"#,
    )
    .prints(&[
        ("f ( a , b ) [ c ] . d ++", "f(a, b)[c].d++"),
        ("- a+not(b+[ c , [ ] , ])", "-a + not (b + [c, []])"),
        ("a?{b:c,d:{ }}:e", "a ? { b: c, d: {} } : e"),
    ]);
}

#[test]
fn tokens_never_run_together() {
    Language::bare(
        r#"skip r"\s+"; skip r"--.*"; skip r"(?s)\(\*.*?\*\)"; token Id = r"[a-z]+"; token Number = r"[0-9]+(\.[0-9]*)?";
        pub E { V = Id; N = Number; Paren = "(" E ")"; Neg = "-" E; Deref = "*" E; Field = E "." Id; }
        priority E: Field > (Neg, Deref);"#,
    )
    .prints(&[("- - a", "- -a"), ("( * a)", "( *a)"), ("1 . a . b", "1 .a.b"), ("- * a", "-*a")]);
}

#[test]
fn closing_delimiters_touch_where_the_parser_can_tell_them_apart() {
    Language::new(r#"pub S { Type = T; Shift = "shift" Id ">>" Id; } T { N = Id; Of = Id "<" T ++ "," ">"; }"#)
        .prints(&[("A < B < C > , D < E > >", "A<B<C>, D<E>>")]);
    Language::new(r#"pub T { N = Id; Of = Id "<" T ">"; Shift = T ">>" Id; }"#).prints(&[("A<B<C> >", "A<B<C> >")]);
}

#[test]
fn a_tilde_forbids_a_space_and_a_lookahead_after_it_can_need_one() {
    Language::new(
        r#"pub E { V = Id; _ = "(" E ")"; Money = "$" ~ Id ~ "%"; #[no_skip] Path = "/" Id ++ "+"; Dec = "--" ~ E;
            Neg = "-" ~ E; List = "[" ~ !"[" E "]"; }"#,
    )
    .prints(&[("$a%", "$a%"), ("/a+b", "/a+b"), ("-(-(a))", "-(-a)"), ("[ [ a ] ]", "[ [a]]")]);
}

#[test]
fn only_the_grammars_own_layout_is_written() {
    Language::bare(r#"token Id = r"[a-z]"; pub E { V = Id; Add = Id "+" E; }"#).prints(&[("a+b+c", "a+b+c")]);
    Language::bare(r#"skip "\t"; token Id = r"[a-z]+"; pub S = Id*;"#).prints(&[("a\t\tb", "a\tb")]);
    let lines = Language::bare(
        r##"skip " "; skip r"#.*"; token Id = r"[a-z]+"; token End = r"\n+"; pub P = Line **? End; Line = Id "=" Id+;"##,
    );
    assert_eq!(lines.print_within("a=b c\n\n d=e\n", 1), "a = b c\nd = e");
    assert_eq!(lines.format("a=b  c # one\n\n d=e\n", 1), "a = b c # one\n\nd = e\n");
}

#[test]
fn a_token_that_takes_the_rest_of_its_line_ends_it() {
    Language::bare(r##"skip r"\s+"; token Id = r"[a-z]+"; token Pragma = r"#.*"; pub S = Pragma* Id;"##)
        .prints(&[("#a\n\n #b c\n d", "#a\n#b c\nd")]);
}

#[test]
fn a_labelled_group_of_literals_keeps_its_text() {
    let language = Language::new(r#"pub S = left:Id test:("is" "not"?) right:Id;"#);
    language.prints(&[("a  is  /* x */ not  b", "a is  /* x */ not b")]);
    assert_eq!(language.format("a  is  /* x */ not  b", 80), "a is  /* x */ not b\n");
}

mod embedded {
    bindwise::grammar! {
        fragment Paths;
        token Step = r"[a-z]+";
        Path = "`" Step ++ "|" "`";
    }

    bindwise::grammar! {
        use embedded Paths;
        skip r"\s+";
        pub Open = "open" Path "or" Path;
    }

    #[test]
    fn an_embedded_language_keeps_its_own_layout() {
        assert_eq!(Open::parse("open  `a|b`or`c`").unwrap().to_string(), "open `a|b` or `c`");
        assert_eq!(Open::format("open`a|b`or`c|d`", 1).unwrap(), "open `a|b`\nor `c|d`\n");
    }
}

#[test]
fn a_lookahead_in_a_pattern_gets_the_gaps_that_it_wants() {
    let language = Language::new(
        r#"token Loud = r"[0-9]+" &"!"; token Far = r"@[0-9]+" &"=!"; token Callee = r"\$[a-z]+" &"(";
        pub P = S*; S { Loud = Loud "!"; Far = Far "=" "!"; Call = Callee "(" Id ")"; Set = Id "=" Id; }"#,
    );
    language.prints(&[("1! a=b 2!", "1! a = b 2!"), ("@1=!", "@1=!"), ("$f( a )", "$f(a)")]);
    for width in [0, 80] {
        language.format("1! /* one */ a=b @1=! $f(a) 2!", width);
        language.print_within("1! a=b @1=! $f(a) 2!", width);
    }
    Language::new(r#"token Last = r"@[a-z]*" &"\n"; pub P = Id Last;"#).print_within("a @b\n\n", 80);
    let many = "1! a=b ".repeat(2000);
    assert_eq!(language.print_within(&many, usize::MAX), "1! a = b ".repeat(2000).trim_end());
}
