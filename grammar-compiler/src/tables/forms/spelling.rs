//! Makes up a text for what the tree does not keep, such as a separator or a comment.

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::grammar::{Grammar, Pattern, TokenId};

/// Bounds the tokens that are looked into, which may refer to each other, and the length of the text.
const MOST_STEPS: usize = 256;

/// A short text that a pattern matches, lookaheads and excepted words aside.
///
/// Where the pattern leaves a choice, it takes `letter`. If `fuller`, a regex takes each repetition once more than it must.
pub fn shortest(grammar: &Grammar, pattern: &Pattern, letter: char, fuller: bool) -> Option<String> {
    Speller { grammar, letter, fuller, open: Vec::new(), steps: MOST_STEPS }.pattern(pattern)
}

struct Speller<'g> {
    grammar: &'g Grammar,
    letter: char,
    fuller: bool,
    open: Vec<TokenId>,
    steps: usize,
}

impl Speller<'_> {
    fn pattern(&mut self, pattern: &Pattern) -> Option<String> {
        self.steps = self.steps.checked_sub(1)?;
        match pattern {
            Pattern::Literal(literal) => Some(literal.text.clone()),
            Pattern::Regex(regex) => self.regex(regex),
            Pattern::Extern(_) => None,
            Pattern::Optional(_) | Pattern::Star(_) | Pattern::Lookahead { .. } => Some(String::new()),
            Pattern::Plus(pattern) | Pattern::Except { pattern, .. } => self.pattern(pattern),
            Pattern::Sequence(parts) => parts.iter().map(|part| self.pattern(part)).collect(),
            Pattern::Either(parts) => parts.iter().filter_map(|part| self.pattern(part)).min_by_key(String::len),
            Pattern::Token(id) if self.open.contains(id) => None,
            Pattern::Token(id) => {
                let token = self.grammar.token(*id);
                self.open.push(*id);
                let text =
                    token.examples.first().map(|(text, _)| text.clone()).or_else(|| self.pattern(&token.pattern));
                self.open.pop();
                text
            }
        }
    }

    fn regex(&self, regex: &Hir) -> Option<String> {
        match regex.kind() {
            HirKind::Empty | HirKind::Look(_) => Some(String::new()),
            HirKind::Literal(literal) => String::from_utf8(literal.0.to_vec()).ok(),
            HirKind::Class(Class::Bytes(class)) => Some(char::from(class.ranges().first()?.start()).into()),
            HirKind::Class(Class::Unicode(class)) => {
                let has = |wanted: &char| class.ranges().iter().any(|it| (it.start()..=it.end()).contains(wanted));
                let usual = [self.letter, '0', ',', ';', ' ', '\n'].into_iter().find(has);
                Some(usual.or(class.ranges().first().map(|range| range.start()))?.into())
            }
            HirKind::Repetition(repetition) => {
                let times =
                    repetition.min as usize + usize::from(self.fuller && repetition.max != Some(repetition.min));
                let once = if times == 0 { String::new() } else { self.regex(&repetition.sub)? };
                (once.len().saturating_mul(times) <= MOST_STEPS).then(|| once.repeat(times))
            }
            HirKind::Capture(capture) => self.regex(&capture.sub),
            HirKind::Concat(parts) => parts.iter().map(|part| self.regex(part)).collect(),
            HirKind::Alternation(parts) => parts.iter().filter_map(|part| self.regex(part)).min_by_key(String::len),
        }
    }
}
