//! The value of a choice between any symbols.

use super::rust::is_primitive;
use super::{Grammar, Symbol, TokenId, Value};

/// The variants of the runtime's `Choice2` to `Choice6`.
pub use bindwise_runtime::tree::CHOICE_VARIANTS;

/// What a choice's value tells of the alternative that was taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tagging {
    /// Nothing: all alternatives have one type.
    Bare,
    /// Whether it has a value: those that do have one type.
    Optional,
    /// Which one it is.
    Numbered,
}

/// One alternative of a choice that has a value.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// What it matches.
    pub symbols: Vec<Symbol>,
    /// Its position in the choice.
    pub index: usize,
    /// The type of the whole choice.
    pub choice: Value,
    /// How its own value becomes one of that type.
    pub tagging: Tagging,
}

impl Grammar {
    /// The value of a choice between these groups, if any has one.
    pub fn choice_value(&self, alternatives: &[Symbol]) -> Option<(Value, Tagging)> {
        let values: Vec<Option<Value>> = alternatives.iter().map(|it| self.group_value(it.inner())).collect();
        let first = values.iter().flatten().next()?.clone();
        Some(if !values.iter().flatten().all(|value| self.is_same_type(value, &first)) {
            (Value::Choice(values.into_iter().map(|it| it.unwrap_or(Value::UNIT)).collect()), Tagging::Numbered)
        } else if values.contains(&None) {
            (Value::Optional(Box::new(first)), Tagging::Optional)
        } else {
            (first, Tagging::Bare)
        })
    }

    /// Whether two values are equal but for typed tokens whose types are spelled alike.
    fn is_same_type(&self, a: &Value, b: &Value) -> bool {
        match (a, b) {
            _ if a == b => true,
            (Value::Converted(a), Value::Converted(b)) => self.convert_alike(*a, *b),
            (Value::Optional(a), Value::Optional(b))
            | (Value::List(a), Value::List(b))
            | (Value::Spanned(a), Value::Spanned(b)) => self.is_same_type(a, b),
            (Value::Tuple(a), Value::Tuple(b)) | (Value::Choice(a), Value::Choice(b)) => {
                a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.is_same_type(a, b))
            }
            _ => false,
        }
    }

    fn convert_alike(&self, a: TokenId, b: TokenId) -> bool {
        let (a, b) = (self.token(a), self.token(b));
        let (Some(first), Some(second)) = (&a.conversion, &b.conversion) else { return false };
        // One name may mean two types in two blocks.
        first.ty.to_string() == second.ty.to_string()
            && (a.origin.fragment == b.origin.fragment || is_primitive(&first.ty))
    }
}
