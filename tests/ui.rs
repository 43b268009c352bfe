//! Compiles each file of `ui-tests/` and compares rustc's messages with the `.stderr` file beside it.
//!
//! `TRYBUILD=overwrite cargo test --test ui` refreshes those files.

#[test]
fn malformed_grammars_get_their_errors() {
    trybuild::TestCases::new().compile_fail("ui-tests/*.rs");
}
