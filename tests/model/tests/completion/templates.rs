//! What is proposed, and how it is written.

use bindwise_compiler::grammar::SortId;
use bindwise_compiler::interpret::Interpreter;
use bindwise_compiler::resolve::read_str;
use bindwise_runtime::Completion;

const ML: &str = r#"
    skip r"\s+";
    skip r"//[^\n]*";
    skip r"(?s)/\*.*?\*/";
    token Int: i64 = r"[0-9]+";
    token Id = r"[a-zé_]+" - keywords;
    token Text = "\"" r"[a-z ]*" "\"";
    pub Expr {
        Int = Int;
        Var = Id;
        Text = Text;
        _ = "(" Expr ")";
        Call = callee:Expr "(" args:Expr ** "," ")";
        Neg = "-" Expr;
        Mul = Expr ("*" | "/") Expr;
        Add = Expr "+" Expr;
        Eq = Expr "==" Expr;
        /// One branch.
        ///
        /// It has no value.
        If = "if" Expr "then" Expr;
        IfElse = "if" Expr "then" Expr "else" Expr;
        #[longest]
        Match = "match" Expr "with" Arm ++ "|";
    }
    /// A case.
    Arm = name:Id "->" body:Expr;
    priority Expr: Call > Neg > left(Mul) > left(Add) > non_assoc(Eq) > IfElse > If > Match;
"#;

struct Language(Interpreter, SortId);

impl Language {
    fn new(text: &str) -> Self {
        let (grammar, errors) = read_str(text);
        assert!(errors.is_empty(), "{errors:?}");
        Self(super::engine(&grammar), grammar.entries().next().unwrap())
    }

    /// The cursor is at the `‸`, or else at the end.
    fn proposals(&self, text: &str) -> Vec<Completion> {
        self.0.complete(self.1, &text.replace('‸', ""), text.find('‸').unwrap_or(text.len()))
    }

    fn at(&self, text: &str) -> String {
        self.proposals(text).iter().map(ToString::to_string).collect::<Vec<_>>().join(" ¦ ")
    }
}

const IFS: &str = "if $Expr then $Expr ¦ if $Expr then $Expr else $Expr";

#[test]
fn an_expression_can_be_any_production() {
    let ml = Language::new(ML);
    let leading = format!("$Int ¦ $Id ¦ $Text ¦ ($Expr) ¦ -$Expr ¦ {IFS} ¦ match $Expr with $Arm");
    let calls = "$Expr() ¦ $Expr($Expr)";
    let products = "$Expr * $Expr ¦ $Expr / $Expr";
    assert_eq!(ml.at(""), format!("{leading} ¦ {calls} ¦ {products} ¦ $Expr + $Expr ¦ $Expr == $Expr"));
    assert_eq!(ml.at("1 + "), format!("{leading} ¦ {calls} ¦ {products} ¦ ($Expr + $Expr) ¦ ($Expr == $Expr)"));
}

#[test]
fn an_operand_is_followed_by_the_rest_of_what_is_open_or_an_operator() {
    let ml = Language::new(ML);
    let operators = "() ¦ ($Expr) ¦ * $Expr ¦ / $Expr ¦ + $Expr";
    assert_eq!(ml.at("if a "), format!("then $Expr ¦ then $Expr else $Expr ¦ {operators} ¦ == $Expr"));
    assert_eq!(ml.at("(if a then b == c "), format!(") ¦ else $Expr ¦ {operators}"));
    let comma = ml.proposals("f(1, 2 ").into_iter().find(|it| it.to_string() == ", $Expr").unwrap();
    assert_eq!((comma.production(), comma.is_continuation()), ("Expr::Call", true));
    assert_eq!(ml.at("match a with "), "$Id -> $Expr");
}

#[test]
fn the_word_being_typed_narrows_and_is_replaced() {
    let ml = Language::new(ML);
    assert_eq!(ml.at("é + i"), IFS);
    assert_eq!(ml.at("1 + if"), IFS);
    assert_eq!(ml.at("1 + zz"), "");
    assert_eq!(ml.at("a ="), "== $Expr");
    assert_eq!(ml.proposals("1 + ma‸tc 2")[0].span(), 4..8);
    assert_eq!(ml.proposals("if 1")[0].text(), " then $Expr");
    assert_eq!(ml.proposals("if 1 ‸a")[0].text(), "then $Expr ");
    assert_eq!(Language::new(r#"skip " "; pub S = "select"i "all";"#).at("SEL"), "select all");
}

#[test]
fn a_proposal_has_its_doc_comment() {
    let ml = Language::new(ML);
    assert_eq!(ml.proposals("i")[0].doc(), "One branch.\n\nIt has no value.");
    assert_eq!(ml.proposals("i")[1].doc(), "");
    assert_eq!(ml.proposals("match a with ")[0].doc(), "A case.");
}

#[test]
fn errors_before_and_after_the_cursor_are_passed_over() {
    let ml = Language::new(ML);
    for text in ["1 + i‸ ) ? (", "1 + + 2 * i", "1 + ) i", "f(1 2, i", "? i", "f(1, ?, 3) + + (2 3) * i‸ ("] {
        assert_eq!(ml.at(text), IFS, "{text}");
        let start = text.find('i').unwrap();
        assert_eq!(ml.proposals(text)[0].span(), start..start + 1, "{text}");
    }
    assert_eq!(ml.at("1 + * if a th"), "then $Expr ¦ then $Expr else $Expr");
}

#[test]
fn nothing_is_proposed_in_a_comment_or_a_string() {
    let ml = Language::new(ML);
    for text in ["1 + // i", "1 + // ", "1 + /* ‸ */", "1 + /* i‸ */ 2", "1 + /* \n i", "\"a ‸\"", "1 + \"a i"] {
        assert_eq!(ml.at(text), "", "{text}");
    }
    let long = "x".repeat(1000);
    for text in ["1 + // a\ni".into(), "1 + /* a */i".into(), format!("1 + /* {long} */ i‸ + 2"), format!("{long} + i")]
    {
        assert_eq!(ml.at(&text), IFS, "{text}");
    }
}

#[test]
fn an_offset_is_moved_back_to_a_character() {
    let Language(ml, entry) = Language::new(ML);
    assert_eq!(ml.complete(entry, "1 + ", usize::MAX), ml.complete(entry, "1 + ", 4));
    assert_eq!(ml.complete(entry, "1 + é", 5), ml.complete(entry, "1 + é", 4));
    assert_eq!(ml.complete(entry, "\u{feff}", 1)[0].span(), 3..3);
}

#[test]
fn wrappers_are_looked_through_and_optional_parts_left_out() {
    let language = Language::new(
        r#"skip " "; token Id = r"[a-z]+" - keywords;
        pub Item { Function = Function; Use = "use" Id ("as" Id)? ";"; }
        Function = "pub"? "async"? "fn" Id "(" Id ** "," ")" ("->" Id)? "{" "}";"#,
    );
    let functions = "fn $Id() {} ¦ async fn $Id() {} ¦ pub fn $Id() {}";
    assert_eq!(language.at(""), format!("use $Id; ¦ use $Id as $Id; ¦ {functions}"));
    assert_eq!(language.at("fn f() "), "{} ¦ -> $Id {}");
}

#[test]
fn a_production_is_proposed_although_its_first_part_begins_with_an_empty_one() {
    let language = Language::new(r#"skip " "; pub Call = Callee "!"; Callee = Nothing "f"; Nothing { Empty = ; }"#);
    assert_eq!(language.at(""), "f ¦ $Callee !");
    let language = Language::new(r#"skip " "; pub A { End = "z"; More = (B B) A "y"; } B { Some = "q"; None = ; }"#);
    assert_eq!(language.at(""), "z ¦ q ¦ $A y ¦ $B $A y");
}

#[test]
fn no_layout_stands_where_none_may() {
    let language = Language::new(r##"skip " "; token Id = r"[a-z]+"; pub S = "#" ~ Id ~ "=" Id;"##);
    assert_eq!([language.at(""), language.at("#a"), language.at("#a ")], ["#$Id= $Id", "= $Id", ""]);
    assert_eq!(Language::new(r#"pub S = "<" "=" ">";"#).at(""), "<=>");
    let language = Language::new(r#"skip " "; pub S { Two = "[" "]"; One = "[]"; }"#);
    assert_eq!(language.at(""), "[ ] ¦ []");
}

#[test]
fn lines_break_where_layout_rules_need_it() {
    let language = Language::new(
        r#"skip r"\s+"; token Id = r"[a-z]+" - keywords;
        #[align(all)] pub Block = all:Stmt+;
        Stmt {
            Pass = "pass";
            #[newline_indent("if", body)] #[align("if", "end")] If = "if" test:Id ":" body:Block "end";
        }"#,
    );
    assert_eq!(language.at("i"), "if $Id:\n    $Block\nend");
    assert_eq!(language.at("if a:\n  i"), "if $Id:\n      $Block\n  end");
    assert_eq!(language.at("if a:\n  if b "), ":\n      $Block\n  end");
    assert_eq!(language.at("if a:\n  pass\n  "), "pass ¦ if $Id:\n      $Block\n  end");
    assert_eq!(language.at("if a:\n  pass\n"), "end");
    assert_eq!(language.at("if a:\n  pass\n "), "");
    assert_eq!(language.at("pass "), "");
}

#[test]
fn what_would_end_a_list_that_refuses_it_gets_brackets_or_is_left_out() {
    let grammar = |bracket: &str| {
        Language::new(&format!(
            r#"skip " "; token Id = r"[a-z]+" - keywords;
            pub E {{ V = Id; {bracket} #[longest] All = "all" E+; }}
            priority E: non_nested(All);"#
        ))
    };
    assert_eq!(grammar("").at("all a "), "$Id");
    assert_eq!(grammar(r#"_ = "(" E ")";"#).at("all a "), "$Id ¦ ($E) ¦ (all $E)");
}

#[test]
fn operators_that_do_not_associate_are_an_error_like_any_other() {
    let ml = Language::new(ML);
    assert_eq!(ml.at("a == b == i"), IFS);
    assert_eq!(ml.at("a == b == f(c "), ml.at("a == f(c "));
}

#[test]
fn a_reading_with_such_an_error_gives_way_to_one_without() {
    let language = Language::new(
        r#"skip " "; token Id = r"[a-z]+";
        pub E { V = Id; Mul = E "*" E; From = E ".."; Range = E ".." E; }
        priority E: non_nested(From) > left(Mul) > non_assoc(Range);"#,
    );
    assert_eq!(language.at("a * b .. .. "), "$Id ¦ $E * $E ¦ $E ..");
}

#[test]
fn a_production_that_no_text_can_finish_is_left_out() {
    let language = Language::new(r#"skip " "; pub E { A = "a"; B = "b" E; Endless = "c" &"c" E; }"#);
    assert_eq!(language.at(""), "a ¦ b $E");
}

#[test]
fn a_snippet_escapes_the_grammars_text() {
    let language = Language::new(r#"skip " "; token Id = r"[a-z]+"; pub S = "${" ~ Id ~ "}" "\\" Id;"#);
    assert_eq!(language.proposals("")[0].snippet(), r"\${${1:Id}\} \\ ${2:Id}");
}

#[test]
fn a_grammar_can_accept_placeholders() {
    let Language(plain, entry) = Language::new(ML);
    assert!(plain.parse(entry, "1 + $Expr").is_err());
    let ml = Language::new(&format!("#![placeholders] {ML}"));
    assert_eq!(format!("{:?}", ml.0.parse(entry, "$Id + $Expr").unwrap()), r#"Add(Var("$Id"), Placeholder)"#);
    assert_eq!(ml.at("ma"), "match $Expr with $Id -> $Expr");
    assert_eq!(ml.at("$Expr + i"), IFS);
    for proposal in ml.proposals("1 * ").iter().filter(|proposal| proposal.text() != "$Int") {
        assert!(ml.0.parse(entry, &format!("1 * {proposal}")).is_ok(), "{proposal}");
        assert_ne!(proposal.text(), "$Expr");
    }
}
