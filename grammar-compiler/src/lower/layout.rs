//! Lowers layout rules to the positions of one variant. A rule about an empty part holds, and so is dropped.

use super::Plain;
use super::shapes::{Shape, ShapeId, Shapes};
use crate::grammar::words::noun_for;
use crate::grammar::{Grammar, Layout, LayoutRule, Lexeme, Operation, RuleKind, SortId};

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
        Shape::Optional(inner) => noun(grammar, shapes, *inner),
        Shape::List(list) => noun(grammar, shapes, list.element),
        Shape::Group(parts, _) if shapes.real(parts).next().is_some() => {
            shapes.real(parts).take(1).map(|(_, part)| noun(grammar, shapes, part.shape)).collect()
        }
        _ => "part".to_owned(),
    }
}

pub(super) fn noun_of_sort(grammar: &Grammar, sort: SortId) -> String {
    noun_for(&grammar.sort(sort).name, grammar.sort(sort).display_name.as_deref())
}

/// The rules for a variant in which each symbol that may take text is at `positions`.
///
/// `noun` names a symbol, and with `None` the whole production.
pub(super) fn rules(
    layout: &Layout,
    positions: &[Option<usize>],
    noun: impl Fn(Option<usize>) -> String,
) -> Vec<PlainRule> {
    let pair = |kind, anchor: usize, subject: usize| {
        let names = [noun(Some(anchor)), noun(Some(subject))];
        Some(PlainRule { kind, anchor: positions[anchor]?, subject: positions[subject]?, names, program: Vec::new() })
    };
    let present = |parts: &[usize]| parts.iter().copied().filter(|&part| positions[part].is_some()).collect::<Vec<_>>();
    let mut rules = Vec::new();
    for rule in &layout.rules {
        match rule {
            LayoutRule::AlignElements(_) => {}
            LayoutRule::Align(parts) => {
                rules.extend(present(parts).windows(2).filter_map(|two| pair(RuleKind::Align, two[0], two[1])))
            }
            LayoutRule::Pair(kind, anchor, subject) => rules.extend(pair(*kind, *anchor, *subject)),
            LayoutRule::SingleLine(parts) => {
                let named =
                    if parts.is_empty() { present(&(0..positions.len()).collect::<Vec<_>>()) } else { present(parts) };
                let rule =
                    named.first().zip(named.last()).and_then(|(&first, &last)| pair(RuleKind::SingleLine, first, last));
                let is_whole = parts.is_empty();
                rules.extend(
                    rule.map(
                        |rule| if is_whole { PlainRule { names: [noun(None), noun(None)], ..rule } } else { rule },
                    ),
                );
            }
            LayoutRule::Compare(program, text) => {
                let placed = |&(operation, argument): &(Operation, usize)| match operation.names_a_part() {
                    true => positions[argument].map_or((Operation::Missing, 0), |position| (operation, position)),
                    false => (operation, argument),
                };
                let named: Vec<usize> = rule.named().into_iter().filter_map(|part| positions[part]).collect();
                let (anchor, subject) =
                    (named.iter().min().copied().unwrap_or(0), named.iter().max().copied().unwrap_or(0));
                let (names, program) = ([noun(None), text.clone()], program.iter().map(placed).collect());
                rules.extend(positions.iter().any(Option::is_some).then_some(PlainRule {
                    kind: RuleKind::Compare,
                    anchor,
                    subject,
                    names,
                    program,
                }));
            }
        }
    }
    rules
}
