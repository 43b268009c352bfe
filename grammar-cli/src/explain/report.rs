//! Puts one input's decisions into words or JSON.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::Range;

use bindwise_compiler::grammar::{Associativity, Operator, ProductionId};
use bindwise_compiler::lower::priorities::name_of;
use bindwise_compiler::span::Span;
use serde_json::{Value, json};

use super::brackets::Brackets;
use super::decisions::{Decision, Reason};
use super::lines::route;
use crate::load::Parser;
use crate::source::Source;
use crate::text::printable;

/// The names of the kinds of deep conflict, in their order.
pub const KINDS: [&str; 3] = ["operator style", "dangling else", "longest match"];

pub struct Explanation<'a> {
    pub parser: &'a Parser,
    pub source: &'a Source,
    pub decisions: Vec<Decision>,
    pub brackets: Brackets,
}

/// A rule, and the files and lines in which it is written.
#[derive(Clone)]
struct Grounds {
    rule: String,
    places: Vec<(String, usize)>,
}

impl Explanation<'_> {
    fn grounds(&self) -> impl Iterator<Item = (&Decision, Grounds)> {
        let mut known = BTreeMap::new();
        self.decisions
            .iter()
            .map(move |it| (it, known.entry(&it.reason).or_insert_with(|| self.word(&it.reason)).clone()))
    }

    fn word(&self, reason: &Reason) -> Grounds {
        let grammar = &self.parser.grammar;
        let name = |id: ProductionId| name_of(grammar, &Operator(vec![id]));
        let extent = |id: ProductionId| Vec::from_iter(grammar.production(id).extent.map(|(_, span)| span));
        let ordered = |winner: &Operator, loser: &Operator, side| {
            let found = route(grammar, grammar.production(winner.0[0]).sort, winner, loser, side);
            let (a, b) = (name_of(grammar, winner), name_of(grammar, loser));
            let rule = match found.as_ref().filter(|it| !it.descends).map(|it| it.associativity) {
                None => format!("{a} > {b}"),
                Some(associativity) => {
                    let word = if associativity == Some(Associativity::Right) { "right" } else { "left" };
                    if a == b { format!("{word}({a})") } else { format!("{word}({a}, {b})") }
                }
            };
            (rule, found.map(|it| it.mentions).unwrap_or_default())
        };
        let (rule, spans): (String, Vec<Span>) = match reason {
            Reason::Priority { winner, loser, side } => ordered(winner, loser, Some(*side)),
            Reason::Dangling { higher, lower } => ordered(higher, lower, None),
            &Reason::Longest { inner, outer } => {
                let marked = if extent(inner).is_empty() { outer } else { inner };
                (format!("#[longest] {}", name(marked)), extent(marked))
            }
            &Reason::Shortest(id) => (format!("#[shortest] {}", name(id)), extent(id)),
        };
        let places = spans
            .into_iter()
            .filter_map(|span| Some((self.parser.loaded.place(span)?.0.name.clone(), span.start().line)));
        let mut places: Vec<_> = places.collect();
        places.dedup();
        Grounds { rule, places }
    }

    /// Each line that has something to explain, with the implied brackets in it and the reasons under it.
    pub fn to_text(&self, is_named: bool) -> String {
        let (source, text) = (self.source, self.source.text());
        let mut remarks: Vec<(usize, String)> = Vec::new();
        for (decision, Grounds { rule, places }) in self.grounds() {
            let places: Vec<String> = places.iter().map(|(file, line)| format!("{file}:{line}")).collect();
            let deep =
                decision.deep.map(|kind| format!("; deep conflict: {}", KINDS[kind as usize])).unwrap_or_default();
            remarks.push((
                decision.span.start,
                format!("⟦{}⟧ by {rule} ({}){deep}", source.quote(&decision.span), places.join(", ")),
            ));
        }
        for pair in &self.brackets.not_needed {
            remarks.push((pair.whole.start, format!("{} needs no brackets", source.quote(&pair.whole))));
        }
        remarks.sort_by_key(|(start, _)| *start);
        let marks = self.decisions.iter().flat_map(|it| [(it.span.start, true), (it.span.end, false)]);
        let mut marks: Vec<(usize, bool)> = marks.collect();
        marks.sort_unstable();

        let mut shown = if is_named { format!("{}:\n", source.name) } else { String::new() };
        if remarks.is_empty() {
            shown += "no priority decided anything, and no brackets can be left out\n";
        }
        let (mut marks, mut remarks) = (marks.into_iter().peekable(), remarks.into_iter().peekable());
        let (mut start, width) = (0, source.position(text.len()).0.to_string().len());
        for (index, line) in text.split('\n').enumerate() {
            let (end, mut done, mut marked) = (start + line.len(), start, String::new());
            while let Some((at, opens)) = marks.next_if(|&(at, _)| at <= end) {
                marked += &text[std::mem::replace(&mut done, at)..at];
                marked.push(if opens { '⟦' } else { '⟧' });
            }
            if !marked.is_empty() || remarks.peek().is_some_and(|&(at, _)| at <= end) {
                _ = writeln!(shown, "{:width$} | {marked}{}", index + 1, &text[done..end]);
            }
            while let Some((at, remark)) = remarks.next_if(|&(at, _)| at <= end) {
                _ = writeln!(shown, "{:width$} = {}:{}: {remark}", "", index + 1, source.position(at).1);
            }
            start = end + 1;
        }
        printable(&shown)
    }

    pub fn to_json(&self) -> Value {
        let located = |span: &Range<usize>| {
            let (line, column) = self.source.position(span.start);
            json!({ "span": [span.start, span.end], "line": line, "column": column })
        };
        let implied = self.grounds().map(|(decision, Grounds { rule, places })| {
            let mut value = located(&decision.span);
            value["rule"] = json!(rule);
            value["written_at"] = places.iter().map(|(file, line)| json!({ "file": file, "line": line })).collect();
            value["deep"] = json!(decision.deep.map(|kind| KINDS[kind as usize]));
            value
        });
        let not_needed: Value = self.brackets.not_needed.iter().map(|pair| located(&pair.whole)).collect();
        json!({ "file": self.source.name, "implied": implied.collect::<Value>(), "not_needed": not_needed })
    }
}
