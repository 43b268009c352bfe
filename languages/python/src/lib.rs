//! A parser of Python 3.11.
//!
//! [`Module::parse`] reads a source file. Names, numbers and strings borrow their text as it is written, and an
//! f-string is one token.
//!
//! ```
//! use bindwise_python::{Module, Statement};
//!
//! let source = "\
//! class Stack:
//!     def push(self, item): self.items.append(item)
//!
//!     def pop(self):
//!         return self.items.pop()
//! ";
//! let module = Module::parse(source)?;
//! let functions = module.walk().filter_map(|node| match **node.get::<Statement>()? {
//!     Statement::Function { name, .. } => Some(name),
//!     _ => None,
//! });
//! assert!(functions.eq(["push", "pop"]));
//!
//! let error = Module::parse("if a:\n    b\n     c\n").unwrap_err();
//! assert_eq!(error.kind(), bindwise::ErrorKind::Layout);
//! # Ok::<(), bindwise::ParseError>(())
//! ```

#![forbid(unsafe_code)]

mod grammar;

pub use grammar::*;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
