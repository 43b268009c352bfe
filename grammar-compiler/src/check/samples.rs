//! Made-up texts for a pattern, as readable as it allows. They are guesses, which the scanner has to confirm.

use regex_syntax::hir::{Hir, HirKind};

use crate::grammar::{Grammar, Pattern};
use crate::lexer::classes::set_of;

/// The characters that read best, best first.
pub const READABLE: &str =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890 _+-*/=<>!?@#$%&^~|.,:;()[]{}'\"`\\\n\t\r";
const MOST_STEPS: usize = 500;

/// Which of a pattern's texts to make.
#[derive(Clone, Copy)]
pub struct Choice {
    /// Which character of the first class.
    pub character: usize,
    /// Which alternative of each `|`.
    pub alternative: usize,
    /// Whether to take the first `*` once.
    pub fills: bool,
}

struct Sampler<'g> {
    grammar: &'g Grammar,
    choice: Choice,
    text: String,
    steps: usize,
}

pub fn sample(grammar: &Grammar, pattern: &Pattern, choice: Choice) -> Option<String> {
    let mut sampler = Sampler { grammar, choice, text: String::new(), steps: 0 };
    sampler.pattern(pattern)?;
    Some(sampler.text)
}

impl Sampler<'_> {
    fn step(&mut self) -> Option<()> {
        self.steps += 1;
        (self.steps < MOST_STEPS).then_some(())
    }

    fn pattern(&mut self, pattern: &Pattern) -> Option<()> {
        self.step()?;
        match pattern {
            Pattern::Literal(literal) => self.text += &literal.text,
            Pattern::Regex(hir) => self.regex(hir)?,
            Pattern::Token(id) => match self.grammar.token(*id).examples.first() {
                Some((example, _)) => self.text += example,
                None => self.pattern(&self.grammar.token(*id).pattern)?,
            },
            Pattern::Extern(_) => return None,
            Pattern::Sequence(patterns) => patterns.iter().try_for_each(|inner| self.pattern(inner))?,
            Pattern::Either(patterns) => self.pattern(patterns.get(self.choice.alternative).or(patterns.last())?)?,
            Pattern::Star(inner) if std::mem::take(&mut self.choice.fills) => self.pattern(inner)?,
            Pattern::Plus(inner) | Pattern::Except { pattern: inner, .. } => self.pattern(inner)?,
            Pattern::Star(_) | Pattern::Optional(_) | Pattern::Lookahead { .. } => {}
        }
        Some(())
    }

    fn regex(&mut self, hir: &Hir) -> Option<()> {
        self.step()?;
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => self.text += std::str::from_utf8(&literal.0).ok()?,
            HirKind::Class(class) => {
                let set = set_of(class);
                let ascii = &set[..set.partition_point(|&(first, _)| first < 128)];
                let is_member = |&c: &char| ascii.iter().any(|&(first, last)| (first..=last).contains(&c.into()));
                let wanted = std::mem::take(&mut self.choice.character);
                let readable = READABLE.chars().filter(is_member).take(wanted + 1).last();
                self.text.push(readable.or_else(|| char::from_u32(set.first()?.0))?);
            }
            HirKind::Repetition(repetition) => {
                let fills = repetition.min == 0 && repetition.max.is_none() && std::mem::take(&mut self.choice.fills);
                (0..repetition.min.max(fills.into())).try_for_each(|_| self.regex(&repetition.sub))?;
            }
            HirKind::Capture(capture) => self.regex(&capture.sub)?,
            HirKind::Concat(parts) => parts.iter().try_for_each(|part| self.regex(part))?,
            HirKind::Alternation(ways) => self.regex(ways.get(self.choice.alternative).or(ways.last())?)?,
        }
        Some(())
    }
}
