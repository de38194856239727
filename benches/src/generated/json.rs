//! `json.foresee` with a generated AST. Two typed rules do the work that its actions do on tokens.

foresee::grammar! {
    #![ast(ast)]
    skip r"[ \t\r\n]+";
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([Ee][+-]?[0-9]+)?";
    token STRING = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[[:xdigit:]]{4})*""#;

    pub value =
        | "null" | "true" | "false" | number | string
        | #[node(Array)] "[" items:value ** "," "]"
        | #[node(Object)] "{" members:member ** "," "}";
    member = key:string ":" value;

    number -> f64 = digits:NUMBER =>? { Ok(digits.parse()?) };
    string -> &str = text:STRING => { crate::json::value::unquoted(text) };
}
