//! Collects the sections of the tables, in the runtime's [`format`](bindwise_runtime::tables::format).

use bindwise_runtime::tables::format::{Count, SECTIONS, Section, VERSION};

use crate::collections::Map;

/// The sections of the tables as they are filled.
#[derive(Default)]
pub struct Writer {
    sections: [Vec<u8>; SECTIONS],
    /// The offset of each row that was written to be shared, by its section.
    shared: [Map<Vec<u16>, usize>; SECTIONS],
    /// The first limit that was passed.
    overflow: Option<Overflow>,
}

/// There are more than so many of these things, which is all that a field of the tables can count.
pub struct Overflow(pub usize, pub &'static str);

impl Writer {
    /// The length of a section, in units of so many bytes.
    pub fn len(&self, section: Section, unit: usize) -> usize {
        self.sections[section as usize].len() / unit
    }

    pub fn bytes(&mut self, section: Section, bytes: &[u8]) {
        self.sections[section as usize].extend_from_slice(bytes);
    }

    pub fn cells(&mut self, section: Section, cells: &[u16]) {
        append(&mut self.sections[section as usize], cells);
    }

    /// Appends cells unless this method has appended equal ones already, and returns the index of the first.
    pub fn share(&mut self, section: Section, cells: Vec<u16>) -> usize {
        let bytes = &mut self.sections[section as usize];
        *self.shared[section as usize].get_or_insert_with(cells, |cells| {
            append(bytes, cells);
            bytes.len() / 2 - cells.len()
        })
    }

    /// Makes [`finish`](Self::finish) fail if there are more than `most` of `what`.
    pub fn limit(&mut self, count: usize, most: usize, what: &'static str) {
        if count > most {
            self.overflow.get_or_insert(Overflow(most, what));
        }
    }

    /// A number of `what` as a `u16` field, which is the limit.
    pub fn check_fits(&mut self, field: usize, what: &'static str) -> u16 {
        self.limit(field, u16::MAX.into(), what);
        field as u16
    }

    /// Appends `u16` fields.
    pub fn shorts(&mut self, section: Section, fields: &[usize]) {
        for &field in fields {
            let field = self.check_fits(field, "symbols, rules or classes of characters");
            self.bytes(section, &field.to_le_bytes());
        }
    }

    /// Appends a `u32` field.
    pub fn long(&mut self, section: Section, field: usize) {
        self.bytes(section, &(field as u32).to_le_bytes());
    }

    /// Sets one number of [`Section::Counts`].
    pub fn count(&mut self, count: Count, value: usize) {
        let (counts, at) = (&mut self.sections[Section::Counts as usize], 4 * count as usize);
        counts.resize(counts.len().max(at + 4), 0);
        counts[at..at + 4].copy_from_slice(&(value as u32).to_le_bytes());
    }

    /// Appends a text, and returns its offset.
    pub fn text(&mut self, text: &str) -> usize {
        let offset = self.len(Section::Texts, 1);
        self.long(Section::Texts, text.len());
        self.bytes(Section::Texts, text.as_bytes());
        offset
    }

    /// The header and the sections, unless a number overflowed.
    pub fn finish(self) -> Result<Vec<u8>, Overflow> {
        let lengths = self.sections.iter().map(|section| section.len() as u32);
        let mut bytes: Vec<u8> = [VERSION].into_iter().chain(lengths).flat_map(u32::to_le_bytes).collect();
        self.sections.iter().for_each(|section| bytes.extend_from_slice(section));
        self.overflow.map_or(Ok(bytes), Err)
    }
}

/// The loop indexes by hand, since iterator adapters cost ten times as much without optimisation.
fn append(bytes: &mut Vec<u8>, cells: &[u16]) {
    let start = bytes.len();
    bytes.resize(start + 2 * cells.len(), 0);
    let (target, mut index) = (&mut bytes[start..], 0);
    while index < cells.len() {
        (target[2 * index], target[2 * index + 1]) = (cells[index] as u8, (cells[index] >> 8) as u8);
        index += 1;
    }
}
