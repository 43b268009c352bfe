//! A parser of Java 17.
//!
//! [`CompilationUnit::parse`] reads a source file. [`Member`], [`Stmt`], [`Expr`], [`Type`] and [`Name`] can be
//! parsed on their own. Names, literals and operators borrow their text as it is written, escapes included.
//!
//! ```
//! use bindwise_java::{CompilationUnit, Expr, Member};
//!
//! let source = "class Greeter { String greet(String who) { return \"Hello, \" + who.trim(); } }";
//! let unit = CompilationUnit::parse(source)?;
//!
//! let (mut methods, mut calls) = (Vec::new(), Vec::new());
//! for node in unit.walk() {
//!     if let Some(Member::Method { name, .. }) = node.get::<Member>().map(|member| &**member) {
//!         methods.push(*name);
//!     } else if let Some(Expr::Call { name, .. }) = node.get::<Expr>().map(|expr| &**expr) {
//!         calls.push(name.parts());
//!     }
//! }
//! assert_eq!(methods, ["greet"]);
//! assert_eq!(calls, [["who", "trim"]]);
//! # Ok::<(), bindwise::ParseError>(())
//! ```

mod grammar;

pub use grammar::*;

impl<'a> Name<'a> {
    /// The identifier after the last dot, or the whole of a name that has none.
    pub fn last(&self) -> &'a str {
        match self {
            Self::Simple(name) | Self::Contextual(name) | Self::Qualified { name, .. } => name,
            Self::Yield => "yield",
        }
    }

    /// The identifiers, from left to right.
    pub fn parts(&self) -> Vec<&'a str> {
        let mut parts = vec![self.last()];
        let mut rest = self;
        while let Self::Qualified { qualifier, .. } = rest {
            rest = qualifier;
            parts.push(rest.last());
        }
        parts.reverse();
        parts
    }
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
