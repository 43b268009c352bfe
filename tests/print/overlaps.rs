//! Trees that only an unusual text expresses, because the tokens of their grammar overlap.

use crate::Language;

fn language(items: &str) -> Language {
    Language::bare(&format!(r#"{items} skip r" +"; token Id = r"[a-z]+";"#))
}

/// The printer may choose among several texts, each of which it has to read back.
#[track_caller]
fn prints_and_formats(items: &str, source: &str) {
    let language = language(items);
    language.print_within(source, usize::MAX);
    language.format(source, 10);
}

#[test]
fn a_literal_takes_another_letter_case() {
    language(r#"pub A { Name = Id; #[no_skip] Word = "if" "f"i; }"#).prints(&[("ifF", "ifF")]);
    language(r#"pub A = Id ~ "f"i;"#).prints(&[("aF", "aF")]);
}

#[test]
fn a_separator_takes_another_text() {
    prints_and_formats(r#"token Text = r"[a ]+"; pub A = Text "=" Id ++ Text;"#, "a=a  f");
    let lines = r#"skip r"\n+"; token Line = r"\n ?"; pub A { End = "=" "="; Down = "\n" A; All = Id ++ Line A; }"#;
    prints_and_formats(lines, "b\n a \nc\nc= =");
    let word = r#"pub A { Two = E B; } B { Word = "f"i; List = E - Mid? E - Mid ++ Id; } E { V = Id; Mid = E Id E; }
        priority E: left(Mid);"#;
    prints_and_formats(word, "b c d f e");
}

#[test]
fn a_list_of_literals_takes_more_elements() {
    language(r#"pub A { Many = "="+; One = "="; }"#).prints(&[("==", "= =")]);
    let slashes = r#"skip r"//a*"; token Slashed = r"/[a ]*/";
        pub A { Three = B B Slashed "/"; Many = B A*; } B { Name = Id; All = "/" ++ Slashed ~ &Id; Slash = Id "/"; }"#;
    prints_and_formats(slashes, "a/ / //a/ / / ");
    let lines = r#"skip r"\n+"; token Line = r"\n ?"; pub A { Many = "\n"+; One = "\n"; Down = Line ~ A; }"#;
    prints_and_formats(lines, "\n \n\n ");
}

#[test]
fn an_omitted_literal_is_written_with_no_blanks() {
    prints_and_formats(r#"token Text = r"[a ]+"; pub A = Id "="? Text;"#, "ifa=a ");
    prints_and_formats(r#"token Text = r"[a ]+"; pub A { End = Id ">"; More = "="* Text A; }"#, "  = == a  = a  ab>");
}

#[test]
fn the_text_ends_in_what_a_lookahead_asks_for() {
    language(r#"pub A = Id ~ &" ";"#).prints(&[("c ", "c ")]);
    let unended = language(r#"skip r"\n+"; pub A = Id+ ~ !"\n";"#);
    assert_eq!(unended.format("a   b c d e  f", 80), "a b c d e  f");
}

#[test]
fn a_comment_keeps_two_tokens_apart() {
    let language = Language::bare(r#"skip "<>"; token Id = r"[a-z]+"; pub A = Id Id;"#);
    language.prints(&[("a<><>b", "a<>b")]);
}
