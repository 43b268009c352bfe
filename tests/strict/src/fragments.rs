//! Fragments for another crate, which can name neither this module nor the functions in it.

use alloc::borrow::Cow;

/// Red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour(pub u32);

fn colour(text: &str) -> Result<Colour, core::num::ParseIntError> {
    u32::from_str_radix(&text[1..], 16).map(Colour)
}

bindwise::grammar! {
    fragment Values;
    #[parse_with(colour)]
    token Colour: Colour = r"#[0-9a-z]+";
    #[parse_with(super::quoted)]
    token Str: Cow<'_, str> = r"'[^']*'";
    token Note = extern crate::rest_of_line;
    Value { Colour = Colour; Str = Str; Note = Note; List = List<Value>; }
    List<T> = "[" T* "]";
}

bindwise::grammar! {
    /// Keys and their values.
    fragment Settings;
    use Values;
    skip r"\s+";
    token Key = r"[a-z]+";
    pub File = (Key "=" Value)*;
}
