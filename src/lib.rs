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
//! | reading or changing a tree of any depth | [`Walk`], [`NodeMut`] |
//! | what went wrong in an input | [`ParseError`], [`ErrorKind`] |
//! | printing a tree, and formatting a source | [`Sort`], [`PrintError`], [`Comment`] |
//! | random sentences, and a one-line test of a grammar | [`sample`] |
//!
//! The package's `docs` folder has a tutorial, the reference of the grammar language, and the exact
//! meaning of priorities.
//!
//! Without its default `std` feature, the crate needs only `core` and `alloc`.

#![no_std]

pub use bindwise_macros::grammar;
pub use bindwise_runtime::tree::{NodeRef, Sort, Tree};
pub use bindwise_runtime::{
    Comment, Edit, ErrorKind, Expected, Limits, Note, NoteKind, Options, ParseError, PrintError, PrintErrorKind,
    Reading, Selection,
};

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
pub use bindwise_runtime::tree::Node;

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
pub use bindwise_runtime::tree::Walk;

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
pub use bindwise_runtime::tree::NodeMut;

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

/// Runs the code in the manual as doctests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    mod readme {}
    #[doc = include_str!("../docs/tutorial.md")]
    mod tutorial {}
    #[doc = include_str!("../docs/reference.md")]
    mod reference {}
    #[doc = include_str!("../docs/priorities.md")]
    mod priorities {}
    #[doc = include_str!("../docs/diagnostics.md")]
    mod diagnostics {}
    #[doc = include_str!("../docs/recipes.md")]
    mod recipes {}
    #[doc = include_str!("../docs/composition.md")]
    mod composition {}
    #[doc = include_str!("../docs/comparison.md")]
    mod comparison {}
    #[doc = include_str!("../docs/context.md")]
    mod context {}
    #[doc = include_str!("../docs/layout.md")]
    mod layout {}
    #[doc = include_str!("../docs/completion.md")]
    mod completion {}
    #[doc = include_str!("../docs/printing.md")]
    mod printing {}
    #[doc = include_str!("../docs/testing.md")]
    mod testing {}
    #[doc = include_str!("../docs/errors.md")]
    mod errors {}
    #[doc = include_str!("../docs/limits.md")]
    mod limits {}
}
