//! Reads the symbols of productions and the parts of patterns.

use proc_macro2::{Delimiter, Ident, Span, TokenTree};
use syn::Lit;

use super::{Arguments, Body, Cursor, Excluded, Exclusion, MAX_DEPTH, Parser, Repeat, Term, TermKind, string_of};
use crate::grammar::Literal;

impl Parser {
    /// Reads up to the end of the item or, if `depth` groups are open, of the innermost.
    pub(super) fn body(&mut self, cursor: &mut Cursor, depth: usize) -> Body {
        let span = cursor.span();
        let mut alternatives = vec![self.sequence(cursor, depth)];
        let mut bars = Vec::new();
        while cursor.take_punct('|') {
            bars.push(cursor.previous());
            alternatives.push(self.sequence(cursor, depth));
        }
        Body { alternatives, bars, span, doubtful: self.recovering }
    }

    fn ends_sequence(&self, cursor: &Cursor, depth: usize) -> bool {
        cursor.is_empty() || cursor.is_punct(0, '|') || depth == 0 && self.at_end(cursor)
    }

    fn sequence(&mut self, cursor: &mut Cursor, depth: usize) -> Vec<Term> {
        let mut terms = Vec::new();
        let mut tilde = None;
        while !self.ends_sequence(cursor, depth) {
            if cursor.take_punct('~') {
                if terms.is_empty() || tilde.is_some() {
                    self.slip(cursor.previous(), "`~` joins two symbols, and there is none before this one");
                } else {
                    tilde = Some(cursor.previous());
                }
            } else if let Some(term) = self.labelled(cursor, depth) {
                terms.push(Term { tilde: tilde.take(), ..term });
            } else if !self.ends_sequence(cursor, depth) {
                cursor.take();
            }
        }
        if let Some(span) = tilde {
            self.slip(span, "`~` joins two symbols, and there is none after this one");
        }
        terms
    }

    /// Reads a term with its attributes and label, or reports that there is none.
    fn labelled(&mut self, cursor: &mut Cursor, depth: usize) -> Option<Term> {
        let attributes = self.attributes(cursor, false);
        let label = take_label(cursor);
        self.after_suffix &= label.is_none();
        let mut lookaheads = Vec::new();
        while cursor.is_punct(0, '!') || cursor.is_punct(0, '&') {
            lookaheads.push((cursor.is_punct(0, '&'), cursor.span()));
            cursor.take();
        }
        let mut term = self.atom(cursor, depth)?;
        while matches!(cursor.peek(0), Some(TokenTree::Punct(punct)) if "?*+-".contains(punct.as_char())) {
            term = self.postfix(cursor, depth, term);
        }
        for (positive, span) in lookaheads.into_iter().rev() {
            let height = term.height + 1;
            term = self.term(TermKind::Lookahead { positive, term: Box::new(term) }, span, height);
        }
        Some(Term { attributes, label, ..term })
    }

    fn postfix(&mut self, cursor: &mut Cursor, depth: usize, term: Term) -> Term {
        let (start, span, mut height) = (term.span, cursor.span(), term.height + 1);
        let kind = if cursor.take_punct('?') {
            TermKind::Optional(Box::new(term))
        } else if cursor.is_punct(0, '-') {
            TermKind::Minus(Box::new(term), self.exclusions(cursor))
        } else {
            let at_least_one = cursor.is_punct(0, '+');
            let sign = if at_least_one { '+' } else { '*' };
            cursor.take();
            // Of three signs, the last two are the pair: `X+ ++ ","`.
            let separated = !cursor.is_punct(1, sign) && cursor.take_punct(sign);
            let trailing = separated && cursor.take_punct('?');
            let mut separator = None;
            if separated {
                if let Some(label) = take_label(cursor) {
                    self.slip(label.span(), "a separator gives no value, so it cannot have a label");
                }
                if !starts_atom(cursor) || self.ends_sequence(cursor, depth) {
                    self.error(
                        span,
                        format!("`{sign}{sign}` needs a separator after it, as in `X {sign}{sign} \",\"`"),
                    );
                } else {
                    separator = self.atom(cursor, depth);
                }
            }
            height = height.max(separator.as_ref().map_or(0, |separator| separator.height + 1));
            TermKind::Repeat(Box::new(Repeat { element: term, span, at_least_one, separator, trailing }))
        };
        self.term(kind, start, height)
    }

    fn exclusions(&mut self, cursor: &mut Cursor) -> Vec<Exclusion> {
        let mut exclusions = Vec::new();
        while cursor.take_punct('-') {
            let span = cursor.previous();
            let deep = cursor.take_punct('-');
            let targets = self.one_or_list(cursor, Self::excluded);
            exclusions.extend(targets.into_iter().map(|target| Exclusion { span, deep, target }));
        }
        exclusions
    }

    fn excluded(&mut self, cursor: &mut Cursor) -> Option<Excluded> {
        if let Some((word, span)) = self.word(cursor) {
            return Some(Excluded::Word(word, span));
        }
        if cursor.ident(0).is_none() {
            self.expected(cursor, "a production's name, a word in quotes or `keywords` after `-`");
        }
        self.path(cursor).map(Excluded::Path)
    }

    fn atom(&mut self, cursor: &mut Cursor, depth: usize) -> Option<Term> {
        let span = cursor.span();
        let from_suffix = std::mem::take(&mut self.after_suffix);
        if let Some(group) = cursor.take_group(Delimiter::Parenthesis) {
            if depth == MAX_DEPTH {
                return Some(self.term(TermKind::Broken, span, MAX_DEPTH + 1));
            }
            let body = self.body(&mut Cursor::inside(&group), depth + 1);
            let height = body.height() + 1;
            return Some(self.term(TermKind::Group(body), span, height));
        }
        if let Some(name) = cursor.take_ident() {
            let arguments = self.arguments(cursor, depth);
            let height = arguments.iter().flat_map(|it| &it.terms).map(|term| term.height + 1).max().unwrap_or(0);
            let term = self.term(TermKind::Name(name, arguments), span, height);
            return Some(Term { doubtful: term.doubtful || from_suffix, ..term });
        }
        if let Some(kind) = self.literal(cursor) {
            return Some(self.term(kind, span, 0));
        }
        let hint = match cursor.peek(0) {
            Some(TokenTree::Punct(punct)) if punct.as_char() == ',' => {
                "; spaces separate symbols, and `;` ends a production"
            }
            Some(TokenTree::Punct(punct)) if !";|~#".contains(punct.as_char()) => "; text to match goes in quotes",
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Bracket => {
                "; an optional part is `(..)?`, and a character class is `r\"[..]\"` in a token"
            }
            _ => "",
        };
        self.error(span, format!("expected a name, a literal or `(`, found {}{hint}", cursor.describe()));
        None
    }

    /// Reads `<X, ..>` if that is next. An argument of several symbols is a group.
    pub(super) fn arguments(&mut self, cursor: &mut Cursor, depth: usize) -> Option<Arguments> {
        let (span, entries) = cursor.take_angles()?;
        let argument = |mut entry: Cursor| {
            let span = entry.span();
            if depth == MAX_DEPTH {
                return self.term(TermKind::Broken, span, MAX_DEPTH + 1);
            } else if entry.is_empty() {
                self.expected(&entry, "a symbol as an argument");
            }
            let mut body = self.body(&mut entry, depth + 1);
            match &mut body.alternatives[..] {
                [only] if matches!(&only[..], [term] if term.label.is_none() && term.attributes.is_empty()) => {
                    only.remove(0)
                }
                _ => {
                    let height = body.height() + 1;
                    self.term(TermKind::Group(body), span, height)
                }
            }
        };
        Some(Arguments { span, terms: entries.into_iter().map(argument).collect(), instance: None })
    }

    /// Takes a literal that is not a regular expression, if one is next.
    pub(super) fn word(&mut self, cursor: &mut Cursor) -> Option<(Literal, Span)> {
        let span = cursor.span();
        match self.literal(cursor)? {
            TermKind::Literal(literal) => Some((literal, span)),
            _ => {
                self.error(span, "expected a word in plain quotes, found a regular expression");
                None
            }
        }
    }

    /// Takes a literal or a regular expression, if one is next.
    fn literal(&mut self, cursor: &mut Cursor) -> Option<TermKind> {
        let token @ TokenTree::Literal(literal) = cursor.peek(0)? else { return None };
        let span = literal.span();
        let written = literal.to_string();
        let Some(string) = string_of(token) else {
            let text = match Lit::new(literal.clone()) {
                Lit::Char(character) => character.value().to_string(),
                Lit::ByteStr(bytes) => String::from_utf8_lossy(&bytes.value()).into_owned(),
                _ => written,
            };
            self.slip(span, format!("a literal is a string in double quotes: write `{text:?}`"));
            cursor.take();
            return Some(TermKind::Literal(Literal { text, any_case: false }));
        };
        cursor.take();
        let (text, suffix, is_raw) = (string.value(), string.suffix(), written.starts_with('r'));
        let any_case = suffix == "i";
        if any_case && is_raw {
            self.slip(span, "a regular expression takes no `i` after it; start it with `(?i)`");
        } else if !any_case && !suffix.is_empty() {
            self.slip(span, format!("Rust reads `{suffix}` as a suffix of this literal; put a space before it"));
            cursor.put_back(Ident::new(suffix, span).into());
            self.after_suffix = true;
        }
        Some(if is_raw { TermKind::Regex(text) } else { TermKind::Literal(Literal { text, any_case }) })
    }

    /// Makes every term, so that none is too deep to walk or drop.
    fn term(&mut self, mut kind: TermKind, span: Span, mut height: usize) -> Term {
        if height > MAX_DEPTH {
            self.error(
                span,
                format!("groups and repetitions nest more than {MAX_DEPTH} deep here, which is the limit"),
            );
            (kind, height) = (TermKind::Broken, 0);
        }
        Term { kind, span, attributes: Vec::new(), label: None, tilde: None, height, doubtful: self.recovering }
    }
}

fn take_label(cursor: &mut Cursor) -> Option<Ident> {
    if !cursor.is_punct(1, ':') || cursor.is_path_separator(1) {
        return None;
    }
    let label = cursor.take_ident()?;
    cursor.take();
    Some(label)
}

fn starts_atom(cursor: &Cursor) -> bool {
    matches!(cursor.peek(0), Some(TokenTree::Ident(_) | TokenTree::Literal(_)))
        || cursor.group(0, Delimiter::Parenthesis).is_some()
}
