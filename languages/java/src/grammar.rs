//! The grammar of Java 17. Sections follow the chapters of the language specification.

bindwise::grammar! {
    #![unicode_escapes]
    #![word_characters(r"[\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mn}\p{Mc}\p{Cf}\x00-\x08\x0E-\x1B\x7F-\x9F]")]
    #![format(no_space_after("@"), no_space_before("...", Brackets, Diamond, Arguments), space_before(Generics))]
    #![format(block(Directive, Member, Case), wrap(Implements, Permits, Throws), hug("new"))]

    /// The grammar of Java, to extend or embed.
    export Java;

    // Lexical structure

    skip r"[ \t\f\r\n]+";
    skip LineComment;
    skip BlockComment;
    token LineComment = r"//[^\r\n]*";
    token BlockComment = r"/\*[^*]*\*+([^*/][^*]*\*+)*/";

    soft "var", "yield", "record", "sealed", "non-sealed", "permits";
    soft "open", "module", "requires", "transitive", "exports", "opens", "to", "uses", "provides", "with";

    token Letter = r"[\p{L}\p{Nl}\p{Sc}\p{Pc}]";
    token LetterOrDigit = r"[\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mn}\p{Mc}\p{Cf}\x00-\x08\x0E-\x1B\x7F-\x9F]";
    #[display_name("a name")]
    token Id = (Letter LetterOrDigit*) - keywords - "const" - "goto" - "_";
    #[display_name("a name")]
    token TypeId = Id - "var" - "yield" - "record" - "sealed" - "permits";

    token Digits = r"[0-9](_*[0-9])*";
    token HexDigits = r"[0-9a-fA-F](_*[0-9a-fA-F])*";
    token Exponent = r"[eE][+-]?" Digits;
    #[display_name("an integer")]
    token Integer = (r"0(_*[0-7])*" | r"[1-9](_*[0-9])*" | r"0[xX]" HexDigits | r"0[bB][01](_*[01])*") r"[lL]"?;
    #[display_name("a number")]
    token Float = (Digits "." Digits? | "." Digits) Exponent? r"[fFdD]"?
        | Digits (Exponent r"[fFdD]"? | r"[fFdD]")
        | r"0[xX]" (HexDigits "."? | HexDigits? "." HexDigits) r"[pP][+-]?" Digits r"[fFdD]"?;

    token Escape = r#"\\([btnfrs"'\\]|[0-3]?[0-7]?[0-7])"#;
    #[display_name("a character")]
    token Character = "'" (r"[^'\\\r\n]" | Escape) "'";
    #[display_name("a string")]
    token Quoted = "\"" (r#"[^"\\\r\n]"# | Escape)* "\"";
    #[display_name("a text block")]
    token TextBlock = r#""""[ \t\f]*[\r\n]"# (r#""{0,2}"# (r#"[^"\\]"# | Escape | r"\\[\r\n]"))* "\"\"\"";

    // As single tokens, these tell `a[]` from `a[i]` and `A<>` from `A<B>` at once.
    token Blank = (r"[ \t\f\r\n]" | LineComment r"[\r\n]" | BlockComment)+;
    token Brackets = "[" Blank? "]";
    token Diamond = "<" Blank? ">";

    // Names

    /// Identifiers with dots between them. Only the declarations in scope tell whether a part is a
    /// package, a type or a variable.
    pub Name {
        Simple = TypeId;
        /// A word that can name anything but a type.
        Contextual = ("var" | "record" | "sealed" | "permits");
        /// `yield`, which can name neither a type nor the method of an unqualified call.
        Yield = "yield" !"(";
        Qualified = qualifier:Name "." name:Id;
    }

    // Types

    /// A type, or `void`.
    pub Type {
        Primitive = ("boolean" | "byte" | "short" | "int" | "long" | "char" | "float" | "double");
        Void = "void";
        /// `java.util.List`
        Named = Name - (Contextual, Yield) !"<";
        /// `java.util.List<T>`
        Generic = name:Name - (Contextual, Yield) arguments:TypeArguments;
        /// `java.util.@A List<T>`
        Qualified = qualifier:Name "." annotations:Annotation+ member:MemberType;
        /// `Outer<T>.Inner<U>`
        Member = outer:Type - (Primitive, Void, Named, Array) "." annotations:Annotation* member:MemberType;
        Array = element:Type - Void dimension:Dimension;
        /// `@A int[]`. At the start of a declaration, annotations are modifiers instead.
        Annotated = annotations:Annotation+ type:Type - Annotated;
    }
    priority Type: (Member, Array) > Annotated;

    /// What follows the dot in a type.
    #[display_name("a name")]
    MemberType {
        Named = TypeId !"<";
        Generic = name:TypeId arguments:TypeArguments;
    }

    /// `@A []`
    Dimension = annotations:Annotation* brackets:Brackets;

    /// `<A, ? extends B>`
    TypeArguments = "<" arguments:TypeArgument ++ "," ">";

    /// A type or a wildcard.
    TypeArgument {
        Type = Type;
        Wildcard = annotations:Annotation* "?";
        Extends = annotations:Annotation* "?" "extends" bound:Type;
        Super = annotations:Annotation* "?" "super" bound:Type;
    }

    /// `<T, U extends A & B>`
    TypeParameters = "<" parameters:TypeParameter ++ "," ">";

    /// `U extends A & B`
    TypeParameter = annotations:Annotation* name:TypeId bounds:("extends" Type ++ "&")?;

    // Packages and modules

    /// A source file.
    #[format(line_before(imports, types, module))]
    pub CompilationUnit = package:Package? ";"* imports:(Import ";"*)* types:(TypeDeclaration ";"*)*
        module:Module? "\x1A"?;

    /// `package a.b;`
    Package = annotations:Annotation* "package" name:Name ";";

    /// `import a.b.C;`, or `import a.b.*;` with the name `*`.
    Import = "import" is_static:"static"? qualifier:Name "." name:(Id | "*") ";";

    /// The declaration in a `module-info.java`.
    Module = annotations:Annotation* is_open:"open"? "module" name:Name "{" directives:Directive* "}";

    /// One line of a module declaration.
    Directive {
        Requires = "requires" modifiers:("transitive" | "static")* module:Name ";";
        #[format(wrap(to))]
        Exports = "exports" package:Name to:("to" Name ++ ",")? ";";
        #[format(wrap(to))]
        Opens = "opens" package:Name to:("to" Name ++ ",")? ";";
        Uses = "uses" service:Name ";";
        #[format(wrap("with"))]
        Provides = "provides" service:Name "with" providers:Name ++ "," ";";
    }

    // Classes and interfaces

    /// A class or an interface of any kind, at the top level, as a member or in a block.
    TypeDeclaration {
        Class = modifiers:Modifier* "class" name:TypeId type_parameters:TypeParameters?
            extends:("extends" Type)? implements:Implements? permits:Permits? body:ClassBody;
        Enum = modifiers:Modifier* "enum" name:TypeId implements:Implements? body:EnumBody;
        Record = modifiers:Modifier* "record" name:TypeId type_parameters:TypeParameters?
            "(" components:Parameter - Receiver ** "," ")" implements:Implements? body:RecordBody;
        Interface = modifiers:Modifier* "interface" name:TypeId type_parameters:TypeParameters?
            extends:("extends" Type ++ ",")? permits:Permits? body:InterfaceBody;
        Annotation = modifiers:Modifier* "@" "interface" name:TypeId type_parameters:TypeParameters?
            extends:("extends" Type ++ ",")? body:InterfaceBody;
    }

    /// A modifier of a type or a member.
    Modifier {
        #[format(line_after(Annotation))]
        Annotation = Annotation;
        Public = "public";
        Protected = "protected";
        Private = "private";
        Abstract = "abstract";
        Static = "static";
        Final = "final";
        Sealed = "sealed";
        NonSealed = "non-sealed";
        Default = "default";
        Synchronized = "synchronized";
        Native = "native";
        Transient = "transient";
        Volatile = "volatile";
        Strictfp = "strictfp";
    }

    /// `implements A, B`
    Implements = "implements" types:Type ++ ",";

    /// `permits A, B`
    Permits = "permits" names:Name ++ ",";

    /// The members of a class, in braces.
    ClassBody = "{" members:Member - CompactConstructor* "}";

    /// The members of a record, in braces.
    RecordBody = "{" members:Member* "}";

    /// The members of an interface, in braces.
    InterfaceBody = "{" members:Member - (Initializer, Constructor, CompactConstructor)* "}";

    /// The constants and members of an enum, in braces.
    #[format(block(constants))]
    EnumBody = "{" constants:EnumConstant ** "," ","? members:(";" Member - CompactConstructor*)? "}";

    /// `@A RED(1) { .. }`
    EnumConstant = annotations:Annotation* name:(TypeId | "var" | "yield" | "record" | "sealed" | "permits")
        arguments:Arguments? body:ClassBody?;

    /// A declaration in the body of a type.
    #[display_name("a field, a method or a class")]
    pub Member {
        Field = modifiers:Modifier* type:Type - (Annotated, Void) declarators:Declarator ++ "," ";";
        Method = modifiers:Modifier* generics:Generics? result:Type - Annotated name:Id parameters:Parameters
            dimensions:Dimension* throws:Throws? body:MethodBody;
        Constructor = modifiers:Modifier* generics:Generics? name:TypeId parameters:Parameters
            throws:Throws? body:MethodBody;
        /// A record's constructor with no parameter list.
        CompactConstructor = modifiers:Modifier* generics:Generics? name:TypeId body:Block;
        Initializer = is_static:"static"? body:Block;
        Type = TypeDeclaration;
        Empty = ";";
    }

    /// The type parameters of a method, and the annotations between them and its result.
    #[display_name("type parameters")]
    Generics = parameters:TypeParameters annotations:Annotation*;

    /// `(int a, String... b)`
    Parameters = "(" parameters:Parameter ** "," ")";

    /// A parameter of a method or a lambda, or a component of a record.
    Parameter {
        Single = modifiers:VariableModifier* type:Type - Annotated name:Id dimensions:Dimension*;
        Variadic = modifiers:VariableModifier* type:Type - Annotated annotations:Annotation* "..." name:Id &")";
        /// `Outer Outer.this`
        Receiver = modifiers:VariableModifier* type:Type - Annotated qualifier:(Id ".")* "this";
    }

    /// `throws A, B`
    Throws = "throws" types:Type - (Primitive, Void, Generic, Array) ++ ",";

    /// What ends a method.
    MethodBody {
        Block = Block;
        Absent = ";";
        /// The default value of an annotation's element.
        Default = "default" ElementValue ";";
    }

    // Variables

    /// A modifier of a parameter or a local variable.
    VariableModifier {
        Annotation = Annotation;
        Final = "final";
    }

    /// `a[] = {1, 2}`
    #[format(wrap(Initializer))]
    #[display_name("a name")]
    Declarator = name:Id dimensions:Dimension* value:("=" Initializer)?;

    /// The first value of a variable.
    Initializer {
        Expr = Expr;
        Array = ArrayInitializer;
    }

    /// `{1, 2}`
    #[format(fill(elements), no_space_after("{"), no_space_before("}"))]
    ArrayInitializer = "{" elements:Initializer ** "," ","? "}";

    /// A declaration of local variables, without its semicolon.
    #[display_name("a declaration")]
    Locals {
        Typed = modifiers:VariableModifier* type:Type - (Annotated, Void) declarators:Declarator ++ ",";
        Inferred = modifiers:VariableModifier* "var" name:Id value:("=" Initializer)?;
    }

    /// The variable that a loop, a resource or a lambda declares.
    #[display_name("a declaration")]
    Variable {
        Typed = modifiers:VariableModifier* type:Type - (Annotated, Void) name:Id dimensions:Dimension*;
        Inferred = modifiers:VariableModifier* "var" name:Id;
    }

    // Annotations

    /// `@A`, `@A(1)` or `@A(b = 1)`
    Annotation = "@" name:Name elements:("(" Element ** "," ")")?;

    /// An argument of an annotation.
    Element {
        Named = name:Name - Qualified "=" value:ElementValue;
        Unnamed = ElementValue;
    }

    /// The value of an annotation's element.
    #[display_name("a value")]
    ElementValue {
        Expr = !"@" Expr - (Assign, CompoundAssign);
        Annotation = Annotation;
        #[format(no_space_after("{"), no_space_before("}"))]
        Array = "{" ElementValue ** "," ","? "}";
    }

    // Statements

    /// Statements in braces.
    #[format(block(statements))]
    Block = "{" statements:Stmt* "}";

    alias Substatement = Stmt - (Locals, Type);

    /// A statement, or a declaration in a block.
    pub Stmt {
        Locals = Locals ";";
        Type = &("@" | "final" | "abstract" | "strictfp" | "class" | "interface" | "enum" | "record") TypeDeclaration;
        Block = Block;
        Empty = ";";
        Expr = !"switch" Effect ";";
        Labeled = label:Name - Qualified ":" body:Substatement;
        #[longest]
        #[format(nest(condition), wrap(Stmt), break_before(otherwise))]
        If = "if" "(" condition:Expr ")" then:Substatement otherwise:("else" Substatement)?;
        #[format(space_before(":"))]
        Assert = "assert" condition:Expr message:(":" Expr)? ";";
        Switch = "switch" "(" selector:Expr ")" "{" cases:Case - Value* "}";
        #[format(nest(condition), wrap(body))]
        While = "while" "(" condition:Expr ")" body:Substatement;
        Do = "do" body:Substatement "while" "(" condition:Expr ")" ";";
        #[format(wrap(body))]
        For = "for" "(" init:ForInit? ";" condition:Expr? ";" update:Effect ** "," ")" body:Substatement;
        #[format(space_before(":"), wrap(body))]
        ForEach = "for" "(" variable:Variable ":" iterable:Expr ")" body:Substatement;
        Break = "break" label:Id? ";";
        Continue = "continue" label:Id? ";";
        Return = "return" value:Expr? ";";
        // `yield -a = b;` could also assign to a difference.
        #[prefer]
        Yield = "yield" value:Expr ";";
        Throw = "throw" exception:Expr ";";
        Synchronized = "synchronized" "(" lock:Expr ")" body:Block;
        Try = "try" body:Block &("catch" | "finally") catches:Catch* finally:("finally" Block)?;
        TryWith = "try" "(" resources:Resource ++? ";" ")" body:Block catches:Catch* finally:("finally" Block)?;
    }

    /// An expression that may stand as a statement: an assignment, an increment, a call or a `new`.
    #[display_name("a statement")]
    Effect = !"@" expr:EffectOrVariable - (Class, Name, This, Field);

    alias EffectOrVariable = Expr - (
        Integer, Float, Character, String, TextBlock, Boolean, Null, Super, Parenthesized, Switch, NewArray,
        NewArrayOf, Index, MethodReference, TypeReference, Unary, Cast, Multiplicative, Additive, Shift,
        Relational, InstanceOf, Equality, BitAnd, BitXor, BitOr, And, Or, Conditional, Lambda
    );

    /// The first clause of a `for`.
    #[display_name("a statement")]
    ForInit {
        Locals = Locals;
        Effects = Effect ++ ",";
    }

    /// One label of a switch, with what it leads to.
    Case {
        /// `case 1: f(); break;`
        #[format(block(body))]
        Statements = label:Label ":" body:Stmt*;
        Block = label:Label "->" body:Block;
        Throw = label:Label "->" "throw" exception:Expr ";";
        /// `case 1 -> f();` in a switch statement.
        Effect = label:Label "->" !"switch" effect:Effect ";";
        /// `case 1 -> 2;` in a switch expression.
        Value = label:Label "->" value:Expr ";";
    }

    /// `case 1, 2` or `default`
    Label {
        Case = "case" Expr -- Lambda ++ ",";
        Default = "default";
    }

    /// `catch (A | B e) { .. }`
    Catch = "catch" "(" modifiers:VariableModifier* !"@" types:Type ++ "|" name:Id dimensions:Dimension* ")"
        body:Block;

    /// What a `try` closes.
    Resource {
        Declared = variable:Variable "=" value:Initializer;
        /// A name, a field or `this`.
        Existing = !"@" EffectOrVariable
            - (New, Call, MethodCall, GenericCall, ThisCall, SuperCall, Postfix, Prefix, Assign, CompoundAssign);
    }

    // Expressions

    // What may stand before `.`, `[` and `::`. Priorities rule out the operators that end in an operand.
    alias Primary = Expr - (Switch, Postfix, InstanceOf);

    /// An expression. Literals and operators keep their source text.
    pub Expr {
        Integer = Integer;
        Float = Float;
        Character = Character;
        String = Quoted;
        TextBlock = TextBlock;
        Boolean = ("true" | "false");
        Null = "null";
        Class = ClassLiteral;
        /// `a` or `a.b.c`
        Name = Name;
        This = qualifier:(Name ".")? "this";
        Super = qualifier:(Name ".")? "super" &("." | "::");
        Parenthesized = "(" Expr ")";
        Switch = "switch" "(" selector:Expr ")" "{" cases:Case - Effect* "}";

        /// `new A<>(b) { .. }` or `a.new B()`
        New = outer:Receiver? "new" type_arguments:TypeArguments? class:Instantiated arguments:Arguments
            body:ClassBody?;
        /// `new int[2][]`
        NewArray = "new" annotations:Annotation* element:Type - (Void, Array, Annotated) lengths:Length+
            dimensions:Dimension*;
        /// `new int[] {1, 2}`
        NewArrayOf = "new" annotations:Annotation* element:Type - (Void, Array, Annotated) dimensions:Dimension+
            values:ArrayInitializer;

        /// `f().b`, where `a.b` is a `Name`.
        Field = object:Primary - Name "." name:Id;
        Index = array:Primary - NewArray "[" index:Expr "]";
        /// `f(x)` or `a.b.f(x)`
        Call = name:Name arguments:Arguments;
        /// `g().f(x)`, on anything but a name.
        #[format(wrap("."))]
        MethodCall = object:Primary - Name "." name:Id arguments:Arguments;
        /// `a.<T>f(x)`
        #[format(no_space_before(name))]
        GenericCall = receiver:Receiver type_arguments:TypeArguments name:Id arguments:Arguments;
        ThisCall = type_arguments:TypeArguments? "this" arguments:Arguments;
        SuperCall = outer:Receiver? type_arguments:TypeArguments? "super" arguments:Arguments;
        /// `a.b::f` or `A::new`
        MethodReference = object:Primary "::" type_arguments:TypeArguments? name:(Id | "new");
        /// `A<T>::f` or `int[]::new`, on a type that is more than a name.
        TypeReference = type:Type - (Named, Void) "::" type_arguments:TypeArguments? name:(Id | "new");

        Postfix = operand:Expr - (Switch, InstanceOf) operator:("++" | "--");
        Prefix = operator:("++" | "--") operand:Expr;
        Unary = operator:("+" | "-" | "~" | "!") operand:Expr;
        Cast = target:CastTarget operand:Expr;
        Multiplicative = left:Expr operator:("*" | "/" | "%") right:Expr;
        Additive = left:Expr operator:("+" | "-") right:Expr;
        Shift = left:Expr operator:("<<" | ">>" | ">>>") right:Expr;
        Relational = left:Expr operator:("<" | ">" | "<=" | ">=") right:Expr;
        InstanceOf = operand:Expr "instanceof" ~ !LetterOrDigit
            modifiers:VariableModifier* type:Type - Annotated binding:Id?;
        Equality = left:Expr operator:("==" | "!=") right:Expr;
        BitAnd = left:Expr "&" right:Expr;
        BitXor = left:Expr "^" right:Expr;
        BitOr = left:Expr "|" right:Expr;
        And = left:Expr "&&" right:Expr;
        Or = left:Expr "||" right:Expr;
        Conditional = condition:Expr "?" then:Expr ":" otherwise:Expr;
        // `A<B> c = d;` declares a variable.
        Assign = target:Expr - Relational "=" value:Expr;
        CompoundAssign = target:Expr
            operator:("*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | ">>>=" | "&=" | "^=" | "|=") value:Expr;
        Lambda = parameters:LambdaParameters "->" body:LambdaBody;
    }

    priority Expr: (New, Field, Index, MethodCall, GenericCall, SuperCall, MethodReference, Postfix)
        > (Prefix, Unary, Cast)
        > left(Multiplicative) > left(Additive) > left(Shift) > left(Relational, InstanceOf) > left(Equality)
        > left(BitAnd) > left(BitXor) > left(BitOr) > left(And) > left(Or)
        > right(Conditional) > right(Assign, CompoundAssign) > Lambda;

    /// `A.class` or `int[].class`
    #[display_name("an expression")]
    ClassLiteral {
        Named = Name "." "class";
        /// A primitive type, an array type or `void`.
        Other = Type - (Named, Generic, Qualified, Member, Annotated) "." "class";
    }

    /// What stands before the dot in `a.new B()`, `a.<T>f()` and `a.super()`.
    #[display_name("an expression")]
    Receiver {
        Name = Name ".";
        Expr = Primary - Name ".";
    }

    /// The class after `new`.
    #[display_name("a type")]
    Instantiated = annotations:Annotation* type:Type - (Primitive, Void, Array, Annotated) diamond:Diamond?;

    /// `@A [2]`
    #[format(no_space_before("["))]
    Length = annotations:Annotation* "[" length:Expr "]";

    /// `(a, b)`
    Arguments = "(" values:Expr ** "," ")";

    /// The parentheses of a cast. `(a) - b` is a subtraction, and `(int) - b` a cast.
    #[display_name("a type")]
    CastTarget {
        Plain = "(" type:Type bounds:("&" Type)* ")" !("+" | "-" | "++" | "--" | "<");
        BeforeSign = "(" type:Type - Named bounds:("&" Type)* ")" &("+" | "-" | "++" | "--");
    }

    /// What stands before the arrow of a lambda.
    LambdaParameters {
        /// `a`
        Bare = Name - Qualified;
        /// `(a, b)`
        Untyped = "(" Name - Qualified ++ "," ")";
        /// `(int a, int b)` or `()`
        Typed = "(" Parameter - Receiver ** "," ")";
        /// `(var a, var b)`
        Inferred = "(" Variable - Typed ++ "," ")";
    }

    /// What follows the arrow of a lambda.
    LambdaBody {
        Expr = Expr;
        Block = Block;
    }
}
