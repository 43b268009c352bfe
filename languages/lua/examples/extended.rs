//! Lua with a pipe operator and an `unless` statement. Prints the tree of its argument.
//!
//! ```text
//! cargo run -p bindwise-lua --example extended -- "unless done do print(x |> double) end"
//! ```

bindwise::grammar! {
    use bindwise_lua::Lua;

    Expr { Pipe = value:Expr "|>" function:Expr; }
    Stat { Unless = "unless" condition:Expr "do" body:Block "end"; }

    priority Expr: BitOr > left(Pipe) > Eq;
}

fn main() -> Result<(), bindwise::ParseError> {
    let source = std::env::args().nth(1).unwrap_or_default();
    println!("{:#?}", Chunk::parse(&source)?);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pipe_binds_between_arithmetic_and_comparison() {
        let source = "a + 1 |> f |> g == b";
        let tree = Expr::parse(source).unwrap();
        let Expr::Eq { left, .. } = &*tree else { panic!("{tree:?}") };
        let Expr::Pipe { value, .. } = &**left else { panic!("{tree:?}") };
        assert_eq!(&source[value.span()], "a + 1 |> f");
    }

    #[test]
    fn unless_is_a_statement_and_a_keyword() {
        let chunk = Chunk::parse("unless x do --[==[ a ]] comment ]==] print [[long]] end").unwrap();
        assert!(matches!(&*chunk.body.stats[0], Stat::Unless { body, .. } if body.stats.len() == 1));
        assert!(Chunk::parse("local unless").is_err());
        assert!(bindwise_lua::Chunk::parse("local unless").is_ok());
    }
}
