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

    /// How many times as fast `ours` is on each input, if both are in this build.
    fn ratios(&self, ours: &str, theirs: &str) -> Option<impl Iterator<Item = f64>> {
        let index = |name| self.contenders.iter().position(|contender| contender.name == name);
        let (ours, theirs) = (index(ours)?, index(theirs)?);
        Some(self.by_input.iter().map(move |speeds| speeds[ours] / speeds[theirs]))
    }

    fn judge_mean(&self, targets: &mut Targets, ours: &str, theirs: &str, least: f64) {
        if let Some(ratios) = self.ratios(ours, theirs) {
            let mean = ratios.product::<f64>().powf(1.0 / self.by_input.len() as f64);
            targets.judge(&format!("speed of {ours} over {theirs}"), mean, AtLeast(least), "x");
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
    speeds.judge_mean(targets, "descent", "fused", 0.9);
    speeds.judge_mean(targets, "descent", "logos", 1.3);
    for peer in ["logos", "peg"] {
        if let Some(ratios) = speeds.ratios("descent", peer) {
            let what = format!("speed of descent over {peer}, on the worst file");
            targets.judge(&what, ratios.fold(f64::INFINITY, f64::min), AtLeast(1.0), "x");
        }
    }
    speeds.judge_mean(targets, "table", "lalrpop", 1.5);
    speeds.judge_mean(targets, "tree", "lelwel", 1.5);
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
    speeds.judge_mean(targets, "lua-descent", "full_moon", 2.0);
    Ok(())
}
