use super::options::{Study, positive};
use crate::console::{self, Style};
use foresee_workbench::budget::Budget;
use foresee_workbench::failure::Outcome;
use foresee_workbench::show::conflict::Explained;
use foresee_workbench::show::json;
use foresee_workbench::textbook::classify::Classes;
use foresee_workbench::textbook::grammar::Grammar;
use foresee_workbench::textbook::properties;
use serde_json::{Value, json};

/// Find the least k for which the grammar is LL(k), and say why each smaller one fails
#[derive(clap::Args)]
#[command(after_help = "Example:\n  foresee classify not-strong.bnf -k 4")]
pub struct Args {
    #[command(flatten)]
    study: Study,
    /// The highest k to try
    #[arg(short, value_name = "N", default_value_t = Classes::DEFAULT_HIGHEST, value_parser = positive)]
    k: usize,
}

/// Why one k fails.
struct Reason<'a> {
    k: usize,
    /// The grammar is LL(k), but not strong LL(k).
    only_strong: bool,
    explained: Explained<'a>,
}

impl Args {
    pub fn run(self) -> Outcome {
        let (subject, budget) = &self.study.load_for_sets()?;
        let grammar = &subject.grammar;

        let left_recursive = properties::left_recursive(grammar);
        // Left recursion fails for every k, so a few examples are enough.
        let is_hopeless = !properties::left_recursive(&properties::trimmed(grammar)).is_empty();
        let highest = if is_hopeless { self.k.min(Classes::DEFAULT_HIGHEST) } else { self.k };
        let classes = Classes::new(grammar, highest, budget)?;
        let reasons = reasons(grammar, &classes, highest, budget)?;
        if self.study.common.json {
            let conflicts = reasons.iter().map(|reason| {
                let mut conflict = reason.explained.json(budget)?;
                (conflict["k"], conflict["only_strong"]) =
                    (reason.k.into(), reason.only_strong.into());
                Ok(conflict)
            });
            return console::print_json(&json!({
                "ll": classes.least_ll(),
                "strong_ll": classes.least_strong(),
                "left_recursive": json::rules(grammar, left_recursive),
                "conflicts": conflicts.collect::<Outcome<Value>>()?,
            }));
        }
        let mut text = self.verdict(&classes, is_hopeless) + "\n";
        if !left_recursive.is_empty() {
            text += &format!("It is left recursive in {}.\n", grammar.show_rules(&left_recursive));
        }
        for Reason { k, only_strong, explained } in reasons {
            let class = Style::Strong
                .paint(&format!("Not {}LL({k}):", if only_strong { "strong " } else { "" }));
            text += &format!("\n{class} {}\n", explained.text());
            if only_strong {
                text += "  What was read before tells them apart, but a strong parser does not look at it.\n";
            }
        }
        console::print(&text)
    }

    fn verdict(&self, classes: &Classes, is_hopeless: bool) -> String {
        let highest = self.k;
        let class = match (classes.least_ll(), classes.least_strong()) {
            (Some(1), _) => "LL(1)".to_owned(),
            (Some(k), Some(strong)) => format!("LL({k}), and strong LL({strong})"),
            (Some(k), None) => format!("LL({k}), but not strong LL(k) for any k up to {highest}"),
            (None, _) if is_hopeless || classes.fails_for_every_k() => {
                "not LL(k) for any k".to_owned()
            }
            (None, _) => format!("not LL(k) for any k up to {highest}"),
        };
        let style = if classes.least_ll().is_some() { Style::Good } else { Style::Bad };
        style.paint(&format!("The grammar is {class}."))
    }
}

fn reasons<'a>(
    grammar: &'a Grammar,
    classes: &Classes,
    highest: usize,
    budget: &Budget,
) -> Outcome<Vec<Reason<'a>>> {
    let mut reasons = Vec::new();
    for k in 1..=highest {
        let ll = classes.ll.as_ref().filter(|conflict| conflict.reach() >= k);
        let Some(conflict) =
            ll.or(classes.strong.as_ref()).filter(|conflict| conflict.reach() >= k)
        else {
            break;
        };
        // A lookahead that has reached the end of input is the same for each higher k.
        if k <= conflict.lookahead.len()
            || reasons.last().is_none_or(|last: &Reason| last.only_strong != ll.is_none())
        {
            let explained = Explained::new(grammar, conflict.cut(k), budget)?;
            reasons.push(Reason { k, only_strong: ll.is_none(), explained });
        } else {
            break;
        }
    }
    Ok(reasons)
}
