// Unknown, repeated and unusable names.

bindwise::grammar! {
    token Name = r"[a-z]+";
    token Name = r"[A-Z]+";
    soft "mtach";

    pub Expr {
        Var = Name;
        Neg = "-" Exrp;
        Match = "match" Missing;
        Var = "$" Name;
        Pair = item:Name "," item:Name;
        Method = self:Name "." method:Name;
        Self = "self";
        parse = "parse";
    }
    Twice = "a";
    Twice = "b";
}

fn main() {}
