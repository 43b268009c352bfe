//! Lowers `line_break`.
//!
//! Only a production that ends can ask about the next token's line, since the tables have the reductions of each state
//! once for each kind of gap. So a test before a symbol becomes a *probe*: a helper that is empty, and ends in the test.
//! Where `#[ignore_layout]` hides line breaks, nonterminals are copied without their tests.

use super::context::{Context, Kind};
use super::expand::Expander;
use super::shapes::{ListShape, Part, Shape, ShapeId, Shapes};
use super::spines::Spines;
use super::variants::Presence;
use super::{Lookahead, Lowered, Plain, Side, Terminal};
use crate::collections::BitSet;
use crate::grammar::{Extent, Grammar, Production};

impl Terminal {
    /// Whether a lookahead lets it be the next token, after some gap.
    pub fn obeys(&self, lookahead: &Lookahead) -> bool {
        let next = self.lexeme.as_ref();
        lookahead.holds(next, false) || (!lookahead.tests.is_empty() && lookahead.holds(next, true))
    }
}

impl Lowered {
    /// Whether some production asks where lines end.
    pub fn has_line_tests(&self) -> bool {
        self.lookaheads.iter().any(Lookahead::reads_lines)
    }
}

/// Which shapes have to do with line breaks.
#[derive(Default)]
pub(super) struct LineTests {
    /// Those with a test anywhere inside.
    reading: BitSet,
    /// Those that can end at a line break.
    ending: BitSet,
    /// Those that can begin with one.
    beginning: BitSet,
}

impl LineTests {
    pub fn new(grammar: &Grammar, shapes: &Shapes, spines: &Spines) -> Self {
        let mut tests = Self::default();
        let mut changed = shapes.lookaheads.values().iter().any(Lookahead::reads_lines);
        while std::mem::take(&mut changed) {
            for (id, shape) in shapes.all().iter().enumerate().rev() {
                let alone = |shape: ShapeId| vec![Part::of(shape)];
                let rows: Vec<Vec<Part>> = match shape {
                    Shape::Sort(used) => {
                        grammar.sort(used.sort).productions.iter().map(|&it| shapes.body(it).to_vec()).collect()
                    }
                    Shape::Optional(inner) | Shape::List(ListShape { element: inner, .. }) => vec![alone(*inner)],
                    _ => shapes.sequences(id).to_vec(),
                };
                let own = if let Shape::Lookahead(index) = shape { Some(&shapes.lookaheads[*index]) } else { None };
                let reads = rows.iter().flatten().any(|part| tests.reading.contains(part.shape));
                changed |= (reads || own.is_some_and(Lookahead::reads_lines)) && tests.reading.insert(id);
                for (side, set) in [(Side::Left, &mut tests.beginning), (Side::Right, &mut tests.ending)] {
                    let is_at_edge =
                        rows.iter().flat_map(|row| spines.outermost(side, row)).any(|it| set.contains(it.shape));
                    changed |= (is_at_edge || own.is_some_and(Lookahead::wants_break)) && set.insert(id);
                }
            }
        }
        tests
    }

    /// Drops from a context what cannot matter to `shape`.
    pub fn trim(&self, shapes: &Shapes, shape: ShapeId, context: &mut Context) {
        context.hides_breaks &= self.reading.contains(shape);
        context.yields &= self.ending.contains(shape) && !matches!(shapes.get(shape), Shape::Sort(_) | Shape::List(_));
    }

    /// Whether a shape has a list of things that line breaks keep apart, such as statements.
    fn has_lines(&self, shapes: &Shapes, shape: ShapeId) -> bool {
        match shapes.get(shape) {
            Shape::List(ListShape { separator: None, .. })
                if self.ending.contains(shape) || self.beginning.contains(shape) =>
            {
                true
            }
            Shape::Optional(inner) | Shape::List(ListShape { element: inner, .. }) => self.has_lines(shapes, *inner),
            _ => shapes.sequences(shape).iter().flatten().any(|part| self.has_lines(shapes, part.shape)),
        }
    }
}

impl Expander<'_> {
    /// Tells the parts of a variant whether they see line breaks, and the last whether it ends a `#[longest]` node.
    /// Returns whether the variant itself ends such a node at a line break.
    pub(super) fn pass_down_lines(
        &self,
        production: Option<&Production>,
        outer: &Context,
        (parts, presences): (&[Part], &[Presence]),
        contexts: &mut [Context],
    ) -> bool {
        let (shapes, tests) = (self.shapes, self.line_tests);
        if tests.reading.is_empty() {
            return false;
        }
        let is_block = || production.is_some() && parts.iter().any(|part| tests.has_lines(shapes, part.shape));
        let is_hidden = outer.hides_breaks && !is_block();
        contexts.iter_mut().for_each(|context| context.hides_breaks = is_hidden);
        let is_full = |presence: &Presence| *presence == Presence::Full;
        let Some(last) = presences.iter().rposition(is_full) else { return false };
        if production.is_some_and(|it| it.layout.ignored) {
            let is_token = |part: &Part| matches!(shapes.get(part.shape), Shape::Lexeme(_) | Shape::Choice(_));
            let first = parts.iter().position(is_token).or(presences.iter().position(is_full)).unwrap_or(0);
            contexts.iter_mut().take(last + 1).skip(first).for_each(|context| context.hides_breaks = true);
        }
        let is_longest = outer.yields || production.is_some_and(|it| matches!(it.extent, Some((Extent::Longest, _))));
        let mut after = (last + 1..parts.len()).filter(|&index| {
            presences[index] == Presence::Empty || matches!(shapes.get(parts[index].shape), Shape::Lookahead(_))
        });
        let yields = is_longest && !is_hidden && after.any(|index| tests.ending.contains(parts[index].shape));
        contexts[last].yields = is_longest && !yields;
        yields
    }

    /// Adds a lookahead on the next token to a variant that is being assembled, and tells whether it can hold at all.
    pub(super) fn add_lookahead(
        &mut self,
        plain: &mut Plain,
        mut index: usize,
        context: &Context,
        is_inner: bool,
    ) -> bool {
        if context.hides_breaks {
            index = self.shapes.lookaheads.id(&self.shapes.lookaheads[index].without_breaks()).unwrap_or(index);
        }
        let lookahead = &self.shapes.lookaheads[index];
        let for_tables = self.test_text(plain, index, is_inner);
        if lookahead.lexemes.is_empty() && lookahead.tests.is_empty() {
            return !lookahead.positive;
        } else if is_inner && lookahead.reads_lines() {
            plain.symbols.push(self.nonterminal(Kind::Probe(index), Context::default()));
        } else {
            plain.followed_by.push(for_tables);
        }
        true
    }
}
