//! Lines and columns.

/// Tab stops are this many columns apart.
const TAB_WIDTH: usize = 8;

/// The column after `character`, which stands in `column`. Columns count from 1.
pub(crate) fn next_column(column: usize, character: char) -> usize {
    match character {
        '\t' => column.next_multiple_of(TAB_WIDTH) + 1,
        // A form feed begins a new page.
        '\x0c' => 1,
        _ => column + 1,
    }
}

/// The line and column of a byte offset. `\n`, `\r\n` and `\r` each end a line, and a byte order
/// mark takes no column.
pub(crate) fn line_and_column(input: &str, offset: usize) -> (usize, usize) {
    let bytes = input.as_bytes();
    let ends_line = |at: &usize| bytes[*at] == b'\n' || (bytes[*at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
    let line = 1 + (0..offset).filter(ends_line).count();
    let text = match (0..offset).rfind(ends_line) {
        Some(end) => &input[end + 1..offset],
        None => input[..offset].strip_prefix('\u{feff}').unwrap_or(&input[..offset]),
    };
    (line, text.chars().fold(1, next_column))
}

#[cfg(test)]
mod tests {
    use super::line_and_column;

    #[test]
    fn every_line_ending_counts_once() {
        assert_eq!(line_and_column("a\nb\r\nc\rde", 8), (4, 2));
    }

    #[test]
    fn columns_count_characters_and_tab_stops() {
        assert_eq!(line_and_column("\u{feff}é\tx", 6), (1, 9));
        assert_eq!(line_and_column("12345678\tx", 9), (1, 17));
    }
}
