// Mistakes in tokens and layout.

bindwise::grammar! {
    token Unclosed = r"[a-z";
    token Word = r"^[a-z]+$";
    token Digits = r"[0-9]*";
    token Left = Left "a" | "a";
    token Endless = "(" Endless ")";
    token Sorted = All;
    token Name = r"[a-z]+" - keyword;
    skip r"\s*";

    pub All = Unclosed Word Digits Left Endless Sorted Name;
}

fn main() {}
