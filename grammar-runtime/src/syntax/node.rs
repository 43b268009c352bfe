//! The nodes of a lossless tree.

use alloc::vec;
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};
use core::ops::Range;

use super::log::{PartFlags, Place};
use super::{Syntax, SyntaxElement, SyntaxToken, SyntaxTokens};
use crate::engine::ABSENT;
use crate::grammar::ProductionId;

/// One use of a production in a [`Syntax`]. Brackets are nodes too, but lists, optionals and groups are not.
#[derive(Clone, Copy)]
pub struct SyntaxNode<'s> {
    pub(super) syntax: &'s Syntax,
    pub(super) place: Place,
}

impl<'s> SyntaxNode<'s> {
    /// The name of its sort.
    pub fn sort(&self) -> &'s str {
        self.names()
            .and_then(|mut names| names.next())
            .unwrap_or(self.syntax.reader.names().of_entry(self.syntax.entry))
    }

    /// The name of its production. That is `_` for a bracket, and the sort's own for a sort that has only one.
    ///
    /// If a limit has stopped the parse, or no repair was found, the root has an empty name.
    pub fn production(&self) -> &'s str {
        self.names().and_then(|mut names| names.nth(1)).unwrap_or("")
    }

    /// Its sort, its production, and its labels.
    fn names(&self) -> Option<core::str::Split<'s, char>> {
        let source = self.syntax.reader.language().grammar().production(self.plain_production()?).source()?;
        Some(self.syntax.reader.names().of_source(source))
    }

    fn plain_production(&self) -> Option<ProductionId> {
        let part = self.syntax.log.part(self.place);
        (!part.flags.contains(PartFlags::FAILED)).then_some(ProductionId(part.label))
    }

    fn is_root(&self) -> bool {
        self.syntax.log.next(self.place).is_none()
    }

    fn at(&self, place: Place) -> Self {
        Self { place, ..*self }
    }

    /// Its bytes, from its first token to its last. The root has the whole text.
    pub fn span(&self) -> Range<usize> {
        if self.is_root() { 0..self.syntax.text.len() } else { self.span_of_tokens() }
    }

    /// The span that a typed node has.
    pub(super) fn span_of_tokens(&self) -> Range<usize> {
        let log = &self.syntax.log;
        let Range { mut start, mut end } = log.span(self.place);
        if start == end {
            let around = self.ancestors().map(|node| log.span(node.place)).find(|span| !span.is_empty());
            start = around.map_or(start, |around| around.start.max(start));
            end = start;
        }
        start as usize..end as usize
    }

    /// Its text, with the layout inside it.
    pub fn text(&self) -> &'s str {
        &self.syntax.text[self.span()]
    }

    /// The node around it, unless it is the root.
    pub fn parent(&self) -> Option<Self> {
        self.syntax.log.parent(self.place).map(|place| self.at(place))
    }

    /// This node, and then those around it up to the root.
    pub fn ancestors(&self) -> impl Iterator<Item = Self> + use<'s> {
        core::iter::successors(Some(*self), Self::parent)
    }

    /// The nodes and tokens directly inside it, the last first.
    fn places(&self) -> Vec<Place> {
        let mut places = Vec::new();
        self.syntax.log.children_backwards(self.place, &mut places);
        places
    }

    /// The nodes directly inside it, in order.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone + use<'s> {
        let (node, mut places) = (*self, self.places());
        places.retain(|&place| self.syntax.log.part(place).is_node());
        places.into_iter().rev().map(move |place| node.at(place))
    }

    /// This node and all inside it, each before its children.
    pub fn descendants(&self) -> impl Iterator<Item = Self> + use<'s> {
        let (node, log, mut pending) = (*self, &self.syntax.log, vec![self.place]);
        core::iter::from_fn(move || {
            let place = core::iter::from_fn(|| pending.pop()).find(|&place| log.part(place).is_node())?;
            log.children_backwards(place, &mut pending);
            Some(node.at(place))
        })
    }

    /// All tokens inside it, at any depth, with the layout and the skipped text between them.
    pub fn tokens(&self) -> SyntaxTokens<'s> {
        if self.is_root() {
            SyntaxTokens::with_gaps(self.syntax, Place::FIRST, self.place)
        } else {
            SyntaxTokens::new(self.syntax, self.syntax.log.first_part(self.place), self.place)
        }
    }

    /// All that is directly inside it, in order: nodes, tokens, layout and skipped text.
    pub fn elements(&self) -> impl DoubleEndedIterator<Item = SyntaxElement<'s>> + ExactSizeIterator + use<'s> {
        let (log, mut elements) = (&self.syntax.log, Vec::new());
        let mut gaps = SyntaxTokens::new(self.syntax, self.place, self.place);
        let mut position = self.span().start;
        let mut fill = |elements: &mut Vec<_>, position: &mut usize, next: Place| {
            while let Some(piece) = gaps.piece_before(next, *position) {
                *position = piece.span().end;
                elements.push(SyntaxElement::Token(piece));
            }
        };
        let mut places = self.places();
        if self.is_root() {
            // Empty nodes that begin it lie after the layout that does.
            fill(&mut elements, &mut position, log.first_token(self.place).unwrap_or(self.place));
        }
        while let Some(place) = places.pop() {
            if let Some(first) = log.first_token(place) {
                fill(&mut elements, &mut position, first);
                position = log.end(place) as usize;
            }
            elements.push(self.element(place));
        }
        if self.is_root() {
            fill(&mut elements, &mut position, self.place);
        }
        elements.into_iter()
    }

    fn element(&self, place: Place) -> SyntaxElement<'s> {
        match self.syntax.log.part(place).is_token() {
            true => SyntaxElement::Token(SyntaxToken::taken(self.syntax, place)),
            false => SyntaxElement::Node(self.at(place)),
        }
    }

    /// The node or token that has this label in the production, or the first if there are [several](Self::fields).
    ///
    /// In a group or a list, literals and separators count only if there is nothing else.
    pub fn field(&self, label: &str) -> Option<SyntaxElement<'s>> {
        self.fields(label).next()
    }

    /// The same for a list or a group, which may have any number of nodes and tokens.
    pub fn fields(&self, label: &str) -> impl DoubleEndedIterator<Item = SyntaxElement<'s>> + use<'s> {
        let (log, mut places) = (&self.syntax.log, Vec::new());
        if let Some(place) = self.labelled(label) {
            match log.part(place) {
                part if part.is_node() || part.is_token() => places.push(place),
                _ => log.children_backwards(place, &mut places),
            }
        }
        let mut fields: Vec<_> = places.into_iter().rev().map(|place| self.element(place)).collect();
        let is_value = |field: &SyntaxElement<'_>| !field.as_token().is_some_and(|token| token.is_literal());
        if fields.iter().any(is_value) {
            fields.retain(is_value);
        }
        fields.into_iter()
    }

    fn labelled(&self, label: &str) -> Option<Place> {
        let (log, language) = (&self.syntax.log, self.syntax.reader.language());
        let grammar = language.grammar();
        let child = |place: Place, slot: u8| {
            if slot == ABSENT {
                None
            } else {
                log.previous_below(place, log.part(place).height() + u32::from(slot) + 1)
            }
        };
        // An `any_order` has the labels of its clauses, with commas between them.
        let index_in = |names: &str| names.split(',').position(|name| name == label && !label.is_empty());
        let (part, names) = self.names()?.skip(2).enumerate().find(|(_, names)| index_in(names).is_some())?;
        let place = child(self.place, grammar.production(self.plain_production()?).slots()[part])?;
        if names == label {
            return Some(place);
        }
        let arity = |place: Place| grammar.production(ProductionId(log.part(place).label)).arity() as u8;
        let mut list = place;
        // The helper for the whole, which may lie in one for "present or not", comes down to the list.
        while arity(list) > 0 {
            let lists_clauses =
                grammar.tables().lists_clauses(grammar.production(ProductionId(log.part(list).label)).head().0);
            let last = child(list, arity(list) - 1)?;
            if lists_clauses && Some(grammar.tables().alternative(log.part(last).label) as usize) == index_in(names) {
                return Some(last);
            } else if lists_clauses && arity(list) == 1 {
                break;
            }
            list = child(list, 0)?;
        }
        None
    }

    /// Whether a repair has made up one of its own tokens, or has skipped or moved text between its parts.
    pub fn is_error(&self) -> bool {
        let log = &self.syntax.log;
        let is_beside_repair = |place: Place| log.part(place).flags.contains(PartFlags::BESIDE_REPAIR);
        if self.syntax.errors.is_empty() {
            return false;
        }
        let places = self.places();
        let firsts = places.iter().rev().filter_map(|&place| log.first_token(place));
        is_beside_repair(self.place)
            || places.iter().any(|&place| log.part(place).is_token() && log.span(place).is_empty())
            || firsts.skip(usize::from(!self.is_root())).any(is_beside_repair)
    }
}

/// Two are equal if they are the same node of the same [`Syntax`].
impl PartialEq for SyntaxNode<'_> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.syntax, other.syntax) && self.place == other.place
    }
}

impl Eq for SyntaxNode<'_> {}

impl Hash for SyntaxNode<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.place.hash(state);
    }
}
