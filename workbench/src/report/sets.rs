//! FIRST_k and FOLLOW_k, and the rounds that find them.

use super::html;
use super::table::Analysis;
use crate::budget::Budget;
use crate::failure::Outcome;
use crate::show::rounds;
use crate::textbook::grammar::Symbol;
use crate::textbook::rounds::Rounds;

/// A row for each of the rules, with a line under its name where `small` gives one.
pub fn table<'a>(
    Analysis { grammar, sets, k, .. }: &Analysis,
    rules: impl Iterator<Item = usize>,
    small: impl Fn(usize) -> Option<&'a str>,
) -> String {
    let rows = rules.map(|rule| {
        format!(
            "<tr><th>{}{}<td>{}<td>{}<td>{}",
            html::symbol(grammar, Symbol::of_rule(rule)),
            small(rule)
                .map(|it| format!("<small>{}</small>", html::escape(it)))
                .unwrap_or_default(),
            if sets.is_nullable(rule) { "yes" } else { "no" },
            html::set(grammar, &sets.first[rule]),
            html::set(grammar, &sets.follow[rule]),
        )
    });
    let rows: String = rows.collect();
    format!(
        "<div class=\"scroll\"><table class=\"sets\"><thead><tr><th><th>nullable<th>{}<th>{}<tbody>{rows}</table></div>",
        html::indexed("FIRST", *k),
        html::indexed("FOLLOW", *k),
    )
}

pub fn section(analysis: &Analysis, budget: &Budget) -> String {
    let sets = table(analysis, 0..analysis.grammar.rules.len(), |_| None);
    let too_many = |_| {
        "<p>The rounds are too many to show; <code>foresee sets --steps</code> prints them.</p>"
            .to_owned()
    };
    format!("<article>{sets}</article>{}", by_round(analysis, budget).unwrap_or_else(too_many))
}

fn by_round(Analysis { grammar, sets, k, .. }: &Analysis, budget: &Budget) -> Outcome<String> {
    let all = Rounds::new(grammar, *k, budget)?;
    let note = rounds::difference(grammar, *k, sets, &all, budget)?;
    let mut page =
        note.map(|it| format!("<p>Note that {}.</p>", html::escape(&it))).unwrap_or_default();
    for (name, sweeps) in [("FIRST", &all.first), ("FOLLOW", &all.follow)] {
        let rows = rounds::rows(grammar, name, *k, sweeps, budget)?;
        page += &format!(
            "<article><h3>{}, round by round</h3>{}</article>",
            html::indexed(name, *k),
            html::grid(rounds::HEADING, &rows, None)
        );
    }
    Ok(page)
}
