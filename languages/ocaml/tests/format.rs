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
fn random_sentences_print_and_format() {
    printer!(Implementation).check_random_sentences::<Implementation>();
}
