//! A parser for Lua 5.4. The sorts follow the syntax in the language's reference manual.
//!
//! ```
//! use bindwise_lua::{Call, Chunk, Expr, Stat};
//!
//! let source = "local area = pi * r ^ 2; print(area)";
//! let chunk = Chunk::parse(source)?;
//!
//! let Stat::Local { values, .. } = &*chunk.body.stats[0] else { unreachable!() };
//! let Expr::Mul { right, .. } = &*values[0] else { unreachable!() };
//! assert_eq!(&source[right.span()], "r ^ 2");
//!
//! let calls = chunk.walk().filter_map(|node| node.get::<Call>());
//! assert!(calls.map(|call| &source[call.span()]).eq(["print(area)"]));
//! # Ok::<(), bindwise::ParseError>(())
//! ```
//!
//! Numerals and strings keep their source text, quotes and escapes included.
//!
//! It checks syntax only. What Lua's compiler finds by following scopes passes: a `goto` with no
//! label, a `break` outside a loop, an assignment to a constant, `...` outside a variadic function.

#![forbid(unsafe_code)]

bindwise::grammar! {
    #![deny(unproven)]
    #![format(indent = 2, no_space_after(":"), space_before(Attribute))]

    /// The grammar of Lua 5.4, to extend or embed.
    export Lua;

    skip r"[ \t\n\v\f\r]+";
    // The rest of a line, unless that begins with an opening long bracket.
    skip r"--(\[=*([^=\[\r\n][^\r\n]*)?|[^\[\r\n][^\r\n]*)?" !r"[^\r\n]";
    skip "--" LongString;

    token Name = r"[A-Za-z_][A-Za-z0-9_]*" - keywords;
    soft "const", "close";

    token Numeral = (Decimal | Hexadecimal) !r"[0-9A-Za-z_.]";
    token Decimal = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?";
    token Hexadecimal = r"0[xX]([[:xdigit:]]+\.?[[:xdigit:]]*|\.[[:xdigit:]]+)([pP][+-]?[0-9]+)?";

    token LiteralString = "\"" (r#"[^"\\\r\n]"# | Escape)* "\"" | "'" (r"[^'\\\r\n]" | Escape)* "'" | LongString;
    token Escape = "\\" (
        r#"[abfnrtv\\"']|\n\r?|\r\n?|z[ \t\n\v\f\r]*|x[[:xdigit:]]{2}"#
        | r"[01][0-9]{2}|2[0-4][0-9]|25[0-5]"
        | r"[0-9]{1,2}" !r"[0-9]"
        | r"u\{0*([[:xdigit:]]{1,7}|[0-7][[:xdigit:]]{7})\}"
    );
    // The closing bracket has as many `=` as the opening one.
    token LongString = "[" RestOfLongString;
    token RestOfLongString = level:"="* "[" r"(?s).*?" "]" level "]";

    token Shebang = &"#" FirstLine;
    #[example("#!/usr/bin/env lua")]
    token FirstLine = r"\A[^\n]+";

    /// A whole file. Lua passes over a first line that starts with `#`.
    #[format(line_after(shebang))]
    pub Chunk = shebang:Shebang? body:Block;

    /// Statements, of which only the last can be a `return`.
    #[format(line_before(stats, ret))]
    Block = stats:Stat* ret:Return?;

    /// The `return` that ends a block.
    Return = "return" values:Expr ** "," ";"?;

    /// A statement.
    #[format(block(Block), line_before(else_ifs, otherwise))]
    Stat {
        Empty = ";";
        Assign = targets:Var ++ "," "=" values:Expr ++ ",";
        Call = Call !"(";
        Label = "::" name:Name "::";
        Break = "break";
        Goto = "goto" label:Name;
        Do = "do" body:Block "end";
        While = "while" condition:Expr "do" body:Block "end";
        Repeat = "repeat" body:Block "until" condition:Expr;
        If = "if" condition:Expr "then" body:Block else_ifs:ElseIf* otherwise:("else" Block)? "end";
        NumericFor = "for" name:Name "=" start:Expr "," limit:Expr step:("," Expr)? "do" body:Block "end";
        GenericFor = "for" names:Name ++ "," "in" values:Expr ++ "," "do" body:Block "end";
        Function = "function" path:Name ++ "." method:(":" Name)? function:Function;
        LocalFunction = "local" "function" name:Name function:Function;
        Local = "local" names:LocalName ++ "," "=" values:Expr ++ ",";
        /// A `local` with no values.
        Declare = "local" names:LocalName ++ ",";
    }

    /// One `elseif` of an `if`.
    #[format(block(body))]
    ElseIf = "elseif" condition:Expr "then" body:Block;

    /// A name that `local` declares.
    LocalName = name:Name attribute:Attribute?;

    /// What is special about a local variable.
    // Lua cuts its tokens with no regard to their place, so it takes `>=` here, and refuses it.
    // Each `~ !` in this grammar refuses the same texts.
    Attribute {
        Const = "<" "const" ">" ~ !"=";
        Close = "<" "close" ">" ~ !"=";
    }

    /// An expression.
    pub Expr {
        Nil = "nil";
        False = "false";
        True = "true";
        Number = Numeral;
        String = LiteralString;
        Vararg = "...";
        #[format(no_space_after("function"))]
        Function = "function" Function;
        Table = Table;
        // A `(` that can begin arguments does: `a = b (f)()` is one statement.
        Var = Var !"(";
        Call = Call !"(";
        /// Parentheses have a meaning: they cut a call or `...` down to one value.
        Paren = "(" Expr ")" !"(";

        Pow = left:Expr "^" right:Expr;
        Not = "not" operand:Expr;
        Len = "#" operand:Expr;
        Neg = "-" operand:Expr;
        BitNot = "~" operand:Expr;
        Mul = left:Expr "*" right:Expr;
        Div = left:Expr "/" right:Expr;
        FloorDiv = left:Expr "//" right:Expr;
        Mod = left:Expr "%" right:Expr;
        Add = left:Expr "+" right:Expr;
        Sub = left:Expr "-" right:Expr;
        Concat = left:Expr ".." ~ !"." right:Expr;
        Shl = left:Expr "<<" right:Expr;
        Shr = left:Expr ">>" right:Expr;
        BitAnd = left:Expr "&" right:Expr;
        BitXor = left:Expr "~" right:Expr;
        BitOr = left:Expr "|" right:Expr;
        Lt = left:Expr "<" right:Expr;
        Gt = left:Expr ">" right:Expr;
        Le = left:Expr "<=" right:Expr;
        Ge = left:Expr ">=" right:Expr;
        Ne = left:Expr "~=" right:Expr;
        Eq = left:Expr "==" right:Expr;
        And = left:Expr "and" right:Expr;
        Or = left:Expr "or" right:Expr;
    }

    priority Expr: right(Pow) > (Not, Len, Neg, BitNot) > left(Mul, Div, FloorDiv, Mod) > left(Add, Sub)
        > right(Concat) > left(Shl, Shr) > left(BitAnd) > left(BitXor) > left(BitOr)
        > left(Lt, Gt, Le, Ge, Ne, Eq) > left(And) > left(Or);

    /// What can be indexed or called.
    Prefix {
        Var = Var;
        Call = Call;
        Paren = "(" Expr ")";
    }

    /// What can be assigned to.
    Var {
        Name = Name;
        Index = table:Prefix "[" ~ !"[" key:Expr "]";
        Field = table:Prefix "." name:Name;
    }

    /// A call of a function, or of a method of `callee`.
    Call = callee:Prefix method:(":" Name)? args:Args;

    /// The arguments of a call.
    Args {
        List = "(" Expr ** "," ")";
        Table = Table;
        String = LiteralString;
    }

    /// A function without its keyword and its name.
    #[format(block(body))]
    Function = "(" params:Params ")" body:Block "end";

    /// The parameters of a function.
    Params {
        Fixed = Name ** ",";
        Variadic = Name ++ "," "," "...";
        OnlyVararg = "...";
    }

    /// A table constructor.
    Table = "{" fields:Field **? ("," | ";") "}";

    /// One entry of a table constructor.
    Field {
        Keyed = "[" ~ !"[" key:Expr "]" "=" value:Expr;
        Named = name:Name "=" value:Expr;
        Positional = Expr;
    }
}

impl<'i> Expr<'i> {
    /// The left and the right operand, if this is a binary operator.
    pub fn binary_operands(&self) -> Option<(&bindwise::Node<Self>, &bindwise::Node<Self>)> {
        match self {
            Self::Pow { left, right }
            | Self::Mul { left, right }
            | Self::Div { left, right }
            | Self::FloorDiv { left, right }
            | Self::Mod { left, right }
            | Self::Add { left, right }
            | Self::Sub { left, right }
            | Self::Concat { left, right }
            | Self::Shl { left, right }
            | Self::Shr { left, right }
            | Self::BitAnd { left, right }
            | Self::BitXor { left, right }
            | Self::BitOr { left, right }
            | Self::Lt { left, right }
            | Self::Gt { left, right }
            | Self::Le { left, right }
            | Self::Ge { left, right }
            | Self::Ne { left, right }
            | Self::Eq { left, right }
            | Self::And { left, right }
            | Self::Or { left, right } => Some((left, right)),
            _ => None,
        }
    }

    /// The operand, if this is a unary operator.
    pub fn unary_operand(&self) -> Option<&bindwise::Node<Self>> {
        match self {
            Self::Not { operand } | Self::Len { operand } | Self::Neg { operand } | Self::BitNot { operand } => {
                Some(operand)
            }
            _ => None,
        }
    }
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
