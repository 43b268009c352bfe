//! Spells a sentence out as readable text. The runtime's speller judges the gaps.

use std::cell::OnceCell;

use bindwise_runtime::spell::{self, Seam};

use super::engine::Engine;
use super::glue;
use super::overlaps::Overlaps;
use super::sentences::{Sentence, Word};
use crate::collections::{BitSet, Map};
use crate::grammar::guess::{Fill, Guess};
use crate::grammar::{Lexeme, Pattern, Token, TokenId};

/// How many different texts a token gets.
const MOST_TEXTS: usize = 10;

/// Texts of one character, to try for two tokens whose usual ones will not do.
const SHORT_TEXTS: &str = "abcxyz123ABC";

/// How many [kinds of text](Speller::guess) are tried for a token.
const KINDS: usize = 7;

/// Where a text has layout, besides the places where it must.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spacing {
    /// Not inside brackets, and not before a comma.
    Natural,
    Everywhere,
    /// Only between words.
    Least,
}

pub struct Speller<'g> {
    engine: &'g Engine<'g>,
    pub overlaps: Overlaps,
    /// For each terminal, a scanner row that matches it.
    rows: Vec<Option<u16>>,
    /// For each terminal that is a token, its first text and all of them.
    texts: Vec<[OnceCell<Vec<String>>; 2]>,
    /// See [`glued_overlaps`](Self::glued_overlaps).
    glued: OnceCell<Map<(usize, usize), String>>,
}

impl<'g> Speller<'g> {
    pub fn new(engine: &'g Engine<'g>) -> Self {
        let compiled = engine.compiled;
        let (mut rows, mut seen) = (vec![None; compiled.lowered.terminals.len()], BitSet::new());
        for (state, _) in compiled.lexer.state_rows.iter().enumerate().filter(|(_, row)| seen.insert(**row)) {
            for terminal in &compiled.parser.terminals_of(state).0 {
                rows[terminal].get_or_insert(compiled.lexer.row_of_state(state) as u16);
            }
        }
        let texts = rows.iter().map(|_| Default::default()).collect();
        let overlaps = Overlaps::new(compiled, engine.grammar.skips.len());
        Self { engine, overlaps, rows, texts, glued: OnceCell::new() }
    }

    /// For a terminal after `~` and any other, the lesser first, a text that both match.
    pub fn glued_overlaps(&self) -> &Map<(usize, usize), String> {
        self.glued.get_or_init(|| glue::overlaps(self.engine.compiled))
    }

    fn lexeme(&self, terminal: usize) -> Option<&'g Lexeme> {
        self.engine.compiled.lowered.terminals[terminal].lexeme.as_ref()
    }

    /// What a terminal adds to the length of a witness, or `None` if it has no text. Names read best.
    pub fn cost(&self, terminal: usize) -> Option<usize> {
        match self.lexeme(terminal) {
            None => Some(0),
            Some(Lexeme::Literal(_)) => Some(7),
            Some(Lexeme::Token(id)) => Some(match self.texts(terminal, *id, false).first()?.as_bytes() {
                [b'a'..=b'z'] => 4,
                [b'A'..=b'Z' | b'0'..=b'9'] => 5,
                _ => 8,
            }),
        }
    }

    /// Some text of a terminal.
    pub fn text(&self, terminal: usize) -> Option<&str> {
        match self.lexeme(terminal)? {
            Lexeme::Literal(literal) => Some(&literal.text),
            Lexeme::Token(id) => self.texts(terminal, *id, false).first().map(String::as_str),
        }
    }

    /// The candidates that match at the start of `text` in a place where `terminal` may come, with their ends.
    pub fn matches_beside(&self, terminal: usize, text: &str) -> Vec<(usize, usize)> {
        self.rows[terminal].map_or(Vec::new(), |row| self.engine.matches(row, text))
    }

    /// Whether a terminal matches all of `text`.
    pub fn matches(&self, terminal: usize, text: &str) -> bool {
        match self.lexeme(terminal) {
            Some(Lexeme::Token(id)) if matches!(self.engine.grammar.token(*id).pattern, Pattern::Extern(_)) => {
                self.engine.grammar.token(*id).examples.iter().any(|(example, _)| example == text)
            }
            _ => self.matches_beside(terminal, text).contains(&(terminal, text.len())),
        }
    }

    /// The first or `all` of the texts of a token. Those that no other terminal matches are preferred.
    fn texts(&self, terminal: usize, id: TokenId, all: bool) -> &[String] {
        self.texts[terminal][usize::from(all)].get_or_init(|| {
            let token = self.engine.grammar.token(id);
            let examples = token.examples.iter().map(|(example, _)| example.clone());
            // A type may refuse texts that the pattern takes, so a token's examples are all that it gets.
            if !token.examples.is_empty() {
                return examples.take(MOST_TEXTS).collect();
            }
            let (mut own, mut shared): (Vec<String>, Vec<String>) = (Vec::new(), Vec::new());
            for kind in 0..KINDS {
                let mut misses = 0;
                for index in 0..2 * MOST_TEXTS {
                    let guess = self.guess(token, kind, index);
                    match guess.filter(|text| !own.contains(text) && self.matches(terminal, text)) {
                        Some(text) if self.is_shared(terminal, &text) => shared.push(text),
                        Some(text) => own.push(text),
                        None => misses += 1,
                    }
                    if own.len() == if all { MOST_TEXTS } else { 1 } || (misses > 2 && own.is_empty()) {
                        break;
                    }
                }
                if !own.is_empty() {
                    return own;
                }
            }
            shared.extend(self.overlaps.shortest[terminal].clone().filter(|_| shared.is_empty()));
            shared
        })
    }

    /// The kinds are letters, numbers and capitals, and then the pattern's first two alternatives, bare and filled.
    fn guess(&self, token: &Token, kind: usize, index: usize) -> Option<String> {
        let letter = |first: u8| Some(char::from(first + index as u8).to_string());
        let fill = if kind % 2 == 1 { Fill::FirstStar } else { Fill::Nothing };
        match (kind, token.conversion.is_some()) {
            (0, false) | (1, true) => letter(b'a'),
            (0 | 1, _) => Some((index + 1).to_string()),
            (2, _) => letter(b'A'),
            _ => Guess::readable(index, (kind - 3) / 2, fill).text(self.engine.grammar, &token.pattern),
        }
    }

    /// Whether another literal or token matches all of `text` too.
    fn is_shared(&self, terminal: usize, text: &str) -> bool {
        let mut rivals = self.overlaps.partners[terminal].iter().filter(|&rival| rival < self.rows.len());
        rivals.any(|rival| match self.lexeme(rival) {
            Some(Lexeme::Literal(literal)) => literal.text.eq_ignore_ascii_case(text),
            lexeme => lexeme != self.lexeme(terminal) && self.matches(rival, text),
        })
    }

    /// A text that both terminals match.
    pub fn shared_text(&self, one: usize, other: usize) -> Option<&str> {
        let pair = (one.min(other), one.max(other));
        let walked = self.overlaps.shared.get(&pair).or_else(|| self.glued_overlaps().get(&pair)).map(String::as_str);
        let is_shared = |text: &&str| self.matches(one, text) && self.matches(other, text);
        let sampled = [one, other].into_iter().filter_map(|terminal| self.text(terminal)).filter(is_shared);
        // A literal would take its own text from two tokens.
        let are_tokens = [one, other].iter().all(|&it| matches!(self.lexeme(it), Some(Lexeme::Token(_))));
        let is_literal = |text: &str| {
            (1..self.rows.len()).any(|it| matches!(self.lexeme(it), Some(Lexeme::Literal(own)) if own.text == text))
        };
        let mut known = sampled.chain(walked);
        let letters = (0..SHORT_TEXTS.len()).map(|at| &SHORT_TEXTS[at..=at]).filter(is_shared);
        known.clone().chain(letters).find(|text| !are_tokens || !is_literal(text)).or_else(|| known.next())
    }

    /// The texts of a sentence that are worth trying, the most readable first.
    pub fn spellings(&self, sentence: &Sentence) -> Vec<String> {
        let spacings = [Spacing::Natural, Spacing::Everywhere, Spacing::Least];
        let mut texts = super::witness::unique(spacings.into_iter().filter_map(|it| self.spell(sentence, it)));
        if texts.iter().any(|text| self.runs_on(sentence, text)) {
            texts.extend(spacings.into_iter().filter_map(|spacing| self.spell_from(sentence, spacing, 1)));
        }
        super::witness::unique(texts)
    }

    /// Whether a pattern takes a literal of the sentence together with a name after it, as it might not with another name.
    fn runs_on(&self, sentence: &Sentence, text: &str) -> bool {
        let is_pattern = |it: usize| it >= self.rows.len() || matches!(self.lexeme(it), Some(Lexeme::Token(_)));
        let mut at = 0;
        sentence.words.iter().zip(self.pieces(sentence, 0).unwrap_or_default()).any(|(word, piece)| {
            let start = at + text[at..].find(piece).unwrap_or(0);
            at = (start + piece.len()).min(text.len());
            let is_longer = |&(candidate, end): &(usize, usize)| end > piece.len() && is_pattern(candidate);
            !piece.starts_with(char::is_alphanumeric)
                && self.matches_beside(word.terminal, &text[start..]).iter().any(is_longer)
        })
    }

    /// A text for each word. Each token leaves out the first so many of its texts.
    fn pieces(&self, sentence: &Sentence, skipped: usize) -> Option<Vec<&str>> {
        let (words, core) = (&sentence.words, &sentence.core);
        let mut pieces = vec![""; words.len()];
        let mut counts: Map<&str, usize> = Map::new();
        // The core is named first, so that it reads `a + b * c` wherever it stands.
        for index in core.clone().chain(0..core.start).chain(core.end..words.len()) {
            let Word { terminal, rival, .. } = words[index];
            pieces[index] = match (self.lexeme(terminal), rival) {
                (None, _) => "",
                (lexeme, Some(rival)) if lexeme != self.lexeme(rival) => self.shared_text(terminal, rival)?,
                (Some(Lexeme::Literal(literal)), _) => &literal.text,
                (Some(Lexeme::Token(id)), _) => {
                    let texts = self.texts(terminal, *id, true);
                    let count = counts.get_or_default(texts.first()?);
                    *count += 1;
                    &texts[(*count - 1 + skipped) % texts.len()]
                }
            };
        }
        Some(pieces)
    }

    /// The text of a sentence, unless one of its words has none.
    pub fn spell(&self, sentence: &Sentence, spacing: Spacing) -> Option<String> {
        self.spell_from(sentence, spacing, 0)
    }

    fn spell_from(&self, sentence: &Sentence, spacing: Spacing, skipped: usize) -> Option<String> {
        let language = self.engine.compiled.language(&self.engine.externs);
        let mut speller = spell::Speller::new(&language);
        let skips = self.overlaps.shortest[self.rows.len()..].iter().flatten().map(String::as_str);
        let mut layouts = [" ", "\n"].into_iter().chain(skips);
        let layout = layouts.find(|text| speller.layout_end(text, 0) == Some(text.len())).unwrap_or("");
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let (mut text, mut last) = (String::new(), None);
        for (word, piece) in
            sentence.words.iter().zip(self.pieces(sentence, skipped)?).filter(|(_, piece)| !piece.is_empty())
        {
            let is_tight = |terminal: usize| speller.is_tight(terminal as u16);
            let touches = word.touches || is_tight(word.terminal) || word.rival.is_some_and(is_tight);
            let at_blank = text.ends_with(char::is_whitespace) || piece.starts_with(char::is_whitespace);
            if let Some((terminal, before)) = last
                .replace((word.terminal as u16, piece))
                .filter(|_| !touches && (!at_blank || spacing == Spacing::Everywhere))
            {
                let wants_gap = match spacing {
                    Spacing::Natural => !text.ends_with(['(', '[']) && !piece.starts_with([')', ']', ',']),
                    Spacing::Everywhere => true,
                    Spacing::Least => text.ends_with(is_word) && piece.starts_with(is_word),
                };
                let seam = Seam { next: word.terminal as u16, ..Seam::new(terminal, before, piece) };
                if wants_gap || !speller.fits(&seam, "") {
                    text += speller.gap(&seam, if wants_gap { layout } else { "" });
                }
            }
            text += piece;
        }
        Some(text)
    }
}
