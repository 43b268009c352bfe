//! The ends of the two tokens that no pattern can describe. A pattern has matched all that comes before.

/// Where `{id|...|id}` ends, given the offset of its first `|`.
pub(crate) fn quoted_rest(input: &str, bar: usize) -> Option<usize> {
    let (opening, text) = (input.get(..bar)?, input.get(bar..)?.strip_prefix('|')?);
    let before = opening.trim_end_matches(|letter: char| letter.is_ascii_lowercase() || letter == '_');
    // In `{%name|` the letters are the extension's, and the delimiter is empty.
    let delimiter = if before.ends_with(['{', ' ', '\t', '\x0C']) { &opening[before.len()..] } else { "" };
    let closing = format!("|{delimiter}}}");
    Some(bar + 1 + text.find(&closing)? + closing.len())
}

/// Where `# 12 "file.ml"` ends, given the offset of its first `"`. It must begin a line, and its number must fit.
pub(crate) fn directive_rest(input: &str, quote: usize) -> Option<usize> {
    let (opening, text) = (input.get(..quote)?, input.get(quote..)?.strip_prefix('"')?);
    let (before, number) = opening.rsplit_once('#')?;
    let begins_line = before.is_empty() || before.ends_with('\n');
    if !begins_line || number.trim().parse::<u64>().ok()? >= 1 << 62 {
        return None;
    }
    let rest_of_line = text.split(['\r', '\n']).next()?;
    rest_of_line.contains('"').then_some(quote + 1 + rest_of_line.len())
}
