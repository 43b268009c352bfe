//! Which flags matter inside each shape. A nonterminal has a copy for each way in which those are set, and no more.

use super::shapes::{Shape, Shapes};
use crate::grammar::{FlagSet, Grammar};

/// For each shape, the inherited flags that decide which nodes it has.
pub(super) fn read_by_shapes(grammar: &Grammar, shapes: &Shapes) -> Vec<FlagSet> {
    let (of_sorts, mut read) = (grammar.flags_read(), Vec::<FlagSet>::new());
    for (id, shape) in shapes.all().iter().enumerate() {
        read.push(match shape {
            Shape::Sort(used) => of_sorts[used.sort.0] & !used.flags.named(),
            Shape::Optional(inner) => read[*inner],
            Shape::List(list) => read[list.element],
            _ => shapes.sequences(id).iter().flatten().fold(0, |all, part| all | read[part.shape]),
        });
    }
    read
}
