//! `#![placeholders]`: lets the `$Name`s of completion's templates stand in the input.

use proc_macro2::Ident;

use super::productions::each_lexeme;
use crate::collections::Set;
use crate::grammar::{Grammar, Lexeme, Literal, Pattern};
use crate::syntax::{Block, Body, Production, Term, TermKind, name_of};

const VARIANT: &str = "Placeholder";

fn literal(name: &Ident) -> Literal {
    Literal { text: format!("${}", name_of(name)), any_case: false }
}

/// Gives each enum `Placeholder = "$Name";`, unless it has a production of that name.
pub(crate) fn add_to_sorts(block: &mut Block) {
    if !block.attributes.iter().any(|attribute| attribute.name == "placeholders") {
        return;
    }
    for sort in block.sorts_mut().filter(|sort| !sort.is_struct) {
        if sort.productions.iter().any(|production| production.name == VARIANT) {
            continue;
        }
        let (span, kind) = (sort.name.span(), TermKind::Literal(literal(&sort.name)));
        let term = Term { kind, span, attributes: Vec::new(), label: None, tilde: None, height: 0, doubtful: false };
        let body = Body { alternatives: vec![vec![term]], bars: Vec::new(), span, doubtful: false };
        let name = Ident::new(VARIANT, span);
        sort.productions.push(Production { attributes: Vec::new(), name, body, origin: sort.origin });
    }
}

/// Lets each token of the productions match its own placeholder, if its value is its text.
pub(super) fn add_to_tokens(grammar: &mut Grammar) {
    if !grammar.placeholders {
        return;
    }
    let mut used = Set::new();
    each_lexeme(grammar, |lexeme| {
        if let Lexeme::Token(id) = lexeme {
            used.insert(id.0);
        }
    });
    for &id in &used {
        let token = &mut grammar.tokens[id];
        if token.conversion.is_none() && !matches!(token.pattern, Pattern::Extern(_)) {
            token.pattern = Pattern::Either(vec![token.pattern.clone(), Pattern::Literal(literal(&token.name))]);
        }
    }
}
