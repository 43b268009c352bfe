//! How a further element of a `#[longest]` list with no layout inside begins. The list may not end before that.
//!
//! One token does not tell: in `a.b.*` no further name follows the second dot. So the parser looks at two.

use bindwise_runtime::tables::forms::Role;

use super::Tables;
use super::goals::GoalId;
use crate::collections::{BitSet, Map, Set};
use crate::fixpoint::Reach;
use crate::grammar::Grammar;
use crate::lower::{Lowered, PlainSymbol};

/// What one plain production may not end before.
#[derive(Default)]
pub struct Further {
    /// The first terminal of a further element, and its second unless the first is all of it.
    pub pairs: Set<(usize, Option<usize>)>,
    /// The terminals that may follow the production.
    followers: BitSet,
}

impl Further {
    /// The terminals to scan for where the production ends, and after the first of a pair.
    pub fn rows(&self) -> [BitSet; 2] {
        let firsts: BitSet = self.pairs.iter().map(|pair| pair.0).collect();
        [firsts.union(&self.followers), self.pairs.iter().filter_map(|pair| pair.1).collect()]
    }
}

/// The symbols of a plain production that would continue a list: its id, and their positions.
type Continuation = (usize, std::ops::Range<usize>);

/// For each plain production that ends such a list, what it may not end before.
pub(super) fn find(grammar: &Grammar, lowered: &Lowered, tables: &Tables) -> Map<usize, Further> {
    let mut all: Map<usize, Further> = Map::new();
    for (id, plain) in lowered.productions.iter().enumerate() {
        for (ending, continuation) in plain.glued_tails.iter().flat_map(|&slot| continuations(lowered, id, slot)) {
            let pairs = Beginnings { grammar, lowered, tables, whole: Map::new() }.of(continuation);
            if !pairs.is_empty() {
                all.get_or_default(ending).pairs.extend(pairs);
            }
        }
    }
    for (production, next) in tables.reductions.iter().flatten() {
        if let Some(further) = all.get_mut(production) {
            further.followers.add(next);
        }
    }
    all
}

/// The productions that end the list in one slot of production `id`, each with what would continue it.
fn continuations(lowered: &Lowered, id: usize, slot: usize) -> Vec<(usize, Continuation)> {
    let plains = &lowered.productions;
    let list_at = |id: usize, position: usize| match plains[id].symbols[position].symbol {
        PlainSymbol::Nonterminal(list) => Some(&lowered.nonterminals[list]),
        PlainSymbol::Terminal(_) => None,
    };
    // Of a list's productions, the one that adds to a shorter list.
    let longer = |productions: &[usize]| {
        productions.iter().map(|&it| (it, plains[it].symbols.len())).find(|&(_, length)| length > 1)
    };
    let Some(position) = plains[id].slots[slot] else {
        let variants = lowered.nonterminals[plains[id].nonterminal].productions.iter().copied();
        let with_list = variants.filter_map(|other| {
            let (ours, theirs) = (&plains[id], &plains[other]);
            let is_alike = (theirs.source, theirs.alternative) == (ours.source, ours.alternative)
                && theirs.glued_tails.contains(&slot);
            let position = (*theirs.slots.get(slot).filter(|_| is_alike)?)?;
            (theirs.ends?.0 < position).then_some((id, (other, position..position + 1)))
        });
        return with_list.take(1).collect();
    };
    let Some(list) = list_at(id, position) else { return Vec::new() };
    let Some((adding, length)) = longer(&list.productions) else { return Vec::new() };
    if list.role != Role::Trailing {
        return vec![(id, (adding, 1..length))];
    }
    let bare = list.productions.iter().filter(|&&it| it != adding).map(|&it| (it, (adding, 1..2)));
    let elements = list_at(adding, 0).and_then(|elements| longer(&elements.productions));
    bare.chain(elements.map(|(next, length)| (adding, (next, length - 1..length)))).collect()
}

struct Beginnings<'b> {
    grammar: &'b Grammar,
    lowered: &'b Lowered,
    tables: &'b Tables,
    /// For each goal, the terminals that can be all of its text.
    whole: Map<GoalId, BitSet>,
}

impl Beginnings<'_> {
    fn of(mut self, (production, symbols): Continuation) -> Vec<(usize, Option<usize>)> {
        let (lowered, goals) = (self.lowered, &self.tables.goals);
        let top = goals.of_symbols[production][symbols.start];
        let corners = top.map_or(Vec::new(), |goal| self.corners(goal));
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &(goal, id, below) in corners.iter().rev().filter(|it| lowered.productions[it.1].ends == Some((0, 0))) {
                let whole = self.whole_at(id, 0, below);
                changed |= self.whole.get_or_default(goal).add(&whole);
            }
        }
        let mut pairs = Vec::new();
        let mut add = |firsts: BitSet, seconds: BitSet| {
            pairs.extend(firsts.iter().flat_map(|first| seconds.iter().map(move |second| (first, Some(second)))));
        };
        for &(_, id, below) in &corners {
            add(self.whole_at(id, 0, below), goals.first_of_rest(lowered, id, 1));
        }
        let whole = self.whole_at(production, symbols.start, top);
        if symbols.len() > 1 {
            add(whole, goals.first_of_rest(lowered, production, symbols.start + 1));
        } else {
            pairs.extend(whole.iter().map(|only| (only, None)));
        }
        pairs
    }

    /// The productions that a goal can begin with, each with its own goal and that of its first symbol.
    ///
    /// Those with a lookahead or a guard are left out, since their first tokens do not show that they match.
    fn corners(&self, top: GoalId) -> Vec<(GoalId, usize, Option<GoalId>)> {
        let (mut found, mut reach) = (Vec::new(), Reach::new(top));
        while let Some(goal) = reach.pop() {
            for &(id, below) in &self.tables.goals.all[goal].productions {
                let plain = &self.lowered.productions[id];
                let is_guarded = plain.source.is_some_and(|it| self.grammar.production(it).context.can_refuse());
                let looks_ahead = !plain.followed_by.is_empty() || !plain.texts.is_empty();
                if plain.ends.is_some_and(|(first, _)| first == 0) && !is_guarded && !looks_ahead {
                    found.push((goal, id, below));
                    below.into_iter().for_each(|below| reach.add(below));
                }
            }
        }
        found
    }

    /// The terminals that can be all the text of a symbol, which has this goal unless it is a terminal.
    fn whole_at(&self, production: usize, position: usize, goal: Option<GoalId>) -> BitSet {
        match self.lowered.productions[production].symbols[position].symbol {
            PlainSymbol::Terminal(terminal) => BitSet::of(terminal),
            PlainSymbol::Nonterminal(_) => goal.and_then(|it| self.whole.get(&it)).cloned().unwrap_or_default(),
        }
    }
}
