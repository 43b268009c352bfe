//! A forest in the terms of the grammar: one vertex for each sort over each stretch of text.
//!
//! The parser keeps apart what differs only in its masks or in the states below it, and has nodes for lists, groups
//! and optionals. Here the former are merged, and the latter give way to their children unless they are ambiguous.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::Shared;
use crate::collections::{Set, Sorting};
use crate::tables::format::{END, NONE};

/// A part of a text that can be read in several ways.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ambiguity<'g> {
    span: Range<usize>,
    alternatives: Vec<Alternative<'g>>,
}

/// One way to read a part of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alternative<'g> {
    production: &'g str,
    span: Range<usize>,
    parts: Vec<Range<usize>>,
}

impl<'g> Ambiguity<'g> {
    /// Its bytes.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Two or more. Each may have further ambiguities inside its parts.
    pub fn alternatives(&self) -> &[Alternative<'g>] {
        &self.alternatives
    }
}

impl<'g> Alternative<'g> {
    /// The production, as `Sort::Variant`. If only a list, a group or an optional is read in several ways, it is the
    /// production that has that.
    pub fn production(&self) -> &'g str {
        self.production
    }

    /// Its bytes.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The bytes of each token and node directly in it. An ambiguous list, group or optional counts as one.
    pub fn parts(&self) -> &[Range<usize>] {
        &self.parts
    }
}

/// A token, a node, or an ambiguous list, group or optional.
#[derive(Clone, Debug)]
pub struct Vertex<'g> {
    /// Its bytes.
    pub span: Range<usize>,
    /// Whether it is a node of a sort.
    pub is_node: bool,
    /// The production of each way to read it, and its children as positions among the vertices. A token has none.
    pub alternatives: Vec<(&'g str, Vec<usize>)>,
    /// The position of each of those in [`Merged::ways`].
    ways: Vec<usize>,
}

/// The parts and ways of a forest without those that look alike.
struct Merged {
    /// Each with its bytes, and its terminal, sort or helper as a symbol.
    parts: Set<(usize, usize, u16)>,
    /// Each with its part, its source or `NONE`, which variant it is, and its children.
    ways: Set<(usize, u16, usize, Vec<usize>)>,
    ways_of_part: Vec<Vec<usize>>,
    /// What each of the forest's own ways has become, unless no tree has it.
    images: Vec<Option<usize>>,
    root: usize,
}

impl Merged {
    fn new(shared: &Shared<'_, '_>) -> Self {
        let (tables, count) = (&shared.tables, shared.parts.len());
        let live_ways = |part: usize| shared.parts[part].ways.clone().filter(|&way| shared.count_of(way) > 0);
        let mut is_live = vec![false; count];
        is_live[count - 1] = true;
        for part in (0..count).rev() {
            if is_live[part] {
                live_ways(part).flat_map(|way| shared.children(way)).for_each(|&child| is_live[child as usize] = true);
            }
        }
        let images = vec![None; shared.ways.len()];
        let mut merged = Self { parts: Set::new(), ways: Set::new(), ways_of_part: Vec::new(), images, root: 0 };
        let mut numbers = vec![0; count];
        for (index, part) in shared.parts.iter().enumerate().filter(|&(index, _)| is_live[index]) {
            let symbol = part.ways.clone().next().map_or(part.terminal, |way| {
                let production = tables.production(shared.ways[way as usize].production);
                let sort = tables.wording_of(production).sort;
                if sort == NONE { tables.terminal_count as u16 + production.nonterminal() } else { sort }
            });
            merged.root = merged.parts.intern((part.span.start, part.span.end, symbol));
            merged.ways_of_part.resize(merged.parts.len(), Vec::new());
            numbers[index] = merged.root;
            for way in live_ways(index) {
                let id = shared.ways[way as usize].production;
                let (source, slots) = (tables.production(id).source(), tables.production(id).slots());
                let children =
                    shared.children(way).iter().filter(|&&child| shared.parts[child as usize].terminal != END);
                let children = children.map(|&child| numbers[child as usize]).collect();
                let (known, variant) = (merged.ways.len(), if source == NONE { id.into() } else { slots });
                let image = merged.ways.intern((numbers[index], source, variant, children));
                merged.ways_of_part[numbers[index]].extend((image == known).then_some(image));
                merged.images[way as usize] = Some(image);
            }
        }
        merged
    }

    /// These parts, with the children of each helper that has one way in its place.
    fn spliced(&self, parts: &[usize]) -> Vec<usize> {
        let (mut pending, mut kept): (Vec<usize>, _) = (parts.iter().rev().copied().collect(), Vec::new());
        while let Some(part) = pending.pop() {
            match self.ways_of_part[part][..] {
                [only] if self.ways[only].1 == NONE => pending.extend(self.ways[only].3.iter().rev()),
                _ => kept.push(part),
            }
        }
        kept
    }

    /// The vertices, the root first.
    fn vertices<'g>(&self, shared: &Shared<'g, '_>) -> Vec<Vertex<'g>> {
        let source_of = |part: usize| self.ways_of_part[part].first().map_or(NONE, |&way| self.ways[way].1);
        let mut found: Set<usize> = self.spliced(&[self.root]).into_iter().filter(|_| shared.count() > 0).collect();
        // For each vertex, the production in which it was first found. The whole input goes by what is in it.
        let first_child = self.ways_of_part[self.root].first().map(|&way| self.ways[way].3[0]);
        let (mut owners, mut vertices) = (vec![first_child.map_or(NONE, source_of)], Vec::new());
        while let Some(&part) = found.values().get(vertices.len()) {
            let (ways, (start, end, _), mut alternatives) = (self.ways_of_part[part].clone(), self.parts[part], vec![]);
            for (_, source, _, children) in ways.iter().map(|&way| &self.ways[way]) {
                let owner = if *source == NONE { owners[vertices.len()] } else { *source };
                let children = self.spliced(children).into_iter().map(|child| found.intern(child)).collect();
                owners.resize(found.len(), owner);
                alternatives.push((shared.tables.source_name(owner), children));
            }
            let span = shared.start.offset + start..shared.start.offset + end;
            vertices.push(Vertex { span, is_node: source_of(part) != NONE, alternatives, ways });
        }
        vertices
    }
}

impl<'g> Vertex<'g> {
    fn described(&self, all: &[Self]) -> impl Iterator<Item = Alternative<'g>> {
        self.alternatives.iter().map(|(production, children)| Alternative {
            production,
            span: self.span.clone(),
            parts: children.iter().map(|&child| all[child].span.clone()).collect(),
        })
    }
}

impl<'g> Shared<'g, '_> {
    /// The forest as a graph without cycles, whose first vertex is the root.
    pub fn vertices(&self) -> Vec<Vertex<'g>> {
        Merged::new(self).vertices(self)
    }

    /// The vertices with several alternatives, in the order of the text and the outer one first.
    pub fn ambiguities(&self) -> Vec<Ambiguity<'g>> {
        let vertices = self.vertices();
        let mut ambiguous: Vec<&Vertex<'g>> = vertices.iter().filter(|it| it.alternatives.len() > 1).collect();
        ambiguous.order_by_key(|vertex| (vertex.span.start, Reverse(vertex.span.end)));
        let describe =
            |it: &Vertex<'g>| Ambiguity { span: it.span.clone(), alternatives: it.described(&vertices).collect() };
        ambiguous.into_iter().map(describe).collect()
    }

    /// Drops the readings with an alternative for which `keep` is false.
    pub fn retain(&mut self, keep: &mut dyn FnMut(&Alternative<'g>) -> bool) {
        let merged = Merged::new(self);
        let (vertices, mut is_dropped) = (merged.vertices(self), vec![false; merged.ways.len()]);
        for vertex in &vertices {
            for (alternative, &way) in vertex.described(&vertices).zip(&vertex.ways) {
                is_dropped[way] = !keep(&alternative);
            }
        }
        for (way, image) in self.ways.iter_mut().zip(merged.images) {
            way.is_dropped |= image.is_some_and(|image| is_dropped[image]);
        }
        self.recount();
    }
}
