//! C's declarations, where `T * x;` declares a pointer if `T` is a typedef in scope, and multiplies if not.
//!
//! ```text
//! echo 'typedef int T; void f(int T) { T * x; } T * y;' | cargo run --example c_declarations
//! ```

mod support;

use std::collections::BTreeSet;

/// The names that are types here.
type Typedefs = BTreeSet<String>;

bindwise::grammar! {
    state Typedefs;
    skip r"\s+";
    token Int: u64 = r"[0-9]+";
    token Name = r"[A-Za-z_][A-Za-z0-9_]*" - keywords;

    pub Unit = Item*;

    Item {
        Typedef = "typedef" type:Type aliases:Alias ++ "," ";";
        Declare = type:Type variables:(Declarator ("=" Expr)?) ++ "," ";";
        Function = result:Type declarator:Declarator definition:Definition;
        Evaluate = Expr ";";
        Block = Block;
    }

    Type {
        Builtin = ("void" | "char" | "int" | "long");
        #[guard(state.contains(name), "this name is not a type here")]
        Named = name:Name;
    }

    #[update(state.insert(name.to_owned()))]
    Alias = stars:"*"* name:Name;

    /// A variable hides a typedef of its name.
    #[update(state.remove(name))]
    Declarator = stars:"*"* name:Name;

    #[scoped]
    Definition = "(" parameters:(Type Declarator) ** "," ")" body:Block;

    #[scoped]
    Block = "{" Item* "}";

    Expr {
        Int = Int;
        #[guard(!state.contains(name), "this name is a type here, not a value")]
        Variable = name:Name;
        _ = "(" Expr ")";
        Cast = "(" type:Type stars:"*"* ")" operand:Expr;
        Dereference = "*" Expr;
        Multiply = Expr "*" Expr;
        Assign = Expr "=" Expr;
    }

    priority Expr: (Cast, Dereference) > left(Multiply) > right(Assign);
}

fn main() -> std::process::ExitCode {
    support::run(|text| Ok(format!("{:#?}", Unit::parse(text)?)))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The productions of the declarations, products and casts, in order.
    fn readings(text: &str) -> Vec<&'static str> {
        let tree = Unit::parse(text).unwrap();
        tree.walk().map(|node| node.variant()).filter(|name| ["Declare", "Multiply", "Cast"].contains(name)).collect()
    }

    #[test]
    fn a_typedef_turns_a_product_into_a_declaration() {
        assert_eq!(readings("T * x; typedef int T; T * x;"), ["Multiply", "Declare"]);
        assert_eq!(readings("(T) * x; typedef int U, *T; (T) * x;"), ["Multiply", "Cast"]);
    }

    #[test]
    fn a_variable_hides_a_typedef_until_its_scope_ends() {
        assert_eq!(readings("typedef int T; { T T; T * x; } T * x;"), ["Declare", "Multiply", "Declare"]);
        assert_eq!(readings("typedef int T; void f(int T) { T * x; } T * x;"), ["Multiply", "Declare"]);
        assert_eq!(readings("{ typedef int T; } T * x;"), ["Multiply"]);
    }

    #[test]
    fn the_caller_can_name_types_from_elsewhere() {
        let options = bindwise::Options::new().state(["size_t".to_owned()].into());
        assert!(Unit::parse_with("size_t n;", options).is_ok());
        assert_eq!(Unit::parse("size_t n;").unwrap_err().message(), "this name is not a type here");
    }

    #[test]
    fn random_sentences_have_one_tree() {
        bindwise::sample::check::<Unit>();
    }
}
