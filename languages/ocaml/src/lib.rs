//! A parser for OCaml 4.13. [`Implementation`] reads a `.ml` file, and [`Interface`] a `.mli` file.
//!
//! ```
//! use bindwise_ocaml::{Expr, Implementation, Interface, Specification};
//!
//! let source = "let area r = pi *. r ** 2. let () = print_float (area 1.)";
//! let file = Implementation::parse(source)?;
//! assert_eq!(file.definitions().count(), 2);
//!
//! let expressions = file.walk().filter_map(|node| node.get::<Expr>());
//! let calls = expressions.filter(|expr| matches!(***expr, Expr::Apply { .. }));
//! assert!(calls.map(|call| &source[call.span()]).eq(["print_float (area 1.)", "area 1."]));
//!
//! let interface = Interface::parse("val area : float -> float")?;
//! assert!(matches!(*interface.items[0], Specification::Value { .. }));
//! # Ok::<(), bindwise::ParseError>(())
//! ```
//!
//! The tree keeps what was written. Constants are their source text, `-1` is a sign on a number,
//! and `let f x = e` has parameters and no `fun`. Comments, documentation included, are layout.

#![forbid(unsafe_code)]

mod grammar;

use bindwise::Node;
pub use grammar::*;

impl<'a> Implementation<'a> {
    /// The definitions in order, whether or not `;;` stands between them.
    pub fn definitions(&self) -> impl Iterator<Item = &Node<Definition<'a>>> {
        self.items.iter().chain(self.phrases.iter().flat_map(|phrase| &phrase.items))
    }
}

impl<'a> Body<'a> {
    /// The expressions of `a; b; c` in order, or the only one.
    pub fn expressions(&self) -> impl Iterator<Item = &Node<Expr<'a>>> {
        let bodies = std::iter::successors(Some(self), |body| match body {
            Self::Sequence { rest, .. } => Some(rest),
            _ => None,
        });
        bodies.map(|(Self::Last(expr) | Self::Terminated(expr) | Self::Sequence { first: expr, .. })| expr)
    }
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
