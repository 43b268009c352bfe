//! The table of words, for a grammar with more keywords than the scanner's rows have room for.
//!
//! A row spends a cell on every class of characters, and there is one for each start of each keyword, several times
//! over. The table is a trie with only the edges that exist, which the scanner calls where a word may begin.

use bindwise_runtime::tables::format::Section;

use super::classes::{CharSet, set_of_char, union};
use crate::collections::{BitSet, Sorting};
use crate::grammar::Literal;
use crate::writer::Writer;

/// The longest word in the table, in bytes.
const LONGEST: usize = 64;

/// A word, and what a call for its group makes of it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Word {
    /// Whether it matches in any letter case.
    pub any_case: bool,
    /// Its text, in lower case if it does.
    pub text: String,
    /// The words that one call looks for have one group.
    pub group: usize,
    /// The terminal that it is, or 0 if the call only excludes it.
    pub terminal: usize,
}

/// Whether the table can hold a literal.
pub(super) fn fits(literal: &Literal) -> bool {
    literal.is_word() && literal.text.is_ascii() && literal.text.len() <= LONGEST
}

impl Word {
    pub(super) fn new(Literal { text, any_case }: &Literal, group: usize, terminal: usize) -> Self {
        Self { any_case: *any_case, text: if *any_case { text.to_lowercase() } else { text.clone() }, group, terminal }
    }
}

/// The characters that can begin one of these words.
pub(super) fn initials(words: &[Word]) -> CharSet {
    let of_word = |word: &Word| 2 * usize::from(word.text.as_bytes()[0]) + usize::from(word.any_case);
    let initials: BitSet = words.iter().map(of_word).collect();
    let sets: Vec<CharSet> = initials.iter().map(|it| set_of_char(char::from((it / 2) as u8), it % 2 == 1)).collect();
    union(sets.iter())
}

/// How many different starts these texts have.
pub(super) fn count_starts(mut texts: Vec<String>) -> usize {
    texts.order();
    let shared = |pair: &[String]| pair[0].bytes().zip(pair[1].bytes()).take_while(|(a, b)| a == b).count();
    texts.iter().map(String::len).sum::<usize>() - texts.windows(2).map(shared).sum::<usize>()
}

/// Writes the words, which are in order.
pub(super) fn write(words: &[Word], out: &mut Writer) {
    if words.is_empty() {
        return;
    }
    let (exact, any_case) = words.split_at(words.partition_point(|word| !word.any_case));
    let mut cells = vec![0, 0];
    cells[0] = add_node(exact, 0, &mut cells);
    cells[1] = add_node(any_case, 0, &mut cells);
    out.limit(cells.len(), (1 << 24) - 1, "cells in its table of keywords");
    cells.into_iter().for_each(|cell| out.long(Section::Words, cell));
}

/// Adds the node for words that have their first `depth` bytes in common, and returns its index.
fn add_node(words: &[Word], depth: usize, cells: &mut Vec<usize>) -> usize {
    let (ending, longer) = words.split_at(words.partition_point(|word| word.text.len() == depth));
    let byte = |word: &Word| usize::from(word.text.as_bytes()[depth]);
    let branches = longer.chunk_by(|a, b| byte(a) == byte(b));
    let edges: Vec<usize> = branches.map(|branch| byte(&branch[0]) | add_node(branch, depth + 1, cells) << 8).collect();
    let node = cells.len();
    cells.push(edges.len() | ending.len() << 8);
    cells.extend(edges);
    cells.extend(ending.iter().map(|word| word.group | word.terminal << 16));
    node
}
