//! LALRPOP with precedence annotations, and logos as its lexer.

use super::token::Token;
use logos::Logos;
use workload::expressions::Program;

lalrpop_util::lalrpop_mod!(expressions_table_driven);
lalrpop_util::lalrpop_mod!(expressions_recursive_ascent);

pub fn parse_by_tables(text: &str) -> Option<Program<'_>> {
    expressions_table_driven::ProgramParser::new().parse(tokens(text)).ok()
}

pub fn parse_by_recursive_ascent(text: &str) -> Option<Program<'_>> {
    expressions_recursive_ascent::ProgramParser::new().parse(tokens(text)).ok()
}

fn tokens(text: &str) -> impl Iterator<Item = Result<(usize, Token<'_>, usize), ()>> {
    Token::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
}
