//! A position among the tokens of a block.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use syn::{Lit, LitStr};

use super::rust_code::{captured_names, with_visible_groups};
use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::name_of;
use crate::span::{FragmentId, Span};

/// A name, and where it was written.
#[derive(Clone)]
pub(crate) struct Name {
    /// The name without any `r#`. Names are equal if this is.
    pub text: String,
    pub ident: Ident,
    pub span: Span,
}

impl Name {
    pub fn new(ident: Ident, span: Span) -> Self {
        Self { text: name_of(&ident), ident, span }
    }

    /// Another name in the place of this one.
    pub fn respelled(&self, text: &str) -> Self {
        Self::new(Ident::new(text, self.span.rust), self.span)
    }

    /// An error at this name, and about what it names.
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span, message).about(&self.text)
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.ident.fmt(f)
    }
}

struct Token {
    tree: TokenTree,
    /// As it was written. A group has only its opening bracket.
    text: String,
    span: Span,
    /// Where the tokens inside a group are.
    inside: Range<usize>,
    /// The outermost invisible group that starts with it, and how many tokens of its row that has.
    invisible: Option<(Group, usize)>,
}

/// Some tokens between one pair of brackets, without the invisible groups that `macro_rules!` adds.
///
/// It ignores the spacing of punctuation, because `macro_rules!` loses that: `**` arrives as `* *`.
#[derive(Clone)]
pub(crate) struct Cursor {
    /// All tokens of the block, with those of each group side by side.
    all: Rc<Vec<Token>>,
    rest: Range<usize>,
    previous: Span,
    /// Whether the block has any invisible group.
    has_invisible: bool,
}

impl Cursor {
    /// Gives each token its [`Span`].
    pub fn new(tokens: TokenStream, fragment: Option<FragmentId>) -> Self {
        let (mut all, mut count) = (Vec::new(), 0);
        // The tokens so far of the current group, and those of the groups around it.
        let (mut row, mut outer): (Vec<Token>, Vec<Vec<Token>>) = Default::default();
        // The streams being read, each with its group and the place of that in its row.
        let mut open: Vec<(_, Option<(Group, usize)>)> = vec![(tokens.into_iter(), None)];
        while let Some((stream, _)) = open.last_mut() {
            let Some(tree) = stream.next() else {
                let Some((_, Some((group, first)))) = open.pop() else { break };
                if group.delimiter() != Delimiter::None {
                    let start = all.len();
                    all.extend(std::mem::replace(&mut row, outer.pop().unwrap_or_default()));
                    row[first].inside = start..all.len();
                } else if first < row.len() {
                    row[first].invisible = Some((group, row.len() - first));
                }
                continue;
            };
            let span = Span { rust: tree.span(), fragment, token: Some(count) };
            count += 1;
            let TokenTree::Group(group) = &tree else {
                push_leaf(&mut row, tree, span);
                continue;
            };
            open.push((group.stream().into_iter(), Some((group.clone(), row.len()))));
            let bracket = match group.delimiter() {
                Delimiter::Parenthesis => "(",
                Delimiter::Bracket => "[",
                Delimiter::Brace => "{",
                Delimiter::None => continue,
            };
            row.push(Token { tree, text: bracket.to_owned(), span, inside: 0..0, invisible: None });
            outer.push(std::mem::take(&mut row));
        }
        let rest = all.len()..all.len() + row.len();
        all.append(&mut row);
        let has_invisible = all.iter().any(|token| token.invisible.is_some());
        Self { all: Rc::new(all), rest, previous: Span::call_site(), has_invisible }
    }

    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn len(&self) -> usize {
        self.rest.len()
    }

    fn token(&self, ahead: usize) -> Option<&Token> {
        self.all[self.rest.start..self.rest.end].get(ahead)
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.token(ahead).map(|token| &token.tree)
    }

    /// The text of a token, the opening bracket of a group, or nothing past the end.
    pub fn text(&self, ahead: usize) -> &str {
        self.token(ahead).map_or("", |token| &token.text)
    }

    /// Where the next token stands, or at the end the last one.
    pub fn span(&self) -> Span {
        self.token(0).map_or(self.previous, |token| token.span)
    }

    /// Where the token taken last stands. At the start of a group, that is the group.
    pub fn previous(&self) -> Span {
        self.previous
    }

    /// The tokens from `first` to the one taken last.
    pub fn place_from(&self, first: Span) -> Place {
        Place { first, last: self.previous }
    }

    /// Whether this word, bracket or row of signs stands there.
    pub fn is(&self, ahead: usize, text: &str) -> bool {
        match token_count(text) {
            1 => self.text(ahead) == text,
            count => (0..count).all(|at| self.text(ahead + at) == &text[at..=at]),
        }
    }

    pub fn is_name(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Ident(_)))
    }

    pub fn is_literal(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Literal(_)))
    }

    pub fn name(&self, ahead: usize) -> Option<Name> {
        let Token { tree: TokenTree::Ident(ident), span, .. } = self.token(ahead)? else { return None };
        Some(Name::new(ident.clone(), *span))
    }

    /// The string literal there, raw or not.
    pub fn string(&self, ahead: usize) -> Option<LitStr> {
        string_of(self.peek(ahead)?)
    }

    /// What is inside the group there, if it opens with `bracket`.
    pub fn group(&self, ahead: usize, bracket: &str) -> Option<Self> {
        let token = self.token(ahead).filter(|token| token.text == bracket)?;
        Some(Self { rest: token.inside.clone(), previous: token.span, ..self.clone() })
    }

    /// Takes so many tokens, or all that are left.
    pub fn take(&mut self, count: usize) -> Self {
        let end = self.rest.end.min(self.rest.start + count);
        let taken = Self { rest: self.rest.start..end, ..self.clone() };
        self.previous = self.all[taken.rest.clone()].last().map_or(self.previous, |token| token.span);
        self.rest.start = end;
        taken
    }

    /// Takes this word or row of signs, if it is next.
    pub fn eat(&mut self, text: &str) -> bool {
        self.is(0, text) && !self.take(token_count(text)).is_empty()
    }

    pub fn take_name(&mut self) -> Option<Name> {
        self.name(0).inspect(|_| _ = self.take(1))
    }

    pub fn take_string(&mut self) -> Option<String> {
        self.string(0).map(|string| string.value()).inspect(|_| _ = self.take(1))
    }

    pub fn take_group(&mut self, bracket: &str) -> Option<Self> {
        self.group(0, bracket).inspect(|_| _ = self.take(1))
    }

    /// Takes all that is left, as entries with commas between them.
    pub fn take_list(&mut self, entry: &mut dyn FnMut(&mut Self) -> Result<(), Diagnostic>) -> Result<(), Diagnostic> {
        while !self.is_empty() {
            entry(self)?;
            if !self.eat(",") && !self.is_empty() {
                return Err(self.expected("`,`"));
            }
        }
        Ok(())
    }

    /// Takes all before the first token outside of `<..>` that `stops` accepts, and never a `;`.
    pub fn take_until(&mut self, stops: fn(&Self, usize) -> bool) -> Self {
        let (mut at, mut open) = (0, 0_usize);
        while at < self.len() && !self.is(at, ";") && !(open == 0 && stops(self, at)) {
            open = (open + usize::from(self.is(at, "<"))).saturating_sub(usize::from(self.closes_angle(at)));
            at += 1;
        }
        self.take(at)
    }

    /// Takes a Rust type, which ends before a `=` or a literal.
    pub fn take_type(&mut self) -> TokenStream {
        self.take_until(|this, at| this.is(at, "=") || this.is_literal(at)).stream()
    }

    /// Takes a Rust path, such as `::a::b::<T>::c` or `<T as U>::f`, if one is next.
    pub fn take_rust_path(&mut self) -> Option<TokenStream> {
        let mut length = if self.is(0, "::") { 2 } else { 0 };
        loop {
            length += if self.is_name(length) { 1 } else { self.angles_length(length)? };
            if !self.is(length, "::") {
                return Some(self.take(length).stream());
            }
            length += 2;
        }
    }

    /// Takes `<..>` if that is next, and gives what stands between its commas: one entry or more.
    pub fn take_angles(&mut self) -> Option<Vec<Self>> {
        let length = self.angles_length(0)?;
        self.take(1);
        let (mut inside, mut entries) = (self.take(length - 2), Vec::new());
        self.take(1);
        while entries.is_empty() || !inside.is_empty() {
            let entry = inside.take_until(|this, at| this.is(at, ","));
            inside.take(1);
            entries.push(if entry.is_empty() { Self { previous: inside.previous, ..entry } } else { entry });
        }
        Some(entries)
    }

    fn closes_angle(&self, at: usize) -> bool {
        self.is(at, ">") && !(at > 0 && self.is(at - 1, "-"))
    }

    fn angles_length(&self, start: usize) -> Option<usize> {
        // A bound keeps a long run of `<` linear.
        const MAX_TOKENS: usize = 256;
        let mut open = 0;
        let places = start..self.len().min(start + MAX_TOKENS);
        let end = places.take_while(|&at| self.is(start, "<") && !self.is(at, ";")).find(|&at| {
            open += i32::from(self.is(at, "<")) - i32::from(self.closes_angle(at));
            open == 0
        });
        Some(end? + 1 - start)
    }

    /// The tokens that are left.
    pub fn stream(&self) -> TokenStream {
        self.all[self.rest.clone()].iter().map(|token| token.tree.clone()).collect()
    }

    /// The same as Rust code, in which each piece from a `macro_rules!` macro stays together.
    pub fn code(&self) -> TokenStream {
        let (mut trees, mut at) = (Vec::new(), 0);
        while let Some(token) = self.token(at) {
            let whole = token.invisible.clone().filter(|(_, length)| at + length <= self.len());
            let (tree, length) =
                whole.map_or_else(|| (token.tree.clone(), 1), |(group, length)| (group.into(), length));
            trees.push(tree);
            at += length;
        }
        let code = trees.into_iter().collect();
        if self.has_invisible { with_visible_groups(code) } else { code }
    }

    /// The names at any depth. In Rust code, `only_variables` leaves out members and the parts of paths, and adds what
    /// format strings read.
    pub fn names(&self, only_variables: bool) -> Vec<Name> {
        let (mut found, mut pending) = (Vec::new(), vec![self.clone()]);
        while let Some(row) = pending.pop() {
            for at in 0..row.len() {
                let follows = |signs: &str| at >= signs.len() && row.is(at - signs.len(), signs);
                let is_qualified = follows(".") && !follows("..") || follows("::") || row.is(at + 1, "::");
                found.extend(row.name(at).filter(|_| !(only_variables && is_qualified)));
                let Some(inside) = ["(", "[", "{"].iter().find_map(|bracket| row.group(at, bracket)) else { continue };
                if only_variables && follows("!") && at >= 2 && row.is_name(at - 2) && !row.is(at - 2, "matches") {
                    found.extend((0..inside.len()).flat_map(|at| inside.captures(at)));
                }
                pending.push(inside);
            }
        }
        found
    }

    /// What the token there reads, if it is a format string.
    fn captures(&self, ahead: usize) -> Vec<Name> {
        let Some((string, &Token { span, .. })) = self.string(ahead).zip(self.token(ahead)) else { return Vec::new() };
        captured_names(&string.value(), span.rust).into_iter().map(|name| Name::new(name, span)).collect()
    }

    /// The error for a next token that is not `what`.
    pub fn expected(&self, what: &str) -> Diagnostic {
        let found = match self.peek(0) {
            None => "nothing more".to_owned(),
            Some(TokenTree::Literal(_)) => "a literal".to_owned(),
            Some(_) => format!("`{}`", self.text(0)),
        };
        Diagnostic::error(self.span(), format!("expected {what}, found {found}"))
    }
}

/// Rust reads `"("S` as one literal with a suffix. A grammar means two tokens, so the name follows with the same span.
fn push_leaf(row: &mut Vec<Token>, tree: TokenTree, span: Span) {
    let text = tree.to_string();
    let suffix = if text.ends_with('"') { None } else { string_of(&tree).map(|string| string.suffix().to_owned()) };
    row.push(Token { tree, text, span, inside: 0..0, invisible: None });
    if let Some(text) = suffix.filter(|suffix| !suffix.is_empty() && suffix != "i") {
        row.push(Token { tree: Ident::new(&text, span.rust).into(), text, span, inside: 0..0, invisible: None });
    }
}

/// Each sign is a token of its own.
fn token_count(text: &str) -> usize {
    if text.len() > 1 && text.as_bytes()[0].is_ascii_punctuation() { text.len() } else { 1 }
}

fn string_of(token: &TokenTree) -> Option<LitStr> {
    let TokenTree::Literal(literal) = token else { return None };
    if let Lit::Str(string) = Lit::new(literal.clone()) { Some(string) } else { None }
}
