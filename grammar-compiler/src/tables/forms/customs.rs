//! The spaces, delimiters and operator breaks that most languages share.

use bindwise_runtime::tables::forms::{FormFlags, Hints, Kind, when};

use super::draft::{Detail, Draft};
use crate::grammar::{Grammar, Lexeme, SortId, SymbolKind};

pub const NEAR: Hints = Hints::NEAR_LEFT.union(Hints::NEAR_RIGHT);

/// Gives the usual hints to a production of `sort`.
pub fn apply(grammar: &Grammar, sort: SortId, draft: &mut Draft<'_>) {
    let customs = Customs { grammar, sort };
    customs.sequence(draft, false, true);
    customs.operator(&mut draft.members);
}

struct Customs<'g> {
    grammar: &'g Grammar,
    sort: SortId,
}

impl Customs<'_> {
    /// `enclosed` tells whether it lies between delimiters that break, and `ends` whether it ends its production.
    fn sequence(&self, draft: &mut Draft<'_>, enclosed: bool, ends: bool) {
        let parts = &mut draft.members;
        let is_conditional = parts.iter().any(|part| text(part) == Some("?"));
        for part in parts.iter_mut() {
            part.hints |= when(self.is_bare_list(part), Hints::SPREAD);
        }
        let inside = pair_delimiters(self.grammar, parts);
        let begins_with_operand = parts.first().is_some_and(|first| self.is_own(first));
        let mut after_literal = false;
        for index in 0..parts.len() {
            let is_last = ends && parts[index + 1..].iter().all(may_vanish);
            let is_suffix = index > 0 && self.is_suffix(&parts[index - 1], &parts[index]);
            let part = &mut parts[index];
            let is_peer = !after_literal && !begins_with_operand && text(part).is_none_or(is_word);
            part.hints |= when(is_suffix, Hints::SUFFIX) | when(is_peer, Hints::PEER);
            after_literal |= is_line_end(part) || (text(part).is_some() && !may_vanish(part));
            self.form(part, enclosed || inside[index], is_last);
            if is_conditional && text(part) == Some(":") {
                part.hints &= !Hints::NEAR_LEFT;
            }
        }
    }

    fn form(&self, draft: &mut Draft<'_>, enclosed: bool, is_last: bool) {
        match draft.kind {
            Kind::Literal => draft.hints |= text(draft).map_or(Hints::empty(), punctuation),
            Kind::Choice => draft.members.iter_mut().for_each(|member| self.form(member, false, false)),
            Kind::Either => draft.members.iter_mut().for_each(|member| self.form(member, enclosed, is_last)),
            Kind::Sequence => self.sequence(draft, enclosed, is_last),
            Kind::List => {
                draft.members.iter_mut().for_each(|member| self.form(member, false, false));
                draft.hints |= match draft.members.get(1).map(first_text) {
                    None => when((enclosed || is_last) && !draft.hints.contains(Hints::FILL), Hints::EACH_BREAK),
                    Some(Some(separator)) if punctuation(separator).contains(NEAR) => Hints::empty(),
                    Some(separator) => {
                        let leads = separator.is_some_and(|text| !punctuation(text).contains(Hints::NEAR_LEFT));
                        when(leads, Hints::LEADING) | if enclosed { Hints::EACH_BREAK } else { Hints::FILL }
                    }
                };
            }
            _ => {}
        }
    }

    /// Whether a sort has commas but no keyword or delimiter, as a function's parameters often do.
    fn is_bare_list(&self, draft: &Draft<'_>) -> bool {
        let Detail::Sort(sort) = draft.detail else { return false };
        let (mut has_commas, mut is_bare) = (false, true);
        let is_comma = |lexeme: &Lexeme| matches!(lexeme, Lexeme::Literal(literal) if literal.text == ",");
        for &id in &self.grammar.sort(sort).productions {
            for symbol in &self.grammar.production(id).symbols {
                symbol.walk(&mut |inner| match &inner.kind {
                    SymbolKind::List(list) => has_commas |= list.separator.iter().any(is_comma),
                    SymbolKind::Lexeme(lexeme @ Lexeme::Literal(literal)) => {
                        has_commas |= is_comma(lexeme);
                        is_bare &= !is_opener(&literal.text) && !is_word(&literal.text);
                    }
                    _ => {}
                });
            }
            if !is_bare {
                return false;
            }
        }
        has_commas
    }

    fn is_own(&self, draft: &Draft<'_>) -> bool {
        matches!(draft.detail, Detail::Sort(sort) if sort == self.sort)
    }

    /// Whether a `(` that begins `part` is that of a call, rather than that of an operand.
    fn is_suffix(&self, before: &Draft<'_>, part: &Draft<'_>) -> bool {
        match (&part.detail, &before.detail) {
            (Detail::Sort(sort), Detail::Sort(other)) if sort == other => false,
            (Detail::Sort(sort), _) => {
                let mut productions = self.grammar.sort(*sort).productions.iter();
                *sort != self.sort && productions.all(|&id| self.grammar.production(id).name.is_some())
            }
            _ if part.kind == Kind::Sequence => part.members.first().is_some_and(|first| self.is_suffix(before, first)),
            _ => part.kind == Kind::Literal,
        }
    }

    /// A sign stays with its one operand, and a line may begin with an infix operator.
    fn operator(&self, parts: &mut [Draft<'_>]) {
        let is_sign = |part: &Draft<'_>| first_text(part).is_some();
        match parts {
            [sign, operand] if is_sign(sign) && !is_sign(operand) => {
                let is_own = self.is_own(operand);
                each_sign(sign, &|text, hints| hints | when(is_prefix(text, is_own), Hints::NEAR_RIGHT));
            }
            [operand, sign] if is_sign(sign) && self.is_own(operand) => {
                each_sign(sign, &|_, hints| hints | Hints::NEAR_LEFT)
            }
            [left, rest @ .., right] if self.is_own(left) && self.is_own(right) => {
                for sign in rest {
                    let Some(text) = first_text(sign) else { continue };
                    if let Some(hints) = infix(text) {
                        sign.hints = sign.hints & !NEAR | hints;
                    } else if matches!(text, "," | ";") {
                        right.hints |= Hints::BREAK;
                    }
                }
            }
            _ => {}
        }
    }
}

/// Whether a sign stays with the operand after it, which `is_own` if it has the sort of the whole.
pub fn is_prefix(text: &str, is_own: bool) -> bool {
    !text.ends_with(['>', '=', '|', ':', ';', ','])
        && (is_own || text.starts_with(['@', '#', '$', '\'', '`', '\\', '!', '~', '&', '*', '-', '.']))
}

/// The hints of a sign between two operands, or `None` if it is punctuation and keeps those.
pub fn infix(text: &str) -> Option<Hints> {
    let assigns =
        text == "<-" || (text.ends_with('=') && !matches!(text, "==" | "!=" | "<=" | ">=" | "~=" | "===" | "!=="));
    (text == ":" || text == "::" || punctuation(text).is_empty()).then_some(when(!assigns, Hints::WRAP))
}

/// Marks the delimiters that belong together, and tells which parts lie between two that break.
fn pair_delimiters(grammar: &Grammar, parts: &mut [Draft<'_>]) -> Vec<bool> {
    let mut inside = vec![false; parts.len()];
    let mut open: Vec<usize> = Vec::new();
    for index in 0..parts.len() {
        let Some(this) = text(&parts[index]).filter(|_| !may_vanish(&parts[index])) else { continue };
        let is_angle = this == ">" && open.last().is_some_and(|&first| text(&parts[first]) == Some("<"));
        if is_opener(this) || this == "<" {
            open.push(index);
        } else if is_angle && let Some(first) = open.pop() {
            parts[first].hints |= NEAR;
            parts[index].hints |= Hints::NEAR_LEFT | Hints::CLOSER;
        } else if is_closer(this)
            && let Some(first) = open.pop()
        {
            let between = &parts[first + 1..index];
            let is_one_list = between.first().is_some_and(holds_list) && between[1..].iter().all(may_vanish);
            // As in `"(" Select ")"`, whose clauses must not look like those of the query around it.
            let is_statement = matches!(between, [only] if always_begins(grammar, only, is_word));
            if is_one_list || is_statement || this.ends_with('}') || between.iter().any(|part| text(part) == Some(","))
            {
                parts[first].hints |= Hints::OPENS;
                parts[index].hints |= Hints::CLOSES;
                inside[first + 1..index].fill(true);
            }
        }
    }
    // As in `"begin" Statement* "end"`.
    if let [.., first, list, last] = parts
        && list.kind == Kind::List
        && [&*first, &*last].into_iter().all(|part| text(part).is_some_and(is_word) && !may_vanish(part))
    {
        first.hints |= Hints::OPENS;
        last.hints |= Hints::CLOSES;
        inside[parts.len() - 2] = true;
    }
    inside
}

/// Whether it is a sort whose productions all begin with a literal that passes `test`.
pub fn always_begins(grammar: &Grammar, draft: &Draft<'_>, test: fn(&str) -> bool) -> bool {
    let Detail::Sort(sort) = draft.detail else { return false };
    grammar.sort(sort).productions.iter().all(|&id| {
        let first = grammar.production(id).symbols.first().map(|symbol| &symbol.kind);
        matches!(first, Some(SymbolKind::Lexeme(Lexeme::Literal(literal))) if test(&literal.text))
    })
}

fn holds_list(draft: &Draft<'_>) -> bool {
    draft.kind == Kind::List
        || draft.hints.contains(Hints::SPREAD)
        || (draft.kind == Kind::Sequence && draft.members.iter().any(holds_list))
}

fn punctuation(text: &str) -> Hints {
    match text {
        "," | ";" | ":" => Hints::NEAR_LEFT,
        "." | "::" | "?." => NEAR,
        "{" => Hints::HUG,
        _ if is_opener(text) => {
            when(text.ends_with(['(', '[']), Hints::NEAR_RIGHT) | when(text.starts_with('.'), Hints::NEAR_LEFT)
        }
        _ if is_closer(text) => Hints::CLOSER | when(text.starts_with([')', ']']), Hints::NEAR_LEFT),
        _ => Hints::empty(),
    }
}

pub fn is_opener(text: &str) -> bool {
    text.contains(['(', '[', '{']) && !text.contains([')', ']', '}'])
}

pub fn is_closer(text: &str) -> bool {
    text.contains([')', ']', '}']) && !text.contains(['(', '[', '{'])
}

pub fn is_word(text: &str) -> bool {
    text.ends_with(|last: char| last.is_alphanumeric() || last == '_')
}

/// Whether it is a choice that a line break can stand for.
fn is_line_end(draft: &Draft<'_>) -> bool {
    draft.members.iter().any(|member| member.flags.contains(FormFlags::ONLY_BREAKS))
}

pub fn may_vanish(draft: &Draft<'_>) -> bool {
    is_line_end(draft)
        || draft.flags.contains(FormFlags::OPTIONAL)
        || matches!(draft.detail, Detail::List(length) if length.allows(0))
}

pub fn text<'g>(draft: &Draft<'g>) -> Option<&'g str> {
    match draft.detail {
        Detail::Lexeme(Lexeme::Literal(literal)) => Some(&literal.text),
        _ => None,
    }
}

/// The text of a literal, or of the first in a choice.
fn first_text<'g>(draft: &Draft<'g>) -> Option<&'g str> {
    if draft.kind == Kind::Choice { draft.members.iter().find_map(text) } else { text(draft) }
}

/// Changes the hints of a literal, or of each in a choice, unless it is a word.
fn each_sign(draft: &mut Draft<'_>, change: &dyn Fn(&str, Hints) -> Hints) {
    draft.members.iter_mut().for_each(|member| each_sign(member, change));
    if let Some(text) = text(draft).filter(|text| !is_word(text)) {
        draft.hints = change(text, draft.hints);
    }
}
