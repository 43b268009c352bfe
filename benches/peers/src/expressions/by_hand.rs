//! A Pratt parser over bytes.

use std::hint::black_box;
use workload::expressions::{Expr, Operator, Program};

/// The tree of `text`, if it is a program.
pub fn parse(text: &str) -> Option<Program<'_>> {
    Parser { text, at: 0 }.program()
}

/// Does all the work of [`parse`] but building the tree.
pub fn recognize(text: &str) -> bool {
    Parser { text, at: 0 }.program::<()>().is_some()
}

/// Drops a tree of operator chains in a loop, where the derived drop would need a stack frame for each operator.
pub fn drop_chains(program: Program<'_>) {
    for mut expr in program {
        while let Expr::Binary(operator, left, right) = expr {
            expr = if operator == Operator::Pow { *right } else { *left };
        }
    }
}

trait Build<'a>: Sized {
    fn leaf(leaf: Expr<'a>) -> Self;
    fn prefix(operator: u8, operand: Self) -> Self;
    fn infix(operator: Operator, left: Self, right: Self) -> Self;
    fn call(callee: Self, arguments: Vec<Self>) -> Self;
}

impl<'a> Build<'a> for Expr<'a> {
    fn leaf(leaf: Self) -> Self {
        leaf
    }

    fn prefix(operator: u8, operand: Self) -> Self {
        if operator == b'-' { Expr::Neg(Box::new(operand)) } else { Expr::Not(Box::new(operand)) }
    }

    fn infix(operator: Operator, left: Self, right: Self) -> Self {
        operator.of(left, right)
    }

    fn call(callee: Self, arguments: Vec<Self>) -> Self {
        Expr::Call(Box::new(callee), arguments)
    }
}

impl Build<'_> for () {
    fn leaf(leaf: Expr<'_>) {
        // A leaf owns nothing, and forgetting it saves the call that would find that out.
        std::mem::forget(black_box(leaf));
    }

    fn prefix(_: u8, (): ()) {}

    fn infix(_: Operator, (): (), (): ()) {}

    fn call((): (), _: Vec<()>) {}
}

/// Between calls, `at` is never on layout.
struct Parser<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Parser<'a> {
    fn program<T: Build<'a>>(&mut self) -> Option<Vec<T>> {
        let mut program = Vec::new();
        self.advance(0);
        while self.at < self.text.len() {
            program.push(self.expr(0)?);
            self.eat(b';').then_some(())?;
        }
        Some(program)
    }

    fn expr<T: Build<'a>>(&mut self, weakest: u8) -> Option<T> {
        let mut left = self.operand()?;
        while let Some((operator, power, length)) = self.infix().filter(|&(_, power, _)| power >= weakest) {
            self.advance(length);
            let right = self.expr(power + u8::from(operator != Operator::Pow))?;
            left = T::infix(operator, left, right);
        }
        Some(left)
    }

    fn operand<T: Build<'a>>(&mut self) -> Option<T> {
        let mut operand = match *self.rest().first()? {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
                T::leaf(Expr::Var(self.token(|byte| byte.is_ascii_alphanumeric() || byte == b'_')))
            }
            b'0'..=b'9' => T::leaf(Expr::Int(self.token(|byte| byte.is_ascii_digit()).parse().ok()?)),
            b'(' => {
                self.advance(1);
                let inner = self.expr(0)?;
                self.eat(b')').then_some(inner)?
            }
            operator @ (b'-' | b'!') => {
                self.advance(1);
                return Some(T::prefix(operator, self.operand()?));
            }
            _ => return None,
        };
        while self.eat(b'(') {
            operand = T::call(operand, self.arguments()?);
        }
        Some(operand)
    }

    fn arguments<T: Build<'a>>(&mut self) -> Option<Vec<T>> {
        let mut arguments = Vec::new();
        if self.eat(b')') {
            return Some(arguments);
        }
        loop {
            arguments.push(self.expr(0)?);
            if !self.eat(b',') {
                return self.eat(b')').then_some(arguments);
            }
        }
    }

    /// The operator that comes next, its binding power and its length.
    fn infix(&self) -> Option<(Operator, u8, usize)> {
        Some(match self.rest() {
            [b'^', ..] => (Operator::Pow, 8, 1),
            [b'*', ..] => (Operator::Mul, 7, 1),
            [b'/', ..] => (Operator::Div, 7, 1),
            [b'%', ..] => (Operator::Rem, 7, 1),
            [b'+', ..] => (Operator::Add, 6, 1),
            [b'-', ..] => (Operator::Sub, 6, 1),
            [b'<', b'<', ..] => (Operator::Shl, 5, 2),
            [b'>', b'>', ..] => (Operator::Shr, 5, 2),
            [b'<', b'=', ..] => (Operator::Le, 4, 2),
            [b'>', b'=', ..] => (Operator::Ge, 4, 2),
            [b'<', ..] => (Operator::Lt, 4, 1),
            [b'>', ..] => (Operator::Gt, 4, 1),
            [b'=', b'=', ..] => (Operator::Eq, 3, 2),
            [b'!', b'=', ..] => (Operator::Ne, 3, 2),
            [b'&', b'&', ..] => (Operator::And, 2, 2),
            [b'|', b'|', ..] => (Operator::Or, 1, 2),
            _ => return None,
        })
    }

    fn token(&mut self, wanted: impl Fn(u8) -> bool) -> &'a str {
        let length = self.rest().iter().take_while(|&&byte| wanted(byte)).count();
        let token = &self.text[self.at..self.at + length];
        self.advance(length);
        token
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.rest().first() == Some(&byte);
        if found {
            self.advance(1);
        }
        found
    }

    fn advance(&mut self, length: usize) {
        self.at += length;
        self.at += self.rest().iter().take_while(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r')).count();
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }
}
