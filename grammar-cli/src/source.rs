//! A text with a name, and the lines and columns in it.

use std::cell::OnceCell;
use std::ops::Range;

use bindwise_compiler::file::Decoded;

/// How many bytes lie between the positions that are kept, so that one long line costs no more than many short ones.
const STRIDE: usize = 64;
/// How many characters of each end of a long span are quoted.
const QUOTED: usize = 20;

pub struct Source {
    pub name: String,
    pub file: Decoded,
    positions: OnceCell<Vec<(usize, usize)>>,
}

impl Source {
    pub fn new(name: String, file: Decoded) -> Self {
        Self { name, file, positions: OnceCell::new() }
    }

    pub fn text(&self) -> &str {
        &self.file.text
    }

    /// The text of a span on one line, without its middle if it is long.
    pub fn quote(&self, span: &Range<usize>) -> String {
        let text = &self.text()[span.clone()];
        let (head, tail) = (text.char_indices().nth(QUOTED), text.char_indices().nth_back(QUOTED - 1));
        let text = match head.zip(tail) {
            Some(((head, _), (tail, _))) if head + QUOTED / 2 < tail => {
                format!("{} … {}", &text[..head], &text[tail..])
            }
            _ => text.to_owned(),
        };
        text.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// The line and the column of an offset, in characters and counted from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let bytes = self.text().as_bytes();
        let positions = self.positions.get_or_init(|| {
            let mut positions = vec![(1, 1)];
            bytes.chunks(STRIDE).for_each(|chunk| positions.push(advance(positions[positions.len() - 1], chunk)));
            positions
        });
        advance(positions[offset / STRIDE], &bytes[offset - offset % STRIDE..offset])
    }
}

fn advance(from: (usize, usize), bytes: &[u8]) -> (usize, usize) {
    bytes.iter().fold(from, |(line, column), byte| match byte {
        b'\n' => (line + 1, 1),
        0x80..0xc0 => (line, column),
        _ => (line, column + 1),
    })
}
