//! Lowers lists to left-recursive productions.

use super::context::{Context, Duties, Kind, Spine};
use super::expand::Expander;
use super::layout::noun;
use super::shapes::{KeyId, ListShape, Part, Shape, ShapeId};
use super::variants::Presence;
use super::{Count, Fact, Occurrence, Plain, PlainRule, Side, Tail};
use crate::collections::BitSet;
use crate::grammar::{LanguageId, Length, RuleKind};

impl Expander<'_> {
    /// The symbol for a list that has an element.
    pub(super) fn list(&mut self, shape: ShapeId, length: Length, mut context: Context) -> Occurrence {
        self.trim(shape, &mut context);
        match *self.shapes.get(shape) {
            Shape::List(list) if !list.trailing && list.length.most.is_none() => {
                self.elements(list, self.shapes.tail_key(shape), length.non_empty(), context)
            }
            _ => self.nonterminal(Kind::Trailing(shape, length.non_empty()), context),
        }
    }

    /// The symbol for the elements of a list, which `X*`, `X+` and `X ++? ","` share. The length is exact or unbounded.
    fn elements(&mut self, list: ListShape, key: KeyId, length: Length, mut context: Context) -> Occurrence {
        for side in Side::BOTH {
            context.spine(side).longest &= self.tails.has_any(side, list.element);
        }
        // In a list with no layout inside, `~` follows every element but the last, so it may as well follow all.
        let right = context.spine(Side::Right);
        let can_end_in_word = self.spines.can_end_in_word(list.element) || self.spines.can_be_empty(list.element);
        right.tight = (right.tight || list.tight) && can_end_in_word;
        self.nonterminal(Kind::List(ListShape { length: Length::SOME, trailing: false, ..list }, key, length), context)
    }

    /// Adds `List = Element` and `List = List Separator Element`, as far as `length` allows each.
    pub(super) fn lower_list(&mut self, list: ListShape, key: KeyId, length: Length, context: &Context) {
        if length.allows(1) {
            let mut own = BitSet::new();
            let only = self.element(list, key, context.clone(), &mut own);
            self.add(Plain { own, ..Plain::of(vec![only]) });
        }
        // The lengths of the list before the last element. No text has two of them, so the parser never has to guess.
        let shorter = match length {
            Length { least: 1, most: Some(_) } => return,
            Length { least: 1 | 2, most: None } => vec![Length::SOME],
            Length { least, most: None } => vec![Length::exactly(least - 1), length],
            Length { least, most: Some(_) } => vec![Length::exactly(least - 1)],
        };
        let has_empty = self.spines.can_be_empty(list.element);
        for earlier in shorter.into_iter().map(Some).chain(has_empty.then_some(None)) {
            self.add_step(list, key, earlier, Presence::Full, context);
            if has_empty {
                self.add_step(list, key, earlier, Presence::Empty, context);
            }
        }
    }

    /// Adds `List = List Separator Element`. Without an `earlier` length, the shorter list is one empty element.
    fn add_step(&mut self, list: ListShape, key: KeyId, earlier: Option<Length>, last: Presence, context: &Context) {
        let (is_full, mut own) = ([earlier.is_some(), last == Presence::Full], BitSet::new());
        let first = if let Some(length) = earlier {
            let mut before = without_right_spine(context);
            before.spine(Side::Right).duties.add_all(&context.each_non_last);
            let forbidden = self.tails.between(list.element, Side::Right, key).union(&context.non_last);
            Occurrence { forbidden, ..self.elements(list, key, length, before) }
        } else {
            self.nonterminal(Kind::EmptyElement(list.element), Context { flags: context.flags, ..Context::default() })
        };
        let mut inner = context.of_last_element();
        inner.set_gap(list.tight);
        let element = if last == Presence::Full {
            let mut element = self.element(list, key, inner, &mut own);
            element.forbidden.add(&self.tails.between(list.element, Side::Left, key));
            element
        } else {
            self.occurrence(list.element, Presence::Empty, inner, &mut own)
        };
        // Beside an empty element, the separator is the list's outermost token.
        let mut around = separator_context(list, context.language, list.tight);
        for side in Side::BOTH.into_iter().filter(|&side| !is_full[side as usize]) {
            let outer = &context.spines[side as usize];
            around.spine(side).clone_from(outer);
            if outer.longest {
                own.add(&self.tails.left_open_by(side, &[Part::of(list.element)]));
            }
        }
        let mut symbols = self.with_separator(first, list, around);
        symbols.push(element);
        let subject = symbols.len() - 1;
        let layout = Vec::from_iter((list.aligned && is_full == [true; 2]).then(|| {
            let names = [(); 2].map(|()| noun(self.grammar, self.shapes, list.element));
            PlainRule { kind: RuleKind::Align, anchor: 0, subject, names, program: Vec::new() }
        }));
        let ends = Some((usize::from(!is_full[0]), subject - usize::from(!is_full[1])));
        self.add(Plain { own, layout, ends, count: Count::OneMore, ..Plain::of(symbols) });
    }

    /// Adds `Counted = List` for each length up to the greatest, at which the list leaves no tail open.
    fn lower_counted(&mut self, list: ListShape, key: KeyId, length: Length, context: &Context) {
        let mut open = BitSet::new();
        for side in Side::BOTH.into_iter().filter(|&side| context.spines[side as usize].longest) {
            open.add(&self.tails.mask(&Fact::Tail(side, key, Tail::More)));
        }
        for count in length.least..=length.most.unwrap_or(0) {
            let own = if list.length.allows(count + 1) { open.clone() } else { BitSet::new() };
            let elements = self.elements(list, key, Length::exactly(count), context.clone());
            self.add(Plain { own, count: Count::Same, ..Plain::of(vec![elements]) });
        }
    }

    /// Adds `Trailing = List` and `Trailing = List Separator`.
    pub(super) fn lower_trailing(&mut self, shape: ShapeId, length: Length, context: &Context) {
        let Shape::List(list) = *self.shapes.get(shape) else { return };
        let (key, tails) = (self.shapes.tail_key(shape), self.tails);
        if !list.trailing {
            return self.lower_counted(list, key, length, context);
        }
        let right = &context.spines[Side::Right as usize];
        let open = |tail| if right.longest { tails.mask(&Fact::Tail(Side::Right, key, tail)) } else { BitSet::new() };

        let elements = self.elements(list, key, length, context.clone());
        self.add(Plain { own: open(Tail::More), count: Count::Same, ..Plain::of(vec![elements]) });

        let mut elements = self.elements(list, key, length, without_right_spine(context));
        elements.forbidden = tails.between(list.element, Side::Right, key);
        let symbols =
            self.with_separator(elements, list, separator_context(list, context.language, list.tight || right.tight));
        self.add(Plain { own: open(Tail::Fresh), count: Count::Same, ..Plain::of(symbols) });
    }

    fn element(&mut self, list: ListShape, key: KeyId, mut context: Context, own: &mut BitSet) -> Occurrence {
        context.non_last = BitSet::new();
        context.each_non_last = Duties::default();
        let mut element = self.occurrence(list.element, Presence::Full, context, own);
        element.forbidden.add(&self.tails.mask_on(list.element, &Fact::Long(key)));
        element
    }

    /// The `elements` of a list and its separator, if it has one.
    fn with_separator(&mut self, elements: Occurrence, list: ListShape, context: Context) -> Vec<Occurrence> {
        let Some(separator) = list.separator else { return vec![elements] };
        vec![elements, self.occurrence(separator, Presence::Full, context, &mut BitSet::new())]
    }
}

/// The context of a separator inside its list. If `glued`, `~` follows it.
fn separator_context(list: ListShape, language: LanguageId, glued: bool) -> Context {
    let mut context = Context { language, ..Context::default() };
    context.set_gap(list.tight);
    context.spine(Side::Right).tight = glued;
    context
}

pub(super) fn without_right_spine(context: &Context) -> Context {
    let mut context = context.clone();
    *context.spine(Side::Right) = Spine::default();
    context
}
