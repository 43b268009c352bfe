//! Trees of the plain productions, with their spines and operands.

use std::iter::successors;
use std::ops::Range;
use std::rc::Rc;

use bindwise_compiler::grammar::{AnyOrder, List, ProductionId, SortId, Symbol, SymbolKind};

/// What one symbol matched. Brackets, groups, lists and optionals all leave a tree.
pub struct Tree<'g> {
    pub kind: Kind<'g>,
    pub children: Vec<Rc<Tree<'g>>>,
    /// The positions of its tokens.
    pub tokens: Range<usize>,
    /// Whether layout has closed it on the right.
    pub closed: bool,
}

#[derive(Clone, Copy)]
pub enum Kind<'g> {
    Token,
    Separator,
    Node(SortId, ProductionId, &'g [Symbol]),
    Group(&'g [Symbol]),
    /// It has one child if it is present.
    Optional(&'g Symbol),
    /// Its children are its elements and separators.
    List(&'g List),
    /// Its children are a group for each clause that is present, in the order of the text.
    AnyOrder(&'g AnyOrder),
    /// A symbol, perhaps a sort, that lies beyond the end of an unfinished input.
    Unwritten(Option<SortId>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub fn opposite(self) -> Self {
        if self == Self::Left { Self::Right } else { Self::Left }
    }
}

impl<'g> Tree<'g> {
    pub fn is_empty(&self) -> bool {
        self.tokens.is_empty() && !matches!(self.kind, Kind::Unwritten(_))
    }

    pub fn is_separator(&self) -> bool {
        matches!(self.kind, Kind::Separator)
    }

    pub fn sort(&self) -> Option<SortId> {
        match self.kind {
            Kind::Node(sort, ..) => Some(sort),
            Kind::Unwritten(sort) => sort,
            _ => None,
        }
    }

    pub fn production(&self) -> Option<ProductionId> {
        if let Kind::Node(_, production, _) = self.kind { Some(production) } else { None }
    }

    /// The children, starting from one side.
    pub fn children_from(&self, side: Side) -> impl Iterator<Item = &Self> {
        let count = self.children.len();
        (0..count).map(move |index| &*self.children[if side == Side::Left { index } else { count - 1 - index }])
    }

    /// The children other than separators.
    pub fn elements(&self) -> impl Iterator<Item = &Self> {
        self.children_from(Side::Left).filter(|child| !child.is_separator())
    }

    /// The children other than separators, each with its symbol.
    pub fn parts(&self) -> Vec<(&'g Symbol, &Self)> {
        match self.kind {
            Kind::Node(.., symbols) | Kind::Group(symbols) => Symbol::parts(symbols).zip(self.elements()).collect(),
            Kind::Optional(inner) => self.elements().map(|child| (inner, child)).collect(),
            Kind::List(list) => self.elements().map(|child| (&list.element, child)).collect(),
            Kind::AnyOrder(any) => any.clauses.iter().filter_map(|it| Some((it, self.clause(it)?))).collect(),
            Kind::Token | Kind::Separator | Kind::Unwritten(_) => Vec::new(),
        }
    }

    /// The child of an `any_order` for one of its clauses.
    pub fn clause(&self, clause: &Symbol) -> Option<&Self> {
        self.elements().find(|it| matches!(it.kind, Kind::Group([own]) if std::ptr::eq(own, clause.when_present())))
    }

    /// This tree, its outermost non-empty child on that side, that child's, and so on.
    pub fn spine(&self, side: Side) -> impl Iterator<Item = &Self> {
        let first = Some(self).filter(|tree| !tree.is_empty());
        successors(first, move |tree| tree.children_from(side).find(|child| !child.is_empty()))
    }

    /// The nodes of one sort on a spine.
    pub fn spine_of(&self, sort: SortId, side: Side) -> impl Iterator<Item = &Self> {
        self.spine(side).filter(move |tree| tree.sort() == Some(sort))
    }

    /// The part of a spine that `outer` sees. A closed tree hides its right spine from what comes after it.
    pub fn spine_in(&self, outer: &Self, side: Side) -> impl Iterator<Item = &Self> + use<'_, 'g> {
        let end = if side == Side::Right { outer.tokens.end } else { 0 };
        self.spine(side).take_while(move |tree| !(tree.closed && tree.tokens.end < end))
    }

    /// The nearest other node of this node's sort on a spine.
    pub fn operand(&self, side: Side) -> Option<&Self> {
        self.spine_of(self.sort()?, side).nth(1)
    }

    /// Whether each gap from a child to the next one is tight. There are several if lookaheads lie between.
    pub fn gaps_after(&self, child: usize) -> impl Iterator<Item = bool> {
        let (symbols, in_list) = match self.kind {
            Kind::Node(.., symbols) | Kind::Group(symbols) => (symbols, None),
            Kind::List(list) if child + 1 < self.children.len() => (&[][..], Some(list.tight)),
            Kind::AnyOrder(any) if child + 1 < self.children.len() => (&[][..], Some(any.tight)),
            _ => (&[][..], None),
        };
        let mut parts_before = 0;
        let gaps = symbols.iter().filter(move |symbol| {
            let follows = parts_before == child + 1;
            parts_before += usize::from(!matches!(symbol.kind, SymbolKind::Lookahead { .. }));
            follows
        });
        gaps.map(|symbol| symbol.tight).chain(in_list)
    }

    /// Whether `~` is written directly after the last token of a child, here or inside the child.
    pub fn tilde_follows(&self, child: usize) -> bool {
        let inner = &self.children[child];
        self.gaps_after(child).next() == Some(true)
            || inner.children.iter().rposition(|it| !it.is_empty()).is_some_and(|last| inner.tilde_follows(last))
    }

    /// This tree and every tree inside it.
    pub fn descendants(&self) -> Vec<&Self> {
        let mut found = vec![self];
        let mut next = 0;
        while let Some(&tree) = found.get(next) {
            found.extend(tree.children_from(Side::Left));
            next += 1;
        }
        found
    }
}
