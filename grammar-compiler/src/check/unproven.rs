//! Says why there is no proof that a grammar is unambiguous, if that is asked for.

use super::Checker;
use super::conflicts::{Cause, Conflict};
use super::levels::{is_off, level};
use super::quoting::{production_name, shortened};
use crate::collections::Map;
use crate::diagnostic::text::code;
use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::Lexeme;
use crate::grammar::text::lexeme_text;

pub fn check(checker: &Checker<'_>, conflicts: &Map<Cause, Vec<Conflict>>) -> Option<Diagnostic> {
    let (grammar, lowered) = (checker.grammar, &checker.compiled.lowered);
    if is_off(grammar, Lint::Unproven) {
        return None;
    }
    let mut doubts: Vec<(Cause, &Conflict)> = conflicts.iter().map(|(cause, all)| (*cause, &all[0])).collect();
    let level_of = |(_, conflict): &(Cause, &Conflict)| level(grammar, Lint::Unproven, &conflict.users(lowered));
    let strictest = doubts.iter().map(level_of).max()?;
    doubts.retain(|doubt| level_of(doubt) == strictest);
    let span = grammar.production(doubts[0].1.users(lowered)[0]).span;
    let notes = shortened(doubts.iter().map(|&(cause, conflict)| describe(checker, cause, conflict)), "and ");
    let headline = "there is no proof that every text has at most one tree";
    Diagnostic::error(span, headline).notes(notes).at_level(Lint::Unproven, strictest)
}

fn describe(checker: &Checker<'_>, cause: Cause, conflict: &Conflict) -> String {
    let (grammar, terminals) = (checker.grammar, &checker.compiled.lowered.terminals);
    let name = |terminal: usize| match &terminals[terminal].lexeme {
        Some(lexeme) => code(&lexeme_text(grammar, lexeme)),
        None => "the end of the input".to_owned(),
    };
    match cause {
        Cause::Productions(one, other) => {
            let before = conflict.next[0].iter().next().map_or(String::new(), name);
            let (one, other) = (production_name(grammar, one), production_name(grammar, other));
            match one == other {
                true => format!("before {before}, one token is not enough to tell how to read {one}"),
                false => format!("before {before}, one token is not enough to choose between {one} and {other}"),
            }
        }
        Cause::Terminals(one, other) => {
            let is_extern =
                |it: usize| grammar.externs().any(|(id, _)| terminals[it].lexeme == Some(Lexeme::Token(id)));
            let why =
                if is_extern(one) || is_extern(other) { ", for all that is known of an `extern` token" } else { "" };
            format!("{} and {} may match the same text{why}", name(one), name(other))
        }
    }
}
