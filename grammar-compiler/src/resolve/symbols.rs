//! Resolves the symbols of one production.

mod any_order;
mod choices;
mod position_tests;

use super::Resolver;
use super::attributes::Host;
use super::names::{Meaning, Wanted};
use super::trees::{for_optional, in_own_group};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Lexeme, List, Literal, SortUse, Symbol, SymbolKind, name_of};
use crate::span::Span;
use crate::syntax::{Cut, Exclusion, Mention, Term, TermKind};

/// Rust's standard traits stop at tuples of this size.
const MAX_GROUP_VALUES: usize = 12;

/// Where a lexeme is needed.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Separator,
    Lookahead,
}

impl Resolver<'_> {
    /// Resolves a production's or group's terms. Labels are kept at every depth, for the caller to check.
    pub(super) fn sequence(&mut self, terms: &[Term]) -> Vec<Symbol> {
        let resolve = |(index, term): (usize, &Term)| {
            let is_reported = index > 0 && self.reports_sign_in_parentheses(&terms[index - 1], term);
            self.quiet_if(is_reported, |this| this.symbol(term))
        };
        terms.iter().enumerate().map(resolve).collect()
    }

    fn symbol(&mut self, term: &Term) -> Symbol {
        self.quiet_if(term.doubtful, |this| {
            let attributes = this.attributes(&term.attributes, Host::Symbol);
            let operand = attributes.get("operand");
            let mut symbol = Symbol { tight: term.tilde.is_some(), place: term.place, ..this.bare_symbol(term) };
            if let Some(label) = &term.label {
                if matches!(symbol.kind, SymbolKind::Lookahead { .. }) {
                    this.error(label.span, "a lookahead takes no text, so it has no value to label");
                } else {
                    this.check_labelled_choice(label, &symbol);
                    symbol.label = Some(label.ident.clone());
                }
            }
            this.check_gap_of_test(term, &symbol);
            this.change_flags(&attributes, &mut symbol);
            this.shape_field(&mut symbol, &attributes);
            symbol.operand |= operand.is_some();
            if let Some(operand) = operand.filter(|_| !this.current.broken && !symbol.any(&|it| it.sort().is_some())) {
                this.error(operand.span, "`#[operand]` needs a symbol with a sort in it");
            }
            symbol
        })
    }

    fn bare_symbol(&mut self, term: &Term) -> Symbol {
        let kind = match &term.kind {
            TermKind::Literal(literal) => Some(SymbolKind::Lexeme(self.literal(literal, term.span))),
            TermKind::Regex(_) => {
                self.raw_string(term.span);
                None
            }
            TermKind::Name(mention) if self.reports_bare_any_order(mention) => None,
            TermKind::Name(mention) => self.named(mention),
            TermKind::AnyOrder => self.any_order(term),
            TermKind::Group(bars) if bars.is_empty() => return self.group(term),
            TermKind::Group(_) => self.choice(term),
            TermKind::Optional => {
                Some(SymbolKind::Optional(Box::new(for_optional(self.repeated_symbol(&term.inner[0])))))
            }
            &TermKind::Repeat { length, trailing, .. } => {
                let element = self.repeated_symbol(&term.inner[0]);
                let separator = term.inner.get(1).map(|it| self.lexemes(it, Role::Separator)).unwrap_or_default();
                Some(SymbolKind::List(Box::new(List {
                    element: in_own_group(element),
                    separator,
                    length,
                    trailing,
                    tight: false,
                })))
            }
            &TermKind::Lookahead { positive } => Some(self.lookahead(positive, &term.inner[0])),
            TermKind::Minus(exclusions) => return self.excluding(&term.inner[0], exclusions),
            TermKind::Broken => None,
        };
        self.plain(kind, term.span)
    }

    /// A symbol with nothing before it, or the unknown token.
    pub(super) fn plain(&mut self, kind: Option<SymbolKind>, span: Span) -> Symbol {
        let kind = kind.unwrap_or_else(|| SymbolKind::Lexeme(Lexeme::Token(self.unknown_token())));
        Symbol::new(kind, span)
    }

    pub(super) fn is_unknown(&self, symbol: &Symbol) -> bool {
        matches!(symbol.kind, SymbolKind::Lexeme(Lexeme::Token(id)) if Some(id) == self.declared.unknown_token)
    }

    fn literal(&mut self, literal: &Literal, span: Span) -> Lexeme {
        if literal.text.is_empty() {
            self.error(span, "a literal cannot be empty; to match nothing, write nothing, as in `Empty = ;`");
        }
        Lexeme::Literal(literal.clone())
    }

    fn raw_string(&mut self, span: Span) {
        let message = "a raw string is a regular expression, which a production cannot hold\n\
                       give it a name with `token Name = r\"..\";`, or write a literal in plain quotes";
        self.error(span, message);
    }

    fn named(&mut self, mention: &Mention) -> Option<SymbolKind> {
        if let Some(test) = self.position_test(mention) {
            return Some(SymbolKind::Lookahead { positive: true, lexemes: Vec::new(), tests: vec![test] });
        }
        match self.look_up(mention, Wanted::Either)?.0 {
            Meaning { sort: None, token } => Some(SymbolKind::Lexeme(Lexeme::Token(token?))),
            Meaning { sort, token: None } => Some(SymbolKind::Sort(SortUse::of(sort?))),
            _ => None,
        }
    }

    fn group(&mut self, Term { inner, span, .. }: &Term) -> Symbol {
        let mut symbols = self.unlabelled(inner);
        if symbols.len() == 1 { symbols.remove(0) } else { self.checked_group(symbols, *span) }
    }

    /// Resolves terms that stand inside parentheses.
    fn unlabelled(&mut self, inner: &[Term]) -> Vec<Symbol> {
        let mut symbols = self.sequence(inner);
        if let Some(label) =
            symbols.iter().zip(inner).find_map(|(symbol, term)| symbol.label.as_ref().and(term.label.as_ref()))
        {
            let message = "a label cannot stand inside parentheses\n\
                           label the whole group, or make the group a sort of its own";
            self.error(label.span, message);
            self.current.misplaced_label = true;
        }
        symbols.iter_mut().for_each(|symbol| symbol.label = None);
        symbols
    }

    fn checked_group(&mut self, symbols: Vec<Symbol>, span: Span) -> Symbol {
        if symbols.is_empty() {
            self.error(span, "a group cannot be empty; to match parentheses, write `\"(\" \")\"`");
        }
        if let Some(extra) = symbols.iter().filter(|symbol| self.grammar.value(symbol).is_some()).nth(MAX_GROUP_VALUES)
        {
            let message = format!("a group has at most {MAX_GROUP_VALUES} values; make this one a sort of its own");
            self.error(extra.span, message);
            return self.plain(None, span);
        }
        self.plain(Some(SymbolKind::Group(symbols)), span)
    }

    /// The symbol before `?`, `*` and the like.
    fn repeated_symbol(&mut self, term: &Term) -> Symbol {
        let symbol = self.symbol(term);
        if matches!(symbol.kind, SymbolKind::Lookahead { .. }) {
            self.error(symbol.span, "a lookahead takes no text, so it cannot be optional or repeated");
        }
        symbol
    }

    fn excluding(&mut self, inner: &Term, exclusions: &[Exclusion]) -> Symbol {
        let errors_before = self.diagnostics.len();
        let mut symbol = self.symbol(inner);
        let Some(first) = exclusions.first() else { return symbol };
        if self.diagnostics.len() > errors_before || self.is_unknown(&symbol) {
            return symbol;
        }
        match &mut symbol.kind {
            SymbolKind::Sort(used) => exclusions.iter().for_each(|exclusion| self.exclude(used, exclusion)),
            _ if matches!(first.cut, Cut::Looser | Cut::NotTighter) => {
                let relation = first.cut.text();
                let message = format!("`{relation}` must directly follow a sort's name, as in `Expr {relation} Add`");
                self.report(Diagnostic::error(first.span, message).note("text to match goes in quotes"));
            }
            SymbolKind::Lexeme(Lexeme::Token(token)) => {
                let name = &self.grammar.token(*token).name;
                let message = format!("`{name}` is a token, and in a production `-` follows only a sort");
                let advice = format!("take words from a token in its pattern: `token Other = {name} - \"word\";`");
                self.report(Diagnostic::error(first.span, message).about(name_of(name)).note(advice));
            }
            _ => self.error(first.span, "`-` must directly follow a sort's name, as in `Expr - Comma ** \",\"`"),
        }
        symbol
    }

    /// Resolves a term that must be one lexeme or a choice of them.
    fn lexemes(&mut self, term: &Term, role: Role) -> Vec<Lexeme> {
        if role == Role::Separator && self.is_refused_separator(term) {
            return Vec::new();
        }
        self.quiet_if(term.doubtful, |this| {
            if let Some(attribute) = term.attributes.iter().find(|attribute| attribute.name != "doc") {
                this.error(attribute.span, "an attribute cannot stand here");
            }
            if let Some(label) = &term.label {
                this.current.misplaced_label = true;
                this.error(label.span, "a label cannot stand inside parentheses; label the whole symbol");
            }
            match &term.kind {
                TermKind::Literal(literal) => return vec![this.literal(literal, term.span)],
                TermKind::Group(_) => return this.alternatives(term, role),
                TermKind::Regex(_) => this.raw_string(term.span),
                TermKind::Name(mention) if this.position_test(mention).is_some() => {}
                TermKind::Name(mention) if mention.angle.is_none() => return this.token_as_lexeme(mention, role),
                TermKind::Broken => this.current.broken = true,
                _ => this.report(role.error(term.span, "")),
            }
            Vec::new()
        })
    }

    fn token_as_lexeme(&mut self, mention: &Mention, role: Role) -> Vec<Lexeme> {
        let Some((meaning, false)) = self.look_up(mention, Wanted::Token) else { return Vec::new() };
        if let Some(id) = meaning.token {
            return vec![Lexeme::Token(id)];
        }
        let name = &mention.name;
        self.report(role.error(name.span, &format!(", and `{name}` is a sort")).about(&name.text));
        Vec::new()
    }

    fn alternatives(&mut self, body: &Term, role: Role) -> Vec<Lexeme> {
        let (mut lexemes, mut refused) = (Vec::new(), false);
        for (terms, bar) in body.alternatives() {
            // `(A | B | C)` over sorts is one mistake, but each unknown name is its own.
            let is_unknown = matches!(terms, [only] if only.mention().is_some_and(|it| self.meaning(it).is_none()));
            let errors_before = self.diagnostics.len();
            self.quiet_if(body.doubtful || refused && !is_unknown, |this| match (terms, bar) {
                ([term], _) => lexemes.extend(this.lexemes(term, role)),
                ([_, second, ..], _) => this.report(role.error(second.span, ", not a sequence")),
                ([], Some(bar)) => {
                    this.error(bar, "`|` needs a literal or token on each side; an optional one is `(..)?`")
                }
                ([], None) => this.report(role.error(body.span, "")),
            });
            refused |= !is_unknown && self.diagnostics.len() > errors_before;
        }
        lexemes
    }
}

impl Role {
    /// The error for something else in this role.
    fn error(self, span: Span, detail: &str) -> Diagnostic {
        let error = |rule: &str| Diagnostic::error(span, format!("{rule}{detail}"));
        match self {
            Self::Separator => error("a separator is one literal or token, or a choice of them"),
            Self::Lookahead => error("a lookahead is for one literal or token, or a choice of them"),
        }
    }
}
