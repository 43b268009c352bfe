//! Errors, warnings and notes, for people and for tools.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use bindwise_runtime::{ErrorKind, ParseError};
use serde_json::{Map, Value, json};

use crate::source::Source;
use crate::text::printable;

/// How much of a long span, and of the line around it, is kept for showing.
const MOST_SHOWN: usize = 400;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

pub struct Message {
    pub severity: Severity,
    /// A headline, and perhaps further lines.
    text: String,
    /// Further fields of its JSON object.
    data: Map<String, Value>,
    place: Option<Place>,
    notes: Vec<Message>,
}

struct Place {
    file: String,
    line: usize,
    excerpt: Option<Excerpt>,
}

struct Excerpt {
    column: usize,
    span: Range<usize>,
    lines: String,
    marked: Range<usize>,
    /// Whether `lines` begins where its first line does.
    is_whole: bool,
}

impl Message {
    pub fn new(severity: Severity, text: impl Into<String>) -> Self {
        Self { severity, text: text.into(), data: Map::new(), place: None, notes: Vec::new() }
    }

    pub fn error(text: impl Into<String>) -> Self {
        Self::new(Severity::Error, text)
    }

    pub fn note(text: impl Into<String>) -> Self {
        Self::new(Severity::Note, text)
    }

    pub fn of_parse_error(error: &ParseError, source: &Source) -> Self {
        let notes = error.notes().iter().map(|note| match note.span().start == error.span().start {
            true => Self::note(note.message()),
            false => Self::note(note.message()).at(source, note.span()),
        });
        let repair = error.repair_lines(Some(&|offset| source.position(offset)));
        let mut notes: Vec<Self> = notes.chain(error.help().into_iter().chain(repair).map(Self::note)).collect();
        if source.file.had_other_line_ends() && error.expected().iter().any(|it| it.to_string().contains("\\r")) {
            notes.push(Self::note("line ends were read as `\\n`; `--keep-line-ends` leaves them as they are"));
        }
        Self { notes, ..Self::error(error.message()) }
            .with("kind", format!("{:?}", error.kind()))
            .at(source, error.span())
    }

    pub fn of_bad_value(span: Range<usize>, cause: &str, source: &Source) -> Self {
        let text = format!("invalid value `{}`: {cause}", source.quote(&span));
        Self::error(text).with("kind", format!("{:?}", ErrorKind::Value)).at(source, span)
    }

    /// Adds a field that only its JSON object has.
    pub fn with(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.data.insert(name.to_owned(), value.into());
        self
    }

    pub fn on_line(self, file: &str, line: usize) -> Self {
        Self { place: Some(Place { file: file.to_owned(), line, excerpt: None }), ..self }
    }

    pub fn at(self, source: &Source, span: Range<usize>) -> Self {
        let text = source.text();
        let floor = |offset: usize| (0..=offset).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let end = floor(span.end.min(span.start + MOST_SHOWN));
        let (least, most) = (floor(span.start.saturating_sub(MOST_SHOWN)), floor(end + MOST_SHOWN));
        let from = text[least..span.start].rfind('\n').map_or(least, |at| least + at + 1);
        let to = text[end..most].find('\n').map_or(most, |at| end + at);
        let (line, column) = source.position(span.start);
        let (lines, marked) = (text[from..to].to_owned(), span.start - from..end - from);
        let excerpt = Excerpt { column, span, lines, marked, is_whole: from == 0 || from > least };
        Self { place: Some(Place { file: source.name.clone(), line, excerpt: Some(excerpt) }), ..self }
    }

    pub fn render(&self, colour: bool) -> String {
        let groups: Vec<Group<'_>> = [self].into_iter().chain(&self.notes).map(Self::group).collect();
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&groups) + if self.place.is_some() { "\n\n" } else { "\n" }
    }

    fn group(&self) -> Group<'_> {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let group = Group::with_title(level.primary_title(printable(&self.text)));
        let Some(Place { file, line, excerpt }) = &self.place else { return group };
        let origin = Origin::path(printable(file)).line(*line);
        let Some(excerpt) = excerpt else { return group.element(origin) };
        let mark = AnnotationKind::Primary.span(excerpt.marked.clone());
        let snippet = Snippet::source(&excerpt.lines).line_start(*line).annotation(mark);
        match excerpt.is_whole {
            true => group.element(snippet.path(printable(file))),
            false => group.element(origin.char_column(excerpt.column)).element(snippet),
        }
    }

    pub fn to_json(&self) -> Value {
        let severity = ["error", "warning", "note"][self.severity as usize];
        let mut value = Value::Object(self.data.clone());
        (value["severity"], value["text"]) = (json!(severity), json!(self.text));
        if let Some(Place { file, line, excerpt }) = &self.place {
            (value["file"], value["line"]) = (json!(file), json!(line));
            if let Some(Excerpt { column, span, .. }) = excerpt {
                (value["column"], value["span"]) = (json!(column), json!([span.start, span.end]));
            }
        }
        if !self.notes.is_empty() {
            value["notes"] = self.notes.iter().map(Self::to_json).collect();
        }
        value
    }
}
