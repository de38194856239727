use super::options::{Study, Tables};
use crate::console;
use foresee_workbench::budget::Budget;
use foresee_workbench::failure::Outcome;
use foresee_workbench::show::format::TableFormat;
use foresee_workbench::show::grid::Grid;
use foresee_workbench::show::{self, json};
use foresee_workbench::textbook::grammar::Grammar;
use foresee_workbench::textbook::properties::{self, Shortest};
use foresee_workbench::textbook::rounds::{Addition, Rounds, Sweeps};
use foresee_workbench::textbook::sets::{Horizon, Sets, Words};
use serde_json::Value;

/// Print the nullable rules, FIRST, FOLLOW and each alternative's lookahead set
#[derive(clap::Args)]
#[command(after_help = "Example:\n  foresee sets expression.bnf -k 2")]
pub struct Args {
    #[command(flatten)]
    study: Study,
    /// The length of a lookahead
    #[arg(short, value_name = "N", default_value_t = 1)]
    k: usize,
    /// First show each round of FIRST and FOLLOW, with the production that added each token
    #[arg(long)]
    steps: bool,
    #[command(flatten)]
    tables: Tables,
}

impl Args {
    pub fn run(self) -> Outcome {
        let (subject, budget) = &self.study.load_for_sets()?;
        let grammar = &subject.grammar;

        let sets = Sets::new(grammar, Horizon::Length(self.k), budget)?;
        let predict = (0..grammar.rules.len()).map(|rule| sets.predict(grammar, rule, budget));
        let predict = predict.collect::<Outcome<Vec<_>>>()?;
        let has_useless = properties::useful(grammar, &Shortest::new(grammar)).contains(&false);
        let rounds = (self.steps || has_useless)
            .then(|| Rounds::new(grammar, self.k, budget))
            .transpose()?;
        if let Some(rounds) = &rounds {
            show::rounds::difference(grammar, self.k, &sets, rounds, budget)?
                .inspect(|it| console::note(it));
        }
        let shown = rounds
            .iter()
            .filter(|_| self.steps)
            .flat_map(|it| [("FIRST", &it.first), ("FOLLOW", &it.follow)]);
        if self.study.common.json {
            let mut value = self.json(grammar, &sets, &predict, budget)?;
            for (name, sweeps) in shown {
                value["steps"][name.to_lowercase()] = rounds_json(grammar, sweeps, budget)?;
            }
            return console::print_json(&value);
        }
        let mut text = String::new();
        for (name, sweeps) in shown {
            let mut grid = Grid::new(show::rounds::HEADING).align_right(&[0]);
            show::rounds::rows(grammar, name, self.k, sweeps, budget)?
                .into_iter()
                .for_each(|row| grid.row(row));
            text += &(grid.render_as(self.tables.format, budget)? + "\n");
        }
        console::print(&(text + &self.text(grammar, &sets, &predict, budget)?))
    }

    fn json(
        &self,
        grammar: &Grammar,
        sets: &Sets,
        predict: &[Vec<Words>],
        budget: &Budget,
    ) -> Outcome<Value> {
        let by_rule = |value: &dyn Fn(usize) -> Outcome<Value>| -> Outcome<Value> {
            grammar
                .rules
                .iter()
                .enumerate()
                .map(|(index, rule)| Ok((&rule.name, value(index)?)))
                .collect()
        };
        let set = |words: &Words| json::lookaheads(grammar, words, budget);
        Ok(json::object([
            ("k", self.k.into()),
            (
                "nullable",
                json::rules(
                    grammar,
                    (0..grammar.rules.len()).filter(|&rule| sets.is_nullable(rule)),
                ),
            ),
            ("first", by_rule(&|rule| set(&sets.first[rule]))?),
            ("follow", by_rule(&|rule| set(&sets.follow[rule]))?),
            ("lookahead", by_rule(&|rule| predict[rule].iter().map(set).collect())?),
        ]))
    }

    fn text(
        &self,
        grammar: &Grammar,
        sets: &Sets,
        predict: &[Vec<Words>],
        budget: &Budget,
    ) -> Outcome<String> {
        let (first, follow) = (show::indexed("FIRST", self.k), show::indexed("FOLLOW", self.k));
        let (mut by_rule, mut list) =
            (Grid::new(["rule", "nullable", &first, &follow]), String::new());
        for (index, rule) in grammar.rules.iter().enumerate() {
            let (name, nullable) = (&rule.name, if sets.is_nullable(index) { "yes" } else { "no" });
            let firsts = show::set(grammar, &sets.first[index], budget)?;
            let follows = show::set(grammar, &sets.follow[index], budget)?;
            list += &format!(
                "nullable({name}) = {nullable}\n{first}({name}) = {firsts}\n{follow}({name}) = {follows}\n\n"
            );
            by_rule.row([name.clone(), nullable.to_owned(), firsts, follows]);
        }
        let mut by_alternative = Grid::new(["alternative", "lookahead"]);
        for (production, _) in grammar.productions() {
            let words = &predict[production.rule][production.alternative];
            by_alternative
                .row([grammar.show_production(production), show::set(grammar, words, budget)?]);
        }
        let format = self.tables.format;
        let is_grid = by_rule.fits() || format != TableFormat::Text;
        let rules = if is_grid { by_rule.render_as(format, budget)? + "\n" } else { list };
        Ok(rules + &by_alternative.render_as(format, budget)?)
    }
}

fn rounds_json(grammar: &Grammar, sweeps: &Sweeps, budget: &Budget) -> Outcome<Value> {
    let addition = |it: &Addition| {
        let production = it.production.map(|it| json::production(grammar, it, budget));
        Ok(json::object([
            ("rule", grammar.rules[it.rule].name.as_str().into()),
            ("added", json::lookaheads(grammar, &it.words, budget)?),
            ("production", production.transpose()?.into()),
        ]))
    };
    sweeps
        .rounds
        .iter()
        .map(|round| round.iter().map(addition).collect::<Outcome<Value>>())
        .collect()
}
