//! The contest of a `!X` or `&X` that the next token alone does not settle.

use core::ops::ControlFlow;

use super::Match;
use crate::tables::Tables;
use crate::tables::format::{TESTED, TerminalFlags};

/// Whether X wins or ties, or else where the layout ends that wins. The `matches` are those of the lookahead's row: of
/// X, of the terminals that can follow it, and of their layout.
pub(crate) fn sees(tables: &Tables<'_>, matches: &[Match], is_after_layout: bool) -> ControlFlow<bool, usize> {
    // For X and for the other terminals: the end of the best match, and whether that wins ties.
    let (mut tested, mut other, mut layout) = (None, None, None);
    for found in matches {
        if found.candidate >= TESTED {
            tested = tested.max(Some((found.end, found.candidate % 2 == 1)));
        } else if usize::from(found.candidate) >= tables.terminal_count {
            layout = layout.max(Some(found.end));
        } else {
            let flags = tables.terminal(found.candidate).flags();
            let is_in_place = !(is_after_layout && flags.contains(TerminalFlags::TIGHT));
            other = other.max(is_in_place.then_some((found.end, flags.contains(TerminalFlags::WINS_TIES))));
        }
    }
    match layout.filter(|&end| Some((end, false)) > tested.max(other)) {
        Some(end) => ControlFlow::Continue(end),
        None => ControlFlow::Break(tested.is_some() && tested >= other),
    }
}
