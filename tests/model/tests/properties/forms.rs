//! Choices of any symbols, counts, elements that may be empty, and `any_order`.

use bindwise_model::generate::{nested_forms_grammar, operator_forms_grammar};

use crate::harness::{Form, Run};

#[test]
fn forms_inside_each_other() {
    let run = Run { grammar: nested_forms_grammar, grammars: 300, sentences: 20, size: 9, form: Form::PlainWords };
    run.check().covers(30, 10, 5, 0);
}

#[test]
fn forms_as_operators() {
    let run = Run { grammar: operator_forms_grammar, grammars: 300, sentences: 25, size: 11, form: Form::Words };
    run.check().covers(30, 10, 5, 0);
}
