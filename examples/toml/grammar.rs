//! TOML 1.0. What `1.5`, `true` or `1979-05-27` is depends on its place: a value, or one or two keys.

use super::scalars::{datetime, integer, trim_first_break, unescape};
use super::value::{Document, Key, Table, Value};
use std::borrow::Cow;

foresee::grammar! {
    #![contextual]
    #![state(Document<'input>)]
    #![max_depth(256)]

    skip r"[ \t]+";
    skip r"#[^\x00-\x08\n-\x1F\x7F]*";
    #[name("a line break")]
    token BREAK = r"\r?\n";
    #[name("a key")]
    token BARE_KEY = r"[A-Za-z0-9_-]+";

    fragment DIGITS = r"[0-9](_?[0-9])*";
    fragment DECIMAL = r"[+-]?(0|[1-9](_?[0-9])*)";
    fragment EXPONENT = r"[Ee][+-]?(?&DIGITS)";
    #[name("a number")]
    token INTEGER = r"(?&DECIMAL)|0x[[:xdigit:]](_?[[:xdigit:]])*|0o[0-7](_?[0-7])*|0b[01](_?[01])*";
    #[name("a number")]
    token FLOAT = r"(?&DECIMAL)(\.(?&DIGITS)(?&EXPONENT)?|(?&EXPONENT))|[+-]?(inf|nan)";

    fragment DATE = r"[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])";
    fragment CLOCK = r"([01][0-9]|2[0-3]):[0-5][0-9]";
    fragment TIME = r"(?&CLOCK):([0-5][0-9]|60)(\.[0-9]+)?";
    #[name("a date or a time")]
    token DATETIME = r"(?&DATE)([Tt ](?&TIME)([Zz]|[+-](?&CLOCK))?)?|(?&TIME)";

    fragment ESCAPE = r#"\\([btnfr"\\]|u[[:xdigit:]]{4}|U[[:xdigit:]]{8})"#;
    fragment BASIC = r#"[^"\\\x00-\x08\n-\x1F\x7F]|(?&ESCAPE)"#;
    fragment LITERAL = r"[^'\x00-\x08\n-\x1F\x7F]";
    #[name("a string")]
    token STRING = r#""(?&BASIC)*""#;
    #[name("a string")]
    token RAW_STRING = r"'(?&LITERAL)*'";
    #[name("a string")]
    token LONG_STRING = r#""""("{0,2}((?&BASIC)|(\\[ \t]*)?(?&BREAK)))*"{3,5}"#;
    #[name("a string")]
    token LONG_RAW_STRING = r"'''('{0,2}((?&LITERAL)|(?&BREAK)))*'{3,5}";

    /// A whole file, whose tables are left in the state.
    pub document = line? (BREAK line?)*;

    line =
        | key:key "=" value:value =>? { Ok(state.define(key, value)?) }
        | "[" key:key "]"         =>? { Ok(state.open_table(key)?) }
        | "[[" key:key "]]"       =>? { Ok(state.append_table(key)?) };

    key -> Key<'input> =
        | parent:key "." part:key_part =>? { Ok(parent.join(part)?) }
        | part:key_part                => { Key::new(part) };
    key_part -> Cow<'input, str> = word:BARE_KEY => { word.into() } | short_string;

    value -> Value<'input> =
        | text:short_string => { Value::String(text) }
        | text:long_string  => { Value::String(text) }
        | digits:INTEGER    =>? { Ok(Value::Integer(integer(digits)?)) }
        | digits:FLOAT      =>? { Ok(Value::Float(digits.replace('_', "").parse()?)) }
        | "true"            => { Value::Boolean(true) }
        | "false"           => { Value::Boolean(false) }
        | text:DATETIME     =>? { Ok(Value::Datetime(datetime(text)?)) }
        | "[" BREAK* mut items:item_and_comma* last:item? "]" => {
            items.extend(last);
            Value::Array(items)
        }
        | "{" pairs:(key "=" value) ** "," "}" =>? { Ok(Value::Table(Table::inline(pairs)?)) };
    item -> Value<'input> = value:value BREAK* => { value };
    item_and_comma -> Value<'input> = value:item "," BREAK* => { value };

    short_string -> Cow<'input, str> =
        | text:STRING     =>? { Ok(unescape(&text[1..text.len() - 1])?) }
        | text:RAW_STRING => { text[1..text.len() - 1].into() };
    long_string -> Cow<'input, str> =
        | text:LONG_STRING     =>? { Ok(unescape(trim_first_break(&text[3..text.len() - 3]))?) }
        | text:LONG_RAW_STRING => { trim_first_break(&text[3..text.len() - 3]).into() };
}

/// The top-level table of a file.
pub fn parse(text: &str) -> Result<Table<'_>, foresee::Error> {
    let mut document = Document::default();
    parse_document(text, &mut document)?;
    Ok(document.root)
}
