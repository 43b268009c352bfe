//! The diagnostics for an ambiguous witness.

use super::gaps::Gap;
use super::quoting::{about, lines_of, list, production_name};
use super::reading::{Kind, Reading};
use super::witness::{Witness, unique};
use super::{Checker, fixes};
use crate::collections::{Set, Sorting};
use crate::diagnostic::text::code;
use crate::diagnostic::{self, Diagnostic, Effect, Fix};
use crate::grammar::text::{lexeme_text, symbol_text};
use crate::grammar::{Grammar, Lexeme, Operator, ProductionId};
use crate::lower::priorities::name_of;
use crate::span::Span;

/// Each reading with brackets around the nodes that are its own: as few kinds of them as tell the readings apart.
fn groupings(grammar: &Grammar, witness: &Witness) -> Vec<String> {
    let sort_of = |reading: &Reading, node: usize| Some(grammar.production(reading.source(node)?).sort);
    let first = &witness.readings[0];
    let outermost = first.differences(&witness.readings).first().and_then(|&node| sort_of(first, node));
    let rank = |reading: &Reading, part: usize| match (sort_of(reading, part), reading.length(part) > 1) {
        (sort @ Some(_), true) if sort == outermost => 0,
        (Some(sort), true) => 1 + usize::from(grammar.sort(sort).is_struct),
        (None, true) => 3,
        (Some(_), false) => 4,
        (None, false) => 5,
    };
    let up_to = |detail: usize| -> Vec<String> {
        witness.readings.iter().map(|it| witness.grouping(it, |part| rank(it, part) <= detail)).collect()
    };
    let most = if productions_differ(witness) { 5 } else { 6 };
    (0..most).map(up_to).find(|lines| unique(lines).len() == lines.len()).unwrap_or_else(|| up_to(2))
}

/// Whether the readings are made of other productions, rather than the same ones grouped otherwise.
fn productions_differ(witness: &Witness) -> bool {
    [Witness::productions_of, Witness::marks_of].iter().all(|of| {
        unique(witness.readings.iter().map(|reading| of(witness, reading).into_iter().collect::<Set<_>>())).len() > 1
    })
}

/// The alternative that a reading takes of a choice, where another one takes another for the same text.
fn alternative_of(witness: &Witness, reading: &Reading) -> Option<usize> {
    let number = |reading: &Reading, part: usize| match reading.kinds[part] {
        Kind::Node(None, _, alternative) => Some((reading.span(part), alternative)),
        _ => None,
    };
    let is_contested = |(span, own): &(_, usize)| {
        let mut others = witness.readings.iter().flat_map(|other| other.parts().filter_map(|part| number(other, part)));
        others.any(|(theirs, other)| theirs == *span && other != *own)
    };
    let own = reading.parts().filter(|&part| witness.is_own(reading, part));
    own.filter_map(|part| number(reading, part)).filter(is_contested).map(|(_, index)| index).max()
}

/// What sets a reading apart besides its grouping: its productions and tokens or, if `is_needed`, its empty parts.
fn remark(grammar: &Grammar, witness: &Witness, reading: &Reading, is_needed: bool) -> Option<String> {
    let mut words = Vec::new();
    if productions_differ(witness) {
        words
            .push(format!("as {}", list(witness.marks_of(reading).into_iter().map(|id| production_name(grammar, id)))));
    }
    for token in reading.lexemes().filter(|(lexeme, _)| matches!(lexeme, Lexeme::Token(_))) {
        if !witness.readings.iter().all(|other| other.lexemes().any(|theirs| theirs == token)) {
            words.push(format!(
                "{} is the token `{}`",
                code(&witness.input.text[token.1]),
                lexeme_text(grammar, token.0)
            ));
        }
    }
    if words.is_empty() && is_needed {
        words.extend(
            alternative_of(witness, reading).map(|index| format!("as alternative {} of the choice", index + 1)),
        );
    }
    if words.is_empty() && is_needed {
        let node = *reading.differences(&witness.readings).last()?;
        let parts = grammar.production(reading.source(node)?).parts().zip(reading.slots(node)).enumerate();
        let empty = parts.filter(|(_, (_, child))| child.is_none_or(|child| reading.span(child).is_empty()));
        words.extend(empty.map(|(position, (symbol, _))| match &symbol.label {
            Some(label) => format!("the field `{label}` is empty"),
            None => format!("part {} (`{}`) is empty", position + 1, symbol_text(grammar, symbol)),
        }));
    }
    (!words.is_empty()).then(|| words.join(", "))
}

/// A diagnostic that shows the readings of a witness, in the order of the fixes that leave them.
fn show(checker: &Checker<'_>, witness: &Witness, span: Span, headline: String, mut fixes: Vec<Fix>) -> Diagnostic {
    let (groupings, text) = (groupings(checker.grammar, witness), witness.input.text.clone());
    let look_alike = unique(&groupings).len() < groupings.len();
    let order = unique(fixes.iter().filter_map(Fix::reading).chain(0..groupings.len()));
    for fix in fixes.iter_mut().filter(|fix| fix.reading().is_some()) {
        fix.effect = order.iter().position(|&index| Some(index) == fix.reading()).map(Effect::Leaves);
    }
    let readings = order.iter().map(|&index| diagnostic::Reading {
        grouping: groupings[index].clone(),
        remark: remark(checker.grammar, witness, &witness.readings[index], look_alike),
    });
    let plain = Diagnostic::error(span, headline).notes(lines_of(checker, &text));
    let plain = if fixes.is_empty() { plain.notes(fixes::disagreement(checker.grammar, witness)) } else { plain };
    let (focus, readings, has_more) = (witness.focus(), readings.collect(), witness.has_more);
    Diagnostic { fixes, ..plain }.shown_by(diagnostic::Witness { text, focus, readings, has_more })
}

/// `gaps` are those that the message stands for, `gap` among them.
pub fn missing_priority(checker: &Checker<'_>, witness: &Witness, gap: &Gap, gaps: &[&Gap]) -> Diagnostic {
    let grammar = checker.grammar;
    let name = |operator: &Operator| format!("`{}`", name_of(grammar, operator));
    let [one, other] = &gap.operators;
    let (x, y) = (one.min(other), one.max(other));
    let degree = |it: &Operator| gaps.iter().filter(|gap| gap.operators.contains(it)).count();
    let guilty = if degree(x) > degree(y) { x } else { y };
    let headline = match x == y {
        true => format!("{} can meet itself, and nothing says which way it groups", name(x)),
        false => format!("{} and {} have no priority between them", name(x), name(y)),
    };
    let (span, fixes) = (grammar.production(guilty.production()).span, fixes::for_gap(checker, witness, gap, gaps));
    let level = fixes.iter().find(|fix| fix.effect.is_none());
    let level = level.map(|fix| format!("if they bind equally tightly, write {}", fix.description));
    let found = show(checker, witness, span, headline, fixes).about(name_of(grammar, x)).about(name_of(grammar, y));
    let found = found.notes(level);

    let others: Vec<&&Gap> = gaps.iter().filter(|it| it.operators.iter().any(|it| it != x && it != y)).collect();
    if others.iter().any(|other| !other.operators.contains(guilty)) {
        let all = gaps.iter().flat_map(|gap| &gap.operators);
        return found.note(format!("priorities are also missing among {}", list(all.map(name))));
    }
    let rivals: Set<&Operator> = others.iter().flat_map(|gap| &gap.operators).filter(|it| *it != guilty).collect();
    let against =
        || format!("{} also has no priority against {}", name(guilty), list(rivals.iter().copied().map(name)));
    found.notes((!others.is_empty()).then(against))
}

/// The diagnostic for a tail that nests, unless marking it does not help.
pub fn missing_longest(checker: &Checker<'_>, witness: &Witness, id: ProductionId) -> Option<Diagnostic> {
    let fixes = fixes::for_tail(checker, witness, id);
    // With more readings, there may be a second mistake in the way.
    if fixes.is_empty() && witness.readings.len() == 2 {
        return None;
    }
    let grammar = checker.grammar;
    let headline = format!("nothing says how far {} goes when it is nested", production_name(grammar, id));
    Some(about(grammar, &[id], show(checker, witness, grammar.production(id).span, headline, fixes)))
}

pub fn ambiguous(checker: &Checker<'_>, witness: &Witness) -> Diagnostic {
    let grammar = checker.grammar;
    let mut productions = unique(witness.readings.iter().flat_map(|reading| witness.marks_of(reading)));
    let is_named = |id: &ProductionId| grammar.production(*id).name.is_some();
    if productions.iter().filter(|id| is_named(id)).count() > 1 {
        productions.retain(is_named);
    }
    productions.order();
    let span = productions.last().map_or(Span::call_site(), |&id| grammar.production(id).span);
    let verb = if productions.len() == 1 { "makes" } else { "make" };
    let headline =
        format!("{} {verb} the grammar ambiguous", list(productions.iter().map(|&id| production_name(grammar, id))));
    about(grammar, &productions, show(checker, witness, span, headline, fixes::for_any(checker, witness)))
}
