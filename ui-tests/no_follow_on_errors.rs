// The code beside a broken grammar still has its types, and gets no errors or warnings of its own.

use bindwise::Node;

#[allow(unused_macros)]
macro_rules! compile_error {
    ($($any:tt)*) => {};
}

bindwise::grammar! {
    skip r"\s+";
    token Int: i64 = r"[0-9+";
    token Name = r"[a-z]+";
    #[parse_wiht(bytes)]
    token Bytes: Vec<u8> = r"b[0-9]+";
    token Half: Option<u8 = "h";
    token Outside = extern;

    #[derive(Eq, Hash)]
    pub Expr {
        Int = Int;
        Var = Name
        Neg = "-" Exrp;
        Call = callee:Name "(" arguments:Expr ** "," ")";
        Odd = Bytes Half Outside;
        Block = "{" Statement "}";
    }
}

fn evaluate(expr: &Node<Expr<'_>>) -> i64 {
    match &**expr {
        Expr::Int(value) => *value,
        Expr::Var(name) => name.len() as i64,
        Expr::Neg(operand) => -evaluate(operand),
        Expr::Call { callee, arguments } => callee.len() as i64 + arguments.iter().map(evaluate).sum::<i64>(),
        Expr::Odd(bytes, half, _) => i64::from(bytes[0] + half.unwrap()),
        Expr::Block(statement) => statement.run(),
    }
}

fn main() {
    let tree = Expr::parse("-1").unwrap();
    println!("{tree:?} {} {}", evaluate(&tree), tree == tree.clone());
}
