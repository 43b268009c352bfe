//! JSON, as RFC 8259 defines it.

use crate::pick;
use fastrand::Rng;

/// The common tree. Numbers and strings are their source text, quotes and escapes included.
#[derive(Clone, Debug, PartialEq)]
#[expect(missing_docs, reason = "the variants are the RFC's")]
pub enum Json<'a> {
    Null,
    Bool(bool),
    Number(&'a str),
    String(&'a str),
    Array(Vec<Json<'a>>),
    Object(Vec<(&'a str, Json<'a>)>),
}

/// A 20-byte text.
pub const TINY: &str = r#"{"id":7,"ok":[true]}"#;

const WORDS: &[&str] = &[
    "the",
    "order",
    "was",
    "shipped",
    "from",
    "our",
    "warehouse",
    "on",
    "Monday",
    "and",
    "arrived",
    "in",
    "good",
    "condition",
    "please",
    "contact",
    "support",
    "for",
    "a",
    "replacement",
    "delivery",
    "to",
    "customer",
    "of",
];
const RARE_WORDS: &[&str] =
    &["café", "Zürich", "東京", "🙂", r#"\"quoted\""#, r"line\n", r"\u00e9t\u00e9", r"C:\\data"];

/// An array of records like a web API's answer. Half of them are indented and half are compact.
pub fn document(size: usize) -> String {
    let mut writer = Writer { text: String::from("["), rng: Rng::with_seed(1), indented: false, depth: 1 };
    loop {
        writer.indented = writer.rng.bool();
        writer.new_line();
        writer.record(2);
        if writer.text.len() >= size {
            return writer.text + "\n]\n";
        }
        writer.text.push(',');
    }
}

/// One array of small numbers.
pub fn flat_list(size: usize) -> String {
    let mut rng = Rng::with_seed(2);
    let mut text = String::from("[0");
    while text.len() < size {
        text += &format!(", {}", rng.u32(..100_000));
    }
    text + "]"
}

struct Writer {
    text: String,
    rng: Rng,
    indented: bool,
    depth: usize,
}

impl Writer {
    fn record(&mut self, reply_depth: u32) {
        self.open('{');
        self.key("id").integer(1_000_000_000);
        self.key("name").words(2);
        let page = self.rng.u32(..);
        self.key("url").text += &format!("\"https://example.com/orders/{page:x}\"");
        let active = pick(&mut self.rng, &["true", "false"]);
        self.key("active").text += active;
        self.key("parent").text += "null";
        let (mantissa, exponent) = (self.rng.u32(100..1000), self.rng.i32(-9..9));
        self.key("score").text += &format!("0.{mantissa}e{exponent}");
        self.key("location").open('{');
        self.key("latitude").decimal();
        self.key("longitude").decimal();
        self.close('}');
        self.key("tags").array(5, |writer| writer.words(1));
        self.key("history").array(8, |writer| writer.integer(5_000));
        let length = self.rng.u32(3..25);
        self.key("comment").words(length);
        if reply_depth > 0 {
            self.key("replies").array(2, |writer| writer.record(reply_depth - 1));
        }
        self.close('}');
    }

    fn array(&mut self, longest: u32, element: impl Fn(&mut Self)) {
        self.open('[');
        for _ in 0..self.rng.u32(..=longest) {
            self.separate();
            element(self);
        }
        self.close(']');
    }

    fn key(&mut self, name: &str) -> &mut Self {
        self.separate();
        self.text += &format!("\"{name}\":{}", if self.indented { " " } else { "" });
        self
    }

    fn words(&mut self, count: u32) {
        let mut word = || {
            let words = if self.rng.u32(..30) == 0 { RARE_WORDS } else { WORDS };
            pick(&mut self.rng, words)
        };
        let words: Vec<_> = (0..count).map(|_| word()).collect();
        self.text += &format!("\"{}\"", words.join(" "));
    }

    fn integer(&mut self, limit: u32) {
        self.text += &self.rng.u32(..limit).to_string();
    }

    fn decimal(&mut self) {
        self.text += &format!("{}.{:06}", self.rng.i32(-90..90), self.rng.u32(..1_000_000));
    }

    fn open(&mut self, bracket: char) {
        self.text.push(bracket);
        self.depth += 1;
    }

    fn close(&mut self, bracket: char) {
        self.depth -= 1;
        if !self.just_opened() {
            self.new_line();
        }
        self.text.push(bracket);
    }

    fn separate(&mut self) {
        if !self.just_opened() {
            self.text.push(',');
        }
        self.new_line();
    }

    fn just_opened(&self) -> bool {
        self.text.ends_with(['[', '{'])
    }

    fn new_line(&mut self) {
        if self.indented {
            self.text.push('\n');
            self.text += &"  ".repeat(self.depth);
        }
    }
}
