//! The layout of formatted code, and what the printer and the formatter promise.

use bindwise::sample::Sampler;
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
    let mut checked = 0;
    for sentence in Sampler::new::<Chunk>(1).max_tokens(40).take(150) {
        printer!(Chunk).check(&sentence, 30).unwrap_or_else(|fault| panic!("{sentence}\n{fault}"));
        checked += 1;
    }
    assert_eq!(checked, 150);
}
