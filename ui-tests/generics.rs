bindwise::grammar! {
    token Name = r"[a-z]+";
    pub All = Pair<Name> Pair<Name, Nmae> Nest<Name>;
    Pair<A, B> = "(" A "," B ")";
    Nest<T> { End = T; More = "[" Nest<Pair<T, T>> "]"; }
    pub List<T> = T*;
}

fn main() {}
