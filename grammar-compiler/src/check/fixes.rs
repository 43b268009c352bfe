//! Changes to a grammar that might leave a witness one tree, and the trial that each has to pass.

use super::Checker;
use super::gaps::{Gap, dangling_pairs};
use super::reading::{Kind, Reading};
use super::witness::{Witness, distinct, unique};
use super::wording::{code, production_name};
use crate::emit::docs::production_text;
use crate::grammar::{
    Associativity, Extent, Grammar, Lexeme, Operator, OperatorRef, PriorityLevel, PriorityLine, ProductionId, SortId,
    Symbol, SymbolKind,
};
use crate::lower::Side;
use crate::lower::priorities::name_of;

/// The most changes of one kind that are tried on one witness.
const MOST_TRIALS: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub enum Fix {
    /// A new line that puts the first operator above the second.
    Above(SortId, [Operator; 2]),
    /// A new line that makes a level of these operators.
    Level(SortId, Associativity, Vec<Operator>),
    /// The two trade places in the lines, so that the first is above the second.
    Swap([Operator; 2]),
    /// The second leaves the level that they share, for one just below it.
    Split([Operator; 2]),
    Mark(ProductionId, Extent),
    Prefer(ProductionId),
    /// A change at the symbol with this index.
    Edit(ProductionId, usize, Edit),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    Operand,
    /// `!X` before the symbol, or at the end if there is no such symbol.
    NotBefore(Lexeme),
    /// `!X` before each element of the list.
    NotInside(Lexeme),
    /// `- P`, or `-- P` if the flag is set.
    Without(Operator, bool),
}

/// What a fix makes of a witness.
pub enum Outcome {
    /// It has only the reading with this index.
    Leaves(usize),
    /// It has only a reading that it did not have before.
    Other(Reading),
    /// It has none.
    Refused,
}

impl Outcome {
    pub fn reading(&self) -> Option<usize> {
        if let Self::Leaves(index) = self { Some(*index) } else { None }
    }
}

/// The sort that a symbol is, or is a list or an optional of.
fn sort_in(symbol: &mut Symbol) -> Option<&mut crate::grammar::SortUse> {
    match &mut symbol.kind {
        SymbolKind::Sort(used) => Some(used),
        SymbolKind::Optional(inner) => sort_in(inner),
        SymbolKind::List(list) => sort_in(&mut list.element),
        _ => None,
    }
}

impl Edit {
    fn apply(&self, symbols: &mut Vec<Symbol>, index: usize) -> Option<()> {
        let span = symbols.first()?.span;
        let plain = |kind| Symbol { kind, label: None, tight: false, operand: false, span };
        let not = |lexeme: &Lexeme| plain(SymbolKind::Lookahead { positive: false, lexemes: vec![lexeme.clone()] });
        match self {
            Self::Operand => symbols[index].operand = true,
            Self::NotBefore(_) if symbols.get(index).is_some_and(|symbol| symbol.tight) => return None,
            Self::NotBefore(lexeme) => symbols.insert(index, not(lexeme)),
            Self::NotInside(lexeme) => {
                let SymbolKind::List(list) = &mut symbols[index].kind else { return None };
                list.element = plain(SymbolKind::Group(vec![not(lexeme), list.element.clone()]));
            }
            Self::Without(operator, false) => sort_in(&mut symbols[index])?.without.push(operator.clone()),
            Self::Without(operator, true) => sort_in(&mut symbols[index])?.without_deep.push(operator.clone()),
        }
        Some(())
    }
}

impl Fix {
    pub fn apply(&self, grammar: &Grammar) -> Option<Grammar> {
        let mut changed = grammar.clone();
        let level = |associativity, operators: &[Operator]| {
            let mention = |operator: &Operator| {
                let span = grammar.production(operator.production()).span;
                OperatorRef { operator: operator.clone(), left_side: false, span }
            };
            PriorityLevel { associativity, members: operators.iter().map(mention).collect() }
        };
        match self {
            Self::Above(sort, operators) => {
                let levels = operators.chunks(1).map(|operator| level(None, operator)).collect();
                changed.priorities.push(PriorityLine { sort: *sort, levels });
            }
            Self::Level(sort, associativity, operators) => {
                changed
                    .priorities
                    .push(PriorityLine { sort: *sort, levels: vec![level(Some(*associativity), operators)] });
            }
            Self::Swap(pair) => {
                for member in
                    changed.priorities.iter_mut().flat_map(|line| &mut line.levels).flat_map(|it| &mut it.members)
                {
                    if let Some(index) = pair.iter().position(|operator| *operator == member.operator) {
                        member.operator = pair[1 - index].clone();
                    }
                }
            }
            Self::Split(pair) => {
                let has =
                    |level: &PriorityLevel, it: &Operator| level.members.iter().any(|member| member.operator == *it);
                let (line, index) = changed.priorities.iter_mut().find_map(|line| {
                    let index = line.levels.iter().position(|level| pair.iter().all(|it| has(level, it)))?;
                    Some((line, index))
                })?;
                line.levels[index].members.retain(|member| member.operator != pair[1]);
                line.levels.insert(index + 1, level(line.levels[index].associativity, &pair[1..]));
            }
            Self::Mark(id, extent) => changed.productions[id.0].extent = Some((*extent, grammar.production(*id).span)),
            Self::Prefer(id) => changed.productions[id.0].preferred = true,
            Self::Edit(id, index, edit) => edit.apply(&mut changed.productions[id.0].symbols, *index)?,
        }
        Some(changed)
    }

    /// What to write, to follow the word "with".
    pub fn describe(&self, grammar: &Grammar) -> String {
        let name = |operator| name_of(grammar, operator);
        let line = |sort: &SortId, levels: String| code(&format!("priority {}: {levels};", grammar.sort(*sort).name));
        let on = |attribute: &str, id: &ProductionId| format!("`#[{attribute}]` on {}", production_name(grammar, *id));
        match self {
            Self::Above(sort, [high, low]) => line(sort, format!("{} > {}", name(high), name(low))),
            Self::Level(sort, associativity, operators) => {
                let word = if *associativity == Associativity::Right { "right" } else { "left" };
                line(sort, format!("{word}({})", operators.iter().map(name).collect::<Vec<_>>().join(", ")))
            }
            Self::Swap([high, low]) => format!("`{0} > {1}` in place of `{1} > {0}`", name(high), name(low)),
            Self::Split([high, low]) => format!("`{} > {}` in place of their shared level", name(high), name(low)),
            Self::Mark(id, Extent::Longest) => on("longest", id),
            Self::Mark(id, Extent::Shortest) => on("shortest", id),
            Self::Prefer(id) => on("prefer", id),
            Self::Edit(id, index, edit) => {
                let mut production = grammar.production(*id).clone();
                edit.apply(&mut production.symbols, *index);
                code(&production_text(grammar, &production))
            }
        }
    }

    /// What becomes of the witness after this change, if that settles it.
    pub fn outcome(&self, checker: &Checker<'_>, witness: &Witness) -> Option<Outcome> {
        let readings = checker.engine.readings_with(self.apply(checker.grammar)?, &witness.input)?;
        let mut readings = distinct(checker, &witness.input, &readings);
        let Some(only) = readings.pop() else {
            // Any restriction can remove a sentence, but only `#[operand]` is there to demand brackets.
            return matches!(self, Self::Edit(_, _, Edit::Operand)).then_some(Outcome::Refused);
        };
        if !readings.is_empty() || only.non_associative {
            return None;
        }
        let mut alike: Vec<usize> = (0..witness.readings.len()).collect();
        alike.retain(|&index| witness.readings[index].outline() == only.outline());
        match alike[..] {
            [] => Some(Outcome::Other(only)),
            [index] => Some(Outcome::Leaves(index)),
            _ => alike.into_iter().find(|&it| witness.readings[it].differences(&only).is_empty()).map(Outcome::Leaves),
        }
    }
}

/// The lines that would order the operators of a gap.
pub fn for_gap(gap: &Gap) -> Vec<Fix> {
    let [x, y] = gap.operators.clone();
    if x == y {
        return [Associativity::Left, Associativity::Right].map(|it| Fix::Level(gap.sort, it, vec![x.clone()])).into();
    }
    let orders = [[y.clone(), x.clone()], [x, y]];
    let splits = orders.clone().map(Fix::Split).into_iter().filter(|_| gap.dangles);
    orders.map(|pair| Fix::Above(gap.sort, pair)).into_iter().chain(splits).collect()
}

/// The changes to try on any witness, in groups of one kind, the most natural first.
pub fn for_any(checker: &Checker<'_>, witness: &Witness) -> Vec<Vec<Fix>> {
    let grammar = checker.grammar;
    let swaps = witness.pairs().flat_map(|pair| dangling_pairs(checker, pair)).filter(|(_, higher)| *higher == Some(0));
    let swaps = swaps.map(|(Gap { operators: [short, long], .. }, _)| Fix::Swap([long, short])).collect();
    let productions = witness.productions();
    let tailed = productions.iter().filter(|&&id| grammar.production(id).extent.is_none());
    let marks = tailed.filter(|&&id| productions.iter().any(|&outer| checker.operators().shares_a_tail(id, outer)));
    let marks = marks.map(|&id| Fix::Mark(id, Extent::Longest)).collect();

    let mut edits: [Vec<Fix>; 4] = Default::default();
    let mut preferences = Vec::new();
    for (index, reading) in witness.readings.iter().enumerate() {
        let differing = witness.differences(index);
        for &node in &differing {
            add_edits(checker, witness, (reading, &differing), node, &mut edits);
        }
        let elsewhere: Vec<_> =
            (0..witness.readings.len()).filter(|&it| it != index).flat_map(|it| witness.productions_of(it)).collect();
        let own = witness
            .marks_of(index)
            .into_iter()
            .find(|&id| !elsewhere.contains(&id) && grammar.production(id).name.is_some());
        preferences.extend(own.filter(|&id| !grammar.production(id).preferred).map(Fix::Prefer));
    }
    let [operands, mut lookaheads, at_ends, exclusions] = edits;
    lookaheads.extend(at_ends);
    let groups = [swaps, marks, operands, lookaheads, exclusions, preferences];
    groups.into_iter().map(|group| unique(group).into_iter().take(MOST_TRIALS).collect()).collect()
}

/// Adds the edits that would rule out one node: `#[operand]`, inner and final lookaheads, and exclusions.
fn add_edits(
    checker: &Checker<'_>,
    witness: &Witness,
    (reading, differing): (&Reading, &[usize]),
    node: usize,
    [operands, lookaheads, at_ends, exclusions]: &mut [Vec<Fix>; 4],
) {
    let grammar = checker.grammar;
    let Kind::Node(id, slots) = &reading.nodes[node].kind else { return };
    let (symbols, span) = (&grammar.production(*id).symbols, &reading.nodes[node].span);
    let literal_from = |at: usize| {
        let (lexeme, _) = reading.tokens().find(|(_, span)| span.start >= at)?;
        matches!(lexeme, Lexeme::Literal(_)).then(|| lexeme.clone())
    };
    // A lookahead only tells readings apart where one of them has no boundary between such nodes.
    let is_own_start = |part: usize| !witness.readings.iter().all(|other| reading.has_like(part, other));
    let indices = (0..symbols.len()).filter(|&index| !matches!(symbols[index].kind, SymbolKind::Lookahead { .. }));
    for (index, child) in
        indices.zip(slots).filter_map(|(index, slot)| Some((index, reading.nodes[node].children[(*slot)?])))
    {
        let inner = &reading.nodes[child].span;
        if matches!(reading.nodes[child].kind, Kind::Token(_)) || inner.is_empty() {
            continue;
        }
        let edit = |group: &mut Vec<Fix>, edit| group.push(Fix::Edit(*id, index, edit));
        let is_inside =
            |other: usize| std::iter::successors(Some(other), |&it| reading.nodes[it].parent).any(|it| it == child);
        let is_direct = |other: usize| reading.nodes[other].parent.and_then(|it| reading.owner(it)) == Some(node);
        let mut spine = std::iter::once(child).chain(reading.spine(child, Side::Right));
        let sort = grammar.production(*id).sort;
        let ends_open =
            spine.any(|it| differing.contains(&it) && reading.operand(grammar, it, Side::Right, sort).is_some());
        if span.start < inner.start && inner.end < span.end && !symbols[index].operand && ends_open {
            edit(operands, Edit::Operand);
        }
        let direct = (0..node).filter(|&it| reading.production(it).is_some() && is_direct(it) && is_inside(it));
        for part in std::iter::once(child).chain(direct).filter(|&it| reading.nodes[it].span.start > span.start) {
            let start = reading.nodes[part].span.start;
            if let Some(lexeme) = literal_from(start).filter(|_| is_own_start(part)) {
                edit(lookaheads, if start == inner.start { Edit::NotBefore(lexeme) } else { Edit::NotInside(lexeme) });
            }
        }
        let Some(used) = sort_in(&mut symbols[index].clone()).map(|used| used.sort) else { continue };
        for &other in differing.iter().filter(|&&other| is_inside(other) && is_own_start(other)) {
            let Some(production) = reading.production(other).filter(|&it| grammar.production(it).sort == used) else {
                continue;
            };
            let is_atom = matches!(
                &grammar.production(production).symbols[..],
                [Symbol { kind: SymbolKind::Lexeme(Lexeme::Token(_)), .. }]
            );
            let are_named = [production, *id].iter().all(|&it| grammar.production(it).name.is_some());
            // Banning an atom, or an element from the list around the whole witness, would gut the grammar.
            let is_harsh = is_atom || (matches!(symbols[index].kind, SymbolKind::List(_)) && !is_own_start(node));
            if are_named && !is_harsh && grammar.sort(used).productions.len() > 1 {
                let operator = Operator(vec![production]);
                let is_open = |operator: &Operator, side| checker.operators().is_open(used, operator, side);
                // A closed form that must not end this symbol must not end an operand of it either.
                let has_operands = |&it: &ProductionId| is_open(&Operator(vec![it]), Side::Right);
                let is_closed = !Side::BOTH.into_iter().any(|side| is_open(&operator, side));
                let may_hide = used != sort && is_closed && grammar.sort(used).productions.iter().any(has_operands);
                edit(exclusions, Edit::Without(operator, !is_direct(other) || may_hide));
            }
        }
    }
    let goes_further = |other: &Reading| {
        (0..other.nodes.len()).any(|it| {
            other.production(it) == Some(*id)
                && other.nodes[it].span.start == span.start
                && other.nodes[it].span.end > span.end
        })
    };
    if !symbols.is_empty() && witness.readings.iter().any(goes_further) {
        let next = reading.tokens().find(|(_, token)| token.start >= span.end);
        at_ends.extend(next.map(|(lexeme, _)| Fix::Edit(*id, symbols.len(), Edit::NotBefore(lexeme.clone()))));
    }
}
