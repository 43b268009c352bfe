//! Makes the nonterminals that the entry points need, one for each kind and context.

use bindwise_runtime::tables::format::action;

use super::context::{Context, Duty, Kind, add_sorted};
use super::line_tests::LineTests;
use super::operators::OperatorRules;
use super::priorities::Priorities;
use super::shapes::{Shape, ShapeId, Shapes};
use super::spines::Spines;
use super::tails::Tails;
use super::variants::{Presence, presences};
use super::{Count, Fact, FindHiding, Lowered, Nonterminal, Occurrence, Plain, PlainSymbol, Side, Terminal};
use crate::collections::{BitSet, Set};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Ending, FlagSet, Grammar, LanguageId, Lexeme, ProductionId};

/// The most plain productions that the tables can name.
const MOST_PRODUCTIONS: usize = (action::CONFLICT - action::REDUCE) as usize;

/// Defines nonterminals in the order in which productions first use them.
pub(super) struct Expander<'g> {
    pub grammar: &'g Grammar,
    pub shapes: &'g Shapes,
    pub spines: &'g Spines,
    pub rules: &'g OperatorRules,
    pub tails: &'g Tails<'g>,
    pub line_tests: &'g LineTests,
    pub terminals: Set<Terminal>,
    pub lowered: Lowered,
    /// The user's production that is being lowered, or that the current helper comes from.
    pub origin: ProductionId,
    /// By shape, the inherited flags that matter in it.
    flags_read: Vec<FlagSet>,
    /// What each nonterminal derives.
    keys: Set<(Kind, Context)>,
    /// The nonterminal that is being defined.
    current: usize,
}

pub(super) fn expand(
    grammar: &Grammar,
    shapes: &Shapes,
    spines: &Spines,
    priorities: &Priorities,
    find_hiding: FindHiding,
) -> Result<Lowered, Diagnostic> {
    let (actions, lookaheads) = (shapes.actions.clone(), shapes.lookaheads.values().to_vec());
    let mut lowered = Lowered { entries: grammar.entries().count(), actions, lookaheads, ..Lowered::default() };
    lowered.hiding = find_hiding(grammar, &lowered.lookaheads);
    let rules = &OperatorRules::new(grammar, shapes, spines, priorities, &mut lowered.facts);
    let tails = &Tails::new(grammar, shapes, spines, &mut lowered.facts);
    let (terminals, origin, keys) = (Set::from_iter([Terminal::default()]), ProductionId(0), Set::new());
    let line_tests = &LineTests::new(grammar, shapes, spines);
    let flags_read = super::flags::read_by_shapes(grammar, shapes);
    let mut expander = Expander {
        flags_read,
        grammar,
        shapes,
        spines,
        rules,
        tails,
        line_tests,
        terminals,
        lowered,
        origin,
        keys,
        current: 0,
    };
    for sort in grammar.entries() {
        expander.origin = grammar.sort(sort).productions.first().copied().unwrap_or(origin);
        expander.nonterminal(Kind::Entry(sort), Context::default());
    }
    while let Some((kind, context)) = expander.keys.values().get(expander.current).cloned() {
        expander.origin = expander.lowered.nonterminals[expander.current].origin;
        expander.define(kind, &context)?;
        if expander.lowered.productions.len() > MOST_PRODUCTIONS {
            return Err(too_large(grammar, &expander.lowered));
        }
        expander.current += 1;
    }
    let mut lowered = Lowered { terminals: expander.terminals.values().to_vec(), ..expander.lowered };
    drop_underivable(&mut lowered);
    mark_broken_lookaheads(&mut lowered);
    lift_closing_lookaheads(&mut lowered);
    Ok(lowered)
}

fn too_large(grammar: &Grammar, lowered: &Lowered) -> Diagnostic {
    let mut counts = vec![0_usize; grammar.productions.len()];
    lowered.productions.iter().for_each(|plain| counts[lowered.origin(plain).0] += 1);
    let (count, worst) = counts.into_iter().zip(0..).max().unwrap_or_default();
    let message = format!(
        "the grammar is too large: with its optional parts spelled out it has more than {MOST_PRODUCTIONS} \
         productions, and {count} of them come from this one"
    );
    let copies = "a sort has a copy of its productions for each way in which the flags that it tests can be set";
    Diagnostic::error(grammar.productions[worst].span, message)
        .notes((!grammar.flags.is_empty()).then(|| copies.to_owned()))
}

impl Expander<'_> {
    fn define(&mut self, kind: Kind, context: &Context) -> Result<(), Diagnostic> {
        let shapes = self.shapes;
        match kind {
            Kind::Entry(sort) => {
                let shape = shapes.of_sort(sort);
                for presence in presences(shapes, self.spines, shape) {
                    let root = self.occurrence(shape, presence, Context::default(), &mut BitSet::new());
                    let mut plain = Plain::of(vec![root, Occurrence::of(PlainSymbol::Terminal(0))]);
                    plain.ends = Some((usize::from(presence == Presence::Empty), 1));
                    self.add(plain);
                }
            }
            Kind::Sort(sort, empty) => {
                for &id in &self.grammar.sort(sort).productions {
                    if context.sign.is_some_and(|sign| sign != id)
                        || !self.grammar.production(id).condition.holds(context.flags)
                    {
                        continue;
                    }
                    self.origin = id;
                    for sign in self.grammar.signs(id) {
                        self.lower_sequence(shapes.body(id), shapes.node_action(id), Some((id, sign)), context, empty)?;
                    }
                }
            }
            Kind::Group(group, empty) => {
                if let Shape::AnyOrder(any) = shapes.get(group) {
                    self.lower_any_order(group, any, context, empty);
                    return Ok(());
                }
                for alternative in 0..shapes.sequences(group).len() {
                    self.lower_alternative(group, alternative, context, empty)?;
                }
            }
            Kind::Choice(choice) => {
                for lexeme in if let Shape::Choice(lexemes) = shapes.get(choice) { &lexemes[..] } else { &[] } {
                    let terminal = self.terminal(lexeme, context);
                    self.add(Plain { count: Count::Same, ..Plain::of(vec![terminal]) });
                }
            }
            Kind::List(list, key, length) => self.lower_list(list, key, length, context),
            Kind::Trailing(shape, length) => self.lower_trailing(shape, length, context),
            Kind::Clauses(shape, required) => self.lower_clauses(shape, required, context),
            Kind::Clause(shape, index) => self.lower_alternative(shape, index, context, false)?,
            Kind::EmptyElement(element) => {
                let element = self.occurrence(element, Presence::Empty, context.clone(), &mut BitSet::new());
                self.add(Plain { symbols: vec![element], ..Plain::default() });
            }
            Kind::Probe(index) => self.add(Plain { followed_by: vec![index], is_probe: true, ..Plain::default() }),
            Kind::Maybe(shape) => {
                for presence in presences(shapes, self.spines, shape) {
                    let mut plain = Plain { count: Count::Zero, ..Plain::default() };
                    if presence != Presence::Absent {
                        plain.symbols.push(self.occurrence(shape, presence, context.clone(), &mut plain.own));
                        plain.ends = (presence == Presence::Full).then_some((0, 0));
                        plain.count = Count::Same;
                    }
                    self.add(plain);
                }
            }
        }
        Ok(())
    }

    /// Adds the variants of one of a shape's sequences.
    fn lower_alternative(
        &mut self,
        shape: ShapeId,
        index: usize,
        context: &Context,
        empty: bool,
    ) -> Result<(), Diagnostic> {
        let (shapes, first) = (self.shapes, self.lowered.productions.len());
        self.lower_sequence(&shapes.sequences(shape)[index], shapes.actions_of(shape)[index], None, context, empty)?;
        self.lowered.productions[first..].iter_mut().for_each(|plain| plain.alternative = index);
        Ok(())
    }

    /// Adds a production to the nonterminal that is being defined.
    pub fn add(&mut self, plain: Plain) {
        self.lowered.productions.push(Plain { nonterminal: self.current, ..plain });
    }

    /// The symbol for a nonterminal, which is defined later if it is new.
    pub fn nonterminal(&mut self, kind: Kind, context: Context) -> Occurrence {
        let is_sign = context.sign.is_some();
        let id = self.keys.intern((kind, context));
        if id == self.lowered.nonterminals.len() {
            let sort = if let Kind::Sort(sort, _) = kind { Some(sort) } else { None };
            let (role, extent, origin) = (kind.role(), kind.extent(), self.origin);
            self.lowered.nonterminals.push(Nonterminal {
                sort,
                is_sign,
                role,
                extent,
                origin,
                productions: Vec::new(),
            });
        }
        Occurrence::of(PlainSymbol::Nonterminal(id))
    }

    fn terminal(&mut self, lexeme: &Lexeme, context: &Context) -> Occurrence {
        let [left, right] = &context.spines;
        let ending = match lexeme {
            Lexeme::Literal(literal) => self.grammar.word_characters.ending(literal, context.language),
            Lexeme::Token(_) => Ending::Anywhere,
        };
        let glued = right.tight && ending != Ending::Anywhere;
        let soft = matches!(lexeme, Lexeme::Literal(literal) if self.grammar.is_soft(literal, context.language));
        let terminal =
            Terminal { lexeme: Some(lexeme.clone()), tight: left.tight, layout: left.layout, soft, ending, glued };
        Occurrence::of(PlainSymbol::Terminal(self.terminals.intern(terminal)))
    }

    /// The symbol for one use of a shape. The facts that hold because an operand is here go to `own`.
    pub fn occurrence(
        &mut self,
        shape: ShapeId,
        presence: Presence,
        mut context: Context,
        own: &mut BitSet,
    ) -> Occurrence {
        let empty = presence == Presence::Empty;
        if empty {
            context = Context {
                wrappers: context.wrappers,
                banned: context.banned,
                sign: context.sign,
                flags: context.flags,
                hides_breaks: context.hides_breaks,
                ..Context::default()
            };
        }
        self.trim(shape, &mut context);
        match self.shapes.get(shape) {
            _ if presence == Presence::Maybe => self.nonterminal(Kind::Maybe(shape), context),
            Shape::Lexeme(lexeme) => self.terminal(lexeme, &context),
            Shape::Choice(_) => self.nonterminal(Kind::Choice(shape), context),
            Shape::Optional(inner) => self.occurrence(*inner, presence, context, own),
            Shape::List(list) if empty => self.nonterminal(Kind::EmptyElement(list.element), context),
            Shape::List(list) => self.list(shape, list.length, context),
            Shape::Group(..) | Shape::Either(_) | Shape::AnyOrder(_) | Shape::Lookahead(_) => {
                self.nonterminal(Kind::Group(shape, empty), context)
            }
            Shape::Sort(used) => {
                // This is the operand that the duties for its sort were waiting for.
                let forbidden = self.rules.excluded(shape).clone();
                let mut duty = Duty { forbidden, banned: used.without_deep.clone(), ..Duty::default() };
                context.spines.iter_mut().for_each(|spine| spine.duties.take(used.sort, &mut duty));
                own.add(&duty.own);
                add_sorted(&mut context.banned, &duty.banned);
                context.language = LanguageId::default();
                context.flags = used.flags.applied_to(context.flags) & self.flags_read[self.shapes.of_sort(used.sort)];
                let symbol = self.nonterminal(Kind::Sort(used.sort, empty), context).symbol;
                Occurrence { symbol, forbidden: duty.forbidden, non_associative: duty.non_associative }
            }
        }
    }

    /// Drops from a context what cannot matter to `shape`, so that it is copied no more than needed.
    pub fn trim(&self, shape: ShapeId, context: &mut Context) {
        context.flags &= self.flags_read[shape];
        self.line_tests.trim(self.shapes, shape, context);
        if !matches!(self.shapes.get(shape), Shape::List(_)) {
            let each = std::mem::take(&mut context.each);
            context.spine(Side::Right).duties.add_all(&each);
        }
        for side in Side::BOTH {
            let spine = context.spine(side);
            spine.duties.0.retain(|(sort, _)| self.spines.reaches(side, shape, *sort));
            spine.longest = spine.longest && self.tails.has_any(side, shape);
        }
        if !context.marked.0.is_empty() && !self.shapes.has_marked_operand(shape) {
            context.marked.0.clear();
        }
        context.each.0.retain(|(sort, _)| self.spines.reaches(Side::Right, shape, *sort));
        context.spine(Side::Right).tight &= self.spines.can_end_in_word(shape);
    }
}

/// Drops the productions that derive no text, and lists the others with their nonterminals.
fn drop_underivable(Lowered { productions, nonterminals, .. }: &mut Lowered) {
    let is_derivable = |plain: &Plain, derives: &BitSet| {
        plain.symbols.iter().all(|it| !matches!(it.symbol, PlainSymbol::Nonterminal(id) if !derives.contains(id)))
    };
    let (mut derives, mut changed) = (BitSet::new(), true);
    while std::mem::take(&mut changed) {
        for plain in productions.iter().rev() {
            changed |= !derives.contains(plain.nonterminal)
                && is_derivable(plain, &derives)
                && derives.insert(plain.nonterminal);
        }
    }
    productions.retain(|plain| is_derivable(plain, &derives));
    for (index, plain) in productions.iter().enumerate() {
        nonterminals[plain.nonterminal].productions.push(index);
    }
}

/// Makes a production that starts with a terminal carry [`Fact::Starts`] for each lookahead that refuses it.
fn mark_broken_lookaheads(Lowered { productions, terminals, lookaheads, facts, .. }: &mut Lowered) {
    let broken_by = |terminal: &Terminal| -> BitSet {
        let broken = (0..lookaheads.len()).filter(|&index| !terminal.obeys(&lookaheads[index]));
        broken.filter_map(|index| facts.id(&Fact::Starts(index))).collect()
    };
    let broken: Vec<BitSet> = terminals.iter().map(broken_by).collect();
    for plain in productions {
        if let Some(PlainSymbol::Terminal(first)) = plain.ends.map(|(first, _)| plain.symbols[first].symbol) {
            plain.own.add(&broken[first]);
        }
    }
}

/// Gives a production the lookaheads that its empty last symbols always have, so that they also
/// narrow what can follow its last token.
fn lift_closing_lookaheads(Lowered { productions, nonterminals, .. }: &mut Lowered) {
    for index in 0..productions.len() {
        let Some((_, last)) = productions[index].ends else { continue };
        for position in last + 1..productions[index].symbols.len() {
            let PlainSymbol::Nonterminal(empty) = productions[index].symbols[position].symbol else { continue };
            let Some((&first, others)) = nonterminals[empty].productions.split_first() else { continue };
            let is_common = |it: &usize| others.iter().all(|&other| productions[other].followed_by.contains(it));
            let common: Vec<usize> = productions[first].followed_by.iter().copied().filter(is_common).collect();
            productions[index].followed_by.extend(common);
        }
    }
}

impl Occurrence {
    pub(super) fn of(symbol: PlainSymbol) -> Self {
        Self { symbol, forbidden: BitSet::new(), non_associative: BitSet::new() }
    }
}

impl Plain {
    /// A production whose symbols all take text.
    pub(super) fn of(symbols: Vec<Occurrence>) -> Self {
        Self { ends: Some((0, symbols.len() - 1)), symbols, ..Self::default() }
    }
}
