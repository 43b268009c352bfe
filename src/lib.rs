//! A parser generator for natural, ambiguous grammars with priorities.
//!
//! Write a [`grammar!`] block. Each sort in it becomes a type, and each `pub` sort gets a `parse`
//! function, which returns a [`Node`] or a [`ParseError`].
//!
//! ```
//! bindwise::grammar! {
//!     skip r"\s+";
//!     token Int: i64 = r"[0-9]+";
//!
//!     pub Expr {
//!         Int = Int;
//!         _ = "(" Expr ")";
//!         Mul = Expr "*" Expr;
//!         Add = Expr "+" Expr;
//!     }
//!
//!     priority Expr: left(Mul) > left(Add);
//! }
//!
//! fn value(expr: &Expr) -> i64 {
//!     match expr {
//!         Expr::Int(int) => *int,
//!         Expr::Mul(left, right) => value(left) * value(right),
//!         Expr::Add(left, right) => value(left) + value(right),
//!     }
//! }
//!
//! let tree = Expr::parse("1 + 2 * (3 + 4)")?;
//! assert_eq!(value(&tree), 15);
//!
//! let error = Expr::parse("1 + * 2").unwrap_err();
//! assert_eq!((error.kind(), error.span()), (bindwise::ErrorKind::Syntax, 4..5));
//! # Ok::<(), bindwise::ParseError>(())
//! ```
//!
//! # Where to look
//!
//! | For | See |
//! |---|---|
//! | a node's span, and building one by hand | [`Node`] |
//! | reading or changing a tree of any depth | [`Walk`], [`Event`], [`NodeMut`] |
//! | side tables, and the spans of tokens | [`NodeMap`], [`Spanned`] |
//! | what went wrong in an input, and going on after it | [`ParseError`], [`Recovered`] |
//! | building a value of your own in actions | [`ErrorAt`], [`RecoveredValue`] |
//! | the limits and the first state of a parse | [`Options`] |
//! | printing a tree, and formatting a source | [`Sort`], [`PrintError`], [`Comment`] |
//! | what can be written at a cursor | [`Completion`] |
//! | random sentences, and a one-line test of a grammar | [`sample`] |
//!
//! [`grammar!`] sums up the grammar language and what it generates. The package's `docs` folder has a tutorial and the
//! reference.
//!
//! # Features
//!
//! | Feature | Gives |
//! |---|---|
//! | `std`, the default | Without it, this crate and generated code need only `core` and `alloc` |
//! | `serde` | `Serialize` and `Deserialize` for trees and errors |
//! | `miette` | `miette::Diagnostic` for [`ParseError`] |
//!
//! # Stability
//!
//! This crate is the stable interface. The crates under it, and all that is hidden here, may change in any release.
//! `docs/reference.md` says what semantic versioning covers.

#![no_std]

pub mod prelude;

/// Turns a grammar into tree types and a parser.
///
/// ```
/// bindwise::grammar! {
///     skip r"\s+";                           // layout, allowed between any two symbols
///     token Name = r"[a-z]+" - keywords;     // a `&str` in the tree
///     token Int: u32 = r"[0-9]+";            // converted with `FromStr`
///
///     // One production makes a struct, and `pub` makes an entry point.
///     pub Let = "let" name:Name "=" value:Expr;
///
///     // Several make an enum.
///     Expr {
///         Int = Int;
///         _ = "(" Expr ")";                  // a bracket, which leaves no node
///         List = "[" Expr ** "," "]";        // a `Vec`
///         Neg = "-" Expr;
///         Sub = Expr "-" Expr;
///     }
///
///     priority Expr: Neg > left(Sub);        // the tightest first
/// }
///
/// let tree = Let::parse("let a = -1 - ([2])")?;
/// assert_eq!(tree.name, "a");
/// assert_eq!(format!("{:?}", tree.value), "Sub(Neg(Int(1)), List([Int(2)]))");
/// assert_eq!(tree.to_string(), "let a = -1 - [2]");
/// # Ok::<(), bindwise::ParseError>(())
/// ```
///
/// Every sort is `Debug`, `Display`, `Clone`, `PartialEq` and a [`Sort`]. A `pub` one also has these functions:
///
/// | Function | Returns |
/// |---|---|
/// | `parse(input)`, `parse_with(input, options)` | A [`Node`], or the first [`ParseError`] |
/// | `recover(input)`, `recover_with(input, options)` | [`Recovered`] |
/// | `complete(input, at)` | Each [`Completion`] at a byte offset |
/// | `format(input, width)` | The input laid out anew, or a [`PrintError`] |
/// | `comments(input)` | Each [`Comment`] |
///
/// A block expands in place, in a module or a function body, and its items may come in any order.
///
/// A block that is just `include "path";` stands for the contents of that file. The path starts at the folder of the
/// crate's `Cargo.toml`.
#[macro_export]
macro_rules! grammar {
    // `$crate` leads here under any name that the dependency has, and through a crate that exports the macro again.
    ($($block:tt)*) => { $crate::__grammar! { $crate $($block)* } };
}

#[doc(hidden)]
#[cfg(not(feature = "serde"))]
pub use bindwise_macros::grammar as __grammar;
#[doc(hidden)]
#[cfg(feature = "serde")]
pub use bindwise_macros::grammar_with_serde as __grammar;
pub use bindwise_runtime::{ErrorKind, NoteKind, PrintErrorKind, Selection};

/// What `parse` returns for bad input.
///
/// ```
/// use bindwise::ErrorKind;
///
/// bindwise::grammar! {
///     skip r"\s+";
///     token Byte: u8 = r"[0-9]+";
///     pub Bytes = "[" Byte ** "," "]";
/// }
///
/// let error = Bytes::parse("[1,\n 2 3]").unwrap_err();
/// assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Syntax, 2, 4));
/// assert_eq!(error.message(), "expected `,` or `]`, found `3`");
/// assert_eq!(Bytes::parse("[256]").unwrap_err().kind(), ErrorKind::Value);
/// ```
pub use bindwise_runtime::ParseError;

/// One of the tokens that [`ParseError::expected`] lists.
///
/// ```
/// use bindwise::Expected;
///
/// bindwise::grammar! {
///     token Digit = r"[0-9]";
///     pub Digits = "[" Digit* "]";
/// }
///
/// let error = Digits::parse("[1x").unwrap_err();
/// assert_eq!(error.expected(), [Expected::Token("Digit".into()), Expected::Literal("]".into())]);
/// ```
pub use bindwise_runtime::Expected;

/// One of the likely causes that [`ParseError::notes`] lists.
///
/// ```
/// bindwise::grammar! { pub Nest = "(" Nest* ")"; }
///
/// let error = Nest::parse("(()").unwrap_err();
/// let note = &error.notes()[0];
/// assert_eq!((note.kind(), note.span()), (bindwise::NoteKind::UnclosedBracket, 0..1));
/// ```
pub use bindwise_runtime::Note;

/// One of the groupings of an ambiguous text, from [`ParseError::readings`].
///
/// ```
/// bindwise::grammar! {
///     #![allow(missing_priority)]
///     pub Expr { X = "x"; _ = "(" Expr ")"; Sub = Expr "-" Expr; }
/// }
///
/// let error = Expr::parse("x-x-x").unwrap_err();
/// let mut texts: Vec<&str> = error.readings().iter().filter_map(|reading| reading.text()).collect();
/// texts.sort();
/// assert_eq!(texts, ["(x-x)-x", "x-(x-x)"]);
/// ```
pub use bindwise_runtime::Reading;

/// One of the changes that `recover` made, from [`ParseError::repair`].
///
/// ```
/// bindwise::grammar! { pub Nest = "(" Nest* ")"; }
///
/// let mut text = String::from("(()");
/// let errors = Nest::recover(&text).errors;
/// for edit in errors.iter().flat_map(|error| error.repair()).rev() {
///     text.replace_range(edit.span(), edit.text());
/// }
/// assert!(Nest::parse(&text).is_ok());
/// ```
pub use bindwise_runtime::Edit;

/// What `parse_with` and `recover_with` take.
///
/// ```
/// bindwise::grammar! {
///     state usize;
///     #[guard(marks.len() <= *state, "too many marks")]
///     pub Tally = marks:Mark*;
///     Mark = "|";
/// }
///
/// assert!(Tally::parse_with("|||", bindwise::Options::new().state(3)).is_ok());
/// assert!(Tally::parse_with("|||", bindwise::Options::new().state(2)).is_err());
/// ```
pub use bindwise_runtime::Options;

/// The bounds on input, work and memory, for [`Options::limits`].
///
/// ```
/// use bindwise::{ErrorKind, Limits, Options};
///
/// bindwise::grammar! { pub Nest = "(" Nest* ")"; }
///
/// let mut limits = Limits::DEFAULT;
/// limits.input_bytes = 4;
/// let error = Nest::parse_with("((()))", Options::new().limits(limits)).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Limit);
/// ```
pub use bindwise_runtime::Limits;

/// Prints a value of any sort, and bounds code that walks any tree.
///
/// ```
/// use bindwise::{Node, Sort};
///
/// bindwise::grammar! {
///     skip " ";
///     pub Expr { X = "x"; _ = "(" Expr ")"; Sub = Expr "-" Expr; }
///     priority Expr: left(Sub);
/// }
///
/// fn size<'i, T: Sort<'i>>(tree: &Node<T>) -> usize {
///     tree.walk().count()
/// }
///
/// let tree = Expr::Sub(Expr::X.into(), Expr::parse("x-x")?);
/// assert_eq!(tree.try_to_string()?, "x - (x - x)");
/// assert_eq!(size(&Node::new(tree)), 5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub use bindwise_runtime::Sort;

/// The bound for code that only holds a node.
///
/// ```
/// fn text<'a, T: bindwise::Tree>(node: &bindwise::Node<T>, input: &'a str) -> &'a str {
///     &input[node.span()]
/// }
///
/// bindwise::grammar! { pub Nest = "(" Nest* ")"; }
///
/// assert_eq!(text(&Nest::parse("(())")?.0[0], "(())"), "()");
/// # Ok::<(), bindwise::ParseError>(())
/// ```
pub use bindwise_runtime::Tree;

/// What `try_to_string`, `pretty_print` and `format` return if they fail.
///
/// ```
/// use bindwise::{PrintErrorKind, Sort};
///
/// bindwise::grammar! {
///     skip " ";
///     token Name = r"[a-z]+" - keywords;
///     pub Goto = "goto" Name;
/// }
///
/// assert_eq!(Goto("goto").try_to_string().unwrap_err().kind(), PrintErrorKind::Token);
/// assert!(Goto::format("goto", 80).unwrap_err().parse_error().is_some());
/// ```
pub use bindwise_runtime::PrintError;

/// A comment in a source, as `comments` lists them.
///
/// ```
/// bindwise::grammar! {
///     skip r"\s+";
///     skip r"#.*";
///     pub Nest = "(" Nest* ")";
/// }
///
/// let comments = Nest::comments("( # empty\n)")?;
/// assert_eq!((comments[0].text(), comments[0].span()), ("# empty", 2..9));
/// # Ok::<(), bindwise::ParseError>(())
/// ```
pub use bindwise_runtime::Comment;

/// The lossless tree that a `pub` sort's [`syntax`](prelude::Lossless::syntax) gives.
///
/// ```
/// use bindwise::prelude::*;
///
/// bindwise::grammar! {
///     skip r"\s+";
///     pub Nest = "(" Nest* ")";
/// }
///
/// let mut syntax = Nest::syntax("( ()");
/// assert!(syntax.tokens().any(|token| token.is_missing()));
/// syntax.edit(4..4, " )")?;
/// assert_eq!((syntax.text(), syntax.errors().len()), ("( () )", 0));
/// assert_eq!(syntax.node_at(3).map(|node| node.text()), Some("()"));
/// # Ok::<(), bindwise::OffsetError>(())
/// ```
pub use bindwise_runtime::Syntax;
pub use bindwise_runtime::{SyntaxElement, SyntaxNode, SyntaxToken, SyntaxTokens};

/// All trees of an ambiguous text, which a `pub` sort's [`forest`](prelude::AllTrees::forest) gives.
///
/// ```
/// use bindwise::prelude::*;
///
/// bindwise::grammar! {
///     #![allow(ambiguous, missing_priority)]
///     pub Sum { One = "1"; Add = Sum "+" Sum; }
/// }
///
/// let forest = Sum::forest("1+1+1+1")?;
/// assert_eq!((forest.count(), forest.trees().count(), forest.ambiguities().len()), (5, 5, 3));
/// # Ok::<(), bindwise::ParseError>(())
/// ```
pub use bindwise_runtime::Forest;

/// What the functions of a [`Forest`] give.
pub mod forest {
    pub use bindwise_runtime::forest::{Alternative, Ambiguity, Trees};
}

/// Converts byte offsets to lines and columns as editors count them, and back.
///
/// ```
/// use bindwise::{Encoding, LineColumn, LineIndex};
///
/// let lines = LineIndex::new("one\r\n🦀 two");
/// let two = LineColumn { line: 1, column: 3 };
/// assert_eq!(lines.position(10, Encoding::Utf16)?, two);
/// assert_eq!(lines.offset(two, Encoding::Utf16)?, 10);
/// # Ok::<(), bindwise::OffsetError>(())
/// ```
pub use bindwise_runtime::LineIndex;
pub use bindwise_runtime::{Encoding, LineColumn, OffsetError};

/// Reads a node without knowing its sort.
///
/// ```
/// bindwise::grammar! {
///     pub Term { Nil = "nil"; Pair = Pair; }
///     Pair = "(" Term "." Term ")";
/// }
///
/// let tree = Term::parse("(nil.nil)")?;
/// let last = tree.walk().last().unwrap();
/// assert_eq!((last.sort(), last.variant(), last.span(), last.depth()), ("Term", "Nil", 5..8, 2));
/// assert!(last.get::<Term>().is_some() && last.get::<Pair>().is_none());
/// # Ok::<(), bindwise::ParseError>(())
/// ```
pub use bindwise_runtime::NodeRef;

/// What `complete` proposes: a template, where it goes, and the production that it comes from.
///
/// ```
/// bindwise::grammar! {
///     skip r"\s+";
///     token Id = r"[a-z]+" - keywords;
///     pub Expr {
///         Var = Id;
///         /// A choice.
///         If = "if" Expr "then" Expr "else" Expr;
///     }
/// }
///
/// let proposals = Expr::complete("if a th", 7);
/// assert_eq!(proposals[0].to_string(), "then $Expr else $Expr");
/// assert_eq!(proposals[0].snippet(), "then ${1:Expr} else ${2:Expr}");
/// assert_eq!((proposals[0].production(), proposals[0].doc(), proposals[0].span()), ("Expr::If", "A choice.", 5..7));
/// ```
pub use bindwise_runtime::Completion;

/// What `recover` returns: all errors, and the tree of the repaired text.
///
/// ```
/// bindwise::grammar! {
///     skip " ";
///     token Name = r"[a-z]+";
///     pub Call = name:Name "(" arguments:Name ** "," ")";
/// }
///
/// let recovered = Call::recover("f(a b, c");
/// let repairs: Vec<&str> = recovered.errors.iter().map(|error| error.repair()[0].text()).collect();
/// assert_eq!(repairs, [",", ")"]);
///
/// let tree = recovered.tree.unwrap();
/// assert!(tree.is_repaired());
/// assert_eq!(tree.arguments, ["a", "b", "c"]);
/// ```
pub use bindwise_runtime::Recovered;

/// What `recover` returns for a sort that has a type.
///
/// ```
/// bindwise::grammar! {
///     skip " ";
///     token Int: u32 = r"[0-9]+";
///     pub Sum: u32 = "[" all:Int ** "," "]" => all.iter().sum();
/// }
///
/// let recovered = Sum::recover("[1, 2");
/// assert_eq!((recovered.tree, recovered.errors.len()), (Some(3), 1));
/// ```
pub use bindwise_runtime::RecoveredValue;

/// Lets the error of a conversion or an action point at a part of its text.
///
/// ```
/// use bindwise::ErrorAt;
///
/// fn ascii(text: &str) -> Result<&str, ErrorAt<&'static str>> {
///     match text.char_indices().find(|(_, character)| !character.is_ascii()) {
///         Some((at, character)) => Err(ErrorAt::new(at..at + character.len_utf8(), "not ASCII")),
///         None => Ok(text),
///     }
/// }
///
/// bindwise::grammar! {
///     #[parse_with(ascii)]
///     token Name: &str = r"\w+";
///     pub Tag = "<" Name ">";
/// }
///
/// assert_eq!(Tag::parse("<café>").unwrap_err().span(), 4..6);
/// ```
pub use bindwise_runtime::ErrorAt;

/// The nodes of a tree.
///
/// ```
/// use bindwise::Node;
///
/// bindwise::grammar! {
///     skip " ";
///     token Name = r"[a-z]+";
///     pub Term { Var = Name; Not = "!" Term; }
/// }
///
/// let tree = Term::parse(" ! done")?;
/// assert_eq!(tree.span(), 1..7);
/// assert_eq!(tree, Node::new(Term::Not(Term::Var("done").into())));
///
/// let Term::Not(operand) = tree.into_inner() else { unreachable!() };
/// assert_eq!(operand.span(), 3..7);
/// # Ok::<(), bindwise::ParseError>(())
/// ```
pub use bindwise_runtime::Node;

/// Reads every node of a tree, without recursion.
///
/// ```
/// bindwise::grammar! {
///     skip " ";
///     token Name = r"[a-z]+";
///     pub Term { Var = Name; Quote = "'" Term; List = "(" Term* ")"; }
/// }
///
/// let tree = Term::parse("(a '(b) (c))")?;
/// let mut unquoted = Vec::new();
/// let mut walk = tree.walk();
/// while let Some(node) = walk.next() {
///     match node.get::<Term>().map(|term| &**term) {
///         Some(Term::Var(name)) => unquoted.push((*name, node.depth())),
///         Some(Term::Quote(_)) => walk.skip_children(),
///         _ => {}
///     }
/// }
/// assert_eq!(unquoted, [("a", 1), ("c", 2)]);
/// # Ok::<(), bindwise::ParseError>(())
/// ```
pub use bindwise_runtime::Walk;

/// Tells where each node of a tree starts and ends, without recursion.
///
/// ```
/// use bindwise::Event;
/// use bindwise::prelude::*;
///
/// bindwise::grammar! { pub Nest = "(" Nest* ")"; }
///
/// let tree = Nest::parse("(()(()))")?;
/// let signs = tree.events().map(|event| match event {
///     Event::Enter(_) => '<',
///     Event::Leave(_) => '>',
/// });
/// assert_eq!(String::from_iter(signs), "<<><<>>>");
/// # Ok::<(), bindwise::ParseError>(())
/// ```
pub use bindwise_runtime::Event;
pub use bindwise_runtime::Events;

/// The key of side tables, in a block with `#![ids]`.
///
/// ```
/// use bindwise::prelude::*;
/// use bindwise::{Node, NodeId, Options};
///
/// bindwise::grammar! { #![ids] pub Nest = "(" Nest* ")"; }
///
/// let first = Nest::parse("(())")?;
/// let second = Nest::parse_with("()", Options::new().first_id(first.id().next()))?;
/// assert_eq!([first.0[0].id(), first.id(), second.id()].map(NodeId::index), [0, 1, 2]);
/// assert_eq!(Node::new(Nest(vec![])).id(), NodeId::NONE);
/// # Ok::<(), bindwise::ParseError>(())
/// ```
pub use bindwise_runtime::NodeId;

/// A side table.
///
/// ```
/// use bindwise::NodeMap;
/// use bindwise::prelude::*;
///
/// bindwise::grammar! { #![ids] pub Nest = "(" Nest* ")"; }
///
/// let tree = Nest::parse("(()(()))")?;
/// let depths: NodeMap<usize> = tree.walk().map(|node| (node.id(), node.depth())).collect();
/// assert_eq!(depths[&tree.0[1].0[0]], 2);
/// # Ok::<(), bindwise::ParseError>(())
/// ```
pub use bindwise_runtime::NodeMap;

/// What `#[spanned]` makes of a value whose type is not a standard one.
///
/// ```
/// use std::net::Ipv4Addr;
///
/// use bindwise::{Node, Spanned};
///
/// bindwise::grammar! {
///     token Host: Ipv4Addr = r"[0-9]+(\.[0-9]+){3}";
///     token Port: u16 = r"[0-9]+";
///     pub Address = #[spanned] host:Host ":" #[spanned] port:Port;
/// }
///
/// let Address { host, port } = Address::parse("127.0.0.1:80")?.into_inner();
/// let (host, port): (Spanned<Ipv4Addr>, Node<u16>) = (host, port);
/// assert_eq!((*host, host.span(), *port, port.span()), (Ipv4Addr::LOCALHOST, 0..9, 80, 10..12));
/// # Ok::<(), bindwise::ParseError>(())
/// ```
pub use bindwise_runtime::Spanned;

/// Changes a tree, without recursion.
///
/// ```
/// bindwise::grammar! {
///     token Int: i64 = r"[0-9]+";
///     pub Expr { Int = Int; Neg = "-" Expr; }
/// }
///
/// let mut tree = Expr::parse("---7")?;
/// tree.walk_mut_bottom_up(|node| {
///     if let Some(expr) = node.get_mut::<Expr>()
///         && let Expr::Neg(operand) = &**expr
///         && let Expr::Int(int) = **operand
///     {
///         **expr = Expr::Int(-int);
///     }
/// });
/// assert_eq!(*tree, Expr::Int(-7));
/// # Ok::<(), bindwise::ParseError>(())
/// ```
pub use bindwise_runtime::NodeMut;

/// ```
/// use bindwise::Choice2;
///
/// bindwise::grammar! {
///     token Int: u32 = r"[0-9]+";
///     token Name = r"[a-z]+";
///     pub Index = "[" (Int | Name) "]";
/// }
///
/// assert_eq!(Index::parse("[7]")?.0, Choice2::First(7));
/// assert_eq!(Index::parse("[last]")?.0, Choice2::Second("last"));
/// # Ok::<(), bindwise::ParseError>(())
/// ```
pub use bindwise_runtime::tree::Choice2;
pub use bindwise_runtime::tree::{Choice3, Choice4, Choice5, Choice6};

/// Random sentences of a grammar, for tests.
///
/// [`check`](sample::check) is a whole test. It searches further for ambiguous and lost sentences
/// than the compiler can afford to. A [`Sampler`](sample::Sampler) feeds your own property tests.
///
/// ```
/// use bindwise::sample::{Sampler, check};
///
/// bindwise::grammar! {
///     skip " ";
///     token Byte: u8 = r"[0-9]+";
///     pub Expr { Byte = Byte; Add = Expr "+" Expr; _ = "(" Expr ")"; }
///     priority Expr: left(Add);
/// }
///
/// check::<Expr>();
///
/// for sentence in Sampler::new::<Expr>(7).max_tokens(20).take(100) {
///     assert_eq!(Expr::parse(&format!("({sentence})"))?, Expr::parse(&sentence)?);
/// }
/// # Ok::<(), bindwise::ParseError>(())
/// ```
pub mod sample {
    pub use bindwise_runtime::sample::{Coverage, EntryPoint, Fault, Sampler, Witness, check, check_resolvable};
}

#[doc(hidden)]
pub use bindwise_runtime::generated as __private;

#[cfg(doctest)]
mod manual;
