//! Keeps the meaning of a fragment's guards, counts, updates and state in the blocks that use it.
//!
//! Where the fragment stands, each piece of code becomes a function of the labels that it reads, and its users call
//! that. Both sides work the functions out from the fragment's syntax, so they agree without any further message.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::quote;

use super::rust_items::holder_at;
use crate::collections::Set;
use crate::diagnostic::Diagnostic;
use crate::grammar::rust::{is_primitive, runtime_path, variables, wrapper};
use crate::grammar::{CodeKind, ExportedCode, Parameter, Sources};
use crate::resolve::context::split_guard;
use crate::syntax::{Attribute, Block, Body, Call, Cursor, Definition, State, Term, TermKind, Use, name_of};

/// The words besides labels that mean the same in every module.
const PLAIN_WORDS: [&str; 7] = ["len", "is_empty", "as", "true", "false", "if", "else"];

/// Gives the code in a fragment's own attributes its functions. `parts` are the fragments that it uses.
pub(super) fn wrap(block: &mut Block, parts: &[Block]) {
    if block.header.is_none() {
        return;
    }
    let all = || parts.iter().chain([&*block]);
    let tokens = all().flat_map(|it| &it.definitions).filter(|it| matches!(it, Definition::Token(_)));
    let tokens: Set<String> = tokens.map(|token| name_of(token.name())).collect();
    let has_state = all().any(|it| !it.states.is_empty());
    let mut exported = Vec::new();
    for sort in block.sorts_mut() {
        let scope = Scope { tokens: &tokens, hidden: &sort.parameters, has_state };
        for production in &mut sort.productions {
            for attribute in if sort.is_struct { &mut sort.attributes } else { &mut production.attributes } {
                let Some(code) = scope.function(attribute, &production.body) else { continue };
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
    /// The sort's parameters.
    hidden: &'a [Ident],
    has_state: bool,
}

impl Scope<'_> {
    /// `None` if the code names nothing of its module, or reads a value whose type only the fragment's users know.
    fn function(&self, attribute: &Attribute, body: &Body) -> Option<ExportedCode> {
        let group = attribute.rest.group(0, Delimiter::Parenthesis)?;
        let (kind, code) = match attribute.name.as_str() {
            "guard" => (CodeKind::Guard, split_guard(group.stream()).0),
            "update" => (CodeKind::Update, group.stream()),
            "count" => {
                let mut inside = Cursor::inside(group);
                inside.take_ident().filter(|_| inside.take_punct('='))?;
                (CodeKind::Count, std::iter::from_fn(|| inside.take()).collect())
            }
            _ => return None,
        };
        let labelled =
            |name: &Ident| body.terms().find(|it| it.label.as_ref().is_some_and(|it| name_of(it) == name_of(name)));
        let is_plain = |word: &Ident| {
            labelled(word).is_some() || PLAIN_WORDS.iter().any(|plain| word == plain) || is_primitive(&quote!(#word))
        };
        if words(&code).iter().all(is_plain) {
            return None;
        }
        let mut parameters: Vec<(Ident, Parameter)> = Vec::new();
        for name in variables(&code) {
            let parameter = match labelled(&name) {
                _ if parameters.iter().any(|(known, _)| name_of(known) == name_of(&name)) => continue,
                Some(term) => self.parameter(term)?,
                None if name == "state" => self.has_state.then_some(Parameter::State)?,
                None => continue,
            };
            parameters.push((name, parameter));
        }
        Some(ExportedCode { kind, parameters, code })
    }

    fn parameter(&self, term: &Term) -> Option<Parameter> {
        let term = term.innermost();
        match &term.kind {
            TermKind::Repeat(_) => Some(Parameter::List),
            TermKind::Optional(inner) if is_only_literals(inner) => Some(Parameter::Flag),
            TermKind::Optional(inner) => Some(Parameter::Optional(Box::new(self.parameter(inner)?))),
            TermKind::Name(name, None) if !self.hidden.contains(name) && self.tokens.contains(&name_of(name)) => {
                Some(Parameter::Token(name_of(name)))
            }
            TermKind::Group(body) if !body.bars.is_empty() => Some(Parameter::Text),
            _ => is_only_literals(term).then_some(Parameter::Text),
        }
    }
}

/// Whether a symbol has no value unless it is labelled.
fn is_only_literals(term: &Term) -> bool {
    match &term.kind {
        TermKind::Literal(_) | TermKind::Lookahead { .. } => true,
        TermKind::Group(body) => body.bars.is_empty() && body.terms().all(is_only_literals),
        TermKind::Optional(inner) => is_only_literals(inner),
        TermKind::Repeat(repeat) => is_only_literals(&repeat.element),
        _ => false,
    }
}

fn words(code: &TokenStream) -> Vec<Ident> {
    let (mut found, mut pending) = (Vec::new(), vec![code.clone()]);
    while let Some(stream) = pending.pop() {
        for token in stream {
            match token {
                TokenTree::Ident(word) => found.push(word),
                TokenTree::Group(group) => pending.push(group.stream()),
                _ => {}
            }
        }
    }
    found
}

/// The code of an attribute as the block has to spell it: a call, if it has a function in some fragment.
pub(crate) fn redirect(code: TokenStream, attribute: &Attribute, uses: &[Use]) -> TokenStream {
    let Some(Call { number, route, arguments }) = &attribute.call else { return code };
    let Some(holder) = holder_at(route, uses, &quote!('static)) else { return code };
    let name = wrapper("code", *number);
    quote!(<#holder>::#name(#(#arguments),*))
}

/// The type of a state as the block has to spell it.
pub(crate) fn state_type(state: &State, uses: &[Use]) -> TokenStream {
    let (rt, ty) = (runtime_path(), &state.ty);
    match holder_at(&state.route, uses, &quote!('static)) {
        None => ty.clone(),
        Some(_) if is_primitive(ty) => quote!(::core::primitive::#ty),
        Some(holder) => quote!(<#holder as #rt::ExportsState>::Item),
    }
}

/// Leaves a block its own state, or else the first of its fragments'.
///
/// Only rustc knows what a path means. So types with the same names pass here, and it checks each use of them.
pub(super) fn join_states(block: &mut Block, taken: Vec<State>, sources: &Sources, errors: &mut Vec<Diagnostic>) {
    for state in taken {
        let Some(known) = block.states.first() else {
            block.states.push(state);
            continue;
        };
        if without_modules(&known.ty) != without_modules(&state.ty) {
            let [first, second] =
                [known, &state].map(|it| format!("`{}` in {}", spell(&it.ty), sources.describe(it.origin)));
            let message = format!(
                "the state is {first}, but {second}\na grammar has only one state; put both in one type, and name it in both"
            );
            errors.push(Diagnostic::error(if known.route.is_empty() { known.span } else { state.span }, message));
        }
    }
}

fn spell(ty: &TokenStream) -> String {
    let tight = [(" <", "<"), ("< ", "<"), (" >", ">"), (" ::", "::"), (":: ", "::"), (" ,", ",")];
    tight.into_iter().fold(ty.to_string(), |text, (spaced, close)| text.replace(spaced, close))
}

fn without_modules(ty: &TokenStream) -> String {
    let text = ty.to_string();
    let pieces = text.split_inclusive(|sign: char| !sign.is_alphanumeric() && !"_: ".contains(sign));
    pieces.flat_map(|piece| piece.rsplit("::").next()).flat_map(str::split_whitespace).collect()
}
