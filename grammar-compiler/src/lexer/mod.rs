//! Builds the scanner: one DFA over character classes, with a start for each set of terminals that
//! a parser state allows.
//!
//! Starts share the rows that follow them, since after one character few tokens can still
//! match. A token that no state allows here is never run, so it cannot make scanning slow.

mod anchors;
mod back_references;
mod cells;
pub mod classes;
mod closure;
pub mod dfa;
mod hiding;
mod lazy;
pub mod nfa;
mod overflow;
mod starting_rows;
pub mod words;

use bindwise_runtime::tables::format::{ROW_UNIT, TESTED, cell};

use crate::collections::{BitSet, Map, Sorting};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Ending, Grammar, LanguageId, Lexeme, Literal, Pattern, TokenId};
use crate::lower::{Lowered, NextTest, PlainSymbol, Terminal};
use crate::span::Span;
use classes::Classes;
use dfa::{Dfa, RowId};
pub use hiding::find_hiding;
use nfa::{Nfa, NodeId};
use overflow::Cause;
use starting_rows::StartingRows;
use words::Word;

/// The most terminals and skips.
const MOST_CANDIDATES: usize = 8192;

/// With more different starts of words than this, it is not worth trying whether the rows have room for them.
const MOST_STARTS_IN_ROWS: usize = 3000;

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
    /// The literals that give way before a word character.
    pub gives_way: BitSet,
    /// The terminals that are tokens with an anchor.
    pub anchored: BitSet,
    /// The terminals that a lookahead may stand before at the start of a production.
    tested: BitSet,
    /// The table of words, which is empty if the rows have room for them.
    pub words: Vec<Word>,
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
    /// The row for each lookahead that has to look at the text, by the terminals that can follow it.
    test_rows: Map<(usize, BitSet), RowId>,
    /// The row that takes one word character, if some literal gives way or the grammar names its own.
    word_row: RowId,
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

/// How the X of a lookahead ends. Unless it tests the text `directly` here, there is a token for it to give way to.
fn ending_in_test(grammar: &Grammar, lexeme: &Lexeme, directly: bool) -> Ending {
    let (Lexeme::Literal(literal), characters) = (lexeme, &grammar.word_characters) else { return Ending::Anywhere };
    match characters.ending(literal, LanguageId::default()) {
        Ending::GivesWay if !directly => Ending::Word(characters.of(LanguageId::default())),
        ending => ending,
    }
}

/// A terminal's literal, if the table of words can hold it.
fn as_word(terminal: &Terminal) -> Option<&Literal> {
    let Some(Lexeme::Literal(literal)) = &terminal.lexeme else { return None };
    (!terminal.glued && words::fits(literal)).then_some(literal)
}

/// Whether a token or one that it names has an anchor.
fn has_anchor(grammar: &Grammar, token: TokenId) -> bool {
    let is_anchored = |it: &Pattern| matches!(it, Pattern::Regex(regex) if !regex.properties().look_set().is_empty());
    nfa::reaches(grammar, token, &is_anchored)
}

/// Adds the terminals and then the skips, and returns their first nodes.
fn add_candidates<'g>(grammar: &'g Grammar, lowered: &Lowered, nfa: &mut Nfa<'g>) -> Result<Vec<NodeId>, Diagnostic> {
    let spans = spans_of_candidates(grammar, lowered);
    if let Some(&span) = spans.get(MOST_CANDIDATES) {
        let message =
            format!("the grammar is too large: it has more than {MOST_CANDIDATES} literals, tokens and skips");
        return Err(Diagnostic::error(span, message));
    }
    // One call finds the words that can stand in the same gaps.
    let mut groups: Map<(bool, LanguageId, Ending), Vec<_>> = Map::new();
    let mut starts = vec![0; spans.len()];
    for (id, &span) in spans.iter().enumerate() {
        let Some(terminal) = lowered.terminals.get(id) else {
            starts[id] = nfa.add_pattern(&grammar.skips[id - lowered.terminals.len()].pattern, id, span)?;
            continue;
        };
        let ending = if terminal.glued { Ending::Anywhere } else { terminal.ending };
        match as_word(terminal).filter(|_| nfa.words.is_some()) {
            Some(word) => groups.get_or_default((terminal.tight, terminal.layout, ending)).push((word, id)),
            None => starts[id] = nfa.add_lexeme(terminal.lexeme.as_ref(), ending, id, span)?,
        }
    }
    for ((.., ending), words) in groups.into_entries() {
        let start = nfa.add_words(&words, ending, spans[words[0].1])?;
        words.iter().for_each(|&(_, id)| starts[id] = start);
    }
    Ok(starts)
}

/// Adds the lookaheads that look at the text, and returns the first nodes of each one's alternatives: as it stands
/// after `~`, and as it stands elsewhere.
fn add_lookaheads(
    grammar: &Grammar,
    lowered: &Lowered,
    nfa: &mut Nfa<'_>,
) -> Result<Vec<[Vec<NodeId>; 2]>, Diagnostic> {
    let mut starts = vec![[Vec::new(), Vec::new()]; lowered.lookaheads.len()];
    for (production, plain) in lowered.productions.iter().enumerate() {
        let texts = plain.texts.iter().map(|&(_, index)| (index, true));
        for (index, directly) in texts.chain(plain.nexts.iter().map(|test| (test.lookahead, false))) {
            let nodes = &mut starts[index][usize::from(!directly)];
            for (id, lexeme) in lowered.lookaheads[index].lexemes.iter().enumerate().skip(nodes.len()) {
                let tested = usize::from(TESTED) + 2 * id + usize::from(matches!(lexeme, Lexeme::Literal(_)));
                let (ending, span) = (ending_in_test(grammar, lexeme, directly), lowered.span(grammar, production));
                nodes.push(nfa.add_lexeme(Some(lexeme), ending, if directly { id } else { tested }, span)?);
            }
        }
    }
    Ok(starts)
}

/// The start of a machine that takes a character of a word, in any of the grammar's languages.
fn add_word_character(grammar: &Grammar, nfa: &mut Nfa<'_>) -> NodeId {
    let languages: BitSet = grammar.productions.iter().map(|production| production.origin.language.0).collect();
    let sets: Vec<usize> =
        languages.iter().map(|it| nfa.word_set(grammar.word_characters.of(LanguageId(it)))).collect();
    let all = classes::union(sets.iter().map(|&set| &nfa.sets[set]));
    let all = nfa.sets.intern(all);
    let machine = nfa.machine_for_set(all);
    nfa.machines[machine]
}

/// Why a scanner was not built, and whether a table of words might help.
type Refusal = (Diagnostic, bool);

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
        allowed: &[BitSet],
        further: &[[BitSet; 2]],
    ) -> Result<Self, Diagnostic> {
        // The table holds plain characters, and knows no escapes.
        let words = lowered.terminals.iter().filter_map(as_word).filter(|_| !grammar.unicode_escapes);
        let starts = words::count_starts(words.map(|word| word.text.to_ascii_lowercase()).collect());
        let build = |has_table| Self::build(grammar, lowered, (allowed, further), has_table);
        let built = match build(starts > MOST_STARTS_IN_ROWS) {
            Err((_, true)) if (1..=MOST_STARTS_IN_ROWS).contains(&starts) => build(true),
            built => built,
        };
        built.map_err(|(error, _)| error)
    }

    fn build(
        grammar: &Grammar,
        lowered: &Lowered,
        (allowed, further): (&[BitSet], &[[BitSet; 2]]),
        has_table: bool,
    ) -> Result<Self, Refusal> {
        let keywords = keywords(grammar);
        let mut nfa = Nfa::new(grammar, &keywords, has_table);
        let starts = add_candidates(grammar, lowered, &mut nfa).map_err(|error| (error, nfa.is_mostly_fixed_text()))?;
        let lookaheads = add_lookaheads(grammar, lowered, &mut nfa).map_err(|error| (error, false))?;

        let has_keywords = grammar.tokens.iter().any(|token| excludes_keywords(&token.pattern));
        let those = |test: &dyn Fn(&Terminal) -> bool| {
            (0..lowered.terminals.len()).filter(|&id| test(&lowered.terminals[id])).collect()
        };
        let wins_ties: BitSet = those(&|it| !it.soft && matches!(it.lexeme, Some(Lexeme::Literal(_))));
        let reserved: BitSet = those(&|it| has_keywords && !it.soft && matches!(it.ending, Ending::Word(_)));
        let gives_way: BitSet = those(&|it| !it.glued && it.ending == Ending::GivesWay);
        let anchored = those(&|it| matches!(it.lexeme, Some(Lexeme::Token(token)) if has_anchor(grammar, token)));

        let first_skip = lowered.terminals.len();
        let mut dfa = Dfa::new(first_skip as u16);
        let mut rows = StartingRows::new(grammar, lowered, &starts, &reserved);
        let state_rows = allowed.iter().map(|terminals| rows.row(&mut dfa, terminals.clone())).collect();
        let further_rows = further.iter().map(|sets| sets.clone().map(|it| rows.row(&mut dfa, it))).collect();
        let any_token = rows.any_token(&mut dfa);
        let mut test_rows = Map::new();
        for NextTest { lookahead, followers, .. } in lowered.productions.iter().flat_map(|plain| &plain.nexts) {
            let row = |_: &_| rows.row_with(&mut dfa, followers, &lookaheads[*lookahead][1]);
            test_rows.get_or_insert_with((*lookahead, followers.clone()), row);
        }
        let needs_words = !gives_way.is_empty() || !grammar.word_characters.0.is_empty();
        let word_row = if needs_words { dfa.start(vec![add_word_character(grammar, &mut nfa)]) } else { 0 };
        let StartingRows { after_layout, by_language, .. } = rows;
        let lookahead_rows = lookaheads.into_iter().map(|[nodes, _]| dfa.start(nodes)).collect();
        let joins = grammar.skips.iter().zip(&starts[first_skip..]).filter(|(skip, _)| skip.joins_lines);
        let joining = dfa.start(joins.map(|(_, &node)| node).collect());

        let classes = Classes::new(nfa.sets.values(), grammar.unicode_escapes);
        let row_units = classes.columns.div_ceil(ROW_UNIT);
        let most_rows = usize::from(cell::TOKEN) / row_units;
        if !dfa.complete(&nfa, &classes, most_rows) {
            let cause = overflow::cause(&nfa, &dfa);
            return Err((cause.error(&nfa, most_rows), !matches!(cause, Cause::Pattern(_))));
        }
        let mut words = nfa.words.take().unwrap_or_default();
        words.order();
        let mut order: Vec<RowId> = (0..dfa.rows.len()).collect();
        order.order_by_key(|&row| (dfa.has_run(row), row));
        let mut names = vec![0; order.len()];
        order.iter().enumerate().for_each(|(position, &row)| names[row] = position * row_units);
        Ok(Self {
            classes,
            dfa,
            wins_ties,
            reserved,
            gives_way,
            anchored,
            tested: lowered.tested_first.clone(),
            words,
            state_rows,
            order,
            names,
            after_layout,
            by_language,
            lookahead_rows,
            test_rows,
            word_row,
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

    /// The same for the row of a lookahead that has to look at the text.
    pub fn row_of_test(&self, test: &NextTest) -> usize {
        self.names[self.test_rows[&(test.lookahead, test.followers.clone())]]
    }

    /// The same for the row that matches every token that layout may precede.
    pub fn any_token_row(&self) -> usize {
        self.names[self.any_token]
    }
}
