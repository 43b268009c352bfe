//! No name of the user's clashes with generated code.

mod sorts_named_like_the_prelude {
    ::bindwise::grammar! {
        skip " ";
        token Id = r"[a-z]+";
        token Int: ::core::primitive::i32 = r"[0-9]+";

        pub Result { Ok = "+" Option? Box*; Err = "-" Node; Identity = "=" str; Borrowing = "&" bool; }
        Option { Some = "?" Some; None = "!" Ok; }
        Box = "[" Vec "]";
        Vec = Id* Int?;
        Node = Tree:Id Sort:Int;
        Some = Id;
        Ok = "^";
        str = usize u8 core;
        bool = on:"~"?;
        usize = "1st";
        u8 = "2nd";
        core = bindwise Clone Debug;
        bindwise = "3rd";
        Clone = Int;
        Debug = Int;
    }

    #[test]
    fn work() {
        let printed = |text| format!("{:?}", Result::parse(text).unwrap().clone());
        assert_eq!(printed("+ ? a [b 1]"), r#"Ok(Some(Some(Some("a"))), [Box(Vec(["b"], Some(1)))])"#);
        assert_eq!(printed("- a 1"), r#"Err(Node { Tree: "a", Sort: 1 })"#);
        assert_eq!(printed("= 1st 2nd 3rd 4 5"), "Identity(str(usize, u8, core(bindwise, Clone(4), Debug(5))))");
        assert_eq!(printed("& ~"), "Borrowing(bool { on: true })");
    }
}

mod sorts_named_like_hidden_items {
    bindwise::grammar! {
        token Int: u8 = r"[0-9]";
        pub __Store = __rt ___Token0 input;
        __rt = __frame;
        __frame = "-";
        ___Token0 = Int;
        pub input = "+";
    }

    #[test]
    fn work() {
        assert_eq!(format!("{:?}", __Store::parse("-1+").unwrap()), "__Store(__rt(__frame), ___Token0(1), input)");
    }
}

#[allow(dead_code, non_upper_case_globals)]
mod constants_named_like_locals {
    const input: () = ();
    const options: () = ();
    const frame: () = ();
    const store: () = ();
    const action: () = ();
    const other: () = ();
    const f: () = ();
    const name: () = ();

    bindwise::grammar! {
        token Digit: u8 = r"[0-9]";
        token Letter = r"[a-z]";
        pub Pair = name:Digit other:(Word Word);
        Word = name:Letter;
    }

    #[test]
    fn work() {
        assert_eq!(Pair::parse("1ab").unwrap().other.1.name, "b");
    }
}

#[no_implicit_prelude]
mod two_blocks_without_a_prelude {
    ::bindwise::grammar! { token Digit: u8 = r"[0-9]"; pub First = Digit?; }
    ::bindwise::grammar! { token Digit = r"[0-9]"; pub Second = Digit*; }
}

#[test]
fn two_blocks_share_a_module() {
    use two_blocks_without_a_prelude::{First, Second};
    assert_eq!(First::parse("1").unwrap().0, Some(1));
    assert_eq!(Second::parse("12").unwrap().0, ["1", "2"]);
}

#[test]
fn a_block_stands_in_a_function() {
    fn doubled(text: &str) -> Result<String, std::fmt::Error> {
        Ok(text.repeat(2))
    }
    bindwise::grammar! {
        #[parse_with(doubled)]
        token Letter: String = r"[a-z]";
        pub Word = Letter+;
    }
    assert_eq!(Word::parse("ab").unwrap().0, ["aa", "bb"]);
}

#[test]
fn a_block_comes_from_another_macro() {
    macro_rules! list_of {
        ($(#[$attribute:meta])* $name:ident, $ty:ty) => {
            bindwise::grammar! {
                token Element: $ty = r"[0-9]";
                $(#[$attribute])*
                pub $name = Element*;
            }
        };
    }
    list_of!(
        #[derive(Clone, Eq)]
        Digits,
        u8
    );
    assert_eq!(Digits::parse("12").unwrap().0, [1, 2]);
}
