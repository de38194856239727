//! Tokens from an iterator.

use crate::spelled;
use std::ops::Range;

/// It cannot be cloned.
enum Tok<'input> {
    Word(&'input str),
    Quoted(String),
    Mark(char),
}

type Item<'input> = (Result<Tok<'input>, String>, Range<usize>);

/// Words are cut at spaces and after `>`.
fn lex(text: &str) -> impl Iterator<Item = Item<'_>> {
    text.split(' ').flat_map(|word| word.split_inclusive('>')).map(move |word| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        let token = match word.chars().next().unwrap() {
            '\'' => Ok(Tok::Quoted(word[1..].to_uppercase())),
            'a'..='z' => Ok(Tok::Word(word)),
            mark if mark.is_ascii_punctuation() => Ok(Tok::Mark(mark)),
            _ => Err(format!("cannot read {word}")),
        };
        (token, start..start + word.len())
    })
}

foresee_tests::both_backends! {
    grammar {
        #![tree]
        #![lexer(Tok<'input>)]
        skip COMMENT = Tok::Mark('#');
        token ";" = Tok::Mark(';');
        token ">" = Tok::Mark('>');
        token "let" = Tok::Word("let");
        token NAME = Tok::Word(_);
        token QUOTED -> String = Tok::Quoted(text) => { text };

        pub items -> Vec<String> = item*;
        item -> String =
            | "let" name:NAME value:QUOTED ";" => { format!("{name}={value}") }
            | QUOTED second:QUOTED ";"         => { second }
            | only:QUOTED ">" ~ ">" ";"        => { only }
            | error ";"                        => { "?".to_owned() };
    }

    #[test]
    fn tokens_give_their_values_or_their_text() {
        let text = "let x 'a ; #note 'b 'c ; 'd >> ;";
        assert_eq!(parse_items(text, lex(text)).unwrap(), ["x=A", "C", "D"]);
        assert_eq!(spelled!(parse_items_tree, "#n let 1", lex("#n let 1")), "Comment:#n KwLet:let Invalid:1");
    }

    #[test]
    fn errors_are_exact_though_the_iterator_is_read_once() {
        let error = |text| parse_items(text, lex(text)).unwrap_err().to_string();
        assert_eq!(error("let x 'a ; let ;"), "1:16: expected NAME, found `;`");
        assert_eq!(error("let 12"), "1:5: cannot read 12");
        assert_eq!(error("let +"), "1:5: the grammar has no such token");
        assert!(error("'d > > ;").starts_with("1:6: "));
    }

    #[test]
    fn recovery_drops_the_values_that_it_skips() {
        let text = "let 'a 'b 'c 'd ; let y 'e ;";
        let (items, errors) = parse_items_recover(text, lex(text));
        assert_eq!((items.unwrap(), errors.len()), (vec!["?".to_owned(), "y=E".to_owned()], 1));
    }

    #[test]
    fn a_bad_span_is_an_error() {
        for (start, end, fault) in [
            (5, 4, "ends before it starts"),
            (4, usize::MAX, "ends past the text"),
            (2, 4, "starts before the last token ended"),
            (4, 5, "splits a character"),
        ] {
            let items = || lex("let").chain([(Ok(Tok::Word("x")), start..end)]);
            assert!(parse_items("let é", items()).unwrap_err().to_string().ends_with(fault));
            assert_eq!(spelled!(parse_items_tree, "let é", items()), "KwLet:let Invalid:");
        }
    }

    #[test]
    fn a_leading_byte_order_mark_is_skipped() {
        let text = "\u{FEFF} 'a 'b ;";
        assert_eq!(parse_items(text, lex(text)).unwrap(), ["B"]);
    }
}
