//! A span runs from the first token to the last, and lies inside its parent's.

use std::ops::Range;

bindwise::grammar! {
    #![allow(ambiguous)]
    skip r"\s+";
    token Id = r"[a-z]+";

    pub File = "{" Item* "}";
    Item {
        _ = "(" Item ")";
        Leading = Marks Id ";";
        Grouped = (Marks Id "=")+ "!";
        Trailing = "<" Marks;
    }
    Marks = Stars Hashes;
    Stars = stars:"*"*;
    Hashes = hashes:"#"*;
}

fn spans(text: &str, sort: &str) -> Vec<Range<usize>> {
    let tree = File::parse(text).unwrap();
    let mut ancestors: Vec<Range<usize>> = Vec::new();
    for node in tree.walk() {
        ancestors.truncate(node.depth());
        let span = node.span();
        let inside = ancestors.last().is_none_or(|parent| parent.start <= span.start && span.end <= parent.end);
        assert!(inside, "{} at {span:?} lies outside {ancestors:?}", node.sort());
        ancestors.push(span);
    }
    tree.walk().filter(|node| node.sort() == sort).map(|node| node.span()).collect()
}

#[test]
fn layout_and_brackets_are_outside() {
    assert_eq!(spans("  { a ; ( b ; ) }  ", "Item"), [4..7, 10..13]);
    assert_eq!(spans("  { a ; }  ", "File").pop(), Some(2..9));
}

#[test]
fn empty_nodes_at_the_start_move_to_the_first_token() {
    assert_eq!(spans("{   a ;   # b ; }", "Stars"), [4..4, 10..10]);
    assert_eq!(spans("{   a ;   # b ; }", "Marks"), [4..4, 10..11]);
}

#[test]
fn so_do_those_inside_a_group() {
    assert_eq!(spans("{   a = * b = ! }", "Marks"), [4..4, 8..9]);
}

#[test]
fn empty_nodes_at_the_end_stay_at_the_last_token() {
    assert_eq!(spans("{ <   }", "Hashes").pop(), Some(3..3));
    assert_eq!(spans("{ < *  }", "Hashes").pop(), Some(5..5));
}
