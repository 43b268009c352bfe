//! From `bindwise_json`'s tree to the common one.

use bindwise_json::Value;
use workload::json::Json;

pub fn common_tree(text: &str) -> Option<Json<'_>> {
    Value::parse(text).ok().map(|value| convert(&value))
}

fn convert<'a>(value: &Value<'a>) -> Json<'a> {
    match value {
        Value::Null => Json::Null,
        Value::True => Json::Bool(true),
        Value::False => Json::Bool(false),
        Value::Number(text) => Json::Number(text),
        Value::String(text) => Json::String(text),
        Value::Array(elements) => Json::Array(elements.iter().map(|element| convert(element)).collect()),
        Value::Object(members) => {
            Json::Object(members.iter().map(|member| (member.name, convert(&member.value))).collect())
        }
    }
}
