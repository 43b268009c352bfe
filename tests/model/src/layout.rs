//! The layout rules, each as a test on the tokens of one finished node.

use std::ops::Range;

use bindwise_compiler::grammar::{Grammar, LayoutRule, Operation, RuleKind, Symbol};

use crate::input::Input;
use crate::tree::{Kind, Tree};

/// Where a token starts.
#[derive(Clone, Copy)]
struct Place {
    line: i64,
    real_column: i64,
    /// The column for all rules but comparisons. It differs if the token's line starts with joined ones.
    column: i64,
    /// Whether the layout before it has a line break that counts.
    starts_line: bool,
}

/// One node, with the places of all the tokens of its sentence.
struct Judge<'a, 'g> {
    places: &'a [Place],
    node: &'a Tree<'g>,
    symbols: &'g [Symbol],
    /// The tokens of the nodes inside it that have `#[ignore_layout]`.
    ignored: Vec<Range<usize>>,
}

/// Whether every node of a tree obeys the rules of its production.
pub fn obeys(grammar: &Grammar, input: &Input, tree: &Tree) -> bool {
    obeys_so_far(grammar, input, tree, usize::MAX)
}

/// Whether a token starts a line.
pub fn starts_line(input: &Input, position: usize) -> bool {
    place(input, position).starts_line
}

/// Whether the first `judged` tokens of a tree break no rule. A comparison waits for the token after its node.
pub fn obeys_so_far(grammar: &Grammar, input: &Input, tree: &Tree, judged: usize) -> bool {
    let places: Vec<Place> = (0..input.tokens.len().min(judged)).map(|position| place(input, position)).collect();
    let layout_of = |tree: &Tree| tree.production().map(|id| &grammar.production(id).layout);
    tree.descendants().into_iter().all(|node| {
        let (Kind::Node(.., symbols), Some(layout)) = (node.kind, layout_of(node)) else { return true };
        let is_due = |rule: &&LayoutRule| node.tokens.end < judged || !matches!(rule, LayoutRule::Compare(..));
        layout.rules.iter().filter(is_due).all(|rule| {
            let inner = node.descendants().into_iter().skip(1);
            let ignored = inner.filter(|it| layout_of(it).is_some_and(|layout| layout.ignored));
            Judge { places: &places, node, symbols, ignored: ignored.map(|it| it.tokens.clone()).collect() }.holds(rule)
        })
    })
}

fn line_and_column(text: &str, offset: usize) -> (i64, i64) {
    text[..offset].replace("\r\n", "\n").chars().fold((1, 1), |(line, column), character| match character {
        '\n' | '\r' => (line + 1, 1),
        '\x0C' => (line, 1),
        '\t' => (line, (column + 7) / 8 * 8 + 1),
        _ => (line, column + 1),
    })
}

fn place(input: &Input, position: usize) -> Place {
    let start = input.tokens[position].range.start;
    let (mut at, mut starts_line, mut joins) = (input.offset_after(position), false, Vec::new());
    while at < start {
        let end = input.matcher.layout(input.text, at).expect("layout lies between the tokens");
        if input.matcher.joins_lines(input.text, at..end) {
            joins.push(line_and_column(input.text, at).1);
        } else if input.text[at..end].contains(['\n', '\r']) {
            starts_line = true;
            joins.clear();
        }
        at = end;
    }
    let (line, real_column) = line_and_column(input.text, start);
    let column = joins.into_iter().find(|&column| starts_line && column > 1).unwrap_or(real_column);
    Place { line, real_column, column, starts_line }
}

impl Judge<'_, '_> {
    fn holds(&self, rule: &LayoutRule) -> bool {
        match *rule {
            LayoutRule::Align(ref parts) => self.are_aligned(parts.iter().map(|&index| self.tokens(index))),
            LayoutRule::AlignElements(list) => {
                let list = &self.node.children[self.children_before(list)];
                self.are_aligned(list.elements().map(|element| element.tokens.clone()))
            }
            LayoutRule::Pair(kind, a, b) => {
                let (a, b) = (self.tokens(a), self.tokens(b));
                let is_right = |token: usize| self.places[token].column > self.places[a.start].column;
                match kind {
                    _ if a.is_empty() || b.is_empty() => true,
                    RuleKind::SameLine => self.line_starts(a.start + 1..b.start + 1).count() == 0,
                    _ if a.start.max(b.start) >= self.places.len() => true,
                    RuleKind::Offside => self.line_starts(b.start + 1..b.end).all(is_right),
                    RuleKind::Indent => is_right(b.start),
                    RuleKind::NewlineIndent => is_right(b.start) && self.line_starts(a.end..b.start + 1).count() > 0,
                    RuleKind::Newline => self.line_starts(a.end..b.start + 1).count() > 0,
                    _ => unreachable!("{kind:?} is no rule on a pair"),
                }
            }
            LayoutRule::SingleLine(ref parts) => {
                let whole = parts.is_empty().then(|| self.node.tokens.clone());
                let tokens = parts.iter().map(|&index| self.tokens(index)).chain(whole).flatten();
                let ends = tokens.clone().min().zip(tokens.max());
                ends.is_none_or(|(first, last)| self.line_starts(first + 1..last + 1).count() == 0)
            }
            LayoutRule::Compare(ref program, _) => self.compare(program),
        }
    }

    /// A lookahead is a symbol, but leaves no child.
    fn children_before(&self, symbol: usize) -> usize {
        Symbol::parts(&self.symbols[..symbol]).count()
    }

    fn tokens(&self, symbol: usize) -> Range<usize> {
        let end_of =
            |children: &[std::rc::Rc<Tree>]| children.last().map_or(self.node.tokens.start, |it| it.tokens.end);
        let [start, end] = [symbol, symbol + 1].map(|it| end_of(&self.node.children[..self.children_before(it)]));
        start..end
    }

    /// Those of these tokens that start a line which counts for this node.
    fn line_starts(&self, tokens: Range<usize>) -> impl Iterator<Item = usize> {
        tokens.filter(|&token| self.places.get(token).is_some_and(|it| it.starts_line) && !self.is_ignored(token))
    }

    fn is_ignored(&self, token: usize) -> bool {
        self.ignored.iter().any(|node| node.start < token && token < node.end)
    }

    fn are_aligned(&self, parts: impl Iterator<Item = Range<usize>>) -> bool {
        let parts: Vec<_> = parts.filter(|part| !part.is_empty() && part.start < self.places.len()).collect();
        parts.windows(2).all(|pair| {
            self.places[pair[0].start].column == self.places[pair[1].start].column
                && self.places[pair[0].end..=pair[1].start].iter().any(|place| place.starts_line)
        })
    }

    /// The token that `first`, `last`, `left` or `right` names, if the part has one.
    fn token(&self, which: Operation, part: Range<usize>) -> Option<usize> {
        let column = |&token: &usize| self.places[token].real_column;
        let later_lines = self.line_starts(part.start + 1..part.end);
        match which {
            Operation::First => part.min(),
            Operation::Last => part.max(),
            Operation::Left => later_lines.min_by_key(column),
            _ => {
                let line_of = |token: usize| (part.start + 1..=token).rfind(|&it| self.places[it].starts_line);
                let counts = |&token: &usize| line_of(token).is_none_or(|start| !self.is_ignored(start));
                (part.start..later_lines.last()?).filter(counts).rev().max_by_key(column)
            }
        }
    }

    /// A value is `None` if it depends on a token that is not there.
    fn compare(&self, program: &[(Operation, usize)]) -> bool {
        use Operation::*;
        let mut stack: Vec<Option<i64>> = Vec::new();
        for &(operation, argument) in program {
            let value = match operation {
                First | Last | Left | Right => self.token(operation, self.tokens(argument)).map(|token| token as i64),
                Integer => Some(argument as i64),
                Line => stack.pop().flatten().map(|token| self.places[token as usize].line),
                Column => stack.pop().flatten().map(|token| self.places[token as usize].real_column),
                _ => {
                    let (b, a) = (stack.pop().flatten(), stack.pop().flatten());
                    let test = |holds: fn(i64, i64) -> bool| Some(a.zip(b).is_none_or(|(a, b)| holds(a, b)).into());
                    match operation {
                        Add => a.zip(b).map(|(a, b)| a + b),
                        Subtract => a.zip(b).map(|(a, b)| a - b),
                        Equal => test(|a, b| a == b),
                        Unequal => test(|a, b| a != b),
                        Less => test(|a, b| a < b),
                        AtMost => test(|a, b| a <= b),
                        Greater => test(|a, b| a > b),
                        AtLeast => test(|a, b| a >= b),
                        And => test(|a, b| a + b == 2),
                        Or => test(|a, b| a + b > 0),
                        _ => unreachable!("a grammar does not have {operation:?}"),
                    }
                }
            };
            stack.push(value);
        }
        stack == [Some(1)]
    }
}
