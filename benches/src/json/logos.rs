//! Hand-written descent over a logos lexer. Each function is given its first token.

use super::tokens::Token;
use super::value::{Value, unquoted};
use logos::Logos;

type Lexer<'a> = logos::Lexer<'a, Token>;

pub fn parse(text: &str) -> Option<Value<'_>> {
    let mut lexer = Token::lexer(text);
    let value = value(next(&mut lexer)?, &mut lexer)?;
    lexer.next().is_none().then_some(value)
}

#[inline(always)]
fn next(lexer: &mut Lexer) -> Option<Token> {
    lexer.next()?.ok()
}

fn value<'a>(first: Token, lexer: &mut Lexer<'a>) -> Option<Value<'a>> {
    Some(match first {
        Token::Null => Value::Null,
        Token::True => Value::Bool(true),
        Token::False => Value::Bool(false),
        Token::Number => Value::Number(lexer.slice().parse().ok()?),
        Token::String => Value::String(unquoted(lexer.slice())),
        Token::OpenBracket => Value::Array(list(lexer, Token::CloseBracket, value)?),
        Token::OpenBrace => Value::Object(list(lexer, Token::CloseBrace, member)?),
        _ => return None,
    })
}

#[inline(always)]
fn member<'a>(first: Token, lexer: &mut Lexer<'a>) -> Option<(&'a str, Value<'a>)> {
    let key = (first == Token::String).then(|| unquoted(lexer.slice()))?;
    (next(lexer)? == Token::Colon).then_some(())?;
    Some((key, value(next(lexer)?, lexer)?))
}

#[inline(always)]
fn list<'a, T>(
    lexer: &mut Lexer<'a>,
    close: Token,
    item: impl Fn(Token, &mut Lexer<'a>) -> Option<T>,
) -> Option<Vec<T>> {
    let mut items = Vec::new();
    let mut first = next(lexer)?;
    if first == close {
        return Some(items);
    }
    loop {
        items.push(item(first, lexer)?);
        match next(lexer)? {
            Token::Comma => first = next(lexer)?,
            other => return (other == close).then_some(items),
        }
    }
}
