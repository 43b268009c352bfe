//! What completion takes besides the tables: what to write for each symbol, and the doc comments.
//!
//! The template of a plain production is the fillings of its symbols in a row, so the data grows with
//! the grammar and not with the places in it. The runtime's [`complete::Templates`] describes the format.

use bindwise_runtime::complete;
use bindwise_runtime::tables::format::NONE;
use proc_macro2::{TokenStream, TokenTree};

use crate::collections::Sorting;
use crate::grammar::{Grammar, Lexeme, Production};
use crate::lower::{Count, Lowered, Plain, PlainSymbol};

/// The most fillings of one symbol. It bounds what optional parts in nested groups can make.
const MOST_FILLINGS: usize = 2048;
/// A struct whose filling is longer than this keeps its placeholder.
const LONGEST_STRUCT: usize = 64;
/// How deep fillings nest: groups and lists up to their own limit, and some structs.
const DEEPEST: usize = 400;

/// The owner of a [`complete::Templates`].
#[derive(Clone, Debug, Default)]
pub struct Templates {
    fillings: Vec<u8>,
    docs: String,
}

/// One way to write a symbol: terminals and sorts.
#[derive(Clone)]
struct Filling {
    production: u16,
    symbols: Vec<u16>,
    /// For a list of clauses of an `any_order`, which it has.
    clauses: Vec<usize>,
}

impl Filling {
    /// Whether it has fewer clauses than another, or has them more nearly in the grammar's order.
    fn has_plainer_clauses(&self, other: &Self) -> bool {
        (self.clauses.len(), &self.clauses) < (other.clauses.len(), &other.clauses)
    }
}

struct Filler<'g> {
    grammar: &'g Grammar,
    lowered: &'g Lowered,
    known: Vec<Option<Vec<Filling>>>,
    depth: usize,
}

impl Templates {
    /// Works out the templates of a grammar.
    pub fn new(grammar: &Grammar, lowered: &Lowered) -> Self {
        let mut filler = Filler { grammar, lowered, known: vec![None; lowered.nonterminals.len()], depth: 0 };
        let terminals = (0..lowered.terminals.len()).map(PlainSymbol::Terminal);
        let mut cells: Vec<u16> = Vec::new();
        for symbol in terminals.chain((0..lowered.nonterminals.len()).map(PlainSymbol::Nonterminal)) {
            let fillings = filler.fillings(symbol);
            let is_sign = matches!(symbol, PlainSymbol::Nonterminal(id) if lowered.nonterminals[id].is_sign);
            let sign = if is_sign { complete::Templates::SIGN } else { 0 };
            cells.extend([filler.flags(symbol) | sign, fillings.len() as u16]);
            for filling in fillings {
                cells.extend([filling.production, filling.symbols.len() as u16]);
                cells.extend(filling.symbols);
            }
        }
        let docs: Vec<String> = grammar.productions.iter().map(|production| doc(grammar, production)).collect();
        let docs = docs.join("\0").trim_end_matches('\0').to_owned();
        Self { fillings: cells.into_iter().flat_map(u16::to_le_bytes).collect(), docs }
    }

    /// The templates as the runtime reads them.
    pub fn lend(&self) -> complete::Templates<'_> {
        complete::Templates { fillings: &self.fillings, docs: &self.docs }
    }
}

impl<'g> Filler<'g> {
    fn productions(&self, symbol: PlainSymbol) -> &'g [usize] {
        match symbol {
            PlainSymbol::Terminal(_) => &[],
            PlainSymbol::Nonterminal(id) => &self.lowered.nonterminals[id].productions,
        }
    }

    /// A symbol has the flags of the nearest terminal that can begin it.
    fn flags(&self, symbol: PlainSymbol) -> u16 {
        let (mut seen, mut next) = (vec![symbol], 0);
        while let Some(&symbol) = seen.get(next) {
            if let PlainSymbol::Terminal(id) = symbol {
                let terminal = &self.lowered.terminals[id];
                let has_layout = self.grammar.skips.iter().any(|skip| skip.origin.language == terminal.layout);
                let any_case = matches!(&terminal.lexeme, Some(Lexeme::Literal(literal)) if literal.any_case);
                let joined = if terminal.tight || !has_layout { complete::Templates::JOINED } else { 0 };
                return joined | if any_case { complete::Templates::ANY_CASE } else { 0 };
            }
            next += 1;
            for plain in self.productions(symbol).iter().map(|&id| &self.lowered.productions[id]) {
                match plain.ends.map(|(first, _)| plain.symbols[first].symbol) {
                    Some(first @ PlainSymbol::Terminal(_)) => return self.flags(first),
                    Some(first) if !seen.contains(&first) => seen.push(first),
                    _ => {}
                }
            }
        }
        0
    }

    /// A terminal or a sort stands for itself, unless it is a sign. All else is spelled out,
    /// once for each way in which it can begin.
    fn fillings(&mut self, symbol: PlainSymbol) -> Vec<Filling> {
        let itself = |code: usize| vec![Filling { production: NONE, symbols: vec![code as u16], clauses: Vec::new() }];
        let id = match symbol {
            PlainSymbol::Terminal(id) => return itself(id),
            PlainSymbol::Nonterminal(id) => id,
        };
        if let Some(known) = &self.known[id] {
            return known.clone();
        }
        let (lowered, sort) =
            (self.lowered, self.lowered.nonterminals[id].sort.filter(|_| !self.lowered.nonterminals[id].is_sign));
        let mut plains: Vec<(usize, &Plain)> =
            self.productions(symbol).iter().map(|&index| (index, &lowered.productions[index])).collect();
        let is_placeholder = sort.is_some() && plains.iter().any(|(_, plain)| plain.ends.is_some());
        // A symbol that is met again inside itself gets this too.
        let fallback = if is_placeholder { itself(lowered.terminals.len() + id) } else { Vec::new() };
        // A struct has no room for a placeholder, so where those are parsed it is spelled out.
        let opens_up = self.grammar.placeholders && sort.is_some_and(|sort| self.grammar.sort(sort).is_struct);
        if self.depth == DEEPEST {
            return fallback;
        }
        self.known[id] = Some(fallback.clone());
        if is_placeholder && !opens_up {
            return fallback;
        }
        // A longer list begins as a shorter one does, unless a clause or an empty element comes first.
        let only_lengthens = |plain: &Plain| {
            plain.count == Count::OneMore && !plain.gathers && plain.ends.is_some_and(|(first, _)| first == 0)
        };
        if !plains.iter().all(|(_, plain)| only_lengthens(plain)) {
            plains.retain(|(_, plain)| !only_lengthens(plain));
        }
        plains.order_by_key(|(_, plain)| plain.symbols.len());
        let mut fillings: Vec<Filling> = Vec::new();
        self.depth += 1;
        for (index, plain) in plains {
            for (symbols, clauses) in self.sequences(plain) {
                let (new, is_full) =
                    (Filling { production: index as u16, symbols, clauses }, fillings.len() == MOST_FILLINGS);
                match fillings.iter_mut().find(|known| known.symbols.first() == new.symbols.first()) {
                    Some(known) if new.has_plainer_clauses(known) => *known = new,
                    None if !is_full => fillings.push(new),
                    _ => {}
                }
            }
        }
        self.depth -= 1;
        fillings.order_by(&Filling::has_plainer_clauses);
        if is_placeholder {
            fillings.truncate(1);
            fillings.retain(|filling| filling.symbols.len() <= LONGEST_STRUCT);
            fillings.iter_mut().for_each(|filling| filling.production = NONE);
        }
        self.known[id].insert(if fillings.is_empty() { fallback } else { fillings }).clone()
    }

    /// A production's symbols, with each filling of the first that takes text and the shortest of the others. Each
    /// comes with its clauses.
    fn sequences(&mut self, plain: &Plain) -> Vec<(Vec<u16>, Vec<usize>)> {
        let (mut sequences, clause) = (vec![(Vec::new(), Vec::new())], self.lowered.clause_added_by(plain));
        for (position, occurrence) in plain.symbols.iter().enumerate() {
            let mut fillings = self.fillings(occurrence.symbol);
            if plain.ends.is_none_or(|(first, _)| first != position) {
                fillings.truncate(1);
            }
            for (symbols, clauses) in std::mem::take(&mut sequences) {
                let longer =
                    |it: &Filling| ([&symbols[..], &it.symbols].concat(), [&clauses[..], &it.clauses].concat());
                sequences.extend(fillings.iter().map(longer));
            }
        }
        sequences.retain_mut(|(symbols, clauses)| {
            let is_repeated = clause.is_some_and(|clause| clauses.contains(&clause));
            *clauses = clause.map_or(Vec::new(), |clause| [&clauses[..], &[clause]].concat());
            !is_repeated && symbols.len() < usize::from(NONE)
        });
        sequences
    }
}

/// A production's doc comment, without the space after each `///`.
fn doc(grammar: &Grammar, production: &Production) -> String {
    let sort = grammar.sort(production.sort);
    let mut lines = Vec::new();
    gather_docs(if sort.is_struct { &sort.attributes } else { &production.attributes }, &mut lines);
    let lines: Vec<&str> = lines.iter().map(|line| line.strip_prefix(' ').unwrap_or(line)).collect();
    lines.join("\n").trim().replace('\0', " ")
}

fn gather_docs(attributes: &TokenStream, lines: &mut Vec<String>) {
    for token in attributes.clone() {
        let TokenTree::Group(group) = token else { continue };
        let mut tokens = group.stream().into_iter();
        match (tokens.next(), tokens.next()) {
            (Some(TokenTree::Ident(name)), Some(TokenTree::Punct(_))) if name == "doc" => {
                lines.extend(syn::parse2::<syn::LitStr>(tokens.collect()).ok().map(|text| text.value()));
            }
            // What a `macro_rules!` macro passes on as `$meta`.
            (Some(TokenTree::Group(_)), None) => gather_docs(&group.stream(), lines),
            _ => {}
        }
    }
}
