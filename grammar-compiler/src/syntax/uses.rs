//! Reads `fragment`, `export` and `use` items.

use super::{Attribute, Change, Cursor, Header, Name, Parser, Use};
use crate::diagnostic::Diagnostic;

/// Each `use` takes one of the 128 levels that rustc allows macros.
const MAX_USES: usize = 64;

impl Parser {
    /// Reads the name after `fragment` or `export`.
    pub(super) fn header(&mut self, cursor: &mut Cursor, parses: bool, attributes: &[Attribute]) {
        let span = cursor.previous();
        let Some(name) = self.name(cursor, "the fragment's name") else { return self.block.incomplete = true };
        if let Some(earlier) = &self.block.header {
            let error = Diagnostic::error(span, format!("this block is already the fragment `{}`", earlier.name));
            return self.report(Diagnostic { names_fragments: true, ..error });
        }
        let docs = attributes.iter().filter(|it| it.name == "doc").map(|it| it.tokens.clone()).collect();
        self.block.header = Some(Header { name, parses, docs });
    }

    /// Reads what stands between `use` and `;`.
    pub(super) fn use_item(&mut self, cursor: &mut Cursor) {
        let embedded = cursor.is_name(1) && !cursor.is(1, "as") && cursor.eat("embedded");
        let mut start = cursor.clone();
        let Some(name) = self.fragment_path(cursor) else { return self.block.excuse_what_is_missing() };
        let (path, mut changes) = (start.take(start.len() - cursor.len()).stream(), Vec::new());
        if let Some(mut inside) = cursor.take_group("{") {
            while !inside.is_empty() {
                if self.change(&mut inside, &mut changes).is_none() {
                    self.block.has_unseen_names = true;
                    break;
                }
            }
        }
        self.block.uses.push(Use { path, name, embedded, changes, runtime: Default::default() });
    }

    /// Takes a path, and gives its last name.
    fn fragment_path(&mut self, cursor: &mut Cursor) -> Option<Name> {
        cursor.eat("::");
        let name = self.path(cursor, "the name of one fragment, as in `use path::Name;`")?.pop()?;
        if self.block.uses.len() == MAX_USES {
            let message = format!("a block has at most {MAX_USES} `use` items; gather some in a fragment of their own");
            self.fail(Diagnostic::error(name.span, message));
            return None;
        }
        Some(name)
    }

    /// Reads one entry in the braces of a `use`, and the comma after it.
    fn change(&mut self, cursor: &mut Cursor, changes: &mut Vec<Change>) -> Option<()> {
        const FORMS: &str = "`Old as New`, `Sort::Old as New`, `Sort - Production` or `-Name`";
        let production_name = |this: &mut Self, cursor: &mut Cursor| this.name(cursor, "a production's name");
        let drops_item = cursor.eat("-");
        let item = self.name(cursor, FORMS)?;
        let change = |production, new_name| Change { item: item.clone(), production, new_name };
        if drops_item {
            changes.push(change(None, None));
        } else if cursor.eat("-") {
            changes.extend(self.one_or_list(cursor, production_name).into_iter().map(|name| change(Some(name), None)));
        } else {
            let production = if cursor.eat("::") { Some(production_name(self, cursor)?) } else { None };
            if !(cursor.eat("as") && cursor.is_name(0)) {
                let message = format!("`use` takes in all of a fragment, and its braces hold only {FORMS}");
                self.fail(Diagnostic::error(item.span, message));
                return None;
            }
            changes.push(change(production, cursor.take_name()));
        }
        if !cursor.eat(",") && !cursor.is_empty() {
            self.expected(cursor, "`,` or `}`");
        }
        (!self.recovering).then_some(())
    }
}
