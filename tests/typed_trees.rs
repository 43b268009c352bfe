//! Trees that a compiler can keep: owned, spanned and numbered.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::ops::Range;

use bindwise::prelude::*;
use bindwise::{ErrorAt, ErrorKind, Event, Node, NodeId, NodeMap, Options, Spanned};

/// It has just what `#![text(..)]` asks for.
#[derive(Clone)]
struct Symbol(Box<str>);

impl From<&str> for Symbol {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl AsRef<str> for Symbol {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

mod owned {
    bindwise::grammar! {
        #![text(super::Symbol)]
        #![ids]
        #![serde(spans)]
        skip " ";
        token Id = r"[a-z]+" - keywords;
        #[spanned]
        token Label = r"'[a-z]+";
        #[guard(name != "bad")]
        pub Call = name:Id sign:("+" | "-")? words:("is" "not")? labels:Label* "(" args:Call ** "," ")" tag:Angled<Id>?;
        Angled<T> = "<" T ">";
    }

    #[test]
    fn a_text_type_needs_only_its_three_traits() {
        let text = "f + is not 'a(g()) <t>";
        let tree: bindwise::Node<Call> = Call::parse(&String::from(text)).unwrap();
        let copy = std::thread::spawn(move || tree.clone()).join().unwrap();
        assert_eq!(Call::parse(&copy.to_string()).unwrap(), copy);
        assert!(format!("{copy:?}").starts_with(r#"Call { name: "f", sign: Some("+"), words: true, labels: ["'a"]"#));
        assert_eq!(((*copy.labels[0]).as_ref(), copy.labels[0].span()), ("'a", 11..13));
        assert_ne!(Call::parse("f()").unwrap(), Call::parse("g()").unwrap());
        assert!(Call::parse("bad()").is_err());
    }
}

bindwise::grammar! {
    #![ids]
    #![derive(Eq, Hash, PartialOrd, Ord, Debug)]
    skip r"\s+";
    skip r"#.*";
    #[attach]
    skip r"##.*";
    token Id = r"[a-z]+" - keywords;
    token Int: u8 = r"[0-9]+";

    pub File = Item*;
    #[derive(Hash)]
    pub Item {
        Let = Visibility "let" #[spanned] "mut"? #[spanned] Id #[spanned] "=" Expr #[spanned] (";" | "!");
        Call = "call" (#[spanned] Id)* "(" #[spanned] Expr ** "," ")" #[spanned] ("as" Id Int)? ";";
        Marks = "marks" (#[spanned] "*")* #[spanned] ("not" "in") Pair<(#[spanned] "+")> Pair<(#[spanned] Int)>;
        Either = "either" #[spanned] (Int | Id "?") (#[spanned] "%" | Int) #[spanned] ("not" "in" | "in") ";";
        Any = "any" any_order(#[spanned] a:"on"?, #[spanned] b:Int) ";";
    }
    Visibility = public:"pub"?;
    Pair<T> = T T;
    pub Expr { Int = #[spanned] Int; _ = "(" Expr ")"; Neg = "-" #[spanned] Expr; List = "[" #[spanned] Expr* "]"; }
}

const PROGRAM: &str = "let mut a = -(1); pub let b=[]! call f g (1, 2) as c 3; call (); marks * * not in + + 4 5 \
                       either x ? % not in; either 1 2 in; any 7 on; any 8;";

#[test]
#[allow(clippy::type_complexity)]
fn each_kind_of_symbol_has_its_span() {
    let file = File::parse(PROGRAM).unwrap();
    let text = |span: Range<usize>| &PROGRAM[span];
    let Item::Let(_, mutable, name, sign, _, end) = &*file.0[0] else { panic!("{file:?}") };
    let (name, sign): (&Node<&str>, &Range<usize>) = (name, sign);
    assert_eq!((mutable, name.span(), **name, sign, text(end.span())), (&Some(4..7), 8..9, "a", &(10..11), ";"));

    assert_eq!(*name, "a");

    let Item::Call(names, arguments, Some(cast)) = &*file.0[2] else { panic!("{file:?}") };
    let (arguments, cast): (&Node<Vec<Node<Expr>>>, &Node<(&str, u8)>) = (arguments, cast);
    assert_eq!([names[1].span(), arguments.span(), cast.span()].map(text), ["g", "1, 2", "as c 3"]);

    let Item::Call(_, none, None) = &*file.0[3] else { panic!("{file:?}") };
    assert_eq!((none.span().len(), text(none.span().start - 6..none.span().start)), (0, "call ("));

    let Item::Marks(stars, words, signs, numbers) = &*file.0[4] else { panic!("{file:?}") };
    assert_eq!(
        [stars[1].clone(), words.span(), signs.1.clone(), numbers.1.span()].map(text),
        ["*", "not in", "+", "5"]
    );

    let Item::Either(first, _, last) = &*file.0[5] else { panic!("{file:?}") };
    assert_eq!((text(first.span()), **last), ("x ?", "not in"));

    let Item::Any { a: Some(on), b } = &*file.0[7] else { panic!("{file:?}") };
    assert_eq!([on.clone(), b.span()].map(text), ["on", "7"]);
}

#[test]
fn spans_count_for_no_comparison_and_survive_printing_and_cloning() {
    let (file, moved) = (File::parse(PROGRAM).unwrap(), PROGRAM.replace(';', " ; ").replace("let", "let "));
    let (moved, hasher) = (File::parse(&moved).unwrap(), RandomState::new());
    assert_eq!((&file, hasher.hash_one(&file), file.cmp(&moved).is_eq()), (&moved, hasher.hash_one(&moved), true));
    assert_eq!(HashSet::<&Node<Item>>::from_iter(&file.0).len(), file.0.len());
    assert!(file.0[0] < file.0[2] && file.0[8] < file.0[7]);
    assert_eq!(File::parse(&file.try_to_string().unwrap()).unwrap(), file);
    assert_eq!(format!("{:?}", file.clone()), format!("{file:?}"));
    bindwise::sample::check::<File>();
}

#[test]
fn an_empty_list_lies_inside_its_parent() {
    bindwise::grammar! {
        skip " ";
        pub Outer = "<" Inner;
        Inner = first:Marks own:(#[spanned] "+"*) "!";
        Marks = #[spanned] "*"*;
    }
    let tree = Outer::parse("<   !").unwrap();
    assert_eq!([tree.0.span(), tree.0.first.0.span(), tree.0.own.span()], [4..5, 4..4, 4..4]);
}

#[test]
fn ids_are_unique_and_stable() {
    let ids = |file: &Node<File>| file.walk().map(|node| node.id()).collect::<Vec<_>>();
    let file = File::parse(PROGRAM).unwrap();
    assert_eq!(HashSet::<NodeId>::from_iter(ids(&file)).len(), file.walk().count());
    assert_eq!((ids(&file.clone()), ids(&File::parse(PROGRAM).unwrap())), (ids(&file), ids(&file)));
    assert_eq!(ids(&file).into_iter().max(), Some(file.id()));

    let Item::Let(_, _, name, ..) = &*file.0[0] else { panic!("{file:?}") };
    assert!(name.id() < file.id() && !ids(&file).contains(&name.id()) && name.clone().id() == name.id());

    let next = Options::new().first_id(file.id().next());
    assert!(ids(&File::parse_with(PROGRAM, next.clone()).unwrap()).iter().all(|&id| id > file.id()));
    assert!(ids(&File::recover_with("let a = 1", next).tree.unwrap()).iter().all(|&id| id > file.id()));
    assert_eq!(Node::new(File(Vec::new())).id(), NodeId::NONE);

    let near_the_end = |left: u32| Options::new().first_id(u32::MAX - left);
    assert_ne!(Expr::parse_with("1", near_the_end(2)).unwrap().id(), NodeId::NONE);
    assert_eq!(Expr::parse_with("1", near_the_end(1)).unwrap_err().kind(), ErrorKind::Limit);
    assert!(Expr::recover_with("(1", near_the_end(1)).tree.is_none());
}

#[test]
#[should_panic = "this node has no id"]
fn a_table_refuses_a_node_that_was_built_by_hand() {
    NodeMap::new().insert(&Node::new(File(Vec::new())), ());
}

#[test]
fn an_offset_moves_every_span() {
    let (plain, moved) =
        (File::parse(PROGRAM).unwrap(), File::parse_with(PROGRAM, Options::new().offset(1000)).unwrap());
    assert_eq!(plain, moved);
    assert!(
        plain
            .walk()
            .zip(moved.walk())
            .all(|(a, b)| a.span().start + 1000 == b.span().start && a.span().len() == b.span().len())
    );
    let Item::Let(_, _, name, sign, ..) = &*moved.0[0] else { panic!("{moved:?}") };
    assert_eq!((name.span(), sign), (1008..1009, &(1010..1011)));

    let error = Expr::parse_with("(1", Options::new().offset(1000)).unwrap_err();
    assert_eq!((error.span(), error.notes()[0].span(), error.column()), (1002..1002, 1000..1001, 3));

    let recovered = Item::recover_with("let = 999;", Options::new().offset(1000));
    let edits: Vec<_> = recovered.errors.iter().map(|error| (error.span(), error.repair()[0].span())).collect();
    assert_eq!(edits, [(1004..1005, 1003..1003), (1006..1009, 1006..1009)]);
    let Item::Let(_, _, name, _, value, _) = recovered.tree.unwrap().into_inner() else { panic!("no `let`") };
    let Expr::Int(value) = value.into_inner() else { panic!("no number") };
    assert_eq!(
        (name.span(), name.is_repaired(), value.span(), value.is_repaired()),
        (1003..1003, true, 1006..1009, true)
    );

    for offset in [u32::MAX as usize - 1, usize::MAX] {
        assert_eq!(Expr::parse_with("1", Options::new().offset(offset)).unwrap_err().kind(), ErrorKind::Limit);
        assert!(Expr::recover_with("(", Options::new().offset(offset)).tree.is_none());
    }
}

#[test]
fn actions_see_the_offset() {
    bindwise::grammar! {
        skip " ";
        token Int: u8 = r"[0-9]+";
        pub Quotient: (u8, Range<usize>) = "=" l:Int "/" #[spanned] r:Number
            =>? l.checked_div(r.0).map(|it| (it, span.clone())).ok_or(ErrorAt::new(r.span(), "zero"));
        Number: (u8, ()) = n:Int => (n, ());
    }
    let options = || Options::new().offset(100);
    assert_eq!(Quotient::parse_with("= 6 / 2", options()).unwrap(), (3, 100..107));
    let error = Quotient::parse_with("= 6 / 0", options()).unwrap_err();
    assert_eq!((error.span(), error.found()), (106..107, Some("0")));
    assert_eq!(Quotient::recover_with("= 6 / 0", options()).errors[0].span(), 106..107);
}

#[test]
fn a_node_finds_what_is_attached_to_it() {
    let input =
        "\u{feff}## one\n# plain\n## two\nlet a = ## value\n 1; # plain\nlet b = 2; ## three\n pub let c = 3; ## last";
    for offset in [0, 50] {
        let file = File::parse_with(input, Options::new().offset(offset)).unwrap().clone();
        let texts = |node: &dyn Attached| node.attached(input).iter().map(|it| it.text()).collect::<Vec<_>>().join("|");
        assert_eq!(file.0.iter().map(|item| texts(item)).collect::<Vec<_>>(), ["## one|## two", "", "## three"]);
        assert_eq!(texts(&file.walk().find(|node| node.sort() == "Expr").unwrap()), "## value");
        assert_eq!(file.0[0].attached(input)[0].span(), offset + 3..offset + 9);
        assert!(file.0[2].attached("another text").is_empty());
    }
    assert!(Node::new(File(Vec::new())).attached(input).is_empty());
}

#[test]
fn events_nest_at_any_depth() {
    let tree = Expr::parse("[-1 [2] 3]").unwrap();
    let (mut events, mut seen) = (tree.events(), String::new());
    while let Some(event) = events.next() {
        seen += &match event {
            Event::Enter(node) => format!("{}(", node.variant()),
            Event::Leave(node) => format!("){}", node.depth()),
        };
        if matches!(event, Event::Leave(_)) || seen.ends_with("Neg(") {
            events.skip_children();
        }
    }
    assert_eq!(seen, "List(Neg()1List(Int()2)1Int()1)0");

    let deep = Expr::parse(&("[".repeat(100_000) + &"]".repeat(100_000))).unwrap();
    assert_eq!((deep.events().count(), deep.clone() == deep), (200_000, true));
}

#[test]
fn a_block_can_leave_room_for_display_and_mark_its_fields() {
    bindwise::grammar! {
        #![no_display]
        #![cfg_attr(all(), derive(Default))]
        token Host: std::net::Ipv4Addr = r"[0-9]+(\.[0-9]+){3}";
        pub Peer = #[field(deprecated, doc = "Its address.")] #[spanned] host:Host?;
    }
    impl std::fmt::Display for Peer {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            write!(f, "<{}>", self.try_to_string().unwrap())
        }
    }
    #[expect(deprecated)]
    let by_hand = Peer { host: Some(Spanned::spanning([1, 2, 3, 4].into(), 0..0)) };
    assert_eq!((Peer::parse("1.2.3.4").unwrap(), Peer::default().to_string()), (by_hand.into(), "<>".into()));
}

#[test]
fn a_misplaced_or_malformed_attribute_gets_one_error() {
    for (grammar, wanted) in [
        ("#![text] pub S = Id;", "expected the form `#![text(String)]`"),
        ("#![text(String, u8)] pub S = Id;", "expected one type"),
        ("#![ids] #![ids] pub S = Id;", "`#![ids]` is repeated"),
        ("#![ids(u8)] pub S = Id;", "takes no arguments"),
        ("#![no_dispaly] pub S = Id;", "`no_display`"),
        ("#![serde(span)] pub S = Id;", "expected `#![serde(spans)]`"),
        ("#[ids] pub S = Id;", "belongs on the whole block"),
        ("#[spanned] pub S = Id;", "belongs before a symbol"),
        ("pub S = #[attach] Id;", "belongs before a `skip`"),
        ("pub S = #[spaned] Id;", "`spanned`"),
        (r#"pub S = Id #[spanned] !"x";"#, "has no span"),
        (r#"pub S = #[spanned] any_order(a:Id, b:"x");"#, "the clauses are fields"),
        (r#"pub S { A = Id; _ = #[spanned] "(" S ")"; }"#, "would be lost"),
        (r#"pub S = Id #[field(doc = "")] "x";"#, "is a field of a generated type"),
        (r#"pub S = (#[field(doc = "")] Id ",")*;"#, "is a field of a generated type"),
        (r#"pub S: u8 = #[field(doc = "")] a:Id => 1;"#, "is a field of a generated type"),
        ("pub S = #[field(cfg(test))] Id;", "cannot be left out"),
        ("pub S = #[field(#[doc])] Id;", "without its `#[..]`"),
        ("#![ids] fragment F; pub S = Id;", "belongs in the block that uses it"),
        (r#"pub S = Id ":" ("on"i | "-");"#, "`on` and `ON` differ [any_case_choice]"),
    ] {
        let found = messages(grammar);
        assert!(matches!(&found[..], [only] if only.contains(wanted)), "{grammar}: {found:?}");
    }
    assert_eq!(messages(r#"pub S = Id ":" ("+"i | "-") "x" ++ ("and"i | ","); "#), [""; 0]);
    assert_eq!(messages("#[derive(Other)] #[text] #[field] pub S = Id;"), [""; 0]);
}

fn messages(grammar: &str) -> Vec<String> {
    let tokens = format!(r#"{grammar} token Id = r"[A-Z]+";"#).parse().unwrap();
    bindwise_compiler::expand(tokens).diagnostics.iter().map(|it| it.message()).collect()
}

#[test]
fn text_can_be_of_a_type_that_stays_on_its_thread() {
    bindwise::grammar! {
        #![text(std::rc::Rc<str>)]
        token Id = r"[a-z]+";
        pub Call = #[spanned] name:Id "(" args:Call* ")";
    }
    let tree = Call::parse("f(g())").unwrap();
    assert_eq!((tree.clone().to_string(), &**tree.args[0].name), ("f(g())".into(), "g"));
}

mod library {
    const LONGEST: usize = 3;

    bindwise::grammar! {
        fragment Words;
        skip " ";
        #[attach]
        skip "#[a]";
        #[spanned]
        token Word = r"[a-z]+";
        #[guard(word.len() <= LONGEST && !loud)]
        pub Short = word:Word #[spanned] loud:"!"?;
    }
}

#[test]
fn a_fragment_brings_its_spans_and_takes_the_text_type_of_its_user() {
    bindwise::grammar! {
        #![text(String)]
        use library::Words;
    }
    let short = Short::parse("#[a] abc").unwrap();
    let word: &Node<String> = &short.word;
    assert_eq!((word.span(), short.attached("#[a] abc").len()), (5..8, 1));
    assert!(Short::parse("abcd").is_err() && Short::parse("a!").is_err());
}
