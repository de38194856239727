//! Elements, actions and spans.

use foresee::Span;
use std::cell::Cell;

thread_local!(static BUILT: Cell<usize> = const { Cell::new(0) });

foresee_tests::both_backends! {
    grammar {
        use std::collections::BTreeSet;

        skip r"\s+";
        skip COMMENT = r"//[^\n]*";
        token NUMBER = r"[0-9]+";
        token NAME = r"[a-z]+";

        number -> u8 = digits:NUMBER =>? { Ok(digits.parse()?) };

        pub suffixes -> (Option<u8>, Vec<&'input str>, Vec<u8>, Vec<u8>, Vec<&'input str>) =
            number? NAME* ";" number+ ";" number ** "," ";" NAME ++ ("," | ".");
        pub groups -> (&'input str, Vec<(&'input str, u8)>, Option<()>) = ("+" | "-") (NAME "=" number)* ("!" "!")?;
        pub only -> &'input str = "x";
        pub unit = NAME (number | NAME "," NAME | ());
        pub nested -> Vec<Vec<u8>> = ("[" number* "]")+;
        pub units -> usize = commas:() ++ "," => { commas.len() };
        pub inline -> &'input str = r"#[0-9a-f]+";

        pub set -> BTreeSet<u8> = mut all:number* => { all.push(0); all.into_iter().collect() };
        pub early -> u8 = a:number b:number? => {
            let Some(b) = b else { return a };
            a + b
        };
        pub maybe -> Option<u8> = a:number b:number? => { Some(a + b?) };
        pub empty -> u8 = => { 7 } | "?" nothing:() => { let () = nothing; 8 };

        pub spans -> (Span, Span, Span) = "(" a:pair b:nothing ")" => { (a, b, span) };
        pair -> Span = gap NAME NAME gap => { span };
        gap = "_"*;
        nothing -> Span = => { span };
        pub shown -> String = NAME => { format!("{span:?}") };
        pub captures -> (&'input str, Span, (u8, Span), &'input str) = text<(NAME ++ ".")> span<"="> spanned<number> text<"!"?>;

        pub counted = tick "," tick;
        tick -> u8 = "t" => { BUILT.set(BUILT.get() + 1); 0 };
    }

    #[test]
    fn suffixes_give_options_and_lists() {
        assert_eq!(parse_suffixes("1 a b; 2 3; 4, 5; c, d.e").unwrap(), (Some(1), vec!["a", "b"], vec![2, 3], vec![4, 5], vec!["c", "d", "e"]));
        assert_eq!(parse_suffixes("; 2;; c").unwrap(), (None, vec![], vec![2], vec![], vec!["c"]));
        assert!(parse_suffixes(";;; c").is_err() && parse_suffixes("; 2; 4,; c").is_err());
        assert_eq!(parse_nested("[1 2] []").unwrap(), [vec![1, 2], vec![]]);
        assert_eq!(parse_units(",,").unwrap(), 3);
    }

    #[test]
    fn values_pass_through_without_an_action() {
        assert_eq!(parse_groups("- a=1 b=2 !!").unwrap(), ("-", vec![("a", 1), ("b", 2)], Some(())));
        assert_eq!(parse_only(" x ").unwrap(), "x");
        assert_eq!(parse_inline("#c0").unwrap(), "#c0");
        assert!(["a", "a 1", "a b,c"].into_iter().all(|text| parse_unit(text).is_ok()));
    }

    #[test]
    fn an_action_is_like_a_closure() {
        assert_eq!(parse_set("2 1 2").unwrap(), BTreeSet::from([0, 1, 2]));
        assert_eq!((parse_early("1").unwrap(), parse_early("1 2").unwrap()), (1, 3));
        assert_eq!((parse_maybe("1").unwrap(), parse_maybe("1 2").unwrap()), (None, Some(3)));
        assert_eq!((parse_empty("").unwrap(), parse_empty("?").unwrap()), (7, 8));
    }

    #[test]
    fn an_action_runs_even_if_its_value_is_dropped() {
        parse_counted("t, t").unwrap();
        assert_eq!(BUILT.get(), 2);
    }

    #[test]
    fn spans_hold_no_skipped_text_at_their_ends() {
        let (pair, gap, whole) = parse_spans("\u{FEFF} ( // c\n a  b  ) ").unwrap();
        assert_eq!([pair, gap, whole].map(Span::range), [12..16, 16..16, 4..19]);
        assert_eq!(parse_shown(" a").unwrap(), "Span { start: 1, end: 2 }");
        assert_eq!(parse_captures(" a . b = 12 ").unwrap(), ("a . b", (7..8).into(), (12, (9..11).into()), ""));
    }

    #[test]
    fn tokens_have_the_promised_kinds() {
        let kinds = [TokenKind::Eof, TokenKind::Skipped, TokenKind::Invalid, TokenKind::Comment, TokenKind::Number, TokenKind::KwX, TokenKind::Semi];
        assert!(kinds.iter().all(|kind| kinds.iter().filter(|other| *other == kind).count() == 1));
    }
}
