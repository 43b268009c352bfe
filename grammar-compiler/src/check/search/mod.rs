//! Searches from a conflict for a text with two derivations.
//!
//! As in Isradisaikul and Myers, "Finding Counterexamples from Parsing Conflicts" (2015), two
//! derivations grow outward from the conflict, cheapest first, until they cover the same symbols and
//! have the same root. To its left they share the parser's stack, so their symbols are equal. To its
//! right either may expand a symbol to match the other. Unlike that search, this one runs on
//! productions, so the many states that share a conflict share the work, and it carries masks.

mod moves;

use super::conflicts::{Conflict, Start};
use super::neighbours::Neighbours;
use super::rules::{Mask, SymbolId};
use super::sentences::{Sentences, Word};
use crate::collections::{BitSet, Interner};

/// Nothing that costs more is looked at.
const MOST_COST: usize = 800;

/// What each choice adds to the cost of the text. High tolls reach long witnesses with few productions sooner, and
/// low ones short witnesses with many, so each conflict is searched both ways.
#[derive(Clone, Copy)]
pub struct Tolls {
    /// For a production that the conflict is about, a helper or a production of one symbol.
    familiar: usize,
    /// For any other, and for looking inside a symbol that both derivations have.
    detour: usize,
}

impl Tolls {
    pub const BOTH: [Self; 2] = [Self { familiar: 1, detour: 4 }, Self { familiar: 3, detour: 12 }];
}

/// A text that may have two trees as a node of `symbol` that carries `mask`.
pub struct Candidate {
    pub symbol: SymbolId,
    pub mask: Mask,
    pub words: Vec<Word>,
}

/// A symbol that a derivation has yet to match, in a list that ends at cell 0.
#[derive(Clone, Copy, Default)]
struct Cell {
    symbol: SymbolId,
    forbidden: Mask,
    /// Whether it is on the root's right spine.
    on_spine: bool,
    /// Whether it is the rest of a literal that the other derivation has cut.
    touches: bool,
    /// Instead of a symbol, the end of this production, which has a lookahead.
    ends: Option<usize>,
    next: usize,
    /// The cost and the hash of the list from here on.
    cost: usize,
    hash: u64,
}

/// A symbol of the text, or more bits forbidden on one, in a list that ends at link 0.
#[derive(Clone, Copy, Default)]
struct Link {
    /// 0 is the first symbol right of the conflict, and -1 the first to its left.
    place: isize,
    symbol: Option<SymbolId>,
    rival: Option<usize>,
    touches: bool,
    forbidden: Mask,
    previous: usize,
}

/// One of the two derivations.
#[derive(Clone, Copy, Default)]
struct Half {
    root: SymbolId,
    mask: Mask,
    pending: usize,
    /// How many symbols left of the conflict it covers.
    depth: usize,
    /// The terminals that may come next. Set 0 stands for all.
    next: usize,
    /// Whether it has to take the next token before it ends any production.
    goes_on: bool,
}

#[derive(Clone, Copy, Default)]
struct Pair {
    halves: [Half; 2],
    /// The symbols left of the conflict, outermost first, and all else that is known of the text.
    left: usize,
    notes: usize,
    left_count: usize,
    right_count: usize,
    cost: usize,
}

#[derive(Clone, Copy)]
enum Move {
    Stay,
    /// Makes a half's root the symbol at this position of this production.
    Wrap(usize, usize, usize),
    /// Replaces a half's next symbol by this production.
    Expand(usize, usize),
    /// Expands the symbol that both halves have next.
    Open,
    /// Lets this half's next token begin with the other one's, and go on.
    Cut(usize),
}

pub struct Search<'a> {
    sentences: &'a Sentences,
    neighbours: &'a Neighbours,
    /// The productions that the conflict is about, and those to keep out of the text.
    familiar: BitSet,
    pub avoided: BitSet,
    /// Whether the two readings begin with different terminals.
    is_tie: bool,
    tolls: Tolls,
    cells: Vec<Cell>,
    links: Vec<Link>,
    pairs: Vec<Pair>,
    sets: Interner<BitSet>,
    seen: Interner<u64>,
    /// The moves that are still to be made, by the least cost that they can lead to.
    queue: Vec<Vec<(usize, Move)>>,
    cheapest: usize,
    /// The work so far.
    pub steps: usize,
}

fn mix(hash: u64, value: usize, mask: Mask) -> u64 {
    let folded =
        (mask as u64).wrapping_mul(0xD6E8_FEB8_6659_FD93) ^ ((mask >> 64) as u64).wrapping_mul(0xA076_1D64_78BD_642F);
    let mixed = (hash ^ folded ^ (folded >> 31)).wrapping_add(value as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    mixed ^ (mixed >> 29)
}

impl<'a> Search<'a> {
    pub fn new(sentences: &'a Sentences, neighbours: &'a Neighbours, conflicts: &[&Conflict], tolls: Tolls) -> Self {
        let mut search = Self {
            sentences,
            neighbours,
            tolls,
            familiar: BitSet::new(),
            avoided: BitSet::new(),
            is_tie: conflicts.iter().any(|conflict| conflict.next[0] != conflict.next[1]),
            cells: vec![Cell::default()],
            links: vec![Link::default()],
            pairs: Vec::new(),
            sets: Interner::default(),
            seen: Interner::default(),
            queue: Vec::new(),
            cheapest: 0,
            steps: 0,
        };
        search.sets.intern(BitSet::new());
        for conflict in conflicts {
            let mut pair = Pair::default();
            for half in 0..2 {
                search.start(&mut pair, half, conflict.starts[half]);
                pair.halves[half].next = search.sets.intern(conflict.next[half].clone());
            }
            // Of the copies of a sort, that which needs the least text around it gets a head start.
            pair.cost += (sentences.distance(pair.halves[0].root) / 4).min(8);
            search.pairs.push(pair);
            search.schedule(pair.cost, Move::Stay);
        }
        search
    }

    fn start(&mut self, pair: &mut Pair, half: usize, start: Start) {
        let rules = &self.sentences.rules;
        match start {
            Start::Inside(nonterminal) => {
                let root = rules.terminals + nonterminal;
                let pending = self.push(Cell { symbol: root, on_spine: true, ..Cell::default() });
                pair.halves[half] = Half { root, pending, ..Half::default() };
            }
            Start::Item(production, dot) => {
                let rule = &rules.all[production];
                self.familiar.add(&rule.source.iter().map(|source| source.0).collect());
                self.cover(pair, half, production, dot);
                let pending = self.push_symbols(production, dot, Cell { on_spine: true, ..Cell::default() });
                let goes_on = dot < rule.symbols.len();
                pair.halves[half] = Half { root: rule.head, mask: rule.own, pending, goes_on, ..pair.halves[half] };
            }
        }
    }

    /// Whether nothing is left to try.
    pub fn is_exhausted(&self) -> bool {
        self.cheapest >= self.queue.len()
    }

    /// Goes on to the next candidate, but not past `most` steps in all.
    pub fn run(&mut self, most: usize) -> Option<Candidate> {
        while self.steps < most && !self.is_exhausted() {
            let Some((from, next)) = self.queue.as_mut_slice()[self.cheapest].pop() else {
                self.cheapest += 1;
                continue;
            };
            self.steps += 8;
            let mut pair = self.pairs.as_slice()[from];
            match next {
                Move::Stay => {}
                Move::Wrap(half, production, position) => self.wrap(&mut pair, half, production, position),
                Move::Expand(half, production) => self.expand(&mut pair, half, production),
                Move::Cut(half) => {
                    pair.cost += 2 * self.tolls.detour;
                    let long = self.cell(pair.halves[half].pending).symbol;
                    self.cut(&mut pair, half, long);
                }
                Move::Open => {
                    pair.cost += self.tolls.detour;
                    self.pairs.push(pair);
                    self.offer_expansions(&pair, 0);
                    self.offer_expansions(&pair, 1);
                    continue;
                }
            }
            if let Some(candidate) = self.advance(pair) {
                return Some(candidate);
            }
        }
        None
    }

    /// Queues a move from the newest pair.
    fn schedule(&mut self, cost: usize, next: Move) {
        self.steps += 1;
        if cost <= MOST_COST {
            if cost >= self.queue.len() {
                self.queue.resize(cost + 1, Vec::new());
            }
            self.queue.as_mut_slice()[cost].push((self.pairs.len() - 1, next));
            if cost < self.cheapest {
                self.cheapest = cost;
            }
        }
    }

    fn cell(&self, id: usize) -> &Cell {
        &self.cells.as_slice()[id]
    }

    fn push(&mut self, mut cell: Cell) -> usize {
        let next = self.cell(cell.next);
        (cell.cost, cell.hash) = match cell.ends {
            Some(production) => (next.cost, mix(!next.hash, production, 0)),
            None => {
                let cost = self.sentences.cost(cell.symbol, cell.forbidden);
                (next.cost + cost, mix(next.hash, cell.symbol, cell.forbidden))
            }
        };
        self.cells.push(cell);
        self.cells.len() - 1
    }

    fn link(&mut self, link: Link) -> usize {
        self.links.push(link);
        self.links.len() - 1
    }

    /// Whether no pair with the same future was seen before.
    fn is_new(&mut self, pair: &Pair) -> bool {
        let mut hash = u64::from(pair.right_count == 0);
        for half in &pair.halves {
            hash = mix(hash ^ self.cell(half.pending).hash, half.root, half.mask);
            hash = mix(hash, half.next << 16 | (pair.left_count - half.depth), 0);
        }
        let (mut link, mut count) = (pair.left, pair.left_count);
        while count > pair.halves[0].depth || count > pair.halves[1].depth {
            let Link { symbol, previous, .. } = self.links.as_slice()[link];
            (hash, link, count) = (mix(hash, symbol.unwrap_or(0), 0), previous, count - 1);
        }
        self.seen.insert(hash)
    }

    /// The text of a pair whose halves have met.
    fn candidate(&self, pair: &Pair) -> Option<Candidate> {
        let mut symbols = vec![Link::default(); pair.left_count + pair.right_count];
        for mut id in [pair.left, pair.notes] {
            while id != 0 {
                let link = self.links[id];
                if let Some(known) = symbols.get_mut(pair.left_count.wrapping_add_signed(link.place)) {
                    let forbidden = known.forbidden | link.forbidden;
                    *known = Link { forbidden, ..if link.symbol.is_some() { link } else { *known } };
                }
                id = link.previous;
            }
        }
        let mut words = Vec::new();
        for Link { symbol, rival, touches, forbidden, .. } in symbols {
            match symbol? {
                terminal if terminal < self.sentences.rules.terminals => words.push(Word { terminal, rival, touches }),
                symbol => self.sentences.write(symbol, forbidden, &mut words)?,
            }
        }
        let [one, other] = pair.halves;
        Some(Candidate { symbol: one.root, mask: one.mask | other.mask, words })
    }
}
