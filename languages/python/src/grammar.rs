//! The grammar of Python 3.11.

bindwise::grammar! {
    #![format(blank_lines = 2, comment_gap = 2)]
    #![format(no_space_after("{"), no_space_before("}"), wrap(loops, conditions))]
    // A compound statement's head lies on one line, and its suite right of its keyword. Brackets join lines.
    #![same_line(self, Suite)]
    #![offside(self, Suite)]
    #![ignore_layout("(", "[", "{")]

    /// The grammar of Python, to extend or embed.
    export Python;

    // Tokens

    skip r"[ \t\f\r\n]+";
    skip r"#[^\r\n\x00]*";
    // A backslash joins two lines, of which the second has to exist.
    #[ignore_layout]
    skip "\\\r\n" | r"\\[\r\n]" &r"(?s).";

    token Name = r"[\p{XID_Start}_]\p{XID_Continue}*" - keywords;
    token Binding = Name - "_";
    soft "match", "case", "_";

    token Digits = r"[0-9](_?[0-9])*";
    token Exponent = r"[eE][+-]?" Digits;
    token Real = (Digits "." Digits? | "." Digits) Exponent? | Digits Exponent;
    token Whole = r"[1-9](_?[0-9])*|0(_?0)+" !"." | "0" !r"[.oO]" | r"0[bB](_?[01])+|0[oO](_?[0-7])+";
    // No letter may touch a number, except those of the keywords that can follow one.
    token NumberEnd = !r"[0-9A-Za-z_]" | &r"[aefino]" &r"and|else|for|i[fns]|not|or";
    token Integer = Whole NumberEnd | r"0[xX](_?[[:xdigit:]])+" !r"[aef]" NumberEnd;
    token Float = Real NumberEnd;
    token Imaginary = (Real | Digits) r"[jJ]" NumberEnd;

    token Escape = "\\" ("{" | FormatEscape);
    token FormatEscape = r"[^xuUN{\x00]|\r\n|x[[:xdigit:]]{2}|(u|U00(0[[:xdigit:]]|10))[[:xdigit:]]{4}|N\{[0-9A-Za-z -]+\}";
    token RawEscape = r"\\([^\x00]|\r\n)";
    token ByteEscape = r"\\([\x01-\x7F--x]|\r\n|x[[:xdigit:]]{2})";
    token RawByteEscape = r"\\([\x01-\x7F]|\r\n)";

    // One character or escape of each kind of string.
    token InStr = r"[^\\\x00]" | Escape;
    token InRawStr = r"[^\\\x00]" | RawEscape;
    token InFormat = r"[^{\\\x00]" | FormatPart;
    token InRawFormat = r"[^{\\\x00]" | &r"[{\\]" RawFormatPart;
    token InBytes = r"[\x01-\x7F--\\]" | ByteEscape;
    token InRawBytes = r"[\x01-\x7F--\\]" | RawByteEscape;

    // A string is empty, or lies in one line, or has three quotes on each side.
    token Quote = r#"['"]"#;
    token Str = r"[uU]"? q:Quote (q !q | (!q !r"[\r\n]" InStr)+ q | q q (q{0,2} !q InStr)* q q q)
        | r"[rR]" q:Quote (q !q | (!q !r"[\r\n]" InRawStr)+ q | q q (q{0,2} !q InRawStr)* q q q)
        | r"[fF]" q:Quote (q !q | (!q !r"[\r\n]" InFormat)+ q | q q (q{0,2} !q InFormat)* q q q)
        | r"[rR][fF]|[fF][rR]" &Quote RawFormat;
    token Bytes = r"[bB]" q:Quote (q !q | (!q !r"[\r\n]" InBytes)+ q | q q (q{0,2} !q InBytes)* q q q)
        | r"[rR][bB]|[bB][rR]" q:Quote (q !q | (!q !r"[\r\n]" InRawBytes)+ q | q q (q{0,2} !q InRawBytes)* q q q);

    // A quote inside the braces of an f-string does not end it, so all of `f"{",".join(a)}"` is one token.
    token FormatPart = "{{" | "\\" &"{" | "\\" FormatEscape
        // The scanner stays on its fast path for a field that holds no bracket, string or format.
        | "{" !"{" FieldText* ("}" | &r##"[(\[{'"#:]"## FieldRest | r"[fF][rR]?" &Quote RawFormat FieldRest);
    token RawFormat = q:Quote (q !q | (!q !r"[\r\n]" InRawFormat)+ q | q q (q{0,2} !q InRawFormat)* q q q);
    token RawFormatPart = "{{" | "\\" &"{" | r"\\([^{\x00]|\r\n)" | "{" !"{" FieldRest;
    token FieldRest = Code? (":" (r"[^{}\x00]" | "{" FieldRest)*)? "}";
    token FieldText = r##"[^()\[\]{}'"#:fF\x00]"## | r"[fF]" !r#"['"rR]"# | r"[fF][rR]" !Quote | "if";
    token Code = (
        FieldText | r"#[^\r\n\x00]*[\r\n]" | r"[(\[{]" Code? (":" Code?)* r"[)\]}]"
        | Quoted | r"[fF][rR]?" &Quote RawFormat
    )+;
    token Quoted = q:Quote (q !q | (!q !r"[\r\n]" InQuoted)+ q | q q (q{0,2} !q InQuoted)* q q q);
    token InQuoted = r"(?s)[^\\]|\\\r\n|\\.";

    // Blocks

    /// A whole file.
    #[align(body)] #[layout(body.first.col == 1)]
    pub Module = body:Statement*;

    /// A colon and the statements that it introduces.
    Suite {
        #[single_line]
        Inline = ":" body:Simple ++? ";";
        #[newline(":", body)] #[align(body)]
        Block = ":" body:Statement+;
    }

    /// A line of simple statements, or a compound statement.
    Statement {
        #[single_line]
        Line = Simple ++? ";";
        #[align("if", elifs, otherwise)] #[align(elifs)]
        If = "if" test:Test body:Suite elifs:ElifClause* otherwise:ElseClause?;
        #[align("while", otherwise)]
        While = "while" test:Test body:Suite otherwise:ElseClause?;
        #[align("for", otherwise)]
        For = "for" targets:Targets "in" values:Value - Yield body:Suite otherwise:ElseClause?;
        #[align("async", otherwise)]
        AsyncFor = "async" "for" targets:Targets "in" values:Value - Yield body:Suite otherwise:ElseClause?;
        With = "with" items:WithItems body:Suite;
        AsyncWith = "async" "with" items:WithItems body:Suite;
        #[align("try", handlers, otherwise, finally)] #[align(handlers)]
        Try = "try" body:Suite handlers:ExceptClause+ otherwise:ElseClause? finally:FinallyClause?;
        #[align("try", handlers, otherwise, finally)] #[align(handlers)]
        TryStar = "try" body:Suite handlers:ExceptStarClause+ otherwise:ElseClause? finally:FinallyClause?;
        #[align("try", finally)]
        TryFinally = "try" body:Suite finally:FinallyClause;
        #[single_line("match", ":")] #[newline_indent("match", cases)] #[align(cases)]
        Match = "match" subject:Subject ":" cases:CaseClause+;
        Function = "def" name:Name parameters:Parameters returns:("->" Expr)? body:Suite;
        AsyncFunction = "async" "def" name:Name parameters:Parameters returns:("->" Expr)? body:Suite;
        Class = "class" name:Name bases:Arguments - Generator? body:Suite;
        #[align(decorators, definition)] #[align(decorators)]
        Decorated = decorators:Decorator+ &("def" | "async" | "class") definition:Statement - (AsyncFor, AsyncWith);
    }

    /// `elif test: body`
    ElifClause = "elif" test:Test body:Suite;

    /// `else: body`
    ElseClause = "else" body:Suite;

    /// `except Error as name: body`
    ExceptClause = "except" caught:Caught? body:Suite;

    /// `except* Error as name: body`
    #[format(no_space_before("*"))]
    ExceptStarClause = "except" "*" caught:Caught body:Suite;

    /// The exceptions that a clause handles, and the name that it gives to them.
    Caught = types:Expr name:("as" Name)?;

    /// `finally: body`
    FinallyClause = "finally" body:Suite;

    /// `case pattern if guard: body`
    CaseClause = "case" pattern:Patterns guard:("if" Test)? body:Suite;

    /// What a `match` takes apart.
    Subject {
        Plain = Test;
        Tuple = first:Item "," rest:Item **? ",";
    }

    /// `@expression`
    #[single_line]
    Decorator = "@" Test;

    /// The context managers of a `with`.
    WithItems {
        Bare = WithItem ++ ",";
        /// `with (a, b):` has two items, not a tuple.
        #[prefer]
        Parenthesized = "(" WithItem ++? "," ")";
    }

    /// `manager as target`
    WithItem = manager:Expr target:("as" Target)?;

    // Simple statements

    /// A statement that has no suite.
    Simple {
        Expr = Value;
        Assign = targets:(Targets "=")+ value:Value;
        Augmented = target:Place
            op:("+=" | "-=" | "*=" | "@=" | "/=" | "//=" | "%=" | "**=" | "<<=" | ">>=" | "&=" | "^=" | "|=") value:Value;
        Annotated = target:Place ":" annotation:Expr value:("=" Value)?;
        Pass = "pass";
        Break = "break";
        Continue = "continue";
        Return = "return" Value - Yield?;
        Reraise = "raise";
        Raise = "raise" exception:Expr cause:("from" Expr)?;
        Assert = "assert" test:Expr message:("," Expr)?;
        Delete = "del" Deleted ++? ",";
        Global = "global" Name ++ ",";
        Nonlocal = "nonlocal" Name ++ ",";
        Import = "import" ImportedModule ++ ",";
        #[format(space_after("from"), space_before("import"))]
        ImportFrom = "from" &("." | Name) dots:"."* module:Name ** "." "import" names:ImportedNames;
    }

    /// `a.b as c`
    ImportedModule = path:Name ++ "." alias:("as" Name)?;

    /// What follows `from module import`.
    ImportedNames {
        All = "*";
        Bare = ImportedName ++ ",";
        Parenthesized = "(" ImportedName ++? "," ")";
    }

    /// `a as b`
    ImportedName = name:Name alias:("as" Name)?;

    // Targets

    /// Where one value can be stored.
    Place {
        Name;
        Attribute = value:Primary "." name:Name;
        Subscript = value:Primary index:Index;
        _ = "(" Place ")";
    }

    /// What a value can be assigned to, or unpacked into.
    Target {
        Place;
        Starred = "*" !"*" Target;
        EmptyTuple = "(" ")";
        Tuple = "(" first:Target "," rest:Target **? "," ")";
        List = "[" Target **? "," "]";
        _ = "(" Target - (Place, Starred) ")";
    }

    /// A target, or a tuple of them without parentheses.
    Targets {
        Plain = Target;
        Tuple = first:Target "," rest:Target **? ",";
    }

    /// What `del` removes.
    Deleted {
        Place;
        EmptyTuple = "(" ")";
        Tuple = "(" first:Deleted "," rest:Deleted **? "," ")";
        List = "[" Deleted **? "," "]";
        _ = "(" Deleted - Place ")";
    }

    // Expressions

    /// An expression. Those that need parentheses in most places are in [`Item`] and [`Value`].
    pub Expr {
        Name;
        None = "None";
        True = "True";
        False = "False";
        Ellipsis = "...";
        Integer;
        Float;
        Imaginary;
        /// Adjacent string literals, f-strings included.
        Str = Str+;
        Bytes = Bytes+;

        _ = "(" Expr ")";
        Named = "(" Named ")";
        Yield = "(" Yield ")";
        EmptyTuple = "(" ")";
        Tuple = "(" first:Item "," rest:Item **? "," ")";
        List = "[" Item **? "," "]";
        Set = "{" Item ++? "," "}";
        Dict = "{" Entry **? "," "}";
        Generator = "(" element:Test loops:Loop+ ")";
        ListComprehension = "[" element:Test loops:Loop+ "]";
        SetComprehension = "{" element:Test loops:Loop+ "}";
        DictComprehension = "{" key:Expr ":" value:Expr loops:Loop+ "}";

        Attribute = value:Expr "." name:Name;
        Subscript = value:Expr index:Index;
        Call = callee:Expr arguments:Arguments;

        // Priorities alone would let a loose prefix form stand as any right operand. Python refuses `a + not b`.
        Await = "await" !("await" | "+" | "-" | "~" | "not" | "lambda") operand:Expr;
        Power = left:Expr "**" !Loose right:Expr;
        Unary = op:("+" | "-" | "~") !Loose operand:Expr;
        Product = left:Expr op:("*" | "@" | "/" | "//" | "%") !Loose right:Expr;
        Sum = left:Expr op:("+" | "-") !Loose right:Expr;
        Shift = left:Expr op:("<<" | ">>") !Loose right:Expr;
        BitAnd = left:Expr "&" !Loose right:Expr;
        BitXor = left:Expr "^" !Loose right:Expr;
        BitOr = left:Expr "|" !Loose right:Expr;
        Compare = first:Expr rest:(Comparison !Loose Expr)+;
        Not = "not" !"lambda" operand:Expr;
        #[format(wrap(rest))]
        And = first:Expr rest:("and" !"lambda" Expr)+;
        #[format(wrap(rest))]
        Or = first:Expr rest:("or" !"lambda" Expr)+;
        Conditional = then:Expr "if" test:Disjunction "else" otherwise:Expr;
        Lambda = "lambda" parameters:LambdaParameters ":" body:Expr;
    }

    priority Expr: (Attribute, Subscript, Call) > Await > right(Power) > Unary > left(Product) > left(Sum) > left(Shift)
        > left(BitAnd) > left(BitXor) > left(BitOr) > Compare > Not > And > Or > right(Conditional) > Lambda;

    alias Disjunction = Expr - (Conditional, Lambda);
    alias Arithmetic = Disjunction - (Compare, Not, And, Or);
    alias Primary = Arithmetic - (Await, Power, Unary, Product, Sum, Shift, BitAnd, BitXor, BitOr);
    alias Loose = "not" | "lambda";
    alias Test = Item - Starred;

    /// The operator of a comparison.
    Comparison {
        Equal = "==";
        NotEqual = "!=";
        Less = "<";
        AtMost = "<=";
        Greater = ">";
        AtLeast = ">=";
        In = "in";
        NotIn = "not" "in";
        Is = "is";
        IsNot = "is" "not";
    }

    /// `name := value`
    Named = name:Name ":=" value:Expr;

    /// An element of a tuple, list or set. A condition is one without a star.
    Item {
        Plain = Expr;
        Named;
        Starred = "*" Arithmetic;
    }

    /// What can be assigned or returned, or stand as a statement.
    Value {
        Plain = Expr;
        Starred = "*" Arithmetic;
        Tuple = first:Item - Named "," rest:Item - Named **? ",";
        Yield;
    }

    /// A `yield` expression.
    Yield {
        Value = "yield" Value - Yield?;
        From = "yield" "from" Expr;
    }

    /// An entry of a dictionary.
    Entry {
        Pair = key:Expr ":" value:Expr;
        Unpack = "**" Arithmetic;
    }

    /// One `for` of a comprehension, with the conditions after it.
    Loop = is_async:"async"? "for" targets:Targets "in" values:Disjunction
        conditions:("if" Disjunction)*;

    /// The brackets of a subscript. With a comma or a star, what is in them is a tuple.
    Index = "[" slices:Slice ++ "," trailing_comma:","? "]";

    /// One part of a subscript.
    Slice {
        Plain = Expr;
        Named;
        Starred = "*" Expr;
        #[format(no_space_after(":"))]
        Range = lower:Expr? ":" upper:Expr? step:(":" Expr?)?;
    }

    // Arguments and parameters. They come in runs of different kinds, so each takes the comma after it,
    // which only the last may lack.

    /// The parentheses of a call.
    Arguments {
        List = "(" positional:(Positional ","?)* keywords:(!"*" (Keyword ","?)+)? mappings:(&"**" (Mapping ","?)+)? ")";
        Generator = "(" element:Test loops:Loop+ ")";
    }

    /// An argument before the first `name=` or `**`.
    Positional {
        Plain = Expr &("," | ")");
        Named = Named &("," | ")");
        Starred = "*" Expr &("," | ")");
    }

    /// An argument from the first `name=` on, before any `**`.
    #[format(no_space_before("="), no_space_after("="))]
    Keyword {
        Pair = name:Name "=" value:Expr &("," | ")");
        Starred = "*" Expr &("," | ")");
    }

    /// An argument from the first `**` on.
    #[format(no_space_before("="), no_space_after("="))]
    Mapping {
        Pair = name:Name "=" value:Expr &("," | ")");
        Unpack = "**" Expr &("," | ")");
    }

    /// The parentheses of a `def`. `required` is the first parameters that have no default.
    #[format(no_space_after("**"))]
    Parameters = "(" !"/" required:(Parameter ","?)* more:MoreParameters? star:StarParameters?
        mapping:("**" Parameter ","?)? ")";

    /// The parameters from the first default or `/` up to any star.
    MoreParameters {
        Optional = (Optional ","?)+;
        SlashFirst = "/" &("," | ")") ","? required:(Parameter ","?)* optional:(Optional ","?)*;
        SlashLater = before:(Optional ","?)+ "/" &("," | ")") ","? after:(Optional ","?)*;
    }

    /// `*` or `*name`, and the keyword-only parameters after it.
    StarParameters {
        Bare = "*" "," (KeywordOnly ","?)+;
        #[format(no_space_after("*"))]
        Variadic = "*" name:Name annotation:(":" Item - Named)? &("," | ")") ","? keyword_only:(KeywordOnly ","?)*;
    }

    /// A parameter without a default.
    Parameter = name:Name annotation:(":" Expr)? &("," | ")");

    /// A parameter with a default.
    #[format(no_space_before("="), no_space_after("="), space_after(annotation))]
    Optional = name:Name annotation:(":" Expr)? "=" default:Expr &("," | ")");

    /// A parameter after a star.
    #[format(no_space_before("="), no_space_after("="), space_after(annotation))]
    KeywordOnly = name:Name annotation:(":" Expr)? default:("=" Expr)? &("," | ")");

    /// As [`Parameters`], without annotations.
    #[format(no_space_after("**"))]
    LambdaParameters = !"/" required:(Name &("," | ":") ","?)* more:MoreLambdaParameters? star:StarLambdaParameters?
        mapping:("**" Name ","?)?;

    /// As [`MoreParameters`].
    MoreLambdaParameters {
        Optional = (LambdaOptional ","?)+;
        SlashFirst = "/" &("," | ":") ","? required:(Name &("," | ":") ","?)* optional:(LambdaOptional ","?)*;
        SlashLater = before:(LambdaOptional ","?)+ "/" &("," | ":") ","? after:(LambdaOptional ","?)*;
    }

    /// As [`StarParameters`].
    StarLambdaParameters {
        Bare = "*" "," (LambdaKeywordOnly ","?)+;
        #[format(no_space_after("*"))]
        Variadic = "*" name:Name &("," | ":") ","? keyword_only:(LambdaKeywordOnly ","?)*;
    }

    /// As [`Optional`].
    #[format(no_space_before("="), no_space_after("="))]
    LambdaOptional = name:Name "=" default:Expr &("," | ":");

    /// As [`KeywordOnly`].
    #[format(no_space_before("="), no_space_after("="))]
    LambdaKeywordOnly = name:Name default:("=" Expr)? &("," | ":");

    // Patterns

    /// A pattern, or a sequence of them without brackets.
    Patterns {
        Plain = Pattern;
        Sequence = first:PatternItem "," rest:PatternItem **? ",";
    }

    /// A pattern of a `case`.
    Pattern {
        Wildcard = "_";
        Capture = Binding;
        Constant = Constant - Underscored;
        _ = "(" Pattern ")";
        EmptyTuple = "(" ")";
        Tuple = "(" first:PatternItem "," rest:PatternItem **? "," ")";
        List = "[" PatternItem **? "," "]";
        #[format(no_space_after("**"))]
        Mapping = "{" entries:(Constant ":" Pattern &("," | "}") ","?)* rest:("**" Binding ","?)? "}";
        Class = first:Binding rest:("." Name)* arguments:PatternArguments;
        Or = left:Pattern - As "|" right:Pattern;
        As = pattern:Pattern - As "as" name:Binding;
    }

    priority Pattern: left(Or) > As;

    /// An element of a sequence pattern.
    PatternItem {
        Plain = Pattern;
        Starred = "*" Name;
    }

    /// The parentheses of a class pattern.
    #[format(no_space_before("="), no_space_after("="))]
    PatternArguments = "(" positional:(Pattern &("," | ")") ","?)* keywords:(Name "=" Pattern &("," | ")") ","?)* ")";

    /// What a pattern compares with.
    #[format(no_space_after(negative))]
    Constant {
        None = "None";
        True = "True";
        False = "False";
        Number = negative:"-"? value:(Integer | Float | Imaginary);
        Complex = negative:"-"? real:(Integer | Float) op:("+" | "-") imaginary:Imaginary;
        Str = Str+;
        Bytes = Bytes+;
        Dotted = first:Binding rest:("." Name)+;
        /// A dotted name that starts with `_`, which only the key of a mapping can be.
        Underscored = "_" ("." Name)+;
    }
}
