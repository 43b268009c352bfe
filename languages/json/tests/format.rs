//! The layout of formatted code, and what the printer and the formatter promise.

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
    printer!(Value).check_random_sentences::<Value>();
}
