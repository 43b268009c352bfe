//! Lines and columns.

use alloc::vec::Vec;

/// Tab stops are this many columns apart.
const TAB_WIDTH: usize = 8;

/// How many bytes lie between two offsets whose line and column are kept.
const STRIDE: usize = 255;

/// The column after `character`, which stands in `column`. Columns count from 1.
pub(crate) fn next_column(column: usize, character: char) -> usize {
    match character {
        '\t' => column.next_multiple_of(TAB_WIDTH) + 1,
        // A form feed begins a new page.
        '\x0c' => 1,
        _ => column + 1,
    }
}

pub(crate) fn is_line_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The line and column at `end`, given those at `start`. `\n`, `\r\n` and `\r` each end a line.
#[inline]
pub(crate) fn advance(
    bytes: &[u8],
    start: usize,
    end: usize,
    (mut line, mut column): (usize, usize),
) -> (usize, usize) {
    for at in start..end {
        match bytes[at] {
            b'\r' if bytes.get(at + 1) == Some(&b'\n') => column += 1,
            b'\n' | b'\r' => (line, column) = (line + 1, 1),
            // A character counts at its first byte, and a byte order mark not at all.
            0x80..0xC0 => {}
            0xEF if at == 0 && bytes.starts_with("\u{feff}".as_bytes()) => {}
            byte => column = next_column(column, byte.into()),
        }
    }
    (line, column)
}

/// [`advance`] over at most [`STRIDE`] bytes, which counts all lines but the last with vector instructions.
fn leap(bytes: &[u8], start: usize, end: usize, (line, column): (usize, usize)) -> (usize, usize) {
    let Some(last) = bytes[start..end].iter().rposition(|&byte| byte == b'\n').map(|index| start + index) else {
        return advance(bytes, start, end, (line, column));
    };
    let pairs = bytes[start..last].iter().zip(&bytes[start + 1..=last]);
    let ends_line = |(&byte, &next): (&u8, &u8)| u8::from((byte == b'\n') | ((byte == b'\r') & (next != b'\n')));
    advance(bytes, last, end, (line + usize::from(pairs.map(ends_line).fold(0, u8::wrapping_add)), column))
}

/// Finds lines and columns. It reads the input only once, however many are asked for and however long a line is.
pub(crate) struct Lines<'i> {
    pub input: &'i str,
    /// The line and column at each multiple of [`STRIDE`] so far.
    known: Vec<(usize, usize)>,
}

impl<'i> Lines<'i> {
    pub fn new(input: &'i str) -> Self {
        Self { input, known: Vec::new() }
    }

    /// The line and column of a byte offset.
    pub fn locate(&mut self, offset: usize) -> (usize, usize) {
        let bytes = self.input.as_bytes();
        while self.known.len() <= offset / STRIDE {
            let end = self.known.len() * STRIDE;
            self.known.push(self.known.last().map_or((1, 1), |&known| leap(bytes, end - STRIDE, end, known)));
        }
        leap(bytes, offset / STRIDE * STRIDE, offset, self.known[offset / STRIDE])
    }

    /// The column alone, which in a short line needs no look at the lines before.
    pub fn column(&mut self, offset: usize) -> usize {
        let (bytes, from) = (self.input.as_bytes(), offset.saturating_sub(STRIDE));
        match bytes[from..offset].iter().rposition(is_line_break) {
            Some(index) => advance(bytes, from + index + 1, offset, (0, 1)).1,
            None => self.locate(offset).1,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Lines;

    #[test]
    fn every_line_ending_counts_once() {
        assert_eq!(Lines::new("a\nb\r\nc\rde").locate(8), (4, 2));
    }

    #[test]
    fn columns_count_characters_and_tab_stops() {
        assert_eq!(Lines::new("\u{feff}é\tx").locate(6), (1, 9));
        assert_eq!(Lines::new("12345678\tx").locate(9), (1, 17));
    }

    #[test]
    fn offsets_may_come_in_any_order() {
        let text = "字a\r\n".repeat(1000) + &"é".repeat(1000);
        let mut lines = Lines::new(&text);
        assert_eq!([7000, 3, 4203, 8000].map(|at| lines.locate(at)), [(1001, 501), (1, 2), (701, 2), (1001, 1001)]);
    }
}
