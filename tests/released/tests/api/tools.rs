//! Printing, completion and samples.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;

use bindwise::sample::{Coverage, EntryPoint, Fault, Sampler, Witness, check, check_resolvable};
use bindwise::{Comment, Completion, ErrorKind, Node, ParseError, PrintError, PrintErrorKind, Sort};

use crate::{Chain, Expr, implements};

implements!(PrintError: Error + Clone + Eq + From<ParseError> + Send + Sync + 'static);
implements!(PrintErrorKind: Copy + Debug + Eq + Hash + Send + Sync);
implements!(Comment<'static>: Copy + Debug + Eq + Hash + Send + Sync);
implements!(Completion: Clone + Debug + Display + Eq + Send + Sync + 'static);
implements!(Expr<'static>: EntryPoint);
implements!(Sampler<'static>: Iterator<Item = String> + Debug);
implements!(Coverage: Clone + Debug + Eq + Send + Sync);
implements!(Witness: Error + Clone + Eq + Send + Sync + 'static);
implements!(Fault: Copy + Debug + Eq + Hash + Send + Sync);

const _: [PrintErrorKind; 5] = {
    use PrintErrorKind::*;
    [Token, EmptyList, Misplaced, Misread, Parse]
};
const _: [Fault; 3] = [Fault::Ambiguous, Fault::Unresolvable, Fault::Lost];

#[test]
fn printing() {
    let source = "not (a - b)";
    let tree = Expr::parse(source).unwrap();
    let texts: [Result<String, PrintError>; 7] = [
        Node::try_to_string(&tree),
        Node::pretty_print(&tree, 5_usize),
        Sort::try_to_string(&*tree),
        Sort::pretty_print(&*tree, 5_usize),
        Ok(tree.to_string()),
        Ok(Expr::to_string(&tree)),
        Expr::format(source, 5_usize),
    ];
    for text in texts {
        assert_eq!(Expr::parse(&text.unwrap()).unwrap(), tree);
    }
}

#[test]
fn errors_in_printing() {
    let kinds = [Expr::Var("not"), Expr::List { items: Vec::new() }].map(|it| it.try_to_string().unwrap_err().kind());
    assert_eq!(kinds, [PrintErrorKind::Token, PrintErrorKind::EmptyList]);
    let error = Expr::format("a ]", 80).unwrap_err();
    let seen: (PrintErrorKind, Range<usize>, Option<&ParseError>) = (error.kind(), error.span(), error.parse_error());
    assert_eq!(seen, (PrintErrorKind::Parse, 2..3, Expr::parse("a ]").err().as_ref()));
}

#[test]
fn comments() {
    let comments: Result<Vec<Comment<'static>>, ParseError> = Expr::comments("a # one");
    let seen: Vec<(&'static str, Range<usize>)> = comments.unwrap().iter().map(|it| (it.text(), it.span())).collect();
    assert_eq!(seen, [("# one", 2..7)]);
}

#[test]
fn completion() {
    let all: Vec<Completion> = Expr::complete("a - no", 6_usize);
    let not = all.iter().find(|it| it.production() == "Expr::Not").unwrap();
    let about: (&[String], &str, bool) = (not.productions(), not.doc(), not.is_continuation());
    assert_eq!(about, (&["Expr::Not".to_owned()][..], "A negation.", false));
    let edit: (Range<usize>, &str, String) = (not.span(), not.text(), not.snippet());
    assert_eq!(edit, (4..6, "not $Expr", "not ${1:Expr}".to_owned()));
    let placeholders: &[Range<usize>] = not.placeholders();
    assert_eq!((placeholders.len(), placeholders[0].clone()), (1, 4..9));
    assert_eq!(not.to_string(), "not $Expr");
}

#[test]
fn samples() {
    let sampler: Sampler<'static> = Sampler::new::<Expr<'static>>(1_u64).max_tokens(10_usize);
    assert_eq!(sampler.take(10).filter(|sentence| Expr::parse(sentence).is_ok()).count(), 10);

    let searched: Result<Coverage, Witness> = Sampler::new::<Chain>(1).search(100_usize);
    let Witness { fault, text, error, .. } = searched.unwrap_err();
    let witness: (Fault, String, ParseError) = (fault, text, error);
    assert_eq!((witness.0, witness.2.kind()), (Fault::Ambiguous, ErrorKind::Ambiguous));
    assert!(Chain::parse(&witness.1).is_err());

    let Coverage { sentences, unused, resolvable, .. } =
        Sampler::new::<Chain>(1).max_tokens(8).allow_resolvable().search(100).unwrap();
    let coverage: (usize, Vec<String>, Option<Witness>) = (sentences, unused, resolvable);
    assert!(coverage.0 > 0 && coverage.1.is_empty() && coverage.2.is_some());
}

#[test]
fn one_line_tests() {
    bindwise::grammar! { pub Bit { Zero = "0"; One = "1"; } }
    let coverages: [Coverage; 2] = [check::<Bit>(), check_resolvable::<Bit>()];
    assert!(coverages.iter().all(|it| it.unused.is_empty() && it.resolvable.is_none()));
}
