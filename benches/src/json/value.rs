//! The value that every JSON parser here builds.

/// Strings are validated and borrowed, with their escapes left as written.
#[derive(Debug, PartialEq)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(&'a str),
    Array(Vec<Value<'a>>),
    Object(Vec<(&'a str, Value<'a>)>),
}

#[inline]
pub fn unquoted(token: &str) -> &str {
    &token[1..token.len() - 1]
}
