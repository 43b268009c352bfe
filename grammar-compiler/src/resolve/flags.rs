//! Resolves `flag` items, and the attributes that change and test flags.

use super::Resolver;
use super::attributes::Attributes;
use crate::collections::Map;
use crate::diagnostic::{Diagnostic, Severity};
use crate::grammar::{FlagSet, Flags, SortId, Symbol, SymbolKind};
use crate::span::Span;
use crate::syntax::{Attribute, CHANGE_FLAGS, Name, TEST_FLAGS};

const MAX_FLAGS: usize = FlagSet::BITS as usize;

/// One flag in a `#[set]` or an `#[unset]`, with the sorts that inherit it from there.
pub(super) struct FlagChange {
    name: Name,
    flag: FlagSet,
    sorts: Vec<SortId>,
}

impl Resolver<'_> {
    pub(super) fn declare_flags(&mut self) {
        for name in &self.block.flags {
            if self.grammar.flags.contains(&name.text) {
                self.report(name.error(format!("`{name}` is already the name of a flag")));
            } else if self.grammar.flags.len() == MAX_FLAGS {
                return self.report(name.error(format!("a grammar has at most {MAX_FLAGS} flags")));
            } else {
                self.grammar.flags.push(name.text.clone());
            }
        }
    }

    /// Whether an attribute has the name of one that is about flags, and so is ours only if it names a flag.
    pub(super) fn may_be_about_flags(&self, attribute: &Attribute) -> Option<bool> {
        let has_name = [CHANGE_FLAGS, TEST_FLAGS].iter().any(|names| names.contains(&attribute.name.as_str()));
        has_name.then(|| attribute.rest.names(false).iter().any(|name| self.block.flags.contains(name)))
    }

    /// What a production's `#[when]` and `#[unless]` ask.
    pub(super) fn condition(&mut self, attributes: &Attributes<'_>) -> Flags {
        self.flags_in(attributes, TEST_FLAGS).0
    }

    /// Hands a symbol's `#[set]` and `#[unset]` to the sorts in it.
    pub(super) fn change_flags(&mut self, attributes: &Attributes<'_>, symbol: &mut Symbol) {
        let (change, named) = self.flags_in(attributes, CHANGE_FLAGS);
        let mut inheritors = Vec::new();
        if !named.is_empty() {
            hand_down(change, symbol, &mut inheritors);
        }
        for (name, flag) in named {
            let sorts = inheritors.iter().filter(|(_, own)| own & flag == 0).map(|&(sort, _)| sort).collect();
            self.declared.flag_changes.push(FlagChange { name, flag, sorts });
        }
    }

    /// The flags in the attributes with the two `words`, and each mention of one.
    fn flags_in(&mut self, attributes: &Attributes<'_>, words: &[&str]) -> (Flags, Vec<(Name, FlagSet)>) {
        let (mut flags, mut named) = (Flags::default(), Vec::new());
        for attribute in attributes.own.iter().filter(|attribute| words.contains(&attribute.name.as_str())) {
            for name in self.flag_arguments(attribute) {
                let Some(flag) = self.flag(&name) else { continue };
                let (own, opposite) = if attribute.name == words[0] {
                    (&mut flags.set, flags.unset)
                } else {
                    (&mut flags.unset, flags.set)
                };
                if opposite & flag != 0 {
                    let (one, other) = (words[0], words[1]);
                    self.report(name.error(format!("`{name}` cannot be in both `#[{one}]` and `#[{other}]` here")));
                } else {
                    *own |= flag;
                    named.push((name, flag));
                }
            }
        }
        (flags, named)
    }

    fn flag_arguments(&mut self, attribute: &Attribute) -> Vec<Name> {
        let names = attribute.arguments().and_then(|mut inside| {
            let mut names = vec![inside.take_name()?];
            while inside.eat(",") && !inside.is_empty() {
                names.push(inside.take_name()?);
            }
            inside.is_empty().then_some(names)
        });
        let word = &attribute.name;
        let mut expected = format!("expected the names of flags, as in `#[{word}(no_in)]` or `#[{word}(one, other)]`");
        if TEST_FLAGS.contains(&word.as_str()) {
            expected +=
                "\n`#[when]` needs all of its flags to be set, and `#[unless]` none; Rust code goes in `#[guard]`";
        }
        self.required(names, attribute, &expected).unwrap_or_default()
    }

    fn flag(&mut self, name: &Name) -> Option<FlagSet> {
        let bit = self.grammar.flags.iter().position(|known| *known == name.text);
        let is_excused = self.block.has_unseen_names || self.block.flags.contains(name);
        if bit.is_none() && !is_excused && self.declared.unknown_flags.insert(name.text.clone()) {
            let meant = self.propose(&name.text, self.block.flags.iter().map(|it| it.text.as_str()));
            let advice = meant.is_none().then(|| format!("declare it with `flag {name};`"));
            self.report(name.error(format!("there is no flag `{name}`")).did_you_mean(meant).notes(advice));
        }
        bit.map(|bit| 1 << bit)
    }

    /// Warns of flags and changes that decide nothing. A fragment's users may give them a use.
    pub(super) fn check_flags(&mut self) {
        if self.grammar.flags.is_empty()
            || self.block.header.is_some()
            || self.diagnostics.iter().any(Diagnostic::is_error)
        {
            return;
        }
        let (read, mut tested, mut set) = (self.grammar.flags_read(), 0, 0);
        for production in &self.grammar.productions {
            tested |= production.condition.named();
            production.walk(&mut |symbol| set |= symbol.flags().set);
        }
        let mut idle: Vec<(Span, String)> = Vec::new();
        for (name, flag) in self.block.flags.iter().zip((0..MAX_FLAGS).map(|bit| 1 << bit)) {
            if tested & flag == 0 {
                idle.push((name.span, format!("no production has `#[when({name})]` or `#[unless({name})]`")));
            } else if set & flag == 0 {
                idle.push((name.span, format!("no symbol has `#[set({name})]`, so the flag is never set")));
            }
        }
        // A generic sort or an alias has one change for each use, and one that matters is enough.
        let mut changes: Map<_, (&Name, bool)> = Map::new();
        for FlagChange { name, flag, sorts } in
            self.declared.flag_changes.iter().filter(|it| tested & set & it.flag != 0)
        {
            let known = changes.get_or_insert_with((name.span.fragment, name.span.token), |_| (name, false));
            known.1 |= sorts.iter().any(|sort| read[sort.0] & flag != 0);
        }
        for (name, _) in changes.values().filter(|(_, matters)| !matters) {
            idle.push((name.span, format!("no production inside this symbol tests `{name}` as it is here")));
        }
        let own = idle.into_iter().filter(|(span, _)| span.fragment.is_none());
        self.diagnostics.extend(own.map(|(span, message)| Diagnostic::new(Severity::Warning, span, &message)));
    }
}

/// Applies a change to each sort in a symbol, and lists the sorts with the flags that they had changed already.
fn hand_down(change: Flags, symbol: &mut Symbol, inheritors: &mut Vec<(SortId, FlagSet)>) {
    if let SymbolKind::Sort(used) = &mut symbol.kind {
        inheritors.push((used.sort, used.flags.named()));
        used.flags = used.flags.inside(change);
    }
    symbol.inner_mut().iter_mut().for_each(|inner| hand_down(change, inner, inheritors));
}
