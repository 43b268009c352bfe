//! Lowers lists to left-recursive productions.

use super::context::{Context, Duties, Kind, Length, Spine};
use super::expand::Expander;
use super::layout::noun;
use super::shapes::{KeyId, ListShape, Shape, ShapeId};
use super::variants::Presence;
use super::{Count, Fact, Occurrence, Plain, PlainRule, Side, Tail};
use crate::collections::BitSet;
use crate::grammar::{LanguageId, RuleKind};

impl Expander<'_> {
    /// The symbol for a list that has an element.
    pub(super) fn list(&mut self, shape: ShapeId, length: Length, mut context: Context) -> Occurrence {
        self.trim(shape, &mut context);
        match *self.shapes.get(shape) {
            Shape::List(list) if !list.trailing => self.elements(list, self.shapes.tail_key(shape), length, context),
            _ => self.nonterminal(Kind::Trailing(shape, length), context),
        }
    }

    /// The symbol for the elements of a list, which `X*`, `X+` and `X ++? ","` share.
    fn elements(&mut self, list: ListShape, key: KeyId, length: Length, mut context: Context) -> Occurrence {
        for side in Side::BOTH {
            context.spine(side).longest &= self.tails.has_any(side, list.element);
        }
        // In a list with no layout inside, `~` follows every element but the last, so it may as well follow all.
        let right = context.spine(Side::Right);
        right.tight = (right.tight || list.tight) && self.spines.can_end_in_word(list.element);
        self.nonterminal(Kind::List(ListShape { at_least_one: true, trailing: false, ..list }, key, length), context)
    }

    /// Adds `List = Element` and `List = List Separator Element`, as far as `length` allows each.
    pub(super) fn lower_list(&mut self, list: ListShape, key: KeyId, length: Length, context: &Context) {
        if length != Length::Several {
            let mut own = BitSet::new();
            let only = self.element(list, key, context.clone(), &mut own);
            self.add(Plain { own, ..Plain::of(vec![only]) });
        }
        if length != Length::One {
            let mut before = without_right_spine(context);
            before.spine(Side::Right).duties.add_all(&context.each_non_last);
            let mut earlier = self.elements(list, key, Length::Any, before);
            earlier.forbidden = self.tails.between(list.element, Side::Right, key).union(&context.non_last);
            let mut own = BitSet::new();
            let mut inner =
                Context { each: context.each.clone(), marked: context.marked.clone(), ..context.only(Side::Right) };
            inner.set_gap(list.tight);
            let mut last = self.element(list, key, inner, &mut own);
            last.forbidden.add(&self.tails.between(list.element, Side::Left, key));
            let mut symbols = self.with_separator(earlier, list, context.language, list.tight);
            symbols.push(last);
            let layout = Vec::from_iter(list.aligned.then(|| {
                let names = [(); 2].map(|()| noun(self.grammar, self.shapes, list.element));
                PlainRule { kind: RuleKind::Align, anchor: 0, subject: symbols.len() - 1, names, program: Vec::new() }
            }));
            self.add(Plain { own, layout, count: Count::OneMore, ..Plain::of(symbols) });
        }
    }

    /// Adds `Trailing = List` and `Trailing = List Separator`.
    pub(super) fn lower_trailing(&mut self, shape: ShapeId, length: Length, context: &Context) {
        let Shape::List(list) = *self.shapes.get(shape) else { return };
        let (key, tails) = (self.shapes.tail_key(shape), self.tails);
        let right = &context.spines[Side::Right as usize];
        let open = |tail| if right.longest { tails.mask(&Fact::Tail(Side::Right, key, tail)) } else { BitSet::new() };

        let elements = self.elements(list, key, length, context.clone());
        self.add(Plain { own: open(Tail::More), count: Count::Same, ..Plain::of(vec![elements]) });

        let mut elements = self.elements(list, key, length, without_right_spine(context));
        elements.forbidden = tails.between(list.element, Side::Right, key);
        let symbols = self.with_separator(elements, list, context.language, list.tight || right.tight);
        self.add(Plain { own: open(Tail::Fresh), count: Count::Same, ..Plain::of(symbols) });
    }

    fn element(&mut self, list: ListShape, key: KeyId, mut context: Context, own: &mut BitSet) -> Occurrence {
        context.non_last = BitSet::new();
        context.each_non_last = Duties::default();
        let mut element = self.occurrence(list.element, Presence::Full, context, own);
        element.forbidden.add(&self.tails.mask_on(list.element, &Fact::Long(key)));
        element
    }

    /// The `elements` of a list and its separator, if it has one. If `glued`, `~` follows that.
    fn with_separator(
        &mut self,
        elements: Occurrence,
        list: ListShape,
        language: LanguageId,
        glued: bool,
    ) -> Vec<Occurrence> {
        let Some(separator) = list.separator else { return vec![elements] };
        let mut context = Context { language, ..Context::default() };
        context.set_gap(list.tight);
        context.spine(Side::Right).tight = glued;
        vec![elements, self.occurrence(separator, Presence::Full, context, &mut BitSet::new())]
    }
}

fn without_right_spine(context: &Context) -> Context {
    let mut context = context.clone();
    *context.spine(Side::Right) = Spine::default();
    context
}
