//! rust-peg's `precedence!`. Each token takes the layout after it, so that trying an operator never reads layout.

use workload::expressions::{Expr, Operator, Program};

pub fn parse(text: &str) -> Option<Program<'_>> {
    grammar::program(text).ok()
}

peg::parser! {
    grammar grammar() for str {
        pub rule program() -> Program<'input> = _ program:(expr:expr() ";" _ { expr })* { program }

        rule expr() -> Expr<'input> = precedence! {
            left:(@) "||" _ right:@ { Operator::Or.of(left, right) }
            --
            left:(@) "&&" _ right:@ { Operator::And.of(left, right) }
            --
            left:(@) "==" _ right:@ { Operator::Eq.of(left, right) }
            left:(@) "!=" _ right:@ { Operator::Ne.of(left, right) }
            --
            left:(@) "<=" _ right:@ { Operator::Le.of(left, right) }
            left:(@) ">=" _ right:@ { Operator::Ge.of(left, right) }
            left:(@) "<" _ right:@ { Operator::Lt.of(left, right) }
            left:(@) ">" _ right:@ { Operator::Gt.of(left, right) }
            --
            left:(@) "<<" _ right:@ { Operator::Shl.of(left, right) }
            left:(@) ">>" _ right:@ { Operator::Shr.of(left, right) }
            --
            left:(@) "+" _ right:@ { Operator::Add.of(left, right) }
            left:(@) "-" _ right:@ { Operator::Sub.of(left, right) }
            --
            left:(@) "*" _ right:@ { Operator::Mul.of(left, right) }
            left:(@) "/" _ right:@ { Operator::Div.of(left, right) }
            left:(@) "%" _ right:@ { Operator::Rem.of(left, right) }
            --
            left:@ "^" _ right:(@) { Operator::Pow.of(left, right) }
            --
            "-" _ operand:(@) { Expr::Neg(Box::new(operand)) }
            "!" _ operand:(@) { Expr::Not(Box::new(operand)) }
            --
            callee:(@) "(" _ arguments:expr() ** ("," _) ")" _ { Expr::Call(Box::new(callee), arguments) }
            --
            name:$(['a'..='z' | 'A'..='Z' | '_'] ['a'..='z' | 'A'..='Z' | '0'..='9' | '_']*) _ { Expr::Var(name) }
            value:int() _ { Expr::Int(value) }
            "(" _ inner:expr() ")" _ { inner }
        }

        rule int() -> i64 = digits:$(['0'..='9']+) {? digits.parse().or(Err("a 64-bit integer")) }

        rule _ = quiet! { [' ' | '\t' | '\n' | '\r']* }
    }
}
