use super::options::Study;
use crate::console;
use foresee_workbench::budget::Budget;
use foresee_workbench::failure::Outcome;
use foresee_workbench::show::json;
use foresee_workbench::textbook::grammar::{Grammar, Symbol, Word};
use foresee_workbench::textbook::properties::Shortest;
use foresee_workbench::textbook::random;
use foresee_workbench::textbook::sentences::Sentences;

/// How much longer than the shortest a random sentence may be, unless `--max-length` says.
const SPARE_LENGTH: usize = 20;

/// Print every short sentence, or random ones
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  foresee sample balanced.bnf --max-length 6\n  foresee sample expression.bnf --random 5 --seed 1"
)]
pub struct Args {
    #[command(flatten)]
    study: Study,
    /// The most terminals in a sentence
    #[arg(long, value_name = "N", required_unless_present = "random")]
    max_length: Option<usize>,
    /// Print this many random sentences, not all
    #[arg(long, value_name = "COUNT")]
    random: Option<usize>,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "S", default_value_t = 0, requires = "random")]
    seed: u64,
}

impl Args {
    pub fn run(self) -> Outcome {
        let (subject, budget) = &self.study.load()?;
        let (grammar, shortest) = (&subject.grammar, Shortest::new(&subject.grammar));
        let least = shortest.length(&[Symbol::of_rule(grammar.start())]);
        let max_length = self.max_length.unwrap_or(least.unwrap_or(0).saturating_add(SPARE_LENGTH));
        let sentences = match (least, self.random) {
            (None, _) => none("the grammar derives no sentence"),
            (Some(least), _) if least > max_length => {
                none(&format!("the shortest sentence has length {least}"))
            }
            (_, None) => every(grammar, max_length, budget)?,
            (_, Some(count)) => {
                let mut numbers = fastrand::Rng::with_seed(self.seed);
                let sentences = (0..count).map(|_| {
                    random::sentence(grammar, &shortest, max_length, &mut numbers, budget)
                });
                sentences.collect::<Outcome<_>>()?
            }
        };
        if self.study.common.json {
            let sentences =
                sentences.into_iter().map(|sentence| json::word(grammar, &sentence, budget));
            return console::print_json(&json::object([(
                "sentences",
                sentences.collect::<Outcome<_>>()?,
            )]));
        }
        console::print(
            &sentences
                .iter()
                .map(|sentence| grammar.show_word(sentence) + "\n")
                .collect::<String>(),
        )
    }
}

fn none(reason: &str) -> Vec<Word> {
    console::note(reason);
    Vec::new()
}

fn every(grammar: &Grammar, max_length: usize, budget: &Budget) -> Outcome<Vec<Word>> {
    let (mut search, mut all) = (Sentences::new(grammar, budget), Vec::new());
    for _ in 0..=max_length {
        let Some(sentences) = search.next_length()? else { break };
        all.extend(sentences);
    }
    Ok(all)
}
