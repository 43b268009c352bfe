//! Finds the alternatives of a choice that can express its value.

use alloc::vec::Vec;

use super::super::PrintError;
use super::super::outline::{Content, Item};
use super::{Filler, Value, Values, is_whole};
use crate::tables::forms::{FormFlags, Kind};

/// One alternative, filled with the value.
struct Trial {
    item: u32,
    fits: bool,
    error: Option<PrintError>,
    nodes: Vec<(usize, u32)>,
}

impl Filler<'_, '_> {
    /// Takes the first alternative that fits. The others that do become spares, in case the text is misread.
    pub(super) fn fill_choice(&mut self, index: u32, values: &mut Values<'_, '_>) {
        let (forms, form) = (self.forms, self.outline[index].form);
        let is_told = forms.has(form, FormFlags::NUMBERED | FormFlags::PARTLY_VALUED);
        let tag = if is_told { values.next() } else { None };
        let is_possible = |&number: &u32| match tag {
            Some(&Value::Alternative(taken)) => number as usize == taken,
            Some(&Value::Present(present)) => forms.has(forms.member(form, number), FormFlags::VALUED) == present,
            _ => true,
        };
        let (start, earlier_error, mut trials) = (values.clone(), self.error.take(), Vec::new());
        for number in (0..forms.members(form)).filter(is_possible) {
            *values = start.clone();
            trials.push(self.try_alternative(index, number, values));
        }
        let taken = trials.remove(trials.iter().position(|trial| trial.fits).unwrap_or(0));
        for spare in trials.iter().filter(|trial| trial.fits) {
            self.outline.spares.to_mut().push((index, spare.item));
            self.twins.extend(taken.nodes.iter().zip(&spare.nodes).map(|(node, twin)| (node.1, twin.1)));
        }
        self.outline[index] = self.outline[taken.item];
        self.pending.extend(taken.nodes);
        self.error = earlier_error.or(taken.error);
    }

    fn try_alternative(&mut self, choice: u32, number: u32, values: &mut Values<'_, '_>) -> Trial {
        let (item, first_node, before) =
            (self.outline.add_alternative(choice, number), self.pending.len(), values.as_slice());
        self.outline.add_parts(item).for_each(|child| self.fill(child, values));
        let mut used = before[..before.len() - values.len()].iter();
        // Only the token that a typed value belongs to knows which texts convert to it.
        let is_foreign = self.forms.has(self.outline[item].chosen, FormFlags::OTHER_TOKENS)
            && used.any(|value| matches!(value, Value::Typed(_)));
        let error = self.error.take();
        let is_only_one = self.forms.has(self.outline[item].form, FormFlags::NUMBERED);
        let fits = is_only_one || (error.is_none() && !is_foreign && self.has_whole_tokens(item));
        Trial { item, fits, error, nodes: self.pending.split_off(first_node) }
    }

    /// Whether each text in an item matches its token. Its nodes are not open yet.
    fn has_whole_tokens(&mut self, index: u32) -> bool {
        let item = self.outline[index];
        if item.content == Content::Text && self.forms.kind(item.chosen) == Kind::Token {
            return item.omitted || is_whole(self.speller, item.chosen, self.outline.text_of(index));
        }
        item.children().all(|child| self.has_whole_tokens(child))
    }

    /// Gives the spare alternatives their nodes, once those are open. An inner choice's come first in the list, and may
    /// be copies of copies.
    pub(super) fn copy_twins(&mut self) {
        for &(node, twin) in self.twins.iter().rev() {
            self.outline[twin] = Item { form: self.outline[twin].form, ..self.outline[node] };
        }
    }
}
