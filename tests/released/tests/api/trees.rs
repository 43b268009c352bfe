use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::FusedIterator;
use std::ops::{DerefMut, Range};
use std::panic::{RefUnwindSafe, UnwindSafe};

use bindwise::{ErrorKind, Limits, Node, NodeMut, NodeRef, Options, ParseError, Sort, Tree, Walk};

use crate::{Chain, Expr, implements};

implements!(Expr<'static>: Tree + Sort<'static> + Clone + Debug + Display + PartialEq + Send + Sync + Unpin);
implements!(Node<Expr<'static>>: Clone + Debug + Display + Eq + Ord + Hash + Send + Sync + UnwindSafe + RefUnwindSafe);
implements!(Node<Chain>: DerefMut<Target = Chain> + AsRef<Chain> + AsMut<Chain> + From<Chain> + Unpin);
implements!(Walk<'static, 'static>: FusedIterator<Item = NodeRef<'static, 'static>> + Debug);
implements!(NodeRef<'static, 'static>: Copy + Debug);
implements!(NodeMut<'static, 'static>: Debug);
implements!(Options: Clone + Debug + Default + Send + Sync);
implements!(Limits: Copy + Debug + Default + Eq + Send + Sync);

/// A tree that borrows for longer can stand where one that borrows for less is wanted.
fn shorten<'short>(tree: Node<Expr<'static>>) -> Node<Expr<'short>> {
    tree
}

#[test]
fn nodes() {
    let parsed: Result<Node<Expr<'static>>, ParseError> = Expr::parse(" not (a) ");
    let tree = shorten(parsed.unwrap());
    let (span, is_repaired): (Range<usize>, bool) = (tree.span(), tree.is_repaired());
    assert_eq!((span, is_repaired), (1..8, false));
    assert_eq!(format!("{tree:?}"), r#"Not(Var("a"))"#);
    assert_eq!(tree, Node::new(Expr::Not(Node::with_span(Expr::Var("a"), 3..4))));
    assert_eq!(tree.into_inner(), Expr::Not(Expr::Var("a").into()));
}

#[test]
fn walks() {
    let tree = Expr::parse("not a - 1").unwrap();
    let mut walk: Walk<'_, 'static> = tree.walk();
    let node: NodeRef<'_, 'static> = walk.nth(1).unwrap();
    let seen: (&'static str, &'static str, Range<usize>, usize, bool) =
        (node.sort(), node.variant(), node.span(), node.depth(), node.is_repaired());
    assert_eq!(seen, ("Expr", "Not", 0..5, 1, false));
    walk.skip_children();
    let next: Option<&Node<Expr<'static>>> = walk.next().unwrap().get::<Expr<'static>>();
    assert_eq!(next, Some(&Node::new(Expr::Int(1))));
}

#[test]
fn walks_that_change_the_tree() {
    let mut tree = Expr::parse("not a - 1").unwrap();
    let mut seen: Vec<(&'static str, &'static str, Range<usize>, usize)> = Vec::new();
    tree.walk_mut(|node: &mut NodeMut<'_, 'static>| {
        seen.push((node.sort(), node.variant(), node.span(), node.depth()));
        if node.depth() == 1 {
            node.skip_children();
        }
    });
    assert_eq!(seen, [("Expr", "Sub", 0..9, 0), ("Expr", "Not", 0..5, 1), ("Expr", "Int", 8..9, 1)]);
    tree.walk_mut_bottom_up(|node: &mut NodeMut<'_, 'static>| {
        let node: &mut Node<Expr<'static>> = node.get_mut::<Expr<'static>>().unwrap();
        if let Expr::Int(value) = &mut **node {
            *value += 1;
        }
    });
    assert_eq!(tree, Expr::parse("not a - 2").unwrap());
}

#[test]
fn options() {
    let mut limits = Limits::DEFAULT;
    let _: [usize; 3] = [limits.input_bytes, limits.work_per_byte, limits.memory_per_byte];
    assert_eq!(limits, Limits::default());
    limits.input_bytes = 4;
    let options: Options<usize> = Options::new().limits(limits).state(1);
    let kind = |text| Expr::parse_with(text, options.clone()).err().map(|error| error.kind());
    assert_eq!(["a", "[a]", "a - b"].map(kind), [None, Some(ErrorKind::Syntax), Some(ErrorKind::Limit)]);
}
