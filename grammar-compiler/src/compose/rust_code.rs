//! Keeps the meaning of a fragment's guards, counts, updates and state in the blocks that use it.
//!
//! Where the fragment stands, each piece of code becomes a function of the labels that it reads, and its users call
//! that. Both sides work the functions out from the fragment's syntax, so they agree without any further message.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

use crate::collections::Set;
use crate::diagnostic::Diagnostic;
use crate::grammar::rust::is_primitive;
use crate::grammar::{ExportedCode, Origin, Parameter, Sources, name_of};
use crate::syntax::{Block, Call, Code, Name, State, Term, TermKind};

/// The words besides labels that mean the same in every module.
const PLAIN_WORDS: [&str; 7] = ["len", "is_empty", "as", "true", "false", "if", "else"];

/// Gives the code in a fragment's own attributes its functions. `parts` are the fragments that it uses.
pub(super) fn export_code(block: &mut Block, parts: &[Block]) {
    if block.header.is_none() {
        return;
    }
    let all = || parts.iter().chain([&*block]);
    let tokens: Set<String> = all().flat_map(Block::tokens).map(|token| token.name.text.clone()).collect();
    let has_state = all().any(|it| !it.states.is_empty());
    let mut exported = Vec::new();
    for sort in block.sorts_mut() {
        let scope = Scope { tokens: &tokens, parameters: &sort.parameters, has_state };
        for production in &mut sort.productions {
            for attribute in &mut production.attributes {
                let Some(code) = attribute.code().and_then(|it| scope.function(it, &production.body)) else { continue };
                let arguments = code.parameters.iter().map(|(name, _)| name.clone()).collect();
                attribute.call = Some(Call { number: exported.len(), route: Vec::new(), arguments });
                exported.push(code);
            }
        }
    }
    block.code = exported;
}

/// What a fragment knows of the types in one sort.
struct Scope<'a> {
    tokens: &'a Set<String>,
    /// Those of the sort, which hide tokens.
    parameters: &'a [Name],
    has_state: bool,
}

impl Scope<'_> {
    /// `None` if the code names nothing of its module, or reads a value whose type only the fragment's users know.
    fn function(&self, code: Code, body: &Term) -> Option<ExportedCode> {
        let labelled = |name: &Name| body.inner.iter().find(|term| term.label.as_ref() == Some(name));
        let is_plain = |word: &Name| PLAIN_WORDS.contains(&&*word.text) || is_primitive(&word.ident.to_token_stream());
        if code.cursor.names(false).iter().all(|word| labelled(word).is_some() || is_plain(word)) {
            return None;
        }
        let mut parameters: Vec<(Ident, Parameter)> = Vec::new();
        for name in code.cursor.names(true) {
            let parameter = match labelled(&name) {
                _ if parameters.iter().any(|(known, _)| name_of(known) == name.text) => continue,
                Some(term) => self.parameter(term)?,
                None if name.text == "state" => self.has_state.then_some(Parameter::State)?,
                None => continue,
            };
            parameters.push((name.ident, parameter));
        }
        Some(ExportedCode { kind: code.kind, parameters, code: code.tokens })
    }

    fn parameter(&self, term: &Term) -> Option<Parameter> {
        let term = term.innermost();
        let is_token = |name: &&Name| !self.parameters.contains(name) && self.tokens.contains(&name.text);
        match &term.kind {
            TermKind::Repeat { .. } => Some(Parameter::List),
            TermKind::Optional if is_only_literals(term) => Some(Parameter::Flag),
            TermKind::Optional => Some(Parameter::Optional(Box::new(self.parameter(&term.inner[0])?))),
            TermKind::Name(_) => term.plain_name().filter(is_token).map(|name| Parameter::Token(name.text.clone())),
            _ => (!term.bars().is_empty() || is_only_literals(term)).then_some(Parameter::Text),
        }
    }
}

/// Whether a symbol has no value unless it is labelled.
fn is_only_literals(term: &Term) -> bool {
    match &term.kind {
        TermKind::Literal(_) | TermKind::Lookahead { .. } => true,
        TermKind::Group(bars) => bars.is_empty() && term.inner.iter().all(is_only_literals),
        TermKind::Optional | TermKind::Repeat { .. } => is_only_literals(&term.inner[0]),
        _ => false,
    }
}

/// Gives a block the state of a fragment, unless it has one. Returns the error if that is another.
///
/// Only rustc knows what a path means. So types with the same names pass here, and it checks each use of them.
pub(super) fn join_state(block: &mut Block, state: State, sources: &Sources) -> Option<Diagnostic> {
    let Some(known) = block.states.first() else {
        block.states.push(state);
        return None;
    };
    let source = |state: &State| sources.describe(Origin { fragment: state.span.fragment, ..Origin::default() });
    let [first, second] = [known, &state].map(|it| format!("`{}` in {}", spell(&it.ty), source(it)));
    let (span, other) = if known.span.fragment.is_none() { (known.span, state.span) } else { (state.span, known.span) };
    let error = Diagnostic::error(span, format!("the state is {first}, but {second}"))
        .label(other, "a grammar has only one state; put both in one type, and name it in both");
    (without_modules(&known.ty) != without_modules(&state.ty)).then_some(Diagnostic { names_fragments: true, ..error })
}

fn spell(ty: &TokenStream) -> String {
    let tight = [(" <", "<"), ("< ", "<"), (" >", ">"), (" ::", "::"), (":: ", "::"), (" ,", ",")];
    tight.into_iter().fold(ty.to_string(), |text, (spaced, close)| text.replace(spaced, close))
}

/// `Vec<Name>` for `std::vec::Vec<crate::Name>`.
fn without_modules(ty: &TokenStream) -> String {
    let text = ty.to_string();
    let pieces = text.split_inclusive(|sign: char| !sign.is_alphanumeric() && !"_: ".contains(sign));
    pieces.flat_map(|piece| piece.rsplit("::").next()).flat_map(str::split_whitespace).collect()
}
