//! Finds the comments of a text, whatever its errors.

use alloc::vec::Vec;
use core::ops::Range;

use super::log::{Log, PartFlags, Place};
use super::pieces::Cutter;
use super::reparse::Job;
use crate::engine::{Language, Limits};
use crate::error::{ErrorKind, ParseError};

/// Each piece of layout without the white space at its ends, if more is left. Only a limit makes it fail.
pub(crate) fn comments(language: &Language<'_>, entry: usize, text: &str) -> Result<Vec<Range<usize>>, ParseError> {
    let (mut log, is_resumable) = (Log::default(), language.is_resumable());
    let (errors, _) = Job { language, entry, limits: Limits::DEFAULT, text, is_resumable }.run(&mut log, None);
    if let Some(limit) = errors.into_iter().find(|error| error.kind() == ErrorKind::Limit) {
        return Err(limit);
    }
    let (mut cutter, mut comments) = (Cutter::new(*language, text), Vec::new());
    let mut at = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
    for place in log.onwards(Place::FIRST).filter(|&place| log.part(place).is_token() || log.next(place).is_none()) {
        let (part, span) = (log.part(place), log.span(place));
        let gap_end = if part.is_token() { span.start as usize } else { text.len() };
        let filled_end = at + text[at..gap_end].trim_end().len();
        while at < filled_end {
            let piece = cutter.first_piece(at..gap_end, part.flags.contains(PartFlags::BESIDE_REPAIR));
            let rest = text[at..piece.end].trim_start();
            let start = piece.end - rest.len();
            comments.extend((piece.is_layout && !rest.is_empty()).then_some(start..start + rest.trim_end().len()));
            at = piece.end;
        }
        at = span.end as usize;
    }
    Ok(comments)
}
