//! A small language in the manner of Kotlin, whose statements end at line breaks. It reads a program from the standard
//! input, and prints its statements one a line, with the parentheses and semicolons that they need.
//!
//! ```text
//! printf 'val n = list\n  .map { it * 2 }\n  .sum()\nprint(n)' | cargo run --example statements
//! ```

mod support;

bindwise::grammar! {
    #![deny(unproven)]

    // Line breaks are layout like any other. The grammar names only the places where they matter.
    skip r"\s+";
    skip r"//[^\r\n]*";
    skip r"(?s)/\*.*?\*/";
    token Int = r"[0-9]+";
    token Text = r#""([^"\\\n]|\\.)*""#;
    token Name = r"[A-Za-z_][A-Za-z0-9_]*" - keywords;

    alias End = (";" | line_break | &"}" | eof);

    pub Program = Statement*;
    Block = "{" Statement* "}";

    Statement {
        Function = "fun" name:Name "(" parameters:Name **? "," ")" body:Block;
        Declare = kind:("val" | "var") name:Name "=" value:Expr End;
        Assign = target:Expr operator:("=" | "+=") value:Expr End;
        While = "while" "(" condition:Expr ")" body:Block;
        // A value on the next line is a statement of its own.
        Return = "return" (!line_break Expr)? End;
        Eval = Expr End;
    }

    // Between parentheses no statement can end, so any line may go on with the one before.
    #[ignore_layout]
    Arguments = "(" Expr **? "," ")";

    Expr {
        Int = Int;
        Text = Text;
        Name = Name;
        #[ignore_layout]
        _ = "(" Expr ")";
        // No statement begins with `else`, `.`, `*`, `&&` or the like, so those go on after a line break.
        If = "if" "(" condition:Expr ")" then:Block otherwise:("else" Block)?;
        #[format(wrap("."))]
        Member = Expr "." Name;
        // These could begin a statement, and at the start of a line they do.
        Call = Expr !line_break Arguments;
        #[format(space_before(Block))]
        Trailing = Expr !line_break Block;
        Lambda = Block;
        Negate = "-" Expr;
        Product = Expr ("*" | "/") Expr;
        Sum = Expr !line_break ("+" | "-") Expr;
        Compare = Expr ("==" | "<") Expr;
        And = Expr "&&" Expr;
    }
    priority Expr: (Member, Call, Trailing) > Negate > left(Product) > left(Sum) > non_assoc(Compare) > left(And);
}

fn main() -> std::process::ExitCode {
    support::run(|text| Ok(format!("{:#}", Program::parse(text)?)))
}

#[cfg(test)]
mod tests {
    use bindwise::prelude::*;

    use super::*;

    #[test]
    fn a_line_goes_on_unless_it_could_begin_a_statement() {
        for (lines, explicit) in [
            ("val a = b\n  .c()\n  * d\nf()", "val a = b.c() * d; f();"),
            ("a -\n b\n- c\n(d)\n{ e }", "a - b; -c; (d); { e };"),
            ("if (a) { b }\nelse { return\n c }", "if (a) { b; } else { return; c; };"),
            ("f(a\n - b, { c\n - d })", "f(a - b, { c; -d; });"),
            ("a /* one\n two */ b // end", "a; b;"),
        ] {
            assert_eq!(Program::parse(lines).unwrap(), Program::parse(explicit).unwrap(), "{lines}");
        }
    }

    #[test]
    fn formatting_keeps_each_statement_on_its_line() {
        let source = "fun f(a){val b=a;b+=1 // why\n\nreturn first+second+third}\nf(1).first.second.third.fourth";
        let formatted = "\
fun f(a) {
    val b = a;
    b += 1 // why

    return first + second +
        third
}
f(1).first.second.third
    .fourth
";
        assert_eq!(Program::format(source, 28).unwrap(), formatted);
    }

    #[test]
    fn completion_knows_which_line_it_is_on() {
        let proposes = |text: &str, start: &str| {
            Program::complete(text, text.len()).iter().any(|proposal| proposal.to_string().starts_with(start))
        };
        assert!(proposes("a\n", "while") && !proposes("a ", "while"));
        assert!(proposes("a ", "+ ") && !proposes("a\n", "+ ") && proposes("a\n", "*"));
    }

    #[test]
    fn an_edit_to_a_gap_is_an_edit_to_the_tree() {
        let text = "val a = b - c\nf(d - e) { g (h) }\n".repeat(40);
        let mut syntax = Program::syntax(&text);
        for (at, gap) in text.match_indices([' ', '\n']).step_by(7) {
            syntax.edit(at..at + 1, if gap == " " { "\n" } else { " " }).unwrap();
            assert_eq!(syntax, Program::syntax(syntax.text()), "at {at}");
            syntax.edit(at..at + 1, gap).unwrap();
        }
    }

    #[test]
    fn random_sentences_have_one_tree() {
        assert!(bindwise::sample::check::<Program>().unused.is_empty());
    }
}
