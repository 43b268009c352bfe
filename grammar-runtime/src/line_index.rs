//! Converts byte offsets to lines and columns as editors count them, and back.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Encoding {
    /// Bytes.
    Utf8,
    /// UTF-16 code units, as JavaScript and most language servers do.
    Utf16,
    /// Characters.
    Chars,
}

/// A place in a text. Both numbers count from 0, and a tab is one column.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LineColumn {
    /// How many lines come before it.
    pub line: usize,
    /// How many units of its line come before it.
    pub column: usize,
}

/// An offset, a range or a position that a text does not have.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OffsetError {
    /// An offset is past the end.
    Outside {
        /// The offset.
        offset: usize,
        /// The text's length in bytes.
        length: usize,
    },
    /// This offset lies inside a character.
    InsideCharacter(usize),
    /// This range ends before it starts.
    Reversed(Range<usize>),
    /// The text has no such line, or the column is past its end or inside a character.
    NoSuchPosition(LineColumn),
}

impl OffsetError {
    /// Whether a range is one of whole characters of `text`.
    pub(crate) fn check(text: &str, range: &Range<usize>) -> Result<(), Self> {
        for offset in [range.start, range.end] {
            if offset > text.len() {
                return Err(Self::Outside { offset, length: text.len() });
            } else if !text.is_char_boundary(offset) {
                return Err(Self::InsideCharacter(offset));
            }
        }
        if range.start > range.end { Err(Self::Reversed(range.clone())) } else { Ok(()) }
    }
}

impl fmt::Display for OffsetError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Outside { offset, length } => {
                write!(f, "offset {offset} is outside the text, which ends at {length}")
            }
            Self::InsideCharacter(offset) => write!(f, "offset {offset} is inside a character"),
            Self::Reversed(range) => write!(f, "the range {range:?} ends before it starts"),
            Self::NoSuchPosition(LineColumn { line, column }) => {
                write!(f, "no character starts in line {line}, column {column}, counting from 0")
            }
        }
    }
}

impl core::error::Error for OffsetError {}

/// The start or the end of a character, as the units before it in each [`Encoding`].
type Mark = [usize; 3];

/// The lines of a text, which `\n`, `\r\n` and `\r` each end. It does not borrow the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineIndex {
    /// The bytes of each line, without its ending.
    lines: Vec<Range<usize>>,
    /// The start and the end of each character that is not ASCII.
    wide: Vec<[Mark; 2]>,
}

impl LineIndex {
    /// Reads a text once.
    pub fn new(text: &str) -> Self {
        let (mut lines, mut wide, mut mark, mut start) = (vec![], vec![], Mark::default(), 0);
        for (offset, character) in text.char_indices() {
            let before = mark;
            mark = [mark[0] + character.len_utf8(), mark[1] + character.len_utf16(), mark[2] + 1];
            if !character.is_ascii() {
                wide.push([before, mark]);
            } else if matches!(character, '\n' | '\r') {
                lines.extend((character == '\r' || !text[..offset].ends_with('\r')).then_some(start..offset));
                start = offset + 1;
            }
        }
        lines.push(start..text.len());
        Self { lines, wide }
    }

    /// How many lines there are. A line ending is always followed by a line, which may be empty.
    pub fn line_count(&self) -> usize {
        self.lines.len()
    }

    /// The bytes of a line, without its ending.
    pub fn line(&self, line: usize) -> Option<Range<usize>> {
        self.lines.get(line).cloned()
    }

    /// The line and column of a byte offset. Between `\r` and `\n`, that is the end of their line.
    ///
    /// # Errors
    ///
    /// If the offset lies outside the text or inside a character.
    pub fn position(&self, offset: usize, encoding: Encoding) -> Result<LineColumn, OffsetError> {
        let length = self.lines[self.lines.len() - 1].end;
        if offset > length {
            return Err(OffsetError::Outside { offset, length });
        }
        let line = self.lines.partition_point(|line| line.start <= offset) - 1;
        let units = |at| self.convert(at, Encoding::Utf8, encoding).ok_or(OffsetError::InsideCharacter(at));
        Ok(LineColumn { line, column: units(offset.min(self.lines[line].end))? - units(self.lines[line].start)? })
    }

    /// The byte offset of a line and column.
    ///
    /// # Errors
    ///
    /// If there is no such line, or the column is past its end or inside a character.
    pub fn offset(&self, position: LineColumn, encoding: Encoding) -> Result<usize, OffsetError> {
        let offset = self.lines.get(position.line).and_then(|line| {
            let units = self.convert(line.start, Encoding::Utf8, encoding)? + position.column.min(line.len() + 1);
            self.convert(units, encoding, Encoding::Utf8).filter(|&offset| offset <= line.end)
        });
        offset.ok_or(OffsetError::NoSuchPosition(position))
    }

    /// So many units from the start of the text, as those of another encoding, unless they end inside a character.
    fn convert(&self, units: usize, from: Encoding, to: Encoding) -> Option<usize> {
        let (from, to) = (from as usize, to as usize);
        let before = self.wide[..self.wide.partition_point(|[start, _]| start[from] < units)].last();
        let end = before.map_or(Mark::default(), |&[_, end]| end);
        Some(end[to] + units.checked_sub(end[from])?)
    }
}
