//! Makes up a text for a pattern: for witnesses, for repairs, and for what a tree does not keep, such as a separator.
//!
//! A guess ignores lookaheads, anchors and excepted words, so the scanner has to confirm it.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::{Grammar, Pattern, TokenId};
use crate::collections::Map;

/// The characters that read best, best first.
pub const READABLE: &str =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890 _+-*/=<>!?@#$%&^~|.,:;()[]{}'\"`\\\n\t\r";

/// Bounds the patterns that are looked into, since tokens refer to each other, and the length of a repetition.
const MOST_STEPS: usize = 500;

/// Which of a pattern's texts to make.
#[derive(Clone, Copy)]
pub struct Guess<'c> {
    /// A class gives the first of these that it has, or else its least member.
    pub characters: &'c str,
    /// How many of them the first class passes over.
    pub skipped: usize,
    /// Which alternative of each `|` to take. `None` is the shortest.
    pub alternative: Option<usize>,
    /// The repetitions that are taken once more than they must be.
    pub fill: Fill,
}

/// Some of a pattern's repetitions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fill {
    Nothing,
    FirstStar,
    AllInRegexes,
}

impl<'c> Guess<'c> {
    /// The shortest text, of these characters where there is a choice.
    pub fn shortest(characters: &'c str) -> Self {
        Self { characters, skipped: 0, alternative: None, fill: Fill::Nothing }
    }

    /// One of several readable texts.
    pub fn readable(skipped: usize, alternative: usize, fill: Fill) -> Self {
        Self { characters: READABLE, skipped, alternative: Some(alternative), fill }
    }

    /// That text of a pattern, unless it needs an `extern` token with no example or is too long.
    pub fn text(self, grammar: &Grammar, pattern: &Pattern) -> Option<String> {
        Guesser { grammar, guess: self, open: Vec::new(), remembered: Map::new(), steps: MOST_STEPS }.pattern(pattern)
    }
}

struct Guesser<'g> {
    grammar: &'g Grammar,
    guess: Guess<'g>,
    /// The tokens whose patterns are being looked into.
    open: Vec<TokenId>,
    /// The text of each name of a back-reference.
    remembered: Map<usize, String>,
    steps: usize,
}

impl Guesser<'_> {
    fn pattern(&mut self, pattern: &Pattern) -> Option<String> {
        self.steps = self.steps.checked_sub(1)?;
        match pattern {
            Pattern::Literal(literal) => Some(literal.text.clone()),
            Pattern::Regex(regex) => self.regex(regex),
            Pattern::Extern(_) => None,
            Pattern::Star(inner) if self.fills_star() => self.pattern(inner),
            Pattern::Optional(_) | Pattern::Star(_) | Pattern::Lookahead { .. } => Some(String::new()),
            Pattern::Plus(inner) | Pattern::Except { pattern: inner, .. } => self.pattern(inner),
            Pattern::Sequence(parts) => parts.iter().map(|part| self.pattern(part)).collect(),
            Pattern::Either(ways) => self.either(ways, Self::pattern),
            Pattern::Remember(name, inner) => {
                self.pattern(inner).inspect(|it| _ = self.remembered.insert(name.id, it.clone()))
            }
            Pattern::Recall(name) => {
                Some(self.remembered.get_or_default(name.id).clone()).filter(|it| it.len() <= MOST_STEPS)
            }
            Pattern::Token(id) if self.open.contains(id) => None,
            Pattern::Token(id) => {
                let token = self.grammar.token(*id);
                self.open.push(*id);
                let example = token.examples.first().map(|(text, _)| text.clone());
                let text = example.or_else(|| self.pattern(&token.pattern));
                self.open.pop();
                text
            }
        }
    }

    fn regex(&mut self, regex: &Hir) -> Option<String> {
        match regex.kind() {
            HirKind::Empty | HirKind::Look(_) => Some(String::new()),
            HirKind::Literal(literal) => String::from_utf8(literal.0.to_vec()).ok(),
            HirKind::Class(class) => self.character(class).map(String::from),
            HirKind::Repetition(repetition) => {
                let (least, most) = (repetition.min, repetition.max);
                let once_more = (self.guess.fill == Fill::AllInRegexes && most != Some(least))
                    || (least == 0 && most.is_none() && self.fills_star());
                let times = least as usize + usize::from(once_more);
                let once = if times == 0 { String::new() } else { self.regex(&repetition.sub)? };
                (once.len().saturating_mul(times) <= MOST_STEPS).then(|| once.repeat(times))
            }
            HirKind::Capture(capture) => self.regex(&capture.sub),
            HirKind::Concat(parts) => parts.iter().map(|part| self.regex(part)).collect(),
            HirKind::Alternation(ways) => self.either(ways, Self::regex),
        }
    }

    fn either<T>(&mut self, ways: &[T], text_of: fn(&mut Self, &T) -> Option<String>) -> Option<String> {
        match self.guess.alternative {
            Some(index) => text_of(self, ways.get(index).or(ways.last())?),
            None => {
                let before = self.remembered.clone();
                let tried = |way| (text_of(self, way), std::mem::replace(&mut self.remembered, before.clone()));
                let texts = ways.iter().map(tried).filter_map(|(text, remembered)| Some((text?, remembered)));
                let (text, remembered) = texts.min_by_key(|(text, _)| text.len())?;
                self.remembered = remembered;
                Some(text)
            }
        }
    }

    fn character(&mut self, class: &Class) -> Option<char> {
        let class = match class {
            Class::Unicode(class) => class,
            Class::Bytes(class) => &class.to_unicode_class()?,
        };
        let ranges = class.ranges();
        let has =
            |&it: &char| ranges.get(ranges.partition_point(|range| range.end() < it)).is_some_and(|r| r.start() <= it);
        let liked = self.guess.characters.chars().filter(has).take(std::mem::take(&mut self.guess.skipped) + 1);
        liked.last().or(ranges.first().map(|range| range.start()))
    }

    /// Whether this is the one star to fill.
    fn fills_star(&mut self) -> bool {
        let fills = self.guess.fill == Fill::FirstStar;
        if fills {
            self.guess.fill = Fill::Nothing;
        }
        fills
    }
}
