//! Closes several gaps with one fix, by putting each operator in its likeliest place in the `priority` lines.

use super::conventions::Guide;
use crate::check::change::{levels_text, new_level, new_line};
use crate::check::gaps::Gap;
use crate::check::witness::unique;
use crate::diagnostic::text::code;
use crate::diagnostic::{Edit, Fix};
use crate::grammar::{Associativity, Grammar, Operator, PriorityLevel, PriorityLine};
use crate::lower::Side;
use crate::lower::priorities::Priorities;

/// The most operators that one fix places.
const MOST_PLACED: usize = 64;

/// A copy of the grammar in which all of these gaps are closed, and the fix that makes it.
pub fn arrange(grammar: &Grammar, guide: &Guide<'_>, gaps: &[&Gap]) -> Option<(Grammar, Fix)> {
    let (mut changed, mut open) = (grammar.clone(), gaps.to_vec());
    for _ in 0..MOST_PLACED {
        let is_placed = |operator: &Operator| lines_with(&changed, guide, std::slice::from_ref(operator)).count() > 0;
        let degree = |operator: &Operator| open.iter().filter(|gap| gap.operators.contains(operator)).count();
        let all = unique(open.iter().flat_map(|gap| &gap.operators));
        let next = all.into_iter().rev().max_by_key(|it| (degree(it) == open.len(), !is_placed(it), degree(it)))?;
        let own = open.iter().filter(|gap| gap.operators.contains(next));
        let rivals = unique(own.flat_map(|gap| gap.operators.clone()).filter(|it| it != next));
        let meets_itself = open.iter().any(|gap| gap.operators.iter().all(|it| it == next));
        let level = new_level(meets_itself.then(|| guide.associativity(next)), std::slice::from_ref(next));

        let lines = lines_with(&changed, guide, &rivals).filter(|&(_, line)| line.place.first.fragment.is_none());
        let longest = lines.max_by_key(|(_, line)| line.levels.iter().map(|it| it.members.len()).sum::<usize>());
        match longest.map(|(index, _)| index) {
            Some(index) if !is_placed(next) => insert(guide, &mut changed.priorities[index].levels, level),
            None if !is_placed(next) && degree(next) < open.len() => {
                changed.priorities.push(new_line(guide.sort, vec![level]));
            }
            _ => changed.priorities.push(new_line(guide.sort, between(guide, level, &rivals))),
        }

        let priorities = Priorities::new(&changed).ok()?;
        let order = priorities.of(guide.sort);
        open.retain(|gap| match gap.operators.each_ref().map(|it| order.index_of(it)) {
            [Some(x), Some(y)] if gap.dangles => {
                !Side::BOTH.into_iter().any(|side| order.outranks(side, x, y) || order.outranks(side, y, x))
            }
            [Some(x), Some(y)] => order.winner(x, y).is_none(),
            _ => true,
        });
        if open.is_empty() {
            let fix = describe(grammar, &changed)?;
            return Some((changed, fix));
        }
    }
    None
}

/// The sort's lines that mention one of these operators, with their indexes.
fn lines_with<'g>(
    grammar: &'g Grammar,
    guide: &Guide<'_>,
    operators: &'g [Operator],
) -> impl Iterator<Item = (usize, &'g PriorityLine)> + use<'g> {
    let sort = guide.sort;
    grammar.priorities.iter().enumerate().filter(move |(_, line)| {
        let mut members = line.levels.iter().flat_map(|level| &level.members);
        line.sort == sort && members.any(|member| operators.iter().any(|it| member.operator.covers(it)))
    })
}

/// Puts the one operator of `new` into a level of a line, or between two.
fn insert(guide: &Guide<'_>, levels: &mut Vec<PriorityLevel>, new: PriorityLevel) {
    let operator = &new.members[0].operator;
    // Slot `2 * i` is just above level `i`, and `2 * i + 1` is in it.
    let cost = |slot: usize| {
        let (mut deciding, mut idle, mut unwritten) = (0, 0, 0);
        for (index, level) in levels.iter().enumerate() {
            for other in level.members.iter().map(|member| &member.operator) {
                let doubts = guide.doubts(operator, other);
                let doubt =
                    [doubts.above, doubts.level, doubts.below][(slot.cmp(&(2 * index + 1)) as isize + 1) as usize];
                *if guide.meet(operator, other) { &mut deciding } else { &mut idle } += doubt;
                unwritten += usize::from(slot == 2 * index + 1 || (slot < 2 * index + 1) != (operator < other));
            }
        }
        (deciding, idle, unwritten)
    };
    let can_join = |level: &PriorityLevel| match level.associativity {
        Some(Associativity::Left | Associativity::Right) => true,
        Some(Associativity::NonAssoc | Associativity::NonNested) => false,
        None => new.associativity.is_none() && level.members.iter().all(|it| !guide.meet(operator, &it.operator)),
    };
    let slots = (0..=2 * levels.len()).filter(|slot| slot % 2 == 0 || can_join(&levels[slot / 2]));
    match slots.min_by_key(|&slot| cost(slot)).unwrap_or(0) {
        slot if slot % 2 == 0 => levels.insert(slot / 2, new),
        slot => levels[slot / 2].members.extend(new.members),
    }
}

/// The levels of a line that has the one operator of `level` below, beside or above each rival.
fn between(guide: &Guide<'_>, mut level: PriorityLevel, rivals: &[Operator]) -> Vec<PriorityLevel> {
    let operator = level.members[0].operator.clone();
    let (mut higher, mut lower) = (Vec::new(), Vec::new());
    for rival in rivals {
        let doubts = guide.doubts(&operator, rival);
        if doubts.level < doubts.above.min(doubts.below) {
            level.associativity = Some(guide.associativity(rival));
            level.members.extend(new_level(None, std::slice::from_ref(rival)).members);
        } else {
            if (doubts.above, &operator) < (doubts.below, rival) { &mut lower } else { &mut higher }
                .push(rival.clone());
        }
    }
    let mut levels = vec![new_level(None, &higher), level, new_level(None, &lower)];
    levels.retain(|level| !level.members.is_empty());
    levels
}

/// The fix that turns the lines of `grammar` into those of `changed`, which only adds members, levels and lines.
fn describe(grammar: &Grammar, changed: &Grammar) -> Option<Fix> {
    let is_written = |level: &PriorityLevel| level.place.first.token.is_some();
    let has_grown = |level: &PriorityLevel| level.members.iter().any(|member| member.span.token.is_none());
    let (mut parts, mut edits) = (Vec::new(), Vec::new());
    let (old, new) = changed.priorities.split_at(grammar.priorities.len());
    for PriorityLine { sort, levels, .. } in old {
        let Some(first) = levels.iter().position(has_grown) else { continue };
        let last = levels.iter().rposition(has_grown)?;
        // A new level is shown between its neighbours.
        let start = first - usize::from(first > 0 && !is_written(&levels[first]));
        let end = last + usize::from(last + 1 < levels.len() && !is_written(&levels[last]));
        let shown = code(&levels_text(grammar, &levels[start..=end]));
        parts.push(format!("{shown} in the priorities of `{}`", grammar.sort(*sort).name));

        // Each level that is written takes the new ones after it with it, and the first also those before it.
        let written: Vec<usize> = (0..levels.len()).filter(|&index| is_written(&levels[index])).collect();
        for (nth, &index) in written.iter().enumerate() {
            let run = &levels[if nth == 0 { 0 } else { index }..written.get(nth + 1).copied().unwrap_or(levels.len())];
            if run.iter().any(has_grown) {
                edits.push(Edit::Replace(levels[index].place, levels_text(grammar, run)));
            }
        }
    }
    let text = |line: &PriorityLine| {
        format!("priority {}: {};", grammar.sort(line.sort).name, levels_text(grammar, &line.levels))
    };
    let lines: Vec<String> = new.iter().map(text).collect();
    if !lines.is_empty() {
        parts.push(code(&lines.join(" ")));
        edits.push(Edit::After(grammar.sources.end?, format!("\n{}", lines.join("\n"))));
    }
    Some(Fix::new(parts.join(" and "), edits))
}
