//! Seeded random yacc files.

use fastrand::Rng;

const OPERATORS: [&str; 7] = ["'+'", "'*'", "'-'", "'<'", "'!'", "IS", "AND"];

/// Gives most of the tokens a level, a few of them to a line.
fn precedence(tokens: &[&str], one_in: u8, random: &mut Rng) -> String {
    let mut tokens: Vec<_> = tokens.iter().filter(|_| random.u8(..one_in) > 0).collect();
    random.shuffle(&mut tokens);
    let mut text = String::new();
    for token in tokens {
        if text.is_empty() || random.u8(..3) > 0 {
            let all =
                ["left", "left", "left", "right", "right", "nonassoc", "nonassoc", "precedence"];
            text += &format!("\n%{}", random.choice(all).unwrap());
        }
        text += &format!(" {token}");
    }
    text
}

/// Expressions with operators of every shape, some of which come through a rule.
pub fn of_operators(random: &mut Rng) -> String {
    const SHAPES: [&str; 20] = [
        "e @ e",
        "e @ e",
        "e @ e",
        "e @ e",
        "e @ e",
        "e @ e",
        "@ e",
        "@ e",
        "e @",
        "e @ N",
        "e @ e @ e",
        "e @ N @ e",
        "e @ @ e",
        "'(' N ')' e",
        "e '(' e ')'",
        "e op e",
        "e op '(' N ')'",
        "e e",
        "lambda",
        "IF e @ e otherwise",
    ];
    let mut text = "%token N IF ELSE IS AND HIGH".to_owned();
    text += &precedence(&[&OPERATORS[..], &["'('", "ELSE", "HIGH"]].concat(), 12, random);
    text += "\n%%\ne : N | '(' e ')'";
    let shapes = if random.bool() { &SHAPES[..] } else { &SHAPES[..10] };
    let mut unused = OPERATORS.to_vec();
    random.shuffle(&mut unused);
    for _ in 0..random.usize(2..7) {
        text += "\n  |";
        for word in random.choice(shapes).unwrap().split(' ') {
            let fresh = unused.pop_if(|_| word == "@" && random.u8(..8) > 0);
            let operator = fresh.or(random.choice(OPERATORS)).filter(|_| word == "@");
            text += &format!(" {}", operator.unwrap_or(word));
        }
        if random.u8(..5) == 0 {
            text +=
                &format!(" %prec {}", random.choice([&OPERATORS[..], &["HIGH"]].concat()).unwrap());
        }
    }
    text + " ;\nop : '<' | '-' ;\nlambda : HIGH N e ;\notherwise : %empty | ELSE e ;\n"
}

/// Any rules at all, with actions in their middle, `error`, a name for the end, and each kind of table.
pub fn of_any_shape(random: &mut Rng) -> String {
    let tokens = ["A", "B", "'c'", "\"d\""];
    let mut text = "%token A B D \"d\" END 0".to_owned() + &precedence(&tokens, 2, random);
    let directives = ["%define lr.type ielr", "%define lr.type canonical-lr", "%no-default-prec"];
    text.extend(directives.get(random.usize(..10)).map(|it| format!("\n{it}")));
    if !text.contains("lr.type") && random.u8(..8) == 0 {
        text += &format!("\n%expect {}", random.u8(..3));
    }
    text += "\n%%";
    let rules = &["s", "t", "u", "v"][..random.usize(1..=4)];
    for rule in rules {
        for _ in 0..random.usize(2..=4) {
            text += &format!("\n{rule} :");
            for _ in 0..random.choice([0, 1, 1, 2, 2, 2, 3, 3, 4]).unwrap() {
                let word = match random.u8(..100) {
                    0..55 => random.choice(tokens),
                    55..95 => random.choice(rules).copied(),
                    _ => random.choice(["{ }", "{ }", "{ }", "error", "END"]),
                };
                text += &format!(" {}", word.unwrap());
            }
            if random.u8(..8) == 0 {
                text += &format!(" %prec {}", random.choice(tokens).unwrap());
            }
        }
    }
    // With these tables, Bison is no reference for a grammar that has an unused rule.
    if text.contains("lr.type") {
        text += &format!("\ns : 'z' {}", rules.join(" 'z' "));
    }
    text + "\n"
}
