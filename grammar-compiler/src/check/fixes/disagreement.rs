//! What the readings of a witness disagree on, for a message that has no fix.

use crate::check::quoting::{list, production_name};
use crate::check::reading::Reading;
use crate::check::witness::Witness;
use crate::diagnostic::text::code;
use crate::grammar::Grammar;

/// Two lines: what the readings disagree on, and where the recipe for that is.
pub fn disagreement(grammar: &Grammar, witness: &Witness) -> [String; 2] {
    let (subject, recipe) = match on_a_token(witness) {
        Some(subject) => (subject, "two-tokens-for-one-text"),
        None => match on_an_end(grammar, witness) {
            Some(subject) => (subject, "where-a-part-ends"),
            None => on_a_node(grammar, witness),
        },
    };
    [
        format!("no single change was found that settles it: the readings disagree on {subject}"),
        format!("bindwise's manual has a recipe: docs/recipes.md#{recipe}"),
    ]
}

fn on_a_token(witness: &Witness) -> Option<String> {
    witness.pairs().find_map(|[one, other]| {
        let ((_, ours), (_, theirs)) = one.lexemes().zip(other.lexemes()).find(|(ours, theirs)| ours != theirs)?;
        let text = code(&witness.input.text[ours.start.min(theirs.start)..ours.end.max(theirs.end)]);
        Some(if ours == theirs { format!("which token {text} is") } else { format!("how {text} is cut into tokens") })
    })
}

/// A production that starts in the same place in two readings, and is longer in one.
fn on_an_end(grammar: &Grammar, witness: &Witness) -> Option<String> {
    let ends = |[short, long]: [&Reading; 2]| {
        short.differences([long]).into_iter().rev().find_map(|node| {
            let (id, span) = (short.source(node)?, short.span(node));
            let outline = long.outline();
            let mut others = outline.iter().filter(|(other, it)| *other == id && it.start == span.start);
            let end = others.find(|(_, it)| it.end > span.end).filter(|_| witness.is_own(short, node))?.1.end;
            let rest = code(witness.input.text[span.end..end].trim());
            Some(format!("where {} ends: whether {rest} is a part of it", production_name(grammar, id)))
        })
    };
    witness.pairs().find_map(|[one, other]| ends([one, other]).or_else(|| ends([other, one])))
}

fn on_a_node(grammar: &Grammar, witness: &Witness) -> (String, &'static str) {
    let text = code(&witness.input.text[witness.focus()]);
    let names = |reading| list(witness.marks_of(reading).into_iter().map(|id| production_name(grammar, id)));
    match (names(&witness.readings[0]), names(&witness.readings[1])) {
        (ours, theirs) if ours == theirs => (format!("how {text} is divided within {ours}"), "where-a-part-ends"),
        (ours, theirs) => (format!("whether {text} is made of {ours} or of {theirs}"), "two-productions-for-one-text"),
    }
}
