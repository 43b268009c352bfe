//! *Shapes*: symbols without their labels and spans, so that equal ones share their nonterminals.

use crate::collections::{BitSet, Set};
use crate::grammar::{
    Action, Alternative, AnyOrder, Grammar, LayoutRule, Length, Lexeme, ProductionId, SortId, SortUse, Symbol,
    SymbolKind, Tagging,
};

use super::Lookahead;

/// An index into [`Shapes`].
pub type ShapeId = usize;

/// Names a shape up to its exclusions, lookaheads, `~` and `#[operand]`. The rules for dangling
/// pairs and open tails compare keys.
pub type KeyId = usize;

/// A symbol of a sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    /// What it matches.
    pub shape: ShapeId,
    /// Whether `~` stands before it.
    pub tight: bool,
    /// Whether `#[operand]` does.
    pub operand: bool,
    /// Whether `#[spanned]` does, which gives its sequence another action.
    pub spanned: bool,
}

impl Part {
    /// A part with nothing before it.
    pub fn of(shape: ShapeId) -> Self {
        Self { shape, tight: false, operand: false, spanned: false }
    }
}

/// What a symbol matches.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// A literal or a token.
    Lexeme(Lexeme),
    /// One of several.
    Choice(Vec<Lexeme>),
    /// One of several sequences.
    Either(Vec<Vec<Part>>),
    /// A sort.
    Sort(SortUse),
    /// An optional. What is inside is no list and no optional.
    Optional(ShapeId),
    /// A list.
    List(ListShape),
    /// A group, and whether its text is its value.
    Group(Vec<Part>, bool),
    /// Clauses in any order.
    AnyOrder(AnyOrderShape),
    /// An index into [`Shapes::lookaheads`].
    Lookahead(usize),
}

/// A repetition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ListShape {
    /// What is repeated.
    pub element: ShapeId,
    /// A lexeme or a choice.
    pub separator: Option<ShapeId>,
    /// How many elements it may have.
    pub length: Length,
    /// Whether a separator may end it.
    pub trailing: bool,
    /// Whether there is no layout inside.
    pub tight: bool,
    /// Whether `#[align]` holds for its elements.
    pub aligned: bool,
}

/// An `any_order`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct AnyOrderShape {
    /// For each clause, the one part that it is when it is present.
    pub clauses: Vec<Vec<Part>>,
    /// The clauses that must be present.
    pub required: BitSet,
    /// Those that are fields of the production.
    labelled: BitSet,
    /// Whether there is no layout between them.
    pub tight: bool,
}

/// The shapes of one grammar. The sorts come first, and a shape's id is greater than those of the shapes inside it.
#[derive(Default)]
pub struct Shapes {
    shapes: Set<Shape>,
    /// The shapes without all that a key leaves out. The ids inside them are keys too.
    keys: Set<Shape>,
    /// By shape, its key and its tail key.
    key_of: Vec<(KeyId, KeyId)>,
    /// By shape, the action of each of its sequences.
    action_of: Vec<Vec<Option<usize>>>,
    bodies: Vec<Vec<Part>>,
    node_actions: Vec<Option<usize>>,
    /// What generated code has to build.
    pub actions: Vec<Action>,
    /// The lookaheads of all productions.
    pub lookaheads: Set<Lookahead>,
}

impl Shapes {
    /// Finds the shapes of `grammar`.
    pub fn new(grammar: &Grammar) -> Self {
        let mut shapes = Self::default();
        for sort in grammar.sort_ids() {
            shapes.add(bare(sort), Vec::new);
        }
        for id in grammar.production_ids() {
            let production = grammar.production(id);
            let mut body = shapes.parts(grammar, &production.symbols);
            for rule in &production.layout.rules {
                if let LayoutRule::AlignElements(index) = *rule
                    && let Shape::List(list) = *shapes.get(body[index].shape)
                {
                    body[index].shape = shapes.add(Shape::List(ListShape { aligned: true, ..list }), Vec::new);
                }
            }
            shapes.bodies.push(body);
            let action = production.name.as_ref().map(|_| shapes.add_action(Action::Node(id)));
            shapes.node_actions.push(action);
        }
        shapes
    }

    /// All shapes, by id.
    pub fn all(&self) -> &[Shape] {
        self.shapes.values()
    }

    /// The shape with this id.
    pub fn get(&self, id: ShapeId) -> &Shape {
        &self.shapes[id]
    }

    /// A sort as a symbol with no exclusion.
    pub fn of_sort(&self, sort: SortId) -> ShapeId {
        sort.0
    }

    /// The symbols of a group, or of each alternative of a choice or clause of an `any_order`. Other shapes have none.
    pub fn sequences(&self, shape: ShapeId) -> &[Vec<Part>] {
        match self.get(shape) {
            Shape::Group(parts, _) => std::slice::from_ref(parts),
            Shape::Either(alternatives) => alternatives,
            Shape::AnyOrder(any) => &any.clauses,
            _ => &[],
        }
    }

    /// The symbols of a production.
    pub fn body(&self, production: ProductionId) -> &[Part] {
        &self.bodies[production.0]
    }

    /// The parts that are no lookaheads, with their positions.
    pub fn real<'a>(&'a self, parts: &'a [Part]) -> impl DoubleEndedIterator<Item = (usize, Part)> + 'a {
        parts.iter().copied().enumerate().filter(|(_, part)| !matches!(self.get(part.shape), Shape::Lookahead(_)))
    }

    /// Whether `#[operand]` stands anywhere inside a shape.
    pub fn has_marked_operand(&self, shape: ShapeId) -> bool {
        match self.get(shape) {
            Shape::Optional(inner) | Shape::List(ListShape { element: inner, .. }) => self.has_marked_operand(*inner),
            _ => self.sequences(shape).iter().flatten().any(|part| part.operand || self.has_marked_operand(part.shape)),
        }
    }

    /// The action of a production.
    pub fn node_action(&self, production: ProductionId) -> Option<usize> {
        self.node_actions[production.0]
    }

    /// The action of each of a shape's sequences. For an `any_order`, those that note each clause follow, and then its own.
    pub fn actions_of(&self, shape: ShapeId) -> &[Option<usize>] {
        &self.action_of[shape]
    }

    /// What rules compare a shape by.
    pub fn key(&self, shape: ShapeId) -> KeyId {
        self.key_of[shape].0
    }

    /// The same, but equal for all lists with one element and separator.
    pub fn tail_key(&self, shape: ShapeId) -> KeyId {
        self.key_of[shape].1
    }

    fn add_action(&mut self, action: Action) -> usize {
        self.actions.push(action);
        self.actions.len() - 1
    }

    fn add(&mut self, shape: Shape, actions: impl FnOnce() -> Vec<Option<Action>>) -> ShapeId {
        if let Some(id) = self.shapes.id(&shape) {
            return id;
        }
        let key = self.erase(&shape);
        let tail_key = match key {
            Shape::List(list) => Shape::List(ListShape { length: Length::ANY, trailing: false, ..list }),
            _ => key.clone(),
        };
        self.key_of.push((self.keys.intern(key), self.keys.intern(tail_key)));
        let actions = actions().into_iter().map(|action| Some(self.add_action(action?))).collect();
        self.action_of.push(actions);
        self.shapes.intern(shape)
    }

    /// A shape without all that its key leaves out.
    fn erase(&self, shape: &Shape) -> Shape {
        match shape {
            Shape::Lexeme(lexeme) => Shape::Choice(vec![lexeme.clone()]),
            Shape::Choice(_) | Shape::Lookahead(_) => shape.clone(),
            Shape::Sort(used) => bare(used.sort),
            Shape::Optional(inner) => Shape::Optional(self.key(*inner)),
            Shape::List(list) => {
                let (element, separator) = (self.key(list.element), list.separator.map(|it| self.key(it)));
                Shape::List(ListShape { element, separator, tight: false, aligned: false, ..*list })
            }
            Shape::Group(parts, _) => {
                let parts = self.erase_parts(parts);
                if let [only] = parts[..] { self.keys[only.shape].clone() } else { Shape::Group(parts, false) }
            }
            Shape::AnyOrder(any) => {
                let clauses = any.clauses.iter().map(|clause| self.erase_parts(clause)).collect();
                let required = any.required.clone();
                Shape::AnyOrder(AnyOrderShape { clauses, required, labelled: BitSet::new(), tight: false })
            }
            Shape::Either(alternatives) => Shape::Either(alternatives.iter().map(|it| self.erase_parts(it)).collect()),
        }
    }

    fn erase_parts(&self, parts: &[Part]) -> Vec<Part> {
        self.real(parts).map(|(_, part)| Part::of(self.key(part.shape))).collect()
    }

    fn parts(&mut self, grammar: &Grammar, symbols: &[Symbol]) -> Vec<Part> {
        let part = |symbol: &Symbol| {
            let shape = self.shape(grammar, symbol, symbol.label.is_some());
            Part { shape, tight: symbol.tight, operand: symbol.operand, spanned: symbol.spanned }
        };
        symbols.iter().map(part).collect()
    }

    /// The shape of a symbol, which gives its text if it has no other value and one is `wanted`.
    fn shape(&mut self, grammar: &Grammar, symbol: &Symbol, wanted: bool) -> ShapeId {
        let wanted = wanted || symbol.spanned;
        let shape = match &symbol.kind {
            SymbolKind::Lexeme(lexeme) => Shape::Lexeme(lexeme.clone()),
            SymbolKind::Choice(lexemes) => Shape::Choice(distinct(lexemes)),
            SymbolKind::Sort(used) => Shape::Sort(used.clone()),
            SymbolKind::Group(symbols) => return self.group(grammar, symbols, wanted),
            SymbolKind::AnyOrder(any) => return self.any_order(grammar, any),
            SymbolKind::Either(alternatives) => return self.either(grammar, alternatives),
            SymbolKind::Lookahead { positive, lexemes, tests } => {
                return self.lookahead(Lookahead {
                    positive: *positive,
                    lexemes: lexemes.clone(),
                    tests: tests.clone(),
                });
            }
            SymbolKind::Optional(inner) => Shape::Optional(match inner.kind {
                SymbolKind::Optional(_) | SymbolKind::List(_) | SymbolKind::Lookahead { .. } => {
                    self.group(grammar, std::slice::from_ref(inner), false)
                }
                _ => self.shape(grammar, inner, false),
            }),
            SymbolKind::List(list) => {
                let element = match list.element.kind {
                    SymbolKind::Sort(_) | SymbolKind::Group(_) => self.shape(grammar, &list.element, wanted),
                    SymbolKind::Lexeme(Lexeme::Literal(_)) if !wanted => self.shape(grammar, &list.element, false),
                    SymbolKind::Either(_) if !wanted || grammar.value(&list.element).is_some() => {
                        self.shape(grammar, &list.element, false)
                    }
                    _ => self.group(grammar, std::slice::from_ref(&list.element), wanted),
                };
                let separator = match &list.separator[..] {
                    [] => None,
                    [only] => Some(self.add(Shape::Lexeme(only.clone()), Vec::new)),
                    several => Some(self.add(Shape::Choice(distinct(several)), Vec::new)),
                };
                let (length, trailing, tight) = (list.length, list.trailing, list.tight);
                Shape::List(ListShape { element, separator, length, trailing, tight, aligned: false })
            }
        };
        self.add(shape, Vec::new)
    }

    fn group(&mut self, grammar: &Grammar, symbols: &[Symbol], wanted: bool) -> ShapeId {
        let parts = self.parts(grammar, symbols);
        let is_text = wanted && grammar.group_value(symbols).is_none();
        let action = || if is_text { Some(Action::Text) } else { group_action(grammar, symbols) };
        self.add(Shape::Group(parts, is_text), || vec![action()])
    }

    fn lookahead(&mut self, lookahead: Lookahead) -> ShapeId {
        if lookahead.reads_lines() {
            self.lookaheads.intern(lookahead.without_breaks());
        }
        let index = self.lookaheads.intern(lookahead);
        self.add(Shape::Lookahead(index), Vec::new)
    }

    /// Whether a part is a lookahead on the next token, and not one on the text after `~`.
    pub fn tests_token(&self, part: Part) -> bool {
        matches!(*self.get(part.shape), Shape::Lookahead(index) if !self.lookaheads[index].reads_text(part.tight))
    }

    fn any_order(&mut self, grammar: &Grammar, any: &AnyOrder) -> ShapeId {
        let present = |clause| std::slice::from_ref(Symbol::when_present(clause));
        let mut clauses: Vec<Vec<Part>> = any.clauses.iter().map(|it| self.parts(grammar, present(it))).collect();
        clauses.iter_mut().zip(&any.clauses).for_each(|(parts, clause)| parts[0].operand |= clause.operand);
        let those = |test: fn(&Symbol) -> bool| (0..clauses.len()).filter(|&index| test(&any.clauses[index])).collect();
        let (required, labelled) = (those(|it| !it.is_optional()), those(|it| it.label.is_some()));
        let has_value = grammar.any_order_value(any).is_some();
        self.add(Shape::AnyOrder(AnyOrderShape { clauses, required, labelled, tight: any.tight }), || {
            let values = any.clauses.iter().map(|clause| group_action(grammar, present(clause)));
            let notes = (0..any.clauses.len()).map(Action::Clause).chain([Action::AnyOrder(any.clone())]);
            values.chain(notes.map(|action| has_value.then_some(action))).collect()
        })
    }

    fn either(&mut self, grammar: &Grammar, alternatives: &[Symbol]) -> ShapeId {
        let mut sequences: Vec<Vec<Part>> =
            alternatives.iter().map(|group| self.parts(grammar, group.inner())).collect();
        for (index, parts) in sequences.iter_mut().enumerate() {
            let rivals = grammar.rivals_of(alternatives, index).map(|rivals| self.lookahead(rivals));
            parts.extend(rivals.map(Part::of));
        }
        let whole = grammar.choice_value(alternatives);
        let action = |(index, group): (usize, &Symbol)| {
            let (symbols, (choice, tagging)) = (group.inner(), whole.clone()?);
            if tagging == Tagging::Bare && grammar.group_value(symbols).as_ref() == Some(&choice) {
                return group_action(grammar, symbols);
            }
            Some(Action::Alternative(Alternative { symbols: symbols.to_vec(), index, choice, tagging }))
        };
        self.add(Shape::Either(sequences), || alternatives.iter().enumerate().map(action).collect())
    }
}

/// What builds the value of a group, unless it has none or that is on its stack already.
fn group_action(grammar: &Grammar, symbols: &[Symbol]) -> Option<Action> {
    let valued: Vec<&Symbol> = symbols.iter().filter(|symbol| grammar.value(symbol).is_some()).collect();
    match valued[..] {
        []
        | [Symbol { kind: SymbolKind::Sort(_) | SymbolKind::Group(_) | SymbolKind::Either(_), spanned: false, .. }] => {
            None
        }
        _ => Some(Action::Group(symbols.to_vec())),
    }
}

fn bare(sort: SortId) -> Shape {
    Shape::Sort(SortUse::of(sort))
}

/// An alternative that is written twice is still one way to match.
fn distinct(lexemes: &[Lexeme]) -> Vec<Lexeme> {
    Set::from_iter(lexemes.iter().cloned()).values().to_vec()
}
