//! Choices of any symbols, counts, elements that may be empty, and `any_order`.

use bindwise_model::generate::{nested_forms_grammar, operator_forms_grammar};

use crate::harness::{Form, Run};

#[test]
fn forms_inside_each_other() {
    let run = Run { grammar: nested_forms_grammar, grammars: 150, sentences: 20, size: 9, form: Form::Words };
    run.check().covers(30, 10, 5, 0);
}

/// A repeated clause is blamed as a whole, so only without `any_order` is an error at the first token that cannot be.
#[test]
fn errors_are_at_the_first_wrong_token() {
    let grammar = |rng: &mut _| loop {
        let draft = nested_forms_grammar(rng);
        if !draft.to_string().contains("any_order") {
            break draft;
        }
    };
    Run { grammar, grammars: 150, sentences: 20, size: 9, form: Form::PlainWords }.check().covers(30, 10, 2, 0);
}

#[test]
fn forms_as_operators() {
    let run = Run { grammar: operator_forms_grammar, grammars: 200, sentences: 25, size: 11, form: Form::Words };
    run.check().covers(30, 10, 5, 0);
}
