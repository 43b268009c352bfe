//! The layout of formatted code, and what the printer and the formatter promise.

use bindwise::sample::Sampler;
use bindwise_json::Value;
use bindwise_support::printer;

const SOURCE: &str = r#"{"a":[1,2],"bbbbbbbbbbbbbbbbbbbb":{"c":null,"d":{}}}"#;

const FORMATTED: &str = r#"{
  "a": [1, 2],
  "bbbbbbbbbbbbbbbbbbbb": {
    "c": null,
    "d": {}
  }
}
"#;

#[test]
fn formatted_code_looks_as_people_write_it() {
    assert_eq!(Value::format(SOURCE, 40).unwrap(), FORMATTED);
    printer!(Value).check(SOURCE, 40).unwrap();
}

#[test]
fn random_sentences_print_and_format() {
    let mut checked = 0;
    for sentence in Sampler::new::<Value>(1).max_tokens(40).take(150) {
        printer!(Value).check(&sentence, 30).unwrap_or_else(|fault| panic!("{sentence}\n{fault}"));
        checked += 1;
    }
    assert_eq!(checked, 150);
}
