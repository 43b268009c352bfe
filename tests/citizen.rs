//! A block works wherever Rust code does: inside other macros, and beside crates that turn features on.

macro_rules! guarded {
    ($condition:expr, $message:literal, $extra:expr, $ty:ty, $($derive:path),*) => {
        bindwise::grammar! {
            skip " ";
            token Digit: u8 = r"[0-9]";
            #[derive($($derive),*)]
            #[guard(n < 5 && $condition, $message)]
            pub Small = n:Digit;
            #[count(marks = n * $extra + <$ty>::len(&$ty::new()) as u8)]
            pub Tally = n:Digit marks:"|"*;
        }
    };
}

guarded!(YES == NO || YES, "too large", 1 + 1, Vec<u8>, Clone, std::fmt::Debug, Eq, core::hash::Hash);

const YES: bool = true;
const NO: bool = false;

#[test]
fn an_expression_from_a_macro_keeps_its_grouping() {
    assert_eq!(std::collections::HashSet::from([Small::parse("4").unwrap(), Small::parse(" 4").unwrap()]).len(), 1);
    assert!(Small::parse("7").unwrap_err().message().contains("too large"));
    assert_eq!(Tally::parse("2 ||||").unwrap().marks.len(), 4);
    assert!(Tally::parse("2 |||").is_err());
}

macro_rules! fragment {
    ($name:ident, $condition:expr) => {
        bindwise::grammar! {
            fragment $name;
            token Digit: u8 = r"[0-9]";
            #[guard(n < 5 && $condition)]
            pub Low = n:Digit;
        }
    };
}

fragment!(Plain, 1 > 2 || 2 > 1);
fragment!(WithItems, NO || YES);

#[test]
fn it_keeps_it_in_the_users_of_a_fragment() {
    {
        bindwise::grammar! { use Plain; }
        assert_eq!((Low::parse("4").is_ok(), Low::parse("7").is_ok()), (true, false));
    }
    bindwise::grammar! { use WithItems; }
    assert_eq!((Low::parse("4").is_ok(), Low::parse("7").is_ok()), (true, false));
}

#[test]
fn a_format_string_reads_labels() {
    bindwise::grammar! {
        state String;
        token Digit: usize = r"[0-9]";
        #[guard(format!("{state}{n:0width$}") == "007")]
        pub Padded = n:Digit width:Digit;
        #[guard(!matches!(n, "{inner}"))]
        pub Unrelated = n:"+" inner:Padded;
    }
    assert_eq!((Padded::parse("73").is_ok(), Padded::parse("72").is_ok()), (true, false));
    assert!(Unrelated::parse("+73").is_ok());
}

/// Whatever the features, none of this may fail to compile.
mod token_types {
    #[derive(Clone, Debug, PartialEq)]
    pub struct Opaque;

    type Interned = &'static str;

    fn leak(text: &str) -> Result<&'static str, ()> {
        Ok(String::from(text).leak())
    }

    fn opaque(_: &str) -> Result<Opaque, ()> {
        Ok(Opaque)
    }

    macro_rules! language {
        () => {
            bindwise::grammar! {
                #[parse_with(leak)]
                token Static: &'static str = "s";
                #[parse_with(leak)]
                token Alias: Interned = "a";
                #[parse_with(opaque)]
                token Own: $crate::token_types::Opaque = "o";
                token Text = "t";
                pub All = Static Static? Alias Own Text Angled<Static> Angled<Own>;
                Angled<T> = "<" T ">";
            }
        };
    }

    language!();

    #[test]
    fn parse() {
        assert_eq!(
            format!("{:?}", All::parse("saot<s><o>").unwrap()),
            r#"All("s", None, "a", Opaque, "t", Angled("s"), Angled(Opaque))"#
        );
    }
}

#[test]
fn an_action_keeps_grouping_and_sees_its_span() {
    macro_rules! scaled {
        ($factor:expr, $($code:tt)*) => {
            bindwise::grammar! {
                token Digit: usize = r"[0-9]";
                pub Scaled: usize = n:Digit => n * $factor + span.end;
                pub Shown: String = $($code)*;
            }
        };
    }
    scaled!(1 + 2, n:Digit => format!("{n} at {span:?}"));
    assert_eq!((Scaled::parse("2").unwrap(), Shown::parse("2").unwrap()), (7, "2 at 0..1".into()));
}
