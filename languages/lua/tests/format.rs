//! The layout of formatted code, and what the printer and the formatter promise.

use bindwise_lua::Chunk;
use bindwise_support::printer;

const SOURCE: &str = r#"local n<const> =- -1 -- why


function a.b:c(x,...)if x then return#x elseif n then f{1;[2]=3}else s:g"t"end end"#;

const FORMATTED: &str = r#"local n <const> = - -1 -- why

function a.b:c(x, ...)
  if x then
    return #x
  elseif n then
    f { 1; [2] = 3 }
  else
    s:g "t"
  end
end
"#;

#[test]
fn formatted_code_looks_as_people_write_it() {
    assert_eq!(Chunk::format(SOURCE, 40).unwrap(), FORMATTED);
    printer!(Chunk).check(SOURCE, 40).unwrap();
}

#[test]
fn random_sentences_print_and_format() {
    printer!(Chunk).check_random_sentences::<Chunk>();
}
