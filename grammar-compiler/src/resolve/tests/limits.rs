//! The stated limits hold exactly, and no input makes the front end panic or overflow the stack.

use super::{TOKENS, refused, sound};
use crate::grammar::Symbol;
use crate::resolve::read_str;

const MANY: usize = 20_000;

#[track_caller]
fn has_one_error(text: &str, words: &str) {
    let errors = read_str(&format!("{TOKENS}{text}")).1;
    assert_eq!(errors.len(), 1, "{:?}", errors.get(..2));
    assert!(errors[0].message().contains(words), "{}", errors[0].message());
}

#[test]
fn nesting() {
    let groups = |depth: usize| format!("{}Id{}", "(Id ".repeat(depth), ")".repeat(depth));
    sound(&format!("pub S = {0}; token T = {0};", groups(63)));
    sound(&format!("pub S = {};", groups(64)));
    for deep in [groups(65), groups(MANY), format!("Id{}", "?".repeat(MANY)), format!("{}Id", "!".repeat(MANY))] {
        has_one_error(&format!("pub S = {deep};"), "64 deep");
        has_one_error(&format!("pub S = T; token T = {deep};"), "64 deep");
    }
}

#[test]
fn chains_of_tokens() {
    let chain = |length: usize, last: &str| {
        let links: String = (0..length).map(|n| format!("token T{n} = \"a\" T{};", n + 1)).collect();
        format!("pub S = T0; {links} token T{length} = {last};")
    };
    sound(&chain(64, "\"a\""));
    has_one_error(&chain(65, "\"a\""), "64 deep");
    has_one_error(&chain(MANY, "\"a\""), "64 deep");
    has_one_error(&chain(MANY, "\"a\" T0?"), "64 deep");
}

#[test]
fn chains_of_sorts() {
    let links: String = (0..MANY).map(|n| format!("pub S{n} = S{};", n + 1)).collect();
    sound(&format!("{links} S{MANY} = Id?;"));
    has_one_error(&format!("{links} S{MANY} = S0;"), "can derive itself");
    has_one_error(&format!("{links} S{MANY} = Id S0;"), "derives no text");
}

#[test]
fn widths() {
    sound(&format!("pub S = {};", "Id ".repeat(200)));
    refused(&format!("pub S = {} (Id §Id Id);", "Id ".repeat(199)), &["at most 200"]);
    sound(&format!("pub S = ({});", "Id \",\" ".repeat(12)));
    refused(&format!("pub S = ({} §Id Id);", "Id ".repeat(12)), &["at most 12"]);
}

/// Drops, repeats or replaces each word of a grammar in turn.
#[test]
fn every_small_edit_leaves_valid_ids() {
    let text = r#"#! [allow(unproven)] skip C ; soft "if" , "x"i ; # [parse_with(f)] token N : Vec < u8 > = extern a :: b ;
        token C = "/*" ( C | ! "*/" r"." ) * "*/" - keywords ;
        pub E { V = N ; _ = "<" E ">" ; # [longest] If = "if" c : E -- B :: Add ~ d : ( "x" E ) **? "," ; B = B ; }
        B { Add = E ( "+" | Id ) & Id E ? ; } priority E : left ( B :: Add , If . left ) > If ;"#;
    sound(text);
    let words: Vec<&str> = text.split_whitespace().collect();
    let mut refusals = 0;
    for at in 0..words.len() {
        for edit in ["", words[at], ";", "=", "_", "#", "<", "|", "-", "pub", "E", "()", "{}", "#[a]", "1", "\"\"x"] {
            let kept = usize::from(edit == words[at]);
            let edited = [&words[..at + kept], &[edit], &words[at + 1..]].concat().join(" ");
            let (grammar, errors) = read_str(&format!("{TOKENS}{edited}"));
            refusals += usize::from(!errors.is_empty());
            for id in grammar.production_ids() {
                let production = grammar.production(id);
                assert!(grammar.sort(production.sort).productions.contains(&id), "{edited}");
                let fields: Vec<&Symbol> = production.parts().filter(|part| grammar.value(part).is_some()).collect();
                let labels = fields.iter().filter(|field| field.label.is_some()).count();
                assert!(production.name.is_none() || labels == 0 || labels == fields.len(), "{edited}");
            }
        }
    }
    assert!(refusals > words.len());
}
