//! Files as people save them, and the `include` item that puts one in place of a block.

use std::ops::Range;

use proc_macro2::{Span, TokenStream, TokenTree};

/// How characters are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Encoding {
    Utf8,
    Utf16 { big_endian: bool },
}

/// The text of a file, and how it was saved.
#[derive(Clone, Debug)]
pub struct Decoded {
    /// The characters, without a byte order mark.
    pub text: String,
    encoding: Encoding,
    has_mark: bool,
    line_end: &'static str,
    /// The text with its own line ends, if they were made plain and were of several kinds.
    mixed: Option<String>,
}

/// Why a file is no text.
#[derive(Clone, Debug)]
pub struct Undecodable {
    /// Where the first bad byte is, counted from 1.
    pub line: usize,
    /// The cause and the fix.
    pub message: String,
}

impl Decoded {
    /// Reads UTF-8 or UTF-16.
    ///
    /// ```
    /// let file = bindwise_compiler::file::Decoded::new(b"\xff\xfea\0\r\0\n\0").unwrap().with_plain_line_ends();
    /// assert_eq!(file.text, "a\n");
    /// assert_eq!(file.encode("b\n"), b"\xff\xfeb\0\r\0\n\0");
    /// ```
    ///
    /// # Errors
    ///
    /// For any other encoding, since nothing in a file tells which it is.
    pub fn new(bytes: &[u8]) -> Result<Self, Undecodable> {
        let error = |before: &str, cause: &str| Undecodable {
            line: 1 + before.matches('\n').count(),
            message: format!("{cause}; save the file as UTF-8"),
        };
        let encoding = match bytes {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] | [_, 0, 0, 0, _, 0, 0, 0, ..] => {
                return Err(error("", "this is UTF-32"));
            }
            [0xff, 0xfe, ..] => Encoding::Utf16 { big_endian: false },
            [0xfe, 0xff, ..] => Encoding::Utf16 { big_endian: true },
            _ => unmarked_encoding(bytes),
        };
        let mut text = String::new();
        if let Encoding::Utf16 { big_endian } = encoding {
            let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
            for character in char::decode_utf16(bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]))) {
                text.push(character.map_err(|_| error(&text, "this UTF-16 has half of a surrogate pair"))?);
            }
            if bytes.len() % 2 == 1 {
                return Err(error(&text, "this UTF-16 ends in the middle of a character"));
            }
        } else if let Some(chunk) = bytes.utf8_chunks().next() {
            if let [byte, ..] = chunk.invalid() {
                let cause =
                    format!("the byte 0x{byte:02X} is not UTF-8, so this may be a code page such as Windows-1252");
                return Err(error(chunk.valid(), &cause));
            }
            text.push_str(chunk.valid());
        }
        let has_mark = text.starts_with('\u{feff}');
        text.drain(..if has_mark { '\u{feff}'.len_utf8() } else { 0 });
        Ok(Self { text, encoding, has_mark, line_end: "\n", mixed: None })
    }

    /// Ends each line with `\n`. A lone `\r` is a line end only in a file that has no `\n`.
    #[must_use]
    pub fn with_plain_line_ends(self) -> Self {
        let line_end = if self.text.contains('\n') { "\r\n" } else { "\r" };
        if self.text.contains(line_end) {
            let is_mixed = self.text.matches(line_end).count() < self.text.matches('\n').count();
            Self { text: self.text.replace(line_end, "\n"), line_end, mixed: is_mixed.then_some(self.text), ..self }
        } else {
            self
        }
    }

    /// Whether [`with_plain_line_ends`](Self::with_plain_line_ends) changed any.
    pub fn had_other_line_ends(&self) -> bool {
        self.line_end != "\n"
    }

    /// Another text, saved as this one was.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        self.to_bytes(&text.replace('\n', self.line_end))
    }

    /// The same for a text that differs only in its white space. Each line end that both have stays of its kind, so no
    /// token changes in a file that mixes them. A new one is like the file's first.
    ///
    /// ```
    /// let file = bindwise_compiler::file::Decoded::new(b"a\r\n'b\nc'").unwrap().with_plain_line_ends();
    /// assert_eq!(file.encode_laid_out("a\n'b\nc'\n"), b"a\r\n'b\nc'\r\n");
    /// ```
    pub fn encode_laid_out(&self, text: &str) -> Vec<u8> {
        let Some(mixed) = &self.mixed else { return self.encode(text) };
        let usual = line_ends(mixed).next().unwrap_or("\n");
        let is_visible = |character: char| !character.is_whitespace();
        let (mut saved, mut old_gaps) = (String::new(), mixed.split(is_visible));
        for piece in text.split_inclusive(is_visible) {
            let mut ends = line_ends(old_gaps.next().unwrap_or_default());
            for character in piece.chars() {
                match character {
                    '\n' => saved.push_str(ends.next().unwrap_or(usual)),
                    _ => saved.push(character),
                }
            }
        }
        self.to_bytes(&saved)
    }

    /// The text with some of its bytes replaced, saved as it was. The ranges are in order, and all other line ends stay.
    ///
    /// ```
    /// let file = bindwise_compiler::file::Decoded::new(b"a\r\nb\nc").unwrap().with_plain_line_ends();
    /// assert_eq!(file.encode_spliced(&[(4..5, "d\n".to_owned())]), b"a\r\nb\nd\r\n");
    /// ```
    pub fn encode_spliced(&self, splices: &[(Range<usize>, String)]) -> Vec<u8> {
        let mut ends = self.mixed.iter().flat_map(|mixed| line_ends(mixed));
        let (mut saved, mut done) = (String::new(), 0);
        for (range, new) in splices.iter().chain([&(self.text.len()..self.text.len(), String::new())]) {
            for character in self.text[done..range.start.max(done)].chars() {
                match character {
                    '\n' => saved.push_str(ends.next().unwrap_or(self.line_end)),
                    _ => saved.push(character),
                }
            }
            self.text[range.start.max(done)..range.end].matches('\n').for_each(|_| _ = ends.next());
            saved += &new.replace('\n', self.line_end);
            done = range.end;
        }
        self.to_bytes(&saved)
    }

    fn to_bytes(&self, text: &str) -> Vec<u8> {
        let text = if self.has_mark { "\u{feff}" } else { "" }.to_owned() + text;
        match self.encoding {
            Encoding::Utf8 => text.into_bytes(),
            Encoding::Utf16 { big_endian: true } => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Encoding::Utf16 { big_endian: false } => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        }
    }
}

fn line_ends(text: &str) -> impl Iterator<Item = &'static str> {
    text.match_indices('\n').map(|(at, _)| if text[..at].ends_with('\r') { "\r\n" } else { "\n" })
}

/// UTF-16 without a mark shows in the zero half of most of its first characters.
fn unmarked_encoding(bytes: &[u8]) -> Encoding {
    let pairs = || bytes.chunks_exact(2).take(64);
    let is_mostly_zero = |half: usize| {
        2 * pairs().filter(|pair| pair[half] == 0 && pair[1 - half] != 0).count() > pairs().count().max(1)
    };
    (0..2).find(|&half| is_mostly_zero(half)).map_or(Encoding::Utf8, |half| Encoding::Utf16 { big_endian: half == 0 })
}

/// If a block is just `include "path";`, that path and where it stands.
pub fn included(block: TokenStream) -> Option<(String, Span)> {
    let mut rest = block.into_iter();
    rest.next().filter(|first| matches!(first, TokenTree::Ident(word) if word == "include"))?;
    let path = syn::parse2::<syn::LitStr>(rest.next()?.into()).ok()?;
    rest.all(|token| token.to_string() == ";").then(|| (path.value(), path.span()))
}

/// The message for a text that Rust cannot split into tokens.
pub const NOT_TOKENS: &str = "this is not made of Rust tokens: look for an unclosed bracket, quote or comment, \
                              or an escape such as `\\d` outside a raw string";
