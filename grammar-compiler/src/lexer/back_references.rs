//! `name:A`, and a later `name`.
//!
//! Where A is one of a few fixed texts, as a quote is, what follows is spelled out once for each and needs no call.
//! So it is for the empty text of a repetition, which is the usual one between `[[` and `]]`.

use bindwise_runtime::tables::format::CallKind;
use regex_syntax::hir::{Hir, HirKind};

use super::classes::{only_character, set_of};
use super::nfa::{Nfa, Node, NodeId};
use crate::collections::{BitSet, Map};
use crate::grammar::{Grammar, Literal, Pattern};

/// The most texts that are spelled out for one name, and the most such names inside each other.
const MOST_TEXTS: usize = 6;
const MOST_NAMES: usize = 2;

impl<'g> Nfa<'g> {
    /// The start of a sequence before `next`.
    pub(super) fn sequence(&mut self, parts: &'g [Pattern], next: NodeId) -> NodeId {
        let fixed = parts.iter().enumerate().find_map(|(index, part)| Some((index, self.fixed_texts(part)?)));
        let Some((index, (name, pattern, texts))) = fixed else {
            return parts.iter().rfold(next, |next, part| self.pattern(part, next));
        };
        let mut starts = Vec::new();
        for text in texts {
            self.spelled.push((name, text.clone()));
            let rest = self.sequence(&parts[index + 1..], next);
            self.spelled.pop();
            starts.push(self.literal(&Literal::exact(text), rest));
        }
        if let Some(round) = round_of(pattern) {
            let rest = parts[index + 1..].iter().rfold(next, |next, part| self.pattern(part, next));
            starts.push(self.remember(name, rest, &|nfa, next| nfa.repeat(1, None, next, &*round)));
        }
        let next = self.add(Node::Split(starts));
        parts[..index].iter().rfold(next, |next, part| self.pattern(part, next))
    }

    /// The name that a part gives, its pattern, and the texts to spell out, if there are any.
    fn fixed_texts(&self, part: &'g Pattern) -> Option<(usize, &'g Pattern, Vec<String>)> {
        let Pattern::Remember(name, pattern) = part else { return None };
        if self.far_names.contains(name.id) || self.spelled.len() == MOST_NAMES {
            return None;
        }
        let texts =
            round_of(pattern).map(|_| vec![String::new()]).or_else(|| texts(self.grammar, pattern, &mut 100))?;
        Some((name.id, pattern, texts))
    }

    /// The start of what `body` adds before `next`, with its text remembered.
    pub(super) fn remember(&mut self, name: usize, next: NodeId, body: &dyn Fn(&mut Self, NodeId) -> NodeId) -> NodeId {
        self.remembered.push(name);
        let close = self.add(Node::Call(CallKind::Close, name, next));
        let start = body(self, close);
        self.add(Node::Call(CallKind::Open, name, start))
    }

    /// The start of a later `name` before `next`.
    pub(super) fn recall(&mut self, name: usize, next: NodeId) -> NodeId {
        match self.spelled_text(name) {
            Some(text) => self.literal(&Literal::exact(text), next),
            None => self.add(Node::Call(CallKind::Recall, name, next)),
        }
    }

    pub(super) fn spelled_text(&self, name: usize) -> Option<&str> {
        self.spelled.iter().find(|(known, _)| *known == name).map(|(_, text)| text.as_str())
    }

    /// The start of one token's pattern inside another. Its names and its lazy repetitions end with it.
    pub(super) fn inlined(&mut self, pattern: &'g Pattern, next: NodeId) -> NodeId {
        let (outer, unsettled) = (std::mem::take(&mut self.remembered), self.unsettled.len());
        let spelled = std::mem::take(&mut self.spelled);
        let has_names = pattern.count(&|it| matches!(it, Pattern::Remember(..))) > 0;
        let end = if has_names { self.add(Node::Split(Vec::new())) } else { next };
        let start = self.pattern(pattern, end);
        self.settle(unsettled, |_| true, end);
        let names = std::mem::replace(&mut self.remembered, outer);
        self.spelled = spelled;
        if has_names {
            let goes_on = !matches!(self.nodes[next], Node::Match(_));
            let forget = |next, name| self.add(Node::Call(CallKind::Forget, name, next));
            let after = names.into_iter().filter(|_| goes_on).fold(next, forget);
            self.nodes[end] = Node::Split(vec![after]);
        }
        start
    }
}

/// The names whose text can be asked for where it is not the last one given in the same sequence.
pub(super) fn far_names(grammar: &Grammar) -> BitSet {
    let mut pending: Vec<&Pattern> = grammar.tokens.iter().map(|token| &token.pattern).collect();
    pending.extend(grammar.skips.iter().map(|skip| &skip.pattern));
    // For each name, how often it is asked for, and how often near where it is given.
    let mut uses: Map<usize, [usize; 2]> = Map::new();
    while let Some(pattern) = pending.pop() {
        pending.extend(pattern.inner());
        if let Pattern::Recall(name) = pattern {
            uses.get_or_default(name.id)[0] += 1;
        }
        let Pattern::Sequence(parts) = pattern else { continue };
        for (index, part) in parts.iter().enumerate() {
            let Pattern::Remember(name, _) = part else { continue };
            let count =
                |test: &dyn Fn(&Pattern) -> bool| parts[index + 1..].iter().map(|it| it.count(test)).sum::<usize>();
            if count(&|it| matches!(it, Pattern::Remember(other, _) if other.id == name.id)) == 0 {
                uses.get_or_default(name.id)[1] +=
                    count(&|it| matches!(it, Pattern::Recall(other) if other.id == name.id));
            }
        }
    }
    uses.iter().filter(|(_, [all, near])| all != near).map(|(&name, _)| name).collect()
}

/// Adds some nodes before a given one, and returns their start.
type Builder<'g> = Box<dyn Fn(&mut Nfa<'g>, NodeId) -> NodeId + 'g>;

/// What adds one round, if a pattern is a greedy `*`.
fn round_of(pattern: &Pattern) -> Option<Builder<'_>> {
    match pattern {
        Pattern::Star(inner) => Some(Box::new(|nfa, next| nfa.pattern(inner, next))),
        Pattern::Regex(regex) => match regex.kind() {
            HirKind::Repetition(it)
                if it.greedy && (it.min, it.max) == (0, None) && only_character(&it.sub).is_some() =>
            {
                Some(Box::new(|nfa, next| nfa.regex(&it.sub, false, next)))
            }
            _ => None,
        },
        _ => None,
    }
}

/// All the texts of a pattern, if it is plain that they are few. It looks into at most so many `steps`.
fn texts(grammar: &Grammar, pattern: &Pattern, steps: &mut usize) -> Option<Vec<String>> {
    *steps = steps.checked_sub(1)?;
    match pattern {
        Pattern::Literal(literal) if !literal.any_case => Some(vec![literal.text.clone()]),
        Pattern::Regex(regex) => texts_of_regex(regex),
        Pattern::Token(token) => texts(grammar, &grammar.token(*token).pattern, steps),
        Pattern::Either(ways) => few(ways.iter().map(|way| texts(grammar, way, steps))),
        Pattern::Optional(inner) => few([texts(grammar, inner, steps), Some(vec![String::new()])]),
        _ => None,
    }
}

fn texts_of_regex(regex: &Hir) -> Option<Vec<String>> {
    match regex.kind() {
        HirKind::Literal(bytes) => Some(vec![String::from_utf8_lossy(&bytes.0).into()]),
        HirKind::Class(class) => {
            let characters = set_of(class).into_iter().flat_map(|(first, last)| first..=last);
            few(characters.map(|code| Some(vec![char::from_u32(code)?.into()])))
        }
        HirKind::Alternation(ways) => few(ways.iter().map(texts_of_regex)),
        _ => None,
    }
}

fn few(lists: impl IntoIterator<Item = Option<Vec<String>>>) -> Option<Vec<String>> {
    lists.into_iter().try_fold(Vec::new(), |all, more| Some([all, more?].concat()).filter(|it| it.len() <= MOST_TEXTS))
}
