// Mistakes in the symbols of a production.

bindwise::grammar! {
    token Name = r"[a-z]+";
    token Int: i64 = r"[0-9]+";

    pub Expr {
        Raw = r"[A-Z]+";
        Empty = "";
        Some = left:Expr "+" Expr;
        Inner = "f" ("," argument:Expr)*;
        Ahead = next:!"x" Name;
        Words = op:("not" "in" | "in");
        Count = "#" Int{,3};
        NotSort = "!" !Expr Name;
        Between = "[" Name ** Expr "]";
        _ = "(" Expr? ")";
        _ = "{" Expr Name "}";
        _ = "<" ">";
        _ = Expr;
    }
}

fn main() {}
