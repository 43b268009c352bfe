//! pest, with a walk over its pairs.

use pest::Parser;
use pest::iterators::Pair;
use workload::json::Json;

#[derive(pest_derive::Parser)]
#[grammar = "json/grammar.pest"]
struct Grammar;

pub fn parse(text: &str) -> Option<Json<'_>> {
    Grammar::parse(Rule::document, text).ok()?.next().map(value)
}

fn value(pair: Pair<'_, Rule>) -> Json<'_> {
    match pair.as_rule() {
        Rule::string => Json::String(pair.as_str()),
        Rule::number => Json::Number(pair.as_str()),
        Rule::array => Json::Array(pair.into_inner().map(value).collect()),
        Rule::object => {
            let mut pairs = pair.into_inner();
            Json::Object(std::iter::from_fn(|| Some((pairs.next()?.as_str(), value(pairs.next()?)))).collect())
        }
        Rule::yes => Json::Bool(true),
        Rule::no => Json::Bool(false),
        Rule::null => Json::Null,
        rule => unreachable!("{rule:?} is not a value"),
    }
}
