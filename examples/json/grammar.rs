//! JSON, as RFC 8259 defines it.

use super::value::{Value, unescape};
use std::borrow::Cow;

foresee::grammar! {
    skip r"[ \t\r\n]+";

    #[name("a number")]
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([Ee][+-]?[0-9]+)?";
    #[name("a string")]
    token STRING = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[[:xdigit:]]{4})*""#;

    /// Any JSON value.
    pub value -> Value<'input> =
        | "null"                        => { Value::Null }
        | "true"                        => { Value::Bool(true) }
        | "false"                       => { Value::Bool(false) }
        | digits:NUMBER                 =>? { Ok(Value::Number(digits.parse()?)) }
        | text:string                   => { Value::String(text) }
        | "[" items:value ** "," "]"    => { Value::Array(items) }
        | "{" members:member ** "," "}" => { Value::Object(members) };

    // With no action, an alternative yields its elements that are not literals: here, a pair.
    member -> (Cow<'input, str>, Value<'input>) = string ":" value;

    string -> Cow<'input, str> = quoted:STRING =>? { Ok(unescape(quoted)?) };
}
