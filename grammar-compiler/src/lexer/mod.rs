//! Builds the scanner: one DFA over character classes, with a start for each set of terminals that
//! a parser state allows.
//!
//! Starts share the rows that follow them, since after one character most tokens are out of the
//! race. A token that no state allows here is never run, so it cannot make scanning slow.

mod cells;
pub mod classes;
pub mod dfa;
pub mod nfa;
mod starting_rows;

use bindwise_runtime::tables::format::{ROW_UNIT, cell};
use proc_macro2::Span;

use crate::collections::{BitSet, Map, QuickMap, Sorting};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, LanguageId, Lexeme, Literal, Pattern, Symbol, SymbolKind};
use crate::lower::{Lowered, PlainSymbol};
use crate::tables::Tables;
use classes::Classes;
use dfa::{Dfa, RowId};
use nfa::{Nfa, NodeId, TooLarge};
use starting_rows::StartingRows;

/// A grammar's scanner.
pub struct Lexer {
    /// The classes of characters.
    pub classes: Classes,
    /// The automaton.
    pub dfa: Dfa,
    /// The terminals that beat a pattern of the same length.
    pub wins_ties: BitSet,
    /// The terminals that are words which `- keywords` excludes.
    pub reserved: BitSet,
    /// The row that each parser state starts a token in.
    pub state_rows: Vec<RowId>,
    first_skip: u16,
    /// Where each row is stored.
    positions: Vec<usize>,
    after_layout: QuickMap<RowId, RowId>,
    by_language: Map<RowId, Vec<RowId>>,
    lookahead_rows: Vec<RowId>,
    /// The row that starts every token that layout may precede.
    pub any_token: RowId,
    /// The row that matches only the skips that join lines.
    joining: RowId,
}

/// The literals of the productions, except the `soft` ones, each with the language that it is a keyword of.
pub fn keywords(grammar: &Grammar) -> Vec<(Literal, LanguageId)> {
    let mut keywords = Vec::new();
    for production in &grammar.productions {
        let language = production.origin.language;
        let mut add = |symbol: &Symbol| {
            let lexemes = match &symbol.kind {
                SymbolKind::Lexeme(lexeme) => std::slice::from_ref(lexeme),
                SymbolKind::Choice(lexemes) | SymbolKind::Lookahead { lexemes, .. } => lexemes,
                SymbolKind::List(list) => &list.separator,
                _ => &[],
            };
            keywords.extend(lexemes.iter().filter_map(|lexeme| match lexeme {
                Lexeme::Literal(literal) if !grammar.is_soft(literal, language) => Some((literal.clone(), language)),
                _ => None,
            }));
        };
        production.symbols.iter().for_each(|symbol| symbol.walk(&mut add));
    }
    keywords.order();
    keywords.dedup();
    keywords
}

fn excludes_keywords(pattern: &Pattern) -> bool {
    matches!(pattern, Pattern::Except { keywords: Some(_), .. }) || pattern.inner().iter().any(excludes_keywords)
}

/// Where each terminal stands: a token's name, or the first production with a literal.
fn places_of_terminals(grammar: &Grammar, lowered: &Lowered) -> Vec<Span> {
    let mut places = vec![Span::call_site(); lowered.terminals.len()];
    for (production, plain) in lowered.productions.iter().enumerate().rev() {
        for occurrence in &plain.symbols {
            if let PlainSymbol::Terminal(id) = occurrence.symbol {
                places[id] = match lowered.terminals[id].lexeme {
                    Some(Lexeme::Token(token)) => grammar.token(token).name.span(),
                    _ => lowered.span(grammar, production),
                };
            }
        }
    }
    places
}

/// The first node of each terminal, skip and text lookahead.
struct Starts {
    terminals: Vec<NodeId>,
    skips: Vec<NodeId>,
    lookaheads: Vec<Vec<NodeId>>,
    /// Where each pattern stands, by the number of nodes once it was added.
    places: Vec<(usize, Span)>,
}

impl Starts {
    fn new<'g>(grammar: &'g Grammar, lowered: &Lowered, nfa: &mut Nfa<'g>) -> Result<Self, Diagnostic> {
        let mut places = Vec::new();
        let mut placed = |nfa: &Nfa<'_>, start: Result<NodeId, TooLarge>, span: Span| {
            places.push((nfa.nodes.len(), span));
            let message = format!(
                "this pattern is too large: spelled out, the patterns have more than {} parts",
                nfa::MOST_NODES
            );
            start.map_err(|TooLarge| Diagnostic::error(span, message))
        };
        let spans = places_of_terminals(grammar, lowered);
        let (mut terminals, mut skips) = (Vec::new(), Vec::new());
        for (id, terminal) in lowered.terminals.iter().enumerate() {
            let start = match &terminal.lexeme {
                Some(lexeme) => nfa.lexeme(lexeme, terminal.glued, id as u16),
                None => nfa.end_of_input(id as u16),
            };
            terminals.push(placed(nfa, start, spans[id])?);
        }
        for (index, skip) in grammar.skips.iter().enumerate() {
            let start = nfa.candidate(&skip.pattern, (terminals.len() + index) as u16);
            skips.push(placed(nfa, start, skip.span)?);
        }
        let mut lookaheads = vec![Vec::new(); lowered.lookaheads.len()];
        let texts = lowered.productions.iter().enumerate();
        for (production, index) in texts.flat_map(|(id, plain)| plain.texts.iter().map(move |text| (id, text.1))) {
            for (candidate, lexeme) in
                lowered.lookaheads[index].lexemes.iter().enumerate().skip(lookaheads[index].len())
            {
                let start = nfa.lexeme(lexeme, false, candidate as u16);
                let span = match lexeme {
                    Lexeme::Token(token) => grammar.token(*token).name.span(),
                    Lexeme::Literal(_) => lowered.span(grammar, production),
                };
                lookaheads[index].push(placed(nfa, start, span)?);
            }
        }
        Ok(Self { terminals, skips, lookaheads, places })
    }

    /// The pattern that has the most of these nodes.
    fn guilty(&self, nodes: &[NodeId]) -> Span {
        let place_of = |node: &NodeId| self.places.partition_point(|&(end, _)| end <= *node);
        let runs = nodes.chunk_by(|a, b| place_of(a) == place_of(b));
        runs.max_by_key(|run| run.len())
            .and_then(|run| self.places.get(place_of(&run[0])))
            .map_or(Span::call_site(), |place| place.1)
    }
}

impl Lexer {
    /// Builds the scanner for the states of `tables`.
    ///
    /// # Errors
    ///
    /// If the patterns are too many or too large.
    pub fn new(grammar: &Grammar, lowered: &Lowered, tables: &Tables) -> Result<Self, Diagnostic> {
        if lowered.terminals.len() + grammar.skips.len() > cell::TERMINALS {
            let message =
                format!("the grammar is too large: it has more than {} literals, tokens and skips", cell::TERMINALS);
            let skips = grammar.skips.iter().map(|skip| skip.span);
            let first_too_many = places_of_terminals(grammar, lowered).into_iter().chain(skips).nth(cell::TERMINALS);
            return Err(Diagnostic::error(first_too_many.unwrap_or_else(Span::call_site), message));
        }
        let keywords = keywords(grammar);
        let mut nfa = Nfa::new(grammar, &keywords);
        let starts = Starts::new(grammar, lowered, &mut nfa)?;

        let has_keywords = grammar.tokens.iter().any(|token| excludes_keywords(&token.pattern));
        let (mut wins_ties, mut reserved, mut always) = (BitSet::new(), BitSet::new(), BitSet::new());
        for (id, terminal) in lowered.terminals.iter().enumerate() {
            if let Some(Lexeme::Literal(literal)) = &terminal.lexeme
                && !terminal.soft
            {
                wins_ties.insert(id);
                if has_keywords && literal.is_word() {
                    reserved.insert(id);
                    always.add(&(!terminal.tight && !terminal.glued).then_some(id).into_iter().collect());
                }
            }
        }

        let first_skip = lowered.terminals.len() as u16;
        let mut dfa = Dfa::new(first_skip);
        let mut rows = StartingRows::new(grammar, lowered, &starts, always);
        let state_rows =
            (0..tables.automaton.states.len()).map(|state| rows.row(&mut dfa, tables.terminals_of(state).0)).collect();
        let any_token = rows.any_token(&mut dfa);
        let StartingRows { after_layout, by_language, .. } = rows;
        let lookahead_rows = starts.lookaheads.iter().map(|nodes| dfa.start(nodes.clone())).collect();

        let joins = grammar.skips.iter().zip(&starts.skips).filter(|(skip, _)| skip.joins_lines);
        let joining = dfa.start(joins.map(|(_, &node)| node).collect());

        let classes = Classes::new(nfa.sets.values(), grammar.unicode_escapes);
        let most_rows = usize::from(cell::TOKEN) / classes.columns.div_ceil(ROW_UNIT);
        dfa.complete(&nfa, &classes, most_rows).map_err(|nodes| {
            let message = format!(
                "this pattern makes the scanner too large: it would need more than {most_rows} table rows, or rows \
                 that follow thousands of places in the patterns at once\n\
                 a counted repetition after an open-ended one, as in `[ab]*a[ab]{{20}}`, is the usual cause"
            );
            Diagnostic::error(starts.guilty(&nodes), message)
        })?;
        let (plain, runs): (Vec<RowId>, Vec<RowId>) = (0..dfa.rows.len()).partition(|&row| !dfa.has_run(row));
        let mut positions = vec![0; dfa.rows.len()];
        plain.into_iter().chain(runs).enumerate().for_each(|(position, row)| positions[row] = position);
        Ok(Self {
            positions,
            classes,
            dfa,
            wins_ties,
            reserved,
            state_rows,
            first_skip,
            after_layout,
            by_language,
            lookahead_rows,
            any_token,
            joining,
        })
    }

    /// The runtime's name for the row in which a parser state starts a token.
    pub fn row_of_state(&self, state: usize) -> usize {
        self.name_of(self.state_rows[state])
    }

    /// The same for the row that matches the text of a lookahead after `~`.
    pub fn row_of_lookahead(&self, lookahead: usize) -> usize {
        self.name_of(self.lookahead_rows[lookahead])
    }

    /// The same for the row that matches the skips with `#[ignore_layout]`, which is 0 if there are none.
    pub fn joining_row(&self) -> usize {
        self.name_of(self.joining)
    }

    /// The same for the row that matches every token that layout may precede.
    pub fn any_token_row(&self) -> usize {
        self.name_of(self.any_token)
    }
}
