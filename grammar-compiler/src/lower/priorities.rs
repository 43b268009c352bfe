//! The order that the `priority` lines put on each sort's operators.

use crate::span::Span;

use super::Side;
use crate::collections::BitSet;
use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::{Associativity, Bound, Grammar, Operator, OperatorRef, ProductionId, Sort, SortId, SymbolKind};

/// The most operators that one sort may have, counting those of the sorts that it wraps.
const MOST_OPERATORS: usize = 4096;

/// The most sorts in a row that each only wrap the next, and the most that an operator with rules is named through.
const MOST_IN_A_ROW: usize = 2_000;
const MOST_WRAPPERS: usize = 200;

/// The orders of all sorts.
pub struct Priorities(Vec<Order>);

/// The order on one sort's operators.
///
/// Operator `i` has rank `2 * i` when it wants the operand on its right. When it wants the one on
/// its left it has the same rank, or `2 * i + 1` if `.left` gives it a second one.
#[derive(Default)]
pub struct Order {
    /// The sort's operators, if it has a `priority` line.
    pub operators: Vec<Operator>,
    /// The second ranks that are in use.
    left_ranks: BitSet,
    /// For each rank, the least rank of its level.
    level: Vec<usize>,
    associativity: Vec<Option<Associativity>>,
    /// For each level, the levels under it.
    above: Vec<BitSet>,
    /// The lists that are `non_nested`.
    non_nested: Vec<BitSet>,
    /// For each line, whether it is strict, and the ranks between each two `>`.
    lines: Vec<(bool, Vec<BitSet>)>,
}

/// The operators of a sort: its productions, with each wrapper replaced by what it wraps, and one for each sign.
pub fn operators_of(grammar: &Grammar, sort: SortId) -> Vec<Operator> {
    let mut operators = Vec::new();
    let mut pending: Vec<Vec<ProductionId>> = grammar.sort(sort).productions.iter().rev().map(|&id| vec![id]).collect();
    while let Some(path) = pending.pop().filter(|_| operators.len() <= MOST_OPERATORS) {
        match wrapped_by(grammar, &path).filter(|_| path.len() <= MOST_WRAPPERS + 1) {
            Some(inner) => {
                pending.extend(grammar.sort(inner).productions.iter().rev().map(|&id| [&path[..], &[id]].concat()))
            }
            None => {
                let signs = grammar.signs(path[path.len() - 1]).into_iter();
                operators.extend(signs.map(|sign| Operator([&path[..], sign.as_slice()].concat())));
            }
        }
    }
    operators
}

/// For each sort, its longest row of wrappers, and whether one of its operators has the form of a chain.
pub(super) fn rows_of_wrappers(grammar: &Grammar) -> Vec<(usize, bool)> {
    let (mut rows, mut wrappers) = (vec![(0, false); grammar.sorts.len()], vec![Vec::new(); grammar.sorts.len()]);
    let mut waiting = vec![0; grammar.sorts.len()];
    for (id, production) in grammar.production_ids().zip(&grammar.productions) {
        let parts: Vec<_> = production.parts().map(|part| &part.kind).collect();
        rows[production.sort.0].1 |= matches!(parts[..], [_, SymbolKind::List(_)]);
        if let Some(inner) = grammar.wrapped_sort(id) {
            wrappers[inner.0].push(production.sort.0);
            waiting[production.sort.0] += 1;
        }
    }
    // Wrappers have no cycle, since that would give one text endlessly many trees.
    let mut done: Vec<usize> = (0..rows.len()).filter(|&sort| waiting[sort] == 0).collect();
    while let Some(inner) = done.pop() {
        for &outer in &wrappers[inner] {
            rows[outer] = (rows[outer].0.max(rows[inner].0 + 1), rows[outer].1 || rows[inner].1);
            waiting[outer] -= 1;
            done.extend((waiting[outer] == 0).then_some(outer));
        }
    }
    rows
}

/// The sort that a path's last production wraps, unless the path has passed through it already.
pub fn wrapped_by(grammar: &Grammar, path: &[ProductionId]) -> Option<SortId> {
    let inner = grammar.wrapped_sort(*path.last()?)?;
    path.iter().all(|&id| grammar.production(id).sort != inner).then_some(inner)
}

/// An operator as a `priority` line names it.
pub fn name_of(grammar: &Grammar, operator: &Operator) -> String {
    let path = path_of(grammar, operator);
    match path.rsplit_once("::").filter(|_| operator.sign(grammar).is_some()) {
        Some((host, sign)) => format!("{host}({sign})"),
        None => path,
    }
}

/// An operator as a symbol names it.
pub fn path_of(grammar: &Grammar, operator: &Operator) -> String {
    let productions = operator.0.iter().map(|&id| grammar.production(id)).enumerate();
    let named = productions.filter(|(depth, production)| *depth == 0 || !grammar.sort(production.sort).is_struct);
    let names = named.map(|(_, production)| production.name.as_ref().map_or("_".to_owned(), ToString::to_string));
    names.collect::<Vec<_>>().join("::")
}

impl Priorities {
    /// Joins up the `priority` lines.
    ///
    /// # Errors
    ///
    /// If they have a cycle, or two relations on one pair.
    pub fn new(grammar: &Grammar) -> Result<Self, Vec<Diagnostic>> {
        for (sort, (depth, has_chain)) in grammar.sort_ids().zip(rows_of_wrappers(grammar)) {
            let has_rules = has_chain || grammar.priorities.iter().any(|line| line.sort == sort);
            let (most, kind) =
                if has_rules { (MOST_WRAPPERS, ", and has priorities or a chain") } else { (MOST_IN_A_ROW, "") };
            if depth > most {
                let Sort { name, span, .. } = grammar.sort(sort);
                let message =
                    format!("`{name}` begins a row of more than {most} sorts that each only wrap the next{kind}");
                return Err(vec![Diagnostic::error(*span, message)]);
            }
        }
        let mut errors = Vec::new();
        let orders = grammar.sort_ids().map(|sort| Order::new(grammar, sort, &mut errors)).collect();
        if errors.is_empty() { Ok(Self(orders)) } else { Err(errors) }
    }

    /// The order on this sort's operators.
    pub fn of(&self, sort: SortId) -> &Order {
        &self.0[sort.0]
    }
}

impl Order {
    fn new(grammar: &Grammar, sort: SortId, errors: &mut Vec<Diagnostic>) -> Self {
        let lines = || grammar.priorities.iter().filter(move |line| line.sort == sort);
        let levels = || lines().flat_map(|line| &line.levels);
        if lines().next().is_none() {
            return Self::default();
        }
        let operators = operators_of(grammar, sort);
        if operators.len() > MOST_OPERATORS {
            let Sort { name, span, .. } = grammar.sort(sort);
            errors.push(Diagnostic::error(*span, format!("`{name}` has more than {MOST_OPERATORS} operators")));
            return Self::default();
        }
        let count = 2 * operators.len();
        let mut order = Self {
            operators,
            level: (0..count).collect(),
            associativity: vec![None; count],
            above: vec![BitSet::new(); count],
            ..Self::default()
        };
        for level in levels() {
            let ranks = order.ranks_of(&level.members);
            order.left_ranks.add(&ranks.iter().map(|&(rank, _)| rank).filter(|rank| rank % 2 == 1).collect());
            match level.associativity {
                None => {}
                Some(Associativity::NonNested) => {
                    order.non_nested.push(ranks.iter().map(|(rank, _)| rank / 2).collect())
                }
                Some(associativity) => errors.extend(order.join(grammar, &ranks, associativity)),
            }
        }
        for pair in lines().flat_map(|line| line.levels.windows(2)) {
            let (higher, lower) = (order.ranks_of(&pair[0].members), order.ranks_of(&pair[1].members));
            errors.extend(order.put_above(grammar, &higher, &lower));
        }
        for line in lines() {
            let ranks =
                line.levels.iter().map(|it| order.ranks_of(&it.members).iter().map(|&(rank, _)| rank).collect());
            order.lines.push((line.strict.is_some(), ranks.collect()));
        }
        order
    }

    fn ranks_of(&self, members: &[OperatorRef]) -> Vec<(usize, Span)> {
        let mut ranks = Vec::new();
        for member in members {
            let named = (0..self.operators.len()).filter(|&index| member.operator.covers(&self.operators[index]));
            ranks.extend(named.map(|index| (2 * index + usize::from(member.left_side), member.span)));
        }
        ranks
    }

    fn name(&self, grammar: &Grammar, rank: usize) -> String {
        name_of(grammar, &self.operators[rank / 2]) + if rank % 2 == 1 { ".left" } else { "" }
    }

    fn contradiction(&self, grammar: &Grammar, span: Span, ranks: &[usize], message: String) -> Diagnostic {
        let error = Diagnostic::error(span, message).named(Lint::ContradictoryPriority);
        ranks.iter().fold(error, |error, rank| error.about(name_of(grammar, &self.operators[rank / 2])))
    }

    /// Makes one level of these ranks and all that share a level with one.
    fn join(&mut self, grammar: &Grammar, ranks: &[(usize, Span)], associativity: Associativity) -> Option<Diagnostic> {
        for &(rank, span) in ranks {
            if let Some(earlier) = self.associativity[self.level[rank]].filter(|&earlier| earlier != associativity) {
                let (name, earlier, now) =
                    (self.name(grammar, rank), Associativity::word(earlier), Associativity::word(associativity));
                let message = format!("`{name}` is both `{earlier}` and `{now}`");
                return Some(self.contradiction(grammar, span, &[rank], message).note("keep one of the two"));
            }
        }
        let joined: BitSet = ranks.iter().map(|&(rank, _)| self.level[rank]).collect();
        let least = joined.iter().next()?;
        for level in self.level.iter_mut().filter(|level| joined.contains(**level)) {
            *level = least;
        }
        self.associativity[least] = Some(associativity);
        None
    }

    /// Records `higher > lower`, and all that follows from it.
    fn put_above(
        &mut self,
        grammar: &Grammar,
        higher: &[(usize, Span)],
        lower: &[(usize, Span)],
    ) -> Option<Diagnostic> {
        let mut under = BitSet::new();
        for &(low, _) in lower {
            under.insert(self.level[low]);
            under.add(&self.above[self.level[low]]);
        }
        if let Some(&(high, span)) = higher.iter().find(|(high, _)| under.contains(self.level[*high])) {
            let is_guilty = |low: &usize| self.level[*low] == self.level[high] || self.is_above(*low, high);
            let low = lower.iter().map(|(low, _)| *low).find(is_guilty)?;
            let (a, b) = (self.name(grammar, high), self.name(grammar, low));
            let (message, fix) = if high == low {
                (format!("`{a}` is above itself"), "name it once")
            } else if self.level[high] == self.level[low] {
                let fix = "remove this `>`, or take one of them out of that level";
                (format!("`{a} > {b}`, but `{a}` and `{b}` share a level"), fix)
            } else {
                let fix = "remove this `>`, or one of those that lead the other way";
                (format!("`{a} > {b}` closes a cycle, since `{b} > {a}` holds already"), fix)
            };
            return Some(self.contradiction(grammar, span, &[high, low], message).note(fix));
        }
        let levels: BitSet = higher.iter().map(|&(high, _)| self.level[high]).collect();
        for (level, above) in self.above.iter_mut().enumerate() {
            if levels.contains(level) || above.meets(&levels) {
                above.add(&under);
            }
        }
        None
    }

    /// The rank of an operator when it wants the operand on this side of it.
    fn rank(&self, operator: usize, side: Side) -> usize {
        2 * operator + usize::from(side == Side::Left && self.left_ranks.contains(2 * operator + 1))
    }

    fn is_above(&self, high: usize, low: usize) -> bool {
        self.above[self.level[high]].contains(self.level[low])
    }

    /// The position of an operator among [`operators`](Self::operators).
    pub fn index_of(&self, operator: &Operator) -> Option<usize> {
        self.operators.iter().position(|known| known == operator)
    }

    /// Which one gets the operand between them, where `x` comes before `y`: `Left` for `x`.
    pub fn winner(&self, x: usize, y: usize) -> Option<Side> {
        let (x, y) = (self.rank(x, Side::Right), self.rank(y, Side::Left));
        if self.level[x] == self.level[y] {
            let associativity = self.associativity[self.level[x]]?;
            return Some(if associativity == Associativity::Right { Side::Right } else { Side::Left });
        }
        (self.is_above(x, y).then_some(Side::Left)).or(self.is_above(y, x).then_some(Side::Right))
    }

    /// Whether `high > low`, where both are open on `side`.
    pub fn outranks(&self, side: Side, high: usize, low: usize) -> bool {
        self.is_above(self.rank(high, side), self.rank(low, side))
    }

    /// The operators that a strict line keeps from being `operator`'s operand on `side`.
    pub fn too_loose(&self, operator: usize, side: Side) -> BitSet {
        let (own, mut looser) = (self.level[self.rank(operator, side)], BitSet::new());
        for (_, lists) in self.lines.iter().filter(|(is_strict, _)| *is_strict) {
            let below = lists.iter().skip_while(|list| list.iter().all(|rank| self.level[rank] != own)).skip(1);
            below.flatten().for_each(|rank| _ = looser.insert(self.level[rank]));
        }
        let is_looser = |&other: &usize| looser.contains(self.level[self.rank(other, side.opposite())]);
        if looser.is_empty() { looser } else { (0..self.operators.len()).filter(is_looser).collect() }
    }

    /// The operators that `>=` or `>` leaves out. Of several levels, `>=` goes by the loosest and `>` by the tightest.
    pub fn below(&self, bound: &Bound) -> Vec<Operator> {
        let lists = || self.lines.iter().flat_map(|(_, lists)| lists);
        let named = (0..self.operators.len()).filter(|&index| bound.operator.covers(&self.operators[index]));
        let named: Vec<usize> = named.map(|it| 2 * it).filter(|&it| lists().any(|list| list.contains(it))).collect();
        let is_beside = |a, b| self.level[a] == self.level[b] || lists().any(|it| it.contains(a) && it.contains(b));
        let is_below = |rank: usize| match bound.inclusive {
            true => !named.is_empty() && named.iter().all(|&own| self.is_above(own, rank)),
            false => named.iter().any(|&own| self.is_above(own, rank) || is_beside(own, rank)),
        };
        (0..self.operators.len()).filter(|&it| is_below(2 * it)).map(|it| self.operators[it].clone()).collect()
    }

    /// The operators that are a `NonAssociative` error as `operator`'s operand on `side`.
    pub fn non_associative(&self, operator: usize, side: Side) -> BitSet {
        let mut found = BitSet::new();
        for list in self.non_nested.iter().filter(|list| list.contains(operator)) {
            found.add(list);
        }
        let level = self.level[self.rank(operator, Side::Left)];
        if side == Side::Left && self.associativity[level] == Some(Associativity::NonAssoc) {
            found.add(&(0..self.operators.len()).filter(|&other| self.level[2 * other] == level).collect());
        }
        found
    }
}
