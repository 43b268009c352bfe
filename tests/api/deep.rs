//! No operation on a tree recurses on its depth.

use bindwise::Node;

const DEPTH: usize = 1_000_000;

bindwise::grammar! {
    token Int: u8 = r"[0-9]";
    pub Nest {
        Int = Int;
        Add = Nest "+" Nest;
        Neg = "-" Nest;
        List = "[" Nest* "]";
        Maybe = "<" Nest? ">";
        Pair = "(" (Int Other) ")";
    }
    Other = inner:Nest;
    priority Nest: Neg > left(Add);
}

/// `text` has one `1`, at its deepest point.
fn survives(text: String, nodes: usize, debug_length: usize) {
    let check = move || {
        let tree = Nest::parse(&text).unwrap();
        assert_eq!(tree.walk().count(), nodes);
        assert_eq!(format!("{tree:?}").len(), debug_length);

        let mut copy = tree.clone();
        assert!(copy == tree);
        assert!(copy.walk().map(|node| node.span()).eq(tree.walk().map(|node| node.span())));
        copy.walk_mut(|node| {
            if let Some(Nest::Int(int @ 1)) = node.get_mut().map(Node::as_mut) {
                *int = 2;
            }
        });
        let mut visited = 0;
        copy.walk_mut_bottom_up(|_| visited += 1);
        assert_eq!(visited, nodes);

        let bare: Nest = tree.into_inner();
        assert!(bare != *copy);
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(check).unwrap().join().unwrap();
}

fn survives_between(open: &str, close: &str, nodes_per_level: usize, printed: &str) {
    let levels = DEPTH / nodes_per_level;
    let text = format!("{}1{}", open.repeat(levels), close.repeat(levels));
    survives(text, DEPTH + 1, printed.len() * levels + "Int(1)".len());
}

#[test]
fn on_the_left() {
    survives(format!("1{}", "+0".repeat(DEPTH)), 2 * DEPTH + 1, "Add(, Int(0))".len() * DEPTH + "Int(1)".len());
}

#[test]
fn on_the_right() {
    survives_between("-", "", 1, "Neg()");
}

#[test]
fn through_lists() {
    survives_between("[", "]", 1, "List([])");
}

#[test]
fn through_options() {
    survives_between("<", ">", 1, "Maybe(Some())");
}

#[test]
fn through_tuples_and_other_sorts() {
    survives_between("(0", ")", 2, "Pair((0, Other { inner:  }))");
}

#[test]
fn built_by_hand_or_left_by_an_error() {
    let check = || {
        let tree = (0..DEPTH).fold(Nest::Int(1), |inner, _| Nest::Neg(inner.into()));
        assert!(tree == *Nest::parse(&format!("{}1", "-".repeat(DEPTH))).unwrap());
        let error = Nest::parse(&format!("[{}1 ", "0+".repeat(DEPTH))).err().unwrap();
        assert_eq!(error.span().start, 2 * DEPTH + 2);
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(check).unwrap().join().unwrap();
}
