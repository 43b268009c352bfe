//! Builds the trees of the plain productions over a sequence of tokens.
//!
//! Every rule judges a tree by what is inside it, so a tree that breaks one is dropped as soon as
//! it is built. That leaves the same trees as filtering at the end would.

use std::collections::BTreeMap;
use std::iter::{from_fn, once};
use std::ops::Range;
use std::rc::Rc;
use std::slice;

use bindwise_compiler::grammar::{AnyOrder, FlagSet, Length, Lexeme, List, SortId, Symbol, SymbolKind};

use crate::Undecided;
use crate::further::stops_short;
use crate::input::{Gap, Input};
use crate::lines::{self, Lines};
use crate::pattern::is_inside_word;
use crate::rules::Rules;
use crate::tree::{Kind, Side, Tree};

/// How many steps one sentence may cost.
const BUDGET: usize = 3000;

/// A set of positions between tokens.
type Positions = u64;
type Trees<'g> = Vec<Rc<Tree<'g>>>;
type Found<T> = Result<T, Undecided>;

pub struct Enumerator<'a, 'g> {
    rules: &'a Rules<'g>,
    input: &'a Input<'a>,
    /// Where each sort can end, for each start. It keeps the search off splits that lead nowhere.
    sort_ends: Vec<Vec<Positions>>,
    known: BTreeMap<(SortId, usize, usize, FlagSet), Trees<'g>>,
    under_way: Vec<(SortId, usize, usize, FlagSet)>,
    /// The flags that the node which is being built has inherited.
    flags: FlagSet,
    spent: usize,
}

fn each(mut positions: Positions) -> impl Iterator<Item = usize> {
    from_fn(move || {
        let position = positions.trailing_zeros() as usize;
        positions &= positions.checked_sub(1)?;
        Some(position)
    })
}

impl<'a, 'g> Enumerator<'a, 'g> {
    pub fn new(rules: &'a Rules<'g>, input: &'a Input<'a>) -> Found<Self> {
        if input.end() >= Positions::BITS as usize {
            return Err(Undecided::TooLarge);
        }
        let sort_ends = vec![vec![0; input.end() + 1]; rules.grammar.sorts.len()];
        let mut this =
            Self { rules, input, sort_ends, known: BTreeMap::new(), under_way: Vec::new(), flags: 0, spent: 0 };
        for start in (0..=input.end()).rev() {
            let mut grew = true;
            while std::mem::take(&mut grew) {
                for production in &rules.grammar.productions {
                    let ends = this.sequence_ends(&production.symbols, 1 << start);
                    let known = &mut this.sort_ends[production.sort.0][start];
                    grew |= ends & !*known != 0;
                    *known |= ends;
                }
            }
        }
        Ok(this)
    }

    /// Whether the input has a plain tree.
    pub fn derives(&self, sort: SortId) -> bool {
        self.sort_ends[sort.0][0] >> self.input.end() == 1
    }

    /// The trees of the input that break no rule.
    pub fn trees(&mut self, sort: SortId) -> Found<Trees<'g>> {
        let (trees, lines) = (self.plain_trees(sort)?, Lines { rules: self.rules, input: self.input, entry: sort });
        if lines::matter(self.rules.grammar) { lines.keep(trees) } else { Ok(trees) }
    }

    /// The same if every position test held.
    pub fn plain_trees(&mut self, sort: SortId) -> Found<Trees<'g>> {
        self.nodes(sort, 0, self.input.end())
    }

    /// Whether a symbol has a tree from `start` to the end of the input.
    pub fn matches(&mut self, symbol: &'g Symbol, start: usize) -> Found<bool> {
        let end = self.input.end();
        Ok(self.ends(symbol, start) >> end == 1 && !self.symbol(symbol, start, end)?.is_empty())
    }

    fn sequence_ends(&self, symbols: &[Symbol], mut from: Positions) -> Positions {
        for symbol in symbols {
            if from == 0 {
                break;
            }
            from = each(from).fold(0, |ends, start| ends | self.ends(symbol, start));
        }
        from
    }

    fn lexeme_ends(&self, lexemes: &[Lexeme], start: usize) -> Positions {
        if self.input.is_unwritten(start) {
            1 << self.input.end()
        } else {
            Positions::from(self.input.is_one_of(start, lexemes)) << (start + 1)
        }
    }

    fn ends(&self, symbol: &Symbol, start: usize) -> Positions {
        let unwritten = Positions::from(self.input.is_unwritten(start)) << self.input.end();
        match &symbol.kind {
            SymbolKind::Lexeme(lexeme) => self.lexeme_ends(slice::from_ref(lexeme), start),
            SymbolKind::Choice(lexemes) => self.lexeme_ends(lexemes, start),
            SymbolKind::Sort(used) => self.sort_ends[used.sort.0][start] | unwritten,
            SymbolKind::Either(groups) => groups.iter().fold(0, |ends, group| ends | self.ends(group, start)),
            SymbolKind::AnyOrder(any) => self.clause_ends(&any.clauses.iter().collect::<Vec<_>>(), start),
            SymbolKind::Optional(inner) => 1 << start | self.ends(inner, start),
            SymbolKind::Group(symbols) => self.sequence_ends(symbols, 1 << start),
            SymbolKind::List(list) => {
                Positions::from(list.length.allows(0)) << start | self.list_ends(list, 1 << start)
            }
            SymbolKind::Lookahead { tests, .. } if !tests.is_empty() => 1 << start,
            SymbolKind::Lookahead { positive, lexemes, .. } => {
                Positions::from(self.looks_ahead(symbol.tight, *positive, lexemes, start)) << start
            }
        }
    }

    fn looks_ahead(&self, tight: bool, positive: bool, lexemes: &[Lexeme], position: usize) -> bool {
        let input = self.input;
        if input.is_unwritten(position) {
            true
        } else if tight {
            let at = input.offset_after(position);
            lexemes.iter().any(|lexeme| input.matcher.lexeme(lexeme, input.text, at).is_some()) == positive
        } else {
            (input.is_one_of(position, lexemes) || position <= input.tokens.len() && self.sees(lexemes, position))
                == positive
        }
    }

    /// Whether one of `lexemes` would not lose to the layout before a position, or to the token there.
    fn sees(&self, lexemes: &[Lexeme], position: usize) -> bool {
        let Input { matcher, text, tokens, .. } = self.input;
        let (mut at, token) = (self.input.offset_after(position), tokens.get(position));
        let reaches = |at: usize, least: (usize, bool)| {
            let rank = |lexeme: &Lexeme| {
                let is_literal = matches!(lexeme, Lexeme::Literal(_));
                let end = matcher.lexeme(lexeme, text, at).filter(|&end| !is_literal || !is_inside_word(text, end))?;
                Some((end, is_literal))
            };
            lexemes.iter().any(|lexeme| rank(lexeme) >= Some(least))
        };
        while let Some(end) = matcher.layout(text, at).filter(|_| token.is_none_or(|token| at < token.range.start)) {
            if reaches(at, (end, false)) {
                return true;
            }
            at = end;
        }
        token.is_some_and(|it| {
            reaches(it.range.start, (it.range.end, it.lexeme.as_ref().is_some_and(|it| matcher.is_hard(it))))
        })
    }

    /// Where the element after one that ends at `end` starts.
    fn next_starts(&self, list: &List, end: usize) -> Positions {
        if list.separator.is_empty() { 1 << end } else { self.lexeme_ends(&list.separator, end) }
    }

    /// Where one or more elements can end.
    fn list_ends(&self, list: &List, mut starts: Positions) -> Positions {
        let (mut ends, mut tried, mut count) = (0, 0, 0);
        while starts != 0 && list.length.most != Some(count) {
            count += 1;
            let is_enough = count >= list.length.least;
            tried |= if is_enough { starts } else { 0 };
            let element_ends = self.sequence_ends(slice::from_ref(&list.element), starts);
            let next = each(element_ends).fold(0, |next, end| next | self.next_starts(list, end));
            if is_enough {
                ends |= element_ends | if list.trailing { next } else { 0 };
            }
            starts = next & !tried;
        }
        ends
    }

    /// Where the clauses that are `left` can end, in any order.
    fn clause_ends(&self, left: &[&Symbol], start: usize) -> Positions {
        let mut ends = Positions::from(left.iter().all(|clause| clause.is_optional())) << start;
        for index in 0..left.len() {
            let others = [&left[..index], &left[index + 1..]].concat();
            each(self.ends(left[index].when_present(), start)).for_each(|it| ends |= self.clause_ends(&others, it));
        }
        ends
    }

    /// The ways to match them.
    fn orders(&mut self, left: &[&'g Symbol], start: usize, end: usize) -> Found<Vec<Trees<'g>>> {
        if start == end {
            let is_complete = left.iter().all(|clause| clause.is_optional()) || end > self.input.tokens.len();
            return Ok(Vec::from_iter(is_complete.then(Vec::new)));
        }
        let mut found = Vec::new();
        for index in 0..left.len() {
            let (clause, others) = (left[index].when_present(), [&left[..index], &left[index + 1..]].concat());
            for middle in each(self.ends(clause, start)).filter(|&middle| middle <= end) {
                let tails = self.orders(&others, middle, end)?;
                if !tails.is_empty() {
                    let sequences = self.sequences(slice::from_ref(clause), start, middle)?;
                    let heads = self.keep(Kind::Group(slice::from_ref(clause)), sequences, start..middle);
                    found.extend(self.join(&heads, &tails)?);
                }
            }
        }
        Ok(found)
    }

    fn nodes(&mut self, sort: SortId, start: usize, end: usize) -> Found<Trees<'g>> {
        let key = (sort, start, end, self.flags);
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        // An unfinished node can be the left operand of endless others. One is enough to get past a `-`.
        let unfinished = end > self.input.tokens.len();
        match self.under_way.iter().filter(|&&other| other == key).count() {
            1 if !unfinished => return Err(Undecided::Cycle),
            2 => return Ok(Vec::new()),
            _ => self.under_way.push(key),
        }
        let grammar = self.rules.grammar;
        let mut nodes = Vec::new();
        let (productions, flags) = (&grammar.sort(sort).productions, self.flags);
        for &id in productions.iter().filter(|&&id| grammar.production(id).condition.holds(flags)) {
            let symbols = &grammar.production(id).symbols;
            let sequences = self.sequences(symbols, start, end)?;
            nodes.extend(self.keep(Kind::Node(sort, id, symbols), sequences, start..end));
        }
        self.under_way.pop();
        if !unfinished || self.under_way.last().is_none_or(|outer| outer.1 != start) {
            self.known.insert(key, nodes.clone());
        }
        Ok(nodes)
    }

    fn symbol(&mut self, symbol: &'g Symbol, start: usize, end: usize) -> Found<Trees<'g>> {
        // Rules go by a node's sign, so one that is not written yet has to be each of them in turn.
        let is_sign = self.rules.grammar.sign_sorts.iter().any(|&(_, sort)| symbol.sort() == Some(sort));
        if self.input.is_unwritten(start) && end == self.input.end() && !is_sign {
            let sort = if let SymbolKind::Sort(used) = &symbol.kind { Some(used.sort) } else { None };
            return Ok(vec![leaf(Kind::Unwritten(sort), start..end)]);
        }
        let (kind, mut sequences) = match &symbol.kind {
            SymbolKind::Sort(used) => {
                let outer = self.flags;
                self.flags = used.flags.applied_to(outer);
                let nodes = self.nodes(used.sort, start, end);
                self.flags = outer;
                return nodes;
            }
            SymbolKind::Either(groups) => {
                let trees = groups.iter().map(|group| self.symbol(group, start, end));
                return Ok(trees.collect::<Found<Vec<_>>>()?.concat());
            }
            SymbolKind::Group(symbols) => (Kind::Group(symbols), self.sequences(symbols, start, end)?),
            SymbolKind::AnyOrder(any @ AnyOrder { clauses, .. }) => {
                (Kind::AnyOrder(any), self.orders(&clauses.iter().collect::<Vec<_>>(), start, end)?)
            }
            SymbolKind::Optional(inner) => (Kind::Optional(inner), self.sequences(slice::from_ref(inner), start, end)?),
            SymbolKind::List(list) => (Kind::List(list), self.elements(list, 1, start, end)?),
            _ => return Ok(vec![leaf(Kind::Token, start..end)]),
        };
        if start == end && matches!(kind, Kind::Optional(_) | Kind::List(List { length: Length { least: 0, .. }, .. }))
        {
            sequences.push(Vec::new());
        }
        Ok(self.keep(kind, sequences, start..end))
    }

    fn sequences(&mut self, symbols: &'g [Symbol], start: usize, end: usize) -> Found<Vec<Trees<'g>>> {
        let Some((first, rest)) = symbols.split_first() else {
            return Ok(if start == end { vec![Vec::new()] } else { Vec::new() });
        };
        self.spend(1)?;
        let mut found = Vec::new();
        for middle in each(self.ends(first, start)) {
            if self.sequence_ends(rest, 1 << middle) >> end & 1 == 0 {
                continue;
            }
            let tails = self.sequences(rest, middle, end)?;
            if matches!(first.kind, SymbolKind::Lookahead { .. }) {
                found.extend(tails);
            } else {
                let heads = self.symbol(first, start, middle)?;
                found.extend(self.join(&heads, &tails)?);
            }
        }
        Ok(found)
    }

    /// The ways to match the elements from the `nth` on, with their separators.
    fn elements(&mut self, list: &'g List, nth: usize, start: usize, end: usize) -> Found<Vec<Trees<'g>>> {
        let mut found = Vec::new();
        for middle in each(self.ends(&list.element, start)).filter(|&middle| middle <= end) {
            let mut tails = Vec::new();
            if middle == end {
                // One unwritten element stands for as many as are missing.
                tails.extend((nth >= list.length.least || end > self.input.tokens.len()).then(Vec::new));
            } else if list.length.most == Some(nth) {
                continue;
            } else if let Some(next) = each(self.next_starts(list, middle)).find(|&next| next <= end) {
                tails = self.elements(list, nth + 1, next, end)?;
                if list.trailing && next == end {
                    tails.push(Vec::new());
                }
                if next > middle {
                    tails = self.join(&[leaf(Kind::Separator, middle..next)], &tails)?;
                }
            }
            if !tails.is_empty() {
                let heads = self.symbol(&list.element, start, middle)?;
                found.extend(self.join(&heads, &tails)?);
            }
        }
        Ok(found)
    }

    fn spend(&mut self, steps: usize) -> Found<()> {
        self.spent += steps;
        if self.spent > BUDGET { Err(Undecided::TooLarge) } else { Ok(()) }
    }

    fn join(&mut self, heads: &[Rc<Tree<'g>>], tails: &[Trees<'g>]) -> Found<Vec<Trees<'g>>> {
        self.spend(heads.len() * tails.len())?;
        Ok(heads
            .iter()
            .flat_map(|head| tails.iter().map(move |tail| once(head).chain(tail).cloned().collect()))
            .collect())
    }

    fn keep(&self, kind: Kind<'g>, sequences: Vec<Trees<'g>>, tokens: Range<usize>) -> Trees<'g> {
        let closed = self.input.closed.contains(&tokens);
        let trees = sequences.into_iter().map(|children| Tree { kind, children, tokens: tokens.clone(), closed });
        trees
            .filter(|tree| self.gaps_fit(tree) && self.rules.allow(tree) && !stops_short(self.rules, self.input, tree))
            .map(Rc::new)
            .collect()
    }

    /// Whether `~` stands between the children where it must, and not where there is layout.
    fn gaps_fit(&self, tree: &Tree) -> bool {
        let children: Vec<&Tree> = tree.children_from(Side::Left).collect();
        let mut previous = None;
        children.iter().enumerate().filter(|(_, child)| !child.is_empty()).all(|(index, child)| {
            let Some(previous) = previous.replace(index) else { return true };
            match self.input.gap(child.tokens.start) {
                // Gaps around an empty part merge, and are tight only if all of them are.
                Some(Gap::Spaced) => !(previous..index).all(|it| tree.gaps_after(it).all(|tight| tight)),
                Some(Gap::Glued) => tree.tilde_follows(previous),
                _ => true,
            }
        })
    }
}

fn leaf(kind: Kind, tokens: Range<usize>) -> Rc<Tree> {
    Rc::new(Tree { kind, children: Vec::new(), tokens, closed: false })
}
