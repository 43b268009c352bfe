//! Random sentences of a grammar's plain productions, and near misses.

use bindwise_compiler::grammar::{Grammar, Lexeme, SortId, Symbol, SymbolKind, TokenId};
use fastrand::Rng;

use super::{percent, pick};
use crate::pattern::Matcher;

/// The texts tried for a token, besides its `#[example]`s.
const SPELLINGS: &[&str] =
    &["a", "b", "c", "f", "if", "ifa", "1", "12", "1a", "\n", "\n ", "/a/", "//", "/ /", " a", " "];

/// The length of what derives no text.
const ENDLESS: usize = 1 << 20;

/// A source of sentences for one grammar.
pub struct Sentences<'g> {
    grammar: &'g Grammar,
    lexemes: Vec<Lexeme>,
    spellings: Vec<Vec<&'g str>>,
    /// For each sort, its fewest tokens and the first production found to have so few.
    shortest: Vec<(usize, usize)>,
}

impl<'g> Sentences<'g> {
    /// Sentences for a grammar that resolved without errors. With `as_words`, no token is spelled
    /// with white space or like a literal.
    pub fn new(grammar: &'g Grammar, as_words: bool) -> Self {
        let matcher = Matcher::new(grammar);
        let spellings = grammar.tokens.iter().enumerate().map(|(index, token)| {
            let matches = |lexeme: &Lexeme, text: &str| matcher.lexeme(lexeme, text, 0) == Some(text.len());
            let is_literal =
                |text| matcher.lexemes.iter().any(|it| matches!(it, Lexeme::Literal(_)) && matches(it, text));
            let fitting = SPELLINGS.iter().copied().filter(|&text| {
                matches(&Lexeme::Token(TokenId(index)), text)
                    && !(as_words && (text.contains(char::is_whitespace) || is_literal(text)))
            });
            fitting.chain(token.examples.iter().map(|(text, _)| text.as_str())).collect()
        });
        let spellings = spellings.collect();
        let shortest = vec![(ENDLESS, 0); grammar.sorts.len()];
        let mut this = Self { grammar, lexemes: matcher.lexemes, spellings, shortest };
        for _ in 0..=grammar.sorts.len() {
            for (index, production) in grammar.productions.iter().enumerate() {
                let length = this.fewest(&production.symbols);
                if length < this.shortest[production.sort.0].0 {
                    this.shortest[production.sort.0] = (length, index);
                }
            }
        }
        this
    }

    /// The tokens of a sentence of the plain productions: about `size` of them, where it has so many.
    pub fn derive(&self, rng: &mut Rng, sort: SortId, size: usize) -> Vec<String> {
        let mut words = Vec::new();
        self.sort(rng, sort, size, 0, &mut words);
        words
    }

    /// A text for the token of this name.
    pub fn token(&self, rng: &mut Rng, name: &str) -> String {
        let index = self.grammar.tokens.iter().position(|token| token.name == name).expect("there is no such token");
        self.spell(rng, &[Lexeme::Token(TokenId(index))])
    }

    /// Drops, adds, replaces or swaps a token.
    pub fn damage(&self, rng: &mut Rng, words: &mut Vec<String>) {
        if self.lexemes.is_empty() {
            return;
        }
        let word = self.spell(rng, &self.lexemes);
        let (at, other) = (rng.usize(..=words.len()), rng.usize(..words.len().max(1)));
        match rng.u32(..4) {
            0 if at < words.len() => drop(words.remove(at)),
            1 if at < words.len() => words[at] = word,
            2 if at < words.len() => words.swap(at, other),
            _ => words.insert(at, word),
        }
    }

    fn fewest(&self, symbols: &[Symbol]) -> usize {
        let lengths = symbols.iter().map(|symbol| match &symbol.kind {
            SymbolKind::Lexeme(_) | SymbolKind::Choice(_) => 1,
            SymbolKind::Sort(used) => self.shortest[used.sort.0].0,
            SymbolKind::List(list) => list.length.least * self.fewest(std::slice::from_ref(&list.element)),
            SymbolKind::Group(_) | SymbolKind::AnyOrder(_) => self.fewest(symbol.inner()),
            SymbolKind::Either(groups) => groups.iter().map(|it| self.fewest(it.inner())).min().unwrap_or(0),
            SymbolKind::Optional(_) | SymbolKind::Lookahead { .. } => 0,
        });
        lengths.sum::<usize>().min(ENDLESS)
    }

    fn spell(&self, rng: &mut Rng, choice: &[Lexeme]) -> String {
        match pick(rng, choice) {
            Lexeme::Literal(literal) if literal.any_case && rng.bool() => literal.text.to_uppercase(),
            Lexeme::Literal(literal) => literal.text.clone(),
            Lexeme::Token(id) => rng.choice(&self.spellings[id.0]).map_or("?", |text| text).into(),
        }
    }

    fn sort(&self, rng: &mut Rng, sort: SortId, size: usize, depth: usize, words: &mut Vec<String>) {
        let size = if depth > 12 { 0 } else { size };
        let productions = self.grammar.sort(sort).productions.iter().map(|&id| &self.grammar.production(id).symbols);
        let mut fitting: Vec<_> = productions.filter(|symbols| size > 0 && self.fewest(symbols) <= size).collect();
        if fitting.iter().any(|symbols| can_grow(symbols)) && size > 2 && percent(rng, 90) {
            fitting.retain(|symbols| can_grow(symbols));
        }
        let symbols = rng.choice(fitting).unwrap_or(&self.grammar.productions[self.shortest[sort.0].1].symbols);
        self.sequence(rng, symbols, size, depth + 1, words);
    }

    fn sequence(&self, rng: &mut Rng, symbols: &[Symbol], size: usize, depth: usize, words: &mut Vec<String>) {
        let mut spare = size.saturating_sub(self.fewest(symbols));
        for (index, symbol) in symbols.iter().enumerate() {
            let own = &symbols[index..=index];
            let share = match (can_grow(own), can_grow(&symbols[index + 1..])) {
                (false, _) => 0,
                (true, true) => rng.usize(..=spare),
                (true, false) => spare,
            };
            let (before, least) = (words.len(), self.fewest(own));
            self.symbol(rng, symbol, if size == 0 { 0 } else { least + share }, depth, words);
            spare = spare.saturating_sub((words.len() - before).saturating_sub(least));
        }
    }

    fn symbol(&self, rng: &mut Rng, symbol: &Symbol, size: usize, depth: usize, words: &mut Vec<String>) {
        match &symbol.kind {
            SymbolKind::Lexeme(lexeme) => words.push(self.spell(rng, std::slice::from_ref(lexeme))),
            SymbolKind::Choice(choice) => words.push(self.spell(rng, choice)),
            SymbolKind::Sort(used) => self.sort(rng, used.sort, size, depth, words),
            SymbolKind::Group(inner) => self.sequence(rng, inner, size, depth, words),
            SymbolKind::AnyOrder(any) => {
                let mut clauses = any.clauses.clone();
                rng.shuffle(&mut clauses);
                self.sequence(rng, &clauses, size, depth, words);
            }
            SymbolKind::Either(groups) => {
                let most = size.max(self.fewest(std::slice::from_ref(symbol)));
                let fitting: Vec<&Symbol> = groups.iter().filter(|it| self.fewest(it.inner()) <= most).collect();
                let group = *pick(rng, &fitting);
                self.symbol(rng, group, size, depth, words);
            }
            SymbolKind::Optional(inner) if size > 0 && percent(rng, 70) => self.symbol(rng, inner, size, depth, words),
            SymbolKind::Optional(_) | SymbolKind::Lookahead { .. } => {}
            SymbolKind::List(list) => {
                let end = words.len() + size;
                let count = rng.usize(..=size.min(3)).clamp(list.length.least, list.length.most.unwrap_or(usize::MAX));
                for index in 1..=count {
                    let left = end.saturating_sub(words.len());
                    let share = if index == count { left } else { rng.usize(..=left) };
                    self.symbol(rng, &list.element, share, depth, words);
                    if !list.separator.is_empty() && (index < count || list.trailing && percent(rng, 30)) {
                        words.push(self.spell(rng, &list.separator));
                    }
                }
            }
        }
    }
}

fn can_grow(symbols: &[Symbol]) -> bool {
    Symbol::parts(symbols).any(|symbol| !matches!(symbol.kind, SymbolKind::Lexeme(_) | SymbolKind::Choice(_)))
}
