//! Patterns that no DFA can match, and tokens of several patterns.

use crate::build;
use foresee::__private::Lexer;
use foresee_tests::{Random, effort};
use foresee_workbench::interpreter::lexing::Tokenizer;
use std::collections::BTreeSet;

mod walked {
    use crate::spelled;

    foresee_tests::both_backends! {
        grammar {
            #![tree]
            #![recursive_patterns]
            skip " ";
            skip COMMENT = r"/\*((?&COMMENT)|(?s:.))*?\*/";
            token LINE = r"#[^\n]*(\n|\z)";
            token NUMBER = r"[0-9]+";
            #[also] token NUMBER = "∞";
            #[more] #[push(string)] #[push(string)] skip "<";
            mode string {
                #[more] skip r"[a-z]+";
                #[pop] token STRING = r">?";
            }
            token BRACES = r"\{(?&BRACES)*\}";
            pub all = (BRACES | LINE | NUMBER | STRING | "/" | "*")*;
        }

        #[test]
        fn patterns_nest_and_see_the_end() {
            assert_eq!(spelled!(parse_all_tree, "/*/**/*/*/ /*"), "Comment:/*/**/*/ Star:* Slash:/ Slash:/ Star:*");
            assert_eq!(spelled!(parse_all_tree, "1∞#a\n#b"), "Number:1 Number:∞ Line:#a\\n Line:#b");
        }

        #[test]
        fn more_joins_matches_and_an_empty_token_changes_the_mode() {
            assert_eq!(spelled!(parse_all_tree, "<ab>1"), "String:<ab> String: Number:1");
        }

        #[test]
        fn endless_nesting_is_an_error() {
            let error = parse_all(&"{".repeat(100_000)).unwrap_err();
            assert_eq!(error.to_string(), "1:1: this token is nested too deeply");
        }
    }
}

enum Pattern {
    Letter(u8),
    /// The token with this number.
    Call(usize),
    End,
    Both(Box<[Self; 2]>),
    Either(Box<[Self; 2]>),
    Star(Box<Self>),
}

impl Pattern {
    fn random(random: &mut Random, depth: usize) -> Self {
        let pair =
            |random: &mut Random| Box::new([(); 2].map(|()| Self::random(random, depth - 1)));
        match random.below(if depth == 0 { 5 } else { 12 }) {
            0..=2 => Self::Letter(b"abc"[random.below(3)]),
            3 => Self::Call(random.below(3)),
            4 if random.below(3) == 0 => Self::End,
            4 => Self::Letter(b'a'),
            5..=7 => Self::Both(pair(random)),
            8..=10 => Self::Either(pair(random)),
            _ => Self::Star(Box::new(Self::random(random, depth - 1))),
        }
    }

    fn written(&self) -> String {
        match self {
            Self::Letter(letter) => char::from(*letter).to_string(),
            Self::Call(token) => format!("(?&T{token})"),
            Self::End => r"\z".to_owned(),
            Self::Both(pair) => pair[0].written() + &pair[1].written(),
            Self::Either(pair) => format!("({}|{})", pair[0].written(), pair[1].written()),
            Self::Star(item) => format!("({})*", item.written()),
        }
    }

    /// Where a match can end. One past the text stands for its end, once that has been seen.
    fn ends(&self, all: &[Self], text: &[u8], at: usize) -> BTreeSet<usize> {
        match self {
            Self::Letter(letter) => {
                (text.get(at) == Some(letter)).then_some(at + 1).into_iter().collect()
            }
            Self::Call(token) => all[*token].ends(all, text, at),
            Self::End => (at >= text.len()).then_some(text.len() + 1).into_iter().collect(),
            Self::Both(pair) => pair[0]
                .ends(all, text, at)
                .into_iter()
                .flat_map(|at| pair[1].ends(all, text, at))
                .collect(),
            Self::Either(pair) => pair.iter().flat_map(|it| it.ends(all, text, at)).collect(),
            Self::Star(item) => {
                let later = item.ends(all, text, at).into_iter().filter(|&end| end > at);
                later.flat_map(|end| self.ends(all, text, end)).chain([at]).collect()
            }
        }
    }
}

#[test]
fn each_token_is_the_longest_match_of_patterns_that_name_each_other() {
    let (mut random, mut walked) = (Random::new(4), 0);
    for _ in 0..effort(300) {
        let all = [(); 3].map(|()| {
            let first = Pattern::Letter(b"ab"[random.below(2)]);
            Pattern::Both(Box::new([first, Pattern::random(&mut random, 3)]))
        });
        let token =
            |(index, it): (usize, &Pattern)| format!("token T{index} = r\"{}\";", it.written());
        let tokens: String = all.iter().enumerate().map(token).collect();
        let (grammar, lexer) =
            build(&format!("#![allow(unused)] #![recursive_patterns] {tokens} pub s = T0;"))
                .unwrap();
        let tokenizer = Tokenizer::of(&grammar, &lexer).unwrap();
        for _ in 0..20 {
            let text: String =
                (0..=random.below(6)).map(|_| ['a', 'b', 'a', 'c'][random.below(4)]).collect();
            let longest =
                |index: usize| Some((all[index].ends(&all, text.as_bytes(), 0).pop_last()?, index));
            let wanted = (0..3).rev().filter_map(longest).max_by_key(|it| it.0);
            let token = tokenizer.lexer(&text).unwrap().next_token(|_| {});
            let name = grammar.tokens[usize::from(token.kind)].variant.clone();
            assert_eq!(
                (name != "Invalid").then_some((token.end, name)),
                wanted.map(|(end, index)| (end.min(text.len()), format!("T{index}"))),
                "{text:?} with {tokens}"
            );
            walked += usize::from(
                wanted.is_some() && lexer.outcomes.iter().any(|it| !it.walk.is_empty()),
            );
        }
    }
    assert!(walked > 500, "{walked}");
}
