//! Resolves the names of productions, in `priority` lines and after `-`.

use proc_macro2::Ident;

use super::Resolver;
use super::names::{Meaning, Wanted};
use crate::grammar::{Operator, OperatorRef, PriorityLevel, PriorityLine, ProductionId, SortId};
use crate::syntax::spelling::did_you_mean;
use crate::syntax::{self, name_of};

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
            if let Some(arguments) = line.arguments.as_ref().filter(|_| self.is_defined(&line.sort)) {
                self.error(arguments.span, format!("`{}` takes no arguments", line.sort));
            }
            match self.look_up_use(&line.sort, line.instance, Wanted::Sort) {
                Some((Meaning::Sort(sort) | Meaning::Both(sort, _), guessed)) => {
                    let levels = self.quiet_if(guessed, |this| {
                        line.levels.iter().filter_map(|level| this.level(sort, level)).collect()
                    });
                    self.grammar.priorities.push(PriorityLine { sort, levels });
                }
                Some((Meaning::Token(_), _)) => {
                    let message = format!("`{}` is a token, and priorities order the productions of a sort", line.sort);
                    self.error(line.sort.span(), message);
                }
                None => {}
            }
        }
    }

    fn level(&mut self, sort: SortId, level: &syntax::Level) -> Option<PriorityLevel> {
        let members = level.members.iter().filter_map(|member| {
            let operator = self.operator(sort, &member.path)?;
            Some(OperatorRef { operator, left_side: member.left_side, span: member.path.last()?.span() })
        });
        let members: Vec<OperatorRef> = members.collect();
        (!members.is_empty()).then_some(PriorityLevel { associativity: level.associativity, members })
    }

    /// The operator of `sort` that a path names.
    pub(super) fn operator(&mut self, mut sort: SortId, path: &[Ident]) -> Option<Operator> {
        let mut steps = Vec::new();
        for (index, name) in path.iter().enumerate() {
            if let Some(&wrapper) = steps.last() {
                match self.wraps(wrapper) {
                    Wraps::Sort(inner) => sort = inner,
                    Wraps::Unknown => return None,
                    Wraps::Nothing => {
                        let wrapper = &path[index - 1];
                        let message =
                            format!("`{wrapper}` does not just wrap another sort, so it has no `{name}` in it");
                        self.error(name.span(), message);
                        return None;
                    }
                }
            }
            let (variants, retired) = (&self.sorts[sort.0].variants, self.retired(sort, name));
            let successor = || variants.get(retired?.successor.as_ref()?);
            let Some(&production) = variants.get(&name_of(name)).or_else(successor) else {
                if !self.sorts[sort.0].incomplete && retired.is_none() {
                    self.unknown_production(sort, name, path.get(index + 1));
                }
                return None;
            };
            steps.push(production);
        }
        Some(Operator(steps))
    }

    /// The production of this name that a `use` dropped or renamed.
    fn retired(&self, sort: SortId, name: &Ident) -> Option<&syntax::Retired> {
        let sort = &self.grammar.sort(sort).name;
        self.block.retired.iter().find(|it| it.item == name_of(sort) && it.production == Some(name_of(name)))
    }

    fn unknown_production(&mut self, sort: SortId, written: &Ident, next: Option<&Ident>) {
        let name = name_of(written);
        let sort_name = &self.grammar.sort(sort).name;
        let variants = &self.sorts[sort.0].variants;
        let wrappers = variants.iter().filter_map(|(wrapper, &id)| match self.wraps(id) {
            Wraps::Sort(inner) => Some((wrapper, inner)),
            _ => None,
        });
        let mut through_wrappers = wrappers.filter_map(|(wrapper, inner)| {
            if self.grammar.sort(inner).name == name {
                Some(wrapper.clone())
            } else {
                self.sorts[inner.0].variants.contains_key(&name).then(|| format!("{wrapper}::{written}"))
            }
        });
        let meant = next
            .filter(|_| *sort_name == name)
            .map(Ident::to_string)
            .or_else(|| through_wrappers.next())
            .or_else(|| self.propose(&name, variants.keys().map(String::as_str)).map(str::to_owned));
        let message = if name == "_" {
            "a bracket is no operator, and cannot be named".to_owned()
        } else {
            format!("`{sort_name}` has no production `{written}`{}", did_you_mean(meant.as_deref()))
        };
        self.error(written.span(), message);
    }

    /// As [`Grammar::wrapped_sort`](crate::grammar::Grammar::wrapped_sort), but from the syntax, since a `-` may name
    /// a production that comes later.
    fn wraps(&self, id: ProductionId) -> Wraps {
        let body = &self.productions[id.0].syntax.body;
        if body.doubtful || !body.bars.is_empty() {
            return Wraps::Unknown;
        }
        let Some(term) = body.only_term() else { return Wraps::Nothing };
        let Some(name) = term.name() else { return Wraps::Nothing };
        let instance = term.instance().map(|instance| Meaning::Sort(self.instances[instance]));
        match instance.or_else(|| self.names.get(&name_of(name)).copied()) {
            Some(Meaning::Sort(inner)) if inner != self.grammar.production(id).sort => Wraps::Sort(inner),
            Some(Meaning::Sort(_) | Meaning::Token(_)) => Wraps::Nothing,
            Some(Meaning::Both(..)) | None => Wraps::Unknown,
        }
    }
}
