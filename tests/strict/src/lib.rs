//! Every kind of symbol, in a crate that tolerates no warning.

#![no_std]
// Not all can be forbidden, since the derives of the `serde` feature allow some.
#![forbid(unsafe_code, dead_code, deprecated, non_snake_case)]
#![forbid(unreachable_pub, unused_imports, unused_lifetimes, unused_mut, unused_parens, unused_variables)]
#![deny(warnings, missing_docs, missing_debug_implementations, rust_2018_idioms, unused)]
#![deny(single_use_lifetimes, trivial_casts, unused_qualifications, unused_results)]
#![deny(clippy::pedantic, clippy::nursery)]

extern crate alloc;

mod fragments;

use alloc::borrow::Cow;

pub use fragments::{Colour, Declared, Palette, Settings};

fn quoted(text: &str) -> Result<Cow<'_, str>, &'static str> {
    text.get(1..text.len() - 1).map(Cow::Borrowed).ok_or("a quote is missing")
}

fn rest_of_line(input: &str, at: usize) -> Option<usize> {
    Some(at + 1 + input[at..].strip_prefix('%')?.find('\n')?)
}

renamed::grammar! {
    skip r"\s+";
    token Int: i64 = r"[0-9]+";
    token Id = r"[a-z]+" - keywords;
    #[parse_with(quoted)]
    token Str: Cow<'_, str> = r"'[^']*'";
    token Note = extern rest_of_line;

    /// A whole file.
    #[derive(Debug, Clone, Eq, Hash)]
    pub Program = statements:Statement*;

    #[derive(Eq, Hash)]
    Statement {
        /// Binds a name.
        LetStatement = "let"i mutable:"mut"? name:Id type:(":" Id)? "=" value:Expr ";";
        FlagsStatement = "flags" a:"+"? b:"-"? c:"*"? d:"/"? ";";
        NoteStatement = Note;
        FenceStatement = "```" "\n    [x](<y>)\n" ("(" Int? ")")? "`";
    }

    #[derive(Eq, Hash)]
    pub Expr {
        Int = Int;
        Str = Str;
        #[allow(useless_restriction)]
        #[allow(useless_restriction)]
        Var = Id !":";
        _ = "(" Expr ")";
        Label = "@" ~ Id;
        Call = callee:Expr "(" args:Expr **? "," ")";
        Record = "{" (Id ":" Expr - Add (Sign Int)?) ++ ("," | ";") "}";
        Add = Expr ("+" | "-") Expr;
    }

    #[derive(Eq, Hash)]
    Sign { UP = "^"; down_ward = "_"; }

    priority Expr: Call > left(Add);
}

/// Nothing uses these types, and nothing warns of that.
mod private {
    renamed::grammar! {
        token Digit: u8 = r"[0-9]";
        pub Unused { Pair = first:Digit second:unused_too; Nothing = ; }
        unused_too = "x";
    }

    #[derive(Clone, Debug, Default, PartialEq, Eq)]
    struct Depth(u8);

    renamed::grammar! {
        state Depth;
        token Digit: u8 = r"[0-9]";
        pub Sum: Depth { First = n:Digit ignored:Digit => Depth(n); }
        #[guard(matches!(state, Depth(n) if *n < 9))]
        pub Holder = n:Digit sum:Sum;
    }
}

#[cfg(test)]
mod tests {
    use super::{Expr, Program, Statement};

    #[test]
    fn parses() {
        let program = Program::parse("LET mut a: t = f({k: 'v' ^ 1}, @l,) + 2; % note\n flags + /;").unwrap();
        assert_eq!(program.walk().filter(|node| node.get::<Expr<'_>>().is_some()).count(), 7);
        assert_eq!(*program.statements[1], Statement::NoteStatement("% note"));
        assert_eq!(*program.statements[2], Statement::FlagsStatement { a: true, b: false, c: false, d: true });
    }
}
