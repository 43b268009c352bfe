//! Finds the declarations in a block's text, and the bytes to delete for each.

use std::ops::Range;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// What is taken out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// One name in a `priority` line.
    Priority,
    /// A `#[longest]` or a `#[shortest]`.
    Longest,
    /// A lookahead, an `#[operand]`, or one name after `-` or `--`.
    Restriction,
}

pub type Removal = (Kind, Range<usize>);

/// Items that have no productions.
const OTHER_ITEMS: [&str; 6] = ["token", "skip", "soft", "state", "use", "export"];

pub fn find(block: &str) -> Vec<Removal> {
    let tokens = list(block.parse().expect("a grammar is made of Rust tokens"));
    let mut found = Vec::new();
    for item in tokens.split_inclusive(|token| is(token, ";") || inside(token, Delimiter::Brace).is_some()) {
        match item.iter().position(|token| matches!(token, TokenTree::Ident(_))).map(|start| &item[start..]) {
            Some([word, ..]) if OTHER_ITEMS.iter().any(|other| is(word, other)) => {}
            Some(line @ [word, _sort, _colon, levels @ .., _end]) if is(word, "priority") => {
                for (level, gone) in members(levels, ">", bytes(line)) {
                    match level.last().and_then(|last| inside(last, Delimiter::Parenthesis)) {
                        Some(names) => found.extend(members(&names, ",", gone).map(|(_, it)| (Kind::Priority, it))),
                        None => found.push((Kind::Priority, gone)),
                    }
                }
            }
            _ => in_symbols(item, &mut found),
        }
    }
    found
}

fn in_symbols(tokens: &[TokenTree], found: &mut Vec<Removal>) {
    let mut rest = tokens;
    while !rest.is_empty() {
        let length = match rest {
            [hash, bang, _, ..] if is(hash, "#") && is(bang, "!") => 3,
            [hash, attribute, ..] if is(hash, "#") => {
                let kinds =
                    [("[longest]", Kind::Longest), ("[shortest]", Kind::Longest), ("[operand]", Kind::Restriction)];
                found.extend(
                    kinds.iter().filter(|(it, _)| is(attribute, it)).map(|&(_, kind)| (kind, bytes(&rest[..2]))),
                );
                2
            }
            [first, second, ..] if is_lookahead(first) || is(first, "~") && is_lookahead(second) => {
                let length = if is(first, "~") { 3 } else { 2 };
                found.push((Kind::Restriction, bytes(&rest[..length])));
                length
            }
            [minus, second, ..] if is(minus, "-") => {
                let mut length = if is(second, "-") { 3 } else { 2 };
                while rest.get(length).is_some_and(|token| is(token, ":")) {
                    length += 3;
                }
                match inside(&rest[length - 1], Delimiter::Parenthesis) {
                    Some(names) => {
                        found.extend(
                            members(&names, ",", bytes(&rest[..length])).map(|(_, it)| (Kind::Restriction, it)),
                        );
                    }
                    None => found.push((Kind::Restriction, bytes(&rest[..length]))),
                }
                length
            }
            [TokenTree::Group(group), ..] => {
                in_symbols(&list(group.stream()), found);
                1
            }
            _ => 1,
        };
        rest = &rest[length..];
    }
}

/// Each member of a list, with the bytes to delete for it: its own and a separator's, or `whole` if it is alone.
fn members<'t>(
    tokens: &'t [TokenTree],
    separator: &str,
    whole: Range<usize>,
) -> impl Iterator<Item = (&'t [TokenTree], Range<usize>)> {
    let all: Vec<&[TokenTree]> = tokens.split(|token| is(token, separator)).filter(|it| !it.is_empty()).collect();
    (0..all.len()).map(move |index| match (index.checked_sub(1), all.get(index + 1)) {
        (_, Some(next)) => (all[index], bytes(all[index]).start..bytes(next).start),
        (Some(previous), None) => (all[index], bytes(all[previous]).end..bytes(all[index]).end),
        (None, None) => (all[index], whole.clone()),
    })
}

fn list(stream: TokenStream) -> Vec<TokenTree> {
    stream.into_iter().collect()
}

fn is(token: &TokenTree, text: &str) -> bool {
    token.to_string() == text
}

fn is_lookahead(token: &TokenTree) -> bool {
    is(token, "!") || is(token, "&")
}

fn inside(token: &TokenTree, delimiter: Delimiter) -> Option<Vec<TokenTree>> {
    match token {
        TokenTree::Group(group) if group.delimiter() == delimiter => Some(list(group.stream())),
        _ => None,
    }
}

fn bytes(tokens: &[TokenTree]) -> Range<usize> {
    tokens[0].span().byte_range().start..tokens[tokens.len() - 1].span().byte_range().end
}
