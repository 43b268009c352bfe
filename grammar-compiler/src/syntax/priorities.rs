//! Reads `priority` lines.

use super::{Cursor, Level, Member, Parser, Priority, nearest};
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
    pub(super) fn priority(&mut self, cursor: &mut Cursor) {
        let first = cursor.previous();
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
            self.block.priorities.push(Priority { sort, arguments, levels, place });
        }
    }

    fn level(&mut self, cursor: &mut Cursor) -> Option<Level> {
        let (first, mut associativity) = (cursor.span(), None);
        if cursor.is(1, "(")
            && let Some(word) = cursor.take_name()
        {
            associativity = ASSOCIATIVITIES.iter().find(|(name, _)| word.text == *name).map(|&(_, found)| found);
            if associativity.is_none() {
                let message = format!("`{word}` is not `left`, `right`, `non_assoc` or `non_nested`");
                let meant = nearest(&word.text, ASSOCIATIVITIES.map(|(name, _)| name));
                self.report(Diagnostic::error(word.span, message).did_you_mean(meant));
            }
        }
        let members = self.one_or_list(cursor, Self::member);
        (!members.is_empty()).then(|| Level { associativity, members, place: cursor.place_from(first) })
    }

    fn member(&mut self, cursor: &mut Cursor) -> Option<Member> {
        let path = self.path(cursor, "a production's name")?;
        let left_side = cursor.eat(".");
        if left_side && !cursor.eat("left") {
            self.expected(cursor, "`left` after `.`");
        }
        Some(Member { place: cursor.place_from(path[0].span), path, left_side })
    }
}
