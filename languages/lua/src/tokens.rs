//! The two tokens that no pattern can describe.

/// `[==[ .. ]==]` after its first character. The closing bracket has as many `=` as the opening one.
pub fn rest_of_long_string(input: &str, at: usize) -> Option<usize> {
    let opening = &input[at..];
    let level = equals_signs(opening);
    let mut rest = opening[level..].strip_prefix('[')?;
    loop {
        rest = rest.split_once(']')?.1;
        if equals_signs(rest) == level && rest[level..].starts_with(']') {
            return Some(input.len() - rest.len() + level + 1);
        }
    }
}

fn equals_signs(text: &str) -> usize {
    text.bytes().take_while(|&byte| byte == b'=').count()
}

/// The first line of the input, after any byte order mark. Only `\n` ends it.
pub fn first_line(input: &str, at: usize) -> Option<usize> {
    matches!(&input[..at], "" | "\u{feff}").then(|| input.find('\n').unwrap_or(input.len()))
}
