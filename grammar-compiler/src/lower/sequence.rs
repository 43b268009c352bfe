//! Lowers a production or a group: one plain production for each variant, with every rule's masks.

use super::context::{Context, Duties, Duty, add_sorted};
use super::expand::Expander;
use super::operators::Rules;
use super::priorities::wrapped_by;
use super::shapes::{ListShape, Part, Shape, ShapeId};
use super::variants::{MOST_VARIANTS, Presence, variants};
use super::{Fact, Plain, PlainSymbol, Side, Tail, layout};
use crate::collections::BitSet;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Extent, LayoutRule, Length, Operator, Production, ProductionId, SortId};

/// A production as an operator: of its own sort, or of one that wraps it.
struct Role {
    sort: SortId,
    path: Operator,
    rules: Rules,
    /// The operators of `sort` that `--` rules out.
    banned: Vec<Operator>,
    /// Whether the production only wraps the real operators.
    wraps: bool,
}

/// One variant while its masks are gathered. The lists have an entry for each part.
struct Draft<'a> {
    parts: &'a [Part],
    presences: &'a [Presence],
    /// The first and the last part that take text.
    ends: Option<[usize; 2]>,
    contexts: Vec<Context>,
    forbidden: Vec<BitSet>,
    own: BitSet,
    /// What `#[operand]` asks of a part.
    marked: Duties,
    /// How long the last part is, if it is a list and that matters.
    length: Option<Length>,
}

impl Expander<'_> {
    /// Adds the variants of a production with one of its signs, or of a group if there is no `source`. With `empty`
    /// those that take no text.
    pub(super) fn lower_sequence(
        &mut self,
        parts: &[Part],
        action: Option<usize>,
        source: Option<(ProductionId, Option<ProductionId>)>,
        context: &Context,
        empty: bool,
    ) -> Result<(), Diagnostic> {
        let (source, sign) = (source.map(|(id, _)| id), source.and_then(|(_, sign)| sign));
        let Some(roles) = source.map_or(Some(Vec::new()), |id| self.roles(id, sign, context)) else { return Ok(()) };
        let production = source.map(|id| self.grammar.production(id));
        let mut named = production.map_or(Vec::new(), named_parts);
        let sign_position = source.and_then(|id| self.grammar.sign_position(id));
        named.extend(sign_position);
        let Some(variants) = variants(self.shapes, self.spines, self.tails, parts, empty, &named) else {
            let message =
                format!("this production has too many optional parts: they combine in more than {MOST_VARIANTS} ways");
            let error = Diagnostic::error(self.grammar.production(self.origin).span, message);
            return Err(error.note("move some of them into a sort of their own"));
        };
        let extent = production.and_then(|it| it.extent).map(|(extent, _)| extent);
        let blank = Context {
            language: production.map_or(context.language, |it| it.origin.language),
            flags: context.flags,
            ..Context::default()
        };
        let wraps = source.is_some_and(|id| self.grammar.wrapped_sort(id).is_some());
        for presences in &variants {
            let is_full = |presence: &Presence| *presence == Presence::Full;
            let ends =
                presences.iter().position(is_full).zip(presences.iter().rposition(is_full)).map(<[usize; 2]>::from);
            let shortest = ends.filter(|_| extent == Some(Extent::Shortest)).map(|[_, last]| parts[last].shape);
            for (length, own) in self.lengths(shortest) {
                let (contexts, forbidden) = (vec![blank.clone(); parts.len()], vec![BitSet::new(); parts.len()]);
                let marked = context.marked.clone();
                let mut draft = Draft { parts, presences, ends, contexts, forbidden, own, marked, length };
                sign_position.into_iter().for_each(|position| draft.contexts[position].sign = sign);
                self.pass_down_spines(context, extent == Some(Extent::Longest), &mut draft);
                let yields = self.pass_down_lines(production, context, (parts, presences), &mut draft.contexts);
                self.relate_neighbours(&mut draft);
                roles.iter().for_each(|role| self.apply_role(role, &mut draft));
                if let Some(plain) = self.assemble(production, draft) {
                    self.add(Plain { wraps, yields, action, source, sign, ..plain });
                }
            }
        }
        Ok(())
    }

    /// The lengths to tell apart in the list that ends a `#[shortest]` node, each with what the node then carries.
    fn lengths(&self, last: Option<ShapeId>) -> Vec<(Option<Length>, BitSet)> {
        let Some((shape, Shape::List(list))) = last.map(|shape| (shape, self.shapes.get(shape))) else {
            return vec![(None, BitSet::new())];
        };
        let long = self.tails.mask(&Fact::Long(self.shapes.tail_key(shape)));
        let least = list.length.least;
        let fewest = (least > 0).then(|| (Some(Length::exactly(least)), BitSet::new()));
        let more = list.length.allows(least + 1).then_some((Some(Length { least: least + 1, ..list.length }), long));
        fewest.into_iter().chain(more).collect()
    }

    /// The roles of a production, or `None` if `--` rules it out.
    fn roles(&self, production: ProductionId, sign: Option<ProductionId>, context: &Context) -> Option<Vec<Role>> {
        let mut roles = Vec::new();
        for prefix in [&Operator(Vec::new())].into_iter().chain(&context.wrappers) {
            let host = Operator([&prefix.0[..], &[production]].concat());
            let path = Operator([&host.0[..], sign.as_slice()].concat());
            if context.banned.contains(&host) || context.banned.contains(&path) {
                return None;
            }
            let sort = self.grammar.production(path.0[0]).sort;
            let is_ours = |banned: &&Operator| self.grammar.production(banned.0[0]).sort == sort;
            let banned = context.banned.iter().filter(is_ours).cloned().collect();
            let wraps = wrapped_by(self.grammar, &path.0).is_some();
            let mut rules = self.rules.of(&path).cloned().unwrap_or_default();
            // `- Bin` is about all of its signs.
            self.rules.of(&host).into_iter().for_each(|of_host| _ = rules.own.add(&of_host.own));
            roles.push(Role { sort, rules, path, banned, wraps });
        }
        Some(roles)
    }

    /// Hands the context on to the parts at the ends, and marks the tails that they leave open.
    fn pass_down_spines(&self, context: &Context, is_longest: bool, draft: &mut Draft<'_>) {
        let Some(ends) = draft.ends else { return };
        for side in Side::BOTH {
            let end = ends[side as usize];
            let spine = draft.contexts[end].spine(side);
            spine.clone_from(&context.spines[side as usize]);
            spine.longest |= is_longest;
            if spine.longest {
                let beyond = if side == Side::Left { &draft.parts[..end] } else { &draft.parts[end + 1..] };
                draft.own.add(&self.tails.left_open_by(side, beyond));
                let shape = draft.parts[end].shape;
                // A list that may end in a separator, or can be full, marks its own tail.
                let is_always_open =
                    |list: &ListShape| list.length.most.is_none() && (side == Side::Left || !list.trailing);
                if matches!(self.shapes.get(shape), Shape::List(list) if is_always_open(list)) {
                    draft.own.add(&self.tails.mask(&Fact::Tail(side, self.shapes.tail_key(shape), Tail::More)));
                }
            }
        }
    }

    /// The slots of the lists with no layout inside that a `#[longest]` node leaves open at its end.
    fn glued_tails(&self, draft: &Draft<'_>) -> Vec<usize> {
        let is_longest = |last: usize| draft.contexts[last].spines[Side::Right as usize].longest;
        let Some([_, last]) = draft.ends.filter(|&[_, last]| is_longest(last)) else { return Vec::new() };
        let is_glued = |part: Part| matches!(self.shapes.get(part.shape), Shape::List(list) if list.tight && list.length.most.is_none());
        let slots = self.shapes.real(draft.parts).enumerate();
        slots.filter(|&(_, (index, part))| index >= last && is_glued(part)).map(|(slot, _)| slot).collect()
    }

    /// Settles where layout may stand, and keeps `#[longest]` nodes away from what would continue them.
    fn relate_neighbours(&self, draft: &mut Draft<'_>) {
        let (parts, mut previous) = (draft.parts, None::<usize>);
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

    /// Hands an operator's rules to the parts that they are about.
    fn apply_role(&self, role: &Role, draft: &mut Draft<'_>) {
        let (parts, Role { sort, rules, .. }) = (draft.parts, role);
        // An empty node is on no spine.
        let holds = |&fact: &usize| draft.ends.is_some() || self.lowered.facts[fact].spine().is_none();
        draft.own.add(&rules.own.iter().filter(holds).collect());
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
                let Duty { forbidden, non_associative, .. } = rules.operand[Side::Left as usize].clone();
                let forbidden = forbidden.iter().filter(|&fact| self.lowered.facts[fact].spine().is_none()).collect();
                context.each_non_last.add(*sort, &Duty { forbidden, non_associative, ..Duty::default() });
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

    /// The plain production, or `None` if a lookahead rules the variant out.
    fn assemble(&mut self, production: Option<&Production>, draft: Draft<'_>) -> Option<Plain> {
        let mut plain = Plain { glued_tails: self.glued_tails(&draft), own: draft.own, ..Plain::default() };
        // For each part that may take text, its position in the plain production.
        let mut with_text = vec![None; draft.parts.len()];
        for (index, mut context) in draft.contexts.into_iter().enumerate() {
            let (part, presence) = (draft.parts[index], draft.presences[index]);
            context.marked.clone_from(&draft.marked);
            if part.operand {
                context.each.add_all(&draft.marked);
            }
            let is_last = draft.ends.is_some_and(|[_, last]| last == index);
            let mut occurrence = match (self.shapes.get(part.shape), presence) {
                (Shape::Lookahead(lookahead), _) => {
                    let is_inner = draft.ends.is_some_and(|[_, last]| index < last);
                    if !self.shapes.tests_token(part) {
                        plain.texts.push((plain.symbols.len(), *lookahead));
                    } else if !self.add_lookahead(&mut plain, *lookahead, &context, is_inner) {
                        return None;
                    }
                    continue;
                }
                (_, Presence::Absent) => {
                    plain.slots.push(None);
                    continue;
                }
                (Shape::List(list), _) if is_last => {
                    self.list(part.shape, draft.length.unwrap_or(list.length), context)
                }
                _ => self.occurrence(part.shape, presence, context, &mut plain.own),
            };
            let position = plain.symbols.len();
            with_text[index] = (presence != Presence::Empty).then_some(position);
            if presence == Presence::Full {
                plain.ends = Some((plain.ends.map_or(position, |(first, _)| first), position));
                // Lookaheads wait here for the next token, and what is left over applies after the production.
                for lookahead in std::mem::take(&mut plain.followed_by) {
                    match occurrence.symbol {
                        PlainSymbol::Terminal(id) if self.terminals[id].obeys(&self.lowered.lookaheads[lookahead]) => {}
                        PlainSymbol::Terminal(_) => return None,
                        PlainSymbol::Nonterminal(_) => {
                            occurrence.forbidden.insert(self.lowered.facts.intern(Fact::Starts(lookahead)));
                        }
                    }
                }
            }
            occurrence.forbidden.add(&draft.forbidden[index]);
            plain.slots.push(Some(position));
            plain.symbols.push(occurrence);
        }
        if let Some(production) = production {
            plain.layout = layout::rules(self.grammar, self.shapes, production, draft.parts, &with_text);
            plain.ignores_layout = production.layout.ignored;
        }
        Some(plain)
    }
}

/// The parts that layout rules and counts name.
fn named_parts(production: &Production) -> Vec<usize> {
    let counted = production.context.counts.iter().map(|&(list, _)| list);
    production.layout.rules.iter().flat_map(LayoutRule::named).chain(counted).collect()
}
