//! Matches patterns by listing every offset at which they can end.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use bindwise_compiler::grammar::{Grammar, Lexeme, Literal, Pattern, SymbolKind};
use regex_syntax::hir::{Class, Hir, HirKind, Look};

/// An offset, and the text that is remembered there for each name.
type Place = (usize, BTreeMap<usize, String>);
type Places = BTreeSet<Place>;

/// Whether the rest of the item matches from a place, and whether the rest of the regular expression does. Where one is
/// unknown, the lazy repetitions that would ask it are greedy.
type Rests<'r> = [Option<&'r dyn Fn(&Place) -> bool>; 2];

/// A pattern, or a part of a regular expression and whether that may end with it.
#[derive(Clone, Copy)]
enum Part<'g> {
    Pattern(&'g Pattern),
    Regex(&'g Hir, bool),
    /// From so many to so many rounds of a part.
    Rounds(&'g Part<'g>, u32, Option<u32>),
}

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

    fn ends(&self, pattern: &Pattern, text: &str, at: usize) -> BTreeSet<usize> {
        self.item(pattern, text, &(at, BTreeMap::new()))
    }

    /// The ends of a pattern with nothing after it that a lazy repetition would look at.
    fn item(&self, pattern: &Pattern, text: &str, from: &Place) -> BTreeSet<usize> {
        self.part(Part::Pattern(pattern), text, from, [Some(&|_| true), None]).into_iter().map(|it| it.0).collect()
    }

    fn part(&self, part: Part<'_>, text: &str, from: &Place, rests: Rests<'_>) -> Places {
        match part {
            Part::Pattern(pattern) => self.pattern(pattern, text, from, rests),
            Part::Regex(hir, is_last) => self.regex(hir, is_last, text, from, rests),
            Part::Rounds(&body, mut least, mut most) => {
                let (mut fresh, mut all) = (Places::from([from.clone()]), Places::new());
                loop {
                    if least == 0 {
                        fresh.retain(|place| all.insert(place.clone()));
                    }
                    if fresh.is_empty() || most == Some(0) {
                        return all;
                    }
                    (least, most) = (least.saturating_sub(1), most.map(|most| most - 1));
                    let later = [Part::Rounds(&body, least, most)];
                    fresh = fresh.iter().flat_map(|place| self.before(body, &later, text, place, rests)).collect();
                }
            }
        }
    }

    /// Matches a part that has some `later` ones between it and the rests.
    fn before(&self, part: Part<'_>, later: &[Part<'_>], text: &str, from: &Place, rests: Rests<'_>) -> Places {
        let leads_on = |scope: usize, inner: Rests<'_>, place: &Place| {
            self.sequence(later, text, place, inner).iter().any(|end| rests[scope].is_some_and(|rest| rest(end)))
        };
        let of_item = |place: &Place| leads_on(0, [None, rests[1]], place);
        let of_regex = |place: &Place| leads_on(1, [None, None], place);
        self.part(part, text, from, [rests[0].and(Some(&of_item)), rests[1].and(Some(&of_regex))])
    }

    fn sequence(&self, parts: &[Part<'_>], text: &str, from: &Place, rests: Rests<'_>) -> Places {
        (0..parts.len()).fold([from.clone()].into(), |places: Places, index| {
            places.iter().flat_map(|place| self.before(parts[index], &parts[index + 1..], text, place, rests)).collect()
        })
    }

    fn pattern(&self, pattern: &Pattern, text: &str, from: &Place, rests: Rests<'_>) -> Places {
        let (at, remembered) = from;
        let rounds =
            |inner, least, most| self.part(Part::Rounds(&Part::Pattern(inner), least, most), text, from, rests);
        let ends: BTreeSet<usize> = match pattern {
            Pattern::Regex(hir) => return self.regex(hir, true, text, from, [rests[0], Some(&|_| true)]),
            Pattern::Sequence(parts) => {
                return self.sequence(&Vec::from_iter(parts.iter().map(Part::Pattern)), text, from, rests);
            }
            Pattern::Either(ways) => return ways.iter().flat_map(|way| self.pattern(way, text, from, rests)).collect(),
            Pattern::Optional(inner) => return rounds(inner, 0, Some(1)),
            Pattern::Star(inner) => return rounds(inner, 0, None),
            Pattern::Plus(inner) => return rounds(inner, 1, None),
            Pattern::Remember(name, inner) => {
                let close = |(end, mut remembered): Place| {
                    remembered.insert(name.id, text[*at..end].to_owned());
                    (end, remembered)
                };
                let rest = |place: &Place| rests[0].is_some_and(|rest| rest(&close(place.clone())));
                return self
                    .pattern(inner, text, from, [rests[0].and(Some(&rest)), None])
                    .into_iter()
                    .map(close)
                    .collect();
            }
            Pattern::Recall(name) => {
                let wanted = Literal::exact(remembered.get(&name.id).map_or("", String::as_str));
                literal(&wanted, text, *at).into_iter().collect()
            }
            Pattern::Literal(word) => literal(word, text, *at).into_iter().collect(),
            Pattern::Token(id) => self.ends(&self.grammar.token(*id).pattern, text, *at),
            Pattern::Extern(_) => BTreeSet::new(),
            Pattern::Lookahead { positive, pattern } => {
                (self.item(pattern, text, from).is_empty() != *positive).then_some(*at).into_iter().collect()
            }
            Pattern::Except { pattern, words, keywords } => {
                let longest = self.item(pattern, text, from).pop_last();
                let is_keyword = |word: &Lexeme| self.is_hard(word) && self.lexeme(word, text, *at) == longest;
                let excepted = words.iter().any(|word| literal(word, text, *at) == longest)
                    || keywords.is_some() && self.lexemes.iter().any(is_keyword);
                longest.filter(|_| !excepted).into_iter().collect()
            }
        };
        ends.into_iter().map(|end| (end, remembered.clone())).collect()
    }

    fn regex(&self, hir: &Hir, is_last: bool, text: &str, from: &Place, rests: Rests<'_>) -> Places {
        let at = from.0;
        let end = match hir.kind() {
            HirKind::Empty => Some(at),
            HirKind::Look(look) => holds(*look, text, at).then_some(at),
            HirKind::Literal(bytes) => text.as_bytes()[at..].starts_with(&bytes.0).then_some(at + bytes.0.len()),
            HirKind::Class(class) => text[at..].chars().next().filter(|&c| has(class, c)).map(|c| at + c.len_utf8()),
            HirKind::Capture(capture) => return self.regex(&capture.sub, is_last, text, from, rests),
            HirKind::Concat(parts) => {
                let part = |(index, part)| Part::Regex(part, is_last && index + 1 == parts.len());
                return self.sequence(&Vec::from_iter(parts.iter().enumerate().map(part)), text, from, rests);
            }
            HirKind::Alternation(ways) => {
                return ways.iter().flat_map(|way| self.regex(way, is_last, text, from, rests)).collect();
            }
            HirKind::Repetition(it) => {
                let body = Part::Regex(&it.sub, is_last);
                let Some(rest) = rests[usize::from(!is_last)].filter(|_| !it.greedy && it.max != Some(it.min)) else {
                    return self.part(Part::Rounds(&body, it.min, it.max), text, from, rests);
                };
                let optional = Part::Rounds(&body, 0, it.max.map(|most| most - it.min));
                let starts = self.before(Part::Rounds(&body, it.min, Some(it.min)), &[optional], text, from, rests);
                return starts
                    .iter()
                    .filter_map(|start| self.part(optional, text, start, rests).into_iter().find(rest))
                    .collect();
            }
        };
        end.map(|end| (end, from.1.clone())).into_iter().collect()
    }
}

fn literal(word: &Literal, text: &str, at: usize) -> Option<usize> {
    let mut rest = text[at..].chars();
    let same = |a: char, b: char| a == b || word.any_case && a.to_lowercase().eq(b.to_lowercase());
    let matches = word.text.chars().all(|wanted| rest.next().is_some_and(|found| same(wanted, found)));
    matches.then(|| text.len() - rest.as_str().len())
}

fn has(class: &Class, character: char) -> bool {
    match class {
        Class::Unicode(class) => class.iter().any(|range| (range.start()..=range.end()).contains(&character)),
        Class::Bytes(class) => {
            class.iter().any(|range| (range.start().into()..=range.end().into()).contains(&character))
        }
    }
}

/// Whether an offset has word characters on both sides.
pub fn is_inside_word(text: &str, at: usize) -> bool {
    text[..at].ends_with(is_word_character) && text[at..].starts_with(is_word_character)
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn holds(look: Look, text: &str, at: usize) -> bool {
    let (before, after) = text.split_at(at);
    let words = (before.ends_with(is_word_character), after.starts_with(is_word_character));
    let is_inside_line_ending = before.ends_with('\r') && after.starts_with('\n');
    match look {
        Look::Start => before.is_empty(),
        Look::End => after.is_empty(),
        Look::StartLF => before.is_empty() || before.ends_with('\n'),
        Look::EndLF => after.is_empty() || after.starts_with('\n'),
        Look::StartCRLF => before.is_empty() || before.ends_with(['\r', '\n']) && !is_inside_line_ending,
        Look::EndCRLF => after.is_empty() || after.starts_with(['\r', '\n']) && !is_inside_line_ending,
        Look::WordAscii | Look::WordUnicode => words.0 != words.1,
        Look::WordAsciiNegate | Look::WordUnicodeNegate => words.0 == words.1,
        Look::WordStartAscii | Look::WordStartUnicode => words == (false, true),
        Look::WordEndAscii | Look::WordEndUnicode => words == (true, false),
        Look::WordStartHalfAscii | Look::WordStartHalfUnicode => !words.0,
        Look::WordEndHalfAscii | Look::WordEndHalfUnicode => !words.1,
    }
}
