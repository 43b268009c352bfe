//! Runs the conformance cases through the engine, and through the model that the engine is held against.

mod cases;
mod compiled;
mod composition;

use bindwise_compiler::diagnostic::Severity;
use bindwise_compiler::grammar::Grammar;
use bindwise_compiler::interpret::{Interpreter, Options};
use bindwise_compiler::resolve::read_str;
use bindwise_model::{Model, Verdict};

use cases::{Case, agrees, outcome, read};

macro_rules! groups {
    ($($group:ident,)*) => {$(
        mod $group {
            const FILE: &str = include_str!(concat!("cases/", stringify!($group), ".cases"));

            #[test]
            fn engine() {
                super::check_group(FILE, super::engine_faults);
            }

            #[test]
            fn model() {
                super::check_group(FILE, super::model_faults);
            }
        }
    )*};
}

groups! {
    context,
    errors,
    general,
    layout,
    lines,
    operators,
    priorities,
    tokens,
}

#[test]
fn printing() {
    check_group(include_str!("cases/printing.cases"), |case| {
        let grammar = resolve(case);
        let (parser, entry) =
            (Interpreter::new(&grammar, Options::default()).unwrap(), grammar.entries().next().unwrap());
        let print = |text: &str| {
            let tree = parser.parse(entry, text).unwrap();
            let printed = parser.print(&tree, tree.nodes.len() - 1, usize::MAX).text;
            assert_eq!(outcome(parser.parse(entry, &printed)), format!("{tree:?}"), "{printed}");
            format!("prints \"{printed}\"")
        };
        faults(case, print, |got, wanted| cases::squeeze(got) == cases::squeeze(wanted))
    });
}

fn check_group(file: &str, faults_of: fn(&Case) -> Vec<String>) {
    let cases = read(file);
    assert!(!cases.is_empty() && cases.iter().all(|case| !case.inputs.is_empty()), "a case has no input");
    let faults: Vec<String> = cases.iter().flat_map(faults_of).collect();
    assert!(faults.is_empty(), "{} failed:\n{}", faults.len(), faults.join("\n"));
}

fn resolve(case: &Case) -> Grammar {
    let (grammar, diagnostics) = read_str(&case.grammar);
    assert!(diagnostics.iter().all(|it| it.severity != Severity::Error), "{}: {diagnostics:?}", case.name);
    grammar
}

fn faults(case: &Case, parse: impl Fn(&str) -> String, agrees: fn(&str, &str) -> bool) -> Vec<String> {
    let results = case.inputs.iter().map(|(text, wanted)| (text, wanted, parse(text)));
    let wrong = results.filter(|(_, wanted, got)| !agrees(got, wanted));
    wrong.map(|(text, wanted, got)| format!("{}: {text:?}\n  wanted {wanted}\n     got {got}", case.name)).collect()
}

fn engine_faults(case: &Case) -> Vec<String> {
    if case.needs_rustc() {
        return faults(case, compiled::parser(case), agrees);
    }
    let grammar = resolve(case);
    let entry = grammar.entries().next().unwrap();
    match Interpreter::new(&grammar, Options { prune: true }) {
        Ok(parser) => faults(case, |text| outcome(parser.parse(entry, text)), agrees),
        Err(diagnostics) => vec![format!("{}: {diagnostics:?}", case.name)],
    }
}

/// The model runs no Rust code of the grammar's, and gives only the kind of an error.
fn model_faults(case: &Case) -> Vec<String> {
    if case.needs_rustc() {
        return Vec::new();
    }
    let grammar = resolve(case);
    let (model, entry) = (Model::new(&grammar), grammar.entries().next().unwrap());
    let parse = |text: &str| match model.parse_text(entry, text) {
        Ok(Verdict::Tree(tree)) => tree,
        Ok(Verdict::Ambiguous(_)) => "error Ambiguous".into(),
        Ok(error) => format!("error {error:?}"),
        Err(undecided) => format!("no verdict: {undecided:?}"),
    };
    faults(case, parse, |got, wanted| got == wanted || got.starts_with("error ") && wanted.starts_with(got))
}
