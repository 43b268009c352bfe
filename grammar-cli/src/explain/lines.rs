//! Finds the `priority` lines that relate two operators.

use std::collections::{BTreeSet, VecDeque};

use bindwise_compiler::grammar::{Associativity, Grammar, Operator, OperatorRef, PriorityLevel, SortId};
use bindwise_compiler::lower::Side;
use bindwise_compiler::span::Span;

/// How one operator comes to beat another.
pub struct Route {
    /// Whether a `>` is on the way, and not only levels that they share.
    pub descends: bool,
    /// The word around the last level on the way.
    pub associativity: Option<Associativity>,
    /// One mention in each line on the way.
    pub mentions: Vec<Span>,
}

/// The shortest way down the lines from `winner` to `loser`. The one on the right of the operand goes by its `.left`.
pub fn route(
    grammar: &Grammar,
    sort: SortId,
    winner: &Operator,
    loser: &Operator,
    side: Option<Side>,
) -> Option<Route> {
    let lines = || grammar.priorities.iter().filter(|line| line.sort == sort);
    let members = || lines().flat_map(|line| &line.levels).flat_map(|level| &level.members);
    let has_left = |operator| members().any(|member| member.left_side && member.operator.covers(operator));
    let start = (winner, side == Some(Side::Right) && has_left(winner));
    let goal = (loser, side == Some(Side::Left) && has_left(loser));
    let names = |member: &OperatorRef, (operator, left_side): (&Operator, bool)| {
        member.left_side == left_side && (member.operator.covers(operator) || operator.covers(&member.operator))
    };
    let is_shared = |level: &PriorityLevel| level.associativity.is_some_and(|it| it != Associativity::NonNested);
    let mut seen = BTreeSet::from([start]);
    let mut pending = VecDeque::from([(start, false, Vec::new())]);
    while let Some((from, descended, mentions)) = pending.pop_front() {
        for levels in lines().flat_map(|line| (0..line.levels.len()).map(|at| &line.levels[at..])) {
            let Some(mention) = levels[0].members.iter().find(|member| names(member, from)) else { continue };
            let mentions = [&mentions[..], &[mention.span]].concat();
            for (below, level) in levels.iter().enumerate().skip(usize::from(!is_shared(&levels[0]))) {
                let descends = descended || below > 0;
                for member in &level.members {
                    if names(member, goal) {
                        return Some(Route { descends, associativity: level.associativity, mentions });
                    } else if seen.insert((&member.operator, member.left_side)) {
                        pending.push_back(((&member.operator, member.left_side), descends, mentions.clone()));
                    }
                }
            }
        }
    }
    None
}
