// Layout rules whose selectors name nothing, or the wrong thing.

bindwise::grammar! {
    token Name = r"[a-z]+";

    pub Statement {
        #[align(bdy)]
        Misspelt = "a" body:Name+;
        #[indent("if", body)]
        Absent = "b" body:Name;
        #[indent("c", body)]
        Twice = "c" "c" body:Name;
        #[align(body)]
        NoList = "d" body:Name;
        #[newline(body, "e")]
        Backwards = "e" body:Name;
        #[single_line("f", "else")]
        Inside = "f" ("else" Name)?;
        #[same_line(body)]
        TooFew = "g" body:Name;
        #[layout(body.first.column > 1)]
        NoMeasure = "h" body:Name;
    }
}

fn main() {}
