//! Texts for tokens and layout, from `#[example]` and from walks over the scanner's rows.

use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::Source;
use super::cut::Cutter;
use super::random::Random;
use crate::collections::{Map, Sorting};
use crate::scan::{class_at, step_at};
use crate::tables::format::{CallKind, END, REJECT, TerminalFlags, column};

/// How many walks a token gets, and how many if none has given a usable text.
const WALKS: [usize; 2] = [48, 2000];

/// How deep a token may nest in itself.
const MOST_CALLS: usize = 4;

/// The usable texts of one grammar, the plainest first.
pub(super) struct Texts {
    pub of_terminals: Vec<Vec<String>>,
    pub layout: Vec<String>,
}

impl Texts {
    pub fn new(source: Source<'_>, cutter: &mut Cutter<'_>, random: &mut Random) -> Self {
        let tables = &source.language.tables;
        let mut walker = Walker::new(source, cutter.rows());
        let of_terminal = |terminal| {
            let record = tables.terminal(terminal);
            if terminal == END || record.flags().contains(TerminalFlags::LITERAL) {
                return vec![String::from(tables.text(record.name()))];
            }
            let mut texts = walker.usable_texts(terminal, cutter, random);
            // Without `- keywords` a name may be spelled like a literal, but reads badly.
            let is_literal = |text: &String| {
                let records = tables.terminals().map(|other| tables.terminal(other));
                let mut literals = records.filter(|it| it.flags().contains(TerminalFlags::WINS_TIES));
                literals.any(|literal| tables.text(literal.name()) == text)
            };
            if !texts.iter().all(is_literal) {
                texts.retain(|text| !is_literal(text));
            }
            texts
        };
        let of_terminals = tables.terminals().map(of_terminal).collect();

        let candidates = walker.rows.iter().flat_map(|row| row.matches.keys().copied());
        let mut layout: Vec<String> = Vec::new();
        for skip in tables.terminals().end..=candidates.max().unwrap_or(0) {
            layout.extend(walker.usable_texts(skip, cutter, random));
        }
        let blanks = [" ", "\n"].map(String::from).into_iter().filter(|blank| cutter.is_layout(blank));
        layout.splice(..0, blanks.collect::<Vec<_>>());
        Self { of_terminals, layout }
    }

    /// A text of a terminal. Half are among the plainest few.
    pub fn pick(&self, terminal: u16, random: &mut Random) -> &str {
        let texts = &self.of_terminals[usize::from(terminal)];
        let choices = if random.one_in(2) { texts.len().min(4) } else { texts.len() };
        &texts[random.below(choices)]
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
    sources: Vec<usize>,
}

/// The scanner as a graph. A walk ignores lookaheads and excluded words, so its text has to be tried.
struct Walker<'t> {
    source: Source<'t>,
    rows: Vec<Row>,
    ids: Map<u16, usize>,
    /// For a candidate, how many edges each row is from a match.
    distances: Map<u16, Vec<Option<usize>>>,
}

impl<'t> Walker<'t> {
    fn new(source: Source<'t>, starts: &[u16]) -> Self {
        let tables = &source.language.tables;
        let mut classes: Map<usize, Vec<char>> = Map::new();
        classes.insert(column::END, Vec::new());
        for character in ('\0'..='\x7F').chain(['é', 'λ', '→', '😀']).chain(tables.first_wide_characters()) {
            let class = class_at(tables, character.encode_utf8(&mut [0; 4]), 0).0;
            let characters = classes.get_or_default(class);
            characters.extend((character.is_ascii() || characters.len() < 100).then_some(character));
        }
        let mut classes = classes.into_entries();
        for (_, characters) in &mut classes {
            characters.order_by_key(|&it| oddness(it));
        }

        let mut walker = Self { source, rows: Vec::new(), ids: Map::new(), distances: Map::new() };
        let mut pending = Vec::new();
        for &start in starts {
            walker.id_of(start, &mut pending);
        }
        while let Some((row, id)) = pending.pop() {
            let (mut characters, mut edges) = (Map::<u16, Vec<char>>::new(), Vec::new());
            for &(class, ref members) in &classes {
                let step = step_at(tables, row, class);
                if step.next != 0 && !members.is_empty() {
                    characters.get_or_default(step.next).extend(members.iter().take(10));
                }
                for candidate in step.matches().filter(|&code| code & REJECT == 0) {
                    walker.rows[id].matches.get_or_insert_with(candidate, |_| members.first().copied());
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
                    Label::Call(CallKind::Take | CallKind::Is, callee) => _ = walker.id_of(callee, &mut pending),
                    _ => {}
                }
                let next = walker.id_of(next, &mut pending);
                walker.rows[next].sources.push(id);
                walker.rows[id].edges.push((label, next));
            }
        }
        walker
    }

    fn id_of(&mut self, row: u16, pending: &mut Vec<(u16, usize)>) -> usize {
        *self.ids.get_or_insert_with(row, |_| {
            pending.push((row, self.rows.len()));
            self.rows.push(Row::default());
            self.rows.len() - 1
        })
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
                for &source in &self.rows[id].sources {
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
    fn usable_texts(&mut self, candidate: u16, cutter: &mut Cutter<'_>, random: &mut Random) -> Vec<String> {
        let Some(row) = cutter.row_of(candidate) else { return Vec::new() };
        // What a pattern calls matches as candidate 0.
        self.measure(0);
        self.measure(candidate);
        let is_terminal = self.source.language.tables.terminals().contains(&candidate);
        let mut is_usable = |text: &str, after: &str| {
            let mut is_whole = |after| cutter.ends_at(row, candidate, &format!("{text}{after}"), text.len());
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
            let after = self.walk(self.ids[&row], candidate, (wander, 0), &mut text, random);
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
        mut id: usize,
        candidate: u16,
        (mut wander, depth): (Option<usize>, usize),
        text: &mut String,
        random: &mut Random,
    ) -> Option<String> {
        let distances = self.distances.get(&candidate).filter(|_| depth <= MOST_CALLS)?;
        let mut after = String::new();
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
                Label::Call(CallKind::Take, callee) => after = self.walk(self.ids[&callee], 0, inner, text, random)?,
                Label::Call(CallKind::Extern, index) => text.push_str(random.pick(&self.extern_examples(index))?),
                Label::Call(CallKind::Is, callee) => _ = self.walk(self.ids[&callee], 0, inner, &mut after, random),
                Label::Call(CallKind::IsNot, _) => {}
            }
            id = *next;
        }
    }
}

fn is_plain(character: &&char) -> bool {
    matches!(character, ' '..='~')
}
