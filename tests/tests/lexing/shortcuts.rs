//! Generated scanners against the tables that define them, on patterns of every awkward shape.

use crate::build;
use foresee::__private::Lexer;
use foresee_tests::Random;
use foresee_workbench::interpreter::lexing::Tokenizer;

type Tokens = Vec<(String, usize)>;

/// Compares the two on texts made of the pieces, and checks that these reach every kind of token.
fn compare(grammar: &str, pieces: &[&str], generated: fn(&str) -> Tokens) {
    let (grammar, lexer) = build(grammar).unwrap();
    let tokenizer = Tokenizer::of(&grammar, &lexer).unwrap();
    let mut unseen: Vec<_> = grammar.tokens[3..].iter().map(|token| &token.variant).collect();
    let mut random = Random::new(4);
    for _ in 0..4000 {
        let mut text = String::new();
        for _ in 0..random.below(12) {
            text += &pieces[random.below(pieces.len())]
                .repeat([1, 1, 1, 1, 1, 1, 2, 17][random.below(8)]);
        }
        let (mut lexer, mut tokens) = (tokenizer.lexer(&text).unwrap(), Vec::new());
        loop {
            let token = lexer.next_token(|skipped| tokens.push(skipped));
            if token.kind == 0 {
                break;
            }
            tokens.push(token);
        }
        let name = |kind| grammar.tokens[usize::from(kind)].variant.clone();
        let expected: Tokens = tokens.iter().map(|token| (name(token.kind), token.end)).collect();
        assert_eq!(generated(&text), expected, "{text:?}");
        unseen.retain(|&name| expected.iter().all(|(seen, _)| seen != name));
    }
    assert!(unseen.is_empty(), "{unseen:?}");
}

macro_rules! case {
    ($name:ident, $pieces:expr, $($grammar:tt)*) => {
        #[test]
        fn $name() {
            foresee::grammar! { #![tree] $($grammar)* }
            compare(stringify!($($grammar)*), &$pieces, |text| {
                let (tree, _) = parse_all_tree(text);
                tree.tokens().map(|token| (format!("{:?}", token.kind()), token.span().end)).collect()
            });
        }
    };
}

case! {
    numbers_and_operators, ["0", "19", ".", "e", "-", "x", "f", "_", " ", "<", "=", "true", "tr", "é"],
    skip r" +";
    token NUMBER = r"-?(0|[1-9][0-9]*(_[0-9]+)*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token HEX = r"0x[0-9a-f]+";
    pub all = (NUMBER | HEX | "." | "..." | "-" | "<" | "<<=" | "true")*;
}

case! {
    strings_with_two_ways_into_a_cycle, ["\"", "\"\"\"", "\\", "u", "12ab", "n", "a ", "€", "\n", "'"],
    token SHORT = r#""([^"\\\n]|\\(u[0-9a-f]{4}|[n"\\]))*""#;
    token LONG = r#"(?s)"""([^"\\]|\\.|""?([^"\\]|\\.))*""""#;
    token CHARACTER = r"'([^'\\]|\\.)'";
    pub all = (SHORT | LONG | CHARACTER)*;
}

case! {
    comments_that_fall_back, ["/", "*", "/*", "*/", "//", "\n", " ", "x", "😀"],
    skip r"\s+";
    skip BLOCK = r"/\*([^*]|\*+[^*/])*\*+/";
    skip LINE = r"//.*";
    pub all = ("/" | "*" | "x")*;
}

case! {
    unicode_names_and_keywords, ["if", "IF", "é", "É", "x", "1", " ", "\u{2003}", "→", "r", "'", "\u{FEFF}"],
    #![ignore_case]
    skip r"\s+";
    token RAW = r"r'[^']*'";
    token NAME = r"\p{XID_Start}\p{XID_Continue}*";
    pub all = (NAME | RAW | "if" | "ifx" | "é" | "→" | "r")*;
}

case! {
    loops_through_the_start, ["a", "b", "ab", "c", "d", "é", ",", "\u{FEFF}"],
    token LOOP = r"(ab)*c";
    token PAIRS = r"(d[^,])+";
    token WIDE = r"[^\x00-\x7F]+,";
    pub all = (LOOP | PAIRS | WIDE | "a")*;
}

case! {
    more_states_than_become_code, ["a", "b", "ab", "x", "y", "xy", "0", "0000000000", "!"],
    token TANGLE = r"[ab]*a[ab]{8}";
    token KNOT = r"[xy]*x[xy]{3}!";
    token DIGITS = r"0{1,400}";
    pub all = (TANGLE | KNOT | DIGITS | "a" | "x")*;
}

case! {
    modes_with_their_own_keywords, ["<", ">", "if", "end", "x", " ", "{", "}"],
    token TEXT = r"[^<]+";
    #[push(tag)] token "<";
    mode tag {
        skip r" +";
        token NAME = r"[a-z]+";
        token "if";
        #[pop] token ">";
        #[push(tag)] token "{";
        #[pop] token "}";
    }
    pub all = (TEXT | NAME | "<" | ">" | "if" | "end" | "{" | "}")*;
}
