//! Patterns as a nondeterministic automaton over characters.
//!
//! What a finite automaton cannot do becomes a call of a *machine*, a pattern with a start of its
//! own: a token that refers to itself, a lookahead of more than one character, and an exclusion in
//! the middle of a pattern.

use std::ops::Range;

use bindwise_runtime::tables::format::{CallKind, REJECT};
use regex_syntax::hir::{Hir, HirKind};

use super::anchors::Watch;
use super::back_references;
use super::classes::{CharSet, USUAL_WORD_CHARACTERS, only_character, set_of, set_of_char};
use super::lazy::Lazy;
use super::words::{self, Word};
use crate::collections::{BitSet, Map, Set};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Ending, Grammar, LanguageId, Lexeme, Literal, Pattern, TokenId};
use crate::span::Span;

/// The most nodes that all patterns together may have.
const MOST_NODES: usize = 100_000;

/// How many of those a lazy repetition counts as, for the sets of nodes that go with it.
const NODES_PER_LAZY: usize = 200;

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
    /// Starts this lazy repetition.
    Enter(usize, NodeId),
    /// Leaves one that may go on as well.
    Exit(NodeId),
    /// Ends the closer of this lazy repetition, whose nodes then stop.
    Cut(usize, NodeId),
    /// Leaves this lazy repetition if that machine matches, and lets it go on only if it does not.
    Gate(usize, usize, NodeId),
    /// Stands in a row whose last character is in this set, or is not. No edge leads to it.
    Fact(usize, bool),
    /// Asks a machine, an extern or the table of words, or works on a remembered text.
    Call(CallKind, usize, NodeId),
    /// A candidate matches, or with [`REJECT`] the text is a word that it excludes.
    Match(u16),
}

/// The automaton of all of a grammar's patterns. A *candidate* is the number that a pattern reports when it matches.
pub struct Nfa<'g> {
    pub(super) grammar: &'g Grammar,
    /// The words that `- keywords` excludes.
    keywords: &'g [(Literal, LanguageId)],
    /// The nodes.
    pub nodes: Vec<Node>,
    /// The character sets that they test.
    pub sets: Set<CharSet>,
    /// Those that were given as a regular expression.
    pub(super) named_sets: Map<&'static str, usize>,
    word_sets: Map<usize, usize>,
    /// The first node of each machine.
    pub machines: Vec<NodeId>,
    /// Machines by the address of their pattern and the texts spelled out in it, and by the set that they take.
    machine_of: Map<(*const Pattern, Spelled), usize>,
    pub(super) set_machines: Map<usize, usize>,
    /// The machines that are called, but have no nodes yet.
    unbuilt: Vec<(usize, &'g Pattern, Spelled)>,
    /// The tokens that refer to themselves.
    recursive: BitSet,
    pub(super) lazies: Vec<Lazy>,
    /// The lazy repetitions whose rest is not complete yet.
    pub(super) unsettled: Vec<usize>,
    pub(super) watches: Vec<Watch>,
    /// The sets that the current pattern looks behind for.
    pub(super) watched: BitSet,
    /// The names of back-references that are used outside the sequence that gives them.
    pub(super) far_names: BitSet,
    /// The names that the current token remembers a text for, and those that stand for a fixed text here.
    pub(super) remembered: Vec<usize>,
    pub(super) spelled: Spelled,
    /// The table of words, if the grammar has one, and how many groups that has.
    pub(super) words: Option<Vec<Word>>,
    groups: usize,
    /// For each language, the group of its keywords and the set of their initials.
    keyword_groups: Map<LanguageId, [usize; 2]>,
    /// The nodes of literals and of excluded words.
    fixed_texts: BitSet,
    /// Where each candidate's nodes end, and where it was written.
    pub(super) candidates: Vec<(NodeId, Span)>,
}

/// Names of back-references, each with its text.
type Spelled = Vec<(usize, String)>;

impl<'g> Nfa<'g> {
    /// An automaton with no nodes yet. If it `has_table`, most keywords get none.
    pub fn new(grammar: &'g Grammar, keywords: &'g [(Literal, LanguageId)], has_table: bool) -> Self {
        Self {
            grammar,
            keywords,
            nodes: Vec::new(),
            sets: Set::new(),
            named_sets: Map::new(),
            word_sets: Map::new(),
            machines: Vec::new(),
            machine_of: Map::new(),
            set_machines: Map::new(),
            unbuilt: Vec::new(),
            recursive: (0..grammar.tokens.len()).filter(|&token| is_recursive(grammar, TokenId(token))).collect(),
            lazies: Vec::new(),
            unsettled: Vec::new(),
            watches: Vec::new(),
            watched: BitSet::new(),
            far_names: back_references::far_names(grammar),
            remembered: Vec::new(),
            spelled: Vec::new(),
            words: has_table.then(Vec::new),
            groups: 0,
            keyword_groups: Map::new(),
            fixed_texts: BitSet::new(),
            candidates: Vec::new(),
        }
    }

    /// Adds a lexeme, or with `None` the end of the input. Only a literal has an `ending`.
    ///
    /// # Errors
    ///
    /// If the automaton gets too large.
    pub fn add_lexeme(
        &mut self,
        lexeme: Option<&Lexeme>,
        ending: Ending,
        candidate: usize,
        span: Span,
    ) -> Result<NodeId, Diagnostic> {
        if let Some(Lexeme::Token(token)) = lexeme {
            let token = self.grammar.token(*token);
            return self.add_pattern(&token.pattern, candidate, token.span);
        }
        let first = self.nodes.len();
        let next = self.ending(ending, candidate);
        let start = match lexeme {
            Some(Lexeme::Literal(literal)) => self.literal(literal, next),
            _ => self.add(Node::End(next)),
        };
        (first..self.nodes.len()).for_each(|node| _ = self.fixed_texts.insert(node));
        self.finish(start, span)
    }

    /// Adds these terminals to the table of words, and returns the start of one call for them all.
    ///
    /// # Errors
    ///
    /// If the automaton gets too large.
    pub fn add_words(&mut self, words: &[(&Literal, usize)], ending: Ending, span: Span) -> Result<NodeId, Diagnostic> {
        let ([group, initials], next) = (self.group(words), self.ending(ending, 0));
        let start = self.look_up(group, initials, next);
        self.finish(start, span)
    }

    fn group(&mut self, members: &[(&Literal, usize)]) -> [usize; 2] {
        let (group, all) = (self.groups, self.words.get_or_insert_default());
        let first = all.len();
        all.extend(members.iter().map(|&(literal, terminal)| Word::new(literal, group, terminal)));
        self.groups += 1;
        [group, self.sets.intern(words::initials(&all[first..]))]
    }

    fn look_up(&mut self, group: usize, initials: usize, next: NodeId) -> NodeId {
        let call = self.add(Node::Call(CallKind::Words, group, next));
        self.add(Node::Peek(true, initials, call))
    }

    /// The node after the last character of a literal.
    fn ending(&mut self, ending: Ending, candidate: usize) -> NodeId {
        let matched = self.add(Node::Match(candidate as u16));
        let Ending::Word(characters) = ending else { return matched };
        let set = self.word_set(characters);
        self.add(Node::Peek(false, set, matched))
    }

    /// The set of the usual word characters, or of those at an index.
    pub(super) fn word_set(&mut self, index: Option<usize>) -> usize {
        let Some(index) = index else { return self.named_set(USUAL_WORD_CHARACTERS) };
        let ranges = self.grammar.word_characters.0[index].1.iter();
        let make = |_: &_| self.sets.intern(ranges.map(|it| (it.start().into(), it.end().into())).collect());
        *self.word_sets.get_or_insert_with(index, make)
    }

    /// Adds a pattern, and returns its start.
    ///
    /// # Errors
    ///
    /// If the automaton gets too large.
    pub fn add_pattern(&mut self, pattern: &'g Pattern, candidate: usize, span: Span) -> Result<NodeId, Diagnostic> {
        let first = self.nodes.len();
        let start = self.whole(pattern, candidate as u16);
        while let Some((machine, pattern, spelled)) = self.unbuilt.pop().filter(|_| !self.is_full()) {
            self.spelled = spelled;
            self.machines[machine] = self.whole(pattern, 0);
        }
        self.spelled.clear();
        self.watch(first);
        self.finish(start, span)
    }

    fn finish(&mut self, start: NodeId, span: Span) -> Result<NodeId, Diagnostic> {
        self.candidates.push((self.nodes.len(), span));
        if !self.is_full() {
            return Ok(start);
        }
        let culprit = match self.is_mostly_fixed_text() {
            true => "the grammar's literals are too many or too long",
            false => "this pattern is too large",
        };
        let message = format!("{culprit}: spelled out, the patterns have more than {MOST_NODES} parts");
        Err(Diagnostic::error(span, message))
    }

    /// Which of the candidates that were added a node belongs to.
    pub(super) fn owner(&self, node: NodeId) -> usize {
        self.candidates.partition_point(|&(end, _)| end <= node).min(self.candidates.len() - 1)
    }

    pub(super) fn nodes_of(&self, owner: usize) -> Range<NodeId> {
        owner.checked_sub(1).map_or(0, |before| self.candidates[before].0)..self.candidates[owner].0
    }

    pub(super) fn is_fixed_text(&self, node: NodeId) -> bool {
        self.fixed_texts.contains(node)
    }

    pub(super) fn is_mostly_fixed_text(&self) -> bool {
        2 * self.fixed_texts.len() > self.nodes.len() + NODES_PER_LAZY * self.lazies.len()
    }

    /// Once it is, patterns are no longer spelled out, and [`finish`](Self::finish) reports it.
    pub(super) fn is_full(&self) -> bool {
        self.nodes.len() + NODES_PER_LAZY * self.lazies.len() > MOST_NODES
    }

    pub(super) fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// The start of a pattern that ends in a match. At this level an exclusion needs no machine.
    fn whole(&mut self, mut pattern: &'g Pattern, candidate: u16) -> NodeId {
        let mut starts = Vec::new();
        loop {
            pattern = match pattern {
                Pattern::Token(token) => {
                    self.spelled.clear();
                    &self.grammar.token(*token).pattern
                }
                Pattern::Except { pattern, words, keywords } => {
                    self.exclude(words, *keywords, candidate, &mut starts);
                    pattern
                }
                _ => break,
            };
        }
        let matched = self.add(Node::Match(candidate));
        starts.push(self.pattern(pattern, matched));
        self.settle(0, |_| true, matched);
        self.add(Node::Split(starts))
    }

    /// Adds to `starts` the ways to find that a candidate's text is one of `words`, or a keyword of a language.
    fn exclude(&mut self, words: &[Literal], language: Option<LanguageId>, candidate: u16, starts: &mut Vec<NodeId>) {
        let rejected = self.add(Node::Match(candidate | REJECT));
        let keywords = self.keywords.iter().filter(|it| Some(it.1) == language).map(|it| &it.0);
        let (listed, spelled): (Vec<_>, Vec<_>) = keywords.partition(|it| self.words.is_some() && words::fits(it));
        starts.extend(words.iter().chain(spelled).map(|word| self.literal(word, rejected)));
        (rejected..self.nodes.len()).for_each(|node| _ = self.fixed_texts.insert(node));
        if let Some(language) = language.filter(|_| !listed.is_empty()) {
            let known = self.keyword_groups.get(&language).copied();
            let [group, initials] =
                known.unwrap_or_else(|| self.group(&Vec::from_iter(listed.iter().map(|&it| (it, 0)))));
            self.keyword_groups.insert(language, [group, initials]);
            starts.push(self.look_up(group, initials, rejected));
        }
    }

    fn call(&mut self, kind: CallKind, pattern: &'g Pattern, next: NodeId) -> NodeId {
        let recalls = pattern.count(&|it| matches!(it, Pattern::Recall(name) if self.spelled_text(name.id).is_some()));
        let spelled = if recalls > 0 { self.spelled.clone() } else { Vec::new() };
        let machine = *self.machine_of.get_or_insert_with((pattern, spelled), |(_, spelled)| {
            self.unbuilt.push((self.machines.len(), pattern, spelled.clone()));
            self.machines.push(0);
            self.machines.len() - 1
        });
        self.add(Node::Call(kind, machine, next))
    }

    /// The start of `pattern` before `next`.
    pub(super) fn pattern(&mut self, pattern: &'g Pattern, next: NodeId) -> NodeId {
        match pattern {
            _ if self.is_full() => next,
            Pattern::Literal(literal) => self.literal(literal, next),
            Pattern::Regex(hir) => {
                let unsettled = self.unsettled.len();
                let start = self.regex(hir, true, next);
                self.settle(unsettled, |lazy| !lazy.ends_regex, next);
                start
            }
            Pattern::Except { .. } => self.call(CallKind::Take, pattern, next),
            Pattern::Token(token) if self.recursive.contains(token.0) => {
                let outer = std::mem::take(&mut self.spelled);
                let start = self.call(CallKind::Take, &self.grammar.token(*token).pattern, next);
                self.spelled = outer;
                start
            }
            Pattern::Token(token) => self.inlined(&self.grammar.token(*token).pattern, next),
            Pattern::Extern(_) => {
                let is_this = |(token, _)| std::ptr::eq(&self.grammar.token(token).pattern, pattern);
                let index = self.grammar.externs().position(is_this).unwrap_or(0);
                self.add(Node::Call(CallKind::Extern, index, next))
            }
            Pattern::Sequence(patterns) => self.sequence(patterns, next),
            Pattern::Either(patterns) => {
                let starts = patterns.iter().map(|pattern| self.pattern(pattern, next)).collect();
                self.add(Node::Split(starts))
            }
            Pattern::Optional(inner) => self.repeat(0, Some(1), next, &|nfa, next| nfa.pattern(inner, next)),
            Pattern::Star(inner) => self.repeat(0, None, next, &|nfa, next| nfa.pattern(inner, next)),
            Pattern::Plus(inner) => self.repeat(1, None, next, &|nfa, next| nfa.pattern(inner, next)),
            Pattern::Lookahead { positive, pattern } => match self.single_character(pattern) {
                Some(set) => {
                    let set = self.sets.intern(set);
                    self.add(Node::Peek(*positive, set, next))
                }
                None => self.call(if *positive { CallKind::Is } else { CallKind::IsNot }, pattern, next),
            },
            Pattern::Remember(name, pattern) => self.remember(name.id, next, &|nfa, next| nfa.pattern(pattern, next)),
            Pattern::Recall(name) => self.recall(name.id, next),
        }
    }

    /// The start of `least` to `most` rounds of `body` before `next`.
    pub(super) fn repeat(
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
            Pattern::Regex(hir) => only_character(hir),
            Pattern::Recall(name) => only(self.spelled_text(name.id)?, false),
            Pattern::Token(token) => self.single_character(&self.grammar.token(*token).pattern),
            _ => None,
        }
    }

    fn take(&mut self, set: CharSet, next: NodeId) -> NodeId {
        let set = self.sets.intern(set);
        self.add(Node::Take(set, next))
    }

    pub(super) fn literal(&mut self, literal: &Literal, next: NodeId) -> NodeId {
        literal.text.chars().rfold(next, |next, character| self.take(set_of_char(character, literal.any_case), next))
    }

    /// The start of a part of a regular expression before `next`. If it `is_last`, nothing need follow it in there.
    pub(super) fn regex(&mut self, hir: &Hir, is_last: bool, next: NodeId) -> NodeId {
        match hir.kind() {
            _ if self.is_full() => next,
            HirKind::Empty => self.add(Node::Split(vec![next])),
            HirKind::Look(look) => self.anchor(*look, next),
            HirKind::Literal(bytes) => self.literal(&Literal::exact(String::from_utf8_lossy(&bytes.0)), next),
            HirKind::Class(class) => self.take(set_of(class), next),
            HirKind::Capture(capture) => self.regex(&capture.sub, is_last, next),
            HirKind::Concat(parts) => {
                let from_last = parts.iter().rev().enumerate();
                from_last.fold(next, |next, (index, part)| self.regex(part, is_last && index == 0, next))
            }
            HirKind::Alternation(parts) => {
                let starts = parts.iter().map(|part| self.regex(part, is_last, next)).collect();
                self.add(Node::Split(starts))
            }
            HirKind::Repetition(it) if !it.greedy && it.max != Some(it.min) => self.lazy(it, is_last, next),
            HirKind::Repetition(it) => {
                self.repeat(it.min, it.max, next, &|nfa, next| nfa.regex(&it.sub, is_last, next))
            }
        }
    }
}

fn is_recursive(grammar: &Grammar, token: TokenId) -> bool {
    reaches(grammar, token, &|pattern| matches!(pattern, Pattern::Token(other) if *other == token))
}

/// Whether some part of a token's pattern passes a test, or of a token that it leads to.
pub(super) fn reaches(grammar: &Grammar, token: TokenId, test: &dyn Fn(&Pattern) -> bool) -> bool {
    let mut seen = BitSet::new();
    let mut pending = vec![&grammar.token(token).pattern];
    while let Some(pattern) = pending.pop() {
        if test(pattern) {
            return true;
        }
        pending.extend(pattern.inner());
        if let Pattern::Token(other) = pattern
            && seen.insert(other.0)
        {
            pending.push(&grammar.token(*other).pattern);
        }
    }
    false
}
