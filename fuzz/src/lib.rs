//! What has to hold for any text, in any language.

use bindwise::{ErrorKind, ParseError};

/// A cursor halfway through `text`.
pub fn middle(text: &str) -> usize {
    (0..=text.len() / 2).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// Asserts that an error lies in `text` and can be shown.
pub fn check_message(text: &str, error: &ParseError) {
    assert!(text.get(error.span()).is_some(), "{error:?} is not in the text");
    let message = error.to_string();
    assert!(!message.is_empty(), "{error:?} has no message");
    assert!(message.chars().all(|it| it == '\n' || !it.is_control()), "{message:?} has a control character");
}

/// The same for a real language, which also has to stay within the limits.
pub fn check_error(text: &str, error: &ParseError) {
    check_message(text, error);
    assert_ne!(error.kind(), ErrorKind::Limit, "{error}");
}

/// Holds a sort's `parse`, `recover` and `Display` against each other on a text, and completes in its middle.
#[macro_export]
macro_rules! check {
    ($sort:ty, $text:expr) => {{
        let text: &str = $text;
        let recovered = <$sort>::recover(text);
        recovered.errors.iter().for_each(|error| $crate::check_error(text, error));
        assert!(recovered.tree.as_ref().is_none_or(|tree| text.get(tree.span()).is_some()));
        let cursor = $crate::middle(text);
        assert!(<$sort>::complete(text, cursor).iter().all(|proposal| text.get(proposal.span()).is_some()));
        match <$sort>::parse(text) {
            Ok(tree) => {
                assert_eq!(recovered.errors, []);
                let printed = tree.to_string();
                assert!(<$sort>::parse(&printed).is_ok_and(|again| again == tree), "{printed:?} has another tree");
                assert!(recovered.tree == Some(tree));
            }
            Err(error) => {
                $crate::check_error(text, &error);
                assert_ne!(recovered.errors, []);
                _ = recovered.tree.map(|tree| tree.to_string());
            }
        }
    }};
}
