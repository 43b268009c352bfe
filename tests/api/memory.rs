//! Every value is dropped exactly once, whatever becomes of its tree. Worth running under valgrind.

use std::cell::Cell;
use std::panic::catch_unwind;
use std::str::FromStr;

use bindwise::{ErrorKind, Node};

thread_local! {
    static LIVE: Cell<isize> = const { Cell::new(0) };
}

/// Counts its instances, and panics where its text tells it to.
#[derive(Debug, PartialEq)]
pub struct Counted(String);

impl FromStr for Counted {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        assert_ne!(text, "parse");
        if text == "bad" {
            return Err("a bad word");
        }
        LIVE.set(LIVE.get() + 1);
        Ok(Self(text.to_owned()))
    }
}

impl Clone for Counted {
    fn clone(&self) -> Self {
        assert_ne!(self.0, "clone");
        self.0.parse().unwrap()
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        LIVE.set(LIVE.get() - 1);
        assert_ne!(self.0, "drop");
    }
}

#[derive(Clone, Debug, PartialEq)]
#[repr(align(64))]
pub struct Aligned(u8);

fn aligned(text: &str) -> Result<Aligned, std::num::ParseIntError> {
    text[1..].parse().map(Aligned)
}

fn huge(text: &str) -> Result<[u8; 3000], std::num::ParseIntError> {
    Ok([text[1..].parse()?; 3000])
}

bindwise::grammar! {
    skip " ";
    token Word: Counted = r"[a-z]+";
    #[parse_with(aligned)]
    token Wide: Aligned = r"@[0-9]+";
    #[parse_with(huge)]
    token Huge: [u8; 3000] = r"%[0-9]+";

    pub Item { Word = Word; List = "(" Item* ")"; Wide = WideItem; Huge = HugeItem; Dot = Dot; }
    WideItem = Wide;
    HugeItem = Huge;
    Dot = ".";
}

fn elements(text: &str) -> Vec<Node<Item>> {
    let Item::List(elements) = Item::parse(text).unwrap().into_inner() else { panic!("no list") };
    elements
}

/// `word` among others, at each of these depths.
fn buried(word: &str) -> [String; 3] {
    [0, 3, 2000].map(|depth| format!("({}a {word} b{})", "(x ".repeat(depth), " y)".repeat(depth)))
}

#[test]
fn nodes_outlive_their_tree_in_any_order() {
    let text = format!("({})", "(a b) c ".repeat(3000));
    let (mut first, mut second) = (elements(&text), elements(&text));
    first.iter_mut().zip(&mut second).step_by(3).for_each(|(one, other)| std::mem::swap(one, other));
    let kept: Vec<_> = first.into_iter().skip(1).step_by(1000).collect();
    drop(Node::new(Item::List(second)));
    assert_eq!(LIVE.get(), 6);
    assert_eq!(format!("{kept:?}"), format!("{:?}", elements("(c c c c c c)")));
    drop(kept);
    assert_eq!(LIVE.get(), 0);
}

#[test]
fn threads_drop_the_nodes_of_one_block() {
    let mut shares: [Vec<Node<Item>>; 4] = Default::default();
    for (index, element) in elements(&format!("({})", "(a) ".repeat(4000))).into_iter().enumerate() {
        shares[index % 4].push(element);
    }
    let threads = shares.map(|share| {
        std::thread::spawn(|| {
            drop(share);
            LIVE.get()
        })
    });
    assert_eq!(threads.map(|thread| thread.join().unwrap()), [-1000; 4]);
}

#[test]
fn values_of_any_size_and_alignment() {
    let list = Item::parse(&format!("({})", ". @1 %2 ".repeat(200))).unwrap();
    for tree in [list.clone(), list] {
        let wide: Vec<_> = tree.walk().filter_map(|node| node.get::<WideItem>()).collect();
        assert_eq!(wide.len(), 200);
        assert!(wide.iter().all(|node| node.0 == Aligned(1) && (&raw const node.0).is_aligned()));
        assert_eq!(
            tree.walk().filter_map(|node| node.get::<HugeItem>()).filter(|node| node.0 == [2; 3000]).count(),
            200
        );
    }
}

#[test]
fn an_error_drops_what_was_built() {
    for (word, kind) in [("bad", ErrorKind::Value), ("?", ErrorKind::Syntax)] {
        for text in buried(word) {
            assert_eq!(Item::parse(&text).unwrap_err().kind(), kind);
            assert_eq!(LIVE.get(), 0);
        }
    }
}

#[test]
fn a_panic_in_a_value_drops_all_others() {
    for word in ["parse", "clone", "drop"] {
        for text in buried(word) {
            let outcome = catch_unwind(|| {
                let tree = Item::parse(&text).unwrap();
                if word == "clone" {
                    drop(tree.clone());
                }
            });
            assert!(outcome.is_err());
            assert_eq!(LIVE.get(), 0, "after a panic in {word}");
        }
    }
}
