//! Replays typing: a line of a real file is cut after each of its tokens, and the rest of the file stays.

use std::ops::Range;

use bindwise::{Syntax, SyntaxNode};

/// Sorts that only hold a file's items, and are none themselves.
const HOLDERS: [&str; 2] = ["Block", "Phrase"];

/// A top-level item: its bytes, its kind, and whether it has no error.
pub type Item = (Range<usize>, String, bool);

/// A file with the end of one line missing.
pub struct Cut {
    pub text: String,
    /// The bytes of the file that are gone.
    pub gone: Range<usize>,
}

/// The cuts of one random line that has several tokens.
pub fn cuts(syntax: &Syntax, random: &mut fastrand::Rng) -> Vec<Cut> {
    let (text, mut lines) = (syntax.text(), vec![Vec::new()]);
    for token in syntax.tokens() {
        if !token.is_layout() {
            lines.last_mut().into_iter().for_each(|line| line.push(token.span().end));
        } else if token.text().contains('\n') {
            lines.push(Vec::new());
        }
    }
    lines.retain(|ends| ends.len() > 1);
    let Some((&last, ends)) = random.choice(&lines).and_then(|ends| ends.split_last()) else { return Vec::new() };
    ends.iter().map(|&end| Cut { text: [&text[..end], &text[last..]].concat(), gone: end..last }).collect()
}

pub fn items(syntax: &Syntax) -> Vec<Item> {
    let open = |node| match SyntaxNode::sort(&node) {
        sort if HOLDERS.contains(&sort) => node.children().collect(),
        _ => vec![node],
    };
    let is_sound = |node: SyntaxNode<'_>| syntax.errors().is_empty() || !node.descendants().any(|it| it.is_error());
    let nodes = syntax.root().children().flat_map(open).filter(|node| !node.span().is_empty());
    nodes.map(|node| (node.span(), format!("{}::{}", node.sort(), node.production()), is_sound(node))).collect()
}

impl Cut {
    /// The line that was cut, counted from 1.
    pub fn line(&self) -> usize {
        1 + self.text[..self.gone.start].matches('\n').count()
    }

    /// Whether all items of the file that the cut does not touch are there as they were.
    pub fn keeps(&self, before: &[Item], after: &[Item]) -> bool {
        let moved = |at: usize| if at > self.gone.start { at - self.gone.len() } else { at };
        let mut others = before.iter().filter(|(span, ..)| span.end < self.gone.start || span.start > self.gone.end);
        others.all(|(span, kind, is_sound)| {
            let span = moved(span.start)..moved(span.end);
            let found = after.iter().skip(after.partition_point(|it| it.0.start < span.start)).take(2);
            found.into_iter().any(|it| (&it.0, &it.1) == (&span, kind) && (it.2 || !is_sound))
        })
    }
}

/// Of the cuts that leave an invalid text, how many have each good outcome.
#[derive(Default)]
pub struct Tally {
    pub cuts: usize,
    pub few_errors: usize,
    pub most_errors: usize,
    pub on_the_line: usize,
    pub intact: usize,
}

impl Tally {
    /// Counts a cut that has errors, and tells for each good outcome whether it has it.
    pub fn add(&mut self, cut: &Cut, before: &[Item], syntax: &Syntax) -> [bool; 3] {
        let errors = syntax.errors();
        let outcomes = [errors.len() <= 2, errors[0].line() == cut.line(), cut.keeps(before, &items(syntax))];
        self.cuts += 1;
        self.most_errors = self.most_errors.max(errors.len());
        for (count, holds) in [&mut self.few_errors, &mut self.on_the_line, &mut self.intact].into_iter().zip(outcomes)
        {
            *count += usize::from(holds);
        }
        outcomes
    }

    pub fn share(&self, count: usize) -> String {
        format!("{:.1}%", 100.0 * count as f64 / self.cuts as f64)
    }
}
