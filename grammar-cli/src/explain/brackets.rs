//! Finds the written brackets that the text can do without.
//!
//! Masks show in one pass that most of the others are needed. The rest are blanked out, and count as not needed only
//! once the parser has given the same tree without them.

use std::ops::Range;

use bindwise_compiler::interpret::Tree;
use bindwise_compiler::lower::Side;
use bindwise_runtime::brackets::thin_out;
use bindwise_runtime::collections::BitSet;
use bindwise_runtime::grammar::ProductionId;

use super::parsed::Parsed;
use crate::load::Parser;

/// How many bytes may be parsed again for one input, beyond so many whole parses.
const SPARE_BYTES: usize = 16 << 20;
const SPARE_PARSES: usize = 16;

pub struct Brackets {
    pub written: usize,
    /// Pairs that can all be left out together, in the order of the text.
    pub not_needed: Vec<Pair>,
    /// How many were not tried, because the parses were used up.
    pub undecided: usize,
}

#[derive(Clone)]
pub struct Pair {
    pub whole: Range<usize>,
    inside: Range<usize>,
}

pub fn judge(parser: &Parser, parsed: &Parsed<'_>, tree: &Tree<'_>, text: &str) -> Brackets {
    let (written, suspects) = suspects(parsed);
    let mut parses_left = SPARE_PARSES + SPARE_BYTES / text.len().max(1);
    let mut thinned = thin_out(&suspects, &mut |trial| {
        parses_left = parses_left.checked_sub(1)?;
        // Spaces keep tokens apart and in their columns, but a grammar need not allow them.
        Some([" ", ""].iter().any(|filler| {
            let text = without(text, &trial.dropped, filler);
            parser.interpreter.parse(parser.entry, &text).is_ok_and(|other| are_equal(tree, &other))
        }))
    });
    thinned.dropped.sort_by_key(|pair| pair.whole.start);
    Brackets { written, not_needed: thinned.dropped, undecided: thinned.undecided }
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

/// How many brackets there are, and those that no mask or lookahead calls for, the inner ones first.
fn suspects(parsed: &Parsed<'_>) -> (usize, Vec<Pair>) {
    let (language, lowered) = (parsed.compiled.language(&[]), &parsed.compiled.lowered);
    let production_of = |node| Some(language.grammar().production(ProductionId(parsed.production(node)?)));
    let mut forbidden = vec![BitSet::new(); parsed.parts().len()];
    for node in parsed.parts().rev() {
        let Some(production) = production_of(node) else { continue };
        for (at, &child) in parsed.children(node).iter().enumerate().filter(|(_, it)| parsed.plain(**it).is_some()) {
            forbidden[child] = production.forbidden_on(at, &forbidden[node]);
        }
    }

    let (mut written, mut suspects) = (0, Vec::new());
    let mut tokens = parsed.tokens().peekable();
    // Each node's mask, and the lookaheads on the token after it, with the suspects inside it left out.
    let mut carried = vec![(BitSet::new(), BitSet::new()); parsed.parts().len()];
    for node in parsed.parts() {
        let (Some(production), Some(plain)) = (production_of(node), parsed.plain(node)) else { continue };
        let children = parsed.children(node);
        let (mut mask, mut lookaheads) = (production.own(), BitSet::from_iter(plain.followed_by.iter().copied()));
        for (at, &child) in children.iter().enumerate().filter(|(_, it)| !carried[**it].0.is_empty()) {
            mask.add(&carried[child].0.intersection(&production.passing(at)));
        }
        if let Some(&last) = parsed.end(node, Side::Right).and_then(|at| children.get(at)) {
            lookaheads.add(&carried[last].1);
        }
        carried[node] = (mask, lookaheads);

        let is_bracket = parsed.written(node).is_some_and(|production| production.name.is_none());
        let Some(at) = children.iter().position(|&child| parsed.source(child).is_some()).filter(|_| is_bracket) else {
            continue;
        };
        written += 1;
        while tokens.next_if(|&token| token < node).is_some() {}
        let next = tokens.peek().and_then(|&token| parsed.terminal(token)).unwrap_or_default();
        let (mask, lookaheads) = &carried[children[at]];
        let allows_next = |lookahead: usize| lowered.terminals[usize::from(next)].obeys(&lowered.lookaheads[lookahead]);
        if !mask.meets(&forbidden[node]) && lookaheads.iter().all(allows_next) {
            let whole = parsed.span(node);
            let start = children[..at].last().map_or(whole.start, |&open| parsed.span(open).end);
            let end = children.get(at + 1).map_or(whole.end, |&close| parsed.span(close).start);
            suspects.push(Pair { whole, inside: start..end });
            carried[node] = carried[children[at]].clone();
        }
    }
    (written, suspects)
}
