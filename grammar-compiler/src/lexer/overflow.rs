//! Says what has made a scanner too large.

use super::dfa::Dfa;
use super::nfa::{Nfa, NodeId};
use crate::collections::Set;
use crate::diagnostic::Diagnostic;

/// What the rows so far were mostly needed for.
pub(super) enum Cause {
    /// Many fixed texts, the longest of which is this candidate.
    Texts(usize),
    /// The places in one candidate's pattern.
    Pattern(usize),
    /// Many combinations of patterns, of which this candidate has the most places.
    Combinations(usize),
}

/// Finds the cause, given an automaton that has run out of rows or of steps.
pub(super) fn cause(nfa: &Nfa<'_>, dfa: &Dfa) -> Cause {
    let mut places: Vec<Set<&[NodeId]>> = nfa.candidates.iter().map(|_| Set::new()).collect();
    let (mut texts, mut patterns) = (Set::new(), Set::new());
    for (kernel, _) in dfa.kernels.values() {
        let (fixed, others): (Vec<NodeId>, Vec<NodeId>) = kernel.iter().partition(|&&node| nfa.is_fixed_text(node));
        texts.insert(fixed);
        patterns.insert(others);
        for run in kernel.chunk_by(|&a, &b| nfa.owner(a) == nfa.owner(b)) {
            let first = run.partition_point(|&node| nfa.is_fixed_text(node));
            places[nfa.owner(run[0])].extend((first < run.len()).then_some(&run[first..]));
        }
    }
    let size = |owner: usize| places[owner].values().iter().map(|run| run.len()).sum::<usize>();
    let worst = (0..places.len()).max_by_key(|&owner| size(owner)).unwrap_or(0);
    if texts.len() > patterns.len() {
        let length =
            |owner: usize| (nfa.nodes_of(owner).all(|node| nfa.is_fixed_text(node)), nfa.nodes_of(owner).len());
        Cause::Texts((0..places.len()).max_by_key(|&owner| length(owner)).unwrap_or(0))
    } else if 4 * places[worst].len() >= patterns.len() {
        Cause::Pattern(worst)
    } else {
        Cause::Combinations(worst)
    }
}

impl Cause {
    pub fn error(&self, nfa: &Nfa<'_>, most_rows: usize) -> Diagnostic {
        let (Self::Texts(owner) | Self::Pattern(owner) | Self::Combinations(owner)) = *self;
        let (culprit, advice) = match self {
            Self::Texts(_) => (
                "the grammar's literals make",
                "each character of a literal takes a row, unless the literal is one ASCII word with no `~` after it; \
                 the longest is here\nsplit literals of several words, or match them with one token",
            ),
            Self::Pattern(_) => (
                "this pattern makes",
                "a counted repetition after an open-ended one, as in `[ab]*a[ab]{20}`, is the usual cause",
            ),
            Self::Combinations(_) => (
                "the grammar's tokens together make",
                "patterns that can match the same text need rows for each combination, and this one is in the most\n\
                 let fewer of them overlap",
            ),
        };
        let message = format!(
            "{culprit} the scanner too large: it would need more than {most_rows} table rows, or rows that follow \
             thousands of places in the patterns at once\n{advice}"
        );
        Diagnostic::error(nfa.candidates[owner].1, message)
    }
}
