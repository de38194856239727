//! What `#![contextual]` costs a grammar that does not need it, and tokens that are read far in vain.

use crate::contender::{Contender, contender, race};
use crate::json::foresee::{contextual, descent};
use crate::report::{Bound, Targets, print_table, row};
use crate::{Outcome, inputs, rounds};

/// Each token but `"a"`, `"/"`, `"*"` and `"<"` can read on to the end of the text.
macro_rules! hostile {
    ($name:ident: $($setting:tt)*) => {
        mod $name {
            foresee::grammar! {
                $($setting)*
                skip " ";
                token LATE = r"a*b";
                token LAZY = r"/\*(?s:.)*?\*/";
                token LONG = r"<+>";
                pub all = ("a" | "/" | "*" | LATE | LAZY | "(" step LONG | "[" step step* ">")*;
                step = "<";
            }
        }
    };
}
hostile!(plain:);
hostile!(placed: #![contextual]);

const PLAIN: Contender = contender!("plain", |text| plain::parse_all(text).unwrap());
const PLACED: Contender = contender!("contextual", |text| placed::parse_all(text).unwrap());

/// A name, who takes it, and the start, the repeated part and the end of the text.
const INPUTS: [(&str, &[Contender], [&str; 3]); 4] = [
    ("`a*b` on a run of `a`", &[PLAIN, PLACED], ["", "a", ""]),
    ("lazy comments", &[PLAIN, PLACED], ["", "/* a * a */ ", ""]),
    ("lazy comments that never close", &[PLAIN, PLACED], ["", "/* ", ""]),
    ("a long token that cannot stand there", &[PLACED], ["[", "<", ">"]),
];

pub fn measure(targets: &mut Targets) -> Outcome {
    let contenders = [
        contender!("plain", |text| descent::parse_value(text).unwrap()),
        contender!("contextual", |text| contextual::parse_value(text).unwrap()),
    ];
    let mut worst = f64::INFINITY;
    for name in &inputs::JSON_NAMES[..inputs::REAL_JSON] {
        let seconds = race(&contenders, &[inputs::json(name)?], rounds(30));
        worst = worst.min(seconds[0] / seconds[1]);
    }
    let what = "speed of JSON with `#![contextual]` over JSON without";
    targets.judge(what, worst, Bound::AtLeast(0.95), "x");

    let (mut rows, mut growth) = (Vec::new(), 0_f64);
    for (input, contenders, [start, part, end]) in INPUTS {
        let [small, large] = [100_000, 1_000_000].map(|size| {
            race(contenders, &[[start, &part.repeat(size / part.len()), end].concat()], rounds(5))
        });
        for (contender, (small, large)) in contenders.iter().zip(small.into_iter().zip(large)) {
            growth = growth.max(large / small);
            let cells = [small, large].map(|seconds| format!("{:.2}", seconds * 1e3));
            rows.push(row(&format!("{}: {input}", contender.name), cells));
        }
    }
    print_table("Tokens that fail late, in ms", &["grammar and input", "100 KB", "1 MB"], &rows);
    let what = "time for ten times the input with such tokens, at worst";
    targets.judge(what, growth, Bound::AtMost(20.0), "x");
    Ok(())
}
