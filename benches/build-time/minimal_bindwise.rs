//! The least that a user of bindwise can write.

bindwise::grammar! {
    skip " ";
    token Int = r"[0-9]+";
    pub Sum = Int ++ "+";
}

fn main() {
    println!("{:?}", Sum::parse("1 + 2"));
}
