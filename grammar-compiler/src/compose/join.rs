//! Joins the items of several fragments and a block. What is spelled alike counts once.

use std::mem::take;

use super::changes::{rename_in, rename_items};
use super::generics::position;
use super::rust_code::join_state;
use super::rust_items::names_rust_items;
use crate::collections::{Map, Set};
use crate::diagnostic::Diagnostic;
use crate::grammar::{LanguageId, Origin, Sources, name_of};
use crate::syntax::{Attribute, Block, Definition, Name, Production, Skip, Sort, Token};

/// Each `use` with new names makes copies, so a chain of them could double a grammar at every link.
const MAX_ITEMS: usize = 10_000;

/// The one attribute of a block that holds for its users as well.
const FOR_WHOLE_INPUT: &str = "unicode_escapes";

/// Puts the items of `parts` before those of `block`.
pub(super) fn join(block: &mut Block, mut parts: Vec<Block>, sources: &Sources, diagnostics: &mut Vec<Diagnostic>) {
    for state in parts.iter_mut().flat_map(|part| take(&mut part.states)) {
        diagnostics.extend(join_state(block, state, sources));
    }
    let (definitions, priorities) = (take(&mut block.definitions), take(&mut block.priorities));
    let (skips, soft) = (take(&mut block.skips), take(&mut block.soft));
    parts.push(Block { definitions, priorities, skips, soft, ..Block::default() });
    let mut joiner = Joiner { sources, diagnostics, positions: Map::new() };
    let (mut skips, mut lines) = (Set::new(), Set::new());
    for (position, part) in parts.into_iter().enumerate() {
        if let Some(item) = block.uses.get(position).filter(|_| size(block) + size(&part) > MAX_ITEMS) {
            let message = format!("with this fragment the grammar has more than {MAX_ITEMS} items, which is the limit");
            joiner.diagnostics.push(Diagnostic::error(item.name.span, message));
            block.has_unseen_names = true;
            continue;
        }
        // A name that the block itself defines twice is for `resolve` to report.
        let mut own_names = Set::new();
        for definition in part.definitions {
            if position == block.uses.len() && !own_names.insert(definition.name().text.clone()) {
                block.definitions.push(definition);
            } else {
                joiner.add(&mut block.definitions, definition);
            }
        }
        block.skips.extend(part.skips.into_iter().filter(|skip| skips.insert(spell_skip(skip))));
        block.priorities.extend(part.priorities.into_iter().filter(|line| lines.insert(line.to_string())));
        add_new(&mut block.soft, part.soft, |a, b| (&a.word, a.origin) == (&b.word, b.origin));
        add_new(&mut block.contexts, part.contexts, |a, b| a.ty.to_string() == b.ty.to_string());
        add_new(&mut block.word_characters, part.word_characters, |a, b| a.1 == b.1 && is_same_attribute(&a.0, &b.0));
        add_new(&mut block.flags, part.flags, PartialEq::eq);
        add_new(&mut block.retired, part.retired, PartialEq::eq);
        let inherited = part.attributes.into_iter().filter(|attribute| attribute.name == FOR_WHOLE_INPUT);
        add_new(&mut block.attributes, inherited.collect(), |a, b| a.name == b.name);
        block.incomplete |= part.incomplete || part.has_unseen_names;
        block.has_unseen_names |= part.has_unseen_names;
    }
}

/// Adds the items that are not the same as one which is there already.
fn add_new<T>(known: &mut Vec<T>, mut more: Vec<T>, is_same: fn(&T, &T) -> bool) {
    more.retain(|item| !known.iter().any(|other| is_same(item, other)));
    known.append(&mut more);
}

/// How many items and productions a block has.
fn size(block: &Block) -> usize {
    let productions = |it: &Definition| if let Definition::Sort(sort) = it { sort.productions.len() } else { 0 };
    block.definitions.iter().map(|it| 1 + productions(it)).sum::<usize>() + block.skips.len() + block.priorities.len()
}

fn spell_skip(skip: &Skip) -> (LanguageId, bool, String) {
    (skip.origin.language, skip.attributes.iter().any(|attribute| attribute.name != "doc"), skip.body.body_text())
}

struct Joiner<'a> {
    sources: &'a Sources,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// Where the definitions of each name are. Each language can have a token of it.
    positions: Map<String, Vec<usize>>,
}

impl Joiner<'_> {
    fn add(&mut self, definitions: &mut Vec<Definition>, new: Definition) {
        let meets = |old: &Definition| {
            matches!((old, &new), (Definition::Sort(_), Definition::Sort(_)))
                || old.origin().language == new.origin().language
        };
        let positions = self.positions.get_or_default(new.name().text.clone());
        let Some(&position) = positions.iter().find(|&&position| meets(&definitions[position])) else {
            positions.push(definitions.len());
            return definitions.push(new);
        };
        match (&mut definitions[position], new) {
            (Definition::Sort(old), Definition::Sort(new)) => self.join_sorts(old, new),
            (Definition::Token(old), Definition::Token(new)) if is_same_token(old, &new) => {}
            (old, new) => self.clash(new.name(), None, [old.origin(), new.origin()], None),
        }
    }

    fn join_sorts(&mut self, old: &mut Sort, mut new: Sort) {
        old.public |= new.public;
        old.incomplete |= new.incomplete;
        if old.parameters.len() != new.parameters.len() {
            let advice = format!("give both as many parameters, or rename one with `{{ {} as New }}`", new.name);
            old.incomplete = true;
            return self.clash(&new.name, None, [old.origin, new.origin], Some(advice));
        }
        if old.ty.as_ref().zip(new.ty.as_ref()).is_some_and(|(old, new)| old.to_string() != new.to_string()) {
            let advice = format!("leave out one type, or rename one sort with `{{ {} as New }}`", new.name);
            old.incomplete = true;
            return self.clash(&new.name, None, [old.origin, new.origin], Some(advice));
        }
        old.ty = old.ty.take().or(new.ty);
        let count = old.productions.len();
        for mut production in take(&mut new.productions) {
            rename_in(&mut production.body, &|name| Some(&old.parameters[position(name, &new.parameters)?]));
            let mut namesakes = old.productions[..count].iter().filter(|it| it.name == production.name);
            if namesakes.clone().any(|it| is_same_production(it, &production)) {
                continue;
            } else if let Some(other) = namesakes.find(|it| it.name.text != "_") {
                let sort = (!old.is_struct).then_some(&new.name);
                self.clash(&production.name, sort, [other.origin, production.origin], None);
                old.incomplete = true;
            } else {
                old.productions.push(production);
            }
        }
        // A struct sort that gets more productions keeps its own as a variant of the same name.
        old.is_struct &= old.productions.len() == count;
        add_new(&mut old.attributes, new.attributes, is_same_attribute);
    }

    /// Reports two definitions of an item, or of a production of `sort`.
    fn clash(&mut self, at: &Name, sort: Option<&Name>, origins: [Origin; 2], advice: Option<String>) {
        let (name, drop) = match sort {
            Some(sort) => (format!("{sort}::{at}"), format!("{sort} - {at}")),
            None => (at.to_string(), format!("-{at}")),
        };
        let advice = advice.unwrap_or(format!("rename one with `{{ {name} as New }}`, or drop it with `{{ {drop} }}`"));
        let message = match origins.map(|origin| self.sources.describe(origin)) {
            [first, second] if first == second => format!("`{name}` is taken in twice from {first}, in two forms"),
            [first, second] => format!("`{name}` is defined in {first}, and differently in {second}"),
        };
        let used = origins.iter().find_map(|origin| origin.fragment);
        let use_item = used.map_or(at.span, |fragment| self.sources.fragments[fragment.0].used_at);
        let error =
            Diagnostic::error(at.span, message).about(name).label(use_item, format!("{advice} after its `use`"));
        self.diagnostics.push(Diagnostic { names_fragments: true, ..error });
    }
}

fn is_same_attribute(a: &Attribute, b: &Attribute) -> bool {
    a.tokens.to_string() == b.tokens.to_string()
}

fn is_same_production(a: &Production, b: &Production) -> bool {
    let rules = |production: &Production| -> Vec<String> {
        production.attributes.iter().filter(|it| it.is_for_productions()).map(|it| it.tokens.to_string()).collect()
    };
    let action = |production: &Production| production.action.as_ref().map(|it| (it.is_fallible, it.code.to_string()));
    // Code that names Rust items means something else in every block.
    let has_calls = a.attributes.iter().chain(&b.attributes).any(|attribute| attribute.call.is_some());
    (if has_calls { a.origin == b.origin } else { a.origin.language == b.origin.language })
        && a.body.body_text() == b.body.body_text()
        && rules(a) == rules(b)
        && action(a) == action(b)
}

/// A Rust path means something else in every block, so a token with one is only the same as itself.
fn is_same_token(a: &Token, b: &Token) -> bool {
    let spell = |token: &Token| (token.ty.as_ref().map(ToString::to_string), token.body.body_text());
    spell(a) == spell(b)
        && ((a.origin, a.number) == (b.origin, b.number) || !names_rust_items(a) && !names_rust_items(b))
}

/// Puts its fragment's name before each token of an embedded language that shares a name with something else.
pub(super) fn separate_tokens(block: &mut Block, sources: &Sources) {
    let mut counts: Map<String, usize> = Map::new();
    block.definitions.iter().for_each(|definition| *counts.get_or_default(definition.name().text.clone()) += 1);
    let mut new_names: Map<LanguageId, Map<String, Name>> = Map::new();
    for Token { name, origin: Origin { language, .. }, .. } in block.tokens() {
        if *language != LanguageId::default() && counts[&name.text] > 1 {
            let mut new = name_of(&sources.fragments[language.0 - 1].name) + &name.text;
            while counts.contains_key(&new) {
                new.push('_');
            }
            new_names.get_or_default(*language).insert(name.text.clone(), name.respelled(&new));
            counts.insert(new, 1);
        }
    }
    new_names.iter().for_each(|(language, new_names)| rename_items(block, new_names, Some(*language)));
}
