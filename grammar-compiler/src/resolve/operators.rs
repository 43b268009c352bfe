//! Resolves the names of productions, in `priority` lines and after `-`.

use super::Resolver;
use super::names::{Meaning, Wanted};
use crate::diagnostic::{Diagnostic, Edit, Place};
use crate::grammar::{Operator, OperatorRef, PriorityLevel, PriorityLine, ProductionId, SortId, name_of};
use crate::syntax::{self, Member, Name};

/// What a production is, for a path that goes on after it.
enum Wraps {
    Sort(SortId),
    Nothing,
    /// It has an error of its own.
    Unknown,
}

impl Resolver<'_> {
    pub(super) fn resolve_priorities(&mut self) {
        for line in &self.block.priorities {
            let Some((meaning, guessed)) = self.look_up(&line.sort, Wanted::Sort) else { continue };
            let Some(sort) = meaning.sort else {
                let name = &line.sort.name;
                self.report(name.error(format!("`{name}` is a token, and priorities order the productions of a sort")));
                continue;
            };
            let levels =
                self.quiet_if(guessed, |this| line.levels.iter().filter_map(|it| this.level(sort, it)).collect());
            self.grammar.priorities.push(PriorityLine { sort, levels, place: line.place });
        }
    }

    fn level(&mut self, sort: SortId, level: &syntax::Level) -> Option<PriorityLevel> {
        let members = level.members.iter().filter_map(|&Member { ref path, left_side, place }| {
            Some(OperatorRef { operator: self.operator(sort, path)?, left_side, span: path.last()?.span, place })
        });
        let level =
            PriorityLevel { associativity: level.associativity, members: members.collect(), place: level.place };
        (!level.members.is_empty()).then_some(level)
    }

    /// The operator of `sort` that a path names.
    pub(super) fn operator(&mut self, mut sort: SortId, path: &[Name]) -> Option<Operator> {
        let mut steps = vec![self.production_named(sort, path)?];
        for index in 1..path.len() {
            let (wrapper, name) = (&path[index - 1], &path[index]);
            sort = match self.wraps(steps[index - 1]) {
                Wraps::Sort(inner) => inner,
                Wraps::Unknown => return None,
                Wraps::Nothing => {
                    let message = format!("`{wrapper}` does not just wrap another sort, so it has no `{name}` in it");
                    self.report(Diagnostic::error(name.span, message).about(&wrapper.text).about(&name.text));
                    return None;
                }
            };
            steps.push(self.production_named(sort, &path[index..])?);
        }
        Some(Operator(steps))
    }

    /// The production of `sort` that a path starts with. A `use` may have dropped or renamed it.
    fn production_named(&mut self, sort: SortId, path: &[Name]) -> Option<ProductionId> {
        let (declared, sort_name) = (&self.declared.sorts[sort.0], name_of(&self.grammar.sort(sort).name));
        let mut retired = self.block.retired.iter();
        let retired = retired.find(|it| it.item.text == sort_name && it.production.as_ref() == path.first());
        let successor = || declared.variants.get(&retired?.successor.as_ref()?.text);
        let found = declared.variants.get(&path[0].text).or_else(successor).copied();
        if found.is_none() && !declared.incomplete && retired.is_none() {
            self.report(self.unknown_production(sort, &path[0], path.get(1)));
        }
        found
    }

    /// `next` is the name that follows in the path.
    fn unknown_production(&self, sort: SortId, name: &Name, next: Option<&Name>) -> Diagnostic {
        if name.text == "_" {
            return Diagnostic::error(name.span, "a bracket is no operator, and cannot be named");
        }
        let (sort_name, variants) = (&self.grammar.sort(sort).name, &self.declared.sorts[sort.0].variants);
        let message = format!("`{sort_name}` has no production `{name}`");
        let error = Diagnostic::error(name.span, message).about(name_of(sort_name)).about(&name.text);
        if let Some(next) = next.filter(|_| *sort_name == name.text) {
            let mut error = error.did_you_mean(Some(&next.text));
            let both = Edit::Replace(Place { first: name.span, last: next.span }, next.to_string());
            error.fixes[0].edits.fill(both);
            return error;
        }
        let through_wrapper = variants.iter().find_map(|(wrapper, &id)| match self.wraps(id) {
            Wraps::Sort(inner) if self.grammar.sort(inner).name == name.text => Some(wrapper.clone()),
            Wraps::Sort(inner) => {
                self.declared.sorts[inner.0].variants.get(&name.text).map(|_| format!("{wrapper}::{name}"))
            }
            _ => None,
        });
        let similar = || self.propose(&name.text, variants.keys().map(String::as_str));
        error.did_you_mean(through_wrapper.as_deref().or_else(similar))
    }

    /// As [`Grammar::wrapped_sort`](crate::grammar::Grammar::wrapped_sort), but from the syntax, since a `-` may name
    /// a production that comes later.
    fn wraps(&self, id: ProductionId) -> Wraps {
        let body = &self.declared.productions[id.0].syntax.body;
        match body.only_mention().map(|mention| self.meaning(mention)) {
            _ if body.doubtful || !body.bars().is_empty() => Wraps::Unknown,
            Some(None | Some(Meaning { sort: Some(_), token: Some(_) })) => Wraps::Unknown,
            Some(Some(Meaning { sort: Some(inner), .. })) if inner != self.grammar.production(id).sort => {
                Wraps::Sort(inner)
            }
            _ => Wraps::Nothing,
        }
    }
}
