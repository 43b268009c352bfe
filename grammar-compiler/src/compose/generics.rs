//! Replaces the generic sorts with one ordinary sort for each list of arguments that they are given.

use crate::collections::{Map, Set};
use crate::diagnostic::Diagnostic;
use crate::grammar::text::with_arguments;
use crate::grammar::{GenericProduction, Instance};
use crate::syntax::{Block, Definition, MAX_DEPTH, Mention, Name, Priority, Production, Sort, Term, TermKind};

const MAX_INSTANCES: usize = 1000;

/// The most characters in which an instance is spelled.
const MAX_LENGTH: usize = 1000;

/// An instance that some symbol asks for.
struct Wanted {
    generic: String,
    arguments: Vec<Term>,
    /// The instance that the symbol is in.
    parent: Option<usize>,
}

#[derive(Default)]
struct Instantiator {
    generics: Map<String, Sort>,
    /// The generic sorts that ran into a limit, and so get no more instances.
    stopped: Set<String>,
    wanted: Vec<Wanted>,
    by_spelling: Map<String, usize>,
    /// The instance that is being made.
    current: Option<usize>,
    /// The names of all items, and of the instances' types.
    names: Set<String>,
    errors: Vec<Diagnostic>,
}

pub(super) fn instantiate(block: &mut Block, diagnostics: &mut Vec<Diagnostic>) {
    if block.sorts_mut().all(|sort| sort.parameters.is_empty()) {
        return;
    }
    let mut this = Instantiator::default();
    this.take_generics(block);
    block.productions_mut().for_each(|production| production.body.walk_mut(&mut |term| this.ask(term)));
    let mut next = 0;
    while next < this.wanted.len() {
        block.definitions.push(Definition::Sort(this.instance(next)));
        next += 1;
    }
    block.priorities = std::mem::take(&mut block.priorities).into_iter().flat_map(|line| this.lines(line)).collect();
    diagnostics.append(&mut this.errors);
    super::deduplicate(diagnostics);
}

impl Instantiator {
    fn take_generics(&mut self, block: &mut Block) {
        let is_generic = |it: &mut Definition| matches!(it, Definition::Sort(sort) if !sort.parameters.is_empty());
        let generics: Vec<Definition> = block.definitions.extract_if(.., is_generic).collect();
        self.names.extend(block.definitions.iter().map(|definition| definition.name().text.clone()));
        for definition in generics {
            let Definition::Sort(mut sort) = definition else { continue };
            let name = &sort.name;
            if !self.names.insert(name.text.clone()) {
                self.errors.push(name.error(format!("`{name}` is already the name of a sort or token")));
            }
            if std::mem::take(&mut sort.public) {
                let message = "a generic sort cannot be `pub`, since it has no arguments to parse with";
                let advice = format!("wrap an instance of it: `pub All = {name}<..>;`");
                self.errors.push(Diagnostic::error(name.span, message).note(advice));
                block.incomplete = true;
            }
            self.generics.get_or_insert_with(name.text.clone(), |_| sort);
        }
    }

    /// If the term names a generic sort, ties it to its instance.
    fn ask(&mut self, term: &mut Term) {
        term.height = Term::height_over(&term.inner);
        let TermKind::Name(Mention { name, instance, .. }) = &mut term.kind else { return };
        let Some(Sort { parameters, .. }) = self.generics.get(&name.text) else { return };
        if !term.doubtful && !self.stopped.contains(&name.text) {
            let (count, given) = (parameters.len(), term.inner.len());
            if given == count {
                *instance = self.want(name, &term.inner, term.height);
            } else {
                let (generic, plural) = (with_arguments(&name.text, parameters), if count == 1 { "" } else { "s" });
                let message = format!("`{generic}` takes {count} argument{plural}, but has {given} here");
                self.errors.push(Diagnostic::error(name.span, message));
            }
        }
        if instance.is_none() {
            term.discard();
        }
    }

    fn want(&mut self, name: &Name, arguments: &[Term], height: usize) -> Option<usize> {
        let spelling = with_arguments(&name.text, arguments);
        let limit = if let Some(&known) = self.by_spelling.get(&spelling) {
            return Some(known);
        } else if self.wanted.len() == MAX_INSTANCES {
            self.stopped.extend(self.generics.keys().cloned());
            format!("a grammar has at most {MAX_INSTANCES} instances of generic sorts")
        } else if spelling.len() > MAX_LENGTH || height > MAX_DEPTH / 2 {
            format!("arguments have at most {MAX_LENGTH} characters, and nest at most {} deep", MAX_DEPTH / 2)
        } else {
            self.by_spelling.insert(spelling, self.wanted.len());
            self.wanted.push(Wanted {
                generic: name.text.clone(),
                arguments: arguments.to_vec(),
                parent: self.current,
            });
            return Some(self.wanted.len() - 1);
        };
        let ancestors = std::iter::successors(self.current, |&index| self.wanted[index].parent);
        let chain: Vec<&Wanted> = ancestors.map(|index| &self.wanted[index]).collect();
        self.stopped.extend(chain.iter().map(|wanted| &wanted.generic).chain([&name.text]).cloned());
        let past_limit = || name.error(format!("this instance of `{name}` is past the limit: {limit}"));
        self.errors.push(endless(name, &chain).unwrap_or_else(past_limit));
        None
    }

    fn instance(&mut self, index: usize) -> Sort {
        self.current = Some(index);
        let arguments = self.wanted[index].arguments.clone();
        let mut sort = self.generics[&self.wanted[index].generic].clone();
        let parameters = std::mem::take(&mut sort.parameters);
        let productions = sort.productions.iter().map(|production| describe(production, &parameters)).collect();
        let substitute = &mut |term: &mut Term| match term.mention().and_then(|it| position(&it.name, &parameters)) {
            None => self.ask(term),
            Some(position) if term.inner.is_empty() => {
                term.replace(arguments[position].clone());
                term.span = arguments[position].span;
            }
            Some(position) => {
                let message = format!("`{}` is a parameter, and takes no arguments", parameters[position]);
                self.errors.push(Diagnostic::error(term.span, message));
                term.discard();
            }
        };
        sort.productions.iter_mut().for_each(|production| production.body.walk_mut(substitute));
        let names = [&sort.name].into_iter().chain(arguments.iter().flat_map(Term::names));
        let joined: String = names.map(|name| name.text.as_str()).collect();
        let numbered = (2..).map(|number| format!("{joined}{number}"));
        let free = [joined.clone()].into_iter().chain(numbered).find(|name| self.names.insert(name.clone()));
        let type_name = sort.name.respelled(&free.unwrap_or_default()).ident;
        let instance = Instance { type_name, parameters: Vec::new(), arguments: Vec::new(), productions };
        Sort { parameters, instance: Some((instance, arguments)), ..sort }
    }

    /// A `priority` line on a generic sort holds in each instance, or in the one that it gives the arguments of.
    fn lines(&mut self, line: Priority) -> Vec<Priority> {
        let name = &line.sort.name;
        let Some(generic) = self.generics.get(&name.text) else { return vec![line] };
        let spelling = with_arguments(&name.text, &line.arguments);
        let mut indices = Vec::from_iter(self.by_spelling.get(&spelling).copied());
        if line.arguments.is_empty() || spelling == with_arguments(&name.text, &generic.parameters) {
            indices = (0..self.wanted.len()).filter(|&index| self.wanted[index].generic == name.text).collect();
        } else if indices.is_empty() && !self.stopped.contains(&name.text) {
            let message = format!("no production has `{spelling}`; write `priority {name}:` for every instance");
            self.errors.push(Diagnostic::error(name.span, message));
        }
        let sort = |index| Mention { instance: Some(index), ..line.sort.clone() };
        indices.into_iter().map(|index| Priority { sort: sort(index), ..line.clone() }).collect()
    }
}

/// The error for a `chain` of instances, each inside the next, if a generic sort is in it twice.
fn endless(at: &Name, chain: &[&Wanted]) -> Option<Diagnostic> {
    let recurs =
        |first: usize| Some([chain[first], chain[..first].iter().rfind(|it| it.generic == chain[first].generic)?]);
    let pair = (0..chain.len()).rev().find_map(recurs)?;
    let (generic, [first, second]) = (&pair[0].generic, pair.map(|it| with_arguments(&it.generic, &it.arguments)));
    let message = format!("the instances of `{generic}` never end: `{first}` needs `{second}`, and so on");
    let advice = "where a generic sort leads back to itself, pass its parameters on as they are";
    Some(Diagnostic::error(at.span, message).about(generic).note(advice))
}

fn describe(production: &Production, parameters: &[Name]) -> GenericProduction {
    let parameters = production
        .body
        .inner
        .iter()
        .map(|term| term.names().into_iter().filter_map(|name| position(name, parameters)).collect());
    let text = format!("{} = {};", production.name.text, production.body.body_text());
    GenericProduction { text, parameters: parameters.collect() }
}

pub(super) fn position(name: &Name, parameters: &[Name]) -> Option<usize> {
    parameters.iter().position(|parameter| parameter == name)
}
