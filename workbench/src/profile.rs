//! The searched decisions that cost most on one input.

use crate::budget::Budget;
use crate::failure::Outcome;
use crate::load::Generated;
use crate::show::count;
use crate::show::grid::Grid;
use foresee::__private::machine::Profile;
use foresee_generator::diagnostic::Location;
use foresee_generator::files::Sources;
use std::cmp::Reverse;

const MOST_ROWS: usize = 15;

/// The dearest first: those for which the search went back over most tokens.
pub fn render(generated: &Generated, profile: &Profile, budget: &Budget) -> Outcome<String> {
    let (grammar, source) = (&generated.compiled.grammar, &generated.source);
    let rules = generated.compiled.parser.iter().flat_map(|parser| &parser.rules);
    let mut costs = Vec::from_iter(rules.zip(&profile.costs).filter(|(_, cost)| cost.searches > 0));
    let tokens = count(profile.tokens, "token");
    if costs.is_empty() {
        return Ok(format!("profile: no decision was searched in {tokens}\n"));
    }
    costs.sort_by_key(|(_, cost)| Reverse((cost.tokens, cost.retries, cost.searches)));
    let alone = Sources::of(&source.name, &source.text);
    let files = source.files.as_ref().unwrap_or(&alone);
    let mut grid = Grid::new(["tokens read again", "retries", "searches", "decision", "line"])
        .align_right(&[0, 1, 2]);
    for &(rule, cost) in costs.iter().take(MOST_ROWS) {
        let written = &grammar[rule.owner];
        let mut name = written.name.clone();
        if rule.name != name {
            name = format!("{name} ({})", rule.name);
        }
        let figures = [cost.tokens, cost.retries, cost.searches].map(|it| it.to_string());
        grid.row(
            figures
                .into_iter()
                .chain([name, line(files, rule.searched_at.unwrap_or(written.location))]),
        );
    }
    let (steps, table) = (count(profile.steps, "step"), grid.render(budget)?);
    let mut text = format!("profile: the search took {steps} for {tokens}\n{table}");
    if costs.len() > MOST_ROWS {
        text += &format!("and {}\n", count(costs.len() - MOST_ROWS, "cheaper decision"));
    }
    Ok(text)
}

/// `FILE:LINE`.
fn line(files: &Sources, location: Location) -> String {
    let Some((file, bytes)) = files.find(location) else { return String::new() };
    let breaks = file.text.bytes().take(bytes.start).filter(|&byte| byte == b'\n').count();
    format!("{}:{}", file.name, breaks + 1)
}
