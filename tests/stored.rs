//! Trees go to JSON and back.
#![cfg(feature = "serde")]

use bindwise::Node;
use serde_json::{from_str, to_string};

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
struct Bang;

fn bang(_: &str) -> Result<Bang, ()> {
    Ok(Bang)
}

bindwise::grammar! {
    skip " ";
    token Int: i64 = r"[0-9]+";
    token Word = r"<some>[a-z]*|[a-z]+" - keywords;
    #[parse_with(bang)]
    token Bang: Bang = "!";

    pub Item {
        Let = "let" m:Mut? size:("[" Int? "]")? bang:Bang?;
        Words = "words" ("[" Word? "]")?;
        Many = "many" ("(" Mut? ("[" Item? "]")? ")")*;
        Wrapped = "wrapped" Slot? Angled<Mut>;
        Either = "either" (Int | "(" Mut? ")");
        Nest = "nest" Nest;
    }
    Mut = "mut";
    Slot = "{" Mut? "}";
    Angled<T> = "<" T? ">";
    pub Nest = ("(" Nest ")")?;
}

#[test]
fn what_is_present_but_empty_stays_present() {
    let texts = "let, let mut, let [], let mut [1] !, words, words [], words [a], words [<some>], words [<some>a], \
        many () (mut) ([]) (mut [let mut]) ([many (mut)]), wrapped <>, wrapped {} <mut>, wrapped {mut} <>, \
        either 1, either (), either (mut), nest, nest (), nest ((()))";
    for text in texts.split(", ") {
        let tree = Item::parse(text).unwrap();
        let stored = to_string(&tree).unwrap();
        assert_eq!(from_str::<Node<Item>>(&stored).unwrap(), tree, "{stored}");
    }
}

#[test]
fn only_what_would_be_lost_is_marked() {
    for (text, stored) in [
        ("let", r#"{"Let":{"m":null,"size":null,"bang":null}}"#),
        ("let [1]", r#"{"Let":{"m":null,"size":1,"bang":null}}"#),
        ("words [a]", r#"{"Words":"a"}"#),
        ("many ([words])", r#"{"Many":[[null,{"Words":null}]]}"#),
        ("let mut []", r#"{"Let":{"m":"<some>","size":"<some>","bang":null}}"#),
    ] {
        assert_eq!(to_string(&Item::parse(text).unwrap()).unwrap(), stored);
        assert_eq!(from_str::<Node<Item>>(stored).unwrap(), Item::parse(text).unwrap());
    }
    assert_eq!(from_str::<Node<Item>>(r#"{"Let":{}}"#).unwrap(), Item::parse("let").unwrap());
}

#[test]
fn a_block_can_write_its_own_implementation() {
    bindwise::grammar! {
        #![no_serde]
        pub Pair = "(" Pair? ")";
    }
    impl serde::Serialize for Pair {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_str(self)
        }
    }
    assert_eq!(to_string(&Pair::parse("(())").unwrap()).unwrap(), r#""(())""#);
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn a_tree_that_would_overflow_the_stack_is_refused() {
    let nested = |depth: usize| "many ([".repeat(depth) + "let" + &"])".repeat(depth);
    let refusal = to_string(&Item::parse(&nested(200_000)).unwrap()).unwrap_err();
    assert!(refusal.to_string().contains("too deep"), "{refusal}");
    assert!(to_string(&Nest::parse(&("(".repeat(200_000) + &")".repeat(200_000))).unwrap()).is_err());
    assert!(from_str::<Node<Nest>>("1").is_err());

    let with_room = std::thread::Builder::new().stack_size(256 << 20);
    let stored = with_room.spawn(move || to_string(&Item::parse(&nested(10_000)).unwrap())).unwrap().join().unwrap();
    assert!(from_str::<Node<Item>>(&stored.unwrap()).unwrap_err().to_string().contains("recursion limit"));
}

mod owned {
    use bindwise::prelude::*;
    use bindwise::{Node, NodeMap};
    use serde_json::{from_str, json, to_string, to_value};

    #[test]
    fn any_text_comes_back() {
        bindwise::grammar! {
            #![text(std::sync::Arc<str>)]
            token Text = r"[^,()]+";
            pub Row = #[field(serde(rename = "all"))] cells:Text ** "," #[spanned] inner:("(" Row ")")?;
        }
        let tree = Row::parse("\"a\\\n,\u{1}é(b)").unwrap();
        assert_eq!(to_value(&tree).unwrap()["inner"], json!({"all": ["b"], "inner": null}));
        assert_eq!(serde_json::from_reader::<_, Node<Row>>(to_string(&tree).unwrap().as_bytes()).unwrap(), tree);
    }

    #[test]
    fn spans_ids_and_comments_come_back() {
        bindwise::grammar! {
            #![text(String)]
            #![ids]
            #![serde(spans)]
            skip r"\s+";
            #[attach]
            skip r"#.*";
            token Name = r"[a-z]+";
            pub Call = #[spanned] name:Name #[spanned] open:"(" args:Call* ")";
        }
        let input = "f( # why\n g()";
        let tree = Call::recover(input).tree.unwrap();
        assert_eq!(
            to_value(&tree).unwrap()["value"]["name"],
            json!({"span": {"start": 0, "end": 1}, "id": 2, "value": "f"})
        );
        let loaded: Node<Call> = from_str(&to_string(&tree).unwrap()).unwrap();
        let facts = |tree: &Node<Call>| -> NodeMap<_> {
            tree.walk().map(|node| (node.id(), (node.span(), node.is_repaired(), node.attached(input).len()))).collect()
        };
        assert_eq!(
            (&loaded, facts(&loaded), &loaded.open, loaded.args[0].name.span()),
            (&tree, facts(&tree), &(1..2), 10..11)
        );
        assert_eq!(facts(&tree).values().map(|it| (it.1, it.2)).collect::<Vec<_>>(), [(false, 1), (true, 0)]);
        assert_eq!(from_str::<NodeMap<_>>(&to_string(&facts(&tree)).unwrap()).unwrap(), facts(&tree));
    }

    #[test]
    fn a_block_that_derives_the_traits_itself_loses_nothing() {
        bindwise::grammar! {
            #![derive(serde::Serialize, serde::Deserialize)]
            pub Let = Mut?;
            Mut = "mut";
        }
        let tree = Let::parse("mut").unwrap();
        assert_eq!(from_str::<Node<Let>>(&to_string(&tree).unwrap()).unwrap(), tree);
    }
}
