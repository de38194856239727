//! What the page offers to start from.

use super::question::Question;
use serde_json::Value;

macro_rules! examples {
    ($folder:literal: $($file:literal $title:literal $input:literal,)*) => {
        &[$(($file, $title, $input, include_str!(concat!($folder, $file)))),*]
    };
}

/// Its file, its title, an input and its text.
type Example = (&'static str, &'static str, &'static str, &'static str);

const COURSE: &[Example] = examples! { "examples/":
    "expression.bnf" "Expressions, left recursive" "id + id * id",
    "expression-ll1.bnf" "Expressions, LL(1)" "id + id * id",
    "expression-ambiguous.bnf" "Expressions, ambiguous" "id + id * id",
    "dangling-else.bnf" "The dangling else" "i b t i b t a e a",
    "balanced.bnf" "Balanced pairs" "a a b b a b",
    "backtracking.bnf" "A shared prefix" "a c b",
    "not-strong.bnf" "LL(2), but not strong" "b b b a",
};

const REAL: &[Example] = examples! { "examples/":
    "json.foresee" "JSON" r#"{"a": [1, true]}"#,
    "statements.foresee" "A small language" "while n < 9 { n = n * 2; }",
    "query.ebnf" "Queries, in EBNF" "select name, name from name where name = number",
    "calculator.y" "A calculator, in yacc" "- NUMBER + NUMBER * NUMBER",
};

const AUTOMATA: &[Example] = examples! { "examples/":
    "anbn.pda" "aⁿbⁿ" "a a b b",
    "mirror.pda" "A word and its mirror image" "a b c b a",
    "equal.pda" "As many a as b" "a b b a",
};

/// Each is a question, with its group and its title.
pub fn all() -> Value {
    let groups = [("Course grammars", COURSE), ("Real grammars", REAL), ("Automata", AUTOMATA)];
    let all = groups.into_iter().flat_map(|(group, examples)| {
        examples.iter().map(move |&(file, title, input, text)| {
            let name = file.split('.').next().unwrap_or(file).to_owned();
            let question = Question {
                name,
                text: text.replace('\r', ""),
                input: input.to_owned(),
                ..Question::default()
            };
            serde_json::json!({"group": group, "title": title, "question": question.to_json()})
        })
    });
    all.collect()
}
