//! Builds the scanner: one DFA over character classes, with a start for each set of terminals that
//! a parser state allows.
//!
//! Starts share the rows that follow them, since after one character few tokens can still
//! match. A token that no state allows here is never run, so it cannot make scanning slow.

mod cells;
pub mod classes;
pub mod dfa;
pub mod nfa;
mod starting_rows;

use crate::span::Span;
use bindwise_runtime::tables::format::{ROW_UNIT, cell};

use crate::collections::{BitSet, Map, Sorting};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, LanguageId, Lexeme, Literal, Pattern};
use crate::lower::{Lowered, PlainSymbol};
use classes::Classes;
use dfa::{Dfa, RowId};
use nfa::{Nfa, NodeId};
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
    /// The rows in the order in which they are stored, and for each row the runtime's name for it.
    order: Vec<RowId>,
    names: Vec<usize>,
    /// See [`StartingRows`].
    after_layout: Map<RowId, RowId>,
    by_language: Map<RowId, Vec<RowId>>,
    /// The row that matches the text of each lookahead after `~`.
    lookahead_rows: Vec<RowId>,
    /// The two rows for each further element that a list may not end before.
    further_rows: Vec<[RowId; 2]>,
    /// The row that starts every token that layout may precede.
    pub any_token: RowId,
    /// The row that matches only the skips that join lines.
    joining: RowId,
}

/// The literals of the productions, except the `soft` ones, each with the language that it is a keyword of.
pub fn keywords(grammar: &Grammar) -> Vec<(Literal, LanguageId)> {
    let mut keywords = Vec::new();
    grammar.each_lexeme(&mut |production, lexeme| {
        if let Lexeme::Literal(literal) = lexeme
            && !grammar.is_soft(literal, production.origin.language)
        {
            keywords.push((literal.clone(), production.origin.language));
        }
    });
    keywords.order();
    keywords.dedup();
    keywords
}

fn excludes_keywords(pattern: &Pattern) -> bool {
    matches!(pattern, Pattern::Except { keywords: Some(_), .. }) || pattern.inner().iter().any(excludes_keywords)
}

/// Where each terminal and then each skip stands. A literal stands in the first production that has it.
fn spans_of_candidates(grammar: &Grammar, lowered: &Lowered) -> Vec<Span> {
    let mut spans = vec![Span::call_site(); lowered.terminals.len()];
    for (production, plain) in lowered.productions.iter().enumerate().rev() {
        for occurrence in &plain.symbols {
            if let PlainSymbol::Terminal(id) = occurrence.symbol {
                spans[id] = match lowered.terminals[id].lexeme {
                    Some(Lexeme::Token(token)) => grammar.token(token).span,
                    _ => lowered.span(grammar, production),
                };
            }
        }
    }
    spans.extend(grammar.skips.iter().map(|skip| skip.span));
    spans
}

/// Adds the terminals and then the skips, and returns their first nodes.
fn add_candidates<'g>(grammar: &'g Grammar, lowered: &Lowered, nfa: &mut Nfa<'g>) -> Result<Vec<NodeId>, Diagnostic> {
    let spans = spans_of_candidates(grammar, lowered);
    if let Some(&span) = spans.get(cell::TERMINALS) {
        let message =
            format!("the grammar is too large: it has more than {} literals, tokens and skips", cell::TERMINALS);
        return Err(Diagnostic::error(span, message));
    }
    let add = |(id, span): (usize, Span)| match lowered.terminals.get(id) {
        Some(terminal) => nfa.add_lexeme(terminal.lexeme.as_ref(), terminal.glued, id, span),
        None => nfa.add_pattern(&grammar.skips[id - lowered.terminals.len()].pattern, id, span),
    };
    spans.into_iter().enumerate().map(add).collect()
}

/// Adds the lookaheads that stand after `~`, and returns the first nodes of each one's alternatives.
fn add_lookaheads(grammar: &Grammar, lowered: &Lowered, nfa: &mut Nfa<'_>) -> Result<Vec<Vec<NodeId>>, Diagnostic> {
    let mut starts = vec![Vec::new(); lowered.lookaheads.len()];
    for (production, plain) in lowered.productions.iter().enumerate() {
        for &(_, index) in &plain.texts {
            for (id, lexeme) in lowered.lookaheads[index].lexemes.iter().enumerate().skip(starts[index].len()) {
                starts[index].push(nfa.add_lexeme(Some(lexeme), false, id, lowered.span(grammar, production))?);
            }
        }
    }
    Ok(starts)
}

impl Lexer {
    /// Builds the scanner for a parser whose states each allow one of these sets of terminals, and which looks for
    /// the first two tokens of `further` elements among those.
    ///
    /// # Errors
    ///
    /// If the patterns are too many or too large.
    pub fn new(
        grammar: &Grammar,
        lowered: &Lowered,
        allowed: Vec<BitSet>,
        further: Vec<[BitSet; 2]>,
    ) -> Result<Self, Diagnostic> {
        let keywords = keywords(grammar);
        let mut nfa = Nfa::new(grammar, &keywords);
        let starts = add_candidates(grammar, lowered, &mut nfa)?;
        let lookaheads = add_lookaheads(grammar, lowered, &mut nfa)?;

        let has_keywords = grammar.tokens.iter().any(|token| excludes_keywords(&token.pattern));
        let (mut wins_ties, mut reserved) = (BitSet::new(), BitSet::new());
        for (id, terminal) in lowered.terminals.iter().enumerate().filter(|(_, terminal)| !terminal.soft) {
            let Some(Lexeme::Literal(literal)) = &terminal.lexeme else { continue };
            wins_ties.insert(id);
            if has_keywords && literal.is_word() {
                reserved.insert(id);
            }
        }

        let first_skip = lowered.terminals.len();
        let mut dfa = Dfa::new(first_skip as u16);
        let mut rows = StartingRows::new(grammar, lowered, &starts, &reserved);
        let state_rows = allowed.into_iter().map(|terminals| rows.row(&mut dfa, terminals)).collect();
        let further_rows = further.into_iter().map(|sets| sets.map(|it| rows.row(&mut dfa, it))).collect();
        let any_token = rows.any_token(&mut dfa);
        let StartingRows { after_layout, by_language, .. } = rows;
        let lookahead_rows = lookaheads.into_iter().map(|nodes| dfa.start(nodes)).collect();
        let joins = grammar.skips.iter().zip(&starts[first_skip..]).filter(|(skip, _)| skip.joins_lines);
        let joining = dfa.start(joins.map(|(_, &node)| node).collect());

        let classes = Classes::new(nfa.sets.values(), grammar.unicode_escapes);
        let row_units = classes.columns.div_ceil(ROW_UNIT);
        let most_rows = usize::from(cell::TOKEN) / row_units;
        dfa.complete(&nfa, &classes, most_rows).map_err(|nodes| {
            let message = format!(
                "this pattern makes the scanner too large: it would need more than {most_rows} table rows, or rows \
                 that follow thousands of places in the patterns at once\n\
                 a counted repetition after an open-ended one, as in `[ab]*a[ab]{{20}}`, is the usual cause"
            );
            Diagnostic::error(nfa.span_of_most(&nodes), message)
        })?;
        let mut order: Vec<RowId> = (0..dfa.rows.len()).collect();
        order.order_by_key(|&row| (dfa.has_run(row), row));
        let mut names = vec![0; order.len()];
        order.iter().enumerate().for_each(|(position, &row)| names[row] = position * row_units);
        Ok(Self {
            classes,
            dfa,
            wins_ties,
            reserved,
            state_rows,
            order,
            names,
            after_layout,
            by_language,
            lookahead_rows,
            further_rows,
            any_token,
            joining,
        })
    }

    /// The runtime's name for the row in which a parser state starts a token.
    pub fn row_of_state(&self, state: usize) -> usize {
        self.names[self.state_rows[state]]
    }

    /// The same for the row that matches the text of a lookahead after `~`.
    pub fn row_of_lookahead(&self, lookahead: usize) -> usize {
        self.names[self.lookahead_rows[lookahead]]
    }

    /// The same for the rows in which a further element is looked for.
    pub fn rows_of_further(&self, index: usize) -> [usize; 2] {
        self.further_rows[index].map(|row| self.names[row])
    }

    /// The same for the row that matches every token that layout may precede.
    pub fn any_token_row(&self) -> usize {
        self.names[self.any_token]
    }
}
