//! The rounds of FIRST and FOLLOW in words.

use super::{indexed, set};
use crate::budget::Budget;
use crate::failure::Outcome;
use crate::textbook::grammar::Grammar;
use crate::textbook::rounds::{Addition, Reason, Rounds, Sweeps};
use crate::textbook::sets::Sets;

pub const HEADING: [&str; 6] = ["round", "set", "gains", "by", "from", "and is then"];

/// A row for each addition to the sets that are called `name`, and one for the last round.
pub fn rows(
    grammar: &Grammar,
    name: &str,
    k: usize,
    sweeps: &Sweeps,
    budget: &Budget,
) -> Outcome<Vec<[String; 6]>> {
    let mut rows = Vec::new();
    for (number, round) in (1..).zip(&sweeps.rounds) {
        for addition in round {
            rows.push([
                format!("{number}"),
                format!("{}({})", indexed(name, k), grammar.rules[addition.rule].name),
                set(grammar, &addition.words, budget)?,
                addition.production.map(|it| grammar.show_production(it)).unwrap_or_default(),
                source(grammar, addition, k),
                set(grammar, &addition.set, budget)?,
            ]);
        }
    }
    rows.push([&sweeps.rounds.len().to_string(), "", "nothing", "", "", ""].map(str::to_owned));
    Ok(rows)
}

fn source(grammar: &Grammar, Addition { production, reason, .. }: &Addition, k: usize) -> String {
    let (Some(production), Reason::First(from) | Reason::Follow(from)) = (*production, *reason)
    else {
        return "the end of input".to_owned();
    };
    let rest = &grammar.body(production)[from..];
    let first = format!("{}({})", indexed("FIRST", k), grammar.show_body(rest));
    let follow = format!("{}({})", indexed("FOLLOW", k), grammar.rules[production.rule].name);
    match reason {
        Reason::Follow(_) if rest.is_empty() => follow,
        Reason::Follow(_) if k == 1 => {
            format!("{follow}, as {} can be empty", grammar.show_body(rest))
        }
        Reason::Follow(_) => format!("{first} {follow}"),
        _ => first,
    }
}

/// The sets that a course's rules make larger than their definition does, as a sentence.
pub fn difference(
    grammar: &Grammar,
    k: usize,
    sets: &Sets,
    rounds: &Rounds,
    budget: &Budget,
) -> Outcome<Option<String>> {
    const SHOWN: usize = 20;
    let mut larger = Vec::new();
    for (name, exact, course) in
        [("FIRST", &sets.first, &rounds.first), ("FOLLOW", &sets.follow, &rounds.follow)]
    {
        for (rule, words) in course.sets.iter().enumerate().filter(|&(rule, it)| *it != exact[rule])
        {
            let name = format!("{}({})", indexed(name, k), grammar.rules[rule].name);
            larger.push(format!("{name} = {}", set(grammar, words, budget)?));
        }
    }
    if larger.len() > SHOWN {
        larger.splice(SHOWN.., ["…".to_owned()]);
    }
    Ok((!larger.is_empty()).then(|| {
        format!(
            "the usual rules of a course take no account of useless rules, and give {}",
            larger.join(", ")
        )
    }))
}
