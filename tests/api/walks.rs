//! Visiting and changing trees.

use bindwise::{Node, NodeRef, Sort};

bindwise::grammar! {
    skip " ";
    token Id = r"[a-z]+";
    token Int: i64 = r"[0-9]+";

    pub Expr {
        Var = Id;
        Number = Number;
        _ = "(" Expr ")";
        Record = "{" (Key ":" Expr?) ** "," "}";
        Add = Expr "+" Expr;
    }
    Key = name:Id;
    pub Number = Int;
    priority Expr: left(Add);
}

const TEXT: &str = "a + {k: (1), l:}";

fn line(node: NodeRef<'_, '_>) -> String {
    format!("{} {}::{} {}", node.depth(), node.sort(), node.variant(), &TEXT[node.span()])
}

fn all<'t, 'i: 't, T: Sort<'i>>(tree: &'t Node<impl Sort<'i>>) -> Vec<&'t Node<T>> {
    tree.walk().filter_map(|node| node.get()).collect()
}

#[test]
fn parents_come_first_and_siblings_in_source_order() {
    assert_eq!(
        Expr::parse(TEXT).unwrap().walk().map(line).collect::<Vec<_>>(),
        [
            "0 Expr::Add a + {k: (1), l:}",
            "1 Expr::Var a",
            "1 Expr::Record {k: (1), l:}",
            "2 Key::Key k",
            "2 Expr::Number 1",
            "3 Number::Number 1",
            "2 Key::Key l",
        ]
    );
}

#[test]
fn nodes_are_picked_by_sort() {
    let text = String::from(TEXT);
    let names: Vec<&str> = {
        let tree = Expr::parse(&text).unwrap();
        assert_eq!(all::<Number>(&tree), [&Node::new(Number(1))]);
        all::<Key>(&tree).iter().map(|key| key.name).collect()
    };
    assert_eq!(names, ["k", "l"]);
}

#[test]
fn a_sort_of_another_block_is_never_found() {
    mod other {
        bindwise::grammar! { pub Number = "0"; }
    }
    let tree = Number::parse("1").unwrap();
    assert_eq!((all::<Number>(&tree).len(), all::<other::Number>(&tree).len()), (1, 0));
}

#[test]
fn children_can_be_skipped() {
    let mut tree = Expr::parse("{k: a} + b").unwrap();
    let (mut walk, mut seen) = (tree.walk(), Vec::new());
    while let Some(node) = walk.next() {
        seen.push(node.variant());
        if node.variant() == "Record" {
            walk.skip_children();
        }
    }
    assert_eq!(seen, ["Add", "Record", "Var"]);

    let mut seen_mut = Vec::new();
    tree.walk_mut(|node| {
        seen_mut.push(node.variant());
        if node.variant() == "Record" {
            node.skip_children();
        }
    });
    assert_eq!(seen_mut, seen);
}

#[test]
fn a_walk_from_the_top_enters_what_it_put_in() {
    let mut tree = Expr::parse("a + b").unwrap();
    tree.walk_mut(|node| {
        let Some(expr) = node.get_mut::<Expr>() else { return };
        match **expr {
            Expr::Var("a") => *expr = Expr::parse("{k: b}").unwrap(),
            Expr::Var("b") => **expr = Expr::Var("c"),
            _ => {}
        }
    });
    assert_eq!(tree, Expr::parse("{k: c} + c").unwrap());
}

#[test]
fn a_walk_from_the_bottom_sees_changed_children() {
    let mut tree = Expr::parse("1 + (2 + 3) + {k: 4 + 5}").unwrap();
    let mut sums = Vec::new();
    tree.walk_mut_bottom_up(|node| {
        let depth = node.depth();
        if let Some(expr) = node.get_mut::<Expr>()
            && let Expr::Add(left, right) = &**expr
            && let (Expr::Number(left), Expr::Number(right)) = (&**left, &**right)
        {
            sums.push((left.0 + right.0, depth));
            **expr = Expr::Number(Number(left.0 + right.0).into());
        }
    });
    assert_eq!(sums, [(5, 2), (6, 1), (9, 2)]);
    assert_eq!(tree, Expr::parse("6 + {k: 9}").unwrap());
}
