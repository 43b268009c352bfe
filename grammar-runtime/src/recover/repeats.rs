//! Further texts for made-up tokens. A guard often wants a name that stands earlier, as in a closing tag.
//!
//! Recovery knows a made-up token by its *spelling*, an index into the stand-ins. The first are the terminals, each
//! with its usual text. Second texts and repeats of real tokens come after those.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::Recovery;
use crate::engine::glr::NodeId;
use crate::tables::Tables;
use crate::tables::format::{NONE, TerminalFlags};

/// How many symbols on the stack are looked at, and how many texts they may give.
const DEEPEST: usize = 12;
const MOST_OFFERED: usize = 2;
/// A longer text is not repeated.
const LONGEST: u32 = 256;

/// The spellings past the terminals.
pub(super) struct Repeats<'i> {
    terminals: Vec<u16>,
    /// How many of them are second texts.
    seconds: usize,
    /// A tree, since the input could make its texts collide in a hash.
    known: BTreeMap<(u16, &'i str), u16>,
    converts: fn(u16, &str) -> bool,
}

impl<'i> Repeats<'i> {
    /// Adds to `stand_ins` a second text for each token that has one, for guards that want two to differ.
    pub fn new(tables: &Tables<'i>, stand_ins: &mut Vec<&'i str>, converts: fn(u16, &str) -> bool) -> Self {
        let mut terminals = Vec::new();
        for terminal in tables.terminals().filter(|&it| !tables.terminal(it).flags().contains(TerminalFlags::LITERAL)) {
            let usual = stand_ins[usize::from(terminal)];
            let second = tables.stand_ins(terminal).find(|&it| !it.is_empty() && it != usual && converts(terminal, it));
            terminals.extend(second.map(|_| terminal));
            stand_ins.extend(second);
        }
        Self { seconds: terminals.len(), terminals, known: BTreeMap::new(), converts }
    }
}

impl Recovery<'_, '_, '_> {
    pub(super) fn terminal_of(&self, spelling: u16) -> u16 {
        let repeat = usize::from(spelling).checked_sub(self.parser.language.tables.terminal_count);
        repeat.map_or(spelling, |index| self.repeats.terminals[index])
    }

    /// The spellings of `terminals` with their second texts.
    pub(super) fn seconds_of(&self, terminals: &[u16]) -> Vec<u16> {
        let all =
            (self.parser.language.tables.terminal_count as u16..).zip(&self.repeats.terminals[..self.repeats.seconds]);
        all.filter(|(_, terminal)| terminals.contains(terminal)).map(|(spelling, _)| spelling).collect()
    }

    /// The spellings that give one of `terminals` the text of a token on the stack of `head`, nearest first.
    pub(super) fn repeats_at(&mut self, head: NodeId, terminals: &[u16]) -> Vec<u16> {
        let (language, mut node, mut found) = (self.parser.language, head, Vec::new());
        let row = language.tables.state(self.parser.place(head).0).scan_row();
        for _ in 0..DEEPEST {
            let Some((entry, below)) = self.parser.pop_entry(node).filter(|_| found.len() < MOST_OFFERED) else {
                break;
            };
            node = below;
            if !(1..=LONGEST).contains(&(entry.end - entry.start)) {
                continue;
            }
            let text = &self.parser.input[entry.start as usize..entry.end as usize];
            for (terminal, end) in language.matches(row, text) {
                let is_usable = end == text.len()
                    && terminals.contains(&terminal)
                    && !language.tables.terminal(terminal).flags().contains(TerminalFlags::LITERAL)
                    && self.stand_ins.len() < usize::from(NONE)
                    && (self.repeats.converts)(terminal, text);
                if is_usable {
                    found.push(*self.repeats.known.entry((terminal, text)).or_insert_with(|| {
                        self.repeats.terminals.push(terminal);
                        self.stand_ins.push(text);
                        self.stand_ins.len() as u16 - 1
                    }));
                }
            }
        }
        found
    }
}
