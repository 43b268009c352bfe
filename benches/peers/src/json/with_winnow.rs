//! winnow, with `dispatch!` in place of `alt` as it advises for speed. The stream is a `str`, so that no string has to
//! be checked for UTF-8 again.

use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{alt, delimited, dispatch, empty, fail, opt, peek, preceded, repeat, separated, terminated};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, one_of, take_while};
use workload::json::Json;

// No other peer pays for error context on a successful parse.
type Result<T> = winnow::Result<T, EmptyError>;

pub fn parse(text: &str) -> Option<Json<'_>> {
    preceded(multispace0, value).parse(text).ok()
}

fn value<'a>(input: &mut &'a str) -> Result<Json<'a>> {
    let bare_value = dispatch! { peek(any);
        '"' => string.map(Json::String),
        '-' | '0'..='9' => number.map(Json::Number),
        '[' => delimited(mark('['), separated(0.., value, mark(',')), ']').map(Json::Array),
        '{' => delimited(mark('{'), separated(0.., member, mark(',')), '}').map(Json::Object),
        't' => "true".map(|_| Json::Bool(true)),
        'f' => "false".map(|_| Json::Bool(false)),
        'n' => "null".map(|_| Json::Null),
        _ => fail,
    };
    terminated(bare_value, multispace0).parse_next(input)
}

fn member<'a>(input: &mut &'a str) -> Result<(&'a str, Json<'a>)> {
    (terminated(string, (multispace0, mark(':'))), value).parse_next(input)
}

fn mark<'a>(punctuation: char) -> impl Parser<&'a str, (), EmptyError> {
    (punctuation, multispace0).void()
}

fn string<'a>(input: &mut &'a str) -> Result<&'a str> {
    ('"', unescaped, repeat::<_, _, (), _, _>(0.., ('\\', escape, unescaped)), '"').take().parse_next(input)
}

fn unescaped(input: &mut &str) -> Result<()> {
    take_while(0.., |c| c >= ' ' && c != '"' && c != '\\').void().parse_next(input)
}

fn escape(input: &mut &str) -> Result<()> {
    dispatch! { any;
        '"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' => empty,
        'u' => take_while(4, |c: char| c.is_ascii_hexdigit()).void(),
        _ => fail,
    }
    .parse_next(input)
}

fn number<'a>(input: &mut &'a str) -> Result<&'a str> {
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1);
    (opt('-'), alt(("0", digit1)), opt(('.', digit1)), opt(exponent)).take().parse_next(input)
}
