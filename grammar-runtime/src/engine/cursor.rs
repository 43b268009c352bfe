//! One parse in progress.

use alloc::vec::Vec;
use core::ops::Range;

use super::glr::Glr;
use super::graph::{Graph, NodeId};
use super::judge::Judge;
use super::layout::Bounds;
use super::{BadValue, Exceeded, Language, Setup};
use crate::error::ErrorKind;
use crate::scan::{Match, Token};

/// A node that is `Ambiguous` or `NonAssociative`. It counts only if the rest of the input has no syntax error.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub kind: ErrorKind,
    pub span: Range<u32>,
}

impl Fault {
    pub fn span(&self) -> Range<usize> {
        self.span.start as usize..self.span.end as usize
    }
}

/// Why a parse stopped, before it is put into words.
#[derive(Debug)]
pub(crate) enum Failure {
    /// No reading is left. All was certainly well up to this offset.
    Syntax {
        sound_until: u32,
    },
    Fault(Fault),
    Value(BadValue),
    Limit(Exceeded),
}

impl From<Exceeded> for Failure {
    fn from(exceeded: Exceeded) -> Self {
        Self::Limit(exceeded)
    }
}

/// All readings of the start of a text.
pub(crate) struct Cursor<'t, 'i> {
    pub language: &'t Language<'t>,
    pub input: &'i str,
    pub entry: usize,
    pub graph: Graph,
    pub judge: Judge<'t, 'i>,
    /// The faults of the nodes on the flat stack, children before parents.
    pub faults: Vec<Fault>,
    pub(super) glr: Glr,
    pub(super) bounds: Bounds,
    /// The next tokens, each with the readings that take it.
    pub(super) choices: Vec<(Token, NodeId)>,
    pub(super) matches: Vec<Match>,
}

impl<'t, 'i> Cursor<'t, 'i> {
    /// A cursor at the start of `input`, which is to be the entry point with this index.
    pub fn new(language: &'t Language<'t>, entry: usize, input: &'i str, setup: Setup) -> Self {
        let start = if input.starts_with('\u{feff}') { 3 } else { 0 };
        Self {
            language,
            input,
            entry,
            graph: Graph::new(entry as u32, start),
            judge: Judge::new(language, input, setup),
            faults: Vec::new(),
            glr: Glr::default(),
            bounds: Bounds::default(),
            choices: Vec::new(),
            matches: Vec::new(),
        }
    }

    /// A cursor at the start of `input`, with the same limits and first state.
    pub fn restarted<'n>(&self, input: &'n str) -> Cursor<'t, 'n> {
        let hooks = self.judge.hooks.as_ref().map(|hooks| hooks.restarted());
        Cursor::new(self.language, self.entry, input, Setup { hooks, ..self.judge.budget.limits.into() })
    }

    /// A cursor with the same readings, in a text that begins as this one does.
    pub fn fork<'n>(&self, input: &'n str) -> Cursor<'t, 'n> {
        let mut fork = self.restarted(input);
        fork.graph = self.graph.clone();
        fork.judge.inherit(&self.judge);
        fork
    }

    /// Takes the stack of another cursor in the same text, its faults, and what it has learned of the text.
    pub fn take_over(&mut self, other: Cursor<'_, 'i>) {
        let Judge { budget, lines, scanner, masks, .. } = other.judge;
        (self.graph, self.faults) = (other.graph, other.faults);
        (self.judge.budget, self.judge.lines, self.judge.scanner, self.judge.masks) = (budget, lines, scanner, masks);
    }

    /// Takes the first ambiguity, or else the first fault of any kind.
    #[cold]
    pub(super) fn worst_fault(&mut self) -> Option<Failure> {
        let ambiguity = self.faults.iter().find(|fault| fault.kind == ErrorKind::Ambiguous);
        ambiguity.or(self.faults.first()).cloned().map(Failure::Fault)
    }
}
