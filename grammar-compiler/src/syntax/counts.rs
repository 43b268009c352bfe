//! Reads the counts of repetitions: `{3}`, `{1,4}` and `{2,}`.

use super::{Cursor, Parser};
use crate::diagnostic::Diagnostic;
use crate::grammar::Length;
use crate::span::Span;

/// The greatest number in a count. Each element up to it takes a state of the parser.
pub(crate) const MAX_COUNT: usize = 256;

/// Whether braces are next that are meant as a count, rather than as a repetition or the productions of a sort.
pub(super) fn is_next(cursor: &Cursor) -> bool {
    cursor.group(0, "{").is_some_and(|inside| {
        inside.text(0).starts_with(|first: char| first.is_ascii_digit() || first == ',' || first == '.')
            || inside.len() == 1 && inside.text(0).starts_with(char::is_lowercase)
    })
}

impl Parser {
    /// Reads what stands between the braces at `span`. After an error it is a guess.
    pub(super) fn count(&mut self, inside: &Cursor, span: Span) -> Length {
        let written = (0..inside.len()).map(|at| inside.text(at)).collect::<Vec<_>>().join(" ");
        length_of(&written).unwrap_or_else(|message| {
            self.report(Diagnostic::error(span, message));
            Length::SOME
        })
    }
}

fn length_of(written: &str) -> Result<Length, String> {
    const SPELLING: &str = "a count is written `{3}`, `{1,4}` or `{2,}`";
    let number = |text: &str| match text.trim() {
        "" => Ok(None),
        name if name.starts_with(char::is_alphabetic) => {
            Err(format!("{SPELLING}\nfor a number from the input, label the list and write `#[count(list = {name})]`"))
        }
        digits if !digits.bytes().all(|byte| byte.is_ascii_digit()) => Err(SPELLING.to_owned()),
        digits => digits.parse().ok().filter(|&count| count <= MAX_COUNT).map(Some).ok_or_else(|| {
            format!("a count is at most {MAX_COUNT}\nfor more, label a list `X*` and write `#[count(list = {digits})]`")
        }),
    };
    let range = [". . =", ". ."].into_iter().find_map(|sign| Some((written.split_once(sign)?, sign)));
    let (first, second) = range.map(|it| it.0).or(written.split_once(',')).unwrap_or((written, written));
    let (least, most) = (number(first)?, number(second)?);
    let excludes_end = range.is_some_and(|(_, sign)| sign == ". .");
    let length = Length { least: least.unwrap_or(0), most: most.map(|most| most.saturating_sub(excludes_end.into())) };
    match length.most {
        Some(0) => Err("this count allows no element; to match nothing, write nothing".to_owned()),
        Some(most) if most < length.least => {
            Err(format!("the least count comes first: write `{}`", Length { least: most, most: Some(length.least) }))
        }
        _ if range.is_some() || least.is_none() => Err(format!("{SPELLING}: write `{length}`")),
        _ => Ok(length),
    }
}
