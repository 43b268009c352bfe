//! Readings that differ only in a `~` choose their next token together.
//!
//! A literal or token is several terminals, its *twins*, if `~` stands beside only some of its uses. The stacks that take
//! them part, though they group the tokens alike and so are one reading.

use alloc::vec::Vec;

use super::graph::{Graph, NIL, TreeId};
use super::{Cursor, Exceeded, NodeId};
use crate::scan::{self, Token};
use crate::tables::Tables;
use crate::tables::format::{NONE, TerminalFlags};

/// One stack as it is read from the top: the trees that were taken apart, over what is left.
struct Unfolded {
    trees: Vec<TreeId>,
    below: NodeId,
}

impl Unfolded {
    /// The next tree, unless the stack ends or forks.
    fn peek(&mut self, graph: &Graph) -> Option<TreeId> {
        if self.trees.is_empty() {
            let edge =
                Some(graph.first_edge(self.below)).filter(|it| it.next == NIL && self.below != NodeId::BOTTOM)?;
            self.trees.push(edge.tree);
            self.below = edge.target;
        }
        self.trees.last().copied()
    }

    /// Replaces the next tree, which is a node, with its children.
    fn open(&mut self, graph: &Graph, tables: &Tables<'_>) {
        let Some(tree) = self.trees.pop().map(|tree| &graph.trees[tree.0 as usize]) else { return };
        self.trees
            .extend_from_slice(&graph.children[tree.children as usize..][..tables.production(tree.label).arity()]);
    }
}

impl Cursor<'_, '_> {
    /// Drops each choice that loses to one which another stack of the same reading has made.
    #[cold]
    pub(super) fn choose_among_twins(&mut self) -> Result<(), Exceeded> {
        let all = core::mem::take(&mut self.choices);
        'choices: for &(token, node) in &all {
            self.judge.budget.spend(all.len())?;
            for &(rival, other) in all.iter().filter(|it| it.0 != token && it.1 != node) {
                if self.beats(rival, token)? && self.are_twins([node, other])? {
                    continue 'choices;
                }
            }
            self.choices.push((token, node));
        }
        Ok(())
    }

    /// Whether a reading that can take both tokens takes only the first.
    fn beats(&mut self, one: Token, other: Token) -> Result<bool, Exceeded> {
        let (tables, input) = (&self.language.tables, self.input);
        if one.start == other.start {
            let yields = |a: Token, b: Token| {
                scan::gives_way(tables, input, a) && !scan::is_inside_word(tables, input, b.end as usize)
            };
            let wins_ties = |it: Token| tables.terminal(it.terminal).flags().contains(TerminalFlags::WINS_TIES);
            let rank = |a: Token, b: Token| (!yields(a, b), a.end, wins_ties(a));
            return Ok(rank(one, other) > rank(other, one));
        }
        // The later token has layout where the earlier one stands.
        let early = if one.start < other.start { one } else { other };
        let mut matches = self.judge.matches(tables.any_token_row, input, early.start as usize)?.iter();
        let is_run_over =
            matches.any(|it| usize::from(it.candidate) >= tables.terminal_count && it.end > early.end as usize);
        Ok(is_run_over == (early == other))
    }

    /// Whether two stacks have taken twins, and otherwise the same tokens, and have made the same nodes before the last.
    fn are_twins(&mut self, nodes: [NodeId; 2]) -> Result<bool, Exceeded> {
        let (tables, graph) = (&self.language.tables, &self.graph);
        let (position, mut has_twins) = (graph.position(nodes[0]), false);
        let [mut one, mut other] = nodes.map(|below| Unfolded { trees: Vec::new(), below });
        while !(one.trees.is_empty() && other.trees.is_empty() && one.below == other.below) {
            self.judge.budget.spend(1)?;
            let (Some(a), Some(b)) = (one.peek(graph), other.peek(graph)) else { return Ok(false) };
            let [first, second] = [a, b].map(|tree| tree.as_flat().is_none().then(|| &graph.trees[tree.0 as usize]));
            let sources = [first, second]
                .map(|tree| tree.filter(|it| it.children != NIL).map(|it| tables.production(it.label).source()));
            let is_open = |tree: TreeId, source: Option<u16>| {
                source.is_some_and(|source| source == NONE || graph.entry_of(tree).end == position)
            };
            let is_same_text = graph.entry_of(a).span() == graph.entry_of(b).span();
            match (first, second, sources) {
                _ if a == b => _ = (one.trees.pop(), other.trees.pop()),
                (.., [source, _]) if is_open(a, source) => one.open(graph, tables),
                (.., [_, source]) if is_open(b, source) => other.open(graph, tables),
                (.., [Some(x), Some(y)]) if x == y && is_same_text => {
                    one.open(graph, tables);
                    other.open(graph, tables);
                }
                (Some(x), Some(y), [None, None]) if is_same_text && is_same_lexeme(tables, x.label, y.label) => {
                    has_twins |= x.label != y.label;
                    _ = (one.trees.pop(), other.trees.pop());
                }
                _ => return Ok(false),
            }
        }
        Ok(has_twins)
    }
}

fn is_same_lexeme(tables: &Tables<'_>, one: u16, other: u16) -> bool {
    let [a, b] = [one, other].map(|terminal| tables.terminal(terminal));
    one == other
        || ((a.flags() | b.flags()).contains(TerminalFlags::TWIN)
            && !(a.flags() ^ b.flags()).contains(TerminalFlags::LITERAL)
            && tables.text(a.name()) == tables.text(b.name()))
}
