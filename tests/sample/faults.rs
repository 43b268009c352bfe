use bindwise::sample::{EntryPoint, Fault, Sampler, check};

fn witness<T: EntryPoint>() -> (Fault, String) {
    let witness = Sampler::new::<T>(0).search(3000).unwrap_err();
    (witness.fault, witness.text)
}

#[test]
#[should_panic = "the sentence \"a + a + a\" has more than one tree [ambiguous]"]
fn a_missing_priority_fails_the_check() {
    bindwise::grammar! {
        #![allow(missing_priority, ambiguous)]
        skip " ";
        token Name = r"[a-z]+";
        pub Expr { Var = Name; List = "[" Expr ** "," "]"; Add = Expr "+" Expr; }
    }
    check::<Expr>();
}

#[test]
fn a_missing_longest_is_found() {
    bindwise::grammar! {
        #![allow(missing_longest, ambiguous)]
        skip " ";
        pub Expr { X = "x"; _ = "(" Expr ")"; Do = "do" Expr ++ ";"; }
    }
    assert_eq!(witness::<Expr>(), (Fault::Ambiguous, "do do x ; x".into()));
}

#[test]
fn two_patterns_with_a_text_in_common_are_found() {
    bindwise::grammar! {
        #![allow(ambiguous)]
        token Word = r"[a-z]+";
        token Hex = r"[0-9a-f]+";
        pub Item { Word = Word; Hex = Hex; Quoted = "'" Item; }
    }
    assert_eq!(witness::<Item>(), (Fault::Ambiguous, "a".into()));
}

#[test]
fn a_sentence_that_longest_takes_away_is_found() {
    bindwise::grammar! {
        #![allow(lost_sentence)]
        skip " ";
        pub Top { Plain = "(" Inner ")"; Tail = "[" Inner "x"+ "]"; }
        Inner { Y = "y"; #[longest] Do = "do" "x"*; }
    }
    assert_eq!(witness::<Top>(), (Fault::Lost, "[ do x ]".into()));
}

#[test]
fn explicit_restrictions_raise_no_alarm() {
    bindwise::grammar! {
        #![allow(lost_sentence)]
        skip " ";
        pub Expr {
            X = "x";
            One = "1";
            // `x + 1 ?` has one tree that `-` removes and one that the priorities do.
            Try = Expr - One "?";
            Add = Expr "+" !"-" Expr;
            Neg = "-" Expr;
            Eq = Expr "==" Expr;
            Dot = "." ~ !" " "x" !"+";
            If = "if" #[operand] Expr "then" Expr;
            Seq = Expr ";" Expr;
        }
        priority Expr: Try > Neg > left(Add) > non_assoc(Eq) > If > right(Seq);
    }
    assert!(Expr::parse("x + 1 ?").is_err() && Expr::parse("if x ; x then x").is_err());
    assert_eq!(check::<Expr>().unused, [""; 0]);
}

#[test]
fn tokens_that_run_together_raise_no_alarm() {
    bindwise::grammar! {
        #![allow(ambiguous, lost_sentence)]
        token Name = r"[a-z]+";
        pub Pair { Names = Name Name; Signs = "-" Sign; Arrow = "->" Name; }
        Sign { Greater = ">"; Less = "<"; }
    }
    assert_eq!(check::<Pair>().unused, ["Pair::Names", "Sign::Greater"]);
}
