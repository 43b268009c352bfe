//! The types of `bindwise_json`, as `list_types.py` lists them.

use bindwise::Node;
use bindwise_json::*;

enums! {
    Value<'i> { Null, True, False, Number(&'i str), String(&'i str), Array(Vec<Node<Value<'i>>>),
        Object(Vec<Node<Member<'i>>>) };
}

structs! {
    Member<'i> { name: &'i str, value: Node<Value<'i>> };
}

entry_points! {
    Value<'i>;
}
