//! `#![unicode_escapes]`. In these inputs `%` stands for a backslash.

bindwise::grammar! {
    #![unicode_escapes]
    skip r"\s+";
    skip r"//[^\n]*";
    token Word = r"\p{L}+" - keywords;
    token Quoted = r#""([^"\\]|\\[\\"])*""#;
    token Nested = "(" (Nested | "x")* ")";

    pub Items = Item*;
    Item { Word = Word; Quoted = Quoted; Nested = Nested; If = "if"; Arrow = "->"; }
}

fn items(text: &str) -> Option<String> {
    let text = text.replace('%', "\\");
    let tree = Items::parse(&text).ok()?;
    let show = |item: &bindwise::Node<Item<'_>>| {
        let kind = format!("{item:?}");
        format!("{}:{}", kind.split('(').next().unwrap(), text[item.span()].replace('\\', "%"))
    };
    Some(tree.0.iter().map(show).collect::<Vec<_>>().join(" "))
}

#[test]
fn an_escape_is_its_character_in_every_kind_of_match() {
    for (text, expected) in [
        ("%u0069f i%uuu0066 if%u0078", "If:%u0069f If:i%uuu0066 Word:if%u0078"),
        ("a%u0020%u0020b-%u003Ec", "Word:a Word:b Arrow:-%u003E Word:c"),
        ("%u002f/ a %u000a b", "Word:b"),
        ("%u0022a%u005c%u0022b%u0022 c", "Quoted:%u0022a%u005c%u0022b%u0022 Word:c"),
        ("(%u0028x%u0029)", "Nested:(%u0028x%u0029)"),
        ("%u00e9%uD801%uDC00 é", "Word:%u00e9%uD801%uDC00 Word:é"),
        (r#""%uD801%u0022"#, r#"Quoted:"%uD801%u0022"#),
    ] {
        assert_eq!(items(text).as_deref(), Some(expected), "{text}");
    }
}

#[test]
fn the_second_of_two_backslashes_begins_no_escape() {
    for (comment, ends) in [
        ("%u000a", true),
        ("%%u000a", false),
        ("%%%u000a", true),
        ("%u005cu000a", false),
        ("%u005c%u000a", true),
        ("%u005c%%u000a", true),
        ("%u005c%u005c%%u000a", false),
        ("%%u005c%%u000a", false),
    ] {
        assert_eq!(items(&format!("// {comment} a")).as_deref(), Some(if ends { "Word:a" } else { "" }), "{comment}");
    }
}

#[test]
fn a_malformed_escape_is_an_error_even_in_layout() {
    for text in ["%u", "a%u00", "a %u00g0", "// c:%users\n", "%u+041", "%u00é0", "%uD801", r#""%u""#] {
        assert_eq!(items(text), None, "{text}");
    }
}

#[test]
fn other_grammars_see_the_backslash() {
    bindwise::grammar! {
        token Nested = "(" (Nested | r"[^()]")* ")";
        pub Text = "\\u0041" Nested;
    }
    assert_eq!(Text::parse(r"\u0041(\u0029)").unwrap().0, r"(\u0029)");
}
