//! Actions that put an AST in a bumpalo arena: no `Box`, no `Vec`, and no recursion when it is freed.
//!
//! ```text
//! cargo run --example arena -- 'max(1, 2 * 3) - 4'
//! ```

mod support;

use bumpalo::Bump;

mod ast {
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Expr<'a> {
        Int(i64),
        Call(&'a str, &'a [Expr<'a>]),
        Mul(&'a Expr<'a>, &'a Expr<'a>),
        Sub(&'a Expr<'a>, &'a Expr<'a>),
    }
}

bindwise::grammar! {
    // A shared reference, so that what it allocates outlives the action.
    context &'input Bump;

    skip r"\s+";
    token Int: i64 = r"[0-9]+";
    token Name = r"[a-z]+";

    pub Expr: ast::Expr<'input> {
        Int = value:Int => ast::Expr::Int(value);
        _ = "(" Expr ")";
        Call = name:Name "(" arguments:Expr ** "," ")" => ast::Expr::Call(name, cx.alloc_slice_copy(&arguments));
        Mul = l:Expr "*" r:Expr => ast::Expr::Mul(cx.alloc(l), cx.alloc(r));
        Sub = l:Expr "-" r:Expr => ast::Expr::Sub(cx.alloc(l), cx.alloc(r));
    }

    priority Expr: left(Mul) > left(Sub);
}

fn main() -> std::process::ExitCode {
    let arena = Bump::new();
    support::run(|text| Ok(format!("{:?}", Expr::parse_in(text, &mut &arena)?)))
}

#[cfg(test)]
mod tests {
    use super::ast::Expr::{Call, Int, Mul, Sub};
    use super::*;

    #[test]
    fn the_tree_lives_in_the_arena() {
        let arena = Bump::new();
        let tree = Expr::parse_in("max(1, 2 * 3) - 4", &mut &arena).unwrap();
        assert_eq!(tree, Sub(&Call("max", &[Int(1), Mul(&Int(2), &Int(3))]), &Int(4)));
    }

    #[test]
    fn no_tree_is_too_deep_to_free() {
        let (arena, text) = (Bump::new(), format!("1{}", "-1".repeat(200_000)));
        assert!(matches!(Expr::parse_in(&text, &mut &arena), Ok(Sub(Sub(..), Int(1)))));
    }

    #[test]
    fn random_sentences_have_one_tree() {
        bindwise::sample::check::<Expr>();
    }
}
