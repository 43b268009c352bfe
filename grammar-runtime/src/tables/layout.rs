//! The part of the tables' format that holds layout rules.

use super::records::{long, short};
use super::{Production, Tables, cell_at};

/// What a layout rule asks of its anchor and its subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum RuleKind {
    /// The subject starts in the anchor's column, on a line below it.
    Align,
    /// The subject starts right of the anchor's column.
    Indent,
    /// The same, on a line below the anchor.
    NewlineIndent,
    /// The subject starts on a line below the anchor.
    Newline,
    /// The subject's later lines start right of the anchor's column.
    Offside,
    /// No line starts between the anchor's first token and the subject's last.
    SingleLine,
    /// No line starts between the anchor's first token and the subject's first.
    SameLine,
    /// A comparison holds.
    Compare,
}

/// One step of a comparison, which is stored in postfix order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// The first token of the symbol at the argument.
    First,
    /// Its last token.
    Last,
    /// Its leftmost token after its first line.
    Left,
    /// Its rightmost token before its last line.
    Right,
    /// A token of an empty part. A comparison with it holds.
    Missing,
    /// The argument.
    Integer,
    /// A token's line.
    Line,
    /// A token's column.
    Column,
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `==`
    Equal,
    /// `!=`
    Unequal,
    /// `<`
    Less,
    /// `<=`
    AtMost,
    /// `>`
    Greater,
    /// `>=`
    AtLeast,
    /// `&&`
    And,
    /// `||`
    Or,
}

impl Operation {
    const ALL: [Self; Self::Or as usize + 1] = {
        use Operation::*;
        [
            First, Last, Left, Right, Missing, Integer, Line, Column, Add, Subtract, Equal, Unequal, Less, AtMost,
            Greater, AtLeast, And, Or,
        ]
    };

    /// Whether its argument is the position of a symbol.
    pub fn names_a_part(self) -> bool {
        matches!(self, Self::First | Self::Last | Self::Left | Self::Right)
    }
}

/// How much layout a grammar has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tracking {
    /// No rules.
    Nothing,
    /// Rules that need only the columns in which lines start.
    Lines,
    /// Also comparisons that name a part's `last`, `left` or `right` token.
    Tokens,
}

/// What is asked of a node's later lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strictness {
    /// Nothing.
    Free,
    /// They start right of its first token.
    Offside,
    /// There are none.
    SingleLine,
    /// The node cannot stand here at all.
    NoWay,
}

/// The most lenient ways in which one nonterminal can begin another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Corner {
    /// Among the ways on which the rules around the outer node apply too.
    pub inside: Strictness,
    /// Among those that pass an `#[ignore_layout]`.
    pub apart: Strictness,
}

impl Corner {
    /// It cannot begin the other.
    pub const NO_WAY: Self = Self { inside: Strictness::NoWay, apart: Strictness::NoWay };

    /// As it is stored.
    pub fn byte(self) -> u8 {
        self.inside as u8 | (self.apart as u8) << 2
    }

    /// The reverse of [`byte`](Self::byte).
    pub fn from_byte(byte: u8) -> Self {
        let all = [Strictness::Free, Strictness::Offside, Strictness::SingleLine, Strictness::NoWay];
        Self { inside: all[usize::from(byte & 3)], apart: all[usize::from(byte >> 2 & 3)] }
    }
}

/// A layout rule on two symbols of a production.
#[derive(Clone, Copy, Debug)]
pub struct Rule {
    /// What it asks.
    pub kind: RuleKind,
    /// The position of the symbol that the other is held against.
    pub anchor: usize,
    /// The position of the symbol that has to obey.
    pub subject: usize,
    /// The offsets of the texts that name the two. For a comparison, the second is its source.
    pub names: [usize; 2],
    program: usize,
}

impl<'t> Tables<'t> {
    /// Whether the grammar has layout rules.
    #[inline(always)]
    pub fn has_layout(&self) -> bool {
        !matches!(self.tracking, Tracking::Nothing)
    }

    /// A production's layout rules.
    #[inline]
    pub fn layout_rules(&self, production: Production<'_>) -> impl Iterator<Item = Rule> + use<'t> {
        use RuleKind::{Align, Compare, Indent, Newline, NewlineIndent, Offside, SameLine, SingleLine};
        self.layout_rules[production.layout_rules()].iter().map(|record| Rule {
            kind: [Align, Indent, NewlineIndent, Newline, Offside, SingleLine, SameLine, Compare]
                [usize::from(short(record, 0))],
            anchor: short(record, 1).into(),
            subject: short(record, 2).into(),
            program: short(record, 3).into(),
            names: [long(record, 4), long(record, 6)],
        })
    }

    /// The operations of a comparison, with their arguments.
    pub fn comparison(&self, rule: Rule) -> impl Iterator<Item = (Operation, usize)> + use<'t> {
        let steps = self.comparisons[rule.program + 1..].chunks(2).take(cell_at(self.comparisons, rule.program).into());
        steps.map(|step| (Operation::ALL[usize::from(cell_at(step, 0))], cell_at(step, 1).into()))
    }

    /// How the nonterminal `inner` can begin `outer`.
    #[inline]
    pub(crate) fn corner(&self, outer: usize, inner: u16) -> Corner {
        Corner::from_byte(self.corners[outer * self.nonterminal_count + usize::from(inner)])
    }
}
