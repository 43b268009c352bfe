//! Replaces the generic sorts with one ordinary sort for each list of arguments that they are given.

use proc_macro2::Ident;

use crate::collections::{Map, Set};
use crate::diagnostic::Diagnostic;
use crate::grammar::GenericProduction;
use crate::syntax::{Block, Definition, Instance, MAX_DEPTH, Priority, Production, Sort, Term, TermKind, name_of};

const MAX_INSTANCES: usize = 1000;

/// The most characters in which an instance is spelled.
const MAX_LENGTH: usize = 1000;

struct Generic {
    sort: Sort,
    productions: Vec<GenericProduction>,
    /// Whether it ran into a limit, after which it gets no more instances.
    stopped: bool,
}

/// An instance that some symbol asks for.
struct Wanted {
    generic: String,
    arguments: Vec<Term>,
    /// The instance that the symbol is in.
    parent: Option<usize>,
}

struct Instantiator<'a> {
    generics: Map<String, Generic>,
    wanted: Vec<Wanted>,
    by_spelling: Map<String, usize>,
    current: Option<usize>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

pub(super) fn instantiate(block: &mut Block, diagnostics: &mut Vec<Diagnostic>) {
    if block.sorts_mut().all(|sort| sort.parameters.is_empty()) {
        return;
    }
    let mut this =
        Instantiator { generics: Map::new(), wanted: Vec::new(), by_spelling: Map::new(), current: None, diagnostics };
    let mut type_names = this.take_generics(block);
    for production in block.sorts_mut().flat_map(|sort| &mut sort.productions) {
        production.body.walk_mut(&mut |term| this.ask(term));
    }
    let mut next = 0;
    while next < this.wanted.len() {
        block.definitions.push(Definition::Sort(this.instance(next, &mut type_names)));
        next += 1;
    }
    block.priorities = std::mem::take(&mut block.priorities).into_iter().flat_map(|line| this.lines(line)).collect();
    super::deduplicate(this.diagnostics);
}

impl Instantiator<'_> {
    fn error(&mut self, at: &Ident, message: String) {
        self.diagnostics.push(Diagnostic::error(at.span(), message));
    }

    /// Takes the generic sorts out of the block, and gives the names of all its items.
    fn take_generics(&mut self, block: &mut Block) -> Set<String> {
        let mut generics = Vec::new();
        for definition in std::mem::take(&mut block.definitions) {
            match definition {
                Definition::Sort(sort) if !sort.parameters.is_empty() => generics.push(sort),
                other => block.definitions.push(other),
            }
        }
        let mut names: Set<String> = block.definitions.iter().map(|it| name_of(it.name())).collect();
        for mut sort in generics {
            let name = name_of(&sort.name);
            if !names.insert(name.clone()) {
                self.error(&sort.name, format!("`{name}` is already the name of a sort or token"));
            }
            if std::mem::take(&mut sort.public) {
                let message = format!(
                    "a generic sort cannot be `pub`, since it has no arguments to parse with\n\
                     wrap an instance of it: `pub All = {name}<..>;`"
                );
                self.error(&sort.name, message);
                block.incomplete = true;
            }
            let productions = sort.productions.iter_mut().map(|it| describe(it, &sort.parameters)).collect();
            self.generics.get_or_insert_with(name, |_| Generic { sort, productions, stopped: false });
        }
        names
    }

    /// If the term names a generic sort, ties it to its instance.
    fn ask(&mut self, term: &mut Term) {
        term.height = term.inner_mut().iter().map(|inner| inner.height + 1).max().unwrap_or(term.height.min(1));
        let TermKind::Name(name, arguments) = &term.kind else { return };
        let Some(generic) = self.generics.get(&name_of(name)) else { return };
        let (name, terms) = (name.clone(), arguments.as_ref().map_or(&[][..], |arguments| &arguments.terms));
        let parameters = &generic.sort.parameters;
        let index = if term.doubtful || generic.stopped {
            None
        } else if terms.len() == parameters.len() {
            self.want(&name, terms, term.height)
        } else {
            let (count, list) = (parameters.len(), parameters.iter().map(name_of).collect::<Vec<_>>().join(", "));
            let plural = if count == 1 { "" } else { "s" };
            self.error(&name, format!("`{name}<{list}>` takes {count} argument{plural}, but has {} here", terms.len()));
            None
        };
        match (&mut term.kind, index) {
            (TermKind::Name(_, Some(arguments)), Some(index)) => arguments.instance = Some(index),
            _ => (term.kind, term.height) = (TermKind::Broken, 0),
        }
    }

    fn want(&mut self, name: &Ident, arguments: &[Term], height: usize) -> Option<usize> {
        let generic = name_of(name);
        let spelling = spell(&generic, arguments);
        if let Some(&known) = self.by_spelling.get(&spelling) {
            return Some(known);
        }
        let limit = if self.wanted.len() == MAX_INSTANCES {
            format!("a grammar has at most {MAX_INSTANCES} instances of generic sorts")
        } else if spelling.len() > MAX_LENGTH || height > MAX_DEPTH / 2 {
            format!("arguments have at most {MAX_LENGTH} characters, and nest at most {} deep", MAX_DEPTH / 2)
        } else {
            self.by_spelling.insert(spelling, self.wanted.len());
            self.wanted.push(Wanted { generic, arguments: arguments.to_vec(), parent: self.current });
            return Some(self.wanted.len() - 1);
        };
        let ancestors = std::iter::successors(self.current, |&index| self.wanted[index].parent);
        let chain: Vec<&Wanted> = ancestors.map(|index| &self.wanted[index]).collect();
        let recurring =
            chain.iter().enumerate().rev().find_map(|(at, first)| {
                Some((first, chain[..at].iter().rfind(|second| second.generic == first.generic)?))
            });
        let message = match recurring {
            Some((first, second)) => format!(
                "the instances of `{}` never end: `{}` needs `{}`, and so on\n\
                 where a generic sort leads back to itself, pass its parameters on as they are",
                first.generic,
                spell(&first.generic, &first.arguments),
                spell(&first.generic, &second.arguments),
            ),
            None => format!("this instance of `{name}` is past the limit: {limit}"),
        };
        let full = self.wanted.len() == MAX_INSTANCES;
        let (names, states) = self.generics.lists_mut();
        for (other, state) in names.iter().zip(states) {
            state.stopped |= full || *other == generic || chain.iter().any(|wanted| wanted.generic == *other);
        }
        self.error(name, message);
        None
    }

    fn instance(&mut self, index: usize, type_names: &mut Set<String>) -> Sort {
        self.current = Some(index);
        let arguments = self.wanted[index].arguments.clone();
        let generic = &self.generics[&self.wanted[index].generic];
        let (mut sort, productions) = (generic.sort.clone(), generic.productions.clone());
        let parameters = std::mem::take(&mut sort.parameters);
        for production in &mut sort.productions {
            production.body.walk_mut(&mut |term| {
                let TermKind::Name(name, given) = &term.kind else { return self.ask(term) };
                match (parameters.iter().position(|parameter| parameter == name), given) {
                    (None, _) => self.ask(term),
                    (Some(position), None) => {
                        let argument = arguments[position].clone();
                        (term.kind, term.height, term.span) = (argument.kind, argument.height, argument.span);
                        term.doubtful |= argument.doubtful;
                    }
                    (Some(_), Some(_)) => {
                        self.error(name, format!("`{name}` is a parameter, and takes no arguments"));
                        term.kind = TermKind::Broken;
                    }
                }
            });
        }
        let mut type_name = name_of(&sort.name);
        for mut argument in arguments.clone() {
            type_name += &names_in(&mut argument);
        }
        let numbered = (2..).map(|number| format!("{type_name}{number}"));
        let free = [type_name.clone()].into_iter().chain(numbered).find(|name| type_names.insert(name.clone()));
        let type_name = Ident::new(&free.unwrap_or_default(), sort.name.span());
        sort.instance = Some(Instance { type_name, parameters, arguments, productions });
        sort
    }

    /// A `priority` line on a generic sort holds in each instance, or in the one that it gives the arguments of.
    fn lines(&mut self, line: Priority) -> Vec<Priority> {
        let name = name_of(&line.sort);
        let Some(generic) = self.generics.get(&name) else { return vec![line] };
        let for_all = format!("{name}<{}>", generic.sort.parameters.iter().map(name_of).collect::<Vec<_>>().join(", "));
        let only = line.arguments.as_ref().map(|arguments| spell(&name, &arguments.terms)).filter(|it| *it != for_all);
        let indices: Vec<usize> = match &only {
            None => (0..self.wanted.len()).filter(|&index| self.wanted[index].generic == name).collect(),
            Some(spelling) => self.by_spelling.get(spelling).copied().into_iter().collect(),
        };
        if let Some(spelling) = only.filter(|_| indices.is_empty() && !generic.stopped) {
            self.error(
                &line.sort,
                format!("no production has `{spelling}`; write `priority {name}:` for every instance"),
            );
        }
        indices.into_iter().map(|index| Priority { instance: Some(index), arguments: None, ..line.clone() }).collect()
    }
}

fn spell(generic: &str, arguments: &[Term]) -> String {
    format!("{generic}<{}>", arguments.iter().map(Term::to_string).collect::<Vec<_>>().join(", "))
}

/// The sorts and tokens in a term, in the order in which they are written.
fn names_in(term: &mut Term) -> String {
    let own = if let TermKind::Name(name, _) = &term.kind { name_of(name) } else { String::new() };
    term.inner_mut().into_iter().fold(own, |names, inner| names + &names_in(inner))
}

fn describe(production: &mut Production, parameters: &[Ident]) -> GenericProduction {
    let text = format!("{} = {};", name_of(&production.name), production.body);
    let parameters_in = |term: &mut Term| {
        let mut found = Vec::new();
        term.walk_mut(&mut |inner| found.extend(parameters.iter().position(|it| Some(it) == inner.name())));
        found
    };
    GenericProduction { text, parameters: production.body.terms_mut().map(parameters_in).collect() }
}
