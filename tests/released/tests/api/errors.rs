use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};

use bindwise::{Edit, ErrorKind, Expected, Note, NoteKind, Options, ParseError, Reading, Recovered, Selection};

use crate::{Chain, Expr, implements};

implements!(ParseError: Error + Clone + Eq + Send + Sync + UnwindSafe + RefUnwindSafe + 'static);
implements!(ErrorKind: Copy + Debug + Eq + Hash + Send + Sync);
implements!(NoteKind: Copy + Debug + Eq + Hash + Send + Sync);
implements!(Expected: Clone + Debug + Display + Ord + Hash + Send + Sync);
implements!(Note: Clone + Debug + Eq + Send + Sync);
implements!(Reading: Clone + Debug + Display + Eq + Send + Sync);
implements!(Selection: Clone + Debug + Eq + Send + Sync);
implements!(Edit: Clone + Debug + Eq + Send + Sync);
implements!(Recovered<Chain>: Clone + Debug + PartialEq + Send + Sync);

const _: [ErrorKind; 6] = {
    use ErrorKind::*;
    [Syntax, Ambiguous, NonAssociative, Layout, Value, Limit]
};
const _: [NoteKind; 5] = {
    use NoteKind::*;
    [KeywordAsName, UnclosedBracket, UnclosedToken, UnclosedComment, MalformedToken]
};
const _: [Selection; 3] = [Selection::Brackets(String::new()), Selection::Impossible, Selection::Unknown];
const _: [Expected; 3] = [Expected::Token(String::new()), Expected::Literal(String::new()), Expected::EndOfInput];

#[test]
fn kinds() {
    let kinds = ["-", "a < b < c", "256"].map(|text| Expr::parse(text).unwrap_err().kind());
    assert_eq!(kinds, [ErrorKind::Syntax, ErrorKind::NonAssociative, ErrorKind::Value]);
}

#[test]
fn a_syntax_error() {
    let error = Expr::parse("a -\n(b ]").unwrap_err();
    let place: (Range<usize>, usize, usize) = (error.span(), error.line(), error.column());
    assert_eq!(place, (7..8, 2, 4));
    let (excerpt, found): ((&str, Range<usize>), Option<&str>) = (error.excerpt(), error.found());
    assert_eq!((excerpt, found), (("(b ]", 3..4), Some("]")));
    let (expected, summary): (&[Expected], &[String]) = (error.expected(), error.expected_summary());
    assert!(expected.contains(&Expected::Literal(")".to_owned())) && !summary.is_empty());
    let (message, _help): (&str, Option<String>) = (error.message(), error.help());
    assert!(error.to_string().contains(message));
}

#[test]
fn a_note() {
    let error = Expr::parse("a -\n (b").unwrap_err();
    let note: &Note = &error.notes()[0];
    let seen: (NoteKind, Range<usize>, usize, usize) = (note.kind(), note.span(), note.line(), note.column());
    assert_eq!(seen, (NoteKind::UnclosedBracket, 5..6, 2, 2));
    let message: &str = note.message();
    assert!(error.to_string().contains(message));
}

#[test]
fn readings() {
    let error = Chain::parse("x.x.x").unwrap_err();
    assert_eq!((error.kind(), error.has_more_readings()), (ErrorKind::Ambiguous, false));
    let readings: &[Reading] = error.readings();
    assert_eq!(readings.len(), 2);
    for reading in readings {
        let (production, text): (&str, Option<&str>) = (reading.production(), reading.text());
        assert!(production.ends_with("Join") && Chain::parse(text.unwrap()).is_ok());
        assert_eq!(reading.selection(), &Selection::Brackets(text.unwrap().to_owned()));
    }
}

#[test]
fn recovery() {
    let mut text = "[a, b".to_owned();
    let Recovered { tree, errors } = Expr::recover("[a, b");
    assert!(tree.as_ref().unwrap().is_repaired());
    let edits: &[Edit] = errors[0].repair();
    for edit in edits.iter().rev() {
        let (span, new, message): (Range<usize>, &str, &str) = (edit.span(), edit.text(), edit.message());
        text.replace_range(span, new);
        assert!(!message.is_empty());
    }
    assert_eq!(Expr::recover_with(&text, Options::new()), Recovered { tree, errors: Vec::<ParseError>::new() });
}
