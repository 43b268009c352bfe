//! The layout of formatted code, and what the printer and the formatter promise.

use bindwise::sample::Sampler;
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
    let mut checked = 0;
    for sentence in Sampler::new::<Implementation>(1).max_tokens(40).take(150) {
        printer!(Implementation).check(&sentence, 30).unwrap_or_else(|fault| panic!("{sentence}\n{fault}"));
        checked += 1;
    }
    assert_eq!(checked, 150);
}
