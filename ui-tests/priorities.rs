// Names of productions, in priority lines and after a minus.

bindwise::grammar! {
    token Name = r"[a-z]+";

    pub Expr {
        Var = Name;
        Neg = "-" Expr - Nge;
        Quote = "'" Name - keywords;
        Bin = Binary;
    }
    Binary { Add = Expr "+" Expr; }

    priority Expr: Neg > left(Add);
    priority Expr: rihgt(Bin::Add) > Neg::Var;
    priority Exp: Neg;
    priority Name: Var;
}

fn main() {}
