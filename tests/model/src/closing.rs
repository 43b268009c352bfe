//! Layout that ends an operand acts as brackets.
//!
//! Going from left to right: if only layout rules keep every reading from taking a token that starts a line, the
//! shortest run of tokens before it that makes room for it is *closed*, and hides its right spine from what follows.

use bindwise_compiler::grammar::SortId;

use crate::enumerate::Enumerator;
use crate::input::{Gap, Input};
use crate::{Model, Undecided, layout};

/// The input with all the runs closed that its layout closes.
pub fn close<'a>(model: &Model<'_>, entry: SortId, mut input: Input<'a>) -> Result<Input<'a>, Undecided> {
    for next in 1..input.tokens.len() {
        if !layout::starts_line(&input, next) || goes_on(model, entry, &input, next, next + 1)? {
            continue;
        } else if !goes_on(model, entry, &input, next, next)? {
            break;
        }
        for start in (0..next).rev() {
            input.closed.push(start..next);
            if goes_on(model, entry, &input, next, next + 1)? {
                break;
            }
            input.closed.pop();
        }
    }
    Ok(input)
}

/// Whether some reading takes the tokens up to `last`, and so many of them obey its layout rules.
fn goes_on(model: &Model<'_>, entry: SortId, input: &Input, last: usize, judged: usize) -> Result<bool, Undecided> {
    for prefix in [input.prefix(last + 1), input.prefix(last + 1).unfinished(Gap::Spaced)] {
        let trees = Enumerator::new(&model.rules, &prefix)?.trees(entry)?;
        if trees.iter().any(|tree| layout::obeys_so_far(model.grammar, &prefix, tree, judged)) {
            return Ok(true);
        }
    }
    Ok(false)
}
