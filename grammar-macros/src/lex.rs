//! Makes the tokens of an included file, and finds where each starts.
//!
//! Inside a macro, `TokenStream::from_str` tells neither where a token is nor where an error is. So the text is cut
//! into pieces here: brackets, signs, comments, words and literals. `from_str` still judges each piece and makes its
//! tokens.

use bindwise_compiler::file::NOT_TOKENS;
use proc_macro2::{Delimiter, Group, Punct, Spacing, TokenStream, TokenTree};

/// How deep brackets may nest. Printing tokens recurses this far.
const MAX_DEPTH: usize = 256;

const BRACKETS: [(char, char, Delimiter); 3] =
    [('(', ')', Delimiter::Parenthesis), ('[', ']', Delimiter::Bracket), ('{', '}', Delimiter::Brace)];

/// The signs that can be part of a longer one, such as `..=`.
const SIGNS: &str = "~!@#$%^&*-=+|;:,<.>/?";

pub(crate) struct Lexed {
    pub tokens: TokenStream,
    /// The byte at which each token starts, by [`Span::token`](bindwise_compiler::span::Span::token).
    pub starts: Vec<usize>,
}

/// An error is a byte of the text and a message.
pub(crate) fn lex(text: &str) -> Result<Lexed, (usize, String)> {
    let not_tokens = |at| (at, NOT_TOKENS.to_owned());
    let (mut row, mut starts, mut at) = (Vec::new(), Vec::new(), 0);
    // For each open bracket: where it is, its partner, and the tokens before it.
    let mut open: Vec<(usize, char, Delimiter, Vec<TokenTree>)> = Vec::new();
    while let Some(first) = text[at..].chars().next() {
        let (piece, rest) = text[at..].split_at(piece_length(&text[at..], first));
        if let Some(&(_, closer, delimiter)) = BRACKETS.iter().find(|(opener, ..)| *opener == first) {
            if open.len() == MAX_DEPTH {
                return Err((at, format!("brackets nest more than {MAX_DEPTH} deep here, which is the limit")));
            }
            open.push((at, closer, delimiter, std::mem::take(&mut row)));
            starts.push(at);
        } else if let Some((_, _, delimiter, before)) = open.pop_if(|(_, closer, ..)| *closer == first) {
            let inside = std::mem::replace(&mut row, before);
            row.push(Group::new(delimiter, inside.into_iter().collect()).into());
        } else if !is_blank(first) {
            let tokens: TokenStream = piece.parse().map_err(|_| not_tokens(at))?;
            push_starts(tokens.clone(), at, piece, &mut starts);
            row.extend(tokens);
            let joins = rest.starts_with(|next| SIGNS.contains(next)) && !is_comment(rest);
            if let Some(TokenTree::Punct(sign)) = row.last_mut().filter(|_| joins && !is_comment(piece)) {
                *sign = Punct::new(sign.as_char(), Spacing::Joint);
            }
        }
        at += piece.len();
    }
    match open.last() {
        Some(&(at, ..)) => Err(not_tokens(at)),
        None => Ok(Lexed { tokens: row.into_iter().collect(), starts }),
    }
}

/// Notes where the tokens of a piece start. A doc comment makes an attribute, all of which is at its start.
fn push_starts(tokens: TokenStream, mut at: usize, piece: &str, starts: &mut Vec<usize>) {
    for token in tokens {
        starts.push(at);
        match token {
            TokenTree::Group(group) => push_starts(group.stream(), at, piece, starts),
            // A name may come back in another Unicode form with another length, but such a name ends its piece.
            _ if !is_comment(piece) => at += token.to_string().len(),
            _ => {}
        }
    }
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200e}' | '\u{200f}')
}

fn is_comment(text: &str) -> bool {
    text.starts_with("//") || text.starts_with("/*")
}

/// How many bytes from the start of a text pass the test.
fn run(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|character| !test(character)).unwrap_or(text.len())
}

fn word_length(text: &str) -> usize {
    run(text, |it| it.is_ascii_alphanumeric() || it == '_' || !it.is_ascii() && !is_blank(it))
}

/// The length of the piece at the start of a text. One that is not closed takes the rest.
fn piece_length(text: &str, first: char) -> usize {
    let word = word_length(text);
    let (prefix, rest) = text.split_at(word);
    let fence = &rest[..run(rest, |it| it == '#')];
    // Where the quotes end, if it has any.
    let quoted = match prefix {
        "" if text.starts_with("//") => return run(text, |it| it != '\n'),
        "" if text.starts_with("/*") => return block_comment_length(text),
        "r" | "br" | "cr" if rest[fence.len()..].starts_with('"') => {
            let start = word + fence.len() + 1;
            text[start..].find(&format!("\"{fence}")).map_or(text.len(), |end| start + end + 1 + fence.len())
        }
        "r" if fence == "#" => return 2 + word_length(&text[2..]),
        "" | "b" | "c" if rest.starts_with('"') => word + quoted_length(rest, '"'),
        "" | "b" if is_character(rest) => word + quoted_length(rest, '\''),
        "" if text.starts_with("'r#") => return 3 + word_length(&text[3..]),
        "" if first == '\'' => return 1 + word_length(&text[1..]),
        "" => return first.len_utf8(),
        _ if first.is_ascii_digit() => return number_length(text),
        _ => return word,
    };
    // A suffix is a name, so it cannot begin with a digit.
    quoted + if text[quoted..].starts_with(|it: char| it.is_ascii_digit()) { 0 } else { word_length(&text[quoted..]) }
}

/// A number can go on after a `.` and after an exponent's sign.
fn number_length(text: &str) -> usize {
    let has_digit = |text: &str| text.starts_with(|it: char| it.is_ascii_digit());
    let mut end = word_length(text);
    if let Some(rest) = text[end..].strip_prefix('.')
        && end == run(text, |it| it.is_ascii_digit() || it == '_')
        && (has_digit(rest) || (word_length(rest) == 0 && !rest.starts_with('.')))
    {
        end += 1 + word_length(rest);
    }
    match text[end..].strip_prefix(['+', '-']) {
        Some(rest) if text[..end].ends_with(['e', 'E']) && has_digit(rest.trim_start_matches('_')) => {
            end + 1 + word_length(rest)
        }
        _ => end,
    }
}

/// Whether a text starts with a character literal, and not a lifetime.
fn is_character(text: &str) -> bool {
    text.starts_with('\'') && (text[1..].starts_with('\\') || text.chars().nth(2) == Some('\''))
}

fn quoted_length(text: &str, quote: char) -> usize {
    let mut is_escaped = false;
    let end = text[1..].find(|character| {
        let ends = character == quote && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        ends
    });
    end.map_or(text.len(), |end| end + 2)
}

fn block_comment_length(text: &str) -> usize {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 && at < text.len() {
        (at, depth) = match text.as_bytes()[at..] {
            [b'/', b'*', ..] => (at + 2, depth + 1),
            [b'*', b'/', ..] => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    at
}

/// Outside a macro, `from_str` knows all places, and so can judge this module.
#[cfg(test)]
mod tests {
    use super::*;

    const PIECES: [&str; 44] = [
        " ",
        "\n",
        "a",
        "r",
        "b",
        "é",
        "r#type",
        "_",
        "1",
        "1.5e-3",
        "0..=9",
        "x.0.1",
        "(",
        ")",
        "[]",
        "{ a }",
        "::",
        "=",
        "+",
        "-",
        "/",
        "*",
        "#",
        "&",
        "'a ",
        "'x'",
        "'\\''",
        "'\"'",
        "b'('",
        "\"a)\"",
        "\"é\\\"\"i",
        "\"\\d\"",
        "\"",
        "r\"\\\"",
        "r#\"\"\"#",
        "br##\"\"#\"##",
        "// (\n",
        "/// \"doc\n",
        "//! é\n",
        "/* /* \" */ */",
        "/** doc */",
        "/*",
        "\\",
        "§",
    ];

    /// Each token with its start, in that order.
    fn flatten(tokens: TokenStream, found: &mut Vec<(String, usize)>) {
        for token in tokens {
            let text = match &token {
                TokenTree::Group(group) => format!("{:?} of {}", group.delimiter(), group.stream().into_iter().count()),
                _ => token.to_string(),
            };
            found.push((text, token.span().byte_range().start));
            if let TokenTree::Group(group) = token {
                flatten(group.stream(), found);
            }
        }
    }

    #[test]
    fn any_three_pieces_give_the_tokens_and_places_of_the_whole_text() {
        let mut accepted = 0;
        for text in PIECES.iter().flat_map(|a| PIECES.iter().flat_map(move |b| PIECES.map(|c| [*a, *b, c].concat()))) {
            let (Ok(whole), lexed) = (text.parse::<TokenStream>(), lex(&text)) else { continue };
            let (mut expected, mut found) = (Vec::new(), Vec::new());
            flatten(whole, &mut expected);
            // `from_str` takes a lone `'` before a literal such as `r"a"`, which rustc does not.
            if expected.windows(2).any(|pair| pair[0].0 == "'" && pair[1].0.contains(['"', '\''])) {
                continue;
            }
            let Lexed { tokens, starts } = lexed.unwrap_or_else(|error| panic!("{text:?}: {error:?}"));
            flatten(tokens, &mut found);
            assert_eq!(found.into_iter().map(|it| it.0).zip(starts).collect::<Vec<_>>(), expected, "{text:?}");
            accepted += 1;
        }
        assert!(accepted > 30_000, "{accepted}");
    }

    #[test]
    fn signs_stay_together() {
        let text = "a::b(0..=9, x >= -1 && y, &'a str, -> z)";
        let spaced = "a :: b (0 ..= 9 , x >= - 1 && y , & 'a str , -> z)";
        assert_eq!(lex(text).ok().map(|lexed| lexed.tokens.to_string()).as_deref(), Some(spaced));
    }

    #[test]
    fn an_error_is_at_the_piece_that_is_wrong() {
        let deep = format!("{}§(", "(".repeat(MAX_DEPTH));
        for marked in
            ["a §\"\\d\" b", "a §\"b", "a { §( b", "a ( b §] c", "a §) b", "é §/* /* */", "a §\\", "§r#\"a\"", &deep]
        {
            assert_eq!(lex(&marked.replace('§', "")).err().map(|(at, _)| at), marked.find('§'), "{marked}");
        }
    }
}
