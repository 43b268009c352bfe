//! A position in one level of a token stream.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::{Lit, LitStr};

/// The tokens between one pair of delimiters, without the invisible groups that `macro_rules!` adds.
///
/// It ignores the spacing of punctuation, because `macro_rules!` loses that: `**` arrives as `* *`.
#[derive(Clone)]
pub(crate) struct Cursor {
    /// Last to first, so that taking one and putting one back are cheap.
    rest: Vec<TokenTree>,
    previous: Span,
}

impl Cursor {
    /// `start` is blamed if there are no tokens.
    pub fn new(tokens: TokenStream, start: Span) -> Self {
        let mut pending: Vec<TokenTree> = tokens.into_iter().collect();
        let mut rest = Vec::with_capacity(pending.len());
        while let Some(token) = pending.pop() {
            match token {
                TokenTree::Group(group) if group.delimiter() == Delimiter::None => pending.extend(group.stream()),
                token => rest.push(token),
            }
        }
        Self { rest, previous: start }
    }

    pub fn inside(group: &Group) -> Self {
        Self::new(group.stream(), group.span())
    }

    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn len(&self) -> usize {
        self.rest.len()
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.rest.get(self.rest.len().checked_sub(ahead + 1)?)
    }

    pub fn take(&mut self) -> Option<TokenTree> {
        let token = self.rest.pop()?;
        self.previous = token.span();
        Some(token)
    }

    pub fn put_back(&mut self, token: TokenTree) {
        self.rest.push(token);
    }

    /// Where the next token stands, or at the end the last one.
    pub fn span(&self) -> Span {
        self.peek(0).map_or(self.previous, TokenTree::span)
    }

    /// Where the token taken last stands.
    pub fn previous(&self) -> Span {
        self.previous
    }

    pub fn is_punct(&self, ahead: usize, wanted: char) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Punct(punct)) if punct.as_char() == wanted)
    }

    pub fn is_word(&self, ahead: usize, word: &str) -> bool {
        self.ident(ahead).is_some_and(|ident| ident == word)
    }

    pub fn is_path_separator(&self, ahead: usize) -> bool {
        self.is_punct(ahead, ':') && self.is_punct(ahead + 1, ':')
    }

    pub fn ident(&self, ahead: usize) -> Option<&Ident> {
        match self.peek(ahead)? {
            TokenTree::Ident(ident) => Some(ident),
            _ => None,
        }
    }

    pub fn group(&self, ahead: usize, delimiter: Delimiter) -> Option<&Group> {
        match self.peek(ahead)? {
            TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
            _ => None,
        }
    }

    pub fn take_punct(&mut self, wanted: char) -> bool {
        self.is_punct(0, wanted) && self.take().is_some()
    }

    pub fn take_word(&mut self, word: &str) -> bool {
        self.is_word(0, word) && self.take().is_some()
    }

    pub fn take_ident(&mut self) -> Option<Ident> {
        let ident = self.ident(0)?.clone();
        self.take();
        Some(ident)
    }

    pub fn take_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let group = self.group(0, delimiter)?.clone();
        self.take();
        Some(group)
    }

    /// Takes a Rust type or path: all before a `;`, or before a `=` or literal outside of `<..>`.
    pub fn take_rust(&mut self) -> TokenStream {
        let mut tokens = Vec::new();
        let mut angles = 0_usize;
        while !self.is_empty() && !self.is_punct(0, ';') {
            if angles == 0 && (self.is_punct(0, '=') || matches!(self.peek(0), Some(TokenTree::Literal(_)))) {
                break;
            } else if self.is_punct(0, '-') && self.is_punct(1, '>') {
                tokens.extend(self.take());
            } else if self.is_punct(0, '<') {
                angles += 1;
            } else if self.is_punct(0, '>') {
                angles = angles.saturating_sub(1);
            }
            tokens.extend(self.take());
        }
        tokens.into_iter().collect()
    }

    /// Takes a Rust path, such as `::a::b::<T>::c` or `<T as U>::f`, if one is next.
    pub fn take_rust_path(&mut self) -> Option<TokenStream> {
        let mut tokens = Vec::new();
        let mut length = if self.is_path_separator(0) { 2 } else { 0 };
        loop {
            length += if self.ident(length).is_some() { 1 } else { self.angles_length(length)? };
            if !self.is_path_separator(length) {
                break;
            }
            length += 2;
        }
        for _ in 0..length {
            tokens.extend(self.take());
        }
        Some(tokens.into_iter().collect())
    }

    /// Takes `<..>` if that is next, and gives the place of its `<` and what stands between its commas.
    pub fn take_angles(&mut self) -> Option<(Span, Vec<Self>)> {
        let (span, length) = (self.span(), self.angles_length(0)?);
        self.take();
        let (mut entries, mut entry, mut open) = (Vec::new(), TokenStream::new(), 0);
        for _ in 2..length {
            open += i32::from(self.is_punct(0, '<')) - i32::from(self.is_punct(0, '>'));
            if open == 0 && self.take_punct(',') {
                entries.push(Self::new(std::mem::take(&mut entry), self.previous));
            } else {
                entry.extend(self.take());
            }
        }
        self.take();
        if !entry.is_empty() || entries.is_empty() {
            entries.push(Self::new(entry, span));
        }
        Some((span, entries))
    }

    fn angles_length(&self, start: usize) -> Option<usize> {
        // A bound keeps a long run of `<` linear.
        const MAX_TOKENS: usize = 256;
        let mut open = 0;
        for at in start..self.len().min(start + MAX_TOKENS) {
            if self.is_punct(at, '<') {
                open += 1;
            } else if open == 0 || self.is_punct(at, ';') {
                break;
            } else if self.is_punct(at, '>') && !self.is_punct(at - 1, '-') {
                open -= 1;
                if open == 0 {
                    return Some(at + 1 - start);
                }
            }
        }
        None
    }

    /// The next token, for a message.
    pub fn describe(&self) -> String {
        match self.peek(0) {
            None => "nothing more".to_owned(),
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Brace => "`{`".to_owned(),
                Delimiter::Bracket => "`[`".to_owned(),
                Delimiter::Parenthesis | Delimiter::None => "`(`".to_owned(),
            },
            Some(TokenTree::Literal(_)) => "a literal".to_owned(),
            Some(token) => format!("`{token}`"),
        }
    }
}

/// The token as a string literal, raw or not.
pub(crate) fn string_of(token: &TokenTree) -> Option<LitStr> {
    let TokenTree::Literal(literal) = token else { return None };
    match Lit::new(literal.clone()) {
        Lit::Str(string) => Some(string),
        _ => None,
    }
}
