//! A stable merge sort.

use alloc::vec::Vec;

/// Up to this many elements are sorted by insertion, which allocates nothing.
const FEW: usize = 8;

/// Stable sorts, in place of `sort` and its kin.
pub trait Sorting<T> {
    /// Puts an element before all those that it `is_less` than.
    fn order_by(&mut self, is_less: &dyn Fn(&T, &T) -> bool);

    /// Puts the least element first.
    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(&T::lt);
    }

    /// Puts the element with the least key first. A key is made for each comparison.
    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(&|first, second| key(first) < key(second));
    }

    /// The same, but each key is made once.
    fn order_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Sorting<T> for [T] {
    fn order_by(&mut self, is_less: &dyn Fn(&T, &T) -> bool) {
        if self.len() > FEW {
            let order = sorted_indexes(self.len(), &|first, second| is_less(&self[first], &self[second]));
            return arrange(order, &mut |first, second| self.swap(first, second));
        }
        for mut index in 1..self.len() {
            while index > 0 && is_less(&self[index], &self[index - 1]) {
                self.swap(index, index - 1);
                index -= 1;
            }
        }
    }

    fn order_by_cached_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        let mut keys = Vec::with_capacity(self.len());
        for element in &*self {
            keys.push(key(element));
        }
        let order = sorted_indexes(keys.len(), &|first, second| keys[first] < keys[second]);
        arrange(order, &mut |first, second| self.swap(first, second));
    }
}

pub(super) fn sorted_indexes(length: usize, is_less: &dyn Fn(usize, usize) -> bool) -> Vec<usize> {
    let mut order: Vec<usize> = (0..length).collect();
    merge_sort(&mut order, &mut alloc::vec![0; length / 2], is_less);
    order
}

fn merge_sort(order: &mut [usize], spare: &mut [usize], is_less: &dyn Fn(usize, usize) -> bool) {
    let middle = order.len() / 2;
    if middle == 0 {
        return;
    }
    let (left, right) = order.split_at_mut(middle);
    if middle > 1 {
        merge_sort(left, spare, is_less);
    }
    merge_sort(right, spare, is_less);
    if !is_less(order[middle], order[middle - 1]) {
        return;
    }
    spare[..middle].copy_from_slice(&order[..middle]);
    let (mut left, mut right, mut merged) = (0, middle, 0);
    while left < middle {
        if right < order.len() && is_less(order[right], spare[left]) {
            order[merged] = order[right];
            right += 1;
        } else {
            order[merged] = spare[left];
            left += 1;
        }
        merged += 1;
    }
}

/// Swaps elements until each place has the one that was at its index in `order`.
fn arrange(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    let order = order.as_mut_slice();
    for start in 0..order.len() {
        let mut at = start;
        while order[at] != start {
            let source = order[at];
            swap(at, source);
            order[at] = at;
            at = source;
        }
        order[at] = at;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_stable_sort_of_the_standard_library() {
        for length in 0..200_u32 {
            let list: Vec<(u32, u32)> =
                (0..length).map(|it| ((it + length).wrapping_mul(2_654_435_761) % 23, it)).collect();
            let (mut expected, mut by_key, mut cached, mut whole) = (list.clone(), list.clone(), list.clone(), list);
            expected.sort_by_key(|it| it.0);
            by_key.order_by_key(|it| it.0);
            cached.order_by_cached_key(|it| it.0);
            whole.order();
            assert_eq!([by_key, cached, whole], [expected.clone(), expected.clone(), expected]);
        }
    }
}
