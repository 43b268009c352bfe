//! Comparing two trees.

use super::view::Part;
use super::{Parts, Shaped};

/// What a derived `PartialEq` would answer.
pub fn equal<'i, T: Shaped<'i>>(left: &T, right: &T) -> bool {
    if left.variant_index() != right.variant_index() {
        return false;
    }
    let (mut lefts, mut rights) = (Parts::default(), Parts::default());
    left.view(&mut lefts);
    right.view(&mut rights);
    equal_parts(lefts, rights)
}

/// Order does not matter to the answer, so this takes the parts from the end.
fn equal_parts<'t, 'i>(mut lefts: Parts<'t, 'i>, mut rights: Parts<'t, 'i>) -> bool {
    while lefts.0.len() == rights.0.len() {
        let Some(pair) = lefts.0.pop().zip(rights.0.pop()) else { return true };
        let same = match pair {
            (Part::Node(left), Part::Node(right)) => {
                left.view(&mut lefts);
                right.view(&mut rights);
                left.variant_index() == right.variant_index()
            }
            (Part::Text(left), Part::Text(right)) => left == right,
            (Part::Flag(left), Part::Flag(right)) => left == right,
            (Part::Converted(left), Part::Converted(right)) => left.equals(right),
            (Part::Span(_), Part::Span(_)) | (Part::None, Part::None) | (Part::Some, Part::Some) => true,
            (Part::List(left), Part::List(right))
            | (Part::Tuple(left), Part::Tuple(right))
            | (Part::Alternative(left), Part::Alternative(right)) => left == right,
            _ => false,
        };
        if !same {
            return false;
        }
    }
    false
}
