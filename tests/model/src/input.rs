//! A text that has been cut into tokens.

use std::ops::Range;

use bindwise_compiler::grammar::Lexeme;

use crate::pattern::Matcher;

/// What lies before a token.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    /// Layout, so `~` may not stand here.
    Spaced,
    /// Nothing.
    Adjacent,
    /// Nothing, between a word literal and a letter, so `~` must stand here.
    Glued,
}

#[derive(Clone)]
pub struct Token {
    /// `None` for a word that the grammar does not have.
    pub lexeme: Option<Lexeme>,
    pub range: Range<usize>,
    pub gap: Gap,
}

#[derive(Clone)]
pub struct Input<'a> {
    pub matcher: &'a Matcher<'a>,
    pub text: &'a str,
    pub tokens: Vec<Token>,
    /// If any tokens at all may follow, the gap before them. They take up one more position.
    pub rest: Option<Gap>,
    /// The runs of tokens that layout has closed.
    pub closed: Vec<Range<usize>>,
}

impl<'a> Input<'a> {
    /// Cuts at white space. A word is a literal if there is one, and otherwise a token.
    /// One that joins two lines is left out.
    pub fn words(matcher: &'a Matcher<'a>, text: &'a str) -> Self {
        let mut end = 0;
        let tokens = text.split_whitespace().map(|word| {
            let start = text.len() - text[end..].trim_start().len();
            end = start + word.len();
            let lexeme = matcher.lexemes.iter().find(|lexeme| matcher.lexeme(lexeme, word, 0) == Some(word.len()));
            Token { lexeme: lexeme.cloned(), range: start..end, gap: Gap::Spaced }
        });
        let tokens = tokens.filter(|token| !matcher.joins_lines(text, token.range.start..token.range.end + 1));
        Self { matcher, text, tokens: tokens.collect(), rest: None, closed: Vec::new() }
    }

    pub fn prefix(&self, count: usize) -> Self {
        Self { tokens: self.tokens[..count].to_vec(), rest: None, closed: self.closed.clone(), ..*self }
    }

    pub fn unfinished(self, gap: Gap) -> Self {
        Self { rest: Some(gap), ..self }
    }

    /// The position at which a whole sentence ends.
    pub fn end(&self) -> usize {
        self.tokens.len() + usize::from(self.rest.is_some())
    }

    pub fn is_unwritten(&self, position: usize) -> bool {
        self.rest.is_some() && position >= self.tokens.len()
    }

    pub fn is_one_of(&self, position: usize, lexemes: &[Lexeme]) -> bool {
        self.tokens.get(position).and_then(|token| token.lexeme.as_ref()).is_some_and(|found| lexemes.contains(found))
    }

    pub fn is_word(&self, position: usize) -> bool {
        let lexeme = self.tokens.get(position).and_then(|token| token.lexeme.as_ref());
        matches!(lexeme, Some(Lexeme::Literal(literal)) if literal.is_word())
    }

    pub fn gap(&self, position: usize) -> Option<Gap> {
        self.tokens.get(position).map(|token| token.gap).or(self.rest.filter(|_| position == self.tokens.len()))
    }

    /// The offset at which the token before this position ends.
    pub fn offset_after(&self, position: usize) -> usize {
        self.tokens[..position].last().map_or(0, |token| token.range.end)
    }

    pub fn slice(&self, tokens: &Range<usize>) -> &'a str {
        if tokens.is_empty() {
            return "";
        }
        &self.text[self.tokens[tokens.start].range.start..self.offset_after(tokens.end)]
    }
}
