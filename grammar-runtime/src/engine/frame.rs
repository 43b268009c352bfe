//! What generated code sees of the parser: the finished symbols of one production.

use alloc::boxed::Box;
use core::ops::Range;

use super::layout::LineStarts;
use crate::error::cause::Explanation;

/// The slot of a part that is absent from this variant of its production.
pub const ABSENT: u8 = u8::MAX;

/// One finished symbol on the parser's stack.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry {
    /// The contextual tokens on the node's spines.
    pub mask: u64,
    pub start: u32,
    pub end: u32,
    /// How many elements a list has. Anything else counts 1, or 0 if it is an absent optional.
    pub count: u32,
    /// The state that the parser is in after this symbol.
    pub state: u32,
    /// For layout rules, the lines that start in it.
    pub lines: LineStarts,
    /// The user's state after it.
    pub context: u32,
}

impl Entry {
    /// Plus the index of its text, the `count` of a made-up token that guards can read. That passes up to an optional or
    /// a choice around the token. A list with so many elements has bytes, and a made-up token has none.
    pub const MADE_UP: u32 = 0xFFFF_0000;

    /// Stands in a frame for a made-up token, whose text has this index among the frame's stand-ins. No input has its
    /// bytes, so reading a real token needs no further test.
    pub fn standing_in(index: usize) -> Self {
        Self { start: u32::MAX, end: index as u32, count: 1, ..Self::default() }
    }

    pub fn span(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A token whose text does not convert to its type, or a production whose action fails.
#[derive(Debug)]
pub struct BadValue(pub(crate) Box<Refused>);

#[derive(Debug)]
pub(crate) struct Refused {
    pub span: Range<usize>,
    pub is_token: bool,
    pub why: Explanation,
}

/// The parts of a finished production or group, by their position in the source.
pub struct Frame<'f, 'i> {
    pub(crate) input: &'i str,
    pub(crate) entries: &'f [Entry],
    /// Begins with the index in `entries` of each part.
    pub(crate) slots: &'f [u8],
    /// With `end`, as a node stores them.
    pub(crate) start: u32,
    pub(crate) end: u32,
    pub(crate) patches: Option<&'f Patches<'f, 'i>>,
}

/// How a frame differs from what the parser found in the input. A plain parse has none.
#[derive(Clone, Copy, Default)]
pub(crate) struct Patches<'f, 'i> {
    /// The texts of made-up tokens.
    pub stand_ins: &'f [&'i str],
    /// The frame's entries as they were before some stood in for such tokens.
    pub entries: Option<&'f [Entry]>,
    /// What was added to the frame's own start and end.
    pub offset: u32,
}

impl<'i> Frame<'_, 'i> {
    /// Where the first token starts.
    #[inline]
    pub fn start(&self) -> u32 {
        span_of(self.start, self.end).start
    }

    /// Where the last token ends.
    #[inline]
    pub fn end(&self) -> u32 {
        span_of(self.start, self.end).end
    }

    /// The bytes from the first token to the last.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.start() as usize..self.end() as usize
    }

    /// Whether recovery has changed one of the production's own tokens, or the text between its parts.
    #[inline]
    pub fn is_repaired(&self) -> bool {
        self.start > self.end
    }

    /// How many bytes of how many are parsed.
    #[inline]
    pub(crate) fn progress(&self) -> (u32, usize) {
        (self.end - self.offset(), self.input.len())
    }

    #[inline]
    fn offset(&self) -> u32 {
        self.patches.map_or(0, |patches| patches.offset)
    }

    /// The bytes of a part. One that is absent or empty lies where the part before it ends.
    #[inline]
    pub fn span_of(&self, part: usize) -> Range<usize> {
        let entries = self.patches.and_then(|patches| patches.entries).unwrap_or(self.entries);
        let entry = |slot: u8| &entries[usize::from(slot)];
        let (start, end) = match self.slots[part] {
            ABSENT => {
                let end = self.slots[..part].iter().rfind(|&&slot| slot != ABSENT).map_or(0, |&slot| entry(slot).end);
                (end, end)
            }
            slot => (entry(slot).start, entry(slot).end),
        };
        let place = |at: u32| (at + self.offset()).max(self.start()) as usize;
        place(start)..place(end)
    }

    /// The same as a node stores them.
    #[inline]
    pub(crate) fn bounds_of(&self, part: usize) -> (u32, u32) {
        let (span, slot) = (self.span_of(part), self.slots[part]);
        let is_made_up = self.is_repaired() && slot != ABSENT && self.entries[usize::from(slot)].start == u32::MAX;
        let (start, end) = (span.start as u32, span.end as u32);
        if is_made_up { mark_repaired(start, end) } else { (start, end) }
    }

    /// The text from the first token to the last.
    #[inline]
    pub fn whole_text(&self) -> &'i str {
        let local = |at: u32| (at - self.offset()) as usize;
        self.input.get(local(self.start)..local(self.end)).unwrap_or_else(|| match self.entries {
            [only] if only.start == u32::MAX => stand_in(self.patches, only.end as usize),
            _ => &self.input[local(self.start())..local(self.end())],
        })
    }

    /// The text of a part that is present.
    #[inline]
    pub fn text(&self, part: usize) -> &'i str {
        let range = self.range(part);
        self.input.get(range.clone()).unwrap_or_else(|| stand_in(self.patches, range.end))
    }

    /// How many elements a list has.
    #[inline]
    pub fn count(&self, part: usize) -> usize {
        match self.slots[part] {
            ABSENT => 0,
            slot => self.entries[usize::from(slot)].count as usize,
        }
    }

    /// Whether an optional is present.
    #[inline]
    pub fn present(&self, part: usize) -> bool {
        self.count(part) != 0
    }

    /// The value of a typed token.
    ///
    /// # Errors
    ///
    /// If `convert` fails.
    #[inline(always)]
    pub fn convert<T>(
        &self,
        part: usize,
        convert: impl FnOnce(&'i str) -> Result<T, Explanation>,
    ) -> Result<T, BadValue> {
        convert(self.text(part)).map_err(|why| bad_value(self.range(part), true, why))
    }

    /// The failure of this production's action.
    #[inline]
    pub fn refuse(&self, why: Explanation) -> BadValue {
        bad_value(self.span(), false, why)
    }

    /// Whether `convert` takes a frame whose only part is `text`. One that needs a context is given the benefit of the doubt.
    pub fn converts<T>(text: &'i str, convert: fn(&Frame<'_, 'i>, usize) -> Result<T, BadValue>) -> bool {
        Self::lone(text, convert).err().is_none_or(|bad| bad.0.why.0.lacks_context)
    }

    /// What it makes of that frame.
    pub fn converted<T>(text: &'i str, convert: fn(&Frame<'_, 'i>, usize) -> Result<T, BadValue>) -> Option<T> {
        Self::lone(text, convert).ok()
    }

    fn lone<T>(text: &'i str, convert: fn(&Frame<'_, 'i>, usize) -> Result<T, BadValue>) -> Result<T, BadValue> {
        let end = text.len() as u32;
        let entries = &[Entry { end, ..Entry::default() }];
        convert(&Frame { input: text, entries, slots: &[0], start: 0, end, patches: None }, 0)
    }

    #[inline]
    fn range(&self, part: usize) -> Range<usize> {
        self.entries[usize::from(self.slots[part])].span()
    }
}

#[cold]
fn stand_in<'i>(patches: Option<&Patches<'_, 'i>>, index: usize) -> &'i str {
    patches.expect("a token lies within the input").stand_ins[index]
}

#[cold]
fn bad_value(span: Range<usize>, is_token: bool, why: Explanation) -> BadValue {
    BadValue(Box::new(Refused { span, is_token, why }))
}

/// The bounds that a repaired node stores for its span. They are reversed, so other nodes pay nothing for the mark.
pub(crate) fn mark_repaired(start: u32, end: u32) -> (u32, u32) {
    (end.saturating_add(1), start)
}

/// The span of a node with these bounds.
#[inline]
pub(crate) fn span_of(start: u32, end: u32) -> Range<u32> {
    if start <= end { start..end } else { end..start - 1 }
}
