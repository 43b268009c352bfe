//! `any_order(A, B?, C?)`, and the fields of a production, among which its labelled clauses count.

use super::{Grammar, Production, Symbol, SymbolKind, Value, name_of};

/// Clauses that each come once, or at most once, in any order.
#[derive(Clone, Debug)]
pub struct AnyOrder {
    /// The clauses as they are written. One that may be left out is an optional. None matches the empty text otherwise.
    pub clauses: Vec<Symbol>,
    /// Whether `#[no_skip]` forbids layout between them.
    pub tight: bool,
}

/// A value of a production or a group.
#[derive(Clone, Debug)]
pub struct FieldOf<'g> {
    /// The symbol that gives it.
    pub symbol: &'g Symbol,
    /// The part that is that symbol, or the `any_order` that has it as a labelled clause.
    pub holder: &'g Symbol,
    /// The position of that part.
    pub part: usize,
    /// Its type.
    pub value: Value,
}

impl AnyOrder {
    /// Whether its clauses are fields of the production, rather than members of a tuple.
    pub fn has_labels(&self) -> bool {
        self.clauses.iter().any(|clause| clause.label.is_some())
    }
}

impl Symbol {
    /// Whether it is `X?`.
    pub fn is_optional(&self) -> bool {
        matches!(self.kind, SymbolKind::Optional(_))
    }

    /// The X of `X?`, and otherwise itself.
    pub fn when_present(&self) -> &Self {
        if let SymbolKind::Optional(inner) = &self.kind { inner } else { self }
    }

    /// Its clauses, if it is an `any_order` with labels.
    pub fn labelled_clauses(&self) -> Option<&[Self]> {
        match &self.kind {
            SymbolKind::AnyOrder(any) if any.has_labels() => Some(&any.clauses),
            _ => None,
        }
    }
}

impl Production {
    /// The names of its fields, if they have any.
    pub fn labels(&self) -> impl Iterator<Item = String> {
        let symbols = self.symbols.iter().flat_map(|it| it.labelled_clauses().unwrap_or(std::slice::from_ref(it)));
        symbols.filter_map(|symbol| symbol.label.as_ref().map(name_of))
    }
}

impl Grammar {
    /// The value of a clause. An optional one without any other says whether it is there.
    pub fn clause_value(&self, clause: &Symbol) -> Option<Value> {
        self.value(clause).or(clause.is_optional().then_some(Value::Flag))
    }

    /// The one value or the tuple of all clauses.
    pub fn any_order_value(&self, any: &AnyOrder) -> Option<Value> {
        Value::of_group(any.clauses.iter().filter_map(|clause| self.clause_value(clause)).collect())
    }

    /// The values of a production's or a group's symbols, in order.
    pub fn fields<'g>(&self, symbols: &'g [Symbol]) -> Vec<FieldOf<'g>> {
        let mut fields = Vec::new();
        for (part, holder) in Symbol::parts(symbols).enumerate() {
            let field = |symbol, value: Option<Value>| Some(FieldOf { symbol, holder, part, value: value? });
            match holder.labelled_clauses() {
                Some(clauses) => fields.extend(clauses.iter().filter_map(|it| field(it, self.clause_value(it)))),
                None => fields.extend(field(holder, self.value(holder))),
            }
        }
        fields
    }
}
