bindwise::grammar! {
    state u8;
    token Name = r"[a-z]+";
    pub Item {
        #[guard(nam == "a")]
        Misspelt = "!" name:Name;
        #[guard(name.len())]
        NoCondition = "?" name:Name;
        #[update(*state = name)]
        WrongType = "=" name:Name;
    }
}

fn main() {}
