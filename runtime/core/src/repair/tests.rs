//! Repair on `block = "{" statement* "}"; statement = "print" NAME ("," NAME)* ";" | block;`.

use super::recorded::Recorded;
use super::spelling::{Typo, typo};
use super::*;
use crate::machine::{Hosted, NoValues};
use crate::recognizer::Recognizer;
use crate::tables::{Choice::*, Op::*, Rule, Tables};
use crate::token::Token;
use alloc::string::String;

const NAMES: &[&str] = &["end", "", "invalid", "NAME", "`{`", "`}`", "`print`", "`,`", "`;`"];
const TABLES: Tables = Tables {
    rules: &[
        Rule::written("block", Take(0), &[&[Expect(4), Call(1), Expect(5)]]),
        Rule::helper(
            "statements",
            Peek(0, &[(&[4], Take(0)), (&[6], Take(1))], &Take(2)),
            &[&[Call(0), Jump(1)], &[Expect(6), Expect(3), Call(2), Expect(8), Jump(1)], &[]],
        )
        .shortest(2),
        Rule::helper(
            "names",
            Peek(0, &[(&[7], Take(0))], &Take(1)),
            &[&[Expect(7), Expect(3), Jump(2)], &[]],
        )
        .shortest(1),
    ],
    entries: &[Call(0)],
    names: NAMES,
    pairs: &[(4, 5)],
    identifiers: &[3],
    ..Tables::PLAIN
};

/// The tokens after all repairs, with those that were inserted in angle brackets, and the count of repairs.
fn repaired(text: &str) -> (String, usize) {
    let token = |word: &str| {
        let kind = (4..9).find(|&kind| TABLES.literal(kind) == Some(word)).unwrap_or(3);
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        Token { kind, start, end: start + word.len() }
    };
    let tokens: Vec<_> = text.split_whitespace().map(token).collect();
    let mut host = Hosted::new(Recorded::new(text.as_bytes(), 0, &tokens), NoValues);
    let (tables, mut repairer, mut count) = (&TABLES, Repairer::default(), 0);
    let mut recognizer = Recognizer::new(tables);
    let (start, buffer) =
        (recognizer.start(0), TokenBuffer::new(tables, &mut host, text.as_bytes(), 0));
    let mut stream = Stream::new(tables, buffer, recognizer, &[start]);
    while !stream.is_complete() {
        if !stream.extend() {
            let edit = repairer.repair(&mut stream).edit;
            stream.apply(&edit);
            count += 1;
            assert!(count <= tokens.len() + 1, "repair makes no progress on {text}");
        }
    }
    let show = |piece: Piece| match piece.origin {
        Origin::Inserted => ["<", NAMES[usize::from(piece.kind)].trim_matches('`'), ">"].concat(),
        _ => text[tokens[piece.number].span().range()].into(),
    };
    (
        (0..stream.end() - 1).map(|index| show(stream.piece(index))).collect::<Vec<_>>().join(" "),
        count,
    )
}

#[test]
fn one_slip_gets_the_edit_that_undoes_it() {
    for (text, mended) in [
        ("{ print a b ; }", "{ print a <,> b ; }"),
        ("{ print a\nprint b ; }", "{ print a <;> print b ; }"),
        ("{ pirnt a ; }", "{ <print> a ; }"),
        ("{ print a ; ; }", "{ print a ; }"),
        ("{ print print ; }", "{ print <NAME> ; }"),
        ("{ { print a", "{ { print a <;> <}> <}>"),
    ] {
        assert_eq!(repaired(text), (mended.into(), 1));
    }
}

#[test]
fn indentation_says_where_a_bracket_closes() {
    let text = "{\n  {\n    print a ;\n  print b ;\n}";
    assert_eq!(repaired(text).0, "{ { print a ; <}> print b ; }");
}

#[test]
fn any_tokens_are_repaired_to_a_valid_text() {
    let words = ["{", "}", "print", ",", ";", "a"];
    for number in 0..6_usize.pow(4) {
        let text = [1, 6, 36, 216].map(|place| words[number / place % 6]).join(" ");
        let mended = repaired(&text).0.replace(['<', '>'], "");
        assert_eq!(repaired(&mended).1, 0, "{text} became {mended}");
    }
}

#[test]
fn a_typo_is_one_slip_of_the_fingers() {
    let found = ["While", "whlie", "whle", "whiile", "whale", "wheel", "for"]
        .map(|word| typo(word.as_bytes(), b"while"));
    let letters = Some(Typo::Letters);
    assert_eq!(found, [Some(Typo::Case), Some(Typo::Swap), letters, letters, letters, None, None]);
}
