//! Reads `fragment`, `export` and `use` items.

use proc_macro2::{Delimiter, Span, TokenStream};

use super::{Attribute, Change, Cursor, Header, Parser, Use};

/// Each `use` takes one of the 128 levels that rustc allows macros.
const MAX_USES: usize = 64;

impl Parser {
    /// Reads the name after `fragment` or `export`.
    pub(super) fn header(&mut self, cursor: &mut Cursor, span: Span, parses: bool, attributes: &[Attribute]) {
        let Some(name) = cursor.take_ident() else {
            self.block.incomplete = true;
            return self.expected(cursor, "the fragment's name");
        };
        if let Some(earlier) = &self.block.header {
            return self.slip(span, format!("this block is already the fragment `{}`", earlier.name));
        }
        let docs = attributes.iter().filter(|attribute| attribute.name == "doc");
        let docs = docs.map(|attribute| attribute.tokens.clone()).collect();
        self.block.header = Some(Header { name, parses, docs });
    }

    /// Reads what stands between `use` and `;`.
    pub(super) fn use_item(&mut self, cursor: &mut Cursor) {
        let embedded = cursor.is_word(0, "embedded") && cursor.ident(1).is_some() && !cursor.is_word(1, "as");
        if embedded {
            cursor.take();
        }
        let Some((path, span)) = self.fragment_path(cursor) else {
            (self.block.incomplete, self.block.has_unseen_names) = (true, true);
            return;
        };
        let mut changes = Vec::new();
        if let Some(group) = cursor.take_group(Delimiter::Brace) {
            let inside = &mut Cursor::inside(&group);
            while !inside.is_empty() {
                if self.change(inside, &mut changes).is_none() {
                    self.block.has_unseen_names = true;
                    break;
                }
            }
        }
        self.block.uses.push(Use { path, span, embedded, changes });
    }

    /// The path, and where its last name stands.
    fn fragment_path(&mut self, cursor: &mut Cursor) -> Option<(TokenStream, Span)> {
        let mut path = TokenStream::new();
        loop {
            if cursor.is_path_separator(0) {
                path.extend([cursor.take(), cursor.take()].into_iter().flatten());
            }
            if cursor.ident(0).is_none() {
                self.expected(cursor, "the name of one fragment, as in `use path::Name;`");
                return None;
            }
            path.extend(cursor.take());
            if !cursor.is_path_separator(0) {
                break;
            }
        }
        if self.block.uses.len() == MAX_USES {
            let message = format!("a block has at most {MAX_USES} `use` items; gather some in a fragment of their own");
            self.error(cursor.previous(), message);
            return None;
        }
        Some((path, cursor.previous()))
    }

    /// Reads one entry in the braces of a `use`, and the comma after it.
    fn change(&mut self, cursor: &mut Cursor, changes: &mut Vec<Change>) -> Option<()> {
        const FORMS: &str = "`Old as New`, `Sort::Old as New`, `Sort - Production` or `-Name`";
        let drops_item = cursor.take_punct('-');
        let Some(item) = cursor.take_ident() else {
            self.expected(cursor, FORMS);
            return None;
        };
        if drops_item {
            changes.push(Change { item, production: None, new_name: None });
        } else if cursor.take_punct('-') {
            let dropped = self.one_or_list(cursor, Self::production_name);
            changes.extend(dropped.into_iter().map(|name| Change {
                item: item.clone(),
                production: Some(name),
                new_name: None,
            }));
        } else {
            let mut production = None;
            if cursor.is_path_separator(0) {
                cursor.take();
                cursor.take();
                production = Some(self.production_name(cursor)?);
            }
            let new_name = if cursor.take_word("as") { cursor.take_ident() } else { None };
            if new_name.is_none() {
                self.error(item.span(), format!("`use` takes in all of a fragment, and its braces hold only {FORMS}"));
                return None;
            }
            changes.push(Change { item, production, new_name });
        }
        if !cursor.take_punct(',') && !cursor.is_empty() {
            self.expected(cursor, "`,` or `}`");
        }
        (!self.recovering).then_some(())
    }

    fn production_name(&mut self, cursor: &mut Cursor) -> Option<proc_macro2::Ident> {
        if cursor.ident(0).is_none() {
            self.expected(cursor, "a production's name");
        }
        cursor.take_ident()
    }
}
