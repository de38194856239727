//! The grammar of examples/lua with a generated AST. Numerals and strings are decoded as they are there.

use super::ast::Exp;
use super::literals::{close_long_bracket, long_string, numeral, short_string};
use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq)]
pub enum Numeral {
    Integer(i64),
    Float(f64),
}

foresee::grammar! {
    #![ast(ast)]
    skip r"[[:space:]]+";
    skip COMMENT = r"--([^\[\r\n][^\r\n]*|\[=*([^\[=\r\n][^\r\n]*)?)?";
    #[finish(close_long_bracket)]
    skip LONG_COMMENT = r"--\[=*\[";

    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    token NUMERAL = r"(\.?[0-9]([[:xdigit:].]|[Ee][+-])*|0[Xx]([[:xdigit:].]|[Pp][+-]?)*)[A-Za-z_]?";
    token SHORT_STRING = r#"(?xs)
          " ( [^"\\\r\n] | \\ (z[[:space:]]* | \r\n | \n\r | .) )* "
        | ' ( [^'\\\r\n] | \\ (z[[:space:]]* | \r\n | \n\r | .) )* '
    "#;
    #[finish(close_long_bracket)]
    token LONG_STRING = r"\[=*\[";

    #[complete] pub chunk = block;
    block = stat* retstat?;
    stat =
        | ";" | varlist "=" explist | functioncall | label | "break" | "goto" NAME
        | "do" block "end"
        | "while" exp "do" block "end"
        | "repeat" block "until" exp
        | "if" branches:(exp "then" block) ++ "elseif" ("else" block)? "end"
        | "for" NAME "=" start:exp "," limit:exp step:("," exp)? "do" block "end"
        | "for" namelist "in" explist "do" block "end"
        | "function" funcname funcbody
        | "local" "function" NAME funcbody
        | "local" attnamelist ("=" explist)?;
    attnamelist = attname ++ ",";
    attname = NAME attribute:("<" NAME ">")?;
    retstat = "return" explist? ";"?;
    label = "::" NAME "::";
    funcname = path:NAME ++ "." method:(":" NAME)?;
    varlist = var ++ ",";
    var = NAME | prefixexp "[" exp "]" | prefixexp "." NAME;
    namelist = NAME ++ ",";
    explist = exp ++ ",";
    exp =
        | "nil" | "false" | "true" | number | string | "..." | functiondef | prefixexp | tableconstructor
        | #[left(1)] exp "or" exp
        | #[left(2)] exp "and" exp
        | #[left(3)] exp compare exp
        | #[left(4)] exp "|" exp
        | #[left(5)] exp "~" exp
        | #[left(6)] exp "&" exp
        | #[left(7)] exp shift exp
        | #[right(8)] exp ".." exp
        | #[left(9)] exp addop exp
        | #[left(10)] exp mulop exp
        | #[prefix(11)] unop exp
        | #[right(12)] exp "^" exp;
    prefixexp = var | functioncall | "(" exp ")";
    functioncall = #[prefer(always)] prefixexp args | prefixexp ":" NAME args;
    args = "(" explist? ")" | tableconstructor | string;
    functiondef = "function" funcbody;
    funcbody = "(" parlist? ")" block "end";
    parlist = namelist varargs:("," "...")? | "...";
    tableconstructor = "{" fieldlist? "}";
    fieldlist = field ++ fieldsep fieldsep?;
    field = "[" exp "]" "=" exp | NAME "=" exp | exp;
    fieldsep -> () = "," | ";";
    compare = "<" | "<=" | ">" | ">=" | "==" | "~=";
    shift = "<<" | ">>";
    addop = "+" | "-";
    mulop = "*" | "/" | "//" | "%";
    unop = "-" | "not" | "#" | "~";

    number -> Numeral = text:NUMERAL =>? {
        Ok(match numeral(text)? {
            Exp::Integer(value) => Numeral::Integer(value),
            Exp::Float(value) => Numeral::Float(value),
            _ => unreachable!(),
        })
    };
    string -> Cow<'_, [u8]> =
        | text:SHORT_STRING =>? { Ok(short_string(text)?) }
        | text:LONG_STRING => { long_string(text) };
}
