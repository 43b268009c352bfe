//! The grammar, in the order of the manual's chapter on the language.

bindwise::grammar! {
    #![deny(unproven)]
    #![word_characters(r"[A-Za-z0-9_']")]
    #![format(indent = 2, line_before("and"), hug("begin", "struct", "sig", "object", "fun"))]
    #![format(no_space_after("`", "'", "[@", "[@@", "[@@@", "[%", "[%%", Label, OptionalLabel, sigil))]
    #![format(space_before(":", payload, Operator), space_after(Operator), no_space_before(shadows))]

    /// The grammar of OCaml, to extend or embed.
    export OCaml;

    // Layout
    skip r"[ \t\f\n]+";
    skip r"\r+\n";
    skip "(*" (CommentText | "(*" NestedComment)* "*)";
    // A line directive begins its line, and its number has to fit an `int`.
    skip r"(?m:^)#[ \t]*0*[1-4]?[0-9]{1,18}[ \t]*" DirectiveRest;

    token DirectiveRest = r#""[^"\r\n]*"[^\r\n]*"#;
    token NestedComment = (CommentText | "(*" NestedComment)* "*)";
    // A comment holds names, strings and characters whole, so that `(* "*)" '"' *)` is one.
    token CommentText = r#"[^(*"'{A-Za-z_]"# | "(" !"*" | "*" !")"
        | r"[A-Za-z_]" NameCharacter* !NameCharacter
        | r#"(?s)"([^"\\]|\\.)*""#
        | "'" CommentCharacter
        | "'" !r"[A-Za-z_]" !CommentCharacter
        | r"'[A-Za-z_]" !"'" NameCharacter* !NameCharacter
        | "{" (r"%%?" QuotedName)? QuotedRest
        | "{" !r"[%a-z_|]"
        | "{" &r"[%a-z_|]" !(CommentDelimiter? "|");
    token CommentCharacter = (PlainCharacter | r"\\[0-9]{3}")? "'";
    token CommentDelimiter = r"%%?" DottedName r"([ \t\f]+[a-z_]*)?" | r"[a-z_]+";

    // Names and constants
    token NameCharacter = r"[A-Za-z0-9_']";
    token Lowercase = r"[a-z_][A-Za-z0-9_']*" - keywords;
    token Capitalized = r"[A-Z][A-Za-z0-9_']*";
    token AttributeWord = r"[A-Za-z_][A-Za-z0-9_']*" - "_" - "mod" - "land" - "lor" - "lxor" - "lsl" - "lsr" - "asr";
    token DottedName = r"[A-Za-z_][A-Za-z0-9_']*(\.[A-Za-z_][A-Za-z0-9_']*)*";
    token Label = r"~[a-z_][A-Za-z0-9_']*:";
    token OptionalLabel = r"\?[a-z_][A-Za-z0-9_']*:";

    token Int = ((Decimal | Hexadecimal) !"." | r"0[oO][0-7][0-7_]*|0[bB][01][01_]*") r"[G-Zg-z]"? !NameCharacter;
    token Float = (
        Decimal (r"\.[0-9_]*" | r"(\.[0-9_]*)?[eE][+-]?" Decimal)
        | Hexadecimal (r"\.[0-9A-Fa-f_]*" | r"(\.[0-9A-Fa-f_]*)?[pP][+-]?" Decimal)
    ) r"[G-Zg-z]"? !NameCharacter;
    token Decimal = r"[0-9][0-9_]*";
    token Hexadecimal = r"0[xX][0-9A-Fa-f][0-9A-Fa-f_]*";

    token Char = "'" (PlainCharacter | r"\\([01][0-9][0-9]|2[0-4][0-9]|25[0-5])") "'";
    token PlainCharacter = r#"[\x00-\x7F--['\\\r\n]]|\r*\n|\\([\\'"ntbr ]|o[0-3][0-7]{2}|x[0-9A-Fa-f]{2})"#;
    token String = "\"" (r#"[^"\\]"# | r"\\[^2-9ou]" | "\\" &r"[2-9ou]" !OutOfRange)* "\""
        // The lookahead keeps most braces from the slower search that a back-reference needs.
        | "{" &r"[a-z_|]" QuotedRest;
    token OutOfRange = r"25[6-9]|2[6-9][0-9]|[3-9][0-9][0-9]|o[4-7][0-7][0-7]"
        | r"u\{([[:xdigit:]]{7,}|(1[[:xdigit:]--0]|[[:xdigit:]--01][[:xdigit:]])[[:xdigit:]]{4})\}"
        | r"u\{0{0,2}[dD][89A-Fa-f][[:xdigit:]]{2}\}";
    #[example("{%sql|text|}")]
    token QuotedExtension = "{%" QuotedName QuotedRest;
    #[example("{%%sql|text|}")]
    token QuotedItemExtension = "{%%" QuotedName QuotedRest;
    token QuotedName = DottedName (r"[ \t\f]+" | &"|");
    token QuotedRest = delimiter:r"[a-z_]*" "|" r"(?s).*?" "|" delimiter "}";

    // An operator's first characters decide its priority.
    token Symbol = r"[!$%&*+./:<=>?@^|~-]";
    token PrefixSymbol = (r"[!?~]" (Symbol | "#")+) - keywords;
    token HashSymbol = "#" (Symbol | "#")+;
    token PowerSymbol = "**" Symbol*;
    token ProductSymbol = ("*" !"*" Symbol* | r"[/%]" Symbol*) - keywords;
    token SumSymbol = (r"[+-]" Symbol*) - keywords;
    token ConcatSymbol = r"[@^]" Symbol*;
    token CompareSymbol = (r"[=<>|&$]" Symbol*) - keywords;
    // Where nothing can be assigned to, `<-` must not pass for `<` and a sign.
    token Less = "<" !"-";
    token DotSymbol = r"\.[!$%&*+/:=>?@^|-]" Symbol*;
    token LetSymbol = r"let[$&*+/<=>@^|-][!$%&*+/:=>?@^|-]*";
    token AndSymbol = r"and[$&*+/<=>@^|-][!$%&*+/:=>?@^|-]*";

    alias Name = (Lowercase | Capitalized);
    alias ModuleName = (Capitalized | "_");
    alias Tag = ("`" Name);
    alias TypeVariable = ("'" Name);
    alias Qualifier = (Capitalized ".")*;

    /// The name of a value.
    ValueName {
        Word = Lowercase;
        Operator = "(" ~ !"*" Operator ")";
    }
    /// An operator as a name. A `*` cannot touch the `(` before it, as that opens a comment.
    Operator {
        Symbol = (
            PrefixSymbol | HashSymbol | PowerSymbol | ProductSymbol | SumSymbol | ConcatSymbol | CompareSymbol
            | LetSymbol | AndSymbol | "!" | "*" | "%" | "+" | "+." | "+=" | "-" | "-." | "=" | "!=" | "<" | ">" | "&"
            | "&&" | "||" | ":=" | "or" | "mod" | "land" | "lor" | "lxor" | "lsl" | "lsr" | "asr"
        );
        Parentheses = symbol:DotSymbol "(" several:(";" "..")? ")" assigns:"<-"?;
        Brackets = symbol:DotSymbol "[" several:(";" "..")? "]" assigns:"<-"?;
        Braces = symbol:DotSymbol "{" several:(";" "..")? "}" assigns:"<-"?;
    }
    /// A constructor where it is declared.
    ConstructorName {
        Word = Capitalized;
        Cons = "(" "::" ")";
        Nil = "[" "]";
        Unit = "(" ")";
        True = "true";
        False = "false";
    }
    /// A constructor where it is used.
    Constructor {
        Named = modules:Qualifier name:Capitalized !".";
        Cons = modules:Qualifier "(" "::" ")";
        Nil = "[" "]";
        Unit = "(" ")";
        True = "true";
        False = "false";
    }
    /// `A.B`
    ModulePath = modules:Qualifier name:Capitalized;
    /// `A.c`
    ClassPath = modules:Qualifier name:Lowercase;
    /// `A.F(B)`: the path of a module, in which functors may be applied.
    ExtendedPath = modules:(Application ".")* last:Application;
    /// One step of a path, as in `F(A)(B)` or a plain `M`.
    Application = name:Capitalized arguments:("(" ExtendedPath ")")*;
    /// The path of a type or a class type.
    TypePath = modules:(Application ".")* name:Lowercase;
    /// The path of a module type.
    ModuleTypePath = modules:(Application ".")* name:Name;

    // Attributes and extensions
    alias AttributeName = AttributeWord ++ ".";

    /// `[@name payload]`
    Attribute = "[@" name:AttributeName payload:Payload "]";
    /// `[@@name payload]`
    ItemAttribute = "[@@" name:AttributeName payload:Payload "]";
    /// `[@@@name payload]`
    FloatingAttribute = "[@@@" name:AttributeName payload:Payload "]";
    /// `[%name payload]` or `{%name|text|}`
    Extension {
        Bracketed = "[%" name:AttributeName payload:Payload "]";
        Quoted = QuotedExtension;
    }
    /// `[%%name payload]` or `{%%name|text|}`
    ItemExtension {
        Bracketed = "[%%" name:AttributeName payload:Payload "]";
        Quoted = QuotedItemExtension;
    }
    /// What an attribute or an extension holds.
    Payload {
        Structure = Implementation;
        Signature = ":" Interface;
        Type = ":" Type;
        Pattern = "?" pattern:Pattern guard:("when" Body)?;
    }
    /// What may follow a keyword, as in `match%lwt[@inline]`.
    Marks {
        #[format(no_space_before("%"), no_space_after("%"))]
        Extension = "%" name:AttributeName attributes:Attribute*;
        Attributes = Attribute+;
    }

    // Types
    alias PlainType = Type - Attributed;
    alias ProductType = PlainType - (Arrow, Alias);
    alias SimpleType = ProductType - Tuple;

    /// A type expression.
    Type {
        Any = "_";
        Variable = TypeVariable;
        Named = TypePath;
        _ = "(" Type ")";
        Apply = argument:SimpleType path:TypePath;
        ApplyMany = "(" first:Type "," rest:Type ++ "," ")" path:TypePath;
        Class = argument:SimpleType? "#" path:TypePath;
        ClassMany = "(" first:Type "," rest:Type ++ "," ")" "#" path:TypePath;
        // The compiler reads `>]` and `>}` as one token each.
        #[format(space_before("<", ">"), space_after("<"))]
        Object = "<" methods:MethodType* open:".."? ">" ~ !("]" | "}");
        #[format(break_before("|"))]
        Variant = "[" &("`" | "|") "|"? rows:Row ++ "|" "]";
        Union = "[" first:Type "|" rest:Row ++ "|" "]";
        AtLeast = "[>" rows:("|"? Row ++ "|")? "]";
        AtMost = "[<" "|"? rows:Row ++ "|" required:(">" Tag+)? "]";
        Package = "(" "module" marks:Marks? signature:PackageType ")";
        Extension = Extension;
        Tuple = first:SimpleType rest:("*" SimpleType)+;
        #[format(break_before(result))]
        Arrow = label:ArrowLabel? parameter:ProductType "->" result:Type;
        Alias = type:PlainType "as" variable:TypeVariable;
        Attributed = type:Type attribute:Attribute;
    }
    priority Type: Arrow > (Alias, Attributed);

    /// The label of a parameter, in a function's type. A `Joined` one is `?name:`, as one token.
    #[format(no_space_before(":"), no_space_after(":", "?"))]
    ArrowLabel {
        Required = Lowercase ":";
        Optional = "?" Lowercase ":";
        Joined = OptionalLabel;
    }
    /// One alternative of a polymorphic variant type.
    Row {
        Tag = tag:Tag attributes:Attribute*;
        Of = tag:Tag "of" also_constant:"&"? types:PlainType ++ "&" attributes:Attribute*;
        Inherit = Type;
    }
    /// One entry of an object type.
    MethodType {
        Method = name:Lowercase ":" type:FieldType attributes:Attribute* end:FieldEnd;
        Inherit = SimpleType &(";" | ">") ";"?;
    }
    /// `'a 'b. type`, or a type alone.
    #[format(space_after("."))]
    PolyType = variables:(TypeVariable+ ".")? body:Type;
    /// The same in a field, whose attributes are its own and not the type's.
    #[format(space_after("."))]
    FieldType = variables:(TypeVariable+ ".")? body:PlainType;
    /// What ends a field of a record type or an object type. Attributes after the `;` still belong to the field.
    FieldEnd {
        Last = &("}" | ">");
        Semicolon = ";" Attribute*;
    }
    /// The type of a first-class module.
    PackageType {
        Named = ModuleTypePath;
        _ = "(" PackageType ")";
        With = base:PackageType - With "with" types:PackageConstraint ++ "and";
        Attributed = type:PackageType attribute:Attribute;
    }
    /// `type M.t = int`
    PackageConstraint = "type" modules:Qualifier name:Lowercase "=" type:PlainType;
    /// `: type`, `:> type`, or both.
    Annotation {
        Type = ":" Type;
        Coercion = from:(":" Type)? ":>" to:Type;
    }

    // Patterns
    alias SimplePattern = Pattern
        - (Construct, Unpacking, Variant, Lazy, Exception, Cons, Attributed, Tuple, Or, Alias);

    /// A pattern.
    Pattern {
        Any = "_";
        Variable = Lowercase;
        Operator = "(" ~ !"*" Operator ")";
        Constant = Constant;
        Range = low:Constant ".." high:Constant;
        Constructor = Constructor;
        Tag = Tag;
        Tags = "#" TypePath;
        _ = "(" Pattern ")";
        Typed = "(" pattern:Pattern ":" type:Type ")";
        Module = "(" "module" marks:Marks? name:ModuleName signature:(":" PackageType)? ")";
        Record = "{" FieldPattern ++? ";" "}";
        PartialRecord = "{" FieldPattern ++ ";" ";" "_" ";"? "}";
        List = "[" Pattern ++? ";" "]";
        Array = "[|" Pattern **? ";" "|]";
        Open = modules:(Capitalized ".")+ &("(" | "[" | "[|" | "{")
            pattern:SimplePattern - (Operator, Typed, Module, Constructor::Cons);
        Extension = Extension;

        Construct = constructor:Constructor argument:Pattern;
        Unpacking = constructor:Constructor "(" "type" types:Lowercase+ ")" argument:SimplePattern;
        Variant = tag:Tag argument:Pattern;
        Lazy = "lazy" marks:Marks? pattern:SimplePattern;
        Exception = "exception" marks:Marks? pattern:Pattern;
        Cons = head:Pattern "::" tail:Pattern;
        Attributed = pattern:Pattern attribute:Attribute;
        Tuple = first:Pattern rest:("," Pattern)+;
        #[format(break_before("|"))]
        Or = left:Pattern "|" right:Pattern;
        Alias = pattern:Pattern "as" name:ValueName;
    }
    priority Pattern: (Construct, Variant, Exception) > right(Cons) > Attributed > Tuple > left(Or) > Alias;

    /// A constant in a pattern.
    #[format(no_space_after(sign))]
    Constant {
        Int = sign:("-" | "+")? digits:Int;
        Float = sign:("-" | "+")? digits:Float;
        Char = Char;
        String = String;
    }
    /// One field of a record pattern.
    FieldPattern = modules:Qualifier name:Lowercase type:(":" Type)? pattern:("=" Pattern)?;

    // Expressions
    // What can be an argument.
    alias Simple = Expr - (
        Apply, ApplyConstructor, ApplyTag, Construct, Variant, Assert, Lazy, Sign, Power, Product, Sum, Cons,
        Attributed, Concat, Compare, And, Or, Tuple, Assign, SetVariable, SetField, SetIndex, If, While, For, Object,
        Match, Try, Function, Fun, Let, LetOperator, LetOpen, LetModule, LetException
    );
    alias Labelled = (Label | OptionalLabel | "~" | "?");

    /// An expression.
    Expr {
        Value = modules:Qualifier name:Lowercase;
        Operator = modules:Qualifier "(" ~ !"*" name:Operator ")";
        Int = Int;
        Float = Float;
        Char = Char;
        String = String;
        Constructor = Constructor;
        Tag = Tag;
        #[format(nest(Expr))]
        _ = "(" Expr ")";
        #[format(block(Expr))]
        _ = "begin" Expr "end";
        #[format(nest(Body))]
        Sequence = "(" Body - Last ")";
        #[format(block(Body))]
        Block = "begin" Body - Last? "end";
        #[format(block(body))]
        MarkedBlock = "begin" marks:Marks body:Body? "end";
        Typed = "(" value:Body annotation:Annotation ")";
        Module = "(" "module" marks:Marks? module:ModuleExpr signature:(":" PackageType)? ")";
        List = "[" Expr ++? ";" "]";
        Array = "[|" Expr **? ";" "|]";
        Record = "{" FieldValue ++? ";" "}";
        Update = "{" record:Simple "with" fields:FieldValue ++? ";" "}";
        Copy = "{<" ">}";
        Override = "{<" VariableValue ++? ";" ">}";
        New = "new" marks:Marks? class:ClassPath;
        Extension = Extension;
        Open = modules:(Capitalized ".")+ &("(" | "[" | "[|" | "{" | "{<")
            body:Simple - (Operator, Typed, Constructor::Cons, Copy, Field, Index, Hash, Send);
        #[format(no_space_after(operator))]
        Prefix = operator:(PrefixSymbol | "!") operand:Simple;
        Field = record:Simple "." modules:Qualifier name:Lowercase;
        Index = container:Simple index:Index;
        Hash = left:Simple operator:HashSymbol right:Simple;
        #[format(no_space_before("#"), no_space_after("#"))]
        Send = object:Simple "#" method:Lowercase;

        #[format(wrap(arguments))]
        Apply = function:Simple - (Constructor, Tag) arguments:Argument+;
        ApplyConstructor = constructor:Constructor &Labelled arguments:Argument+;
        ApplyTag = tag:Tag &Labelled arguments:Argument+;
        Construct = constructor:Constructor argument:Simple;
        Variant = tag:Tag argument:Simple;
        Assert = "assert" marks:Marks? condition:Simple;
        Lazy = "lazy" marks:Marks? body:Simple;
        Sign = operator:("-" | "-." | "+" | "+.") operand:Expr;
        Power = left:Expr operator:(PowerSymbol | "lsl" | "lsr" | "asr") right:Expr;
        Product = left:Expr operator:(ProductSymbol | "*" | "%" | "mod" | "land" | "lor" | "lxor") right:Expr;
        Sum = left:Expr operator:(SumSymbol | "+" | "+." | "+=" | "-" | "-.") right:Expr;
        Cons = head:Expr "::" tail:Expr;
        Attributed = value:Expr attribute:Attribute;
        #[format(wrap(operator))]
        Concat = left:Expr operator:ConcatSymbol right:Expr;
        #[format(wrap(operator))]
        Compare = left:Expr operator:(CompareSymbol | Less | "=" | "!=" | ">") right:Expr;
        And = left:Expr operator:("&&" | "&") right:Expr;
        Or = left:Expr operator:("||" | "or") right:Expr;
        Tuple = first:Expr rest:("," Expr)+;
        Assign = reference:Expr ":=" value:Expr;
        SetVariable = name:Lowercase "<-" value:Expr;
        SetField = record:Simple "." modules:Qualifier name:Lowercase "<-" value:Expr;
        SetIndex = container:Simple index:Index "<-" value:Expr;
        #[longest]
        #[format(wrap(Expr), break_before(otherwise))]
        If = "if" marks:Marks? condition:Body "then" then:Expr otherwise:("else" Expr)?;

        #[format(block(body))]
        While = "while" marks:Marks? condition:Body "do" body:Body "done";
        #[format(block(body))]
        For = "for" marks:Marks? index:Pattern "=" from:Body direction:("to" | "downto") to:Body
            "do" body:Body "done";
        #[format(block(fields))]
        Object = "object" marks:Marks? this:SelfPattern? fields:ClassField* "end";
        #[longest]
        #[format(line_before("|", cases))]
        Match = "match" marks:Marks? value:Body "with" "|"? cases:Case ++ "|";
        #[longest]
        #[format(wrap(body), break_before("with"), line_before("|"))]
        Try = "try" marks:Marks? body:Body "with" "|"? cases:Case ++ "|";
        #[longest]
        #[format(line_before("|", cases))]
        Function = "function" marks:Marks? "|"? cases:Case ++ "|";
        #[format(wrap(body))]
        Fun = "fun" marks:Marks? parameters:Parameter+ result:(":" SimpleType)? "->" body:Body;
        #[format(break_before("in"), line_before(body))]
        Let = "let" bindings:Bindings "in" body:Body;
        #[format(line_before(rest, body))]
        LetOperator = operator:LetSymbol first:OperatorBinding rest:(AndSymbol OperatorBinding)* "in" body:Body;
        #[format(line_before(body))]
        LetOpen = "let" "open" shadows:"!"? marks:Marks? module:ModuleExpr "in" body:Body;
        #[format(line_before(body))]
        LetModule = "let" "module" marks:Marks? name:ModuleName parameters:FunctorParameter*
            signature:(":" ModuleType)? "=" module:ModuleExpr "in" body:Body;
        #[format(line_before(body))]
        LetException = "let" "exception" marks:Marks? constructor:ConstructorDeclaration - Rebind
            "in" body:Body;
    }
    priority Expr: Prefix > (Field, Index, SetField.left, SetIndex.left) > left(Hash) > Send;
    priority Expr: (SetField.left, SetIndex.left) > Sign;
    priority Expr: Sign > right(Power) > left(Product) > left(Sum) > right(Cons) > Attributed > right(Concat)
        > left(Compare) > right(And) > right(Or) > Tuple > right(Assign) > (SetVariable, SetField, SetIndex) > If
        > (Match, Try, Function, Fun, Let, LetOperator, LetOpen, LetModule, LetException);

    /// One expression or a sequence, where either may stand. It takes every `;` that it can, even in a list.
    Body {
        Last = Expr !";";
        Terminated = Expr ";" !("let" | "-" | "-." | "+" | "+." | "%");
        #[format(line_before(rest))]
        Sequence = first:Expr ";" extension:("%" AttributeName)? rest:Body;
    }
    /// What follows the container in `a.(i)` and its kin. The last three call an operator that a program defines.
    #[format(no_space_before(operator), no_space_after(operator))]
    Index {
        Array = "." "(" Body ")";
        String = "." "[" Body "]";
        Bigarray = "." "{" Body "}";
        Parentheses = module:("." ModulePath)? operator:DotSymbol "(" indices:Expr ++? ";" ")";
        Brackets = module:("." ModulePath)? operator:DotSymbol "[" indices:Expr ++? ";" "]";
        Braces = module:("." ModulePath)? operator:DotSymbol "{" indices:Expr ++? ";" "}";
    }
    /// One argument of an application. A `label` is as it was written: `~name:` or `?name:`.
    Argument {
        Positional = Simple;
        Labelled = label:(Label | OptionalLabel) value:Simple;
        Punned = sigil:("~" | "?") name:Lowercase;
    }
    /// One field of a record expression.
    FieldValue = modules:Qualifier name:Lowercase annotation:Annotation? value:("=" Expr)?;
    /// One instance variable of `{< x = 1; y >}`.
    VariableValue = name:Lowercase value:("=" Expr)?;
    /// One case of `match`, `try` or `function`.
    #[format(wrap(body))]
    Case {
        Plain = pattern:Pattern "->" body:Body;
        Guarded = pattern:Pattern "when" guard:Body "->" body:Body;
        Refutation = pattern:Pattern "->" ".";
    }
    /// One parameter of a function. A `label` is as it was written: `~name:` or `?name:`.
    #[format(no_space_after("~", "?"))]
    Parameter {
        Positional = SimplePattern;
        Labelled = label:Label pattern:SimplePattern;
        Punned = sigil:("~" | "?") name:Lowercase;
        Typed = "~" "(" name:Lowercase type:(":" Type)? ")";
        Default = "?" "(" name:Lowercase type:(":" Type)? default:("=" Body)? ")";
        Optional = label:OptionalLabel name:(Lowercase | "_");
        OptionalPattern = label:OptionalLabel "(" pattern:Pattern type:(":" Type)? default:("=" Body)? ")";
        Types = "(" "type" Lowercase+ ")";
    }

    /// All that follows `let`. Only an extension allows puns, as in `let%lwt x in`.
    Bindings {
        Plain = attributes:Attribute* recursive:"rec"? !"[@" bindings:Binding - Pun ++ "and";
        Extension = "%" name:AttributeName attributes:Attribute* recursive:"rec"? !"[@" bindings:Binding ++ "and";
    }
    /// One binding of a `let`.
    #[format(wrap(value))]
    Binding {
        Value = attributes:Attribute* binder:Binder "=" value:Body after:ItemAttribute*;
        Pun = attributes:Attribute* name:ValueName after:ItemAttribute*;
    }
    /// One binding of a `let*` or its kin.
    #[format(wrap(value))]
    OperatorBinding {
        Value = binder:Binder - (Coerced, Polymorphic, Abstract) "=" value:Body;
        Pun = ValueName;
    }
    /// What stands before the `=` of a binding.
    #[format(space_after("."))]
    Binder {
        Name = ValueName;
        Typed = name:ValueName ":" type:Type;
        Coerced = name:ValueName from:(":" Type)? ":>" to:Type;
        Polymorphic = name:ValueName ":" variables:TypeVariable+ "." type:Type;
        Abstract = name:ValueName ":" "type" types:Lowercase+ "." type:Type;
        Function = name:ValueName parameters:Parameter+ result:Annotation?;
        Pattern = !"exception" Pattern - (Variable, Operator);
        TypedPattern = pattern:SimplePattern - (Variable, Operator) ":" type:Type;
    }

    // Type definitions
    /// One declaration of a `type` item.
    #[format(wrap(TypeDefinition))]
    TypeDeclaration = attributes:Attribute* parameters:TypeParameters? name:Lowercase
        definition:("=" TypeDefinition)? constraints:TypeConstraint* after:ItemAttribute*;
    /// One declaration of `type t := u`.
    TypeSubstitution = attributes:Attribute* parameters:TypeParameters? name:Lowercase
        ":=" definition:TypeDefinition constraints:TypeConstraint* after:ItemAttribute*;
    /// The type that `type t += A` extends.
    ExtendedType = parameters:TypeParameters? path:TypePath;
    /// The parameters of a declared type.
    TypeParameters {
        One = TypeParameter;
        Several = "(" TypeParameter ++ "," ")";
    }
    /// `'a` or `_`, with its variance.
    TypeParameter {
        Named = variance:Variance? name:TypeVariable;
        Any = variance:Variance? "_";
    }
    /// The marks before a type parameter.
    Variance {
        Signed = sign:("+" | "-") injective:"!"?;
        Injective = "!" sign:("+" | "-")?;
    }
    /// What follows the `=` of a type declaration.
    TypeDefinition {
        Abbreviation = private:"private"? type:Type;
        New = equation:(Type "=")? private:"private"? representation:Representation;
    }
    /// The values of a new type.
    Representation {
        #[format(break_before("|", ConstructorDeclaration))]
        Variant = "|"? ConstructorDeclaration - Rebind ++ "|";
        Empty = "|";
        Record = "{" FieldDeclaration+ "}";
        Extensible = "..";
    }
    /// One constructor of a variant type or of an extension, or an exception.
    ConstructorDeclaration {
        Constant = name:ConstructorName result:(":" SimpleType)? attributes:Attribute*;
        Of = name:ConstructorName "of" arguments:ConstructorArguments attributes:Attribute*;
        Generalized = name:ConstructorName ":" arguments:ConstructorArguments "->" result:SimpleType
            attributes:Attribute*;
        Rebind = name:ConstructorName "=" original:Constructor attributes:Attribute*;
    }
    /// What a constructor carries.
    ConstructorArguments {
        Tuple = SimpleType ++ "*";
        Record = "{" FieldDeclaration+ "}";
    }
    /// One field of a record type.
    FieldDeclaration = mutable:"mutable"? name:Lowercase ":" type:FieldType attributes:Attribute* end:FieldEnd;
    /// `constraint 'a = int`
    TypeConstraint = "constraint" left:Type "=" right:Manifest attributes:Attribute* !"[@";
    /// A type that may end a module type. It takes every `->` that it can, and leaves the rest to the module type.
    Manifest {
        Type = PlainType - Alias !"->";
        Alias = type:PlainType "as" variable:TypeVariable;
    }

    // Classes
    alias ClassBodyType = ClassType - Arrow;
    alias ClassParameter = Parameter - Types;
    alias ClassTypeParameters = ("[" TypeParameter ++ "," "]")?;

    /// The type of a class.
    ClassType {
        Named = arguments:("[" Type ++ "," "]")? path:TypePath;
        #[format(block(fields))]
        Object = "object" attributes:Attribute* this:("(" Type ")")? fields:FieldSpecification* "end";
        Extension = Extension;
        Attributed = type:ClassBodyType attribute:Attribute;
        Open = "let" "open" shadows:"!"? attributes:Attribute* module:ModulePath "in" body:ClassBodyType;
        Arrow = label:ArrowLabel? parameter:ProductType "->" result:ClassType;
    }
    priority ClassType: Attributed > Open;

    /// One item of a class type.
    FieldSpecification {
        Inherit = "inherit" attributes:Attribute* parent:ClassBodyType after:ItemAttribute*;
        Variable = keywords:VariableKeywords - Override name:Lowercase ":" type:Type after:ItemAttribute*;
        Method = keywords:MethodKeywords - Override name:Lowercase ":" type:PolyType after:ItemAttribute*;
        Constraint = "constraint" attributes:Attribute* left:Type "=" right:Type after:ItemAttribute*;
        Extension = extension:ItemExtension after:ItemAttribute*;
        Attribute = FloatingAttribute;
    }
    /// A class expression.
    ClassExpr {
        Named = arguments:("[" Type ++ "," "]")? path:ClassPath;
        _ = "(" ClassExpr ")";
        Typed = "(" class:ClassExpr ":" type:ClassType ")";
        #[format(block(fields))]
        Object = "object" attributes:Attribute* this:SelfPattern? fields:ClassField* "end";
        Extension = Extension;
        Apply = class:ClassExpr - (Extension, Apply, Attributed, Fun, Let, Open) arguments:Argument+;
        Attributed = class:ClassExpr attribute:Attribute;
        Fun = "fun" attributes:Attribute* parameters:ClassParameter+ "->" body:ClassExpr;
        Let = "let" bindings:Bindings - Extension "in" body:ClassExpr;
        Open = "let" "open" shadows:"!"? attributes:Attribute* module:ModulePath "in" body:ClassExpr;
    }
    priority ClassExpr: Attributed > (Fun, Let, Open);

    /// The `(self)` that may follow `object`.
    SelfPattern = "(" pattern:Pattern type:(":" Type)? ")";
    /// One item of an object.
    #[format(wrap(Body))]
    ClassField {
        Inherit = "inherit" overrides:"!"? attributes:Attribute* parent:ClassExpr name:("as" Lowercase)?
            after:ItemAttribute*;
        Variable = keywords:VariableKeywords - (Virtual, MutableVirtual) name:Lowercase annotation:Annotation?
            "=" value:Body after:ItemAttribute*;
        VirtualVariable = keywords:VariableKeywords - (Plain, Override) name:Lowercase ":" type:Type
            after:ItemAttribute*;
        Method = keywords:MethodKeywords - (Virtual, PrivateVirtual) name:Lowercase header:MethodHeader?
            "=" body:Body after:ItemAttribute*;
        VirtualMethod = keywords:MethodKeywords - (Plain, Override) name:Lowercase ":" type:PolyType
            after:ItemAttribute*;
        Constraint = "constraint" attributes:Attribute* left:Type "=" right:Type after:ItemAttribute*;
        Initializer = "initializer" attributes:Attribute* body:Body after:ItemAttribute*;
        Extension = extension:ItemExtension after:ItemAttribute*;
        Attribute = FloatingAttribute;
    }
    /// `val` and all that follows it up to the name.
    VariableKeywords {
        Plain = "val" attributes:Attribute* mutable:"mutable"?;
        Override = "val" "!" attributes:Attribute* mutable:"mutable"?;
        Virtual = "val" attributes:Attribute* "virtual" mutable:"mutable"?;
        MutableVirtual = "val" attributes:Attribute* "mutable" "virtual";
    }
    /// `method` and all that follows it up to the name.
    MethodKeywords {
        Plain = "method" attributes:Attribute* private:"private"?;
        Override = "method" "!" attributes:Attribute* private:"private"?;
        Virtual = "method" attributes:Attribute* "virtual" private:"private"?;
        PrivateVirtual = "method" attributes:Attribute* "private" "virtual";
    }
    /// What stands between a method's name and its `=`.
    MethodHeader {
        Function = parameters:Parameter+ result:Annotation?;
        Typed = ":" PolyType;
        Abstract = ":" "type" types:Lowercase+ "." type:Type;
    }
    /// What begins each class of a `class` or `class type` item.
    ClassHeader = attributes:Attribute* virtual:"virtual"? parameters:ClassTypeParameters name:Lowercase;
    /// One class of an implementation.
    ClassBinding = header:ClassHeader parameters:ClassParameter* type:(":" ClassType)? "=" class:ClassExpr
        after:ItemAttribute*;
    /// One class of an interface.
    ClassSpecification = header:ClassHeader ":" type:ClassType after:ItemAttribute*;
    /// One declaration of a `class type` item.
    ClassTypeDeclaration = header:ClassHeader "=" type:ClassBodyType after:ItemAttribute*;

    // Module types
    /// The type of a module.
    ModuleType {
        Named = ModuleTypePath;
        _ = "(" ModuleType ")";
        #[format(block(body))]
        Signature = "sig" attributes:Attribute* body:Interface "end";
        Of = "module" "type" "of" attributes:Attribute* module:ModuleExpr !"[@";
        Extension = Extension;
        Attributed = type:ModuleType attribute:Attribute;
        With = base:ModuleType - (Arrow, Functor) "with" #[operand] constraints:ModuleConstraint ++ "and" !"and";
        Arrow = parameter:ModuleType "->" result:ModuleType !"with";
        Functor = "functor" attributes:Attribute* parameters:FunctorParameter+ "->" result:ModuleType !"with";
    }
    priority ModuleType: Attributed > left(With);
    priority ModuleType: Attributed > right(Arrow) > Functor;

    /// One constraint after `with`.
    ModuleConstraint {
        Type = "type" parameters:TypeParameters? modules:Qualifier name:Lowercase "=" private:"private"? type:Manifest
            constraints:TypeConstraint*;
        TypeSubstitution = "type" parameters:TypeParameters? modules:Qualifier name:Lowercase ":=" type:Manifest;
        Module = "module" module:ModulePath relation:("=" | ":=") path:ExtendedPath;
        ModuleType = "module" "type" path:ModuleTypePath "=" type:ModuleType - Arrow;
        ModuleTypeSubstitution = "module" "type" path:ModuleTypePath ":=" type:ModuleType !"->";
    }
    /// `(X : S)` or `()`
    FunctorParameter {
        Named = "(" name:ModuleName ":" type:ModuleType ")";
        Unit = "(" ")";
    }

    /// A `.mli` file, or the inside of `sig ... end`.
    #[format(line_before(items))]
    pub Interface = items:Specification*;

    /// One item of an interface.
    Specification {
        #[format(wrap(type))]
        Value = "val" marks:Marks? name:ValueName ":" type:Type after:ItemAttribute*;
        External = "external" marks:Marks? name:ValueName ":" type:Type "=" primitives:String+ after:ItemAttribute*;
        Types = "type" marks:Marks? !"[@" types:TypeDeclaration ++ "and";
        NonrecTypes = "type" marks:Marks? "nonrec" !"[@" types:TypeDeclaration ++ "and";
        TypeSubstitutions = "type" marks:Marks? !"[@" types:TypeSubstitution ++ "and";
        TypeExtension = "type" marks:Marks? type:ExtendedType "+=" private:"private"?
            "|"? constructors:ConstructorDeclaration - Rebind ++ "|" after:ItemAttribute*;
        Exception = "exception" marks:Marks? constructor:ConstructorDeclaration - Rebind after:ItemAttribute*;
        Classes = "class" marks:Marks? !"[@" classes:ClassSpecification ++ "and";
        ClassTypes = "class" "type" marks:Marks? !"[@" types:ClassTypeDeclaration ++ "and";
        Module = "module" marks:Marks? name:ModuleName parameters:FunctorParameter* ":" type:ModuleType
            after:ItemAttribute*;
        ModuleAlias = "module" marks:Marks? name:ModuleName "=" path:ModulePath after:ItemAttribute*;
        ModuleSubstitution = "module" marks:Marks? name:Capitalized ":=" path:ExtendedPath after:ItemAttribute*;
        RecursiveModules = "module" marks:Marks? "rec" !"[@" modules:ModuleDeclaration ++ "and";
        ModuleType = "module" "type" marks:Marks? name:Name type:("=" ModuleType)? after:ItemAttribute*;
        ModuleTypeSubstitution = "module" "type" marks:Marks? name:Name ":=" type:ModuleType after:ItemAttribute*;
        Open = "open" shadows:"!"? marks:Marks? path:ExtendedPath after:ItemAttribute*;
        Include = "include" marks:Marks? type:ModuleType after:ItemAttribute*;
        Extension = extension:ItemExtension after:ItemAttribute*;
        Attribute = FloatingAttribute;
        Separator = ";;";
    }
    /// One module of `module rec` in an interface.
    ModuleDeclaration = attributes:Attribute* name:ModuleName ":" type:ModuleType after:ItemAttribute*;

    // Module expressions
    /// A module expression.
    ModuleExpr {
        Named = ModulePath;
        _ = "(" ModuleExpr ")";
        #[format(block(body))]
        Structure = "struct" attributes:Attribute* body:Implementation "end";
        Typed = "(" module:ModuleExpr ":" type:ModuleType ")";
        Value = "(" "val" attributes:Attribute* value:Expr type:(":" PackageType)? to:(":>" PackageType)? ")";
        Extension = Extension;
        Apply = functor:ModuleExpr &"(" argument:ModuleExpr;
        Generate = functor:ModuleExpr "(" ")";
        Attributed = module:ModuleExpr attribute:Attribute;
        Functor = "functor" attributes:Attribute* parameters:FunctorParameter+ "->" body:ModuleExpr;
    }
    priority ModuleExpr: left(Apply, Generate, Attributed) > Functor;

    /// A `.ml` file, or the inside of `struct ... end`. An expression can stand only at the start or after `;;`.
    #[format(line_before(items, phrases))]
    pub Implementation = evaluation:Evaluation? items:Definition* phrases:Phrase*;
    /// `;;` and what follows it, up to the next.
    #[format(line_before(evaluation, items))]
    Phrase = ";;" evaluation:Evaluation? items:Definition*;
    /// An expression in place of a definition.
    Evaluation = value:Body after:ItemAttribute*;

    /// One item of an implementation.
    Definition {
        Let = "let" Bindings;
        Value = "val" marks:Marks? name:ValueName ":" type:Type after:ItemAttribute*;
        External = "external" marks:Marks? name:ValueName ":" type:Type "=" primitives:String+ after:ItemAttribute*;
        Types = "type" marks:Marks? !"[@" types:TypeDeclaration ++ "and";
        NonrecTypes = "type" marks:Marks? "nonrec" !"[@" types:TypeDeclaration ++ "and";
        TypeExtension = "type" marks:Marks? type:ExtendedType "+=" private:"private"?
            "|"? constructors:ConstructorDeclaration ++ "|" after:ItemAttribute*;
        Exception = "exception" marks:Marks? constructor:ConstructorDeclaration after:ItemAttribute*;
        Classes = "class" marks:Marks? !"[@" classes:ClassBinding ++ "and";
        ClassTypes = "class" "type" marks:Marks? !"[@" types:ClassTypeDeclaration ++ "and";
        Module = "module" marks:Marks? !"[@" module:ModuleBinding;
        RecursiveModules = "module" marks:Marks? "rec" !"[@" modules:ModuleBinding ++ "and";
        ModuleType = "module" "type" marks:Marks? name:Name type:("=" ModuleType)? after:ItemAttribute*;
        Open = "open" shadows:"!"? marks:Marks? module:ModuleExpr after:ItemAttribute*;
        Include = "include" marks:Marks? module:ModuleExpr after:ItemAttribute*;
        Extension = extension:ItemExtension after:ItemAttribute*;
        Attribute = FloatingAttribute;
    }
    /// A module's name and its definition.
    ModuleBinding = attributes:Attribute* name:ModuleName parameters:FunctorParameter* signature:(":" ModuleType)?
        "=" module:ModuleExpr after:ItemAttribute*;
}
