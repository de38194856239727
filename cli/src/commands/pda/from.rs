use crate::commands::options::{Study, positive};
use crate::console;
use foresee_workbench::budget::Budget;
use foresee_workbench::failure::{Failure, Outcome};
use foresee_workbench::pda::automaton::{Alphabet, Automaton};
use foresee_workbench::pda::from_grammar;
use foresee_workbench::show::conflict::Explained;
use foresee_workbench::show::{dot, json};
use foresee_workbench::textbook::classify::Conflict;
use foresee_workbench::textbook::grammar::Grammar;
use foresee_workbench::textbook::properties;
use foresee_workbench::textbook::sets::{Horizon, Sets};
use foresee_workbench::textbook::table::Table;
use serde_json::{Value, json};

/// Print the two-state top-down automaton of a grammar, or the deterministic look-ahead one
#[derive(clap::Args)]
#[command(after_help = "Example:\n  foresee pda from balanced.bnf --lookahead > balanced.pda")]
pub struct Args {
    #[command(flatten)]
    study: Study,
    /// Read ahead into the state, and expand by the strong LL(k) table
    #[arg(long)]
    lookahead: bool,
    /// The number of symbols that a state holds
    #[arg(short, value_name = "N", default_value_t = 1, value_parser = positive, requires = "lookahead")]
    k: usize,
    /// Print Graphviz DOT
    #[arg(long, conflicts_with = "json")]
    dot: bool,
}

impl Args {
    pub fn run(self) -> Outcome {
        let (subject, budget) = &self.study.load()?;
        let grammar = &subject.grammar;
        let automaton = if self.lookahead {
            self.looking_ahead(grammar, budget)?
        } else {
            from_grammar::guessing(grammar)
        };
        if self.study.common.json {
            console::print_json(&to_json(&automaton, budget)?)
        } else {
            console::print(&if self.dot { dot::automaton(&automaton) } else { automaton.to_file() })
        }
    }

    fn looking_ahead(&self, grammar: &Grammar, budget: &Budget) -> Outcome<Automaton> {
        let (grammar, k) = (&properties::trimmed(grammar), self.k);
        let table = Table::new(grammar, &Sets::new(grammar, Horizon::Length(k), budget)?, budget)?;
        let Some(conflict) = table.cells().find_map(|cell| Conflict::all_in(&cell).next()) else {
            return from_grammar::looking_ahead(grammar, &table, k, budget);
        };
        Err(Failure::Rejected(format!(
            "the strong LL({k}) table has a conflict: {}\n\
             help: `foresee classify` finds a -k that works, if there is one; without --lookahead, any grammar will do",
            Explained::new(grammar, conflict, budget)?.text()
        )))
    }
}

fn to_json(automaton: &Automaton, budget: &Budget) -> Outcome<Value> {
    let Automaton { states, inputs, symbols, .. } = automaton;
    let list =
        |alphabet: &Alphabet, members: &[usize]| json::names(alphabet.names_of(members), budget);
    let moves = automaton.moves.iter().map(|step| {
        Ok(json!({
            "from": states.names[step.from],
            "input": step.input.map(|input| &inputs.names[input]),
            "pop": list(symbols, &step.pop)?,
            "to": states.names[step.to],
            "push": list(symbols, &step.push)?,
        }))
    });
    Ok(json::object([
        ("start", states.names[automaton.start].as_str().into()),
        ("stack", list(symbols, &automaton.start_stack)?),
        ("final", list(states, &automaton.finals)?),
        ("empty", automaton.needs_empty_stack.into()),
        ("end", automaton.end.map(|end| inputs.names[end].as_str()).into()),
        ("moves", moves.collect::<Outcome<_>>()?),
    ]))
}
