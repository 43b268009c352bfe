//! The gaps that the formatter leaves as they are: between an `off` and an `on` comment, and outside of a range.

use alloc::vec::Vec;
use core::ops::Range;

use super::comments::Remarks;
use super::outline::Outline;

/// For each gap of a source, the one at its end included, whether it is frozen. It is empty if none is.
pub(super) fn frozen_gaps(outline: &Outline<'_>, remarks: &Remarks<'_>, range: Option<Range<usize>>) -> Vec<bool> {
    let [off, on] = outline.forms.switches();
    let is = |comment: &str, switch: &str| {
        comment.split_whitespace().flat_map(str::chars).eq(switch.split_whitespace().flat_map(str::chars))
    };
    if range.is_none() && !remarks.comments.iter().any(|comment| is(comment.text(), off)) {
        return Vec::new();
    }
    let tokens = outline.marks().into_iter().map(|mark| outline[mark.item]).filter(|item| item.is_token());
    let length = outline.text.len();
    let ends = tokens.map(|token| token.start as usize..token.end as usize).chain(core::iter::once(length..length));
    let (mut frozen, mut is_off, mut comments) = (Vec::new(), false, remarks.comments.iter().peekable());
    for token in ends {
        while let Some(comment) = comments.next_if(|comment| comment.span().start < token.start) {
            is_off = is_off != is(comment.text(), if is_off { on } else { off });
        }
        // A gap goes with the token after it, so the first line of a range is indented too.
        let is_outside = |range: &Range<usize>| match token.is_empty() {
            true => range.end < length,
            false => token.end <= range.start || token.start >= range.end,
        };
        frozen.push(is_off || range.as_ref().is_some_and(is_outside));
    }
    frozen
}
