//! The user's attributes on a sort.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use crate::syntax::Cursor;

/// What every sort implements already.
const OWN_DERIVES: [&str; 3] = ["Clone", "Debug", "PartialEq"];

/// The traits that a derive may name by any path.
const STANDARD_DERIVES: [&str; 9] =
    ["Clone", "Copy", "Debug", "Default", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd"];

/// The attributes, less the derives that would implement a trait twice. This sort also implements those `written`.
pub fn without_own_derives(attributes: &TokenStream, written: &[&str]) -> TokenStream {
    let mut derived: Vec<String> = OWN_DERIVES.iter().chain(written).map(ToString::to_string).collect();
    let filter = |token| match token {
        TokenTree::Group(attribute) => refill(&attribute, filter_meta(attribute.stream(), &mut derived)),
        other => other,
    };
    attributes.clone().into_iter().map(filter).collect()
}

/// Filters each `derive(..)` among these tokens, and inside `cfg_attr(..)`. Those outside it join `derived`.
fn filter_meta(meta: TokenStream, derived: &mut Vec<String>) -> TokenStream {
    let mut filtered: Vec<TokenTree> = Vec::new();
    for token in meta {
        let token = match (filtered.last(), token) {
            (Some(TokenTree::Ident(name)), TokenTree::Group(list)) if name == "derive" => {
                refill(&list, filter_paths(list.stream(), derived))
            }
            (Some(TokenTree::Ident(name)), TokenTree::Group(list)) if name == "cfg_attr" => {
                refill(&list, filter_meta(list.stream(), &mut derived.clone()))
            }
            // What a `macro_rules!` macro passes on as `$meta`.
            (_, TokenTree::Group(inner)) if inner.delimiter() == Delimiter::None => {
                refill(&inner, filter_meta(inner.stream(), derived))
            }
            (_, other) => other,
        };
        filtered.push(token);
    }
    filtered.into_iter().collect()
}

fn filter_paths(list: TokenStream, derived: &mut Vec<String>) -> TokenStream {
    let tokens: Vec<TokenTree> = Cursor::new(list, None).stream().into_iter().collect();
    let is_comma = |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ',');
    let is_new = |path: &&[TokenTree]| {
        let words: Vec<String> = path.iter().filter(|token| !is_comma(token)).map(ToString::to_string).collect();
        let name = words.last().filter(|name| STANDARD_DERIVES.contains(&name.as_str())).cloned();
        let name = name.unwrap_or_else(|| words.concat());
        let is_new = !derived.contains(&name);
        derived.push(name);
        is_new
    };
    tokens.split_inclusive(is_comma).filter(is_new).flatten().cloned().collect()
}

/// The conditions for `cfg` under which the attributes derive a trait, if they ever do.
pub fn derived_if(attributes: &TokenStream, name: &str) -> Option<Vec<TokenStream>> {
    fn find(mut row: Cursor, name: &str) -> Option<Vec<TokenStream>> {
        while !row.is_empty() {
            let word = row.take_name().map(|word| word.text);
            let inside = row.take_group("(").or_else(|| row.take_group("["));
            let found = match (word.as_deref(), inside) {
                (Some("derive"), Some(list)) => list.names(false).iter().any(|it| it.text == name).then(Vec::new),
                (Some("cfg_attr"), Some(mut inside)) => {
                    let condition = inside.take_until(|this, at| this.is(at, ",")).stream();
                    find(inside, name).map(|others| [others, vec![condition]].concat())
                }
                (None, Some(attribute)) => find(attribute, name),
                (None, None) => {
                    row.take(1);
                    None
                }
                _ => None,
            };
            if found.is_some() {
                return found;
            }
        }
        None
    }
    find(Cursor::new(attributes.clone(), None), name)
}

/// Whether any of these names stands in the attributes, at any depth.
pub fn mentions(attributes: &TokenStream, names: &[&str]) -> bool {
    attributes.clone().into_iter().any(|token| match token {
        TokenTree::Ident(name) => names.iter().any(|wanted| name == wanted),
        TokenTree::Group(group) => mentions(&group.stream(), names),
        _ => false,
    })
}

fn refill(group: &Group, contents: TokenStream) -> TokenTree {
    let mut refilled = Group::new(group.delimiter(), contents);
    refilled.set_span(group.span());
    refilled.into()
}
