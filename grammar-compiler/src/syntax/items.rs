//! Reads items and productions, and finds the next one after an error.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};

use super::attributes::attribute_length;
use super::spelling::{did_you_mean, nearest};
use super::{
    Attribute, Body, Cursor, Definition, Matcher, Parser, Production, Skip, Soft, Sort, State, Token, name_of,
};
use crate::grammar::Origin;

const ITEM_WORDS: [&str; 9] = ["state", "token", "skip", "soft", "priority", "fragment", "export", "use", "alias"];

/// The words that start an item, but for those that this block also has as names.
pub(super) fn words_not_declared(cursor: &Cursor) -> Vec<&'static str> {
    let mut words = ITEM_WORDS.to_vec();
    for at in 0..cursor.len() {
        if let Some(name) = cursor.ident(at)
            && (opens_sort(cursor, at + 1) || at > 0 && cursor.is_word(at - 1, "token"))
        {
            words.retain(|word| name != word);
        }
    }
    words
}

fn opens_sort(cursor: &Cursor, ahead: usize) -> bool {
    cursor.is_punct(ahead, '=') || cursor.is_punct(ahead, '<') || cursor.group(ahead, Delimiter::Brace).is_some()
}

/// The word of the item that starts here, unless that is a sort.
fn item_word(cursor: &Cursor) -> Option<&'static str> {
    let name = cursor.ident(0).filter(|_| !opens_sort(cursor, 1))?;
    ITEM_WORDS.into_iter().find(|word| name == word)
}

/// Whether nothing starts here. Straight after an error, that is the rest of the same mistake.
fn is_debris(cursor: &Cursor) -> bool {
    cursor.ident(0).is_none() && attribute_length(cursor, 0).is_none()
}

impl Parser {
    /// Reads one item, and takes at least one token.
    pub(super) fn item(&mut self, cursor: &mut Cursor) {
        self.recovering &= is_debris(cursor);
        let attributes = self.attributes(cursor, true);
        if cursor.is_empty() {
            if let Some(last) = attributes.last() {
                self.error(last.span, "expected an item after this attribute");
            }
            return;
        }
        let pub_span = cursor.span();
        let public = cursor.take_word("pub");
        if public && let Some(group) = cursor.take_group(Delimiter::Parenthesis) {
            self.slip(group.span(), "`pub` marks an entry point and takes no scope; all generated types are `pub`");
        }
        if let Some(word) = item_word(cursor).or_else(|| self.misspelt_item_word(cursor)) {
            if public && word == "fragment" {
                self.slip(pub_span, "a fragment is always `pub`; write `export Name;` to get a parser as well");
            } else if public {
                self.slip(pub_span, "only a sort can be `pub`");
            }
            self.worded_item(cursor, word, attributes);
        } else if let Some(name) = cursor.take_ident() {
            self.sort(cursor, attributes, public, name);
        } else {
            self.expected(cursor, "a sort, `token`, `skip`, `soft` or `priority`");
            self.block.has_unseen_names |= opens_sort(cursor, 0);
            self.skip_stray(cursor);
        }
    }

    /// Reports a word before an item that starts none. Gives the word that was meant, or else skips it.
    fn misspelt_item_word(&mut self, cursor: &mut Cursor) -> Option<&'static str> {
        let word = cursor.ident(0)?;
        let before_name = cursor.ident(1).is_some();
        if !before_name && !matches!(cursor.peek(1), Some(TokenTree::Literal(_))) {
            return None;
        }
        let meant = nearest(&word.to_string(), ITEM_WORDS.into_iter().chain(["pub"]));
        if meant.is_none() && !(before_name && opens_sort(cursor, 2)) {
            return None;
        }
        let message = format!("`{word}` starts no item{}", did_you_mean(meant));
        if meant.is_some_and(|meant| meant != "pub") {
            self.slip(word.span(), message);
            return meant;
        }
        self.error(word.span(), message);
        self.block.incomplete = true;
        cursor.take();
        None
    }

    fn worded_item(&mut self, cursor: &mut Cursor, word: &str, attributes: Vec<Attribute>) {
        let span = cursor.span();
        cursor.take();
        if word != "token" && word != "skip" {
            self.block.other_attributes.extend_from_slice(&attributes);
        }
        match word {
            "token" => self.token(cursor, attributes),
            "skip" => {
                if cursor.is_word(0, "extern") {
                    self.error(cursor.span(), "only a token can be `extern`; define one, and write `skip Name;`");
                }
                let body = self.body(cursor, 0);
                self.block.skips.push(Skip { attributes, body, origin: Origin::default() });
            }
            "fragment" | "export" => self.header(cursor, span, word == "export", &attributes),
            "alias" => self.alias(cursor),
            "state" => match cursor.take_rust() {
                ty if ty.is_empty() => self.expected(cursor, "the type of the state"),
                ty => self.block.states.push(State { ty, span, origin: Origin::default(), route: Vec::new() }),
            },
            "soft" => self.soft(cursor),
            "priority" => self.priority(cursor),
            "use" => self.use_item(cursor),
            _ => {}
        }
        self.end(cursor);
    }

    fn token(&mut self, cursor: &mut Cursor, attributes: Vec<Attribute>) {
        let Some(name) = cursor.take_ident() else {
            self.block.has_unseen_names = true;
            return self.expected(cursor, "the token's name");
        };
        let mut ty = cursor.take_punct(':').then(|| cursor.take_rust());
        if ty.as_ref().is_some_and(|ty| ty.is_empty()) {
            self.expected(cursor, "a type");
        }
        if !cursor.take_punct('=') {
            self.expected(cursor, "`=` and a pattern");
            // Where the type ends is unknown, and half a type would be a syntax error in the expansion.
            ty = ty.map(|_| TokenStream::new());
        }
        let matcher = if cursor.take_word("extern") {
            let path = cursor.take_rust_path();
            if path.is_none() {
                self.expected(cursor, "the path of a function");
            }
            Matcher::Extern(path.unwrap_or_default())
        } else {
            Matcher::Pattern(self.body(cursor, 0))
        };
        let (origin, number, route) = (Origin::default(), self.block.definitions.len(), Vec::new());
        self.block.definitions.push(Definition::Token(Token { attributes, name, ty, matcher, origin, number, route }));
    }

    fn soft(&mut self, cursor: &mut Cursor) {
        loop {
            let Some((word, span)) = self.word(cursor) else { return self.expected(cursor, "a keyword in quotes") };
            self.block.soft.push(Soft { word, span, origin: Origin::default() });
            if !cursor.take_punct(',') || cursor.is_punct(0, ';') {
                return;
            }
        }
    }

    fn sort(&mut self, cursor: &mut Cursor, attributes: Vec<Attribute>, public: bool, name: Ident) {
        let (parameters, origin) = (self.parameters(cursor), Origin::default());
        let mut sort = Sort {
            attributes,
            public,
            name,
            is_struct: false,
            parameters,
            instance: None,
            origin,
            productions: Vec::new(),
            incomplete: false,
        };
        if cursor.is_punct(0, '=') && cursor.group(1, Delimiter::Brace).is_some() {
            self.slip(cursor.span(), "a sort with its productions in braces has no `=`");
            cursor.take();
        }
        if let Some(group) = cursor.take_group(Delimiter::Brace) {
            self.productions(&group, &mut sort);
            if cursor.take_punct(';') {
                self.slip(cursor.previous(), "no `;` follows a sort's braces");
            }
        } else {
            sort.incomplete = !cursor.is_punct(0, '=');
            let body = self.right_side(cursor, "`=` or `{` after the sort's name");
            sort.is_struct = true;
            sort.productions.push(Production { attributes: Vec::new(), name: sort.name.clone(), body, origin });
        }
        self.block.definitions.push(Definition::Sort(sort));
    }

    /// Reads `<T, ..>` if that is next.
    fn parameters(&mut self, cursor: &mut Cursor) -> Vec<Ident> {
        let mut parameters = Vec::new();
        for mut entry in cursor.take_angles().map(|(_, entries)| entries).unwrap_or_default() {
            let Some(name) = entry.take_ident() else {
                self.expected(&entry, "a parameter's name");
                continue;
            };
            if !entry.is_empty() {
                self.expected(&entry, "`,` or `>`");
            } else if parameters.contains(&name) {
                self.error(name.span(), format!("this sort already has a parameter `{name}`"));
            }
            parameters.push(name);
        }
        parameters
    }

    fn productions(&mut self, group: &Group, sort: &mut Sort) {
        let cursor = &mut Cursor::inside(group);
        while !cursor.is_empty() {
            self.recovering &= is_debris(cursor);
            let attributes = self.attributes(cursor, false);
            if cursor.is_word(0, "pub") && cursor.ident(1).is_some() {
                self.slip(cursor.span(), "only a sort can be `pub`");
                cursor.take();
            }
            if let Some(word) = item_word(cursor) {
                self.slip(cursor.span(), format!("`{word}` starts an item, which stands outside a sort's braces"));
                self.worded_item(cursor, word, attributes);
            } else if let Some(name) = cursor.take_ident() {
                let body = self.right_side(cursor, "`=` after the production's name");
                sort.productions.push(Production { attributes, name, body, origin: Origin::default() });
            } else if !cursor.is_empty() || !attributes.is_empty() {
                self.expected(cursor, "a production, as in `Name = symbols;`");
                sort.incomplete |= !cursor.is_punct(0, ';');
                self.skip_stray(cursor);
            }
        }
        self.recovering = false;
    }

    /// Reads `= symbols;`.
    fn right_side(&mut self, cursor: &mut Cursor, expected: &str) -> Body {
        if !cursor.take_punct('=') {
            self.expected(cursor, expected);
        }
        let body = self.body(cursor, 0);
        self.end(cursor);
        body
    }

    /// Takes the `;` that ends an item or production, and anything in its way.
    fn end(&mut self, cursor: &mut Cursor) {
        if cursor.take_punct(';') {
            return;
        }
        if self.at_end(cursor) {
            return self.error(cursor.previous(), "expected `;` after this");
        }
        self.expected(cursor, "`;`");
        self.skip_rest(cursor);
    }

    /// Skips what starts no item or production.
    fn skip_stray(&mut self, cursor: &mut Cursor) {
        if !cursor.take_punct(';') {
            self.block.incomplete = true;
            cursor.take();
            self.skip_rest(cursor);
        }
    }

    fn skip_rest(&mut self, cursor: &mut Cursor) {
        while !self.at_end(cursor) {
            if self.attributes(cursor, false).is_empty()
                && let Some(TokenTree::Ident(name)) = cursor.take()
            {
                self.block.skipped_names.insert(name_of(&name));
            }
        }
        cursor.take_punct(';');
    }

    /// Whether the current item or production stops here: at a `;`, or where another plainly starts.
    pub(super) fn at_end(&self, cursor: &Cursor) -> bool {
        if cursor.is_empty() || cursor.is_punct(0, ';') {
            return true;
        }
        let mut at = 0;
        while let Some(length) = attribute_length(cursor, at) {
            at += length;
        }
        let Some(name) = cursor.ident(at) else { return false };
        match cursor.peek(at + 1) {
            Some(TokenTree::Punct(punct)) => {
                punct.as_char() == '=' && !cursor.is_punct(at + 2, '>') && !cursor.is_punct(at + 2, '=')
            }
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => {
                let inside = Cursor::inside(group);
                (0..inside.len()).any(|at| inside.is_punct(at, ';'))
            }
            Some(_) => name == "pub" || self.item_words.iter().any(|word| name == word),
            None => false,
        }
    }
}
