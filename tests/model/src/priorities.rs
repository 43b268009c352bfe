//! What the `priority` lines of one sort say about its operators.

use bindwise_compiler::grammar::{Associativity, Bound, Grammar, Operator, PriorityLevel, ProductionId, SortId};

/// One priority of one operator: its only one, or the second that `P.left` gives it.
pub type Rank = usize;

pub struct Priorities {
    ranks: Vec<(Operator, bool)>,
    above: Vec<Vec<bool>>,
    /// The `left`, `right` and `non_assoc` levels, and the `non_nested` lists.
    lists: Vec<(Associativity, Vec<Rank>)>,
    /// What stands between two `>`, in any line.
    written: Vec<Vec<Rank>>,
    /// The whole levels of each strict line.
    ladders: Vec<Vec<Vec<Rank>>>,
}

/// The operators of a sort, with wrappers opened until one leads back to a sort on the way.
pub fn operators(grammar: &Grammar, sort: SortId) -> Vec<Operator> {
    let mut paths: Vec<Vec<ProductionId>> = grammar.sort(sort).productions.iter().map(|&id| vec![id]).collect();
    let mut found = Vec::new();
    while let Some(path) = paths.pop() {
        match opens(grammar, &path) {
            Some(inner) => paths.extend(grammar.sort(inner).productions.iter().map(|&id| [&path[..], &[id]].concat())),
            None => match grammar.sign_sort(path[path.len() - 1]) {
                Some(signs) => {
                    found.extend(
                        grammar.sort(signs).productions.iter().map(|&id| Operator([&path[..], &[id]].concat())),
                    );
                }
                None => found.push(Operator(path)),
            },
        }
    }
    found
}

/// The sort whose operators this path stands for, if it ends in a wrapper.
pub fn opens(grammar: &Grammar, path: &[ProductionId]) -> Option<SortId> {
    grammar.wrapped_sort(*path.last()?).filter(|&inner| path.iter().all(|&id| grammar.production(id).sort != inner))
}

impl Priorities {
    pub fn new(grammar: &Grammar, sort: SortId) -> Self {
        let operators = operators(grammar, sort);
        let mut ranks = Vec::new();
        let mut ranks_of = |level: &PriorityLevel| -> Vec<Rank> {
            let mut named = Vec::new();
            for member in &level.members {
                for operator in operators.iter().filter(|operator| member.operator.covers(operator)) {
                    let rank = (operator.clone(), member.left_side);
                    named.push(ranks.iter().position(|known| *known == rank).unwrap_or_else(|| {
                        ranks.push(rank);
                        ranks.len() - 1
                    }));
                }
            }
            named
        };
        let mut lists = Vec::new();
        let (mut steps, mut written, mut ladders) = (Vec::new(), Vec::new(), Vec::new());
        for line in grammar.priorities.iter().filter(|line| line.sort == sort) {
            let levels: Vec<Vec<Rank>> = line.levels.iter().map(&mut ranks_of).collect();
            steps.extend(levels.windows(2).map(|pair| (pair[0].clone(), pair[1].clone())));
            written.extend(levels.clone());
            ladders.extend(line.strict.map(|_| levels.clone()));
            for (level, members) in line.levels.iter().zip(levels) {
                lists.extend(level.associativity.map(|word| (word, members)));
            }
        }

        // Levels that share an operator are one level.
        let mut level_of: Vec<Rank> = (0..ranks.len()).collect();
        for (_, members) in lists.iter().filter(|(word, _)| *word != Associativity::NonNested) {
            let merged: Vec<Rank> = members.iter().map(|&rank| level_of[rank]).collect();
            level_of.iter_mut().filter(|level| merged.contains(level)).for_each(|level| *level = merged[0]);
        }
        let whole = |members: &[Rank]| -> Vec<Rank> {
            (0..ranks.len()).filter(|&rank| members.iter().any(|&other| level_of[other] == level_of[rank])).collect()
        };
        for (_, members) in lists.iter_mut().filter(|(word, _)| *word != Associativity::NonNested) {
            *members = whole(members);
        }

        ladders.iter_mut().flatten().for_each(|members| *members = whole(members));

        let mut above = vec![vec![false; ranks.len()]; ranks.len()];
        for (higher, lower) in steps {
            let lower = whole(&lower);
            for high in whole(&higher) {
                lower.iter().for_each(|&low| above[high][low] = true);
            }
        }
        for middle in 0..ranks.len() {
            let below = above[middle].clone();
            for row in above.iter_mut().filter(|row| row[middle]) {
                row.iter_mut().zip(&below).for_each(|(cell, below)| *cell |= below);
            }
        }
        Self { ranks, above, lists, written, ladders }
    }

    /// The priority of an operator as x, the earlier of two, or as y, the `later` one.
    pub fn rank(&self, operator: &Operator, later: bool) -> Option<Rank> {
        let find = |left_side| self.ranks.iter().position(|rank| rank.1 == left_side && rank.0 == *operator);
        if later { find(true).or_else(|| find(false)) } else { find(false) }
    }

    pub fn is_above(&self, high: Rank, low: Rank) -> bool {
        self.above[high][low]
    }

    /// Whether one strict line has both, and `low` in a later level.
    pub fn is_strictly_above(&self, high: Rank, low: Rank) -> bool {
        self.ladders.iter().any(|levels| {
            let position = |rank| levels.iter().position(|members| members.contains(&rank));
            position(high).zip(position(low)).is_some_and(|(high, low)| high < low)
        })
    }

    /// Whether `>=` or `>` leaves out the operator with this priority.
    pub fn is_below(&self, rank: Rank, bound: &Bound) -> bool {
        let named = (0..self.ranks.len()).filter(|&it| !self.ranks[it].1 && bound.operator.covers(&self.ranks[it].0));
        let named: Vec<Rank> = named.collect();
        if bound.inclusive {
            return !named.is_empty() && named.iter().all(|&own| self.above[own][rank]);
        }
        let levels = self.lists.iter().map(|(_, members)| members).chain(&self.written);
        let beside: Vec<Rank> = levels.filter(|members| members.contains(&rank)).flatten().copied().collect();
        named.iter().any(|own| self.above[*own][rank] || beside.contains(own))
    }

    pub fn share(&self, word: Associativity, x: Rank, y: Rank) -> bool {
        self.lists.iter().any(|(kind, members)| *kind == word && members.contains(&x) && members.contains(&y))
    }

    /// Whether one `non_nested` list names both, with or without `.left`.
    pub fn never_nest(&self, a: &Operator, b: &Operator) -> bool {
        let mut lists = self.lists.iter().filter(|(word, _)| *word == Associativity::NonNested);
        lists.any(|(_, members)| [a, b].iter().all(|&it| members.iter().any(|&rank| self.ranks[rank].0 == *it)))
    }

    pub fn earlier_wins(&self, x: Rank, y: Rank) -> bool {
        self.above[x][y] || self.share(Associativity::Left, x, y) || self.share(Associativity::NonAssoc, x, y)
    }

    pub fn later_wins(&self, x: Rank, y: Rank) -> bool {
        self.above[y][x] || self.share(Associativity::Right, x, y)
    }
}
