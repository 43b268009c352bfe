// Parts of the language that this version does not have.

bindwise::grammar! {
    fragment Base;
    use other::Base;
    token Name = r"[a-z]+";

    #[guard(open == close)]
    pub Element = open:Name children:List<Element> close:Name;
    // A list.
    Block = items:Name+;
    List<T> = T*;
}

fn main() {}
