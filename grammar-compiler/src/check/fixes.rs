//! Finds the changes that leave a witness one tree: proposes some, and tries each on a copy of the grammar.

use super::Checker;
use super::change::{Change, Restriction, sort_in};
use super::gaps::{Gap, dangling_pairs};
use super::reading::{Kind, Reading};
use super::witness::{Witness, distinct, unique};
use crate::diagnostic::{Effect, Fix};
use crate::grammar::{Associativity, Extent, Lexeme, Operator, ProductionId, Symbol, SymbolKind};
use crate::lower::Side;

/// The most changes of one kind that are tried on one witness.
const MOST_TRIALS: usize = 4;

/// The change as a fix, if it settles the witness.
pub fn confirm(checker: &Checker<'_>, witness: &Witness, change: &Change) -> Option<Fix> {
    let readings = checker.engine.readings_with(change.apply(checker.grammar)?, &witness.input)?;
    let effect = match &distinct(checker, &witness.input, &readings)[..] {
        // Any restriction can remove a sentence, but only `#[operand]` is there to demand brackets.
        [] if matches!(change, Change::Restrict(_, _, Restriction::Operand)) => Effect::Refuses,
        [only] if !only.non_associative => {
            let mut alike: Vec<usize> = (0..witness.readings.len()).collect();
            alike.retain(|&index| witness.readings[index].outline() == only.outline());
            let is_same = |&index: &usize| witness.readings[index].differences([only]).is_empty();
            match alike[..] {
                [] => Effect::Regroups(witness.grouping(only, |it| only.source(it).is_some() && only.length(it) > 1)),
                [index] => Effect::Leaves(index),
                _ => Effect::Leaves(alike.into_iter().find(is_same)?),
            }
        }
        _ => return None,
    };
    change.fix(checker.grammar, effect)
}

/// The lines that order the operators of a gap, or else any fixes.
pub fn for_gap(checker: &Checker<'_>, witness: &Witness, gap: &Gap) -> Vec<Fix> {
    let [x, y] = gap.operators.clone();
    let changes: Vec<Change> = if x == y {
        [Associativity::Left, Associativity::Right].map(|it| Change::Level(gap.sort, it, vec![x.clone()])).into()
    } else {
        let orders = [[y.clone(), x.clone()], [x, y]];
        let splits = orders.clone().map(Change::Split).into_iter().filter(|_| gap.dangles);
        orders.map(|pair| Change::Above(gap.sort, pair)).into_iter().chain(splits).collect()
    };
    let fixes: Vec<Fix> = changes.iter().filter_map(|change| confirm(checker, witness, change)).collect();
    if fixes.is_empty() { for_any(checker, witness) } else { fixes }
}

/// For each reading, the first fix of each kind that leaves it.
pub fn for_any(checker: &Checker<'_>, witness: &Witness) -> Vec<Fix> {
    let mut found: Vec<Fix> = Vec::new();
    for kind in candidates(checker, witness) {
        let first = found.len();
        for change in unique(kind).iter().take(MOST_TRIALS) {
            if found.len() - first < witness.readings.len()
                && let Some(fix) = confirm(checker, witness, change)
                && found[first..].iter().all(|known| known.reading() != fix.reading())
            {
                found.push(fix);
            }
        }
    }
    found
}

/// The changes to try on any witness, by kind, the most natural kind first.
fn candidates(checker: &Checker<'_>, witness: &Witness) -> [Vec<Change>; 6] {
    let grammar = checker.grammar;
    let swaps = witness.pairs().flat_map(|pair| dangling_pairs(checker, pair)).filter(|(_, higher)| *higher == Some(0));
    let swaps = swaps.map(|(Gap { operators: [short, long], .. }, _)| Change::Swap([long, short])).collect();
    let productions = witness.productions();
    let unmarked = productions.iter().filter(|&&id| grammar.production(id).extent.is_none());
    let marks = unmarked.filter(|&&id| productions.iter().any(|&outer| checker.operators().shares_a_tail(id, outer)));
    let marks = marks.map(|&id| Change::Mark(id, Extent::Longest)).collect();

    let [mut operands, mut lookaheads, mut at_ends, mut exclusions, mut preferences] = [const { Vec::new() }; 5];
    for reading in &witness.readings {
        let differing = &reading.differences(&witness.readings);
        for (node, id) in differing.iter().filter_map(|&node| Some((node, reading.source(node)?))) {
            let (site, symbols) =
                (Site { checker, witness, reading, differing, node, id }, &grammar.production(id).symbols);
            let indices = (0..symbols.len()).filter(|&it| !matches!(symbols[it].kind, SymbolKind::Lookahead { .. }));
            let has_text = |&it: &usize| !matches!(reading.kinds[it], Kind::Token(_)) && !reading.span(it).is_empty();
            for (index, child) in indices.zip(reading.slots(node)) {
                let Some(child) = child.filter(has_text) else { continue };
                let restrict = |restriction| Change::Restrict(id, index, restriction);
                operands.extend(site.operand(&symbols[index], child).map(restrict));
                lookaheads.extend(site.lookaheads(child).into_iter().map(restrict));
                exclusions.extend(
                    differing.iter().filter_map(|&it| site.exclusion(&symbols[index], child, it)).map(restrict),
                );
            }
            at_ends.extend(site.final_lookahead().map(|it| Change::Restrict(id, symbols.len(), it)));
        }
        let others = witness.readings.iter().filter(|other| !std::ptr::eq(*other, reading));
        let elsewhere: Vec<ProductionId> = others.flat_map(|other| witness.productions_of(other)).collect();
        let is_own = |id: &ProductionId| !elsewhere.contains(id) && grammar.production(*id).name.is_some();
        let own = witness.marks_of(reading).into_iter().find(is_own);
        preferences.extend(own.filter(|&id| !grammar.production(id).preferred).map(Change::Prefer));
    }
    [swaps, marks, operands, [lookaheads, at_ends].concat(), exclusions, preferences]
}

/// A node in which a reading differs from the others. Its methods give the restrictions that would rule it out.
struct Site<'a> {
    checker: &'a Checker<'a>,
    witness: &'a Witness,
    reading: &'a Reading,
    /// All such nodes of the reading.
    differing: &'a [usize],
    node: usize,
    id: ProductionId,
}

impl Site<'_> {
    /// Whether no other node of the user's lies between this one and `part`.
    fn holds_directly(&self, part: usize) -> bool {
        self.reading.parent(part).and_then(|parent| self.reading.owner(parent)) == Some(self.node)
    }

    /// `#[operand]`, on an enclosed child that ends in an operator which differs.
    fn operand(&self, symbol: &Symbol, child: usize) -> Option<Restriction> {
        let (grammar, reading) = (self.checker.grammar, self.reading);
        let (outer, inner, sort) = (reading.span(self.node), reading.span(child), grammar.production(self.id).sort);
        let is_open = |it| self.differing.contains(&it) && reading.operand(grammar, it, Side::Right, sort).is_some();
        let is_enclosed = outer.start < inner.start && inner.end < outer.end;
        (is_enclosed && !symbol.operand && reading.spine(child, Side::Right).any(is_open))
            .then_some(Restriction::Operand)
    }

    /// A lookahead against the first literal of a child or of one of its elements, where another reading lacks that.
    fn lookaheads(&self, child: usize) -> Vec<Restriction> {
        let reading = self.reading;
        let is_element =
            |&it: &usize| reading.source(it).is_some() && self.holds_directly(it) && reading.is_within(it, child);
        let against = |part: usize| {
            let start = reading.span(part).start;
            let literal = reading.lexeme_from(start).filter(|it| matches!(it, Lexeme::Literal(_)))?.clone();
            let kind = if start == reading.span(child).start { Restriction::NotBefore } else { Restriction::NotInside };
            (start > reading.span(self.node).start && self.witness.is_own(reading, part)).then(|| kind(literal))
        };
        std::iter::once(child).chain((0..self.node).filter(is_element)).filter_map(against).collect()
    }

    /// A lookahead against what follows the node, if another reading makes the node longer.
    fn final_lookahead(&self) -> Option<Restriction> {
        let span = self.reading.span(self.node);
        let mut nodes = self.witness.readings.iter().flat_map(Reading::outline);
        let grows = nodes.any(|(id, other)| id == self.id && other.start == span.start && other.end > span.end);
        self.reading.lexeme_from(span.end).filter(|_| grows).cloned().map(Restriction::NotBefore)
    }

    /// `-` or `--` on a child, against the production of `inner`.
    fn exclusion(&self, symbol: &Symbol, child: usize, inner: usize) -> Option<Restriction> {
        let (grammar, is_own) = (self.checker.grammar, |part| self.witness.is_own(self.reading, part));
        let (sort, banned) = (sort_in(&mut symbol.clone())?.0.sort, self.reading.source(inner)?);
        let (production, siblings) = (grammar.production(banned), &grammar.sort(sort).productions);
        let fits = production.sort == sort && self.reading.is_within(inner, child) && is_own(inner);
        let are_named = production.name.is_some() && grammar.production(self.id).name.is_some();
        // Banning an atom, or an element from the list around the whole witness, would gut the grammar.
        let is_harsh = matches!(&production.symbols[..], [Symbol { kind: SymbolKind::Lexeme(Lexeme::Token(_)), .. }])
            || matches!(symbol.kind, SymbolKind::List(_)) && !is_own(self.node);
        if !fits || !are_named || is_harsh || siblings.len() < 2 {
            return None;
        }
        // A closed form that must not end this symbol must not end an operand of it either.
        let is_open = |id, side| self.checker.operators().is_open(sort, &Operator(vec![id]), side);
        let may_hide = sort != grammar.production(self.id).sort
            && !Side::BOTH.into_iter().any(|side| is_open(banned, side))
            && siblings.iter().any(|&sibling| is_open(sibling, Side::Right));
        Some(Restriction::Without(Operator(vec![banned]), !self.holds_directly(inner) || may_hide))
    }
}
