//! The grammar of Python's reference, on its standard library, beside Ruff's hand-written parser.

use crate::Language;
use crate::contender::contender;
use ruff_python_parser::parse_module;

mod parser {
    foresee::include_grammar!("python");
}

mod typed {
    foresee::include_grammar!("python_ast");
}

pub fn language() -> Language {
    Language {
        texts: std::env::var_os("PYTHON_LIBRARY").unwrap_or("/usr/lib/python3.11".into()).into(),
        extension: "py",
        is_valid: |text| {
            parser::parse_file(text).is_ok()
                && typed::parse_file(text).is_ok()
                && parse_module(text).is_ok()
        },
        contenders: &[
            contender!("ruff_python_parser", parse_module),
            contender!("foresee, tree", parser::parse_file_tree),
            contender!("foresee, no values", parser::parse_file),
            contender!("foresee, generated AST", typed::parse_file),
        ],
    }
}
