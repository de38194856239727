use super::options::Study;
use crate::console::{self, Style};
use foresee_workbench::budget::Budget;
use foresee_workbench::failure::Outcome;
use foresee_workbench::show::format::TreeFormat;
use foresee_workbench::show::tree::Picture;
use foresee_workbench::show::{self, dot, json};
use foresee_workbench::textbook::classify::Classes;
use foresee_workbench::textbook::earley;
use foresee_workbench::textbook::grammar::{Grammar, Word};
use foresee_workbench::textbook::properties::Shortest;
use foresee_workbench::textbook::sentences::Sentences;
use serde_json::{Value, json};

/// Find a shortest sentence that has two parse trees
#[derive(clap::Args)]
#[command(after_help = "Example:\n  foresee ambiguity dangling-else.bnf --max-length 12")]
pub struct Args {
    #[command(flatten)]
    study: Study,
    /// Search the sentences of up to this many terminals
    #[arg(long, value_name = "N", default_value_t = 10)]
    max_length: usize,
    /// Print the two trees as Graphviz DOT
    #[arg(long, conflicts_with = "json")]
    dot: bool,
    /// How to print the trees
    #[arg(long, value_enum, default_value_t, conflicts_with_all = ["json", "dot"])]
    format: TreeFormat,
}

enum Finding {
    Sentence(Word),
    /// There is none of any length, for this reason.
    Never(String),
    NoneThatShort,
    /// There is no sentence at all, for this reason.
    Empty(String),
}

impl Args {
    pub fn run(self) -> Outcome {
        let (subject, budget) = &self.study.load()?;
        let grammar = &subject.grammar;
        let verdict = match self.search(grammar, budget)? {
            Finding::Sentence(sentence) => return self.show(grammar, &sentence, budget),
            Finding::Never(reason) => format!("The grammar is unambiguous: {reason}."),
            Finding::Empty(reason) => format!(
                "The language is empty: {reason}. A rule may lack the alternative that ends its recursion."
            ),
            Finding::NoneThatShort => format!(
                "No sentence of up to {} has two parse trees. A longer one may: --max-length searches further.",
                show::count(self.max_length, "terminal")
            ),
        };
        if self.study.common.json {
            console::print_json(&json!({"sentence": null}))
        } else if self.dot {
            console::note(&verdict);
            console::print(&dot::trees(&[]))
        } else if self.format != TreeFormat::Text {
            console::note(&verdict);
            console::print(&self.format.render(&[], budget)?)
        } else {
            console::print(&(verdict + "\n"))
        }
    }

    fn search(&self, grammar: &Grammar, budget: &Budget) -> Outcome<Finding> {
        if !Shortest::new(grammar).is_productive(grammar.start()) {
            let start = &grammar.rules[grammar.start()].name;
            return Ok(Finding::Empty(format!("no string of terminals is derived from {start}")));
        }
        // A quick proof, where there is one, spares the search.
        if let Some(k) =
            Classes::new(grammar, 3, &Budget::new(5)).ok().and_then(|classes| classes.least_ll())
        {
            return Ok(Finding::Never(format!("it is LL({k})")));
        }
        let mut sentences = Sentences::new(grammar, budget);
        for _ in 0..=self.max_length {
            if sentences.next_length()?.is_none() {
                return Ok(Finding::Never(
                    "it has finitely many sentences, each with one tree".to_owned(),
                ));
            } else if let Some(sentence) = sentences.ambiguous()? {
                return Ok(Finding::Sentence(sentence));
            }
        }
        Ok(Finding::NoneThatShort)
    }

    fn show(&self, grammar: &Grammar, sentence: &Word, budget: &Budget) -> Outcome {
        let forest = earley::parse(grammar, sentence, budget)?;
        let trees = forest.map_or(Ok(Vec::new()), |forest| forest.trees(grammar, 2, budget))?;
        if self.study.common.json {
            let trees = trees
                .iter()
                .map(|tree| json::tree(grammar, tree, budget))
                .collect::<Outcome<Value>>()?;
            return console::print_json(
                &json!({"sentence": json::word(grammar, sentence, budget)?, "trees": trees}),
            );
        }
        let pictures: Vec<_> = trees.iter().map(|tree| Picture::new(grammar, tree)).collect();
        if self.dot {
            return console::print(&dot::trees(&pictures));
        }
        if self.format != TreeFormat::Text {
            let sentence = grammar.show_word(sentence);
            console::note(&format!("a shortest sentence with two parse trees is `{sentence}`"));
            return console::print(&self.format.render(&pictures, budget)?);
        }
        let verdict = Style::Bad.paint("The grammar is ambiguous.");
        let mut text = format!(
            "{verdict} A shortest sentence with two parse trees:\n\n    {}\n",
            grammar.show_word(sentence)
        );
        for (index, picture) in pictures.iter().enumerate() {
            text += &format!(
                "\n{}\n{}",
                Style::Strong.paint(&format!("Tree {}", index + 1)),
                picture.render(budget)?
            );
        }
        console::print(&text)
    }
}
