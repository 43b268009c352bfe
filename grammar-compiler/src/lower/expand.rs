//! Makes the nonterminals that the entry points need, one for each kind and context.

use bindwise_runtime::tables::format::action;

use super::context::{Context, Kind, Length, add_sorted};
use super::operators::{OperatorRules, root_mask};
use super::priorities::Priorities;
use super::sequence::Sequence;
use super::shapes::{Part, Shape, ShapeId, Shapes};
use super::spines::Spines;
use super::tails::Tails;
use super::variants::{Presence, presences};
use super::{Count, Fact, Lowered, Nonterminal, Occurrence, Plain, PlainSymbol, Side, Terminal};
use crate::collections::{BitSet, Interner};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, LanguageId, Lexeme, ProductionId};

/// The most plain productions that the tables can name.
pub(super) const MOST_PRODUCTIONS: usize = (action::CONFLICT - action::REDUCE) as usize;

pub(super) struct Expander<'g> {
    pub grammar: &'g Grammar,
    pub shapes: &'g Shapes,
    pub spines: &'g Spines,
    pub rules: &'g OperatorRules,
    pub tails: &'g Tails<'g>,
    pub facts: Interner<Fact>,
    pub terminals: Interner<Terminal>,
    /// The user's production that is being lowered, or that the current helper comes from.
    pub origin: ProductionId,
    nonterminals: Interner<(Kind, Context)>,
    origins: Vec<ProductionId>,
    current: usize,
    productions: Vec<Plain>,
}

pub(super) fn expand(
    grammar: &Grammar,
    shapes: &Shapes,
    spines: &Spines,
    priorities: &Priorities,
) -> Result<Lowered, Diagnostic> {
    let mut facts = Interner::default();
    let rules = OperatorRules::new(grammar, shapes, spines, priorities, &mut facts);
    let tails = Tails::new(grammar, shapes, spines, &mut facts);
    let mut expander = Expander {
        grammar,
        shapes,
        spines,
        rules: &rules,
        tails: &tails,
        facts,
        terminals: Interner::default(),
        origin: ProductionId(0),
        nonterminals: Interner::default(),
        origins: Vec::new(),
        current: 0,
        productions: Vec::new(),
    };
    expander.terminals.intern(Terminal::default());
    for sort in grammar.entries() {
        expander.origin = grammar.sort(sort).productions.first().copied().unwrap_or(ProductionId(0));
        expander.nonterminal(Kind::Entry(sort), Context::default());
    }
    while expander.current < expander.nonterminals.count() {
        let (kind, context) = expander.nonterminals[expander.current].clone();
        expander.origin = expander.origins[expander.current];
        expander.define(kind, &context)?;
        if expander.productions.len() > MOST_PRODUCTIONS {
            return Err(expander.too_large());
        }
        expander.current += 1;
    }
    Ok(expander.finish())
}

impl Expander<'_> {
    fn too_large(&self) -> Diagnostic {
        let mut counts = vec![0_usize; self.grammar.productions.len()];
        for plain in &self.productions {
            counts[plain.source.unwrap_or(self.origins[plain.nonterminal]).0] += 1;
        }
        let worst = (0..counts.len()).max_by_key(|&index| counts[index]).unwrap_or(0);
        let message = format!(
            "the grammar is too large: with its optional parts spelled out it has more than {MOST_PRODUCTIONS} \
             productions, and {} of them come from this one",
            counts[worst]
        );
        Diagnostic::error(self.grammar.production(ProductionId(worst)).span, message)
    }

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
            Kind::Sort(sort) | Kind::EmptySort(sort) => {
                for &production in &self.grammar.sort(sort).productions {
                    self.origin = production;
                    let (parts, action) = (shapes.body(production), shapes.node_action(production));
                    let sequence = Sequence { parts, action, source: Some(production), context };
                    self.lower_sequence(&sequence, kind == Kind::EmptySort(sort))?;
                }
            }
            Kind::Group(group) | Kind::EmptyGroup(group) => {
                let parts: &[Part] = if let Shape::Group(parts, _) = shapes.get(group) { parts } else { &[] };
                let sequence = Sequence { parts, action: shapes.group_action(group), source: None, context };
                self.lower_sequence(&sequence, kind == Kind::EmptyGroup(group))?;
            }
            Kind::Choice(choice) => {
                for lexeme in if let Shape::Choice(lexemes) = shapes.get(choice) { &lexemes[..] } else { &[] } {
                    let terminal = self.terminal(lexeme, context);
                    self.add(Plain { count: Count::Same, ..Plain::of(vec![terminal]) });
                }
            }
            Kind::List(list, key, length) => self.lower_list(list, key, length, context),
            Kind::Trailing(shape, length) => self.lower_trailing(shape, length, context),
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

    /// Adds a production to the nonterminal that is being defined.
    pub fn add(&mut self, plain: Plain) {
        self.productions.push(Plain { nonterminal: self.current, ..plain });
    }

    pub fn nonterminal(&mut self, kind: Kind, context: Context) -> Occurrence {
        let id = self.nonterminals.intern((kind, context));
        if id == self.origins.len() {
            self.origins.push(self.origin);
        }
        Occurrence::of(PlainSymbol::Nonterminal(id))
    }

    fn terminal(&mut self, lexeme: &Lexeme, context: &Context) -> Occurrence {
        let [left, right] = &context.spines;
        let glued = right.tight && matches!(lexeme, Lexeme::Literal(literal) if literal.is_word());
        let soft = matches!(lexeme, Lexeme::Literal(literal) if self.grammar.is_soft(literal, context.language));
        let terminal = Terminal { lexeme: Some(lexeme.clone()), tight: left.tight, layout: left.layout, soft, glued };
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
        if presence == Presence::Empty {
            context = Context { wrappers: context.wrappers, banned: context.banned, ..Context::default() };
        }
        self.trim(shape, &mut context);
        match (self.shapes.get(shape), presence) {
            (_, Presence::Maybe) => self.nonterminal(Kind::Maybe(shape), context),
            (Shape::Lexeme(lexeme), _) => self.terminal(lexeme, &context),
            (Shape::Choice(_), _) => self.nonterminal(Kind::Choice(shape), context),
            (Shape::Optional(inner), _) => self.occurrence(*inner, presence, context, own),
            (Shape::List(_), _) => self.list(shape, Length::Any, context),
            (Shape::Group(..) | Shape::Lookahead(_), Presence::Empty) => {
                self.nonterminal(Kind::EmptyGroup(shape), context)
            }
            (Shape::Group(..) | Shape::Lookahead(_), _) => self.nonterminal(Kind::Group(shape), context),
            (Shape::Sort(used), _) => {
                context.language = LanguageId::default();
                let mut forbidden = root_mask(&used.without, &mut self.facts);
                let mut non_associative = BitSet::new();
                add_sorted(&mut context.banned, &used.without_deep);
                for side in Side::BOTH {
                    if let Some(duty) = context.spine(side).duties.take(used.sort) {
                        forbidden.add(&duty.forbidden);
                        non_associative.add(&duty.non_associative);
                        own.add(&duty.own);
                        add_sorted(&mut context.banned, &duty.banned);
                    }
                }
                let kind = if presence == Presence::Empty { Kind::EmptySort(used.sort) } else { Kind::Sort(used.sort) };
                Occurrence { forbidden, non_associative, ..self.nonterminal(kind, context) }
            }
        }
    }

    /// Drops from a context what cannot matter to `shape`, so that it is copied no more than needed.
    pub fn trim(&self, shape: ShapeId, context: &mut Context) {
        if !matches!(self.shapes.get(shape), Shape::List(_)) {
            let each = std::mem::take(&mut context.each);
            context.spine(Side::Right).duties.add_all(&each);
        }
        for side in Side::BOTH {
            let spine = context.spine(side);
            spine.duties.retain(&|sort| self.spines.reaches(side, shape, sort));
            spine.longest = spine.longest && self.tails.has_any(side, shape);
        }
        if !context.marked.0.is_empty() && !self.shapes.has_marked_operand(shape) {
            context.marked.0.clear();
        }
        context.each.retain(&|sort| self.spines.reaches(Side::Right, shape, sort));
        context.spine(Side::Right).tight &= self.spines.can_end_in_word(shape);
    }

    /// Drops the productions that derive no text, and marks those whose first token breaks a lookahead.
    fn finish(mut self) -> Lowered {
        let mut derives = vec![false; self.nonterminals.count()];
        let is_whole = |plain: &Plain, derives: &[bool]| {
            plain.symbols.iter().all(|it| !matches!(it.symbol, PlainSymbol::Nonterminal(id) if !derives[id]))
        };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for plain in self.productions.iter().rev() {
                if !derives[plain.nonterminal] && is_whole(plain, &derives) {
                    (derives[plain.nonterminal], changed) = (true, true);
                }
            }
        }
        self.productions.retain(|plain| is_whole(plain, &derives));

        let lookaheads = self.shapes.lookaheads.values();
        let broken_by = |terminal: &Terminal| -> BitSet {
            let broken = (0..lookaheads.len()).filter(|&index| !lookaheads[index].allows(terminal));
            broken.filter_map(|index| self.facts.id(&Fact::Starts(index))).collect()
        };
        let broken: Vec<BitSet> = self.terminals.values().iter().map(broken_by).collect();
        let describe = |((kind, _), &origin): (&(Kind, Context), &ProductionId)| {
            let sort = if let Kind::Sort(sort) | Kind::EmptySort(sort) = kind { Some(*sort) } else { None };
            Nonterminal { sort, role: kind.role(), extent: kind.extent(), origin, productions: Vec::new() }
        };
        let mut nonterminals: Vec<Nonterminal> =
            self.nonterminals.values().iter().zip(&self.origins).map(describe).collect();
        for (index, plain) in self.productions.iter_mut().enumerate() {
            nonterminals[plain.nonterminal].productions.push(index);
            if let Some(PlainSymbol::Terminal(first)) = plain.ends.map(|(first, _)| plain.symbols[first].symbol) {
                plain.own.add(&broken[first]);
            }
        }
        lift_closing_lookaheads(&mut self.productions, &nonterminals);
        Lowered {
            terminals: self.terminals.values().to_vec(),
            nonterminals,
            entries: self.grammar.entries().count(),
            productions: self.productions,
            actions: self.shapes.actions.clone(),
            lookaheads: lookaheads.to_vec(),
            facts: self.facts,
        }
    }
}

/// Gives a production the lookaheads that its empty last symbols always have, so that they also
/// narrow what can follow its last token.
fn lift_closing_lookaheads(productions: &mut [Plain], nonterminals: &[Nonterminal]) {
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
