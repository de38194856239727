//! The examples, from emitted files. These differ from what the macro makes where they read better.

macro_rules! example {
    ($name:literal) => {
        #[allow(clippy::cast_possible_truncation, clippy::cast_sign_loss, clippy::wildcard_imports)]
        pub mod descent {
            include!(concat!(env!("OUT_DIR"), "/", $name, "_descent.rs"));
        }

        #[allow(clippy::cast_possible_truncation, clippy::cast_sign_loss, clippy::wildcard_imports)]
        pub mod table {
            include!(concat!(env!("OUT_DIR"), "/", $name, "_table.rs"));
        }
    };
}

mod calculator {
    example!("calculator");

    #[test]
    fn the_value_is_right() {
        for parse in [descent::parse_expr, table::parse_expr] {
            let value = parse("1 < 2 ? 10 - 2 - -2^2 / 8 + max(3!, 1) : 0").unwrap();
            assert_eq!(value.to_string(), "14.5");
        }
    }
}

#[path = "../../../examples/json"]
mod json {
    #[allow(dead_code, clippy::pedantic)]
    mod value;

    example!("json");

    #[test]
    fn the_back_ends_agree() {
        let text = include_str!("../../../examples/json/sample.json");
        assert_eq!(descent::parse_value(text).unwrap(), table::parse_value(text).unwrap());
    }
}

#[path = "../../../examples/lua"]
mod lua {
    #[allow(dead_code, clippy::pedantic)]
    mod ast;
    #[allow(dead_code, clippy::pedantic)]
    mod literals;

    example!("lua");

    #[test]
    fn the_back_ends_agree() {
        let text = include_str!("../../../examples/lua/sample.lua");
        let (_shebang, text) = text.split_once('\n').unwrap();
        assert_eq!(descent::parse_chunk(text).unwrap(), table::parse_chunk(text).unwrap());
    }
}
