//! `name:A`, and a later `name`.
//!
//! Where A is one of a few fixed texts, as a quote is, what follows is spelled out once for each and needs no call.

use bindwise_runtime::tables::format::CallKind;
use regex_syntax::hir::{Hir, HirKind};

use super::classes::set_of;
use super::nfa::{Nfa, Node, NodeId};
use crate::grammar::{Grammar, Literal, Pattern};

/// The most texts that are spelled out for one name, and the most such names inside each other.
const MOST_TEXTS: usize = 6;
const MOST_NAMES: usize = 2;

impl<'g> Nfa<'g> {
    /// The start of a sequence before `next`.
    pub(super) fn sequence(&mut self, parts: &'g [Pattern], next: NodeId) -> NodeId {
        let fixed = (0..parts.len()).find_map(|index| Some((index, self.fixed_texts(&parts[index..])?)));
        let (before, next) = match fixed {
            None => (parts, next),
            Some((index, (name, texts))) => {
                let way = |text: String| {
                    self.spelled.push((name, text.clone()));
                    let rest = self.sequence(&parts[index + 1..], next);
                    self.spelled.pop();
                    self.literal(&Literal::exact(text), rest)
                };
                let starts = texts.into_iter().map(way).collect();
                (&parts[..index], self.add(Node::Split(starts)))
            }
        };
        before.iter().rfold(next, |next, part| self.pattern(part, next))
    }

    /// The name that the first of these parts gives and its texts, if those are few and only these parts mention it.
    fn fixed_texts(&self, parts: &[Pattern]) -> Option<(usize, Vec<String>)> {
        let Pattern::Remember(name, pattern) = &parts[0] else { return None };
        let is_recall = |it: &Pattern| matches!(it, Pattern::Recall(other) if other.id == name.id);
        let recalls: usize = parts[1..].iter().map(|part| part.count(&is_recall)).sum();
        let is_alone = recalls + 1 == self.mentions[&name.id] && self.spelled.len() < MOST_NAMES;
        Some((name.id, is_alone.then(|| texts(self.grammar, pattern, &mut 100))??))
    }

    /// The start of `name:pattern` before `next`.
    pub(super) fn remember(&mut self, name: usize, pattern: &'g Pattern, next: NodeId) -> NodeId {
        self.remembered.push(name);
        let close = self.add(Node::Call(CallKind::Close, name, next));
        let start = self.pattern(pattern, close);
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
