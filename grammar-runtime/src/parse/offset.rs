//! Parses whose spans do not start at 0, or whose ids do not.
//!
//! The engine knows nothing of an offset. A sink between it and the builder adds that, so other parses pay nothing.

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::engine::frame::Patches;
use crate::engine::{BadValue, FinalState, Frame, Language, Options, Setup, Sink, Start};
use crate::error::{ErrorKind, Lines, ParseError};

impl<State> Options<State> {
    /// Makes spans start at `offset`: those of nodes, of actions and of errors.
    ///
    /// That is for a source map of several files, or for a text inside another. An error's line and column still count
    /// from the start of the input. If the input would end past 4 GiB, the parse gets a `Limit` error.
    #[must_use]
    pub fn offset(self, offset: usize) -> Self {
        Self { start: Start { offset, shifted: (offset != 0).then_some(parse_shifted), ..self.start }, ..self }
    }
}

fn parse_shifted<'i>(
    language: &Language<'_>,
    entry: usize,
    input: &'i str,
    sink: &mut dyn Sink<'i>,
    setup: Setup,
) -> Result<FinalState, ParseError> {
    let offset = setup.start.offset;
    let sink = &mut Shifted::new(sink, offset, input)?;
    language.parse_then(entry, input, sink, setup, |cursor| cursor.final_state()).map_err(|error| error.moved(offset))
}

/// Does the same for a recovery or for one tree of a forest, which gives whether its sink got a whole tree, and all errors.
pub(crate) fn recover_from<'i>(
    start: Start,
    input: &'i str,
    sink: &mut dyn Sink<'i>,
    recover: impl FnOnce(&mut dyn Sink<'i>) -> (bool, Vec<ParseError>),
) -> (bool, Vec<ParseError>) {
    let mut sink = match Shifted::new(sink, start.offset, input) {
        Ok(sink) => sink,
        Err(error) => return (false, vec![error]),
    };
    start.number(&mut sink);
    let (has_tree, errors) = recover(&mut sink);
    let lack = check_ids(&mut sink, input).err();
    (has_tree && lack.is_none(), errors.into_iter().chain(lack).map(|error| error.moved(start.offset)).collect())
}

/// Fails if a sink has numbered more nodes than there are ids.
#[inline(always)]
pub(super) fn check_ids<'i>(sink: &mut impl Sink<'i>, input: &str) -> Result<(), ParseError> {
    if sink.next_id().is_some_and(|next| *next > u32::MAX.into()) {
        Err(past_32_bits("id", "first_id", input))
    } else {
        Ok(())
    }
}

#[cold]
fn past_32_bits(what: &str, option: &str, input: &str) -> ParseError {
    let message =
        format!("with this `{option}`, some {what} of the tree would be past {}, which is the limit", u32::MAX - 1);
    ParseError::new(ErrorKind::Limit, &mut Lines::new(input), 0..0, message)
}

/// Adds an offset to the spans of the frames that a sink builds from.
struct Shifted<'s, 'i> {
    sink: &'s mut dyn Sink<'i>,
    offset: u32,
}

impl<'s, 'i> Shifted<'s, 'i> {
    fn new(sink: &'s mut dyn Sink<'i>, offset: usize, input: &str) -> Result<Self, ParseError> {
        // A repaired node stores one more than its end.
        if offset != 0 && offset.checked_add(input.len()).is_none_or(|end| end >= u32::MAX as usize) {
            return Err(past_32_bits("span", "offset", input).moved(offset));
        }
        Ok(Self { sink, offset: offset as u32 })
    }
}

impl<'i> Sink<'i> for Shifted<'_, 'i> {
    #[inline]
    fn build(&mut self, action: u16, frame: &Frame<'_, 'i>) -> Result<(), BadValue> {
        let (offset, known) = (self.offset, frame.patches.copied().unwrap_or_default());
        let (start, end, patches) = (frame.start + offset, frame.end + offset, Patches { offset, ..known });
        self.sink.build(action, &Frame { start, end, patches: Some(&patches), ..*frame }).map_err(|mut bad| {
            // An action has seen only shifted spans, and the error is put into words with the input at hand.
            if !bad.0.is_token {
                let back = |span: &Range<usize>| {
                    Some(span.start.checked_sub(offset as usize)?..span.end.checked_sub(offset as usize)?)
                };
                bad.0.span = frame.span();
                bad.0.why.0.part = bad.0.why.0.part.as_ref().and_then(back);
            }
            bad
        })
    }

    #[inline]
    fn token(&mut self, terminal: u16, span: Range<usize>) {
        self.sink.token(terminal, span);
    }

    #[inline]
    fn node(&mut self, production: u16, arity: usize, span: Range<usize>) {
        self.sink.node(production, arity, span);
    }

    fn next_id(&mut self) -> Option<&mut u64> {
        self.sink.next_id()
    }
}
