//! The layout of formatted code, and what the printer and the formatter promise.

use bindwise_python::Module;
use bindwise_support::printer;

const SOURCE: &str = r#"from ..a import b
@d
def f(x,*,y=1): # why
 if x:return{1:x[1:2]}
 else:
  return g(aaaaaaaaaaaa,bbbbbbbbbbbb,*c)"#;

const FORMATTED: &str = r#"from ..a import b
@d
def f(x, *, y=1): # why
    if x: return {1: x[1:2]}
    else:
        return g(
            aaaaaaaaaaaa,
            bbbbbbbbbbbb,
            *c
        )
"#;

#[test]
fn formatted_code_looks_as_people_write_it() {
    assert_eq!(Module::format(SOURCE, 40).unwrap(), FORMATTED);
    printer!(Module).check(SOURCE, 40).unwrap();
}

#[test]
fn random_sentences_print_and_format() {
    printer!(Module).check_random_sentences::<Module>();
}
