//! The logos lexer that three of the peers read.

/// Declares `Token`, with JSON's tokens and the given attributes and further variants.
macro_rules! json_tokens {
    ($(#[$($attribute:tt)*])* { $($variants:tt)* }) => {
        #[derive(logos::Logos, Clone, Copy, Debug, PartialEq)]
        $(#[$($attribute)*])*
        pub enum Token {
            #[token("null")] Null,
            #[token("true")] True,
            #[token("false")] False,
            #[token("[")] OpenBracket,
            #[token("]")] CloseBracket,
            #[token("{")] OpenBrace,
            #[token("}")] CloseBrace,
            #[token(",")] Comma,
            #[token(":")] Colon,
            #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([Ee][+-]?[0-9]+)?")] Number,
            #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[[:xdigit:]]{4})*""#)] String,
            $($variants)*
        }
    };
}
pub(crate) use json_tokens;

json_tokens! {
    #[logos(skip r"[ \t\r\n]+")]
    {}
}
