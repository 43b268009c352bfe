mod contradictory_priority {
    bindwise::grammar! {
        skip r"\s+";
        token Id = r"[a-z]+";
        pub Expr { Var = Id; Add = Expr "+" Expr; Sub = Expr "-" Expr; }
        priority Expr: left(Add, Sub);
        priority Expr: Add > Sub;
    }
}

mod lost_sentence {
    bindwise::grammar! {
        skip r"\s+";
        token Id = r"[a-z]+" - keywords;
        pub Choice = "either" Arm ("|" Arm)+;
        Expr { Var = Id; #[longest] Match = "match" Arm ("|" Arm)*; }
        Arm = Id "->" Expr;
    }
}

mod explicit_unsafety {
    bindwise::grammar! {
        #![deny(explicit_unsafety)]
        skip r"\s+";
        token Id = r"[a-z]+";
        pub Expr { Var = Id; Eq = Expr "==" Expr; }
        priority Expr: non_assoc(Eq);
    }
}

fn main() {}
