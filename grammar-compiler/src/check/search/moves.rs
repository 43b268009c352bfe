//! How the two derivations grow.

use super::{Candidate, Cell, Link, Move, Pair, Search};
use crate::check::rules::{Mask, Rule, SymbolId};
use crate::collections::BitSet;

impl Search<'_> {
    /// Matches all that the halves agree on, and queues the ways to go on from there.
    pub(super) fn advance(&mut self, mut pair: Pair) -> Option<Candidate> {
        let terminals = self.sentences.rules.terminals;
        loop {
            self.pass_lookaheads(&mut pair, 0)?;
            self.pass_lookaheads(&mut pair, 1)?;
            let [one, other] = &pair.halves;
            let (waits, x, y) =
                ([one.pending != 0, other.pending != 0], *self.cell(one.pending), *self.cell(other.pending));
            if waits[0] && waits[1] && x.symbol < terminals && y.symbol < terminals {
                self.match_terminals(&mut pair, x, y)?;
                continue;
            }
            if !self.is_new(&pair) {
                return None;
            }
            self.pairs.push(pair);
            match waits {
                [true, true] if x.symbol == y.symbol && !self.sentences.rules.nullable[x.symbol] => {
                    if !self.can_share(&pair, x.symbol, x.forbidden | y.forbidden) {
                        self.offer_expansions(&pair, 0);
                        self.offer_expansions(&pair, 1);
                        return None;
                    }
                    self.schedule(pair.cost + x.cost.max(y.cost) + self.tolls.detour, Move::Open);
                    self.take(&mut pair, x, y);
                    continue;
                }
                [true, true] => self.offer_either(&pair, [x.symbol, y.symbol]),
                [false, false] => return self.meet(&pair),
                [first_waits, _] => {
                    let (waiting, symbol) = if first_waits { (0, x.symbol) } else { (1, y.symbol) };
                    match self.sentences.rules.nullable[symbol] {
                        true => self.offer_expansions(&pair, waiting),
                        false => self.offer_wraps(&pair, 1 - waiting),
                    }
                }
            }
            return None;
        }
    }

    fn meet(&mut self, pair: &Pair) -> Option<Candidate> {
        let [one, other] = &pair.halves;
        for half in 0..2 {
            if pair.halves[half].depth <= pair.halves[1 - half].depth {
                self.offer_wraps(pair, half);
            }
        }
        if one.depth == other.depth && one.root == other.root { self.candidate(pair) } else { None }
    }

    /// Narrows what may come next by the lookaheads of the productions that end here.
    fn pass_lookaheads(&mut self, pair: &mut Pair, half: usize) -> Option<()> {
        let half = &mut pair.halves[half];
        while let Cell { ends: Some(production), next, .. } = *self.cell(half.pending) {
            let allowed = self.neighbours.allowed_after[production].as_ref()?;
            let allowed = if half.next == 0 { allowed.clone() } else { allowed.intersection(&self.sets[half.next]) };
            (half.next, half.pending) = (self.sets.intern(allowed), next);
            if half.next == 0 {
                return None;
            }
        }
        Some(())
    }

    fn allows(&self, pair: &Pair, half: usize, terminal: usize) -> bool {
        pair.halves[half].next == 0 || self.sets[pair.halves[half].next].contains(terminal)
    }

    /// Whether the cheapest text of a symbol suits both halves.
    fn can_share(&self, pair: &Pair, symbol: SymbolId, forbidden: Mask) -> bool {
        let first = self.sentences.phrase(symbol, forbidden).and_then(|phrase| phrase.terminals.first());
        first.is_some_and(|&first| self.allows(pair, 0, first) && self.allows(pair, 1, first))
    }

    fn match_terminals(&mut self, pair: &mut Pair, x: Cell, y: Cell) -> Option<()> {
        let may_differ = pair.right_count > 0 || self.is_tie;
        if !self.allows(pair, 0, x.symbol) || !self.allows(pair, 1, y.symbol) {
            return None;
        } else if x.symbol == y.symbol {
            self.take(pair, x, y);
            return Some(());
        } else if !may_differ || !self.neighbours.reach[x.symbol].contains(y.symbol) {
            return None;
        }
        // One reading may take `>>` where the other takes `>` and then another.
        for (half, terminals) in [(0, (x.symbol, y.symbol)), (1, (y.symbol, x.symbol))] {
            if let Some(&rest) = self.neighbours.rests.get(&terminals) {
                pair.cost += self.tolls.detour;
                self.cut(pair, half, rest);
                return Some(());
            } else if self.neighbours.cuts.contains(&terminals) {
                self.pairs.push(*pair);
                self.schedule(pair.cost + 2 * self.tolls.detour + x.cost.max(y.cost), Move::Cut(half));
            }
        }
        pair.cost += self.tolls.detour;
        self.neighbours.ties[x.symbol].contains(y.symbol).then(|| self.take(pair, x, y))
    }

    /// Adds the other half's next token to the text, as the start of this half's, of which `rest` is left.
    pub(super) fn cut(&mut self, pair: &mut Pair, half: usize, rest: SymbolId) {
        let [long, short] = [half, 1 - half].map(|it| *self.cell(pair.halves[it].pending));
        let touches = long.touches || self.neighbours.tight.contains(long.symbol);
        self.take(pair, short, Cell { touches, ..short });
        pair.halves[1 - half].pending = short.next;
        pair.halves[half].pending = self.push(Cell { symbol: rest, touches: true, ..long });
    }

    /// Adds the symbol that both halves have next to the text.
    fn take(&mut self, pair: &mut Pair, x: Cell, y: Cell) {
        let forbidden = x.forbidden | y.forbidden;
        pair.notes = self.link(Link {
            place: pair.right_count as isize,
            symbol: Some(x.symbol),
            rival: if x.symbol == y.symbol { None } else { Some(y.symbol) },
            touches: x.touches || y.touches,
            forbidden,
            previous: pair.notes,
        });
        pair.right_count += 1;
        pair.cost += self.sentences.cost(x.symbol, forbidden);
        let [one, other] = &mut pair.halves;
        (one.pending, one.next, one.goes_on) = (x.next, 0, false);
        (other.pending, other.next, other.goes_on) = (y.next, 0, false);
        self.steps += 2;
    }

    /// What using a production adds to the cost, or `None` if it is to be avoided.
    fn toll(&self, rule: &Rule) -> Option<usize> {
        match rule.source {
            Some(source) if self.avoided.contains(source.0) => None,
            Some(source) if rule.symbols.len() > 1 && !self.familiar.contains(source.0) => Some(self.tolls.detour),
            _ => Some(self.tolls.familiar),
        }
    }

    /// The terminals that a half may go on with, to suit the other one and its own lookaheads. `None` is all.
    fn wanted(&self, pair: &Pair, half: usize) -> Option<BitSet> {
        let (ours, theirs) = (&pair.halves[half], &pair.halves[1 - half]);
        let symbol = self.cell(theirs.pending).symbol;
        let reach = &self.neighbours.reach[symbol];
        match (theirs.pending != 0 && !self.sentences.rules.nullable[symbol], ours.next) {
            (false, 0) => None,
            (false, next) => Some(self.sets[next].clone()),
            (true, 0) => Some(reach.clone()),
            (true, next) => Some(reach.intersection(&self.sets[next])),
        }
    }

    fn offer_either(&mut self, pair: &Pair, symbols: [SymbolId; 2]) {
        let rules = &self.sentences.rules;
        let leads_to = |half: usize| self.neighbours.corners[symbols[half]].contains(symbols[1 - half]);
        let expands = match symbols {
            [x, _] if rules.nullable[x] => [true, false],
            [_, y] if rules.nullable[y] => [false, true],
            [x, y] if x < rules.terminals || y < rules.terminals => [x >= rules.terminals, y >= rules.terminals],
            _ => [leads_to(0) || !leads_to(1), leads_to(1)],
        };
        (0..2).filter(|&half| expands[half]).for_each(|half| self.offer_expansions(pair, half));
    }

    pub(super) fn offer_expansions(&mut self, pair: &Pair, half: usize) {
        let (sentences, neighbours) = (self.sentences, self.neighbours);
        let (cell, wanted) = (*self.cell(pair.halves[half].pending), self.wanted(pair, half));
        let (after, theirs) = (self.cell(cell.next).cost, self.cell(pair.halves[1 - half].pending).cost);
        for &production in &sentences.rules.of[cell.symbol] {
            let rule = &sentences.rules.all.as_slice()[production];
            self.steps += 1;
            let fits = match &wanted {
                _ if rule.own & cell.forbidden != 0 => false,
                _ if rule.ends[0] == usize::MAX => !pair.halves[half].goes_on,
                Some(wanted) => neighbours.corners.as_slice()[rule.symbols.as_slice()[rule.ends[0]]].meets(wanted),
                None => true,
            };
            if fits && let Some(toll) = self.toll(rule) {
                let ours = after + sentences.costs[production][rule.symbols.len()];
                self.schedule(pair.cost + toll + ours.max(theirs), Move::Expand(half, production));
            }
        }
    }

    pub(super) fn expand(&mut self, pair: &mut Pair, half: usize, production: usize) {
        let rules = &self.sentences.rules;
        let (rule, half) = (&rules.all[production], &mut pair.halves[half]);
        let cell = *self.cell(half.pending);
        if cell.on_spine {
            half.mask |= rule.own & rules.spines[1];
        }
        half.pending = self.push_symbols(production, 0, cell);
        pair.cost += self.toll(rule).unwrap_or(super::MOST_COST);
    }

    /// Puts a production's symbols from `dot` on in the place of `cell`.
    pub(super) fn push_symbols(&mut self, production: usize, dot: usize, cell: Cell) -> usize {
        let rules = &self.sentences.rules;
        let (rule, mut next) = (&rules.all[production], cell.next);
        if self.neighbours.allowed_after[production].is_some() {
            next = self.push(Cell { ends: Some(production), next, ..Cell::default() });
        }
        let mut position = rule.symbols.len();
        while position > dot {
            position -= 1;
            let (symbol, forbidden) = (rule.symbols.as_slice()[position], rule.forbidden_on(position, cell.forbidden));
            let on_spine = cell.on_spine && position == rule.ends[1];
            next = self.push(Cell { symbol, forbidden, on_spine, touches: false, ends: None, next, cost: 0, hash: 0 });
            self.steps += 1;
        }
        next
    }

    /// The symbols left of a half that only the other one covers, nearest last.
    fn overhang(&self, pair: &Pair, half: usize) -> Vec<SymbolId> {
        let (mut symbols, mut link) = (Vec::new(), pair.left);
        while symbols.len() < pair.left_count - pair.halves[half].depth {
            symbols.push(self.links[link].symbol.unwrap_or(0));
            link = self.links[link].previous;
        }
        symbols
    }

    fn offer_wraps(&mut self, pair: &Pair, half: usize) {
        let (sentences, neighbours) = (self.sentences, self.neighbours);
        let (ours, theirs) = (&pair.halves[half], &pair.halves[1 - half]);
        let (overhang, wanted) = (self.overhang(pair, half), self.wanted(pair, half));
        let (overhang, waiting) = (overhang.as_slice(), self.cell(theirs.pending).cost);
        for &(production, position) in &sentences.rules.uses[ours.root] {
            let rule = &sentences.rules.all.as_slice()[production];
            let symbols = rule.symbols.as_slice();
            self.steps += 1;
            let mut shared = 0;
            while shared < position && shared < overhang.len() {
                if symbols[position - 1 - shared] != overhang[overhang.len() - 1 - shared] {
                    break;
                }
                shared += 1;
            }
            let (fresh, uncovered) = (position - shared, overhang.len() - shared);
            let fits_left = match (fresh, uncovered) {
                _ if rule.forbidden.as_slice()[position] & ours.mask != 0 => false,
                (0, 0) => true,
                (0, _) => neighbours.after[overhang[uncovered - 1]].contains(rule.head),
                (_, 0) => theirs.depth < pair.left_count || neighbours.after[symbols[fresh - 1]].contains(theirs.root),
                _ => false,
            };
            let fits = fits_left
                && match &wanted {
                    Some(wanted) => neighbours.can_go_on(&sentences.rules, production, position + 1, wanted),
                    None => true,
                };
            if fits && let Some(toll) = self.toll(rule) {
                let costs = sentences.costs[production].as_slice();
                let rest = costs[symbols.len()] - costs[position + 1];
                let cost = pair.cost + toll + costs[fresh] + rest.max(waiting);
                self.schedule(cost, Move::Wrap(half, production, position));
            }
        }
    }

    pub(super) fn wrap(&mut self, pair: &mut Pair, half: usize, production: usize, position: usize) {
        let rules = &self.sentences.rules;
        let (rule, old) = (&rules.all[production], pair.halves[half]);
        let edges = [-(old.depth as isize), pair.right_count as isize - 1];
        if old.depth + pair.right_count > 0 {
            self.forbid(pair, edges[0], rule.forbidden[position] & rules.spines[0]);
            self.forbid(pair, edges[1], rule.forbidden[position] & rules.spines[1]);
        }
        self.cover(pair, half, production, position);
        pair.cost += self.toll(rule).unwrap_or(super::MOST_COST);
        let half = &mut pair.halves[half];
        half.pending = self.push_symbols(production, position + 1, Cell { on_spine: true, ..Cell::default() });
        (half.root, half.mask) = (rule.head, rule.own | (old.mask & rule.passing.as_slice()[position]));
    }

    fn forbid(&mut self, pair: &mut Pair, place: isize, forbidden: Mask) {
        if forbidden != 0 {
            let previous = pair.notes;
            pair.notes = self.link(Link { place, symbol: None, rival: None, touches: false, forbidden, previous });
        }
    }

    /// Extends a half to the left by a production's symbols before `dot`.
    pub(super) fn cover(&mut self, pair: &mut Pair, half: usize, production: usize, dot: usize) {
        let rule = &self.sentences.rules.all[production];
        for position in (0..dot).rev() {
            let (symbol, forbidden) = (rule.symbols[position], rule.forbidden[position]);
            pair.halves[half].depth += 1;
            let place = -(pair.halves[half].depth as isize);
            if pair.halves[half].depth <= pair.left_count {
                self.forbid(pair, place, forbidden);
            } else {
                let link =
                    Link { place, symbol: Some(symbol), rival: None, touches: false, forbidden, previous: pair.left };
                pair.left = self.link(link);
                pair.left_count += 1;
                pair.cost += self.sentences.cost(symbol, forbidden);
            }
            self.steps += 1;
        }
    }
}
