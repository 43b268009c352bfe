//! What each shape can derive: the empty text, other text, and which sorts on its spines.

use super::Side;
use super::shapes::{Part, Shape, ShapeId, Shapes};
use crate::collections::BitSet;
use crate::grammar::{Grammar, Lexeme, SortId};

/// What is known of one shape or sequence.
#[derive(Clone, Default, PartialEq)]
struct Summary {
    /// Whether it can match the empty text, and whether any other.
    empty: bool,
    full: bool,
    /// By side, the sorts that can be on the spine. One further member stands for a word literal.
    sometimes: [BitSet; 2],
    /// By side, the sorts that some non-empty node lacks on its spine.
    lacking: [BitSet; 2],
}

impl Summary {
    fn add(&mut self, other: &Self) {
        self.empty |= other.empty;
        self.full |= other.full;
        Side::BOTH.into_iter().for_each(|side| self.add_side(side, other));
    }

    fn add_side(&mut self, side: Side, other: &Self) {
        self.sometimes[side as usize].add(&other.sometimes[side as usize]);
        self.lacking[side as usize].add(&other.lacking[side as usize]);
    }
}

/// The summaries of a grammar's shapes.
pub struct Spines {
    shapes: Vec<Summary>,
    /// The number of sorts, which is also the member of [`Summary::sometimes`] that stands for a word literal.
    sorts: usize,
}

impl Spines {
    /// Computes the least fixpoint.
    pub fn new(grammar: &Grammar, shapes: &Shapes) -> Self {
        let (count, sorts) = (shapes.all().len(), grammar.sorts.len());
        let mut spines = Self { shapes: vec![Summary::default(); count], sorts };
        let (all_sorts, mut changed) = ((0..sorts).collect(), true);
        while std::mem::take(&mut changed) {
            // Grammars are mostly written top-down, so this order settles them in few rounds.
            for id in (sorts..count).chain((0..sorts).rev()) {
                let summary = if id < sorts {
                    spines.sort(grammar, shapes, id)
                } else {
                    spines.shape(grammar, shapes.get(id), &all_sorts)
                };
                changed |= summary != spines.shapes[id];
                spines.shapes[id] = summary;
            }
        }
        spines
    }

    fn sort(&self, grammar: &Grammar, shapes: &Shapes, sort: usize) -> Summary {
        let mut summary = Summary::default();
        grammar.sorts[sort].productions.iter().for_each(|&id| summary.add(&self.sequence(shapes.body(id))));
        for side in 0..2 {
            summary.sometimes[side].insert(sort);
            summary.lacking[side] = summary.lacking[side].difference(&BitSet::of(sort));
        }
        summary
    }

    fn shape(&self, grammar: &Grammar, shape: &Shape, all_sorts: &BitSet) -> Summary {
        let token = |lexemes: &[Lexeme]| {
            let is_word = lexemes
                .iter()
                .any(|lexeme| matches!(lexeme, Lexeme::Literal(literal) if grammar.word_characters.may_end(literal)));
            let words: BitSet = is_word.then_some(self.sorts).into_iter().collect();
            let lacking = [all_sorts.clone(), all_sorts.clone()];
            Summary { empty: false, full: true, sometimes: [BitSet::new(), words], lacking }
        };
        match shape {
            Shape::Lexeme(lexeme) => token(std::slice::from_ref(lexeme)),
            Shape::Choice(lexemes) => token(lexemes),
            Shape::Sort(used) => self.shapes[used.sort.0].clone(),
            Shape::Optional(inner) => Summary { empty: true, ..self.shapes[*inner].clone() },
            Shape::List(list) => {
                let mut summary = self.shapes[list.element].clone();
                match list.separator {
                    Some(separator) if summary.empty => summary.add(&self.shapes[separator]),
                    Some(separator) if list.trailing => summary.add_side(Side::Right, &self.shapes[separator]),
                    _ => {}
                }
                summary.empty |= list.length.allows(0);
                summary
            }
            Shape::Group(parts, _) => self.sequence(parts),
            Shape::AnyOrder(any) => {
                let mut summary = Summary { empty: any.required.is_empty(), ..Summary::default() };
                any.clauses.iter().for_each(|parts| summary.add(&self.sequence(parts)));
                summary
            }
            Shape::Either(alternatives) => {
                let mut summary = Summary::default();
                alternatives.iter().for_each(|parts| summary.add(&self.sequence(parts)));
                summary
            }
            Shape::Lookahead(_) => Summary { empty: true, ..Summary::default() },
        }
    }

    fn sequence(&self, parts: &[Part]) -> Summary {
        let mut summary = Summary {
            empty: parts.iter().all(|part| self.can_be_empty(part.shape)),
            full: parts.iter().any(|part| self.can_be_full(part.shape)),
            ..Summary::default()
        };
        for side in Side::BOTH {
            for part in self.outermost(side, parts) {
                summary.add_side(side, &self.shapes[part.shape]);
            }
        }
        summary
    }

    /// The parts that a spine of the sequence can run through.
    pub fn outermost<'a>(&self, side: Side, parts: &'a [Part]) -> &'a [Part] {
        let is_solid = |part: &Part| !self.can_be_empty(part.shape);
        match side {
            Side::Left => &parts[..parts.iter().position(is_solid).map_or(parts.len(), |index| index + 1)],
            Side::Right => &parts[parts.iter().rposition(is_solid).unwrap_or(0)..],
        }
    }

    /// Whether the shape can match the empty text.
    pub fn can_be_empty(&self, shape: ShapeId) -> bool {
        self.shapes[shape].empty
    }

    /// Whether it can match any other.
    pub fn can_be_full(&self, shape: ShapeId) -> bool {
        self.shapes[shape].full
    }

    /// Whether a node of `sort` can be on that spine, which begins with the shape itself.
    pub fn reaches(&self, side: Side, shape: ShapeId, sort: SortId) -> bool {
        self.shapes[shape].sometimes[side as usize].contains(sort.0)
    }

    /// Whether one always is, unless the shape is empty.
    pub fn always_reaches(&self, side: Side, shape: ShapeId, sort: SortId) -> bool {
        !self.shapes[shape].lacking[side as usize].contains(sort.0)
    }

    /// Whether a node with these symbols can have an operand of `sort` on that side.
    pub fn can_be_open(&self, side: Side, parts: &[Part], sort: SortId) -> bool {
        self.outermost(side, parts).iter().any(|part| self.reaches(side, part.shape, sort))
    }

    /// Whether every such node has one.
    pub fn is_always_open(&self, side: Side, parts: &[Part], sort: SortId) -> bool {
        let outermost = self.outermost(side, parts);
        outermost.iter().any(|part| !self.can_be_empty(part.shape))
            && outermost.iter().all(|part| self.always_reaches(side, part.shape, sort))
    }

    /// Whether the shape's last token can be a literal that is a word.
    pub fn can_end_in_word(&self, shape: ShapeId) -> bool {
        self.shapes[shape].sometimes[Side::Right as usize].contains(self.sorts)
    }
}
