//! Printing a tree in the format of `#[derive(Debug)]`.

use alloc::format;
use alloc::vec::Vec;
use core::cell::Cell;
use core::fmt::{self, Debug, Formatter};
use core::str::Split;

use super::sort::{AnyNode, Variant};
use super::view::Part;
use super::{CHOICE_VARIANTS, Parts, Shaped};

/// How many levels `{:#?}` leaves to the standard library's builders, which recurse.
///
/// Only they can indent a token's value of several lines and still pass it every flag. Below this
/// depth such a value gets just `#` and the precision.
const BUILDER_DEPTH: usize = 64;

/// Writes what a derived `Debug` would.
///
/// # Errors
///
/// If the formatter or a token's value fails.
pub fn debug<'i, T: Shaped<'i>>(value: &T, f: &mut Formatter<'_>) -> fmt::Result {
    let mut parts = Parts::default();
    value.view(&mut parts);
    write_node(Variant::of(value), parts, 0, f)
}

pub(super) fn debug_any(node: &AnyNode<'_>, depth: usize, f: &mut Formatter<'_>) -> fmt::Result {
    let mut parts = Parts::default();
    node.view(&mut parts);
    write_node(node.variant(), parts, depth, f)
}

fn write_node(variant: Variant, parts: Parts<'_, '_>, depth: usize, f: &mut Formatter<'_>) -> fmt::Result {
    if !f.alternate() || depth >= BUILDER_DEPTH {
        return Printer { f, parts, open: Vec::new() }.run(variant);
    }
    let next = NextValue { rest: &Cell::new(&parts.0), depth: depth + 1 };
    if !variant.has_labels() {
        return next.tuple(variant.name(), count_fields(&parts.0), f);
    }
    let mut builder = f.debug_struct(variant.name());
    for label in variant.labels() {
        builder.field(label, &next);
    }
    builder.finish()
}

fn count_fields(parts: &[Part<'_, '_>]) -> usize {
    parts.len() - parts.iter().map(Part::members).sum::<usize>()
}

/// Prints the next value of `rest` each time it is formatted.
struct NextValue<'p, 't, 'i> {
    rest: &'p Cell<&'p [Part<'t, 'i>]>,
    depth: usize,
}

impl NextValue<'_, '_, '_> {
    fn tuple(&self, name: &str, members: usize, f: &mut Formatter<'_>) -> fmt::Result {
        let mut builder = f.debug_tuple(name);
        for _ in 0..members {
            builder.field(self);
        }
        builder.finish()
    }
}

impl Debug for NextValue<'_, '_, '_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (part, rest) = self.rest.get().split_first().ok_or(fmt::Error)?;
        self.rest.set(rest);
        let inner = Self { rest: self.rest, depth: self.depth + 1 };
        match *part {
            Part::Node(node) => debug_any(node, self.depth, f),
            Part::Text(text) => text.fmt(f),
            Part::Span(span) => span.fmt(f),
            Part::Flag(flag) => flag.fmt(f),
            Part::Converted(converted) => converted.fmt(f),
            Part::None => f.write_str("None"),
            Part::Some => inner.tuple("Some", 1, f),
            Part::Alternative(index) => inner.tuple(CHOICE_VARIANTS[index], 1, f),
            Part::Tuple(0) => f.write_str("()"),
            Part::Tuple(members) => inner.tuple("", members, f),
            Part::List(members) => f.debug_list().entries((0..members).map(|_| &inner)).finish(),
        }
    }
}

/// Prints with a stack of its own.
struct Printer<'p, 'f, 't, 'i> {
    f: &'p mut Formatter<'f>,
    /// What is still to print, last first.
    parts: Parts<'t, 'i>,
    open: Vec<Open>,
}

/// A value whose closing bracket is still to come.
struct Open {
    closer: &'static str,
    members_left: usize,
    started: bool,
    labels: Option<Split<'static, char>>,
}

impl Printer<'_, '_, '_, '_> {
    fn run(mut self, root: Variant) -> fmt::Result {
        self.open_node(root, 0)?;
        while let Some(open) = self.open.last_mut() {
            let started = core::mem::replace(&mut open.started, true);
            if open.members_left == 0 {
                self.close()?;
                continue;
            }
            open.members_left -= 1;
            let label = open.labels.as_mut().and_then(Iterator::next);
            if started {
                self.f.write_str(",")?;
            }
            self.gap(started || label.is_some())?;
            if let Some(label) = label {
                self.f.write_str(label)?;
                self.f.write_str(": ")?;
            }
            self.next_part()?;
        }
        Ok(())
    }

    fn next_part(&mut self) -> fmt::Result {
        match self.parts.0.pop().ok_or(fmt::Error)? {
            Part::Node(node) => {
                let first = self.parts.0.len();
                node.view(&mut self.parts);
                self.open_node(node.variant(), first)
            }
            Part::Text(text) => text.fmt(self.f),
            Part::Span(span) => span.fmt(self.f),
            Part::Flag(flag) => flag.fmt(self.f),
            Part::Converted(converted) => self.token_value(converted),
            Part::None => self.f.write_str("None"),
            Part::Some => self.open("Some(", ")", 1, None),
            Part::List(0) => self.f.write_str("[]"),
            Part::List(members) => self.open("[", "]", members, None),
            Part::Alternative(index) => {
                self.f.write_str(CHOICE_VARIANTS[index])?;
                self.open("(", ")", 1, None)
            }
            Part::Tuple(0) => self.f.write_str("()"),
            Part::Tuple(members) => self.open("(", ")", members, None),
        }
    }

    /// Begins a node whose parts were just added, from index `first` on.
    fn open_node(&mut self, variant: Variant, first: usize) -> fmt::Result {
        let fields = count_fields(&self.parts.0[first..]);
        self.parts.0[first..].reverse();
        self.f.write_str(variant.name())?;
        match fields {
            0 => Ok(()),
            _ if variant.has_labels() => self.open(" {", "}", fields, Some(variant.labels())),
            _ => self.open("(", ")", fields, None),
        }
    }

    fn open(
        &mut self,
        opener: &str,
        closer: &'static str,
        members: usize,
        labels: Option<Split<'static, char>>,
    ) -> fmt::Result {
        self.open.push(Open { closer, members_left: members, started: false, labels });
        self.f.write_str(opener)
    }

    fn close(&mut self) -> fmt::Result {
        let open = self.open.pop().ok_or(fmt::Error)?;
        if self.f.alternate() {
            self.f.write_str(",")?;
        }
        self.gap(open.labels.is_some())?;
        self.f.write_str(open.closer)
    }

    /// A new line for `{:#?}`, and otherwise a space if `spaced`.
    fn gap(&mut self, spaced: bool) -> fmt::Result {
        if self.f.alternate() {
            self.f.write_str("\n")?;
            self.open.iter().try_for_each(|_| self.f.write_str("    "))
        } else if spaced {
            self.f.write_str(" ")
        } else {
            Ok(())
        }
    }

    fn token_value(&mut self, value: &dyn Debug) -> fmt::Result {
        if !self.f.alternate() {
            return value.fmt(self.f);
        }
        let text = match self.f.precision() {
            Some(precision) => format!("{value:#.precision$?}"),
            None => format!("{value:#?}"),
        };
        let Some((first_line, other_lines)) = text.split_once('\n') else { return value.fmt(self.f) };
        self.f.write_str(first_line)?;
        other_lines.split('\n').try_for_each(|line| {
            self.gap(false)?;
            self.f.write_str(line)
        })
    }
}
