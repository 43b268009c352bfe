// Misplaced, misspelt and contradictory attributes.

bindwise::grammar! {
    #![allow(missing_priorty)]
    #![allow(contradictory_priority)]

    #[parse_with(str::parse)]
    token Name = r"[a-z]+";

    #[longest]
    pub Expr {
        Var = #[operand] Name;
        #[longest]
        #[shortest]
        Do = "do" Expr+;
        #[no_skp]
        Label = "@" Name;
        #[example("x")]
        Quote = "'" Name;
    }
}

fn main() {}
