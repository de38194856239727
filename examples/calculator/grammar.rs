//! Arithmetic, worked out while it is parsed. A comparison gives 1 or 0.

use std::f64::consts::{E, PI};

foresee::grammar! {
    skip r"\s+";

    #[name("a number")]
    token NUMBER = r"[0-9]+(\.[0-9]+)?([Ee][+-]?[0-9]+)?";
    #[name("a name")]
    token NAME = r"[a-z]+";

    /// An expression's value.
    pub expr -> f64 =
        // A higher level binds tighter, and an operator may be any sequence.
        | #[right(1)]    a:expr "?" b:expr ":" c:expr => { if a == 0.0 { c } else { b } }
        | #[nonassoc(2)] a:expr "<" b:expr            => { f64::from(a < b) }
        | #[nonassoc(2)] a:expr ">" b:expr            => { f64::from(a > b) }
        | #[left(3)]     a:expr "+" b:expr            => { a + b }
        | #[left(3)]     a:expr "-" b:expr            => { a - b }
        | #[left(4)]     a:expr "*" b:expr            => { a * b }
        | #[left(4)]     a:expr "/" b:expr            => { a / b }
        | #[prefix(5)]   "-" a:expr                   => { -a }
        | #[right(6)]    a:expr "^" b:expr            => { a.powf(b) }
        | #[postfix(7)]  a:expr "!"                   =>? { Ok(factorial(a)?) }
        | "(" expr ")"
        | digits:NUMBER                               =>? { Ok(digits.parse()?) }
        | name:NAME                                   =>? { Ok(constant(name)?) }
        | name:NAME "(" arguments:expr ** "," ")"     =>? { Ok(call(name, &arguments)?) };
}

fn factorial(n: f64) -> Result<f64, String> {
    if n.fract() == 0.0 && (0.0..=170.0).contains(&n) {
        Ok((1..=n as u8).map(f64::from).product())
    } else {
        Err(format!("`!` takes a whole number from 0 to 170, not {n}"))
    }
}

fn constant(name: &str) -> Result<f64, String> {
    match name {
        "e" => Ok(E),
        "pi" => Ok(PI),
        _ => Err(format!("`{name}` is not a constant; there are `e` and `pi`")),
    }
}

fn call(name: &str, arguments: &[f64]) -> Result<f64, String> {
    match (name, arguments) {
        ("ln", [x]) => Ok(x.ln()),
        ("sqrt", [x]) => Ok(x.sqrt()),
        ("max", [first, rest @ ..]) => Ok(rest.iter().copied().fold(*first, f64::max)),
        ("min", [first, rest @ ..]) => Ok(rest.iter().copied().fold(*first, f64::min)),
        _ => Err("the functions are ln(x), sqrt(x), max(x, …) and min(x, …)".to_owned()),
    }
}
