//! The variants of a sequence: which of its parts take text.

use super::Side;
use super::shapes::{Part, Shape, ShapeId, Shapes};
use super::spines::Spines;
use super::tails::Tails;

/// The most variants of one production.
pub(super) const MOST_VARIANTS: usize = 2048;

/// The first so many optionals and lists of a sequence always get variants. The parser then need
/// not decide on them before it has seen what follows, which is where productions with a common
/// start would conflict. Later ones get variants only where a rule has to know.
const ALWAYS_EXPANDED: usize = 4;

/// How a part appears in one variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Presence {
    /// Not at all: an absent optional, an empty list or a lookahead.
    Absent,
    /// As a node with no text.
    Empty,
    /// With text.
    Full,
    /// In any of these ways, behind one nonterminal.
    Maybe,
}

/// The ways in which a shape can appear.
pub(super) fn presences(shapes: &Shapes, spines: &Spines, shape: ShapeId) -> Vec<Presence> {
    let (absent, empty) = match shapes.get(shape) {
        Shape::Optional(inner) => (true, spines.can_be_empty(*inner)),
        Shape::List(list) => (list.length.allows(0), spines.can_be_empty(list.element)),
        Shape::Lookahead(_) => (spines.can_be_empty(shape), false),
        _ => (false, spines.can_be_empty(shape)),
    };
    let ways = [(absent, Presence::Absent), (empty, Presence::Empty), (spines.can_be_full(shape), Presence::Full)];
    ways.into_iter().filter_map(|(possible, way)| possible.then_some(way)).collect()
}

/// The variants that take text, or with `empty` those that take none. `None` if there are too many.
///
/// No part in `named` is left as a [`Presence::Maybe`].
pub(super) fn variants(
    shapes: &Shapes,
    spines: &Spines,
    tails: &Tails<'_>,
    parts: &[Part],
    empty: bool,
    named: &[usize],
) -> Option<Vec<Vec<Presence>>> {
    let ways: Vec<Vec<Presence>> = parts.iter().map(|part| presences(shapes, spines, part.shape)).collect();
    let mut decided = must_be_decided(shapes, spines, tails, parts);
    named.iter().for_each(|&part| decided[part] = true);
    // The part that is the last to take text.
    let lasts: Vec<Option<usize>> = match empty {
        true => vec![None],
        false => (parts.len() - spines.outermost(Side::Right, parts).len()..parts.len()).map(Some).collect(),
    };
    let mut all = Vec::new();
    for last in lasts {
        let mut partial: Vec<Vec<Presence>> = vec![Vec::new()];
        for (index, ways) in ways.iter().enumerate() {
            let mut longer = Vec::new();
            for variant in partial {
                let is_inner = Some(index) < last && variant.contains(&Presence::Full);
                let choices =
                    if is_inner && ways.len() > 1 && !decided[index] { &[Presence::Maybe] } else { &ways[..] };
                let fits = |way: &&Presence| Some(index) < last || (Some(index) == last) == (**way == Presence::Full);
                longer.extend(choices.iter().filter(fits).map(|&way| [&variant[..], &[way]].concat()));
            }
            partial = longer;
            if all.len() + partial.len() > MOST_VARIANTS {
                return None;
            }
        }
        all.append(&mut partial);
    }
    Some(all)
}

/// For each part, whether variants must say if it takes text even when it is between others that do.
fn must_be_decided(shapes: &Shapes, spines: &Spines, tails: &Tails<'_>, parts: &[Part]) -> Vec<bool> {
    let mut decided = vec![false; parts.len()];
    let vanishes = |&index: &usize| {
        matches!(shapes.get(parts[index].shape), Shape::Optional(_) | Shape::List(_))
            && spines.can_be_empty(parts[index].shape)
    };
    for index in (0..parts.len()).filter(vanishes).take(ALWAYS_EXPANDED) {
        decided[index] = true;
    }
    for before in 0..parts.len() {
        // Each `after` can come directly after `before`.
        for after in before + 1..parts.len() {
            if shapes.tests_token(parts[before]) {
                decided[after] = true;
            }
            let (left, right) = (parts[before].shape, parts[after].shape);
            if !tails.beside(left, Side::Right, right).is_empty() || !tails.beside(right, Side::Left, left).is_empty() {
                decided[before..=after].fill(true);
            }
            if parts[after].tight != parts[before + 1].tight {
                decided[before + 1..after].fill(true);
            }
            if !spines.can_be_empty(parts[after].shape) {
                break;
            }
        }
    }
    decided
}
