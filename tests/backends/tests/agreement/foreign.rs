//! ANTLR, ABNF and W3C EBNF files through a build script. Their code must draw no warning.

macro_rules! backend {
    ($backend:ident, $antlr:literal, $abnf:literal, $converted:literal, $notes:literal, $paths:literal) => {
        #[deny(warnings)]
        mod $backend {
            mod antlr {
                foresee::include_grammar!($antlr);
            }
            mod abnf {
                foresee::include_grammar!($abnf);
            }
            mod converted {
                foresee::include_grammar!($converted);
            }
            mod notes {
                foresee::include_grammar!($notes);
            }
            mod paths {
                foresee::include_grammar!($paths);
            }

            #[test]
            fn w3c_grammars_read_characters_or_tokens() {
                let (tree, errors) = notes::parse_notes_tree("\u{FEFF}<!a!!> <!é!>");
                let all = notes::ast::Notes::cast(tree.root()).unwrap().note();
                let all: Vec<_> = all.map(|it| it.node().text()).collect();
                assert_eq!((all, errors.len()), (vec!["<!a!!>", "<!é!>"], 0));
                assert!(notes::parse_notes("<!a!>b!>").is_err());
                assert!(paths::parse_path("as / .. (: a (: b :) :) as as").is_ok());
                assert!(paths::parse_path("a/self").is_err());
            }

            #[test]
            fn antlrs_labels_are_views() {
                use antlr::ast;
                let (tree, errors) = antlr::parse_top_level_tree("a = b; λ = c ^ d ^ e, f(g, h)");
                assert!(errors.is_empty());
                let option = ast::TopLevel::cast(tree.root()).unwrap().option().last().unwrap();
                assert_eq!(option.r#type().unwrap().text(), "λ");
                let Some(ast::Result::Box(power)) = option.self_() else { panic!() };
                let operands: Vec<_> = power.result().map(|it| it.node().text()).collect();
                assert_eq!(operands, ["c", "d ^ e"]);
                let Some(ast::Result::Ok(call)) = option.node_().next() else { panic!() };
                assert_eq!(call.vec().unwrap().node().text(), "g, h");
                assert!(antlr::parse_top_level("a = b c").is_err());
            }

            #[test]
            fn a_list_that_recurses_to_the_right_may_be_long() {
                let text = vec!["keyKEY=12"; 5_000].join(",");
                let (tree, errors) = abnf::parse_pair_list_tree(&text);
                assert!(errors.is_empty());
                let first = abnf::ast::PairList::cast(tree.root());
                let pairs: Vec<_> = std::iter::successors(first, |it| it.pair_list()).collect();
                let key = pairs[4_999].pair().unwrap().key().unwrap();
                assert_eq!((pairs.len(), key.alpha().count()), (5_000, 3));
            }

            #[test]
            fn an_entry_point_of_any_name_has_its_function() {
                assert!(converted::parse_csvFile("a").is_ok());
                assert!(converted::parse_file__tree("b").1.is_empty());
            }
        }
    };
}

backend!(
    descent,
    "descent/Awkward",
    "descent/pairs",
    "descent/converted",
    "descent/notes",
    "descent/paths"
);
backend!(table, "table/Awkward", "table/pairs", "table/converted", "table/notes", "table/paths");

macro_rules! asts {
    ($backend:ident, $antlr:literal, $abnf:literal) => {
        #[deny(warnings)]
        mod $backend {
            mod antlr {
                foresee::include_grammar!($antlr);
            }
            mod abnf {
                foresee::include_grammar!($abnf);
            }

            #[test]
            fn antlrs_labels_are_variants_and_fields() {
                use antlr::ast;
                let file = antlr::parse_top_level("a = b; λ = c ^ d, f(g, h)").unwrap();
                let ast::Option { r#type, self_: ast::Result::Box(power), node_, .. } = &file.option[1]
                else {
                    panic!()
                };
                assert_eq!((*r#type, power.result[1].span().range()), ("λ", 16..17));
                assert!(matches!(&node_[..], [ast::Result::Ok(call)] if call.name == "f"));
                let (tree, _) = antlr::parse_top_level_tree("a = b");
                assert!(antlr::views::TopLevel::cast(tree.root()).is_some());
            }

            #[test]
            fn characters_are_text_and_a_list_of_boxes_has_a_limit() {
                let list = abnf::parse_pair_list("aBkey=12X,KEY=3").unwrap();
                let letters: String = list.pair.key.alpha.iter().map(|it| it.text).collect();
                assert_eq!((&*letters, list.pair.digit.len(), list.pair.x), ("aB", 2, true));
                assert!(!list.pair_list.unwrap().pair.x);
                let error = abnf::parse_pair_list(&vec!["key=1"; 5_000].join(",")).unwrap_err();
                assert!(matches!(error.kind(), foresee::ErrorKind::TooDeep));
            }
        }
    };
}

asts!(descent_ast, "descent/AwkwardAst", "descent/pairs_ast");
asts!(table_ast, "table/AwkwardAst", "table/pairs_ast");
