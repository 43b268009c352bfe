//! Lowers a production or a group: one plain production for each variant, with every rule's masks.

use super::context::{Context, Duties, Duty, Length, add_sorted};
use super::expand::Expander;
use super::operators::Rules;
use super::priorities::wrapped_by;
use super::shapes::{Part, Shape};
use super::variants::{Presence, variants};
use super::{Fact, Plain, PlainSymbol, Side, Tail, layout};
use crate::collections::BitSet;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Extent, LayoutRule, Operator, ProductionId, SortId};

/// The most variants of one production.
const MOST_VARIANTS: usize = 2048;

/// The symbols of a production or a group, in one context.
pub(super) struct Sequence<'a> {
    pub parts: &'a [Part],
    pub action: Option<usize>,
    pub source: Option<ProductionId>,
    pub context: &'a Context,
}

/// A production as an operator: of its own sort, or of one that wraps it.
struct Role {
    sort: SortId,
    path: Operator,
    rules: Rules,
    banned: Vec<Operator>,
    /// Whether the production only wraps the real operators.
    wraps: bool,
}

/// One variant while its masks are gathered. The lists have an entry for each part.
struct Draft<'a> {
    presences: &'a [Presence],
    /// The first and the last part that take text.
    ends: Option<[usize; 2]>,
    contexts: Vec<Context>,
    forbidden: Vec<BitSet>,
    own: BitSet,
    /// What `#[operand]` asks of a part.
    marked: Duties,
    /// How long the last part is, if it is a list.
    length: Length,
}

impl Expander<'_> {
    pub(super) fn lower_sequence(&mut self, sequence: &Sequence<'_>, empty: bool) -> Result<(), Diagnostic> {
        let Some(roles) = self.roles(sequence) else { return Ok(()) };
        let (parts, tails) = (sequence.parts, self.tails);
        let binds = |a: usize, b: usize| {
            let (a, b) = (parts[a].shape, parts[b].shape);
            !tails.beside(a, Side::Right, b).is_empty() || !tails.beside(b, Side::Left, a).is_empty()
        };
        let layout_rules = sequence.source.iter().flat_map(|&id| &self.grammar.production(id).layout.rules);
        let counts = sequence.source.iter().flat_map(|&id| &self.grammar.production(id).context.counts);
        let named: Vec<usize> = layout_rules.flat_map(LayoutRule::named).chain(counts.map(|&(list, _)| list)).collect();
        let variants =
            variants(self.shapes, self.spines, parts, empty, binds, &named, MOST_VARIANTS).ok_or_else(|| {
                let message = format!(
                    "this production has too many optional parts: they combine in more than {MOST_VARIANTS} ways\n\
                 move some of them into a sort of their own"
                );
                Diagnostic::error(self.grammar.production(self.origin).span, message)
            })?;
        let extent = sequence.source.and_then(|id| self.grammar.production(id).extent).map(|(extent, _)| extent);
        let language =
            sequence.source.map_or(sequence.context.language, |id| self.grammar.production(id).origin.language);
        let blank = Context { language, ..Context::default() };
        for presences in &variants {
            let is_full = |presence: &Presence| *presence == Presence::Full;
            let ends =
                presences.iter().position(is_full).zip(presences.iter().rposition(is_full)).map(<[usize; 2]>::from);
            let last_list = ends.and_then(|[_, last]| match self.shapes.get(parts[last].shape) {
                Shape::List(list) if extent == Some(Extent::Shortest) => Some((parts[last].shape, list.at_least_one)),
                _ => None,
            });
            let lengths: &[Length] =
                if let Some((_, true)) = last_list { &[Length::One, Length::Several] } else { &[Length::Any] };
            for &length in lengths {
                let (contexts, forbidden) = (vec![blank.clone(); parts.len()], vec![BitSet::new(); parts.len()]);
                let marked = sequence.context.marked.clone();
                let mut draft = Draft { presences, ends, contexts, forbidden, own: BitSet::new(), marked, length };
                if let Some((list, _)) = last_list.filter(|_| length != Length::One) {
                    draft.own = tails.mask(&Fact::Long(self.shapes.tail_key(list)));
                }
                self.pass_down_spines(sequence, extent == Some(Extent::Longest), &mut draft);
                self.relate_neighbours(parts, &mut draft);
                for role in &roles {
                    self.apply_role(parts, role, &mut draft);
                }
                for (part, context) in parts.iter().zip(&mut draft.contexts) {
                    context.marked.clone_from(&draft.marked);
                    if part.operand {
                        context.each.add_all(&draft.marked);
                    }
                }
                if let Some(plain) = self.assemble(sequence, draft) {
                    self.add(plain);
                }
            }
        }
        Ok(())
    }

    /// The roles of the sequence, or `None` if `--` rules it out. A group has none.
    fn roles(&self, sequence: &Sequence<'_>) -> Option<Vec<Role>> {
        let Some(production) = sequence.source else { return Some(Vec::new()) };
        let context = sequence.context;
        let mut roles = Vec::new();
        for prefix in [&Operator(Vec::new())].into_iter().chain(&context.wrappers) {
            let path = Operator([&prefix.0[..], &[production]].concat());
            if context.banned.contains(&path) {
                return None;
            }
            let sort = self.grammar.production(path.0[0]).sort;
            let is_ours = |banned: &&Operator| self.grammar.production(banned.0[0]).sort == sort;
            let banned = context.banned.iter().filter(is_ours).cloned().collect();
            let wraps = wrapped_by(self.grammar, &path.0).is_some();
            roles.push(Role { sort, rules: self.rules.of(&path).cloned().unwrap_or_default(), path, banned, wraps });
        }
        Some(roles)
    }

    /// Hands the context on to the parts at the ends, and marks the tails that they leave open.
    fn pass_down_spines(&self, sequence: &Sequence<'_>, is_longest: bool, draft: &mut Draft<'_>) {
        let Some(ends) = draft.ends else { return };
        for side in Side::BOTH {
            let end = ends[side as usize];
            let spine = draft.contexts[end].spine(side);
            spine.clone_from(&sequence.context.spines[side as usize]);
            spine.longest |= is_longest;
            if spine.longest {
                let beyond = if side == Side::Left { &sequence.parts[..end] } else { &sequence.parts[end + 1..] };
                draft.own.add(&self.tails.left_open_by(side, beyond));
                let shape = sequence.parts[end].shape;
                // A list that may end in a separator marks its own tail.
                if matches!(self.shapes.get(shape), Shape::List(list) if side == Side::Left || !list.trailing) {
                    draft.own.add(&self.tails.mask(&Fact::Tail(side, self.shapes.tail_key(shape), Tail::More)));
                }
            }
        }
    }

    /// Settles the gaps, and keeps `#[longest]` nodes away from what would continue them.
    fn relate_neighbours(&self, parts: &[Part], draft: &mut Draft<'_>) {
        let mut previous: Option<usize> = None;
        for (index, part) in parts.iter().enumerate() {
            if let Some(next) = parts.get(index + 1) {
                draft.contexts[index].spine(Side::Right).tight |= next.tight;
            }
            if matches!(draft.presences[index], Presence::Absent | Presence::Empty) {
                continue;
            }
            if let Some(previous) = previous {
                draft.contexts[index].set_gap(parts[previous + 1..=index].iter().all(|part| part.tight));
                draft.forbidden[previous].add(&self.tails.beside(parts[previous].shape, Side::Right, part.shape));
                draft.forbidden[index].add(&self.tails.beside(part.shape, Side::Left, parts[previous].shape));
            }
            previous = Some(index);
        }
    }

    fn apply_role(&self, parts: &[Part], role: &Role, draft: &mut Draft<'_>) {
        let Role { sort, rules, .. } = role;
        draft.own.add(&if draft.ends.is_some() { rules.own.clone() } else { self.root_facts(&rules.own) });
        if role.wraps {
            if let (Some((index, _)), true) =
                (self.shapes.real(parts).next(), self.rules.reach_into(&role.path) || !role.banned.is_empty())
            {
                draft.contexts[index].wrappers.push(role.path.clone());
                add_sorted(&mut draft.contexts[index].banned, &role.banned);
            }
            return;
        }
        let Some(ends) = draft.ends else { return };
        let duty_on = |side: Side| Duty { banned: role.banned.clone(), ..rules.operand[side as usize].clone() };
        for side in Side::BOTH {
            let (end, mut duty) = (ends[side as usize], duty_on(side));
            // If there always is an operand, the helper need not be copied to say so.
            if self.spines.always_reaches(side, parts[end].shape, *sort) {
                draft.own.add(&std::mem::take(&mut duty.own));
            }
            let context = &mut draft.contexts[end];
            let is_list = matches!(self.shapes.get(parts[end].shape), Shape::List(_));
            if side == Side::Right && is_list && rules.is_chain {
                context.non_last.add(&rules.non_last);
                let non_associative = rules.operand[Side::Left as usize].non_associative.clone();
                context.each_non_last.add(*sort, &Duty { non_associative, ..Duty::default() });
                context.each.add(*sort, &duty);
            } else {
                context.spine(side).duties.add(*sort, &duty);
            }
        }
        draft.marked.add(*sort, &Duty { own: BitSet::new(), non_associative: BitSet::new(), ..duty_on(Side::Right) });
        for (index, mask) in &rules.dangling {
            draft.forbidden[*index].add(mask);
        }
    }

    /// The facts that an empty node has too, as it is on no spine.
    fn root_facts(&self, facts: &BitSet) -> BitSet {
        facts.iter().filter(|&fact| self.facts[fact].spine().is_none()).collect()
    }

    /// The plain production, or `None` if a lookahead rules the variant out.
    fn assemble(&mut self, sequence: &Sequence<'_>, draft: Draft<'_>) -> Option<Plain> {
        let wraps = sequence.source.is_some_and(|id| self.grammar.wrapped_sort(id).is_some());
        let mut plain =
            Plain { own: draft.own, wraps, action: sequence.action, source: sequence.source, ..Plain::default() };
        let mut with_text = vec![None; sequence.parts.len()];
        let details = draft.contexts.into_iter().zip(&draft.forbidden).zip(draft.presences);
        for (index, (part, ((context, forbidden), &presence))) in sequence.parts.iter().zip(details).enumerate() {
            let is_last = draft.ends.is_some_and(|[_, last]| last == index);
            let mut occurrence = match (self.shapes.get(part.shape), presence) {
                (Shape::Lookahead(lookahead), _) => {
                    match part.tight {
                        true => plain.texts.push((plain.symbols.len(), *lookahead)),
                        false => plain.followed_by.push(*lookahead),
                    }
                    continue;
                }
                (_, Presence::Absent) => {
                    plain.slots.push(None);
                    continue;
                }
                (Shape::List(_), _) if is_last => self.list(part.shape, draft.length, context),
                _ => self.occurrence(part.shape, presence, context, &mut plain.own),
            };
            let position = plain.symbols.len();
            with_text[index] = (presence != Presence::Empty).then_some(position);
            if presence == Presence::Full {
                plain.ends = Some((plain.ends.map_or(position, |(first, _)| first), position));
                // Lookaheads wait here for the next token, and what is left over applies after the production.
                for lookahead in std::mem::take(&mut plain.followed_by) {
                    match occurrence.symbol {
                        PlainSymbol::Terminal(id) if self.shapes.lookaheads[lookahead].allows(&self.terminals[id]) => {}
                        PlainSymbol::Terminal(_) => return None,
                        PlainSymbol::Nonterminal(_) => {
                            occurrence.forbidden.insert(self.facts.intern(Fact::Starts(lookahead)));
                        }
                    }
                }
            }
            occurrence.forbidden.add(forbidden);
            plain.slots.push(Some(position));
            plain.symbols.push(occurrence);
        }
        if let Some(production) = sequence.source.map(|id| self.grammar.production(id)) {
            let noun = |part: Option<usize>| match part {
                Some(part) => layout::noun(self.grammar, self.shapes, sequence.parts[part].shape),
                None => layout::noun_of_sort(self.grammar, production.sort),
            };
            plain.layout = layout::rules(&production.layout, &with_text, noun);
            plain.ignores_layout = production.layout.ignored;
        }
        Some(plain)
    }
}
