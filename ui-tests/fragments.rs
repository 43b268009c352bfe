// What is wrong between fragments is reported where they are put together.

bindwise::grammar! {
    fragment Sums;
    token Int: i64 = r"[0-9]+";
    pub E { Int = Int; Add = E "+" E; }
    Unused = "unused";
    priority E: left(Add);
}

mod extensions {
    bindwise::grammar! { fragment Powers; E { Pow = E "^" E; } priority E: right(Pow); }
    bindwise::grammar! { fragment Words; E { Add = E "plus" E; } }
    bindwise::grammar! { fragment Calls; E { Call = Name "(" E ")"; } }
    bindwise::grammar! { fragment Faulty; token Name = r"[a-z"; E { Var = Name; } }
}

mod unordered {
    bindwise::grammar! { use crate::Sums; use crate::extensions::Powers; }
}

mod clash {
    bindwise::grammar! { use crate::Sums; use crate::extensions::Words; }
}

mod undefined {
    bindwise::grammar! { use crate::Sums; use crate::extensions::Calls; }
}

mod faulty {
    bindwise::grammar! { use crate::Sums; use crate::extensions::Faulty; }
}

mod changes {
    bindwise::grammar! { use crate::Sums { E - Sub, Itn as Number }; }
}

mod header {
    bindwise::grammar! { pub fragment One; fragment Two; }
    bindwise::grammar! { export Word; token Text: String = r"[a-z]+"; pub Word = Text; }
}

fn main() {}
