//! Resolves the symbols of one production.

use proc_macro2::{Ident, Span};

use super::Resolver;
use super::attributes::Place;
use super::names::{Meaning, Wanted};
use crate::grammar::{Lexeme, List, Literal, SortUse, Symbol, SymbolKind};
use crate::syntax::{Arguments, Body, Excluded, Exclusion, Repeat, Term, TermKind};

/// Rust's standard traits stop at tuples of this size.
const MAX_GROUP_VALUES: usize = 12;

/// Where a lexeme is needed.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Choice,
    Separator,
    Lookahead,
}

impl Resolver<'_> {
    /// Resolves a production's or group's terms. Labels are kept at every depth, for the caller to check.
    pub(super) fn sequence(&mut self, terms: &[Term]) -> Vec<Symbol> {
        terms.iter().map(|term| self.symbol(term)).collect()
    }

    /// Resolves the arguments of each instance, which it may not have used.
    pub(super) fn resolve_arguments(&mut self) {
        for index in 0..self.sorts.len() {
            let arguments = self.sequence(self.sorts[index].arguments);
            if let Some(instance) = &mut self.grammar.sorts[index].instance {
                instance.arguments = arguments;
            }
        }
    }

    fn symbol(&mut self, term: &Term) -> Symbol {
        self.quiet_if(term.doubtful, |this| {
            let operand = this.attributes(&term.attributes, Place::Symbol).operand;
            let mut symbol = this.bare_symbol(term);
            symbol.tight = term.tilde.is_some();
            if let Some(label) = &term.label {
                if matches!(symbol.kind, SymbolKind::Lookahead { .. }) {
                    this.error(label.span(), "a lookahead takes no text, so it has no value to label");
                } else {
                    symbol.label = Some(label.clone());
                }
            }
            if let Some(span) = operand {
                symbol.operand = true;
                let mut has_sort = false;
                symbol.walk(&mut |inner| has_sort |= matches!(inner.kind, SymbolKind::Sort(_)));
                if !has_sort && !this.broken {
                    this.error(span, "`#[operand]` needs a symbol with a sort in it");
                }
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
            TermKind::Name(name, arguments) => self.named(name, arguments.as_ref()),
            TermKind::Group(body) if body.bars.is_empty() => return self.group(body, term.span),
            TermKind::Group(body) => self.choice(body),
            TermKind::Optional(inner) => Some(SymbolKind::Optional(Box::new(self.repeated_symbol(inner)))),
            TermKind::Repeat(repeat) => Some(self.list(repeat)),
            TermKind::Lookahead { positive, term } => {
                Some(SymbolKind::Lookahead { positive: *positive, lexemes: self.lexemes(term, Role::Lookahead) })
            }
            TermKind::Minus(inner, exclusions) => return self.excluding(inner, exclusions),
            TermKind::Broken => None,
        };
        self.plain(kind, term.span)
    }

    /// A symbol with nothing before it, or the placeholder.
    pub(super) fn plain(&mut self, kind: Option<SymbolKind>, span: Span) -> Symbol {
        let kind = kind.unwrap_or_else(|| SymbolKind::Lexeme(Lexeme::Token(self.placeholder())));
        Symbol { kind, label: None, tight: false, operand: false, span }
    }

    pub(super) fn is_placeholder(&self, symbol: &Symbol) -> bool {
        matches!(symbol.kind, SymbolKind::Lexeme(Lexeme::Token(id)) if Some(id) == self.placeholder)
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

    fn named(&mut self, name: &Ident, arguments: Option<&Arguments>) -> Option<SymbolKind> {
        let instance = arguments.and_then(|arguments| arguments.instance);
        let (meaning, guessed) = self.look_up_use(name, instance, Wanted::Either)?;
        if matches!(meaning, Meaning::Both(..)) {
            return None;
        }
        if let Some(arguments) = arguments.filter(|_| !guessed && instance.is_none()) {
            self.error(arguments.span, format!("`{name}` takes no arguments"));
        }
        Some(match meaning {
            Meaning::Sort(sort) => SymbolKind::Sort(SortUse { sort, without: Vec::new(), without_deep: Vec::new() }),
            Meaning::Token(token) | Meaning::Both(_, token) => SymbolKind::Lexeme(Lexeme::Token(token)),
        })
    }

    fn group(&mut self, body: &Body, span: Span) -> Symbol {
        let mut symbols = self.sequence(&body.alternatives[0]);
        if let Some(label) = symbols.iter().find_map(|symbol| symbol.label.as_ref()) {
            let message = "a label cannot stand inside parentheses\n\
                           label the whole group, or make the group a sort of its own";
            self.error(label.span(), message);
            self.misplaced_label = true;
        }
        symbols.iter_mut().for_each(|symbol| symbol.label = None);
        if symbols.len() == 1 {
            return symbols.remove(0);
        }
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

    pub(super) fn choice(&mut self, body: &Body) -> Option<SymbolKind> {
        let broken_before = std::mem::take(&mut self.broken);
        let lexemes = self.alternatives(body, Role::Choice);
        let understood = !self.broken;
        self.broken |= broken_before;
        understood.then_some(SymbolKind::Choice(lexemes))
    }

    /// The symbol before `?`, `*` and the like.
    fn repeated_symbol(&mut self, term: &Term) -> Symbol {
        let symbol = self.symbol(term);
        if matches!(symbol.kind, SymbolKind::Lookahead { .. }) {
            self.error(symbol.span, "a lookahead takes no text, so it cannot be optional or repeated");
        }
        symbol
    }

    fn list(&mut self, repeat: &Repeat) -> SymbolKind {
        let element = self.repeated_symbol(&repeat.element);
        let separator = repeat.separator.as_ref().map(|term| self.lexemes(term, Role::Separator)).unwrap_or_default();
        let Repeat { at_least_one, trailing, .. } = *repeat;
        SymbolKind::List(Box::new(List { element, separator, at_least_one, trailing, tight: false }))
    }

    fn excluding(&mut self, inner: &Term, exclusions: &[Exclusion]) -> Symbol {
        let errors_before = self.diagnostics.len();
        let mut symbol = self.symbol(inner);
        let Some(first) = exclusions.first() else { return symbol };
        if self.diagnostics.len() > errors_before || self.is_placeholder(&symbol) {
            return symbol;
        }
        match &mut symbol.kind {
            SymbolKind::Sort(used) => {
                for exclusion in exclusions {
                    let operators = if exclusion.deep { &mut used.without_deep } else { &mut used.without };
                    match &exclusion.target {
                        Excluded::Path(path) => operators.extend(self.operator(used.sort, path)),
                        Excluded::Word(_, span) => {
                            self.error(*span, "after a sort, `-` takes the name of one of its productions");
                        }
                    }
                }
            }
            SymbolKind::Lexeme(Lexeme::Token(token)) => {
                let name = &self.grammar.token(*token).name;
                let message = format!(
                    "`{name}` is a token, and in a production `-` follows only a sort\n\
                     take words from a token in its pattern: `token Other = {name} - \"word\";`"
                );
                self.error(first.span, message);
            }
            _ => self.error(first.span, "`-` must directly follow a sort's name, as in `Expr - Comma ** \",\"`"),
        }
        symbol
    }

    /// Resolves a term that must be one lexeme or a choice of them.
    fn lexemes(&mut self, term: &Term, role: Role) -> Vec<Lexeme> {
        self.quiet_if(term.doubtful, |this| {
            if let Some(attribute) = term.attributes.iter().find(|attribute| attribute.name != "doc") {
                this.error(attribute.span, "an attribute cannot stand here");
            }
            if let Some(label) = &term.label {
                this.misplaced_label = true;
                this.error(label.span(), "a label cannot stand inside parentheses; label the whole symbol");
            }
            match &term.kind {
                TermKind::Literal(literal) => return vec![this.literal(literal, term.span)],
                TermKind::Group(body) => return this.alternatives(body, role),
                TermKind::Regex(_) => this.raw_string(term.span),
                TermKind::Name(name, None) => return this.token_as_lexeme(name, role).into_iter().collect(),
                TermKind::Broken => this.broken = true,
                _ => this.not_a_lexeme(term.span, role, ""),
            }
            Vec::new()
        })
    }

    fn token_as_lexeme(&mut self, name: &Ident, role: Role) -> Option<Lexeme> {
        match self.look_up(name, Wanted::Token)? {
            (_, true) => {}
            (Meaning::Token(id), _) if role != Role::Choice || self.grammar.token(id).conversion.is_none() => {
                return Some(Lexeme::Token(id));
            }
            (Meaning::Token(_), _) => self.not_a_lexeme(name.span(), role, &format!(", and `{name}` has a type")),
            _ => self.not_a_lexeme(name.span(), role, &format!(", and `{name}` is a sort")),
        }
        None
    }

    fn alternatives(&mut self, body: &Body, role: Role) -> Vec<Lexeme> {
        let mut lexemes: Vec<Lexeme> = Vec::new();
        let mut refused = false;
        for (index, terms) in body.alternatives.iter().enumerate() {
            // `(A | B | C)` over sorts is one mistake, but each unknown name is its own.
            let is_unknown =
                matches!(&terms[..], [Term { kind: TermKind::Name(name, _), .. }] if !self.is_defined(name));
            let errors_before = self.diagnostics.len();
            self.quiet_if(body.doubtful || refused && !is_unknown, |this| match &terms[..] {
                [term] => lexemes.extend(this.lexemes(term, role)),
                [_, second, ..] => this.not_a_lexeme(second.span, role, ", not a sequence"),
                [] => match body.bars.get(index.saturating_sub(1)) {
                    Some(&bar) => {
                        this.error(bar, "`|` needs a literal or token on each side; an optional one is `(..)?`")
                    }
                    None => this.not_a_lexeme(body.span, role, ""),
                },
            });
            refused |= !is_unknown && self.diagnostics.len() > errors_before;
        }
        lexemes
    }

    fn not_a_lexeme(&mut self, span: Span, role: Role, detail: &str) {
        let message = match role {
            Role::Choice => format!(
                "a choice is between single literals or untyped tokens{detail}\n\
                 for anything else, define a sort with a production for each alternative"
            ),
            Role::Separator => format!("a separator is one literal or token, or a choice of them{detail}"),
            Role::Lookahead => format!("a lookahead is for one literal or token, or a choice of them{detail}"),
        };
        self.error(span, message);
    }
}
