//! Any text as a grammar, through all stages and checks. Its parser then gets what follows a line `---`, and a few of
//! its own sentences.

#![no_main]

use bindwise_compiler::diagnostic::{Diagnostic, Severity};
use bindwise_compiler::grammar::SortId;
use bindwise_compiler::interpret::{Interpreter, Options};
use bindwise_compiler::{expand, resolve};
use bindwise_fuzz::{check_message, middle};

const SENTENCES: usize = 3;
const WIDTH: usize = 12;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (block, input) = text.split_once("\n---\n").unwrap_or((text, ""));
    let Ok(tokens) = block.parse() else { return };
    assert!(expand(tokens).diagnostics.iter().all(|it| !it.message().is_empty()));

    let (grammar, diagnostics) = resolve::read_str(block);
    if diagnostics.iter().any(|it: &Diagnostic| it.severity == Severity::Error) || grammar.export.is_some() {
        return;
    }
    let Ok(interpreter) = Interpreter::new(&grammar, Options::default()) else { return };
    for entry in grammar.entries() {
        let sentences: Vec<String> =
            interpreter.sample(entry, 0, |sampler| sampler.max_tokens(12).take(SENTENCES).collect());
        for text in sentences.iter().map(String::as_str).chain([input]) {
            check_text(&interpreter, entry, text);
        }
    }
});

fn check_text(interpreter: &Interpreter, entry: SortId, text: &str) {
    let (tree, errors) = interpreter.recover(entry, text);
    errors.iter().for_each(|error| check_message(text, error));
    assert!(interpreter.complete(entry, text, middle(text)).iter().all(|proposal| text.get(proposal.span()).is_some()));

    let Some(tree) = tree else { return };
    interpreter.print(&tree, tree.nodes.len() - 1, WIDTH);
    if errors.is_empty() {
        let formatted = interpreter.format(entry, text, WIDTH).unwrap_or_else(|error| panic!("{text:?}: {error}"));
        let again = interpreter.parse(entry, &formatted).map(|again| format!("{again:?}"));
        assert_eq!(again, Ok(format!("{tree:?}")), "{text:?} became {formatted:?}");
        assert_eq!(interpreter.format(entry, &formatted, WIDTH).as_ref(), Ok(&formatted), "from {text:?}");
    }
}
