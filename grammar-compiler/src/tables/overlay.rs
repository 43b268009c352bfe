//! Lays sparse rows over each other.
//!
//! The parser reads only the cells that a row has, so no cell needs to say whose it is.

use crate::collections::Sorting;

/// How many offsets a row tries among the others before it goes to the end.
const TRIES: usize = 400;

/// The cells, and for each row the number that, added to a column with wrapping, finds its cell.
///
/// A row is its columns in order, each with a value that is not 0.
pub fn overlay(rows: &[Vec<(u16, u16)>]) -> (Vec<u16>, Vec<u32>) {
    let mut order: Vec<usize> = (0..rows.len()).filter(|&index| !rows[index].is_empty()).collect();
    order.order_by_key(|&index| std::cmp::Reverse(rows[index].len()));
    let mut cells: Vec<u16> = Vec::new();
    let mut offsets = vec![0; rows.len()];
    let mut from = 0;
    for index in order {
        let row = rows[index].as_slice();
        let (first, last) = (row[0].0, row[row.len() - 1].0);
        let fits = |start: &usize| {
            let cells = cells.as_slice();
            row.iter().all(|&(column, value)| {
                let at = start + (column - first) as usize;
                at >= cells.len() || cells[at] == 0 || cells[at] == value
            })
        };
        let start = (from..from + TRIES).find(fits).unwrap_or(cells.len());
        // Rows get sparser, so the search moves on slowly and leaves the gaps to later ones.
        from = if start >= from + TRIES { from + TRIES / 4 } else { from + 1 }.min(cells.len());
        cells.resize(cells.len().max(start + usize::from(last - first) + 1), 0);
        row.iter().for_each(|&(column, value)| cells[start + usize::from(column - first)] = value);
        offsets[index] = (start as u32).wrapping_sub(first.into());
    }
    (cells, offsets)
}

#[cfg(test)]
mod tests {
    use super::overlay;

    #[test]
    fn every_row_finds_its_values_in_shared_cells() {
        let rows = vec![vec![(5, 1), (7, 2)], vec![], vec![(0, 3), (2, 4)], vec![(9, 1)]];
        let (cells, offsets) = overlay(&rows);
        for (row, offset) in rows.iter().zip(offsets) {
            for &(column, value) in row {
                assert_eq!(cells[offset.wrapping_add(column.into()) as usize], value);
            }
        }
        assert!(cells.len() < 7, "the rows take 7 cells side by side");
    }
}
