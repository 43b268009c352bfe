//! The one kind of tree that productions, patterns, aliases and arguments are made of, and its text.

use std::fmt::{self, Display, Formatter};

use super::{Attribute, Name};
use crate::diagnostic::Place;
use crate::grammar::Length;
use crate::grammar::Literal;
use crate::grammar::text::{list_text, with_arguments};
use crate::span::Span;

/// A symbol of a production or a part of a pattern. All that follows the `=` of an item is one group, its *body*.
#[derive(Clone)]
pub(crate) struct Term {
    pub kind: TermKind,
    /// The terms directly inside it, as its kind says.
    pub inner: Vec<Term>,
    /// Where it starts, after any label.
    pub span: Span,
    /// All of it after any label, unless it was written somewhere else or made up.
    pub place: Option<Place>,
    pub attributes: Vec<Attribute>,
    pub label: Option<Name>,
    /// The `~` before it.
    pub tilde: Option<Span>,
    /// How deep terms nest inside it. Only a body's can be past [`MAX_DEPTH`](super::MAX_DEPTH), by one.
    pub height: usize,
    /// Whether an error was reported in or before it. It is then a guess, and gets no errors of its own.
    pub doubtful: bool,
}

#[derive(Clone)]
pub(crate) enum TermKind {
    Literal(Literal),
    Regex(String),
    /// A name, with its arguments inside.
    Name(Mention),
    /// A sequence, or several. For each `|`, how many terms come before it, and where it stands.
    Group(Vec<(usize, Span)>),
    /// `any_order(X, Y?)`
    AnyOrder,
    /// `X?`
    Optional,
    /// `X*`, `X{3}`, `X ++? ","` and the like, with the element and any separator inside. `span` is that of the first sign.
    Repeat {
        span: Span,
        length: Length,
        trailing: bool,
    },
    /// `&X` or `!X`
    Lookahead {
        positive: bool,
    },
    /// `X - A -- B >= C`
    Minus(Vec<Exclusion>),
    /// Something whose error is already reported.
    Broken,
}

/// The name of a sort, token, alias or parameter, where it is used.
#[derive(Clone)]
pub(crate) struct Mention {
    pub name: Name,
    /// Where the `<` of its arguments stands.
    pub angle: Option<Span>,
    /// Which of the block's instances it stands for, once that is known.
    pub instance: Option<usize>,
}

/// One thing after `-`, `--`, `>=` or `>`.
#[derive(Clone)]
pub(crate) struct Exclusion {
    /// Where that stands.
    pub span: Span,
    pub cut: Cut,
    pub target: Excluded,
}

/// What an [`Exclusion`] takes away.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cut {
    Root,
    Deep,
    Looser,
    NotTighter,
}

impl Cut {
    pub fn text(self) -> &'static str {
        match self {
            Self::Root => "-",
            Self::Deep => "--",
            Self::Looser => ">=",
            Self::NotTighter => ">",
        }
    }
}

#[derive(Clone)]
pub(crate) enum Excluded {
    /// One or more names with `::` between them.
    Path(Vec<Name>),
    Word(Literal, Span),
}

impl Term {
    /// A term with nothing before it.
    pub fn new(kind: TermKind, inner: Vec<Self>, span: Span) -> Self {
        let (height, attributes) = (Self::height_over(&inner), Vec::new());
        Self { kind, inner, span, place: None, attributes, label: None, tilde: None, height, doubtful: false }
    }

    /// The height of a term that has these inside.
    pub fn height_over(inner: &[Self]) -> usize {
        inner.iter().map(|term| term.height + 1).max().unwrap_or(0)
    }

    /// Puts another term in its place, and keeps what stands before it.
    pub fn replace(&mut self, mut other: Self) {
        other.walk_mut(&mut |term| term.place = None);
        (self.kind, self.inner, self.height, self.place) = (other.kind, other.inner, other.height, None);
        self.doubtful |= other.doubtful;
    }

    /// Drops all of a term whose error is reported.
    pub fn discard(&mut self) {
        self.replace(Self::new(TermKind::Broken, Vec::new(), self.span));
    }

    /// Calls `visit` on every term inside this one, and then on this one.
    pub fn walk_mut(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        self.inner.iter_mut().for_each(|inner| inner.walk_mut(visit));
        visit(self);
    }

    /// The names in it, in the order in which they are written.
    pub fn names(&self) -> Vec<&Name> {
        self.mention().map(|it| &it.name).into_iter().chain(self.inner.iter().flat_map(Self::names)).collect()
    }

    pub fn mention(&self) -> Option<&Mention> {
        if let TermKind::Name(mention) = &self.kind { Some(mention) } else { None }
    }

    /// The name that it is, if it is one without arguments.
    pub fn plain_name(&self) -> Option<&Name> {
        self.mention().filter(|mention| mention.angle.is_none()).map(|mention| &mention.name)
    }

    /// The `|` signs of a group.
    pub fn bars(&self) -> &[(usize, Span)] {
        if let TermKind::Group(bars) = &self.kind { bars } else { &[] }
    }

    /// The sequences of a group, each with a `|` beside it if there is any.
    pub fn alternatives(&self) -> impl Iterator<Item = (&[Self], Option<Span>)> {
        let bars = self.bars();
        (0..=bars.len()).map(move |index| {
            let start = index.checked_sub(1).map_or(0, |before| bars[before].0);
            let end = bars.get(index).map_or(self.inner.len(), |bar| bar.0);
            (&self.inner[start..end], bars.get(index.saturating_sub(1)).map(|bar| bar.1))
        })
    }

    /// The term without its exclusions, and without parentheses around it alone.
    pub fn innermost(&self) -> &Self {
        match (&self.kind, &self.inner[..]) {
            (TermKind::Minus(_) | TermKind::Group(_), [only]) if self.bars().is_empty() => only.innermost(),
            _ => self,
        }
    }

    /// The name that is all of this body but for lookaheads, if one is.
    pub fn only_mention(&self) -> Option<&Mention> {
        let terms = self.inner.iter().map(Self::innermost);
        let mut parts = terms.filter(|term| !matches!(term.kind, TermKind::Lookahead { .. }));
        parts.next().filter(|_| parts.next().is_none())?.mention()
    }

    /// The text of a group without its parentheses. Two bodies with one text mean the same.
    pub fn body_text(&self) -> String {
        let sequence = |(terms, _): (&[Self], _)| {
            let gaps = terms.iter().map(|term| if term.tilde.is_some() { " ~ " } else { " " });
            let gaps = std::iter::once("").chain(gaps.skip(1));
            gaps.zip(terms).map(|(gap, term)| gap.to_owned() + &term.to_string()).collect::<String>()
        };
        self.alternatives().map(sequence).collect::<Vec<_>>().join(" | ")
    }

    /// Its text before `?`, `*` and the like.
    fn repeated_text(&self) -> String {
        match self.kind {
            TermKind::Optional | TermKind::Repeat { .. } | TermKind::Lookahead { .. } => format!("({self})"),
            _ => self.to_string(),
        }
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for attribute in self.attributes.iter().filter(|attribute| attribute.name != "doc") {
            let names: Vec<String> = attribute.rest.names(false).into_iter().map(|name| name.text).collect();
            let arguments = if names.is_empty() { String::new() } else { format!("({})", names.join(", ")) };
            write!(f, "#[{}{arguments}] ", attribute.name)?;
        }
        if let Some(label) = &self.label {
            write!(f, "{}:", label.text)?;
        }
        match &self.kind {
            TermKind::Literal(literal) => literal.fmt(f),
            TermKind::Regex(text) => write!(f, "r{text:?}"),
            TermKind::Name(mention) => f.write_str(&with_arguments(&mention.name.text, &self.inner)),
            TermKind::Group(_) => write!(f, "({})", self.body_text()),
            TermKind::AnyOrder => {
                write!(f, "any_order({})", self.inner.iter().map(Self::to_string).collect::<Vec<_>>().join(", "))
            }
            TermKind::Optional => write!(f, "{}?", self.inner[0].repeated_text()),
            &TermKind::Repeat { length, trailing, .. } => {
                let separator = self.inner.get(1).map(Self::to_string);
                f.write_str(&list_text(&self.inner[0].repeated_text(), length, trailing, separator))
            }
            TermKind::Lookahead { positive } => write!(f, "{}{}", if *positive { "&" } else { "!" }, self.inner[0]),
            TermKind::Minus(exclusions) => {
                self.inner[0].fmt(f)?;
                exclusions.iter().try_for_each(|exclusion| {
                    write!(f, " {} ", exclusion.cut.text())?;
                    match &exclusion.target {
                        Excluded::Path(path) => f.write_str(&path_text(path)),
                        Excluded::Word(word, _) => word.fmt(f),
                    }
                })
            }
            TermKind::Broken => f.write_str(".."),
        }
    }
}

pub(super) fn path_text(path: &[Name]) -> String {
    path.iter().map(|name| name.text.as_str()).collect::<Vec<_>>().join("::")
}
