//! What takes the place of a grammar's Rust code, and the notes that say so.

use bindwise_compiler::grammar::{Grammar, Pattern, Token, name_of};
use bindwise_compiler::resolve::regex_can_be_empty;

use super::values;
use crate::message::Message;
use crate::output::Stop;

/// Applies one `--extern TOKEN=REGEX`. A token that has become a pattern keeps that, and gets a note.
pub fn replace_extern(grammar: &mut Grammar, given: &str) -> Result<Option<Message>, Stop> {
    let refuse = |cause: &str| Stop::unable(format!("`--extern {given}`: {cause}"));
    let (name, regex) = given.split_once('=').ok_or_else(|| refuse("expected `TOKEN=REGEX`"))?;
    let found = grammar.externs().map(|(id, _)| id).find(|&id| name_of(&grammar.token(id).name) == name);
    if found.is_none() && grammar.tokens.iter().any(|token| name_of(&token.name) == name) {
        return Ok(Some(Message::note(format!(
            "`--extern {name}` is not needed: the grammar has a pattern for `{name}`"
        ))));
    }
    let id = found.ok_or_else(|| refuse("the grammar has no such `extern` token"))?;
    let pattern = Pattern::regex(regex).map_err(|cause| refuse(&cause))?;
    if matches!(&pattern, Pattern::Regex(regex) if regex_can_be_empty(regex)) {
        return Err(refuse("it can match the empty text, and a token has to take at least one character"));
    }
    grammar.tokens[id.0].pattern = pattern;
    Ok(None)
}

/// Lets each `extern` token match its examples, and says what is missing.
pub fn do_without_rust(grammar: &mut Grammar) -> Vec<Message> {
    let mut caveats = Vec::new();
    for token in grammar.tokens.iter_mut().filter(|token| matches!(token.pattern, Pattern::Extern(_))) {
        token.match_examples();
        let (name, matches) =
            (name_of(&token.name), if token.examples.is_empty() { "nothing" } else { "only its examples" });
        caveats.push(format!(
            "the `extern` token `{name}` matches {matches} here; `--extern {name}=REGEX` stands in for it"
        ));
    }
    let guarded = grammar.productions.iter().filter(|production| production.context.can_refuse());
    let names: Vec<String> = guarded.filter_map(|it| Some(format!("`{}`", name_of(it.name.as_ref()?)))).collect();
    if !names.is_empty() {
        caveats.push(format!("the guards and counts of {} always hold here", names.join(", ")));
    }
    let names: Vec<String> =
        grammar.tokens.iter().filter(|it| stays_text(it)).map(|it| format!("`{}`", name_of(&it.name))).collect();
    if !names.is_empty() {
        caveats.push(format!("the texts of {} are not converted here, so a bad value passes", names.join(", ")));
    }
    if grammar.productions.iter().any(|production| production.action.is_some()) {
        caveats.push("actions do not run here, so none fails, and a tree has a node for each production".to_owned());
    }
    caveats.into_iter().map(Message::note).collect()
}

/// Whether the grammar has types, functions or expressions that only rustc can check.
pub fn has_rust_code(grammar: &Grammar) -> bool {
    grammar.has_context()
        || grammar.has_actions()
        || grammar.externs().next().is_some()
        || grammar.tokens.iter().any(stays_text)
}

fn stays_text(token: &Token) -> bool {
    token.conversion.as_ref().is_some_and(|conversion| values::reader(conversion).is_none())
}
