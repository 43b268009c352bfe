//! Layout rules.
//!
//! Every stack entry sums up the lines that start inside it, so [`rules`] can judge a finished
//! production without walking its subtrees. That alone would let a wrong reading live until its
//! production ends, so [`bounds`] also holds the first token of each line against the productions
//! that are still open.

mod bounds;
mod outline;
mod positions;
mod report;
mod rules;

use super::frame::Entry;
use super::{Exceeded, Parser};
use crate::collections::Map;
use crate::tables::Production;
use crate::tables::format::ProductionFlags;
use crate::tables::layout::{Rule, Tracking};
use outline::Outline;

/// The lines that start in a node. A column of 0 means that there is no such line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Lines {
    /// The column of the first token, if that starts a line.
    pub first: u16,
    /// The least column in which a later token starts a line, or [`Lines::IGNORED`].
    pub left: u16,
}

impl Lines {
    /// Stands for later lines that all start inside nodes with `#[ignore_layout]`. No line starts in this column.
    const IGNORED: u16 = u16::MAX;

    /// The least column of the later lines that count for an enclosing rule, if there are any.
    #[inline]
    fn counted(self) -> Option<u32> {
        (self.left != 0 && self.left != Self::IGNORED).then_some(self.left.into())
    }
}

/// A rule that a reading broke.
#[derive(Clone, Copy, Debug)]
struct Breach {
    /// `None` for a rule of a production that was only predicted.
    rule: Option<Rule>,
    /// The offset of the token that the culprit is held against.
    anchor: u32,
    /// The column that a line has to start right of. `u32::MAX` if no line may start.
    column: u32,
}

/// What one parse keeps for layout rules.
#[derive(Default)]
pub(crate) struct LayoutState {
    positions: positions::Positions,
    /// For comparisons, the outline of each node of several tokens, by its span and `left`.
    outlines: Map<(u32, u32, u16), Outline>,
    bounds: bounds::Bounds,
    /// While an error is being explained: when the last readings died of a rule, and of which.
    pub evidence: Option<report::Evidence>,
    /// Whether tokens inside a line are held against the open rules too, so that a wrong repair shows at once.
    pub judges_all: bool,
}

impl LayoutState {
    /// About how much memory the outlines take.
    pub fn bytes(&self) -> usize {
        self.outlines.bytes()
    }

    /// What a copy of the flat stack needs, to go on in a text that differs after it.
    pub fn fork(&self) -> Self {
        Self { outlines: self.outlines.clone(), ..Self::default() }
    }
}

impl Parser<'_, '_> {
    /// The lines of the token at `start`, where the token before it ends at `after`.
    #[inline(always)]
    pub(crate) fn lines_of_token(&mut self, after: u32, start: u32) -> Result<Lines, Exceeded> {
        let gap = &self.input.as_bytes()[after as usize..start as usize];
        if gap.iter().all(|&byte| byte == b' ') {
            return Ok(Lines::default());
        }
        Ok(Lines { first: self.indentation(after as usize, start as usize)?, ..Lines::default() })
    }

    /// The lines of a node with these children.
    #[inline]
    pub(crate) fn lines_of_node(&mut self, production: Production<'_>, children: &[Entry]) -> Lines {
        let Some((first, later)) = children.get(production.first()..).and_then(<[Entry]>::split_first) else {
            return Lines::default();
        };
        // Less one, a missing column is the greatest.
        let columns = later.iter().flat_map(|child| [child.lines.first, child.lines.left]);
        let left = columns.fold(first.lines.left.wrapping_sub(1), |least, column| least.min(column.wrapping_sub(1)));
        let is_ignored = production.flags().contains(ProductionFlags::IGNORES_LAYOUT);
        let left = if is_ignored && left != u16::MAX { Lines::IGNORED } else { left.wrapping_add(1) };
        let lines = Lines { first: first.lines.first, left };
        if self.language.tables.tracking == Tracking::Tokens {
            self.draw_outline(first, later, lines.left);
        }
        lines
    }
}
