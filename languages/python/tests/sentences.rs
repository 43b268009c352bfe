//! Random sentences of the grammar.

#[test]
#[ignore = "random sentences are not laid out by the rules, so most compound statements stay unused"]
fn no_sentence_is_ambiguous_or_lost() {
    assert_eq!(bindwise::sample::check::<bindwise_python::Module>().unused, [""; 0]);
}
