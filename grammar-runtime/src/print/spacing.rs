//! Decides which gaps have a blank, and which may hold a line break. The speller may overrule the hints.

use super::document::{Document, Gap};
use super::outline::{NIL, Outline};
use crate::spell::{Seam, Speller};
use crate::tables::format::NONE;
use crate::tables::forms::Hints;

/// How to fill the gaps. Each after the first is for texts that the parser would misread.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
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

impl Style {
    pub const OTHERS: [Self; 6] = [Self::Careful, Self::Wide, Self::Narrow, Self::Spaced, Self::Dense, Self::Bare];
}

/// Leaves `BLANK` and `LINE` set in just the gaps that get one.
pub(super) fn settle(
    speller: &mut Speller<'_>,
    outline: &Outline<'_>,
    document: &mut Document,
    style: Style,
    has_source: bool,
) {
    let (is_usual, mut pending) = (style == Style::Usual, &document.lookaheads[..]);
    for index in 1..document.pieces.len() {
        pending = &pending[pending.iter().take_while(|it| it.position < index).count()..];
        let lookaheads = &pending[..pending.iter().take_while(|it| it.position == index).count()];
        let (before, piece) = (document.pieces[index - 1].item, &mut document.pieces[index]);
        let (text, rest, form) = (outline.text_of(before), outline.text_of(piece.item), outline[before].chosen);
        let (hints, language, blanks) = (piece.hints, piece.language, speller.blanks(piece.language));
        let is_joined = hints.intersects(Hints::JOIN_LEFT | Hints::JOIN_RIGHT);
        let at_line_end = matches!(rest.as_bytes()[0], b'\n' | b'\r');
        let wants_blank = match style {
            Style::Spaced => true,
            Style::Dense | Style::Bare => false,
            _ if at_line_end || text.ends_with(['\n', '\r']) || is_joined => false,
            _ if hints.intersects(Hints::SPACE_LEFT | Hints::SPACE_RIGHT) => true,
            _ => !hints.intersects(Hints::NEAR_LEFT | Hints::NEAR_RIGHT),
        };
        let is_closed = piece.gap.contains(Gap::TIGHT) || style == Style::Bare;
        let mut may_break = blanks.breaks_freely && !at_line_end && !piece.gap.contains(Gap::UNBROKEN);
        may_break &= !is_closed && style != Style::Dense;
        let (mut blank, mut must_break) = (wants_blank && !is_closed, piece.gap.contains(Gap::REQUIRED) && !is_closed);

        // The usual text is parsed anyway, so its blanks need no scan.
        let [terminal, next] = [form, outline[piece.item].chosen].map(|it| outline.forms.terminal(it).unwrap_or(NONE));
        let is_trusted =
            is_usual && lookaheads.is_empty() && !speller.is_anchored(terminal) && !speller.is_anchored(next);
        let is_punctuation = || outline.forms.hints(form).contains(Hints::CLOSER) || (text == "." && rest == text);
        // Another parser of the language may read `>>` as one token anywhere, so a source's `> >` is not closed up.
        let was_apart = has_source && outline[before].end < outline[piece.item].start;
        let may_touch =
            is_trusted && (wants_blank || (hints.contains(Hints::NEAR_LEFT) && !was_apart && is_punctuation()));
        if !is_closed && !may_touch {
            let is_wary = !is_usual || !is_joined;
            let seam = Seam { lookaheads, language, is_wary, next, ..Seam::new(terminal, text, rest) };
            let gap = speller.gap(&seam, if wants_blank || terminal == NONE { blanks.blank } else { "" });
            let is_break = gap == "\n" && gap != blanks.blank;
            (blank, must_break) = (gap == blanks.blank && !gap.is_empty(), must_break || is_break);
            may_break = may_break && (is_trusted || speller.fits(&seam, "\n"));
            piece.gap.set(Gap::AT_LINE_START, speller.is_anchored(next) && !speller.fits(&seam, "\n "));
        }

        let wants_break = hints.intersects(Hints::LINE | Hints::LINE_AFTER | Hints::BLOCK);
        piece.hints.set(Hints::LINE, (must_break && blanks.can_break) || (may_break && wants_break));
        piece.gap.set(Gap::BLANK, blank);
        piece.gap.set(Gap::AT_LINE_END, at_line_end);
        if hints.contains(Hints::BLOCK) {
            piece.gap |= Gap::DEDENT | Gap::RESET;
        }
        if !may_break {
            piece.group = NIL;
            piece.gap |= Gap::UNBROKEN;
        }
    }
}
