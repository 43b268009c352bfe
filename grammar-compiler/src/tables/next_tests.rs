//! Decides which lookaheads have to look at the text, and before which terminals.

use super::Tables;
use crate::collections::BitSet;
use crate::lower::{Lowered, NextTest};

/// Keeps the [`NextTest`]s that some terminal does not settle, and finds the terminals that a test stands before at the
/// very start of a production.
pub(crate) fn settle(lowered: &mut Lowered, tables: &Tables) {
    for production in 0..lowered.productions.len() {
        let mut tests = std::mem::take(&mut lowered.productions[production].nexts);
        tests.retain_mut(|NextTest { position, lookahead, followers }| {
            let mut next = tables.goals.first_of_rest(lowered, production, *position);
            if lowered.productions[production].ends.is_none_or(|(_, last)| last < *position) {
                let reductions = tables.reductions.iter().flatten().filter(|(completed, _)| *completed == production);
                reductions.for_each(|(_, terminals)| _ = next.add(terminals));
            }
            *followers = next;
            let unsettled: BitSet =
                followers.iter().filter(|&it| lowered.hiding[*lookahead].covers(&lowered.terminals[it])).collect();
            if *position == 0 {
                lowered.tested_first.add(&unsettled);
            }
            !unsettled.is_empty()
        });
        if lowered.productions[production].texts.iter().any(|&(position, _)| position == 0) {
            lowered.tested_first.add(&tables.goals.first_of_rest(lowered, production, 0));
        }
        lowered.productions[production].nexts = tests;
    }
}
