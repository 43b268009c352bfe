//! Writes the parser's tables in the runtime's [`format`](mod@format).

use bindwise_runtime::engine::ABSENT;
use bindwise_runtime::tables::format::{self, ConstraintKind, NONE, ProductionFlags, Section, TerminalFlags, action};
use bindwise_runtime::tables::layout::{Operation, Tracking};

use super::Tables;
use super::automaton::State;
use super::corners::corners;
use super::overlay::overlay;
use crate::collections::{BitSet, Map, Set};
use crate::grammar::{Grammar, Lexeme};
use crate::lexer::Lexer;
use crate::lower::{Count, Lowered, Plain, PlainRule, PlainSymbol, Side};
use crate::masks::Bits;
use crate::writer::{Overflow, Writer};

const FURTHER: &str = "cells for the ways in which the elements of `#[no_skip]` lists begin";

struct Encoder<'e> {
    grammar: &'e Grammar,
    lowered: &'e Lowered,
    bits: &'e Bits,
    tables: &'e Tables,
    lexer: &'e Lexer,
    out: Writer,
    /// The words of the mask constants.
    masks: Vec<u64>,
    /// Where each row of masks, each list of slots and each name in a layout rule was written.
    mask_rows: Map<Vec<BitSet>, usize>,
    slots: Map<Vec<u8>, usize>,
    names: Map<&'e str, usize>,
}

/// The tables' bytes and the mask constants, unless some part is too large for the format.
pub fn encode(
    grammar: &Grammar,
    lowered: &Lowered,
    bits: &Bits,
    tables: &Tables,
    lexer: &Lexer,
) -> Result<(Vec<u8>, Vec<u64>), Overflow> {
    let (out, masks, mask_rows, slots, names) = Default::default();
    let mut encoder = Encoder { grammar, lowered, bits, tables, lexer, out, masks, mask_rows, slots, names };
    encoder.add_masks(vec![BitSet::new(); 5]);
    lexer.write(lowered, &mut encoder.out);
    encoder.write_terminals();
    super::wording::write(grammar, lowered, &mut encoder.out);
    let goto_rows = encoder.write_states();
    for (id, plain) in lowered.productions.iter().enumerate() {
        encoder.write_production(id, plain, goto_rows[plain.nonterminal]);
    }

    let Encoder { mut out, masks, .. } = encoder;
    let tracking = lowered.productions.iter().flat_map(|plain| &plain.layout).map(tracking).max();
    if tracking.is_some() {
        out.bytes(Section::Corners, &corners(lowered));
    }
    out.count(format::Count::LineTests, 0);
    super::forms::write(grammar, lowered, tables, lexer, &mut out);
    out.count(format::Count::Terminals, lowered.terminals.len());
    out.count(format::Count::Nonterminals, lowered.nonterminals.len());
    out.count(format::Count::MaskWords, bits.count.div_ceil(64));
    out.count(format::Count::Tracking, tracking.unwrap_or(Tracking::Nothing) as usize);
    out.count(format::Count::Prefers, grammar.productions.iter().any(|production| production.preferred).into());
    Ok((out.finish()?, masks))
}

impl<'e> Encoder<'e> {
    /// The index of the first of these masks, which are stored in a row.
    fn add_masks(&mut self, row: Vec<BitSet>) -> usize {
        let words = self.bits.count.div_ceil(64);
        *self.mask_rows.get_or_insert_with(row, |row| {
            let first = self.masks.len() / words.max(1);
            self.out.check_fits(first, "masks for priorities and restrictions");
            for mask in row {
                self.masks.extend((0..words).map(|index| mask.words().get(index).copied().unwrap_or(0)));
            }
            first
        })
    }

    fn write_terminals(&mut self) {
        for (id, terminal) in self.lowered.terminals.iter().enumerate() {
            let name = match &terminal.lexeme {
                None => self.out.text(""),
                Some(Lexeme::Literal(literal)) => self.out.text(&literal.text),
                Some(Lexeme::Token(token)) => self.out.text(&self.grammar.token(*token).name.to_string()),
            };
            let mut flags = TerminalFlags::empty();
            flags.set(TerminalFlags::LITERAL, matches!(terminal.lexeme, Some(Lexeme::Literal(_))));
            flags.set(TerminalFlags::WINS_TIES, self.lexer.wins_ties.contains(id));
            flags.set(TerminalFlags::KEYWORD, self.lexer.reserved.contains(id));
            flags.set(TerminalFlags::TIGHT, terminal.tight);
            flags.set(TerminalFlags::GIVES_WAY, self.lexer.gives_way.contains(id));
            flags.set(TerminalFlags::TESTED_FIRST, self.lowered.tested_first.contains(id));
            flags.set(TerminalFlags::ANCHORED, self.lexer.anchored.contains(id));
            let mut namesakes = self.lowered.terminals.iter().filter(|other| other.lexeme == terminal.lexeme);
            flags.set(TerminalFlags::TWIN, (terminal.tight || terminal.glued) && namesakes.nth(1).is_some());
            self.out.long(Section::Terminals, name);
            self.out.cells(Section::Terminals, &[flags.bits()]);
        }
    }

    /// Writes the states that look at a token, and returns the goto row of each nonterminal.
    fn write_states(&mut self) -> Vec<u32> {
        let (lowered, Tables { automaton, goals, reductions, same_line_reductions, .. }) = (self.lowered, self.tables);
        let states = &automaton.states;
        let looking: Vec<usize> = (0..states.len()).filter(|&id| states[id].only_reduction.is_none()).collect();
        let mut number: Vec<u16> =
            states.iter().map(|state| (looking.len() + state.only_reduction.unwrap_or(0)) as u16).collect();
        looking.iter().enumerate().for_each(|(index, &id)| number[id] = index as u16);

        let (mut sets, mut set_of_item) = (Set::new(), Map::new());
        let mut gotos = vec![Vec::new(); lowered.nonterminals.len()];
        for &id in &looking {
            let mut shifts = vec![action::ERROR; lowered.terminals.len()];
            for &(symbol, target) in &states[id].transitions {
                match symbol {
                    PlainSymbol::Terminal(terminal) => shifts[terminal] = number[target],
                    PlainSymbol::Nonterminal(nonterminal) => gotos[nonterminal].push((number[id], number[target])),
                }
            }
            let mut conflicts = Vec::new();
            let mut row = action_row(shifts.clone(), &reductions[id], &mut conflicts);
            if let Some(reductions) = same_line_reductions.get(id) {
                row.extend(action_row(self.same_line_shifts(&states[id], &shifts), reductions, &mut conflicts));
            }
            for gap in &self.tables.by_gap {
                row.extend(action_row(shifts.clone(), &gap.all[id], &mut conflicts));
            }
            let out = &mut self.out;
            out.limit(
                conflicts.len(),
                (u16::MAX - action::CONFLICT).into(),
                "cells for the readings that part in one row",
            );
            out.check_fits(sets.len(), "different sets of tokens that can come next");
            let (row, conflicts) = (out.share(Section::Actions, row), out.share(Section::Conflicts, conflicts));
            out.long(Section::States, row);
            out.shorts(Section::States, &[self.lexer.row_of_state(id), states[id].kernel.len()]);
            out.long(Section::States, out.len(Section::Items, 6));
            out.long(Section::States, conflicts);
            for &item in &states[id].kernel {
                let (production, dot) = (item.production as usize, item.dot as usize);
                let next = *set_of_item
                    .get_or_insert_with(item, |_| sets.intern(goals.first_of_rest(lowered, production, dot)));
                out.shorts(Section::Items, &[production, dot, next]);
            }
        }
        for set in sets.values() {
            let mut bytes: Vec<u8> = set.words().iter().flat_map(|word| word.to_le_bytes()).collect();
            bytes.resize(lowered.terminals.len().div_ceil(8), 0);
            self.out.bytes(Section::TerminalSets, &bytes);
        }
        let (cells, goto_rows) = overlay(&gotos);
        self.out.cells(Section::Gotos, &cells);
        self.out.count(format::Count::States, looking.len());
        goto_rows
    }

    /// A state's shifts, without those that layout rules allow only at the start of a line.
    fn same_line_shifts(&self, state: &State, shifts: &[u16]) -> Vec<u16> {
        let mut allowed = vec![action::ERROR; shifts.len()];
        for (production, dot) in state.kernel.iter().map(|item| (item.production as usize, item.dot as usize)) {
            if !self.lowered.productions[production].starts_a_line(dot) {
                let terminals = self.tables.goals.first_of_rest(self.lowered, production, dot);
                terminals.iter().for_each(|terminal| allowed[terminal] = shifts[terminal]);
            }
        }
        allowed
    }

    fn write_production(&mut self, id: usize, plain: &'e Plain, goto_row: u32) {
        let (first, last) = plain.ends.unwrap_or((0, 0));
        let source = plain.source.map(|id| self.grammar.production(id));
        let first_constraint = self.out.len(Section::Constraints, 6);
        let mut flags = ProductionFlags::empty();
        flags.set(
            ProductionFlags::CONSTRAINED,
            self.write_constraints(plain, [first, last]) | self.write_further(id, plain) | plain.yields,
        );
        flags.set(ProductionFlags::CARRIES_COUNT, matches!(plain.count, Count::Same | Count::OneMore));
        flags.set(ProductionFlags::COUNTS_ONE, matches!(plain.count, Count::One | Count::OneMore));
        flags.set(ProductionFlags::ACCEPTS, plain.nonterminal < self.lowered.entries);
        flags.set(ProductionFlags::IGNORES_LAYOUT, plain.ignores_layout);
        flags.set(ProductionFlags::CONTEXTUAL, source.is_some_and(|it| !it.context.is_empty()));
        flags.set(ProductionFlags::EMPTY, plain.symbols.is_empty());
        flags.set(ProductionFlags::PREFERRED, source.is_some_and(|it| it.preferred));

        let check = |position: usize| {
            plain.symbols.get(position).map_or(BitSet::new(), |it| it.forbidden.union(&it.non_associative))
        };
        let keep_first = match plain.wraps || plain.gathers {
            true => self.bits.passed(plain, first, &(0..self.bits.count).collect()),
            false => self.bits.on(Side::Left).clone(),
        };
        let keep_last = self.bits.on(Side::Right).clone();
        let rule = self.add_masks(vec![check(first), check(last), plain.own.clone(), keep_first, keep_last]);

        let (out, none) = (&mut self.out, usize::from(NONE));
        let positions = plain.slots.iter().map(|slot| slot.map_or(ABSENT, |position| position as u8)).collect();
        let slots = *self.slots.get_or_insert_with(positions, |positions| {
            out.bytes(Section::Slots, positions);
            out.len(Section::Slots, 1) - positions.len()
        });
        out.check_fits(slots, "parts in the different forms of its productions");
        out.check_fits(out.len(Section::LayoutRules, 16), "layout rules, counting each form of a production");
        out.shorts(Section::Productions, &[plain.nonterminal, plain.action.unwrap_or(none), rule, slots]);
        out.bytes(Section::Productions, &[plain.symbols.len() as u8, first as u8, last as u8, flags.bits()]);
        out.long(Section::Productions, first_constraint);
        out.long(Section::Productions, out.len(Section::Symbols, 2));
        let constraints = out.len(Section::Constraints, 6) - first_constraint;
        out.shorts(Section::Productions, &[constraints, plain.source.map_or(none, |id| id.0)]);
        out.long(Section::Productions, goto_row as usize);
        out.shorts(Section::Productions, &[out.len(Section::LayoutRules, 16), plain.layout.len()]);
        plain.symbols.iter().for_each(|it| out.shorts(Section::Symbols, &[self.lowered.index_of(it.symbol)]));
        plain.layout.iter().for_each(|rule| self.write_layout_rule(rule));
    }

    /// Writes a production's constraints, and tells whether any is more than a mask on one of its `ends`.
    fn write_constraints(&mut self, plain: &Plain, ends: [usize; 2]) -> bool {
        use ConstraintKind::{Forbid, NextIs, NextIsNot, NonAssociative, TextIs, TextIsNot};
        let mut has_inner_mask = false;
        for (position, occurrence) in plain.symbols.iter().enumerate() {
            let forbid = if plain.gathers { ConstraintKind::Once } else { Forbid };
            let both = [(forbid, &occurrence.forbidden), (NonAssociative, &occurrence.non_associative)];
            for (kind, mask) in both.into_iter().filter(|(_, mask)| !mask.is_empty()) {
                let mask = self.add_masks(vec![mask.clone()]);
                self.out.shorts(Section::Constraints, &[kind as usize, position, mask]);
                has_inner_mask |= !ends.contains(&position);
            }
        }
        for &(position, lookahead) in &plain.texts {
            let kind = if self.lowered.lookaheads[lookahead].positive { TextIs } else { TextIsNot };
            self.out.shorts(Section::Constraints, &[kind as usize, position, self.lexer.row_of_lookahead(lookahead)]);
        }
        for test in &plain.nexts {
            let kind = if self.lowered.lookaheads[test.lookahead].positive { NextIs } else { NextIsNot };
            self.out.shorts(Section::Constraints, &[kind as usize, test.position, self.lexer.row_of_test(test)]);
        }
        has_inner_mask || !plain.texts.is_empty() || !plain.nexts.is_empty()
    }

    /// Writes the constraint that keeps a production from ending before a further element, and tells whether it has one.
    fn write_further(&mut self, id: usize, plain: &Plain) -> bool {
        let Some((index, (_, further))) = self.tables.further.iter().enumerate().find(|(_, (it, _))| **it == id) else {
            return false;
        };
        let pairs = further.pairs.iter().flat_map(|&(first, second)| [first, second.unwrap_or(NONE.into())]);
        let fields = self.lexer.rows_of_further(index).into_iter().chain([further.pairs.len()]).chain(pairs);
        let record = fields.map(|field| self.out.check_fits(field, FURTHER)).collect();
        let offset = self.out.share(Section::Further, record);
        self.out.check_fits(offset, FURTHER);
        self.out.shorts(Section::Constraints, &[ConstraintKind::NothingFurther as usize, plain.symbols.len(), offset]);
        true
    }

    fn write_layout_rule(&mut self, PlainRule { kind, anchor, subject, names, program }: &'e PlainRule) {
        let out = &mut self.out;
        out.check_fits(out.len(Section::Comparisons, 2), "cells for `#[layout]` comparisons");
        out.shorts(Section::LayoutRules, &[*kind as usize, *anchor, *subject, out.len(Section::Comparisons, 2)]);
        for name in names {
            let offset = *self.names.get_or_insert_with(name, |name| out.text(name));
            out.long(Section::LayoutRules, offset);
        }
        if !program.is_empty() {
            out.shorts(Section::Comparisons, &[program.len()]);
            program.iter().for_each(|&(it, argument)| out.shorts(Section::Comparisons, &[it as usize, argument]));
        }
    }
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

/// What the parser has to keep track of to judge a rule.
fn tracking(rule: &PlainRule) -> Tracking {
    let needs_tokens = rule.program.iter().any(|(it, _)| it.names_a_part() && *it != Operation::First);
    if needs_tokens { Tracking::Tokens } else { Tracking::Lines }
}
