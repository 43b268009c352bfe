//! Lines and columns.

use alloc::vec::Vec;

/// Tab stops are this many columns apart.
const TAB_WIDTH: usize = 8;

/// How many bytes lie between two offsets whose line and column are kept.
const STRIDE: usize = 256;

/// The column after `character`, which stands in `column`. Columns count from 1.
pub(crate) fn next_column(column: usize, character: char) -> usize {
    match character {
        '\t' => column.next_multiple_of(TAB_WIDTH) + 1,
        // A form feed begins a new page.
        '\x0c' => 1,
        _ => column + 1,
    }
}

/// Finds lines and columns, and reads the input only once however many are asked for.
pub(crate) struct Lines<'i> {
    pub input: &'i str,
    /// The line and column at each multiple of [`STRIDE`] so far.
    known: Vec<(usize, usize)>,
}

impl<'i> Lines<'i> {
    pub fn new(input: &'i str) -> Self {
        Self { input, known: alloc::vec![(1, 1)] }
    }

    /// The line and column of a byte offset. `\n`, `\r\n` and `\r` each end a line, and a byte order
    /// mark takes no column.
    pub fn locate(&mut self, offset: usize) -> (usize, usize) {
        while self.known.len() <= offset / STRIDE {
            self.known.push(self.count(self.known.len() - 1, self.known.len() * STRIDE));
        }
        self.count(offset / STRIDE, offset)
    }

    fn count(&self, known: usize, to: usize) -> (usize, usize) {
        let bytes = self.input.as_bytes();
        let (mut line, mut column) = self.known[known];
        let from = if known == 0 && self.input.starts_with('\u{feff}') { 3 } else { known * STRIDE };
        for at in from..to {
            match bytes[at] {
                b'\r' if bytes.get(at + 1) == Some(&b'\n') => column += 1,
                b'\n' | b'\r' => (line, column) = (line + 1, 1),
                // The later bytes of a character.
                0x80..0xC0 => {}
                byte => column = next_column(column, byte.into()),
            }
        }
        (line, column)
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
