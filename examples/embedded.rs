//! A scripting language with queries in it. Each language keeps its own comments and keywords.
//!
//! ```text
//! cargo run --example embedded -- 'let select = query { SELECT let FROM t WHERE id = ${ key } };'
//! ```

mod support;

bindwise::grammar! {
    fragment Sql;

    skip r"\s+";
    skip r"--[^\n]*";
    token Name = r"[A-Za-z_]+" - keywords;

    Select = "select"i columns:Name ++ "," "from"i table:Name filter:("where"i Condition)?;
    Condition = column:Name "=" value:Operand;
    Operand { Column = Name; }
}

bindwise::grammar! {
    use embedded Sql;

    skip r"\s+";
    skip r"#[^\n]*";
    token Name = r"[a-z]+" - keywords;

    pub Script = Let*;
    Let = "let" name:Name "=" value:Expr ";";
    Expr {
        Var = Name;
        Decrement = "--" Expr;
        Query = "query" "{" Select "}";
    }
    // The way back from a query to the script.
    Operand { Splice = "${" Expr "}"; }
}

fn main() -> std::process::ExitCode {
    support::run(|text| Ok(format!("{:#?}", Script::parse(text)?)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_language_has_its_keywords() {
        let script = Script::parse("let select = query { SELECT let, query FROM t };").unwrap();
        let Expr::Query(select) = &*script.0[0].value else { panic!("{script:?}") };
        assert_eq!((script.0[0].name, &select.columns[..]), ("select", &["let", "query"][..]));
        assert!(Script::parse("let query = x;").is_err());
        assert!(Script::parse("let x = query { select From from t };").is_err());
    }

    #[test]
    fn each_language_has_its_comments() {
        let plain = Script::parse("let a = query { select b from t where c = ${ -- d } };").unwrap();
        let commented = "let a = # 1\n query { # 2\n select -- 3\n b from t -- 4\n where c = ${ -- d # 5\n } # 6\n };";
        assert_eq!(Script::parse(commented).unwrap(), plain);
        assert_eq!(Script::parse("let a = query { select # 1\n b from t };").unwrap_err().span().start, 23);
    }

    #[test]
    fn random_sentences_have_one_tree() {
        bindwise::sample::check::<Script>();
    }
}
