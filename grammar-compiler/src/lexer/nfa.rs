//! Patterns as a nondeterministic automaton over characters.
//!
//! What a finite automaton cannot do becomes a call of a *machine*, a pattern with a start of its
//! own: a token that refers to itself, a lookahead of more than one character, and an exclusion or
//! a lazy repetition in the middle of a pattern.

use std::ops::Range;

use bindwise_runtime::tables::format::{CallKind, REJECT};
use regex_syntax::hir::{Hir, HirKind};

use super::classes::{CharSet, set_of, set_of_char, word_characters};
use crate::collections::{BitSet, Interner, QuickMap};
use crate::grammar::{Grammar, LanguageId, Lexeme, Literal, Pattern, TokenId};

/// The most nodes that all patterns together may have.
pub const MOST_NODES: usize = 100_000;

/// An index into [`Nfa::nodes`].
pub type NodeId = usize;

/// One node, with the node or nodes that follow it.
#[derive(Clone, Debug)]
pub enum Node {
    /// Takes a character of this set.
    Take(usize, NodeId),
    /// Goes on in each of these ways.
    Split(Vec<NodeId>),
    /// Goes on if the next character is in this set, or if it is not.
    Peek(bool, usize, NodeId),
    /// Goes on at the end of the input.
    End(NodeId),
    /// Ends a lazy expression, whose other nodes then stop.
    Cut(Range<NodeId>, NodeId),
    /// Asks a machine, or an extern.
    Call(CallKind, usize, NodeId),
    /// A candidate matches, or with [`REJECT`] the text is a word that it excludes.
    Match(u16),
}

/// The patterns have more than [`MOST_NODES`].
pub struct TooLarge;

/// The automaton of all of a grammar's patterns.
pub struct Nfa<'g> {
    grammar: &'g Grammar,
    /// The words that `- keywords` excludes.
    keywords: &'g [(Literal, LanguageId)],
    /// The nodes.
    pub nodes: Vec<Node>,
    /// The character sets that they test.
    pub sets: Interner<CharSet>,
    /// The first node of each machine.
    pub machines: Vec<NodeId>,
    /// Machines by the address of their pattern.
    machine_of: QuickMap<*const Pattern, usize>,
    unbuilt: Vec<(usize, &'g Pattern)>,
    recursive: BitSet,
    word: Option<usize>,
}

impl<'g> Nfa<'g> {
    /// An automaton with no nodes yet.
    pub fn new(grammar: &'g Grammar, keywords: &'g [(Literal, LanguageId)]) -> Self {
        Self {
            grammar,
            keywords,
            nodes: Vec::new(),
            sets: Interner::default(),
            machines: Vec::new(),
            machine_of: QuickMap::default(),
            unbuilt: Vec::new(),
            recursive: (0..grammar.tokens.len()).filter(|&token| is_recursive(grammar, TokenId(token))).collect(),
            word: None,
        }
    }

    fn add(&mut self, node: Node) -> Result<NodeId, TooLarge> {
        self.nodes.push(node);
        if self.nodes.len() > MOST_NODES { Err(TooLarge) } else { Ok(self.nodes.len() - 1) }
    }

    /// The start of the end of the input as a candidate.
    pub fn end_of_input(&mut self, candidate: u16) -> Result<NodeId, TooLarge> {
        let matched = self.add(Node::Match(candidate))?;
        self.add(Node::End(matched))
    }

    /// The start of a lexeme as a candidate. A word ends only at the end of a name, unless it is `glued`.
    pub fn lexeme(&mut self, lexeme: &Lexeme, glued: bool, candidate: u16) -> Result<NodeId, TooLarge> {
        match lexeme {
            Lexeme::Token(token) => self.candidate(&self.grammar.token(*token).pattern, candidate),
            Lexeme::Literal(literal) => {
                let mut next = self.add(Node::Match(candidate))?;
                if literal.is_word() && !glued {
                    let word = *self.word.get_or_insert_with(|| self.sets.intern(word_characters()));
                    next = self.add(Node::Peek(false, word, next))?;
                }
                self.literal(literal, next)
            }
        }
    }

    /// The start of a pattern as a candidate.
    pub fn candidate(&mut self, pattern: &'g Pattern, candidate: u16) -> Result<NodeId, TooLarge> {
        let start = self.whole(pattern, candidate)?;
        while let Some((machine, pattern)) = self.unbuilt.pop() {
            self.machines[machine] = self.whole(pattern, 0)?;
        }
        Ok(start)
    }

    fn whole(&mut self, mut pattern: &'g Pattern, candidate: u16) -> Result<NodeId, TooLarge> {
        let mut starts = Vec::new();
        loop {
            pattern = match pattern {
                Pattern::Token(token) => &self.grammar.token(*token).pattern,
                Pattern::Except { pattern, words, keywords } => {
                    let rejected = self.add(Node::Match(candidate | REJECT))?;
                    let reserved = self.keywords.iter().filter(|(_, language)| Some(*language) == *keywords);
                    for word in words.iter().chain(reserved.map(|(word, _)| word)) {
                        starts.push(self.literal(word, rejected)?);
                    }
                    pattern
                }
                _ => break,
            };
        }
        let matched = self.add(Node::Match(candidate))?;
        starts.push(self.pattern(pattern, true, matched)?);
        self.add(Node::Split(starts))
    }

    fn call(&mut self, kind: CallKind, pattern: &'g Pattern, next: NodeId) -> Result<NodeId, TooLarge> {
        let machine = *self.machine_of.get_or_insert_with(pattern, |_| {
            self.unbuilt.push((self.machines.len(), pattern));
            self.machines.push(0);
            self.machines.len() - 1
        });
        self.add(Node::Call(kind, machine, next))
    }

    /// The start of `pattern` before `next`. It is `anchored` if it can start at only one offset.
    fn pattern(&mut self, pattern: &'g Pattern, anchored: bool, next: NodeId) -> Result<NodeId, TooLarge> {
        match pattern {
            Pattern::Literal(literal) => self.literal(literal, next),
            Pattern::Regex(hir) if !is_lazy(hir) => self.regex(hir, next),
            Pattern::Regex(hir) if anchored => {
                let cut = self.add(Node::Split(Vec::new()))?;
                let start = self.regex(hir, cut)?;
                self.nodes[cut] = Node::Cut(cut + 1..self.nodes.len(), next);
                Ok(start)
            }
            Pattern::Regex(_) | Pattern::Except { .. } => self.call(CallKind::Take, pattern, next),
            Pattern::Token(token) if self.recursive.contains(token.0) => {
                self.call(CallKind::Take, &self.grammar.token(*token).pattern, next)
            }
            Pattern::Token(token) => self.pattern(&self.grammar.token(*token).pattern, anchored, next),
            Pattern::Extern(_) => {
                let is_this = |(token, _)| std::ptr::eq(&self.grammar.token(token).pattern, pattern);
                let index = self.grammar.externs().position(is_this).unwrap_or(0);
                self.add(Node::Call(CallKind::Extern, index, next))
            }
            Pattern::Sequence(patterns) => {
                let is_fixed = |pattern: &&Pattern| matches!(pattern, Pattern::Literal(_) | Pattern::Lookahead { .. });
                let fixed = patterns.iter().take_while(is_fixed).count();
                let mut parts = patterns.iter().enumerate().rev();
                parts.try_fold(next, |next, (index, pattern)| self.pattern(pattern, anchored && index <= fixed, next))
            }
            Pattern::Either(patterns) => {
                let starts =
                    patterns.iter().map(|pattern| self.pattern(pattern, anchored, next)).collect::<Result<_, _>>()?;
                self.add(Node::Split(starts))
            }
            Pattern::Optional(inner) => {
                let start = self.pattern(inner, anchored, next)?;
                self.add(Node::Split(vec![start, next]))
            }
            Pattern::Star(inner) => Ok(self.repeat(next, |nfa, again| nfa.pattern(inner, false, again))?.0),
            Pattern::Plus(inner) => Ok(self.repeat(next, |nfa, again| nfa.pattern(inner, false, again))?.1),
            Pattern::Lookahead { positive, pattern } => match self.single_character(pattern) {
                Some(set) => {
                    let set = self.sets.intern(set);
                    self.add(Node::Peek(*positive, set, next))
                }
                None => self.call(if *positive { CallKind::Is } else { CallKind::IsNot }, pattern, next),
            },
        }
    }

    /// A loop before `next`: its start for zero or more rounds, and for one or more.
    fn repeat(
        &mut self,
        next: NodeId,
        body: impl FnOnce(&mut Self, NodeId) -> Result<NodeId, TooLarge>,
    ) -> Result<(NodeId, NodeId), TooLarge> {
        let again = self.add(Node::Split(Vec::new()))?;
        let start = body(self, again)?;
        self.nodes[again] = Node::Split(vec![start, next]);
        Ok((again, start))
    }

    fn single_character(&self, pattern: &Pattern) -> Option<CharSet> {
        let only = |text: &str, any_case| text.parse().ok().map(|character| set_of_char(character, any_case));
        match pattern {
            Pattern::Literal(literal) => only(&literal.text, literal.any_case),
            Pattern::Regex(hir) => match hir.kind() {
                HirKind::Class(class) => Some(set_of(class)),
                HirKind::Literal(bytes) => only(&String::from_utf8_lossy(&bytes.0), false),
                _ => None,
            },
            Pattern::Token(token) => self.single_character(&self.grammar.token(*token).pattern),
            _ => None,
        }
    }

    fn take(&mut self, set: CharSet, next: NodeId) -> Result<NodeId, TooLarge> {
        let set = self.sets.intern(set);
        self.add(Node::Take(set, next))
    }

    fn literal(&mut self, literal: &Literal, next: NodeId) -> Result<NodeId, TooLarge> {
        literal
            .text
            .chars()
            .rev()
            .try_fold(next, |next, character| self.take(set_of_char(character, literal.any_case), next))
    }

    fn regex(&mut self, hir: &Hir, next: NodeId) -> Result<NodeId, TooLarge> {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => self.add(Node::Split(vec![next])),
            HirKind::Literal(bytes) => {
                self.literal(&Literal { text: String::from_utf8_lossy(&bytes.0).into(), any_case: false }, next)
            }
            HirKind::Class(class) => self.take(set_of(class), next),
            HirKind::Capture(capture) => self.regex(&capture.sub, next),
            HirKind::Concat(parts) => parts.iter().rev().try_fold(next, |next, part| self.regex(part, next)),
            HirKind::Alternation(parts) => {
                let starts = parts.iter().map(|part| self.regex(part, next)).collect::<Result<_, _>>()?;
                self.add(Node::Split(starts))
            }
            HirKind::Repetition(repetition) => {
                let (mut start, mut required) = (next, repetition.min);
                if let Some(most) = repetition.max {
                    for _ in required..most {
                        let more = self.regex(&repetition.sub, start)?;
                        start = self.add(Node::Split(vec![more, next]))?;
                    }
                } else {
                    let (any, some) = self.repeat(next, |nfa, again| nfa.regex(&repetition.sub, again))?;
                    start = if required == 0 { any } else { some };
                    required = required.saturating_sub(1);
                }
                (0..required).try_fold(start, |next, _| self.regex(&repetition.sub, next))
            }
        }
    }
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy) || hir.kind().subs().iter().any(is_lazy)
}

fn is_recursive(grammar: &Grammar, token: TokenId) -> bool {
    let mut seen = BitSet::new();
    let mut pending = vec![&grammar.token(token).pattern];
    while let Some(pattern) = pending.pop() {
        pending.extend(pattern.inner());
        if let Pattern::Token(other) = pattern
            && seen.insert(other.0)
        {
            pending.push(&grammar.token(*other).pattern);
        }
    }
    seen.contains(token.0)
}
