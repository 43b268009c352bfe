//! Sorts that have a type, and the actions that build their values.

use std::cell::Cell;
use std::error::Error;
use std::num::ParseIntError;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use bindwise::prelude::*;
use bindwise::{ErrorAt, ErrorKind, Node, Options, ParseError, PrintErrorKind};

bindwise::grammar! {
    skip r"\s+";
    token Int: i64 = r"[0-9]+";
    pub Calc: i64 {
        Int = Int;
        _ = "(" Calc ")";
        Neg = "-" e:Calc => -e;
        Div = l:Calc "/" r:Calc =>? l.checked_div(r).ok_or("division by zero");
        Sub = l:Calc "-" r:Calc => l - r;
        Sum = "sum" "[" all:Calc ** "," "]" => all.iter().sum();
    }
    priority Calc: Neg > left(Div) > left(Sub);
}

fn places(errors: &[ParseError]) -> Vec<(ErrorKind, Range<usize>)> {
    errors.iter().map(|error| (error.kind(), error.span())).collect()
}

#[test]
fn a_calculator_needs_no_tree() {
    assert_eq!(Calc::parse("20 - 6 / -(1 - 3) - sum[1, 2]"), Ok(14));
    assert_eq!(Calc::parse(&format!("{}1", "-".repeat(200_000))), Ok(1));
}

#[test]
fn a_failing_action_is_a_value_error_over_its_production() {
    let error = Calc::parse("1 - 4 / 0").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Value, 4..9));
    assert_eq!(error.message(), "invalid value `4 / 0`: division by zero");
    assert!(error.source().is_none());
}

#[test]
fn the_tools_work_as_without_actions() {
    assert_eq!(Calc::format("1  -(2/0)", 80).unwrap(), "1 - (2 / 0)\n");
    assert_eq!(Calc::syntax("1 / 0").root().production(), "Div");
    assert!(!Calc::complete("1 - ", 4).is_empty());
    bindwise::sample::check::<Calc>();
}

#[test]
fn both_kinds_of_sort_mix() {
    bindwise::grammar! {
        skip " ";
        token Id = r"[a-z]+";
        pub Last: Option<Node<Call<'input>>> = calls:Call* => calls.pop();
        pub Call = Id "(" Arg ** "," ")";
        Arg: (usize, &'input str) = name:Id => (span.start, name);
    }
    let call = Last::parse("g() f(a,  bc)").unwrap().unwrap();
    assert_eq!((format!("{call:?}"), call.span()), (r#"Call("f", [(6, "a"), (10, "bc")])"#.to_owned(), 4..13));
    assert_eq!(call.clone(), Call::parse("    f(a,  bc)").unwrap());
    assert_ne!(call, Call::parse("f(a,  bc)").unwrap());
    assert_eq!((call.walk().count(), call.try_to_string().unwrap_err().kind()), (1, PrintErrorKind::Action));
}

#[test]
fn a_derived_sort_is_send_only_if_its_values_are() {
    /// Whether `Probe::<T>::IS_SEND` finds the inherent constant.
    struct Probe<T>(T);
    trait Fallback {
        const IS_SEND: bool = false;
    }
    impl<T> Fallback for Probe<T> {}
    impl<T: Send + Sync> Probe<T> {
        const IS_SEND: bool = true;
    }
    #[derive(Clone, Debug, PartialEq)]
    struct Wrapped(Node<Cycle>);
    bindwise::grammar! {
        pub Nest { Leaf = first:Empty #[spanned] all:Shared*; Deep = "(" Nest ")"; }
        Empty = ;
        Shared: Rc<usize> = "*" => Rc::new(span.start);
        pub Cycle = "[" Wrapper* "]";
        Wrapper: Wrapped = inner:Cycle => Wrapped(inner);
    }
    assert_eq!([Probe::<Node<Nest>>::IS_SEND, Probe::<Node<Cycle>>::IS_SEND], [false, true]);
    let deep = Nest::parse(&format!("{}**{}", "(".repeat(100_000), ")".repeat(100_000))).unwrap();
    assert!(deep.clone() == deep && format!("{deep:?}").contains("[100000, 100001]"));
    assert_eq!(Cycle::parse("[[][]]").unwrap().walk().count(), 1);
}

#[test]
fn every_kind_of_symbol_has_its_value() {
    bindwise::grammar! {
        skip " ";
        token Id = r"[a-z]+";
        token Int: u8 = r"[0-9]+";
        pub All: String = Id sign:"-"? type:("+" | "*") n:Int? pairs:(Id "=" Digit)* Digit? "." rest:Nothing
            => format!("{sign} {} {n:?} {pairs:?} {rest:?} {span:?}", r#type);
        Digit: u8 = "#" Int;
        Nothing: () = ;
    }
    assert_eq!(All::parse(" a - + 7 b = #1 #2 .").unwrap(), r#"true + Some(7) [("b", 1)] () 1..20"#);
}

#[test]
fn a_generic_sort_names_the_values_of_its_arguments() {
    bindwise::grammar! {
        skip " ";
        token Id = r"[a-z]+";
        token Int: u8 = r"[0-9]+";
        pub Both: (Vec<&'input str>, Vec<Vec<u8>>) = a:Reversed<Id> b:Reversed<Reversed<Int>> c:Held<Reversed<Int>>
            => (a, [b, vec![c.0.clone()]].concat());
        Reversed<T>: Vec<T> = "[" all:T* "]" => { all.reverse(); all };
        Held<T> = "<" T ">";
    }
    assert_eq!(Both::parse("[a b] [[1 2] [3]] <[4 5]>"), Ok((vec!["b", "a"], vec![vec![3], vec![2, 1], vec![5, 4]])));
}

mod logged {
    bindwise::grammar! {
        context Vec<&'input str>;
        skip " ";
        token Id = r"[a-z]+";
        pub List: () { Dot = X* "." => cx.push("dot"); Bang = Y* "!" => cx.push("bang"); }
        X: () { Name = name:Id => cx.push(name); Group = "(" X* ")" => cx.push("group"); Bad = "?" =>? Err("bad"); }
        Y: () { Name = Id => cx.push("y"); Group = "(" Y* ")" => cx.push("y"); }
    }
}

#[test]
fn actions_run_once_children_first_and_only_for_the_reading_that_wins() {
    let mut log = Vec::new();
    logged::List::parse_in("a (b c) d .", &mut log).unwrap();
    logged::List::parse_in("a b !", &mut log).unwrap();
    assert_eq!(log, ["a", "b", "c", "group", "d", "dot", "y", "y", "bang"]);
    assert_eq!(logged::List::parse("a ."), Ok(()));
}

#[test]
fn recovery_runs_each_action_once() {
    for (text, errors, wanted) in
        [("a (b) .", 0, "a b group dot"), ("a (b .", 1, "a b group dot"), ("a (? b) c ? .", 2, "a b c")]
    {
        let mut log = Vec::new();
        let recovered = logged::List::recover_in(text, &mut log);
        assert_eq!((recovered.errors.len(), recovered.tree.is_some()), (errors, errors < 2), "{text}");
        assert!(log.join(" ") == wanted, "{text}: {log:?}");
    }
}

#[test]
fn recovery_gives_a_missing_token_its_stand_in_and_reports_each_failure() {
    let missing = Calc::recover("sum[7, 5 - ]");
    assert_eq!((missing.tree, missing.errors.len()), (Some(11), 1));
    let failed = Calc::recover("sum[1/0, 2, 3/0 - 1] - 99999999999999999999 - (4");
    let (value, syntax) = (ErrorKind::Value, ErrorKind::Syntax);
    assert_eq!(
        (failed.tree, places(&failed.errors)),
        (None, vec![(value, 4..7), (value, 12..15), (value, 23..43), (syntax, 48..48)])
    );
    // The repair makes this divide by zero, which is not the user's mistake.
    assert_eq!(places(&Calc::recover("1 /").errors), [(syntax, 3..3)]);
}

#[test]
fn a_conversion_may_take_the_context() {
    fn intern<'i>(text: &'i str, names: &mut Vec<&'i str>) -> Result<usize, std::convert::Infallible> {
        names.extend((!names.contains(&text)).then_some(text));
        Ok(names.iter().position(|&name| name == text).unwrap())
    }
    bindwise::grammar! {
        context Vec<&'input str>;
        skip " ";
        #[parse_with(intern)]
        token Id: usize = r"[a-z]+";
        #[parse_with(str::parse)]
        token Int: u8 = r"[0-9]+";
        #[parse_with(str::parse)]
        token Size: u8 = r"\+[0-9]+";
        #[count(names = size)]
        pub Row = size:Size names:Id* ":" last:Int "=" other:Id;
    }
    let mut names = Vec::new();
    assert_eq!(
        (&Row::parse_in("+3 a b a : 1 = b", &mut names).unwrap().names[..], &names[..]),
        (&[0, 1, 0][..], &["a", "b"][..])
    );
    assert_eq!(Row::recover_in("+0 : 1 =", &mut names).tree.map(|row| row.last), Some(1));
}

#[test]
fn an_error_is_the_source_and_can_point_inside_its_token() {
    fn bytes(text: &str) -> Result<Vec<u8>, ErrorAt<ParseIntError>> {
        let byte =
            |at: usize| u8::from_str_radix(&text[at..at + 2], 16).map_err(|error| ErrorAt::new(at..at + 2, error));
        (1..text.len()).step_by(2).map(byte).collect()
    }
    fn astray(_: &str) -> Result<u8, ErrorAt<()>> {
        Err(ErrorAt::new(1..2, ()))
    }
    bindwise::grammar! {
        skip " ";
        #[parse_with(bytes)]
        token Hex: Vec<u8> = r"x([0-9a-z]{2})+";
        #[parse_with(astray)]
        token Astray: u8 = "é";
        token Int: u8 = r"[0-9]+";
        token Word = r"[A-Z0-9]+!";
        pub Item: usize {
            Hex = bytes:Hex => bytes.len();
            Astray = Astray => 0;
            Int = n:Int => n.into();
            Boxed = "b" word:Word =>? Ok::<_, Box<dyn Error + Send + Sync>>(word.parse()?);
            Placed = "p" word:Word =>? word.parse().map_err(|error| ErrorAt::<ParseIntError>::new(span.end - 1..span.end, error));
        }
    }
    for (text, span) in [(" x01zz02", 4..6), (" 256", 1..4), ("b 1!", 0..4), (" p 1!", 4..5)] {
        let error = Item::parse(text).unwrap_err();
        assert_eq!(error.span(), span, "{error}");
        assert!(error.clone().source().unwrap().is::<ParseIntError>(), "{error}");
        assert_eq!(Item::recover(text).errors[0].span(), span);
    }
    assert_eq!(Item::recover(" x01zz02").errors[0].repair()[0].span(), 1..8);
    assert_eq!(Item::parse(" é").unwrap_err().span(), 1..3);
}

#[test]
fn an_error_that_borrows_the_input_keeps_only_its_words() {
    #[derive(Debug)]
    struct Unknown<'t>(&'t str);
    impl std::fmt::Display for Unknown<'_> {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            write!(f, "no {}", self.0)
        }
    }
    impl Error for Unknown<'_> {}
    impl<'t> Unknown<'t> {
        fn early(text: &'t str) -> Result<u8, Self> {
            Err(Self(text))
        }
    }
    fn late(text: &str) -> Result<u8, Unknown<'_>> {
        Err(Unknown(text))
    }
    fn owned(text: &str) -> Result<&str, ParseIntError> {
        text.parse::<u8>().map(|_| text)
    }
    bindwise::grammar! {
        #[parse_with(Unknown::early)] token A: u8 = "a";
        #[parse_with(late)] token B: u8 = "b";
        #[parse_with(owned)] token C: &str = "c";
        pub One { A = A; B = B; C = C; }
    }
    for text in ["a", "b"].map(String::from) {
        let error = One::parse(&text).unwrap_err();
        assert!(error.source().is_none() && error.message().ends_with(&format!("no {text}")), "{error}");
    }
    assert!(One::parse("c").unwrap_err().source().is_some());
}

#[test]
fn the_final_state_can_be_had() {
    #[derive(Clone, Debug, Default, PartialEq)]
    struct Names(Vec<String>);
    bindwise::grammar! {
        state Names;
        skip " ";
        token Id = r"[a-z]+";
        pub Items { Dot = Item* "."; Bang = Other* "!"; }
        pub Count: usize = all:Item* => all.len();
        Item { #[update(state.0.push(name.into()))] Name = name:Id; #[scoped] Block = "{" Item* "}"; }
        Other = Id;
    }
    let names = |all: &[&str]| Names(all.iter().map(|&name| name.into()).collect());
    assert_eq!(Items::parse_with_state("a { b } c .", Options::new()).unwrap().1, names(&["a", "c"]));
    assert_eq!(Items::parse_with_state("a b !", Options::new()).unwrap().1, names(&[]));
    assert_eq!(Count::parse_with_state("b {c}", Options::new().state(names(&["a"]))), Ok((2, names(&["a", "b"]))));
}

#[test]
fn a_panicking_action_drops_all_that_was_built() {
    struct Counted(Rc<Cell<usize>>);
    impl Drop for Counted {
        fn drop(&mut self) {
            self.0.set(self.0.get() + 1);
        }
    }
    bindwise::grammar! {
        context Rc<Cell<usize>>;
        pub List: Vec<Counted> = (Item Tree)* => Vec::new();
        Item: Counted { New = "+" => Counted(cx.clone()); Panic = "[" Item* "]" => panic!("on purpose"); }
        Tree = "(" Tree* ")";
    }
    for recovers in [false, true] {
        let mut drops = Rc::new(Cell::new(0));
        let outcome = catch_unwind(AssertUnwindSafe(|| match recovers {
            true => drop(List::recover_in("+(())+()[+++]()?", &mut drops)),
            false => drop(List::parse_in("+(())+()[+++]()", &mut drops)),
        }));
        assert_eq!((outcome.is_err(), drops.get(), Rc::strong_count(&drops)), (true, 5, 1));
    }
}

#[test]
fn spans_and_errors_of_actions_start_at_the_offset() {
    #![forbid(unused_variables, unused_mut)]
    bindwise::grammar! {
        skip " ";
        token Int: u8 = r"[0-9]+";
        pub Place: Range<usize> {
            Whole = "!" Int => span;
            Part = "?" #[spanned] n:Int =>? if *n > 0 { Ok(n.span()) } else { Err(ErrorAt::new(n.span(), "zero")) };
            Fail = "-" any_order(a:Int, b:"+"?) =>? Err(format!("{a} {b}"));
        }
    }
    for (text, wanted) in
        [(" ! 1", Ok(101..104)), (" ? 1", Ok(103..104)), (" ? 0", Err(103..104)), (" - + 1", Err(101..106))]
    {
        let options = Options::new().offset(100);
        let recovered = Place::recover_with(text, options.clone());
        assert_eq!(recovered.tree.ok_or_else(|| recovered.errors[0].span()), wanted);
        assert_eq!(Place::parse_with(text, options).map_err(|error| error.span()), wanted);
    }
}

#[test]
fn a_macro_can_write_the_types_and_the_actions() {
    macro_rules! scaled {
        ($ty:ty, $factor:expr) => {
            bindwise::grammar! {
                token Int: $ty = r"[0-9]+";
                pub Scaled: $ty = n:Int => n * $factor + span.len() as $ty;
            }
        };
    }
    scaled!(u32, 1 + 2);
    assert_eq!(Scaled::parse("10"), Ok(32));
}

#[test]
fn a_fragment_with_actions_can_be_extended() {
    bindwise::grammar! {
        fragment Base;
        token Int: i64 = r"[0-9]+";
        pub Number: i64 { Int = Int; Width = "|" Number "|" => span.len() as i64; }
    }
    bindwise::grammar! {
        use Base;
        Number { Neg = "-" n:Number => -n; }
    }
    assert_eq!(Number::parse("-|-12|"), Ok(-5));
}
