//! Anchors and `\b`, as tests of the characters on both sides.
//!
//! Inside a token the rows carry *facts* about the last character, so only a test at its start needs a call.

use std::ops::Range;

use bindwise_runtime::tables::format::CallKind;
use regex_syntax::hir::Look;

use super::classes::set_of_regex;
use super::nfa::{Nfa, Node, NodeId};

/// A set of characters that a pattern looks behind for.
pub(super) struct Watch {
    /// The nodes of the pattern.
    pub nodes: Range<NodeId>,
    pub set: usize,
    /// The facts that the last character is not in the set, and that it is.
    pub facts: [NodeId; 2],
}

/// Whether the character on one side must be in a set, or must not. The edge of the input is in no set.
type Test = Option<(bool, &'static str)>;

/// The ways in which an anchor holds: a test of the character before, and one of the character after.
fn ways(look: Look) -> Vec<[Test; 2]> {
    let (inside, outside) = (|set| Some((true, set)), |set| Some((false, set)));
    let word = match look {
        Look::WordAscii
        | Look::WordAsciiNegate
        | Look::WordStartAscii
        | Look::WordEndAscii
        | Look::WordStartHalfAscii
        | Look::WordEndHalfAscii => "[0-9A-Za-z_]",
        _ => r"\w",
    };
    let (begins, ends) = ([outside(word), inside(word)], [inside(word), outside(word)]);
    match look {
        Look::Start => vec![[outside("(?s)."), None]],
        Look::End => vec![[None, outside("(?s).")]],
        Look::StartLF => vec![[outside(r"[^\n]"), None]],
        Look::EndLF => vec![[None, outside(r"[^\n]")]],
        Look::StartCRLF => vec![[outside(r"[^\n]"), None], [inside(r"\r"), outside(r"\n")]],
        Look::EndCRLF => vec![[None, outside(r"[^\r]")], [outside(r"\r"), inside(r"\n")]],
        Look::WordAscii | Look::WordUnicode => vec![begins, ends],
        Look::WordAsciiNegate | Look::WordUnicodeNegate => vec![[inside(word); 2], [outside(word); 2]],
        Look::WordStartAscii | Look::WordStartUnicode => vec![begins],
        Look::WordEndAscii | Look::WordEndUnicode => vec![ends],
        Look::WordStartHalfAscii | Look::WordStartHalfUnicode => vec![[outside(word), None]],
        Look::WordEndHalfAscii | Look::WordEndHalfUnicode => vec![[None, outside(word)]],
    }
}

impl Nfa<'_> {
    /// The start of an anchor before `next`.
    pub(super) fn anchor(&mut self, look: Look, next: NodeId) -> NodeId {
        let way = |[before, after]: [Test; 2]| {
            let mut start = next;
            if let Some((is_inside, set)) = before {
                let (set, kind) = (self.named_set(set), if is_inside { CallKind::After } else { CallKind::NotAfter });
                self.watched.insert(set);
                let machine = self.machine_for_set(set);
                start = self.add(Node::Call(kind, machine, start));
            }
            if let Some((is_inside, set)) = after {
                let set = self.named_set(set);
                start = self.add(Node::Peek(is_inside, set, start));
            }
            start
        };
        let starts = ways(look).into_iter().map(way).collect();
        self.add(Node::Split(starts))
    }

    pub(super) fn named_set(&mut self, regex: &'static str) -> usize {
        *self.named_sets.get_or_insert_with(regex, |_| self.sets.intern(set_of_regex(regex)))
    }

    /// The machine that takes one character of a set.
    pub(super) fn machine_for_set(&mut self, set: usize) -> usize {
        if let Some(&known) = self.set_machines.get(&set) {
            return known;
        }
        let matched = self.add(Node::Match(0));
        let start = self.add(Node::Take(set, matched));
        self.machines.push(start);
        self.set_machines.insert(set, self.machines.len() - 1);
        self.machines.len() - 1
    }

    /// Lets the nodes from `first` on, which are those of one pattern, carry the facts that its anchors ask for.
    pub(super) fn watch(&mut self, first: NodeId) {
        let nodes = first..self.nodes.len();
        for set in &std::mem::take(&mut self.watched) {
            let facts = [false, true].map(|is_inside| self.add(Node::Fact(set, is_inside)));
            self.watches.push(Watch { nodes: nodes.clone(), set, facts });
        }
    }

    /// Whether a call goes on, if it looks behind and these facts tell.
    pub(super) fn holds(&self, kind: CallKind, machine: usize, facts: &[NodeId]) -> Option<bool> {
        let start = matches!(kind, CallKind::After | CallKind::NotAfter).then(|| self.machines[machine])?;
        facts.iter().find_map(|&fact| match (&self.nodes[fact], &self.nodes[start]) {
            (Node::Fact(known, is_inside), Node::Take(set, _)) if known == set => {
                Some(*is_inside == (kind == CallKind::After))
            }
            _ => None,
        })
    }
}
