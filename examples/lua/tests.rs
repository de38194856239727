use super::ast::{Call, Exp, Stat, Var};
use super::grammar::parse_chunk;
use super::literals::without_shebang;

fn returned(code: &str) -> Exp<'_> {
    parse_chunk(code).unwrap().returns.unwrap().remove(0)
}

/// An expression of names, with parentheses around every operation.
fn grouped(exp: &Exp) -> String {
    match exp {
        Exp::Var(Var::Name(name)) => (*name).to_owned(),
        Exp::Var(Var::Field(table, name)) => format!("({}.{name})", grouped(table)),
        Exp::Var(Var::Index(table, key)) => format!("({}[{}])", grouped(table), grouped(key)),
        Exp::Call(Call { callee, method, args }) => {
            format!("({}:{}/{})", grouped(callee), method.unwrap_or(""), args.len())
        }
        Exp::Binary(a, operator, b) => format!("({} {operator:?} {})", grouped(a), grouped(b)),
        Exp::Unary(operator, a) => format!("({operator:?} {})", grouped(a)),
        other => format!("{other:?}"),
    }
}

#[test]
fn parses_every_kind_of_statement() {
    let chunk = parse_chunk(without_shebang(include_str!("sample.lua"))).unwrap();
    assert!(matches!(
        chunk.stats[..],
        [
            Stat::Local { .. },
            Stat::Assign { .. },
            Stat::Function { .. },
            Stat::LocalFunction { .. },
            Stat::Do(_)
        ]
    ));
}

#[test]
fn expressions_group_as_the_manual_says() {
    for (code, expected) in [
        ("a - b - c", "((a Subtract b) Subtract c)"),
        ("a .. b .. c + d", "(a Concat (b Concat (c Add d)))"),
        ("-a ^ -b ^ c", "(Negate (a Power (Negate (b Power c))))"),
        ("not a == b", "((Not a) Equal b)"),
        ("a or b and c < d", "(a Or (b And (c Less d)))"),
        ("a | b ~ c & d << e", "(a BitOr (b BitXor (c BitAnd (d ShiftLeft e))))"),
        ("a.b[c]:d(e, f) 'g' {}", "(((((a.b)[c]):d/2):/1):/1)"),
    ] {
        assert_eq!(grouped(&returned(&format!("return {code}"))), expected);
    }
}

#[test]
fn a_statement_is_an_assignment_or_a_call() {
    let stats = parse_chunk("f().x, y[1] = 1, 2; f.x().y:z()").unwrap().stats;
    assert!(matches!(stats[..], [Stat::Assign { .. }, Stat::Empty, Stat::Call(_)]));
    for code in ["f() = 1", "(a) = 1", "a, f() = 1", "a.b", "(f())", "a:b = 1", "a, b"] {
        assert!(parse_chunk(code).is_err(), "{code}");
    }
}

#[test]
fn a_parenthesis_continues_the_expression_before_it() {
    assert_eq!(parse_chunk("a = b\n(c)()").unwrap().stats.len(), 1);
    assert_eq!(parse_chunk("f()\n(g)()").unwrap().stats.len(), 1);
    assert_eq!(parse_chunk("a = 1\n(c)()").unwrap().stats.len(), 2);
}

#[test]
fn reads_numerals() {
    for (code, value) in [
        ("return 345", Exp::Integer(345)),
        ("return 0xBEBADA", Exp::Integer(0xBE_BADA)),
        ("return 0xffffffffffffffffff", Exp::Integer(-1)),
        ("return 9223372036854775808", Exp::Float(2_f64.powi(63))),
        ("return 3.", Exp::Float(3.0)),
        ("return .5e+1", Exp::Float(5.0)),
        ("return 0xA.8p-1", Exp::Float(5.25)),
        ("return 0x.1", Exp::Float(0.0625)),
        ("return 0x1p-1074", Exp::Float(f64::from_bits(1))),
        ("return 0x0p99999999999999999999", Exp::Float(0.0)),
    ] {
        assert_eq!(returned(code), value, "{code}");
    }
    assert_eq!(grouped(&returned("return 0xe+1")), "(Integer(14) Add Integer(1))");
}

#[test]
fn rejects_malformed_numerals() {
    for numeral in ["1..2", "3x", "1e", "1e+", "1_", "0x", "0x.", "0xg", "0x1p", "0x1p1e1", "0x1.."]
    {
        let error = parse_chunk(&format!("x = {numeral} y = 1")).unwrap_err();
        assert_eq!(error.to_string(), format!("1:5: malformed number `{numeral}`"));
    }
}

#[test]
fn reads_strings() {
    for (code, bytes) in [
        (r#"return "\a\b\f\n\r\t\v\\\"\'""#, &b"\x07\x08\x0C\n\r\t\x0B\\\"'"[..]),
        (r"return '\0\65\0659\xfF'", b"\0AA9\xFF"),
        (r"return '\u{41}\u{e9}\u{00020AC}'", "Aé€".as_bytes()),
        (r"return '\u{7FFFFFFF}'", b"\xFD\xBF\xBF\xBF\xBF\xBF"),
        ("return 'a\\z \n\t b\\\r\nc'", b"ab\nc"),
        ("return [==[\n]]\r\n]=]\\n]==]", b"]]\n]=]\\n"),
    ] {
        assert_eq!(returned(code), Exp::String(bytes.into()), "{code}");
    }
}

#[test]
fn rejects_malformed_strings() {
    let escapes = [r"\q", r"\é", r"\256", r"\x1", r"\x+1", r"\u41", r"\u{}", r"\u{+1}", "\n"];
    for inside in escapes.into_iter().chain([r"\u{80000000}", r"\u{41", "\\"]) {
        assert_eq!(parse_chunk(&format!("x = '{inside}'")).unwrap_err().column(), 5, "{inside}");
    }
    let error = parse_chunk("x = [=[ ]]").unwrap_err();
    assert_eq!(error.to_string(), "1:5: this long bracket has no closing `]=]`");
}

#[test]
fn tells_short_comments_from_long_ones() {
    for code in ["--[[\n]] f()", "--[=[ ]] ]=] f()", "--[ g()\nf()", "--[= [\rf()", "---[[\nf()--"]
    {
        assert_eq!(parse_chunk(code).unwrap().stats.len(), 1, "{code}");
    }
}

#[test]
fn a_shebang_counts_as_a_line() {
    assert_eq!(parse_chunk(without_shebang("\u{FEFF}#!lua\nx = = 1")).unwrap_err().line(), 2);
}

#[test]
fn nesting_is_limited_and_chains_are_not() {
    let nested = |depth| format!("x = {}1{}", "(".repeat(depth), ")".repeat(depth));
    assert!(parse_chunk(&nested(200)).is_ok());
    assert!(parse_chunk(&nested(100_000)).unwrap_err().to_string().contains("nested too deeply"));
    for link in ["+a", ".b", "[1]", "()"] {
        let chain = format!("x = a{}", link.repeat(100_000));
        assert!(parse_chunk(&chain).is_ok());
        assert!(parse_chunk(&(chain + ")")).is_err());
    }
}
