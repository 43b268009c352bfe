//! The logos lexer that LALRPOP and rusty_lr share.

#[derive(Clone, Copy, Debug, logos::Logos)]
#[logos(skip r"[ \t\n\r]+")]
pub enum Token<'a> {
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Int(i64),
    #[regex("[a-zA-Z_][a-zA-Z0-9_]*")]
    Name(&'a str),
    #[token("^")]
    Pow,
    #[token("*")]
    Mul,
    #[token("/")]
    Div,
    #[token("%")]
    Rem,
    #[token("+")]
    Add,
    #[token("-")]
    Sub,
    #[token("<<")]
    Shl,
    #[token(">>")]
    Shr,
    #[token("<")]
    Lt,
    #[token("<=")]
    Le,
    #[token(">")]
    Gt,
    #[token(">=")]
    Ge,
    #[token("==")]
    Eq,
    #[token("!=")]
    Ne,
    #[token("&&")]
    And,
    #[token("||")]
    Or,
    #[token("!")]
    Not,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
}
