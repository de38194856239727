//! New names in the textbook's style, which collide with none in use.

use foresee_generator::notations::bnf::spelling;
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub struct Names {
    taken: HashSet<String>,
    last_number: HashMap<String, usize>,
}

impl Names {
    pub fn new<'a>(taken: impl IntoIterator<Item = &'a String>) -> Self {
        Self { taken: taken.into_iter().cloned().collect(), ..Self::default() }
    }

    /// The name itself if it is free, and else with a prime.
    pub fn claim(&mut self, name: &str) -> String {
        if self.taken.insert(name.to_owned()) { name.to_owned() } else { self.primed(name) }
    }

    /// Like [`Names::claim`], with `_` for all that the head of a BNF rule cannot hold.
    pub fn claim_head(&mut self, name: &str) -> String {
        if spelling::can_stand_bare(name) {
            return self.claim(name);
        }
        let keep = |c: char| c.is_alphanumeric() || "[],<".contains(c);
        let name: String = name.chars().map(|c| if keep(c) { c } else { '_' }).collect();
        self.claim(&if spelling::can_stand_bare(&name) { name } else { name + "_" })
    }

    /// `E'`, `E''`, `E'''`, and then numbers.
    pub fn primed(&mut self, base: &str) -> String {
        let mut candidates = ["'", "''", "'''"].into_iter().map(|primes| with_suffix(base, primes));
        let free =
            candidates.find(|name| !name.contains("''''") && self.taken.insert(name.clone()));
        free.unwrap_or_else(|| self.numbered(base.trim_end_matches('\'')))
    }

    /// `S1`, `S2` and so on.
    pub fn numbered(&mut self, base: &str) -> String {
        let number = self.last_number.entry(base.to_owned()).or_default();
        loop {
            *number += 1;
            let name = with_suffix(base, &number.to_string());
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

/// A suffix stays inside the brackets of `<stmt>`.
fn with_suffix(base: &str, suffix: &str) -> String {
    match base.rfind(['>', ']', '⟩']).filter(|_| base.starts_with(['<', '[', '⟨'])) {
        Some(close) => format!("{}{suffix}{}", &base[..close], &base[close..]),
        None => format!("{base}{suffix}"),
    }
}
