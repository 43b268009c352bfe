//! The types of `bindwise_java`, as `list_types.py` lists them.

use bindwise::Node;
use bindwise_java::*;

enums! {
    Name<'i> { Simple(&'i str), Contextual(&'i str), Yield, Qualified { qualifier: Node<Name<'i>>, name: &'i str } };
    Type<'i> { Primitive(&'i str), Void, Named(Node<Name<'i>>),
        Generic { name: Node<Name<'i>>, arguments: Node<TypeArguments<'i>> },
        Qualified { qualifier: Node<Name<'i>>, annotations: Vec<Node<Annotation<'i>>>, member: Node<MemberType<'i>> },
        Member { outer: Node<Type<'i>>, annotations: Vec<Node<Annotation<'i>>>, member: Node<MemberType<'i>> },
        Array { element: Node<Type<'i>>, dimension: Node<Dimension<'i>> },
        Annotated { annotations: Vec<Node<Annotation<'i>>>, r#type: Node<Type<'i>> } };
    MemberType<'i> { Named(&'i str), Generic { name: &'i str, arguments: Node<TypeArguments<'i>> } };
    TypeArgument<'i> { Type(Node<Type<'i>>), Wildcard { annotations: Vec<Node<Annotation<'i>>> },
        Extends { annotations: Vec<Node<Annotation<'i>>>, bound: Node<Type<'i>> },
        Super { annotations: Vec<Node<Annotation<'i>>>, bound: Node<Type<'i>> } };
    Directive<'i> { Requires { modifiers: Vec<&'i str>, module: Node<Name<'i>> },
        Exports { package: Node<Name<'i>>, to: Option<Vec<Node<Name<'i>>>> },
        Opens { package: Node<Name<'i>>, to: Option<Vec<Node<Name<'i>>>> }, Uses { service: Node<Name<'i>> },
        Provides { service: Node<Name<'i>>, providers: Vec<Node<Name<'i>>> } };
    TypeDeclaration<'i> { Class { modifiers: Vec<Node<Modifier<'i>>>, name: &'i str,
        type_parameters: Option<Node<TypeParameters<'i>>>, extends: Option<Node<Type<'i>>>,
        implements: Option<Node<Implements<'i>>>, permits: Option<Node<Permits<'i>>>, body: Node<ClassBody<'i>> },
        Enum { modifiers: Vec<Node<Modifier<'i>>>, name: &'i str, implements: Option<Node<Implements<'i>>>,
        body: Node<EnumBody<'i>> }, Record { modifiers: Vec<Node<Modifier<'i>>>, name: &'i str,
        type_parameters: Option<Node<TypeParameters<'i>>>, components: Vec<Node<Parameter<'i>>>,
        implements: Option<Node<Implements<'i>>>, body: Node<RecordBody<'i>> },
        Interface { modifiers: Vec<Node<Modifier<'i>>>, name: &'i str,
        type_parameters: Option<Node<TypeParameters<'i>>>, extends: Option<Vec<Node<Type<'i>>>>,
        permits: Option<Node<Permits<'i>>>, body: Node<InterfaceBody<'i>> },
        Annotation { modifiers: Vec<Node<Modifier<'i>>>, name: &'i str,
        type_parameters: Option<Node<TypeParameters<'i>>>, extends: Option<Vec<Node<Type<'i>>>>,
        body: Node<InterfaceBody<'i>> } };
    Modifier<'i> { Annotation(Node<Annotation<'i>>), Public, Protected, Private, Abstract, Static, Final, Sealed,
        NonSealed, Default, Synchronized, Native, Transient, Volatile, Strictfp };
    Member<'i> { Field { modifiers: Vec<Node<Modifier<'i>>>, r#type: Node<Type<'i>>,
        declarators: Vec<Node<Declarator<'i>>> }, Method { modifiers: Vec<Node<Modifier<'i>>>,
        generics: Option<Node<Generics<'i>>>, result: Node<Type<'i>>, name: &'i str, parameters: Node<Parameters<'i>>,
        dimensions: Vec<Node<Dimension<'i>>>, throws: Option<Node<Throws<'i>>>, body: Node<MethodBody<'i>> },
        Constructor { modifiers: Vec<Node<Modifier<'i>>>, generics: Option<Node<Generics<'i>>>, name: &'i str,
        parameters: Node<Parameters<'i>>, throws: Option<Node<Throws<'i>>>, body: Node<MethodBody<'i>> },
        CompactConstructor { modifiers: Vec<Node<Modifier<'i>>>, generics: Option<Node<Generics<'i>>>, name: &'i str,
        body: Node<Block<'i>> }, Initializer { is_static: bool, body: Node<Block<'i>> },
        Type(Node<TypeDeclaration<'i>>), Empty };
    Parameter<'i> { Single { modifiers: Vec<Node<VariableModifier<'i>>>, r#type: Node<Type<'i>>, name: &'i str,
        dimensions: Vec<Node<Dimension<'i>>> }, Variadic { modifiers: Vec<Node<VariableModifier<'i>>>,
        r#type: Node<Type<'i>>, annotations: Vec<Node<Annotation<'i>>>, name: &'i str },
        Receiver { modifiers: Vec<Node<VariableModifier<'i>>>, r#type: Node<Type<'i>>, qualifier: Vec<&'i str> } };
    MethodBody<'i> { Block(Node<Block<'i>>), Absent, Default(Node<ElementValue<'i>>) };
    VariableModifier<'i> { Annotation(Node<Annotation<'i>>), Final };
    Initializer<'i> { Expr(Node<Expr<'i>>), Array(Node<ArrayInitializer<'i>>) };
    Locals<'i> { Typed { modifiers: Vec<Node<VariableModifier<'i>>>, r#type: Node<Type<'i>>,
        declarators: Vec<Node<Declarator<'i>>> },
        Inferred { modifiers: Vec<Node<VariableModifier<'i>>>, name: &'i str, value: Option<Node<Initializer<'i>>> } };
    Variable<'i> { Typed { modifiers: Vec<Node<VariableModifier<'i>>>, r#type: Node<Type<'i>>, name: &'i str,
        dimensions: Vec<Node<Dimension<'i>>> },
        Inferred { modifiers: Vec<Node<VariableModifier<'i>>>, name: &'i str } };
    Element<'i> { Named { name: Node<Name<'i>>, value: Node<ElementValue<'i>> }, Unnamed(Node<ElementValue<'i>>) };
    ElementValue<'i> { Expr(Node<Expr<'i>>), Annotation(Node<Annotation<'i>>), Array(Vec<Node<ElementValue<'i>>>) };
    Stmt<'i> { Locals(Node<Locals<'i>>), Type(Node<TypeDeclaration<'i>>), Block(Node<Block<'i>>), Empty,
        Expr(Node<Effect<'i>>), Labeled { label: Node<Name<'i>>, body: Node<Stmt<'i>> },
        If { condition: Node<Expr<'i>>, then: Node<Stmt<'i>>, otherwise: Option<Node<Stmt<'i>>> },
        Assert { condition: Node<Expr<'i>>, message: Option<Node<Expr<'i>>> },
        Switch { selector: Node<Expr<'i>>, cases: Vec<Node<Case<'i>>> },
        While { condition: Node<Expr<'i>>, body: Node<Stmt<'i>> },
        Do { body: Node<Stmt<'i>>, condition: Node<Expr<'i>> }, For { init: Option<Node<ForInit<'i>>>,
        condition: Option<Node<Expr<'i>>>, update: Vec<Node<Effect<'i>>>, body: Node<Stmt<'i>> },
        ForEach { variable: Node<Variable<'i>>, iterable: Node<Expr<'i>>, body: Node<Stmt<'i>> },
        Break { label: Option<&'i str> }, Continue { label: Option<&'i str> }, Return { value: Option<Node<Expr<'i>>> },
        Yield { value: Node<Expr<'i>> }, Throw { exception: Node<Expr<'i>> },
        Synchronized { lock: Node<Expr<'i>>, body: Node<Block<'i>> },
        Try { body: Node<Block<'i>>, catches: Vec<Node<Catch<'i>>>, finally: Option<Node<Block<'i>>> },
        TryWith { resources: Vec<Node<Resource<'i>>>, body: Node<Block<'i>>, catches: Vec<Node<Catch<'i>>>,
        finally: Option<Node<Block<'i>>> } };
    ForInit<'i> { Locals(Node<Locals<'i>>), Effects(Vec<Node<Effect<'i>>>) };
    Case<'i> { Statements { label: Node<Label<'i>>, body: Vec<Node<Stmt<'i>>> },
        Block { label: Node<Label<'i>>, body: Node<Block<'i>> },
        Throw { label: Node<Label<'i>>, exception: Node<Expr<'i>> },
        Effect { label: Node<Label<'i>>, effect: Node<Effect<'i>> },
        Value { label: Node<Label<'i>>, value: Node<Expr<'i>> } };
    Label<'i> { Case(Vec<Node<Expr<'i>>>), Default };
    Resource<'i> { Declared { variable: Node<Variable<'i>>, value: Node<Initializer<'i>> }, Existing(Node<Expr<'i>>) };
    Expr<'i> { Integer(&'i str), Float(&'i str), Character(&'i str), String(&'i str), TextBlock(&'i str),
        Boolean(&'i str), Null, Class(Node<ClassLiteral<'i>>), Name(Node<Name<'i>>),
        This { qualifier: Option<Node<Name<'i>>> }, Super { qualifier: Option<Node<Name<'i>>> },
        Parenthesized(Node<Expr<'i>>), Switch { selector: Node<Expr<'i>>, cases: Vec<Node<Case<'i>>> },
        New { outer: Option<Node<Receiver<'i>>>, type_arguments: Option<Node<TypeArguments<'i>>>,
        class: Node<Instantiated<'i>>, arguments: Node<Arguments<'i>>, body: Option<Node<ClassBody<'i>>> },
        NewArray { annotations: Vec<Node<Annotation<'i>>>, element: Node<Type<'i>>, lengths: Vec<Node<Length<'i>>>,
        dimensions: Vec<Node<Dimension<'i>>> }, NewArrayOf { annotations: Vec<Node<Annotation<'i>>>,
        element: Node<Type<'i>>, dimensions: Vec<Node<Dimension<'i>>>, values: Node<ArrayInitializer<'i>> },
        Field { object: Node<Expr<'i>>, name: &'i str }, Index { array: Node<Expr<'i>>, index: Node<Expr<'i>> },
        Call { name: Node<Name<'i>>, arguments: Node<Arguments<'i>> },
        MethodCall { object: Node<Expr<'i>>, name: &'i str, arguments: Node<Arguments<'i>> },
        GenericCall { receiver: Node<Receiver<'i>>, type_arguments: Node<TypeArguments<'i>>, name: &'i str,
        arguments: Node<Arguments<'i>> },
        ThisCall { type_arguments: Option<Node<TypeArguments<'i>>>, arguments: Node<Arguments<'i>> },
        SuperCall { outer: Option<Node<Receiver<'i>>>, type_arguments: Option<Node<TypeArguments<'i>>>,
        arguments: Node<Arguments<'i>> },
        MethodReference { object: Node<Expr<'i>>, type_arguments: Option<Node<TypeArguments<'i>>>, name: &'i str },
        TypeReference { r#type: Node<Type<'i>>, type_arguments: Option<Node<TypeArguments<'i>>>, name: &'i str },
        Postfix { operand: Node<Expr<'i>>, operator: &'i str }, Prefix { operator: &'i str, operand: Node<Expr<'i>> },
        Unary { operator: &'i str, operand: Node<Expr<'i>> },
        Cast { target: Node<CastTarget<'i>>, operand: Node<Expr<'i>> },
        Multiplicative { left: Node<Expr<'i>>, operator: &'i str, right: Node<Expr<'i>> },
        Additive { left: Node<Expr<'i>>, operator: &'i str, right: Node<Expr<'i>> },
        Shift { left: Node<Expr<'i>>, operator: &'i str, right: Node<Expr<'i>> },
        Relational { left: Node<Expr<'i>>, operator: &'i str, right: Node<Expr<'i>> },
        InstanceOf { operand: Node<Expr<'i>>, modifiers: Vec<Node<VariableModifier<'i>>>, r#type: Node<Type<'i>>,
        binding: Option<&'i str> }, Equality { left: Node<Expr<'i>>, operator: &'i str, right: Node<Expr<'i>> },
        BitAnd { left: Node<Expr<'i>>, right: Node<Expr<'i>> }, BitXor { left: Node<Expr<'i>>, right: Node<Expr<'i>> },
        BitOr { left: Node<Expr<'i>>, right: Node<Expr<'i>> }, And { left: Node<Expr<'i>>, right: Node<Expr<'i>> },
        Or { left: Node<Expr<'i>>, right: Node<Expr<'i>> },
        Conditional { condition: Node<Expr<'i>>, then: Node<Expr<'i>>, otherwise: Node<Expr<'i>> },
        Assign { target: Node<Expr<'i>>, value: Node<Expr<'i>> },
        CompoundAssign { target: Node<Expr<'i>>, operator: &'i str, value: Node<Expr<'i>> },
        Lambda { parameters: Node<LambdaParameters<'i>>, body: Node<LambdaBody<'i>> } };
    ClassLiteral<'i> { Named(Node<Name<'i>>), Other(Node<Type<'i>>) };
    Receiver<'i> { Name(Node<Name<'i>>), Expr(Node<Expr<'i>>) };
    CastTarget<'i> { Plain { r#type: Node<Type<'i>>, bounds: Vec<Node<Type<'i>>> },
        BeforeSign { r#type: Node<Type<'i>>, bounds: Vec<Node<Type<'i>>> } };
    LambdaParameters<'i> { Bare(Node<Name<'i>>), Untyped(Vec<Node<Name<'i>>>), Typed(Vec<Node<Parameter<'i>>>),
        Inferred(Vec<Node<Variable<'i>>>) };
    LambdaBody<'i> { Expr(Node<Expr<'i>>), Block(Node<Block<'i>>) };
}

structs! {
    Dimension<'i> { annotations: Vec<Node<Annotation<'i>>>, brackets: &'i str };
    TypeArguments<'i> { arguments: Vec<Node<TypeArgument<'i>>> };
    TypeParameters<'i> { parameters: Vec<Node<TypeParameter<'i>>> };
    TypeParameter<'i> { annotations: Vec<Node<Annotation<'i>>>, name: &'i str, bounds: Option<Vec<Node<Type<'i>>>> };
    CompilationUnit<'i> { package: Option<Node<Package<'i>>>, imports: Vec<Node<Import<'i>>>,
        types: Vec<Node<TypeDeclaration<'i>>>, module: Option<Node<Module<'i>>> };
    Package<'i> { annotations: Vec<Node<Annotation<'i>>>, name: Node<Name<'i>> };
    Import<'i> { is_static: bool, qualifier: Node<Name<'i>>, name: &'i str };
    Module<'i> { annotations: Vec<Node<Annotation<'i>>>, is_open: bool, name: Node<Name<'i>>,
        directives: Vec<Node<Directive<'i>>> };
    Implements<'i> { types: Vec<Node<Type<'i>>> };
    Permits<'i> { names: Vec<Node<Name<'i>>> };
    ClassBody<'i> { members: Vec<Node<Member<'i>>> };
    RecordBody<'i> { members: Vec<Node<Member<'i>>> };
    InterfaceBody<'i> { members: Vec<Node<Member<'i>>> };
    EnumBody<'i> { constants: Vec<Node<EnumConstant<'i>>>, members: Option<Vec<Node<Member<'i>>>> };
    EnumConstant<'i> { annotations: Vec<Node<Annotation<'i>>>, name: &'i str, arguments: Option<Node<Arguments<'i>>>,
        body: Option<Node<ClassBody<'i>>> };
    Generics<'i> { parameters: Node<TypeParameters<'i>>, annotations: Vec<Node<Annotation<'i>>> };
    Parameters<'i> { parameters: Vec<Node<Parameter<'i>>> };
    Throws<'i> { types: Vec<Node<Type<'i>>> };
    Declarator<'i> { name: &'i str, dimensions: Vec<Node<Dimension<'i>>>, value: Option<Node<Initializer<'i>>> };
    ArrayInitializer<'i> { elements: Vec<Node<Initializer<'i>>> };
    Annotation<'i> { name: Node<Name<'i>>, elements: Option<Vec<Node<Element<'i>>>> };
    Block<'i> { statements: Vec<Node<Stmt<'i>>> };
    Effect<'i> { expr: Node<Expr<'i>> };
    Catch<'i> { modifiers: Vec<Node<VariableModifier<'i>>>, types: Vec<Node<Type<'i>>>, name: &'i str,
        dimensions: Vec<Node<Dimension<'i>>>, body: Node<Block<'i>> };
    Instantiated<'i> { annotations: Vec<Node<Annotation<'i>>>, r#type: Node<Type<'i>>, diamond: Option<&'i str> };
    Length<'i> { annotations: Vec<Node<Annotation<'i>>>, length: Node<Expr<'i>> };
    Arguments<'i> { values: Vec<Node<Expr<'i>>> };
}

entry_points! {
    Name<'i>; Type<'i>; CompilationUnit<'i>; Member<'i>; Stmt<'i>; Expr<'i>;
}
