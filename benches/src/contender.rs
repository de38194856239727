//! A parser under measurement, whatever it returns.

use std::hint::black_box;
use std::time::{Duration, Instant};

#[derive(Clone, Copy)]
pub struct Contender {
    pub name: &'static str,
    /// Parses the text, and calls the function before it drops the result.
    pub run: fn(&str, &mut dyn FnMut()),
}

macro_rules! contender {
    ($name:literal, $parse:expr) => {
        $crate::contender::Contender {
            name: $name,
            run: |text, parsed| {
                let _result = $crate::contender::measured($parse, text);
                parsed();
            },
        }
    };
}
pub(crate) use contender;

/// Holds the parsing and nothing else, for callgrind's `--toggle-collect`.
#[inline(never)]
pub fn measured<'a, T>(parse: impl Fn(&'a str) -> T, text: &'a str) -> T {
    black_box(parse(black_box(text)))
}

impl Contender {
    /// The time to parse all the texts, without that to drop the results.
    fn time(&self, texts: &[String]) -> Duration {
        let mut total = Duration::ZERO;
        for text in texts {
            let start = Instant::now();
            (self.run)(text, &mut || total += start.elapsed());
        }
        total
    }
}

/// Each contender's best time in seconds. They take turns, so that a busy moment slows them all.
///
/// Each turn is two runs: the first pays for the state in which the one before left the heap.
pub fn race(contenders: &[Contender], texts: &[String], rounds: usize) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; contenders.len()];
    for _ in 0..rounds {
        for (contender, best) in contenders.iter().zip(&mut best) {
            *best = best.min(contender.time(texts).min(contender.time(texts)).as_secs_f64());
        }
    }
    best
}
