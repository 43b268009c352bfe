//! rusty_lr's GLR driver with precedence declarations, and logos as its lexer.

use logos::Logos;
use workload::expressions::Operator;

type Token = super::token::Token<'static>;
type Tree = workload::expressions::Expr<'static>;

pub fn parse(text: &'static str) -> Option<Vec<Tree>> {
    let mut context = ProgramContext::with_default_userdata();
    for token in Token::lexer(text) {
        context.feed(token.ok()?).ok()?;
    }
    context.accept().ok().map(|(program, ())| program)
}

rusty_lr::lr1! {
    %glr;
    %tokentype Token;
    %start Program;

    %token int Token::Int(_);
    %token name Token::Name(_);
    %token pow Token::Pow;
    %token mul Token::Mul;
    %token div Token::Div;
    %token rem Token::Rem;
    %token add Token::Add;
    %token sub Token::Sub;
    %token shl Token::Shl;
    %token shr Token::Shr;
    %token lt Token::Lt;
    %token le Token::Le;
    %token gt Token::Gt;
    %token ge Token::Ge;
    %token eq Token::Eq;
    %token ne Token::Ne;
    %token and Token::And;
    %token or Token::Or;
    %token not Token::Not;
    %token open Token::Open;
    %token close Token::Close;
    %token comma Token::Comma;
    %token semicolon Token::Semicolon;

    %left or;
    %left and;
    %left eq ne;
    %left lt le gt ge;
    %left shl shr;
    %left add sub;
    %left mul div rem;
    %right pow;
    %precedence PREFIX;
    %left open;

    Program(Vec<Tree>): list=Statement* { list };

    Statement(Tree): Expr semicolon! { Expr };

    Expr(Tree)
        : int { let Token::Int(value) = int else { unreachable!() }; Tree::Int(value) }
        | name { let Token::Name(text) = name else { unreachable!() }; Tree::Var(text) }
        | open! Expr close! { Expr }
        | callee=Expr open! arguments=$sep(Expr, comma, *) close! { Tree::Call(Box::new(callee), arguments) }
        | sub! Expr %prec PREFIX { Tree::Neg(Box::new(Expr)) }
        | not! Expr %prec PREFIX { Tree::Not(Box::new(Expr)) }
        | left=Expr pow! right=Expr { Operator::Pow.of(left, right) }
        | left=Expr mul! right=Expr { Operator::Mul.of(left, right) }
        | left=Expr div! right=Expr { Operator::Div.of(left, right) }
        | left=Expr rem! right=Expr { Operator::Rem.of(left, right) }
        | left=Expr add! right=Expr { Operator::Add.of(left, right) }
        | left=Expr sub! right=Expr { Operator::Sub.of(left, right) }
        | left=Expr shl! right=Expr { Operator::Shl.of(left, right) }
        | left=Expr shr! right=Expr { Operator::Shr.of(left, right) }
        | left=Expr lt! right=Expr { Operator::Lt.of(left, right) }
        | left=Expr le! right=Expr { Operator::Le.of(left, right) }
        | left=Expr gt! right=Expr { Operator::Gt.of(left, right) }
        | left=Expr ge! right=Expr { Operator::Ge.of(left, right) }
        | left=Expr eq! right=Expr { Operator::Eq.of(left, right) }
        | left=Expr ne! right=Expr { Operator::Ne.of(left, right) }
        | left=Expr and! right=Expr { Operator::And.of(left, right) }
        | left=Expr or! right=Expr { Operator::Or.of(left, right) }
        ;
}
