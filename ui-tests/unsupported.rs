// Parts of the language that this version does not have.

bindwise::grammar! {
    token Name = r"[a-z]+";

    #[guard(open == close)]
    pub Element = open:Name children:Element* close:Name;
}

fn main() {}
