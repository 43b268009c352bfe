//! The source of a changed tree, in which its nodes look themselves up.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::collections::Sorting;
use crate::grammar::Form;
use crate::print::comments::{Comment, Remarks};
use crate::print::outline::{Content, NIL, Outline};
use crate::spell::Speller;
use crate::tables::forms::Kind;

pub(in crate::print) struct Original<'o> {
    pub outline: Outline<'o>,
    /// The items of its tokens, in order.
    pub tokens: Vec<u32>,
    /// For each item, the numbers of its tokens.
    pub ranges: Vec<Range<u32>>,
    /// The nodes that have text, in the order of their spans and productions.
    nodes: Vec<((usize, usize, Form), u32)>,
    comments: Vec<Range<usize>>,
}

impl<'o> Original<'o> {
    pub fn new(outline: Outline<'o>, speller: &mut Speller<'_>) -> Self {
        let (mut tokens, mut ranges, mut nodes) = (Vec::new(), vec![0..0; outline.items.len()], Vec::new());
        for mark in outline.marks() {
            let item = outline[mark.item];
            ranges[mark.item as usize] = mark.first..mark.end;
            tokens.extend(item.is_token().then_some(mark.item));
            if item.content == Content::Sequence && outline.forms.kind(item.form) == Kind::Sort && !item.empty {
                let (production, span) = outline.origin(mark.item);
                nodes.push(((span.start, span.end, production), mark.item));
            }
        }
        nodes.order_by_key(|&(key, _)| key);
        let comments = Remarks::new(speller, &outline, &outline.text).comments.iter().map(Comment::span).collect();
        Self { outline, tokens, ranges, nodes, comments }
    }

    /// The node with this production and span, or [`NIL`].
    pub fn node(&self, (production, span): (Form, Range<usize>)) -> u32 {
        let found = self.nodes.binary_search_by_key(&(span.start, span.end, production), |&(key, _)| key);
        found.map_or(NIL, |index| self.nodes[index].1)
    }

    /// The texts that a node has for a token among its symbols, the first first.
    pub fn spellings(&self, node: u32, token: Form) -> Vec<&str> {
        let (outline, mut texts) = (&self.outline, Vec::new());
        let mut pending: Vec<u32> = if node == NIL { Vec::new() } else { outline[node].children().rev().collect() };
        while let Some(index) = pending.pop() {
            let item = outline[index];
            if item.is_token() && item.form == token {
                texts.push(outline.text_of(index));
            } else if outline.forms.kind(item.form) != Kind::Sort {
                pending.extend(item.children().rev());
            }
        }
        texts
    }

    /// The layout before the token with this number, or after the last.
    pub fn gap(&self, number: u32) -> Range<usize> {
        let token = |number: u32| self.tokens.get(number as usize).map(|&item| self.outline[item]);
        let start = number.checked_sub(1).and_then(token).map_or(0, |before| before.end as usize);
        start..token(number).map_or(self.outline.text.len(), |next| next.start as usize)
    }

    /// How far into a gap the first line ends outside of a comment.
    pub fn first_break(&self, number: u32) -> Option<usize> {
        let gap = self.gap(number);
        let is_in_comment = |at: usize| {
            let comment = self.comments.get(self.comments.partition_point(|comment| comment.end <= at));
            comment.is_some_and(|comment| comment.start <= at)
        };
        let mut breaks = self.outline.text[gap.clone()].match_indices(['\n', '\r']).map(|(index, _)| index);
        breaks.find(|index| !is_in_comment(gap.start + index))
    }
}
