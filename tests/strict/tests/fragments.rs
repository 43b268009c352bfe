//! A fragment from another crate.

#![deny(warnings)]

use renamed::ErrorKind;

/// The fragment has a type of this name as well.
#[allow(dead_code)]
struct Colour;

renamed::grammar! {
    use bindwise_strict::Settings;
    Value { Off = "off"; }
}

#[test]
fn its_rust_paths_keep_their_meaning() {
    let file = File::parse("a = [#ff 'text' off] b = %note\n").unwrap();
    assert_eq!(
        format!("{file:?}"),
        r#"File([("a", List(List([Colour(Colour(255)), Str("text"), Off]))), ("b", Note("%note"))])"#
    );
    let Value::List(list) = &*file.0[0].1 else { panic!("{file:?}") };
    assert_eq!(*list.0[0], Value::Colour(bindwise_strict::Colour(255)));

    let error = File::parse("a = #zz").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Value);
    assert!(error.to_string().contains("invalid digit"), "{error}");
}

#[test]
fn so_do_its_guards_and_its_state() {
    renamed::grammar! { use bindwise_strict::Palette; }
    assert!(Entries::parse("a = #111111 !a").is_ok());
    assert_eq!(Entries::parse("a = #111112").unwrap_err().message(), "this is no grey");
    assert_eq!(Entries::parse("a = #111111 !b").unwrap_err().message(), "this is not declared");
}
