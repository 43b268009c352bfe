//! Sets of characters, and the classes of characters that no set tells apart.

use bindwise_runtime::tables::format::column;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use crate::collections::{BitSet, Set, Sorting};

/// Sorted, disjoint, inclusive ranges of characters.
pub type CharSet = Vec<(u32, u32)>;

/// The characters of a class of the regex crate.
pub fn set_of(class: &Class) -> CharSet {
    match class {
        Class::Unicode(class) => class.iter().map(|range| (range.start().into(), range.end().into())).collect(),
        Class::Bytes(class) => class.iter().map(|range| (range.start().into(), range.end().into())).collect(),
    }
}

/// One character, perhaps in every letter case.
pub fn set_of_char(character: char, any_case: bool) -> CharSet {
    if !any_case {
        return vec![(character.into(), character.into())];
    }
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
    class.case_fold_simple();
    set_of(&Class::Unicode(class))
}

/// The letters, digits and `_`, before which a word does not end unless the grammar names others.
pub const USUAL_WORD_CHARACTERS: &str = r"[\p{Alphabetic}\p{N}_]";

/// Those, and the marks and joiners that names often may have as well. No token begins with one of these, so it makes no
/// difference whether a keyword ends before it.
pub const WORD_CHARACTERS_AND_MARKS: &str = r"[\p{Alphabetic}\p{N}\w\p{XID_Continue}]";

/// The characters of a regular expression that takes exactly one.
pub fn only_character(regex: &Hir) -> Option<CharSet> {
    match regex.kind() {
        HirKind::Class(class) => Some(set_of(class)),
        HirKind::Literal(bytes) => Some(set_of_char(String::from_utf8_lossy(&bytes.0).parse().ok()?, false)),
        _ => None,
    }
}

/// The same for one that is written in this crate.
pub fn set_of_regex(regex: &str) -> CharSet {
    regex_syntax::parse(regex).ok().as_ref().and_then(only_character).unwrap_or_default()
}

/// Whether two sets have a character in common.
pub fn meet(one: &CharSet, other: &CharSet) -> bool {
    one.iter().any(|&(first, last)| other.get(other.partition_point(|it| it.1 < first)).is_some_and(|it| it.0 <= last))
}

/// The characters that are in any of these sets.
pub fn union<'s>(sets: impl Iterator<Item = &'s CharSet>) -> CharSet {
    let mut all: CharSet = sets.flatten().copied().collect();
    all.order();
    all.dedup_by(|next, last| {
        let touches = next.0 <= last.1 + 1;
        last.1 = if touches { last.1.max(next.1) } else { last.1 };
        touches
    });
    all
}

/// A partition of the characters. A class is named by its column in the scanner's rows.
pub struct Classes {
    /// The first character of each run of one class, and that class. The runs cover all characters.
    pub runs: Vec<(u32, usize)>,
    /// The classes in each of the sets that the partition was made for.
    pub of_set: Vec<BitSet>,
    /// Every class, and the end of the input.
    pub all: BitSet,
    /// The number of columns that a row needs.
    pub columns: usize,
    /// The classes that `#![unicode_escapes]` adds.
    pub escapes: Option<EscapeClasses>,
}

/// Two classes that are in no set.
#[derive(Clone, Copy)]
pub struct EscapeClasses {
    /// A backslash, until the runtime has found out what it stands for.
    pub undecoded: usize,
    /// A `\u` that lacks its digits.
    pub malformed: usize,
}

impl Classes {
    /// The coarsest partition that has every one of `sets` as a union of classes.
    pub fn new(sets: &[CharSet], unicode_escapes: bool) -> Self {
        let escapes = unicode_escapes
            .then_some(EscapeClasses { undecoded: column::FIRST_CLASS, malformed: column::FIRST_CLASS + 1 });
        let first_class = escapes.map_or(column::FIRST_CLASS, |escapes| escapes.malformed + 1);
        // Each character at which a set starts or stops, in the upper half, and that set. One word sorts fastest.
        let mut edges: Vec<u64> = Vec::new();
        for (index, set) in sets.iter().enumerate() {
            for &(first, last) in set {
                edges.extend([u64::from(first) << 32 | index as u64, u64::from(last + 1) << 32 | index as u64]);
            }
        }
        // A run also starts where ASCII ends, since the two are looked up in different tables.
        edges.extend([u64::from(u32::MAX), 128 << 32 | u64::from(u32::MAX)]);
        edges.order();

        // The characters of a class are inside the same sets.
        let mut inside = vec![0_u64; sets.len().div_ceil(64)];
        let mut signatures: Set<Vec<u64>> = Set::new();
        let mut runs: Vec<(u32, usize)> = Vec::new();
        for (index, &edge) in edges.iter().enumerate() {
            let (at, set) = ((edge >> 32) as u32, edge as u32 as usize);
            if set < sets.len() {
                inside[set / 64] ^= 1 << (set % 64);
            }
            if at <= u32::from(char::MAX) && edges.get(index + 1).is_none_or(|next| (next >> 32) as u32 != at) {
                let id = signatures.id(&inside).unwrap_or_else(|| signatures.intern(inside.clone()));
                runs.push((at, first_class + id));
            }
        }

        let mut of_set = vec![BitSet::new(); sets.len()];
        for (id, signature) in signatures.values().iter().enumerate() {
            BitSet::from_words(signature.clone()).iter().for_each(|set| _ = of_set[set].insert(first_class + id));
        }
        let columns = first_class + signatures.len();
        Self { runs, of_set, all: (column::FIRST_CLASS..columns).chain([column::END]).collect(), columns, escapes }
    }

    /// The class of a character.
    pub fn of(&self, character: u32) -> usize {
        self.runs[self.runs.partition_point(|&(first, _)| first <= character) - 1].1
    }

    /// The class that the scanner first gives a byte.
    pub fn of_byte(&self, byte: u8) -> usize {
        match (byte, self.escapes) {
            (b'\\', Some(escapes)) => escapes.undecoded,
            (..128, _) => self.of(byte.into()),
            _ => column::NON_ASCII,
        }
    }

    /// The runs of the characters that the scanner has to decode: those past ASCII, or with escapes all.
    pub fn decoded_runs(&self) -> &[(u32, usize)] {
        &self.runs[self.runs.partition_point(|&(first, _)| first < 128 && self.escapes.is_none())..]
    }
}
