//! Guards, counted lists and state.

use bindwise::{ErrorKind, Limits, Options};

fn limited<S: Default>(work_per_byte: usize) -> Options<S> {
    let mut limits = Limits::DEFAULT;
    limits.work_per_byte = work_per_byte;
    Options::new().limits(limits)
}

mod guards {
    use super::*;

    bindwise::grammar! {
        skip r"\s+";
        token Id = r"[a-z]+";
        token Small: u8 = r"[0-9]+";
        #[guard(open == close, "the closing tag has another name")]
        pub Element = "<" open:Id ">" children:Element* "</" close:Id ">";
        pub Number {
            #[guard(value % 2 == 0)]
            Even = value:Small;
            #[guard(value % 2 == 1)]
            #[guard(value < 100 || big)]
            Odd = value:Small big:"!"?;
        }
    }

    #[test]
    fn a_guard_chooses_between_readings() {
        assert_eq!(format!("{:?}", Number::parse("4").unwrap()), "Even { value: 4 }");
        assert_eq!(format!("{:?}", Number::parse("101 !").unwrap()), "Odd { value: 101, big: true }");
        assert_eq!(Number::parse("101").unwrap_err().kind(), ErrorKind::Syntax);
    }

    #[test]
    fn an_error_says_which_guard_failed() {
        let error = Element::parse("<a><b></a></b>").unwrap_err();
        assert_eq!((error.span(), error.message()), (3..10, "the closing tag has another name"));
        let error = Number::parse("4!").unwrap_err();
        assert_eq!(error.message(), "the guard `value % 2 == 1` of `Odd` does not hold here");
    }

    #[test]
    fn a_bad_value_is_not_blamed_on_a_guard() {
        assert_eq!(Number::parse("300 !").unwrap_err().kind(), ErrorKind::Value);
    }
}

mod counts {
    use super::*;

    bindwise::grammar! {
        skip r"\s+";
        token Word = r"[a-z]+";
        token Count: i64 = r"-?[0-9]+";
        pub Values = Value*;
        Value {
            Word = Word;
            #[count(items = length)]
            Array = length:Count items:Value*;
        }
    }

    #[test]
    fn a_list_takes_as_many_elements_as_its_count() {
        let tree = Values::parse("2 1 a b 0 c").unwrap();
        assert_eq!(
            format!("{tree:?}"),
            r#"Values([Array { length: 2, items: [Array { length: 1, items: [Word("a")] }, Word("b")] }, Array { length: 0, items: [] }, Word("c")])"#
        );
        assert_eq!(Values::parse("3 a b").unwrap_err().message(), "this list has a length of 2, but its count is 3");
        assert_eq!(Values::parse("-1").unwrap_err().kind(), ErrorKind::Syntax);
    }

    #[test]
    fn counted_lists_take_linear_work() {
        for text in ["2 a b ".repeat(20_000), "1 ".repeat(20_000) + "a", format!("20000 {}", "1 a ".repeat(20_000))] {
            assert!(Values::parse_with(&text, limited(40)).is_ok());
        }
    }
}

mod state {
    use super::*;

    #[derive(Clone, Default, PartialEq)]
    pub struct Types(Vec<String>);

    impl Types {
        fn has(&self, name: &str) -> bool {
            self.0.iter().any(|known| known == name)
        }
    }

    fn last_type(input: &str, at: usize, state: &Types) -> Option<usize> {
        let name = state.0.last()?;
        input[at..].strip_prefix('@')?.starts_with(name.as_str()).then(|| at + 1 + name.len())
    }

    bindwise::grammar! {
        state Types;
        skip r"\s+";
        token Id = r"[a-z]+" - keywords;
        token Last = extern last_type;
        pub Unit = Statement*;
        Statement {
            #[update(state.0.push(name.to_owned()))]
            Typedef = "typedef" name:Id ";";
            Declare = Type "*" Id ";";
            Multiply = Variable "*" Id ";";
            #[scoped]
            Block = "{" Statement* "}";
            Tried = Guess "?" "?";
            Skipped = Pass "?" "!";
            Last = Last;
        }
        #[guard(state.has(name))]
        Type = name:Id;
        #[guard(!state.has(name))]
        Variable = name:Id;
        #[update(state.0.push(name.to_owned()))]
        Guess = "maybe" name:Id;
        Pass = "maybe" name:Id;
    }

    fn kinds(text: &str, options: Options<Types>) -> String {
        let tree = Unit::parse_with(text, options).unwrap();
        let kind = |node: bindwise::NodeRef<'_, '_>| match **node.get::<Statement>()? {
            Statement::Declare(..) => Some('d'),
            Statement::Multiply(..) => Some('m'),
            _ => None,
        };
        tree.walk().filter_map(kind).collect()
    }

    #[test]
    fn guards_see_what_came_before_and_a_scope_ends_it() {
        let text = "t * x; typedef t; t * x; { typedef u; { u * x; } u * x; t * x; } u * x; t * x;";
        assert_eq!(kinds(text, Options::new()), "mddddmd");
    }

    #[test]
    fn a_reading_that_dies_leaves_no_trace() {
        assert_eq!(kinds("maybe t ? ! t * x; maybe t ? ? t * x;", Options::new()), "md");
    }

    #[test]
    fn the_caller_supplies_the_first_state_and_errors_see_it_too() {
        let options = || Options::new().state(Types(vec!["t".into()]));
        assert_eq!(kinds("t * x; @t", options()), "d");
        assert_eq!(Unit::parse_with("@t typedef u; @u ;", options()).unwrap_err().span(), 17..18);
        assert_eq!(Unit::parse("typedef t; typedef u; @t").unwrap_err().span().start, 22);
    }
}
