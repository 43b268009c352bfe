//! What the checks, the samples and the printer make of words, anchors and back-references.

use bindwise_compiler::expand;

bindwise::grammar! {
    #![word_characters(r"[\w$]")]
    skip r"\s+";
    token Name = r"[a-z$]+" - keywords;
    token Raw = "R" hashes:"#"* "'" r"(?s).*?" "'" hashes;
    token Here = "<<" tag:r"[A-Z]+" "\n" r"(?s).*?" r"(?m:^)" tag r"(?m:$)";
    token Heading = r"(?m:^)%[a-z]+";
    token Let = r"let *\[";

    pub Items = Item*;
    Item {
        Class = "class" Name "{" Item* "}";
        Text = (Raw | Here) ";";
        Heading = Heading;
        Is = "?" Name ("is" | "is not") Name;
        Index = !Let Name "[" "]";
    }
}

#[test]
fn a_keyword_ends_where_names_do() {
    assert!(Items::parse("class $a {}").is_ok());
    assert_eq!(Items::parse("class$a {}").unwrap_err().span().start, 8);
    assert_eq!(Items::parse("? a is$b").unwrap_err().span().start, 4);
}

mod hyphens {
    bindwise::grammar! {
        #![word_characters(r"[\w-]")]
        skip " ";
        token Name = r"[a-z-]+" - keywords;
        pub Rule = "font-size" Name;
    }
}

#[test]
fn a_word_with_other_characters_is_completed_whole() {
    assert!(hyphens::Rule::parse("font-sizes").is_err());
    assert_eq!(hyphens::Rule::complete("font-sxx", 6)[0].span(), 0..8);
}

#[test]
fn a_fragment_brings_its_word_characters() {
    assert!(composed::Both::parse("class $a go $b").is_ok());
    assert!(composed::Both::parse("class $a go$b").is_err());
    assert!(embedded::Host::parse("go$ class $a").is_ok());
    assert!(embedded::Host::parse("go$ class$a").is_err());
}

mod dollars {
    bindwise::grammar! {
        #![word_characters(r"[\w$]")]
        fragment Dollars;
        skip " ";
        token Name = r"[a-z$]+" - keywords;
        Class = "class" Name;
    }
}

mod composed {
    bindwise::grammar! {
        use super::dollars::Dollars;
        pub Both = Class "go" Name;
    }
}

mod embedded {
    bindwise::grammar! {
        use embedded super::dollars::Dollars;
        skip " ";
        pub Host = "go" "$" Class;
    }
}

#[test]
fn samples_have_one_tree() {
    bindwise::sample::check::<Items>();
}

#[test]
fn anchored_tokens_get_their_line_breaks() {
    let source = format!("class a {{{}}}", "\n%b <<E\nx\nE\n; R#'y'#;".repeat(40));
    let tree = Items::parse(&source).unwrap();
    for text in [tree.to_string(), Items::format(&source, 80).unwrap()] {
        assert_eq!(Items::parse(&text).unwrap(), tree);
        assert_eq!((text.matches("\n%b").count(), text.matches("\nE\n").count()), (40, 40), "{text}");
    }
}

fn messages(grammar: &str) -> Vec<String> {
    expand(grammar.parse().unwrap()).diagnostics.iter().map(|it| it.message()).collect()
}

#[track_caller]
fn says(grammar: &str, texts: &[&str]) {
    let found = messages(grammar);
    assert!(found.len() == 1 && texts.iter().all(|text| found[0].contains(text)), "{found:#?}");
}

#[test]
fn a_name_that_goes_on_from_a_keyword_is_reported() {
    let grammar = |name: &str| format!(r#"skip " "; token Name = r"{name}" - keywords; pub S = "let" Name;"#);
    says(&grammar("[a-z]+(-[a-z]+)*"), &["[split_keyword]", "`let-a`", r#"r"[\w\-]""#]);
    says(&format!(r#"#![word_characters(r"[\w-]")] {}"#, grammar("[a-z?-]+")), &["add `?`"]);
    for quiet in [r"[a-z]\w*", r"\p{XID_Start}\p{XID_Continue}*", r"[$]?[a-z]+"] {
        assert_eq!(messages(&grammar(quiet)), [""; 0]);
    }
    assert_eq!(messages(&format!(r#"#![word_characters(r"[\w-]")] {}"#, grammar("[a-z-]+"))), [""; 0]);
    says(&format!(r#"#![word_characters(r"\w+")] {}"#, grammar("[a-z]+")), &["expected a class of characters"]);
}

#[test]
fn a_token_that_beats_layout_before_a_preference_is_reported() {
    let grammar = |prefer: &str| {
        format!(
            r#"skip r"\s+"; token End = r"\s*\n\s*"; token Id = r"[a-z]+";
               pub S = (E End)*; E {{ V = Id; _ = "(" E ")"; {prefer} Call = E "(" ")"; }}"#
        )
    };
    says(&grammar("#[prefer]"), &["[bypassed_preference]", "`End`", "`Call`"]);
    assert_eq!(messages(&grammar("")), [""; 0]);
}

#[test]
fn a_lookahead_that_the_next_token_settles_keeps_its_proof() {
    let grammar = r#"#![deny(unproven)] skip " "; token Name = r"\w+" - keywords;
        pub S { A = "a" &Name Either; B = Lead "if"; C = Before "::"; D = "c" ":"; }
        Either { Name = Name; #[allow(unreachable)] If = "if"; } Lead = "a"; Before = "c" &"::";"#;
    assert_eq!(
        messages(grammar).iter().filter(|it| it.contains("[unproven]") || it.contains("[ambiguous]")).count(),
        0
    );
}

#[test]
fn the_checks_find_texts_with_back_references() {
    let grammar = r#"token Twice = x:r"[a-z]+" "=" x; token Any = r"[a-z]+=[a-z]+"; pub S { A = Twice; B = Any; }"#;
    says(grammar, &["[ambiguous]", "`a=a`"]);
}
