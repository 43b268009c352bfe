//! Any text as a grammar, through all stages and checks. What follows a line `---` is then parsed with it.

#![no_main]

use bindwise_compiler::diagnostic::{Diagnostic, Severity};
use bindwise_compiler::interpret::{Interpreter, Options};
use bindwise_compiler::{expand, resolve};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (block, input) = text.split_once("\n---\n").unwrap_or((text, ""));
    let Ok(tokens) = block.parse() else { return };
    assert!(expand(tokens).diagnostics.iter().all(|it| !it.message.is_empty()));

    let (grammar, diagnostics) = resolve::read_str(block);
    if diagnostics.iter().any(|it: &Diagnostic| it.severity == Severity::Error) || grammar.export.is_some() {
        return;
    }
    let Ok(interpreter) = Interpreter::new(&grammar, Options::default()) else { return };
    for entry in grammar.entries() {
        let errors = interpreter.recover(entry, input).1;
        assert!(errors.iter().all(|error| input.get(error.span()).is_some() && !error.to_string().is_empty()));
    }
});
