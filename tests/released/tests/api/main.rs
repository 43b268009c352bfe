//! Every public item of `bindwise`, and every generated function and trait. Only ever added to: see `README.md`.
//!
//! Results are bound with their types spelled out, so that a changed signature fails to compile.

mod errors;
mod features;
mod tools;
mod trees;

bindwise::grammar! {
    #![allow(missing_priority)]
    state usize;
    skip r"[ \n]+";
    skip r"#[^\n]*";
    token Int: u8 = r"[0-9]+";
    token Name = r"[a-z]+" - keywords;

    #[derive(Eq, Hash, PartialOrd, Ord)]
    pub Expr {
        Int = Int;
        Var = Name;
        _ = "(" Expr ")";
        #[guard(items.len() > *state)]
        List = "[" items:Expr ++ "," "]";
        /// A negation.
        Not = "not" Expr;
        Sub = Expr "-" Expr;
        Less = Expr "<" Expr;
    }
    priority Expr: Not > left(Sub) > non_assoc(Less);

    pub Chain { Link = "x"; _ = "(" Chain ")"; Join = Chain "." Chain; }
}

/// Holds that a type has these traits.
macro_rules! implements {
    ($type:ty: $($bounds:tt)*) => {
        const _: () = {
            const fn holds<T: $($bounds)*>() {}
            holds::<$type>()
        };
    };
}
use implements;
