//! Trees of generated types: every kind of value, and those that no text expresses.

use std::fmt;
use std::str::FromStr;

use bindwise::{Node, PrintErrorKind, Sort};

#[derive(Clone, Debug, PartialEq)]
pub struct Opaque(usize);

impl FromStr for Opaque {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        Ok(Self(text.len()))
    }
}

fn from_hex(text: &str) -> Result<u32, std::num::ParseIntError> {
    u32::from_str_radix(&text[2..], 16)
}

fn to_hex(value: &u32) -> String {
    format!("{value:#x}")
}

fn unquote(text: &str) -> Result<&str, ()> {
    Ok(text.trim_matches('\''))
}

fn quote(text: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    write!(f, "'{text}'")
}

bindwise::grammar! {
    #![allow(unreachable)]
    skip r"\s+";
    token Id = r"[a-z]+" - keywords;
    token Int: i64 = r"[0-9]+";
    token Float: f64 = r"[0-9]+\.[0-9]+";
    #[parse_with(from_hex)] #[print_with(to_hex)]
    token Hex: u32 = r"0x[0-9a-f]+";
    #[parse_with(unquote)] #[print_with(quote)]
    token Quoted: &str = r"'[^']*'";
    #[example("???")]
    token Marks: Opaque = r"\?+";

    pub Expr {
        Var = Id;
        Int = Int;
        Float = Float;
        Hex = Hex;
        Quoted = Quoted;
        Marks = Marks;
        Paren = "(" Expr ")";
        Record = "{" is_open:"open"? fields:(Id "=" Expr) ++ "," rest:("|" Id)? stars:"*"* "}";
        Mul = Expr ("*" | "/") Expr;
        Add = Expr "+" Expr;
        Typed = "@" Type;
    }
    priority Expr: left(Mul) > left(Add);

    Type { Name = Id; _ = "[" Type "]"; Arrow = Type "->" Type; }
    priority Type: right(Arrow);

    Unused = "unused" Type Id*;
}

fn var(name: &str) -> Node<Expr<'_>> {
    Expr::Var(name).into()
}

#[test]
fn every_kind_of_value_is_printed() {
    for text in ["1 + 1.0 * 0xff / 'a b'", "{ open a = ???, b = (0.25) | c * * }", "{ a = 1000000000000000000000.0 }"] {
        let tree = Expr::parse(text).unwrap();
        assert_eq!([tree.to_string(), tree.try_to_string().unwrap(), (*tree).try_to_string().unwrap()], [text; 3]);
    }
}

#[test]
fn a_sort_that_is_no_entry_point_prints_too() {
    let name = |text| Node::new(Type::Name(text));
    let arrow = Type::Arrow(Type::Arrow(name("a"), name("b")).into(), Type::Arrow(name("c"), name("d")).into());
    assert_eq!(arrow.to_string(), "[a -> b] -> c -> d");
    assert_eq!(Unused(arrow.into(), vec!["e", "f"]).to_string(), "unused [a -> b] -> c -> d e f");
    assert_eq!(Type::Name("open").try_to_string().unwrap_err().kind(), PrintErrorKind::Token);
}

#[test]
fn the_formatters_options_apply() {
    assert_eq!(format!("{:>5}|{:-<3}", Expr::Int(7), var("a")), "    7|a--");
    let long = format!("{{ {} = 1, b = 2 }}", "a".repeat(70));
    let tree = Expr::parse(&long).unwrap();
    assert_eq!(tree.to_string(), long);
    assert_eq!(format!("{tree:#}"), tree.pretty_print(80).unwrap());
    assert_eq!(format!("{tree:#}").lines().count(), 4);
}

#[test]
fn a_tree_that_no_text_expresses_is_an_error_but_still_displays() {
    use PrintErrorKind::{EmptyList, Misplaced, Token};
    let sum = Node::with_span(Expr::Add(var("a"), var("b")), 3..8);
    let record = Expr::Record { is_open: false, fields: vec![], rest: None, stars: vec![] };
    for (tree, kind, message, shown) in [
        (Expr::Var("open"), Token, "`Expr::Var`: `open` is a keyword, and so no `Id`", "open"),
        (Expr::Var("a+b"), Token, "`Expr::Var`: `a+b` does not match the token `Id`", "a+b"),
        (Expr::Var(""), Token, "`Expr::Var`: `` does not match the token `Id`", ""),
        (Expr::Var("\u{1b}"), Token, "`Expr::Var`: `\\u{1b}` does not match the token `Id`", "\u{1b}"),
        (Expr::Int(-1), Token, "`Expr::Int`: `-1` does not match the token `Int`", "-1"),
        (Expr::Float(f64::INFINITY), Token, "`Expr::Float`: `inf` does not match the token `Float`", "inf"),
        (Expr::Quoted("'"), Token, "`Expr::Quoted`: `'''` does not match the token `Quoted`", "'''"),
        (
            Expr::Marks(Opaque(2)),
            Token,
            "`Expr::Marks`: the value `Opaque(2)` has no `Display`; give the token `Marks` a `#[print_with(..)]`",
            "Opaque(2)",
        ),
        (Expr::Mul(var("a"), "%", var("b")), Token, "`Expr::Mul`: `%` is none of the literals allowed here", "a % b"),
        (record, EmptyList, "`Expr::Record`: a list that needs an element has none", "{}"),
        (
            Expr::Mul(sum, "*", var("c")),
            Misplaced,
            "`Expr::Add` at 3..8: it cannot stand at this place in `Expr::Mul`, and `Expr` has no bracket",
            "a + b * c",
        ),
    ] {
        let error = tree.try_to_string().unwrap_err();
        assert_eq!((error.kind(), error.to_string()), (kind, format!("cannot print {message}")));
        assert_eq!(tree.to_string(), shown);
    }
}

mod ambiguous {
    bindwise::grammar! {
        #![allow(ambiguous)]
        skip " ";
        token Id = r"[a-z]+";
        pub Pick { #[prefer] First = Id; Second = Id; Left = "-" Id; Right = "-" Id; }
    }

    #[test]
    fn a_text_that_reads_as_something_else_is_an_error() {
        use bindwise::Sort;
        assert_eq!(Pick::First("a").try_to_string().unwrap(), "a");
        for (tree, fault) in
            [(Pick::Second("a"), "`a` would be read as something else"), (Pick::Left("a"), "is ambiguous")]
        {
            let error = tree.try_to_string().unwrap_err();
            assert_eq!(error.kind(), bindwise::PrintErrorKind::Misread);
            assert!(error.to_string().contains(fault), "{error}");
        }
    }
}
