use crate::commands::options::{Common, Tables};
use crate::console::{self, Style};
use crate::load::{AutomatonArgs, InputArgs};
use foresee_workbench::budget::Budget;
use foresee_workbench::failure::{Failure, Outcome};
use foresee_workbench::pda::automaton::Automaton;
use foresee_workbench::pda::configurations::{Configuration, rejection, replay};
use foresee_workbench::pda::run;
use foresee_workbench::show::grid::Grid;
use foresee_workbench::show::{self, json};
use serde_json::Value;

/// Print the configurations of a shortest accepting run, or how far any run gets
#[derive(clap::Args)]
#[command(override_usage = "foresee pda run [OPTIONS] <PDA> <INPUT|--text <STRING>>")]
#[command(after_help = "Example:\n  foresee pda run anbn.pda --text aabb")]
pub struct Args {
    #[command(flatten)]
    pda: AutomatonArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    tables: Tables,
}

impl Args {
    pub fn run(self) -> Outcome {
        let (automaton, budget) = (&self.pda.load()?, &self.common.budget());
        let input = self.input.read()?.cut_for_automaton(automaton)?;
        let run = run::run(automaton, &input, budget)?;
        let configurations = replay(automaton, &input, &run, budget)?;
        let rivals = automaton.rivals(budget)?;
        if self.common.json {
            let configurations = configurations.iter().map(|each| to_json(automaton, each, budget));
            console::print_json(&json::object([
                ("accepted", run.accepted.into()),
                ("deterministic", rivals.is_none().into()),
                ("moves", run.moves.len().into()),
                ("configurations", configurations.collect::<Outcome<_>>()?),
            ]))?;
        } else {
            let mut text = String::new();
            if run.accepted {
                text += &Style::Good
                    .paint(&format!("Accepted in {}.\n", show::count(run.moves.len(), "move")));
            }
            text += &match rivals.map(|rivals| rivals.map(|step| automaton.show_move(step))) {
                None => "The automaton is deterministic.\n".to_owned(),
                Some([first, second]) => {
                    format!(
                        "The automaton is nondeterministic. These two moves can apply at once:\n    {first}\n    {second}\n"
                    )
                }
            };
            let table = table(automaton, &configurations).render_as(self.tables.format, budget)?;
            self.tables.print(&table, &text)?;
        }
        match configurations.last().filter(|_| !run.accepted) {
            Some(last) => Err(Failure::Rejected(rejection(automaton, last, input.len()))),
            None => Ok(()),
        }
    }
}

fn table(automaton: &Automaton, configurations: &[Configuration]) -> Grid {
    let mut grid = Grid::new(["move", "state", "input", "stack", "by"]).align_right(&[0, 2, 3]);
    for (index, Configuration { by, state, rest, stack }) in configurations.iter().enumerate() {
        grid.row([
            index.to_string(),
            automaton.states.spell(*state),
            show::elided(automaton.inputs.names_of(rest)),
            show::elided(automaton.symbols.names_of(stack)),
            by.map(|step| automaton.show_move(step)).unwrap_or_default(),
        ]);
    }
    grid
}

fn to_json(
    automaton: &Automaton,
    configuration: &Configuration,
    budget: &Budget,
) -> Outcome<Value> {
    Ok(json::object([
        ("state", automaton.states.names[configuration.state].as_str().into()),
        ("input", json::names(automaton.inputs.names_of(configuration.rest), budget)?),
        ("stack", json::names(automaton.symbols.names_of(&configuration.stack), budget)?),
    ]))
}
