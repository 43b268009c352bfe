//! The `serde` feature.

use serde_json::json;

#[derive(Clone, Debug, PartialEq)]
pub struct Opaque;

fn opaque(_: &str) -> Result<Opaque, String> {
    Ok(Opaque)
}

bindwise::grammar! {
    skip " ";
    token Int: i64 = r"[0-9]+";
    token Id = r"[a-z]+";
    pub Expr {
        Int = Int;
        #[serde(rename = "variable")]
        Var = Id;
        Call = callee:Id arguments:Parens<Expr>;
    }
    Parens<T> = "(" T ** "," ")";
}

// This compiles although its tree cannot be serialized.
bindwise::grammar! {
    #[parse_with(opaque)]
    token Secret: Opaque = "?";
    pub Hidden = Secret;
}

#[test]
fn a_tree_is_stored_as_its_values() {
    let tree = Expr::parse("f(1, x)").unwrap();
    let stored = serde_json::to_string(&tree).unwrap();
    assert_eq!(stored, r#"{"Call":{"callee":"f","arguments":[{"Int":1},{"variable":"x"}]}}"#);
    assert_eq!(serde_json::from_str::<bindwise::Node<Expr>>(&stored).unwrap(), tree);
    assert_eq!(Hidden::parse("?").unwrap().0, Opaque);
}

#[test]
fn an_error_is_stored_with_its_place() {
    let error = Expr::parse("f(1 x)").unwrap_err();
    let stored = serde_json::to_value(&error).unwrap();
    assert_eq!((&stored["kind"], &stored["span"]), (&json!("Syntax"), &json!({"start": 4, "end": 5})));
    assert_eq!(stored["expected"], json!([{"Literal": ")"}, {"Literal": ","}]));
    assert_eq!(serde_json::from_value::<bindwise::ParseError>(stored).unwrap(), error);
}

#[test]
fn an_error_of_the_printer_is_stored_with_its_cause() {
    let error = Expr::format("f(1 x)", 80).unwrap_err();
    let stored = serde_json::to_value(&error).unwrap();
    assert_eq!((&stored["kind"], &stored["cause"]["kind"]), (&json!("Parse"), &json!("Syntax")));
    assert_eq!(serde_json::from_value::<bindwise::PrintError>(stored).unwrap(), error);
}
