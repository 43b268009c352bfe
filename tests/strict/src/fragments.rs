//! Fragments for another crate, which can name neither this module nor the functions in it.

use alloc::borrow::Cow;

/// Red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour(pub u32);

fn colour(text: &str) -> Result<Colour, core::num::ParseIntError> {
    u32::from_str_radix(&text[1..], 16).map(Colour)
}

renamed::grammar! {
    fragment Values;
    #[parse_with(colour)]
    token Colour: Colour = r"#[0-9a-z]+";
    #[parse_with(super::quoted)]
    token Str: Cow<'_, str> = r"'[^']*'";
    token Note = extern crate::rest_of_line;
    Value { Colour = Colour; Str = Str; Note = Note; List = List<Value>; }
    List<T> = "[" T* "]";
}

renamed::grammar! {
    /// Keys and their values.
    fragment Settings;
    use Values;
    skip r"\s+";
    token Key = r"[a-z]+";
    pub File = (Key "=" Value)*;
}

/// The names that are declared.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Declared(alloc::vec::Vec<alloc::string::String>);

const fn is_grey(colour: Colour) -> bool {
    colour.0.is_multiple_of(0x01_01_01)
}

renamed::grammar! {
    /// Names for greys.
    fragment Palette;
    use Values;
    state Declared;
    skip " ";
    token Name = r"[a-z]+";
    pub Entries = Entry*;
    Entry {
        #[guard(is_grey(colour), "this is no grey")] #[update(state.0.push(name.into()))]
        Grey = name:Name "=" colour:Colour;
        #[guard(state.0.iter().any(|known| known == name), "this is not declared")]
        Use = "!" name:Name;
    }
}
