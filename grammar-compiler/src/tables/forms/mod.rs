//! Writes the printer's [forms](bindwise_runtime::tables::forms): the productions as they were written.

mod clauses;
mod customs;
mod draft;
mod hints;
mod line_tests;
mod rules;
mod signs;

use bindwise_runtime::tables::format::{NONE, Section};
use bindwise_runtime::tables::forms::{Amount, FormFlags, HEADER_LENGTH, Header, Kind, Rule};

use super::Tables;
use crate::collections::{BitSet, Map, Sorting};
use crate::grammar::guess::{Fill, Guess};
use crate::grammar::{Grammar, Lexeme, Pattern, SortId};
use crate::lexer::Lexer;
use crate::lower::{Lowered, PlainSymbol};
use crate::writer::Writer;
use draft::{Detail, Draft, Drafter};

const MISSING: u32 = NONE as u32;

struct Forms<'f> {
    grammar: &'f Grammar,
    lowered: &'f Lowered,
    tables: &'f Tables,
    lexer: &'f Lexer,
    out: &'f mut Writer,
    words: Vec<u32>,
    /// Where each detail lies.
    sorts: Vec<u32>,
    lexemes: Map<&'f Lexeme, u32>,
    /// Of each lexeme's terminals, the one with the least `~` beside it.
    plainest: Map<&'f Lexeme, usize>,
}

pub(super) fn write(grammar: &Grammar, lowered: &Lowered, tables: &Tables, lexer: &Lexer, out: &mut Writer) {
    let (words, lexemes) = (vec![0; HEADER_LENGTH], Map::default());
    let (mut plainest, tildes) = (Map::new(), |id: usize| (lowered.terminals[id].tight, lowered.terminals[id].glued));
    for (id, lexeme) in lowered.terminals.iter().enumerate().filter_map(|(id, it)| Some((id, it.lexeme.as_ref()?))) {
        let known = plainest.get_or_insert_with(lexeme, |_| id);
        *known = if tildes(id) < tildes(*known) { id } else { *known };
    }
    let mut forms = Forms { grammar, lowered, tables, lexer, out, words, sorts: Vec::new(), lexemes, plainest };
    forms.words[Header::Indent as usize] = grammar.format.indent.into();
    forms.words[Header::BlankLines as usize] = grammar.format.blank_lines.into();
    forms.words[Header::CommentGap as usize] = grammar.format.comment_gap.into();
    for (word, switch) in [Header::Off, Header::On].into_iter().zip(&grammar.format.switches) {
        forms.words[word as usize] = forms.text(switch.as_ref().map_or("", |(text, _)| text));
    }
    forms.write_rows();
    forms.write_sorts();
    forms.write_productions();
    forms.write_nonterminals();
    forms.write_alternatives();
    forms.write_followers();
    forms.write_line_tests();
    forms.write_languages();
    forms.write_skips();
    let mut bytes = Vec::with_capacity(4 * forms.words.len());
    for word in &forms.words {
        bytes.extend_from_slice(&word.to_le_bytes());
    }
    out.bytes(Section::Forms, &bytes);
}

impl<'f> Forms<'f> {
    fn add(&mut self, record: &[u32]) -> u32 {
        self.words.extend_from_slice(record);
        (self.words.len() - record.len()) as u32
    }

    fn list(&mut self, header: Header, words: &[u32]) {
        self.words.push(words.len() as u32);
        self.words[header as usize] = self.add(words);
    }

    fn text(&mut self, text: &str) -> u32 {
        self.out.text(text) as u32
    }

    /// One row serves all terminals that layout may precede. Any other gets the row of a state that takes it.
    fn write_rows(&mut self) {
        let (any_token, terminals) = (self.lexer.any_token_row() as u32, &self.lowered.terminals);
        let mut rows: Vec<u32> = terminals.iter().map(|it| if it.tight { MISSING } else { any_token }).collect();
        let (mut covering, mut seen) = (vec![any_token], BitSet::new());
        for state in if rows.contains(&MISSING) { 0..self.lexer.state_rows.len() } else { 0..0 } {
            if !seen.insert(self.lexer.state_rows[state]) {
                continue;
            }
            let row = self.lexer.row_of_state(state) as u32;
            for terminal in &self.tables.terminals_of(state).0 {
                if rows[terminal] == MISSING {
                    rows[terminal] = row;
                    covering.extend((covering.last() != Some(&row)).then_some(row));
                }
            }
        }
        self.list(Header::Rows, &rows);
        self.list(Header::CoveringRows, &covering);
    }

    fn write_sorts(&mut self) {
        let (grammar, roots) = (self.grammar, self.roots());
        let (mut entries, mut symbols) = (0.., Vec::new());
        for (sort, [full, empty]) in grammar.sorts.iter().zip(roots) {
            let name = self.text(&crate::grammar::name_of(&sort.name));
            let entry = sort.public.then(|| entries.next()).flatten().unwrap_or(MISSING);
            let all = sort.productions.len() as u32;
            let variants = sort.productions.iter().filter(|&&id| grammar.production(id).name.is_some()).count() as u32;
            let detail = self.add(&[name, entry, full, empty, variants, all - variants]);
            self.add(&vec![0; all as usize]);
            self.sorts.push(detail);
            symbols.push(self.add(&[Kind::Sort as u32 | FormFlags::VALUED.bits(), 0, detail, 0]));
        }
        self.list(Header::Sorts, &symbols);
    }

    /// For each sort, the nonterminals that stand for it on its own, with text and without.
    ///
    /// An entry point has them. Of the copies of another sort, the one with the most productions is taken.
    fn roots(&self) -> Vec<[u32; 2]> {
        let lowered = self.lowered;
        let mut of_entries = BitSet::new();
        for plain in lowered.productions.iter().take_while(|plain| plain.nonterminal < lowered.entries) {
            if let PlainSymbol::Nonterminal(root) = plain.symbols[0].symbol {
                of_entries.insert(root);
            }
        }
        let mut roots = vec![[(0, MISSING); 2]; self.grammar.sorts.len()];
        for (id, nonterminal) in lowered.nonterminals.iter().enumerate() {
            let Some(SortId(sort)) = nonterminal.sort.filter(|_| !nonterminal.is_sign) else { continue };
            let sources = nonterminal
                .productions
                .chunk_by(|&a, &b| lowered.productions[a].source == lowered.productions[b].source);
            let merit = if of_entries.contains(id) { usize::MAX } else { sources.count() };
            let root = &mut roots[sort][usize::from(nonterminal.extent == Amount::Empty)];
            if merit > root.0 {
                *root = (merit, id as u32);
            }
        }
        roots.into_iter().map(|both| both.map(|(_, id)| id)).collect()
    }

    fn write_productions(&mut self) {
        let grammar = self.grammar;
        let drafter = Drafter { grammar, lowered: self.lowered, lexer: self.lexer };
        let mut forms = Vec::new();
        for id in grammar.production_ids() {
            let mut draft = drafter.production(id);
            hints::apply(grammar, id, &mut draft);
            forms.push(self.write_form(&draft));
        }
        for (sort, &detail) in grammar.sorts.iter().zip(&self.sorts) {
            let mut ordered = sort.productions.clone();
            ordered.order_by_key(|&id| grammar.production(id).name.is_none());
            for (index, id) in ordered.into_iter().enumerate() {
                self.words[detail as usize + 6 + index] = forms[id.0];
            }
        }
        self.list(Header::Productions, &forms);
    }

    fn write_form(&mut self, draft: &Draft<'f>) -> u32 {
        let detail = match &draft.detail {
            Detail::None => 0,
            Detail::List(length) => length.word(),
            Detail::Lexeme(lexeme) => self.lexeme(lexeme),
            Detail::Sort(sort) => self.sorts[sort.0],
            Detail::Sequence(source, rules) => {
                let name = source.map_or(0, |id| {
                    let production = self.grammar.production(id);
                    let sort = self.grammar.sort(production.sort);
                    let owner = crate::grammar::name_of(&sort.name);
                    let variant = production.name.as_ref().filter(|_| !sort.is_struct).map(crate::grammar::name_of);
                    self.text(&variant.map_or(owner.clone(), |variant| format!("{owner}::{variant}")))
                });
                let language = source.map_or(0, |id| self.grammar.production(id).origin.language.0 as u32);
                let detail = self.add(&[name, source.map_or(MISSING, |id| id.0 as u32), language, rules.len() as u32]);
                for &Rule(demand, a, b, distance) in rules {
                    self.add(&[demand as u32, a, b, distance]);
                }
                detail
            }
        };
        let mut record =
            vec![draft.kind as u32 | draft.flags.bits(), draft.hints.bits(), detail, draft.members.len() as u32];
        for member in &draft.members {
            record.push(self.write_form(member));
        }
        self.add(&record)
    }

    fn lexeme(&mut self, lexeme: &'f Lexeme) -> u32 {
        if let Some(&detail) = self.lexemes.get(&lexeme) {
            return detail;
        }
        let terminal = self.plainest.get(&lexeme).map_or(MISSING, |&id| id as u32);
        let name = match lexeme {
            Lexeme::Literal(literal) => self.text(&literal.text),
            Lexeme::Token(id) => self.text(&crate::grammar::name_of(&self.grammar.token(*id).name)),
        };
        let (spellings, mut examples) = (self.spellings(lexeme), Vec::new());
        for (index, text) in spellings.iter().enumerate() {
            match lexeme {
                Lexeme::Literal(_) if index == 0 => examples.push(name),
                _ if spellings[..index].contains(text) => {}
                _ => examples.push(self.text(text)),
            }
        }
        let detail = self.add(&[name, terminal, examples.len() as u32]);
        self.add(&examples);
        self.lexemes.insert(lexeme, detail);
        detail
    }

    /// The texts to write for a lexeme whose own the tree does not keep, the best first.
    fn spellings(&self, lexeme: &Lexeme) -> Vec<String> {
        let id = match lexeme {
            Lexeme::Literal(literal) if literal.any_case => {
                return vec![literal.text.clone(), literal.text.to_uppercase(), literal.text.to_lowercase()];
            }
            Lexeme::Literal(literal) => return vec![literal.text.clone()],
            Lexeme::Token(id) => *id,
        };
        let is_literal = |text: &String| {
            let mut lexemes = self.lowered.terminals.iter().map(|terminal| &terminal.lexeme);
            lexemes.any(|it| matches!(it, Some(Lexeme::Literal(known)) if known.text.eq_ignore_ascii_case(text)))
        };
        let guess = |letter, fill| {
            Guess { fill, ..Guess::shortest(&format!("{letter}0,; \n")) }.text(self.grammar, &Pattern::Token(id))
        };
        let mut texts: Vec<String> = self.grammar.token(id).examples.iter().map(|(text, _)| text.clone()).collect();
        texts.extend(('a'..='z').map_while(|letter| guess(letter, Fill::Nothing)).find(|text| !is_literal(text)));
        for (letter, fill) in [('a', Fill::Nothing), (' ', Fill::Nothing), ('z', Fill::AllInRegexes)] {
            texts.extend(guess(letter, fill));
        }
        texts
    }

    fn write_skips(&mut self) {
        let mut texts = Vec::new();
        for skip in &self.grammar.skips {
            let text = Guess::shortest("a0,; \n").text(self.grammar, &skip.pattern).unwrap_or_default();
            texts.push(self.text(&text));
        }
        self.list(Header::Skips, &texts);
    }

    fn write_nonterminals(&mut self) {
        let mut records = Vec::new();
        for nonterminal in &self.lowered.nonterminals {
            let first = nonterminal.productions.first().map_or(0, |&first| first as u32);
            let end = first + nonterminal.productions.len() as u32;
            records.extend([nonterminal.role as u32, nonterminal.extent.word(), first, end]);
        }
        self.list(Header::Nonterminals, &records);
    }

    fn write_alternatives(&mut self) {
        let mut numbers: Vec<u32> = self.lowered.productions.iter().map(|plain| plain.alternative as u32).collect();
        numbers.truncate(numbers.iter().rposition(|&number| number != 0).map_or(0, |last| last + 1));
        self.list(Header::Alternatives, &numbers);
    }

    fn write_languages(&mut self) {
        let of_terminals = self.lowered.terminals.iter().map(|terminal| terminal.layout);
        let of_skips = self.grammar.skips.iter().map(|skip| skip.origin.language);
        let languages: Vec<u32> = of_terminals.chain(of_skips).map(|language| language.0 as u32).collect();
        let of_productions = self.grammar.productions.iter().map(|production| production.origin.language.0 as u32);
        self.words[Header::LanguageCount as usize] = 1 + of_productions.max().unwrap_or(0);
        self.list(Header::Languages, &languages);
    }

    fn write_followers(&mut self) {
        let lowered = self.lowered;
        let mut known: Map<&[usize], u32> = Map::default();
        known.insert(&[], 0);
        let mut sets = Vec::new();
        for plain in &lowered.productions {
            sets.push(*known.get_or_insert_with(&plain.followed_by, |_| {
                let mut set = vec![0; lowered.terminals.len().div_ceil(32)];
                for (id, terminal) in lowered.terminals.iter().enumerate() {
                    let is_allowed = plain.followed_by.iter().all(|&index| terminal.obeys(&lowered.lookaheads[index]));
                    set[id / 32] |= u32::from(is_allowed) << (id % 32);
                }
                self.add(&set)
            }));
        }
        self.list(Header::Followers, &sets);
    }
}
