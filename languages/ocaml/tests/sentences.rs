//! Random sentences of the grammar.

use bindwise::sample::check;
use bindwise_ocaml::{Implementation, Interface};

#[test]
fn no_implementation_is_ambiguous_or_lost() {
    assert_eq!(check::<Implementation>().unused, [""; 0]);
}

#[test]
fn no_interface_is_ambiguous_or_lost() {
    assert_eq!(check::<Interface>().unused, [""; 0]);
}
