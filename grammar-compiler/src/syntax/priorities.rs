//! Reads `priority` lines.

use proc_macro2::{Delimiter, Ident};

use super::spelling::{did_you_mean, nearest};
use super::{Cursor, Level, Member, Parser, Priority};
use crate::grammar::Associativity;

const ASSOCIATIVITIES: [(&str, Associativity); 4] = [
    ("left", Associativity::Left),
    ("right", Associativity::Right),
    ("non_assoc", Associativity::NonAssoc),
    ("non_nested", Associativity::NonNested),
];

impl Parser {
    /// Reads what stands between `priority` and `;`.
    pub(super) fn priority(&mut self, cursor: &mut Cursor) {
        let Some(sort) = cursor.take_ident() else { return self.expected(cursor, "a sort's name") };
        let arguments = self.arguments(cursor, 0);
        if !cursor.take_punct(':') {
            return self.expected(cursor, "`:`, as in `priority Sort: A > B;`");
        }
        let mut levels = Vec::new();
        while let Some(level) = self.level(cursor) {
            levels.push(level);
            if !cursor.take_punct('>') {
                if !self.at_end(cursor) {
                    self.expected(cursor, "`>` and a looser level, or `;`");
                }
                break;
            }
        }
        if !levels.is_empty() {
            self.block.priorities.push(Priority { sort, arguments, instance: None, levels });
        }
    }

    fn level(&mut self, cursor: &mut Cursor) -> Option<Level> {
        let mut associativity = None;
        if cursor.group(1, Delimiter::Parenthesis).is_some()
            && let Some(word) = cursor.take_ident()
        {
            associativity = ASSOCIATIVITIES.iter().find(|(name, _)| word == name).map(|&(_, found)| found);
            if associativity.is_none() {
                let hint = did_you_mean(nearest(&word.to_string(), ASSOCIATIVITIES.map(|(name, _)| name)));
                self.slip(word.span(), format!("`{word}` is not `left`, `right`, `non_assoc` or `non_nested`{hint}"));
            }
        }
        let members = self.one_or_list(cursor, Self::member);
        (!members.is_empty()).then_some(Level { associativity, members })
    }

    fn member(&mut self, cursor: &mut Cursor) -> Option<Member> {
        let path = self.path(cursor)?;
        let left_side = cursor.take_punct('.');
        if left_side && !cursor.take_word("left") {
            self.expected(cursor, "`left` after `.`");
        }
        Some(Member { path, left_side })
    }

    /// Reads `P` or `Wrapper::P`.
    pub(super) fn path(&mut self, cursor: &mut Cursor) -> Option<Vec<Ident>> {
        let mut path = Vec::new();
        loop {
            let Some(name) = cursor.take_ident() else {
                self.expected(cursor, "a production's name");
                return None;
            };
            path.push(name);
            if !cursor.is_path_separator(0) {
                return Some(path);
            }
            cursor.take();
            cursor.take();
        }
    }

    /// Reads `x` or `(x, y, ..)`. It is empty only after an error.
    pub(super) fn one_or_list<T>(
        &mut self,
        cursor: &mut Cursor,
        one: fn(&mut Self, &mut Cursor) -> Option<T>,
    ) -> Vec<T> {
        let Some(group) = cursor.take_group(Delimiter::Parenthesis) else {
            return one(self, cursor).into_iter().collect();
        };
        let inside = &mut Cursor::inside(&group);
        let mut list = Vec::new();
        while let Some(element) = one(self, inside) {
            list.push(element);
            if !inside.take_punct(',') && !inside.is_empty() {
                self.expected(inside, "`,` or `)`");
                break;
            }
            if inside.is_empty() {
                break;
            }
        }
        list
    }
}
