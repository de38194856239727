//! What generated parsers do, in both back ends.

#![forbid(unsafe_code)]

mod advice;
mod ast;
mod conditions;
mod errors;
mod generics;
mod hygiene;
mod inlining;
mod lalrpop;
mod limits;
mod operators;
mod random_completion;
mod random_views;
mod recovery;
mod rewriting;
mod search_costs;
mod searching;
mod state;
mod templates;
mod tools;
mod trees;
mod values;
mod views;

/// The kinds of a tree's nodes in brackets, with the text of the tokens that are not blank.
#[macro_export]
macro_rules! bracketed {
    ($node:expr) => {{
        fn show<T: Copy, R: Copy + std::fmt::Debug>(node: foresee::Node<T, R>) -> String {
            let parts = node.elements().filter_map(|element| match element {
                foresee::Element::Node(inner) => Some(show(inner)),
                foresee::Element::Token(token) => {
                    Some(token.text().trim().to_owned()).filter(|text| !text.is_empty())
                }
                _ => None,
            });
            format!("{:?}({})", node.kind(), parts.collect::<Vec<_>>().join(" "))
        }
        show($node)
    }};
}
