//! A grammar made ready to run, with stand-ins for what only rustc can.

use bindwise_compiler::compose;
use bindwise_compiler::grammar::{Grammar, SortId, SymbolKind, name_of};
use bindwise_compiler::interpret::{Interpreter, Options, Tree};

use super::loaded::Loaded;
use super::stand_ins::{do_without_rust, replace_extern};
use super::values::Values;
use crate::arguments::ParserOptions;
use crate::message::Message;
use crate::output::{Status, Stop};
use crate::source::Source;

pub struct Parser {
    pub loaded: Loaded,
    pub grammar: Grammar,
    pub interpreter: Interpreter,
    pub entry: SortId,
    pub values: Values,
    /// How this parser differs from the one that the macro makes.
    pub caveats: Vec<Message>,
}

impl Parser {
    pub fn new(options: &ParserOptions) -> Result<Self, Stop> {
        Self::changed(options, |_| Ok(()))
    }

    /// The parser of the grammar after a change to it.
    pub fn changed(
        options: &ParserOptions,
        change: impl FnOnce(&mut Grammar) -> Result<(), Stop>,
    ) -> Result<Self, Stop> {
        let loaded = Loaded::new(&options.grammar)?;
        let mut grammar = loaded.grammar()?;
        let entry = entry(&grammar, options.sort.as_deref())?;
        grammar.sorts[entry.0].public = true;
        change(&mut grammar)?;
        let mut caveats = Vec::new();
        for given in &options.externs {
            caveats.extend(replace_extern(&mut grammar, given)?);
        }
        caveats.extend(do_without_rust(&mut grammar));
        let interpreter = Interpreter::new(&grammar, Options::default()).map_err(|mut errors| {
            compose::relocate(&grammar, &mut errors);
            loaded.refuse(&errors)
        })?;
        Ok(Self { values: Values::new(&grammar), loaded, grammar, interpreter, entry, caveats })
    }

    /// The tree of an input, or all its errors.
    pub fn tree<'a>(&'a self, source: &'a Source) -> Result<Tree<'a>, Stop> {
        let (tree, errors) = self.interpreter.recover(self.entry, source.text());
        let bad_values = tree.iter().flat_map(|tree| self.values.faults(tree, source.text()));
        let errors = errors.iter().map(|it| (it.span().start, Message::of_parse_error(it, source)));
        let mut errors: Vec<_> = errors
            .chain(bad_values.map(|it| (it.span.start, Message::of_bad_value(it.span, &it.cause, source))))
            .collect();
        errors.sort_by_key(|(start, _)| *start);
        match tree {
            Some(tree) if errors.is_empty() => Ok(tree),
            _ => Err(Stop::Failed(Status::Faulty, errors.into_iter().map(|(_, message)| message).collect())),
        }
    }
}

fn entry(grammar: &Grammar, wanted: Option<&str>) -> Result<SortId, Stop> {
    let name = |id: SortId| name_of(&grammar.sort(id).name);
    let entries: Vec<SortId> = grammar.entries().collect();
    let list = entries.iter().map(|&id| format!("`{}`", name(id))).collect::<Vec<_>>().join(", ");
    if let Some(wanted) = wanted {
        let found = grammar.sort_ids().find(|&id| name(id) == wanted && grammar.sort(id).instance.is_none());
        return found.ok_or_else(|| Stop::unable(format!("there is no sort `{wanted}`; the `pub` ones are {list}")));
    }
    let reached: Vec<Vec<bool>> = entries.iter().map(|&id| reached_from(grammar, id)).collect();
    let is_top = |&(at, id): &(usize, &SortId)| reached.iter().enumerate().all(|(other, it)| other == at || !it[id.0]);
    match entries.iter().enumerate().filter(is_top).collect::<Vec<_>>()[..] {
        [(_, &only)] => Ok(only),
        _ => Err(Stop::unable(format!("the grammar has several entry points; choose one with `--sort`: {list}"))),
    }
}

fn reached_from(grammar: &Grammar, start: SortId) -> Vec<bool> {
    let mut reached = vec![false; grammar.sorts.len()];
    let mut pending = vec![start];
    while let Some(sort) = pending.pop() {
        for symbol in grammar.sort(sort).productions.iter().flat_map(|&id| &grammar.production(id).symbols) {
            symbol.walk(&mut |symbol| match &symbol.kind {
                SymbolKind::Sort(used) if !std::mem::replace(&mut reached[used.sort.0], true) => {
                    pending.push(used.sort)
                }
                _ => {}
            });
        }
    }
    reached
}
