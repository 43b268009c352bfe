//! Each kind of symbol gives the type and the value that the reference says.

use bindwise::Node;

bindwise::grammar! {
    skip r"\s+";
    token Int: i64 = r"[0-9]+";
    token Id = r"[a-z]+" - keywords;

    pub Case {
        Unit = "unit";
        Plain = "plain" Id Int Leaf;
        Labelled = word:"named"i type:Id sign:("+" | "-") flag:"!"? "?"?;
        Optional = "optional" Id? Int? Leaf? ("+" | "-")?;
        Lists = "lists" Id* ";" Int ** "," ";" Leaf++? "," ";" ("+" | "-")+;
        Groups = "groups" (Id "=" Leaf)* ";" ("(" Leaf ")")? (Int (Leaf Leaf)?);
        Nested = "nested" ("[" Leaf* "]")* ";" (Int+)? ";" ("(" Id? ")")*;
        Texts = "texts" dots:"."* arrow:("-" ">") pairs:("<" ">")* flag:("(" ")")?;
        SameStack = "same" Leaf Leaf* ";" Leaf? ";" Leaf;
        #[allow(useless_restriction)]
        Looking = "looking" !Int Id &Int Int;
    }
    Leaf = "#" Int;
    pub Marker = "marker";
}

fn parse(text: &str) -> Case<'_> {
    Case::parse(text).unwrap().into_inner()
}

fn leaf(int: i64) -> Node<Leaf> {
    Leaf(int).into()
}

#[test]
fn plain_fields() {
    assert_eq!(parse("unit"), Case::Unit);
    assert_eq!(parse("plain a 1 #2"), Case::Plain("a", 1, leaf(2)));
    assert_eq!(parse("looking a 1"), Case::Looking("a", 1));
    assert_eq!(*Marker::parse("marker").unwrap(), Marker);
}

#[test]
fn labels() {
    assert_eq!(parse("NaMed a - ! ?"), Case::Labelled { word: "NaMed", r#type: "a", sign: "-", flag: true });
    assert_eq!(parse("named b +"), Case::Labelled { word: "named", r#type: "b", sign: "+", flag: false });
}

#[test]
fn optionals() {
    assert_eq!(parse("optional"), Case::Optional(None, None, None, None));
    assert_eq!(parse("optional 1 -"), Case::Optional(None, Some(1), None, Some("-")));
    assert_eq!(parse("optional a 1 #2 +"), Case::Optional(Some("a"), Some(1), Some(leaf(2)), Some("+")));
}

#[test]
fn lists() {
    assert_eq!(parse("lists ; ; #1 ; +"), Case::Lists(vec![], vec![], vec![leaf(1)], vec!["+"]));
    assert_eq!(
        parse("lists a b ; 1, 2 ; #3, #4, ; - +"),
        Case::Lists(vec!["a", "b"], vec![1, 2], vec![leaf(3), leaf(4)], vec!["-", "+"])
    );
}

#[test]
fn groups() {
    assert_eq!(parse("groups ; 1"), Case::Groups(vec![], None, (1, None)));
    assert_eq!(
        parse("groups a = #1 b = #2 ; (#3) 4 #5 #6"),
        Case::Groups(vec![("a", leaf(1)), ("b", leaf(2))], Some(leaf(3)), (4, Some((leaf(5), leaf(6)))))
    );
}

#[test]
fn lists_and_optionals_inside_each_other() {
    assert_eq!(parse("nested ; ;"), Case::Nested(vec![], None, vec![]));
    assert_eq!(
        parse("nested [#1 #2] [] [#3] ; 4 5 ; (a) ()"),
        Case::Nested(vec![vec![leaf(1), leaf(2)], vec![], vec![leaf(3)]], Some(vec![4, 5]), vec![Some("a"), None])
    );
}

#[test]
fn labelled_literals_give_their_text() {
    assert_eq!(
        parse("texts . . - > <> < > ()"),
        Case::Texts { dots: vec![".", "."], arrow: "- >", pairs: vec!["<>", "< >"], flag: true }
    );
}

#[test]
fn fields_of_one_type_keep_their_order() {
    assert_eq!(
        parse("same #1 #2 #3 ; #4 ; #5"),
        Case::SameStack(leaf(1), vec![leaf(2), leaf(3)], Some(leaf(4)), leaf(5))
    );
}

#[test]
fn a_list_of_any_length_has_no_spare_room() {
    for length in [1, 5, 1023, 1024, 5000] {
        let elements: String = (1..=length).map(|int| format!("#{int}")).collect();
        let text = format!("same #0 {elements};;#0");
        let Case::SameStack(first, list, None, _) = parse(&text) else { panic!("another variant") };
        assert_eq!(first, leaf(0));
        assert_eq!(list, (1..=length).map(leaf).collect::<Vec<_>>());
        assert_eq!(list.capacity(), list.len());
    }
}

#[test]
fn a_tree_equals_its_clone_and_no_other() {
    let texts = [
        "unit",
        "plain a 1 #2",
        "plain b 1 #2",
        "plain a 2 #2",
        "plain a 1 #3",
        "named a +",
        "named a + !",
        "optional",
        "optional a",
        "optional #1",
        "groups a = #1 ; (#3) 4 #5 #6",
        "groups a = #1 ; (#3) 4 #6 #5",
        "nested [#1] [#2] ; ;",
        "nested [#1 #2] [] ; ;",
        "nested [] [#1 #2] ; ;",
        "same #1 #2 ; ; #3",
        "same #1 ; #2 ; #3",
    ];
    for left in texts {
        for right in texts {
            assert_eq!(parse(left).clone() == parse(right), left == right, "{left} against {right}");
        }
    }
}
