//! `eof` and `line_break`, as a filter on whole trees, since what `#[ignore_layout]` hides depends on the nodes around.

use std::ops::Range;
use std::rc::Rc;

use bindwise_compiler::grammar::{Extent, Grammar, Lexeme, Lookahead, ProductionId, SortId, Symbol, SymbolKind, Test};

use crate::Undecided;
use crate::enumerate::Enumerator;
use crate::input::{Gap, Input};
use crate::rules::Rules;
use crate::tree::{Kind, Tree};

/// The nodes of a tree, each with its tokens.
type Nodes = Vec<(ProductionId, Range<usize>)>;

/// Whether a grammar has position tests, or alternatives that take no token.
pub fn matter(grammar: &Grammar) -> bool {
    let matters = |symbol: &Symbol| match &symbol.kind {
        SymbolKind::Lookahead { tests, .. } => !tests.is_empty(),
        SymbolKind::Either(groups) => groups.iter().any(takes_no_token),
        _ => false,
    };
    grammar.productions.iter().flat_map(|it| &it.symbols).any(|symbol| symbol.any(&matters))
}

fn takes_no_token(group: &Symbol) -> bool {
    group.inner().iter().all(|symbol| Lookahead::of(symbol).is_some_and(|it| !it.reads_text(symbol.tight)))
}

/// Judges the trees of one input.
pub struct Lines<'a, 'g> {
    pub rules: &'a Rules<'g>,
    pub input: &'a Input<'a>,
    pub entry: SortId,
}

/// What the nodes around a tree tell it.
#[derive(Clone, Copy, Default)]
struct Around {
    is_hidden: bool,
    /// Whether a `#[longest]` node ends where it does, with no list or other node between.
    ends_longest: bool,
}

impl<'g> Lines<'_, 'g> {
    /// The trees whose tests hold, and whose `#[longest]` nodes end at a line break only where they cannot go on.
    pub fn keep(&self, trees: Vec<Rc<Tree<'g>>>) -> Result<Vec<Rc<Tree<'g>>>, Undecided> {
        let mut kept = Vec::new();
        'trees: for tree in trees {
            let Some(ends) = self.early_ends(&tree)? else { continue };
            for tokens in ends.into_iter().filter(|tokens| tokens.end < self.input.tokens.len()) {
                if self.could_go_on(&tree, &tokens)? {
                    continue 'trees;
                }
            }
            kept.push(tree);
        }
        Ok(kept)
    }

    /// The tokens of each tree that ends a `#[longest]` node at a line break, or `None` if a test fails.
    pub fn early_ends(&self, tree: &Tree<'g>) -> Result<Option<Vec<Range<usize>>>, Undecided> {
        let mut ends = Vec::new();
        Ok(self.walk(tree, Around::default(), &mut ends)?.then_some(ends))
    }

    /// Whether the token after `tokens` can come where only nodes inside of those have ended.
    fn could_go_on(&self, tree: &Tree<'g>, tokens: &Range<usize>) -> Result<bool, Undecided> {
        let (ours, end) = (nodes(tree), tokens.end);
        let earlier = |nodes: &Nodes| nodes.iter().filter(|it| it.1.end < end).cloned().collect::<Nodes>();
        let outermost = tree.descendants().into_iter().find(|it| it.tokens == *tokens && self.is_longest(it));
        let is_inside = |node: &(ProductionId, Range<usize>)| {
            node.1.start >= tokens.start
                && ours.contains(node)
                && outermost.is_none_or(|it| nodes(it)[1..].contains(node))
        };
        let prefix = self.input.prefix(end + 1);
        for input in [prefix.clone().unfinished(Gap::Spaced), prefix] {
            for other in Enumerator::new(self.rules, &input)?.plain_trees(self.entry)? {
                let theirs = nodes(&other);
                let (mut a, mut b) = (earlier(&ours), earlier(&theirs));
                [&mut a, &mut b].into_iter().for_each(|it| it.sort_by_key(|it| (it.0, it.1.start, it.1.end)));
                let lines = Lines { input: &input, ..*self };
                if a == b
                    && theirs.iter().filter(|it| it.1.end == end && !it.1.is_empty()).all(is_inside)
                    && lines.early_ends(&other)?.is_some_and(|ends| ends.iter().all(|it| it.end != end))
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn is_longest(&self, tree: &Tree<'g>) -> bool {
        tree.production()
            .is_some_and(|id| matches!(self.rules.grammar.production(id).extent, Some((Extent::Longest, _))))
    }

    fn walk(&self, tree: &Tree<'g>, mut around: Around, ends: &mut Vec<Range<usize>>) -> Result<bool, Undecided> {
        let grammar = self.rules.grammar;
        let (Kind::Node(.., symbols) | Kind::Group(symbols)) = tree.kind else {
            around.ends_longest &= matches!(tree.kind, Kind::Optional(_));
            for (symbol, child) in tree.parts() {
                if !self.part(symbol, child, around, ends)? {
                    return Ok(false);
                }
            }
            return Ok(true);
        };
        let ignores = tree.production().is_some_and(|id| grammar.production(id).layout.ignored);
        if tree.production().is_some() {
            let is_block = symbols.iter().any(|symbol| symbol.any(&|it| self.is_list_of_lines(it)));
            around = Around { is_hidden: around.is_hidden && !is_block, ends_longest: self.is_longest(tree) };
        }
        let is_token = |symbol: &Symbol| matches!(symbol.kind, SymbolKind::Lexeme(_) | SymbolKind::Choice(_));
        let (mut position, mut children) = (tree.tokens.start, tree.elements());
        let (opener, mut ends_at_break) = (symbols.iter().position(is_token), false);
        for (index, symbol) in symbols.iter().enumerate() {
            let child = if Lookahead::of(symbol).is_some() { None } else { children.next() };
            let end = child.map_or(position, |child| child.tokens.end);
            let is_enclosed =
                opener.map_or(end > tree.tokens.start, |opener| index >= opener) && position < tree.tokens.end;
            let is_hidden = around.is_hidden || (ignores && is_enclosed);
            let is_met = match (child, Lookahead::of(symbol)) {
                (Some(child), _) => {
                    let ends_longest = around.ends_longest && end == tree.tokens.end;
                    self.part(symbol, child, Around { is_hidden, ends_longest }, ends)?
                }
                (_, lookahead) => {
                    lookahead.is_none_or(|it| it.tests.is_empty() || self.holds(&it, position, is_hidden))
                }
            };
            if !is_met {
                return Ok(false);
            }
            let is_taken =
                child.is_none_or(|it| !it.children.is_empty() || !matches!(it.kind, Kind::Optional(_) | Kind::List(_)));
            ends_at_break |= position == tree.tokens.end
                && is_taken
                && !is_hidden
                && self.has_break_at(symbol, true, &mut Vec::new());
            position = end;
        }
        if ends_at_break && around.ends_longest && !tree.tokens.is_empty() {
            ends.push(tree.tokens.clone());
        }
        Ok(true)
    }

    /// The same for what one symbol has matched. Of a choice's alternatives that hold at once, one with a token wins, and
    /// then the first.
    fn part(
        &self,
        symbol: &'g Symbol,
        tree: &Tree<'g>,
        around: Around,
        ends: &mut Vec<Range<usize>>,
    ) -> Result<bool, Undecided> {
        if let (SymbolKind::Either(groups), Kind::Group(taken)) = (&symbol.kind, tree.kind)
            && let Some(index) = groups.iter().position(|it| std::ptr::eq(it.inner(), taken) && takes_no_token(it))
            && !self.input.is_unwritten(tree.tokens.start)
        {
            let at = tree.tokens.start;
            for (other, group) in groups.iter().enumerate() {
                let mut row = group.inner().iter().map_while(Lookahead::of);
                let is_possible = row.all(|it| self.holds(&it, at, around.is_hidden));
                if is_possible && if takes_no_token(group) { other < index } else { self.can_begin(group, at)? } {
                    return Ok(false);
                }
            }
        }
        self.walk(tree, around, ends)
    }

    fn can_begin(&self, group: &'g Symbol, at: usize) -> Result<bool, Undecided> {
        if at == self.input.tokens.len() {
            return Ok(false);
        }
        let prefix = self.input.prefix(at + 1);
        let unfinished = prefix.clone().unfinished(Gap::Spaced);
        Ok(Enumerator::new(self.rules, &prefix)?.matches(group, at)?
            || Enumerator::new(self.rules, &unfinished)?.matches(group, at)?)
    }

    fn holds(&self, lookahead: &Lookahead, at: usize, is_hidden: bool) -> bool {
        let passes = |test: &Test| match test {
            Test::Eof => at == self.input.tokens.len(),
            Test::LineBreak => !is_hidden && self.is_broken(at),
            Test::All(row) => row.iter().all(|it| self.holds(it, at, is_hidden)),
        };
        let is_named = || self.input.is_one_of(at, &lookahead.lexemes) || lookahead.tests.iter().any(passes);
        self.input.is_unwritten(at) || is_named() == lookahead.positive
    }

    fn is_broken(&self, position: usize) -> bool {
        let Input { matcher, text, tokens, .. } = self.input;
        let (mut at, end) =
            (self.input.offset_after(position), tokens.get(position).map_or(text.len(), |it| it.range.start));
        while let Some(next) = matcher.layout(text, at).filter(|_| at < end) {
            if text[at..next].contains(['\n', '\r']) && !matcher.joins_lines(text, at..next) {
                return true;
            }
            at = next;
        }
        position == 0
    }

    fn is_list_of_lines(&self, symbol: &Symbol) -> bool {
        matches!(&symbol.kind, SymbolKind::List(list) if list.separator.is_empty())
            && [true, false].into_iter().any(|is_end| self.has_break_at(symbol, is_end, &mut Vec::new()))
    }

    /// Whether `line_break` can be the last thing that a symbol matches, or else the first.
    fn has_break_at(&self, symbol: &Symbol, is_end: bool, seen: &mut Vec<SortId>) -> bool {
        let grammar = self.rules.grammar;
        let rows: Vec<&[Symbol]> = match symbol.sort() {
            Some(sort) if seen.contains(&sort) => Vec::new(),
            Some(sort) => {
                seen.push(sort);
                grammar.sort(sort).productions.iter().map(|&id| &grammar.production(id).symbols[..]).collect()
            }
            None => symbol.sequences().collect(),
        };
        Lookahead::of(symbol).is_some_and(|it| it.wants_break())
            || rows.into_iter().any(|row| {
                let mut row: Vec<&Symbol> = row.iter().collect();
                if is_end {
                    row.reverse();
                }
                let outermost =
                    row.iter().position(|it| !grammar.can_be_empty(it)).map_or(row.len(), |index| index + 1);
                row[..outermost].iter().any(|it| self.has_break_at(it, is_end, seen))
            })
    }

    /// Whether some tree that passes `is_wanted` has the input's last token, and no `#[longest]` node that ends at a line
    /// break just before it.
    pub fn goes_on(&self, is_wanted: &dyn Fn(&Tree<'g>, &Input) -> bool) -> Result<bool, Undecided> {
        let at = self.input.tokens.len() - 1;
        for input in [self.input.clone().unfinished(Gap::Spaced), self.input.clone()] {
            for tree in Enumerator::new(self.rules, &input)?.trees(self.entry)? {
                let ends = Lines { input: &input, ..*self }.early_ends(&tree)?;
                if is_wanted(&tree, &input) && ends.is_some_and(|ends| ends.iter().all(|it| it.end != at)) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Whether the input's last token is a pattern that can come only after such a node, while one of its `rivals` goes on.
    pub fn is_out(&self, rivals: &[Input], is_wanted: &dyn Fn(&Tree<'g>, &Input) -> bool) -> Result<bool, Undecided> {
        let is_pattern = matches!(self.input.tokens.last().and_then(|it| it.lexeme.as_ref()), Some(Lexeme::Token(_)));
        if !is_pattern || rivals.len() < 2 || !matter(self.rules.grammar) || self.goes_on(is_wanted)? {
            return Ok(false);
        }
        for input in rivals {
            if (Lines { input, ..*self }).goes_on(is_wanted)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// A tree's nodes, its own first.
fn nodes(tree: &Tree) -> Nodes {
    tree.descendants().into_iter().filter_map(|it| Some((it.production()?, it.tokens.clone()))).collect()
}
