//! The compiler's diagnostics as messages, with their places in the grammar's files.

use std::ops::Range;

use bindwise_compiler::diagnostic::{Diagnostic, Fix, Witness};
use bindwise_compiler::span::Span;
use serde_json::{Value, json};

use crate::message::{Message, Severity};
use crate::source::Source;

/// Finds the file and the bytes of a span.
pub type Locate<'l> = &'l dyn Fn(Span) -> Option<(&'l Source, Range<usize>)>;

/// `fallback` is where to point if the diagnostic's own span lies in no file.
pub fn message(diagnostic: &Diagnostic, fallback: Option<Span>, locate: Locate<'_>) -> Message {
    let placed = |message: Message, place: Option<_>| match place {
        Some((source, bytes)) => message.at(source, bytes),
        None => message,
    };
    let severity = if diagnostic.is_error() { Severity::Error } else { Severity::Warning };
    let mut message = Message::new(severity, diagnostic.message()).with("headline", &*diagnostic.headline);
    if let Some(lint) = diagnostic.lint {
        message = message.with("name", lint.name());
    }
    if let Some(witness) = &diagnostic.witness {
        message = message.with("witness", witness_json(witness));
    }
    if !diagnostic.notes.is_empty() {
        let notes = diagnostic.notes.iter().map(|note| placed(Message::note(&note.text), note.span.and_then(locate)));
        message = message.with("notes", notes.map(|note| note.to_json()).collect::<Value>());
    }
    if !diagnostic.fixes.is_empty() {
        message = message.with("fixes", diagnostic.fixes.iter().map(|fix| fix_json(fix, locate)).collect::<Value>());
    }
    placed(message, locate(diagnostic.span).or_else(|| locate(fallback?)))
}

fn witness_json(Witness { text, focus, readings, .. }: &Witness) -> Value {
    let readings: Value = readings.iter().map(|reading| &*reading.grouping).collect();
    json!({ "text": text, "span": [focus.start, focus.end], "readings": readings })
}

fn fix_json(fix: &Fix, locate: Locate<'_>) -> Value {
    let source = fix.edits.first().and_then(|edit| locate(edit.place().first));
    let splices = fix.splices(&|span| locate(span).map(|(_, bytes)| bytes)).unwrap_or_default();
    let edit = |(source, _): &(&Source, _), (bytes, text): &(Range<usize>, &str)| {
        let (line, column) = source.position(bytes.start);
        json!({ "file": source.name, "span": [bytes.start, bytes.end], "line": line, "column": column, "text": text })
    };
    let edits: Value = source.iter().flat_map(|source| splices.iter().map(|splice| edit(source, splice))).collect();
    let mut json = json!({ "description": fix.description, "edits": edits });
    if let Some(text) = &fix.gives_up {
        json["gives_up"] = json!(text);
    }
    json
}
