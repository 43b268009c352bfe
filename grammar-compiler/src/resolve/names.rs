//! Looks names up, and spells them for Rust.

use proc_macro2::Ident;

use super::Resolver;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Conversion, SortId, Token, TokenId};
use crate::span::Span;
use crate::syntax::{Mention, Name, nearest};

/// Each proposal compares a name with all others, so a flood of errors gets none.
const MAX_PROPOSALS: usize = 100;

/// The keywords of any edition that can be raw identifiers.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final \
    fn for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try \
    type typeof unsafe unsized use virtual where while yield";

/// What a name stands for. Sorts and tokens share one namespace, so it is both only after an error.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Meaning {
    pub sort: Option<SortId>,
    pub token: Option<TokenId>,
}

/// Which meanings fit where a name stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    Sort,
    Token,
    Either,
}

impl Resolver<'_> {
    /// The name as generated code must spell it: raw if it is a keyword.
    pub(super) fn rust_name(&mut self, written: &Name, what: &str) -> Ident {
        let text = written.text.as_str();
        if matches!(text, "_" | "self" | "Self" | "super" | "crate" | "$crate") {
            let bracket =
                if (text, what) == ("_", "sort") { "; a bracket stands inside its sort's braces" } else { "" };
            self.error(written.span, format!("Rust does not allow `{text}` as the name of a {what}{bracket}"));
            let prefix = if what == "field" { "unnamed" } else { "Unnamed" };
            written.respelled(&format!("{prefix}{}", self.diagnostics.len())).ident
        } else if KEYWORDS.split(' ').any(|keyword| keyword == text) {
            Ident::new_raw(text, written.ident.span())
        } else {
            written.ident.clone()
        }
    }

    /// What a mention stands for, if its name is defined.
    pub(super) fn meaning(&self, mention: &Mention) -> Option<Meaning> {
        let instance = mention.instance.map(|index| self.declared.instances[index].0);
        if instance.is_some() {
            return Some(Meaning { sort: instance, token: None });
        }
        self.declared.names.get(&mention.name.text).copied()
    }

    /// What a mention stands for, and whether that is a guess. For an unknown name it is what was probably meant.
    pub(super) fn look_up(&mut self, mention: &Mention, wanted: Wanted) -> Option<(Meaning, bool)> {
        let Some(meaning) = self.meaning(mention) else { return Some((self.unknown(&mention.name, wanted)?, true)) };
        let guessed = meaning.sort.is_some() && meaning.token.is_some();
        self.current.broken |= guessed;
        if let Some(angle) = mention.angle.filter(|_| !guessed && mention.instance.is_none()) {
            let error = mention.name.error(format!("`{}` takes no arguments", mention.name));
            self.report(Diagnostic { span: angle, ..error });
        }
        Some((meaning, guessed))
    }

    fn unknown(&mut self, name: &Name, wanted: Wanted) -> Option<Meaning> {
        self.current.broken = true;
        if self.current.quiet || self.block.has_unseen_names || self.block.skipped_names.contains(&name.text) {
            return None;
        }
        let (kind, fits): (_, fn(&Meaning) -> bool) = match wanted {
            Wanted::Sort => ("sort", |meaning| meaning.sort.is_some()),
            Wanted::Token => ("token", |meaning| meaning.token.is_some()),
            Wanted::Either => ("sort or token", |_| true),
        };
        let fitting = self.declared.names.iter().filter(|(_, meaning)| fits(meaning));
        let meant = self.propose(&name.text, fitting.map(|(name, _)| name.as_str()));
        let meaning = meant.map(|meant| self.declared.names[meant]);
        let plain = name.text.to_lowercase().replace('_', "");
        let test = ["eof", "line_break"].into_iter().find(|test| test.replace('_', "") == plain);
        let error = name.error(format!("there is no {kind} `{}`", name.text));
        let error = match test.filter(|_| meant.is_none()) {
            Some(test) if test == name.text => error.note("a position test can stand only in a production"),
            test => error.did_you_mean(meant.or(test)),
        };
        // The mistake may be in the definition, so all uses of the name share one error and one fix.
        let is_same = |it: &&mut Diagnostic| it.headline == error.headline && it.span.fragment == error.span.fragment;
        match self.diagnostics.iter_mut().take(MAX_PROPOSALS).find(is_same) {
            Some(earlier) if earlier.span == error.span => {}
            Some(earlier) => {
                earlier.fixes.iter_mut().zip(error.fixes).for_each(|(all, one)| all.edits.extend(one.edits))
            }
            None => self.report(error),
        }
        meaning
    }

    /// The candidate that a misspelt name was probably meant to be.
    pub(super) fn propose<'n>(&self, name: &str, candidates: impl IntoIterator<Item = &'n str>) -> Option<&'n str> {
        if self.diagnostics.len() < MAX_PROPOSALS { nearest(name, candidates) } else { None }
    }

    /// The token that takes the place of a symbol that could not be understood. Its type is empty.
    pub(super) fn unknown_token(&mut self) -> TokenId {
        self.current.broken = true;
        *self.declared.unknown_token.get_or_insert_with(|| {
            let token = Token::stand_in(Ident::new("Unknown", Span::call_site().rust), Span::call_site());
            self.grammar.tokens.push(Token { conversion: Some(Conversion::default()), ..token });
            TokenId(self.grammar.tokens.len() - 1)
        })
    }
}
