//! The rules for the next token that few terminals need: giving way, and lookaheads that have to look at the text.

use alloc::vec::Vec;
use core::ops::ControlFlow;

use super::judge::{Judge, Verdict};
use super::{Cursor, Exceeded, Guide, NodeId, Takes};
use crate::collections::BitSet;
use crate::scan::{self, Token};
use crate::tables::format::TerminalFlags;

impl Cursor<'_, '_> {
    /// Which of the readings that can take `token` still do, or `None` if they have to be taken apart to tell. The
    /// matches that it beats are those from `beaten` on.
    #[cold]
    pub(super) fn reconsider(
        &mut self,
        (node, takes): (NodeId, Takes),
        after: u32,
        token: Token,
        beaten: usize,
        guide: &mut dyn Guide,
    ) -> Result<Option<Takes>, Exceeded> {
        let (tables, input) = (&self.language.tables, self.input);
        if !self.passes_first_tests(node, token, guide)? {
            return Ok(Some(Takes::None));
        }
        let mut other_fits = Takes::None;
        for index in if scan::gives_way(tables, input, token) { beaten..self.matches.len() } else { 0..0 } {
            let (terminal, end) = (self.matches[index].candidate, self.matches[index].end);
            if usize::from(terminal) < tables.terminal_count && !scan::is_inside_word(tables, input, end) {
                let other = Token { terminal, end: end as u32, ..token };
                let fits = self.fits(node, after, other, guide)?;
                if fits > other_fits && self.passes_first_tests(node, other, guide)? {
                    other_fits = fits;
                }
            }
        }
        Ok(match other_fits {
            Takes::None => Some(takes),
            Takes::Some => None,
            Takes::All => Some(Takes::None),
        })
    }

    /// Whether `token` can begin what comes next without a production whose opening lookahead refuses it. A trial
    /// hears only the productions that have begun.
    fn passes_first_tests(&mut self, node: NodeId, token: Token, guide: &mut dyn Guide) -> Result<bool, Exceeded> {
        let tables = &self.language.tables;
        if !tables.terminal(token.terminal).flags().contains(TerminalFlags::TESTED_FIRST) {
            return Ok(true);
        }
        let (mut pending, mut seen) = (Vec::new(), BitSet::new());
        for state in self.states_taking(&[node], token.terminal)? {
            let items = tables.items(tables.state(state)).filter(|&item| tables.item_takes(item, token.terminal));
            pending.extend(items.map(|item| tables.symbol_at(tables.production(item.production), item.dot)));
        }
        let gap = self.graph.position(node)..token.start;
        while let Some(symbol) = pending.pop() {
            if symbol == token.terminal {
                return Ok(true);
            }
            let nonterminal = symbol.checked_sub(tables.terminal_count as u16).filter(|_| seen.insert(symbol.into()));
            for production in nonterminal.into_iter().flat_map(|it| tables.nonterminal(it).productions) {
                let production = tables.production(production);
                self.judge.budget.spend(1)?;
                if production.arity() > 0
                    && self.judge.verdict(production, &[], gap.clone(), guide)? != Verdict::Refused
                {
                    pending.push(tables.symbol_at(production, 0));
                }
            }
        }
        Ok(false)
    }
}

impl Judge<'_, '_> {
    /// Whether the lookahead with this row sees its X after `at`.
    #[cold]
    pub(super) fn sees(&mut self, row: u16, at: usize) -> Result<bool, Exceeded> {
        let mut next = at;
        loop {
            match scan::sees(&self.language.tables, self.matches(row, self.input, next)?, next > at) {
                ControlFlow::Continue(after_layout) => next = after_layout,
                ControlFlow::Break(is_seen) => return Ok(is_seen),
            }
        }
    }
}
