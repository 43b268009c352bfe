//! `Node` and the traits of generated types.

use std::collections::{BTreeSet, HashSet};
use std::panic::{RefUnwindSafe, UnwindSafe};

use bindwise::{Node, ParseError};

bindwise::grammar! {
    skip " ";
    token Id = r"[a-z]+";
    token Int: u32 = r"[0-9]+";

    #[derive(Debug, Clone, core::cmp::PartialEq, Eq, Hash, PartialOrd, Ord)]
    pub Term { Var = Id; Apply = "(" Term Term ")"; }

    #[derive(Clone, Copy, Default, Eq)]
    pub Sign { #[default] Plus = "+"; Minus = "-"; }

    pub Signed = sign:Sign digits:Int;
}

#[test]
fn spans_do_not_count_in_comparisons() {
    let trees = ["(a b)", "  ( a  b )", "b", " a", "a"].map(|text| Term::parse(text).unwrap());
    assert_eq!(trees.iter().collect::<HashSet<_>>().len(), 3);
    let sorted: Vec<_> = trees.iter().collect::<BTreeSet<_>>().iter().map(|tree| format!("{tree:?}")).collect();
    assert_eq!(sorted, [r#"Var("a")"#, r#"Var("b")"#, r#"Apply(Var("a"), Var("b"))"#]);
}

#[test]
fn nodes_are_built_by_hand() {
    assert_eq!(Node::new(Term::Var("a")).span(), 0..0);
    let node = Node::with_span(Term::Var("a"), 3..7);
    assert_eq!(node.clone().span(), 3..7);
    assert_eq!(node.into_inner(), Term::Var("a"));
}

#[test]
fn fields_move_out_and_in() {
    let Term::Apply(mut function, argument) = Term::parse("((a b) c)").unwrap().into_inner() else { panic!("a leaf") };
    let Term::Apply(_, inner) = &mut *function else { panic!("a leaf") };
    *inner = Term::Apply(argument, Term::Var("d").into()).into();
    assert_eq!(function, Term::parse("(a (c d))").unwrap());
    assert_eq!(function.span(), 1..6);
}

#[test]
fn a_sort_that_borrows_nothing_outlives_its_input() {
    let tree: Node<Signed> = Signed::parse(&String::from("- 12")).unwrap();
    assert_eq!((*tree.sign, tree.digits), (Sign::Minus, 12));
}

#[test]
fn a_sort_of_plain_words_is_an_ordinary_enum() {
    const USUAL: Sign = Sign::Plus;
    assert!(matches!(*Sign::parse("+").unwrap(), USUAL));
    assert_eq!(Sign::default(), USUAL);
}

#[test]
fn a_node_is_one_word_even_in_an_option() {
    assert_eq!(size_of::<Option<Node<Term>>>(), size_of::<usize>());
}

#[test]
fn trees_are_covariant_and_cross_threads() {
    fn shorten<'short>(tree: Node<Term<'static>>) -> Node<Term<'short>> {
        tree
    }
    fn portable<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(value: T) -> T {
        value
    }
    let tree: Result<_, ParseError> = std::thread::spawn(|| Term::parse("(a b)")).join().unwrap();
    let local = String::from("(a b)");
    assert_eq!(portable(shorten(tree.unwrap())), Term::parse(&local).unwrap());
}
