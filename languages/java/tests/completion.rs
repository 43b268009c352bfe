//! Completion in unfinished Java.

use bindwise_java::CompilationUnit;

fn proposals(text: &str) -> Vec<String> {
    CompilationUnit::complete(text, text.len()).iter().map(ToString::to_string).collect()
}

#[test]
fn a_keyword_becomes_its_construct() {
    assert_eq!(proposals("class A { void f() { wh"), ["while ($Expr) $Stmt"]);
    assert_eq!(proposals("class A { void f() { int x = ; ret"), ["return;", "return $Expr;"]);
    assert_eq!(proposals("class A { void f() { if (a) b(); el"), ["else $Stmt"]);
    assert_eq!(proposals("class A ext"), ["extends $Type $ClassBody"]);
    assert_eq!(proposals("non-s"), ["non-sealed"]);
}

#[test]
fn every_literal_of_a_file_is_proposed_where_it_stands() {
    let text = "package a ; import static a . b . * ; public class A < T extends B > implements C { \
        @ D ( e = 1 ) private final int f = - 1 , g ; < U > void h ( int ... i ) throws J { \
        for ( var k : l ) if ( k instanceof M m && ! n ) continue ; else o += ( int ) p >> 2 ; \
        try { q ( r -> s , T :: new ) ; } catch ( U | V w ) { throw new X ( ) ; } finally { } \
        switch ( y ) { case 1 , 2 -> z ++ ; default -> { } } } }";
    CompilationUnit::parse(text).unwrap();
    let mut at = 0;
    for word in text.split(' ') {
        if word.len() > 1 || !word.starts_with(char::is_alphanumeric) {
            let all = proposals(&text[..at]);
            assert!(all.iter().any(|it| it.starts_with(word)), "{word} after {:?} is not in {all:?}", &text[..at]);
        }
        at += word.len() + 1;
    }
}
