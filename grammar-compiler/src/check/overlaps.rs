//! The texts that several terminals or skips match, found by a walk over the scanner.

use bindwise_runtime::grammar::close;
use bindwise_runtime::tables::format::{CallKind, column};

use crate::collections::{BitSet, Map, Set};
use crate::compile::Compiled;
use crate::grammar::guess::READABLE;
use crate::lexer::Lexer;
use crate::lexer::dfa::{Dfa, Step};
use crate::lexer::words::Word;

/// A candidate is a terminal, or the number of terminals plus a skip.
pub struct Overlaps {
    /// For two candidates, the lesser first, a shortest text that both match.
    pub shared: Map<(usize, usize), String>,
    /// For each candidate, those that it shares a text with.
    pub partners: Vec<BitSet>,
    /// For each candidate, a shortest text that it matches without a call.
    pub shortest: Vec<Option<String>>,
    /// The pairs that can both still match where one calls another matcher. The walk cannot follow them from there.
    unclear: Set<(usize, usize)>,
    terminals: usize,
}

/// A readable character of each class, the most readable first.
pub fn representatives(lexer: &Lexer) -> Vec<(usize, char)> {
    let others = lexer.classes.runs.iter().filter_map(|&(first, _)| char::from_u32(first));
    let mut seen = BitSet::new();
    let all = READABLE.chars().chain(others).map(|character| (lexer.classes.of(character.into()), character));
    all.filter(|&(class, _)| seen.insert(class)).collect()
}

impl Overlaps {
    pub fn new(compiled: &Compiled, skips: usize) -> Self {
        let (lexer, terminals) = (&compiled.lexer, compiled.lowered.terminals.len());
        let dfa = &lexer.dfa;
        let (partners, shortest) = (vec![BitSet::new(); terminals + skips], vec![None; terminals + skips]);
        let mut found = Self { shared: Map::new(), partners, shortest, unclear: Set::new(), terminals };
        let mut calling = Vec::new();
        let mut columns = representatives(lexer);
        columns.insert(0, (column::END, '\0'));
        let mut seen = BitSet::of(0);
        let starts = lexer.state_rows.iter().copied().chain([lexer.any_token]).filter(|&row| seen.insert(row));
        let mut queue: Vec<(usize, String)> = starts.map(|row| (row, String::new())).collect();
        let mut is_known = vec![false; dfa.steps.len()];
        let (is_known, mut next) = (is_known.as_mut_slice(), 0);
        while next < queue.len() {
            let (row, text) = std::mem::take(&mut queue[next]);
            let steps = dfa.rows[row].as_slice();
            next += 1;
            for &(class, character) in &columns {
                if is_known[steps[class]] {
                    continue;
                }
                is_known[steps[class]] = true;
                let step = &dfa.steps[steps[class]];
                found.note(&step.valid().map(usize::from).collect::<Vec<_>>(), &text);
                if class != column::END && seen.insert(step.next) {
                    queue.push((step.next, format!("{text}{character}")));
                }
                calling.extend((!step.calls.is_empty()).then_some(step));
                // Most calls take no text, so the walk can guess that they hold.
                for &(kind, _, then) in &step.calls {
                    if !matches!(kind, CallKind::Take | CallKind::Extern | CallKind::Recall | CallKind::Words)
                        && seen.insert(then)
                    {
                        queue.push((then, text.clone()));
                    }
                }
            }
        }
        found.note_words(lexer);
        if !calling.is_empty() {
            found.note_calls(dfa, &calling);
        }
        found
    }

    /// The pairs of terminals, the lesser first, that may match the same text.
    pub fn rivals(&self) -> impl Iterator<Item = (usize, usize)> {
        let unclear = self.unclear.iter().filter(|pair| !self.shared.contains_key(pair));
        self.shared.keys().chain(unclear).copied().filter(|&(one, other)| one > 0 && other < self.terminals)
    }

    /// Finds what matches the words that are in a table and not in the rows.
    fn note_words(&mut self, lexer: &Lexer) {
        let dfa = &lexer.dfa;
        let starts: BitSet = lexer.state_rows.iter().copied().chain([lexer.any_token]).collect();
        let mut namesakes: Map<String, Vec<&Word>> = Map::new();
        // The rows after each start of a word, in any letter case. Words in order share most of theirs.
        let mut after: Map<String, BitSet> = Map::new();
        for word in lexer.words.iter().filter(|word| word.terminal != 0) {
            let (lower, mut rows) = (word.text.to_ascii_lowercase(), starts.clone());
            let steps =
                |rows: &BitSet, class: usize| Vec::from_iter(rows.iter().map(|row| &dfa.steps[dfa.rows[row][class]]));
            for (index, letter) in lower.char_indices() {
                let classes = [letter, letter.to_ascii_uppercase()].map(|it| lexer.classes.of(it.into()));
                let next = |_: &_| classes.iter().flat_map(|&class| steps(&rows, class)).map(|it| it.next).collect();
                rows = after.get_or_insert_with(lower[..=index].to_owned(), next).clone();
            }
            let known = namesakes.get_or_default(lower);
            let alike = known.iter().filter(|other| other.any_case || word.any_case || other.text == word.text);
            let patterns = steps(&rows, column::END).into_iter().flat_map(Step::valid).map(usize::from);
            for other in &patterns.chain(alike.map(|other| other.terminal)).collect::<BitSet>() {
                self.note(&[other.min(word.terminal), other.max(word.terminal)], &word.text);
            }
            self.note(&[word.terminal], &word.text);
            known.push(word);
        }
    }

    /// Finds the pairs that are unclear, given the steps that make a call.
    fn note_calls(&mut self, dfa: &Dfa, calling: &[&Step]) {
        // The sets are those of the rows, then those of the steps: the candidates that can still match there.
        let rows = dfa.rows.len();
        let mut alive = vec![BitSet::new(); rows];
        let mut edges = alive.clone();
        for (steps, edges) in dfa.rows.iter().zip(&mut edges) {
            // Most columns of a row have the step of the one before.
            let mut last = usize::MAX;
            for &step in steps {
                if step != last {
                    edges.insert(rows + step);
                    last = step;
                }
            }
        }
        let onward = |step: &Step| step.calls.iter().map(|call| call.2).chain([step.next]).collect::<BitSet>();
        for step in dfa.steps.values() {
            alive.push(step.valid().map(usize::from).collect());
            edges.push(onward(step));
        }
        close(&mut alive, &edges);
        let mut seen = Set::new();
        for step in calling {
            let mut all: BitSet = step.valid().map(usize::from).collect();
            onward(step).iter().for_each(|row| _ = all.add(&alive[row]));
            for caller in step.calls.iter().flat_map(|call| &alive[call.2]).filter(|&it| seen.insert((it, all.clone())))
            {
                let others = all.iter().filter(|&other| other != caller);
                self.unclear.extend(others.map(|other| (caller.min(other), caller.max(other))));
            }
        }
    }

    /// Notes that all these candidates, in ascending order, match `text`.
    fn note(&mut self, candidates: &[usize], text: &str) {
        for (index, &one) in candidates.iter().enumerate() {
            self.shortest[one].get_or_insert_with(|| text.to_owned());
            for &other in &candidates[index + 1..] {
                if self.partners[one].insert(other) {
                    self.partners[other].insert(one);
                    self.shared.insert((one, other), text.to_owned());
                }
            }
        }
    }
}
