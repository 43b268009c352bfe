//! Layout rules.
//!
//! Every stack entry sums up the lines that start inside it, so [`rules`] can judge a finished
//! production without walking its subtrees. That alone would let a wrong reading live until its
//! production ends, so [`bounds`] also holds the first token of each line against the productions
//! that are still open.

mod bounds;
mod outline;
mod positions;
mod rules;

pub(super) use bounds::Bounds;
pub(super) use outline::Outlines;

use super::judge::Judge;
use super::{Entry, Exceeded};
use crate::tables::Production;
use crate::tables::format::ProductionFlags;
use crate::tables::layout::{Rule, Tracking};

/// The lines that start in a node. A column of 0 means that there is no such line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct LineStarts {
    /// The column of the first token, if that starts a line.
    pub first: u16,
    /// The least column in which a later token starts a line, or [`LineStarts::IGNORED`].
    pub left: u16,
}

impl LineStarts {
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
pub(crate) struct Breach {
    /// `None` for a rule of a production that was only predicted.
    pub rule: Option<Rule>,
    /// The offset of the token that the culprit is held against.
    pub anchor: u32,
    /// The column that a line has to start right of. `u32::MAX` if no line may start.
    pub column: u32,
}

impl Judge<'_, '_> {
    /// The lines of the token at `start`, where the token before it ends at `after`.
    #[inline(always)]
    pub fn lines_of_token(&mut self, after: u32, start: u32) -> Result<LineStarts, Exceeded> {
        let gap = &self.input.as_bytes()[after as usize..start as usize];
        if gap.iter().all(|&byte| byte == b' ') {
            return Ok(LineStarts::default());
        }
        Ok(LineStarts { first: self.indentation(after as usize, start as usize)?, ..LineStarts::default() })
    }

    /// The lines of a node with these children.
    #[inline]
    pub(super) fn lines_of_node(&mut self, production: Production<'_>, children: &[Entry]) -> LineStarts {
        let Some((first, later)) = children.get(production.first()..).and_then(<[Entry]>::split_first) else {
            return LineStarts::default();
        };
        // Less one, a missing column is the greatest.
        let columns = later.iter().flat_map(|child| [child.lines.first, child.lines.left]);
        let left = columns.fold(first.lines.left.wrapping_sub(1), |least, column| least.min(column.wrapping_sub(1)));
        let is_ignored = production.flags().contains(ProductionFlags::IGNORES_LAYOUT);
        let left = if is_ignored && left != u16::MAX { LineStarts::IGNORED } else { left.wrapping_add(1) };
        let lines = LineStarts { first: first.lines.first, left };
        if self.language.tables.tracking == Tracking::Tokens {
            self.draw_outline(first, later, lines.left);
        }
        lines
    }
}
