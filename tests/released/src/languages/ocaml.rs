//! The types of `bindwise_ocaml`, as `list_types.py` lists them.

use bindwise::Node;
use bindwise_ocaml::*;

enums! {
    ValueName<'i> { Word(&'i str), Operator(Node<Operator<'i>>) };
    Operator<'i> { Symbol(&'i str), Parentheses { symbol: &'i str, several: bool, assigns: bool },
        Brackets { symbol: &'i str, several: bool, assigns: bool },
        Braces { symbol: &'i str, several: bool, assigns: bool } };
    ConstructorName<'i> { Word(&'i str), Cons, Nil, Unit, True, False };
    Constructor<'i> { Named { modules: Vec<&'i str>, name: &'i str }, Cons { modules: Vec<&'i str> }, Nil, Unit, True,
        False };
    Extension<'i> { Bracketed { name: Vec<&'i str>, payload: Node<Payload<'i>> }, Quoted(&'i str) };
    ItemExtension<'i> { Bracketed { name: Vec<&'i str>, payload: Node<Payload<'i>> }, Quoted(&'i str) };
    Payload<'i> { Structure(Node<Implementation<'i>>), Signature(Node<Interface<'i>>), Type(Node<Type<'i>>),
        Pattern { pattern: Node<Pattern<'i>>, guard: Option<Node<Body<'i>>> } };
    Marks<'i> { Extension { name: Vec<&'i str>, attributes: Vec<Node<Attribute<'i>>> },
        Attributes(Vec<Node<Attribute<'i>>>) };
    Type<'i> { Any, Variable(&'i str), Named(Node<TypePath<'i>>),
        Apply { argument: Node<Type<'i>>, path: Node<TypePath<'i>> },
        ApplyMany { first: Node<Type<'i>>, rest: Vec<Node<Type<'i>>>, path: Node<TypePath<'i>> },
        Class { argument: Option<Node<Type<'i>>>, path: Node<TypePath<'i>> },
        ClassMany { first: Node<Type<'i>>, rest: Vec<Node<Type<'i>>>, path: Node<TypePath<'i>> },
        Object { methods: Vec<Node<MethodType<'i>>>, open: bool }, Variant { rows: Vec<Node<Row<'i>>> },
        Union { first: Node<Type<'i>>, rest: Vec<Node<Row<'i>>> }, AtLeast { rows: Option<Vec<Node<Row<'i>>>> },
        AtMost { rows: Vec<Node<Row<'i>>>, required: Option<Vec<&'i str>> },
        Package { marks: Option<Node<Marks<'i>>>, signature: Node<PackageType<'i>> }, Extension(Node<Extension<'i>>),
        Tuple { first: Node<Type<'i>>, rest: Vec<Node<Type<'i>>> },
        Arrow { label: Option<Node<ArrowLabel<'i>>>, parameter: Node<Type<'i>>, result: Node<Type<'i>> },
        Alias { r#type: Node<Type<'i>>, variable: &'i str },
        Attributed { r#type: Node<Type<'i>>, attribute: Node<Attribute<'i>> } };
    ArrowLabel<'i> { Required(&'i str), Optional(&'i str), Joined(&'i str) };
    Row<'i> { Tag { tag: &'i str, attributes: Vec<Node<Attribute<'i>>> },
        Of { tag: &'i str, also_constant: bool, types: Vec<Node<Type<'i>>>, attributes: Vec<Node<Attribute<'i>>> },
        Inherit(Node<Type<'i>>) };
    MethodType<'i> { Method { name: &'i str, r#type: Node<FieldType<'i>>, attributes: Vec<Node<Attribute<'i>>>,
        end: Node<FieldEnd<'i>> }, Inherit(Node<Type<'i>>) };
    FieldEnd<'i> { Last, Semicolon(Vec<Node<Attribute<'i>>>) };
    PackageType<'i> { Named(Node<ModuleTypePath<'i>>),
        With { base: Node<PackageType<'i>>, types: Vec<Node<PackageConstraint<'i>>> },
        Attributed { r#type: Node<PackageType<'i>>, attribute: Node<Attribute<'i>> } };
    Annotation<'i> { Type(Node<Type<'i>>), Coercion { from: Option<Node<Type<'i>>>, to: Node<Type<'i>> } };
    Pattern<'i> { Any, Variable(&'i str), Operator(Node<Operator<'i>>), Constant(Node<Constant<'i>>),
        Range { low: Node<Constant<'i>>, high: Node<Constant<'i>> }, Constructor(Node<Constructor<'i>>), Tag(&'i str),
        Tags(Node<TypePath<'i>>), Typed { pattern: Node<Pattern<'i>>, r#type: Node<Type<'i>> },
        Module { marks: Option<Node<Marks<'i>>>, name: &'i str, signature: Option<Node<PackageType<'i>>> },
        Record(Vec<Node<FieldPattern<'i>>>), PartialRecord(Vec<Node<FieldPattern<'i>>>), List(Vec<Node<Pattern<'i>>>),
        Array(Vec<Node<Pattern<'i>>>), Open { modules: Vec<&'i str>, pattern: Node<Pattern<'i>> },
        Extension(Node<Extension<'i>>), Construct { constructor: Node<Constructor<'i>>, argument: Node<Pattern<'i>> },
        Unpacking { constructor: Node<Constructor<'i>>, types: Vec<&'i str>, argument: Node<Pattern<'i>> },
        Variant { tag: &'i str, argument: Node<Pattern<'i>> },
        Lazy { marks: Option<Node<Marks<'i>>>, pattern: Node<Pattern<'i>> },
        Exception { marks: Option<Node<Marks<'i>>>, pattern: Node<Pattern<'i>> },
        Cons { head: Node<Pattern<'i>>, tail: Node<Pattern<'i>> },
        Attributed { pattern: Node<Pattern<'i>>, attribute: Node<Attribute<'i>> },
        Tuple { first: Node<Pattern<'i>>, rest: Vec<Node<Pattern<'i>>> },
        Or { left: Node<Pattern<'i>>, right: Node<Pattern<'i>> },
        Alias { pattern: Node<Pattern<'i>>, name: Node<ValueName<'i>> } };
    Constant<'i> { Int { sign: Option<&'i str>, digits: &'i str }, Float { sign: Option<&'i str>, digits: &'i str },
        Char(&'i str), String(&'i str) };
    Expr<'i> { Value { modules: Vec<&'i str>, name: &'i str },
        Operator { modules: Vec<&'i str>, name: Node<Operator<'i>> }, Int(&'i str), Float(&'i str), Char(&'i str),
        String(&'i str), Constructor(Node<Constructor<'i>>), Tag(&'i str), Sequence(Node<Body<'i>>),
        Block(Option<Node<Body<'i>>>), MarkedBlock { marks: Node<Marks<'i>>, body: Option<Node<Body<'i>>> },
        Typed { value: Node<Body<'i>>, annotation: Node<Annotation<'i>> }, Module { marks: Option<Node<Marks<'i>>>,
        module: Node<ModuleExpr<'i>>, signature: Option<Node<PackageType<'i>>> }, List(Vec<Node<Expr<'i>>>),
        Array(Vec<Node<Expr<'i>>>), Record(Vec<Node<FieldValue<'i>>>),
        Update { record: Node<Expr<'i>>, fields: Vec<Node<FieldValue<'i>>> }, Copy,
        Override(Vec<Node<VariableValue<'i>>>), New { marks: Option<Node<Marks<'i>>>, class: Node<ClassPath<'i>> },
        Extension(Node<Extension<'i>>), Open { modules: Vec<&'i str>, body: Node<Expr<'i>> },
        Prefix { operator: &'i str, operand: Node<Expr<'i>> },
        Field { record: Node<Expr<'i>>, modules: Vec<&'i str>, name: &'i str },
        Index { container: Node<Expr<'i>>, index: Node<Index<'i>> },
        Hash { left: Node<Expr<'i>>, operator: &'i str, right: Node<Expr<'i>> },
        Send { object: Node<Expr<'i>>, method: &'i str },
        Apply { function: Node<Expr<'i>>, arguments: Vec<Node<Argument<'i>>> },
        ApplyConstructor { constructor: Node<Constructor<'i>>, arguments: Vec<Node<Argument<'i>>> },
        ApplyTag { tag: &'i str, arguments: Vec<Node<Argument<'i>>> },
        Construct { constructor: Node<Constructor<'i>>, argument: Node<Expr<'i>> },
        Variant { tag: &'i str, argument: Node<Expr<'i>> },
        Assert { marks: Option<Node<Marks<'i>>>, condition: Node<Expr<'i>> },
        Lazy { marks: Option<Node<Marks<'i>>>, body: Node<Expr<'i>> },
        Sign { operator: &'i str, operand: Node<Expr<'i>> },
        Power { left: Node<Expr<'i>>, operator: &'i str, right: Node<Expr<'i>> },
        Product { left: Node<Expr<'i>>, operator: &'i str, right: Node<Expr<'i>> },
        Sum { left: Node<Expr<'i>>, operator: &'i str, right: Node<Expr<'i>> },
        Cons { head: Node<Expr<'i>>, tail: Node<Expr<'i>> },
        Attributed { value: Node<Expr<'i>>, attribute: Node<Attribute<'i>> },
        Concat { left: Node<Expr<'i>>, operator: &'i str, right: Node<Expr<'i>> },
        Compare { left: Node<Expr<'i>>, operator: &'i str, right: Node<Expr<'i>> },
        And { left: Node<Expr<'i>>, operator: &'i str, right: Node<Expr<'i>> },
        Or { left: Node<Expr<'i>>, operator: &'i str, right: Node<Expr<'i>> },
        Tuple { first: Node<Expr<'i>>, rest: Vec<Node<Expr<'i>>> },
        Assign { reference: Node<Expr<'i>>, value: Node<Expr<'i>> },
        SetVariable { name: &'i str, value: Node<Expr<'i>> },
        SetField { record: Node<Expr<'i>>, modules: Vec<&'i str>, name: &'i str, value: Node<Expr<'i>> },
        SetIndex { container: Node<Expr<'i>>, index: Node<Index<'i>>, value: Node<Expr<'i>> },
        If { marks: Option<Node<Marks<'i>>>, condition: Node<Body<'i>>, then: Node<Expr<'i>>,
        otherwise: Option<Node<Expr<'i>>> },
        While { marks: Option<Node<Marks<'i>>>, condition: Node<Body<'i>>, body: Node<Body<'i>> },
        For { marks: Option<Node<Marks<'i>>>, index: Node<Pattern<'i>>, from: Node<Body<'i>>, direction: &'i str,
        to: Node<Body<'i>>, body: Node<Body<'i>> }, Object { marks: Option<Node<Marks<'i>>>,
        this: Option<Node<SelfPattern<'i>>>, fields: Vec<Node<ClassField<'i>>> },
        Match { marks: Option<Node<Marks<'i>>>, value: Node<Body<'i>>, cases: Vec<Node<Case<'i>>> },
        Try { marks: Option<Node<Marks<'i>>>, body: Node<Body<'i>>, cases: Vec<Node<Case<'i>>> },
        Function { marks: Option<Node<Marks<'i>>>, cases: Vec<Node<Case<'i>>> }, Fun { marks: Option<Node<Marks<'i>>>,
        parameters: Vec<Node<Parameter<'i>>>, result: Option<Node<Type<'i>>>, body: Node<Body<'i>> },
        Let { bindings: Node<Bindings<'i>>, body: Node<Body<'i>> }, LetOperator { operator: &'i str,
        first: Node<OperatorBinding<'i>>, rest: Vec<(&'i str, Node<OperatorBinding<'i>>)>, body: Node<Body<'i>> },
        LetOpen { shadows: bool, marks: Option<Node<Marks<'i>>>, module: Node<ModuleExpr<'i>>, body: Node<Body<'i>> },
        LetModule { marks: Option<Node<Marks<'i>>>, name: &'i str, parameters: Vec<Node<FunctorParameter<'i>>>,
        signature: Option<Node<ModuleType<'i>>>, module: Node<ModuleExpr<'i>>, body: Node<Body<'i>> },
        LetException { marks: Option<Node<Marks<'i>>>, constructor: Node<ConstructorDeclaration<'i>>,
        body: Node<Body<'i>> } };
    Body<'i> { Last(Node<Expr<'i>>), Terminated(Node<Expr<'i>>),
        Sequence { first: Node<Expr<'i>>, extension: Option<Vec<&'i str>>, rest: Node<Body<'i>> } };
    Index<'i> { Array(Node<Body<'i>>), String(Node<Body<'i>>), Bigarray(Node<Body<'i>>),
        Parentheses { module: Option<Node<ModulePath<'i>>>, operator: &'i str, indices: Vec<Node<Expr<'i>>> },
        Brackets { module: Option<Node<ModulePath<'i>>>, operator: &'i str, indices: Vec<Node<Expr<'i>>> },
        Braces { module: Option<Node<ModulePath<'i>>>, operator: &'i str, indices: Vec<Node<Expr<'i>>> } };
    Argument<'i> { Positional(Node<Expr<'i>>), Labelled { label: &'i str, value: Node<Expr<'i>> },
        Punned { sigil: &'i str, name: &'i str } };
    Case<'i> { Plain { pattern: Node<Pattern<'i>>, body: Node<Body<'i>> },
        Guarded { pattern: Node<Pattern<'i>>, guard: Node<Body<'i>>, body: Node<Body<'i>> },
        Refutation { pattern: Node<Pattern<'i>> } };
    Parameter<'i> { Positional(Node<Pattern<'i>>), Labelled { label: &'i str, pattern: Node<Pattern<'i>> },
        Punned { sigil: &'i str, name: &'i str }, Typed { name: &'i str, r#type: Option<Node<Type<'i>>> },
        Default { name: &'i str, r#type: Option<Node<Type<'i>>>, default: Option<Node<Body<'i>>> },
        Optional { label: &'i str, name: &'i str }, OptionalPattern { label: &'i str, pattern: Node<Pattern<'i>>,
        r#type: Option<Node<Type<'i>>>, default: Option<Node<Body<'i>>> }, Types(Vec<&'i str>) };
    Bindings<'i> { Plain { attributes: Vec<Node<Attribute<'i>>>, recursive: bool, bindings: Vec<Node<Binding<'i>>> },
        Extension { name: Vec<&'i str>, attributes: Vec<Node<Attribute<'i>>>, recursive: bool,
        bindings: Vec<Node<Binding<'i>>> } };
    Binding<'i> { Value { attributes: Vec<Node<Attribute<'i>>>, binder: Node<Binder<'i>>, value: Node<Body<'i>>,
        after: Vec<Node<ItemAttribute<'i>>> },
        Pun { attributes: Vec<Node<Attribute<'i>>>, name: Node<ValueName<'i>>, after: Vec<Node<ItemAttribute<'i>>> } };
    OperatorBinding<'i> { Value { binder: Node<Binder<'i>>, value: Node<Body<'i>> }, Pun(Node<ValueName<'i>>) };
    Binder<'i> { Name(Node<ValueName<'i>>), Typed { name: Node<ValueName<'i>>, r#type: Node<Type<'i>> },
        Coerced { name: Node<ValueName<'i>>, from: Option<Node<Type<'i>>>, to: Node<Type<'i>> },
        Polymorphic { name: Node<ValueName<'i>>, variables: Vec<&'i str>, r#type: Node<Type<'i>> },
        Abstract { name: Node<ValueName<'i>>, types: Vec<&'i str>, r#type: Node<Type<'i>> },
        Function { name: Node<ValueName<'i>>, parameters: Vec<Node<Parameter<'i>>>,
        result: Option<Node<Annotation<'i>>> }, Pattern(Node<Pattern<'i>>),
        TypedPattern { pattern: Node<Pattern<'i>>, r#type: Node<Type<'i>> } };
    TypeParameters<'i> { One(Node<TypeParameter<'i>>), Several(Vec<Node<TypeParameter<'i>>>) };
    TypeParameter<'i> { Named { variance: Option<Node<Variance<'i>>>, name: &'i str },
        Any { variance: Option<Node<Variance<'i>>> } };
    Variance<'i> { Signed { sign: &'i str, injective: bool }, Injective { sign: Option<&'i str> } };
    TypeDefinition<'i> { Abbreviation { private: bool, r#type: Node<Type<'i>> },
        New { equation: Option<Node<Type<'i>>>, private: bool, representation: Node<Representation<'i>> } };
    Representation<'i> { Variant(Vec<Node<ConstructorDeclaration<'i>>>), Empty, Record(Vec<Node<FieldDeclaration<'i>>>),
        Extensible };
    ConstructorDeclaration<'i> { Constant { name: Node<ConstructorName<'i>>, result: Option<Node<Type<'i>>>,
        attributes: Vec<Node<Attribute<'i>>> }, Of { name: Node<ConstructorName<'i>>,
        arguments: Node<ConstructorArguments<'i>>, attributes: Vec<Node<Attribute<'i>>> },
        Generalized { name: Node<ConstructorName<'i>>, arguments: Node<ConstructorArguments<'i>>,
        result: Node<Type<'i>>, attributes: Vec<Node<Attribute<'i>>> }, Rebind { name: Node<ConstructorName<'i>>,
        original: Node<Constructor<'i>>, attributes: Vec<Node<Attribute<'i>>> } };
    ConstructorArguments<'i> { Tuple(Vec<Node<Type<'i>>>), Record(Vec<Node<FieldDeclaration<'i>>>) };
    Manifest<'i> { Type(Node<Type<'i>>), Alias { r#type: Node<Type<'i>>, variable: &'i str } };
    ClassType<'i> { Named { arguments: Option<Vec<Node<Type<'i>>>>, path: Node<TypePath<'i>> },
        Object { attributes: Vec<Node<Attribute<'i>>>, this: Option<Node<Type<'i>>>,
        fields: Vec<Node<FieldSpecification<'i>>> }, Extension(Node<Extension<'i>>),
        Attributed { r#type: Node<ClassType<'i>>, attribute: Node<Attribute<'i>> }, Open { shadows: bool,
        attributes: Vec<Node<Attribute<'i>>>, module: Node<ModulePath<'i>>, body: Node<ClassType<'i>> },
        Arrow { label: Option<Node<ArrowLabel<'i>>>, parameter: Node<Type<'i>>, result: Node<ClassType<'i>> } };
    FieldSpecification<'i> { Inherit { attributes: Vec<Node<Attribute<'i>>>, parent: Node<ClassType<'i>>,
        after: Vec<Node<ItemAttribute<'i>>> }, Variable { keywords: Node<VariableKeywords<'i>>, name: &'i str,
        r#type: Node<Type<'i>>, after: Vec<Node<ItemAttribute<'i>>> }, Method { keywords: Node<MethodKeywords<'i>>,
        name: &'i str, r#type: Node<PolyType<'i>>, after: Vec<Node<ItemAttribute<'i>>> },
        Constraint { attributes: Vec<Node<Attribute<'i>>>, left: Node<Type<'i>>, right: Node<Type<'i>>,
        after: Vec<Node<ItemAttribute<'i>>> },
        Extension { extension: Node<ItemExtension<'i>>, after: Vec<Node<ItemAttribute<'i>>> },
        Attribute(Node<FloatingAttribute<'i>>) };
    ClassExpr<'i> { Named { arguments: Option<Vec<Node<Type<'i>>>>, path: Node<ClassPath<'i>> },
        Typed { class: Node<ClassExpr<'i>>, r#type: Node<ClassType<'i>> },
        Object { attributes: Vec<Node<Attribute<'i>>>, this: Option<Node<SelfPattern<'i>>>,
        fields: Vec<Node<ClassField<'i>>> }, Extension(Node<Extension<'i>>),
        Apply { class: Node<ClassExpr<'i>>, arguments: Vec<Node<Argument<'i>>> },
        Attributed { class: Node<ClassExpr<'i>>, attribute: Node<Attribute<'i>> },
        Fun { attributes: Vec<Node<Attribute<'i>>>, parameters: Vec<Node<Parameter<'i>>>, body: Node<ClassExpr<'i>> },
        Let { bindings: Node<Bindings<'i>>, body: Node<ClassExpr<'i>> }, Open { shadows: bool,
        attributes: Vec<Node<Attribute<'i>>>, module: Node<ModulePath<'i>>, body: Node<ClassExpr<'i>> } };
    ClassField<'i> { Inherit { overrides: bool, attributes: Vec<Node<Attribute<'i>>>, parent: Node<ClassExpr<'i>>,
        name: Option<&'i str>, after: Vec<Node<ItemAttribute<'i>>> }, Variable { keywords: Node<VariableKeywords<'i>>,
        name: &'i str, annotation: Option<Node<Annotation<'i>>>, value: Node<Body<'i>>,
        after: Vec<Node<ItemAttribute<'i>>> }, VirtualVariable { keywords: Node<VariableKeywords<'i>>, name: &'i str,
        r#type: Node<Type<'i>>, after: Vec<Node<ItemAttribute<'i>>> }, Method { keywords: Node<MethodKeywords<'i>>,
        name: &'i str, header: Option<Node<MethodHeader<'i>>>, body: Node<Body<'i>>,
        after: Vec<Node<ItemAttribute<'i>>> }, VirtualMethod { keywords: Node<MethodKeywords<'i>>, name: &'i str,
        r#type: Node<PolyType<'i>>, after: Vec<Node<ItemAttribute<'i>>> },
        Constraint { attributes: Vec<Node<Attribute<'i>>>, left: Node<Type<'i>>, right: Node<Type<'i>>,
        after: Vec<Node<ItemAttribute<'i>>> },
        Initializer { attributes: Vec<Node<Attribute<'i>>>, body: Node<Body<'i>>, after: Vec<Node<ItemAttribute<'i>>> },
        Extension { extension: Node<ItemExtension<'i>>, after: Vec<Node<ItemAttribute<'i>>> },
        Attribute(Node<FloatingAttribute<'i>>) };
    VariableKeywords<'i> { Plain { attributes: Vec<Node<Attribute<'i>>>, mutable: bool },
        Override { attributes: Vec<Node<Attribute<'i>>>, mutable: bool },
        Virtual { attributes: Vec<Node<Attribute<'i>>>, mutable: bool },
        MutableVirtual { attributes: Vec<Node<Attribute<'i>>> } };
    MethodKeywords<'i> { Plain { attributes: Vec<Node<Attribute<'i>>>, private: bool },
        Override { attributes: Vec<Node<Attribute<'i>>>, private: bool },
        Virtual { attributes: Vec<Node<Attribute<'i>>>, private: bool },
        PrivateVirtual { attributes: Vec<Node<Attribute<'i>>> } };
    MethodHeader<'i> { Function { parameters: Vec<Node<Parameter<'i>>>, result: Option<Node<Annotation<'i>>> },
        Typed(Node<PolyType<'i>>), Abstract { types: Vec<&'i str>, r#type: Node<Type<'i>> } };
    ModuleType<'i> { Named(Node<ModuleTypePath<'i>>),
        Signature { attributes: Vec<Node<Attribute<'i>>>, body: Node<Interface<'i>> },
        Of { attributes: Vec<Node<Attribute<'i>>>, module: Node<ModuleExpr<'i>> }, Extension(Node<Extension<'i>>),
        Attributed { r#type: Node<ModuleType<'i>>, attribute: Node<Attribute<'i>> },
        With { base: Node<ModuleType<'i>>, constraints: Vec<Node<ModuleConstraint<'i>>> },
        Arrow { parameter: Node<ModuleType<'i>>, result: Node<ModuleType<'i>> },
        Functor { attributes: Vec<Node<Attribute<'i>>>, parameters: Vec<Node<FunctorParameter<'i>>>,
        result: Node<ModuleType<'i>> } };
    ModuleConstraint<'i> { Type { parameters: Option<Node<TypeParameters<'i>>>, modules: Vec<&'i str>, name: &'i str,
        private: bool, r#type: Node<Manifest<'i>>, constraints: Vec<Node<TypeConstraint<'i>>> },
        TypeSubstitution { parameters: Option<Node<TypeParameters<'i>>>, modules: Vec<&'i str>, name: &'i str,
        r#type: Node<Manifest<'i>> },
        Module { module: Node<ModulePath<'i>>, relation: &'i str, path: Node<ExtendedPath<'i>> },
        ModuleType { path: Node<ModuleTypePath<'i>>, r#type: Node<ModuleType<'i>> },
        ModuleTypeSubstitution { path: Node<ModuleTypePath<'i>>, r#type: Node<ModuleType<'i>> } };
    FunctorParameter<'i> { Named { name: &'i str, r#type: Node<ModuleType<'i>> }, Unit };
    Specification<'i> { Value { marks: Option<Node<Marks<'i>>>, name: Node<ValueName<'i>>, r#type: Node<Type<'i>>,
        after: Vec<Node<ItemAttribute<'i>>> }, External { marks: Option<Node<Marks<'i>>>, name: Node<ValueName<'i>>,
        r#type: Node<Type<'i>>, primitives: Vec<&'i str>, after: Vec<Node<ItemAttribute<'i>>> },
        Types { marks: Option<Node<Marks<'i>>>, types: Vec<Node<TypeDeclaration<'i>>> },
        NonrecTypes { marks: Option<Node<Marks<'i>>>, types: Vec<Node<TypeDeclaration<'i>>> },
        TypeSubstitutions { marks: Option<Node<Marks<'i>>>, types: Vec<Node<TypeSubstitution<'i>>> },
        TypeExtension { marks: Option<Node<Marks<'i>>>, r#type: Node<ExtendedType<'i>>, private: bool,
        constructors: Vec<Node<ConstructorDeclaration<'i>>>, after: Vec<Node<ItemAttribute<'i>>> },
        Exception { marks: Option<Node<Marks<'i>>>, constructor: Node<ConstructorDeclaration<'i>>,
        after: Vec<Node<ItemAttribute<'i>>> },
        Classes { marks: Option<Node<Marks<'i>>>, classes: Vec<Node<ClassSpecification<'i>>> },
        ClassTypes { marks: Option<Node<Marks<'i>>>, types: Vec<Node<ClassTypeDeclaration<'i>>> },
        Module { marks: Option<Node<Marks<'i>>>, name: &'i str, parameters: Vec<Node<FunctorParameter<'i>>>,
        r#type: Node<ModuleType<'i>>, after: Vec<Node<ItemAttribute<'i>>> },
        ModuleAlias { marks: Option<Node<Marks<'i>>>, name: &'i str, path: Node<ModulePath<'i>>,
        after: Vec<Node<ItemAttribute<'i>>> }, ModuleSubstitution { marks: Option<Node<Marks<'i>>>, name: &'i str,
        path: Node<ExtendedPath<'i>>, after: Vec<Node<ItemAttribute<'i>>> },
        RecursiveModules { marks: Option<Node<Marks<'i>>>, modules: Vec<Node<ModuleDeclaration<'i>>> },
        ModuleType { marks: Option<Node<Marks<'i>>>, name: &'i str, r#type: Option<Node<ModuleType<'i>>>,
        after: Vec<Node<ItemAttribute<'i>>> }, ModuleTypeSubstitution { marks: Option<Node<Marks<'i>>>, name: &'i str,
        r#type: Node<ModuleType<'i>>, after: Vec<Node<ItemAttribute<'i>>> }, Open { shadows: bool,
        marks: Option<Node<Marks<'i>>>, path: Node<ExtendedPath<'i>>, after: Vec<Node<ItemAttribute<'i>>> },
        Include { marks: Option<Node<Marks<'i>>>, r#type: Node<ModuleType<'i>>, after: Vec<Node<ItemAttribute<'i>>> },
        Extension { extension: Node<ItemExtension<'i>>, after: Vec<Node<ItemAttribute<'i>>> },
        Attribute(Node<FloatingAttribute<'i>>), Separator };
    ModuleExpr<'i> { Named(Node<ModulePath<'i>>),
        Structure { attributes: Vec<Node<Attribute<'i>>>, body: Node<Implementation<'i>> },
        Typed { module: Node<ModuleExpr<'i>>, r#type: Node<ModuleType<'i>> },
        Value { attributes: Vec<Node<Attribute<'i>>>, value: Node<Expr<'i>>, r#type: Option<Node<PackageType<'i>>>,
        to: Option<Node<PackageType<'i>>> }, Extension(Node<Extension<'i>>),
        Apply { functor: Node<ModuleExpr<'i>>, argument: Node<ModuleExpr<'i>> },
        Generate { functor: Node<ModuleExpr<'i>> },
        Attributed { module: Node<ModuleExpr<'i>>, attribute: Node<Attribute<'i>> },
        Functor { attributes: Vec<Node<Attribute<'i>>>, parameters: Vec<Node<FunctorParameter<'i>>>,
        body: Node<ModuleExpr<'i>> } };
    Definition<'i> { Let(Node<Bindings<'i>>), Value { marks: Option<Node<Marks<'i>>>, name: Node<ValueName<'i>>,
        r#type: Node<Type<'i>>, after: Vec<Node<ItemAttribute<'i>>> }, External { marks: Option<Node<Marks<'i>>>,
        name: Node<ValueName<'i>>, r#type: Node<Type<'i>>, primitives: Vec<&'i str>,
        after: Vec<Node<ItemAttribute<'i>>> },
        Types { marks: Option<Node<Marks<'i>>>, types: Vec<Node<TypeDeclaration<'i>>> },
        NonrecTypes { marks: Option<Node<Marks<'i>>>, types: Vec<Node<TypeDeclaration<'i>>> },
        TypeExtension { marks: Option<Node<Marks<'i>>>, r#type: Node<ExtendedType<'i>>, private: bool,
        constructors: Vec<Node<ConstructorDeclaration<'i>>>, after: Vec<Node<ItemAttribute<'i>>> },
        Exception { marks: Option<Node<Marks<'i>>>, constructor: Node<ConstructorDeclaration<'i>>,
        after: Vec<Node<ItemAttribute<'i>>> },
        Classes { marks: Option<Node<Marks<'i>>>, classes: Vec<Node<ClassBinding<'i>>> },
        ClassTypes { marks: Option<Node<Marks<'i>>>, types: Vec<Node<ClassTypeDeclaration<'i>>> },
        Module { marks: Option<Node<Marks<'i>>>, module: Node<ModuleBinding<'i>> },
        RecursiveModules { marks: Option<Node<Marks<'i>>>, modules: Vec<Node<ModuleBinding<'i>>> },
        ModuleType { marks: Option<Node<Marks<'i>>>, name: &'i str, r#type: Option<Node<ModuleType<'i>>>,
        after: Vec<Node<ItemAttribute<'i>>> }, Open { shadows: bool, marks: Option<Node<Marks<'i>>>,
        module: Node<ModuleExpr<'i>>, after: Vec<Node<ItemAttribute<'i>>> },
        Include { marks: Option<Node<Marks<'i>>>, module: Node<ModuleExpr<'i>>, after: Vec<Node<ItemAttribute<'i>>> },
        Extension { extension: Node<ItemExtension<'i>>, after: Vec<Node<ItemAttribute<'i>>> },
        Attribute(Node<FloatingAttribute<'i>>) };
}

structs! {
    ModulePath<'i> { modules: Vec<&'i str>, name: &'i str };
    ClassPath<'i> { modules: Vec<&'i str>, name: &'i str };
    ExtendedPath<'i> { modules: Vec<Node<Application<'i>>>, last: Node<Application<'i>> };
    Application<'i> { name: &'i str, arguments: Vec<Node<ExtendedPath<'i>>> };
    TypePath<'i> { modules: Vec<Node<Application<'i>>>, name: &'i str };
    ModuleTypePath<'i> { modules: Vec<Node<Application<'i>>>, name: &'i str };
    Attribute<'i> { name: Vec<&'i str>, payload: Node<Payload<'i>> };
    ItemAttribute<'i> { name: Vec<&'i str>, payload: Node<Payload<'i>> };
    FloatingAttribute<'i> { name: Vec<&'i str>, payload: Node<Payload<'i>> };
    PolyType<'i> { variables: Option<Vec<&'i str>>, body: Node<Type<'i>> };
    FieldType<'i> { variables: Option<Vec<&'i str>>, body: Node<Type<'i>> };
    PackageConstraint<'i> { modules: Vec<&'i str>, name: &'i str, r#type: Node<Type<'i>> };
    FieldPattern<'i> { modules: Vec<&'i str>, name: &'i str, r#type: Option<Node<Type<'i>>>,
        pattern: Option<Node<Pattern<'i>>> };
    FieldValue<'i> { modules: Vec<&'i str>, name: &'i str, annotation: Option<Node<Annotation<'i>>>,
        value: Option<Node<Expr<'i>>> };
    VariableValue<'i> { name: &'i str, value: Option<Node<Expr<'i>>> };
    TypeDeclaration<'i> { attributes: Vec<Node<Attribute<'i>>>, parameters: Option<Node<TypeParameters<'i>>>,
        name: &'i str, definition: Option<Node<TypeDefinition<'i>>>, constraints: Vec<Node<TypeConstraint<'i>>>,
        after: Vec<Node<ItemAttribute<'i>>> };
    TypeSubstitution<'i> { attributes: Vec<Node<Attribute<'i>>>, parameters: Option<Node<TypeParameters<'i>>>,
        name: &'i str, definition: Node<TypeDefinition<'i>>, constraints: Vec<Node<TypeConstraint<'i>>>,
        after: Vec<Node<ItemAttribute<'i>>> };
    ExtendedType<'i> { parameters: Option<Node<TypeParameters<'i>>>, path: Node<TypePath<'i>> };
    FieldDeclaration<'i> { mutable: bool, name: &'i str, r#type: Node<FieldType<'i>>,
        attributes: Vec<Node<Attribute<'i>>>, end: Node<FieldEnd<'i>> };
    TypeConstraint<'i> { left: Node<Type<'i>>, right: Node<Manifest<'i>>, attributes: Vec<Node<Attribute<'i>>> };
    SelfPattern<'i> { pattern: Node<Pattern<'i>>, r#type: Option<Node<Type<'i>>> };
    ClassHeader<'i> { attributes: Vec<Node<Attribute<'i>>>, r#virtual: bool,
        parameters: Option<Vec<Node<TypeParameter<'i>>>>, name: &'i str };
    ClassBinding<'i> { header: Node<ClassHeader<'i>>, parameters: Vec<Node<Parameter<'i>>>,
        r#type: Option<Node<ClassType<'i>>>, class: Node<ClassExpr<'i>>, after: Vec<Node<ItemAttribute<'i>>> };
    ClassSpecification<'i> { header: Node<ClassHeader<'i>>, r#type: Node<ClassType<'i>>,
        after: Vec<Node<ItemAttribute<'i>>> };
    ClassTypeDeclaration<'i> { header: Node<ClassHeader<'i>>, r#type: Node<ClassType<'i>>,
        after: Vec<Node<ItemAttribute<'i>>> };
    Interface<'i> { items: Vec<Node<Specification<'i>>> };
    ModuleDeclaration<'i> { attributes: Vec<Node<Attribute<'i>>>, name: &'i str, r#type: Node<ModuleType<'i>>,
        after: Vec<Node<ItemAttribute<'i>>> };
    Implementation<'i> { evaluation: Option<Node<Evaluation<'i>>>, items: Vec<Node<Definition<'i>>>,
        phrases: Vec<Node<Phrase<'i>>> };
    Phrase<'i> { evaluation: Option<Node<Evaluation<'i>>>, items: Vec<Node<Definition<'i>>> };
    Evaluation<'i> { value: Node<Body<'i>>, after: Vec<Node<ItemAttribute<'i>>> };
    ModuleBinding<'i> { attributes: Vec<Node<Attribute<'i>>>, name: &'i str,
        parameters: Vec<Node<FunctorParameter<'i>>>, signature: Option<Node<ModuleType<'i>>>,
        module: Node<ModuleExpr<'i>>, after: Vec<Node<ItemAttribute<'i>>> };
}

entry_points! {
    Interface<'i>; Implementation<'i>;
}
