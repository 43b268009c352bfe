//! SplitMix64. A seed gives the same numbers on every platform.

pub(super) struct Random(pub u64);

impl Random {
    /// A number in `0..bound`, or 0 if that is empty.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((u128::from(mixed ^ (mixed >> 31)) * bound as u128) >> 64) as usize
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        items.get(self.below(items.len()))
    }

    /// One of the items, each as likely as its weight says.
    pub fn weighted<T>(&mut self, items: impl Iterator<Item = (T, usize)>) -> Option<T> {
        let (mut chosen, mut total) = (None, 0);
        for (item, weight) in items.filter(|&(_, weight)| weight > 0) {
            total += weight;
            if self.below(total) < weight {
                chosen = Some(item);
            }
        }
        chosen
    }
}
