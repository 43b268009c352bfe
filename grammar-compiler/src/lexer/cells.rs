//! Writes the scanner's rows: a quick verdict in each cell, and the details behind it.

use bindwise_runtime::tables::format::{NONE, ROW_UNIT, Section, cell, column};

use super::Lexer;
use super::dfa::{Earlier, RowId, Step};
use crate::collections::{BitSet, Interner, QuickMap, Sorting};
use crate::lower::Lowered;
use crate::tables::encode::Writer;

impl Lexer {
    /// The cells in one row.
    pub fn stride(&self) -> usize {
        self.classes.columns.next_multiple_of(ROW_UNIT)
    }

    /// How the runtime names a row.
    pub(super) fn name_of(&self, row: RowId) -> usize {
        self.positions[row] * self.stride() / ROW_UNIT
    }

    /// The name of the first row that leads to itself.
    pub fn first_run_row(&self) -> usize {
        (0..self.dfa.rows.len()).filter(|&row| !self.dfa.has_run(row)).count() * self.stride() / ROW_UNIT
    }

    /// The name of the row for any token, if what it finds is what each state's own row finds or refuses. Otherwise 0.
    pub fn shared_row(&self, lowered: &Lowered) -> usize {
        if !self.by_language.is_empty() || lowered.terminals.iter().any(|terminal| terminal.tight) {
            return 0;
        }
        let (mut seen, mut pending) = (BitSet::of(self.any_token), vec![self.any_token]);
        while let Some(row) = pending.pop() {
            for &index in &self.dfa.rows[row] {
                let step = &self.dfa.steps[index];
                let is_contested = step.next == 0
                    && step.valid().next().is_some()
                    && !matches!(self.cell(step, self.dfa.kernels[row].1), ..cell::CONTESTED | cell::LAYOUT);
                if is_contested || !step.calls.is_empty() {
                    return 0;
                } else if seen.insert(step.next) {
                    pending.push(step.next);
                }
            }
        }
        self.any_token_row()
    }

    /// Writes the scanner's sections.
    pub fn write(&self, out: &mut Writer) {
        let byte_classes: Vec<u8> = (0..=u8::MAX).map(|byte| self.classes.of_byte(byte) as u8).collect();
        out.bytes(Section::ByteClasses, &byte_classes);
        let mut wide_classes = BitSet::new();
        for &(first, class) in self.classes.decoded_runs() {
            out.long(Section::CharClasses, first as usize);
            out.shorts(Section::CharClasses, &[class]);
            if first >= 128 {
                wide_classes.insert(class);
            }
        }

        let mut details: Interner<Vec<u16>> = Interner::default();
        let mut offsets: QuickMap<Step, u16> = QuickMap::default();
        let mut blank_runs = QuickMap::default();
        // A step's cell depends on what matched earlier, which is the same in most rows that have the step.
        let mut known: Vec<Option<(Earlier, u16, u16)>> = vec![None; self.dfa.steps.count()];
        let mut runs: Interner<BitSet> = Interner::default();
        let mut order: Vec<RowId> = (0..self.dfa.rows.len()).collect();
        order.order_by_key(|&row| self.positions[row]);
        for id in order {
            let (row, earlier) = (&self.dfa.rows[id], self.dfa.kernels[id].1);
            let (mut cells, mut detail) = (vec![0; self.stride()], vec![0; self.stride()]);
            for (class, &index) in row.iter().enumerate() {
                if known[index].is_none_or(|(same, ..)| same != earlier) {
                    let step = &self.dfa.steps[index];
                    let cell = self.cell(step, earlier);
                    known[index] = Some((earlier, cell, self.write_step(step, cell, &mut offsets, out)));
                }
                (_, cells[class], detail[class]) = known[index].unwrap_or((earlier, 0, 0));
            }
            let after_layout = self.after_layout.get(&id).copied();
            // A row that leads to itself has its own use for its run.
            if after_layout.is_some() && !self.dfa.has_run(id) {
                for class in &self.blank_in_every_language(id, &mut blank_runs) {
                    cells[class] = cell::BLANK;
                    detail[class] = self.write_step(&self.dfa.steps[row[class]], cell::BLANK, &mut offsets, out);
                }
            }
            if let Some(escapes) = self.classes.escapes {
                cells[escapes.undecoded] = cell::DECODE;
            }
            let name = self.name_of(id) as u16;
            cells[column::NON_ASCII] =
                if wide_classes.iter().all(|class| cells[class] == name) { name } else { cell::DECODE };
            if after_layout.is_some() || self.dfa.has_run(id) {
                let goes_on = |class: &usize| cells[*class] == name || cells[*class] == cell::BLANK;
                cells[column::RUN] =
                    runs.intern(self.classes.all.iter().chain([column::NON_ASCII]).filter(goes_on).collect()) as u16;
            }
            cells[column::AFTER_LAYOUT] = self.name_of(after_layout.unwrap_or(0)) as u16;
            cells[column::DETAILS] = details.intern(detail) as u16;
            out.cells(Section::ScanCells, &cells);
        }
        let parts = self.by_language.iter().flat_map(|(&row, parts)| parts.iter().map(move |&part| [row, part]));
        let mut pairs: Vec<[usize; 2]> = parts.map(|pair| pair.map(|row| self.name_of(row))).collect();
        pairs.order();
        out.shorts(Section::LanguageRows, pairs.as_flattened());
        for run in runs.values() {
            out.bytes(
                Section::ScanRuns,
                &byte_classes.iter().map(|&class| u8::from(!run.contains(class.into()))).collect::<Vec<_>>(),
            );
        }
        if self.joining != 0 {
            let is_other = |class: usize| self.classes.all.contains(class) && self.dfa.rows[self.joining][class] == 0;
            out.bytes(
                Section::ScanRuns,
                &byte_classes.iter().map(|&class| u8::from(is_other(class.into()))).collect::<Vec<_>>(),
            );
        }
        details.values().iter().for_each(|detail| out.cells(Section::ScanDetails, detail));
    }

    fn cell(&self, step: &Step, earlier: Earlier) -> u16 {
        if !step.calls.is_empty() {
            return cell::DETAILED;
        } else if step.next != 0 {
            return self.sure_ending(step.next).unwrap_or(self.name_of(step.next) as u16);
        }
        let rivals = self.dfa.surviving(earlier, step);
        let (tokens, skips): (Vec<u16>, Vec<u16>) = step.valid().partition(|&code| code < self.first_skip);
        let literals: Vec<u16> = tokens.iter().copied().filter(|&code| self.wins_ties.contains(code.into())).collect();
        match (&tokens[..], &literals[..]) {
            ([], _) if skips.is_empty() => cell::DETAILED,
            ([], _) if rivals == Earlier::Nothing => cell::LAYOUT,
            ([], _) => cell::CONTESTED_LAYOUT,
            ([only], _) if skips.is_empty() && rivals == Earlier::Nothing => cell::TOKEN + only,
            ([best], _) | (_, [best]) => cell::CONTESTED + best,
            _ => cell::DETAILED,
        }
    }

    /// The cell that saves a look at the next character, if a token ends in `row` whatever that is.
    fn sure_ending(&self, row: RowId) -> Option<u16> {
        let steps = &self.dfa.rows[row];
        let step = &self.dfa.steps[steps[column::END]];
        let is_sure = step.next == 0 && steps[column::FIRST_CLASS..].iter().all(|&other| other == steps[column::END]);
        is_sure
            .then(|| self.cell(step, self.dfa.kernels[row].1))
            .filter(|&cell| cell < cell::BLANK)
            .map(|cell| cell + cell::AFTER)
    }

    /// Writes a step unless an equal one is written, and returns its offset.
    fn write_step(&self, step: &Step, cell: u16, offsets: &mut QuickMap<Step, u16>, out: &mut Writer) -> u16 {
        // Where the cell names the next row, the step does not, so that rows can share their details.
        let next = if cell < cell::TOKEN { usize::from(NONE) } else { self.name_of(step.next) };
        *offsets.get_or_insert_with(Step { next, ..step.clone() }, |_| {
            let offset = out.len(Section::ScanSteps, 2);
            out.shorts(Section::ScanSteps, &[next, step.matches.len()]);
            out.cells(Section::ScanSteps, &step.matches);
            out.shorts(Section::ScanSteps, &[step.calls.len()]);
            for &(kind, callee, then) in &step.calls {
                let is_extern = kind == bindwise_runtime::tables::format::CallKind::Extern;
                out.shorts(
                    Section::ScanSteps,
                    &[kind as usize, if is_extern { callee } else { self.name_of(callee) }, self.name_of(then)],
                );
            }
            out.check_fits(offset)
        })
    }

    /// The classes that are layout in a starting row, whichever of its terminals comes next.
    fn blank_in_every_language(&self, row: RowId, runs: &mut QuickMap<RowId, Option<BitSet>>) -> BitSet {
        let parts = self.by_language.get(&row).map_or(std::slice::from_ref(&row), Vec::as_slice);
        let blank = |part: &RowId| match self.after_layout.get(part) == Some(part) {
            true => self.blank_classes(&self.dfa.rows[*part], runs),
            false => BitSet::new(),
        };
        parts.iter().map(blank).reduce(|all, part| all.intersection(&part)).unwrap_or_default()
    }

    /// The classes that a starting row may skip one character at a time: each begins only layout,
    /// which could end anywhere and goes on only over such classes.
    fn blank_classes(&self, row: &[usize], runs: &mut QuickMap<RowId, Option<BitSet>>) -> BitSet {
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
        let (mut classes, mut seen, mut pending) = (BitSet::new(), BitSet::of(start), vec![start]);
        while let Some(row) = pending.pop() {
            for class in &self.classes.all {
                let step = &self.dfa.steps[self.dfa.rows[row][class]];
                if step.valid().next().is_none()
                    || step.valid().any(|code| code < self.first_skip)
                    || !step.calls.is_empty()
                {
                    return None;
                } else if step.next != 0 {
                    classes.insert(class);
                    pending.extend(seen.insert(step.next).then_some(step.next));
                }
            }
        }
        Some(classes)
    }
}
