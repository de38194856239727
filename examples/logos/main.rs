//! A parser over the tokens of a logos lexer, which carry values and may fail.
//!
//! `cargo run --example logos -- 'width = 3 + 4; area = width + 10;'`

use logos::Logos;
use std::fmt;
use std::num::ParseIntError;
use std::process::ExitCode;

#[derive(Logos)]
#[logos(skip r"\s+", error = LexError)]
enum Tok<'input> {
    #[token("=")]
    Equals,
    #[token("+")]
    Plus,
    #[token(";")]
    Semicolon,
    #[regex("[a-z]+")]
    Name(&'input str),
    #[regex("[0-9]+", |lexer| lexer.slice().parse())]
    Number(u32),
}

#[derive(Clone, Debug, Default, PartialEq)]
enum LexError {
    #[default]
    Stray,
    Number(ParseIntError),
}

impl From<ParseIntError> for LexError {
    fn from(error: ParseIntError) -> Self {
        Self::Number(error)
    }
}

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Stray => f.write_str("stray character"),
            Self::Number(error) => error.fmt(f),
        }
    }
}

#[derive(Debug, PartialEq)]
enum Term<'input> {
    Name(&'input str),
    Number(u32),
}

foresee::grammar! {
    #![lexer(Tok<'input>)]

    token "=" = Tok::Equals;
    token "+" = Tok::Plus;
    token ";" = Tok::Semicolon;
    token NAME -> &'input str = Tok::Name(name) => { name };
    token NUMBER -> u32 = Tok::Number(number) => { number };

    pub(crate) program -> Vec<(&'input str, Vec<Term<'input>>)> = (NAME "=" term ++ "+" ";")*;
    term -> Term<'input> =
        | name:NAME     => { Term::Name(name) }
        | number:NUMBER => { Term::Number(number) };
}

fn main() -> ExitCode {
    let text = std::env::args_os().nth(1).unwrap_or("width = 3 + 4; area = width + 10;".into());
    let text = text.to_string_lossy();
    match parse_program(&text, Tok::lexer(&text).spanned()) {
        Ok(sums) => {
            for (name, terms) in sums {
                println!("{name}: {terms:?}");
            }
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.report("argument", &text));
            ExitCode::FAILURE
        }
    }
}

#[test]
fn values_and_errors_of_the_lexer_reach_the_caller() {
    let parse = |text| parse_program(text, Tok::lexer(text).spanned()).map_err(|it| it.to_string());
    assert_eq!(parse("a = b + 7;"), Ok(vec![("a", vec![Term::Name("b"), Term::Number(7)])]));
    assert_eq!(parse("a = ?").unwrap_err(), "1:5: stray character");
    assert_eq!(
        parse("a = 99999999999;").unwrap_err(),
        "1:5: number too large to fit in target type"
    );
}
