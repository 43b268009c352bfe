//! The layout of formatted code, and what the printer and the formatter promise.

use bindwise_python::Module;
use bindwise_support::printer;

const SOURCE: &str = r#"from ..a import b
@d
def f(x,*,y=1,z:int=2): # why
 if x:return{1:x[1:2]}
 else:
  return g(aaaaaaaaaaaa,bbbbbbbbbbbb,*c)"#;

const FORMATTED: &str = r#"from ..a import b
@d
def f(x, *, y=1, z: int = 2):  # why
    if x: return {1: x[1:2]}
    else:
        return g(
            aaaaaaaaaaaa,
            bbbbbbbbbbbb,
            *c
        )
"#;

#[test]
fn a_trailing_comma_breaks_a_call_but_not_a_tuple_of_one() {
    assert_eq!(Module::format("f(a,)\nx=(a,)\nf((a,))", 40).unwrap(), "f(\n    a,\n)\nx = (a,)\nf((a,))\n");
}

#[test]
fn formatted_code_looks_as_people_write_it() {
    assert_eq!(Module::format(SOURCE, 40).unwrap(), FORMATTED);
    printer!(Module).check(SOURCE, 40).unwrap();
}

#[test]
fn random_sentences_print_and_format() {
    printer!(Module).check_random_sentences::<Module>();
}

#[test]
fn nothing_changes_inside_an_f_string() {
    for text in [r#"f"{",".join(xs)}""#, r#"rf'{'+'}'"#, r#"f"{f"{a["}"]}"+"-"}""#, r#"f"""{""","""}""""#] {
        assert_eq!(Module::format(&format!("x={text}"), 80).unwrap(), format!("x = {text}\n"));
    }
}
