//! A small scripting language, whose grammar is 50 lines long.

bindwise::grammar! {
    skip r"\s+";
    skip r"//[^\n]*";
    token Int: i64 = r"[0-9]+";
    token Text = r#""([^"\\]|\\.)*""#;
    token Name = r"[a-zA-Z_][a-zA-Z0-9_]*" - keywords;

    pub Program = Function*;
    Function = "fn" name:Name "(" parameters:Parameter **? "," ")" result:("->" Type)? body:Block;
    Parameter = name:Name ":" kind:Type;
    Block = "{" Statement* "}";

    Type {
        Named = Name;
        List = "[" Type "]";
    }

    Statement {
        Let = "let" name:Name kind:(":" Type)? "=" value:Expr ";";
        Assign = Expr "=" Expr ";";
        If = "if" condition:Expr then:Block otherwise:("else" Block)?;
        While = "while" Expr Block;
        Return = "return" Expr? ";";
        Expr = Expr ";";
    }

    Expr {
        Int = Int;
        Text = Text;
        Var = Name;
        _ = "(" Expr ")";
        List = "[" Expr **? "," "]";
        Call = Expr "(" Expr **? "," ")";
        Index = Expr "[" Expr "]";
        Field = Expr "." Name;
        Neg = "-" Expr;
        Not = "!" Expr;
        Mul = Expr "*" Expr;
        Div = Expr "/" Expr;
        Add = Expr "+" Expr;
        Sub = Expr "-" Expr;
        Less = Expr "<" Expr;
        Equal = Expr "==" Expr;
        And = Expr "&&" Expr;
        Or = Expr "||" Expr;
        Lambda = "|" Name ** "," "|" Expr;
    }

    priority Expr: (Call, Index, Field) > (Neg, Not) > left(Mul, Div) > left(Add, Sub)
        > non_assoc(Less, Equal) > left(And) > left(Or) > Lambda;
}

fn main() {
    println!("{:?}", Program::parse("fn twice(x: int) -> int { return 2 * x; }"));
}
