//! Rules that take rules.

use crate::bracketed;

#[derive(Debug, PartialEq)]
enum Nest<T> {
    Leaf(T),
    List(Vec<Nest<T>>),
}

foresee_tests::both_backends! {
    grammar {
        #![tree]
        skip " ";
        token NAME = r"[a-z]+";
        number -> u8 = digits:r"[0-9]" => { digits.as_bytes()[0] - b'0' };

        list<T, S> -> Vec<T> = items:T ++ S S? => { items } | => { Vec::new() };
        brackets<T> -> T = "[" T "]";
        nest<T> -> Nest<T> = leaf:T => { Nest::Leaf(leaf) } | all:brackets<list<nest<T>, ",">> => { Nest::List(all) };

        pub numbers -> Vec<u8> = brackets<list<number, ",">>;
        pub pairs -> Vec<(&'input str, Option<u8>)> = list<(NAME ("=" number)?), ";">;
        pub(super) nested -> Nest<&'input str> = nest<NAME>;
        pub units -> usize = all:list<brackets<()>, "," | ";"> => { all.len() };
    }

    #[test]
    fn a_list_allows_a_trailing_separator() {
        assert_eq!(["[]", "[1]", "[1, 2,]"].map(|text| parse_numbers(text).unwrap()), [vec![], vec![1], vec![1, 2]]);
        assert!(parse_numbers("[,]").is_err() && parse_numbers("[1,,]").is_err());
    }

    #[test]
    fn an_argument_is_any_element() {
        assert_eq!(parse_pairs("a = 1; b;").unwrap(), [("a", Some(1)), ("b", None)]);
        assert_eq!(parse_units("[], []; []").unwrap(), 3);
        assert_eq!(parse_nested("[a, []]").unwrap(), Nest::List(vec![Nest::Leaf("a"), Nest::List(vec![])]));
    }

    #[test]
    fn an_instance_is_a_node_of_its_template() {
        assert_eq!(bracketed!(parse_numbers_tree("[1,]").0.root()), "Numbers(Brackets([ List(Number(1) ,) ]))");
    }
}
