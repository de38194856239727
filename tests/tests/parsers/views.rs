//! Typed views, named alternatives and inline rules.

use crate::bracketed;

/// The text of a view's child, or those of several.
macro_rules! text {
    (token $child:expr) => {
        $child.map(|token| token.text())
    };
    (tokens $all:expr) => {
        $all.map(|token| token.text()).collect::<Vec<_>>()
    };
    (all $all:expr) => {
        $all.map(|view| view.node().text()).collect::<Vec<_>>()
    };
    ($child:expr) => {
        $child.map(|view| view.node().text())
    };
}

mod expressions {
    use super::bracketed;

    foresee_tests::both_backends! {
        grammar {
            #![views(ast)]
            skip " ";
            token NAME = r"[a-z]+";
            token NUMBER = r"[0-9]+";
            token STRING = r"'[a-z]*'";

            pub expr =
                | #[node(Add)] #[left(1)] left:expr op:("+" | "-") right:expr
                | #[node(Call)] NAME "(" args:expr ** "," ")"
                | #[node(Number)] NUMBER
                | #[node(Number)] "#" NUMBER
                | #[node(If)] "if" test:expr "then" yes:expr "else" no:expr "end"
                | constant
                | "(" expr ")";
            constant = string | list;
            string = STRING;
            list = "[" (first:expr ("," rest:expr)*)? "]";
        }

        use ast::Expr;

        #[test]
        fn named_alternatives_are_variants() {
            let (tree, _) = parse_expr_tree(" f(1, #2) + 3 ");
            assert_eq!(bracketed!(tree.root()), "Add(Call(f ( Number(1) , Number(# 2) )) + Number(3))");
            let Some(Expr::Add(add)) = Expr::cast(tree.root()) else { panic!() };
            let Some(Expr::Call(call)) = add.left() else { panic!() };
            assert_eq!((text!(token call.name()), text!(all call.args())), (Some("f"), vec!["1", "#2"]));
            assert_eq!((text!(token add.op()), text!(add.right())), (Some("+"), Some("3")));
            assert_eq!((add.node(), call.node().kind()), (tree.root(), RuleKind::Call));
            assert!(ast::Call::cast(tree.root()).is_none());
        }

        #[test]
        fn single_rules_are_variants_and_the_rest_is_one() {
            let (tree, _) = parse_expr_tree(" ([1, 'a', 3]) ");
            let Some(Expr::Other(other)) = Expr::cast(tree.root()) else { panic!() };
            let inner = other.expr().unwrap();
            let Expr::Constant(ast::Constant::List(list)) = inner else { panic!() };
            assert_eq!(inner.node().kind(), RuleKind::Expr);
            assert_eq!((text!(list.first()), text!(all list.rest())), (Some("1"), vec!["'a'", "3"]));
        }

        #[test]
        fn a_missing_child_is_none_and_never_its_neighbour() {
            let parts = |source| {
                let (tree, errors) = parse_expr_tree(source);
                let Some(Expr::If(it)) = Expr::cast(tree.root()) else { panic!("{tree}") };
                assert_eq!(errors.len(), 1);
                [text!(it.test()), text!(it.yes()), text!(it.no())]
            };
            assert_eq!(parts("if then 2 else 3 end"), [None, Some("2"), Some("3")]);
            assert_eq!(parts("if 1 then else 3 end"), [Some("1"), None, Some("3")]);
            assert_eq!(parts("if 1 then 2 else end"), [Some("1"), Some("2"), None]);
            assert_eq!(parts("if 1 then ? 2 else 3 end"), [Some("1"), Some("2"), Some("3")]);
        }

        #[test]
        fn after_any_damage_a_child_stands_on_its_side_of_each_token() {
            let words: Vec<_> = "if 1 + 2 then f ( 3 , 4 ) - 5 else if 6 then 7 else 8 end end".split(' ').collect();
            let (mut random, mut seen) = (foresee_tests::Random::new(7), 0);
            for _ in 0..500 {
                let mut damaged = words.clone();
                (0..=random.below(3)).for_each(|_| _ = damaged.remove(random.below(damaged.len())));
                let source = damaged.join(" ");
                let (tree, _) = parse_expr_tree(&source);
                for token in tree.tokens() {
                    let (before, after) = match (Expr::cast(token.parent()), token.text()) {
                        (Some(Expr::If(it)), "then") => (vec![it.test()], vec![it.yes(), it.no()]),
                        (Some(Expr::If(it)), "else") => (vec![it.test(), it.yes()], vec![it.no()]),
                        (Some(Expr::Add(it)), "+" | "-") => (vec![it.left()], vec![it.right()]),
                        _ => continue,
                    };
                    let is_before = |child: &Expr| child.node().span().start < token.span().start;
                    assert!(before.iter().flatten().all(is_before), "{source}\n{tree}");
                    assert!(!after.iter().flatten().any(is_before), "{source}\n{tree}");
                    seen += usize::from(before.contains(&None));
                }
            }
            assert!(seen > 20, "only {seen} missing children");
        }
    }
}

mod names {
    foresee_tests::both_backends! {
        grammar {
            #![views(ast)]
            skip " ";
            token NAME = r"[a-z]+";
            token COMMA = ",";
            soft "as", "and" as NAME;

            pub option = type:NAME self:NAME node:NAME cast:NAME span:NAME name:"!" NAME iterator node syntax_node;
            iterator = "1" | #[node(Node)] "0";
            node = "2";
            syntax_node = "3";

            pub import = "as" NAME alias:("as" NAME)? ":" all:NAME ++ "and" ";" more:NAME ** ",";
            pub mixed = x:(node | iterator) y:(node | NAME) twice:NAME "." twice:NAME;
        }

        #[test]
        fn every_label_gets_a_method() {
            let (tree, _) = parse_option_tree("a b c d e ! f 0 2 3");
            let it = ast::Option::cast(tree.root()).unwrap();
            let tokens = [it.r#type(), it.self_(), it.node_(), it.cast_(), it.span(), it.name(), it.name_token()];
            assert_eq!(text!(tokens tokens.into_iter().flatten()), ["a", "b", "c", "d", "e", "!", "f"]);
            assert!(matches!(it.iterator(), Some(ast::Iterator::Node(_))));
            assert_eq!(it.node_node().unwrap().node().kind(), RuleKind::NodeRule);
            assert_eq!(text!(it.syntax_node()), Some("3"));
        }

        #[test]
        fn a_soft_keyword_is_a_name_only_where_it_stands_for_one() {
            let (tree, errors) = parse_import_tree("as and as as : and and as ; x, y, z");
            let it = ast::Import::cast(tree.root()).unwrap();
            assert!(errors.is_empty());
            assert_eq!([it.name(), it.alias()].map(|token| token.unwrap().span().start), [3, 10]);
            assert_eq!(text!(tokens it.all()), ["and", "as"]);
            assert_eq!((text!(tokens it.more()), it.comma().count()), (vec!["x", "y", "z"], 2));
        }

        #[test]
        fn a_label_may_hold_several_kinds() {
            let (tree, _) = parse_mixed_tree("1 a b . c");
            let it = ast::Mixed::cast(tree.root()).unwrap();
            assert_eq!(it.x().unwrap().kind(), RuleKind::Iterator);
            assert!(matches!(it.y(), Some(foresee::Element::Token(token)) if token.text() == "a"));
            assert_eq!(text!(tokens it.twice()), ["b", "c"]);
        }
    }
}

mod inline {
    use super::bracketed;

    foresee_tests::both_backends! {
        grammar {
            #![views(ast)]
            skip " ";
            token NAME = r"[a-z]";

            pub define -> usize = head:atom "=" body:parens<atoms> doc => { head + body };
            #[inline] parens<x> -> x = "(" x ")";
            #[inline] atoms -> usize = atom | a:atoms "," b:atom => { a + b };
            #[inline] atom -> usize = word => { 1 } | #[node(Hole)] "_" => { 0 };
            #[inline] doc = "#" note:NAME | ();
            word = NAME;

            // The two alternatives share a prefix, so their markers run late.
            pub late = #[node(Set)] keys:word+ "=" value:word | #[node(Use)] args:word+ "!";
        }

        #[test]
        fn an_inline_rule_leaves_its_children_to_its_parent() {
            let source = "f = (a, _, c) # n";
            let (tree, _) = parse_define_tree(source);
            assert_eq!(bracketed!(tree.root()), "Define(Word(f) = ( Word(a) , Hole(_) , Word(c) ) # n)");
            let it = ast::Define::cast(tree.root()).unwrap();
            assert_eq!((text!(token it.head()), text!(token it.note())), (Some("f"), Some("n")));
            assert_eq!((text!(tokens it.a()), text!(tokens it.b())), (vec!["a"], vec!["_", "c"]));
            assert_eq!(parse_define(source).unwrap(), 3);
        }

        #[test]
        fn labels_outlast_factoring() {
            let (tree, _) = parse_late_tree("a b c d e f g = h");
            let Some(ast::Late::Set(set)) = ast::Late::cast(tree.root()) else { panic!() };
            assert_eq!((set.keys().count(), text!(set.value())), (7, Some("h")));
        }
    }
}

#[test]
fn views_work_in_a_function() {
    foresee::grammar! {
        #![views(syntax)]
        token DIGIT = r"[0-9]";
        pub number = DIGIT{1,3};
    }
    let (tree, _) = parse_number_tree("42");
    let kinds: Vec<_> =
        syntax::Number::cast(tree.root()).unwrap().digit().map(|it| it.kind()).collect();
    assert_eq!(kinds, [TokenKind::Digit; 2]);
}
