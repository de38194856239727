//! Bytes parsed in a second.

use crate::contender::{Contender, race};
use crate::report::{Bound::AtLeast, Targets, print_table, row};
use crate::{Outcome, inputs, json, rounds};

/// The speed of each contender on each input, in MB/s.
struct Speeds<'a> {
    contenders: &'a [Contender],
    by_input: Vec<Vec<f64>>,
}

impl<'a> Speeds<'a> {
    fn measure(contenders: &'a [Contender], inputs: &[Vec<String>]) -> Self {
        let speeds = |texts: &Vec<String>| {
            let megabytes = texts.iter().map(String::len).sum::<usize>() as f64 / 1e6;
            race(contenders, texts, rounds(30)).iter().map(|seconds| megabytes / seconds).collect()
        };
        Self { contenders, by_input: inputs.iter().map(speeds).collect() }
    }

    fn print(&self, title: &str, inputs: &[&str]) {
        let rows = self.contenders.iter().enumerate().map(|(index, contender)| {
            row(contender.name, self.by_input.iter().map(|speeds| format!("{:.0}", speeds[index])))
        });
        print_table(title, &[&["parser"], inputs].concat(), &rows.collect::<Vec<_>>());
    }

    /// How many times as fast `ours` is on the real input where it does worst, if both are in this build.
    fn judge(&self, targets: &mut Targets, ours: &str, theirs: &str, least: f64) {
        let index = |name| self.contenders.iter().position(|contender| contender.name == name);
        if let Some((one, other)) = index(ours).zip(index(theirs)) {
            let real = self.by_input.iter().take(inputs::REAL_JSON);
            let worst =
                real.map(|speeds| speeds[one] / speeds[other]).fold(f64::INFINITY, f64::min);
            targets.judge(&format!("speed of {ours} over {theirs}"), worst, AtLeast(least), "x");
        }
    }
}

pub fn json(targets: &mut Targets) -> Outcome {
    // No parser may be fast by checking less.
    for path in inputs::conformance_files()? {
        json::check(&path.to_string_lossy(), &inputs::read(&path)?);
    }
    let mut files = Vec::new();
    for name in inputs::JSON_NAMES {
        let text = inputs::json(name)?;
        assert!(json::check(name, &text), "{name} is not JSON");
        files.push(vec![text]);
    }

    let contenders = [json::TO_VALUES, json::TO_TREES].concat();
    let speeds = Speeds::measure(&contenders, &files);
    speeds.print("JSON, in MB/s", &inputs::JSON_NAMES);
    speeds.judge(targets, "descent", "fused", 0.9);
    speeds.judge(targets, "descent", "logos", 1.0);
    speeds.judge(targets, "descent", "peg", 1.0);
    speeds.judge(targets, "table", "lalrpop", 1.8);
    speeds.judge(targets, "tree", "lelwel", 1.1);
    Ok(())
}

#[cfg(feature = "lua")]
pub fn lua(targets: &mut Targets) -> Outcome {
    let mut files = inputs::lua_files()?;
    files.retain(|text| crate::lua::check(text));
    let megabytes = files.iter().map(String::len).sum::<usize>() as f64 / 1e6;
    let input = format!("{} files, {megabytes:.1} MB", files.len());
    let speeds = Speeds::measure(crate::lua::CONTENDERS, &[files]);
    speeds.print("Lua, in MB/s", &[&input]);
    speeds.judge(targets, "lua-descent", "full_moon", 2.0);
    Ok(())
}
