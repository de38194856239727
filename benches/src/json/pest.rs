//! pest, with atomic tokens and with silent rules wherever the value needs no pair.

use super::value::{Value, unquoted};
use pest::Parser;
use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar = "json/json.pest"]
struct Json;

pub fn parse(text: &str) -> Option<Value<'_>> {
    Json::parse(Rule::document, text).ok()?.next().map(value)
}

fn value(pair: Pair<Rule>) -> Value {
    match pair.as_rule() {
        Rule::yes => Value::Bool(true),
        Rule::no => Value::Bool(false),
        Rule::number => Value::Number(pair.as_str().parse().unwrap()),
        Rule::string => Value::String(unquoted(pair.as_str())),
        Rule::array => Value::Array(pair.into_inner().map(value).collect()),
        Rule::object => {
            let mut inner = pair.into_inner();
            let member = || Some((unquoted(inner.next()?.as_str()), value(inner.next()?)));
            Value::Object(std::iter::from_fn(member).collect())
        }
        _ => Value::Null,
    }
}
