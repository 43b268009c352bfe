//! Short source files that stay valid when repeated, for inputs of any size that need no corpus.

/// A sample of one programming language.
pub struct Sample {
    /// The language's name.
    pub language: &'static str,
    /// The file name extension that selects a parser.
    pub extension: &'static str,
    /// A 20-byte text.
    pub tiny: &'static str,
    text: &'static str,
}

impl Sample {
    /// The sample, repeated until it is `size` bytes long.
    pub fn repeated(&self, size: usize) -> String {
        self.text.repeat(size.div_ceil(self.text.len()))
    }
}

/// Every sample.
pub const SAMPLES: &[Sample] = &[
    Sample {
        language: "lua",
        extension: "lua",
        tiny: "local x = f(1) + 20\n",
        text: include_str!("../samples/cache.lua"),
    },
    Sample {
        language: "ocaml",
        extension: "ml",
        tiny: "let f x = g x + 100\n",
        text: include_str!("../samples/heap.ml"),
    },
    Sample {
        language: "java",
        extension: "java",
        tiny: "class A { int xy; }\n",
        text: include_str!("../samples/Graph.java"),
    },
    Sample {
        language: "python",
        extension: "py",
        tiny: "total = f(x) + 1000\n",
        text: include_str!("../samples/report.py"),
    },
];
