//! Joins the items of several fragments and a block. What is spelled alike counts once.

use proc_macro2::Ident;

use super::changes::{rename_items, rename_parameters};
use super::rust_items::names_rust_items;
use crate::collections::{Map, Set};
use crate::diagnostic::Diagnostic;
use crate::grammar::{LanguageId, Origin, Sources};
use crate::resolve::is_for_productions;
use crate::syntax::{Block, Definition, Matcher, Priority, Production, Skip, Sort, Token, name_of};

/// Each `use` with new names makes copies, so a chain of them could double a grammar at every link.
const MAX_ITEMS: usize = 10_000;

/// The one attribute of a block that holds for its users as well.
const FOR_WHOLE_INPUT: &str = "unicode_escapes";

/// Puts the items of `parts` before those of `block`.
pub(super) fn join(block: &mut Block, mut parts: Vec<Block>, sources: &Sources, diagnostics: &mut Vec<Diagnostic>) {
    use std::mem::take;
    parts.push(Block {
        definitions: take(&mut block.definitions),
        skips: take(&mut block.skips),
        soft: take(&mut block.soft),
        priorities: take(&mut block.priorities),
        ..Block::default()
    });
    let mut joiner = Joiner { sources, diagnostics, positions: Map::new() };
    let (mut skips, mut lines) = (Set::new(), Set::new());
    for (position, part) in parts.into_iter().enumerate() {
        let size = block.size() + part.size();
        if let Some(item) = block.uses.get(position).filter(|_| size > MAX_ITEMS) {
            let message = format!("with this fragment the grammar has more than {MAX_ITEMS} items, which is the limit");
            joiner.diagnostics.push(Diagnostic::error(item.span, message));
            block.has_unseen_names = true;
            continue;
        }
        // A name that the block itself defines twice is for `resolve` to report.
        let mut own_names = Set::new();
        for definition in part.definitions {
            if position == block.uses.len() && !own_names.insert(name_of(definition.name())) {
                block.definitions.push(definition);
            } else {
                joiner.add(&mut block.definitions, definition);
            }
        }
        let new_skips = part.skips.into_iter().filter(|it| skips.insert(spell_skip(it)));
        block.skips.extend(new_skips);
        block.priorities.extend(part.priorities.into_iter().filter(|line| lines.insert(spell(line))));
        for soft in part.soft {
            if !block.soft.iter().any(|it| (&it.word, it.origin) == (&soft.word, soft.origin)) {
                block.soft.push(soft);
            }
        }
        for retired in part.retired {
            if !block.retired.contains(&retired) {
                block.retired.push(retired);
            }
        }
        if block.attributes.iter().all(|attribute| attribute.name != FOR_WHOLE_INPUT) {
            block.attributes.extend(part.attributes.into_iter().filter(|attribute| attribute.name == FOR_WHOLE_INPUT));
        }
        block.incomplete |= part.incomplete || part.has_unseen_names;
        block.has_unseen_names |= part.has_unseen_names;
    }
}

fn spell_skip(skip: &Skip) -> (LanguageId, bool, String) {
    (skip.origin.language, skip.attributes.iter().any(|attribute| attribute.name != "doc"), skip.body.to_string())
}

fn spell(line: &Priority) -> String {
    let mut text = name_of(&line.sort);
    text.extend(line.arguments.iter().flat_map(|arguments| &arguments.terms).map(|term| format!("<{term}>")));
    for level in &line.levels {
        text += &format!(" > {:?}", level.associativity);
        for member in &level.members {
            text += &format!(" {:?} {}", member.path.iter().map(name_of).collect::<Vec<_>>(), member.left_side);
        }
    }
    text
}

struct Joiner<'a> {
    sources: &'a Sources,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// Where the definitions of each name are. Each language can have a token of it.
    positions: Map<String, Vec<usize>>,
}

impl Joiner<'_> {
    fn add(&mut self, definitions: &mut Vec<Definition>, new: Definition) {
        let meets = |old: &Definition| match (old, &new) {
            (Definition::Sort(_), Definition::Sort(_)) => true,
            _ => old.origin().language == new.origin().language,
        };
        let positions = self.positions.get_or_default(name_of(new.name()));
        let Some(&position) = positions.iter().find(|&&position| meets(&definitions[position])) else {
            positions.push(definitions.len());
            return definitions.push(new);
        };
        match (&mut definitions[position], new) {
            (Definition::Sort(old), Definition::Sort(new)) => self.join_sorts(old, new),
            (Definition::Token(old), Definition::Token(new)) if is_same_token(old, &new) => {}
            (old, new) => {
                let name = new.name();
                let advice = format!("rename one with `{{ {name} as New }}`, or drop it with `{{ -{name} }}`");
                self.clash(name, name.to_string(), [old.origin(), new.origin()], &advice);
            }
        }
    }

    fn join_sorts(&mut self, old: &mut Sort, mut new: Sort) {
        let name = new.name.clone();
        old.public |= new.public;
        old.incomplete |= new.incomplete;
        if old.parameters.len() != new.parameters.len() {
            let advice = format!("give both as many parameters, or rename one with `{{ {name} as New }}`");
            old.incomplete = true;
            return self.clash(&name, name.to_string(), [old.origin, new.origin], &advice);
        }
        rename_parameters(&mut new, &old.parameters);
        let (stays_struct, count) = (old.is_struct, old.productions.len());
        make_enum(old);
        make_enum(&mut new);
        for production in std::mem::take(&mut new.productions) {
            let namesakes =
                || old.productions[..count].iter().filter(|it| name_of(&it.name) == name_of(&production.name));
            if namesakes().any(|it| is_same_production(it, &production)) {
                continue;
            } else if let Some(other) = namesakes().find(|it| it.name != "_") {
                let variant = &production.name;
                let (full, rename, drop) = match stays_struct {
                    true => (name.to_string(), format!("{name} as New"), format!("-{name}")),
                    false => {
                        let full = format!("{name}::{variant}");
                        (full.clone(), format!("{full} as New"), format!("{name} - {variant}"))
                    }
                };
                let advice = format!("rename one with `{{ {rename} }}`, or drop it with `{{ {drop} }}`");
                self.clash(variant, full, [other.origin, production.origin], &advice);
                old.incomplete = true;
                continue;
            }
            new.productions.push(production);
        }
        if stays_struct && new.productions.is_empty() {
            old.is_struct = true;
            old.attributes.extend(old.productions.iter_mut().flat_map(|it| std::mem::take(&mut it.attributes)));
        }
        old.productions.append(&mut new.productions);
        let known: Vec<String> = old.attributes.iter().map(|attribute| attribute.tokens.to_string()).collect();
        old.attributes.extend(new.attributes.into_iter().filter(|it| !known.contains(&it.tokens.to_string())));
    }

    fn clash(&mut self, at: &Ident, name: String, origins: [Origin; 2], advice: &str) {
        let [first, second] = origins.map(|origin| self.sources.describe(origin));
        let message = match first == second {
            true => format!("`{name}` is taken in twice from {first}, in two forms\n{advice} after its `use`"),
            false => format!("`{name}` is defined in {first}, and differently in {second}\n{advice} after its `use`"),
        };
        self.diagnostics.push(Diagnostic::error(at.span(), message));
    }
}

/// A sort with one production that gets more keeps that one as a variant of its own name.
fn make_enum(sort: &mut Sort) {
    if std::mem::take(&mut sort.is_struct) {
        let attributes = std::mem::take(&mut sort.attributes).into_iter();
        let moved: Vec<_>;
        (moved, sort.attributes) = attributes.partition(|attribute| is_for_productions(&attribute.name));
        if let Some(production) = sort.productions.first_mut() {
            production.attributes = moved;
        }
    }
}

fn is_same_production(a: &Production, b: &Production) -> bool {
    let rules = |production: &Production| -> Vec<String> {
        let rules = production.attributes.iter().filter(|attribute| is_for_productions(&attribute.name));
        rules.map(|attribute| attribute.tokens.to_string()).collect()
    };
    // Code that names Rust items means something else in every block.
    let has_calls = a.attributes.iter().chain(&b.attributes).any(|attribute| attribute.call.is_some());
    (if has_calls { a.origin == b.origin } else { a.origin.language == b.origin.language })
        && a.body.to_string() == b.body.to_string()
        && rules(a) == rules(b)
}

/// A Rust path means something else in every block, so a token with one is only the same as itself.
fn is_same_token(a: &Token, b: &Token) -> bool {
    let spell = |token: &Token| {
        let pattern = if let Matcher::Pattern(body) = &token.matcher { body.to_string() } else { String::new() };
        (token.ty.as_ref().map(ToString::to_string), pattern)
    };
    spell(a) == spell(b)
        && ((a.origin, a.number) == (b.origin, b.number) || !names_rust_items(a) && !names_rust_items(b))
}

/// Puts its fragment's name before each token of an embedded language that shares a name with something else.
pub(super) fn separate_tokens(block: &mut Block, sources: &Sources) {
    let mut counts: Map<String, usize> = Map::new();
    block.definitions.iter().for_each(|definition| *counts.get_or_default(name_of(definition.name())) += 1);
    let mut new_names: Map<LanguageId, Map<String, Ident>> = Map::new();
    for definition in &block.definitions {
        let Definition::Token(token) = definition else { continue };
        let (name, language) = (name_of(&token.name), token.origin.language);
        if language != LanguageId::default() && counts[&name] > 1 {
            let mut new = format!("{}{name}", name_of(&sources.fragments[language.0 - 1].name));
            while counts.contains_key(&new) {
                new.push('_');
            }
            new_names.get_or_default(language).insert(name, Ident::new(&new, token.name.span()));
            counts.insert(new, 1);
        }
    }
    for (language, new_names) in new_names.into_entries() {
        rename_items(block, &new_names, Some(language));
    }
}
