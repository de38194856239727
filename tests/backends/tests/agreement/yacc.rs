//! A yacc file through a build script, as it is and converted.

macro_rules! backend {
    ($backend:ident, $yacc:literal, $converted:literal) => {
        #[deny(warnings)]
        mod $backend {
            mod yacc {
                foresee::include_grammar!($yacc);
            }
            mod converted {
                foresee::include_grammar!($converted);
            }

            #[test]
            fn a_rules_level_is_weighed_against_the_next_tokens() {
                assert!(yacc::parse_e("N IS N = N + N").is_ok());
                assert_eq!(yacc::parse_e("N = N + N IS N").unwrap_err().column(), 11);
            }

            #[test]
            fn a_copy_has_the_kind_of_its_original() {
                let (tree, errors) = converted::parse_e_tree("N = N + N");
                assert!(errors.is_empty());
                let sum = tree.root().children().last().unwrap();
                assert_eq!((sum.kind(), sum.text()), (converted::RuleKind::E, "N + N"));
                assert!(sum.children().map(|it| it.kind()).eq([converted::RuleKind::E; 2]));
            }
        }
    };
}

backend!(descent, "descent/levels", "descent/copies");
backend!(table, "table/levels", "table/copies");
