//! States a production's layout rules in the printer's terms.
//!
//! Of a `#[layout(..)]` only the comparisons that one of those terms can meet are kept. The printer
//! parses what it has written, so any other that does not hold is an error and never a wrong text.

use bindwise_runtime::tables::forms::{Demand, Rule};

use crate::grammar::{LayoutRule, Operation, Production, RuleKind, Symbol};

pub fn of(production: &Production) -> Vec<Rule> {
    let part = |symbol: usize| Symbol::parts(&production.symbols[..symbol]).count() as u32;
    let mut rules = Vec::new();
    for written in &production.layout.rules {
        match *written {
            LayoutRule::Align(ref symbols) => {
                for (index, &b) in symbols.iter().enumerate() {
                    rules.extend(symbols[..index].iter().map(|&a| Rule(Demand::Align, part(a), part(b), 0)));
                }
            }
            LayoutRule::AlignElements(list) => rules.push(Rule(Demand::Align, part(list), part(list), 0)),
            LayoutRule::Pair(kind, a, b) => {
                let (a, b) = (part(a), part(b));
                let terms: &[Demand] = match kind {
                    RuleKind::Offside => &[Demand::Offside],
                    RuleKind::Newline => &[Demand::Below],
                    RuleKind::NewlineIndent => &[Demand::Indent, Demand::Below],
                    RuleKind::SameLine => &[Demand::SingleLine],
                    _ => &[Demand::Indent],
                };
                rules.extend(terms.iter().map(|&term| Rule(term, a, b, 1)));
            }
            LayoutRule::SingleLine(ref symbols) => {
                let last = symbols.last().copied().unwrap_or(production.symbols.len());
                rules.push(Rule(Demand::SingleLine, part(symbols.first().copied().unwrap_or(0)), part(last), 0));
            }
            LayoutRule::Compare(ref program, _) => rules.extend(of_comparison(program, part)),
        }
    }
    rules
}

/// What a step of a comparison yields.
#[derive(Clone, Default)]
struct Term {
    /// The one token that it is about, if there is just one: which, of which part, and `Line` or `Column`.
    token: Option<(Operation, u32, Operation)>,
    offset: i64,
    is_constant: bool,
    rules: Vec<Rule>,
}

fn of_comparison(program: &[(Operation, usize)], part: impl Fn(usize) -> u32) -> Vec<Rule> {
    use Operation::{Add, And, Column, Integer, Line, Missing, Or, Subtract};
    let mut stack: Vec<Term> = Vec::new();
    for &(operation, argument) in program {
        let term = match operation {
            _ if operation.names_a_part() => Term { token: Some((operation, part(argument), Line)), ..Term::default() },
            Missing => Term::default(),
            Integer => Term { offset: argument as i64, is_constant: true, ..Term::default() },
            Line | Column => {
                let token = stack.pop().and_then(|term| term.token);
                Term { token: token.map(|(which, part, _)| (which, part, operation)), ..Term::default() }
            }
            _ => {
                let (right, left) = (stack.pop().unwrap_or_default(), stack.pop().unwrap_or_default());
                match operation {
                    Add if right.is_constant => Term { offset: left.offset + right.offset, ..left },
                    Add if left.is_constant => Term { offset: left.offset + right.offset, ..right },
                    Subtract if right.is_constant => Term { offset: left.offset - right.offset, ..left },
                    Add | Subtract => Term::default(),
                    And => Term { rules: [left.rules, right.rules].concat(), ..Term::default() },
                    Or => {
                        if left.rules.is_empty() {
                            right
                        } else {
                            left
                        }
                    }
                    _ => Term { rules: of_relation(&left, operation, &right).into_iter().collect(), ..Term::default() },
                }
            }
        };
        stack.push(term);
    }
    stack.pop().map_or(Vec::new(), |term| term.rules)
}

fn of_relation(left: &Term, relation: Operation, right: &Term) -> Option<Rule> {
    use Operation::{AtLeast, AtMost, Column, Equal, First, Greater, Left, Less, Line, Unequal};
    let ((which, b, measure), (anchor, a, other_measure)) = (left.token?, right.token?);
    if b < a || (b == a && which == First && anchor != First) {
        let mirrored = [(Less, Greater), (Greater, Less), (AtMost, AtLeast), (AtLeast, AtMost)];
        return of_relation(right, mirrored.iter().find(|it| it.0 == relation).map_or(relation, |it| it.1), left);
    }
    // Now it says how far the later token is from the earlier one.
    let distance = right.offset - left.offset + i64::from(matches!(relation, Greater | Unequal));
    let columns = u32::try_from(distance).ok();
    match (measure, relation, which) {
        _ if measure != other_measure => None,
        (Line, Equal | AtMost, _) if distance == 0 => Some(Rule(Demand::SingleLine, a, b, 0)),
        (Line, Equal | Greater | AtLeast | Unequal, _) if distance > 0 && a < b => Some(Rule(Demand::Below, a, b, 0)),
        (Column, _, _) if anchor != First => None,
        (Column, Equal | AtMost, First) if a < b => Some(Rule(Demand::Align, a, b, columns?)),
        (Column, Greater | AtLeast | Unequal, First) if a < b => Some(Rule(Demand::Indent, a, b, columns?)),
        (Column, Greater | AtLeast, Left) => Some(Rule(Demand::Offside, a, b, columns?.max(1))),
        _ => None,
    }
}
