//! The complete syntax of Lua 5.4, rule for rule as section 9 of its manual gives it.

use super::ast::{
    Binary, Block, Call, Exp, Field, Function, FunctionName, Head, Local, Parameters, Range, Stat,
    Unary, Var,
};
use super::literals::{close_long_bracket, long_string, numeral, short_string};

foresee::grammar! {
    skip r"[[:space:]]+";
    // A short comment is `--` and the rest of the line, unless that opens a long bracket.
    skip COMMENT = r"--([^\[\r\n][^\r\n]*|\[=*([^\[=\r\n][^\r\n]*)?)?";
    #[finish(close_long_bracket)]
    skip LONG_COMMENT = r"--\[=*\[";

    #[name("a name")]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    // Like Lua, take all that looks like a numeral and judge it later: `1..2` and `3x` are errors.
    #[name("a number")]
    token NUMERAL = r"(\.?[0-9]([[:xdigit:].]|[Ee][+-])*|0[Xx]([[:xdigit:].]|[Pp][+-]?)*)[A-Za-z_]?";
    #[name("a string")]
    token SHORT_STRING = r#"(?xs)
          " ( [^"\\\r\n] | \\ (z[[:space:]]* | \r\n | \n\r | .) )* "
        | ' ( [^'\\\r\n] | \\ (z[[:space:]]* | \r\n | \n\r | .) )* '
    "#;
    #[name("a long string")]
    #[finish(close_long_bracket)]
    token LONG_STRING = r"\[=*\[";

    /// A whole Lua file.
    pub chunk -> Block<'input> = block;

    block -> Block<'input> = stats:stat* returns:retstat? => { Block { stats, returns } };

    stat -> Stat<'input> =
        | ";"                                   => { Stat::Empty }
        | vars:varlist "=" values:explist       => { Stat::Assign { vars, values } }
        | call:functioncall                     => { Stat::Call(call) }
        | name:label                            => { Stat::Label(name) }
        | "break"                               => { Stat::Break }
        | "goto" name:NAME                      => { Stat::Goto(name) }
        | "do" body:block "end"                 => { Stat::Do(body) }
        | "while" test:exp "do" body:block "end" => { Stat::While { test, body } }
        | "repeat" body:block "until" test:exp  => { Stat::Repeat { body, test } }
        | "if" branches:(exp "then" block) ++ "elseif" otherwise:("else" block)? "end"
            => { Stat::If { branches, otherwise } }
        | "for" name:NAME "=" start:exp "," limit:exp step:("," exp)? "do" body:block "end"
            => { Stat::For { name, range: Box::new(Range { start, limit, step }), body } }
        | "for" names:namelist "in" values:explist "do" body:block "end"
            => { Stat::ForIn { names, values, body } }
        | "function" name:funcname function:funcbody => { Stat::Function { name, function } }
        | "local" "function" name:NAME function:funcbody
            => { Stat::LocalFunction { name, function } }
        | "local" names:attnamelist values:("=" explist)?
            => { Stat::Local { names, values: values.unwrap_or_default() } };

    attnamelist -> Vec<Local<'input>> = attname ++ ",";
    attname -> Local<'input> = name:NAME attribute:("<" NAME ">")? => { Local { name, attribute } };
    retstat -> Vec<Exp<'input>> = "return" values:explist? ";"? => { values.unwrap_or_default() };
    label -> &'input str = "::" NAME "::";
    funcname -> FunctionName<'input> =
        path:NAME ++ "." method:(":" NAME)? => { FunctionName { path, method } };

    varlist -> Vec<Var<'input>> = var ++ ",";
    var -> Var<'input> =
        | name:NAME                       => { Var::Name(name) }
        | table:prefixexp "[" key:exp "]" => { Var::Index(Head::new(table), Box::new(key)) }
        | table:prefixexp "." name:NAME   => { Var::Field(Head::new(table), name) };
    namelist -> Vec<&'input str> = NAME ++ ",";
    explist -> Vec<Exp<'input>> = exp ++ ",";

    exp -> Exp<'input> =
        | "nil"                   => { Exp::Nil }
        | "false"                 => { Exp::Boolean(false) }
        | "true"                  => { Exp::Boolean(true) }
        | text:NUMERAL            =>? { Ok(numeral(text)?) }
        | string
        | "..."                   => { Exp::Varargs }
        | function:functiondef    => { Exp::Function(function) }
        | prefixexp
        | tableconstructor
        | #[left(1)]    a:exp "or" b:exp       => { Exp::binary(a, Binary::Or, b) }
        | #[left(2)]    a:exp "and" b:exp      => { Exp::binary(a, Binary::And, b) }
        | #[left(3)]    a:exp op:compare b:exp => { Exp::binary(a, op, b) }
        | #[left(4)]    a:exp "|" b:exp        => { Exp::binary(a, Binary::BitOr, b) }
        | #[left(5)]    a:exp "~" b:exp        => { Exp::binary(a, Binary::BitXor, b) }
        | #[left(6)]    a:exp "&" b:exp        => { Exp::binary(a, Binary::BitAnd, b) }
        | #[left(7)]    a:exp op:shift b:exp   => { Exp::binary(a, op, b) }
        | #[right(8)]   a:exp ".." b:exp       => { Exp::binary(a, Binary::Concat, b) }
        | #[left(9)]    a:exp op:addop b:exp   => { Exp::binary(a, op, b) }
        | #[left(10)]   a:exp op:mulop b:exp   => { Exp::binary(a, op, b) }
        | #[prefix(11)] op:unop a:exp          => { Exp::Unary(op, Box::new(a)) }
        | #[right(12)]  a:exp "^" b:exp        => { Exp::binary(a, Binary::Power, b) };

    prefixexp -> Exp<'input> =
        | var:var           => { Exp::Var(var) }
        | call:functioncall => { Exp::Call(call) }
        | "(" inner:exp ")" => { Exp::Parenthesized(Box::new(inner)) };

    // `a = b (c)()` could be two statements. Lua reads it as one.
    functioncall -> Call<'input> =
        | #[prefer(always)] callee:prefixexp args:args       => { Call::new(callee, None, args) }
        | callee:prefixexp ":" method:NAME args:args => { Call::new(callee, Some(method), args) };
    args -> Vec<Exp<'input>> =
        | "(" values:explist? ")" => { values.unwrap_or_default() }
        | table:tableconstructor  => { vec![table] }
        | string:string           => { vec![string] };

    functiondef -> Box<Function<'input>> = "function" funcbody;
    funcbody -> Box<Function<'input>> = "(" parameters:parlist? ")" body:block "end"
        => { Box::new(Function { parameters: parameters.unwrap_or_default(), body }) };
    parlist -> Parameters<'input> =
        | names:namelist rest:("," "...")? => { Parameters { names, varargs: rest.is_some() } }
        | "..."                            => { Parameters { names: Vec::new(), varargs: true } };

    tableconstructor -> Exp<'input> =
        "{" fields:fieldlist? "}" => { Exp::Table(fields.unwrap_or_default()) };
    fieldlist -> Vec<Field<'input>> = fields:field ++ fieldsep fieldsep? => { fields };
    field -> Field<'input> =
        | "[" key:exp "]" "=" value:exp => { Field::Keyed(key, value) }
        | name:NAME "=" value:exp       => { Field::Named(name, value) }
        | value:exp                     => { Field::Positional(value) };
    fieldsep = "," | ";";

    string -> Exp<'input> =
        | text:SHORT_STRING =>? { Ok(Exp::String(short_string(text)?)) }
        | text:LONG_STRING  => { Exp::String(long_string(text)) };

    compare -> Binary =
        | "<"  => { Binary::Less }    | "<=" => { Binary::LessOrEqual }
        | ">"  => { Binary::Greater } | ">=" => { Binary::GreaterOrEqual }
        | "==" => { Binary::Equal }   | "~=" => { Binary::NotEqual };
    shift -> Binary = "<<" => { Binary::ShiftLeft } | ">>" => { Binary::ShiftRight };
    addop -> Binary = "+" => { Binary::Add } | "-" => { Binary::Subtract };
    mulop -> Binary =
        | "*"  => { Binary::Multiply }    | "/" => { Binary::Divide }
        | "//" => { Binary::FloorDivide } | "%" => { Binary::Modulo };
    unop -> Unary =
        | "-" => { Unary::Negate } | "not" => { Unary::Not }
        | "#" => { Unary::Length } | "~"   => { Unary::BitNot };
}
