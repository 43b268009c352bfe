//! Operators whose priorities the parsed program itself declares, as in Haskell.
//!
//! ```text
//! echo 'infixl 6 +; infixr 8 ^; 1 + 2 ^ 3 ^ 4 + 5;' | cargo run --example declared_operators
//! ```

mod support;

use std::collections::BTreeMap;
use std::rc::Rc;

/// A level, and whether it groups to the right.
type Fixity = (u8, bool);

/// The declarations so far, and the operators on either side of the current operand.
#[derive(Clone, Default, PartialEq)]
pub struct Operators {
    /// Shared, since each reading copies the state.
    declared: Rc<BTreeMap<String, Fixity>>,
    /// The operators that wait for their right operand. `None` is an open parenthesis.
    waiting: Vec<Option<Fixity>>,
    /// The operator at the root of the last expression.
    last: Option<Fixity>,
}

impl Operators {
    /// Whether an operator takes the last expression, and no more, as its left operand.
    fn takes_last(&self, symbol: &str) -> bool {
        let Some(&(level, rightward)) = self.declared.get(symbol) else { return false };
        let waiting = self.waiting.last().copied().flatten();
        self.last.is_none_or(|last| last.0 > level || (last == (level, false) && !rightward))
            && waiting.is_none_or(|waiting| waiting.0 < level || (waiting == (level, true) && rightward))
    }
}

bindwise::grammar! {
    state Operators;
    skip r"\s+";
    token Level: u8 = r"[0-9]";
    token Int: i64 = r"[0-9]+";
    token Symbol = r"[-+*/^<>=&|]+";

    pub Program = Statement*;

    Statement {
        #[update(Rc::make_mut(&mut state.declared).insert(symbol.to_owned(), (level, side == "infixr")))]
        Declare = side:("infixl" | "infixr") level:Level symbol:Symbol ";";
        Evaluate = Expr ";";
    }

    Expr {
        #[update(state.last = None)]
        Int = Int;
        #[update(state.last = state.waiting.pop().flatten())]
        Parenthesized = Open Expr ")";
        #[update(state.last = state.waiting.pop().flatten())]
        Binary = Left Expr;
    }

    #[update(state.waiting.push(None))]
    Open = "(";

    /// An operator with its left operand. Every wrong grouping ends here, so parsing stays linear.
    #[guard(state.takes_last(symbol), "this operator is not declared, or does not associate with its neighbour")]
    #[update(state.waiting.push(state.declared.get(symbol).copied()))]
    Left = operand:Expr symbol:Symbol;
}

fn main() -> std::process::ExitCode {
    support::run(|text| Ok(format!("{:#?}", Program::parse(text)?)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bracketed(expr: &Expr<'_>) -> String {
        match expr {
            Expr::Int(int) => int.to_string(),
            Expr::Parenthesized(_, inner) => bracketed(inner),
            Expr::Binary(left, right) => format!("({} {} {})", bracketed(&left.operand), left.symbol, bracketed(right)),
        }
    }

    fn groupings(text: &str) -> Vec<String> {
        let of = |statement: &Statement<'_>| {
            if let Statement::Evaluate(expr) = statement { Some(bracketed(expr)) } else { None }
        };
        Program::parse(text).unwrap().0.iter().filter_map(|statement| of(statement)).collect()
    }

    #[test]
    fn declarations_decide_the_grouping_from_there_on() {
        let text = "infixl 6 -; infixr 8 ^; 1 - 2 ^ 3 ^ 4 - 5; (1 - 2) ^ 3; infixr 9 -; 1 - 2 - 3 ^ 4;";
        assert_eq!(groupings(text), ["((1 - (2 ^ (3 ^ 4))) - 5)", "((1 - 2) ^ 3)", "((1 - (2 - 3)) ^ 4)"]);
    }

    #[test]
    fn an_operator_has_to_be_declared_and_to_associate() {
        for text in ["1 + 2;", "infixl 5 +; infixr 5 -; 1 + 2 - 3;"] {
            assert!(Program::parse(text).unwrap_err().message().starts_with("this operator is not declared"));
        }
    }

    #[test]
    fn a_long_chain_parses_within_the_limits() {
        assert!(Program::parse(&format!("infixl 6 +; infixl 7 *; {}1;", "1 + 2 * ".repeat(5000))).is_ok());
    }

    #[test]
    fn random_sentences_have_one_tree() {
        bindwise::sample::check::<Program>();
    }
}
