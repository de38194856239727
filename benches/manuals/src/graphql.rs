//! The grammar of GraphQL's specification, on GitHub's schema, beside apollo-parser.

use crate::contender::contender;
use crate::{Language, Outcome};

mod parser {
    foresee::include_grammar!("graphql");
}

fn apollo(text: &str) -> apollo_parser::SyntaxTree {
    apollo_parser::Parser::new(text).parse()
}

pub fn language() -> Outcome<Language> {
    let missing = "set GRAPHQL_SCHEMA to schema.graphql of octokit/graphql-schema";
    Ok(Language {
        texts: std::env::var_os("GRAPHQL_SCHEMA").ok_or(missing)?.into(),
        extension: "graphql",
        is_valid: |text| parser::parse_document(text).is_ok() && apollo(text).errors().len() == 0,
        contenders: &[
            contender!("apollo-parser", apollo),
            contender!("foresee, tree", parser::parse_document_tree),
            contender!("foresee, no values", parser::parse_document),
        ],
    })
}
