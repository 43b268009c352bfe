//! Finds the written brackets that the text can do without.
//!
//! Masks show in one pass that most of the others are needed. The rest are blanked out, and count as not needed only
//! once the parser has given the same tree without them.

use std::ops::Range;

use bindwise_compiler::collections::BitSet;
use bindwise_compiler::interpret::Tree;
use bindwise_compiler::lower::Side;

use super::derivation::Derivation;
use crate::load::Parser;

/// How many bytes may be parsed again for one input, beyond so many whole parses.
const SPARE_BYTES: usize = 16 << 20;
const SPARE_PARSES: usize = 16;

#[derive(Default)]
pub struct Brackets {
    pub written: usize,
    /// Pairs that can all be left out together, in the order of the text.
    pub not_needed: Vec<Pair>,
    /// How many were not tried, for lack of time.
    pub undecided: usize,
}

#[derive(Clone)]
pub struct Pair {
    pub whole: Range<usize>,
    inside: Range<usize>,
}

pub fn judge(parser: &Parser, derivation: &Derivation<'_>, tree: &Tree<'_>, text: &str) -> Brackets {
    let (written, suspects) = suspects(derivation);
    let mut brackets = Brackets { written, ..Brackets::default() };
    let mut parses = SPARE_PARSES + SPARE_BYTES / text.len().max(1);
    // Spaces keep tokens apart and in their columns, but a grammar need not allow them.
    let fillers = [" ", ""];
    let mut pending = Vec::from_iter((!suspects.is_empty()).then_some(&suspects[..]));
    while let Some(pairs) = pending.pop() {
        if parses == 0 {
            brackets.undecided += pairs.len();
            continue;
        }
        parses -= 1;
        let trial = [&brackets.not_needed, pairs].concat();
        let is_same = |filler: &&str| {
            let text = without(text, &trial, filler);
            parser.interpreter.parse(parser.entry, &text).is_ok_and(|other| are_equal(tree, &other))
        };
        if fillers.iter().any(is_same) {
            brackets.not_needed.extend_from_slice(pairs);
        } else if pairs.len() > 1 {
            let (earlier, later) = pairs.split_at(pairs.len() / 2);
            pending.extend([later, earlier]);
        }
    }
    brackets.not_needed.sort_by_key(|pair| pair.whole.start);
    brackets
}

/// The text with `filler` for each byte of these brackets. Layout inside them stays.
fn without(text: &str, pairs: &[Pair], filler: &str) -> String {
    let ends = pairs.iter().flat_map(|pair| [pair.whole.start..pair.inside.start, pair.inside.end..pair.whole.end]);
    let mut ends: Vec<Range<usize>> = ends.collect();
    ends.sort_by_key(|end| end.start);
    let (mut changed, mut done) = (String::with_capacity(text.len()), 0);
    for end in ends {
        changed += &text[done..end.start];
        changed.extend(std::iter::repeat_n(filler, end.len()));
        done = end.end;
    }
    changed + &text[done..]
}

fn are_equal(a: &Tree<'_>, b: &Tree<'_>) -> bool {
    a.nodes.len() == b.nodes.len()
        && a.nodes.iter().zip(&b.nodes).all(|(a, b)| a.production == b.production && a.fields == b.fields)
}

/// The first members of a set. Leaving the others out only makes more suspects.
fn first_bits(set: &BitSet) -> u128 {
    set.words().iter().take(2).rev().fold(0, |bits, &word| bits << 64 | u128::from(word))
}

/// How many brackets there are, and those that no mask or lookahead calls for, the inner ones first.
fn suspects(tree: &Derivation<'_>) -> (usize, Vec<Pair>) {
    let count = tree.steps.len();
    let spines = Side::BOTH.map(|side| first_bits(tree.compiled.bits.on(side)));
    // The bits that pass between a node and its child at a position.
    let passing = |node: usize, at: usize| match tree.plain(node) {
        Some(plain) if plain.wraps => u128::MAX,
        _ => Side::BOTH
            .into_iter()
            .filter(|&side| tree.end(node, side) == Some(at))
            .fold(0, |bits, side| bits | spines[side as usize]),
    };
    let (mut forbidden, mut next_token) = (vec![0; count], vec![0; count]);
    for node in (0..count).rev() {
        if node + 1 < count {
            next_token[node] = if tree.plain(node + 1).is_some() { next_token[node + 1] } else { tree.label(node + 1) };
        }
        let Some(plain) = tree.plain(node) else { continue };
        for (at, (symbol, &child)) in
            plain.symbols.iter().zip(tree.children(node)).enumerate().filter(|(_, (_, it))| tree.plain(**it).is_some())
        {
            forbidden[child] = first_bits(&symbol.forbidden)
                | first_bits(&symbol.non_associative)
                | forbidden[node] & passing(node, at);
        }
    }

    let lowered = &tree.compiled.lowered;
    let (mut written, mut suspects) = (0, Vec::new());
    // Each node's mask, and the lookaheads on the token after it, with the suspects inside it left out.
    let mut carried = vec![(0_u128, 0_u128); count];
    for node in 0..count {
        let Some(plain) = tree.plain(node) else { continue };
        let children = tree.children(node);
        let own = plain.followed_by.iter().fold(0, |bits, &it| bits | 1_u128.checked_shl(it as u32).unwrap_or(0));
        let last = tree.end(node, Side::Right).and_then(|at| children.get(at));
        let mask = children
            .iter()
            .enumerate()
            .fold(first_bits(&plain.own), |mask, (at, &it)| mask | carried[it].0 & passing(node, at));
        carried[node] = (mask, own | last.map_or(0, |&last| carried[last].1));

        let is_bracket = tree.production(node).is_some_and(|production| production.name.is_none());
        let Some(at) = children.iter().position(|&child| tree.source(child).is_some()).filter(|_| is_bracket) else {
            continue;
        };
        written += 1;
        let (mask, lookaheads) = carried[children[at]];
        let next = &lowered.terminals[next_token[node]];
        let mut obeyed = lowered.lookaheads.iter().take(128).enumerate().filter(|(it, _)| lookaheads >> it & 1 == 1);
        if mask & forbidden[node] == 0 && obeyed.all(|(_, lookahead)| lookahead.allows(next)) {
            let whole = tree.span(node);
            let start = children[..at].last().map_or(whole.start, |&open| tree.span(open).end);
            let end = children.get(at + 1).map_or(whole.end, |&close| tree.span(close).start);
            suspects.push(Pair { whole, inside: start..end });
            carried[node] = (mask, lookaheads);
        }
    }
    (written, suspects)
}
