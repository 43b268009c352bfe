// Without an entry point nothing can be parsed.

bindwise::grammar! {
    Greeting = "hello";
}

fn main() {}
