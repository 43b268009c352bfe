//! The order of the indexes of a list, as Andersson's balanced tree.

use alloc::vec::Vec;
use core::cmp::Ordering;

/// How what is looked for compares with the key at an index.
pub(super) type Probe<'a> = &'a dyn Fn(usize) -> Ordering;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Links {
    less: u32,
    greater: u32,
    level: u8,
}

#[derive(Clone)]
pub(super) struct SearchTree {
    links: Vec<Links>,
    root: u32,
}

impl SearchTree {
    pub const BYTES_PER_KEY: usize = size_of::<Links>();

    #[inline]
    pub const fn new() -> Self {
        Self { links: Vec::new(), root: NONE }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.links.clear();
        self.root = NONE;
    }

    #[inline]
    pub fn find(&self, probe: Probe<'_>) -> Option<usize> {
        let (links, mut at) = (self.links.as_slice(), self.root);
        while at != NONE {
            at = match probe(at as usize) {
                Ordering::Less => links[at as usize].less,
                Ordering::Equal => return Some(at as usize),
                Ordering::Greater => links[at as usize].greater,
            };
        }
        None
    }

    /// The index of an equal key. If there is none, the next index is put in its place and returned.
    pub fn find_or_add(&mut self, probe: Probe<'_>) -> usize {
        // The tree is at most twice as high as the logarithm of its size.
        let (mut path, mut depth, mut went_less) = ([NONE; 64], 0, 0_u64);
        let (links, mut at) = (self.links.as_slice(), self.root);
        while at != NONE {
            path[depth] = at;
            at = match probe(at as usize) {
                Ordering::Less => {
                    went_less |= 1 << depth;
                    links[at as usize].less
                }
                Ordering::Equal => return at as usize,
                Ordering::Greater => links[at as usize].greater,
            };
            depth += 1;
        }
        let added = links.len();
        assert!(added < NONE as usize, "a set has fewer than 2^32 keys");
        self.links.push(Links { less: NONE, greater: NONE, level: 0 });
        let (links, mut below) = (self.links.as_mut_slice(), added as u32);
        while depth > 0 {
            depth -= 1;
            let parent = &mut links[path[depth] as usize];
            *(if went_less >> depth & 1 == 1 { &mut parent.less } else { &mut parent.greater }) = below;
            below = balance(links, path[depth]);
        }
        self.root = below;
        added
    }

    /// All indexes, from that of the least key to that of the greatest.
    pub fn in_order(&self) -> Vec<usize> {
        let mut order = Vec::with_capacity(self.links.len());
        list(&self.links, self.root, &mut order);
        order
    }
}

/// Restores the rules at the top of a subtree, and returns its new top: a lesser child is on a lower level, and so is
/// the greater child of a greater child.
fn balance(links: &mut [Links], mut top: u32) -> u32 {
    let Links { less, level, .. } = links[top as usize];
    if less != NONE && links[less as usize].level == level {
        links[top as usize].less = links[less as usize].greater;
        links[less as usize].greater = top;
        top = less;
    }
    let greater = links[top as usize].greater;
    let greatest = if greater == NONE { NONE } else { links[greater as usize].greater };
    if greatest == NONE || links[greatest as usize].level != level {
        return top;
    }
    links[top as usize].greater = links[greater as usize].less;
    links[greater as usize].less = top;
    links[greater as usize].level += 1;
    greater
}

fn list(links: &[Links], mut at: u32, order: &mut Vec<usize>) {
    while at != NONE {
        list(links, links[at as usize].less, order);
        order.push(at as usize);
        at = links[at as usize].greater;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn height(tree: &SearchTree, at: u32) -> usize {
        let Some(links) = tree.links.get(at as usize) else { return 0 };
        1 + height(tree, links.less).max(height(tree, links.greater))
    }

    #[test]
    fn stays_low_and_ordered_whatever_the_order_of_the_keys() {
        let orders: [fn(usize) -> usize; 4] =
            [|it| it, |it| 4095 - it, |it| it * 1237 % 4096, |it| if it % 2 == 0 { it / 2 } else { 4095 - it / 2 }];
        for key in orders {
            let mut tree = SearchTree::new();
            for _ in 0..2 {
                for index in 0..4096 {
                    assert_eq!(tree.find_or_add(&|other| key(index).cmp(&key(other))), index);
                }
            }
            assert!(height(&tree, tree.root) <= 24);
            assert!(tree.in_order().into_iter().map(key).eq(0..4096));
            assert_eq!(tree.find(&|other| key(77).cmp(&key(other))), Some(77));
            assert_eq!(tree.find(&|other| 4096.cmp(&key(other))), None);
        }
    }
}
