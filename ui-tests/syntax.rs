// Each syntax error is reported once, and reading goes on after it.

bindwise::grammar! {
    tokn Name = r"[a-z]+";
    skip r"\s+"

    pub Expr {
        Var = Name
        Neg = '-' Expr;
        _ = "("Expr ")";
        Bool = "true" | "false";
        List = "[" Expr **;
        Label = ~ "@" Name;
        Tag = "#" Name ~;
        Block = "{" [Expr] "}";
        Last = "last", Other = "other";
    }
    Statement: Expr ";";

    priority Expr: Neg < Var;
}

fn main() {}
