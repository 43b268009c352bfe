// A warning is the use of a deprecated item, and trybuild needs the build to fail.
#![deny(deprecated)]

mod unreachable {
    bindwise::grammar! {
        skip r"\s+";
        token Id = r"[a-z]+";
        pub Call = Id "(" ")";
        Block = "{" Call* "}";
    }
}

mod swallowed_token {
    bindwise::grammar! {
        skip r"\s+";
        token Id = r"[a-z]+";
        token Newline = "\n";
        pub Lines = (Id Newline)*;
    }
}

mod useless_priority {
    bindwise::grammar! {
        skip r"\s+";
        token Id = r"[a-z]+";
        pub Expr { Var = Id; Neg = "-" Expr; Not = "!" Expr; }
        priority Expr: Neg > Not;
    }
}

fn main() {}
