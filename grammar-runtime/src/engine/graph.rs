//! The stacks of all readings: a flat stack that they share, a graph that grows out of it, and the trees on its edges.
//!
//! The graph only grows, so cutting its lists back undoes any number of steps.

use alloc::vec::Vec;

use super::{Budget, Entry, Exceeded};

/// The end of a linked list.
pub(super) const NIL: u32 = u32::MAX;
const FLAT: u32 = 1 << 31;

/// The top of some stacks: an entry of the flat stack, or a node of the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NodeId(pub(super) u32);

/// A tree: an entry of the flat stack, which the sink has heard of already, or a tree on an edge of the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TreeId(pub(super) u32);

impl NodeId {
    /// The bottom of every stack, which holds the start state and no symbol.
    pub const BOTTOM: Self = Self(FLAT);

    pub(super) fn flat(index: usize) -> Self {
        Self(index as u32 | FLAT)
    }

    #[inline]
    pub(super) fn as_flat(self) -> Option<usize> {
        (self.0 & FLAT != 0).then_some((self.0 & !FLAT) as usize)
    }

    /// Whether it is on the flat stack, or was made before `other`.
    pub fn is_older_than(self, other: Self) -> bool {
        self.as_flat().is_some() || self.0 < other.0
    }
}

impl TreeId {
    /// Its position among the trees of the graph, unless it is on the flat stack.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(super) fn as_flat(self) -> Option<usize> {
        NodeId(self.0).as_flat()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub state: u32,
    /// The end of the last token taken.
    pub position: u32,
    /// Its newest edge.
    pub edges: u32,
    /// Tells it from earlier nodes with its id.
    pub episode: u32,
    /// Whether more than one stack is known to end here.
    pub forked: bool,
    /// Whether an empty tree leads from another node down to this one.
    pub under_empty: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub target: NodeId,
    pub tree: TreeId,
    /// The same node's next older edge.
    pub next: u32,
    /// The least position of this edge's target and all older ones', which cuts searches short.
    pub lowest: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Tree {
    /// For a token, `state` is the state after it.
    pub entry: Entry,
    /// The production, or the terminal if `children` is [`NIL`].
    pub label: u16,
    pub is_non_associative: bool,
    /// Whether the next token could have gone on inside it, which only `#[longest]` at a line break asks.
    pub declines: bool,
    pub children: u32,
    /// Another tree for the same text, between the same stack nodes and with the same mask.
    pub alternative: u32,
}

/// Its lists keep their capacity from one conflict to the next.
#[derive(Clone, Default)]
pub(crate) struct Graph {
    /// Never empty: the bottom entry holds the start state.
    pub(super) flat: Vec<Entry>,
    /// How often the graph was cleared or rewound.
    pub(super) episode: u32,
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    pub(super) trees: Vec<Tree>,
    pub(super) children: Vec<TreeId>,
    /// Whether any tree has an alternative.
    pub(super) packed: bool,
    /// The tree of the whole input.
    pub(super) root: Option<TreeId>,
    /// The nodes that wait for their next token.
    pub(super) heads: Vec<NodeId>,
    /// The furthest offset at which readings found no token, and their nodes.
    pub(super) dead_end: (u32, Vec<NodeId>),
}

/// How much the graph held at some time.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub nodes: usize,
    edges: usize,
    trees: usize,
    children: usize,
    packed: bool,
}

/// One way down from a node, as its edges from the top.
#[derive(Default)]
pub(super) struct Path {
    pub edges: Vec<Edge>,
    /// The oldest node with several edges that it has passed since this was last set to [`NIL`].
    pub oldest_fork: u32,
}

/// All ways down from a node that have one length.
#[derive(Default)]
pub(crate) struct Paths {
    path: Path,
    length: usize,
    ends: Vec<NodeId>,
    entries: Vec<Entry>,
}

impl Paths {
    /// Where each ends, and its entries from left to right.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (NodeId, &[Entry])> {
        self.ends.iter().enumerate().map(|(index, &end)| (end, &self.entries[index * self.length..][..self.length]))
    }
}

/// Facts about nodes. Those of a node are forgotten once another takes its id.
pub(crate) struct NodeMemo<T> {
    /// For the flat stack, then for the graph: what tells each node from others, and its facts.
    known: [Vec<([u32; 3], Vec<T>)>; 2],
}

impl<T> Default for NodeMemo<T> {
    fn default() -> Self {
        Self { known: [Vec::new(), Vec::new()] }
    }
}

impl<T> NodeMemo<T> {
    pub fn at(&mut self, graph: &Graph, node: NodeId) -> &mut Vec<T> {
        let (all, index, stamp) = match node.as_flat().map(|index| (index, &graph.flat[index])) {
            Some((index, entry)) => (&mut self.known[0], index, [entry.state, entry.start, entry.end]),
            None => (&mut self.known[1], node.0 as usize, [graph.nodes[node.0 as usize].episode, 0, 1]),
        };
        if all.len() <= index {
            all.resize_with(index + 1, Default::default);
        }
        let (known_stamp, facts) = &mut all[index];
        if core::mem::replace(known_stamp, stamp) != stamp {
            facts.clear();
        }
        facts
    }
}

impl Graph {
    #[inline]
    pub(super) fn new(state: u32, start: u32) -> Self {
        let mut flat = Vec::with_capacity(40);
        flat.push(Entry { start, end: start, state, ..Entry::default() });
        Self { flat, ..Self::default() }
    }

    /// The top of the flat stack.
    #[inline(always)]
    pub fn top(&self) -> Entry {
        self.flat[self.flat.len() - 1]
    }

    /// How many entries the flat stack has.
    pub fn depth(&self) -> usize {
        self.flat.len()
    }

    /// Makes the flat stack the only reading.
    pub fn restart(&mut self) {
        self.cut_back(Size { nodes: 0, edges: 0, trees: 0, children: 0, packed: false });
        self.begin_episode();
        self.heads.push(NodeId::flat(self.flat.len() - 1));
    }

    /// Forgets all readings, and where others have ended.
    pub(super) fn begin_episode(&mut self) {
        self.episode = self.episode.wrapping_add(1);
        self.heads.clear();
        self.root = None;
        self.dead_end.0 = 0;
        self.dead_end.1.clear();
    }

    #[inline]
    pub(super) fn size(&self) -> Size {
        let Self { nodes, edges, trees, children, packed, .. } = self;
        Size { nodes: nodes.len(), edges: edges.len(), trees: trees.len(), children: children.len(), packed: *packed }
    }

    #[inline]
    pub(super) fn cut_back(&mut self, size: Size) {
        self.nodes.truncate(size.nodes);
        self.edges.truncate(size.edges);
        self.trees.truncate(size.trees);
        self.children.truncate(size.children);
        self.packed = size.packed;
    }

    /// Its memory without the flat stack, or `usize::MAX` once its ids are about to run out.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        let Self { flat, nodes, edges, trees, children, .. } = self;
        if (flat.len() | nodes.len() | edges.len() | trees.len() | children.len()) >> 30 != 0 {
            return usize::MAX;
        }
        size_of_val(&nodes[..]) + size_of_val(&edges[..]) + size_of_val(&trees[..]) + size_of_val(&children[..])
    }

    pub(super) fn note_dead_end(&mut self, node: NodeId, at: u32) {
        if at > self.dead_end.0 {
            self.dead_end.0 = at;
            self.dead_end.1.clear();
        }
        if at == self.dead_end.0 {
            self.dead_end.1.push(node);
        }
    }

    pub(super) fn add_node(&mut self, state: u32, position: u32) -> NodeId {
        self.nodes.push(Node { state, position, edges: NIL, episode: self.episode, forked: false, under_empty: false });
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// Adds a token, or a node whose children are the trees on `path`.
    #[inline]
    pub(super) fn add_tree(&mut self, tree: Tree, path: Option<&Path>) -> TreeId {
        let children = path.map_or(NIL, |_| self.children.len() as u32);
        if let Some(path) = path {
            self.children.extend(path.edges.iter().rev().map(|edge| edge.tree));
        }
        self.trees.push(Tree { children, ..tree });
        TreeId(self.trees.len() as u32 - 1)
    }

    /// Adds a tree that shares its children and its alternatives with another.
    pub(super) fn add_copy(&mut self, tree: Tree) -> TreeId {
        self.trees.push(tree);
        TreeId(self.trees.len() as u32 - 1)
    }

    pub(super) fn add_edge(&mut self, node: NodeId, target: NodeId, tree: TreeId) -> Edge {
        let next = self.nodes[node.0 as usize].edges;
        let older = self.edges.get(next as usize).map_or(u32::MAX, |edge| edge.lowest);
        let edge = Edge { target, tree, next, lowest: older.min(self.position(target)) };
        let forked = next != NIL || self.is_forked(target);
        let record = &mut self.nodes[node.0 as usize];
        record.forked = forked;
        record.edges = self.edges.len() as u32;
        self.edges.push(edge);
        edge
    }

    /// A copy of `node` whose only edge has `tree` and leads to `target`.
    pub(super) fn copy_with_edge(&mut self, node: NodeId, target: NodeId, tree: TreeId) -> NodeId {
        let copy = self.add_node(self.state(node), self.position(node));
        self.add_edge(copy, target, tree);
        copy
    }

    #[inline]
    pub(super) fn is_forked(&self, node: NodeId) -> bool {
        node.as_flat().is_none() && self.nodes[node.0 as usize].forked
    }

    /// The parser's state at a node.
    #[inline]
    pub fn state(&self, node: NodeId) -> u32 {
        node.as_flat().map_or_else(|| self.nodes[node.0 as usize].state, |index| self.flat[index].state)
    }

    /// The end of the last token that the readings at a node have taken.
    #[inline]
    pub fn position(&self, node: NodeId) -> u32 {
        node.as_flat().map_or_else(|| self.nodes[node.0 as usize].position, |index| self.flat[index].end)
    }

    /// The index of the user's state at a node.
    #[inline]
    pub fn context(&self, node: NodeId) -> u32 {
        self.entry_of(self.first_edge(node).tree).context
    }

    #[inline]
    pub fn entry_of(&self, tree: TreeId) -> &Entry {
        tree.as_flat().map_or_else(|| &self.trees[tree.0 as usize].entry, |index| &self.flat[index])
    }

    pub(super) fn declines(&self, tree: TreeId) -> bool {
        tree.as_flat().is_none() && self.trees[tree.0 as usize].declines
    }

    /// A node's newest edge. That of the flat stack's bottom leads nowhere, and is never followed.
    #[inline]
    pub(super) fn first_edge(&self, node: NodeId) -> Edge {
        match node.as_flat() {
            Some(index) => {
                Edge { target: NodeId::flat(index.saturating_sub(1)), tree: TreeId(node.0), next: NIL, lowest: 0 }
            }
            None => self.edges[self.nodes[node.0 as usize].edges as usize],
        }
    }

    #[inline]
    pub(super) fn next_edge(&self, edge: Edge) -> Option<Edge> {
        self.edges.get(edge.next as usize).copied()
    }

    /// A node's edges, the newest first.
    #[inline]
    pub(super) fn edges_of(&self, node: NodeId) -> impl Iterator<Item = Edge> {
        core::iter::successors(Some(self.first_edge(node)), |&edge| self.next_edge(edge))
    }

    /// The oldest stack that ends in `node`, from the top: each symbol, and the node under it.
    pub fn stack(&self, mut node: NodeId) -> impl Iterator<Item = (Entry, NodeId)> {
        core::iter::from_fn(move || {
            let edge = self.edges_of(node).last().filter(|_| node != NodeId::BOTTOM)?;
            node = edge.target;
            Some((*self.entry_of(edge.tree), edge.target))
        })
    }

    /// Follows the newest edges until the path from `top` has `length` of them, and returns where it ends.
    #[inline]
    pub(super) fn descend(&self, path: &mut Path, top: NodeId, length: usize) -> NodeId {
        let mut bottom = path.edges.last().map_or(top, |edge| edge.target);
        while path.edges.len() < length {
            let edge = self.first_edge(bottom);
            if edge.next != NIL {
                path.oldest_fork = path.oldest_fork.min(bottom.0);
            }
            path.edges.push(edge);
            bottom = edge.target;
        }
        bottom
    }

    /// Takes the next way at the path's deepest fork, if it has one left. So many first edges are `fixed`.
    #[inline]
    pub(super) fn turn(&self, path: &mut Path, fixed: usize) -> bool {
        while path.edges.len() > fixed {
            if let Some(next) = path.edges.pop().and_then(|edge| self.next_edge(edge)) {
                path.edges.push(next);
                return true;
            }
        }
        false
    }

    /// Fills `paths` with those of `length` edges down from `node`.
    pub fn find_paths(
        &self,
        node: NodeId,
        length: usize,
        paths: &mut Paths,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        paths.length = length;
        paths.ends.clear();
        paths.entries.clear();
        paths.path.edges.clear();
        loop {
            budget.spend(1 + length)?;
            paths.ends.push(self.descend(&mut paths.path, node, length));
            paths.entries.extend(paths.path.edges.iter().rev().map(|edge| *self.entry_of(edge.tree)));
            if !self.turn(&mut paths.path, 0) {
                return Ok(());
            }
        }
    }
}
