//! The layout of formatted code, and what the printer and the formatter promise.

use bindwise_ocaml::Implementation;
use bindwise_support::printer;

const SOURCE: &str = r#"(* Doc. *)
let rec f ~x l=let y= !x in match l with|[]->`A|h::t->print_int h;f ~x:y t and g=( * )"#;

const FORMATTED: &str = r#"(* Doc. *)
let rec f ~x l =
  let y = !x in
  match l with
  | [] -> `A
  | h :: t ->
    print_int h;
    f ~x:y t
and g = ( * )
"#;

#[test]
fn formatted_code_looks_as_people_write_it() {
    assert_eq!(Implementation::format(SOURCE, 40).unwrap(), FORMATTED);
    printer!(Implementation).check(SOURCE, 40).unwrap();
}

#[test]
fn a_lone_handler_stays_beside_its_with() {
    let source = "let x = try f () with Exit -> 0\nlet y =\n  try f () with\n  | A -> 0\n  | B -> 1\n";
    assert_eq!(Implementation::format(source, 40).unwrap(), source);
}

#[test]
fn line_directives_keep_their_lines_under_any_line_ending() {
    let formatted = "# 1 \"a\"\nlet x =\n# 2 \"b\" rest\n  1 (* c *)\n\n# 3 \"c\"\n";
    for (ending, written) in [("\n", "\n"), ("\r\n", "\r\n"), ("\r\r\n", "\r\n")] {
        let source = formatted.replace("  ", "").replace('\n', ending);
        assert_eq!(Implementation::format(&source, 40).unwrap(), formatted.replace('\n', written));
    }
}

#[test]
fn random_sentences_print_and_format() {
    printer!(Implementation).check_random_sentences::<Implementation>();
}

#[test]
fn an_object_type_does_not_touch_a_closing_bracket() {
    let source = "type t = [`A of < m : int > ]\n";
    assert_eq!(Implementation::format(source, 80).unwrap(), source);
    assert!(Implementation::parse(&source.replace("> ]", ">]")).is_err());
}
