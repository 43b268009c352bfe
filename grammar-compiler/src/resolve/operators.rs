//! Resolves the names of productions, in `priority` lines and after `-` or `>=`.

use super::Resolver;
use super::names::{Meaning, Wanted};
use crate::diagnostic::{Diagnostic, Edit, Place};
use crate::grammar::{
    Bound, Operator, OperatorRef, PriorityLevel, PriorityLine, ProductionId, SortId, SortUse, name_of,
};
use crate::syntax::{self, Cut, Excluded, Exclusion, Member, Name, no_associativity};

/// What a production is, for a path that goes on after it.
enum Wraps {
    Sort(SortId),
    Nothing,
    /// It has an error of its own.
    Unknown,
}

/// Where a path stands.
#[derive(Clone, Copy, PartialEq)]
enum Site {
    Line,
    /// In a line, with parentheses after its first name.
    List,
    Symbol(Cut),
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
            self.grammar.priorities.push(PriorityLine { sort, levels, strict: line.strict, place: line.place });
        }
        self.check_bounds();
    }

    /// Reports each `>=` and `>` whose operator has no level, unless its line may be the one with an error.
    fn check_bounds(&mut self) {
        if self.diagnostics.iter().any(Diagnostic::is_error) || self.block.has_unseen_names {
            return;
        }
        for (operator, name) in std::mem::take(&mut self.declared.bounds) {
            let mut members = self.grammar.priorities.iter().flat_map(|line| &line.levels).flat_map(|it| &it.members);
            if !members.any(|it| !it.left_side && (it.operator.covers(&operator) || operator.covers(&it.operator))) {
                let sort = &self.grammar.sort(self.grammar.production(operator.0[0]).sort).name;
                let error = name.error(format!("`{name}` has no level: no `priority` line of `{sort}` names it"));
                self.report_once(error.note("give it one, or leave productions out by name with `-`"));
            }
        }
    }

    /// Reports an error, unless the same has been said of the same place.
    fn report_once(&mut self, error: Diagnostic) {
        let is_known = self.diagnostics.last().is_some_and(|it| it.span == error.span && it.headline == error.headline);
        self.quiet_if(is_known, |this| this.report(error));
    }

    /// Adds one `-`, `--`, `>=` or `>` to a sort.
    pub(super) fn exclude(&mut self, used: &mut SortUse, Exclusion { cut, target, .. }: &Exclusion) {
        let path = match target {
            Excluded::Path(path) => path,
            Excluded::Word(_, span) => {
                return self.error(*span, "after a sort, `-` takes the name of one of its productions");
            }
        };
        let (errors, name) = (self.diagnostics.len(), &path[path.len() - 1]);
        match (cut, self.operator(used.sort, path, Site::Symbol(*cut))) {
            (Cut::Root, operator) => used.without.extend(operator),
            (Cut::Deep, operator) => used.without_deep.extend(operator),
            (_, Some(operator)) => {
                self.declared.bounds.push((operator.clone(), name.clone()));
                used.bounds.push(Bound { operator, inclusive: *cut == Cut::Looser });
            }
            // To go on without the bound would let in all that it kept out.
            (_, None) if errors == self.diagnostics.len() && self.is_dropped(name) => {
                self.report(name.error(format!("a `use` drops `{name}`, so it has no level any more")));
            }
            _ => {}
        }
    }

    fn is_dropped(&self, name: &Name) -> bool {
        self.block.retired.iter().any(|it| it.production.as_ref() == Some(name) && it.successor.is_none())
    }

    fn level(&mut self, sort: SortId, level: &syntax::Level) -> Option<PriorityLevel> {
        let members = level.members.iter().filter_map(|&Member { ref path, left_side, is_list, place }| {
            let operator = self.operator(sort, path, if is_list { Site::List } else { Site::Line })?;
            Some(OperatorRef { operator, left_side, span: path.last()?.span, place })
        });
        let level =
            PriorityLevel { associativity: level.associativity, members: members.collect(), place: level.place };
        (!level.members.is_empty()).then_some(level)
    }

    /// The operator of `sort` that a path names.
    fn operator(&mut self, mut sort: SortId, path: &[Name], site: Site) -> Option<Operator> {
        let mut steps = vec![self.production_named(sort, path, site)?];
        for index in 1..path.len() {
            let (wrapper, name, mut outer) = (&path[index - 1], &path[index], steps[steps.len() - 1]);
            if let Some(host) =
                self.struct_with_signs(outer).filter(|it| self.declared.productions[it.0].syntax.name != *name)
            {
                steps.push(host);
                outer = host;
            }
            sort = match self.wraps(outer) {
                Wraps::Sort(inner) => inner,
                Wraps::Unknown => return None,
                Wraps::Nothing => self.choose_sign_sort(outer, wrapper, name)?,
            };
            steps.push(self.production_named(
                sort,
                &path[index..],
                if site == Site::List { Site::Line } else { site },
            )?);
        }
        Some(Operator(steps))
    }

    /// The production of the struct that `id` wraps, if it can have signs. A path need not name it.
    fn struct_with_signs(&self, id: ProductionId) -> Option<ProductionId> {
        let Wraps::Sort(inner) = self.wraps(id) else { return None };
        let host = *self.grammar.sort(inner).productions.first().filter(|_| self.grammar.sort(inner).is_struct)?;
        (matches!(self.wraps(host), Wraps::Nothing) && !self.sorts_of_literals(host).is_empty()).then_some(host)
    }

    /// The production of `sort` that a path starts with. A `use` may have dropped or renamed it.
    fn production_named(&mut self, sort: SortId, path: &[Name], site: Site) -> Option<ProductionId> {
        let (declared, sort_name) = (&self.declared.sorts[sort.0], name_of(&self.grammar.sort(sort).name));
        let mut retired = self.block.retired.iter();
        let retired = retired.find(|it| it.item.text == sort_name && it.production.as_ref() == path.first());
        let successor = || declared.variants.get(&retired?.successor.as_ref()?.text);
        let found = declared.variants.get(&path[0].text).or_else(successor).copied();
        if found.is_none() && !declared.incomplete && retired.is_none() {
            self.report_once(self.unknown_production(sort, &path[0], path.get(1), site));
        }
        found
    }

    /// `next` is the name that follows in the path.
    fn unknown_production(&self, sort: SortId, name: &Name, next: Option<&Name>, site: Site) -> Diagnostic {
        if name.text == "_" {
            return Diagnostic::error(name.span, "a bracket is no operator, and cannot be named");
        }
        let (sort_name, variants) = (&self.grammar.sort(sort).name, &self.declared.sorts[sort.0].variants);
        let message = format!("`{sort_name}` has no production `{name}`");
        let error = Diagnostic::error(name.span, message).about(name_of(sort_name)).about(&name.text);
        if let Some(next) = next.filter(|_| *sort_name == name.text && site != Site::List) {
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
        let through_host = variants.iter().find_map(|(host, &id)| {
            let sorts = self.sorts_of_literals(self.struct_with_signs(id).unwrap_or(id));
            let has_sign = sorts.iter().any(|sort| self.declared.sorts[sort.0].variants.contains_key(&name.text));
            match site {
                _ if !has_sign => sorts.iter().any(|&it| self.grammar.sort(it).name == name.text).then(|| host.clone()),
                Site::Symbol(_) => Some(format!("{host}::{name}")),
                _ => Some(format!("{host}({name})")),
            }
        });
        let similar = || self.propose(&name.text, variants.keys().map(String::as_str));
        match (through_wrapper.or(through_host).as_deref().or_else(similar), site) {
            (None, Site::List) => no_associativity(name).note(format!("nor is it a production of `{sort_name}`")),
            (_, Site::Symbol(cut @ (Cut::Looser | Cut::NotTighter)))
                if self.declared.names.contains_key(&name.text) =>
            {
                error.note(format!("to match `{0}`, write it in quotes: `\"{0}\"`", cut.text()))
            }
            (meant, _) => error.did_you_mean(meant),
        }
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
