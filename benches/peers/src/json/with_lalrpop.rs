//! LALRPOP, with logos as its lexer.

use logos::Logos;
use workload::json::Json;

lalrpop_util::lalrpop_mod!(json_table_driven);
lalrpop_util::lalrpop_mod!(json_recursive_ascent);

pub fn parse_by_tables(text: &str) -> Option<Json<'_>> {
    json_table_driven::ValueParser::new().parse(tokens(text)).ok()
}

pub fn parse_by_recursive_ascent(text: &str) -> Option<Json<'_>> {
    json_recursive_ascent::ValueParser::new().parse(tokens(text)).ok()
}

fn tokens(text: &str) -> impl Iterator<Item = Result<(usize, Token<'_>, usize), ()>> {
    Token::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
}

#[derive(Clone, Debug, Logos)]
#[logos(skip r"[ \t\n\r]+")]
pub enum Token<'a> {
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String(&'a str),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'a str),
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[token("[")]
    OpenArray,
    #[token("]")]
    CloseArray,
    #[token("{")]
    OpenObject,
    #[token("}")]
    CloseObject,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
}
