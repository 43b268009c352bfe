//! Writes the scanner's rows: a quick verdict in each cell, and the details behind it.

use bindwise_runtime::tables::format::{Count, NONE, ROW_UNIT, Section, cell, column};

use super::dfa::{Earlier, RowId, Step};
use super::{Lexer, words};
use crate::collections::{BitSet, Map, Set, Sorting};
use crate::fixpoint::Reach;
use crate::lower::Lowered;
use crate::writer::Writer;

const STEP_CELLS: &str = "cells for the places where tokens match or call each other";

impl Lexer {
    /// Writes the scanner's sections and counts.
    pub(crate) fn write(&self, lowered: &Lowered, out: &mut Writer) {
        let byte_classes: Vec<u8> = (0..=u8::MAX).map(|byte| self.classes.of_byte(byte) as u8).collect();
        out.bytes(Section::ByteClasses, &byte_classes);
        for &(first, class) in self.classes.decoded_runs() {
            out.long(Section::CharClasses, first as usize);
            out.shorts(Section::CharClasses, &[class]);
        }

        let stride = self.classes.columns.next_multiple_of(ROW_UNIT);
        let mut runs = self.write_rows(stride, out).values().to_vec();
        if self.joining != 0 {
            let may_join =
                |&class: &usize| !self.classes.all.contains(class) || self.dfa.rows[self.joining][class] != 0;
            runs.push((0..stride).filter(may_join).collect());
        }
        for run in runs {
            let ends: Vec<u8> = byte_classes.iter().map(|&class| u8::from(!run.contains(class.into()))).collect();
            out.bytes(Section::ScanRuns, &ends);
        }
        let parts = self.by_language.iter().flat_map(|(&row, parts)| parts.iter().map(move |&part| [row, part]));
        let mut pairs: Vec<[usize; 2]> = parts.map(|pair| pair.map(|row| self.names[row])).collect();
        pairs.order();
        out.shorts(Section::LanguageRows, pairs.as_flattened());

        words::write(&self.words, out);

        out.count(Count::WordRow, self.names[self.word_row]);
        out.count(Count::ScanStride, stride);
        out.count(Count::FirstRunRow, self.order.partition_point(|&row| !self.dfa.has_run(row)) * stride / ROW_UNIT);
        out.count(Count::JoiningRow, self.names[self.joining]);
        out.count(Count::AnyTokenRow, self.any_token_row());
        out.count(Count::SharedRow, if self.one_row_serves_all(lowered) { self.any_token_row() } else { 0 });
        out.count(Count::MalformedEscapeClass, self.classes.escapes.map_or(0, |escapes| escapes.malformed));
    }

    /// Writes the cells and the details, and returns the *runs*: the sets of classes that rows go over without change.
    fn write_rows(&self, stride: usize, out: &mut Writer) -> Set<BitSet> {
        let wide_classes: BitSet = self.classes.runs.iter().filter(|run| run.0 >= 128).map(|run| run.1).collect();
        let (mut runs, mut layout_runs) = (Set::new(), Map::new());
        // A step's cell depends on what matched earlier, which is the same in most rows that have the step.
        let mut known: Vec<Option<(Earlier, u16, u16)>> = vec![None; self.dfa.steps.len()];
        for &id in &self.order {
            let (row, earlier, name) = (&self.dfa.rows[id], self.dfa.kernels[id].1, self.names[id] as u16);
            let (mut cells, mut detail) = (vec![0; stride], vec![0; stride]);
            for (class, &index) in row.iter().enumerate() {
                if known[index].is_none_or(|(same, ..)| same != earlier) {
                    let step = &self.dfa.steps[index];
                    let cell = self.cell(step, earlier);
                    known[index] = Some((earlier, cell, self.write_step(step, cell, out)));
                }
                (_, cells[class], detail[class]) = known[index].unwrap_or((earlier, 0, 0));
                if self.may_give_way(cells[class]) && self.dfa.rows[self.word_row][class] != 0 {
                    cells[class] = cell::DETAILED;
                }
            }
            let after_layout = self.after_layout.get(&id).copied();
            // A row has only one run, and a row that leads to itself needs it for that.
            if after_layout.is_some() && !self.dfa.has_run(id) {
                for class in &self.blank_in_every_language(id, &mut layout_runs) {
                    cells[class] = cell::BLANK;
                    detail[class] = self.write_step(&self.dfa.steps[row[class]], cell::BLANK, out);
                }
            }
            if let Some(escapes) = self.classes.escapes {
                cells[escapes.undecoded] = cell::DECODE;
            }
            cells[column::NON_ASCII] =
                if wide_classes.iter().all(|class| cells[class] == name) { name } else { cell::DECODE };
            if after_layout.is_some() || self.dfa.has_run(id) {
                let goes_on = |class: &usize| cells[*class] == name || cells[*class] == cell::BLANK;
                let run = self.classes.all.iter().chain([column::NON_ASCII]).filter(goes_on).collect();
                cells[column::RUN] = runs.intern(run) as u16;
            }
            cells[column::AFTER_LAYOUT] = self.names[after_layout.unwrap_or(0)] as u16;
            cells[column::DETAILS] = (out.share(Section::ScanDetails, detail) / stride) as u16;
            out.cells(Section::ScanCells, &cells);
        }
        runs
    }

    /// Whether no two tokens compete, so that the row for any token finds what each state's own row finds or refuses.
    fn one_row_serves_all(&self, lowered: &Lowered) -> bool {
        if !self.by_language.is_empty() || lowered.terminals.iter().any(|terminal| terminal.tight) {
            return false;
        }
        let mut rows = Reach::new(self.any_token);
        while let Some(row) = rows.pop() {
            for &index in &self.dfa.rows[row] {
                let step = &self.dfa.steps[index];
                let is_contested = step.next == 0
                    && step.valid().next().is_some()
                    && !matches!(self.cell(step, self.dfa.kernels[row].1), ..cell::CONTESTED | cell::LAYOUT);
                if is_contested || !step.calls.is_empty() {
                    return false;
                }
                rows.add(step.next);
            }
        }
        true
    }

    /// The quick verdict on a step.
    fn cell(&self, step: &Step, earlier: Earlier) -> u16 {
        if !step.calls.is_empty() {
            return cell::DETAILED;
        } else if step.next != 0 {
            return self.sure_ending(step.next).unwrap_or(self.names[step.next] as u16);
        }
        let rivals = self.dfa.surviving(earlier, step);
        let (tokens, skips): (Vec<u16>, Vec<u16>) = step.valid().partition(|&code| code < self.dfa.first_skip);
        let literals: Vec<u16> = tokens.iter().copied().filter(|&code| self.wins_ties.contains(code.into())).collect();
        match (&tokens[..], &literals[..]) {
            ([], _) if skips.is_empty() => cell::DETAILED,
            ([], _) if rivals == Earlier::Nothing => cell::LAYOUT,
            ([], _) => cell::CONTESTED_LAYOUT,
            ([best], _) | (_, [best]) if usize::from(*best) >= cell::TERMINALS => cell::DETAILED,
            ([only], _) if skips.is_empty() && rivals == Earlier::Nothing => cell::TOKEN + only,
            ([best], _) | (_, [best]) if !self.tested.contains(usize::from(*best)) => cell::CONTESTED + best,
            _ => cell::DETAILED,
        }
    }

    /// Whether a cell names a literal that gives way before a word character, and there is something to give way to.
    fn may_give_way(&self, cell: u16) -> bool {
        (cell::CONTESTED..cell::CONTESTED + cell::AFTER).contains(&cell)
            && self.gives_way.contains(usize::from(cell - cell::CONTESTED))
    }

    /// The cell that saves a look at the next character, if a token ends in `row` whatever that is.
    fn sure_ending(&self, row: RowId) -> Option<u16> {
        let steps = &self.dfa.rows[row];
        let step = &self.dfa.steps[steps[column::END]];
        let is_sure = step.next == 0 && steps[column::FIRST_CLASS..].iter().all(|&other| other == steps[column::END]);
        is_sure
            .then(|| self.cell(step, self.dfa.kernels[row].1))
            .filter(|&cell| cell < cell::BLANK && !self.may_give_way(cell))
            .map(|cell| cell + cell::AFTER)
    }

    /// Writes a step unless an equal one is written, and returns its offset.
    fn write_step(&self, step: &Step, cell: u16, out: &mut Writer) -> u16 {
        // Where the cell names the next row, the step does not, so that rows can share their details.
        let next = if cell < cell::TOKEN { NONE } else { self.names[step.next] as u16 };
        let mut cells =
            [&[next, step.matches.len() as u16], &step.matches[..], &[out.check_fits(step.calls.len(), STEP_CELLS)]]
                .concat();
        for &(kind, callee, then) in &step.calls {
            let callee = if kind.asks_a_row() { self.names[callee] } else { callee };
            cells.extend([kind as usize, callee, self.names[then]].map(|field| out.check_fits(field, STEP_CELLS)));
        }
        let offset = out.share(Section::ScanSteps, cells);
        out.check_fits(offset, STEP_CELLS)
    }

    /// The classes that are layout in a starting row, whichever of its terminals comes next.
    fn blank_in_every_language(&self, row: RowId, runs: &mut Map<RowId, Option<BitSet>>) -> BitSet {
        let parts = self.by_language.get(&row).map_or(std::slice::from_ref(&row), Vec::as_slice);
        let blank = |part: &RowId| match self.after_layout.get(part) == Some(part) {
            true => self.blank_classes(&self.dfa.rows[*part], runs),
            false => BitSet::new(),
        };
        parts.iter().map(blank).reduce(|all, part| all.intersection(&part)).unwrap_or_default()
    }

    /// The classes that a starting row may skip one character at a time: each begins only layout,
    /// which could end anywhere and goes on only over such classes.
    fn blank_classes(&self, row: &[usize], runs: &mut Map<RowId, Option<BitSet>>) -> BitSet {
        let mut candidates: Vec<(usize, BitSet)> = Vec::new();
        for (class, step) in row.iter().map(|&step| &self.dfa.steps[step]).enumerate() {
            if step.next != 0 && step.matches.is_empty() && step.calls.is_empty() {
                let run = runs.get_or_insert_with(step.next, |_| self.layout_run(step.next));
                candidates.extend(run.clone().map(|run| (class, run)));
            }
        }
        loop {
            let blank: BitSet = candidates.iter().map(|&(class, _)| class).collect();
            candidates.retain(|(_, run)| run.difference(&blank).is_empty());
            if candidates.len() == blank.len() {
                return blank;
            }
        }
    }

    /// The classes over which `start` goes on, if only layout matches from there, and at every offset.
    fn layout_run(&self, start: RowId) -> Option<BitSet> {
        let (mut classes, mut rows) = (BitSet::new(), Reach::new(start));
        while let Some(row) = rows.pop() {
            for class in &self.classes.all {
                let step = &self.dfa.steps[self.dfa.rows[row][class]];
                if step.valid().min().is_none_or(|least| least < self.dfa.first_skip) || !step.calls.is_empty() {
                    return None;
                } else if step.next != 0 {
                    classes.insert(class);
                    rows.add(step.next);
                }
            }
        }
        Some(classes)
    }
}
