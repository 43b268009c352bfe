//! Hands the layout attributes of a whole block, such as `#![offside(self, Suite)]`, to the productions that they are for.
//!
//! This happens before fragments are joined, so an attribute reaches only its own block, under any renaming.

use super::{Attribute, Cursor, FOR_LAYOUT, Parser, Term, TermKind};
use crate::diagnostic::Diagnostic;

/// A part of a production.
#[derive(PartialEq)]
enum Selector {
    /// `self`: the first.
    Start,
    /// A label, or the name of a sort, a token or an alias.
    Name(String),
    Literal(String),
}

impl Parser {
    pub(super) fn share_layout_attributes(&mut self) {
        let is_shared = |it: &mut Attribute| FOR_LAYOUT.contains(&it.name.as_str()) && it.name != "layout";
        let shared: Vec<Attribute> = self.block.attributes.extract_if(.., is_shared).collect();
        // Each goes before a production's own attributes.
        for attribute in shared.iter().rev() {
            let outcome = selectors(attribute).and_then(|selectors| self.share(attribute, &selectors));
            self.diagnostics.extend(outcome.err());
        }
    }

    fn share(&mut self, attribute: &Attribute, selectors: &[Selector]) -> Result<(), Diagnostic> {
        let (mut is_used, is_about_openers) = (!self.diagnostics.is_empty(), attribute.name == "ignore_layout");
        for production in self.block.sorts_mut().flat_map(|sort| &mut sort.productions) {
            let terms = &production.body.inner;
            let parts = match is_about_openers {
                true => selectors.iter().any(|it| it.places(terms).first() == Some(&0)).then(Vec::new),
                false => parts_of(selectors, terms).map_err(|()| {
                    let message =
                        format!("`{}` has more than one such part; put the rule on it, with labels", production.name);
                    attribute.error(message)
                })?,
            };
            if parts.is_some() {
                production.attributes.insert(0, Attribute { parts, ..attribute.clone() });
                is_used = true;
            }
        }
        let wanted = if is_about_openers { "starts with one of these literals" } else { "has all of these parts" };
        if is_used { Ok(()) } else { Err(attribute.error(format!("no production of this block {wanted}"))) }
    }
}

fn selectors(attribute: &Attribute) -> Result<Vec<Selector>, Diagnostic> {
    let mut selectors = Vec::new();
    let mut read = |cursor: &mut Cursor| {
        selectors.push(match cursor.take_name() {
            Some(name) if name.text == "self" => Selector::Start,
            Some(name) => Selector::Name(name.text),
            None => {
                Selector::Literal(cursor.take_string().ok_or_else(|| cursor.expected("`self`, a name or a literal"))?)
            }
        });
        Ok(())
    };
    attribute.arguments().map_or(Ok(()), |mut inside| inside.take_list(&mut read))?;
    let (name, is_literal) = (&attribute.name, |it: &Selector| matches!(it, Selector::Literal(_)));
    if name == "ignore_layout" && (selectors.is_empty() || !selectors.iter().all(is_literal)) {
        let message = "on a block, this takes the literals that open brackets, as in `#![ignore_layout(\"(\", \"[\")]`";
        return Err(attribute.error(message));
    } else if selectors.iter().all(|selector| *selector == Selector::Start) {
        let message = format!("on a block, `{name}` has to name a part, and holds in each production that has it");
        return Err(attribute.error(message).note("for example, `#![offside(self, Suite)]`"));
    }
    Ok(selectors)
}

/// The position of each selector's part, if the production has them all and they differ. An error if it has one twice.
fn parts_of(selectors: &[Selector], terms: &[Term]) -> Result<Option<Vec<usize>>, ()> {
    let places: Vec<Vec<usize>> = selectors.iter().map(|selector| selector.places(terms)).collect();
    if places.iter().any(Vec::is_empty) {
        return Ok(None);
    }
    let parts = places.concat();
    let are_distinct = (0..parts.len()).all(|index| !parts[..index].contains(&parts[index]));
    if parts.len() > selectors.len() { Err(()) } else { Ok(are_distinct.then_some(parts)) }
}

impl Selector {
    fn places(&self, terms: &[Term]) -> Vec<usize> {
        let matching = (0..terms.len()).filter(|&index| self.selects(&terms[index]));
        matching.take(if *self == Self::Start { 1 } else { usize::MAX }).collect()
    }

    fn selects(&self, term: &Term) -> bool {
        let inner = term.innermost();
        match (self, &inner.kind) {
            (Self::Start, kind) => !matches!(kind, TermKind::Lookahead { .. }),
            (Self::Literal(text), TermKind::Literal(literal)) => literal.text == *text,
            (Self::Name(name), _) if term.label.as_ref().is_some_and(|label| label.text == *name) => true,
            (Self::Name(name), TermKind::Name(mention)) => mention.name.text == *name,
            (Self::Name(_), TermKind::Optional | TermKind::Repeat { .. }) => self.selects(&inner.inner[0]),
            _ => false,
        }
    }
}
