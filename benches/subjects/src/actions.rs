//! Parsers whose actions build something other than bindwise's own tree.

/// Evaluates the expression language as it goes. A name is worth its length, and a call the sum of its parts.
pub mod calculator {
    bindwise::grammar! {
        skip r"[ \t\n\r]+";
        token Int: i64 = r"[0-9]+";
        token Name = r"[a-zA-Z_][a-zA-Z0-9_]*";

        /// The sum of all lines.
        pub Program: i64 = lines:(Expr ";")* => lines.into_iter().fold(0, i64::wrapping_add);

        Expr: i64 {
            Int = Int;
            Var = name:Name => name.len() as i64;
            _ = "(" Expr ")";
            Call = callee:Expr "(" arguments:Expr ** "," ")" => arguments.into_iter().fold(callee, i64::wrapping_add);
            Neg = "-" e:Expr => e.wrapping_neg();
            Not = "!" e:Expr => !e;
            Pow = l:Expr "^" r:Expr => l.wrapping_pow(r as u32 % 4);
            Mul = l:Expr "*" r:Expr => l.wrapping_mul(r);
            Div = l:Expr "/" r:Expr => l.checked_div(r).unwrap_or(0);
            Rem = l:Expr "%" r:Expr => l.checked_rem(r).unwrap_or(0);
            Add = l:Expr "+" r:Expr => l.wrapping_add(r);
            Sub = l:Expr "-" r:Expr => l.wrapping_sub(r);
            Shl = l:Expr "<<" r:Expr => l.wrapping_shl(r as u32);
            Shr = l:Expr ">>" r:Expr => l.wrapping_shr(r as u32);
            Lt = l:Expr "<" r:Expr => (l < r).into();
            Le = l:Expr "<=" r:Expr => (l <= r).into();
            Gt = l:Expr ">" r:Expr => (l > r).into();
            Ge = l:Expr ">=" r:Expr => (l >= r).into();
            Eq = l:Expr "==" r:Expr => (l == r).into();
            Ne = l:Expr "!=" r:Expr => (l != r).into();
            And = l:Expr "&&" r:Expr => l & r;
            Or = l:Expr "||" r:Expr => l | r;
        }

        priority Expr: Call > (Neg, Not) > right(Pow) > left(Mul, Div, Rem) > left(Add, Sub) > left(Shl, Shr)
            > left(Lt, Le, Gt, Ge) > left(Eq, Ne) > left(And) > left(Or);
    }
}

/// Builds the boxed tree that the peers build.
pub mod boxed {
    use workload::expressions::{self as ast, Operator};

    bindwise::grammar! {
        skip r"[ \t\n\r]+";
        token Int: i64 = r"[0-9]+";
        token Name = r"[a-zA-Z_][a-zA-Z0-9_]*";

        /// All lines.
        pub Program: ast::Program<'input> = (Expr ";")*;

        Expr: ast::Expr<'input> {
            Int = value:Int => ast::Expr::Int(value);
            Var = name:Name => ast::Expr::Var(name);
            _ = "(" Expr ")";
            Call = callee:Expr "(" arguments:Expr ** "," ")" => ast::Expr::Call(Box::new(callee), arguments);
            Neg = "-" e:Expr => ast::Expr::Neg(Box::new(e));
            Not = "!" e:Expr => ast::Expr::Not(Box::new(e));
            Pow = l:Expr "^" r:Expr => Operator::Pow.of(l, r);
            Mul = l:Expr "*" r:Expr => Operator::Mul.of(l, r);
            Div = l:Expr "/" r:Expr => Operator::Div.of(l, r);
            Rem = l:Expr "%" r:Expr => Operator::Rem.of(l, r);
            Add = l:Expr "+" r:Expr => Operator::Add.of(l, r);
            Sub = l:Expr "-" r:Expr => Operator::Sub.of(l, r);
            Shl = l:Expr "<<" r:Expr => Operator::Shl.of(l, r);
            Shr = l:Expr ">>" r:Expr => Operator::Shr.of(l, r);
            Lt = l:Expr "<" r:Expr => Operator::Lt.of(l, r);
            Le = l:Expr "<=" r:Expr => Operator::Le.of(l, r);
            Gt = l:Expr ">" r:Expr => Operator::Gt.of(l, r);
            Ge = l:Expr ">=" r:Expr => Operator::Ge.of(l, r);
            Eq = l:Expr "==" r:Expr => Operator::Eq.of(l, r);
            Ne = l:Expr "!=" r:Expr => Operator::Ne.of(l, r);
            And = l:Expr "&&" r:Expr => Operator::And.of(l, r);
            Or = l:Expr "||" r:Expr => Operator::Or.of(l, r);
        }

        priority Expr: Call > (Neg, Not) > right(Pow) > left(Mul, Div, Rem) > left(Add, Sub) > left(Shl, Shr)
            > left(Lt, Le, Gt, Ge) > left(Eq, Ne) > left(And) > left(Or);
    }
}

/// Builds a `serde_json::Value`, with its strings and numbers decoded.
pub mod json {
    use bindwise_json::{DecodeError, decode_string};
    use serde_json::{Number, Value};

    fn string(source: &str) -> Result<String, DecodeError> {
        let inside = &source[1..source.len() - 1];
        if inside.contains('\\') { decode_string(source).map(Into::into) } else { Ok(inside.to_owned()) }
    }

    fn number(text: &str) -> Result<Number, &'static str> {
        let float = || Number::from_f64(text.parse().ok()?);
        text.parse::<i64>().ok().map(Number::from).or_else(float).ok_or("out of range")
    }

    bindwise::grammar! {
        skip r"[ \t\n\r]+";
        #[parse_with(number)]
        token Numeral: Number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
        #[parse_with(string)]
        token Text: String = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

        /// A whole text.
        pub Json: Value {
            Null = "null" => Value::Null;
            True = "true" => Value::Bool(true);
            False = "false" => Value::Bool(false);
            Number = number:Numeral => Value::Number(number);
            String = text:Text => Value::String(text);
            Array = "[" elements:Json ** "," "]" => Value::Array(elements);
            Object = "{" members:(Text ":" Json) ** "," "}" => Value::Object(members.into_iter().collect());
        }
    }
}
