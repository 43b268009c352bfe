//! Looks words up in [`Section::Words`](crate::tables::format::Section::Words).

use crate::tables::Tables;

/// Calls `found` with the terminal and the end of each word of a group that `text` has at `at`. Returns the
/// start of the furthest character that it looked at.
#[inline(never)]
pub(super) fn each_word(
    tables: &Tables<'_>,
    group: u16,
    text: &str,
    at: usize,
    found: &mut dyn FnMut(u16, usize),
) -> usize {
    let mut reach = at;
    let cell = |index: usize| u32::from_le_bytes(tables.words[index]) as usize;
    for any_case in [false, true] {
        let mut node = cell(any_case.into());
        for (offset, character) in text[at..].char_indices() {
            let wanted = match character {
                _ if !any_case => character,
                // The only letters past ASCII that fold to one inside it.
                '\u{17F}' => 's',
                '\u{212A}' => 'k',
                _ => character.to_ascii_lowercase(),
            };
            let edges = &tables.words[node + 1..][..cell(node) & 0xFF];
            let Some(&edge) = edges.iter().find(|edge| char::from(edge[0]) == wanted) else { break };
            let end = at + offset + character.len_utf8();
            (node, reach) = (u32::from_le_bytes(edge) as usize >> 8, reach.max(end));
            for word in (0..cell(node) >> 8).map(|index| cell(node + 1 + (cell(node) & 0xFF) + index)) {
                if word as u16 == group {
                    found((word >> 16) as u16, end);
                }
            }
        }
    }
    reach
}
