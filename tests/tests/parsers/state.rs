//! State, error types of the user's, and predicates.

use crate::bracketed;
use foresee::ErrorKind;
use std::error::Error as _;

#[derive(Debug, PartialEq)]
struct Redefined(String);

impl std::fmt::Display for Redefined {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "`{}` is already a type", self.0)
    }
}

impl std::error::Error for Redefined {}

foresee_tests::both_backends! {
    grammar {
        #![tree]
        #![state(Vec<&'input str>)]
        #![error(Redefined)]
        skip " ";
        token NAME = r"[a-z]+";

        pub(super) unit -> Vec<&'static str> = statement*;
        statement -> &'static str =
            | "typedef" name:NAME ";" =>? {
                if state.contains(&name) {
                    return Err(Redefined(name.to_owned()));
                }
                state.push(name);
                Ok("typedef")
            }
            | type_name "*"? NAME ";" => { "declaration" }
            | NAME ("*" NAME)? ";"    => { "expression" }
            | "!" type_name ";"       => { "only a type" }
            | error ";"               => { "broken" };
        type_name = #[when(state.contains(&next))] NAME;
    }

    #[test]
    fn a_predicate_sees_what_earlier_actions_did() {
        let mut types = Vec::new();
        assert_eq!(parse_unit("a * b; typedef a; a * b; a b; ! a;", &mut types).unwrap(), ["expression", "typedef", "declaration", "declaration", "only a type"]);
        assert_eq!(types, ["a"]);
    }

    #[test]
    fn errors_follow_the_predicates() {
        let error = |text| parse_unit(text, &mut vec!["t"]).unwrap_err().to_string();
        assert_eq!(error("t * b; t;"), "1:9: expected NAME or `*`, found `;`");
        assert_eq!(error("a b;"), "1:3: expected `;` or `*`, found `b`");
        assert_eq!(error("! a;"), "1:3: expected NAME, found `a`, which a predicate refuses here");
    }

    #[test]
    fn an_action_fails_with_the_grammars_own_error() {
        let error = parse_unit("typedef a; typedef a;", &mut Vec::new()).unwrap_err();
        assert_eq!(error.to_string(), "1:12: `a` is already a type");
        assert!(error.source().unwrap().is::<Redefined>());
        assert_eq!(error.into_kind(), ErrorKind::Action(Redefined("a".to_owned())));
    }

    #[test]
    fn trees_and_recovery_keep_the_state_up() {
        let text = "typedef; typedef a; a * ; a * b;";
        let (tree, errors) = parse_unit_tree(text, &mut Vec::new());
        assert_eq!(errors.len(), 2);
        assert_eq!(bracketed!(tree.root().children().last().unwrap()), "Statement(TypeName(a) * b ;)");
        let (value, errors) = parse_unit_recover(text, &mut Vec::new());
        assert_eq!((value.unwrap(), errors.len()), (vec!["broken", "typedef", "broken", "declaration"], 2));
    }
}

mod plain_error {
    foresee_tests::both_backends! {
        grammar {
            #![error(&'input str)]
            pub word -> u8 = text:r"\w+" =>? { Err(text) };
        }

        #[test]
        fn an_error_may_borrow_the_input() {
            assert_eq!(parse_word("oops").unwrap_err().kind(), &foresee::ErrorKind::Action("oops"));
        }
    }
}

mod switched_off {
    use super::bracketed;

    foresee_tests::both_backends! {
        grammar {
            #![tree]
            #![state(bool)]
            pub list = "[" item* "]";
            item = "a" | #[when(*state)] "x" "y";
        }

        #[test]
        fn a_refusal_names_all_that_fits_and_the_parse_goes_on() {
            assert!(parse_list("[axy]", &mut true).is_ok());
            assert_eq!(parse_list("[axy]", &mut false).unwrap_err().expected(), ["`]`", "`a`", "`x`"]);
            let (tree, errors) = parse_list_tree("[xyaxy]", &mut false);
            assert_eq!((bracketed!(tree.root()).as_str(), errors.len()), ("List([ Item(x y) Item(a) Item(x y) ])", 2));
        }
    }
}

mod carried_values {
    type Word = Option<String>;

    foresee_tests::both_backends! {
        grammar {
            #![lexer(Word)]
            token WORD -> String = Some(word) => { word };
            token "." = None;
            pub all -> Vec<String> = item*;
            item -> String = word:WORD WORD "." => { word } | word:WORD error "." "." => { word } | error "." => { "?".to_owned() };
        }

        #[test]
        fn recovery_never_needs_a_value_twice() {
            let text = "abc..de.";
            let tokens = text.char_indices().map(|(at, c)| (Ok::<_, u8>((c != '.').then(|| c.to_string())), at..at + 1));
            assert_eq!(parse_all_recover(text, tokens).0.unwrap(), ["?", "?", "d"]);
        }
    }
}
