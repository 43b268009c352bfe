//! Finds for each gap of a changed tree the gaps of the source that it comes from.
//!
//! A gap has two halves: the rest of the line after one token, and the lines before the next. Each half moves with its
//! token, and so do its comments. But where a node has taken another's place, the halves around that place stay.

use alloc::vec;
use alloc::vec::Vec;

use super::Original;
use super::adopt::Twin;
use crate::print::outline::{Content, NIL, Outline};
use crate::tables::forms::{FormFlags, Hints, Kind};

/// Gaps of the source, by number. Each may be [`NIL`].
#[derive(Clone, Copy)]
pub(super) struct Gap {
    /// The one whose first half follows the token before.
    pub after: u32,
    /// The one whose second half leads up to the next token.
    pub before: u32,
    /// The one whose white space fits here, if the halves come from different gaps.
    pub like: u32,
    /// The innermost node around it that has moved or is new, as an index into [`Gaps::moves`].
    pub moved: u32,
}

impl Gap {
    /// Whether it lies between the same two tokens as in the source.
    pub fn is_whole(&self) -> bool {
        self.after == self.before && self.after != NIL
    }
}

pub(super) struct Gaps {
    /// The one before each token, and the one after the last.
    pub gaps: Vec<Gap>,
    /// The first token of each node that is paired with one of the source: its number now, and in the source. The last
    /// says whether it has left its place.
    pub moves: Vec<(u32, u32, bool)>,
    /// For each token, its item.
    pub items: Vec<u32>,
    /// For each token, whether it has the text that it had.
    pub is_kept: Vec<bool>,
}

impl Gaps {
    pub fn new(outline: &Outline<'_>, original: &Original<'_>, twins: &[Twin]) -> Self {
        let marks = outline.marks();
        let (count, old_count) = (marks.first().map_or(0, |root| root.end) as usize, original.tokens.len());
        let mut gaps = vec![Gap { after: NIL, before: NIL, like: NIL, moved: 0 }; count + 1];
        let (mut moves, mut items, mut is_kept) = (vec![(0, 0, false)], Vec::new(), vec![false; count]);
        // For each gap of the source, whether a place has kept its first half and its second.
        let mut is_taken = vec![[false; 2]; old_count + 1];
        (gaps[0].after, gaps[count].before) = (0, old_count as u32);
        let mut open: Vec<(u32, u32)> = Vec::new();
        let twin_of = |item: u32| twins.get(item as usize).copied().unwrap_or(Twin::NONE);
        let range_of = |old: u32| original.ranges.get(old as usize).filter(|range| !range.is_empty()).cloned();
        for mark in marks.iter().filter(|mark| mark.first < mark.end) {
            let (item, twin, first, end) =
                (outline[mark.item], twin_of(mark.item), mark.first as usize, mark.end as usize);
            while open.pop_if(|&mut (until, _)| until <= mark.first).is_some() {}
            if item.is_token() {
                items.push(mark.item);
                gaps[end].moved = open.iter().rfind(|&&(until, _)| until > mark.end).map_or(0, |&(_, index)| index);
            }
            if let Some(own) = range_of(twin.own) {
                open.push((mark.end, moves.len() as u32));
                moves.push((mark.first, own.start, twin.own != twin.place));
            }
            let Some(old) = range_of(twin.place) else { continue };
            if item.content == Content::List {
                continue;
            }
            let is_node = outline.forms.kind(item.form) == Kind::Sort;
            let has_changed = is_node && (twin.own != twin.place || outline.forms.has(item.chosen, FormFlags::BRACKET));
            let ends = [(first, old.start, true), (end, old.end, false)];
            for (gap, number, is_start) in ends {
                let stays = has_changed || item.is_token() || !ends_in_lines(outline, mark.item, is_start);
                let side = if is_start { &mut gaps[gap].before } else { &mut gaps[gap].after };
                if stays && *side == NIL {
                    *side = number;
                    // The layout around a node that has moved is that of its old place.
                    let is_in_place = open
                        .iter()
                        .rev()
                        .take_while(|it| moves[it.1 as usize].0 == mark.first)
                        .all(|it| !moves[it.1 as usize].2 || (has_changed && it.1 as usize + 1 == moves.len()));
                    let was_taken = core::mem::replace(&mut is_taken[number as usize][usize::from(is_start)], true);
                    if is_start && is_in_place && !was_taken {
                        gaps[gap].like = number;
                    }
                }
            }
            if item.is_token() && original.outline[twin.place].is_token() {
                is_kept[first] = outline.text_of(mark.item) == original.outline.text_of(twin.place);
            }
        }
        let mut firsts = vec![NIL; outline.items.len()];
        marks.iter().filter(|mark| mark.first < mark.end).for_each(|mark| firsts[mark.item as usize] = mark.first);
        for mark in marks.iter().filter(|mark| outline[mark.item].content == Content::List) {
            let (list, place) = (outline[mark.item], twin_of(mark.item).place);
            if range_of(place).is_some() {
                space_elements(&mut gaps, &firsts, (outline, list.children()), original, place);
            }
        }
        Self { gaps, moves, items, is_kept }
    }
}

/// Whether an item begins, or ends, with a list whose elements have lines of their own and so keep their comments.
fn ends_in_lines(outline: &Outline<'_>, mut index: u32, at_start: bool) -> bool {
    loop {
        let item = outline[index];
        let mut filled = item.children().filter(|&child| !outline[child].empty);
        match if at_start { filled.next() } else { filled.next_back() } {
            Some(_) if item.content == Content::List => {
                return outline.forms.hints(item.form).contains(Hints::EACH_LINE);
            }
            // A node decides for itself in its turn.
            Some(child) if outline.forms.kind(outline[child].form) == Kind::Sort => return true,
            Some(child) => index = child,
            None => return false,
        }
    }
}

/// Gives the first element of a list the white space that the first had, and the later ones that of a later one.
fn space_elements(
    gaps: &mut [Gap],
    firsts: &[u32],
    (outline, children): (&Outline<'_>, core::ops::Range<u32>),
    original: &Original<'_>,
    place: u32,
) {
    let stride = outline.forms.members(original.outline[place].form) as usize;
    let starts = original.outline[place].children().step_by(stride).map(|element| &original.ranges[element as usize]);
    let starts: Vec<u32> = starts.filter(|range| !range.is_empty()).map(|range| range.start).collect();
    let Some((&first, later)) = starts.split_first() else { return };
    let has_own_line = original.outline.text[original.gap(first)].contains('\n') && first > 0;
    let mut usual = later.first().copied().or(has_own_line.then_some(first)).unwrap_or(NIL);
    let elements =
        children.step_by(stride).filter_map(|element| Some(firsts[element as usize]).filter(|&it| it != NIL));
    for (position, number) in elements.enumerate() {
        let gap = &mut gaps[number as usize];
        usual = if later.binary_search(&gap.before).is_ok() { gap.before } else { usual };
        gap.like = if position == 0 {
            if gap.like == gap.before || gap.like == NIL { first } else { gap.like }
        } else {
            usual
        };
    }
}
