//! Reads items and productions, and finds the next one after an error.

use proc_macro2::{TokenStream, TokenTree};

use super::attributes::attribute_length;
use super::{
    Alias, Attribute, Context, Cursor, Definition, Name, Parser, Production, Skip, Soft, Sort, State, Token, nearest,
};
use crate::diagnostic::{Diagnostic, Edit, Place};
use crate::span::Span;

const ITEM_WORDS: [&str; 11] =
    ["flag", "context", "state", "token", "skip", "soft", "priority", "fragment", "export", "use", "alias"];

/// The words that start an item, but for those that this block also has as names.
pub(super) fn words_not_declared(cursor: &Cursor) -> Vec<&'static str> {
    let declares = |&at: &usize| opens_sort(cursor, at + 1) || at > 0 && cursor.is(at - 1, "token");
    let declared: Vec<&str> = (0..cursor.len()).filter(declares).map(|at| cursor.text(at)).collect();
    // A fragment or a generic sort may have something called `flag`, so that word never ends a production.
    ITEM_WORDS.into_iter().filter(|word| !declared.contains(word) && *word != "flag").collect()
}

/// Whether this token can follow the name of a sort.
fn opens_sort(cursor: &Cursor, ahead: usize) -> bool {
    matches!(cursor.text(ahead), "=" | "<" | "{")
}

/// Whether a name is all of the production that starts here.
fn is_short_production(cursor: &Cursor) -> bool {
    !cursor.is(0, "_") && matches!(cursor.text(1), ";" | "," | "|" | "")
}

/// The word of the item that starts here, unless that is a sort.
fn item_word(cursor: &Cursor) -> Option<&'static str> {
    ITEM_WORDS.into_iter().find(|word| cursor.is(0, word) && !opens_sort(cursor, 1))
}

impl Parser {
    /// Takes the attributes of an item or a production, whose mistakes count again if it starts as one does.
    fn start(&mut self, cursor: &mut Cursor, is_item: bool) -> Vec<Attribute> {
        self.recovering &= !cursor.is_name(0) && attribute_length(cursor, 0).is_none();
        self.attributes(cursor, is_item)
    }

    /// Reads one item, and takes at least one token.
    pub(super) fn item(&mut self, cursor: &mut Cursor) {
        let attributes = self.start(cursor, true);
        if cursor.is_empty() {
            return attributes
                .last()
                .into_iter()
                .for_each(|it| self.fail(it.error("expected an item after this attribute")));
        }
        let (start, public) = (cursor.span(), cursor.eat("pub"));
        if public && cursor.eat("(") {
            let message = "`pub` marks an entry point and takes no scope; all generated types are `pub`";
            self.needless(cursor.previous(), message);
        }
        if let Some(word) = item_word(cursor).or_else(|| self.misspelt_item_word(cursor)) {
            if public && word == "fragment" {
                self.needless(start, "a fragment is always `pub`; write `export Name;` to get a parser as well");
            } else if public {
                self.needless(start, "only a sort can be `pub`");
            }
            self.worded_item(cursor, word, attributes);
        } else if let Some(name) = self.name(cursor, "a sort, `token`, `skip`, `soft` or `priority`") {
            self.sort(cursor, attributes, public.then_some(start), name);
        } else {
            self.block.has_unseen_names |= opens_sort(cursor, 0);
            self.skip_stray(cursor);
        }
    }

    /// Reports a word before an item that starts none. Gives the word that was meant, or else skips it.
    fn misspelt_item_word(&mut self, cursor: &mut Cursor) -> Option<&'static str> {
        let word = cursor.name(0).filter(|_| cursor.is_name(1) || cursor.is_literal(1))?;
        let meant = nearest(cursor.text(0), ITEM_WORDS.into_iter().chain(["pub"]));
        if meant.is_none() && !(cursor.is_name(1) && opens_sort(cursor, 2)) {
            return None;
        }
        self.report(Diagnostic::error(word.span, format!("`{word}` starts no item")).did_you_mean(meant));
        let meant = meant.filter(|&meant| meant != "pub");
        if meant.is_none() {
            (self.recovering, self.block.incomplete) = (true, true);
            cursor.take(1);
        }
        meant
    }

    fn worded_item(&mut self, cursor: &mut Cursor, word: &str, attributes: Vec<Attribute>) {
        let span = cursor.take(1).span();
        if word != "token" && word != "skip" {
            let others = attributes.iter().filter(|attribute| word != "priority" || attribute.name != "strict");
            self.block.other_attributes.extend(others.cloned());
        }
        match word {
            "token" => self.token(cursor, attributes),
            "skip" => {
                if cursor.is(0, "extern") {
                    let message = "only a token can be `extern`; define one, and write `skip Name;`";
                    self.fail(Diagnostic::error(cursor.span(), message));
                }
                let body = self.body(cursor, 0);
                self.block.skips.push(Skip { attributes, body, origin: self.origin });
            }
            "fragment" | "export" => self.header(cursor, word == "export", &attributes),
            "alias" => self.alias(cursor),
            "state" => match cursor.take_type() {
                ty if ty.is_empty() => self.expected(cursor, "the type of the state"),
                ty => self.block.states.push(State { ty, span, route: Vec::new() }),
            },
            "context" => match cursor.take_type() {
                ty if ty.is_empty() => self.expected(cursor, "the type of the context"),
                ty => self.block.contexts.push(Context { ty, span }),
            },
            "soft" => self.soft(cursor),
            "flag" => self.flags(cursor),
            "priority" => self.priority(cursor, &attributes),
            _ => self.use_item(cursor),
        }
        self.end(cursor);
    }

    /// Takes a `=`, or reports that `what` was expected.
    fn equals(&mut self, cursor: &mut Cursor, what: &str) -> bool {
        if !cursor.is(0, "=") {
            self.expected(cursor, what);
        }
        cursor.eat("=")
    }

    fn token(&mut self, cursor: &mut Cursor, attributes: Vec<Attribute>) {
        let Some(name) = self.name(cursor, "the token's name") else { return self.block.has_unseen_names = true };
        let mut ty = cursor.eat(":").then(|| cursor.take_type());
        if ty.as_ref().is_some_and(TokenStream::is_empty) {
            self.expected(cursor, "a type");
        }
        if !self.equals(cursor, "`=` and a pattern") {
            // Where the type ends is unknown, and half a type would be a syntax error in the expansion.
            ty = ty.map(|_| TokenStream::new());
        }
        let function = cursor.eat("extern").then(|| cursor.take_rust_path().unwrap_or_default());
        if function.as_ref().is_some_and(TokenStream::is_empty) {
            self.expected(cursor, "the path of a function");
        }
        let body = if function.is_some() { self.body(&mut cursor.take(0), 0) } else { self.body(cursor, 0) };
        let (origin, number, route) = (self.origin, self.block.definitions.len(), Vec::new());
        let token = Token { attributes, name, ty, function, body, origin, number, route };
        self.block.definitions.push(Definition::Token(token));
    }

    fn alias(&mut self, cursor: &mut Cursor) {
        let Some(name) = self.name(cursor, "the alias's name") else { return self.block.has_unseen_names = true };
        self.equals(cursor, "`=` and symbols");
        let body = self.body(cursor, 0);
        self.block.aliases.push(Alias { name, body });
    }

    fn flags(&mut self, cursor: &mut Cursor) {
        while let Some(name) = self.name(cursor, "the flag's name") {
            self.block.flags.push(name);
            if !cursor.eat(",") || cursor.is(0, ";") {
                return;
            }
        }
        self.block.has_unseen_names = true;
    }

    fn soft(&mut self, cursor: &mut Cursor) {
        let (item, earlier) = (cursor.previous(), self.block.soft.len());
        while let Some((word, span)) = self.word(cursor) {
            let is_last = !cursor.eat(",") || cursor.is(0, ";");
            let is_alone = is_last && self.block.soft.len() == earlier;
            let place = if is_alone { Place { first: item, last: cursor.span() } } else { cursor.place_from(span) };
            self.block.soft.push(Soft { word, span, place, origin: self.origin });
            if is_last {
                return;
            }
        }
        self.expected(cursor, "a keyword in quotes");
    }

    /// Reads what follows a sort's name. `public` is where its `pub` stands.
    fn sort(&mut self, cursor: &mut Cursor, mut attributes: Vec<Attribute>, public: Option<Span>, name: Name) {
        let (parameters, ty, origin) = (self.parameters(cursor), self.sort_type(cursor), self.origin);
        if cursor.is(0, "={") {
            self.needless(cursor.take(1).span(), "a sort with its productions in braces has no `=`");
        }
        let braces = cursor.take_group("{");
        let (is_struct, mut productions) = (braces.is_none(), Vec::new());
        let incomplete;
        if let Some(mut inside) = braces {
            incomplete = !self.productions(&mut inside, &mut productions);
            if cursor.eat(";") {
                self.needless(cursor.previous(), "no `;` follows a sort's braces");
            }
        } else {
            incomplete = !self.equals(cursor, "`=` or `{` after the sort's name");
            let own = attributes.extract_if(.., |attribute| attribute.is_for_productions()).collect();
            productions.push(self.production(cursor, own, public.unwrap_or(name.span), name.clone()));
        }
        let (public, instance) = (public.is_some(), None);
        let sort =
            Sort { attributes, public, name, is_struct, ty, parameters, instance, origin, productions, incomplete };
        self.block.definitions.push(Definition::Sort(sort));
    }

    /// Reads `<T, ..>` if that is next.
    fn parameters(&mut self, cursor: &mut Cursor) -> Vec<Name> {
        let mut parameters = Vec::new();
        for mut entry in cursor.take_angles().unwrap_or_default() {
            let Some(name) = self.name(&mut entry, "a parameter's name") else { continue };
            if !entry.is_empty() {
                self.expected(&entry, "`,` or `>`");
            } else if parameters.contains(&name) {
                self.fail(Diagnostic::error(name.span, format!("this sort already has a parameter `{name}`")));
            }
            parameters.push(name);
        }
        parameters
    }

    /// Reads what is in a sort's braces, and tells whether no production was skipped.
    fn productions(&mut self, cursor: &mut Cursor, productions: &mut Vec<Production>) -> bool {
        let (mut is_complete, mut has_commas) = (true, false);
        while !cursor.is_empty() {
            let attributes = self.start(cursor, false);
            if cursor.is_name(1) && cursor.eat("pub") {
                self.needless(cursor.previous(), "only a sort can be `pub`");
            }
            if let Some(name) = cursor.name(0).filter(|_| is_short_production(cursor)) {
                productions.push(self.short_production(cursor, attributes, name));
                self.end_short_production(cursor, &mut has_commas);
            } else if let Some(word) = item_word(cursor) {
                let message = format!("`{word}` starts an item, which stands outside a sort's braces");
                self.report(Diagnostic::error(cursor.span(), message));
                self.worded_item(cursor, word, attributes);
            } else if let Some(name) = cursor.take_name() {
                self.equals(cursor, "`=` after the production's name");
                productions.push(self.production(cursor, attributes, name.span, name));
            } else if !cursor.is_empty() || !attributes.is_empty() {
                self.expected(cursor, "a production, as in `Name = symbols;`");
                is_complete &= cursor.is(0, ";");
                self.skip_stray(cursor);
            }
        }
        self.recovering = false;
        is_complete
    }

    /// Reads `Function;`, which is short for `Function = Function;`.
    fn short_production(&mut self, cursor: &mut Cursor, attributes: Vec<Attribute>, name: Name) -> Production {
        let mut body = self.body(&mut cursor.take(1), 0);
        // A fix cannot add anything to a symbol that is also the production's name.
        body.walk_mut(&mut |term| term.place = None);
        Production { attributes, start: name.span, name, body, action: None, origin: self.origin }
    }

    /// Takes its `;`. `Item { A, B, C }` is one mistake, so a sort that `has_commas` gets no further error for it.
    fn end_short_production(&mut self, cursor: &mut Cursor, has_commas: &mut bool) {
        if cursor.eat(",") || cursor.eat("|") {
            if !std::mem::replace(has_commas, true) {
                let error = Diagnostic::error(cursor.previous(), "each production ends in `;`, as in `Item { A; B; }`");
                self.report(error.replace_with(";"));
            }
        } else if !(*has_commas && cursor.is_empty()) {
            self.end(cursor);
        }
    }

    /// Reads what follows a production's `=`.
    fn production(&mut self, cursor: &mut Cursor, attributes: Vec<Attribute>, start: Span, name: Name) -> Production {
        let (body, action) = (self.body(cursor, 0), self.action(cursor));
        self.end(cursor);
        Production { attributes, start, name, body, action, origin: self.origin }
    }

    /// Takes the `;` that ends an item or production, and anything in its way.
    fn end(&mut self, cursor: &mut Cursor) {
        if !self.at_end(cursor) {
            self.expected(cursor, "`;`");
        } else if !cursor.is(0, ";") {
            let error = Diagnostic::error(cursor.previous(), "expected `;` after this");
            self.fail(error.fixed_by("`;`".to_owned(), Edit::After(cursor.previous(), ";".to_owned())));
        }
        self.skip_rest(cursor);
    }

    /// Skips what starts no item or production.
    fn skip_stray(&mut self, cursor: &mut Cursor) {
        if !cursor.take(1).is(0, ";") {
            self.block.incomplete = true;
            self.skip_rest(cursor);
        }
    }

    fn skip_rest(&mut self, cursor: &mut Cursor) {
        while !self.at_end(cursor) {
            if self.attributes(cursor, false).is_empty() {
                self.block.skipped_names.extend(cursor.take(1).name(0).map(|name| name.text));
            }
        }
        cursor.eat(";");
    }

    /// Whether the current item or production stops here: at a `;`, or where another plainly starts.
    pub(super) fn at_end(&self, cursor: &Cursor) -> bool {
        let mut at = 0;
        while let Some(length) = attribute_length(cursor, at) {
            at += length;
        }
        if !cursor.is_name(at) {
            return cursor.is_empty() || cursor.is(0, ";");
        } else if let Some(inside) = cursor.group(at + 1, "{") {
            return (0..inside.len()).any(|at| inside.is(at, ";"));
        }
        match cursor.peek(at + 1) {
            Some(TokenTree::Punct(_)) => cursor.is(at + 1, "=") && !matches!(cursor.text(at + 2), ">" | "="),
            Some(_) => cursor.is(at, "pub") || self.item_words.contains(&cursor.text(at)),
            None => false,
        }
    }
}
