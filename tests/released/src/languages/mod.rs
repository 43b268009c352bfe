//! The public items of the language crates. Most of this is only compiled: a change to a type is a compile error.

use std::borrow::Cow;
use std::fmt::{Debug, Display};

use bindwise::{Node, Sort};

/// Stands for a value in code that never runs.
#[allow(dead_code)]
fn any<T>() -> T {
    unreachable!()
}

#[allow(dead_code)]
fn is_sort<'i, T: Sort<'i> + Clone + Debug + Display + PartialEq + Send + Sync>(_: T) {}

/// Holds that each enum has exactly these variants, with exactly these fields.
macro_rules! enums {
    ($($name:ident $(<$input:lifetime>)? {
        $($variant:ident $(($($member:ty),*))? $({ $($label:ident: $field:ty),* })?),*
    };)*) => {$(
        const _: () = {
            fn _holds$(<$input>)?(value: $name$(<$input>)?) {
                match value {
                    $($name::$variant { .. } => super::is_sort(
                        $name::$variant $(($(super::any::<$member>()),*))? $({ $($label: super::any::<$field>()),* })?
                    ),)*
                }
            }
        };
    )*};
}

/// Holds that each struct has exactly these fields.
macro_rules! structs {
    ($($name:ident $(<$input:lifetime>)? $(($($member:ty),*))? $({ $($label:ident: $field:ty),* })?;)*) => {$(
        const _: () = {
            #[allow(clippy::extra_unused_lifetimes)]
            fn _holds$(<$input>)?() {
                super::is_sort::<$name$(<$input>)?>(
                    $name $(($(super::any::<$member>()),*))? $({ $($label: super::any::<$field>()),* })?
                );
            }
        };
    )*};
}

/// Holds that each sort has the functions of a `pub` one.
macro_rules! entry_points {
    ($($name:ident<$input:lifetime>;)*) => {$(
        const _: () = {
            fn _holds<$input>(input: &$input str) {
                use bindwise::{Comment, Completion, Options, ParseError, PrintError, Recovered, sample::Sampler};
                let _: Result<Node<$name<$input>>, ParseError> = $name::parse(input);
                let _: Result<Node<$name<$input>>, ParseError> = $name::parse_with(input, Options::<()>::new());
                let _: Recovered<$name<$input>> = $name::recover(input);
                let _: Recovered<$name<$input>> = $name::recover_with(input, Options::<()>::new());
                let _: Result<String, PrintError> = $name::format(input, 80_usize);
                let _: Result<Vec<Comment<$input>>, ParseError> = $name::comments(input);
                let _: Vec<Completion> = $name::complete(input, 0_usize);
                let _: Sampler<'static> = Sampler::new::<$name<$input>>(0);
            }
        };
    )*};
}

mod java;
mod json;
mod lua;
mod ocaml;
mod python;

#[expect(unused_imports, reason = "each fragment only has to be there")]
use {bindwise_java::Java, bindwise_lua::Lua, bindwise_ocaml::OCaml, bindwise_python::Python};

#[test]
fn a_language_is_a_fragment() {
    bindwise::grammar! {
        use bindwise_json::Json;
        Value { Undefined = "undefined"; }
    }
    assert_eq!(*Value::parse("[undefined]").unwrap(), Value::Array(vec![Value::Undefined.into()]));
}

#[test]
fn java_has_its_functions() {
    let name = bindwise_java::Name::Simple("a");
    let (last, parts): (&'static str, Vec<&'static str>) = (name.last(), name.parts());
    assert_eq!((last, parts), ("a", vec!["a"]));
}

#[test]
fn json_has_its_functions() {
    use bindwise_json::{DecodeError, Value, decode_string};

    let object = Value::parse(r#"{"text": "a\n", "number": 2}"#).unwrap();
    let member = |name: &str| -> &Node<Value<'static>> { object.get(name).unwrap() };
    let text: Option<Cow<'static, str>> = member("text").as_str();
    assert_eq!(text.as_deref(), Some("a\n"));
    assert_eq!((member("number").as_i64(), member("number").as_f64()), (Some(2_i64), Some(2_f64)));

    fn is_error<T: std::error::Error + Copy + Eq + Send + Sync>(error: T) -> T {
        error
    }
    let decoded: [Result<Cow<'static, str>, DecodeError>; 3] = [r#""a""#, "a", r#""\ud800""#].map(decode_string);
    let expected = [Ok("a".into()), Err(DecodeError::Malformed(0_usize)), Err(DecodeError::LoneSurrogate(1_usize))];
    assert_eq!(decoded.map(|result| result.map_err(is_error)), expected);
}

#[test]
fn lua_has_its_functions() {
    use bindwise_lua::Expr;

    let sum = Expr::parse("-1 + 2").unwrap();
    let (left, right): (&Node<Expr<'_>>, &Node<Expr<'_>>) = sum.binary_operands().unwrap();
    let operand: &Node<Expr<'_>> = left.unary_operand().unwrap();
    assert_eq!((operand.span(), right.span()), (1..2, 5..6));
}

#[test]
fn ocaml_has_its_functions() {
    use bindwise_ocaml::{Body, Definition, Expr, Implementation};

    let file = Implementation::parse("let a = b; c").unwrap();
    let definitions: Vec<&Node<Definition<'_>>> = file.definitions().collect();
    let body = definitions[0].walk().find_map(|node| node.get::<Body<'_>>()).unwrap();
    let expressions: Vec<&Node<Expr<'_>>> = body.expressions().collect();
    assert_eq!(expressions.iter().map(|it| it.span()).collect::<Vec<_>>(), [8..9, 11..12]);
}
