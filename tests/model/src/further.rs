//! A `#[no_skip]` list at the end of a `#[longest]` node may not end where a further element begins.
//!
//! An element begins if the text has its first two tokens, of which a separator is one, or its only token.

use bindwise_compiler::grammar::{Extent, List};

use crate::enumerate::Enumerator;
use crate::input::{Gap, Input};
use crate::rules::Rules;
use crate::text::extensions;
use crate::tree::{Kind, Side, Tree};

/// Whether a tree leaves an element to what follows it, against that rule.
pub fn stops_short<'g>(rules: &Rules<'g>, input: &Input, tree: &Tree<'g>) -> bool {
    let extent = tree.production().and_then(|id| rules.grammar.production(id).extent);
    let Some(next) = input.tokens.get(tree.tokens.end).filter(|next| next.gap != Gap::Spaced) else { return false };
    if tree.is_empty() || !matches!(extent, Some((Extent::Longest, _))) {
        return false;
    }
    let mut firsts = extensions(&input.prefix(tree.tokens.end), next.range.start);
    // A longer token wins, as it always does.
    firsts.retain(|longer| longer.tokens[tree.tokens.end].range.end >= next.range.end);
    let mut tails = Vec::new();
    glued_tails(tree, &mut tails);
    tails.into_iter().any(|(list, wants_element)| firsts.iter().any(|it| continues(rules, it, list, wants_element)))
}

/// The lists with no layout inside at the end of a node's own symbols, each with whether an element would be next.
fn glued_tails<'g>(tree: &Tree<'g>, tails: &mut Vec<(&'g List, bool)>) {
    for child in tree.children_from(Side::Right) {
        if let Kind::List(list) = child.kind
            && list.tight
            && list.length.most.is_none()
        {
            let is_after_separator = child.children_from(Side::Right).next().is_none_or(Tree::is_separator);
            tails.push((list, list.separator.is_empty() || is_after_separator));
        }
        if !child.is_empty() {
            if child.sort().is_none() {
                glued_tails(child, tails);
            }
            break;
        }
    }
}

/// Whether the last token of `first`, alone or with one more, begins to continue a list.
fn continues<'g>(rules: &Rules<'g>, first: &Input, list: &'g List, wants_element: bool) -> bool {
    let position = first.tokens.len() - 1;
    let is_element = |input: &Input, start: usize| {
        Enumerator::new(rules, input).and_then(|mut it| it.matches(&list.element, start)).unwrap_or(false)
    };
    if !wants_element && !first.is_one_of(position, &list.separator) {
        return false;
    } else if if wants_element { is_element(first, position) } else { list.trailing } {
        return true;
    }
    let places = std::iter::successors(Some(first.offset_after(position + 1)), |&at| {
        first.matcher.layout(first.text, at).filter(|_| wants_element)
    });
    let start = position + usize::from(!wants_element);
    let mut seconds = places.flat_map(|at| extensions(first, at));
    seconds.any(|second| is_element(&second, start) || is_element(&second.unfinished(Gap::Adjacent), start))
}
