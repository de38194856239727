#![allow(clippy::all, reason = "most of this module is lelwel's code")]

use super::lexer::Token;
use logos::Logos;

include!(concat!(env!("OUT_DIR"), "/generated.rs"));

impl<'a> ParserCallbacks<'a> for Parser<'a> {
    type Diagnostic = Span;
    type Context = ();

    fn create_tokens(
        (): &mut (),
        text: &'a str,
        errors: &mut Vec<Span>,
    ) -> (Vec<Token>, Vec<Span>) {
        let checked = |(token, span): (Result<Token, ()>, Span)| {
            let token = token.inspect_err(|()| errors.push(span.clone()));
            (token.unwrap_or(Token::Error), span)
        };
        Token::lexer(text).spanned().map(checked).unzip()
    }

    fn create_diagnostic(&self, span: Span, _message: String) -> Span {
        span
    }
}
