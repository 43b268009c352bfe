//! RESP, the protocol of Redis, in which lengths come before strings and arrays.
//!
//! ```text
//! printf '*2\r\n$3\r\nGET\r\n$4\r\nname\r\n' | cargo run --example resp
//! ```

mod support;

use std::convert::Infallible;

/// As many bytes as the last length said, and a line end.
fn payload(input: &str, at: usize, length: &usize) -> Option<usize> {
    let end = at.checked_add(*length)?;
    input.get(end..)?.starts_with("\r\n").then_some(end + 2)
}

fn without_line_end(text: &str) -> Result<&str, Infallible> {
    Ok(text.strip_suffix("\r\n").unwrap_or(text))
}

bindwise::grammar! {
    state usize;
    token Size: usize = r"[0-9]+";
    token Integer: i64 = r"[+-]?[0-9]+";
    token Line = r"[^\r\n]+";
    #[parse_with(without_line_end)]
    token Payload: &str = extern payload;

    pub Stream = Value*;

    Value {
        Simple = "+" Line? "\r\n";
        Error = "-" Line? "\r\n";
        Integer = ":" Integer "\r\n";
        Bulk = length:Length text:Payload;
        #[count(items = size)]
        Array = "*" size:Size "\r\n" items:Value*;
        Null = ("$-1" | "*-1") "\r\n";
    }

    #[update(*state = bytes)]
    Length = "$" bytes:Size "\r\n";
}

fn main() -> std::process::ExitCode {
    support::run(|text| Ok(format!("{:#?}", Stream::parse(text)?)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bulk_string_may_hold_anything() {
        let tree = Stream::parse("$6\r\n\r\n:1\r\n\r\n$0\r\n\r\n").unwrap();
        let texts: Vec<_> =
            tree.0.iter().map(|value| if let Value::Bulk { text, .. } = **value { text } else { "?" }).collect();
        assert_eq!(texts, ["\r\n:1\r\n", ""]);
        assert_eq!(Stream::parse("$4\r\nabc\r\n").unwrap_err().span().start, 4);
    }

    #[test]
    fn counts_decide_where_arrays_end() {
        let tree = Stream::parse("*2\r\n*1\r\n:1\r\n:2\r\n:3\r\n*0\r\n*-1\r\n").unwrap();
        let shape: Vec<_> = tree.walk().skip(1).map(|node| (node.depth(), node.variant())).collect();
        let wanted =
            [(1, "Array"), (2, "Array"), (3, "Integer"), (2, "Integer"), (1, "Integer"), (1, "Array"), (1, "Null")];
        assert_eq!(shape, wanted);
        assert_eq!(
            Stream::parse("*2\r\n:1\r\n").unwrap_err().message(),
            "this list has a length of 1, but its count is 2"
        );
    }

    #[test]
    fn random_sentences_have_one_tree() {
        bindwise::sample::check::<Stream>();
    }
}
