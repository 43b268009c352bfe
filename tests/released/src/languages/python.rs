//! The types of `bindwise_python`, as `list_types.py` lists them.

use bindwise::Node;
use bindwise_python::*;

enums! {
    Suite<'i> { Inline { body: Vec<Node<Simple<'i>>> }, Block { body: Vec<Node<Statement<'i>>> } };
    Statement<'i> { Line(Vec<Node<Simple<'i>>>), If { test: Node<Item<'i>>, body: Node<Suite<'i>>,
        elifs: Vec<Node<ElifClause<'i>>>, otherwise: Option<Node<ElseClause<'i>>> },
        While { test: Node<Item<'i>>, body: Node<Suite<'i>>, otherwise: Option<Node<ElseClause<'i>>> },
        For { targets: Node<Targets<'i>>, values: Node<Value<'i>>, body: Node<Suite<'i>>,
        otherwise: Option<Node<ElseClause<'i>>> }, AsyncFor { targets: Node<Targets<'i>>, values: Node<Value<'i>>,
        body: Node<Suite<'i>>, otherwise: Option<Node<ElseClause<'i>>> },
        With { items: Node<WithItems<'i>>, body: Node<Suite<'i>> },
        AsyncWith { items: Node<WithItems<'i>>, body: Node<Suite<'i>> }, Try { body: Node<Suite<'i>>,
        handlers: Vec<Node<ExceptClause<'i>>>, otherwise: Option<Node<ElseClause<'i>>>,
        finally: Option<Node<FinallyClause<'i>>> }, TryStar { body: Node<Suite<'i>>,
        handlers: Vec<Node<ExceptStarClause<'i>>>, otherwise: Option<Node<ElseClause<'i>>>,
        finally: Option<Node<FinallyClause<'i>>> },
        TryFinally { body: Node<Suite<'i>>, finally: Node<FinallyClause<'i>> },
        Match { subject: Node<Subject<'i>>, cases: Vec<Node<CaseClause<'i>>> }, Function { name: &'i str,
        parameters: Node<Parameters<'i>>, returns: Option<Node<Expr<'i>>>, body: Node<Suite<'i>> },
        AsyncFunction { name: &'i str, parameters: Node<Parameters<'i>>, returns: Option<Node<Expr<'i>>>,
        body: Node<Suite<'i>> }, Class { name: &'i str, bases: Option<Node<Arguments<'i>>>, body: Node<Suite<'i>> },
        Decorated { decorators: Vec<Node<Decorator<'i>>>, definition: Node<Statement<'i>> } };
    Subject<'i> { Plain(Node<Item<'i>>), Tuple { first: Node<Item<'i>>, rest: Vec<Node<Item<'i>>> } };
    WithItems<'i> { Bare(Vec<Node<WithItem<'i>>>), Parenthesized(Vec<Node<WithItem<'i>>>) };
    Simple<'i> { Expr(Node<Value<'i>>), Assign { targets: Vec<Node<Targets<'i>>>, value: Node<Value<'i>> },
        Augmented { target: Node<Place<'i>>, op: &'i str, value: Node<Value<'i>> },
        Annotated { target: Node<Place<'i>>, annotation: Node<Expr<'i>>, value: Option<Node<Value<'i>>> }, Pass, Break,
        Continue, Return(Option<Node<Value<'i>>>), Reraise,
        Raise { exception: Node<Expr<'i>>, cause: Option<Node<Expr<'i>>> },
        Assert { test: Node<Expr<'i>>, message: Option<Node<Expr<'i>>> }, Delete(Vec<Node<Deleted<'i>>>),
        Global(Vec<&'i str>), Nonlocal(Vec<&'i str>), Import(Vec<Node<ImportedModule<'i>>>),
        ImportFrom { dots: Vec<&'i str>, module: Vec<&'i str>, names: Node<ImportedNames<'i>> } };
    ImportedNames<'i> { All, Bare(Vec<Node<ImportedName<'i>>>), Parenthesized(Vec<Node<ImportedName<'i>>>) };
    Place<'i> { Name(&'i str), Attribute { value: Node<Expr<'i>>, name: &'i str },
        Subscript { value: Node<Expr<'i>>, index: Node<Index<'i>> } };
    Target<'i> { Place(Node<Place<'i>>), Starred(Node<Target<'i>>), EmptyTuple,
        Tuple { first: Node<Target<'i>>, rest: Vec<Node<Target<'i>>> }, List(Vec<Node<Target<'i>>>) };
    Targets<'i> { Plain(Node<Target<'i>>), Tuple { first: Node<Target<'i>>, rest: Vec<Node<Target<'i>>> } };
    Deleted<'i> { Place(Node<Place<'i>>), EmptyTuple, Tuple { first: Node<Deleted<'i>>, rest: Vec<Node<Deleted<'i>>> },
        List(Vec<Node<Deleted<'i>>>) };
    Expr<'i> { Name(&'i str), None, True, False, Ellipsis, Integer(&'i str), Float(&'i str), Imaginary(&'i str),
        Str(Vec<&'i str>), Bytes(Vec<&'i str>), Named(Node<Named<'i>>), Yield(Node<Yield<'i>>), EmptyTuple,
        Tuple { first: Node<Item<'i>>, rest: Vec<Node<Item<'i>>> }, List(Vec<Node<Item<'i>>>), Set(Vec<Node<Item<'i>>>),
        Dict(Vec<Node<Entry<'i>>>), Generator { element: Node<Item<'i>>, loops: Vec<Node<Loop<'i>>> },
        ListComprehension { element: Node<Item<'i>>, loops: Vec<Node<Loop<'i>>> },
        SetComprehension { element: Node<Item<'i>>, loops: Vec<Node<Loop<'i>>> },
        DictComprehension { key: Node<Expr<'i>>, value: Node<Expr<'i>>, loops: Vec<Node<Loop<'i>>> },
        Attribute { value: Node<Expr<'i>>, name: &'i str }, Subscript { value: Node<Expr<'i>>, index: Node<Index<'i>> },
        Call { callee: Node<Expr<'i>>, arguments: Node<Arguments<'i>> }, Await { operand: Node<Expr<'i>> },
        Power { left: Node<Expr<'i>>, right: Node<Expr<'i>> }, Unary { op: &'i str, operand: Node<Expr<'i>> },
        Product { left: Node<Expr<'i>>, op: &'i str, right: Node<Expr<'i>> },
        Sum { left: Node<Expr<'i>>, op: &'i str, right: Node<Expr<'i>> },
        Shift { left: Node<Expr<'i>>, op: &'i str, right: Node<Expr<'i>> },
        BitAnd { left: Node<Expr<'i>>, right: Node<Expr<'i>> }, BitXor { left: Node<Expr<'i>>, right: Node<Expr<'i>> },
        BitOr { left: Node<Expr<'i>>, right: Node<Expr<'i>> },
        Compare { first: Node<Expr<'i>>, rest: Vec<(Node<Comparison>, Node<Expr<'i>>)> },
        Not { operand: Node<Expr<'i>> }, And { first: Node<Expr<'i>>, rest: Vec<Node<Expr<'i>>> },
        Or { first: Node<Expr<'i>>, rest: Vec<Node<Expr<'i>>> },
        Conditional { then: Node<Expr<'i>>, test: Node<Expr<'i>>, otherwise: Node<Expr<'i>> },
        Lambda { parameters: Node<LambdaParameters<'i>>, body: Node<Expr<'i>> } };
    Comparison { Equal, NotEqual, Less, AtMost, Greater, AtLeast, In, NotIn, Is, IsNot };
    Item<'i> { Plain(Node<Expr<'i>>), Named(Node<Named<'i>>), Starred(Node<Expr<'i>>) };
    Value<'i> { Plain(Node<Expr<'i>>), Starred(Node<Expr<'i>>),
        Tuple { first: Node<Item<'i>>, rest: Vec<Node<Item<'i>>> }, Yield(Node<Yield<'i>>) };
    Yield<'i> { Value(Option<Node<Value<'i>>>), From(Node<Expr<'i>>) };
    Entry<'i> { Pair { key: Node<Expr<'i>>, value: Node<Expr<'i>> }, Unpack(Node<Expr<'i>>) };
    Slice<'i> { Plain(Node<Expr<'i>>), Named(Node<Named<'i>>), Starred(Node<Expr<'i>>),
        Range { lower: Option<Node<Expr<'i>>>, upper: Option<Node<Expr<'i>>>, step: Option<Option<Node<Expr<'i>>>> } };
    Arguments<'i> { List { positional: Vec<Node<Positional<'i>>>, keywords: Option<Vec<Node<Keyword<'i>>>>,
        mappings: Option<Vec<Node<Mapping<'i>>>> }, Generator { element: Node<Item<'i>>, loops: Vec<Node<Loop<'i>>> } };
    Positional<'i> { Plain(Node<Expr<'i>>), Named(Node<Named<'i>>), Starred(Node<Expr<'i>>) };
    Keyword<'i> { Pair { name: &'i str, value: Node<Expr<'i>> }, Starred(Node<Expr<'i>>) };
    Mapping<'i> { Pair { name: &'i str, value: Node<Expr<'i>> }, Unpack(Node<Expr<'i>>) };
    MoreParameters<'i> { Optional(Vec<Node<Optional<'i>>>),
        SlashFirst { required: Vec<Node<Parameter<'i>>>, optional: Vec<Node<Optional<'i>>> },
        SlashLater { before: Vec<Node<Optional<'i>>>, after: Vec<Node<Optional<'i>>> } };
    StarParameters<'i> { Bare(Vec<Node<KeywordOnly<'i>>>),
        Variadic { name: &'i str, annotation: Option<Node<Item<'i>>>, keyword_only: Vec<Node<KeywordOnly<'i>>> } };
    MoreLambdaParameters<'i> { Optional(Vec<Node<LambdaOptional<'i>>>),
        SlashFirst { required: Vec<&'i str>, optional: Vec<Node<LambdaOptional<'i>>> },
        SlashLater { before: Vec<Node<LambdaOptional<'i>>>, after: Vec<Node<LambdaOptional<'i>>> } };
    StarLambdaParameters<'i> { Bare(Vec<Node<LambdaKeywordOnly<'i>>>),
        Variadic { name: &'i str, keyword_only: Vec<Node<LambdaKeywordOnly<'i>>> } };
    Patterns<'i> { Plain(Node<Pattern<'i>>),
        Sequence { first: Node<PatternItem<'i>>, rest: Vec<Node<PatternItem<'i>>> } };
    Pattern<'i> { Wildcard, Capture(&'i str), Constant(Node<Constant<'i>>), EmptyTuple,
        Tuple { first: Node<PatternItem<'i>>, rest: Vec<Node<PatternItem<'i>>> }, List(Vec<Node<PatternItem<'i>>>),
        Mapping { entries: Vec<(Node<Constant<'i>>, Node<Pattern<'i>>)>, rest: Option<&'i str> },
        Class { first: &'i str, rest: Vec<&'i str>, arguments: Node<PatternArguments<'i>> },
        Or { left: Node<Pattern<'i>>, right: Node<Pattern<'i>> }, As { pattern: Node<Pattern<'i>>, name: &'i str } };
    PatternItem<'i> { Plain(Node<Pattern<'i>>), Starred(&'i str) };
    Constant<'i> { None, True, False, Number { negative: bool, value: &'i str },
        Complex { negative: bool, real: &'i str, op: &'i str, imaginary: &'i str }, Str(Vec<&'i str>),
        Bytes(Vec<&'i str>), Dotted { first: &'i str, rest: Vec<&'i str> }, Underscored(Vec<&'i str>) };
}

structs! {
    Module<'i> { body: Vec<Node<Statement<'i>>> };
    ElifClause<'i> { test: Node<Item<'i>>, body: Node<Suite<'i>> };
    ElseClause<'i> { body: Node<Suite<'i>> };
    ExceptClause<'i> { caught: Option<Node<Caught<'i>>>, body: Node<Suite<'i>> };
    ExceptStarClause<'i> { caught: Node<Caught<'i>>, body: Node<Suite<'i>> };
    Caught<'i> { types: Node<Expr<'i>>, name: Option<&'i str> };
    FinallyClause<'i> { body: Node<Suite<'i>> };
    CaseClause<'i> { pattern: Node<Patterns<'i>>, guard: Option<Node<Item<'i>>>, body: Node<Suite<'i>> };
    Decorator<'i>(Node<Item<'i>>);
    WithItem<'i> { manager: Node<Expr<'i>>, target: Option<Node<Target<'i>>> };
    ImportedModule<'i> { path: Vec<&'i str>, alias: Option<&'i str> };
    ImportedName<'i> { name: &'i str, alias: Option<&'i str> };
    Named<'i> { name: &'i str, value: Node<Expr<'i>> };
    Loop<'i> { is_async: bool, targets: Node<Targets<'i>>, values: Node<Expr<'i>>, conditions: Vec<Node<Expr<'i>>> };
    Index<'i> { slices: Vec<Node<Slice<'i>>>, trailing_comma: bool };
    Parameters<'i> { required: Vec<Node<Parameter<'i>>>, more: Option<Node<MoreParameters<'i>>>,
        star: Option<Node<StarParameters<'i>>>, mapping: Option<Node<Parameter<'i>>> };
    Parameter<'i> { name: &'i str, annotation: Option<Node<Expr<'i>>> };
    Optional<'i> { name: &'i str, annotation: Option<Node<Expr<'i>>>, default: Node<Expr<'i>> };
    KeywordOnly<'i> { name: &'i str, annotation: Option<Node<Expr<'i>>>, default: Option<Node<Expr<'i>>> };
    LambdaParameters<'i> { required: Vec<&'i str>, more: Option<Node<MoreLambdaParameters<'i>>>,
        star: Option<Node<StarLambdaParameters<'i>>>, mapping: Option<&'i str> };
    LambdaOptional<'i> { name: &'i str, default: Node<Expr<'i>> };
    LambdaKeywordOnly<'i> { name: &'i str, default: Option<Node<Expr<'i>>> };
    PatternArguments<'i> { positional: Vec<Node<Pattern<'i>>>, keywords: Vec<(&'i str, Node<Pattern<'i>>)> };
}

entry_points! {
    Module<'i>; Expr<'i>;
}
