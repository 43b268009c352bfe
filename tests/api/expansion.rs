//! What only the text of an expansion shows.

use bindwise_compiler::diagnostic::{Diagnostic, Severity};
use bindwise_compiler::{emit, expand};

/// The code and the messages.
fn expanded(grammar: &str) -> (String, Vec<String>) {
    let expansion = expand(grammar.parse().unwrap());
    (expansion.code.to_string(), expansion.diagnostics.into_iter().map(|diagnostic| diagnostic.message()).collect())
}

#[test]
fn docs_show_productions_as_one_line_of_code() {
    let (code, _) = expanded(
        r#"token Id = r"[a-z]+";
        pub Call { Plain = type:Id ~ "("i args:(Call - Fence) **? ("," | ";") !Id; Fence = "```\n" (Id "=")?; }"#,
    );
    for line in
        [r#"`Plain = type:Id ~ "("i args:Call - Fence **? ("," | ";") !Id;`"#, r#"````Fence = "```\n" (Id "=")?;````"#]
    {
        let doc = format!("{:?}", format!("\n\n {line}"));
        assert!(code.contains(&doc), "{doc} is not in {code}");
    }
}

#[test]
fn a_block_with_errors_keeps_its_types_and_parse() {
    for grammar in [
        r#"pub Sum { One = "1"; Add = Sum "+" Summ; }"#,
        r#"pub Sum { One = "1"; Add = Sum "+" Sum; Sub = Sum "-" Sum; } priority Sum: Add > Sub; priority Sum: Sub > Add;"#,
    ] {
        let (code, messages) = expanded(grammar);
        assert_eq!(messages.len(), 1, "{messages:?}");
        assert!(code.contains("pub enum Sum") && code.contains("pub fn parse") && !code.contains("Language"), "{code}");
    }
}

#[test]
fn a_tuple_holds_twelve_values() {
    bindwise::grammar! {
        token D: u8 = r"[0-9]";
        pub Dozen = (D D D D D D D D D D D D);
    }
    assert_eq!(*Dozen::parse("012345678901").unwrap().clone(), Dozen((0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 1)));
}

#[test]
fn a_warning_is_the_note_of_a_deprecated_item() {
    let span = expand("pub Empty {}".parse().unwrap()).diagnostics[0].span;
    let warning = Diagnostic::new(Severity::Warning, span, "\"a\" is\nunused");
    assert!(emit::warning(&warning).to_string().contains(r#"deprecated (note = "\"a\" is\nunused")"#));
}
