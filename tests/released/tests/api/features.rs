//! What the cargo features add.

#[test]
#[cfg(feature = "miette")]
fn miette_shows_an_error() {
    let error: Box<dyn miette::Diagnostic + Send + Sync> = crate::Expr::parse("a ]").unwrap_err().into();
    assert_eq!(error.labels().unwrap().map(|label| (label.offset(), label.len())).next(), Some((2, 1)));
}

#[cfg(feature = "serde")]
mod serde {
    use bindwise::{Node, ParseError, PrintError, Recovered};
    use serde_json::{Value, from_value, json, to_value};

    use crate::{Chain, Expr};

    #[test]
    fn a_tree_is_stored_as_its_value() {
        let tree = Expr::parse("[1] - a").unwrap();
        let stored = r#"{"Sub":[{"List":{"items":[{"Int":1}]}},{"Var":"a"}]}"#;
        assert_eq!(serde_json::to_string(&tree).unwrap(), stored);
        assert_eq!(serde_json::from_str::<Node<Expr<'_>>>(stored).unwrap(), tree);
    }

    /// What version 0.1.0 stored can be read, and is written again with all its fields.
    #[test]
    fn stored_errors_can_be_read() {
        let stored: Value = serde_json::from_str(include_str!("stored-0.1.0.json")).unwrap();
        let recovered: Recovered<Chain> = from_value(stored["recovered"].clone()).unwrap();
        let ambiguous: ParseError = from_value(stored["ambiguous"].clone()).unwrap();
        let unprinted: PrintError = from_value(stored["unprinted"].clone()).unwrap();
        assert_eq!((recovered.errors[0].span(), ambiguous.readings().len(), unprinted.span()), (2..2, 2, 2..3));
        let again = json!({ "recovered": recovered, "ambiguous": ambiguous, "unprinted": unprinted });
        assert!(has_all_of(&again, &stored), "{again:#}");

        let fresh = Chain::recover("(x");
        assert_eq!(from_value::<Recovered<Chain>>(to_value(&fresh).unwrap()).unwrap(), fresh);
    }

    fn has_all_of(new: &Value, old: &Value) -> bool {
        match old {
            Value::Object(fields) => {
                fields.iter().all(|(name, old)| new.get(name).is_some_and(|it| has_all_of(it, old)))
            }
            Value::Array(elements) => elements.iter().enumerate().all(|(at, old)| has_all_of(&new[at], old)),
            _ => new == old,
        }
    }
}
