//! Resolves `Bin(Add)`: finds the sort in a production whose productions are its signs.
//!
//! It goes by the syntax, since a `-` may name a production that comes later.

use super::Resolver;
use crate::diagnostic::{Diagnostic, Edit, Place};
use crate::grammar::{ProductionId, SortId};
use crate::syntax::{Excluded, Name, Term, TermKind};

impl Resolver<'_> {
    /// The sort of `host` in which to look for the sign `name`. `outer` is what the path calls `host`.
    pub(super) fn choose_sign_sort(&mut self, host: ProductionId, outer: &Name, name: &Name) -> Option<SortId> {
        let (candidates, known) = (self.sorts_of_literals(host), self.grammar.sign_sort(host));
        let has_sign = |sort: &SortId| self.declared.sorts[sort.0].variants.contains_key(&name.text);
        let found = known.iter().chain(&candidates).copied().find(has_sign);
        let mentioned = self.declared.productions[host.0].syntax.body.names();
        let mut mentioned = mentioned.into_iter().filter_map(|it| self.declared.names.get(&it.text)?.sort);
        let unfit = mentioned.find(|sort| *sort != self.grammar.production(host).sort && has_sign(sort));
        let name_of = |sort: SortId| &self.grammar.sort(sort).name;
        let error = match (found, known, unfit) {
            (Some(sort), Some(other), _) if sort != other => {
                let (sort, other) = (name_of(sort), name_of(other));
                name.error(format!(
                    "`{outer}` has its operators from `{other}`, so it cannot have them from `{sort}` too"
                ))
            }
            (Some(sort), ..) if candidates.iter().filter(|&&it| it == sort).count() > 1 => {
                name.error(format!("`{outer}` has more than one `{}`, so none is its operator", name_of(sort)))
            }
            (Some(sort), ..) => {
                self.grammar.sign_sorts.extend(known.is_none().then_some((host, sort)));
                return Some(sort);
            }
            (None, _, Some(sort)) => {
                let message = format!("`{}` cannot stand as the operator of `{outer}`", name_of(sort));
                name.error(message).note(match self.first_value(sort) {
                    Some((production, value)) => format!(
                        "its productions may have only literals and position tests, and `{production}` has `{value}`"
                    ),
                    None => {
                        "it must be a symbol of its own there, and not inside a group, a list or an optional".into()
                    }
                })
            }
            // That sort reports the unknown name, unless a `use` has renamed or dropped it.
            (None, ..) if !candidates.is_empty() => {
                let sort = known.unwrap_or(candidates[0]);
                self.grammar.sign_sorts.extend((known.is_none() && candidates.len() == 1).then_some((host, sort)));
                return Some(sort);
            }
            _ if self.block.has_unseen_names => return None,
            _ => {
                let message = format!("`{outer}` does not just wrap another sort, so it has no `{name}` in it");
                Diagnostic::error(name.span, message).about(&outer.text).about(&name.text)
            }
        };
        // The mistake is in the production, however many of its signs are named.
        let is_known = self.diagnostics.iter().any(|earlier| earlier.headline == error.headline);
        self.quiet_if(is_known, |this| this.report(error));
        None
    }

    /// The sorts among a production's own symbols that have no sort or token in them.
    pub(super) fn sorts_of_literals(&self, host: ProductionId) -> Vec<SortId> {
        let terms = self.declared.productions[host.0].syntax.body.inner.iter();
        let sorts = terms.filter_map(|term| self.meaning(term.innermost().mention()?)?.sort);
        sorts.filter(|&sort| !self.grammar.sort(sort).is_struct && self.first_value(sort).is_none()).collect()
    }

    /// The first production of a sort that has a sort or a token, and the name of that.
    fn first_value(&self, sort: SortId) -> Option<(&Name, &Name)> {
        let mut productions =
            self.grammar.sort(sort).productions.iter().map(|id| self.declared.productions[id.0].syntax);
        productions.find_map(|production| Some((&production.name, self.value_in(&production.body)?)))
    }

    fn value_in<'t>(&self, term: &'t Term) -> Option<&'t Name> {
        match &term.kind {
            TermKind::Lookahead { .. } => None,
            TermKind::Name(mention) if self.meaning(mention).is_some() => Some(&mention.name),
            _ => term.inner.iter().find_map(|inner| self.value_in(inner)),
        }
    }

    /// Reports `Expr - Bin(Add)`, which reads as `Expr - Bin` and a group, unless `Add` means something there.
    pub(super) fn reports_sign_in_parentheses(&mut self, before: &Term, group: &Term) -> bool {
        let TermKind::Minus(exclusions) = &before.kind else { return false };
        let (Some(Excluded::Path(path)), TermKind::Group(_), [inner], Some(place)) =
            (exclusions.last().map(|it| &it.target), &group.kind, &group.inner[..], group.place)
        else {
            return false;
        };
        let is_production = |name: &&Name| self.declared.sorts.iter().any(|it| it.variants.contains_key(&name.text));
        let name =
            inner.plain_name().filter(|name| !self.declared.names.contains_key(&name.text)).filter(is_production);
        let Some(name) = name.filter(|_| !self.block.has_unseen_names) else { return false };
        let outer = &path[path.len() - 1];
        let (meant, place) = (format!("{outer}::{name}"), Place { first: outer.span, last: place.last });
        let error = Diagnostic::error(name.span, format!("in a symbol one operator is written `{meant}`"));
        self.report(error.fixed_by(format!("`{meant}`"), Edit::Replace(place, meant)));
        true
    }
}
