//! Puts witnesses, their readings and their fixes into words.

use std::ops::Range;

use proc_macro2::Span;

use super::Checker;
use super::conflicts::{Cause, Conflict};
use super::fixes::{self, Fix, Outcome};
use super::gaps::Gap;
use super::levels::{Findings, is_off, level};
use super::reading::{Kind, Reading};
use super::witness::{Witness, unique};
use crate::collections::{Map, Set, Sorting};
pub use crate::diagnostic::text::{code, visible};
use crate::emit::docs::{lexeme_text, symbol_text};
use crate::grammar::{Associativity, Extent, Grammar, Level, Lexeme, Lint, Operator, Pattern, ProductionId};
use crate::lower::Side;
use crate::lower::priorities::name_of;

/// A longer list of names is cut short.
const MOST_NAMES: usize = 6;

pub struct Message {
    pub span: Span,
    pub headline: String,
    pub details: Vec<String>,
}

/// A text of several lines as it stands, where layout rules make its columns matter.
pub fn lines_of(checker: &Checker<'_>, text: &str) -> Vec<String> {
    if !text.contains('\n') || !checker.compiled.language(&[]).tables().has_layout() {
        return Vec::new();
    }
    let lines = text.lines().map(|line| format!("    | {}", visible(line)));
    ["the lines of that text are".to_owned()].into_iter().chain(lines).collect()
}

/// A production's name, with its sort if another sort has a production of that name.
pub fn production_name(grammar: &Grammar, id: ProductionId) -> String {
    let (production, sort) = (grammar.production(id), grammar.sort(grammar.production(id).sort));
    let Some(name) = &production.name else { return format!("the bracket of `{}`", sort.name) };
    let is_shared = grammar.productions.iter().filter(|other| other.name.as_ref() == Some(name)).count() > 1;
    if is_shared && !sort.is_struct { format!("`{}::{name}`", sort.name) } else { format!("`{name}`") }
}

/// `a`, `a and b`, `a, b and c`, and so on.
pub fn list(names: impl IntoIterator<Item = String>) -> String {
    let mut names = unique(names);
    if names.len() > MOST_NAMES {
        let more = names.len() + 1 - MOST_NAMES;
        names.splice(MOST_NAMES - 1.., [format!("{more} more")]);
    }
    match names.split_last() {
        Some((last, earlier)) if !earlier.is_empty() => format!("{} and {last}", earlier.join(", ")),
        _ => names.concat(),
    }
}

/// The bytes in which the readings differ.
fn extent(witness: &Witness) -> Range<usize> {
    let spans = |(index, reading): (usize, &Reading)| -> Vec<Range<usize>> {
        witness.differences(index).into_iter().map(|node| reading.nodes[node].span.clone()).collect()
    };
    let nodes = witness.readings.iter().enumerate().flat_map(spans);
    let whole = 0..witness.input.text.len();
    nodes.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).filter(|it| !it.is_empty()).unwrap_or(whole)
}

/// Some of the text, with brackets around these parts of it.
pub fn bracketed(text: &str, shown: Range<usize>, mut parts: Vec<Range<usize>>) -> String {
    let pairs = [['(', ')'], ['[', ']'], ['{', '}'], ['«', '»']];
    let [open, close] = pairs.into_iter().find(|pair| !text[shown.clone()].contains(*pair)).unwrap_or(pairs[3]);
    parts.retain(|part| *part != shown && !part.is_empty() && shown.start <= part.start && part.end <= shown.end);
    let (parts, mut line) = (unique(parts), String::new());
    for (offset, character) in text[shown.clone()].char_indices() {
        let at = shown.start + offset;
        line.extend(parts.iter().filter(|part| part.start == at).map(|_| open));
        line.push(character);
        line.extend(parts.iter().filter(|part| part.end == at + character.len_utf8()).map(|_| close));
    }
    visible(&line)
}

/// Each reading with brackets around the nodes that are its own: as few kinds of them as tell the readings apart.
fn groupings(grammar: &Grammar, witness: &Witness, shown: &Range<usize>) -> Vec<String> {
    let sort_of = |reading: &Reading, node: usize| Some(grammar.production(reading.production(node)?).sort);
    let outermost = witness.differences(0).first().and_then(|&node| sort_of(&witness.readings[0], node));
    let up_to = |detail: usize| -> Vec<String> {
        let line = |reading: &Reading| {
            let rank = |node: usize| match (sort_of(reading, node), reading.length(&reading.nodes[node].span) > 1) {
                (sort, true) if sort.is_some() && sort == outermost => 0,
                (Some(sort), true) => 1 + usize::from(grammar.sort(sort).is_struct),
                (None, true) => 3,
                (Some(_), false) => 4,
                (None, false) => 5,
            };
            let is_own = |node: usize| !witness.readings.iter().all(|other| reading.has_like(node, other));
            let nodes = (0..reading.nodes.len()).filter(|&node| rank(node) <= detail && is_own(node));
            bracketed(&witness.input.text, shown.clone(), nodes.map(|it| reading.nodes[it].span.clone()).collect())
        };
        witness.readings.iter().map(line).collect()
    };
    let most = if marks_differ(witness) { 5 } else { 6 };
    (0..most).map(up_to).find(|lines| unique(lines).len() == lines.len()).unwrap_or_else(|| up_to(2))
}

/// Whether each reading is made of other productions, rather than the same ones grouped otherwise.
fn marks_differ(witness: &Witness) -> bool {
    let sets = |of: fn(&Witness, usize) -> Vec<ProductionId>| {
        unique((0..witness.readings.len()).map(|it| of(witness, it).into_iter().collect::<Set<_>>())).len()
    };
    sets(Witness::productions_of) > 1 && sets(Witness::marks_of) > 1
}

/// What a reading is made of, where the readings differ in more than their grouping.
fn ingredients(checker: &Checker<'_>, witness: &Witness, lines: &[String]) -> Vec<String> {
    let (grammar, text) = (checker.grammar, &witness.input.text);
    let describe = |(index, reading): (usize, &Reading)| {
        let mut words = Vec::new();
        if marks_differ(witness) {
            words.push(format!(
                "as {}",
                list(witness.marks_of(index).into_iter().map(|id| production_name(grammar, id)))
            ));
        }
        let is_own =
            |token: &(&Lexeme, &Range<usize>)| !witness.readings.iter().all(|it| it.tokens().any(|it| it == *token));
        let tokens = reading.tokens().filter(is_own).filter(|(lexeme, _)| matches!(lexeme, Lexeme::Token(_)));
        words.extend(tokens.map(|(lexeme, span)| {
            format!("{} is the token `{}`", code(&text[span.clone()]), lexeme_text(grammar, lexeme))
        }));
        if let (true, Some(&node)) =
            (words.is_empty() && unique(lines).len() < lines.len(), witness.differences(index).last())
            && let Kind::Node(id, slots) = &reading.nodes[node].kind
        {
            for (position, (symbol, slot)) in grammar.production(*id).parts().zip(slots).enumerate() {
                let span = slot.map(|slot| reading.nodes[reading.nodes[node].children[slot]].span.clone());
                let label = symbol.label.as_ref().map(|label| format!("the field `{label}`"));
                let part =
                    label.unwrap_or_else(|| format!("part {} (`{}`)", position + 1, symbol_text(grammar, symbol)));
                words.extend(span.is_none_or(|span| span.is_empty()).then(|| format!("{part} is empty")));
            }
        }
        words.join(", ")
    };
    witness.readings.iter().enumerate().map(describe).collect()
}

/// The witness, then a line for each reading with the fixes that choose it.
fn readings(checker: &Checker<'_>, witness: &Witness, fixes: &[(Outcome, Fix)]) -> Vec<String> {
    let (text, shown) = (&witness.input.text, extent(witness));
    let count =
        ["two", "three", "four"].get(witness.readings.len() - 2).filter(|_| !witness.has_more).unwrap_or(&"many");
    let place = if shown.len() < text.len() { format!("in {}, ", code(text)) } else { String::new() };
    let mut details = vec![format!("{place}{} can be read in {count} ways:", code(&text[shown.clone()]))];
    let lines = groupings(checker.grammar, witness, &shown);
    let width = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
    let mut order: Vec<usize> = (0..lines.len()).collect();
    order.order_by_key(|&index| {
        fixes.iter().position(|(outcome, _)| outcome.reading() == Some(index)).unwrap_or(usize::MAX)
    });
    let ingredients = ingredients(checker, witness, &lines);
    for index in order {
        let own = fixes.iter().filter(|(outcome, _)| outcome.reading() == Some(index)).enumerate();
        let own = own.map(|(nth, (_, fix))| {
            format!("{} {}", if nth == 0 { "with" } else { "or with" }, fix.describe(checker.grammar))
        });
        let notes: Vec<String> =
            Some(ingredients[index].clone()).filter(|it| !it.is_empty()).into_iter().chain(own).collect();
        for (row, note) in notes.iter().map(String::as_str).chain(notes.is_empty().then_some("")).enumerate() {
            let line = if row == 0 { &lines[index] } else { "" };
            details.push(format!("    {line:width$}    {note}").trim_end().to_owned());
        }
    }
    for (outcome, fix) in fixes {
        let fix = fix.describe(checker.grammar);
        match outcome {
            Outcome::Leaves(_) => {}
            Outcome::Refused => details.push(format!("with {fix} it has neither reading, and needs brackets")),
            Outcome::Other(reading) => {
                let is_new = |&node: &usize| !witness.readings.iter().all(|other| reading.has_like(node, other));
                let nodes = (0..reading.nodes.len()).filter(|&it| reading.production(it).is_some() && is_new(&it));
                let parts = nodes.map(|node| reading.nodes[node].span.clone()).filter(|span| reading.length(span) > 1);
                details.push(format!("with {fix} it is read as"));
                details.push(format!("    {}", bracketed(text, shown.clone(), parts.collect())));
            }
        }
    }
    details.extend(lines_of(checker, text));
    details
}

/// The fixes that pass their trial, each with the reading that it leaves.
fn confirmed(checker: &Checker<'_>, witness: &Witness, fixes: Vec<Fix>) -> Vec<(Outcome, Fix)> {
    fixes.into_iter().filter_map(|fix| Some((fix.outcome(checker, witness)?, fix))).collect()
}

/// For each reading, the first fix of each kind that leaves it.
fn any_fixes(checker: &Checker<'_>, witness: &Witness) -> Vec<(Outcome, Fix)> {
    let mut found: Vec<(Outcome, Fix)> = Vec::new();
    for group in fixes::for_any(checker, witness) {
        let first = found.len();
        for fix in group {
            if found.len() - first < witness.readings.len()
                && let Some(outcome) = fix.outcome(checker, witness)
                && found[first..].iter().all(|(known, _)| known.reading() != outcome.reading())
            {
                found.push((outcome, fix));
            }
        }
    }
    found
}

/// `gaps` are those that the message stands for, `gap` among them.
pub fn missing_priority(checker: &Checker<'_>, witness: &Witness, gap: &Gap, gaps: &[&Gap]) -> Message {
    let grammar = checker.grammar;
    let name = |operator: &Operator| format!("`{}`", name_of(grammar, operator));
    let [x, y] = &gap.operators;
    let mut fixes = confirmed(checker, witness, fixes::for_gap(gap));
    if fixes.is_empty() {
        fixes = any_fixes(checker, witness);
    }
    let mut details = readings(checker, witness, &fixes);
    let is_infix = |it: &Operator| Side::BOTH.iter().all(|&side| checker.operators().is_open(gap.sort, it, side));
    if x != y && !gap.dangles && is_infix(x) && is_infix(y) {
        let level = Fix::Level(gap.sort, Associativity::Left, vec![x.min(y).clone(), x.max(y).clone()]);
        if level.outcome(checker, witness).is_some() {
            details.push(format!("if they bind equally tightly, write {}", level.describe(grammar)));
        }
    }

    let degree = |it: &Operator| gaps.iter().filter(|gap| gap.operators.contains(it)).count();
    let guilty = if (degree(x), x) > (degree(y), y) { x } else { y };
    let others = gaps.iter().filter(|other| other.operators.iter().any(|it| !gap.operators.contains(it)));
    let (near, far): (Vec<&&Gap>, Vec<&&Gap>) = others.partition(|other| other.operators.contains(guilty));
    let operators = |gaps: &[&&Gap]| {
        let all: Set<&Operator> = gaps.iter().flat_map(|gap| &gap.operators).collect();
        list(all.iter().copied().filter(|it| *it != guilty).map(name))
    };
    if !far.is_empty() {
        details.push(format!(
            "priorities are also missing among {}",
            list(unique(gaps.iter().flat_map(|gap| &gap.operators)).into_iter().map(name))
        ));
    } else if !near.is_empty() {
        details.push(format!("{} also has no priority against {}", name(guilty), operators(&near)));
    }
    let headline = match x == y {
        true => format!("{} can meet itself, and nothing says which way it groups", name(x)),
        false => format!("{} and {} have no priority between them", name(x.min(y)), name(x.max(y))),
    };
    Message { span: grammar.production(guilty.production()).span, headline, details }
}

/// The message for a tail, unless marking it does not help.
pub fn missing_longest(checker: &Checker<'_>, witness: &Witness, production: ProductionId) -> Option<Message> {
    let marks = [Extent::Longest, Extent::Shortest].map(|extent| Fix::Mark(production, extent));
    let fixes = confirmed(checker, witness, marks.into());
    // With more readings, there may be a second mistake in the way.
    if fixes.is_empty() && witness.readings.len() == 2 {
        return None;
    }
    let name = production_name(checker.grammar, production);
    let headline = format!("nothing says how far {name} goes when it is nested");
    let span = checker.grammar.production(production).span;
    Some(Message { span, headline, details: readings(checker, witness, &fixes) })
}

pub fn ambiguous(checker: &Checker<'_>, witness: &Witness) -> Message {
    let grammar = checker.grammar;
    let mut productions = unique((0..witness.readings.len()).flat_map(|reading| witness.marks_of(reading)));
    let is_named = |id: &ProductionId| grammar.production(*id).name.is_some();
    if productions.iter().filter(|id| is_named(id)).count() > 1 {
        productions.retain(is_named);
    }
    productions.order();
    let span = productions.last().map_or(Span::call_site(), |&id| grammar.production(id).span);
    let verb = if productions.len() == 1 { "makes" } else { "make" };
    let names = list(productions.iter().map(|&id| production_name(grammar, id)));
    let details = readings(checker, witness, &any_fixes(checker, witness));
    Message { span, headline: format!("{names} {verb} the grammar ambiguous"), details }
}

/// Says why there is no proof, if that is asked for.
pub fn unproven(checker: &Checker<'_>, conflicts: &Map<Cause, Vec<Conflict>>, findings: &mut Findings) {
    let (grammar, terminals) = (checker.grammar, &checker.compiled.lowered.terminals);
    if is_off(grammar, Lint::Unproven) {
        return;
    }
    let name = |terminal: usize| match &terminals[terminal].lexeme {
        Some(lexeme) => code(&lexeme_text(grammar, lexeme)),
        None => "the end of the input".to_owned(),
    };
    let mut doubts: Vec<(Level, Span, String)> = Vec::new();
    for (cause, conflicts) in conflicts {
        let users = conflicts[0].users(&checker.compiled.lowered);
        let line = match *cause {
            Cause::Productions(one, other) => {
                let before = conflicts[0].next[0].iter().next().map_or(String::new(), name);
                let (one, other) = (production_name(grammar, one), production_name(grammar, other));
                match one == other {
                    true => format!("before {before}, one token is not enough to tell how to read {one}"),
                    false => format!("before {before}, one token is not enough to choose between {one} and {other}"),
                }
            }
            Cause::Terminals(one, other) => {
                let is_extern = |it: usize| matches!(terminals[it].lexeme, Some(Lexeme::Token(id)) if matches!(grammar.token(id).pattern, Pattern::Extern(_)));
                let why = if is_extern(one) || is_extern(other) {
                    ", for all that is known of an `extern` token"
                } else {
                    ""
                };
                format!("{} and {} may match the same text{why}", name(one), name(other))
            }
        };
        doubts.push((level(grammar, Lint::Unproven, &users), grammar.production(users[0]).span, line));
    }
    let Some(strictest) = doubts.iter().map(|doubt| doubt.0).max() else { return };
    doubts.retain(|doubt| doubt.0 == strictest);
    let mut details = unique(doubts.iter().map(|doubt| doubt.2.clone()));
    if details.len() > MOST_NAMES {
        let more = details.len() + 1 - MOST_NAMES;
        details.splice(MOST_NAMES - 1.., [format!("and {more} more")]);
    }
    let headline = "there is no proof that every text has at most one tree";
    findings.add(Lint::Unproven, strictest, doubts[0].1, headline, &details);
}
