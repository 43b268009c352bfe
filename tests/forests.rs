//! `forest`, through generated code.

use bindwise::prelude::*;
use bindwise::{ErrorKind, Forest, Limits, Options};

bindwise::grammar! {
    #![allow(ambiguous, missing_priority, missing_longest)]
    skip " ";
    token Id = r"[a-z]+" - keywords;
    token Byte: u8 = r"[0-9]+";
    token Digits = r"[0-9]+";

    pub Sum { One = "1"; _ = "(" Sum ")"; Add = Sum "+" Sum; }
    pub Dots { Three = Dots Dots Dots; Two = Dots Dots; One = "."; }
    pub Expr { Var = Id; Mul = Expr "*" Expr; Add = Expr "+" Expr; Eq = Expr "==" Expr; Is = Expr "is" Expr; }
    priority Expr: left(Mul) > Add > non_assoc(Eq);
    pub Words = first:Id* rest:Phrase* mark:Mark;
    Phrase { Single = Id; Pair = Id Id; }
    Mark { None = ; Bang = "!"; }
    pub Number { Small = Byte; Large = Digits; Tagged = "#" Byte; }
    pub Statement { #[prefer] Declare = Id "*" Id; Evaluate = Expr; }
}

fn shown<T: bindwise::Tree + std::fmt::Debug>(forest: &Forest<T>) -> Vec<String> {
    let mut trees: Vec<String> = forest.trees().map(|tree| format!("{tree:?}").replace('"', "")).collect();
    trees.sort();
    trees
}

fn ones(count: usize) -> String {
    vec!["1"; count].join("+")
}

#[test]
fn sums_have_the_catalan_numbers() {
    let mut catalan: Vec<u128> = vec![1];
    for operators in 0..40 {
        assert_eq!(Sum::forest(&ones(operators + 1)).unwrap().count(), catalan[operators]);
        catalan.push((0..=operators).map(|left| catalan[left] * catalan[operators - left]).sum());
    }
    let mut trees = shown(&Sum::forest(&ones(7)).unwrap());
    trees.dedup();
    assert_eq!(trees.len(), 132);
}

#[test]
fn a_long_production_has_all_of_its_divisions() {
    let counts: Vec<u128> = (1..=12).map(|dots| Dots::forest(&".".repeat(dots)).unwrap().count()).collect();
    let mut wanted = vec![0, 1];
    for dots in 2..=12 {
        let pairs = |dots: usize| (1..dots).map(|left| wanted[left] * wanted[dots - left]).sum::<u128>();
        wanted.push(pairs(dots) + (1..dots).map(|first| wanted[first] * pairs(dots - first)).sum::<u128>());
    }
    assert_eq!(counts, wanted[1..]);
    let mut trees = shown(&Dots::forest(".......").unwrap());
    trees.dedup();
    assert_eq!(trees.len() as u128, wanted[7]);
}

#[test]
fn the_count_saturates_and_trees_are_built_only_when_asked_for() {
    let text = ones(80);
    let forest = Sum::forest(&text).unwrap();
    assert_eq!((forest.count(), forest.tree(u128::MAX).is_none()), (u128::MAX, true));
    let trees = [forest.trees().next(), forest.trees().nth(usize::MAX), forest.tree(u128::MAX - 1)].map(Option::unwrap);
    assert!(trees[0] != trees[1] && trees[1] != trees[2]);
    assert!(
        trees.iter().all(|tree| tree.span() == (0..text.len()) && format!("{tree:?}").matches("One").count() == 80)
    );
}

#[test]
fn one_tree_is_the_one_that_parse_gives() {
    let text = format!("{}1{}", "(1 + ".repeat(20_000), ")".repeat(20_000));
    let forest = Sum::forest(&text).unwrap();
    assert_eq!((forest.count(), forest.ambiguities().len()), (1, 0));
    assert!(forest.tree(0) == Sum::parse(&text).ok());
}

#[test]
fn lists_and_empty_nodes_keep_their_lengths_and_spans() {
    let forest = Words::forest(" a b ").unwrap();
    let mut lengths: Vec<_> =
        forest.trees().map(|it| (it.first.len(), it.rest.len(), it.span(), it.mark.span())).collect();
    lengths.sort_by_key(|it| (it.0, it.1));
    assert_eq!(lengths, [(0, 1), (0, 2), (1, 1), (2, 0)].map(|(first, rest)| (first, rest, 1..4, 4..4)));
    let ambiguities: Vec<_> = forest.ambiguities().collect();
    assert_eq!(ambiguities.iter().map(|it| it.alternatives().len()).collect::<Vec<_>>(), [3, 2]);
    assert!(ambiguities.iter().flat_map(|it| it.alternatives()).all(|it| it.production() == "Words"));
}

#[test]
fn an_ambiguity_lies_where_the_readings_differ() {
    // Masks keep the two readings of the sum apart up to the root.
    let forest = Expr::forest("x == a + b + c * d").unwrap();
    let [ambiguity] = &forest.ambiguities().collect::<Vec<_>>()[..] else { panic!("{:?}", shown(&forest)) };
    let mut ways: Vec<_> = ambiguity.alternatives().iter().map(|it| (it.production(), it.parts().to_vec())).collect();
    ways.sort_by_key(|(_, parts)| parts[0].end);
    assert_eq!(ambiguity.span(), 5..18);
    assert_eq!(ways, [("Expr::Add", vec![5..6, 7..8, 9..18]), ("Expr::Add", vec![5..10, 11..12, 13..18])]);
}

#[test]
fn retain_chooses_without_building_trees() {
    let text = ones(60);
    let mut forest = Sum::forest(&text).unwrap();
    forest.retain(|way| way.production() != "Sum::Add" || way.parts()[2].len() == 1);
    assert_eq!((forest.count(), forest.ambiguities().len()), (1, 0));
    assert!(matches!(&*forest.tree(0).unwrap(), Sum::Add(_, last) if **last == Sum::One));
    forest.retain(|way| way.span() != (0..1));
    assert_eq!((forest.count(), forest.trees().count(), forest.ambiguities().len()), (0, 0, 0));
}

#[test]
fn it_has_only_trees_that_parse_could_give() {
    assert_eq!(shown(&Statement::forest("t * p").unwrap()), ["Declare(t, p)"]);
    assert_eq!(shown(&Number::forest("7").unwrap()), ["Large(7)", "Small(7)"]);
    assert_eq!(shown(&Number::forest("300").unwrap()), ["Large(300)"]);
    let trees = shown(&Expr::forest("a is b == c == d").unwrap_or_else(|error| panic!("{error}")));
    assert!(!trees.is_empty() && trees.iter().all(|tree| !tree.contains("Eq(Eq(")), "{trees:?}");
}

#[test]
fn errors_are_those_of_parse() {
    for text in ["a +", "a + b + c d", "", "a == b == c"] {
        assert_eq!(Expr::forest(text).unwrap_err(), Expr::parse(text).unwrap_err(), "{text}");
    }
    assert_eq!(Number::forest("# 300").unwrap_err(), Number::parse("# 300").unwrap_err());
    let mut limits = Limits::DEFAULT;
    limits.memory_per_byte = 1;
    assert_eq!(Sum::forest_with(&ones(200), Options::new().limits(limits)).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn spans_start_at_the_offset() {
    let forest = Sum::forest_with("1+1+1", Options::new().offset(100)).unwrap();
    assert!(forest.trees().all(|tree| tree.span() == (100..105)));
    assert_eq!(forest.ambiguities().next().unwrap().alternatives()[0].parts()[0].start, 100);
    assert_eq!(Sum::forest_with("1++", Options::new().offset(100)).unwrap_err().span(), 102..103);
    assert_eq!(Sum::forest_with("1", Options::new().offset(usize::MAX / 2)).unwrap_err().kind(), ErrorKind::Limit);
}

mod guarded {
    bindwise::grammar! {
        #![allow(ambiguous, missing_longest)]
        state usize;
        pub Pieces = Piece*;
        #[guard(dots.len() <= *state)]
        Piece = dots:"."+;
    }
}

#[test]
fn guards_see_the_first_state() {
    let count = |most| guarded::Pieces::forest_with(".....", Options::new().state(most)).unwrap().count();
    assert_eq!([1, 2, 5].map(count), [1, 8, 16]);
}
