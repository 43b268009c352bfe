//! Guards, counts, state and layout rules in fragments, generic sorts and aliases.

use crate::parses;

mod base {
    #[derive(Clone, Default, PartialEq)]
    pub struct Scope {
        names: Vec<String>,
    }

    impl Scope {
        pub fn with(name: &str) -> Self {
            Self { names: vec![name.into()] }
        }

        pub fn size(&self) -> usize {
            self.names.len()
        }
    }

    const PER_PAIR: u8 = 2;

    trait Short {
        fn is_short(&self) -> bool;
    }

    impl Short for str {
        fn is_short(&self) -> bool {
            self.len() < 3
        }
    }

    fn declared(input: &str, at: usize, scope: &Scope) -> Option<usize> {
        let rest = input[at..].strip_prefix('$')?;
        scope.names.iter().find(|name| rest.starts_with(*name)).map(|name| at + 1 + name.len())
    }

    bindwise::grammar! {
        fragment Base;
        state Scope;
        skip " ";
        token Name = r"[a-z]+" - keywords;
        token Size: u8 = r"[0-9]";
        token Declared = extern declared;
        alias Names = Name*;
        pub Program = Item*;
        Item {
            #[guard(name.is_short(), "too long")] #[update(state.names.push(name.into()))]
            Let = "let" name:Name;
            Use = Declared;
            Block = Block;
            #[count(names = PER_PAIR * pairs)]
            Pairs = pairs:Size names:Names ";";
            #[guard(u8::from(loud) + size.unwrap_or(0) == PER_PAIR && sign != Some("-"))]
            Flags = "?" loud:"!"? sign:("+" | "-")? size:Size? ";";
        }
        #[scoped]
        Block = "{" Item* "}";
        #[guard(items.len() <= PER_PAIR.into(), "too many")]
        Few<T> = "[" items:T* "]";
        #[guard(one == other, "no twins")]
        Twins<T> = "<" one:T other:T ">";
    }
}

mod middle {
    fn is_full(scope: &super::base::Scope) -> bool {
        scope.size() == 2
    }

    bindwise::grammar! {
        fragment Middle;
        use super::base::Base;
        Item { #[guard(is_full(state), "not full")] Full = "full"; }
        Block { Empty = "()"; }
    }
}

/// The fragment has a constant of this name as well.
const PER_PAIR: usize = 1;

bindwise::grammar! {
    use middle::Middle;
    use base::Base;
    Item {
        Few = Few<Size>;
        Twins = Twins<Size>;
        #[guard(state.size() == PER_PAIR, "not one")]
        One = "one";
    }
}

fn refusal(text: &str) -> Option<String> {
    Program::parse(text).err().map(|error| error.message().to_string())
}

#[test]
fn code_means_what_it_means_in_its_fragment() {
    for text in ["let a $a one let b full", "1 a b ; 0 ;", "? ! + 1 ; ? 2 ;", "[1 2] <3 3> ()"] {
        assert_eq!(refusal(text), None, "{text}");
    }
    for (text, words) in [
        ("let abc", "too long"),
        ("let a full", "not full"),
        ("one", "not one"),
        ("[1 2 3]", "too many"),
        ("<1 2>", "no twins"),
        ("1 a ;", "its count is 2"),
        ("? - 2 ;", "PER_PAIR"),
    ] {
        assert!(refusal(text).is_some_and(|message| message.contains(words)), "{text}: {:?}", refusal(text));
    }
}

#[test]
fn the_state_comes_along() {
    assert!(Program::parse("{ let a $a }").is_ok() && Program::parse("{ let a } $a").is_err());
    assert!(Program::parse_with("$a", bindwise::Options::new().state(base::Scope::with("a"))).is_ok());
}

#[test]
fn code_follows_renamed_items_and_a_state_may_be_repeated() {
    bindwise::grammar! {
        use base::Base { Item as Step, Item::Let as Declare, Name as Word, Size as Digit, Block as Nest };
        state base::Scope;
    }
    assert!(Program::parse("let a { let b $b } 1 a b ; $a").is_ok());
    assert!(Program::parse("{ let b } $b").is_err());
    assert_eq!(Program::parse("let abc").unwrap_err().message(), "too long");
}

#[test]
fn a_fragment_may_leave_the_state_to_its_users() {
    bindwise::grammar! {
        fragment Ticks;
        #[update(*state += 1)]
        Tick = "'";
    }
    bindwise::grammar! {
        use Ticks;
        state u8;
        #[guard(*state == 2)]
        pub Two = Tick*;
    }
    assert!(Two::parse("''").is_ok() && Two::parse("'").is_err());
}

#[test]
fn layout_rules_hold_in_instances_aliases_and_renamed_sorts() {
    let blocks = r#"fragment Blocks; skip r"\s+"; token Id = r"[a-z]" - keywords;
        alias Lines = Line+;
        #[align(items)] #[indent(open, items)] Block<Open, T> = open:Open items:T+;
        #[align(lines)] pub File = lines:Lines;
        Line { Word = Id; Do = Block<"do", Line>; }"#;
    let more = r#"fragment More; use Blocks; File { Empty = "empty"; }"#;
    let nested = "File { lines: [Do(Block { open: do, items: [Word(a), Word(b)] }), Word(c)] }";
    for user in ["use Blocks { Block as Suite, Line as Row };", "use More; use Blocks;"] {
        let nested = if user.contains("Suite") { nested.replace("Block", "Suite") } else { nested.into() };
        parses(&[blocks, more, user], &[("do a\n   b\nc", &nested), ("do a\n b", "Layout @6"), ("a b", "Layout @2")]);
    }
}
