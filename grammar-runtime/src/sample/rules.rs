//! The plain productions, read back from the tables, with what follows from them.

use alloc::vec;
use alloc::vec::Vec;

use super::Source;
use crate::tables::Constraint;
use crate::tables::format::{ConstraintKind, END, rule};

/// The size of a terminal that has no text. Nothing of this size or more is ever derived.
pub(super) const NEVER: usize = 1 << 20;

/// A mask or a set of terminals.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Bits(Vec<u64>);

impl Bits {
    pub fn insert(&mut self, bit: u16) {
        let word = usize::from(bit / 64);
        self.0.resize(self.0.len().max(word + 1), 0);
        self.0[word] |= 1 << (bit % 64);
    }

    pub fn contains(&self, bit: u16) -> bool {
        self.0.get(usize::from(bit / 64)).is_some_and(|word| word >> (bit % 64) & 1 != 0)
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(a, b)| a & b != 0)
    }

    /// Returns whether anything was new.
    pub fn add(&mut self, other: &Self) -> bool {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).fold(false, |new, (a, b)| new | (core::mem::replace(a, *a | b) & b != *b))
    }

    pub fn within(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a & b).collect())
    }
}

impl FromIterator<u16> for Bits {
    fn from_iter<I: IntoIterator<Item = u16>>(members: I) -> Self {
        let mut bits = Self::default();
        members.into_iter().for_each(|bit| bits.insert(bit));
        bits
    }
}

/// Which of the rules that remove trees are in force.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Obey {
    All,
    /// Only those that remove sentences on purpose: `-`, lookaheads, `non_assoc` and the like.
    Explicit,
    /// Only priorities, `#[longest]` and `#[shortest]`.
    Priorities,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Symbol {
    Terminal(u16),
    Nonterminal(usize),
}

/// A symbol in a production.
pub(super) struct Place {
    pub symbol: Symbol,
    /// By [`Obey`], what its node must not carry.
    pub refused: [Bits; 3],
    /// What passes up from its node to the production's.
    pub passes: Bits,
}

pub(super) struct Rule {
    pub nonterminal: usize,
    pub places: Vec<Place>,
    pub own: Bits,
    /// The lookaheads after `~`.
    pub texts: Vec<Constraint>,
    /// The lookaheads that the token after it obeys.
    pub followed_by: Vec<u16>,
    /// The user's production.
    pub source: u16,
    /// The fewest tokens that it derives, masks aside.
    pub size: usize,
    pub first: Bits,
}

/// The way to a nonterminal that adds the fewest tokens to the shortest sentence.
#[derive(Clone, Copy)]
pub(super) struct Route {
    pub added: usize,
    /// The rule and the position that it stands in. The entry point has none.
    pub parent: Option<(usize, usize)>,
}

pub(super) struct Rules<'t> {
    pub source: Source<'t>,
    pub all: Vec<Rule>,
    /// By nonterminal: its rules, the fewest tokens that it derives, and the way to it if there is one.
    pub of: Vec<Vec<usize>>,
    pub sizes: Vec<usize>,
    pub routes: Vec<Option<Route>>,
    /// By nonterminal, each rule and position that it stands in.
    pub uses: Vec<Vec<(usize, usize)>>,
    /// What can come after each terminal in some place. `END` stands for the start as well.
    pub follows: Vec<Bits>,
    terminal_sizes: Vec<usize>,
    grows: Vec<bool>,
    lookaheads: Vec<Bits>,
}

impl<'t> Rules<'t> {
    pub fn new(source: Source<'t>, has_text: impl Fn(u16) -> bool) -> Self {
        let tables = &source.language.tables;
        let mut all: Vec<Rule> = tables.productions().map(|id| read_rule(&source, id)).collect();
        for &(production, lookahead) in source.notes.followed_by {
            all[usize::from(production)].followed_by.push(lookahead);
        }
        let count = all.iter().map(|rule| rule.nonterminal).fold(source.entry, usize::max) + 1;
        let (mut of, mut uses) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for (id, rule) in all.iter().enumerate() {
            of[rule.nonterminal].push(id);
            for (position, place) in rule.places.iter().enumerate() {
                if let Symbol::Nonterminal(child) = place.symbol {
                    uses[child].push((id, position));
                }
            }
        }
        let size = |terminal| if has_text(terminal) { usize::from(terminal != END) } else { NEVER };
        let terminal_sizes = tables.terminals().map(size).collect();
        let allowed = |&(positive, named): &(bool, &[u16])| {
            tables.terminals().filter(|terminal| named.contains(terminal) == positive).collect()
        };
        let lookaheads = source.notes.lookaheads.iter().map(allowed).collect();
        let (sizes, routes, follows) = (vec![usize::MAX; count], vec![None; count], Vec::new());
        let grows = vec![false; count];
        let mut rules = Self { source, all, of, sizes, routes, uses, follows, terminal_sizes, grows, lookaheads };
        rules.find_sizes();
        rules.find_growth();
        rules.find_routes();
        rules.find_follows();
        rules
    }

    pub fn size_of(&self, places: &[Place]) -> usize {
        let sizes = places.iter().map(|place| match place.symbol {
            Symbol::Terminal(terminal) => self.terminal_sizes[usize::from(terminal)],
            Symbol::Nonterminal(id) => self.sizes[id],
        });
        sizes.fold(0, usize::saturating_add).min(NEVER)
    }

    /// The tokens that a sentence needs beyond the shortest one to use this rule.
    pub fn added_by(&self, rule: &Rule) -> Option<usize> {
        Some(self.routes[rule.nonterminal]?.added + rule.size - self.sizes[rule.nonterminal])
    }

    /// The terminals that a lookahead lets come next.
    pub fn allowed_by(&self, lookahead: u16) -> &Bits {
        &self.lookaheads[usize::from(lookahead)]
    }

    fn find_sizes(&mut self) {
        let mut changed = true;
        while core::mem::take(&mut changed) {
            for id in (0..self.all.len()).rev() {
                let (size, nonterminal) = (self.size_of(&self.all[id].places), self.all[id].nonterminal);
                self.all[id].size = size;
                if size < self.sizes[nonterminal] {
                    (self.sizes[nonterminal], changed) = (size, true);
                }
            }
        }
    }

    /// Whether the symbol derives anything longer than its shortest text.
    pub fn can_grow(&self, place: &Place) -> bool {
        matches!(place.symbol, Symbol::Nonterminal(id) if self.grows[id])
    }

    fn find_growth(&mut self) {
        let mut changed = true;
        while core::mem::take(&mut changed) {
            for rule in self.all.iter().rev().filter(|rule| rule.size < NEVER) {
                let grows = rule.size > self.sizes[rule.nonterminal] || rule.places.iter().any(|it| self.can_grow(it));
                if grows && !self.grows[rule.nonterminal] {
                    (self.grows[rule.nonterminal], changed) = (true, true);
                }
            }
        }
    }

    fn find_routes(&mut self) {
        self.routes[self.source.entry] = Some(Route { added: 0, parent: None });
        let mut changed = true;
        while core::mem::take(&mut changed) {
            for (id, rule) in self.all.iter().enumerate() {
                let Some(added) = self.added_by(rule).map(|added| added.min(NEVER)) else { continue };
                for (position, place) in rule.places.iter().enumerate() {
                    if let Symbol::Nonterminal(child) = place.symbol
                        && self.routes[child].is_none_or(|known| added < known.added)
                    {
                        (self.routes[child], changed) = (Some(Route { added, parent: Some((id, position)) }), true);
                    }
                }
            }
        }
    }

    fn find_follows(&mut self) {
        let (mut firsts, mut afters) = (vec![Bits::default(); self.of.len()], vec![Bits::default(); self.of.len()]);
        self.follows = vec![Bits::default(); self.terminal_sizes.len()];
        let mut changed = true;
        while core::mem::take(&mut changed) {
            for rule in self.all.iter_mut().filter(|rule| self.routes[rule.nonterminal].is_some()) {
                let (mut first, mut next) = (Bits::default(), afters[rule.nonterminal].clone());
                for place in rule.places.iter().rev() {
                    match place.symbol {
                        Symbol::Terminal(terminal) => {
                            self.follows[usize::from(terminal)].add(&next);
                            first = Bits::from_iter([terminal]);
                            next = first.clone();
                        }
                        Symbol::Nonterminal(id) => {
                            changed |= afters[id].add(&next);
                            if self.sizes[id] > 0 {
                                (first, next) = Default::default();
                            }
                            first.add(&firsts[id]);
                            next.add(&firsts[id]);
                        }
                    }
                }
                changed |= firsts[rule.nonterminal].add(&first);
                rule.first = first;
            }
        }
        self.follows[usize::from(END)] = firsts.swap_remove(self.source.entry);
    }
}

fn read_rule(source: &Source<'_>, id: u16) -> Rule {
    let tables = &source.language.tables;
    let production = tables.production(id);
    let mask = |index: usize| Bits(source.language.masks[index * tables.mask_words..][..tables.mask_words].to_vec());
    let explicit = |word: usize| source.notes.explicit_bits.get(word).copied().unwrap_or(0);
    let place = |code: u16| {
        let nonterminal = usize::from(code).checked_sub(tables.terminal_count);
        let symbol = nonterminal.map_or(Symbol::Terminal(code), Symbol::Nonterminal);
        Place { symbol, refused: Default::default(), passes: Bits::default() }
    };
    let mut places: Vec<Place> = tables.symbols(production).map(place).collect();
    for (position, keep) in [(production.first(), rule::KEEP_FIRST), (production.last(), rule::KEEP_LAST)] {
        if let Some(place) = places.get_mut(position) {
            place.passes.add(&mask(production.rule() + keep));
        }
    }
    let mut texts = Vec::new();
    for constraint in tables.constraints(production) {
        if matches!(constraint.kind, ConstraintKind::TextIs | ConstraintKind::TextIsNot) {
            texts.push(constraint);
            continue;
        }
        let whole = mask(constraint.argument.into());
        let [all, on_purpose, by_priority] = &mut places[constraint.position].refused;
        all.add(&whole);
        if constraint.kind == ConstraintKind::NonAssociative {
            on_purpose.add(&whole);
        } else {
            on_purpose.add(&Bits(whole.0.iter().enumerate().map(|(at, word)| word & explicit(at)).collect()));
            by_priority.add(&Bits(whole.0.iter().enumerate().map(|(at, word)| word & !explicit(at)).collect()));
        }
    }
    Rule {
        nonterminal: production.nonterminal().into(),
        places,
        own: mask(production.rule() + rule::OWN),
        texts,
        followed_by: Vec::new(),
        source: production.source(),
        size: NEVER,
        first: Bits::default(),
    }
}
