//! Lowers `any_order` to a list whose mask says which clauses it has had.
//!
//! A mask can forbid a clause that has come, but cannot ask for one that has not. So there is a list for each number of
//! required clauses. None comes twice, so the list with the full number has them all.

use super::context::{Context, Kind};
use super::expand::Expander;
use super::lists::without_right_spine;
use super::shapes::{AnyOrderShape, Shape, ShapeId};
use super::{Count, Fact, Occurrence, Plain, Side};
use crate::collections::BitSet;

impl Expander<'_> {
    /// Adds `AnyOrder = Clauses`, or with `empty` the production that has none.
    pub(super) fn lower_any_order(&mut self, shape: ShapeId, any: &AnyOrderShape, context: &Context, empty: bool) {
        let action = self.shapes.actions_of(shape)[2 * any.clauses.len()];
        if empty {
            return self.add(Plain { action, slots: vec![None], ..Plain::default() });
        }
        let clauses = self.clauses(shape, any.required.len(), context.clone());
        self.add(Plain { action, slots: vec![Some(0)], ..Plain::of(vec![clauses]) });
    }

    /// Adds `Clauses = Clause` and `Clauses = Clauses Clause` for each clause, for a list with so many required ones.
    pub(super) fn lower_clauses(&mut self, shape: ShapeId, required: usize, context: &Context) {
        let Shape::AnyOrder(any) = self.shapes.get(shape) else { return };
        for index in 0..any.clauses.len() {
            let Some(earlier) = required.checked_sub(any.required.contains(index).into()) else { continue };
            let action = self.shapes.actions_of(shape)[any.clauses.len() + index];
            let own = BitSet::of(self.lowered.facts.intern(Fact::Seen(index)));
            if earlier == 0 {
                let only = self.clause(shape, index, context.clone());
                self.add(Plain { own: own.clone(), action, ..Plain::of(vec![only]) });
            }
            let mut before = without_right_spine(context);
            before.spine(Side::Right).tight = any.tight;
            let first = Occurrence { forbidden: own.clone(), ..self.clauses(shape, earlier, before) };
            let mut inner = context.of_last_element();
            inner.set_gap(any.tight);
            let symbols = vec![first, self.clause(shape, index, inner)];
            self.add(Plain { own, action, gathers: true, count: Count::OneMore, ..Plain::of(symbols) });
        }
    }

    fn clauses(&mut self, shape: ShapeId, required: usize, mut context: Context) -> Occurrence {
        self.trim(shape, &mut context);
        self.nonterminal(Kind::Clauses(shape, required), context)
    }

    fn clause(&mut self, shape: ShapeId, index: usize, mut context: Context) -> Occurrence {
        let (part, marked) = (self.shapes.sequences(shape)[index][0], context.marked.clone());
        self.trim(part.shape, &mut context);
        if part.operand {
            context.marked = marked;
        }
        self.nonterminal(Kind::Clause(shape, index), context)
    }
}
