//! Typed views of a grammar's tables.
//!
//! Every read is bounds-checked, so damaged tables can cause a panic but nothing worse.

pub mod format;
pub mod forms;
pub mod layout;
mod length;
pub mod line_tests;
mod records;
mod wording;

use format::{Count, SECTIONS, Section, VERSION, action};
use layout::Tracking;
pub use records::{Constraint, Item, Production, State, Terminal};

/// A run of little-endian `u16`s.
pub(crate) type Cells<'t> = &'t [[u8; 2]];

#[inline(always)]
pub(crate) fn cell_at(cells: Cells<'_>, index: usize) -> u16 {
    u16::from_le_bytes(cells[index])
}

/// The sections of one grammar's tables.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'t> {
    pub(crate) terminal_count: usize,
    pub(crate) state_count: u32,
    pub(crate) mask_words: usize,
    pub(crate) scan_stride: usize,
    pub(crate) any_token_row: u16,
    pub(crate) shared_row: u16,
    pub(crate) first_run_row: u16,
    pub(crate) word_row: u16,
    pub(crate) tracking: Tracking,
    pub(crate) joining_row: u16,
    nonterminal_count: usize,
    pub(crate) prefers: bool,
    pub(crate) line_tests: u32,
    pub(crate) malformed_escape_class: Option<core::num::NonZeroUsize>,
    pub(crate) byte_classes: &'t [u8; 256],
    pub(crate) scan_cells: Cells<'t>,
    pub(crate) scan_details: Cells<'t>,
    pub(crate) scan_steps: Cells<'t>,
    pub(crate) scan_runs: &'t [[u8; 256]],
    pub(crate) words: &'t [[u8; 4]],
    pub(crate) slots: &'t [u8],
    language_rows: &'t [[u8; 4]],
    char_classes: &'t [[u8; 6]],
    terminals: &'t [[u8; 6]],
    states: &'t [[u8; 16]],
    actions: Cells<'t>,
    conflicts: Cells<'t>,
    gotos: Cells<'t>,
    items: &'t [[u8; 6]],
    terminal_sets: &'t [u8],
    productions: &'t [[u8; 32]],
    symbols: Cells<'t>,
    constraints: &'t [[u8; 6]],
    layout_rules: &'t [[u8; 16]],
    comparisons: Cells<'t>,
    further: Cells<'t>,
    corners: &'t [u8],
    wordings: &'t [[u8; 16]],
    source_names: &'t [u8],
    forms: &'t [[u8; 4]],
    texts: &'t [u8],
}

const fn word(bytes: &[u8], index: usize) -> u32 {
    u32::from_le_bytes(bytes.as_chunks().0[index])
}

impl<'t> Tables<'t> {
    /// Splits `bytes` into their sections.
    ///
    /// # Panics
    ///
    /// If they are cut short or of another format version. In a constant, that is a compile error.
    pub const fn new(bytes: &'t [u8]) -> Self {
        assert!(word(bytes, 0) == VERSION, "this parser was generated for another version of bindwise");
        let mut sections: [&[u8]; SECTIONS] = [&[]; SECTIONS];
        let mut rest = bytes.split_at(4 * (1 + SECTIONS)).1;
        let mut index = 0;
        while index < SECTIONS {
            (sections[index], rest) = rest.split_at(word(bytes, 1 + index) as usize);
            index += 1;
        }
        let counts = sections[Section::Counts as usize];
        Self {
            terminal_count: word(counts, Count::Terminals as usize) as usize,
            state_count: word(counts, Count::States as usize),
            mask_words: word(counts, Count::MaskWords as usize) as usize,
            scan_stride: word(counts, Count::ScanStride as usize) as usize,
            any_token_row: word(counts, Count::AnyTokenRow as usize) as u16,
            shared_row: word(counts, Count::SharedRow as usize) as u16,
            word_row: word(counts, Count::WordRow as usize) as u16,
            first_run_row: word(counts, Count::FirstRunRow as usize) as u16,
            tracking: [Tracking::Nothing, Tracking::Lines, Tracking::Tokens]
                [word(counts, Count::Tracking as usize) as usize],
            joining_row: word(counts, Count::JoiningRow as usize) as u16,
            nonterminal_count: word(counts, Count::Nonterminals as usize) as usize,
            line_tests: word(counts, Count::LineTests as usize),
            prefers: word(counts, Count::Prefers as usize) != 0,
            malformed_escape_class: core::num::NonZeroUsize::new(
                word(counts, Count::MalformedEscapeClass as usize) as usize
            ),
            byte_classes: &sections[Section::ByteClasses as usize].as_chunks().0[0],
            scan_cells: sections[Section::ScanCells as usize].as_chunks().0,
            scan_details: sections[Section::ScanDetails as usize].as_chunks().0,
            scan_steps: sections[Section::ScanSteps as usize].as_chunks().0,
            scan_runs: sections[Section::ScanRuns as usize].as_chunks().0,
            words: sections[Section::Words as usize].as_chunks().0,
            slots: sections[Section::Slots as usize],
            language_rows: sections[Section::LanguageRows as usize].as_chunks().0,
            char_classes: sections[Section::CharClasses as usize].as_chunks().0,
            terminals: sections[Section::Terminals as usize].as_chunks().0,
            states: sections[Section::States as usize].as_chunks().0,
            actions: sections[Section::Actions as usize].as_chunks().0,
            conflicts: sections[Section::Conflicts as usize].as_chunks().0,
            gotos: sections[Section::Gotos as usize].as_chunks().0,
            items: sections[Section::Items as usize].as_chunks().0,
            terminal_sets: sections[Section::TerminalSets as usize],
            productions: sections[Section::Productions as usize].as_chunks().0,
            symbols: sections[Section::Symbols as usize].as_chunks().0,
            constraints: sections[Section::Constraints as usize].as_chunks().0,
            layout_rules: sections[Section::LayoutRules as usize].as_chunks().0,
            comparisons: sections[Section::Comparisons as usize].as_chunks().0,
            further: sections[Section::Further as usize].as_chunks().0,
            corners: sections[Section::Corners as usize],
            wordings: sections[Section::Wordings as usize].as_chunks().0,
            source_names: sections[Section::SourceNames as usize],
            forms: sections[Section::Forms as usize].as_chunks().0,
            texts: sections[Section::Texts as usize],
        }
    }

    /// The production that `state` completes whatever comes next, if that is all it does.
    #[inline(always)]
    pub(crate) fn only_reduction(&self, state: u32) -> Option<u16> {
        state.checked_sub(self.state_count).map(|production| production as u16)
    }

    #[inline(always)]
    pub(crate) fn state(&self, state: u32) -> State<'t> {
        State(&self.states[state as usize])
    }

    #[inline(always)]
    pub(crate) fn action(&self, state: State<'_>, terminal: u16) -> u16 {
        cell_at(self.actions, state.action_row() + usize::from(terminal))
    }

    /// The column of the action rows for a terminal, which is pruned further if it does not start a line.
    #[inline(always)]
    pub(crate) fn action_column(&self, terminal: u16, starts_a_line: bool) -> u16 {
        if self.has_layout() && !starts_a_line { terminal + self.terminal_count as u16 } else { terminal }
    }

    /// If some skip joins lines, a 0 for each byte that can begin one.
    pub(crate) fn joining_starts(&self) -> Option<&'t [u8; 256]> {
        self.scan_runs.last().filter(|_| self.joining_row != 0)
    }

    /// Every action of a state on a terminal, with a conflict spelled out.
    #[inline]
    pub(crate) fn actions(&self, state: State<'_>, terminal: u16) -> impl Iterator<Item = u16> + use<'t> {
        let index = state.action_row() + usize::from(terminal);
        let cells = match cell_at(self.actions, index) {
            action::ERROR => &[],
            cell if cell < action::CONFLICT => &self.actions[index..=index],
            cell => {
                let offset = state.conflicts() + usize::from(cell - action::CONFLICT);
                &self.conflicts[offset + 1..][..usize::from(cell_at(self.conflicts, offset))]
            }
        };
        cells.iter().map(|&cell| u16::from_le_bytes(cell))
    }

    #[inline(always)]
    pub(crate) fn goto(&self, state: u32, production: Production<'_>) -> u32 {
        u32::from(cell_at(self.gotos, production.goto_row().wrapping_add(state) as usize))
    }

    pub(crate) fn items(&self, state: State<'_>) -> impl Iterator<Item = Item> + use<'t> {
        self.items[state.items()].iter().map(Item::read)
    }

    /// Whether what follows an item's dot can begin with `terminal`.
    pub(crate) fn item_takes(&self, item: Item, terminal: u16) -> bool {
        let row = usize::from(item.next) * self.terminal_count.div_ceil(8);
        self.terminal_sets[row + usize::from(terminal / 8)] & (1 << (terminal % 8)) != 0
    }

    /// A production of the lowered grammar.
    #[inline(always)]
    pub fn production(&self, production: u16) -> Production<'t> {
        Production(&self.productions[usize::from(production)])
    }

    /// The right-hand side of a production, encoded as in [`Section::Symbols`].
    pub fn symbols(&self, production: Production<'_>) -> impl DoubleEndedIterator<Item = u16> + use<'t> {
        self.symbols[production.symbols()].iter().map(|&cell| u16::from_le_bytes(cell))
    }

    pub(crate) fn symbol_at(&self, production: Production<'_>, position: usize) -> u16 {
        cell_at(self.symbols, production.symbols().start + position)
    }

    /// The symbol at a position, unless it is a terminal.
    pub(crate) fn nonterminal_at(&self, production: Production<'_>, position: usize) -> Option<u16> {
        self.symbol_at(production, position).checked_sub(self.terminal_count as u16)
    }

    /// The conditions on a production's symbols.
    pub fn constraints(&self, production: Production<'_>) -> impl Iterator<Item = Constraint> + use<'t> {
        self.constraints[production.constraints()].iter().map(Constraint::read)
    }

    /// The scanner rows and the pairs of terminals of a record in [`Section::Further`].
    pub(crate) fn further(&self, offset: u16) -> ([u16; 2], impl Iterator<Item = (u16, u16)> + use<'t>) {
        let record = &self.further[usize::from(offset)..];
        let pairs = record[3..].chunks(2).take(cell_at(record, 2).into());
        ([cell_at(record, 0), cell_at(record, 1)], pairs.map(|pair| (cell_at(pair, 0), cell_at(pair, 1))))
    }

    /// The ids of all productions.
    pub fn productions(&self) -> core::ops::Range<u16> {
        0..self.productions.len() as u16
    }

    /// The ids of all terminals.
    pub fn terminals(&self) -> core::ops::Range<u16> {
        0..self.terminal_count as u16
    }

    /// A terminal's name and kind.
    #[inline]
    pub fn terminal(&self, terminal: u16) -> Terminal<'t> {
        Terminal(&self.terminals[usize::from(terminal)])
    }

    /// The first character of each range past ASCII that has one class.
    pub(crate) fn first_wide_characters(&self) -> impl Iterator<Item = char> + use<'t> {
        self.char_classes.iter().filter_map(|range| char::from_u32(word(range, 0))).filter(|first| !first.is_ascii())
    }

    /// The text at an offset into [`Section::Texts`].
    pub fn text(&self, offset: usize) -> &'t str {
        let bytes = &self.texts[offset..];
        core::str::from_utf8(&bytes[4..][..word(bytes, 0) as usize]).unwrap_or_default()
    }

    /// If a starting row has terminals of several layouts, the row for each of those.
    pub(crate) fn language_rows(&self, row: u16) -> impl Iterator<Item = u16> + use<'t> {
        let pairs = &self.language_rows[self.language_rows.partition_point(|pair| records::short(pair, 0) < row)..];
        pairs.iter().take_while(move |pair| records::short(pair, 0) == row).map(|pair| records::short(pair, 1))
    }

    /// The scanner's class of a character past ASCII, or with `#![unicode_escapes]` of any.
    pub(crate) fn char_class(&self, character: char) -> usize {
        let after = self.char_classes.partition_point(|range| word(range, 0) <= u32::from(character));
        usize::from(records::short(&self.char_classes[after - 1], 2))
    }
}
