//! Offsets, lines and columns.

use bindwise::Encoding::{Chars, Utf8, Utf16};
use bindwise::{LineColumn, LineIndex, OffsetError};

const TEXT: &str = "a\té\r\n🦀字x\n\ry\n";

#[test]
fn every_character_has_a_position_and_back() {
    let lines = LineIndex::new(TEXT);
    assert_eq!(
        (0..6).map(|line| lines.line(line).map(|it| &TEXT[it])).collect::<Vec<_>>(),
        [Some("a\té"), Some("🦀字x"), Some(""), Some("y"), Some(""), None]
    );
    for line in 0..lines.line_count() {
        let span = lines.line(line).unwrap();
        for offset in (span.start..=span.end).filter(|&offset| TEXT.is_char_boundary(offset)) {
            let before = &TEXT[span.start..offset];
            for (encoding, column) in
                [(Utf8, before.len()), (Utf16, before.encode_utf16().count()), (Chars, before.chars().count())]
            {
                assert_eq!(lines.position(offset, encoding), Ok(LineColumn { line, column }));
                assert_eq!(lines.offset(LineColumn { line, column }, encoding), Ok(offset));
            }
        }
    }
    assert_eq!(lines.position(5, Chars), Ok(LineColumn { line: 0, column: 3 }));
    assert_eq!(LineIndex::new("").position(0, Utf16), Ok(LineColumn::default()));
}

#[test]
fn a_place_that_the_text_lacks_is_an_error() {
    let lines = LineIndex::new(TEXT);
    assert_eq!(lines.position(3, Utf8), Err(OffsetError::InsideCharacter(3)));
    assert_eq!(lines.position(99, Utf8).unwrap_err().to_string(), "offset 99 is outside the text, which ends at 18");
    for (line, column, encoding) in [(1, 1, Utf16), (1, 2, Utf8), (0, 4, Chars), (0, usize::MAX, Utf16), (5, 0, Utf8)] {
        let position = LineColumn { line, column };
        assert_eq!(lines.offset(position, encoding), Err(OffsetError::NoSuchPosition(position)));
    }
}
