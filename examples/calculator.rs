//! Evaluates integer arithmetic: its arguments as one expression, or else each line of its input.
//!
//! ```text
//! cargo run --example calculator -- "2 * (3 + 4) - 2 ^ 3"
//! ```

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use bindwise::Node;

bindwise::grammar! {
    skip r"\s+";
    token Int: i64 = r"[0-9]+";

    pub Expr {
        Int = Int;
        _ = "(" Expr ")";
        Pow = Expr "^" Expr;
        Neg = "-" Expr;
        Mul = Expr "*" Expr;
        Div = Expr "/" Expr;
        Rem = Expr "%" Expr;
        Add = Expr "+" Expr;
        Sub = Expr "-" Expr;
    }

    priority Expr: right(Pow) > Neg > left(Mul, Div, Rem) > left(Add, Sub);
}

fn calculate(text: &str) -> Result<i64, Box<dyn Error>> {
    let tree = Expr::parse(text)?;
    // A walk read backwards has each operator after its operands, so no depth needs recursion.
    let nodes: Vec<&Node<Expr>> = tree.walk().filter_map(|node| node.get()).collect();
    let mut values = Vec::new();
    for node in nodes.into_iter().rev() {
        let value = apply(node, || values.pop().expect("each operand has left its value"));
        values.push(value.map_err(|fault| {
            let column = text[..node.span().start].chars().count() + 1;
            format!("{fault} in the operation that starts at character {column}")
        })?);
    }
    Ok(values[0])
}

/// `operand` gives the values of the operands, from left to right.
fn apply(expr: &Expr, mut operand: impl FnMut() -> i64) -> Result<i64, &'static str> {
    let value = match expr {
        Expr::Int(int) => Some(*int),
        Expr::Neg(_) => operand().checked_neg(),
        Expr::Add(..) => operand().checked_add(operand()),
        Expr::Sub(..) => operand().checked_sub(operand()),
        Expr::Mul(..) => operand().checked_mul(operand()),
        Expr::Div(..) => operand().checked_div(divisor(operand())?),
        Expr::Rem(..) => Some(operand().wrapping_rem(divisor(operand())?)),
        Expr::Pow(..) => match (operand(), operand()) {
            (_, ..0) => return Err("negative exponent"),
            // Only 0, 1 and -1 survive an exponent past 64, and for them only its parity counts.
            (base, exponent) => base.checked_pow(exponent.min(64 + exponent % 2) as u32),
        },
    };
    value.ok_or("overflow")
}

fn divisor(value: i64) -> Result<i64, &'static str> {
    if value == 0 { Err("division by zero") } else { Ok(value) }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned()).collect();
    let lines: Box<dyn Iterator<Item = io::Result<String>>> = if arguments.is_empty() {
        Box::new(io::stdin().lines().filter(|line| !line.as_ref().is_ok_and(|line| line.trim().is_empty())))
    } else {
        Box::new([Ok(arguments.join(" "))].into_iter())
    };
    let mut status = ExitCode::SUCCESS;
    for line in lines {
        let answered = line.and_then(|line| match calculate(&line) {
            Ok(value) => writeln!(io::stdout(), "{value}"),
            Err(error) => {
                status = ExitCode::FAILURE;
                writeln!(io::stderr(), "error: {error}")
            }
        });
        if let Err(error) = answered {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
    }
    status
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn evaluates() {
        for (text, value) in [
            ("1 + 2 * 3", 7),
            ("(1 + 2) * 3", 9),
            ("10 - 4 - 3", 3),
            ("100 / 7 % 4", 2),
            ("2 ^ 3 ^ 2", 512),
            ("-2 ^ 2", -4),
            ("2 * -3 + 1", -5),
            ("(-1) ^ 9999999999", -1),
            ("(-9223372036854775807 - 1) % -1", 0),
        ] {
            assert_eq!(calculate(text).unwrap(), value, "{text}");
        }
    }

    #[test]
    fn faults_are_errors() {
        for (text, message) in [
            ("1 + 4 / (2 - 2)", "division by zero in the operation that starts at character 5"),
            ("1 % 0", "division by zero"),
            ("2 ^ -1", "negative exponent"),
            ("2 ^ 63", "overflow"),
            ("2 ^ 9999999999", "overflow"),
            ("9223372036854775807 + 1", "overflow"),
            ("(-9223372036854775807 - 1) / -1", "overflow"),
            ("9223372036854775808", "1:1: invalid value"),
            ("1 + * 2", "1:5: expected"),
        ] {
            let error = calculate(text).unwrap_err().to_string();
            assert!(error.starts_with(message), "{text}: {error}");
        }
    }

    #[test]
    fn deep_input_needs_no_stack() {
        let depth = 200_000;
        assert_eq!(calculate(&format!("{}0{}", "(1+".repeat(depth), ")".repeat(depth))).unwrap(), 200_000);
        assert_eq!(calculate(&format!("0{}", "-1".repeat(depth))).unwrap(), -200_000);
    }

    #[test]
    fn no_sentence_is_ambiguous_or_lost() {
        assert_eq!(bindwise::sample::check::<Expr>().unused, [""; 0]);
    }
}
