#![doc = include_str!("../README.md")]
//!
//! # Glossary
//!
//! For those who read the source. The compiler's glossary has the words for what a grammar's author writes.
//!
//! | Word | Means |
//! |---|---|
//! | terminal | A literal or a token as the tables know it. One that may follow layout and one that may not are two |
//! | token | A terminal with its place in a text. A *made-up* one is not in the text, and has no bytes |
//! | layout | The text between two tokens. Each piece of it matches a `skip` |
//! | plain production | One with no lists, optionals or groups. Its *source* is the user's production that it comes from |
//! | nonterminal | What plain productions make: a sort, or a *helper* such as a list |
//! | form | A production or a symbol as the user wrote it, which the printer needs |
//! | spine | A node, its first (or last) child that has text, that child's, and so on down to a token |
//! | mask | The bits that say which operators stand on a node's spines, or which may not |
//! | row | A state of the scanner. A *starting* row matches the terminals that one parser state allows |
//! | item | A plain production with a *dot* after the symbols that are matched so far |
//! | reading | One way to parse a text, or the start of one |
//! | cursor | A parse in progress, with all of its readings |
//! | flat stack | The stack of *entries* that all readings share. It is all that plain LR needs |
//! | graph | The stacks on top of that while there are several readings. A *head* is a node that waits for a token |
//! | forest | The trees on the graph's edges, in which one tree may have several *alternatives*. A user's `Forest` is a copy of one |
//! | phase | All that some nodes of the graph complete before one token |
//! | trial | A phase that only asks whether a terminal fits, and is undone |
//! | sink | What the engine tells of tokens and nodes: the builder of a typed tree, or a derivation |
//! | derivation | The untyped tree of one reading, as a flat list of tokens and nodes |
//! | log | The same for a lossless tree, in *stretches* that each end in a *checkpoint* from which a parse can go on |
//! | guide | What a tool hands to a step of its cursor: how much care to take, and which broken rules to let pass |
//! | mark | A place that a cursor can go back to |
//! | fault | A node that is `Ambiguous` or `NonAssociative`, which does not stop the parse |
//! | context | The user's guards, counts and state |
//! | budget | The steps and the memory that a parse has left |
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod actions;
#[doc(hidden)]
pub mod brackets;
#[doc(hidden)]
pub mod collections;
#[doc(hidden)]
pub mod complete;
#[doc(hidden)]
pub mod derivation;
mod diagnose;
#[doc(hidden)]
pub mod engine;
mod error;
#[doc(hidden)]
pub mod forest;
mod fragment;
#[doc(hidden)]
pub mod generated;
#[doc(hidden)]
pub mod grammar;
mod limits;
mod line_index;
mod parse;
#[doc(hidden)]
pub mod print;
mod recover;
pub mod sample;
mod scan;
#[doc(hidden)]
pub mod spell;
#[doc(hidden)]
pub mod syntax;
#[doc(hidden)]
pub mod tables;
#[doc(hidden)]
pub mod tree;

pub use actions::{RecoveredValue, Stateful};
pub use complete::Completion;
pub use engine::{Limits, Options};
pub use error::{Edit, ErrorAt, ErrorKind, Expected, Note, NoteKind, ParseError, Reading, Selection};
pub use forest::{AllTrees, Forest};
pub use line_index::{Encoding, LineColumn, LineIndex, OffsetError};
pub use print::{Comment, PrintError, PrintErrorKind};
pub use syntax::{Syntax, SyntaxElement, SyntaxNode, SyntaxToken, SyntaxTokens};
pub use tree::{Attached, Event, Events, Identified, NodeId, NodeMap, Spanned, Traverse};
pub use tree::{Node, NodeMut, NodeRef, Recovered, Sort, Tree, Walk};
