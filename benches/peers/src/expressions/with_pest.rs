//! pest, with its `PrattParser` over the pairs.

use pest::Parser;
use pest::iterators::Pair;
use pest::pratt_parser::{Assoc, Op, PrattParser};
use std::sync::LazyLock;
use workload::expressions::{Expr, Operator, Program};

#[derive(pest_derive::Parser)]
#[grammar = "expressions/grammar.pest"]
struct Grammar;

static PRATT: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    let left = |rule| Op::infix(rule, Assoc::Left);
    PrattParser::new()
        .op(left(Rule::or))
        .op(left(Rule::and))
        .op(left(Rule::eq) | left(Rule::ne))
        .op(left(Rule::lt) | left(Rule::le) | left(Rule::gt) | left(Rule::ge))
        .op(left(Rule::shl) | left(Rule::shr))
        .op(left(Rule::add) | left(Rule::sub))
        .op(left(Rule::mul) | left(Rule::div) | left(Rule::rem))
        .op(Op::infix(Rule::pow, Assoc::Right))
        .op(Op::prefix(Rule::neg) | Op::prefix(Rule::not))
        .op(Op::postfix(Rule::call))
});

pub fn parse(text: &str) -> Option<Program<'_>> {
    Grammar::parse(Rule::program, text).ok()?.filter(|pair| pair.as_rule() == Rule::expr).map(expr).collect()
}

fn expr(pair: Pair<'_, Rule>) -> Option<Expr<'_>> {
    PRATT
        .map_primary(|primary| match primary.as_rule() {
            Rule::name => Some(Expr::Var(primary.as_str())),
            Rule::int => primary.as_str().parse().ok().map(Expr::Int),
            _ => expr(primary),
        })
        .map_prefix(|prefix, operand| {
            let operand = Box::new(operand?);
            Some(if prefix.as_rule() == Rule::neg { Expr::Neg(operand) } else { Expr::Not(operand) })
        })
        .map_postfix(|callee, call| {
            Some(Expr::Call(Box::new(callee?), call.into_inner().map(expr).collect::<Option<_>>()?))
        })
        .map_infix(|left, infix, right| Some(operator(infix.as_rule()).of(left?, right?)))
        .parse(pair.into_inner())
}

fn operator(rule: Rule) -> Operator {
    match rule {
        Rule::pow => Operator::Pow,
        Rule::mul => Operator::Mul,
        Rule::div => Operator::Div,
        Rule::rem => Operator::Rem,
        Rule::add => Operator::Add,
        Rule::sub => Operator::Sub,
        Rule::shl => Operator::Shl,
        Rule::shr => Operator::Shr,
        Rule::lt => Operator::Lt,
        Rule::le => Operator::Le,
        Rule::gt => Operator::Gt,
        Rule::ge => Operator::Ge,
        Rule::eq => Operator::Eq,
        Rule::ne => Operator::Ne,
        Rule::and => Operator::And,
        Rule::or => Operator::Or,
        _ => unreachable!("{rule:?} is not an infix operator"),
    }
}
