//! Writes the record of a grammar's [line tests](bindwise_runtime::tables::line_tests).

use bindwise_runtime::tables::format::Count;
use bindwise_runtime::tables::forms::when;
use bindwise_runtime::tables::line_tests::Ending;

use super::Forms;
use crate::grammar::{Lexeme, Literal};
use crate::lower::{Lookahead, Plain};

impl Forms<'_> {
    pub(super) fn write_line_tests(&mut self) {
        let lowered = self.lowered;
        if !lowered.has_line_tests() {
            return;
        }
        // No production has an empty literal, so no lookahead names it.
        let unnamed = Lexeme::Literal(Literal::exact(""));
        let ending = |plain: &Plain| {
            let lookaheads = || plain.followed_by.iter().map(|&index| &lowered.lookaheads[index]);
            let needs_break = lookaheads().any(|it| it.wants_break() && !it.holds(Some(&unnamed), false));
            let flags = when(plain.yields, Ending::YIELDS)
                | when(plain.is_probe, Ending::PROBE)
                | when(lookaheads().any(Lookahead::wants_break) && !plain.is_probe, Ending::AT_BREAK)
                | when(needs_break, Ending::NEEDS_BREAK);
            flags.bits()
        };
        let mut record: Vec<u32> = lowered.productions.iter().map(ending).collect();
        let next = || lowered.terminals.iter().map(|it| it.lexeme.as_ref()).chain([Some(&unnamed)]);
        for (lookahead, is_broken) in lowered.lookaheads.iter().flat_map(|it| [(it, false), (it, true)]) {
            let mut set = vec![0; lowered.terminals.len() / 32 + 1];
            next()
                .enumerate()
                .for_each(|(id, it)| set[id / 32] |= u32::from(lookahead.holds(it, is_broken)) << (id % 32));
            record.extend(set);
        }
        let offset = self.add(&record);
        self.out.count(Count::LineTests, offset as usize);
    }
}
