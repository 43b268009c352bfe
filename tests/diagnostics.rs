//! Which messages grammars get, those in `docs/diagnostics.md` among them.
//!
//! `BINDWISE_BLESS=1 cargo test --test diagnostics` refreshes the page.

use bindwise_compiler::diagnostic::Severity;
use bindwise_compiler::expand;
use bindwise_compiler::grammar::Lint;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/diagnostics.md");

/// The page with each `text` block replaced by the messages for the grammar before it.
fn refreshed(page: &str) -> String {
    let mut pieces: Vec<String> = page.split("```").map(String::from).collect();
    let mut messages = String::new();
    for block in pieces.iter_mut().skip(1).step_by(2) {
        if let Some((_, rest)) = block.split_once("bindwise::grammar! {") {
            let grammar = rest.rsplit_once('}').unwrap().0;
            messages = expand(grammar.parse().unwrap()).diagnostics.iter().map(|it| it.message() + "\n").collect();
        } else if block.starts_with("text\n") {
            *block = format!("text\n{messages}");
        }
    }
    pieces.join("```")
}

#[test]
fn the_page_shows_each_real_message() {
    let page = std::fs::read_to_string(PAGE).unwrap().replace("\r\n", "\n");
    let wanted = refreshed(&page);
    if std::env::var_os("BINDWISE_BLESS").is_some() {
        std::fs::write(PAGE, &wanted).unwrap();
    } else {
        assert!(page == wanted, "the page should read:\n{wanted}");
    }
    for name in Lint::ALL.map(Lint::name) {
        let section = wanted.split("\n## ").find(|section| section.starts_with(&format!("`{name}`\n"))).unwrap();
        assert!(section.contains(&format!(" [{name}]\n")), "the grammar under `{name}` does not get that message");
    }
}

/// Each message, after its severity.
fn messages(grammar: &str) -> Vec<String> {
    let diagnostics = expand(grammar.parse().unwrap()).diagnostics.into_iter();
    let word = |severity| if severity == Severity::Error { "error" } else { "warning" };
    diagnostics.map(|it| format!("{} {}", word(it.severity), it.message())).collect()
}

#[test]
fn conformance_cases() {
    let file = include_str!("conformance/cases/checks.cases").replace("\r\n", "\n");
    let (common, cases) = file.split_once("\n=== ").unwrap();
    for case in cases.split("\n=== ") {
        let (name, rest) = case.split_once('\n').unwrap();
        let (grammar, wanted) = rest.split_once("\n---").unwrap();
        let found = messages(&format!("{grammar}\n{common}"));
        let mut quoted = wanted.lines().next().unwrap().split('"');
        let [severity, lint] = quoted.next().unwrap().split_whitespace().collect::<Vec<_>>()[..] else {
            assert!(found.is_empty(), "{name}: {found:#?}");
            continue;
        };
        let texts: Vec<String> = quoted.step_by(2).map(String::from).chain([format!("[{lint}]")]).collect();
        let fits = |message: &String| message.starts_with(severity) && texts.iter().all(|text| message.contains(text));
        assert!(found.iter().any(fits), "{name}: {found:#?}");
    }
}

/// Asserts that a grammar gets one message for each of `wanted`, which has that text.
#[track_caller]
fn gets(grammar: &str, wanted: &[&str]) {
    let found = messages(&format!(r#"{grammar} skip r"\s+"; token Id = r"[a-z]+" - keywords;"#));
    let fits = found.len() == wanted.len() && found.iter().zip(wanted).all(|(message, text)| message.contains(text));
    assert!(fits, "{}", found.join("\n"));
}

#[test]
fn an_allowed_ambiguity_hides_no_other() {
    gets(
        r#"pub E { V = Id; #[allow(ambiguous)] W = Id; App = E E; Neg = "-" E; Sub = E "-" E; }
           priority E: left(App) > Neg > left(Sub);"#,
        &[r#"with `App = E !"-" E;`"#],
    );
    gets(
        r#"pub E { V = Id; #[allow(missing_priority)] And = E "&" E; Add = E "+" E; Mul = E "*" E; }
           priority E: left(Add); priority E: left(Mul);"#,
        &["error `Add` and `Mul` have no priority"],
    );
}

#[test]
fn an_allowed_gap_does_not_come_back() {
    gets(r#"#![allow(missing_priority)] pub E { V = Id; If = "if" E; Else = "if" E "else" E; Seq = E ";" E; }"#, &[]);
    gets(r#"#![allow(missing_longest)] pub E { V = Id; If = "if" Id E ("else" E)?; }"#, &[]);
    gets(r#"#[warn(missing_priority)] pub E { V = Id; Add = E "+" E; }"#, &["warning `Add` can meet itself"]);
}

#[test]
fn one_missing_line_is_one_message() {
    gets(r#"pub E { V = Id; Neg = "-" E; Mul = E "*" E; Add = E "+" E; Try = E "?"; }"#, &["also missing among"]);
}

#[test]
fn what_prefer_settles_is_not_reported() {
    let rest = r#"Decl = Id "*" Id ";"; Run = E ";"; } E { V = Id; Mul = E "*" E; } priority E: left(Mul);"#;
    gets(&format!("pub S {{ {rest}"), &["with `#[prefer]` on `Decl`"]);
    gets(&format!("pub S {{ #[prefer] {rest}"), &[]);
}

#[test]
fn tokens_that_overlap_or_are_cut_differently() {
    gets(r#"token Hex = r"[0-9a-f]+"; pub E { V = Id; H = Hex; }"#, &["`a` is the token `Hex`"]);
    gets(r#"pub S { A = X ">" ">" Id; B = Y ">>" Id; } X = Id "<"; Y = Id "<";"#, &[]);
    gets(r#"pub S { A = X "<" ">" ">"; B = Y "<" ">>"; } X = Id; Y = Id;"#, &["`a < >>` can be read"]);
    gets(r#"#[example("abc")] token Ext = extern f; pub S { A = Ext; B = Id; }"#, &["`abc` is the token `Ext`"]);
    gets(r#"#![deny(unproven)] token Ext = extern f; pub S { A = Ext; B = Id; }"#, &["an `extern` token"]);
}

#[test]
fn each_kind_of_restriction_is_listed_on_request() {
    gets(
        r#"#![warn(explicit_unsafety)]
           pub E {
               V = Id; Seq = E ";" E; Lazy = "lazy" E; Call = "[" E - Seq "]"; While = "while" E -- Lazy "do";
               If = "if" #[operand] E "then" E; Quote = "'" !"[" E;
           }
           priority E: non_nested(Lazy, Quote) > If > left(Seq);"#,
        &["`[a ; b]`", "`while lazy a do`", "`if a ; b then c`", "`' [a]`", "`non_nested` on"],
    );
}

#[test]
fn idle_items() {
    gets(r#"pub S = E - Neg; E { V = Id; Neg = "-" H; } H = Id;"#, &["no parse can use `Neg`"]);
    gets(r#"token Spare = "?"; pub S = Id;"#, &["the token `Spare`"]);
    gets(r#"#[longest] pub S = "m" Id*;"#, &["`#[longest]` on `S` decides nothing"]);
}

#[test]
fn a_witness_obeys_the_layout_rules() {
    let rows = "#[align(rows)] pub Rows = rows:Row+;";
    gets(&format!("{rows} Row = Id+;"), &["the lines of that text are\n    | a\n    | b"]);
    gets(&format!("{rows} #[single_line] Row = Id+;"), &[]);

    let branch = r#"#[newline_indent("if", then)] If = "if" then:S otherwise:("else" S)?; }"#;
    gets(&format!("pub S {{ Go = Id; {branch}"), &["[missing_longest]"]);
    gets(&format!(r#"pub S {{ Go = Id; #[align("if", otherwise)] {branch}"#), &[]);

    let both = "pub S { #[newline(a, b)] X = a:Id b:Id c:Id; #[newline(b, c)] Y = a:Id b:Id c:Id; }";
    gets(both, &["[ambiguous]"]);
    gets(&both.replace("#[newline(b, c)]", "#[single_line]"), &[]);
}

#[test]
fn a_lost_sentence_may_need_several_lines() {
    let block = r#"#[align(body)] #[indent("do", body)] Do = "do" body:S+; }"#;
    gets(&format!("pub S {{ Go = Id; {block}"), &[]);
    gets(&format!("pub S {{ Go = Id; #[shortest] {block}"), &["[lost_sentence]"]);
    // Where the inner block may not take a line, layout closes it.
    gets(&format!("pub S {{ Go = Id; #[longest] {block}"), &[]);
}

#[test]
fn a_restriction_is_shown_on_lines_that_parse() {
    let grammar = r#"#![warn(explicit_unsafety)] #[newline(a, b)] pub S = a:E b:E - Nil; E { V = Id; Nil = "nil"; }"#;
    gets(grammar, &["`E - Nil` in `S` removes sentences"]);
}

#[test]
fn what_the_users_code_may_settle_is_only_unproven() {
    let cases = [
        r#"pub S { #[guard(x.len() > 1)] Long = x:Id; #[guard(x.len() == 1)] Short = x:Id; }"#,
        r#"token N: u8 = r"[0-9]"; pub V { Word = Id; #[count(items = n)] List = n:N items:V*; }"#,
        r#"state Types; #[example("T")] token Type = extern ty; #[example("T")] token Value = extern value;
           pub S { Cast = Type Id; Call = Value Id; }"#,
        r#"pub E { V = Id; #[longest] Match = "match" Arm ("|" Arm)*;
                   #[longest] #[guard(false)] Either = "either" Arm ("|" Arm)+; } Arm = Id "->" E;"#,
    ];
    cases.iter().for_each(|grammar| gets(grammar, &[]));
    cases[..3].iter().for_each(|grammar| gets(&format!("#![deny(unproven)] {grammar}"), &["[unproven]"]));
}
