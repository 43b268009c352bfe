//! Asks the real parser what it makes of a text: that of the grammar, or that of a changed copy.

use std::cell::OnceCell;

use bindwise_runtime::Limits;
use bindwise_runtime::engine::Extern;

use super::reading::Reading;
use crate::compile::{Compiled, Options, compile_lowered};
use crate::grammar::{Grammar, Lexeme, Token};
use crate::lexer::find_hiding;
use crate::lower::{Lowered, PlainSymbol, lower};

/// How many readings of a text are looked at.
const MOST_READINGS: usize = 16;
/// What parsing a text costs for each of its words, in the steps of a search.
pub const STEPS_PER_WORD: usize = 150;
/// A grammar with more plain productions is tried out with only those that a text can use.
const SMALL: usize = 60;

pub struct Engine<'g> {
    pub grammar: &'g Grammar,
    pub compiled: &'g Compiled,
    pub externs: Vec<Extern>,
    /// The parser in which `extern` tokens match their examples.
    stand_in: OnceCell<Option<Compiled>>,
}

/// A text to be parsed from an entry point.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Input {
    pub entry: usize,
    pub text: String,
}

impl<'g> Engine<'g> {
    pub fn new(grammar: &'g Grammar, compiled: &'g Compiled) -> Self {
        Self { grammar, compiled, externs: idle_externs(grammar), stand_in: OnceCell::new() }
    }

    /// The terminals and skips of a scanner row that match at the start of `text`, with their ends.
    pub fn matches(&self, row: u16, text: &str) -> Vec<(usize, usize)> {
        let found = self.compiled.language(&self.externs).matches(row, text);
        found.into_iter().map(|(candidate, end)| (candidate.into(), end)).collect()
    }

    /// The readings of a text, or `None` if that takes too much work.
    pub fn readings(&self, input: &Input) -> Option<Vec<Reading>> {
        self.readings_in(self.parser_for(input)?, input)
    }

    /// The texts with the same tokens that layout rules may allow, as for [`layouts`](Self::layouts).
    pub fn own_layouts(&self, input: &Input, fewest: usize, steps: &mut usize) -> Vec<String> {
        self.parser_for(input).map_or(Vec::new(), |compiled| self.layouts(compiled, input, fewest, steps))
    }

    fn parser_for(&self, input: &Input) -> Option<&Compiled> {
        let mut examples = self.grammar.externs().flat_map(|(id, _)| &self.grammar.token(id).examples);
        if examples.any(|(example, _)| input.text.contains(example)) {
            return self.stand_in.get_or_init(|| build(self.grammar.clone(), |_| {})).as_ref();
        }
        Some(self.compiled)
    }

    /// The readings of a text in a changed copy of the grammar, or `None` if that does not compile.
    pub fn readings_with(&self, grammar: Grammar, input: &Input) -> Option<Vec<Reading>> {
        self.readings_lowered(grammar, input, |_| {})
    }

    /// The same, with a further change to its plain productions.
    pub fn readings_lowered(
        &self,
        grammar: Grammar,
        input: &Input,
        change: impl Fn(&mut Lowered),
    ) -> Option<Vec<Reading>> {
        let compiled = build(grammar, |lowered| {
            change(lowered);
            if lowered.productions.len() > SMALL {
                keep_usable(lowered, &input.text);
            }
        })?;
        self.readings_in(&compiled, input)
    }

    /// The readings of a text by another parser of the same sorts and tokens.
    pub fn readings_in(&self, compiled: &Compiled, input: &Input) -> Option<Vec<Reading>> {
        let mut limits = Limits::DEFAULT;
        limits.work_per_byte = 2;
        let found = compiled.language(&self.externs).readings(input.entry, &input.text, MOST_READINGS, limits)?;
        Some(found.into_iter().map(|derivation| Reading::new(&compiled.lowered, derivation)).collect())
    }
}

/// For each `extern` token a function that matches nothing, since only rustc can run the real one.
pub fn idle_externs(grammar: &Grammar) -> Vec<Extern> {
    grammar.externs().map(|_| (|_, _| None) as Extern).collect()
}

/// Compiles a grammar in which each `extern` token matches its examples.
pub fn build(mut grammar: Grammar, change: impl FnOnce(&mut Lowered)) -> Option<Compiled> {
    grammar.tokens.iter_mut().for_each(Token::match_examples);
    let mut lowered = lower(&grammar, find_hiding).ok()?;
    change(&mut lowered);
    compile_lowered(&grammar, lowered, Options::default()).ok()
}

/// Drops the productions with a literal that is not in `text`, and those that nothing leads to any more.
fn keep_usable(lowered: &mut Lowered, text: &str) {
    let text = text.to_lowercase();
    let occurs = |terminal: &crate::lower::Terminal| match &terminal.lexeme {
        Some(Lexeme::Literal(literal)) => text.contains(&literal.text.to_lowercase()),
        _ => true,
    };
    let occurs: Vec<bool> = lowered.terminals.iter().map(occurs).collect();
    let mut all: Vec<_> = std::mem::take(&mut lowered.productions).into_iter().map(Some).collect();
    let mut is_reached: Vec<bool> = (0..lowered.nonterminals.len()).map(|id| id < lowered.entries).collect();
    let mut members: Vec<Vec<usize>> =
        lowered.nonterminals.iter_mut().map(|nonterminal| std::mem::take(&mut nonterminal.productions)).collect();
    let mut pending: Vec<usize> = (0..lowered.entries).collect();
    while let Some(nonterminal) = pending.pop() {
        for plain in std::mem::take(&mut members[nonterminal]).into_iter().filter_map(|id| all[id].take()) {
            if plain.symbols.iter().any(|it| matches!(it.symbol, PlainSymbol::Terminal(id) if !occurs[id])) {
                continue;
            }
            for occurrence in &plain.symbols {
                if let PlainSymbol::Nonterminal(id) = occurrence.symbol
                    && !std::mem::replace(&mut is_reached[id], true)
                {
                    pending.push(id);
                }
            }
            lowered.nonterminals[nonterminal].productions.push(lowered.productions.len());
            lowered.productions.push(plain);
        }
    }
}
