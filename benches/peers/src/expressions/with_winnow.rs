//! winnow's `expression` combinator.

use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{Infix, Postfix, Prefix};
use winnow::combinator::{
    alt, delimited, dispatch, empty, expression, fail, peek, preceded, repeat, separated, terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, take_while};
use workload::expressions::{Expr, Operator, Program};

// No other peer pays for error context on a successful parse.
type Result<T> = winnow::Result<T, EmptyError>;

pub fn parse(text: &str) -> Option<Program<'_>> {
    preceded(multispace0, repeat(0.., terminated(expr, mark(';')))).parse(text).ok()
}

fn expr<'a>(input: &mut &'a str) -> Result<Expr<'a>> {
    let prefix = dispatch! { any;
        '-' => Prefix(18, |_, operand| Ok(Expr::Neg(Box::new(operand)))),
        '!' => Prefix(18, |_, operand| Ok(Expr::Not(Box::new(operand)))),
        _ => fail,
    };
    expression(terminated(atom, multispace0))
        .prefix(terminated(prefix, multispace0))
        .postfix(preceded(mark('('), Postfix(20, rest_of_call)))
        .infix(terminated(infix, multispace0))
        .parse_next(input)
}

fn atom<'a>(input: &mut &'a str) -> Result<Expr<'a>> {
    dispatch! { peek(any);
        '0'..='9' => digit1.parse_to().map(Expr::Int),
        '(' => delimited(mark('('), expr, ')'),
        _ => take_while(1.., |c: char| c.is_ascii_alphanumeric() || c == '_').map(Expr::Var),
    }
    .parse_next(input)
}

fn rest_of_call<'a>(input: &mut &'a str, callee: Expr<'a>) -> Result<Expr<'a>> {
    let arguments = terminated(separated(0.., expr, mark(',')), mark(')')).parse_next(input)?;
    Ok(Expr::Call(Box::new(callee), arguments))
}

fn infix<'a>(input: &mut &'a str) -> Result<Infix<&'a str, Expr<'a>, EmptyError>> {
    macro_rules! left {
        ($power:literal, $operator:ident) => {
            Infix::Left($power, |_, left, right| Ok(Operator::$operator.of(left, right)))
        };
    }
    dispatch! { any;
        '^' => Infix::Right(16, |_, left, right| Ok(Operator::Pow.of(left, right))),
        '*' => left!(14, Mul),
        '/' => left!(14, Div),
        '%' => left!(14, Rem),
        '+' => left!(12, Add),
        '-' => left!(12, Sub),
        '<' => alt(('<'.value(left!(10, Shl)), '='.value(left!(8, Le)), empty.value(left!(8, Lt)))),
        '>' => alt(('>'.value(left!(10, Shr)), '='.value(left!(8, Ge)), empty.value(left!(8, Gt)))),
        '=' => '='.value(left!(6, Eq)),
        '!' => '='.value(left!(6, Ne)),
        '&' => '&'.value(left!(4, And)),
        '|' => '|'.value(left!(2, Or)),
        _ => fail,
    }
    .parse_next(input)
}

fn mark<'a>(punctuation: char) -> impl Parser<&'a str, (), EmptyError> {
    (punctuation, multispace0).void()
}
