//! Lookaheads that the next token alone does not settle, since their X can hide behind it.

use super::expand::Expander;
use super::{Lookahead, Plain, Terminal};
use crate::collections::BitSet;
use crate::grammar::{Grammar, Lexeme};

/// What the X of one lookahead can hide behind.
#[derive(Clone, Debug, Default)]
pub struct Hiding {
    /// The other lexemes that can be the next token although X is there: they match its text, or a start of it.
    pub lexemes: Vec<Lexeme>,
    /// Those of them that X does not beat where it can come next itself. For an X that no production takes, all.
    pub unbeaten: Vec<Lexeme>,
    /// Whether X can be skipped as layout.
    pub in_layout: bool,
}

/// Finds that for each lookahead, which takes a scanner.
pub type FindHiding = fn(&Grammar, &[Lookahead]) -> Vec<Hiding>;

/// A lookahead that has to look at the text.
#[derive(Clone, Debug)]
pub struct NextTest {
    /// How many symbols precede it.
    pub position: usize,
    /// Its index into [`Lowered::lookaheads`](super::Lowered::lookaheads).
    pub lookahead: usize,
    /// The terminals that can follow it, once the tables are built.
    pub followers: BitSet,
}

impl Hiding {
    /// Whether only the text tells if X is there when `terminal` is the next token.
    pub fn covers(&self, terminal: &Terminal) -> bool {
        self.in_layout || terminal.lexeme.as_ref().is_some_and(|lexeme| self.lexemes.contains(lexeme))
    }
}

impl Expander<'_> {
    /// Lets a lookahead look at the text if its X can hide. Returns the one for the tables to go by: for `&X` that lets
    /// pass what X can hide behind. At the end of a production X is taken to come next, so that a common way to settle a
    /// conflict costs nothing.
    pub(super) fn test_text(&mut self, plain: &mut Plain, index: usize, is_inner: bool) -> usize {
        let (hiding, lookaheads) = (&self.lowered.hiding[index], &mut self.lowered.lookaheads);
        let Lookahead { positive, lexemes, tests } = &lookaheads[index];
        let rivals = if *positive && !is_inner { &hiding.unbeaten } else { &hiding.lexemes };
        // Where a position test may hold in its place, `&X` is no condition of its own.
        if (rivals.is_empty() && !hiding.in_layout) || (*positive && !tests.is_empty()) {
            return index;
        }
        plain.nexts.push(NextTest { position: plain.symbols.len(), lookahead: index, followers: BitSet::new() });
        let wider = match (positive, hiding.in_layout) {
            (false, _) => return index,
            (true, true) => Lookahead { positive: false, lexemes: Vec::new(), tests: Vec::new() },
            (true, false) => Lookahead { lexemes: [&lexemes[..], rivals].concat(), ..lookaheads[index].clone() },
        };
        lookaheads.iter().position(|known| *known == wider).unwrap_or_else(|| {
            lookaheads.push(wider);
            lookaheads.len() - 1
        })
    }
}
