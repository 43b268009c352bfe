//! How the tokens after `~` overlap with others.
//!
//! Once two readings have parted, one may take a text as a glued piece that the other takes as an ordinary token. No
//! row of the scanner has both, so the walk of [`overlaps`](super::overlaps) does not meet them together.

use bindwise_runtime::tables::format::column;

use super::Checker;
use super::overlaps::representatives;
use crate::collections::{BitSet, Map, Set};
use crate::compile::Compiled;
use crate::grammar::Lexeme;

/// How many pairs of rows are looked at. The short texts come first.
const MOST_PAIRS: usize = 4_000;

/// The terminals that stand after `~`.
pub fn tight_terminals(compiled: &Compiled) -> BitSet {
    let terminals = &compiled.lowered.terminals;
    (0..terminals.len()).filter(|&id| terminals[id].tight).collect()
}

/// For two terminals of which one stands after `~`, the lesser first, a shortest text that both match.
pub fn overlaps(compiled: &Compiled) -> Map<(usize, usize), String> {
    let (lexer, tight, terminals) = (&compiled.lexer, tight_terminals(compiled), compiled.lowered.terminals.len());
    let (mut rows, mut left, mut found) = (vec![lexer.any_token], tight.clone(), Map::new());
    for state in (0..compiled.parser.automaton.states.len()).take_while(|_| !tight.is_empty()) {
        let allowed = compiled.parser.terminals_of(state).0;
        if allowed.meets(&left) {
            left = left.difference(&allowed);
            rows.push(lexer.state_rows[state]);
        }
    }
    let starts = (0..rows.len()).flat_map(|one| (0..one).map(move |other| (one, other)));
    let mut pairs: Set<(usize, usize)> = starts.map(|(one, other)| (rows[one], rows[other])).collect();
    let (mut texts, mut columns) = (vec![String::new(); pairs.len()], representatives(lexer));
    columns.insert(0, (column::END, '\0'));
    let mut seen = Set::new();
    for next in 0..MOST_PAIRS {
        let Some(&(one, other)) = pairs.values().get(next) else { break };
        let (ours, theirs) = (lexer.dfa.rows[one].as_slice(), lexer.dfa.rows[other].as_slice());
        for &(class, character) in &columns {
            let (a, b) = (ours[class], theirs[class]);
            if a == 0 || b == 0 || !seen.insert((a, b)) {
                continue;
            }
            let (a, b) = (&lexer.dfa.steps[a], &lexer.dfa.steps[b]);
            for (x, y) in a.valid().flat_map(|x| b.valid().map(move |y| (usize::from(x.min(y)), usize::from(x.max(y)))))
            {
                if 0 < x && x < y && y < terminals && (tight.contains(x) || tight.contains(y)) {
                    found.get_or_insert_with((x, y), |_| texts[next].clone());
                }
            }
            if class != column::END && a.next != 0 && b.next != 0 && pairs.insert((a.next, b.next)) {
                texts.push(format!("{}{character}", texts[next]));
            }
        }
    }
    found
}

/// The pairs of a token and a terminal, of which one stands after `~`, where the token can take the other's text and go
/// on with one of its own.
pub fn cuts(checker: &Checker<'_>) -> Set<(usize, usize)> {
    let (terminals, speller) = (&checker.compiled.lowered.terminals, &checker.speller);
    let (tight, mut found) = (tight_terminals(checker.compiled), Set::new());
    let all: BitSet = (1..terminals.len()).filter(|_| !tight.is_empty()).collect();
    for long in all.iter().filter(|&id| matches!(terminals[id].lexeme, Some(Lexeme::Token(_)))) {
        let Some(own) = speller.text(long) else { continue };
        let shorts = if tight.contains(long) { &all } else { &tight };
        for short in shorts.iter().filter(|&short| terminals[short].lexeme != terminals[long].lexeme) {
            if speller.text(short).is_some_and(|start| speller.matches(long, &format!("{start}{own}"))) {
                found.insert((long, short));
            }
        }
    }
    found
}
