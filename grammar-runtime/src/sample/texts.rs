//! Texts for tokens and layout, from `#[example]` and from walks over the scanner's rows.

use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::ops::Range;

use super::Source;
use super::random::Random;
use crate::collections::{Map, Set, Sorting};
use crate::grammar::TerminalId;
use crate::scan::{class_at, step_at};
use crate::spell::Speller;
use crate::tables::format::{CallKind, REJECT, TerminalFlags, column};

/// How many walks a token gets, and how many if none has given a usable text.
const WALKS: [usize; 2] = [48, 2000];

/// How deep a token may nest in itself.
const MOST_CALLS: usize = 4;

/// The usable texts of one grammar, the plainest first.
pub(super) struct Texts {
    of_terminals: Vec<Vec<String>>,
    pub layout: Vec<String>,
}

impl Texts {
    pub fn new(source: Source<'_>, speller: &mut Speller<'_>, random: &mut Random) -> Self {
        let grammar = source.language.grammar();
        let mut walker = Walker::new(source, speller.rows().collect());
        let words = grammar.terminals().filter(|&terminal| grammar.is(terminal, TerminalFlags::WINS_TIES));
        let words: Set<&str> = words.filter_map(|terminal| grammar.literal(terminal)).collect();
        let mut of_terminals = vec![vec![String::new()]];
        for terminal in grammar.terminals().skip(1) {
            let literal = grammar.literal(terminal).map(|literal| vec![literal.into()]);
            let mut texts = literal.unwrap_or_else(|| walker.usable_texts(terminal.0, speller, random));
            // Without `- keywords` a name may be spelled like a literal, but reads badly.
            if !texts.iter().all(|text| words.contains(text.as_str())) {
                texts.retain(|text| !words.contains(text.as_str()));
            }
            of_terminals.push(texts);
        }

        let mut layout = Vec::from([" ", "\n"].map(String::from));
        layout.retain(|blank| speller.layout_end(blank, 0).is_some());
        let last_candidate = walker.rows.iter().flat_map(|row| row.matches.keys().copied()).max();
        for skip in grammar.terminal_count() as u16..=last_candidate.unwrap_or(0) {
            layout.extend(walker.usable_texts(skip, speller, random));
        }
        Self { of_terminals, layout }
    }

    pub fn of(&self, terminal: TerminalId) -> &[String] {
        &self.of_terminals[terminal.index()]
    }

    /// A text of a terminal that has one. Half are among the plainest few.
    pub fn pick(&self, terminal: TerminalId, random: &mut Random) -> &str {
        let texts = self.of(terminal);
        let choices = if random.one_in(2) { texts.len().min(4) } else { texts.len() };
        &texts[random.below(choices)]
    }

    /// The plainest layout if that is white space, and otherwise nothing.
    pub fn plain_gap(&self) -> String {
        self.layout.first().filter(|gap| gap.trim().is_empty()).cloned().unwrap_or_default()
    }
}

/// How odd a character looks in a made-up text.
fn oddness(character: char) -> (u8, char) {
    let rank = match character {
        'a'..='z' => 0,
        '1'..='9' => 1,
        '0' | 'A'..='Z' => 2,
        '!'..='~' => 3,
        ' ' => 4,
        '\n' | '\t' => 5,
        _ if character.is_alphanumeric() => 6,
        _ => 7,
    };
    (rank, character)
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Label {
    /// Never empty, and the plainest first.
    Characters(Vec<char>),
    Call(CallKind, u16),
}

#[derive(Default)]
struct Row {
    edges: Vec<(Label, usize)>,
    /// What matches up to here, with a character that may follow.
    matches: Map<u16, Option<char>>,
}

/// The scanner as a graph. A walk ignores lookaheads and excluded words, so its text has to be tried.
struct Walker<'t> {
    source: Source<'t>,
    rows: Vec<Row>,
    /// The scanner's name for each row, by its index in `rows`.
    names: Set<u16>,
    /// For each row, those with an edge to it.
    sources: Map<usize, Vec<usize>>,
    /// For a candidate, how many edges each row is from a match.
    distances: Map<u16, Vec<Option<usize>>>,
}

impl<'t> Walker<'t> {
    fn new(source: Source<'t>, starts: Set<u16>) -> Self {
        let tables = &source.language.tables;
        let mut classes: Map<usize, Vec<char>> = Map::new();
        classes.insert(column::END, Vec::new());
        for character in ('\0'..='\x7F').chain(['é', 'λ', '→', '😀']).chain(tables.first_wide_characters()) {
            let class = class_at(tables, character.encode_utf8(&mut [0; 4]), 0).0;
            let characters = classes.get_or_default(class);
            characters.extend((character.is_ascii() || characters.len() < 100).then_some(character));
        }
        let mut classes = classes.into_entries();
        classes.iter_mut().for_each(|(_, characters)| characters.order_by_key(|&it| oddness(it)));

        let mut walker = Self { source, rows: Vec::new(), names: starts, sources: Map::new(), distances: Map::new() };
        while let Some(&name) = walker.names.values().get(walker.rows.len()) {
            let mut row = Row::default();
            let (mut characters, mut edges) = (Map::<u16, Vec<char>>::new(), Vec::new());
            for &(class, ref members) in &classes {
                let step = step_at(tables, name, class);
                if step.next != 0 && !members.is_empty() {
                    characters.get_or_default(step.next).extend(members.iter().take(10));
                }
                for candidate in step.matches().filter(|&code| code & REJECT == 0) {
                    row.matches.get_or_insert_with(candidate, |_| members.first().copied());
                }
                edges.extend(step.calls().map(|(kind, callee, then)| (Label::Call(kind, callee), then)));
            }
            edges.order();
            edges.dedup();
            for (next, mut members) in characters.into_entries() {
                members.order_by_key(|&it| oddness(it));
                edges.push((Label::Characters(members), next));
            }
            for (label, next) in edges {
                match label {
                    Label::Call(CallKind::Extern, index) if walker.extern_examples(index).is_empty() => continue,
                    Label::Call(CallKind::Words, _) => continue,
                    Label::Call(CallKind::Take | CallKind::Is, callee) => _ = walker.names.intern(callee),
                    _ => {}
                }
                let next = walker.names.intern(next);
                walker.sources.get_or_default(next).push(walker.rows.len());
                row.edges.push((label, next));
            }
            walker.rows.push(row);
        }
        walker
    }

    fn examples(&self, owner: u16) -> Vec<&'t str> {
        self.source.notes.examples.iter().filter(|example| example.0 == owner).map(|example| example.1).collect()
    }

    fn extern_examples(&self, index: u16) -> Vec<&'t str> {
        self.examples(self.source.language.tables.terminals().end + index)
    }

    fn measure(&mut self, candidate: u16) {
        self.distances.get_or_insert_with(candidate, |_| {
            let mut distances: Vec<_> = self.rows.iter().map(|row| row.matches.get(&candidate).map(|_| 0)).collect();
            let mut queue: VecDeque<usize> = (0..self.rows.len()).filter(|&id| distances[id].is_some()).collect();
            while let Some(id) = queue.pop_front() {
                for &source in self.sources.get(&id).into_iter().flatten() {
                    if distances[source].is_none() {
                        distances[source] = distances[id].map(|distance| distance + 1);
                        queue.push_back(source);
                    }
                }
            }
            distances
        });
    }

    /// Texts that a terminal or a skip matches as a whole, and that convert. Examples come first.
    fn usable_texts(&mut self, candidate: u16, speller: &mut Speller<'_>, random: &mut Random) -> Vec<String> {
        let Some(row) = speller.row_of(candidate) else { return Vec::new() };
        // What a pattern calls matches as candidate 0.
        self.measure(0);
        self.measure(candidate);
        let is_terminal = self.source.language.tables.terminals().contains(&candidate);
        let mut is_usable = |text: &str, after: &str| {
            let mut is_whole = |after| speller.lies_at(candidate, &format!("{text}{after}"), 0..text.len());
            (is_whole("") || is_whole(after)) && (!is_terminal || (self.source.converts)(candidate, text))
        };
        let mut examples = if is_terminal { self.examples(candidate) } else { Vec::new() };
        examples.retain(|example| is_usable(example, " "));
        let mut texts: Vec<String> = Vec::new();
        for walk in 0..WALKS[1] {
            if walk >= WALKS[0] && texts.len() + examples.len() > 0 {
                break;
            }
            let mut text = String::new();
            let wander = (walk > 0).then(|| random.below(1 + walk.min(12)));
            let after = self.walk(row, candidate, (wander, 0), &mut text, random);
            texts.extend(after.is_some_and(|after| is_usable(&text, &after)).then_some(text));
        }
        texts.order_by_cached_key(|text| (text.len(), text.chars().map(oddness).collect::<Vec<_>>()));
        texts.dedup();
        examples.into_iter().map(String::from).chain(texts).collect()
    }

    /// Takes `wander` edges at random and then the shortest way to a match, or with `None` the
    /// plainest way. Returns a text that may follow.
    fn walk(
        &self,
        start: u16,
        candidate: u16,
        (mut wander, depth): (Option<usize>, usize),
        text: &mut String,
        random: &mut Random,
    ) -> Option<String> {
        let distances = self.distances.get(&candidate).filter(|_| depth <= MOST_CALLS)?;
        let (mut id, mut after) = (self.names.id(&start)?, String::new());
        // For each name of a back-reference, where its text is.
        let mut remembered: Map<u16, Range<usize>> = Map::new();
        loop {
            let (row, distance) = (&self.rows[id], distances[id]?);
            let bound = if wander > Some(0) { usize::MAX } else { distance };
            let edges = row.edges.iter().filter(|(_, next)| distances[*next].is_some_and(|next| next < bound));
            let edge = match wander {
                None => edges.min_by_key(|(label, _)| match label {
                    Label::Characters(members) => (false, oddness(members[0])),
                    Label::Call(..) => (true, (0, ' ')),
                }),
                Some(_) => random.weighted(edges.map(|edge| match &edge.0 {
                    Label::Characters(members) => (edge, 1 + 4 * members.iter().take(6).filter(is_plain).count()),
                    Label::Call(..) => (edge, 8),
                })),
            };
            let Some((label, next)) = edge else {
                return Some(if after.is_empty() { row.matches.get(&candidate)?.iter().collect() } else { after });
            };
            wander = wander.map(|steps| steps.saturating_sub(1));
            let inner = (wander.map(|steps| steps / 2), depth + 1);
            match *label {
                Label::Characters(ref members) => {
                    let plain = members.iter().filter(is_plain).count();
                    let choices =
                        wander.map_or(1, |_| if plain == 0 || random.one_in(8) { members.len() } else { plain });
                    text.push(members[random.below(choices)]);
                    after.clear();
                }
                Label::Call(CallKind::Take, callee) => after = self.walk(callee, 0, inner, text, random)?,
                Label::Call(CallKind::Extern, index) => text.push_str(random.pick(&self.extern_examples(index))?),
                Label::Call(CallKind::Is, callee) => _ = self.walk(callee, 0, inner, &mut after, random),
                Label::Call(CallKind::Open | CallKind::Forget, name) => {
                    _ = remembered.insert(name, text.len()..text.len())
                }
                Label::Call(CallKind::Close, name) => remembered.get_or_default(name).end = text.len(),
                Label::Call(CallKind::Recall, name) => {
                    text.extend_from_within(remembered.get_or_default(name).clone());
                    after.clear();
                }
                Label::Call(..) => {}
            }
            id = *next;
        }
    }
}

fn is_plain(character: &&char) -> bool {
    matches!(character, ' '..='~')
}
