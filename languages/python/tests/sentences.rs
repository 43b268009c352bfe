//! Random sentences of the grammar.

#[test]
fn no_sentence_is_ambiguous_or_lost() {
    assert_eq!(bindwise::sample::check::<bindwise_python::Module>().unused, [""; 0]);
}
