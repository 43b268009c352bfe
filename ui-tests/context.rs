mod attributes {
    bindwise::grammar! {
        token Size: usize = r"[0-9]+";
        pub Item {
            #[guard]
            Bare = "a";
            #[guard(inner.is_small())]
            Nested = "(" inner:Item ")";
            #[count(itms = size)]
            Misspelt = "b" size:Size items:Item*;
            #[count(size = 1)]
            NoList = "c" size:Size;
            #[count(items = size)]
            Late = "d" items:Item* size:Size;
            #[count(items = 1)]
            #[count(items = 2)]
            Twice = "e" items:Item*;
            #[count(items)]
            NoLength = "f" items:Item*;
            #[update(*state += 1)]
            Stateless = "g";
            #[scoped]
            Scope = "{" Item "}";
        }
    }
}

mod states {
    bindwise::grammar! {
        state u8;
        state u16;
        #[update]
        #[scoped(all)]
        pub Item = "a";
    }
}

mod fragments {
    bindwise::grammar! { fragment Depths; state u8; pub Item = "a"; }
    bindwise::grammar! { fragment Names; state Vec<String>; }
    bindwise::grammar! {
        use Depths;
        use Names;
    }
}

fn main() {}
