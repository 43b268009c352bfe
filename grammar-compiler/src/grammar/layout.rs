//! Layout rules: conditions on the lines and columns of a production's parts.

use std::ops::Range;

pub use bindwise_runtime::tables::layout::{Operation, RuleKind};

use crate::diagnostic::Place;

/// The layout attributes of one production. Positions are indices into its symbols.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// Its rules.
    pub rules: Vec<LayoutRule>,
    /// Whether it has `#[ignore_layout]`.
    pub ignored: bool,
    /// The attributes on the production that all of this comes from.
    pub written: Vec<WrittenLayout>,
}

/// Where a layout attribute stands, and what it became.
#[derive(Clone, Debug)]
pub struct WrittenLayout {
    /// Its name.
    pub name: String,
    /// All of it.
    pub place: Place,
    /// Its indices into [`Layout::rules`], of which `#[ignore_layout]` has none.
    pub rules: Range<usize>,
}

/// One layout attribute.
#[derive(Clone, Debug, PartialEq)]
pub enum LayoutRule {
    /// `#[align(a, b, ..)]`, in the order of the text.
    Align(Vec<usize>),
    /// `#[align(list)]`
    AlignElements(usize),
    /// `#[offside]`, `#[indent]`, `#[newline]`, `#[newline_indent]` or `#[same_line]`, with its anchor and its subject.
    Pair(RuleKind, usize, usize),
    /// `#[single_line(a, b, ..)]` in the order of the text. With none it is about the whole production.
    SingleLine(Vec<usize>),
    /// `#[layout(..)]` in postfix order, and as it was written.
    Compare(Vec<(Operation, usize)>, String),
}

impl LayoutRule {
    /// The symbols for which it matters whether they are empty.
    pub fn named(&self) -> Vec<usize> {
        match self {
            Self::Align(parts) | Self::SingleLine(parts) => parts.clone(),
            Self::AlignElements(_) => Vec::new(),
            Self::Pair(_, anchor, subject) => vec![*anchor, *subject],
            Self::Compare(program, _) => {
                program.iter().filter(|(it, _)| it.names_a_part()).map(|&(_, part)| part).collect()
            }
        }
    }
}
