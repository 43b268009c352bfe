//! Tokens with Rust types and functions.

use std::borrow::Cow;
use std::convert::Infallible;
use std::str::FromStr;

use bindwise::ErrorKind;

fn unescape(text: &str) -> Result<Cow<'_, str>, Infallible> {
    let inner = &text[1..text.len() - 1];
    Ok(if inner.contains("\\n") { inner.replace("\\n", "\n").into() } else { inner.into() })
}

fn sigil(text: &str) -> Result<&str, String> {
    text.strip_prefix("$").filter(|name| !name.is_empty()).ok_or_else(|| "a name is missing".to_owned())
}

/// `3:abc`
fn counted(input: &str, at: usize) -> Option<usize> {
    let (length, _) = input[at..].strip_prefix('=')?.split_once(':')?;
    Some(at + length.len() + 2 + length.parse::<usize>().ok()?).filter(|&end| input.is_char_boundary(end))
}

#[derive(Clone, Debug, PartialEq)]
struct Yes;

impl FromStr for Yes {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        if text == "yes" { Ok(Self) } else { Err(()) }
    }
}

bindwise::grammar! {
    skip " ";
    #[parse_with(unescape)]
    token Str: Cow<'_, str> = r"'[^']*'";
    #[parse_with(sigil)]
    token Var: &str = r"\$[a-z]*";
    token Counted = extern counted;
    token Answer: Yes = r"[a-z]+";
    #[parse_with(str::parse)]
    token Byte: u8 = r"[0-9]+";
    token Float: f64 = r"[0-9]\.[0-9]|NaN";

    pub Value { Str = Str; Var = Var; Counted = Counted; Answer = Answer; Bytes = Byte Byte; Float = Float; }
}

#[test]
fn values_borrow_the_input() {
    assert!(matches!(&*Value::parse("'a'").unwrap(), Value::Str(Cow::Borrowed("a"))));
    assert_eq!(*Value::parse(r"'a\n'").unwrap(), Value::Str("a\n".into()));
    assert_eq!(*Value::parse("$x").unwrap(), Value::Var("x"));
}

#[test]
fn an_extern_token_gives_its_text() {
    assert_eq!(*Value::parse(" =3:a b ").unwrap(), Value::Counted("=3:a b"));
}

#[test]
fn the_first_bad_value_is_reported_with_its_cause() {
    let error = Value::parse("256 257").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Value, 0..3));
    assert!(Value::parse("$").unwrap_err().to_string().contains("a name is missing"));
}

#[test]
fn a_cause_need_not_be_printable() {
    assert_eq!(*Value::parse("yes").unwrap(), Value::Answer(Yes));
    assert_eq!(Value::parse("no").unwrap_err().kind(), ErrorKind::Value);
}

#[test]
fn values_compare_by_their_own_rule() {
    let tree = Value::parse("NaN").unwrap();
    assert!(tree != tree.clone());
}
