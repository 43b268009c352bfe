//! The cases that run Rust code of their own, as real `grammar!` blocks.

use crate::cases::{Case, outcome, squeeze};

/// A case's grammar and Rust items as they were compiled, and its parser.
type Compiled = (&'static str, &'static str, fn(&str) -> String);

macro_rules! compiled {
    ($($name:ident: $entry:ident { $($grammar:tt)* } { $($rust:tt)* })*) => {
        $(mod $name {
            bindwise::grammar! { $($grammar)* }
            $($rust)*
        })*

        const CASES: &[Compiled] =
            &[$((stringify!($($grammar)*), stringify!($($rust)*), |text| outcome($name::$entry::parse(text)))),*];
    };
}

/// The parser of the block that has this case's text.
pub fn parser(case: &Case) -> fn(&str) -> String {
    let wanted = (squeeze(&case.grammar), squeeze(&case.rust));
    let found = CASES.iter().find(|(grammar, rust, _)| (squeeze(grammar), squeeze(rust)) == wanted);
    found.unwrap_or_else(|| panic!("copy the case `{}` into compiled.rs", case.name)).2
}

compiled! {
    matching_tags: Element {
        #[guard(open == close)]
        pub Element = "<" open:Id ">" children:Element* "</" close:Id ">";
        skip r"\s+";
        token Id = r"[a-z]+" - keywords;
    } {}

    counted_list: Rows {
        token Count: usize = r"[0-9]+";
        pub Rows = Row*;
        #[guard(cells.len() == count)]
        Row = count:Count cells:Id*;
        skip r"\s+";
        token Id = r"[a-z]+" - keywords;
    } {}

    keywords: Let {
        skip r"\s+";
        token Id = r"[a-z_][a-z0-9_]*" - keywords;
        token Int: u8 = r"[0-9]+";
        pub Let = "let" Id "=" Int;
    } {}

    own_conversion: All {
        skip r"\s+";
        #[parse_with(hex)]
        token Hex: u16 = r"0x[0-9a-f]+";
        pub All = Hex*;
    } {
        fn hex(text: &str) -> Result<u16, std::num::ParseIntError> {
            u16::from_str_radix(&text[2..], 16)
        }
    }

    token_by_function: All {
        skip r"\s+";
        token Counted = extern counted;
        pub All = Counted*;
    } {
        fn counted(input: &str, at: usize) -> Option<usize> {
            let (digits, rest) = input[at..].split_once(':')?;
            let body = rest.get(..digits.parse::<usize>().ok()?)?;
            Some(at + digits.len() + 1 + body.len())
        }
    }
}
