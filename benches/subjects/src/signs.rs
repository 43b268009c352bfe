//! The expression language with one production for all infix operators.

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
        Bin = Expr BinOp Expr;
    }

    BinOp {
        Pow = "^";
        Mul = "*";
        Div = "/";
        Rem = "%";
        Add = "+";
        Sub = "-";
        Shl = "<<";
        Shr = ">>";
        Lt = "<";
        Le = "<=";
        Gt = ">";
        Ge = ">=";
        Eq = "==";
        Ne = "!=";
        And = "&&";
        Or = "||";
    }

    priority Expr: Call > (Neg, Not) > right(Bin(Pow)) > left(Bin(Mul, Div, Rem)) > left(Bin(Add, Sub))
        > left(Bin(Shl, Shr)) > left(Bin(Lt, Le, Gt, Ge)) > left(Bin(Eq, Ne)) > left(Bin(And)) > left(Bin(Or));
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
        Expr::Bin(left, sign, right) => operator(sign).of(convert(left), convert(right)),
    }
}

fn operator(sign: &BinOp) -> Operator {
    match sign {
        BinOp::Pow => Operator::Pow,
        BinOp::Mul => Operator::Mul,
        BinOp::Div => Operator::Div,
        BinOp::Rem => Operator::Rem,
        BinOp::Add => Operator::Add,
        BinOp::Sub => Operator::Sub,
        BinOp::Shl => Operator::Shl,
        BinOp::Shr => Operator::Shr,
        BinOp::Lt => Operator::Lt,
        BinOp::Le => Operator::Le,
        BinOp::Gt => Operator::Gt,
        BinOp::Ge => Operator::Ge,
        BinOp::Eq => Operator::Eq,
        BinOp::Ne => Operator::Ne,
        BinOp::And => Operator::And,
        BinOp::Or => Operator::Or,
    }
}
