//! Tokens that do not end or win where the grammar's author would think.

use super::Checker;
use super::levels::{is_off, level};
use super::quoting::production_name;
use crate::collections::{BitSet, Set};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::text::code;
use crate::grammar::text::lexeme_text;
use crate::grammar::{Ending, Grammar, Lexeme, Lint, Pattern, ProductionId};
use crate::lexer::classes::{WORD_CHARACTERS_AND_MARKS, meet, set_of_char, set_of_regex};

/// How many different ways on from a keyword are tried with the scanner.
const MOST_TRIALS: usize = 64;

pub fn check(checker: &Checker<'_>, findings: &mut Vec<Diagnostic>) {
    if !is_off(checker.grammar, Lint::SplitKeyword) {
        split_keywords(checker, findings);
    }
    bypassed_preferences(checker, findings);
}

/// Whether a token's own text, and not only a part of it, is never a keyword.
fn excludes_keywords(grammar: &Grammar, pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Except { keywords: Some(_), .. } => true,
        Pattern::Except { pattern, .. } => excludes_keywords(grammar, pattern),
        Pattern::Token(token) => excludes_keywords(grammar, &grammar.token(*token).pattern),
        Pattern::Either(ways) => ways.iter().any(|way| excludes_keywords(grammar, way)),
        _ => false,
    }
}

fn split_keywords(checker: &Checker<'_>, findings: &mut Vec<Diagnostic>) {
    let (grammar, terminals, mut reported) = (checker.grammar, &checker.compiled.lowered.terminals, BitSet::new());
    for (id, terminal) in terminals.iter().enumerate() {
        let Some(Lexeme::Token(token)) = terminal.lexeme else { continue };
        let (token, language) = (grammar.token(token), grammar.token(token).origin.language);
        if reported.contains(language.0) || !excludes_keywords(grammar, &token.pattern) {
            continue;
        }
        let characters = grammar.word_characters.of(language);
        let splits = splits(checker, id, characters);
        let Some((keyword, _, text)) = splits.iter().min_by_key(|it| (it.1.is_control(), it.1)) else { continue };
        reported.insert(language.0);
        let more =
            class_text(checker, &splits.iter().map(|it| checker.compiled.lexer.classes.of(it.1.into())).collect());
        let advice = match characters {
            None => format!("say what words are made of, as with `#![word_characters(r\"[\\w{more}]\")]`"),
            Some(_) => format!("add {} to `#![word_characters(..)]`", code(&more)),
        };
        let (name, rest) = (&token.name, code(&text[keyword.len()..]));
        let found = Diagnostic::error(token.span, format!("a keyword can end in the middle of a `{name}`"))
            .about(name.to_string())
            .note(format!("where no `{name}` can come next, {} is read as {} and {rest}", code(text), code(keyword)))
            .note(advice);
        findings.extend(found.at_level(Lint::SplitKeyword, level(grammar, Lint::SplitKeyword, &[])));
    }
}

/// Each character that is in no word, and with which a token can go on from a keyword: the keyword, that character,
/// and a text of the token.
fn splits<'c>(checker: &Checker<'c>, token: usize, characters: Option<usize>) -> Vec<(&'c str, char, String)> {
    let (grammar, lexer, lowered) = (checker.grammar, &checker.compiled.lexer, &checker.compiled.lowered);
    let mut columns = super::overlaps::representatives(lexer);
    columns.retain(|&(_, character)| !grammar.word_characters.has(characters, character));
    let (mut found, mut tried): (Vec<(&str, char, String)>, _) = (Vec::new(), Set::new());
    let step = |row: usize, class: usize| lexer.dfa.steps[lexer.dfa.rows[row][class]].next;
    for terminal in lowered.terminals.iter().filter(|it| !it.soft && !it.glued && it.ending == Ending::Word(characters))
    {
        let Some(Lexeme::Literal(keyword)) = &terminal.lexeme else { continue };
        let after = keyword.text.chars().fold(lexer.any_token, |row, it| step(row, lexer.classes.of(it.into())));
        for &(class, character) in &columns {
            let is_new = tried.len() < MOST_TRIALS && found.iter().all(|it| it.1 != character);
            if step(after, class) == 0 || !is_new || !tried.insert((step(after, class), class)) {
                continue;
            }
            let mut texts = ["a", "A", "", "1"].map(|end| format!("{}{character}{end}", keyword.text)).into_iter();
            let text = texts.find(|text| checker.speller.matches(token, text));
            found.extend(text.map(|text| (keyword.text.as_str(), character, text)));
        }
    }
    if characters.is_none() && found.iter().any(|it| !it.1.is_ascii()) {
        let harmless = set_of_regex(WORD_CHARACTERS_AND_MARKS);
        found.retain(|it| !meet(&set_of_char(it.1, false), &harmless));
    }
    found
}

/// The first few ranges of some of the scanner's classes, as they stand in a regular expression.
fn class_text(checker: &Checker<'_>, classes: &BitSet) -> String {
    const MOST_RANGES: usize = 12;
    let spell = |code: u32| match char::from_u32(code) {
        Some(sign @ ('\\' | '[' | ']' | '^' | '-' | '&' | '~')) => format!("\\{sign}"),
        Some(plain @ ('!' | '#'..='~')) => plain.to_string(),
        _ => format!("\\x{{{code:X}}}"),
    };
    let range = |pair: &[(u32, usize)]| match (pair[0].0, pair[1].0 - 1) {
        (first, last) if first == last => spell(first),
        (first, last) => format!("{}-{}", spell(first), spell(last)),
    };
    let runs = checker.compiled.lexer.classes.runs.windows(2);
    runs.filter(|pair| classes.contains(pair[0].1)).take(MOST_RANGES).map(range).collect()
}

/// A token that ties with layout wins wherever it can come next, before `#[prefer]` has any trees to pick from.
fn bypassed_preferences(checker: &Checker<'_>, findings: &mut Vec<Diagnostic>) {
    let (grammar, lowered, parser) = (checker.grammar, &checker.compiled.lowered, &checker.compiled.parser);
    let Some(any) = grammar.production_ids().find(|&id| grammar.production(id).preferred) else { return };
    let (terminals, mut reported) = (lowered.terminals.len(), Vec::new());
    for (&(terminal, skip), tie) in &checker.speller.overlaps.shared {
        let Some(lexeme) = lowered.terminals.get(terminal).and_then(|it| it.lexeme.as_ref()) else { continue };
        if skip < terminals || reported.contains(&lexeme) {
            continue;
        }
        let goes_on = |other: usize| {
            other > 0 && !lowered.terminals[other].tight && lowered.terminals[other].lexeme.as_ref() != Some(lexeme)
        };
        let is_contested = |&state: &usize| {
            let next = parser.terminals_of(state).0;
            next.contains(terminal) && next.iter().any(goes_on)
        };
        let states: Vec<usize> = (0..parser.automaton.states.len()).filter(is_contested).collect();
        if states.is_empty() {
            continue;
        }
        reported.push(lexeme);
        let items = states.iter().flat_map(|&state| &parser.automaton.states[state].kernel);
        let mut sources = items.filter_map(|item| lowered.productions[item.production as usize].source);
        let preferred: ProductionId = sources.find(|&id| grammar.production(id).preferred).unwrap_or(any);
        let (written, tie) = (lexeme_text(grammar, lexeme), code(tie));
        let headline = format!("{} competes with this `skip`, and `#[prefer]` has no say in that", code(&written));
        let found = Diagnostic::error(grammar.skips[skip - terminals].span, headline)
            .note(format!(
                "both match {tie}, and {} wins wherever it can come next, so a tree that skips {tie} there is never \
                 made, even one with {}",
                code(&written),
                production_name(grammar, preferred)
            ))
            .note("leave the text to the `skip`; `line_break` and `#[longest]` can say where a line ends a production")
            .about(written);
        let level = level(grammar, Lint::BypassedPreference, &[preferred]);
        findings.extend(found.at_level(Lint::BypassedPreference, level));
    }
}
