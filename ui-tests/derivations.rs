// Sorts with no text, and texts with endlessly many trees.

bindwise::grammar! {
    token Name = r"[a-z]+";

    pub File = Endless Expr Lines Nothing;
    Endless = "(" Endless ")";
    Nothing {}

    Expr {
        Var = Name;
        Wrapped = Modifiers Wrapper;
    }
    Wrapper = Expr;
    Modifiers = "mut"?;

    Lines = Line*;
    Line = Name*;
}

fn main() {}
