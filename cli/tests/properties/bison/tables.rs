//! The parser that Bison generates, run from the tables in its C file.

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;

/// Past this many moves without a shift, Bison's parser is in a loop that only its memory ends.
const MOST_REDUCTIONS: usize = 10_000;

pub struct Tables {
    arrays: HashMap<&'static str, Vec<i64>>,
    constants: HashMap<&'static str, i64>,
    /// By symbol: its string, or else its name or character.
    tags: Vec<String>,
    /// By name, and by the text in its quotes.
    symbols: HashMap<String, i64>,
    pub warnings: String,
}

impl Tables {
    /// An error is what Bison said as it refused the file.
    pub fn of(grammar: &Path) -> Result<Self, String> {
        let name = format!("bison-{:?}.c", std::thread::current().id());
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        let mut bison = Command::new("bison");
        let output = bison.env("LC_ALL", "C").arg("-o").arg(&path).arg(grammar).output();
        let output = output.expect("this test needs bison");
        let warnings = String::from_utf8_lossy(&output.stderr).into_owned();
        if !output.status.success() {
            return Err(warnings);
        }
        let code = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
        let between =
            |open: &str, close: &str| code.split_once(open).unwrap().1.split_once(close).unwrap().0;
        let number = |text: &str| text.trim_matches([' ', '\n', '(', ')']).parse::<i64>().unwrap();
        let array = |name| {
            (name, between(&format!(" yy{name}[] =\n{{"), "}").split(',').map(number).collect())
        };
        let arrays =
            ["pact", "defact", "pgoto", "defgoto", "table", "check", "r1", "r2"].map(array);
        let constants = ["FINAL", "NTOKENS", "PACT_NINF", "TABLE_NINF"]
            .map(|name| (name, number(between(&format!("#define YY{name} "), "\n"))));
        let (mut tags, mut symbols) = (Vec::new(), HashMap::new());
        let lines = between("YYSYMBOL_YYEMPTY = -2,\n", "\n};").lines();
        for (symbol, line) in (0..).zip(lines) {
            let (name, rest) = line.split_once("YYSYMBOL_").unwrap().1.split_once(' ').unwrap();
            let tag = rest.split_once("/* ").unwrap().1.strip_suffix("*/").unwrap().trim();
            if symbol < constants[1].1 {
                symbols.insert(name.to_owned(), symbol);
                if tag.starts_with(['\'', '"']) {
                    let text = match &tag[1..tag.len() - 1] {
                        escaped @ (r"\\" | r"\'" | r#"\""#) => &escaped[1..],
                        " " => r"\x20",
                        text => text,
                    };
                    let known = symbols.entry(text.to_owned()).or_insert(symbol);
                    *known = if tag.starts_with('"') { *known } else { symbol };
                }
                symbols.insert(tag.to_owned(), symbol);
            }
            tags.push(tag.to_owned());
        }
        Ok(Self { arrays: arrays.into(), constants: constants.into(), tags, symbols, warnings })
    }

    fn at(&self, array: &str, index: i64) -> Option<i64> {
        self.arrays[array].get(usize::try_from(index).ok()?).copied()
    }

    /// The entry of the packed table for this key in the row that starts at `base`.
    fn packed(&self, base: i64, key: i64) -> Option<i64> {
        self.at("table", base + key).filter(|_| self.at("check", base + key) == Some(key))
    }

    /// The tree, as `(rule child child)`, without the nodes of actions.
    pub fn parse(&self, words: &[&str]) -> Option<String> {
        let (mut stack, mut read, mut reductions) = (vec![(0, String::new())], 0, 0);
        loop {
            let state = stack.last()?.0;
            if state == self.constants["FINAL"] {
                return Some(stack[1].1.trim_start().to_owned());
            }
            let next = words.get(read).map_or(Some(0), |&word| self.symbols.get(word).copied());
            let next = next.unwrap_or_else(|| panic!("Bison has no token {}", words[read]));
            let base = self.at("pact", state).filter(|&it| it != self.constants["PACT_NINF"]);
            let action = base.and_then(|base| self.packed(base, next));
            let action = action.unwrap_or(-self.at("defact", state)?);
            if action > 0 {
                stack
                    .push((action, words.get(read).map(|it| format!(" {it}")).unwrap_or_default()));
                (read, reductions) = (read + 1, if next == 0 { reductions + 1 } else { 0 });
            } else if action == 0
                || base.and_then(|it| self.packed(it, next)) == Some(self.constants["TABLE_NINF"])
            {
                return None;
            } else {
                let (head, length) = (self.at("r1", -action)?, self.at("r2", -action)? as usize);
                let children: String = stack.drain(stack.len() - length..).map(|it| it.1).collect();
                let (row, below) = (head - self.constants["NTOKENS"], stack.last()?.0);
                let state =
                    self.packed(self.at("pgoto", row)?, below).or(self.at("defgoto", row))?;
                let tag = &self.tags[head as usize];
                stack.push((
                    state,
                    if tag.contains('@') { children } else { format!(" ({tag}{children})") },
                ));
                reductions += 1;
            }
            if reductions > MOST_REDUCTIONS {
                return None;
            }
        }
    }
}
