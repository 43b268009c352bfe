//! What every search for brackets shares: which pairs a text can do without, and how pairs are written into it.
//!
//! Only the parser knows whether a text still has the wanted tree, so the caller answers that.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

/// What [`thin_out`] made of some pairs. Both lists keep their order.
pub struct Thinned<T> {
    /// The pairs that are needed, or undecided.
    pub kept: Vec<T>,
    /// The pairs that can all be left out together.
    pub dropped: Vec<T>,
    /// How many were kept only because the budget was spent.
    pub undecided: usize,
}

/// Drops as many pairs as it can, the earlier ones first. It tries all at once and then each half, so it asks about
/// twice for each pair that is needed, and seldom for the others.
///
/// `suffices` tells whether the text keeps its tree with such a division, or `None` once its budget is spent.
pub fn thin_out<T: Clone>(pairs: &[T], suffices: &mut dyn FnMut(&Thinned<T>) -> Option<bool>) -> Thinned<T> {
    let divide = |is_dropped: &[bool], undecided| {
        let mut thinned = Thinned { kept: Vec::new(), dropped: Vec::new(), undecided };
        for (pair, &is_dropped) in pairs.iter().zip(is_dropped) {
            if is_dropped { &mut thinned.dropped } else { &mut thinned.kept }.push(pair.clone());
        }
        thinned
    };
    let (mut is_dropped, mut pending) = (vec![false; pairs.len()], Vec::new());
    pending.extend((!pairs.is_empty()).then_some(0..pairs.len()));
    while let Some(run) = pending.pop() {
        is_dropped[run.clone()].fill(true);
        let verdict = suffices(&divide(&is_dropped, 0));
        is_dropped[run.clone()].fill(verdict == Some(true));
        match verdict {
            None => return divide(&is_dropped, pairs.len() - run.start),
            Some(false) if run.len() > 1 => {
                let middle = run.start + run.len() / 2;
                pending.extend([middle..run.end, run.start..middle]);
            }
            Some(_) => {}
        }
    }
    divide(&is_dropped, 0)
}

/// Brackets to go around some bytes of a text.
#[derive(Clone, Debug)]
pub struct Pair<'p> {
    /// The bytes. Those of two pairs either nest or lie apart.
    pub span: Range<usize>,
    /// The opening bracket.
    pub opener: &'p str,
    /// The closing one.
    pub closer: &'p str,
}

/// The bytes `span` of `input` with these pairs in them, and the range of each bracket in that text.
///
/// `show` is applied to what lies between brackets. A bracket that is a word is kept apart from its neighbours, and
/// with `spaced` every bracket has a space on its inner side.
pub fn enclose(
    input: &str,
    span: Range<usize>,
    pairs: &[Pair<'_>],
    spaced: bool,
    show: &dyn Fn(&str) -> String,
) -> (String, Vec<Range<usize>>) {
    // Sorted by offset. There, closing ones come first, inner before outer, and then opening ones, outer before inner.
    let mut signs: Vec<((usize, bool, usize), &str)> = Vec::new();
    for Pair { span, opener, closer } in pairs {
        for sign in [((span.start, true, !span.end), *opener), ((span.end, false, !span.start), *closer)] {
            signs.insert(signs.partition_point(|other| other.0 < sign.0 || (sign.0.1 && other.0 == sign.0)), sign);
        }
    }
    let (mut text, mut added, mut at) = (String::new(), Vec::new(), span.start);
    for ((offset, opens, _), sign) in signs {
        text += &show(&input[at..offset]);
        at = offset;
        let before = text.len();
        let is_word = sign.starts_with(char::is_alphanumeric) || sign.ends_with(char::is_alphanumeric);
        let follows_gap = text.ends_with(char::is_whitespace) || text.is_empty();
        text += if (is_word || (spaced && !opens)) && !follows_gap { " " } else { "" };
        text += sign;
        let runs_on = is_word && input[at..].starts_with(char::is_alphanumeric);
        text += if runs_on || (opens && (spaced || is_word)) { " " } else { "" };
        added.push(before..text.len());
    }
    (text + &show(&input[at..span.end]), added)
}
