//! Lowers layout rules to the positions of one variant. A rule about an empty part holds, and so is dropped.

use super::Plain;
use super::shapes::{ListShape, Part, Shape, ShapeId, Shapes};
use crate::grammar::words::noun_for;
use crate::grammar::{Grammar, LayoutRule, Lexeme, Operation, Production, RuleKind, SortId};

/// A layout rule on two symbols of a plain production.
#[derive(Clone, Debug)]
pub struct PlainRule {
    /// What it asks.
    pub kind: RuleKind,
    /// The position of the symbol that the other is held against, or of the first on the line.
    pub anchor: usize,
    /// The position of the symbol that has to obey, or of the last on the line.
    pub subject: usize,
    /// What messages call the two. For a comparison, the second is its text.
    pub names: [String; 2],
    /// For a comparison, its operations.
    pub program: Vec<(Operation, usize)>,
}

impl Plain {
    /// Whether the symbol at `position` has to be the first on its line.
    pub fn starts_a_line(&self, position: usize) -> bool {
        let needs_break =
            |rule: &PlainRule| matches!(rule.kind, RuleKind::Align | RuleKind::NewlineIndent | RuleKind::Newline);
        self.layout.iter().any(|rule| needs_break(rule) && rule.subject == position && rule.anchor + 1 == position)
    }
}

/// What a message calls a shape: a literal in backticks, or its sort's or token's name in plain words.
pub(super) fn noun(grammar: &Grammar, shapes: &Shapes, shape: ShapeId) -> String {
    match shapes.get(shape) {
        Shape::Lexeme(Lexeme::Literal(literal)) => format!("`{}`", literal.text.escape_debug()),
        Shape::Lexeme(Lexeme::Token(token)) => {
            noun_for(&grammar.token(*token).name, grammar.token(*token).display_name.as_deref())
        }
        Shape::Sort(used) => noun_of_sort(grammar, used.sort),
        Shape::Optional(inner) | Shape::List(ListShape { element: inner, .. }) => noun(grammar, shapes, *inner),
        Shape::Group(parts, _) if shapes.real(parts).next().is_some() => {
            shapes.real(parts).take(1).map(|(_, first)| noun(grammar, shapes, first.shape)).collect()
        }
        _ => "part".to_owned(),
    }
}

fn noun_of_sort(grammar: &Grammar, sort: SortId) -> String {
    noun_for(&grammar.sort(sort).name, grammar.sort(sort).display_name.as_deref())
}

/// A production's rules for one variant, in which each of its `parts` that may take text is at `positions`.
pub(super) fn rules(
    grammar: &Grammar,
    shapes: &Shapes,
    production: &Production,
    parts: &[Part],
    positions: &[Option<usize>],
) -> Vec<PlainRule> {
    let pair = |kind, anchor: usize, subject: usize| {
        let names = [anchor, subject].map(|part| noun(grammar, shapes, parts[part].shape));
        Some(PlainRule { kind, anchor: positions[anchor]?, subject: positions[subject]?, names, program: Vec::new() })
    };
    let whole = || noun_of_sort(grammar, production.sort);
    let mut rules = Vec::new();
    for rule in &production.layout.rules {
        let is_about_all = matches!(rule, LayoutRule::SingleLine(named) if named.is_empty());
        let mut named = if is_about_all { (0..parts.len()).collect() } else { rule.named() };
        named.retain(|&part| positions[part].is_some());
        let ends = named.iter().copied().min().zip(named.iter().copied().max());
        match rule {
            LayoutRule::AlignElements(_) => {}
            LayoutRule::Align(_) => {
                rules.extend(named.windows(2).filter_map(|two| pair(RuleKind::Align, two[0], two[1])))
            }
            LayoutRule::Pair(kind, anchor, subject) => rules.extend(pair(*kind, *anchor, *subject)),
            LayoutRule::SingleLine(_) => {
                let Some(rule) = ends.and_then(|(first, last)| pair(RuleKind::SingleLine, first, last)) else {
                    continue;
                };
                rules.push(if is_about_all { PlainRule { names: [whole(), whole()], ..rule } } else { rule });
            }
            LayoutRule::Compare(..) if positions.iter().all(Option::is_none) => {}
            LayoutRule::Compare(program, text) => {
                let placed = |&(operation, argument): &(Operation, usize)| match operation.names_a_part() {
                    true => positions[argument].map_or((Operation::Missing, 0), |position| (operation, position)),
                    false => (operation, argument),
                };
                let (anchor, subject) =
                    ends.and_then(|(first, last)| positions[first].zip(positions[last])).unwrap_or_default();
                let (names, program) = ([whole(), text.clone()], program.iter().map(placed).collect());
                rules.push(PlainRule { kind: RuleKind::Compare, anchor, subject, names, program });
            }
        }
    }
    rules
}
