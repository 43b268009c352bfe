//! Runs the stages from a resolved grammar to its tables.

use bindwise_runtime::engine::{Extern, Language};

use crate::diagnostic::Diagnostic;
use crate::grammar::{Action, Grammar};
use crate::lexer::{Lexer, find_hiding};
use crate::lower::{Lowered, lower};
use crate::masks::{self, Bits};
use crate::tables::{Tables, encode, next_tests};
use crate::writer::Overflow;

/// How to compile.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Whether the masks prune the tables. For a given sequence of tokens it never changes the
    /// tree, and tests turn it off to show that.
    pub prune: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { prune: true }
    }
}

/// A grammar's parser, and the stages on the way to it.
pub struct Compiled {
    /// The tables, in the runtime's format.
    pub tables: Vec<u8>,
    /// The mask constants.
    pub masks: Vec<u64>,
    /// What a builder has to do, by action.
    pub actions: Vec<Action>,
    /// The plain productions.
    pub lowered: Lowered,
    /// The bits of their masks.
    pub bits: Bits,
    /// The parser's automaton.
    pub parser: Tables,
    /// The scanner's automaton.
    pub lexer: Lexer,
}

impl Compiled {
    /// The parser, with one function for each `extern` token.
    pub fn language<'a>(&'a self, externs: &'a [Extern]) -> Language<'a> {
        Language::new(&self.tables, &self.masks, externs)
    }
}

/// Builds the parser of a grammar that was read without errors. It runs no checks for ambiguity.
///
/// # Errors
///
/// If the priorities contradict each other, or the grammar is past a limit.
pub fn compile(grammar: &Grammar) -> Result<Compiled, Vec<Diagnostic>> {
    compile_with(grammar, Options::default())
}

/// The same with other options.
///
/// # Errors
///
/// As for [`compile`].
pub fn compile_with(grammar: &Grammar, options: Options) -> Result<Compiled, Vec<Diagnostic>> {
    compile_lowered(grammar, lower(grammar, find_hiding)?, options)
}

/// The stages after lowering.
pub(crate) fn compile_lowered(
    grammar: &Grammar,
    mut lowered: Lowered,
    options: Options,
) -> Result<Compiled, Vec<Diagnostic>> {
    let bits = masks::assign(&mut lowered);
    let parser = Tables::new(grammar, &lowered, &bits, options.prune).map_err(|error| vec![error])?;
    next_tests::settle(&mut lowered, &parser);
    let allowed: Vec<_> = (0..parser.automaton.states.len()).map(|state| parser.terminals_of(state).0).collect();
    let further: Vec<_> = parser.further.values().map(|further| further.rows()).collect();
    let lexer = Lexer::new(grammar, &lowered, &allowed, &further).map_err(|error| vec![error])?;
    let (tables, masks) =
        encode::encode(grammar, &lowered, &bits, &parser, &lexer).map_err(|Overflow(most, what)| {
            let message = format!(
                "the grammar is too large: it needs more than {most} {what}, and this production is in the most rows"
            );
            vec![Diagnostic::error(lowered.span(grammar, parser.automaton.commonest_production(&lowered)), message)]
        })?;
    let actions = std::mem::take(&mut lowered.actions);
    Ok(Compiled { tables, masks, actions, lowered, bits, parser, lexer })
}
