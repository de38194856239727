//! Lossless trees, and recovery that needs no annotation.

use crate::bracketed;

foresee_tests::both_backends! {
    grammar {
        #![tree]
        skip r"\s+";
        skip COMMENT = r"#[^\n]*";
        token STRING = r#""[^"\n]*""#;
        token NUMBER = r"[0-9]+";
        pub value = NUMBER | array | object;
        array = "[" value ** "," "]";
        object = "{" member ** "," "}";
        member = STRING ":" value;

        pub file = item*;
        item = marks "let" NUMBER marks ";";
        marks = "@"*;
    }

    fn repaired(text: &str) -> (String, Vec<usize>) {
        let (tree, errors) = parse_value_tree(text);
        assert_eq!(tree.tokens().map(|token| token.text()).collect::<String>(), text);
        (bracketed!(tree.root()).replace("Value", "V"), errors.iter().map(foresee::Error::column).collect())
    }

    #[test]
    fn an_outline_shows_every_token() {
        let (tree, errors) = parse_value_tree(" [1 #c\n]");
        assert!(errors.is_empty());
        let outline = r##"Value 0..8
  Skipped 0..1 " "
  Array 1..8
    LBracket 1..2 "["
    Value 2..3
      Number 2..3 "1"
    Skipped 3..4 " "
    Comment 4..6 "#c"
    Skipped 6..7 "\n"
    RBracket 7..8 "]"
"##;
        assert_eq!(tree.to_string(), outline);
    }

    #[test]
    fn an_offset_finds_its_node() {
        let (tree, _) = parse_value_tree(r#"[ {"a": 1} ]"#);
        let kinds = [0, 1, 2, 3, 7, 8, 12].map(|offset| tree.node_at(offset).kind());
        assert_eq!(kinds, [RuleKind::Array, RuleKind::Array, RuleKind::Object, RuleKind::Member, RuleKind::Member, RuleKind::Value, RuleKind::Value]);
        assert_eq!(tree.node_at(8).parent().unwrap().text(), r#""a": 1"#);
        assert_eq!((tree.token_at(4).unwrap().kind(), tree.token_at(12)), (TokenKind::String, None));
        assert_eq!(tree.root().parent(), None);
    }

    #[test]
    fn an_empty_node_brings_no_skipped_text_into_its_parent() {
        let (tree, _) = parse_file_tree(" let 1 ; #c\n let 2 ; ");
        assert_eq!(tree.root().children().map(|item| item.text()).collect::<Vec<_>>(), ["let 1 ;", "let 2 ;"]);
        assert_eq!(bracketed!(parse_file_tree("").0.root()), "File()");
    }

    #[test]
    fn one_mistake_gives_one_error_and_siblings_keep_their_nodes() {
        let (tree, columns) = repaired(r#"[[1 2], {"a" 3}, [4,], 5]"#);
        assert_eq!(columns, [5, 14, 21]);
        assert_eq!(tree, r#"V(Array([ V(Array([ V(1) V(2) ])) , V(Object({ Member("a" V(3)) })) , V(Array([ V(4) , ])) , V(5) ]))"#);
        assert_eq!(repaired("[1, ?!?, 2]"), ("V(Array([ V(1) , Invalid(? ! ?) , V(2) ]))".to_owned(), vec![5]));
        assert_eq!(repaired("[1 : : : {, 2]").1, [4]);
        assert_eq!(repaired("[[[1"), ("V(Array([ V(Array([ V(Array([ V(1)))))))".to_owned(), vec![5]));
        assert_eq!(repaired("1 ] ] ] ]"), ("V(1 Invalid(] ] ] ]))".to_owned(), vec![3]));
        assert_eq!(repaired(""), ("V()".to_owned(), vec![1]));
    }

    #[test]
    fn a_list_without_its_commas_keeps_every_item() {
        let text = format!("[{}]", "[1 2] ".repeat(1000));
        let (tree, errors) = parse_value_tree(&text);
        assert_eq!(tree.root().children().next().unwrap().children().count(), 1000);
        assert!(!tree.to_string().contains("Invalid") && errors.len() == 1999, "{}", errors.len());
        assert_eq!(parse_value_tree("[1 2 3 4 5 6]").1.len(), 5);
    }

    #[test]
    fn every_one_of_many_mistakes_is_found() {
        let text = format!("[{}0]", "[1 2],\n".repeat(20_000));
        let (_, errors) = parse_value_tree(&text);
        assert_eq!((errors.len(), errors[19_999].line()), (20_000, 20_000));
    }
}

mod open_brackets {
    foresee_tests::both_backends! {
        grammar {
            #![tree]
            skip r"\s+";
            pub file = function*;
            function = "fn" block;
            block = "{" statement* "}";
            statement = "x" | "if" block;

            pub script = command*;
            command = "x" | "do" command* "end" | "def" body;
            body = "(" ")" command* "end";
        }

        #[test]
        fn a_token_that_starts_an_outer_construct_closes_all_inside() {
            let text = "fn { if { x ".to_owned() + &"fn { x } ".repeat(10);
            let (tree, errors) = parse_file_tree(&text);
            assert_eq!((errors.len(), tree.root().children().count()), (1, 11));
        }

        #[test]
        fn indentation_tells_where_a_bracket_is_missing() {
            let (good, one, two) = ("def ()\n  x\nend\n", "def ()\n  do\n    x\n  x\nend\n", "def ()\n  x\n");
            let text = [good, one, good, two, good].concat();
            let (tree, errors) = parse_script_tree(&text);
            let commands: Vec<_> = tree.root().children().map(|node| node.text()).collect();
            assert_eq!(commands, [good, one, good, two, good].map(str::trim_end));
            assert_eq!((errors.len(), tree.node_at(text.find("do").unwrap()).text()), (1, "do\n    x"));
        }
    }
}
