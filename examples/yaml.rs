//! Reads a document in a small YAML from the standard input, and prints it as JSON. Every scalar is a string.
//!
//! ```text
//! printf 'name: tea\nsteps:\n- boil\n- wait: [3, min]\n' | cargo run --example yaml
//! ```

mod support;

use bindwise::ParseError;

bindwise::grammar! {
    skip r"[ \r\n]+";
    skip r"#[^\r\n]*";
    token Word = r##"([^\s:,\[\]"#]|:[^\s,\[\]])+"##;
    token Plain = !r"-\s" Word (r" +" Word)*;
    token Quoted = r#""[^"\r\n]*""#;

    pub Value {
        Flow = Flow;
        #[align(entries)]
        Map = entries:Entry+;
        #[align(items)]
        List = items:Item+;
    }

    Entry {
        #[single_line]
        Empty = key:Plain ":";
        #[single_line]
        Flow = key:Plain ":" value:Flow;
        #[single_line(key, ":")] #[newline_indent(key, value)]
        Nested = key:Plain ":" value:Value;
        // The dashes of a list may stand directly under its key.
        #[single_line(key, ":")] #[align(key, items)] #[align(items)]
        List = key:Plain ":" items:Item+;
    }

    #[indent("-", value)]
    Item = "-" value:Value;

    Flow {
        Plain = Plain;
        Quoted = Quoted;
        #[ignore_layout]
        List = "[" Flow **? "," "]";
    }
}

/// What is still to be written. A stack of these stands in for recursion, as a document can be very deep.
enum Task<'t, 'i> {
    Json(&'static str),
    Scalar(&'i str),
    Value(&'t Value<'i>),
    Entry(&'t Entry<'i>),
    Flow(&'t Flow<'i>),
}

fn between<'t, 'i>(brackets: [&'static str; 2], parts: impl Iterator<Item = Task<'t, 'i>>) -> Vec<Task<'t, 'i>> {
    let separated = parts.flat_map(|part| [Task::Json(","), part]).skip(1);
    [Task::Json(brackets[0])].into_iter().chain(separated).chain([Task::Json(brackets[1])]).collect()
}

fn to_json(source: &str) -> Result<String, ParseError> {
    let document = Value::parse(source)?;
    let (mut json, mut tasks) = (String::new(), vec![Task::Value(&document)]);
    while let Some(task) = tasks.pop() {
        let member = |key, value: Vec<_>| [Task::Scalar(key), Task::Json(":")].into_iter().chain(value).collect();
        let parts = match task {
            Task::Json(text) => {
                json += text;
                continue;
            }
            Task::Scalar(text) => {
                json += &serde_json::Value::from(text).to_string();
                continue;
            }
            Task::Value(Value::Flow(flow)) => vec![Task::Flow(flow)],
            Task::Value(Value::Map { entries }) => between(["{", "}"], entries.iter().map(|entry| Task::Entry(entry))),
            Task::Value(Value::List { items }) => list(items),
            Task::Entry(Entry::Empty { key }) => member(*key, vec![Task::Json("null")]),
            Task::Entry(Entry::Flow { key, value }) => member(*key, vec![Task::Flow(value)]),
            Task::Entry(Entry::Nested { key, value }) => member(*key, vec![Task::Value(value)]),
            Task::Entry(Entry::List { key, items }) => member(*key, list(items)),
            Task::Flow(Flow::Plain(text)) => vec![Task::Scalar(text)],
            Task::Flow(Flow::Quoted(text)) => vec![Task::Scalar(text.trim_matches('"'))],
            Task::Flow(Flow::List(flows)) => between(["[", "]"], flows.iter().map(|flow| Task::Flow(flow))),
        };
        tasks.extend(parts.into_iter().rev());
    }
    Ok(json)
}

fn list<'t, 'i>(items: &'t [bindwise::Node<Item<'i>>]) -> Vec<Task<'t, 'i>> {
    between(["[", "]"], items.iter().map(|item| Task::Value(&item.value)))
}

fn main() -> std::process::ExitCode {
    support::run(to_json)
}

#[cfg(test)]
mod tests {
    use bindwise::ErrorKind;

    use super::*;

    #[test]
    fn columns_give_the_nesting() {
        for (yaml, json) in [
            ("a: b c # note\nd: http://e", r#"{"a":"b c","d":"http://e"}"#),
            ("a:\n  b:\n    c: -1\n  d:\ne: \"f: g\"", r#"{"a":{"b":{"c":"-1"},"d":null},"e":"f: g"}"#),
            ("- a: b\n  c: d\n- - e\n  - f\n-\n g", r#"[{"a":"b","c":"d"},["e","f"],"g"]"#),
            ("- a:\n  - b\n  c:\n    - d\n- e", r#"[{"a":["b"],"c":["d"]},"e"]"#),
            ("a:\n  b: [c,\n[], d,\n]\n  e: f", r#"{"a":{"b":["c",[],"d"],"e":"f"}}"#),
        ] {
            assert_eq!(to_json(yaml).unwrap(), json);
        }
    }

    #[test]
    fn refuses_bad_layout() {
        for yaml in ["a: b\n c: d", "a:\n    b: c\n  d: e", "- a\n - b", "a: - b", "a\n: b", "-\na"] {
            assert_eq!(to_json(yaml).unwrap_err().kind(), ErrorKind::Layout, "{yaml}");
        }
    }

    #[test]
    fn a_deep_document_needs_no_deep_stack() {
        let depth = 20_000;
        assert_eq!(to_json(&("- ".repeat(depth) + "a")).unwrap(), "[".repeat(depth) + "\"a\"" + &"]".repeat(depth));
    }

    #[test]
    fn random_sentences_have_one_tree() {
        bindwise::sample::check::<Value>();
    }
}
