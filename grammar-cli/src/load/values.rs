//! Converts the typed tokens whose types are Rust's own, to find the `Value` errors of the macro's parser.

use std::fmt::Display;
use std::ops::Range;
use std::str::FromStr;

use bindwise_compiler::grammar::{Conversion, Grammar, TokenId};
use bindwise_compiler::interpret::{Field, Tree};

/// Says why a text is no value of some type, if it is none.
type Reader = fn(&str) -> Option<String>;

pub struct Values {
    /// By token.
    readers: Vec<Option<Reader>>,
}

/// A token that does not convert.
pub struct BadValue {
    pub token: TokenId,
    pub span: Range<usize>,
    pub cause: String,
}

fn read<T: FromStr<Err: Display>>(text: &str) -> Option<String> {
    text.parse::<T>().err().map(|cause| cause.to_string())
}

/// How to convert a token without rustc, if that can be done.
pub fn reader(conversion: &Conversion) -> Option<Reader> {
    macro_rules! one_of {
        ($($ty:ident)*) => {
            // A fragment's primitive types come with their path.
            match conversion.ty.to_string().replace(' ', "").trim_start_matches("::core::primitive::") {
                _ if conversion.parse_with.is_some() => None,
                $(stringify!($ty) => Some(read::<$ty> as Reader),)*
                _ => None,
            }
        };
    }
    one_of!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize f32 f64 bool char String)
}

impl Values {
    pub fn new(grammar: &Grammar) -> Self {
        let readers = grammar.tokens.iter().map(|token| reader(token.conversion.as_ref()?)).collect();
        Self { readers }
    }

    /// Why `text` is no value of the token, if it is none.
    pub fn fault(&self, token: TokenId, text: &str) -> Option<String> {
        self.readers[token.0]?(text)
    }

    /// The tokens in the tree of `input` that do not convert, in the order of the text.
    pub fn faults(&self, tree: &Tree<'_>, input: &str) -> Vec<BadValue> {
        let (mut faults, mut pending) = (Vec::new(), Vec::new());
        for node in &tree.nodes {
            pending.extend(&node.fields);
            while let Some(field) = pending.pop() {
                match *field {
                    Field::Typed(token, text) => {
                        // A token that recovery made up lies outside the input.
                        let start = text.as_ptr().addr().wrapping_sub(input.as_ptr().addr());
                        if let Some(cause) = self.fault(token, text).filter(|_| start < input.len()) {
                            faults.push(BadValue { token, span: start..start + text.len(), cause });
                        }
                    }
                    _ => pending.extend(field.members()),
                }
            }
        }
        faults.sort_by_key(|fault| fault.span.start);
        faults
    }
}
