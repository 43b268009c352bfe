//! Proposes the changes that could rule out a reading of any witness.

use crate::check::Checker;
use crate::check::change::{Change, Restriction, alias_of, sort_in};
use crate::check::gaps::{Gap, dangling_pairs};
use crate::check::reading::{Kind, Reading};
use crate::check::witness::{Witness, unique};
use crate::collections::Sorting;
use crate::grammar::{Extent, FlagSet, Flags, Lexeme, Operator, ProductionId, Symbol, SymbolKind};
use crate::lower::Side;

/// How many of the nodes around those that differ are places for a restriction too.
const MOST_AROUND: usize = 2;

/// The changes to try, by kind, the most natural kind first.
pub fn by_kind(checker: &Checker<'_>, witness: &Witness) -> [Vec<Change>; 10] {
    let grammar = checker.grammar;
    let swaps = witness.pairs().flat_map(|pair| dangling_pairs(checker, pair)).filter(|(_, higher)| *higher == Some(0));
    let swaps = swaps.map(|(Gap { operators: [short, long], .. }, _)| Change::Swap([long, short])).collect();
    let productions = witness.productions();
    let unmarked = productions.iter().filter(|&&id| grammar.production(id).extent.is_none());
    let marks = unmarked.filter(|&&id| productions.iter().any(|&outer| checker.operators().shares_a_tail(id, outer)));
    let mut marks: Vec<Change> = marks.map(|&id| Change::Mark(id, Extent::Longest)).collect();

    let mut sites = Vec::new();
    let differing: Vec<Vec<usize>> = witness.readings.iter().map(|it| it.differences(&witness.readings)).collect();
    for (reading, differing) in witness.readings.iter().zip(&differing) {
        let around = differing.first().into_iter().flat_map(|&top| reading.ancestors(top).skip(1));
        let around = around.filter(|&node| reading.source(node).is_some()).take(MOST_AROUND);
        for node in differing.iter().copied().chain(around) {
            sites.extend(reading.source(node).map(|id| Site { checker, witness, reading, differing, node, id }));
        }
    }
    sites.order_by_key(|site| !site.differing.contains(&site.node));

    let [mut operands, mut lookaheads, mut at_ends, mut at_starts, mut exclusions, mut in_aliases] =
        [const { Vec::new() }; 6];
    let mut flags = Vec::new();
    for site in &sites {
        let Site { reading, node, id, .. } = *site;
        let symbols = &grammar.production(id).symbols;
        marks.extend(site.ends_at_break().then_some(Change::Mark(id, Extent::Longest)));
        let indices = (0..symbols.len()).filter(|&it| !matches!(symbols[it].kind, SymbolKind::Lookahead { .. }));
        let has_text = |&it: &usize| !matches!(reading.kinds[it], Kind::Token(_)) && !reading.span(it).is_empty();
        for (index, child) in indices.zip(reading.slots(node)) {
            lookaheads.extend(
                child
                    .filter(|&it| site.goes_on_at_break(it))
                    .map(|_| Change::Restrict(id, index, Restriction::SameLine)),
            );
            let Some(child) = child.filter(has_text) else { continue };
            let restrict = |restriction| Change::Restrict(id, index, restriction);
            operands.extend(site.operand(&symbols[index], child).map(restrict));
            flags.extend(site.flag_changes(child).into_iter().map(restrict));
            let is_first = reading.span(child).start == reading.span(node).start;
            let list = if is_first { &mut at_starts } else { &mut lookaheads };
            list.extend(site.lookaheads(child).into_iter().map(restrict));
            for (operator, deep) in site.exclusions(child) {
                let sort = grammar.production(operator.0[0]).sort;
                let Some(span) = sort_in(&mut symbols[index].clone(), sort).map(|symbol| symbol.span) else { continue };
                if alias_of(grammar, span).is_some() {
                    in_aliases.push(Change::ExcludeInAlias(span, operator.clone(), deep));
                }
                // If one operator is too loose for this place, those below it may be as well.
                let mut members = grammar.priorities.iter().flat_map(|line| &line.levels).flat_map(|it| &it.members);
                let is_ranked = !deep && members.any(|member| member.operator.covers(&operator));
                let bound = is_ranked.then(|| Restriction::Above(operator.clone()));
                exclusions.extend([Restriction::Without(operator, deep)].into_iter().chain(bound).map(restrict));
            }
        }
        flags.extend(site.conditions());
        at_ends.extend(site.final_lookahead().map(|it| Change::Restrict(id, symbols.len(), it)));
    }
    let lookaheads = [lookaheads, at_ends].concat();
    // A symbol that leaves some productions out is the likeliest place for one more.
    let leaves_out = |symbol: &Symbol| matches!(&symbol.kind, SymbolKind::Sort(used) if !used.without.is_empty());
    exclusions.order_by_key(|change| {
        !matches!(change, Change::Restrict(id, index, _) if grammar.production(*id).symbols[*index].any(&leaves_out))
    });
    let (words, preferences) = (reservations(checker, witness), preferences(checker, witness));
    [swaps, marks, operands, words, flags, in_aliases, lookaheads, exclusions, at_starts, preferences]
}

/// `#[prefer]` on the productions that a reading has more often than any other, those that say most about it first.
fn preferences(checker: &Checker<'_>, witness: &Witness) -> Vec<Change> {
    let count = |reading: &Reading, id| reading.parts().filter(|&part| reading.source(part) == Some(id)).count();
    let mut found: Vec<(usize, ProductionId)> = Vec::new();
    for reading in &witness.readings {
        let others = || witness.readings.iter().filter(|other| !std::ptr::eq(*other, reading));
        let mut own = unique(witness.marks_of(reading).into_iter().chain(witness.productions_of(reading)));
        own.retain(|&id| {
            let production = checker.grammar.production(id);
            production.name.is_some()
                && !production.preferred
                && others().all(|other| count(other, id) < count(reading, id))
        });
        found.extend(own.into_iter().enumerate());
    }
    found.order_by_key(|&(rank, _)| rank);
    found.into_iter().map(|(_, id)| Change::Prefer(id)).collect()
}

/// The ways to keep a token from matching a word that another reading has as a literal.
fn reservations(checker: &Checker<'_>, witness: &Witness) -> Vec<Change> {
    let grammar = checker.grammar;
    let all: Vec<_> = witness.readings.iter().flat_map(Reading::lexemes).collect();
    let mut found = Vec::new();
    for (lexeme, span) in &all {
        let Lexeme::Token(token) = **lexeme else { continue };
        let words = all.iter().filter_map(|(other, same)| match other {
            Lexeme::Literal(word) if same == span => Some(word),
            _ => None,
        });
        for word in words {
            let is_soft = grammar.is_soft(word, grammar.token(token).origin.language);
            found.push(if is_soft { Change::Harden(word.clone()) } else { Change::Reserve(token, None) });
            found.push(Change::Reserve(token, Some(word.clone())));
        }
    }
    found
}

fn each_flag(flags: FlagSet) -> impl Iterator<Item = FlagSet> {
    (0..FlagSet::BITS).map(|bit| 1 << bit).filter(move |flag| flags & flag != 0)
}

/// A node in which a reading differs from the others, or one around those. Its methods give the restrictions that
/// would rule it out.
#[derive(Clone, Copy)]
struct Site<'a> {
    checker: &'a Checker<'a>,
    witness: &'a Witness,
    reading: &'a Reading,
    /// All nodes in which the reading differs.
    differing: &'a [usize],
    node: usize,
    id: ProductionId,
}

impl Site<'_> {
    /// Whether no other node of the user's lies between this one and `part`.
    fn holds_directly(&self, part: usize) -> bool {
        self.reading.parent(part).and_then(|parent| self.reading.owner(parent)) == Some(self.node)
    }

    /// The user's nodes that `child` is, or that are its elements.
    fn elements(&self, child: usize) -> impl Iterator<Item = usize> {
        let reading = self.reading;
        (0..=child)
            .filter(move |&it| reading.source(it).is_some() && self.holds_directly(it) && reading.is_within(it, child))
    }

    /// Whether a line ends at an offset, in a grammar that has `line_break`.
    fn is_at_break(&self, offset: usize) -> bool {
        let text = &self.witness.input.text;
        let (start, end) = (text[..offset].trim_end().len(), text.len() - text[offset..].trim_start().len());
        self.checker.compiled.lowered.has_line_tests() && text[start..end].contains('\n')
    }

    /// Whether the node ends at a line break where another reading goes on, and has no `#[longest]`.
    fn ends_at_break(&self) -> bool {
        self.is_at_break(self.reading.span(self.node).end)
            && self.witness.is_own(self.reading, self.node)
            && self.checker.grammar.production(self.id).extent.is_none()
    }

    /// Whether a later child of the node begins a line, where another reading has no such node.
    fn goes_on_at_break(&self, child: usize) -> bool {
        let span = self.reading.span(child);
        let is_later = !span.is_empty() && span.start > self.reading.span(self.node).start;
        is_later && self.is_at_break(span.start) && self.differing.contains(&self.node)
    }

    /// `#[operand]`, on an enclosed child that ends in an operator which differs.
    fn operand(&self, symbol: &Symbol, child: usize) -> Option<Restriction> {
        let (grammar, reading) = (self.checker.grammar, self.reading);
        let (outer, inner, sort) = (reading.span(self.node), reading.span(child), grammar.production(self.id).sort);
        let is_open = |it| self.differing.contains(&it) && reading.operand(grammar, it, Side::Right, sort).is_some();
        let is_enclosed = outer.start < inner.start && inner.end < outer.end;
        (is_enclosed && !symbol.operand && reading.spine(child, Side::Right).any(is_open))
            .then_some(Restriction::Operand)
    }

    /// A lookahead against the first literal of a child or of one of its elements, where another reading lacks that.
    fn lookaheads(&self, child: usize) -> Vec<Restriction> {
        let reading = self.reading;
        let against = |part: usize| {
            let start = reading.span(part).start;
            // A lookahead against one of the production's own literals would only strike that out.
            let token = reading.spine(part, Side::Left).last().filter(|&token| !self.holds_directly(token))?;
            let Kind::Token(Some(Lexeme::Literal(_))) = reading.kinds[token] else { return None };
            let kind = if part == child { Restriction::NotBefore } else { Restriction::NotInside };
            self.witness.is_own(reading, part).then(|| kind(self.contested(start)))
        };
        std::iter::once(child).chain(self.elements(child)).filter_map(against).collect()
    }

    /// A lookahead against what follows the node, if another reading makes a node that starts here or further in longer.
    fn final_lookahead(&self) -> Option<Restriction> {
        let span = self.reading.span(self.node);
        let mut nodes = self.witness.readings.iter().flat_map(Reading::outline);
        let grows = nodes.any(|(_, other)| span.contains(&other.start) && other.end > span.end);
        let lexemes = self.contested(span.end);
        (grows && self.witness.is_own(self.reading, self.node) && !lexemes.is_empty())
            .then_some(Restriction::NotBefore(lexemes))
    }

    /// The token that comes next at an offset, and any others that a choice offers there in every reading.
    fn contested(&self, offset: usize) -> Vec<Lexeme> {
        let offered = |reading: &Reading| {
            let token = reading.tokens().find(|&token| reading.span(token).start >= offset)?;
            let Kind::Token(Some(lexeme)) = &reading.kinds[token] else { return None };
            let mut all = vec![lexeme.clone()];
            self.checker.grammar.production(reading.source(reading.owner(token)?)?).walk(&mut |symbol| {
                if matches!(&symbol.kind, SymbolKind::Choice(lexemes) if lexemes.contains(lexeme)) {
                    all = symbol.lexemes().to_vec();
                }
            });
            Some(all)
        };
        let (own, mut shared) = (self.reading.lexeme_from(offset), offered(self.reading).unwrap_or_default());
        for other in self.witness.readings.iter().filter_map(offered) {
            shared.retain(|lexeme| other.contains(lexeme) || Some(lexeme) == own);
        }
        shared
    }

    /// `#[set]` or `#[unset]` on a child, against the condition of a node in it that another reading lacks.
    fn flag_changes(&self, child: usize) -> Vec<Restriction> {
        let (grammar, reading, mut found) = (self.checker.grammar, self.reading, Vec::new());
        let production = |node| reading.source(node).map(|id| grammar.production(id));
        for top in self.elements(child).filter(|_| !grammar.flags.is_empty()) {
            let inner =
                self.differing.iter().filter(|&&it| reading.is_within(it, top) && self.witness.is_own(reading, it));
            for (outer, inner) in inner.filter_map(|&it| production(top).zip(production(it))) {
                let set = each_flag(inner.condition.unset).map(|set| Flags { set, unset: 0 });
                let unset = each_flag(inner.condition.set).map(|unset| Flags { set: 0, unset });
                found.extend(set.chain(unset).map(|flags| Restriction::Flags(outer.sort, flags)));
            }
        }
        found
    }

    /// `#[unless]` on the node's production, for each flag that a node around it sets.
    fn conditions(&self) -> Vec<Change> {
        let (grammar, mut set) = (self.checker.grammar, 0);
        for id in self.reading.ancestors(self.node).skip(1).filter_map(|node| self.reading.source(node)) {
            grammar.production(id).walk(&mut |symbol| set |= symbol.flags().set);
        }
        let free = set & !grammar.production(self.id).condition.named();
        each_flag(free)
            .filter(|_| self.witness.is_own(self.reading, self.node))
            .map(|it| Change::Unless(self.id, it))
            .collect()
    }

    /// The operators that `-`, or `--` if the flag is set, could keep out of a child or of its elements.
    fn exclusions(&self, child: usize) -> Vec<(Operator, bool)> {
        let (grammar, reading, mut found) = (self.checker.grammar, self.reading, Vec::new());
        for top in self.elements(child) {
            let Some(sort) = reading.source(top).map(|id| grammar.production(id).sort) else { continue };
            let is_open = |id, side| self.checker.operators().is_open(sort, &Operator(vec![id]), side);
            let siblings = &grammar.sort(sort).productions;
            for &inner in self.differing.iter().filter(|&&it| reading.is_within(it, top) && siblings.len() > 1) {
                let own = reading.source(inner).map(|id| (grammar.production(id).sort, Operator(vec![id])));
                let mut roles = reading.roles(grammar, inner).into_iter().chain(own);
                let Some((_, operator)) = roles.find(|(of, _)| *of == sort) else { continue };
                if !self.witness.is_own(reading, inner) || grammar.production(operator.production()).name.is_none() {
                    continue;
                }
                // The production that wraps a struct sort names it already.
                if operator.0.len() > 1 && grammar.sort(grammar.production(operator.production()).sort).is_struct {
                    continue;
                }
                let wrappers = operator.0.len() - 1 - usize::from(operator.sign(grammar).is_some());
                let is_root = reading.ancestors(inner).nth(wrappers) == Some(top);
                // A closed form that must not end this symbol must not end an operand of it either.
                let may_hide = sort != grammar.production(self.id).sort
                    && !Side::BOTH.into_iter().any(|side| is_open(operator.host(grammar), side))
                    && siblings.iter().any(|&sibling| is_open(sibling, Side::Right));
                // Further out, `--` would mend this one place of many.
                let is_inside = self.differing.contains(&self.node);
                found.extend((is_inside && (!is_root || may_hide)).then(|| (operator.clone(), true)));
                found.extend(is_root.then_some((operator, false)));
            }
        }
        found
    }
}
