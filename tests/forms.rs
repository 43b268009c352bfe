//! Choices of any symbols, short productions, counts, elements that may be empty, and `any_order`.

use bindwise::prelude::*;
use bindwise::sample::check;
use bindwise::{Choice2, Choice3, ErrorKind, PrintErrorKind};

fn hexadecimal(text: &str) -> Result<u32, std::num::ParseIntError> {
    u32::from_str_radix(&text[2..], 16)
}

bindwise::grammar! {
    #![deny(unproven)]
    skip r"\s+";
    token Id = r"[a-z]+" - keywords;
    token Str = r#""[a-z]*""#;
    token Int: u32 = r"[0-9]+";
    #[parse_with(hexadecimal)]
    token Hex: u32 = r"0x[0-9a-f]{1,4}";
    token Colour = "#" r"[0-9a-f]"{6};

    pub Mixed = (Pair | Int | "-" "-")*;
    Pair = Id ":" Id;
    pub Alike = pairs:("(" Pair ")" | "[" Pair "]" | "-")* number:(Int | Hex)?;
    pub Named = ("name" Id | "text" Str);
    pub Nest = "(" (Nest | Id) ")";
    pub Item { Pair; Nest; Colour; }

    pub Shape { Margin = "margin" Int{1,4}; Rgb = "rgb" Int{3}; Path = "path" Int{3,}; Rule = "-"{3}; }
    pub Table = Row ++ ";";
    Row = Id? ++ ",";

    pub Column = "column" name:Id any_order(
        ty:("type" Id),
        default:("default" Value)?,
        check:("check" Value)?,
        not_null:("not" "null")?,
        width:("width" Int),
    ) ";";
    Value { Int; Column; }
    pub Key = any_order(("on" "delete" Id)?, ("on" "update" Id)?) ";";
    pub Flags = any_order("pub"?, ("in" Id)?, "static", Int);
}

fn shown(tree: Result<impl std::fmt::Debug, bindwise::ParseError>) -> String {
    format!("{:?}", tree.unwrap())
}

fn proposals(complete: fn(&str, usize) -> Vec<bindwise::Completion>, text: &str) -> Vec<String> {
    let mut all: Vec<_> = complete(text, text.len()).iter().map(ToString::to_string).collect();
    all.sort();
    all
}

#[test]
fn alternatives_of_different_types_are_numbered() {
    let tree = Mixed::parse("a:b 7 - -").unwrap();
    assert!(matches!(tree.0[..], [Choice3::First(_), Choice3::Second(7), Choice3::Third(())]));
    assert_eq!(format!("{tree:?}"), r#"Mixed([First(Pair("a", "b")), Second(7), Third(())])"#);
    assert_eq!(
        format!("{:#?}", Mixed::parse("--").unwrap()),
        "Mixed(\n    [\n        Third(\n            (),\n        ),\n    ],\n)"
    );
    assert_eq!(tree.clone(), tree);
    assert_ne!(Mixed::parse("7").unwrap(), Mixed::parse("--").unwrap());
    assert_eq!(tree.walk().count(), 2);
    assert_eq!(Mixed::parse(&tree.to_string()).unwrap(), tree);
}

#[test]
fn alternatives_of_one_type_give_that_type() {
    let tree = Alike::parse("[a:b] - 0x1f").unwrap();
    assert_eq!(format!("{tree:?}"), r#"Alike { pairs: [Some(Pair("a", "b")), None], number: Some(31) }"#);
    assert_eq!(tree.try_to_string().unwrap(), "(a: b) - 31");
}

#[test]
fn the_printer_takes_an_alternative_that_can_express_the_value() {
    for text in ["name a", r#"text "a""#] {
        assert_eq!(Named::parse(text).unwrap().try_to_string().unwrap(), text);
    }
    assert_eq!(Alike::format("[a:b]   0x1f", 80).unwrap().trim_end(), "[a: b] 0x1f");
}

mod excluded {
    bindwise::grammar! {
        skip " ";
        token Id = r"[a-z]+";
        pub Argument = (Expr - Comma | "[" Expr "]");
        Expr { Var = Id; Comma = Expr "," Expr; }
        priority Expr: left(Comma);
    }

    #[test]
    fn the_printer_takes_another_alternative_where_the_first_refuses_the_node() {
        for (text, printed) in [("[a]", "a"), ("[a, b]", "[a, b]")] {
            assert_eq!(Argument::parse(text).unwrap().try_to_string().unwrap(), printed);
        }
    }
}

#[test]
fn a_deep_tree_of_choices_needs_no_stack() {
    let text = format!("{}a{}", "(".repeat(50_000), ")".repeat(50_000));
    let tree = Nest::parse(&text).unwrap();
    assert!(matches!(tree.0, Choice2::First(_)));
    assert_eq!(tree.clone(), tree);
}

#[test]
fn a_name_alone_is_a_production() {
    assert_eq!(shown(Item::parse("a:b")), r#"Pair(Pair("a", "b"))"#);
    assert_eq!(shown(Item::parse("#00ff00")), r##"Colour("#00ff00")"##);
    assert!(Item::parse("#00ff0").is_err());
}

#[test]
fn a_count_is_kept_to() {
    for count in 0..7 {
        for (word, allowed) in [("margin", 1..=4), ("rgb", 3..=3), ("path", 3..=usize::MAX)] {
            let text = format!("{word}{}", " 1".repeat(count));
            assert_eq!(Shape::parse(&text).map(|it| it.to_string()).ok(), allowed.contains(&count).then_some(text));
        }
    }
    assert_eq!(Shape::parse("margin 1 2 3 4 5").unwrap_err().span(), 15..16);
    assert_eq!(proposals(Shape::complete, "rgb 1 "), ["$Int"]);
    assert_eq!(proposals(Shape::complete, "rgb 1 2 3 "), [""; 0]);
    assert_eq!(Shape::Rule.try_to_string().unwrap().matches('-').count(), 3);
    assert_eq!(Shape::Rgb(vec![1, 2]).try_to_string().unwrap_err().kind(), PrintErrorKind::ListLength);
}

#[test]
fn separators_count_the_empty_elements() {
    assert_eq!(shown(Table::parse("a,,b,")), r#"Table([Row([Some("a"), None, Some("b"), None])])"#);
    assert_eq!(shown(Table::parse("")), "Table([Row([None])])");
    let tree = Table::parse(";,;a").unwrap();
    assert_eq!(format!("{tree:?}"), r#"Table([Row([None]), Row([None, None]), Row([Some("a")])])"#);
    assert_eq!(Table::parse(&tree.try_to_string().unwrap()).unwrap(), tree);
}

#[test]
fn labelled_clauses_are_fields() {
    let tree = Column::parse("column a check 2 width 8 not null default 1 type b;").unwrap();
    let wanted =
        r#"Column { name: "a", ty: "b", default: Some(Int(1)), check: Some(Int(2)), not_null: true, width: 8 }"#;
    assert_eq!(format!("{tree:?}"), wanted);
    assert_eq!(tree.try_to_string().unwrap(), "column a type b default 1 check 2 not null width 8;");
    assert_eq!(Column::format("column  a width 8  type b ;", 80).unwrap().trim_end(), "column a width 8 type b;");
    let syntax = Column::syntax("column a check 2 width 8 type b;");
    let field = |label| syntax.root().field(label).map(|it| it.text().to_string());
    assert_eq!([field("ty"), field("check"), field("default")], [Some("b".into()), Some("2".into()), None]);
}

#[test]
fn other_clauses_are_a_tuple() {
    assert_eq!(Flags::parse("3 static").unwrap().0, (false, None, 3));
    assert_eq!(Flags::parse("in a static 3 pub").unwrap().0, (true, Some("a"), 3));
}

#[test]
fn an_inner_any_order_has_its_own_clauses() {
    let tree = Column::parse("column a type b check column c check 1 width 2 type d; width 3;").unwrap();
    let Some(Value::Column(inner)) = tree.check.as_deref() else { panic!("{tree:?}") };
    assert_eq!((tree.ty, tree.width, inner.ty, inner.width), ("b", 3, "d", 2));
}

#[test]
fn a_clause_comes_at_most_once_and_a_required_one_has_to() {
    let error = |text| Column::parse(text).unwrap_err();
    let twice = error("column a check 1 type b check 2 width 3;");
    assert_eq!((twice.kind(), twice.span()), (ErrorKind::Syntax, 24..29));
    assert_eq!(twice.notes()[0].message(), "`check` repeats a clause that may come only once");
    assert_eq!(error("column a type b type c width 3;").span(), 16..20);
    let late = Key::parse("on delete a on delete b;").unwrap_err();
    assert_eq!((late.span(), late.message()), (12..23, "`on delete b` repeats a clause that may come only once"));
    let missing = error("column a type b not null check 1 default 2;");
    assert_eq!(missing.message(), "expected `width`, found `;`");
    assert_eq!(proposals(Column::complete, "column a check 1 type b "), ["default $Value", "not null", "width $Int"]);
    assert_eq!(proposals(Column::complete, ""), ["column $Id type $Id width $Int;"]);
}

#[test]
fn recovery_makes_up_what_is_missing_and_drops_what_is_repeated() {
    for text in ["column a type b type c;", "column a width 1 width 2;", "column a", "column a check 1 check 2 type b"]
    {
        let recovered = Column::recover(text);
        assert!(!recovered.errors.is_empty() && recovered.tree.is_some(), "{text}");
    }
}

#[test]
fn samples_keep_to_all_of_them() {
    check::<Mixed>();
    check::<Shape>();
    check::<Table>();
    check::<Column>();
    check::<Flags>();
}

#[cfg(feature = "serde")]
#[test]
fn a_choice_is_stored_with_its_variant() {
    let tree = Mixed::parse("a:b 7 - -").unwrap();
    let stored = serde_json::to_string(&tree).unwrap();
    assert_eq!(stored, r#"[{"First":["a","b"]},{"Second":7},{"Third":null}]"#);
    assert_eq!(serde_json::from_str::<bindwise::Node<Mixed>>(&stored).unwrap(), tree);
}

mod actions {
    bindwise::grammar! {
        skip " ";
        token Int: u32 = r"[0-9]+";
        pub Area: u32 = any_order(width:("w" Int), height:("h" Int)?) => width * height.unwrap_or(width);
    }

    #[test]
    fn labelled_clauses_are_variables_of_an_action() {
        assert_eq!([Area::parse("h 2 w 3").unwrap(), Area::parse("w 3").unwrap()], [6, 9]);
    }
}

mod composed {
    use bindwise::Choice2;

    bindwise::grammar! {
        fragment Parts;
        #![ignore_layout("(")]
        token Id = r"[a-z]+" - keywords;
        token Int: u32 = r"[0-9]+";
        alias Options = any_order(size:("size" Int)?, names:Names?);
        Names = "(" Id{1,2} ")";
        Or<A, B> = (A | B);
    }

    bindwise::grammar! {
        use Parts { Names as List };
        skip r"\s+";
        #[single_line]
        pub Field = key:Or<Id, Int> same:Or<("+" Int), ("-" Int)> Options;
    }

    #[test]
    fn the_forms_work_in_fragments_aliases_and_generic_sorts() {
        let field = Field::parse("7 - 1 (a\nb) size 2").unwrap();
        assert_eq!((field.key.0, field.same.0, field.size), (Choice2::Second(7), 1, Some(2)));
        assert_eq!(field.names.as_ref().unwrap().0, ["a", "b"]);
        assert_eq!(field.to_string(), "7 + 1 size 2 (a b)");
    }
}

#[test]
fn a_walk_can_change_the_nodes_in_choices_and_clauses() {
    let mut mixed = Mixed::parse("a:b 7 c:d").unwrap();
    mixed.walk_mut(|node| node.get_mut::<Pair>().into_iter().for_each(|pair| pair.0 = "x"));
    assert_eq!(mixed, Mixed::parse("x:b 7 x:d").unwrap());
    let column = Column::parse("column a check 2 width 8 default 1 type b;").unwrap();
    assert_eq!(column.walk().count(), 3);
}

mod random {
    use bindwise::sample::Fault;
    use bindwise_compiler::interpret::{Interpreter, Options};
    use bindwise_model::generate::{Rng, Sentences, nested_forms_grammar};
    use bindwise_model::{Model, Verdict};

    #[test]
    fn damaged_sentences_get_a_tree_and_the_model_confirms_each_witness() {
        let (mut invalid, mut trees) = (0, 0);
        for seed in 0..80 {
            let rng = &mut Rng::with_seed(seed);
            let draft = nested_forms_grammar(rng);
            let grammar = draft.resolve().unwrap();
            let parser = Interpreter::new(&grammar, Options::default()).unwrap();
            let (entry, sentences) = (grammar.entries().next().unwrap(), Sentences::new(&grammar, true));
            for _ in 0..4 {
                let mut words = sentences.derive(rng, entry, 8);
                sentences.damage(rng, &mut words);
                let text = words.join(" ");
                let (tree, errors) = parser.recover(entry, &text);
                invalid += usize::from(!errors.is_empty());
                trees += usize::from(!errors.is_empty() && tree.is_some());
            }
            if let Err(witness) = parser.sample(entry, 0, |sampler| sampler.max_tokens(10).search(30)) {
                let Ok(verdict) = Model::new(&grammar).parse_text(entry, &witness.text) else { continue };
                let is_ambiguous = matches!(verdict, Verdict::Ambiguous(_));
                assert_eq!(witness.fault == Fault::Ambiguous, is_ambiguous, "{draft}{witness:?}");
                assert!(is_ambiguous || Model::new(&grammar).has_chains(), "{draft}{witness:?}");
            }
        }
        assert!(invalid > 150 && trees * 100 >= invalid * 98, "{trees} trees for {invalid} texts");
    }

    #[test]
    fn completion_copes_with_the_most_required_clauses() {
        let clauses: String = (0..32).map(|index| format!(r#""k{index}", "#)).collect();
        let (grammar, _) = bindwise_compiler::resolve::read_str(&format!(r#"skip " "; pub S = any_order({clauses});"#));
        let (parser, entry) =
            (Interpreter::new(&grammar, Options::default()).unwrap(), grammar.entries().next().unwrap());
        for (text, left) in [("", 32), ("k3 k1 ", 30)] {
            assert_eq!(parser.complete(entry, text, text.len()).len(), left);
        }
    }

    #[test]
    fn the_tables_grow_with_the_clauses_and_not_with_their_subsets() {
        let productions = |count: usize| {
            let clauses: String = (0..count).map(|index| format!(r#"c{index}:"k{index}"?, "#)).collect();
            let (grammar, _) = bindwise_compiler::resolve::read_str(&format!("pub S = any_order({clauses});"));
            Interpreter::new(&grammar, Options::default()).unwrap().compiled().lowered.productions.len()
        };
        assert_eq!([productions(12), productions(32)], [3 * 12 + 6, 3 * 32 + 6]);
    }
}
