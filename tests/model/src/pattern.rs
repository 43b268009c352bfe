//! Matches patterns by listing every offset at which they can end.

use std::collections::BTreeSet;
use std::ops::Range;

use bindwise_compiler::grammar::{Grammar, Lexeme, Literal, Pattern, SymbolKind};
use regex_syntax::hir::{Class, Hir, HirKind};

type Ends = BTreeSet<usize>;

pub struct Matcher<'g> {
    grammar: &'g Grammar,
    /// Every lexeme of the productions, literals first.
    pub lexemes: Vec<Lexeme>,
}

impl<'g> Matcher<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let mut lexemes = BTreeSet::new();
        for symbol in grammar.productions.iter().flat_map(|production| &production.symbols) {
            symbol.walk(&mut |symbol| match &symbol.kind {
                SymbolKind::Lexeme(lexeme) => lexemes.extend([lexeme]),
                SymbolKind::Choice(choice) | SymbolKind::Lookahead { lexemes: choice, .. } => lexemes.extend(choice),
                SymbolKind::List(list) => lexemes.extend(&list.separator),
                _ => {}
            });
        }
        Self { grammar, lexemes: lexemes.into_iter().cloned().collect() }
    }

    /// The end of a lexeme's longest match.
    pub fn lexeme(&self, lexeme: &Lexeme, text: &str, at: usize) -> Option<usize> {
        match lexeme {
            Lexeme::Literal(word) => literal(word, text, at),
            Lexeme::Token(id) => self.ends(&self.grammar.token(*id).pattern, text, at).pop_last(),
        }
    }

    /// The end of the longest match of one `skip`.
    pub fn layout(&self, text: &str, at: usize) -> Option<usize> {
        self.grammar.skips.iter().flat_map(|skip| self.ends(&skip.pattern, text, at)).max()
    }

    /// Whether a `skip` with `#[ignore_layout]` matches exactly these bytes.
    pub fn joins_lines(&self, text: &str, bytes: Range<usize>) -> bool {
        let mut joining = self.grammar.skips.iter().filter(|skip| skip.joins_lines);
        joining.any(|skip| self.ends(&skip.pattern, text, bytes.start).contains(&bytes.end))
    }

    /// Whether this is a literal other than a `soft` one.
    pub fn is_hard(&self, lexeme: &Lexeme) -> bool {
        matches!(lexeme, Lexeme::Literal(word) if !self.grammar.soft.iter().any(|(soft, _)| soft == word))
    }

    fn ends(&self, pattern: &Pattern, text: &str, at: usize) -> Ends {
        match pattern {
            Pattern::Literal(word) => literal(word, text, at).into_iter().collect(),
            Pattern::Regex(hir) if is_lazy(hir) => regex(hir, text, at).into_iter().take(1).collect(),
            Pattern::Regex(hir) => regex(hir, text, at),
            Pattern::Token(id) => self.ends(&self.grammar.token(*id).pattern, text, at),
            Pattern::Extern(_) => Ends::new(),
            Pattern::Sequence(parts) => {
                parts.iter().fold([at].into(), |ends, part| step(&ends, |at| self.ends(part, text, at)))
            }
            Pattern::Either(parts) => parts.iter().flat_map(|part| self.ends(part, text, at)).collect(),
            Pattern::Optional(inner) => repeat(at, 0, Some(1), |at| self.ends(inner, text, at)),
            Pattern::Star(inner) => repeat(at, 0, None, |at| self.ends(inner, text, at)),
            Pattern::Plus(inner) => repeat(at, 1, None, |at| self.ends(inner, text, at)),
            Pattern::Lookahead { positive, pattern } => {
                (self.ends(pattern, text, at).is_empty() != *positive).then_some(at).into_iter().collect()
            }
            Pattern::Except { pattern, words, keywords } => {
                let ends = self.ends(pattern, text, at);
                let longest = ends.last().copied();
                let is_keyword = |word: &Lexeme| self.is_hard(word) && self.lexeme(word, text, at) == longest;
                let excepted = words.iter().any(|word| literal(word, text, at) == longest)
                    || keywords.is_some() && self.lexemes.iter().any(is_keyword);
                if excepted { Ends::new() } else { ends }
            }
        }
    }
}

fn literal(word: &Literal, text: &str, at: usize) -> Option<usize> {
    let mut rest = text[at..].chars();
    let same = |a: char, b: char| a == b || word.any_case && a.to_lowercase().eq(b.to_lowercase());
    let matches = word.text.chars().all(|wanted| rest.next().is_some_and(|found| same(wanted, found)));
    matches.then(|| text.len() - rest.as_str().len())
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy) || hir.kind().subs().iter().any(is_lazy)
}

fn regex(hir: &Hir, text: &str, at: usize) -> Ends {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => [at].into(),
        HirKind::Literal(bytes) => {
            text.as_bytes()[at..].starts_with(&bytes.0).then_some(at + bytes.0.len()).into_iter().collect()
        }
        HirKind::Class(class) => {
            let next = text[at..].chars().next().filter(|&c| match class {
                Class::Unicode(class) => class.iter().any(|range| (range.start()..=range.end()).contains(&c)),
                Class::Bytes(class) => {
                    class.iter().any(|range| (range.start().into()..=range.end().into()).contains(&c))
                }
            });
            next.map(|c| at + c.len_utf8()).into_iter().collect()
        }
        HirKind::Repetition(inner) => repeat(at, inner.min, inner.max, |at| regex(&inner.sub, text, at)),
        HirKind::Capture(capture) => regex(&capture.sub, text, at),
        HirKind::Concat(parts) => parts.iter().fold([at].into(), |ends, part| step(&ends, |at| regex(part, text, at))),
        HirKind::Alternation(parts) => parts.iter().flat_map(|part| regex(part, text, at)).collect(),
    }
}

fn step(from: &Ends, once: impl Fn(usize) -> Ends) -> Ends {
    from.iter().flat_map(|&at| once(at)).collect()
}

fn repeat(at: usize, min: u32, max: Option<u32>, once: impl Fn(usize) -> Ends) -> Ends {
    let mut fresh = (0..min).fold([at].into(), |ends, _| step(&ends, &once));
    let mut ends = fresh.clone();
    let mut count = min;
    while !fresh.is_empty() && max.is_none_or(|max| count < max) {
        fresh = &step(&fresh, &once) - &ends;
        ends.extend(&fresh);
        count += 1;
    }
    ends
}
