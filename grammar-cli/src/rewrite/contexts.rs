//! Rewrites masks into contextual sorts: one sort for each nonterminal and each mask that it is used under.
//!
//! A sort leaves out the productions that its mask forbids, and hands the mask on to the symbols on their spines.

use bindwise_compiler::Compiled;
use bindwise_compiler::grammar::{Lexeme, ProductionId, SortId};
use bindwise_compiler::lower::{Lowered, Plain, PlainSymbol};
use bindwise_compiler::masks;
use bindwise_runtime::collections::{BitSet, Set};
use bindwise_runtime::grammar::{self, Grammar};

/// Many masks turn out to allow the same productions, so this many times the limit may be made before those are merged.
const SLACK: usize = 20;

/// A sort with no priorities.
#[derive(Clone)]
pub struct Contextual {
    /// The sort that it is a part of, or `None` for a list, a group or an optional.
    pub sort: Option<SortId>,
    /// The production that first needed it.
    pub origin: ProductionId,
    pub is_entry: bool,
    pub rules: Vec<Rule>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rule {
    pub source: Option<ProductionId>,
    /// Each symbol, and whether `~` stands before it.
    pub items: Vec<(bool, Item)>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Item {
    Lexeme(Lexeme),
    /// A position among the contextual sorts.
    Sort(usize),
    /// A position among the lowered grammar's lookaheads.
    Lookahead(usize),
}

struct Rewriter<'l> {
    lowered: &'l Lowered,
    grammar: Grammar<'l>,
    /// For each nonterminal, the bits that its nodes can carry.
    carried: Vec<BitSet>,
    /// For each nonterminal that can take text, whether no layout may come before it.
    tight: Vec<Option<bool>>,
    contexts: Set<(usize, BitSet)>,
}

/// The contextual sorts, the entry points first, or `None` if they take more than `most` productions.
pub fn rewrite(compiled: &Compiled, most: usize) -> Option<Vec<Contextual>> {
    let (lowered, language) = (&compiled.lowered, compiled.language(&[]));
    let (carried, tight) = (masks::carried_bits(lowered, &compiled.bits), tight_starts(lowered));
    let mut rewriter = Rewriter { lowered, grammar: language.grammar(), carried, tight, contexts: Set::default() };
    (0..lowered.entries).for_each(|entry| _ = rewriter.contexts.intern((entry, BitSet::new())));
    let (mut sorts, mut size) = (Vec::new(), 0);
    while sorts.len() < rewriter.contexts.len() {
        let sort = rewriter.sort(sorts.len());
        size += sort.rules.len();
        sorts.push(sort);
        if size > most.saturating_mul(SLACK) {
            return None;
        }
    }
    drop_barren(&mut sorts);
    Some(merge_alike(&sorts)).filter(|sorts| sorts.iter().map(|sort| sort.rules.len()).sum::<usize>() <= most)
}

fn tight_starts(lowered: &Lowered) -> Vec<Option<bool>> {
    let mut tight = vec![None; lowered.nonterminals.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for plain in lowered.productions.iter().rev() {
            let first = plain.ends.and_then(|(first, _)| starts_tight(lowered, &tight, plain.symbols[first].symbol));
            if tight[plain.nonterminal].is_none() && first.is_some() {
                (tight[plain.nonterminal], changed) = (first, true);
            }
        }
    }
    tight
}

fn starts_tight(lowered: &Lowered, known: &[Option<bool>], symbol: PlainSymbol) -> Option<bool> {
    match symbol {
        PlainSymbol::Terminal(id) => Some(lowered.terminals[id].tight),
        PlainSymbol::Nonterminal(id) => known[id],
    }
}

impl Rewriter<'_> {
    fn sort(&mut self, index: usize) -> Contextual {
        let lowered = self.lowered;
        let plains = |id: usize| lowered.nonterminals[id].productions.iter().map(|&it| &lowered.productions[it]);
        let (id, mask) = self.contexts[index].clone();
        let is_entry = id < lowered.entries;
        // An entry point has the productions of its sort, those that take text and those that take none.
        let root =
            |plain: &Plain| if let PlainSymbol::Nonterminal(id) = plain.symbols[0].symbol { Some(id) } else { None };
        let members: Vec<usize> = if is_entry { plains(id).filter_map(root).collect() } else { vec![id] };
        let productions = members.iter().flat_map(|&id| &lowered.nonterminals[id].productions);
        let allowed = productions.filter(|&&id| !lowered.productions[id].own.meets(&mask));
        let rules = allowed.map(|&id| self.rule(id, &mask)).collect();
        let sort = members.first().and_then(|&id| lowered.nonterminals[id].sort);
        Contextual { sort, origin: lowered.nonterminals[id].origin, is_entry, rules }
    }

    fn rule(&mut self, id: usize, mask: &BitSet) -> Rule {
        let (plain, production) =
            (&self.lowered.productions[id], self.grammar.production(grammar::ProductionId(id as u16)));
        let nexts = plain.nexts.iter().map(|it| (it.position, false, it.lookahead));
        let all: Vec<_> = plain.texts.iter().map(|it| (it.0, true, it.1)).chain(nexts).collect();
        let texts = |at: usize| all.iter().filter(move |it| it.0 == at).map(|it| (it.1, Item::Lookahead(it.2)));
        let mut items = Vec::from_iter(texts(0));
        for (at, occurrence) in plain.symbols.iter().enumerate() {
            let item = match occurrence.symbol {
                PlainSymbol::Terminal(id) => self.lowered.terminals[id].lexeme.clone().map(Item::Lexeme),
                PlainSymbol::Nonterminal(id) => {
                    let forbidden = production.forbidden_on(at, mask).intersection(&self.carried[id]);
                    Some(Item::Sort(self.contexts.intern((id, forbidden))))
                }
            };
            // A symbol that takes no text lies in the gap before the next that does.
            let next = plain.symbols[at..].iter().find_map(|it| starts_tight(self.lowered, &self.tight, it.symbol));
            let is_tight = plain.ends.is_some_and(|(first, _)| at > first) && next == Some(true);
            items.extend(item.map(|item| (is_tight, item)));
            items.extend(texts(at + 1));
        }
        // Lowering adds a wider lookahead to each `&X` that looks at the text.
        let is_written =
            |&&index: &&usize| index < self.lowered.hiding.len() && !all.contains(&(plain.symbols.len(), false, index));
        items.extend(plain.followed_by.iter().filter(is_written).map(|&lookahead| (false, Item::Lookahead(lookahead))));
        Rule { source: plain.source, items }
    }
}

impl Rule {
    fn sorts(&self) -> impl Iterator<Item = usize> {
        self.items.iter().filter_map(|(_, item)| if let Item::Sort(sort) = item { Some(*sort) } else { None })
    }

    fn renumbered(&self, mut number: impl FnMut(usize) -> usize) -> Self {
        let mut rule = self.clone();
        for (_, item) in &mut rule.items {
            if let Item::Sort(sort) = item {
                *sort = number(*sort);
            }
        }
        rule
    }
}

/// Drops the rules that need a sort whose mask leaves it no sentence.
fn drop_barren(sorts: &mut [Contextual]) {
    let mut derives = vec![false; sorts.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (index, sort) in sorts.iter().enumerate().rev() {
            if !derives[index] && sort.rules.iter().any(|rule| rule.sorts().all(|it| derives[it])) {
                (derives[index], changed) = (true, true);
            }
        }
    }
    sorts.iter_mut().for_each(|sort| sort.rules.retain(|rule| rule.sorts().all(|it| derives[it])));
}

/// Makes one sort of all that have the same rules, and keeps those that an entry point leads to.
fn merge_alike(sorts: &[Contextual]) -> Vec<Contextual> {
    let (mut class, mut count) = (vec![0; sorts.len()], 0);
    loop {
        let mut classes = Set::default();
        let rules =
            |sort: &Contextual| sort.rules.iter().map(|rule| rule.renumbered(|it| class[it])).collect::<Vec<_>>();
        class = sorts.iter().map(|sort| classes.intern((sort.sort, rules(sort)))).collect();
        if std::mem::replace(&mut count, classes.len()) == count {
            break;
        }
    }
    let mut first = vec![0; count];
    (0..sorts.len()).rev().for_each(|index| first[class[index]] = index);
    let mut kept = Set::default();
    (0..sorts.len()).filter(|&index| sorts[index].is_entry).for_each(|index| _ = kept.intern(index));
    let mut merged = Vec::new();
    while merged.len() < kept.len() {
        let sort = &sorts[kept[merged.len()]];
        let rules = sort.rules.iter().map(|rule| rule.renumbered(|it| kept.intern(first[class[it]]))).collect();
        merged.push(Contextual { rules, ..*sort });
    }
    merged
}
