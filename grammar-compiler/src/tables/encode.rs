//! Writes the tables in the runtime's [`format`](mod@format).

use bindwise_runtime::engine::ABSENT;
use bindwise_runtime::tables::format::{
    self, ConstraintKind, NONE, ProductionFlags, SECTIONS, Section, TerminalFlags, VERSION, action,
};

use bindwise_runtime::tables::layout::{Operation, Tracking};

use super::Tables;
use super::corners::corners;
use super::overlay::overlay;
use crate::collections::{BitSet, Interner, QuickMap};
use crate::grammar::{Grammar, Lexeme};
use crate::lexer::Lexer;
use crate::lower::{Count, Lowered, Plain, PlainRule, PlainSymbol, Side};
use crate::masks::Bits;

/// The sections of the tables as they are filled.
#[derive(Default)]
pub struct Writer {
    sections: [Vec<u8>; SECTIONS],
    /// Whether some number did not fit its field.
    overflowed: bool,
}

impl Writer {
    /// The length of a section, in units of so many bytes.
    pub fn len(&self, section: Section, unit: usize) -> usize {
        self.sections[section as usize].len() / unit
    }

    /// Appends bytes.
    pub fn bytes(&mut self, section: Section, bytes: &[u8]) {
        self.sections[section as usize].extend_from_slice(bytes);
    }

    /// Appends `u16` cells.
    pub fn cells(&mut self, section: Section, cells: &[u16]) {
        let mut bytes = vec![0; 2 * cells.len()];
        let (target, mut index) = (bytes.as_mut_slice(), 0);
        while index < cells.len() {
            (target[2 * index], target[2 * index + 1]) = (cells[index] as u8, (cells[index] >> 8) as u8);
            index += 1;
        }
        self.bytes(section, &bytes);
    }

    /// A number as a `u16` field. If it does not fit, [`encode`] fails.
    pub fn check_fits(&mut self, field: usize) -> u16 {
        self.overflowed |= field > u16::MAX as usize;
        field as u16
    }

    /// Appends `u16` fields.
    pub fn shorts(&mut self, section: Section, fields: &[usize]) {
        for &field in fields {
            let field = self.check_fits(field);
            self.bytes(section, &field.to_le_bytes());
        }
    }

    /// Appends a `u32` field.
    pub fn long(&mut self, section: Section, field: usize) {
        self.bytes(section, &(field as u32).to_le_bytes());
    }

    /// Appends a text, and returns its offset.
    pub fn text(&mut self, text: &str) -> usize {
        let offset = self.len(Section::Texts, 1);
        self.long(Section::Texts, text.len());
        self.bytes(Section::Texts, text.as_bytes());
        offset
    }

    fn finish(self) -> Option<Vec<u8>> {
        let lengths = self.sections.iter().map(|section| section.len() as u32);
        let mut bytes: Vec<u8> = [VERSION].into_iter().chain(lengths).flat_map(u32::to_le_bytes).collect();
        self.sections.iter().for_each(|section| bytes.extend_from_slice(section));
        (!self.overflowed).then_some(bytes)
    }
}

/// The mask constants as they are gathered.
struct MaskPool {
    words: usize,
    pool: Vec<u64>,
    offsets: QuickMap<Vec<BitSet>, usize>,
}

impl MaskPool {
    /// The index of the first of these masks, which are stored in a row.
    fn add(&mut self, masks: Vec<BitSet>) -> usize {
        if self.words == 0 {
            return 0;
        }
        *self.offsets.get_or_insert_with(masks, |masks| {
            let offset = self.pool.len() / self.words;
            for mask in masks {
                self.pool.extend((0..self.words).map(|index| mask.words().get(index).copied().unwrap_or(0)));
            }
            offset
        })
    }
}

/// The tables' bytes and the mask constants, or `None` if some part is too large for the format.
pub fn encode(
    grammar: &Grammar,
    lowered: &Lowered,
    bits: &Bits,
    tables: &Tables,
    lexer: &Lexer,
) -> Option<(Vec<u8>, Vec<u64>)> {
    let mut out = Writer::default();
    let mut masks = MaskPool { words: bits.count.div_ceil(64), pool: Vec::new(), offsets: QuickMap::default() };
    masks.add(vec![BitSet::new(); 5]);
    lexer.write(&mut out);
    write_terminals(grammar, lowered, lexer, &mut out);
    super::wording::write(grammar, lowered, &mut out);
    let (states, goto_rows) = write_states(lowered, tables, lexer, &mut out);
    let (mut slots, mut names) = (QuickMap::default(), QuickMap::default());
    for plain in &lowered.productions {
        write_production(grammar, lowered, plain, (bits, &mut masks), lexer, &mut slots, &mut out);
        out.long(Section::Productions, goto_rows[plain.nonterminal] as usize);
        write_layout_rules(plain, &mut names, &mut out);
    }
    if tracking(lowered) != Tracking::Nothing {
        out.bytes(Section::Corners, &corners(lowered));
    }
    super::forms::write(grammar, lowered, tables, lexer, &mut out);

    let mut counts = [0; format::Count::Prefers as usize + 1];
    counts[format::Count::Terminals as usize] = lowered.terminals.len();
    counts[format::Count::States as usize] = states;
    counts[format::Count::MaskWords as usize] = masks.words;
    counts[format::Count::ScanStride as usize] = lexer.stride();
    counts[format::Count::FirstRunRow as usize] = lexer.first_run_row();
    counts[format::Count::Nonterminals as usize] = lowered.nonterminals.len();
    counts[format::Count::Tracking as usize] = tracking(lowered) as usize;
    counts[format::Count::JoiningRow as usize] = lexer.joining_row();
    counts[format::Count::AnyTokenRow as usize] = lexer.any_token_row();
    counts[format::Count::SharedRow as usize] = lexer.shared_row(lowered);
    counts[format::Count::MalformedEscapeClass as usize] = lexer.classes.escapes.map_or(0, |escapes| escapes.malformed);
    counts[format::Count::Prefers as usize] =
        usize::from(grammar.productions.iter().any(|production| production.preferred));
    counts.into_iter().for_each(|count| out.long(Section::Counts, count));
    Some((out.finish()?, masks.pool))
}

fn write_terminals(grammar: &Grammar, lowered: &Lowered, lexer: &Lexer, out: &mut Writer) {
    for (id, terminal) in lowered.terminals.iter().enumerate() {
        let name = match &terminal.lexeme {
            None => out.text(""),
            Some(Lexeme::Literal(literal)) => out.text(&literal.text),
            Some(Lexeme::Token(token)) => out.text(&grammar.token(*token).name.to_string()),
        };
        let mut flags = TerminalFlags::empty();
        flags.set(TerminalFlags::LITERAL, matches!(terminal.lexeme, Some(Lexeme::Literal(_))));
        flags.set(TerminalFlags::WINS_TIES, lexer.wins_ties.contains(id));
        flags.set(TerminalFlags::KEYWORD, lexer.reserved.contains(id));
        flags.set(TerminalFlags::TIGHT, terminal.tight);
        out.long(Section::Terminals, name);
        out.cells(Section::Terminals, &[flags.bits()]);
    }
}

/// Writes the states that look at a token, and returns their number and the goto row of each nonterminal.
fn write_states(lowered: &Lowered, tables: &Tables, lexer: &Lexer, out: &mut Writer) -> (usize, Vec<u32>) {
    let states = &tables.automaton.states;
    let looking: Vec<usize> = (0..states.len()).filter(|&id| states[id].only_reduction.is_none()).collect();
    let mut number: Vec<u16> =
        states.iter().map(|state| (looking.len() + state.only_reduction.unwrap_or(0)) as u16).collect();
    for (index, &id) in looking.iter().enumerate() {
        number[id] = index as u16;
    }

    let (mut rows, mut sets) = (Interner::default(), Interner::default());
    let (mut known_conflicts, mut next_sets) = (QuickMap::default(), QuickMap::default());
    let mut gotos = vec![Vec::new(); lowered.nonterminals.len()];
    for &id in &looking {
        let mut shifts = vec![action::ERROR; lowered.terminals.len()];
        for &(symbol, target) in &states[id].transitions {
            match symbol {
                PlainSymbol::Terminal(terminal) => shifts[terminal] = number[target],
                PlainSymbol::Nonterminal(nonterminal) => gotos[nonterminal].push((number[id], number[target])),
            }
        }
        let mut conflicts: Vec<u16> = Vec::new();
        let mut row = action_row(shifts.clone(), &tables.reductions[id], &mut conflicts);
        if let Some(reductions) = tables.same_line_reductions.get(id) {
            let mut allowed = BitSet::new();
            for (production, dot) in states[id].kernel.iter().map(|item| (item.production as usize, item.dot as usize))
            {
                if !lowered.productions[production].starts_a_line(dot) {
                    allowed.add(&tables.goals.first_of_rest(lowered, production, dot));
                }
            }
            (0..shifts.len())
                .filter(|&terminal| !allowed.contains(terminal))
                .for_each(|terminal| shifts[terminal] = action::ERROR);
            row.extend(action_row(shifts, reductions, &mut conflicts));
        }
        out.overflowed |= conflicts.len() > usize::from(u16::MAX - action::CONFLICT);
        let first_conflict = *known_conflicts.get_or_insert_with(conflicts, |conflicts| {
            out.cells(Section::Conflicts, conflicts);
            out.len(Section::Conflicts, 2) - conflicts.len()
        });

        let width = row.len();
        out.long(Section::States, rows.intern(row) * width);
        out.shorts(Section::States, &[lexer.row_of_state(id), states[id].kernel.len()]);
        out.long(Section::States, out.len(Section::Items, 6));
        out.long(Section::States, first_conflict);
        for item in &states[id].kernel {
            let (production, dot) = (item.production as usize, item.dot as usize);
            let next = *next_sets
                .get_or_insert_with(*item, |_| sets.intern(tables.goals.first_of_rest(lowered, production, dot)));
            out.shorts(Section::Items, &[production, dot, next]);
        }
    }
    rows.values().iter().for_each(|row| out.cells(Section::Actions, row));
    let (cells, goto_rows) = overlay(&gotos);
    out.cells(Section::Gotos, &cells);
    for set in sets.values() {
        let mut bytes: Vec<u8> = set.words().iter().flat_map(|word| word.to_le_bytes()).collect();
        bytes.resize(lowered.terminals.len().div_ceil(8), 0);
        out.bytes(Section::TerminalSets, &bytes);
    }
    (looking.len(), goto_rows)
}

/// Adds the reductions to a row of shifts. Each conflict goes to the state's own list.
fn action_row(mut row: Vec<u16>, reductions: &[(usize, BitSet)], conflicts: &mut Vec<u16>) -> Vec<u16> {
    let reduce = |production: usize| action::REDUCE + production as u16;
    for (index, (production, terminals)) in reductions.iter().enumerate() {
        for terminal in terminals {
            row[terminal] = match row[terminal] {
                action::ERROR => reduce(*production),
                known @ action::CONFLICT.. => known,
                earlier => {
                    let offset = conflicts.len();
                    let later = reductions[index..].iter().filter(|(_, terminals)| terminals.contains(terminal));
                    conflicts.extend([0, earlier].into_iter().chain(later.map(|(production, _)| reduce(*production))));
                    conflicts[offset] = (conflicts.len() - offset - 1) as u16;
                    action::CONFLICT | offset as u16
                }
            };
        }
    }
    row
}

/// Writes a production's layout rules, and the two fields of its record that find them.
fn write_layout_rules(plain: &Plain, texts: &mut QuickMap<String, usize>, out: &mut Writer) {
    out.shorts(Section::Productions, &[out.len(Section::LayoutRules, 16), plain.layout.len()]);
    for rule in &plain.layout {
        out.shorts(
            Section::LayoutRules,
            &[rule.kind as usize, rule.anchor, rule.subject, out.len(Section::Comparisons, 2)],
        );
        for name in &rule.names {
            let offset = *texts.get_or_insert_with(name.clone(), |_| out.text(name));
            out.long(Section::LayoutRules, offset);
        }
        if !rule.program.is_empty() {
            out.shorts(Section::Comparisons, &[rule.program.len()]);
            rule.program
                .iter()
                .for_each(|&(operation, argument)| out.shorts(Section::Comparisons, &[operation as usize, argument]));
        }
    }
}

fn tracking(lowered: &Lowered) -> Tracking {
    let of_rule =
        |rule: &PlainRule| match rule.program.iter().any(|(it, _)| it.names_a_part() && *it != Operation::First) {
            true => Tracking::Tokens,
            false => Tracking::Lines,
        };
    lowered.productions.iter().flat_map(|plain| &plain.layout).map(of_rule).max().unwrap_or(Tracking::Nothing)
}

fn write_production(
    grammar: &Grammar,
    lowered: &Lowered,
    plain: &Plain,
    (bits, masks): (&Bits, &mut MaskPool),
    lexer: &Lexer,
    slots: &mut QuickMap<Vec<u8>, usize>,
    out: &mut Writer,
) {
    let (first, last) = plain.ends.unwrap_or((0, 0));
    let mut flags = ProductionFlags::empty();
    flags.set(ProductionFlags::CARRIES_COUNT, matches!(plain.count, Count::Same | Count::OneMore));
    flags.set(ProductionFlags::COUNTS_ONE, matches!(plain.count, Count::One | Count::OneMore));
    flags.set(ProductionFlags::ACCEPTS, plain.nonterminal < lowered.entries);
    flags.set(ProductionFlags::IGNORES_LAYOUT, plain.ignores_layout);
    flags.set(ProductionFlags::CONTEXTUAL, plain.source.is_some_and(|id| !grammar.production(id).context.is_empty()));
    flags.set(ProductionFlags::EMPTY, plain.symbols.is_empty());
    flags.set(ProductionFlags::PREFERRED, plain.source.is_some_and(|id| grammar.production(id).preferred));

    let first_constraint = out.len(Section::Constraints, 6);
    for (position, occurrence) in plain.symbols.iter().enumerate() {
        let both = [
            (ConstraintKind::Forbid, &occurrence.forbidden),
            (ConstraintKind::NonAssociative, &occurrence.non_associative),
        ];
        for (kind, mask) in both.into_iter().filter(|(_, mask)| !mask.is_empty()) {
            out.shorts(Section::Constraints, &[kind as usize, position, masks.add(vec![mask.clone()])]);
            if position != first && position != last {
                flags |= ProductionFlags::CONSTRAINED;
            }
        }
    }
    for &(position, lookahead) in &plain.texts {
        let kind =
            if lowered.lookaheads[lookahead].positive { ConstraintKind::TextIs } else { ConstraintKind::TextIsNot };
        out.shorts(Section::Constraints, &[kind as usize, position, lexer.row_of_lookahead(lookahead)]);
        flags |= ProductionFlags::CONSTRAINED;
    }

    let check = |position: usize| {
        plain.symbols.get(position).map_or(BitSet::new(), |it| it.forbidden.union(&it.non_associative))
    };
    let keep_first = if plain.wraps { (0..bits.count).collect() } else { bits.on(Side::Left).clone() };
    let rule = masks.add(vec![check(first), check(last), plain.own.clone(), keep_first, bits.on(Side::Right).clone()]);
    let positions = plain.slots.iter().map(|slot| slot.map_or(ABSENT, |position| position as u8)).collect();
    let slots = *slots.get_or_insert_with(positions, |positions| {
        out.bytes(Section::Slots, positions);
        out.len(Section::Slots, 1) - positions.len()
    });
    let none = usize::from(NONE);
    out.shorts(Section::Productions, &[plain.nonterminal, plain.action.unwrap_or(none), rule, slots]);
    out.bytes(Section::Productions, &[plain.symbols.len() as u8, first as u8, last as u8, flags.bits()]);
    out.long(Section::Productions, first_constraint);
    out.long(Section::Productions, out.len(Section::Symbols, 2));
    let constraints = out.len(Section::Constraints, 6) - first_constraint;
    out.shorts(Section::Productions, &[constraints, plain.source.map_or(none, |id| id.0)]);
    for occurrence in &plain.symbols {
        let code = match occurrence.symbol {
            PlainSymbol::Terminal(id) => id,
            PlainSymbol::Nonterminal(id) => lowered.terminals.len() + id,
        };
        out.shorts(Section::Symbols, &[code]);
    }
}
