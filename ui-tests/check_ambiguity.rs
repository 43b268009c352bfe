mod missing_priority {
    bindwise::grammar! {
        skip r"\s+";
        token Id = r"[a-z]+";
        pub Expr { Var = Id; Add = Expr "+" Expr; Mul = Expr "*" Expr; }
        priority Expr: left(Add);
        priority Expr: left(Mul);
    }
}

mod missing_longest {
    bindwise::grammar! {
        skip r"\s+";
        token Id = r"[a-z]+" - keywords;
        pub Expr { Var = Id; Match = "match" Arm ++ "|"; }
        Arm = Id "->" Expr;
    }
}

mod ambiguous {
    bindwise::grammar! {
        skip r"\s+";
        token Id = r"[a-z]+";
        pub Expr { Var = Id; App = Expr Expr; Neg = "-" Expr; Sub = Expr "-" Expr; }
        priority Expr: left(App) > Neg > left(Sub);
    }
}

mod unproven {
    bindwise::grammar! {
        #![deny(unproven)]
        skip r"\s+";
        token Id = r"[a-z]+";
        pub Expr { Var = Id; _ = "(" Expr ")"; Lambda = "(" Id ")" "=>" Expr; }
    }
}

fn main() {}
