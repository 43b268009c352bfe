//! Generic sorts, and the Rust types of their instances.

use bindwise::Node;

use crate::parses;

#[test]
fn arguments_are_any_symbols() {
    let block = r#"token Id = r"[a-z]";
        Between<Open, T, Close> = Open T Close;
        Some<T, Comma> = T ++ Comma;
        pub All = Between<"<", Some<Id "=" Id?, ("," | ";")>, ">"> Between<"+" | "-", Id*, "."?>;"#;
    parses(&[block], &[("<a=b;c=>-de", "All(Between(Some([(a, Some(b)), (c, None)])), Between(-, [d, e]))")]);
}

#[test]
fn priorities_reach_through_instances() {
    let block = r#"Infix<T, Sign> = T Sign T;
        pub E { A = "a"; Add = Infix<E, "+">; Mul = Infix<E, "*">; Fun = "fn" Arrow<E>; }
        Arrow<T> = "=>" T;
        priority E: left(Mul) > left(Add) > Fun;"#;
    parses(
        &[block],
        &[
            ("a+a*a+a", "Add(Infix(Add(Infix(A, Mul(Infix(A, A)))), A))"),
            ("a*fn=>a+a", "Mul(Infix(A, Fun(Arrow(Add(Infix(A, A))))))"),
        ],
    );
}

#[test]
fn a_priority_holds_in_every_instance_or_in_one() {
    let block = r#"Ops<T> { Atom = T; Add = Ops<T> "+" Ops<T>; Mul = Ops<T> "*" Ops<T>; }
        pub Both = Ops<"a"> "," Ops<"b">;
        priority Ops<T>: Mul > left(Add);
        priority Ops<"a">: left(Mul);
        priority Ops<"b">: right(Mul);"#;
    let tree = "Both(Add(Atom, Mul(Mul(Atom, Atom), Atom)), Add(Atom, Mul(Atom, Mul(Atom, Atom))))";
    parses(&[block], &[("a+a*a*a,b+b*b*b", tree)]);
}

#[test]
fn instances_share_one_generic_type() {
    bindwise::grammar! {
        skip " ";
        token Id = r"[a-z]+";
        token Int: i64 = r"[0-9]+";
        #[derive(Eq, Hash)]
        Brackets<T> = "[" T ** "," "]";
        Named<K, V> = key:K ":" value:V note:("#" Id)?;
        Maybe<T> { Nothing = "-"; Just = T; }
        pub All = Brackets<Id> Brackets<Brackets<Int>> Named<Id, Id> Maybe<Int>;
    }
    fn count<T>(Brackets(items): &Brackets<T>) -> usize {
        items.len()
    }
    let tree = All::parse("[a] [[1, 2], []] k: v 7").unwrap();
    assert_eq!(tree, tree.clone());
    let All(names, numbers, named, maybe) = &*tree;
    let _: &Brackets<&str> = names;
    let _: &Brackets<Node<Brackets<i64>>> = numbers;
    let _: &Named<'_, &str, &str> = named;
    assert_eq!((count(names), count(numbers), named.value), (1, 2, "v"));
    assert_eq!(**maybe, Maybe::Just(7));
    assert_eq!(
        format!("{numbers:?} {named:?}"),
        r#"Brackets([Brackets([1, 2]), Brackets([])]) Named { key: "k", value: "v", note: None }"#
    );
    assert_eq!(tree.walk().filter_map(|node| node.get::<Brackets<i64>>()).count(), 2);
}

#[test]
fn a_number_tells_apart_instances_with_one_type_argument() {
    bindwise::grammar! {
        token Lower = r"[a-z]";
        token Upper = r"[A-Z]";
        Between<Open, T, Close> = Open T Close;
        Twice<T> = Once<T> Once<T>;
        Once<T> = T;
        pub All = Between<"(", Lower, ")"> Between<"[", Lower, "]"> Twice<Lower> Twice<Upper>;
    }
    let tree = All::parse("(a)[b]cdEF").unwrap();
    let _: (&Between<&str>, &Between<&str, 1>, &Twice<&str>, &Once<&str, 1>) = (&tree.0, &tree.1, &tree.2, &tree.3.0);
    assert_eq!(
        format!("{tree:?}").replace('"', ""),
        "All(Between(a), Between(b), Twice(Once(c), Once(d)), Twice(Once(E), Once(F)))"
    );
}

#[test]
fn instances_with_different_fields_have_types_of_their_own() {
    bindwise::grammar! {
        token Id = r"[a-z]";
        Parens<T> = "(" T ")";
        Some<T> = Parens<T>+ ";";
        pub All = Some<Id> Some<"!">;
    }
    let tree = All::parse("(a);(!);").unwrap();
    let _: (&SomeId<'_>, &ParensId<'_>, &Some2, &Parens2) = (&tree.0, &tree.0.0[0], &tree.1, &tree.1.0[0]);
    assert_eq!(format!("{tree:?}"), r#"All(Some([Parens("a")]), Some([Parens]))"#);
}

#[test]
fn recursive_instances_need_no_stack() {
    bindwise::grammar! {
        token Id = r"[a-z]";
        token Int: u8 = r"[0-9]";
        #[derive(Eq, Hash)]
        Tree<T> { Leaf = T; Fork = Forest<T>; }
        #[derive(Eq, Hash)]
        Forest<T> = "(" Tree<T>* ")";
        Swap<A, B> = A ("," Swap<B, A>)?;
        pub All = Tree<Id> Tree<Int> Swap<Id, Int>;
    }
    let text = format!("{}a{}(1)a,2,b", "(".repeat(100_000), ")".repeat(100_000));
    let tree = All::parse(&text).unwrap();
    let (deep, _, _): (&Tree<&str>, &Tree<u8>, &Swap<&str, u8>) = (&tree.0, &tree.1, &tree.2);
    assert!(*deep == deep.clone());
    assert!(format!("{deep:?}").starts_with("Fork(Forest([Fork("));
}
