//! The expression language as one sort with priorities.

use workload::expressions::{self as common, Operator};

bindwise::grammar! {
    skip r"[ \t\n\r]+";
    token Int: i64 = r"[0-9]+";
    token Name = r"[a-zA-Z_][a-zA-Z0-9_]*";

    pub Program = lines:(Expr ";")*;

    Expr {
        Int = Int;
        Var = Name;
        _ = "(" Expr ")";
        Call = Expr "(" Expr ** "," ")";
        Neg = "-" Expr;
        Not = "!" Expr;
        Pow = Expr "^" Expr;
        Mul = Expr "*" Expr;
        Div = Expr "/" Expr;
        Rem = Expr "%" Expr;
        Add = Expr "+" Expr;
        Sub = Expr "-" Expr;
        Shl = Expr "<<" Expr;
        Shr = Expr ">>" Expr;
        Lt = Expr "<" Expr;
        Le = Expr "<=" Expr;
        Gt = Expr ">" Expr;
        Ge = Expr ">=" Expr;
        Eq = Expr "==" Expr;
        Ne = Expr "!=" Expr;
        And = Expr "&&" Expr;
        Or = Expr "||" Expr;
    }

    priority Expr: Call > (Neg, Not) > right(Pow) > left(Mul, Div, Rem) > left(Add, Sub) > left(Shl, Shr)
        > left(Lt, Le, Gt, Ge) > left(Eq, Ne) > left(And) > left(Or);
}

pub fn common_tree(text: &str) -> Option<common::Program<'_>> {
    Some(Program::parse(text).ok()?.lines.iter().map(|line| convert(line)).collect())
}

fn convert<'a>(expr: &Expr<'a>) -> common::Expr<'a> {
    match expr {
        Expr::Int(value) => common::Expr::Int(*value),
        Expr::Var(name) => common::Expr::Var(name),
        Expr::Call(callee, arguments) => {
            common::Expr::Call(Box::new(convert(callee)), arguments.iter().map(|argument| convert(argument)).collect())
        }
        Expr::Neg(operand) => common::Expr::Neg(Box::new(convert(operand))),
        Expr::Not(operand) => common::Expr::Not(Box::new(convert(operand))),
        Expr::Pow(left, right) => Operator::Pow.of(convert(left), convert(right)),
        Expr::Mul(left, right) => Operator::Mul.of(convert(left), convert(right)),
        Expr::Div(left, right) => Operator::Div.of(convert(left), convert(right)),
        Expr::Rem(left, right) => Operator::Rem.of(convert(left), convert(right)),
        Expr::Add(left, right) => Operator::Add.of(convert(left), convert(right)),
        Expr::Sub(left, right) => Operator::Sub.of(convert(left), convert(right)),
        Expr::Shl(left, right) => Operator::Shl.of(convert(left), convert(right)),
        Expr::Shr(left, right) => Operator::Shr.of(convert(left), convert(right)),
        Expr::Lt(left, right) => Operator::Lt.of(convert(left), convert(right)),
        Expr::Le(left, right) => Operator::Le.of(convert(left), convert(right)),
        Expr::Gt(left, right) => Operator::Gt.of(convert(left), convert(right)),
        Expr::Ge(left, right) => Operator::Ge.of(convert(left), convert(right)),
        Expr::Eq(left, right) => Operator::Eq.of(convert(left), convert(right)),
        Expr::Ne(left, right) => Operator::Ne.of(convert(left), convert(right)),
        Expr::And(left, right) => Operator::And.of(convert(left), convert(right)),
        Expr::Or(left, right) => Operator::Or.of(convert(left), convert(right)),
    }
}
