//! rust-peg, with its tokens under `quiet!` so that they keep no record of failures.

use super::value::Value;

pub fn parse(text: &str) -> Option<Value<'_>> {
    json::document(text).ok()
}

peg::parser! {
    grammar json() for str {
        pub rule document() -> Value<'input> = _ value:value() { value }

        rule value() -> Value<'input> = value:bare_value() _ { value }

        rule bare_value() -> Value<'input>
            = number:number() { Value::Number(number) }
            / text:string() { Value::String(text) }
            / "[" _ items:value() ** ("," _) "]" { Value::Array(items) }
            / "{" _ members:member() ** ("," _) "}" { Value::Object(members) }
            / "null" { Value::Null }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }

        rule member() -> (&'input str, Value<'input>)
            = key:string() _ ":" _ value:value() { (key, value) }

        rule number() -> f64 = quiet! {
            digits:$(
                "-"? ("0" / ['0'..='9']+) ("." ['0'..='9']+)? (['e' | 'E'] ['+' | '-']? ['0'..='9']+)?
            ) {? digits.parse().or(Err("a number")) }
        }

        rule string() -> &'input str = quiet! {
            "\"" text:$(([^ '"' | '\\' | '\0'..='\x1F']+ / escape())*) "\"" { text }
        }

        rule escape()
            = "\\" (['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't']
                / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>)

        rule _ = quiet! { [' ' | '\t' | '\r' | '\n']* }
    }
}
