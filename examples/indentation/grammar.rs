//! A small scripting language: blocks by indentation, strings that hold expressions, soft keywords.

use super::machine::{Code, Op, Operator, Statement, Value};

foresee::grammar! {
    // Declares NEWLINE, INDENT and DEDENT, and suspends them between parentheses.
    #![indentation("(" ")")]

    skip r"[ \t]+";
    skip COMMENT = r"#[^\r\n]*";

    #[name("a name")]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    #[name("a number")]
    token NUMBER = r"[0-9]+";

    // Keywords where a keyword fits, and names elsewhere: `match = 1` and `print print` are valid.
    soft "print", "match", "case" as NAME;

    // A quote enters the mode `string`, and `${` goes back to code until its `}`.
    #[push(string)] token OPEN_QUOTE = "\"";
    #[pop]          token "}";
    mode string {
        #[name("text")]      token TEXT = r#"[^"$\\\r\n]+|\$"#;
        #[name("an escape")] token ESCAPE = r#"\\["$\\n]"#;
        #[push(main)]        token "${";
        #[pop]               token CLOSE_QUOTE = "\"";
    }

    /// A whole script.
    pub script -> Vec<Statement<'input>> = statement*;

    statement -> Statement<'input> =
        | name:NAME "=" value:expr NEWLINE => { Statement::Assign(name, value) }
        | "print" value:expr NEWLINE       => { Statement::Print(value) }
        | "while" test:expr body:block     => { Statement::While(test, body) }
        | "if" test:expr then:block otherwise:("else" block)?
            => { Statement::If(test, then, otherwise.unwrap_or_default()) }
        | "match" subject:expr ":" NEWLINE INDENT cases:("case" expr block)+
              otherwise:("else" block)? DEDENT
            => { Statement::Match(subject, cases, otherwise.unwrap_or_default()) };

    block -> Vec<Statement<'input>> = ":" NEWLINE INDENT body:statement+ DEDENT => { body };

    expr -> Code<'input> =
        | #[nonassoc(1)] a:expr "==" b:expr => { a.apply(Operator::Equal, b, span) }
        | #[nonassoc(1)] a:expr "<" b:expr  => { a.apply(Operator::Less, b, span) }
        | #[left(2)]     a:expr "+" b:expr  => { a.apply(Operator::Add, b, span) }
        | #[left(2)]     a:expr "-" b:expr  => { a.apply(Operator::Subtract, b, span) }
        | #[left(3)]     a:expr "*" b:expr  => { a.apply(Operator::Multiply, b, span) }
        | #[left(3)]     a:expr "%" b:expr  => { a.apply(Operator::Remainder, b, span) }
        | "(" expr ")"
        | name:NAME     => { Op::Load(name, span).into() }
        | digits:NUMBER =>? { Ok(Op::Push(Value::Number(digits.parse()?)).into()) }
        | OPEN_QUOTE pieces:piece* CLOSE_QUOTE => { Code::join(pieces) };

    piece -> Code<'input> =
        | text:TEXT     => { Code::text(text) }
        | escape:ESCAPE => { Code::text(if escape == r"\n" { "\n" } else { &escape[1..] }) }
        | "${" expr "}";
}
