//! Holds a production's layout rules against its children.

use alloc::vec::Vec;

use super::Breach;
use crate::engine::judge::Judge;
use crate::engine::{Entry, Guide, Objection};
use crate::tables::Production;
use crate::tables::layout::{Operation, Rule, RuleKind};

/// Whether a line starts anywhere in a node, at its first token too.
fn has_line_start(entry: &Entry) -> bool {
    entry.lines.first != 0 || entry.lines.counted().is_some()
}

impl Judge<'_, '_> {
    /// Whether a finished production keeps all of its rules.
    #[inline(always)]
    pub(in crate::engine) fn keeps_layout(
        &mut self,
        production: Production<'_>,
        children: &[Entry],
        guide: &mut dyn Guide,
    ) -> bool {
        self.language.tables.layout_rules(production).next().is_none() || self.keeps_rules(production, children, guide)
    }

    fn keeps_rules(&mut self, production: Production<'_>, children: &[Entry], guide: &mut dyn Guide) -> bool {
        for rule in self.language.tables.layout_rules(production) {
            let (anchor, subject) = (&children[rule.anchor], &children[rule.subject]);
            let culprit = match rule.kind {
                RuleKind::Align | RuleKind::Indent | RuleKind::NewlineIndent | RuleKind::Newline => {
                    (!self.starts_well(rule, children, subject)).then_some((subject, false))
                }
                RuleKind::Offside => {
                    subject.lines.counted().is_some_and(|left| left <= self.column(anchor)).then_some((subject, true))
                }
                RuleKind::SingleLine | RuleKind::SameLine if anchor.lines.counted().is_some() => Some((anchor, true)),
                RuleKind::SingleLine => {
                    let broken =
                        children[rule.anchor..=rule.subject].iter().skip(1).find(|child| has_line_start(child));
                    broken.map(|child| (child, child.lines.first == 0))
                }
                RuleKind::SameLine => {
                    let broken = children[rule.anchor + 1..rule.subject].iter().find(|child| has_line_start(child));
                    let broken = broken.or((subject.lines.first != 0).then_some(subject));
                    broken.map(|child| (child, child.lines.first == 0))
                }
                RuleKind::Compare => (!self.compare(rule, children)).then_some((subject, false)),
            };
            if let Some((&culprit, is_inside)) = culprit {
                let breach = Breach { rule: Some(rule), anchor: anchor.start, column: 0 };
                if !guide.allows(Objection::Layout { breach, culprit, is_inside }) {
                    return false;
                }
            }
        }
        true
    }

    /// Whether `subject` starts where an `align`, `indent`, `newline` or `newline_indent` wants it.
    ///
    /// `children` reaches at least to the anchor and to the symbol before the subject.
    pub(super) fn starts_well(&mut self, rule: Rule, children: &[Entry], subject: &Entry) -> bool {
        let anchor = &children[rule.anchor];
        let between = children.get(rule.anchor + 1..rule.subject).unwrap_or_default();
        let starts_a_line = subject.lines.first != 0;
        match rule.kind {
            RuleKind::Align => {
                (starts_a_line || between.iter().any(|child| child.lines.first | child.lines.left != 0))
                    && self.column(subject) == self.column(anchor)
            }
            RuleKind::NewlineIndent | RuleKind::Newline if !starts_a_line && !between.iter().any(has_line_start) => {
                false
            }
            RuleKind::Newline => true,
            _ => self.column(subject) > self.column(anchor),
        }
    }

    fn compare(&mut self, rule: Rule, children: &[Entry]) -> bool {
        // A token is its offset. `None` stands for one that is not there, with which any comparison holds.
        let mut values: Vec<Option<i64>> = Vec::new();
        for (operation, argument) in self.language.tables.comparison(rule) {
            let value = match operation {
                Operation::First => Some(children[argument].start.into()),
                Operation::Last => Some(self.outline(&children[argument]).last.into()),
                Operation::Left => self.outline(&children[argument]).left.map(i64::from),
                Operation::Right => self.right(&children[argument]).map(i64::from),
                Operation::Missing => None,
                Operation::Integer => Some(argument as i64),
                Operation::Line | Operation::Column => values.pop().flatten().map(|offset| {
                    let (line, column) = self.lines.locate(offset as usize);
                    (if operation == Operation::Line { line } else { column }) as i64
                }),
                _ => {
                    let (b, a) = (values.pop().flatten(), values.pop().flatten());
                    apply(operation, a.zip(b))
                }
            };
            values.push(value);
        }
        values.pop().flatten() != Some(0)
    }
}

fn apply(operation: Operation, operands: Option<(i64, i64)>) -> Option<i64> {
    let holds = |relation: fn(&i64, &i64) -> bool| Some(operands.is_none_or(|(a, b)| relation(&a, &b)).into());
    match operation {
        Operation::Add => operands.map(|(a, b)| a + b),
        Operation::Subtract => operands.map(|(a, b)| a - b),
        Operation::And => operands.map(|(a, b)| a & b),
        Operation::Or => operands.map(|(a, b)| a | b),
        Operation::Equal => holds(i64::eq),
        Operation::Unequal => holds(i64::ne),
        Operation::Less => holds(i64::lt),
        Operation::AtMost => holds(i64::le),
        Operation::Greater => holds(i64::gt),
        _ => holds(i64::ge),
    }
}
