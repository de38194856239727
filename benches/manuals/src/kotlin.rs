//! ANTLR's grammar of Kotlin, on its examples, beside the parser that antlr-rust-codegen makes of it.
//! Both keep what they learn from one parse to the next, so both are timed warm.

use crate::Language;
use crate::contender::contender;
use antlr4_runtime::Parser;
use peer::kotlin_lexer::KotlinLexer;
use peer::kotlin_parser::{self, KotlinParser};

mod parser {
    foresee::include_grammar!("KotlinParser");
}

#[allow(warnings, clippy::all)]
mod peer {
    include!(concat!(env!("OUT_DIR"), "/peer.rs"));
}

fn is_valid(text: &str) -> bool {
    parser::parse_kotlin_file(text).is_ok()
        && kotlin_parser::parse_with_parser(text, KotlinLexer::new, KotlinParser::kotlin_file)
            .is_ok_and(|output| output.parser.number_of_syntax_errors() == 0)
}

pub fn language() -> Language {
    Language {
        texts: concat!(env!("KOTLIN_FOLDER"), "/examples").into(),
        extension: "kt",
        is_valid,
        contenders: &[
            contender!("antlr-rust-runtime", |text| {
                kotlin_parser::parse(text, KotlinLexer::new, KotlinParser::kotlin_file)
            }),
            contender!("foresee, tree", parser::parse_kotlin_file_tree),
        ],
    }
}
