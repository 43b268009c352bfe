//! Words a list of expected tokens, with the name of a sort in place of the many that can begin it.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::syntax::{Diagnosis, as_expected};
use crate::limits::Exceeded;
use crate::tables::format::{END, NONE};
use crate::tables::line_tests::Ending;
use crate::tables::{Item, Tables};

/// A list of more tokens than this is summarised.
const SHORT_LIST: usize = 6;
/// No list has more entries than this.
const LONGEST_LIST: usize = 16;
/// A phrase that the grammar did not choose stands for at least this many tokens.
const FEWEST_REPLACED: usize = 3;

/// A phrase, and the terminals that it can stand for.
struct Group<'t> {
    phrase: &'t str,
    /// Whether the grammar chose the phrase.
    chosen: bool,
    terminals: Vec<u16>,
}

impl Diagnosis<'_, '_, '_> {
    /// What was expected, as the message lists it.
    pub(super) fn summary(&mut self) -> Result<Vec<String>, Exceeded> {
        let (tables, terminals) = (&self.cursor.language.tables, &self.expected);
        let mut groups: Vec<Group<'_>> = Vec::new();
        for &terminal in terminals {
            for state in self.cursor.states_taking(&self.dead_end.nodes, terminal)? {
                for item in tables.items(tables.state(state)) {
                    let Some((phrase, chosen)) = phrase_of(tables, item).filter(|_| tables.item_takes(item, terminal))
                    else {
                        continue;
                    };
                    match groups.iter_mut().find(|group| group.phrase == phrase) {
                        Some(group) if group.terminals.contains(&terminal) => {}
                        Some(group) => group.terminals.push(terminal),
                        None => groups.push(Group { phrase, chosen, terminals: alloc::vec![terminal] }),
                    }
                }
            }
        }

        let mut left = terminals.to_vec();
        let mut phrases = Vec::new();
        loop {
            let mut largest: Option<&Group<'_>> = None;
            for group in &mut groups {
                group.terminals.retain(|terminal| left.contains(terminal));
                let size = group.terminals.len();
                let is_worth_it =
                    if group.chosen { size > 0 } else { terminals.len() > SHORT_LIST && size >= FEWEST_REPLACED };
                if is_worth_it && largest.is_none_or(|largest| size > largest.terminals.len()) {
                    largest = Some(group);
                }
            }
            let Some(group) = largest else { break };
            left.retain(|terminal| !group.terminals.contains(terminal));
            phrases.push(String::from(group.phrase));
        }
        for terminal in left {
            let phrase = name_of(tables, terminal);
            if !phrases.contains(&phrase) {
                phrases.push(phrase);
            }
        }
        if phrases.len() > LONGEST_LIST {
            let others = phrases.len() - (LONGEST_LIST - 1);
            phrases.truncate(LONGEST_LIST - 1);
            phrases.push(format!("one of {others} others"));
        }
        Ok(phrases)
    }
}

/// A terminal as messages name it.
pub(crate) fn name_of(tables: &Tables<'_>, terminal: u16) -> String {
    match tables.wording(terminal).phrase {
        "" => as_expected(tables, terminal).to_string(),
        phrase => phrase.into(),
    }
}

/// The phrase for what an item waits for, and whether the grammar chose it.
fn phrase_of<'t>(tables: &Tables<'t>, item: Item) -> Option<(&'t str, bool)> {
    let production = tables.production(item.production);
    let next = tables.symbols(production).nth(item.dot).filter(|&next| next != END)?;
    let wording = tables.wording(next);
    if usize::from(next) >= tables.terminal_count && !wording.phrase.is_empty() {
        return Some((wording.phrase, wording.is_chosen));
    }
    let sort = tables.wording_of(production).sort;
    let follows_operand = (item.dot == 1
        || (item.dot == 2 && tables.is_test(tables.symbol_at(production, 1), Ending::PROBE)))
        && sort != NONE
        && tables.wording(tables.symbols(production).next()?).sort == sort;
    follows_operand.then_some(("an operator", false))
}
