//! Pairs the items of a changed tree with those of its source, and takes over what a tree does not keep.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::Original;
use crate::collections::{Map, Sorting};
use crate::grammar::Form;
use crate::print::outline::{Content, Item, NIL, Outline};
use crate::tables::forms::{FormFlags, Kind};

/// The items of the source that an item is paired with. Either may be [`NIL`].
#[derive(Clone, Copy)]
pub(super) struct Twin {
    /// What stood in its place.
    pub place: u32,
    /// For a node, what it is itself.
    pub own: u32,
}

impl Twin {
    pub const NONE: Self = Self { place: NIL, own: NIL };
}

struct Adopter<'a, 'o> {
    outline: &'a mut Outline<'o>,
    original: &'a Original<'a>,
    twins: Vec<Twin>,
    /// The items still to pair, each with what stood in its place.
    pending: Vec<(u32, u32)>,
}

/// Gives an outline the brackets, the optional literals and the order of clauses of its source. Returns each item's twin.
pub(super) fn adopt(outline: &mut Outline<'_>, original: &Original<'_>) -> Vec<Twin> {
    let mut adopter = Adopter { outline, original, twins: Vec::new(), pending: vec![(0, 0)] };
    let mut visited = Vec::new();
    while let Some((index, place)) = adopter.pending.pop() {
        visited.push(index);
        adopter.pair(index, place);
    }
    visited.into_iter().rev().for_each(|index| adopter.outline.settle(index));
    adopter.twins
}

impl Adopter<'_, '_> {
    fn note(&mut self, index: u32, twin: Twin) {
        self.twins.resize(self.outline.items.len(), Twin::NONE);
        self.twins[index as usize] = twin;
    }

    fn pair(&mut self, index: u32, place: u32) {
        let (forms, old, item) = (self.outline.forms, &self.original.outline, self.outline[index]);
        let is_told = forms.has(item.form, FormFlags::VALUED | FormFlags::PRESENCE) || index == 0;
        let is_node = forms.kind(item.form) == Kind::Sort;
        let has_value = is_node || forms.has(item.form, FormFlags::VALUED);
        if place != NIL && !has_value && (!is_told || (item.is_present() && old[place].is_present())) {
            return self.copy(index, place);
        } else if !item.is_present() {
            return;
        }
        let mut twin = Twin { place: if place != NIL && old[place].is_present() { place } else { NIL }, own: NIL };
        if is_node && twin.place != NIL && forms.has(old[place].chosen, FormFlags::BRACKET) {
            return self.enclose(index, place);
        } else if is_node {
            twin.own = self.original.node(self.outline.origin(index));
            // A node that was built anew is laid out as the one that it replaces, if they are alike.
            if twin.own == NIL && twin.place != NIL && old[place].chosen == item.chosen && !self.holds(index, place) {
                twin.own = place;
            }
        } else if twin.place != NIL && forms.kind(item.form) == Kind::Either && item.chosen != old[place].chosen {
            let mut spares = (1..).map_while(|number| self.outline.spare(index, number));
            let spare = spares.find(|&spare| self.outline[spare].chosen == old[place].chosen);
            self.outline[index] = self.outline[spare.unwrap_or(index)];
        }
        self.note(index, twin);
        let (item, like) = (self.outline[index], if is_node { twin.own } else { twin.place });
        if like == NIL || (item.content != Content::Text && old[like].chosen != item.chosen) {
            self.pending.extend(item.children().map(|child| (child, NIL)));
        } else if item.content == Content::List {
            self.pair_list(index, like);
        } else {
            if forms.has(item.form, FormFlags::ANY_ORDER) {
                self.order_clauses(item.start, old[like].start);
            }
            self.pending.extend(item.children().zip(old[like].children().chain(core::iter::repeat(NIL))));
        }
    }

    /// Whether the node that stood in a place may now be inside the new node there.
    fn holds(&self, index: u32, place: u32) -> bool {
        const MOST_SEARCHED: usize = 256;
        let mut pending: Vec<u32> = self.outline[index].children().take(MOST_SEARCHED).collect();
        for _ in 0..MOST_SEARCHED {
            let Some(part) = pending.pop() else { return false };
            let is_node =
                self.outline.forms.kind(self.outline[part].form) == Kind::Sort && self.outline[part].is_present();
            match if is_node { self.original.node(self.outline.origin(part)) } else { NIL } {
                NIL => pending.extend(self.outline[part].children().take(MOST_SEARCHED)),
                own if own == place => return true,
                _ => {}
            }
        }
        true
    }

    /// Makes an item that has no value what it was. Its children are copied in their turn.
    fn copy(&mut self, index: u32, place: u32) {
        let (old, origin) = (&self.original.outline, self.outline[index].origin);
        self.outline[index] = Item { origin, ..old[place] };
        if old[place].content == Content::Text {
            self.outline.set_text(index, old[place].chosen, old.text_of(place));
        } else if old[place].content != Content::Absent {
            let start = self.outline.items.len() as u32;
            for child in old[place].children() {
                self.pending.push((self.outline.items.len() as u32, child));
                self.outline.items.push(Item { origin, start: 0, end: 0, ..old[child] });
            }
            (self.outline[index].start, self.outline[index].end) = (start, self.outline.items.len() as u32);
        }
        self.note(index, Twin { place, own: NIL });
    }

    /// Puts the bracket that stood in a place around the node that stands there now.
    fn enclose(&mut self, index: u32, place: u32) {
        let old = &self.original.outline;
        let bracket = self.outline.enclose(index, old[place].chosen);
        self.outline[index] = Item { enclosed: self.outline[index].enclosed, ..self.outline[bracket] };
        self.note(index, Twin { place, own: place });
        self.pending.extend(self.outline[index].children().zip(old[place].children()));
    }

    fn order_clauses(&mut self, list: u32, old_list: u32) {
        let (old, clauses) = (&self.original.outline, self.outline[list].children());
        let rank = |clause: &Item| old[old_list].children().position(|it| old[it].chosen == clause.chosen);
        let mut sorted: Vec<Item> = clauses.clone().map(|clause| self.outline[clause]).collect();
        sorted.order_by_key(|clause| rank(clause).unwrap_or(usize::MAX));
        clauses.zip(sorted).for_each(|(index, clause)| self.outline[index] = clause);
    }

    /// Pairs elements that are the same, and then those that stand between the same ones.
    fn pair_list(&mut self, list: u32, like: u32) {
        let (forms, old, item) = (self.outline.forms, &self.original.outline, self.outline[list]);
        let stride = forms.members(item.form) as usize;
        let ours: Vec<u32> = item.children().step_by(stride).collect();
        let theirs: Vec<u32> = old[like].children().step_by(stride).collect();
        let mut unpaired: Map<Key, Vec<usize>> = Map::new();
        for (position, &element) in theirs.iter().enumerate().rev() {
            unpaired.get_or_default(key(old, element, &|node| node)).push(position);
        }
        let (mut pairs, mut is_taken) = (Vec::new(), vec![false; theirs.len()]);
        for &element in &ours {
            let key = key(self.outline, element, &|node| self.original.node(self.outline.origin(node)));
            pairs.push(unpaired.get_mut(&key).and_then(Vec::pop));
            pairs[pairs.len() - 1].into_iter().for_each(|position| is_taken[position] = true);
        }
        let mut next = 0;
        for pair in &mut pairs {
            if pair.is_none() && is_taken.get(next) == Some(&false) {
                (*pair, is_taken[next]) = (Some(next), true);
            }
            next = pair.map_or(next, |position| position + 1);
        }
        let (old_end, has_trailing) = (old[like].end, stride == 2 && old[like].children().len() % 2 == 0);
        for (&element, pair) in ours.iter().zip(pairs) {
            let place = pair.map_or(NIL, |position| theirs[position]);
            self.pending.push((element, place));
            if stride == 2 && element + 1 < item.end {
                let is_trailing = element + 2 == item.end;
                self.outline[element + 1].omitted &= !has_trailing;
                let separator = if is_trailing { old_end - 1 } else { place.saturating_add(1) };
                let is_there = separator < old_end && (has_trailing || !is_trailing);
                self.pending.push((element + 1, if is_there { separator } else { NIL }));
            }
        }
    }
}

/// What an element of a list is known by: its first node as an item of the source, or else its values' texts.
type Key = Result<u32, (Form, String)>;

fn key(outline: &Outline<'_>, element: u32, in_source: &dyn Fn(u32) -> u32) -> Key {
    let (forms, mut pending, mut texts) = (outline.forms, vec![element], String::new());
    while let Some(index) = pending.pop() {
        let item = outline[index];
        if forms.kind(item.form) == Kind::Sort && item.is_present() && !forms.has(item.chosen, FormFlags::BRACKET) {
            return Ok(in_source(index));
        } else if item.is_token() && forms.has(item.form, FormFlags::VALUED) {
            texts += outline.text_of(index);
        }
        pending.extend(item.children().rev());
    }
    Err((outline[element].chosen, texts))
}
