//! The steps of a parse, in blocks that an edit can replace one by one.
//!
//! As in a derivation, children come before their parents. But no part names another: each has only the height at
//! which it stood on the parser's stack, and offsets from the start of its stretch. So a block holds wherever it lies.
//! The shape follows from the heights, since all that a node covers stood at its height or above.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use crate::engine::{Fault, Saved, WideMasks};
use crate::error::ParseError;

/// How many blocks a search passes over at once.
const GROUP: usize = 32;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(super) struct PartFlags: u8 {
        const TOKEN = 1;
        /// A repair has dropped or moved text just before this token, or after the last token of this root.
        const BESIDE_REPAIR = 1 << 1;
        /// It is a root around all that was parsed before recovery gave up.
        const FAILED = 1 << 2;
    }
}

/// A token, a node, or a helper such as a list.
#[derive(Clone, Copy, Debug)]
pub(super) struct Part {
    /// It is past `end` if the part starts in an earlier stretch.
    pub start: u32,
    pub end: u32,
    /// Twice its height, and one more unless it is a node of a sort.
    pub rank: u32,
    /// Its terminal or plain production.
    pub label: u16,
    pub flags: PartFlags,
}

impl Part {
    pub fn height(self) -> u32 {
        self.rank / 2
    }

    pub fn is_node(self) -> bool {
        self.rank & 1 == 0
    }

    pub fn is_token(self) -> bool {
        self.flags.contains(PartFlags::TOKEN)
    }
}

/// Some parts of one stretch, and at least one.
#[derive(Clone)]
pub(super) struct Block {
    /// Where the stretch starts.
    pub origin: u32,
    /// Where the last part ends.
    pub end: u32,
    /// The least rank.
    pub lowest: u32,
    /// In the last block of a stretch, how many bytes after `end` the parser had looked at. Otherwise 0.
    pub foresight: u32,
    /// Whether its stretch has errors.
    pub has_errors: bool,
    pub parts: Box<[Part]>,
    pub checkpoint: Option<Box<Checkpoint>>,
}

/// The end of a stretch, from which a parse can go on.
#[derive(Clone, Default)]
pub(super) struct Checkpoint {
    /// How many entries of the stack the stretch has left alone.
    pub kept: usize,
    /// The entries above those.
    pub entries: Box<[Saved]>,
    /// Whether recovery has parsed the stretch.
    pub is_recovered: bool,
    pub errors: Vec<ParseError>,
    pub faults: Vec<Fault>,
}

/// Names a part until the next edit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Place {
    pub block: u32,
    pub index: u32,
}

impl Place {
    pub const FIRST: Self = Self { block: 0, index: 0 };

    fn new(block: usize, index: usize) -> Self {
        Self { block: block as u32, index: index as u32 }
    }
}

#[derive(Clone, Default)]
pub(super) struct Log {
    blocks: Vec<Block>,
    /// The least rank in each whole group of blocks.
    groups: Vec<u32>,
    /// What the masks of the saved entries stand for.
    pub masks: WideMasks,
}

impl Log {
    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    pub fn extend(&mut self, blocks: impl IntoIterator<Item = Block>) {
        self.blocks.extend(blocks);
        for group in self.blocks[self.groups.len() * GROUP..].chunks_exact(GROUP) {
            self.groups.push(group.iter().fold(u32::MAX, |lowest, block| lowest.min(block.lowest)));
        }
    }

    /// Takes off the stretch that has this block, and all later ones.
    pub fn split_off(&mut self, block: usize) -> Vec<Block> {
        let kept = self.blocks[..block].iter().rposition(|it| it.checkpoint.is_some()).map_or(0, |last| last + 1);
        self.groups.truncate(kept / GROUP);
        self.blocks.split_off(kept)
    }

    /// The checkpoint that ends the stretch of a part.
    pub fn checkpoint_after(&self, place: Place) -> &Checkpoint {
        let mut checkpoints = self.blocks[place.block as usize..].iter().filter_map(|it| it.checkpoint.as_deref());
        checkpoints.next().expect("every stretch ends in a checkpoint")
    }

    pub fn part(&self, place: Place) -> Part {
        self.blocks[place.block as usize].parts[place.index as usize]
    }

    /// The last part, which in a whole log is the root.
    pub fn last(&self) -> Option<Place> {
        self.previous(Place::new(self.blocks.len(), 0))
    }

    pub fn next(&self, Place { block, index }: Place) -> Option<Place> {
        if index as usize + 1 < self.blocks[block as usize].parts.len() {
            Some(Place { block, index: index + 1 })
        } else {
            (block as usize + 1 < self.blocks.len()).then_some(Place { block: block + 1, index: 0 })
        }
    }

    pub fn previous(&self, Place { block, index }: Place) -> Option<Place> {
        if index > 0 {
            return Some(Place { block, index: index - 1 });
        }
        let block = (block as usize).checked_sub(1)?;
        Some(Place::new(block, self.blocks[block].parts.len() - 1))
    }

    /// The parts from one on.
    pub fn onwards(&self, place: Place) -> impl Iterator<Item = Place> {
        core::iter::successors(Some(place), |&place| self.next(place))
    }

    /// The first part after `place` whose rank is at most `rank`.
    fn next_down_to(&self, place: Place, rank: u32) -> Option<Place> {
        let (mut block, mut from) = (place.block as usize, place.index as usize + 1);
        loop {
            let Block { lowest, parts, .. } = self.blocks.get(block)?;
            if *lowest <= rank
                && let Some(offset) = parts[from..].iter().position(|part| part.rank <= rank)
            {
                return Some(Place::new(block, from + offset));
            }
            (block, from) = (block + 1, 0);
            while block % GROUP == 0 && self.groups.get(block / GROUP).is_some_and(|&lowest| lowest > rank) {
                block += GROUP;
            }
        }
    }

    /// The last part before `place` that stood below `height`.
    pub fn previous_below(&self, place: Place, height: u32) -> Option<Place> {
        let (mut block, mut until, rank) = (place.block as usize, place.index as usize, 2 * height);
        loop {
            let Block { lowest, parts, .. } = &self.blocks[block];
            if *lowest < rank
                && let Some(index) = parts[..until].iter().rposition(|part| part.rank < rank)
            {
                return Some(Place::new(block, index));
            }
            while block % GROUP == 0 && block > 0 && self.groups[block / GROUP - 1] >= rank {
                block -= GROUP;
            }
            block = block.checked_sub(1)?;
            until = self.blocks[block].parts.len();
        }
    }

    /// The part under this one on the stack, which is the last before all that it covers.
    pub fn below(&self, place: Place) -> Option<Place> {
        self.previous_below(place, self.part(place).height())
    }

    /// The first part that this one covers, or else itself.
    pub fn first_part(&self, place: Place) -> Place {
        self.below(place).and_then(|below| self.next(below)).unwrap_or(Place::FIRST)
    }

    /// The first token that a part covers or is.
    pub fn first_token(&self, place: Place) -> Option<Place> {
        self.onwards(self.first_part(place)).take_while(|&it| it <= place).find(|&it| self.part(it).is_token())
    }

    /// The nearest node of a sort around a part.
    pub fn parent(&self, mut place: Place) -> Option<Place> {
        loop {
            // This passes over the helpers that only make a list longer.
            place = self.next_down_to(place, 2 * self.part(place).height())?;
            if self.part(place).is_node() {
                return Some(place);
            }
        }
    }

    /// Adds the nodes and tokens directly inside a part, the last first. Helpers give way to what they hold.
    pub fn children_backwards(&self, place: Place, children: &mut Vec<Place>) {
        let (height, mut next) = (self.part(place).height(), self.previous(place));
        while let Some(child) = next.filter(|&child| self.part(child).height() >= height) {
            let part = self.part(child);
            children.extend((part.is_node() || part.is_token()).then_some(child));
            next = if part.is_node() { self.below(child) } else { self.previous(child) };
        }
    }

    pub fn end(&self, place: Place) -> u32 {
        self.blocks[place.block as usize].origin + self.part(place).end
    }

    /// A part's bytes. One that has no token lies at the end of the token before it.
    pub fn span(&self, place: Place) -> Range<u32> {
        let start_of = |place: Place| self.blocks[place.block as usize].origin + self.part(place).start;
        let (part, end) = (self.part(place), self.end(place));
        if part.start <= part.end { start_of(place)..end } else { self.first_token(place).map_or(end, start_of)..end }
    }

    /// The first part that ends at `offset` or later. Unless it is the first of all, it is a token.
    pub fn first_reaching(&self, offset: usize) -> Option<Place> {
        let block = self.blocks.partition_point(|block| (block.end as usize) < offset);
        let Block { origin, parts, .. } = self.blocks.get(block)?;
        Some(Place::new(block, parts.partition_point(|part| ((origin + part.end) as usize) < offset)))
    }
}
