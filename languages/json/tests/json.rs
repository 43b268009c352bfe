//! Valid and invalid texts, and the decoding of strings and numbers.

use bindwise::Node;
use bindwise_json::{DecodeError, Value, decode_string};
use std::borrow::Cow;

fn parse(text: &str) -> Node<Value<'_>> {
    Value::parse(text).unwrap_or_else(|error| panic!("{text:?} is refused: {error}"))
}

fn assert_refused(texts: &[&str]) {
    for text in texts {
        assert!(Value::parse(text).is_err(), "{text:?} is accepted");
    }
}

#[test]
fn any_value_is_a_text() {
    assert_eq!(*parse("null"), Value::Null);
    assert_eq!(*parse(" \t\r\ntrue\n"), Value::True);
    assert_eq!(*parse("\u{feff}false"), Value::False);
    assert_eq!(*parse("[ ]"), Value::Array(vec![]));
    assert_eq!(*parse("{\n}"), Value::Object(vec![]));
}

#[test]
fn numbers_keep_their_text() {
    for text in ["0", "-0", "10", "-1.50", "0e0", "1E+02", "1e-2", "0.0e007", "1e999999", "123456789012345678901234567"]
    {
        assert_eq!(*parse(text), Value::Number(text));
    }
}

#[test]
fn strings_keep_their_text() {
    let escapes = [r#""\"\\\/\b\f\n\r\t""#, r#""\u0000\uaBcD""#, r#""\udead""#, r#""\\""#];
    let plain = ["\"\"", "\" a  b \"", "\"/*'*/\"", "\"\u{7f}\u{80}\u{2028}\u{feff}\u{ffff}\u{10ffff}\""];
    for text in escapes.into_iter().chain(plain) {
        assert_eq!(*parse(text), Value::String(text));
    }
}

#[test]
fn members_keep_their_order_and_places() {
    let text = r#" {"b": [1, {}], "a": null, "\u0062" : 2} "#;
    let object = parse(text);
    let Value::Object(members) = &*object else { panic!("{object:?} is not an object") };
    let parts: Vec<_> = members.iter().map(|member| (member.name, &text[member.value.span()])).collect();
    assert_eq!(parts, [(r#""b""#, "[1, {}]"), (r#""a""#, "null"), (r#""\u0062""#, "2")]);
    assert_eq!(&text[object.span()], text.trim());
    assert_eq!(object.get("b").and_then(|value| value.as_i64()), Some(2));
    assert_eq!(object.get("c"), None);
    assert_eq!(parse("[]").get("b"), None);
}

#[test]
fn bad_numbers_are_refused() {
    assert_refused(&["-", "+1", "01", "-01", "1.", ".5", "-.5", "1.e1", "1e", "1e+", "1e1.5", "- 1", "--1", "1 000"]);
    assert_refused(&["0x10", "1_000", "NaN", "Infinity", "-Infinity", "１", "1٢"]);
}

#[test]
fn bad_strings_are_refused() {
    assert_refused(&["\"", "\"a", "'a'", r#""\""#, r#""\a""#, r#""\'""#, r#""\x41""#, r#""\0""#, "\"\\\n\""]);
    assert_refused(&[r#""\u123""#, r#""\u12g4""#, r#""\U0041""#, r#""\u{41}""#, r#""a" "b""#]);
    for control in '\0'..' ' {
        assert_refused(&[&format!("\"{control}\"")]);
    }
}

#[test]
fn bad_structure_is_refused() {
    assert_refused(&["", " ", "[", "]", "[}", "[,]", "[1,]", "[,1]", "[1,,2]", "[1 2]", "[1]]", "[][]", "1,", "[1:2]"]);
    assert_refused(&["{", "{,}", "{a:1}", "{1:1}", "{null:1}", r#"{"a"}"#, r#"{"a":}"#, r#"{"a" 1}"#, r#"{"a":1,}"#]);
    assert_refused(&["True", "NULL", "nul", "nulll", "truefalse", "undefined"]);
}

#[test]
fn only_four_characters_are_layout() {
    assert_refused(&["\u{b}1", "\u{c}1", "\u{a0}1", "\u{2028}1", "1\0", " \u{feff}1", "1 // one", "/**/ 1"]);
}

#[test]
fn an_error_is_at_the_guilty_token() {
    assert_eq!(Value::parse("[1, 2, ]").unwrap_err().span().start, 7);
    assert_eq!(Value::parse(r#"{"a" true}"#).unwrap_err().span().start, 5);
}

#[test]
fn depth_has_no_limit() {
    let open = r#"[{"a":"#.repeat(100_000);
    let text = format!("{open}0{}", "}]".repeat(100_000));
    assert_eq!(parse(&text).span(), 0..text.len());
    assert!(Value::parse(&open).is_err());
}

#[test]
fn numbers_decode_within_their_range() {
    assert_eq!(parse("-1.25e2").as_f64(), Some(-125.0));
    assert_eq!(parse("1e-999").as_f64(), Some(0.0));
    assert_eq!(parse("1e999").as_f64(), None);
    assert_eq!(parse("-9223372036854775808").as_i64(), Some(i64::MIN));
    for text in ["9223372036854775808", "1.0", "1e2", r#""1""#] {
        assert_eq!(parse(text).as_i64(), None);
    }
}

#[test]
fn strings_decode() {
    assert!(matches!(decode_string("\"été\""), Ok(Cow::Borrowed("été"))));
    assert!(matches!(decode_string("\"\""), Ok(Cow::Borrowed(""))));
    assert_eq!(decode_string(r#""é\"\\\/\b\f\n\r\té""#).unwrap(), "é\"\\/\u{8}\u{c}\n\r\té");
    assert_eq!(decode_string(r#""\u0000\u00E9\uD83D\ude00\uffff!""#).unwrap(), "\0é😀\u{ffff}!");
    assert_eq!(parse(r#""a\nb""#).as_str().unwrap(), "a\nb");
    assert_eq!(parse("1").as_str(), None);
}

#[test]
fn half_a_surrogate_pair_does_not_decode() {
    for source in [r#""a\ud83d""#, r#""a\ude00\ud83d""#, r#""a\ud83d\u0041""#, r#""a\ud83d\n""#, r#""a\ud83d \ude00""#]
    {
        assert_eq!(decode_string(source), Err(DecodeError::LoneSurrogate(2)), "{source}");
    }
}

#[test]
fn text_that_is_no_string_does_not_decode() {
    let cases = [("", 0), ("é", 0), ("\"", 1), ("\"a\"b", 2), ("\"\n\"", 1), ("\"\\", 1), ("\"\\é\"", 1)];
    for (source, at) in cases.into_iter().chain([(r#""\u+123""#, 1), (r#""\u123é""#, 1), (r#""\u12"#, 1)]) {
        assert_eq!(decode_string(source), Err(DecodeError::Malformed(at)), "{source}");
    }
}
