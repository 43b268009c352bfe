bindwise::grammar! {
    use elsewhere::Bits;
    Bit { One = "1"; }
}

bindwise::grammar! {
    #[example("7")]
    token Number = extern number;
    pub Line = minus:"-"? number:Number rest:("," Number ":" Number)* unit:("=" Number)? end:"\r\n"?;
    pub Sum { One = "1"; Paren = "(" Sum ")"; Add = Sum "+" Sum; }
    priority Sum: left(Add);
}
