//! Reads the symbols of productions and the parts of patterns.

use proc_macro2::TokenTree;
use syn::Lit;

use super::{Cursor, Cut, Excluded, Exclusion, MAX_DEPTH, Mention, Name, Parser, Term, TermKind};
use crate::diagnostic::Diagnostic;
use crate::grammar::Length;
use crate::grammar::Literal;
use crate::span::Span;

impl Parser {
    /// Reads up to the end of the item or, if `depth` groups are open, of the innermost.
    pub(super) fn body(&mut self, cursor: &mut Cursor, depth: usize) -> Term {
        let (span, mut terms, mut bars) = (cursor.span(), Vec::new(), Vec::new());
        terms.extend(self.sequence(cursor, depth));
        while cursor.eat("|") {
            bars.push((terms.len(), cursor.previous()));
            terms.extend(self.sequence(cursor, depth));
        }
        Term { doubtful: self.recovering, ..Term::new(TermKind::Group(bars), terms, span) }
    }

    fn ends_sequence(&self, cursor: &Cursor, depth: usize) -> bool {
        cursor.is_empty() || cursor.is(0, "|") || depth == 0 && (cursor.is(0, "=>") || self.at_end(cursor))
    }

    fn sequence(&mut self, cursor: &mut Cursor, depth: usize) -> Vec<Term> {
        let mut terms = Vec::new();
        let mut tilde = None;
        while !self.ends_sequence(cursor, depth) {
            if cursor.eat("~") {
                if terms.is_empty() || tilde.is_some() {
                    self.needless(cursor.previous(), "`~` joins two symbols, and there is none before this one");
                } else {
                    tilde = Some(cursor.previous());
                }
            } else if let Some(term) = self.labelled(cursor, depth) {
                terms.push(Term { tilde: tilde.take(), ..term });
            } else if !self.ends_sequence(cursor, depth) {
                cursor.take(1);
            }
        }
        if let Some(span) = tilde {
            self.needless(span, "`~` joins two symbols, and there is none after this one");
        }
        terms
    }

    /// Reads a term with its attributes and label, or reports that there is none.
    fn labelled(&mut self, cursor: &mut Cursor, depth: usize) -> Option<Term> {
        let attributes = self.attributes(cursor, false);
        let label = take_label(cursor);
        let mut lookaheads = Vec::new();
        while matches!(cursor.text(0), "!" | "&") {
            lookaheads.push((cursor.is(0, "&"), cursor.take(1).span()));
        }
        let mut term = self.atom(cursor, depth)?;
        while matches!(cursor.text(0), "?" | "*" | "+" | "-") || super::counts::is_next(cursor) || starts_bound(cursor)
        {
            term = self.postfix(cursor, depth, term);
        }
        for (positive, span) in lookaheads.into_iter().rev() {
            term = self.finish(cursor, Term::new(TermKind::Lookahead { positive }, vec![term], span));
        }
        Some(Term { attributes, label, ..term })
    }

    fn postfix(&mut self, cursor: &mut Cursor, depth: usize, term: Term) -> Term {
        let (start, span, mut inner) = (term.span, cursor.span(), vec![term]);
        let kind = if cursor.eat("?") {
            TermKind::Optional
        } else if let Some(inside) = cursor.take_group("{") {
            TermKind::Repeat { span, length: self.count(&inside, span), trailing: false }
        } else if cursor.is(0, "-") || cursor.is(0, ">") {
            TermKind::Minus(self.exclusions(cursor))
        } else {
            let sign = if cursor.take(1).is(0, "+") { "+" } else { "*" };
            // Of three signs, the last two are the pair: `X+ ++ ","`.
            let separated = !cursor.is(1, sign) && cursor.eat(sign);
            let trailing = separated && cursor.eat("?");
            if separated {
                inner.extend(self.separator(cursor, depth, sign, span));
            }
            TermKind::Repeat { span, length: if sign == "+" { Length::SOME } else { Length::ANY }, trailing }
        };
        self.finish(cursor, Term::new(kind, inner, start))
    }

    /// Reads what follows a double `sign`, which stands at `span`.
    fn separator(&mut self, cursor: &mut Cursor, depth: usize, sign: &str, span: Span) -> Option<Term> {
        if let Some(label) = take_label(cursor) {
            self.report(Diagnostic::error(label.span, "a separator gives no value, so it cannot have a label"));
        }
        if (cursor.is_name(0) || cursor.is_literal(0) || cursor.is(0, "(")) && !self.ends_sequence(cursor, depth) {
            return self.atom(cursor, depth);
        }
        let message = format!("`{sign}{sign}` needs a separator after it, as in `X {sign}{sign} \",\"`");
        self.fail(Diagnostic::error(span, message));
        None
    }

    fn exclusions(&mut self, cursor: &mut Cursor) -> Vec<Exclusion> {
        let mut exclusions = Vec::new();
        while cursor.is(0, "-") || starts_bound(cursor) {
            let span = cursor.span();
            let cut = [Cut::Deep, Cut::Looser, Cut::NotTighter, Cut::Root].into_iter().find(|it| cursor.eat(it.text()));
            let cut = cut.unwrap_or(Cut::Root);
            let targets = match cut {
                Cut::Root | Cut::Deep => self.one_or_list(cursor, Self::excluded),
                _ => Vec::from_iter(self.path_in_symbol(cursor, "one production's name, as in `Expr >= Add`")),
            };
            exclusions.extend(targets.into_iter().map(|target| Exclusion { span, cut, target }));
        }
        exclusions
    }

    /// Reads a path, and reports a list after it that only a `priority` line can have.
    fn path_in_symbol(&mut self, cursor: &mut Cursor, what: &str) -> Option<Excluded> {
        let path = self.path(cursor, what)?;
        if let Some(inside) = cursor.group(0, "(").filter(|inside| inside.is_name(0) && inside.is(1, ",")) {
            let (outer, first) = (super::term::path_text(&path), inside.text(0));
            let message = format!("in a symbol each operator has a path of its own, as in `{outer}::{first}`");
            self.fail(Diagnostic::error(cursor.take(1).span(), message));
        }
        Some(Excluded::Path(path))
    }

    fn excluded(&mut self, cursor: &mut Cursor) -> Option<Excluded> {
        if let Some((word, span)) = self.word(cursor) {
            return Some(Excluded::Word(word, span));
        } else if !cursor.is_name(0) {
            self.expected(cursor, "a production's name, a word in quotes or `keywords` after `-`");
        }
        self.path_in_symbol(cursor, "a production's name")
    }

    fn atom(&mut self, cursor: &mut Cursor, depth: usize) -> Option<Term> {
        let span = cursor.span();
        let was_suffix = span == cursor.previous();
        let term = if let Some(inside) = cursor.take_group("(") {
            Term { span, ..self.nested(inside, depth) }
        } else if let Some(clauses) = self.clauses(cursor, depth) {
            Term::new(TermKind::AnyOrder, clauses, span)
        } else if let Some(name) = cursor.take_name() {
            let (mention, arguments) = self.mention(name, cursor, depth);
            Term { doubtful: was_suffix, ..Term::new(TermKind::Name(mention), arguments, span) }
        } else if let Some(kind) = self.literal(cursor) {
            Term::new(kind, Vec::new(), span)
        } else {
            let mut error = cursor.expected("a name, a literal or `(`");
            error.headline += match cursor.text(0) {
                "," => "; spaces separate symbols, and `;` ends a production",
                "[" => "; an optional part is `(..)?`, and a character class is `r\"[..]\"` in a token",
                "<" if cursor.is(1, "=") => "; text to match goes in quotes, and a level after `>=` or `>`",
                "" | "{" | ";" | "|" | "~" | "#" => "",
                _ => "; text to match goes in quotes",
            };
            self.fail(error);
            return None;
        };
        Some(self.finish(cursor, term))
    }

    /// Reads `any_order(X, Y?)` if that is next. Without a comma, the word may be a name of the grammar's own.
    fn clauses(&mut self, cursor: &mut Cursor, depth: usize) -> Option<Vec<Term>> {
        let mut inside = cursor.group(1, "(").filter(|_| cursor.is(0, "any_order"))?;
        let mut entries = vec![inside.take_until(|this, at| this.is(at, ","))];
        if !inside.is(0, ",") {
            return None;
        }
        cursor.take(2);
        while inside.eat(",") && !inside.is_empty() {
            if inside.is(0, ",") {
                self.expected(&inside, "a symbol as a clause");
            }
            entries.push(inside.take_until(|this, at| this.is(at, ",")));
        }
        if !inside.is_empty() {
            self.expected(&inside, "`,` or `)`");
        }
        let clause = |mut entry: Cursor| {
            let mut body = self.nested(entry.take(entry.len()), depth);
            if body.inner.len() == 1 && body.bars().is_empty() {
                body.inner.remove(0)
            } else {
                self.finish(&entry, body)
            }
        };
        Some(entries.into_iter().map(clause).collect())
    }

    /// Reads all of a group or an argument. Past the limit it reads nothing, and leaves the error to `finish`.
    fn nested(&mut self, mut inside: Cursor, depth: usize) -> Term {
        if depth == MAX_DEPTH {
            return Term { height: MAX_DEPTH + 1, ..Term::new(TermKind::Broken, Vec::new(), inside.span()) };
        }
        self.body(&mut inside, depth + 1)
    }

    /// Reads the `<X, ..>` after a name, if it has any. An argument of several symbols is a group.
    pub(super) fn mention(&mut self, name: Name, cursor: &mut Cursor, depth: usize) -> (Mention, Vec<Term>) {
        let (span, entries) = (cursor.span(), cursor.take_angles());
        let mention = Mention { name, angle: entries.is_some().then_some(span), instance: None };
        if entries.is_some() && goes_on_with_level(cursor) {
            let relation = if cursor.is(0, "=") { ">=" } else { ">" };
            let message =
                format!("this `>` ends the arguments; put a level in parentheses: `Sort<(Expr {relation} Add)>`");
            self.fail(Diagnostic::error(cursor.previous(), message));
        }
        let argument = |mut entry: Cursor| {
            if entry.is_empty() {
                self.expected(&entry, "a symbol as an argument");
            }
            let mut body = self.nested(entry.take(entry.len()), depth);
            match (&body.inner[..], body.bars()) {
                ([only], []) if only.label.is_none() && only.attributes.is_empty() => body.inner.remove(0),
                _ => self.finish(&entry, body),
            }
        };
        (mention, entries.into_iter().flatten().map(argument).collect())
    }

    /// Takes a literal that is not a regular expression, if one is next.
    pub(super) fn word(&mut self, cursor: &mut Cursor) -> Option<(Literal, Span)> {
        let span = cursor.span();
        if let TermKind::Literal(literal) = self.literal(cursor)? {
            return Some((literal, span));
        }
        self.fail(Diagnostic::error(span, "expected a word in plain quotes, found a regular expression"));
        None
    }

    /// Takes a literal or a regular expression, if one is next.
    fn literal(&mut self, cursor: &mut Cursor) -> Option<TermKind> {
        let TokenTree::Literal(literal) = cursor.peek(0)?.clone() else { return None };
        let taken = cursor.take(1);
        let (written, error) = (taken.text(0), |message: &str| Diagnostic::error(taken.span(), message));
        let string = match Lit::new(literal) {
            Lit::Str(string) => string,
            other => {
                let text = match other {
                    Lit::Char(character) => character.value().to_string(),
                    Lit::ByteStr(bytes) => String::from_utf8_lossy(&bytes.value()).into_owned(),
                    _ => written.to_owned(),
                };
                let meant = format!("{text:?}");
                self.report(
                    error(&format!("a literal is a string in double quotes: write `{meant}`")).replace_with(&meant),
                );
                return Some(TermKind::Literal(Literal::exact(text)));
            }
        };
        let (text, suffix, is_raw) = (string.value(), string.suffix(), written.starts_with('r'));
        let any_case = suffix == "i";
        if any_case && is_raw {
            self.report(error("a regular expression takes no `i` after it; start it with `(?i)`"));
        } else if !any_case && !suffix.is_empty() {
            let message = format!("Rust reads `{suffix}` as a suffix of this literal; put a space before it");
            let spaced = format!("{} {suffix}", written.strip_suffix(suffix).unwrap_or(written));
            self.report(error(&message).replace_with(&spaced));
        }
        Some(if is_raw { TermKind::Regex(text) } else { TermKind::Literal(Literal { text, any_case }) })
    }

    /// Ends a term at the token taken last. Every term passes here, so that none is too deep to walk or drop.
    fn finish(&mut self, cursor: &Cursor, mut term: Term) -> Term {
        if term.height > MAX_DEPTH {
            let message = format!("groups and repetitions nest more than {MAX_DEPTH} deep here, which is the limit");
            self.fail(Diagnostic::error(term.span, message));
            term.discard();
        }
        Term { place: Some(cursor.place_from(term.span)), doubtful: term.doubtful || self.recovering, ..term }
    }
}

/// Whether `>=`, or `>` and a name, is next.
fn starts_bound(cursor: &Cursor) -> bool {
    cursor.is(0, ">=") || cursor.is(0, ">") && cursor.is_name(1)
}

/// Whether what follows the `>` of some arguments can only be the rest of `Sort<Expr >= Add>` or the like.
fn goes_on_with_level(cursor: &Cursor) -> bool {
    let name = usize::from(cursor.is(0, "="));
    let closes = cursor.is(name + 1, ">") && (name == 1 || !cursor.is_name(2) && !cursor.is(2, "="));
    cursor.is_name(name) && (closes || cursor.is(name + 1, ",") || cursor.is(name + 1, "::"))
}

fn take_label(cursor: &mut Cursor) -> Option<Name> {
    if !cursor.is(1, ":") || cursor.is(1, "::") {
        return None;
    }
    cursor.take_name().inspect(|_| _ = cursor.take(1))
}
