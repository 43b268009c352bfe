mod a {
    bindwise::grammar! { fragment A; use crate::b::B; }
}

mod b {
    bindwise::grammar! { fragment B; use crate::a::A; }
}

fn main() {}
