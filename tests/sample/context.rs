//! Sentences that meet guards and counts.

use bindwise::sample::{Sampler, check};

bindwise::grammar! {
    state Vec<String>;
    skip " ";
    token Name = r"[a-z]{1,6}" - keywords;
    token Size: usize = r"[0-9]{1,3}";

    #[guard(open == close)]
    pub Element = "<" open:Name ">" children:Element* "</" close:Name ">";

    pub Value {
        Word = Name;
        #[count(entries = 2 * pairs)]
        Map = pairs:Size entries:Value*;
        #[count(parts = 7)]
        Week = "[" parts:Name ++? "," "]";
    }

    pub Program = Statement+;
    Statement {
        #[guard(!state.iter().any(|known| known == name))] #[update(state.push(name.to_owned()))]
        Let = "let" name:Name;
        #[guard(state.iter().any(|known| known == name))]
        Use = "use" name:Name;
        #[scoped]
        Block = "{" Statement* "}";
        #[guard(false)]
        Never = "never";
    }
}

#[test]
fn guards_do_not_keep_sentences_small() {
    let sizes = Sampler::new::<Element>(0).take(100).map(|text| Element::parse(&text).unwrap().walk().count());
    assert!(sizes.filter(|&size| size >= 5).count() > 20);
    assert!(check::<Element>().sentences > 2700);
}

#[test]
fn lists_get_their_counts() {
    let coverage = check::<Value>();
    assert!(coverage.unused.is_empty() && coverage.sentences > 2700, "{coverage:?}");
    let trees = Sampler::new::<Value>(0).take(200).collect::<Vec<_>>();
    assert!(trees.iter().any(|text| matches!(*Value::parse(text).unwrap(), Value::Map { pairs: 3.., .. })));
}

#[test]
fn names_are_declared_before_their_use() {
    let coverage = check::<Program>();
    assert!(coverage.unused == ["Statement::Never"] && coverage.sentences > 2700, "{coverage:?}");
}
