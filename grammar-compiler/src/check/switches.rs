//! The comments that turn the formatter off and on have to be comments.

use crate::compile::Compiled;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;

use super::idle_externs;

pub(super) fn check(grammar: &Grammar, compiled: &Compiled, diagnostics: &mut Vec<Diagnostic>) {
    let externs = idle_externs(grammar);
    let language = compiled.language(&externs);
    for (text, span) in grammar.format.switches.iter().flatten() {
        let end = bindwise_runtime::spell::Speller::new(&language).layout_end(&format!("{text}\n"), 0);
        // An `extern` function, which cannot be called here, may match it.
        if externs.is_empty() && (text.trim().is_empty() || end.is_none_or(|end| end < text.trim_end().len())) {
            let message = format!("{text:?} is no comment of this grammar, so the formatter would never meet it");
            diagnostics.push(
                Diagnostic::error(*span, message).note("write all of the comment, as in `off = \"// fmt: off\"`"),
            );
        }
    }
}
