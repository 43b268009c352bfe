//! An expression language with ten levels of priority.
//!
//! A program is a list of expressions, each ended by `;`. The atoms are decimal integers that fit an `i64`, ASCII
//! names and expressions in parentheses. Spaces, tabs and line breaks are layout. From tightest to loosest:
//!
//! | Level | Operators | Grouping |
//! |--:|---|---|
//! | 1 | `f(a, b)` | postfix |
//! | 2 | `-` `!` | prefix |
//! | 3 | `^` | right |
//! | 4 | `*` `/` `%` | left |
//! | 5 | `+` `-` | left |
//! | 6 | `<<` `>>` | left |
//! | 7 | `<` `<=` `>` `>=` | left |
//! | 8 | `==` `!=` | left |
//! | 9 | `&&` | left |
//! | 10 | `\|\|` | left |

use crate::pick;
use fastrand::Rng;

/// The common tree of a whole text.
pub type Program<'a> = Vec<Expr<'a>>;

/// The common tree of one expression. Parentheses leave no node.
#[derive(Clone, Debug, PartialEq)]
#[expect(missing_docs, reason = "the module's table describes the variants")]
pub enum Expr<'a> {
    Int(i64),
    Var(&'a str),
    Call(Box<Expr<'a>>, Vec<Expr<'a>>),
    Neg(Box<Expr<'a>>),
    Not(Box<Expr<'a>>),
    Binary(Operator, Box<Expr<'a>>, Box<Expr<'a>>),
}

/// An infix operator.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(missing_docs, reason = "the variants follow the module's table")]
pub enum Operator {
    Pow,
    Mul,
    Div,
    Rem,
    Add,
    Sub,
    Shl,
    Shr,
    Lt,
    Le,
    Gt,
    Ge,
    Eq,
    Ne,
    And,
    Or,
}

impl Operator {
    /// The node that applies this operator.
    #[inline]
    pub fn of<'a>(self, left: Expr<'a>, right: Expr<'a>) -> Expr<'a> {
        Expr::Binary(self, Box::new(left), Box::new(right))
    }
}

/// A 20-byte text.
pub const TINY: &str = "f(x, 2) * -y + 1024;";

const NAMES: &[&str] =
    &["x", "y", "i", "n", "len", "count", "total", "width", "offset", "max_size", "row2", "is_ready"];
const FUNCTIONS: &[&str] = &["f", "min", "max", "sqrt", "lookup", "to_index"];
// Arithmetic is repeated because programs hold more of it.
const OPERATORS: &[&str] = &[
    "+", "+", "+", "+", "-", "-", "*", "*", "*", "/", "%", "^", "<<", ">>", "<", "<=", ">", ">=", "==", "!=", "&&",
    "&&", "||",
];

/// Lines of about 60 bytes that use every operator.
pub fn program(size: usize) -> String {
    let mut rng = Rng::with_seed(3);
    let mut text = String::new();
    while text.len() < size {
        let operators = rng.u32(1..8);
        write_expression(&mut text, &mut rng, operators, 3);
        text += ";\n";
    }
    text
}

/// One call with very many arguments.
pub fn flat_list(size: usize) -> String {
    format!("f({});", joined_atoms(size, &[","]))
}

/// One sum, whose tree is as deep on the left as the text is long.
pub fn left_chain(size: usize) -> String {
    joined_atoms(size, &[" +", " -"]) + ";"
}

/// One tower of powers, whose tree is as deep on the right as the text is long.
pub fn right_chain(size: usize) -> String {
    joined_atoms(size, &[" ^"]) + ";"
}

fn joined_atoms(size: usize, separators: &[&str]) -> String {
    let mut rng = Rng::with_seed(4);
    let mut text = String::from("x");
    while text.len() < size {
        text += pick(&mut rng, separators);
        text.push(' ');
        write_atom(&mut text, &mut rng);
    }
    text
}

fn write_expression(text: &mut String, rng: &mut Rng, operators: u32, depth: u32) {
    write_operand(text, rng, depth);
    for _ in 0..operators {
        *text += &format!(" {} ", pick(rng, OPERATORS));
        write_operand(text, rng, depth);
    }
}

fn write_operand(text: &mut String, rng: &mut Rng, depth: u32) {
    match rng.u32(..20) {
        0 | 1 => {
            text.push(pick(rng, &['-', '!']));
            write_operand(text, rng, depth);
        }
        2 | 3 if depth > 0 => {
            let operators = rng.u32(1..3);
            text.push('(');
            write_expression(text, rng, operators, depth - 1);
            text.push(')');
        }
        4 | 5 if depth > 0 => {
            *text += pick(rng, FUNCTIONS);
            text.push('(');
            for index in 0..rng.u32(..4) {
                *text += if index > 0 { ", " } else { "" };
                let operators = rng.u32(..2);
                write_expression(text, rng, operators, depth - 1);
            }
            text.push(')');
        }
        _ => write_atom(text, rng),
    }
}

fn write_atom(text: &mut String, rng: &mut Rng) {
    if rng.u32(..3) == 0 {
        let limit = pick(rng, &[10, 100, 100_000]);
        *text += &rng.u32(..limit).to_string();
    } else {
        *text += pick(rng, NAMES);
    }
}
