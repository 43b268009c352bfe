//! Conditions on what comes next: lookaheads, and the position tests `eof` and `line_break`.

use super::{Grammar, Lexeme, SortId, Symbol, SymbolKind};

/// A condition on the next token and the gap before it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Lookahead {
    /// Whether one of `lexemes` must come next or one of `tests` must hold, or none may.
    pub positive: bool,
    /// The literals and tokens that it names.
    pub lexemes: Vec<Lexeme>,
    /// What else it names.
    pub tests: Vec<Test>,
}

/// What a [`Lookahead`] can name besides a lexeme.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    /// `eof`
    Eof,
    /// `line_break`
    LineBreak,
    /// An alternative of a choice that is a row of lookaheads, or one negative one.
    All(Vec<Lookahead>),
}

impl Test {
    /// The position test with this name.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "eof" => Some(Self::Eof),
            "line_break" => Some(Self::LineBreak),
            _ => None,
        }
    }
}

impl Lookahead {
    /// What a symbol asks, if it takes no text.
    pub fn of(symbol: &Symbol) -> Option<Self> {
        let SymbolKind::Lookahead { positive, lexemes, tests } = &symbol.kind else { return None };
        Some(Self { positive: *positive, lexemes: lexemes.clone(), tests: tests.clone() })
    }

    /// What an alternative of a choice asks, if it is only conditions on the next token.
    pub fn of_alternative(group: &Symbol) -> Option<Vec<Self>> {
        let row = group.inner().iter().map(|symbol| Self::of(symbol).filter(|it| !it.reads_text(symbol.tight)));
        row.collect()
    }

    /// The one that holds if all of some row do, or with `positive` false if those of no row do.
    pub fn any(positive: bool, rows: Vec<Vec<Self>>) -> Self {
        let mut any = Self { positive, lexemes: Vec::new(), tests: Vec::new() };
        for mut row in rows {
            match &mut row[..] {
                [only] if only.positive => {
                    any.lexemes.append(&mut only.lexemes);
                    any.tests.append(&mut only.tests);
                }
                _ => any.tests.push(Test::All(row)),
            }
        }
        any
    }

    /// It as a symbol.
    pub fn into_kind(self) -> SymbolKind {
        SymbolKind::Lookahead { positive: self.positive, lexemes: self.lexemes, tests: self.tests }
    }

    /// Whether it is about the very next characters, as after `~`, and not about the next token.
    pub fn reads_text(&self, is_tight: bool) -> bool {
        is_tight && self.tests.is_empty()
    }

    /// Whether it holds before a lexeme, or with `None` before the end, if a line ends in the gap or if none does.
    pub fn holds(&self, next: Option<&Lexeme>, is_broken: bool) -> bool {
        let is_next = |named: &Lexeme| match (named, next) {
            (Lexeme::Literal(a), Some(Lexeme::Literal(b))) => a.is_same_word(b),
            _ => Some(named) == next,
        };
        let passes = |test: &Test| match test {
            Test::Eof => next.is_none(),
            Test::LineBreak => is_broken,
            Test::All(row) => row.iter().all(|it| it.holds(next, is_broken)),
        };
        (self.lexemes.iter().any(is_next) || self.tests.iter().any(passes)) == self.positive
    }

    /// Whether `line_break` is any part of it.
    pub fn reads_lines(&self) -> bool {
        self.asks(true) || self.asks(false)
    }

    /// Whether a line break can be what makes it hold.
    pub fn wants_break(&self) -> bool {
        self.asks(true)
    }

    fn asks(&self, for_break: bool) -> bool {
        self.tests.iter().any(|test| match test {
            Test::Eof => false,
            Test::LineBreak => for_break == self.positive,
            Test::All(row) => row.iter().any(|it| it.asks(for_break == self.positive)),
        })
    }

    /// What is left of it where `#[ignore_layout]` hides all line breaks.
    #[must_use]
    pub fn without_breaks(&self) -> Self {
        let hide = |test: &Test| match test {
            Test::Eof => Some(Test::Eof),
            Test::LineBreak => None,
            Test::All(row) => Some(Test::All(row.iter().map(Self::without_breaks).collect())),
        };
        Self { tests: self.tests.iter().filter_map(hide).collect(), ..self.clone() }
    }
}

impl Grammar {
    /// What keeps one alternative of a choice from being taken, if it takes no token and others may hold too: a token
    /// that another alternative begins with, or an earlier one without a token.
    pub fn rivals_of(&self, alternatives: &[Symbol], index: usize) -> Option<Lookahead> {
        Lookahead::of_alternative(&alternatives[index])?;
        let mut starts = Starts { grammar: self, rows: Vec::new(), seen: Vec::new() };
        for (other, group) in alternatives.iter().enumerate() {
            match Lookahead::of_alternative(group) {
                Some(row) => starts.rows.extend((other < index).then_some(row)),
                None => starts.add(group.inner(), &[]),
            }
        }
        (!starts.rows.is_empty()).then(|| Lookahead::any(false, starts.rows))
    }
}

/// Finds the tokens that symbols can begin with, each after the lookaheads that stand before it.
struct Starts<'g> {
    grammar: &'g Grammar,
    rows: Vec<Vec<Lookahead>>,
    seen: Vec<SortId>,
}

impl Starts<'_> {
    /// How many of the lookaheads on the way to a token are kept.
    const MOST_CONDITIONS: usize = 4;

    fn add(&mut self, symbols: &[Symbol], conditions: &[Lookahead]) {
        let mut pending = vec![(symbols, conditions.to_vec())];
        while let Some((symbols, mut conditions)) = pending.pop() {
            for symbol in symbols {
                match &symbol.kind {
                    SymbolKind::Lookahead { .. } => {
                        let has_room = conditions.len() < Self::MOST_CONDITIONS;
                        conditions.extend(Lookahead::of(symbol).filter(|it| has_room && !it.reads_text(symbol.tight)));
                    }
                    SymbolKind::Lexeme(_) | SymbolKind::Choice(_) => {
                        let next = Lookahead { positive: true, lexemes: symbol.lexemes().to_vec(), tests: Vec::new() };
                        let row = [&conditions[..], &[next]].concat();
                        self.rows.extend((!self.rows.contains(&row)).then_some(row));
                    }
                    SymbolKind::Sort(used) if self.seen.contains(&used.sort) => {}
                    SymbolKind::Sort(used) => {
                        self.seen.push(used.sort);
                        let bodies = self.grammar.sort(used.sort).productions.iter();
                        pending
                            .extend(bodies.map(|&id| (&self.grammar.production(id).symbols[..], conditions.clone())));
                    }
                    _ => pending.extend(symbol.sequences().map(|inner| (inner, conditions.clone()))),
                }
                if !self.grammar.can_be_empty(symbol) {
                    break;
                }
            }
        }
    }
}
