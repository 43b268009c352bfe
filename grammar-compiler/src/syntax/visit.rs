//! Walks over terms, and spells them out again.

use std::fmt::{self, Display, Formatter};

use proc_macro2::Ident;

use super::{Body, Excluded, Term, TermKind, name_of};
use crate::grammar::Literal;

impl Term {
    /// The terms directly inside this one.
    pub fn inner_mut(&mut self) -> Vec<&mut Self> {
        match &mut self.kind {
            TermKind::Name(_, Some(arguments)) => arguments.terms.iter_mut().collect(),
            TermKind::Group(body) => body.terms_mut().collect(),
            TermKind::Optional(term) | TermKind::Lookahead { term, .. } | TermKind::Minus(term, _) => vec![term],
            TermKind::Repeat(repeat) => [&mut repeat.element].into_iter().chain(&mut repeat.separator).collect(),
            TermKind::Literal(_) | TermKind::Regex(_) | TermKind::Name(_, None) | TermKind::Broken => Vec::new(),
        }
    }

    /// Calls `visit` on every term inside this one, and then on this one.
    pub fn walk_mut(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        self.inner_mut().into_iter().for_each(|inner| inner.walk_mut(visit));
        visit(self);
    }

    /// The term without its exclusions, and without parentheses around it alone.
    pub fn innermost(&self) -> &Self {
        match &self.kind {
            TermKind::Minus(inner, _) => inner.innermost(),
            TermKind::Group(body) if body.bars.is_empty() && body.alternatives[0].len() == 1 => {
                body.alternatives[0][0].innermost()
            }
            _ => self,
        }
    }

    /// The name that it is, if it is one.
    pub fn name(&self) -> Option<&Ident> {
        if let TermKind::Name(name, _) = &self.kind { Some(name) } else { None }
    }

    /// The instance of a generic sort that it is, if it is one.
    pub fn instance(&self) -> Option<usize> {
        if let TermKind::Name(_, Some(arguments)) = &self.kind { arguments.instance } else { None }
    }
}

impl Body {
    pub fn terms_mut(&mut self) -> impl Iterator<Item = &mut Term> {
        self.alternatives.iter_mut().flatten()
    }

    pub fn walk_mut(&mut self, visit: &mut dyn FnMut(&mut Term)) {
        self.terms_mut().for_each(|term| term.walk_mut(visit));
    }

    /// The term that is all of this production but for lookaheads, if one is.
    pub fn only_term(&self) -> Option<&Term> {
        let mut parts =
            self.terms().map(Term::innermost).filter(|term| !matches!(term.kind, TermKind::Lookahead { .. }));
        parts.next().filter(|_| parts.next().is_none())
    }
}

/// Two bodies with one spelling mean the same.
impl Display for Body {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (index, terms) in self.alternatives.iter().enumerate() {
            f.write_str(if index > 0 { " | " } else { "" })?;
            for (index, term) in terms.iter().enumerate() {
                let gap = if term.tilde.is_some() { " ~ " } else { " " };
                write!(f, "{}{term}", if index > 0 { gap } else { "" })?;
            }
        }
        Ok(())
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for attribute in self.attributes.iter().filter(|attribute| attribute.name != "doc") {
            write!(f, "#[{}] ", attribute.name)?;
        }
        if let Some(label) = &self.label {
            write!(f, "{}:", name_of(label))?;
        }
        match &self.kind {
            TermKind::Literal(literal) => write_literal(literal, f),
            TermKind::Regex(text) => write!(f, "r{text:?}"),
            TermKind::Name(name, None) => f.write_str(&name_of(name)),
            TermKind::Name(name, Some(arguments)) => {
                let terms: Vec<String> = arguments.terms.iter().map(Term::to_string).collect();
                write!(f, "{}<{}>", name_of(name), terms.join(", "))
            }
            TermKind::Group(body) => write!(f, "({body})"),
            TermKind::Optional(inner) => write!(f, "{}?", Repeated(inner)),
            TermKind::Repeat(repeat) => {
                let (element, sign) = (Repeated(&repeat.element), if repeat.at_least_one { "+" } else { "*" });
                match &repeat.separator {
                    Some(separator) if repeat.trailing => write!(f, "{element} {sign}{sign}? {separator}"),
                    Some(separator) => write!(f, "{element} {sign}{sign} {separator}"),
                    None => write!(f, "{element}{sign}"),
                }
            }
            TermKind::Lookahead { positive, term } => write!(f, "{}{term}", if *positive { "&" } else { "!" }),
            TermKind::Minus(inner, exclusions) => {
                inner.fmt(f)?;
                exclusions.iter().try_for_each(|exclusion| {
                    f.write_str(if exclusion.deep { " -- " } else { " - " })?;
                    match &exclusion.target {
                        Excluded::Path(path) => f.write_str(&path.iter().map(name_of).collect::<Vec<_>>().join("::")),
                        Excluded::Word(word, _) => write_literal(word, f),
                    }
                })
            }
            TermKind::Broken => f.write_str(".."),
        }
    }
}

/// What stands before `?`, `*` and the like.
struct Repeated<'a>(&'a Term);

impl Display for Repeated<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0.kind {
            TermKind::Optional(_) | TermKind::Repeat(_) | TermKind::Lookahead { .. } => write!(f, "({})", self.0),
            _ => self.0.fmt(f),
        }
    }
}

fn write_literal(literal: &Literal, f: &mut Formatter<'_>) -> fmt::Result {
    write!(f, "{:?}{}", literal.text, if literal.any_case { "i" } else { "" })
}
