use super::options::Study;
use crate::console;
use foresee_workbench::failure::Outcome;
use foresee_workbench::show::json;
use foresee_workbench::textbook::properties::Shortest;
use foresee_workbench::textbook::transform::{self, Change, Form};
use serde_json::json;

/// Rewrite the grammar into a form with the same language, and print it as BNF
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  foresee transform expression.bnf --to no-left-recursion --steps"
)]
pub struct Args {
    #[command(flatten)]
    study: Study,
    /// The form to reach
    #[arg(long, value_name = "FORM")]
    to: Form,
    /// Tell each rule added or removed, in comments before the result
    #[arg(long)]
    steps: bool,
}

impl Args {
    pub fn run(self) -> Outcome {
        let (subject, budget) = &self.study.load()?;
        let (grammar, changes) = transform::apply(&subject.grammar, self.to, budget)?;
        if !Shortest::new(&grammar).is_productive(grammar.start()) {
            console::note("the grammar derives no sentence");
        }
        if self.study.common.json {
            let mut value = json::grammar(&grammar, budget)?;
            if self.steps {
                let step = |Change { reason, removed, added }| json!({"reason": reason, "removed": removed, "added": added});
                value["steps"] = changes.into_iter().map(step).collect();
            }
            return console::print_json(&value);
        }
        console::print(
            &(if self.steps { narrate(&changes) } else { String::new() } + &grammar.to_bnf()),
        )
    }
}

fn narrate(changes: &[Change]) -> String {
    let mut text = String::new();
    for (index, change) in changes.iter().enumerate() {
        text += &format!("# Step {}: {}\n", index + 1, change.reason);
        text.extend(change.removed.iter().map(|production| format!("#   remove  {production}\n")));
        text.extend(change.added.iter().map(|production| format!("#   add     {production}\n")));
    }
    if changes.is_empty() {
        "# The grammar already has this form.\n\n".to_owned()
    } else {
        text + "\n"
    }
}
