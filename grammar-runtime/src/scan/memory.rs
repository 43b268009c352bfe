//! The texts that a scan remembers for back-references.

use alloc::string::String;
use alloc::vec::Vec;

use crate::collections::Set;
use crate::tables::format::CallKind;

/// All that one scan remembers. Scans that remember the same texts have the same one, and so share their results.
pub(super) type Memory = u32;

/// The memory with nothing in it.
pub(super) const EMPTY: Memory = 0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Held {
    /// The text of the name starts at this offset, and has not ended yet.
    From(usize),
    /// An index into [`Memories::texts`]. The empty text is not held.
    Text(usize),
}

/// The memories of a search.
#[derive(Default)]
pub(super) struct Memories {
    /// Each memory but the empty one, in the order of its names.
    all: Set<Vec<(u16, Held)>>,
    texts: Set<String>,
    pub bytes: usize,
}

impl Memories {
    /// Makes a call about `name` at an offset. Returns its steps, and the offset and memory with which the scan goes on.
    #[inline(never)]
    pub fn call(
        &mut self,
        (kind, name): (CallKind, u16),
        text: &str,
        at: usize,
        memory: Memory,
    ) -> (usize, Option<(usize, Memory)>) {
        let held = memory.checked_sub(1).map_or(&[][..], |index| &self.all[index as usize]);
        let own = held.iter().filter(|it| it.0 == name).map(|it| it.1);
        let (mut from, mut known) = (at, None);
        for value in own {
            match value {
                Held::From(start) => from = start,
                Held::Text(index) => known = Some(index),
            }
        }
        let values = match kind {
            CallKind::Open => [known.map(Held::Text), Some(Held::From(at))],
            CallKind::Close if from < at => {
                let index = self.texts.id(&text[from..at]).unwrap_or_else(|| {
                    self.bytes += size_of::<String>() + at - from;
                    self.texts.intern(text[from..at].into())
                });
                [Some(Held::Text(index)), None]
            }
            CallKind::Close | CallKind::Forget => [None, None],
            _ => {
                let wanted = known.map_or("", |index| &self.texts[index]);
                let same = wanted.bytes().zip(&text.as_bytes()[at..]).take_while(|(a, b)| a == *b).count();
                return (same, (same == wanted.len()).then_some((at + same, memory)));
            }
        };
        let mut changed: Vec<(u16, Held)> = held.iter().copied().filter(|it| it.0 < name).collect();
        changed.extend(values.into_iter().flatten().map(|value| (name, value)));
        changed.extend(held.iter().filter(|it| it.0 > name));
        let steps = changed.len() + if kind == CallKind::Close { at - from } else { 0 };
        if changed.is_empty() {
            return (steps, Some((at, EMPTY)));
        }
        let (count, size) = (self.all.len(), size_of_val(&changed) + size_of_val(&changed[..]));
        let index = self.all.intern(changed);
        self.bytes += if index == count { size } else { 0 };
        (steps, Some((at, 1 + index as Memory)))
    }
}
