//! Small rules that recurse only through lists, which the descent back end inlines into those lists.

foresee_tests::both_backends! {
    grammar {
        #![max_depth(4)]
        skip r"\s+";
        token NAME = r"[a-z]";

        pub value -> String =
            | name:NAME                           => { name.to_owned() }
            | "[" all:value ** "," "]"            => { format!("[{}]", all.join(" ")) }
            | "(" left:value* ";" right:value* ")" => { format!("({}|{})", left.concat(), right.concat()) };

        pub even -> usize = "0" => { 1 } | "[" all:odd* "]" => { all.iter().sum::<usize>() };
        odd -> usize = "1" => { 10 } | "(" all:even* ")" => { all.iter().sum::<usize>() };

        pub bare = NAME | "[" (bare ":" bare)* "]";
        pub last -> usize = "." => { 0 } | "+" #[prefer] all:last* => { all.len() };
    }

    #[test]
    fn each_list_keeps_its_items_in_order() {
        assert_eq!(parse_value("[a, (b c; [] d), (;)]").unwrap(), "[a (bc|[]d) (|)]");
        assert_eq!(parse_even("[1 (0 [1] 0) ()]").unwrap(), 22);
        assert_eq!(["+", "+..", "+.+..."].map(|text| parse_last(text).unwrap()), [0, 2, 2]);
        assert!(parse_bare("[a: [b: c] []: d]").is_ok());
        assert_eq!(parse_bare("[a: [b]]").unwrap_err().to_string(), "1:7: expected `:`, found `]`");
    }

    #[test]
    fn a_list_does_not_count_towards_the_depth() {
        assert_eq!(parse_value("[[[a, b], [c]]]").unwrap(), "[[[a b] [c]]]");
        let error = parse_value("[[[[a]]]]").unwrap_err();
        assert!(matches!(error.kind(), foresee::ErrorKind::TooDeep) && error.column() == 5);
    }

    #[test]
    fn blanks_outside_ascii_are_skipped_like_the_others() {
        assert_eq!(parse_value("\u{FEFF} [\u{2003} a \u{2003},\u{A0}b\u{85}] \u{2003}").unwrap(), "[a b]");
    }
}
