//! One repair, and how it is done to the parse.

use alloc::vec::Vec;
use core::ops::Range;

use super::Recovery;
use crate::engine::{Care, Guide, NodeId, Objection};
use crate::grammar::TerminalId;
use crate::limits::Exceeded;
use crate::scan::Token;
use crate::tables::Tables;
use crate::tables::format::TerminalFlags;
use crate::tables::layout::RuleKind;

/// For a guard that wants an earlier name: how many symbols on the stack are looked at, how many texts they may give,
/// and how long a text may be.
const DEEPEST_REPEAT: usize = 12;
const MOST_REPEATS: usize = 2;
const LONGEST_REPEAT: usize = 256;

/// A made-up token.
#[derive(Clone, Copy)]
pub(super) struct Insertion<'i> {
    pub terminal: u16,
    pub text: &'i str,
    /// The column in which it starts a line, or 0 if it starts none.
    pub column: u16,
}

/// Made-up tokens in place of some text. Either may be missing.
#[derive(Clone, Default)]
pub(super) struct Repair<'i> {
    /// The index of the mark from which it is done.
    pub mark: usize,
    /// They lie at the start of `dropped`.
    pub insertions: Vec<Insertion<'i>>,
    pub dropped: Range<u32>,
    /// The same as an insertion's column for the next real token, if that is not to stay as it is.
    pub column: Option<u16>,
    /// How unlikely it is to be what the user meant.
    pub cost: usize,
    /// What is set aside for the made-up tokens and the next real one.
    pub waiver: Waiver,
}

/// The rules that a repair sets aside. They can doom a reading long before they refuse it, and then no other repair
/// near the error helps.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Waiver {
    #[default]
    Nothing,
    /// The `#[layout(..)]` rules.
    Comparisons,
    /// All layout rules, and what productions ask of their children and of the text after them.
    Restrictions,
}

impl Guide for Waiver {
    /// A wrong repair should show at once.
    fn care(&self) -> Care {
        Care::Layout
    }

    fn allows(&mut self, objection: Objection) -> bool {
        match (*self, objection) {
            (Self::Restrictions, _) | (_, Objection::NonAssociative) => true,
            (Self::Comparisons, Objection::Layout { breach, .. }) => {
                breach.rule.is_some_and(|rule| rule.kind == RuleKind::Compare)
            }
            _ => false,
        }
    }
}

/// The texts that a made-up token of a terminal may have, the best first. A literal has none but its own.
pub(super) fn texts_of<'i>(
    tables: &Tables<'i>,
    terminal: u16,
    converts: fn(u16, &str) -> bool,
) -> impl Iterator<Item = &'i str> + use<'i> {
    let record = tables.terminal(terminal);
    let literal = record.flags().contains(TerminalFlags::LITERAL).then(|| tables.text(record.name()));
    let is_usable = move |text: &&str| literal.is_none() && !text.is_empty() && converts(terminal, text);
    literal.into_iter().chain(tables.stand_ins(terminal).filter(is_usable))
}

impl<'i> Recovery<'_, 'i> {
    /// Gives the parser a made-up token, and tells whether some reading takes it.
    pub(super) fn insert(
        &mut self,
        Insertion { terminal, text, column }: Insertion<'i>,
        at: u32,
    ) -> Result<bool, Exceeded> {
        self.cursor.insert(Token { terminal, start: at, end: at }, Some((text, column)), &mut self.waiver)
    }

    /// Takes the first real token after the text that a repair drops, and tells whether some reading does.
    pub(super) fn resume(&mut self, repair: &Repair<'i>) -> Result<bool, Exceeded> {
        self.cursor.settle(&mut self.waiver)?;
        Ok(self.is_at_open_end(repair.dropped.end)?
            || self.cursor.step_from(repair.dropped.end, repair.column, &mut self.waiver)?)
    }

    /// Does a repair from its mark, which has to hold.
    pub(super) fn apply(&mut self, repair: &Repair<'i>) -> Result<bool, Exceeded> {
        self.cursor.rewind(&self.marks[repair.mark]);
        self.cursor.hide(repair.dropped.clone());
        self.waiving(repair.waiver, |recovery| {
            for &insertion in &repair.insertions {
                if !recovery.insert(insertion, repair.dropped.start)? {
                    return Ok(false);
                }
            }
            recovery.resume(repair)
        })
    }

    pub(super) fn waiving<T>(&mut self, waiver: Waiver, work: impl FnOnce(&mut Self) -> T) -> T {
        self.waiver = waiver;
        let result = work(self);
        self.waiver = Waiver::Nothing;
        result
    }

    /// The tokens that can be made up here. Guards often want a name that stands earlier, as in a closing tag, or two
    /// names that differ, so a grammar with guards is offered those too.
    pub(super) fn insertable(&mut self) -> Result<Vec<Insertion<'i>>, Exceeded> {
        let nodes = self.cursor.settle(&mut self.waiver)?;
        let usual = |terminal| Insertion { terminal, text: self.patcher.stand_ins[usize::from(terminal)], column: 0 };
        let expected = self.cursor.expected(&nodes, &mut self.waiver)?;
        let usual: Vec<Insertion<'i>> = expected.into_iter().map(usual).filter(|it| !it.text.is_empty()).collect();
        let Some(&head) = nodes.first().filter(|_| self.cursor.language.has_context()) else { return Ok(usual) };
        let mut all = self.repeats_at(head, &usual);
        all.extend(&usual);
        for first in usual {
            let second = texts_of(self.tables, first.terminal, self.converts).find(|&text| text != first.text);
            all.extend(second.map(|text| Insertion { text, ..first }));
        }
        Ok(all)
    }

    /// Those of `usual` that can have the text of a token on the stack of `head`, with that text, the nearest first.
    fn repeats_at(&self, head: NodeId, usual: &[Insertion<'i>]) -> Vec<Insertion<'i>> {
        let (cursor, mut found) = (&self.cursor, Vec::new());
        let row = self.tables.state(cursor.graph.state(head)).scan_row();
        for text in cursor.graph.stack(head).take(DEEPEST_REPEAT).map(|(entry, _)| &cursor.input[entry.span()]) {
            if found.len() >= MOST_REPEATS || !(1..=LONGEST_REPEAT).contains(&text.len()) {
                continue;
            }
            for (terminal, end) in cursor.language.matches(row, text) {
                let is_usable = end == text.len()
                    && usual.iter().any(|it| it.terminal == terminal)
                    && self.grammar.literal(TerminalId(terminal)).is_none()
                    && (self.converts)(terminal, text);
                found.extend(is_usable.then_some(Insertion { terminal, text, column: 0 }));
            }
        }
        found
    }
}
