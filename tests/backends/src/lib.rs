//! The JSON and Lua examples in both back ends, for tests, benchmarks and fuzzing.

/// Declares the modules `descent` and `table`, and `check`.
macro_rules! backends {
    ($example:literal, $parse:ident, $parse_tree:ident) => {
        pub mod descent {
            include!(concat!(env!("OUT_DIR"), "/", $example, "_descent.rs"));
        }

        pub mod table {
            include!(concat!(env!("OUT_DIR"), "/", $example, "_table.rs"));
        }

        /// Panics unless the back ends give the same value, errors and tree, and the tree is
        /// lossless. Returns whether the text is valid.
        pub fn check(text: &str) -> bool {
            let (tree, errors) = table::$parse_tree(text);
            assert_eq!(tree.tokens().map(|token| token.text()).collect::<String>(), text);

            let (twin, twin_errors) = descent::$parse_tree(text);
            assert_eq!(tree.to_string(), twin.to_string());
            let [errors, twin_errors] = [errors, twin_errors].map(|errors| {
                errors.iter().map(|error| $crate::facts(error, text)).collect::<Vec<_>>()
            });
            assert_eq!(errors, twin_errors);

            let results = [descent::$parse(text), table::$parse(text)];
            let [by_descent, by_table] =
                results.map(|result| result.map_err(|error| $crate::facts(&error, text)));
            // Descent also keeps to a budget of stack, so it may give up sooner.
            if !by_descent.as_ref().is_err_and(|facts| facts.cause == $crate::Cause::Depth) {
                assert_eq!(by_descent, by_table);
            }
            // No action runs for a tree, so only an action's error may be missing there.
            if !by_table.as_ref().is_err_and(|facts| facts.cause == $crate::Cause::Action) {
                assert_eq!(by_table.as_ref().err(), errors.first());
            }
            by_descent.is_ok()
        }
    };
}

#[path = "../../../examples/json"]
pub mod json {
    pub mod value;

    backends!("json", parse_value, parse_value_tree);
}

#[path = "../../../examples/lua"]
pub mod lua {
    pub mod ast;
    mod literals;

    pub use literals::without_shebang;

    backends!("lua", parse_chunk, parse_chunk_tree);
}

#[derive(Debug, PartialEq)]
enum Cause {
    Text,
    Action,
    Depth,
}

/// All that an error tells.
#[derive(Debug, PartialEq)]
struct Facts {
    cause: Cause,
    span: foresee::Span,
    expected: Vec<String>,
    report: String,
}

fn facts(error: &foresee::Error, text: &str) -> Facts {
    let cause = match error.kind() {
        foresee::ErrorKind::Action(_) => Cause::Action,
        foresee::ErrorKind::TooDeep => Cause::Depth,
        _ => Cause::Text,
    };
    let expected = error.expected().iter().map(ToString::to_string).collect();
    Facts { cause, span: error.span(), expected, report: error.report("input", text).to_string() }
}
