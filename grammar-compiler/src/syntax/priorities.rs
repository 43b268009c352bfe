//! Reads `priority` lines.

use super::{Attribute, Cursor, Level, MAX_DEPTH, Member, Name, Parser, Priority, nearest};
use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::Associativity;

const ASSOCIATIVITIES: [(&str, Associativity); 4] = [
    ("left", Associativity::Left),
    ("right", Associativity::Right),
    ("non_assoc", Associativity::NonAssoc),
    ("non_nested", Associativity::NonNested),
];

impl Parser {
    /// Reads what stands between `priority` and `;`.
    pub(super) fn priority(&mut self, cursor: &mut Cursor, attributes: &[Attribute]) {
        let mut written = attributes.iter().filter(|attribute| attribute.name == "strict");
        let strict = written.next();
        if let Some(strict) = strict.filter(|strict| !strict.rest.is_empty()) {
            self.report(Diagnostic::error(strict.rest.span(), "`#[strict]` takes no arguments"));
        } else if let Some(second) = written.next() {
            self.report(second.error("`#[strict]` is repeated"));
        }
        let (first, strict) = (strict.map_or(cursor.previous(), |it| it.place.first), strict.map(|it| it.span));
        let Some(name) = self.name(cursor, "a sort's name") else { return };
        let (sort, arguments) = self.mention(name, cursor, 0);
        if !cursor.eat(":") {
            return self.expected(cursor, "`:`, as in `priority Sort: A > B;`");
        }
        let mut levels = Vec::new();
        while let Some(level) = self.level(cursor) {
            levels.push(level);
            if !cursor.eat(">") {
                if !self.at_end(cursor) {
                    self.expected(cursor, "`>` and a looser level, or `;`");
                }
                break;
            }
        }
        if !levels.is_empty() {
            let place = Place { first, last: cursor.span() };
            self.block.priorities.push(Priority { sort, arguments, levels, strict, place });
        }
    }

    fn level(&mut self, cursor: &mut Cursor) -> Option<Level> {
        let (first, mut associativity) = (cursor.span(), None);
        // Any other word before parentheses is a production, as in `Bin(Add)`.
        let is_like_one = |word: &str| {
            word.starts_with(char::is_lowercase) && nearest(word, ASSOCIATIVITIES.map(|(name, _)| name)).is_some()
        };
        if cursor.is(1, "(")
            && (ASSOCIATIVITIES.iter().any(|(name, _)| cursor.is(0, name)) || is_like_one(cursor.text(0)))
            && let Some(word) = cursor.take_name()
        {
            associativity = ASSOCIATIVITIES.iter().find(|(name, _)| word.text == *name).map(|&(_, found)| found);
            if associativity.is_none() {
                self.report(no_associativity(&word));
            }
        }
        let members = self.one_or_list(cursor, |this, cursor| this.members(cursor, 0)).concat();
        (!members.is_empty()).then(|| Level { associativity, members, place: cursor.place_from(first) })
    }

    /// Reads a path, which may go on with a list of further ones. `depth` such lists are open.
    fn members(&mut self, cursor: &mut Cursor, depth: usize) -> Option<Vec<Member>> {
        let path = self.path(cursor, "a production's name")?;
        let has_list = cursor.is(0, "(") && depth < MAX_DEPTH;
        let inner = has_list.then(|| self.one_or_list(cursor, |this, it| this.members(it, depth + 1)).concat());
        let left_side = cursor.eat(".");
        if left_side && !cursor.eat("left") {
            self.expected(cursor, "`left` after `.`");
        }
        let (place, is_list) = (cursor.place_from(path[0].span), has_list && path.len() == 1);
        let Some(inner) = inner else { return Some(vec![Member { path, left_side, is_list, place }]) };
        let whole = |it: Member| Member {
            path: [&path[..], &it.path].concat(),
            left_side: left_side || it.left_side,
            is_list,
            place,
        };
        Some(inner.into_iter().map(whole).collect())
    }
}

/// The error for a word before the parentheses of a level.
pub(crate) fn no_associativity(word: &Name) -> Diagnostic {
    let message = format!("`{word}` is not `left`, `right`, `non_assoc` or `non_nested`");
    Diagnostic::error(word.span, message).did_you_mean(nearest(&word.text, ASSOCIATIVITIES.map(|(name, _)| name)))
}
