//! `#![unicode_escapes]`: the scanner reads `\u0041` as `A`, wherever it stands.

use crate::tables::Tables;

/// How many escaped backslashes in a row are looked back over. The limit keeps scanning linear.
const MOST_ESCAPED_BACKSLASHES: usize = 32;

/// The class of the character that the backslash at `at` stands for, and its length.
pub(super) fn class_at_backslash(tables: &Tables<'_>, input: &str, at: usize) -> (usize, usize) {
    let Some(malformed) = tables.malformed_escape_class else {
        return (usize::from(tables.byte_classes[usize::from(b'\\')]), 1);
    };
    let (before, text) = input.split_at(at);
    if !text.starts_with("\\u") || !may_begin_escape(before) {
        return (tables.char_class('\\'), 1);
    }
    character(text).map_or((malformed.get(), 1), |(character, length)| (tables.char_class(character), length))
}

/// Where the escape starts that ends at `at`, if the text there is spelled like one.
pub(super) fn start_of_escape_before(input: &str, at: usize) -> Option<usize> {
    let before_digits = input.get(..at.checked_sub(4)?)?.strip_suffix('u')?;
    Some(before_digits.trim_end_matches('u').strip_suffix('\\')?.len())
}

/// The character of the escape, or pair of escapes, at the start of `text`, and its length.
fn character(text: &str) -> Option<(char, usize)> {
    let (first, length) = code_unit(text)?;
    if let Some(character) = char::from_u32(first.into()) {
        return Some((character, length));
    }
    let pair = code_unit(&text[length..])
        .and_then(|(second, more)| Some((char::decode_utf16([first, second]).next()?.ok()?, length + more)));
    Some(pair.unwrap_or((char::REPLACEMENT_CHARACTER, length)))
}

fn code_unit(text: &str) -> Option<(u16, usize)> {
    let rest = text.strip_prefix("\\u")?.trim_start_matches('u');
    let unit = rest.get(..4)?.chars().try_fold(0, |unit, digit| Some(unit << 4 | digit.to_digit(16)? as u16))?;
    Some((unit, text.len() - rest.len() + 4))
}

/// Backslashes pair up, escaped ones included, and the second of a pair begins no escape unless
/// the first was one.
fn may_begin_escape(before: &str) -> bool {
    if !before.ends_with('\\') {
        return true;
    }
    let mut outside = before.trim_end_matches('\\');
    for _ in 0..MOST_ESCAPED_BACKSLASHES {
        let Some(shorter) = without_escaped_backslash(outside) else { break };
        outside = shorter.trim_end_matches('\\');
    }
    let (mut is_unpaired, mut is_escape) = (false, false);
    for after_backslash in before[outside.len()..].split('\\').skip(1) {
        is_escape = !after_backslash.is_empty() && (!is_unpaired || is_escape);
        is_unpaired = !is_unpaired;
    }
    !is_unpaired
}

fn without_escaped_backslash(text: &str) -> Option<&str> {
    text.strip_suffix(['c', 'C'])?.strip_suffix("u005")?.trim_end_matches('u').strip_suffix('\\')
}
