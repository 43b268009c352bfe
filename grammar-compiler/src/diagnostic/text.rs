//! A diagnostic as plain text, and the ways in which messages quote.

use super::{Diagnostic, Effect, Fix, Witness};

impl Diagnostic {
    /// All of it as text: the headline with its name, then the readings with their fixes, then the notes.
    pub fn message(&self) -> String {
        let mut lines = vec![match self.lint {
            Some(lint) => format!("{} [{}]", self.headline, lint.name()),
            None => self.headline.clone(),
        }];
        if let Some(witness) = self.witness.as_ref().filter(|witness| witness.readings.len() > 1) {
            write_readings(witness, &self.fixes, &mut lines);
        }
        lines.extend(self.notes.iter().map(|note| note.text.clone()));
        lines.join("\n")
    }
}

/// The witness, a row for each reading with the fixes that leave it, and then the other fixes and
/// those that give up a sentence.
fn write_readings(witness: &Witness, fixes: &[Fix], lines: &mut Vec<String>) {
    let Witness { text, focus, readings, has_more } = witness;
    let count = ["two", "three", "four"].get(readings.len() - 2).filter(|_| !has_more).unwrap_or(&"many");
    let context = if focus.len() < text.len() { format!("in {}, ", code(text)) } else { String::new() };
    lines.push(format!("{context}{} can be read in {count} ways:", code(&text[focus.clone()])));
    let width = readings.iter().map(|reading| reading.grouping.chars().count()).max().unwrap_or(0);
    for (index, reading) in readings.iter().enumerate() {
        let own = fixes.iter().filter(|fix| fix.reading() == Some(index) && fix.gives_up.is_none()).enumerate();
        let own = own.map(|(nth, fix)| format!("{} {}", if nth == 0 { "with" } else { "or with" }, fix.description));
        let mut cells = reading.remark.clone().into_iter().chain(own);
        let first = format!("    {:width$}    {}", reading.grouping, cells.next().unwrap_or_default());
        lines.push(first.trim_end().to_owned());
        lines.extend(cells.map(|cell| format!("    {:width$}    {cell}", "")));
    }
    for Fix { description, effect, gives_up, .. } in fixes {
        let price = gives_up.as_ref().map(|text| format!(", but that gives up {}, which parses now", code(text)));
        match (effect, price) {
            (Some(Effect::Refuses), _) => {
                lines.push(format!("with {description} it has neither reading, and needs brackets"))
            }
            (Some(Effect::Regroups(grouping)), price) => {
                lines.push(format!("with {description} it is read as\n    {grouping}{}", price.unwrap_or_default()))
            }
            (Some(Effect::Leaves(index)), Some(price)) => {
                let nth = ["first", "second", "third"].get(*index).unwrap_or(&"fourth");
                lines.push(format!("with {description} it has the {nth} reading{price}"))
            }
            (Some(Effect::Leaves(_)), None) | (None, _) => {}
        }
    }
}

/// Text on one line, with nothing in it that a terminal would act on.
pub fn visible(text: &str) -> String {
    let shown = |c: char| if matches!(c, '"' | '\'' | '\\') { c.to_string() } else { c.escape_debug().to_string() };
    text.chars().map(shown).collect()
}

/// The same in backticks.
pub fn code(text: &str) -> String {
    if text.is_empty() { "the empty text".to_owned() } else { format!("`{}`", visible(text)) }
}
