//! What the compiler tells a grammar's author, as data. [`Diagnostic::message`] puts it into words.

mod lint;
pub(crate) mod text;

use std::ops::Range;

use crate::collections::Sorting;
use crate::span::Span;

pub use lint::{Level, Lint, Lints};

/// One mistake in a grammar.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// Whether the grammar still compiles.
    pub severity: Severity,
    /// Its name, if it has one.
    pub lint: Option<Lint>,
    /// One line, which starts in lower case.
    pub headline: String,
    /// The guilty token.
    pub span: Span,
    /// The productions and tokens that the headline names, as it writes them: `Name` or `Sort::Name`.
    pub items: Vec<String>,
    /// Whether the headline already says which fragments are involved, so that no note has to.
    pub names_fragments: bool,
    /// A text that shows the mistake.
    pub witness: Option<Box<Witness>>,
    /// The lines that follow the headline and the witness.
    pub notes: Vec<Note>,
    /// The changes that would mend it: the likeliest first, and those that give up a sentence last.
    pub fixes: Vec<Fix>,
}

/// Whether a [`Diagnostic`] stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// No parser is generated.
    Error,
    /// The parser is generated all the same.
    Warning,
}

/// One further line of a [`Diagnostic`].
#[derive(Clone, Debug)]
pub struct Note {
    /// What it says.
    pub text: String,
    /// The further place that it labels, if any.
    pub span: Option<Span>,
}

/// A text that the grammar's own parser has read in several ways, or refused.
#[derive(Clone, Debug)]
pub struct Witness {
    /// The whole input.
    pub text: String,
    /// The bytes in which the readings differ.
    pub focus: Range<usize>,
    /// Two or more, or none if the text is refused.
    pub readings: Vec<Reading>,
    /// Whether it has further readings.
    pub has_more: bool,
}

/// One way to read a [`Witness`].
#[derive(Clone, Debug)]
pub struct Reading {
    /// The focus on one line, with brackets around the nodes that set this reading apart.
    pub grouping: String,
    /// What else sets it apart, if anything.
    pub remark: Option<String>,
}

/// A change to the grammar.
#[derive(Clone, Debug)]
pub struct Fix {
    /// What to write, to follow the word "with".
    pub description: String,
    /// The changes to the block's text, which do not overlap. There are none if it has to be made elsewhere, as in a
    /// fragment.
    pub edits: Vec<Edit>,
    /// What it makes of an ambiguous witness. `None` if a note says what it does.
    pub effect: Option<Effect>,
    /// A sentence that has a tree now, and none with this fix.
    pub gives_up: Option<String>,
}

/// What a [`Fix`] makes of an ambiguous [`Witness`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    /// It has only the reading with this index.
    Leaves(usize),
    /// It has only a reading that it did not have before, with this grouping.
    Regroups(String),
    /// It has none, and needs brackets.
    Refuses,
}

/// One change to the text of a block.
#[derive(Clone, Debug)]
pub enum Edit {
    /// Puts the text directly before a token.
    Before(Span, String),
    /// Puts it directly after one.
    After(Span, String),
    /// Puts it in the place of some tokens.
    Replace(Place, String),
}

/// A row of tokens. Stable Rust cannot join their spans.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    /// The first token.
    pub first: Span,
    /// The last one.
    pub last: Span,
}

impl Witness {
    /// A text that has no tree.
    pub fn refused(text: String) -> Self {
        Self { focus: 0..text.len(), text, readings: Vec::new(), has_more: false }
    }
}

impl Fix {
    /// A fix that a note explains.
    pub fn new(description: String, edits: impl IntoIterator<Item = Edit>) -> Self {
        Self { description, edits: edits.into_iter().collect(), effect: None, gives_up: None }
    }

    /// Each edit as the bytes to replace and their new text, first to last. `bytes` tells where a token stands.
    ///
    /// If it cannot tell for one, there are none, since a part of the edits would do harm.
    pub fn splices(&self, bytes: &dyn Fn(Span) -> Option<Range<usize>>) -> Option<Vec<(Range<usize>, &str)>> {
        let mut splices = Vec::new();
        for edit in &self.edits {
            let (first, last) = (bytes(edit.place().first)?, bytes(edit.place().last)?);
            splices.push(match edit {
                Edit::Before(_, text) => (first.start..first.start, text.as_str()),
                Edit::After(_, text) => (last.end..last.end, text.as_str()),
                Edit::Replace(_, text) => (first.start..last.end, text.as_str()),
            });
        }
        splices.order_by_key(|(range, _)| range.start);
        Some(splices)
    }

    /// The index of the witness's reading that it leaves, if any.
    pub fn reading(&self) -> Option<usize> {
        if let Some(Effect::Leaves(index)) = self.effect { Some(index) } else { None }
    }
}

impl Edit {
    /// The tokens that it replaces, or the one that it stands beside.
    pub fn place(&self) -> Place {
        match *self {
            Self::Before(span, _) | Self::After(span, _) => Place::of(span),
            Self::Replace(place, _) => place,
        }
    }
}

impl Place {
    /// One token.
    pub fn of(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

impl Diagnostic {
    /// An error at `span`. The first line of `message` is the headline, and each further one a note.
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, span, &message.into())
    }

    /// The same with any severity.
    pub fn new(severity: Severity, span: Span, message: &str) -> Self {
        let mut lines = message.split('\n').map(str::to_owned);
        Self {
            severity,
            lint: None,
            headline: lines.next().unwrap_or_default(),
            span,
            items: Vec::new(),
            names_fragments: false,
            witness: None,
            notes: lines.map(|text| Note { text, span: None }).collect(),
            fixes: Vec::new(),
        }
    }

    /// Gives it a name.
    #[must_use]
    pub fn named(self, lint: Lint) -> Self {
        Self { lint: Some(lint), ..self }
    }

    /// Gives it a name, and the severity of a level. It is dropped if that allows it.
    pub fn at_level(self, lint: Lint, level: Level) -> Option<Self> {
        let severity = if level == Level::Deny { Severity::Error } else { Severity::Warning };
        (level != Level::Allow).then(|| Self { severity, ..self.named(lint) })
    }

    /// Records a production or a token that the headline names.
    #[must_use]
    pub fn about(mut self, item: impl Into<String>) -> Self {
        self.items.push(item.into());
        self
    }

    /// Adds a line.
    #[must_use]
    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(Note { text: text.into(), span: None });
        self
    }

    /// Adds any number of lines.
    #[must_use]
    pub fn notes(self, texts: impl IntoIterator<Item = String>) -> Self {
        texts.into_iter().fold(self, Self::note)
    }

    /// Adds a line about another place.
    #[must_use]
    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.notes.push(Note { text: text.into(), span: Some(span) });
        self
    }

    /// Adds any number of fixes.
    #[must_use]
    pub fn mended_by(mut self, fixes: impl IntoIterator<Item = Fix>) -> Self {
        self.fixes.extend(fixes);
        self
    }

    /// Gives it a witness.
    #[must_use]
    pub fn shown_by(self, witness: Witness) -> Self {
        Self { witness: Some(Box::new(witness)), ..self }
    }

    /// Whether it stops the build.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
