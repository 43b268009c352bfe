//! Decides which gaps have a blank, and which may hold a line break.

use super::document::{Demand, Document, gap};
use super::outline::{NIL, Outline};
use super::probe::Probe;
use crate::tables::forms::{hint, kind, rule};

/// How to fill the gaps. Each after the first is for texts that the parser would misread.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// As the hints say, and dots and closing delimiters may touch: `List<List<T>>`.
    Usual,
    /// As the hints say, with a blank wherever it keeps a pattern from running on.
    Careful,
    /// No line break that is only a matter of width.
    Wide,
    /// Every line break that is.
    Narrow,
    /// A blank in every gap.
    Spaced,
    /// None that is not needed.
    Dense,
    /// Nothing in any gap: which pattern wins may depend on more than the next token.
    Bare,
}

const BREAKS: u32 = hint::LINE | hint::LINE_AFTER | hint::BLOCK;

/// Leaves `BLANK` and `LINE` set in just the gaps that get one.
pub(super) fn settle(probe: &mut Probe<'_>, outline: &Outline<'_>, document: &mut Document, style: Style) {
    let tables = &probe.language.tables;
    let mut demands = &document.demands[..];
    for index in 1..document.pieces.len() {
        while demands.first().is_some_and(|demand| (demand.piece as usize) < index) {
            demands = &demands[1..];
        }
        let (before, piece) = (document.pieces[index - 1].item, &mut document.pieces[index]);
        let (left, right) = (outline.text_of(before), outline.text_of(piece.item));
        let layout = probe.blanks[piece.language as usize];
        let form = outline.item(before).chosen;
        let is_lexeme = matches!(tables.kind(form), kind::LITERAL | kind::TOKEN);
        let at_line_end = matches!(right.as_bytes()[0], b'\n' | b'\r');
        let has = |hints: u32| piece.gap & hints != 0;

        let mut blank = match style {
            Style::Spaced => true,
            Style::Dense => false,
            _ if at_line_end || left.ends_with(['\n', '\r']) || has(hint::JOIN_LEFT | hint::JOIN_RIGHT) => false,
            _ => has(hint::SPACE_LEFT | hint::SPACE_RIGHT) || !has(hint::NEAR_LEFT | hint::NEAR_RIGHT),
        };
        let mut may_break = !at_line_end && !has(gap::UNBROKEN) && layout.breaks_freely && style != Style::Dense;
        let mut must_break = has(gap::REQUIRED);
        if has(gap::TIGHT) {
            (blank, may_break, must_break) = (false, false, false);
        } else if !blank {
            let is_punctuation = tables.hints(form) & hint::CLOSER != 0 || (left == "." && right == left);
            let may_touch = style == Style::Usual && is_punctuation && has(hint::NEAR_LEFT);
            let wary = style != Style::Usual || !has(hint::JOIN_LEFT | hint::JOIN_RIGHT);
            blank = !may_touch && probe.run_together(form, left, layout.blank, right, wary);
        }
        if style != Style::Usual && is_lexeme && !has(gap::TIGHT) {
            let breaks_cleanly = probe.keeps_apart(form, left, "\n", right);
            may_break &= breaks_cleanly;
            if !probe.keeps_apart(form, left, if blank { layout.blank } else { "" }, right) {
                if probe.keeps_apart(form, left, if blank { "" } else { layout.blank }, right) {
                    blank = !blank;
                } else {
                    must_break |= breaks_cleanly && layout.can_break;
                }
            }
        }
        if !has(gap::TIGHT) && !allows(probe, demands, index, if blank { layout.blank } else { "" }, right) {
            blank = !blank;
            must_break |= !allows(probe, demands, index, if blank { layout.blank } else { "" }, right);
        }
        may_break &= allows(probe, demands, index, "\n", right);

        let breaks = (must_break && layout.can_break) || (may_break && has(BREAKS));
        piece.gap |= if has(hint::BLOCK) { gap::DEDENT | gap::RESET } else { 0 };
        piece.gap |= if at_line_end { gap::AT_LINE_END } else { 0 };
        piece.gap &= !hint::LINE;
        piece.gap |= if breaks { hint::LINE } else { 0 } | if blank { gap::BLANK } else { 0 };
        if !may_break {
            piece.group = NIL;
            piece.gap |= gap::UNBROKEN;
        }
    }
}

/// Whether the lookaheads after `~` at a gap hold with this in it.
fn allows(probe: &mut Probe<'_>, demands: &[Demand], piece: usize, between: &str, right: &str) -> bool {
    for demand in demands {
        if demand.piece as usize != piece {
            break;
        }
        if demand.rule <= rule::TEXT_IS_NOT {
            probe.scan_pair(demand.argument as u16, "", between, right);
            if probe.matched() != (demand.rule == rule::TEXT_IS) {
                return false;
            }
        }
    }
    true
}
