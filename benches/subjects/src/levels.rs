//! The expression language with a sort for each level and no priorities.

use workload::expressions::{self as common, Operator};

bindwise::grammar! {
    skip r"[ \t\n\r]+";
    token Int: i64 = r"[0-9]+";
    token Name = r"[a-zA-Z_][a-zA-Z0-9_]*";

    pub Program = lines:(Disjunction ";")*;

    Disjunction {
        Or = Disjunction "||" Conjunction;
        Next = Conjunction;
    }
    Conjunction {
        And = Conjunction "&&" Equality;
        Next = Equality;
    }
    Equality {
        Eq = Equality "==" Comparison;
        Ne = Equality "!=" Comparison;
        Next = Comparison;
    }
    Comparison {
        Lt = Comparison "<" Shift;
        Le = Comparison "<=" Shift;
        Gt = Comparison ">" Shift;
        Ge = Comparison ">=" Shift;
        Next = Shift;
    }
    Shift {
        Shl = Shift "<<" Sum;
        Shr = Shift ">>" Sum;
        Next = Sum;
    }
    Sum {
        Add = Sum "+" Product;
        Sub = Sum "-" Product;
        Next = Product;
    }
    Product {
        Mul = Product "*" Power;
        Div = Product "/" Power;
        Rem = Product "%" Power;
        Next = Power;
    }
    Power {
        Pow = Prefix "^" Power;
        Next = Prefix;
    }
    Prefix {
        Neg = "-" Prefix;
        Not = "!" Prefix;
        Next = Primary;
    }
    Primary {
        Int = Int;
        Var = Name;
        Group = "(" Disjunction ")";
        Call = Primary "(" Disjunction ** "," ")";
    }
}

pub fn common_tree(text: &str) -> Option<common::Program<'_>> {
    Some(Program::parse(text).ok()?.lines.iter().map(|line| disjunction(line)).collect())
}

fn disjunction<'a>(node: &Disjunction<'a>) -> common::Expr<'a> {
    match node {
        Disjunction::Or(left, right) => Operator::Or.of(disjunction(left), conjunction(right)),
        Disjunction::Next(next) => conjunction(next),
    }
}

fn conjunction<'a>(node: &Conjunction<'a>) -> common::Expr<'a> {
    match node {
        Conjunction::And(left, right) => Operator::And.of(conjunction(left), equality(right)),
        Conjunction::Next(next) => equality(next),
    }
}

fn equality<'a>(node: &Equality<'a>) -> common::Expr<'a> {
    match node {
        Equality::Eq(left, right) => Operator::Eq.of(equality(left), comparison(right)),
        Equality::Ne(left, right) => Operator::Ne.of(equality(left), comparison(right)),
        Equality::Next(next) => comparison(next),
    }
}

fn comparison<'a>(node: &Comparison<'a>) -> common::Expr<'a> {
    match node {
        Comparison::Lt(left, right) => Operator::Lt.of(comparison(left), shift(right)),
        Comparison::Le(left, right) => Operator::Le.of(comparison(left), shift(right)),
        Comparison::Gt(left, right) => Operator::Gt.of(comparison(left), shift(right)),
        Comparison::Ge(left, right) => Operator::Ge.of(comparison(left), shift(right)),
        Comparison::Next(next) => shift(next),
    }
}

fn shift<'a>(node: &Shift<'a>) -> common::Expr<'a> {
    match node {
        Shift::Shl(left, right) => Operator::Shl.of(shift(left), sum(right)),
        Shift::Shr(left, right) => Operator::Shr.of(shift(left), sum(right)),
        Shift::Next(next) => sum(next),
    }
}

fn sum<'a>(node: &Sum<'a>) -> common::Expr<'a> {
    match node {
        Sum::Add(left, right) => Operator::Add.of(sum(left), product(right)),
        Sum::Sub(left, right) => Operator::Sub.of(sum(left), product(right)),
        Sum::Next(next) => product(next),
    }
}

fn product<'a>(node: &Product<'a>) -> common::Expr<'a> {
    match node {
        Product::Mul(left, right) => Operator::Mul.of(product(left), power(right)),
        Product::Div(left, right) => Operator::Div.of(product(left), power(right)),
        Product::Rem(left, right) => Operator::Rem.of(product(left), power(right)),
        Product::Next(next) => power(next),
    }
}

fn power<'a>(node: &Power<'a>) -> common::Expr<'a> {
    match node {
        Power::Pow(left, right) => Operator::Pow.of(prefix(left), power(right)),
        Power::Next(next) => prefix(next),
    }
}

fn prefix<'a>(node: &Prefix<'a>) -> common::Expr<'a> {
    match node {
        Prefix::Neg(operand) => common::Expr::Neg(Box::new(prefix(operand))),
        Prefix::Not(operand) => common::Expr::Not(Box::new(prefix(operand))),
        Prefix::Next(next) => primary(next),
    }
}

fn primary<'a>(node: &Primary<'a>) -> common::Expr<'a> {
    match node {
        Primary::Int(value) => common::Expr::Int(*value),
        Primary::Var(name) => common::Expr::Var(name),
        Primary::Group(inner) => disjunction(inner),
        Primary::Call(callee, arguments) => common::Expr::Call(
            Box::new(primary(callee)),
            arguments.iter().map(|argument| disjunction(argument)).collect(),
        ),
    }
}
