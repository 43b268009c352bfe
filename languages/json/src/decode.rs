//! From the source text of strings and numbers to what they mean.

use crate::Value;
use bindwise::Node;
use std::borrow::Cow;
use std::{error, fmt};

impl<'a> Value<'a> {
    /// The text of a string. `None` for other values, and where [`decode_string`] fails.
    pub fn as_str(&self) -> Option<Cow<'a, str>> {
        let Self::String(source) = self else { return None };
        decode_string(source).ok()
    }

    /// The `f64` nearest to a number. `None` for other values, and for a number beyond the range of `f64`.
    pub fn as_f64(&self) -> Option<f64> {
        let Self::Number(source) = self else { return None };
        source.parse().ok().filter(|number: &f64| number.is_finite())
    }

    /// A number that has no fraction or exponent and fits an `i64`. `None` for anything else.
    pub fn as_i64(&self) -> Option<i64> {
        let Self::Number(source) = self else { return None };
        source.parse().ok()
    }

    /// The value of an object's last member whose decoded name is `name`. It takes time linear in the members.
    pub fn get(&self, name: &str) -> Option<&Node<Self>> {
        let Self::Object(members) = self else { return None };
        let member = members.iter().rfind(|member| decode_string(member.name).is_ok_and(|decoded| decoded == name))?;
        Some(&member.value)
    }
}

/// Why a string could not be decoded. Offsets are in bytes from its opening quote.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub enum DecodeError {
    /// The escape at this offset is half of a surrogate pair. JSON's grammar allows that, but it is no character.
    LoneSurrogate(usize),
    /// The text stops being a JSON string at this offset. That never happens to text from a parsed tree.
    Malformed(usize),
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::LoneSurrogate(at) => write!(f, "the escape at byte {at} of the string is half of a surrogate pair"),
            Self::Malformed(at) => write!(f, "the text is not a JSON string at byte {at}"),
        }
    }
}

impl error::Error for DecodeError {}

/// The text that a string or a member's name stands for. It is borrowed unless the source has an escape.
///
/// ```
/// use bindwise_json::{DecodeError, decode_string};
///
/// assert_eq!(decode_string(r#""G clef:\t\ud834\udd1e""#)?, "G clef:\t𝄞");
/// assert_eq!(decode_string(r#""\ud834""#), Err(DecodeError::LoneSurrogate(1)));
/// # Ok::<(), DecodeError>(())
/// ```
///
/// # Errors
///
/// If an escape is half of a surrogate pair, or `source` is not one JSON string with its quotes.
pub fn decode_string(source: &str) -> Result<Cow<'_, str>, DecodeError> {
    if !source.starts_with('"') {
        return Err(DecodeError::Malformed(0));
    }
    let mut decoded = String::new();
    let mut at = 1;
    loop {
        let length = source[at..].bytes().take_while(|&byte| byte >= b' ' && byte != b'"' && byte != b'\\').count();
        let plain = &source[at..at + length];
        at += length;
        match &source.as_bytes()[at..] {
            b"\"" if decoded.is_empty() => return Ok(Cow::Borrowed(plain)),
            b"\"" => return Ok(Cow::Owned(decoded + plain)),
            [b'\\', ..] => {
                let (character, length) = decode_escape(source, at)?;
                decoded.push_str(plain);
                decoded.push(character);
                at += length;
            }
            _ => return Err(DecodeError::Malformed(at)),
        }
    }
}

/// The character of the escape at `at`, and the escape's length.
fn decode_escape(source: &str, at: usize) -> Result<(char, usize), DecodeError> {
    const UNIT_LENGTH: usize = r"\u0000".len();
    let character = match source.as_bytes().get(at + 1) {
        Some(&byte @ (b'"' | b'\\' | b'/')) => char::from(byte),
        Some(b'b') => '\u{8}',
        Some(b'f') => '\u{c}',
        Some(b'n') => '\n',
        Some(b'r') => '\r',
        Some(b't') => '\t',
        _ => {
            let first = code_unit(&source[at..]).ok_or(DecodeError::Malformed(at))?;
            let units = [first].into_iter().chain(code_unit(&source[at + UNIT_LENGTH..]));
            let character = char::decode_utf16(units).next().and_then(Result::ok);
            let character = character.ok_or(DecodeError::LoneSurrogate(at))?;
            return Ok((character, UNIT_LENGTH * character.len_utf16()));
        }
    };
    Ok((character, 2))
}

/// The UTF-16 code unit of a `\u` escape at the start of `text`.
fn code_unit(text: &str) -> Option<u16> {
    let digits = text.strip_prefix(r"\u")?.get(..4)?;
    // `from_str_radix` would also take a sign.
    u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}
