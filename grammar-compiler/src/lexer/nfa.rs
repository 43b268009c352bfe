//! Patterns as a nondeterministic automaton over characters.
//!
//! What a finite automaton cannot do becomes a call of a *machine*, a pattern with a start of its
//! own: a token that refers to itself, a lookahead of more than one character, and an exclusion or
//! a lazy repetition in the middle of a pattern.

use std::ops::Range;

use bindwise_runtime::tables::format::{CallKind, REJECT};
use regex_syntax::hir::{Hir, HirKind};

use super::classes::{CharSet, set_of, set_of_char, word_characters};
use crate::collections::{BitSet, Map, Set};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, LanguageId, Lexeme, Literal, Pattern, TokenId};
use crate::span::Span;

/// The most nodes that all patterns together may have.
const MOST_NODES: usize = 100_000;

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

/// The automaton of all of a grammar's patterns. A *candidate* is the number that a pattern reports when it matches.
pub struct Nfa<'g> {
    grammar: &'g Grammar,
    /// The words that `- keywords` excludes.
    keywords: &'g [(Literal, LanguageId)],
    /// The nodes.
    pub nodes: Vec<Node>,
    /// The character sets that they test.
    pub sets: Set<CharSet>,
    /// The first node of each machine.
    pub machines: Vec<NodeId>,
    /// Machines by the address of their pattern.
    machine_of: Map<*const Pattern, usize>,
    /// The machines that are called, but have no nodes yet.
    unbuilt: Vec<(usize, &'g Pattern)>,
    /// The tokens that refer to themselves.
    recursive: BitSet,
    /// The set of the characters of a word, once it is needed.
    word: Option<usize>,
    /// Where each candidate's nodes end, and where it was written.
    spans: Vec<(NodeId, Span)>,
}

impl<'g> Nfa<'g> {
    /// An automaton with no nodes yet.
    pub fn new(grammar: &'g Grammar, keywords: &'g [(Literal, LanguageId)]) -> Self {
        Self {
            grammar,
            keywords,
            nodes: Vec::new(),
            sets: Set::new(),
            machines: Vec::new(),
            machine_of: Map::new(),
            unbuilt: Vec::new(),
            recursive: (0..grammar.tokens.len()).filter(|&token| is_recursive(grammar, TokenId(token))).collect(),
            word: None,
            spans: Vec::new(),
        }
    }

    /// Adds a lexeme, or with `None` the end of the input. A word ends only at the end of a name, unless it is `glued`.
    ///
    /// # Errors
    ///
    /// If the automaton gets too large.
    pub fn add_lexeme(
        &mut self,
        lexeme: Option<&Lexeme>,
        glued: bool,
        candidate: usize,
        span: Span,
    ) -> Result<NodeId, Diagnostic> {
        if let Some(Lexeme::Token(token)) = lexeme {
            let token = self.grammar.token(*token);
            return self.add_pattern(&token.pattern, candidate, token.span);
        }
        let mut next = self.add(Node::Match(candidate as u16));
        let start = if let Some(Lexeme::Literal(literal)) = lexeme {
            if literal.is_word() && !glued {
                let word = *self.word.get_or_insert_with(|| self.sets.intern(word_characters()));
                next = self.add(Node::Peek(false, word, next));
            }
            self.literal(literal, next)
        } else {
            self.add(Node::End(next))
        };
        self.finish(start, span)
    }

    /// Adds a pattern, and returns its start.
    ///
    /// # Errors
    ///
    /// If the automaton gets too large.
    pub fn add_pattern(&mut self, pattern: &'g Pattern, candidate: usize, span: Span) -> Result<NodeId, Diagnostic> {
        let start = self.whole(pattern, candidate as u16);
        while let Some((machine, pattern)) = self.unbuilt.pop().filter(|_| !self.is_full()) {
            self.machines[machine] = self.whole(pattern, 0);
        }
        self.finish(start, span)
    }

    fn finish(&mut self, start: NodeId, span: Span) -> Result<NodeId, Diagnostic> {
        self.spans.push((self.nodes.len(), span));
        let message =
            || format!("this pattern is too large: spelled out, the patterns have more than {MOST_NODES} parts");
        if self.is_full() { Err(Diagnostic::error(span, message())) } else { Ok(start) }
    }

    /// Where the pattern was written that has the most of these nodes, which are in order.
    pub fn span_of_most(&self, nodes: &[NodeId]) -> Span {
        let owner = |node: &NodeId| self.spans.partition_point(|&(end, _)| end <= *node);
        let longest = nodes.chunk_by(|a, b| owner(a) == owner(b)).max_by_key(|run| run.len());
        self.spans[longest.map_or(0, |run| owner(&run[0]))].1
    }

    /// Once it is, patterns are no longer spelled out, and [`finish`](Self::finish) reports it.
    fn is_full(&self) -> bool {
        self.nodes.len() > MOST_NODES
    }

    fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// The start of a pattern that ends in a match. At this level an exclusion needs no call.
    fn whole(&mut self, mut pattern: &'g Pattern, candidate: u16) -> NodeId {
        let mut starts = Vec::new();
        loop {
            pattern = match pattern {
                Pattern::Token(token) => &self.grammar.token(*token).pattern,
                Pattern::Except { pattern, words, keywords } => {
                    let rejected = self.add(Node::Match(candidate | REJECT));
                    let reserved =
                        self.keywords.iter().filter(|(_, language)| Some(*language) == *keywords).map(|it| &it.0);
                    starts.extend(words.iter().chain(reserved).map(|word| self.literal(word, rejected)));
                    pattern
                }
                _ => break,
            };
        }
        let matched = self.add(Node::Match(candidate));
        starts.push(self.pattern(pattern, true, matched));
        self.add(Node::Split(starts))
    }

    fn call(&mut self, kind: CallKind, pattern: &'g Pattern, next: NodeId) -> NodeId {
        let machine = *self.machine_of.get_or_insert_with(pattern, |_| {
            self.unbuilt.push((self.machines.len(), pattern));
            self.machines.push(0);
            self.machines.len() - 1
        });
        self.add(Node::Call(kind, machine, next))
    }

    /// The start of `pattern` before `next`. It is `anchored` if it can start at only one offset.
    fn pattern(&mut self, pattern: &'g Pattern, anchored: bool, next: NodeId) -> NodeId {
        match pattern {
            _ if self.is_full() => next,
            Pattern::Literal(literal) => self.literal(literal, next),
            Pattern::Regex(hir) if !is_lazy(hir) => self.regex(hir, next),
            Pattern::Regex(hir) if anchored => {
                let cut = self.add(Node::Split(Vec::new()));
                let start = self.regex(hir, cut);
                self.nodes[cut] = Node::Cut(cut + 1..self.nodes.len(), next);
                start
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
                let parts = patterns.iter().enumerate().rev();
                parts.fold(next, |next, (index, pattern)| self.pattern(pattern, anchored && index <= fixed, next))
            }
            Pattern::Either(patterns) => {
                let starts = patterns.iter().map(|pattern| self.pattern(pattern, anchored, next)).collect();
                self.add(Node::Split(starts))
            }
            Pattern::Optional(inner) => self.repeat(0, Some(1), next, &|nfa, next| nfa.pattern(inner, anchored, next)),
            Pattern::Star(inner) => self.repeat(0, None, next, &|nfa, next| nfa.pattern(inner, false, next)),
            Pattern::Plus(inner) => self.repeat(1, None, next, &|nfa, next| nfa.pattern(inner, false, next)),
            Pattern::Lookahead { positive, pattern } => match self.single_character(pattern) {
                Some(set) => {
                    let set = self.sets.intern(set);
                    self.add(Node::Peek(*positive, set, next))
                }
                None => self.call(if *positive { CallKind::Is } else { CallKind::IsNot }, pattern, next),
            },
        }
    }

    /// The start of `least` to `most` rounds of `body` before `next`.
    fn repeat(
        &mut self,
        mut least: u32,
        most: Option<u32>,
        next: NodeId,
        body: &dyn Fn(&mut Self, NodeId) -> NodeId,
    ) -> NodeId {
        let mut start = next;
        if let Some(most) = most {
            for _ in (least..most).take(MOST_NODES) {
                let more = body(self, start);
                start = self.add(Node::Split(vec![more, next]));
            }
        } else {
            let again = self.add(Node::Split(Vec::new()));
            let first = body(self, again);
            self.nodes[again] = Node::Split(vec![first, next]);
            (start, least) = if least == 0 { (again, 0) } else { (first, least - 1) };
        }
        (0..least).take(MOST_NODES).fold(start, |next, _| body(self, next))
    }

    /// The characters that a pattern matches, if it is plain that it takes exactly one.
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

    fn take(&mut self, set: CharSet, next: NodeId) -> NodeId {
        let set = self.sets.intern(set);
        self.add(Node::Take(set, next))
    }

    fn literal(&mut self, literal: &Literal, next: NodeId) -> NodeId {
        literal.text.chars().rfold(next, |next, character| self.take(set_of_char(character, literal.any_case), next))
    }

    fn regex(&mut self, hir: &Hir, next: NodeId) -> NodeId {
        match hir.kind() {
            _ if self.is_full() => next,
            HirKind::Empty | HirKind::Look(_) => self.add(Node::Split(vec![next])),
            HirKind::Literal(bytes) => {
                self.literal(&Literal { text: String::from_utf8_lossy(&bytes.0).into(), any_case: false }, next)
            }
            HirKind::Class(class) => self.take(set_of(class), next),
            HirKind::Capture(capture) => self.regex(&capture.sub, next),
            HirKind::Concat(parts) => parts.iter().rev().fold(next, |next, part| self.regex(part, next)),
            HirKind::Alternation(parts) => {
                let starts = parts.iter().map(|part| self.regex(part, next)).collect();
                self.add(Node::Split(starts))
            }
            HirKind::Repetition(it) => self.repeat(it.min, it.max, next, &|nfa, next| nfa.regex(&it.sub, next)),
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
