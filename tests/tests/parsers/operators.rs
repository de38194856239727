//! Precedence attributes.

use foresee_tests::Random;

/// Precedence climbing by hand, over the operators of `e` that are one character.
fn by_hand(tokens: &mut &[u8], least: u8) -> String {
    let mut left = match *tokens.split_off_first().unwrap() {
        b'-' => format!("(-{})", by_hand(tokens, 6)),
        b'~' => format!("(~{})", by_hand(tokens, 3)),
        atom => char::from(atom).to_string(),
    };
    while let Some(&operator) = tokens.first() {
        let (level, operand) = match operator {
            b'=' | b'@' => (1, Some(1)),
            b'+' | b'-' => (4, Some(5)),
            b'*' => (5, Some(6)),
            b'^' => (7, Some(7)),
            _ => (8, None),
        };
        if level < least {
            break;
        }
        tokens.split_off_first();
        left = format!(
            "({left}{}{})",
            char::from(operator),
            operand.map(|least| by_hand(tokens, least)).unwrap_or_default()
        );
    }
    left
}

foresee_tests::both_backends! {
    grammar {
        skip " ";
        token NAME = r"[a-z]";
        pub e -> String =
            | #[right(10)]    a:e "=" b:e            => { format!("({a}={b})") }
            | #[right(10)]    a:e "@" b:e            => { format!("({a}@{b})") }
            | #[right(20)]    a:e "?" b:e ":" c:e    => { format!("({a}?{b}:{c})") }
            | #[prefix(25)]   "~" a:e                => { format!("(~{a})") }
            | #[nonassoc(30)] a:e op:("<" | ">") b:e => { format!("({a}{op}{b})") }
            | #[left(40)]     a:e op:("+" | "-") b:e => { format!("({a}{op}{b})") }
            | #[left(50)]     a:e "*" b:e            => { format!("({a}*{b})") }
            | #[prefix(60)]   "-" a:e                => { format!("(-{a})") }
            | #[right(70)]    a:e "^" b:e            => { format!("({a}^{b})") }
            | #[postfix(80)]  a:e "!"                => { format!("({a}!)") }
            | #[postfix(80)]  f:e "(" all:e ** "," ")" => { format!("{f}<{}>", all.join(",")) }
            | #[postfix(80)]  a:e "[" i:e "]"        => { format!("{a}[{i}]") }
            | "(" e ")"
            | name:NAME                              => { name.to_owned() };

        pub applied -> String = #[left(1)] f:applied x:applied => { format!("({f} {x})") } | name:NAME => { name.to_owned() };
        pub spanned_sum -> Vec<std::ops::Range<usize>> =
            | #[left(1)] mut a:spanned_sum "+" b:spanned_sum => { a.extend(b); a.push(span.range()); a }
            | NAME => { vec![] };

        pub wrapped -> String =
            | #[right(1)] binary<"="> | #[prefix(2)] unary<"~">
            | #[left(3)] binary<"+"> | #[left(3)] binary<"-">
            | #[left(4)] a:operand "*" b:operand => { format!("({a}*{b})") }
            | #[prefix(5)] unary<"-"> | #[right(6)] binary<"^"> | #[postfix(7)] factorial
            | name:NAME => { name.to_owned() };
        binary<O> -> String = a:operand op:O b:wrapped => { format!("({a}{op}{b})") };
        unary<O> -> String = op:O a:operand => { format!("({op}{a})") };
        factorial -> String = a:wrapped "!" => { format!("({a}!)") };
        operand -> String = wrapped;
    }

    #[test]
    fn an_operand_can_stand_in_a_template_or_another_rule() {
        for text in ["a+b*c-d", "a=b=c^d^e", "-a^b!*~c+d=e", "a*b*c!!", "~a*-b-c"] {
            assert_eq!(parse_wrapped(text).unwrap(), super::by_hand(&mut text.as_bytes(), 0));
        }
    }

    #[test]
    fn any_sequence_can_be_an_operator() {
        for (text, grouped) in [
            ("-a^b", "(-(a^b))"),
            ("a^-b", "(a^(-b))"),
            ("a=b@c=d", "(a=(b@(c=d)))"),
            ("a?b=c:d?e:f", "(a?(b=c):(d?e:f))"),
            ("-f(a,b+c)[i]!*x", "((-(f<a,(b+c)>[i]!))*x)"),
            ("(a<b)<c", "((a<b)<c)"),
        ] {
            assert_eq!(parse_e(text).unwrap(), grouped);
        }
        assert_eq!(parse_applied("f x y").unwrap(), "((f x) y)");
        assert_eq!(parse_spanned_sum(" a + b + c").unwrap(), [1..6, 1..10]);
    }

    #[test]
    fn a_chain_of_non_associative_operators_says_why_it_fails() {
        for text in ["a<b>c", "a<b+c<d", "~a<b<c", "x=a<-b<c"] {
            let error = parse_e(text).unwrap_err();
            assert_eq!(error.span().start, text.len() - 2);
            assert!(error.to_string().contains("non-associative"), "{error}");
            assert!(error.expected().contains(&"`+`") && !error.expected().contains(&"`<`"), "{error}");
        }
    }

    #[test]
    fn random_expressions_group_as_by_hand() {
        let mut random = Random::new(1);
        for _ in 0..2000 {
            let mut pick = |choices: &[&'static str]| choices[random.below(choices.len())];
            let terms = (0..6).map(|_| [pick(&["=", "@", "+", "-", "*", "^"]), pick(&["", "", "-", "~", "-~"]), "a", pick(&["", "", "!"])].concat());
            let text = &terms.collect::<String>()[1..];
            assert_eq!(parse_e(text).unwrap(), by_hand(&mut text.as_bytes(), 0), "{text}");
        }
    }
}
