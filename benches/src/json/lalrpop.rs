//! lalrpop over a logos lexer: with tables, its default, and as recursive ascent.

use super::tokens::Token;
use super::value::Value;
use logos::Logos;

lalrpop_util::lalrpop_mod!(tables);
lalrpop_util::lalrpop_mod!(ascent);

pub fn by_tables(text: &str) -> Option<Value<'_>> {
    tables::ValueParser::new().parse(text, tokens(text)).ok()
}

pub fn by_ascent(text: &str) -> Option<Value<'_>> {
    ascent::ValueParser::new().parse(text, tokens(text)).ok()
}

fn tokens(text: &str) -> impl Iterator<Item = Result<(usize, Token, usize), ()>> {
    Token::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
}
