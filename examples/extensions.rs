//! Two extensions that know nothing of each other. Only a text that mixes them needs brackets.
//!
//! ```text
//! cargo run --example extensions -- "(a ?? b) .. c + d"
//! ```

mod support;

bindwise::grammar! {
    fragment Core;
    skip r"\s+";
    token Name = r"[a-z]+";
    pub Expr { Var = Name; _ = "(" Expr ")"; Add = Expr "+" Expr; }
    priority Expr: left(Add);
}

bindwise::grammar! {
    fragment Ranges;
    use Core;
    Expr {
        #[allow(missing_priority)]
        Range = Expr ".." Expr;
    }
    priority Expr: Add > non_assoc(Range);
}

bindwise::grammar! {
    fragment Defaults;
    use Core;
    Expr {
        #[allow(missing_priority)]
        Default = Expr "??" Expr;
    }
    priority Expr: Add > right(Default);
}

bindwise::grammar! {
    use Ranges;
    use Defaults;
}

fn main() -> std::process::ExitCode {
    support::run(|text| Ok(format!("{:?}", Expr::parse(text)?)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_extension_works_as_it_does_alone() {
        let tree = Expr::parse("(a ?? b) .. c + d").unwrap();
        assert_eq!(format!("{tree:?}"), r#"Range(Default(Var("a"), Var("b")), Add(Var("c"), Var("d")))"#);
    }

    #[test]
    fn mixing_them_needs_brackets() {
        let error = Expr::parse("a ?? b .. c").unwrap_err();
        assert_eq!((error.kind(), error.span()), (bindwise::ErrorKind::Ambiguous, 0..11));
    }

    #[test]
    fn brackets_resolve_every_ambiguity() {
        bindwise::sample::check_resolvable::<Expr>();
    }
}
