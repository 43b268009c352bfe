//! The values that symbols give, and the actions that build them during a parse.

use super::{Alternative, AnyOrder, Grammar, Lexeme, ProductionId, SortId, Symbol, SymbolKind, TokenId};

/// The type of a field.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    /// `&str`, or the type in `#![text(..)]`.
    Text,
    /// `bool`
    Flag,
    /// The type of a typed token.
    Converted(TokenId),
    /// `Node<Sort>`
    Node(SortId),
    /// The type of a sort that has one.
    Built(SortId),
    /// `Node<..>` around the value of a `#[spanned]` symbol.
    Spanned(Box<Value>),
    /// `Range<usize>`, for a `#[spanned]` literal.
    Span,
    /// `Option<..>`
    Optional(Box<Value>),
    /// `Vec<..>`
    List(Box<Value>),
    /// A tuple of two or more, or of none.
    Tuple(Vec<Value>),
    /// `Choice2<..>` to `Choice6<..>`
    Choice(Vec<Value>),
}

impl Value {
    /// `()`, for an alternative without a value.
    pub const UNIT: Self = Self::Tuple(Vec::new());

    /// The one value or the tuple of a group that has these.
    pub fn of_group(mut values: Vec<Self>) -> Option<Self> {
        if values.len() > 1 { Some(Self::Tuple(values)) } else { values.pop() }
    }
}

/// Generated code that runs when a sequence of symbols is complete.
///
/// The builder keeps one stack for each [`Value`] type. An action reads the parts of its sequence
/// last to first, by their position among [`Symbol::parts`], and pushes one value:
///
/// - A lexeme or a choice is read from the frame's text, and so is one inside an optional.
/// - An optional is present, and a list has so many elements, as the frame's count says.
/// - Anything else that has a value is on top of the stack of its type: a sort, a group, any other
///   choice, each element of a list, and what is inside an optional.
#[derive(Clone, Debug)]
pub enum Action {
    /// Builds the node or the value of this production, which is not a bracket.
    Node(ProductionId),
    /// Builds the one value or the tuple of these symbols.
    Group(Vec<Symbol>),
    /// Builds the value of a choice from that of one alternative.
    Alternative(Alternative),
    /// Notes that the clause with this index of an `any_order` has come.
    Clause(usize),
    /// Takes as many of those notes as its one part has elements, with the values of their clauses, and builds the tuple.
    /// If the clauses have labels, it pushes each one's value instead.
    AnyOrder(AnyOrder),
    /// Pushes the text of the whole sequence, for a labelled symbol with no other value.
    Text,
}

impl Grammar {
    /// The field that a symbol of a production or group gives, if any.
    pub fn value(&self, symbol: &Symbol) -> Option<Value> {
        self.value_of(symbol, symbol.label.is_some())
    }

    /// The value of a symbol. If `wanted`, one that is only literals gives its text or presence.
    pub fn value_of(&self, symbol: &Symbol, wanted: bool) -> Option<Value> {
        let value = self.value_of_kind(&symbol.kind, wanted || symbol.spanned)?;
        let is_spanned = |lexeme: &Lexeme| matches!(lexeme, Lexeme::Token(id) if self.token(*id).is_spanned);
        let has_spanned_token = matches!(symbol.kind, SymbolKind::Lexeme(_) | SymbolKind::Choice(_))
            && symbol.lexemes().iter().any(is_spanned);
        Some(match symbol.kind {
            SymbolKind::Lexeme(Lexeme::Literal(_)) if symbol.spanned => Value::Span,
            _ if symbol.spanned || has_spanned_token => Value::Spanned(Box::new(value)),
            _ => value,
        })
    }

    /// The same without any span of its own.
    pub fn value_of_kind(&self, kind: &SymbolKind, wanted: bool) -> Option<Value> {
        match kind {
            SymbolKind::Lookahead { .. } => None,
            SymbolKind::Lexeme(Lexeme::Literal(_)) => wanted.then_some(Value::Text),
            SymbolKind::Lexeme(Lexeme::Token(id)) if self.token(*id).conversion.is_some() => {
                Some(Value::Converted(*id))
            }
            SymbolKind::Lexeme(Lexeme::Token(_)) | SymbolKind::Choice(_) => Some(Value::Text),
            SymbolKind::Sort(used) => Some(self.sort_value(used.sort)),
            SymbolKind::Optional(inner) => match self.value_of(inner, false) {
                Some(value) => Some(Value::Optional(Box::new(value))),
                None => wanted.then_some(Value::Flag),
            },
            SymbolKind::List(list) => {
                let element = self.value_of(&list.element, false).or(wanted.then_some(Value::Text))?;
                Some(Value::List(Box::new(element)))
            }
            SymbolKind::Either(alternatives) => {
                self.choice_value(alternatives).map(|(value, _)| value).or(wanted.then_some(Value::Text))
            }
            SymbolKind::AnyOrder(any) => self.any_order_value(any).or(wanted.then_some(Value::Text)),
            SymbolKind::Group(symbols) => self.group_value(symbols).or(wanted.then_some(Value::Text)),
        }
    }

    /// The one value or the tuple of a group's symbols.
    pub fn group_value(&self, symbols: &[Symbol]) -> Option<Value> {
        Value::of_group(symbols.iter().filter_map(|symbol| self.value(symbol)).collect())
    }
}
