use super::options::{Study, Tables, positive};
use crate::console;
use crate::load::InputArgs;
use foresee_workbench::budget::Budget;
use foresee_workbench::failure::{Failure, Outcome};
use foresee_workbench::show::conflict::Explained;
use foresee_workbench::show::{json, moves};
use foresee_workbench::textbook::classify::Classes;
use foresee_workbench::textbook::grammar::{Grammar, Symbol, Terminal};
use foresee_workbench::textbook::machine::{self, Move, Step};
use foresee_workbench::textbook::sets::{Horizon, Sets};
use foresee_workbench::textbook::table::Table;
use foresee_workbench::textbook::{backtrack, properties};
use serde_json::{Value, json};

/// Run the stack machine on an input, step by step
#[derive(clap::Args)]
#[command(override_usage = "foresee trace [OPTIONS] <GRAMMAR> <INPUT|--text <STRING>>")]
#[command(after_help = "Example:\n  foresee trace expression-ll1.bnf --text 'id + id * id'")]
pub struct Args {
    #[command(flatten)]
    study: Study,
    #[command(flatten)]
    input: InputArgs,
    /// The length of a lookahead
    #[arg(short, value_name = "N", default_value_t = 1, value_parser = positive)]
    k: usize,
    /// Use no table: try each alternative in order, and back up when one fails
    #[arg(long)]
    backtrack: bool,
    #[command(flatten)]
    tables: Tables,
}

impl Args {
    pub fn run(self) -> Outcome {
        let (subject, budget) = &self.study.load()?;
        let (grammar, input) = (&subject.grammar, subject.terminals_in(&self.input.read()?)?);
        let (steps, table) = if self.backtrack {
            let reached = properties::reachable(grammar, |_| true);
            refuse_left_recursion(
                grammar,
                properties::left_recursive(grammar).into_iter().filter(|&rule| reached[rule]),
            )?;
            (backtrack::run(grammar, &input, budget)?, None)
        } else {
            refuse_left_recursion(
                grammar,
                properties::left_recursive(&properties::trimmed(grammar)),
            )?;
            self.refuse_conflict(grammar, budget)?;
            let sets = Sets::new(grammar, Horizon::Length(self.k), budget)?;
            let table = Table::new(grammar, &sets, budget)?;
            (machine::run(grammar, &sets, &table, self.k, &input, budget)?, Some(table))
        };
        let describe = |step: &Step| moves::describe(grammar, table.as_ref(), &input, step, budget);
        let last = &steps[steps.len() - 1];
        if self.study.common.json {
            let steps =
                steps.iter().map(|step| step_json(grammar, &input, step, &describe(step)?, budget));
            let accepted = (last.action == Move::Accept).into();
            console::print_json(&json::object([
                ("accepted", accepted),
                ("steps", steps.collect::<Outcome<_>>()?),
            ]))?;
        } else {
            let input: Vec<_> =
                input.iter().map(|&terminal| grammar.spell_ahead(terminal)).collect();
            let rows = steps.iter().map(|step| Ok((step, describe(step)?)));
            console::print(
                &moves::grid(grammar, &input, rows)?.render_as(self.tables.format, budget)?,
            )?;
        }
        match last.action {
            Move::Accept => Ok(()),
            _ => Err(Failure::Rejected(format!("the input is rejected: {}", describe(last)?))),
        }
    }

    fn refuse_conflict(&self, grammar: &Grammar, budget: &Budget) -> Outcome {
        let k = self.k;
        let Some(conflict) =
            Classes::new(grammar, k, budget)?.ll.filter(|conflict| conflict.reach() >= k)
        else {
            return Ok(());
        };
        Err(Failure::Rejected(format!(
            "the grammar is not LL({k}), as it has a conflict: {}\n\
             help: `foresee classify` finds a -k that works, if there is one; --backtrack needs none",
            Explained::new(grammar, conflict, budget)?.text()
        )))
    }
}

fn refuse_left_recursion(grammar: &Grammar, rules: impl IntoIterator<Item = usize>) -> Outcome {
    let rules: Vec<_> = rules.into_iter().collect();
    if rules.is_empty() {
        return Ok(());
    }
    Err(Failure::Rejected(format!(
        "the grammar is left recursive in {}, which a top-down parser would expand for ever\n\
         help: `foresee transform --to no-left-recursion` removes left recursion; `derive` and `parse` take it as it is",
        grammar.show_rules(&rules)
    )))
}

fn step_json(
    grammar: &Grammar,
    input: &[Terminal],
    step: &Step,
    text: &str,
    budget: &Budget,
) -> Outcome<Value> {
    let mut value = match step.action {
        Move::Expand(production) => {
            json!({"move": "expand", "production": json::production(grammar, production, budget)?})
        }
        Move::Match(terminal) => {
            json!({"move": "match", "terminal": grammar.name(Symbol::Terminal(terminal))})
        }
        Move::Accept => json!({"move": "accept"}),
        Move::BackUp(step) => json!({"move": "back up", "to": step}),
        Move::Mismatch(_) | Move::NoEntry(..) | Move::Conflict(..) | Move::GiveUp => {
            json!({"move": "fail"})
        }
    };
    value["stack"] = json::symbols(grammar, step.stack.iter().rev(), budget)?;
    value["input"] = json::word(grammar, &input[step.read..], budget)?;
    value["text"] = text.into();
    Ok(value)
}
