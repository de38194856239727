//! `#[cfg]` in the macro, which leaves each option to rustc.

foresee_tests::both_backends! {
    grammar {
        #![cfg_attr(test, tree)]
        #![cfg_attr(not(test), no_such_setting)]
        token NAME = r"[a-z]+";
        #[cfg(not(test))]
        soft "any" as NOTHING;
        #[cfg(test)]
        skip " ";

        // More options than one round of the macro asks about.
        pub word -> u8 =
            | NAME => { 0 }
            | #[cfg(test)] "test" => { 1 }
            | #[cfg(doc)] "doc" => { 2 }
            | #[cfg(any(unix, windows))] "os" => { 3 }
            | #[cfg(target_pointer_width = "16")] "small" => { 4 }
            | #[cfg(not(target_pointer_width = "16"))] #[cfg(test)] "large" => { 5 }
            | #[cfg(all(test, target_os = "none"))] "bare" => { 6 };
    }

    #[test]
    fn rustc_decides_each_option() {
        let words = [" test", "doc", "os", "small", "large", "bare"];
        assert_eq!(words.map(|word| parse_word(word).unwrap()), [1, 0, 3, 0, 5, 0]);
        assert_eq!(parse_word_tree("doc").0.root().kind(), RuleKind::Word);
    }
}

#[test]
fn conditions_work_in_a_function() {
    foresee::grammar! {
        #[cfg(test)]
        pub which -> u8 = "a" => { 1 };
        #[cfg(not(test))]
        pub which -> u8 = "a" => { 2 };
    }
    assert_eq!(parse_which("a").unwrap(), 1);
}
