//! Fragments as rustc passes them around.

use std::str::FromStr;

#[test]
fn a_fragment_can_stand_in_a_function_with_private_items() {
    #[derive(Clone, Debug, PartialEq)]
    struct Length(usize);
    impl FromStr for Length {
        type Err = ();
        fn from_str(text: &str) -> Result<Self, ()> {
            Ok(Self(text.len()))
        }
    }
    fn dash(input: &str, at: usize) -> Option<usize> {
        input[at..].starts_with('-').then_some(at + 1)
    }
    bindwise::grammar! {
        use Words;
        token Own: u8 = r"[0-9]+";
        pub All = Word Pair<Own> Pair<Word> Pair<Capitals>;
    }
    bindwise::grammar! {
        fragment Words;
        token Word: Length = r"[a-z]+";
        token Capitals: String = r"[A-Z]+";
        token Dash = extern dash;
        Pair<T> = T Dash T;
    }
    let tree = All::parse("abc1-23d-eF-G").unwrap();
    assert_eq!((&tree.0, &tree.1.2, tree.3.2.as_str()), (&Length(3), &23, "G"));
}

macro_rules! same_text {
    ($module:ident, $factor:literal) => {
        mod $module {
            fn scaled(text: &str) -> Result<u32, std::num::ParseIntError> {
                text.parse::<u32>().map(|value| value * $factor)
            }
            bindwise::grammar! {
                export Numbers;
                #[parse_with(scaled)]
                token Int: u32 = r"[0-9]+";
                pub Number = Int;
            }
        }
    };
}

same_text!(tens, 10);
same_text!(hundreds, 100);

#[test]
fn fragments_of_one_name_and_text_stay_apart() {
    use hundreds::Numbers as Large;
    bindwise::grammar! {
        use crate::macros::tens::Numbers;
        use Large { Int as LargeInt, Number as LargeNumber };
        pub Both = Number "," LargeNumber;
    }
    assert_eq!(format!("{:?}", Both::parse("1,2").unwrap()), "Both(Number(10), LargeNumber(200))");
    assert_eq!((tens::Number::parse("3").unwrap().0, hundreds::Number::parse("3").unwrap().0), (30, 300));
}

macro_rules! chain {
    ($first:ident $next:ident $($rest:ident)*) => {
        bindwise::grammar! { fragment $next; use $first; }
        chain!($next $($rest)*);
    };
    ($last:ident) => {};
}

#[test]
fn the_longest_chain_reaches_its_rust_items() {
    bindwise::grammar! { fragment A0; token Name: String = r"[a-z]+"; }
    chain!(A0 A1 A2 A3 A4 A5 A6 A7 B0 B1 B2 B3 B4 B5 B6 B7 C0 C1 C2 C3 C4 C5 C6 C7 D0 D1 D2 D3 D4 D5 D6 D7);
    bindwise::grammar! { use D7; pub Word = Name; }
    assert_eq!(Word::parse("far").unwrap().0, "far");
}
