//! The types of `bindwise_lua`, as `list_types.py` lists them.

use bindwise::Node;
use bindwise_lua::*;

enums! {
    Stat<'i> { Empty, Assign { targets: Vec<Node<Var<'i>>>, values: Vec<Node<Expr<'i>>> }, Call(Node<Call<'i>>),
        Label { name: &'i str }, Break, Goto { label: &'i str }, Do { body: Node<Block<'i>> },
        While { condition: Node<Expr<'i>>, body: Node<Block<'i>> },
        Repeat { body: Node<Block<'i>>, condition: Node<Expr<'i>> }, If { condition: Node<Expr<'i>>,
        body: Node<Block<'i>>, else_ifs: Vec<Node<ElseIf<'i>>>, otherwise: Option<Node<Block<'i>>> },
        NumericFor { name: &'i str, start: Node<Expr<'i>>, limit: Node<Expr<'i>>, step: Option<Node<Expr<'i>>>,
        body: Node<Block<'i>> }, GenericFor { names: Vec<&'i str>, values: Vec<Node<Expr<'i>>>, body: Node<Block<'i>> },
        Function { path: Vec<&'i str>, method: Option<&'i str>, function: Node<Function<'i>> },
        LocalFunction { name: &'i str, function: Node<Function<'i>> },
        Local { names: Vec<Node<LocalName<'i>>>, values: Vec<Node<Expr<'i>>> },
        Declare { names: Vec<Node<LocalName<'i>>> } };
    Attribute { Const, Close };
    Expr<'i> { Nil, False, True, Number(&'i str), String(&'i str), Vararg, Function(Node<Function<'i>>),
        Table(Node<Table<'i>>), Var(Node<Var<'i>>), Call(Node<Call<'i>>), Paren(Node<Expr<'i>>),
        Pow { left: Node<Expr<'i>>, right: Node<Expr<'i>> }, Not { operand: Node<Expr<'i>> },
        Len { operand: Node<Expr<'i>> }, Neg { operand: Node<Expr<'i>> }, BitNot { operand: Node<Expr<'i>> },
        Mul { left: Node<Expr<'i>>, right: Node<Expr<'i>> }, Div { left: Node<Expr<'i>>, right: Node<Expr<'i>> },
        FloorDiv { left: Node<Expr<'i>>, right: Node<Expr<'i>> }, Mod { left: Node<Expr<'i>>, right: Node<Expr<'i>> },
        Add { left: Node<Expr<'i>>, right: Node<Expr<'i>> }, Sub { left: Node<Expr<'i>>, right: Node<Expr<'i>> },
        Concat { left: Node<Expr<'i>>, right: Node<Expr<'i>> }, Shl { left: Node<Expr<'i>>, right: Node<Expr<'i>> },
        Shr { left: Node<Expr<'i>>, right: Node<Expr<'i>> }, BitAnd { left: Node<Expr<'i>>, right: Node<Expr<'i>> },
        BitXor { left: Node<Expr<'i>>, right: Node<Expr<'i>> }, BitOr { left: Node<Expr<'i>>, right: Node<Expr<'i>> },
        Lt { left: Node<Expr<'i>>, right: Node<Expr<'i>> }, Gt { left: Node<Expr<'i>>, right: Node<Expr<'i>> },
        Le { left: Node<Expr<'i>>, right: Node<Expr<'i>> }, Ge { left: Node<Expr<'i>>, right: Node<Expr<'i>> },
        Ne { left: Node<Expr<'i>>, right: Node<Expr<'i>> }, Eq { left: Node<Expr<'i>>, right: Node<Expr<'i>> },
        And { left: Node<Expr<'i>>, right: Node<Expr<'i>> }, Or { left: Node<Expr<'i>>, right: Node<Expr<'i>> } };
    Prefix<'i> { Var(Node<Var<'i>>), Call(Node<Call<'i>>), Paren(Node<Expr<'i>>) };
    Var<'i> { Name(&'i str), Index { table: Node<Prefix<'i>>, key: Node<Expr<'i>> },
        Field { table: Node<Prefix<'i>>, name: &'i str } };
    Args<'i> { List(Vec<Node<Expr<'i>>>), Table(Node<Table<'i>>), String(&'i str) };
    Params<'i> { Fixed(Vec<&'i str>), Variadic(Vec<&'i str>), OnlyVararg };
    Field<'i> { Keyed { key: Node<Expr<'i>>, value: Node<Expr<'i>> }, Named { name: &'i str, value: Node<Expr<'i>> },
        Positional(Node<Expr<'i>>) };
}

structs! {
    Chunk<'i> { shebang: Option<&'i str>, body: Node<Block<'i>> };
    Block<'i> { stats: Vec<Node<Stat<'i>>>, ret: Option<Node<Return<'i>>> };
    Return<'i> { values: Vec<Node<Expr<'i>>> };
    ElseIf<'i> { condition: Node<Expr<'i>>, body: Node<Block<'i>> };
    LocalName<'i> { name: &'i str, attribute: Option<Node<Attribute>> };
    Call<'i> { callee: Node<Prefix<'i>>, method: Option<&'i str>, args: Node<Args<'i>> };
    Function<'i> { params: Node<Params<'i>>, body: Node<Block<'i>> };
    Table<'i> { fields: Vec<Node<Field<'i>>> };
}

entry_points! {
    Chunk<'i>; Expr<'i>;
}
