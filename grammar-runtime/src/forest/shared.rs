//! All readings of a text, taken off the parser's graph.
//!
//! They are numbered as on the graph: a *rank* picks one of a part's ways, and the digits of what is left of it pick the
//! ranks of the children. Here the numbers have 128 bits, and ways can be dropped.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::diagnose::{explain, value_error};
use crate::engine::{BadValue, Care, Cursor, Entry, Failure, Fault, Forest, Frame, Language, Setup, Sink, Start};
use crate::error::{ErrorKind, Lines, ParseError};
use crate::limits::Exceeded;
use crate::parse::offset::recover_from;
use crate::tables::Tables;
use crate::tables::format::{NONE, ProductionFlags};

/// A token, or a nonterminal over some text.
#[derive(Clone)]
pub(super) struct Part {
    pub span: Range<usize>,
    /// `NONE` for a nonterminal.
    pub terminal: u16,
    pub ways: Range<u32>,
    /// How many readings it has, up to `u128::MAX`.
    count: u128,
}

/// One plain production with its children.
#[derive(Clone, Copy)]
pub(super) struct Way {
    pub production: u16,
    pub is_dropped: bool,
    first_child: u32,
}

/// A forest with no type.
#[derive(Clone)]
pub struct Shared<'t, 'i> {
    pub(super) tables: Tables<'t>,
    input: &'i str,
    pub(super) start: Start,
    /// Children come before their parents, and the last is the whole input.
    pub(super) parts: Vec<Part>,
    pub(super) ways: Vec<Way>,
    children: Vec<u32>,
}

impl<'t, 'i> Shared<'t, 'i> {
    /// The readings that `#[prefer]` leaves, but for those that break a `non_assoc` or a `non_nested`.
    ///
    /// # Errors
    ///
    /// If there is none, or past a limit.
    pub fn new(language: &Language<'t>, entry: usize, input: &'i str, setup: Setup) -> Result<Self, ParseError> {
        let (thorough, start) = (language.keeping_all_readings(), setup.start);
        let mut cursor = Cursor::new(&thorough, entry, input, setup);
        let failure = match read_all(&mut cursor) {
            Ok(Some(forest)) => {
                let (shared, breach) = Self::of(language.tables, &cursor, &forest);
                match breach.filter(|_| shared.count() == 0) {
                    Some(span) => Failure::Fault(Fault { kind: ErrorKind::NonAssociative, span }),
                    None => return Ok(Self { start, ..shared }),
                }
            }
            Ok(None) => Failure::Syntax { sound_until: 0 },
            Err(limit) => Failure::Limit(limit),
        };
        cursor.language = language;
        Err(explain(&mut cursor, failure, true).moved(start.offset))
    }

    /// Also gives the bytes of the first node that does not associate.
    fn of(tables: Tables<'t>, cursor: &Cursor<'_, 'i>, forest: &Forest) -> (Self, Option<Range<u32>>) {
        const UNSEEN: u32 = u32::MAX;
        let (start, parts, ways, children) = Default::default();
        let (mut shared, mut breach) = (Self { tables, input: cursor.input, start, parts, ways, children }, None);
        let mut numbers = vec![UNSEEN; cursor.tree_count()];
        let mut pending = vec![(forest.roots[0], false)];
        while let Some((tree, children_are_done)) = pending.pop() {
            if numbers[tree.index()] != UNSEEN {
                continue;
            } else if !children_are_done {
                pending.push((tree, true));
                let children = forest.ways_of(cursor, tree).flat_map(|way| way.children.iter().rev());
                pending.extend(children.filter(|child| numbers[child.index()] == UNSEEN).map(|&child| (child, false)));
                continue;
            }
            let ((start, end, nonterminal), first_way) = (cursor.footprint(tree), shared.ways.len() as u32);
            let mut terminal = NONE;
            for way in forest.ways_of(cursor, tree) {
                if nonterminal.is_none() {
                    terminal = way.label;
                    break;
                }
                breach = breach.or(way.is_non_associative.then_some(start..end));
                let first_child = shared.children.len() as u32;
                shared.ways.push(Way { production: way.label, is_dropped: way.is_non_associative, first_child });
                shared.children.extend(way.children.iter().map(|child| numbers[child.index()]));
            }
            numbers[tree.index()] = shared.parts.len() as u32;
            let (span, ways) = (start as usize..end as usize, first_way..shared.ways.len() as u32);
            shared.parts.push(Part { span, terminal, ways, count: 1 });
        }
        shared.recount();
        (shared, breach)
    }

    /// How many readings there are, up to `u128::MAX`.
    pub fn count(&self) -> u128 {
        self.parts[self.parts.len() - 1].count
    }

    pub(super) fn children(&self, way: u32) -> &[u32] {
        let Way { production, first_child, .. } = self.ways[way as usize];
        &self.children[first_child as usize..][..self.tables.production(production).arity()]
    }

    pub(super) fn count_of(&self, way: u32) -> u128 {
        let counts = self.children(way).iter().map(|&child| self.parts[child as usize].count);
        counts.fold((!self.ways[way as usize].is_dropped).into(), u128::saturating_mul)
    }

    pub(super) fn recount(&mut self) {
        for index in 0..self.parts.len() {
            if self.parts[index].terminal == NONE {
                let counts = self.parts[index].ways.clone().map(|way| self.count_of(way));
                self.parts[index].count = counts.fold(0, u128::saturating_add);
            }
        }
    }

    /// Drops the readings with a token whose text does not convert. If that is all of them, it drops none and says no.
    pub fn keep_converted(&mut self, converts: &dyn Fn(u16, &str) -> bool) -> bool {
        let fails = |part: &Part| part.terminal != NONE && !converts(part.terminal, &self.input[part.span.clone()]);
        let failing: Vec<usize> = (0..self.parts.len()).filter(|&index| fails(&self.parts[index])).collect();
        if failing.is_empty() {
            return true;
        }
        self.set_counts(&failing, 0);
        let has_any = self.count() > 0;
        if !has_any {
            self.set_counts(&failing, 1);
        }
        has_any
    }

    fn set_counts(&mut self, tokens: &[usize], count: u128) {
        tokens.iter().for_each(|&token| self.parts[token].count = count);
        self.recount();
    }

    /// Reports the reading with this rank, which is less than the [`count`](Self::count), as a parse would.
    ///
    /// # Errors
    ///
    /// If `sink` refuses a value, or a span or an id is too large.
    pub fn replay(&self, rank: u128, sink: &mut dyn Sink<'i>) -> Result<(), ParseError> {
        let (_, mut errors) = recover_from(self.start, self.input, sink, |sink| {
            let error = self.walk(rank, sink).err().map(|bad| value_error(bad, &mut Lines::new(self.input)));
            (error.is_none(), Vec::from_iter(error))
        });
        errors.pop().map_or(Ok(()), Err)
    }

    fn walk(&self, rank: u128, sink: &mut dyn Sink<'i>) -> Result<(), BadValue> {
        // Each part with its rank, or once its children are done, with its way.
        let mut pending: Vec<(u32, Result<u128, u32>)> = vec![(self.parts.len() as u32 - 1, Ok(rank))];
        let mut stack: Vec<Entry> = Vec::new();
        while let Some((index, progress)) = pending.pop() {
            let part = &self.parts[index as usize];
            let entry =
                Entry { start: part.span.start as u32, end: part.span.end as u32, count: 1, ..Entry::default() };
            match progress {
                Ok(_) if part.terminal != NONE => {
                    stack.push(entry);
                    sink.token(part.terminal, entry.span());
                }
                Ok(rank) => {
                    let (way, mut rank) = self.way_with(part, rank);
                    pending.push((index, Err(way)));
                    for &child in self.children(way).iter().rev() {
                        let count = self.parts[child as usize].count;
                        pending.push((child, Ok(rank % count)));
                        rank /= count;
                    }
                }
                Err(way) => self.complete(self.ways[way as usize].production, entry, &mut stack, sink)?,
            }
        }
        Ok(())
    }

    /// The way that has the reading with this rank, and its rank there.
    fn way_with(&self, part: &Part, mut rank: u128) -> (u32, u128) {
        for way in part.ways.start..part.ways.end - 1 {
            let Some(later) = rank.checked_sub(self.count_of(way)) else { return (way, rank) };
            rank = later;
        }
        (part.ways.end - 1, rank)
    }

    /// Makes a node of the top of the stack. It lies at `place` if it has no children.
    fn complete(&self, id: u16, place: Entry, stack: &mut Vec<Entry>, sink: &mut dyn Sink<'i>) -> Result<(), BadValue> {
        let production = self.tables.production(id);
        let (base, has) = (stack.len() - production.arity(), |flag| u32::from(production.flags().contains(flag)));
        if has(ProductionFlags::ACCEPTS) == 1 {
            sink.node(id, production.arity(), 0..self.input.len());
            return Ok(());
        }
        let (entries, slots) = (&stack[base..], &self.tables.slots[production.slots()..]);
        let [first, last] = [production.first(), production.last()].map(|at| entries.get(at).copied().unwrap_or(place));
        let count = has(ProductionFlags::COUNTS_ONE) + first.count * has(ProductionFlags::CARRIES_COUNT);
        let (start, end) = (first.start, last.end);
        sink.node(id, production.arity(), start as usize..end as usize);
        if production.action() != NONE {
            sink.build(production.action(), &Frame { input: self.input, entries, slots, start, end, patches: None })?;
        }
        stack.truncate(base);
        stack.push(Entry { start, end, count, ..place });
        Ok(())
    }
}

/// Parses the whole input on the graph alone, so that no reading is settled early.
fn read_all(cursor: &mut Cursor<'_, '_>) -> Result<Option<Forest>, Exceeded> {
    cursor.judge.budget.admit_input()?;
    cursor.graph.restart();
    while cursor.step(&mut Care::Usual)? {}
    Ok(cursor.forest())
}
