use super::options::Common;
use crate::console::{self, Style};
use crate::load::{self, Definition, DefinitionArgs, Subject};
use foresee_generator::files;
use foresee_generator::syntax::{self, ElementKind, Fixity};
use foresee_workbench::budget::Budget;
use foresee_workbench::failure::{Failure, Outcome};
use foresee_workbench::pda::to_grammar::to_grammar;
use foresee_workbench::show::{self, json};
use foresee_workbench::textbook::compare::{Difference, Pair};
use foresee_workbench::textbook::grammar::Grammar;
use serde_json::json;
use std::path::{Path, PathBuf};

/// Find a shortest sentence that only one of two grammars or automata has
#[derive(clap::Args)]
#[command(after_help = "\
Exit status: 0 if there is none that short, 1 if there is one, 2 if there is no answer.

Example:
  foresee compare model.bnf answer.pda --max-length 12")]
pub struct Args {
    /// A grammar or an automaton
    #[arg(value_name = "A")]
    first: PathBuf,
    /// Another
    #[arg(value_name = "B")]
    second: PathBuf,
    /// Search the sentences of up to this many terminals
    #[arg(long, value_name = "N", default_value_t = 10)]
    max_length: usize,
    #[command(flatten)]
    reading: DefinitionArgs,
    #[command(flatten)]
    common: Common,
}

impl Args {
    pub fn run(self) -> Outcome {
        let budget = &self.common.budget();
        let pair = Pair::new([&self.load(&self.first, budget)?, &self.load(&self.second, budget)?]);
        let (grammar, names) =
            (&pair.0[0], [&self.first, &self.second].map(|it| files::name_of(it)));
        for (name, own) in names.iter().zip(pair.own_terminals()).filter(|it| !it.1.is_empty()) {
            let own = show::elided(own.iter().map(|&it| grammar.spell_ahead(it)));
            console::note(&format!("only {name} has sentences with these terminals: {own}"));
        }
        let Some(Difference { sentence, side }) = pair.difference(self.max_length, budget)? else {
            return if self.common.json {
                console::print_json(&json!({"sentence": null}))
            } else {
                console::print(&format!(
                    "Both have the same sentences of up to {}. Longer ones may differ: --max-length searches further.\n",
                    show::count(self.max_length, "terminal")
                ))
            };
        };
        if self.common.json {
            let (sentence, side) =
                (json::word(grammar, &sentence, budget)?, ["first", "second"][side]);
            console::print_json(&json!({"sentence": sentence, "in": side}))?;
        } else {
            console::print(&format!(
                "{} A shortest sentence that {} has, and {} has not:\n\n    {}\n",
                Style::Bad.paint("The languages differ."),
                names[side],
                names[1 - side],
                grammar.show_word(&sentence)
            ))?;
        }
        Err(Failure::Reported)
    }

    fn load(&self, path: &Path, budget: &Budget) -> Outcome<Grammar> {
        let grammar = self.reading.read(path).and_then(|definition| match definition {
            Definition::Automaton(automaton) => to_grammar(&automaton, false, budget),
            Definition::Grammar(source, written, mut diagnostics) => {
                if restricts_its_productions(&written) {
                    let name = &source.name;
                    console::warn(&format!(
                        "{name} is compared by its productions alone, so it may reject a sentence that they derive"
                    ));
                }
                let subject = Subject::from_written(&written, &mut diagnostics);
                load::report(&source, &diagnostics).map(|()| subject.grammar)
            }
        });
        // Status 1 says that the languages differ, so a file with a mistake must not give it.
        grammar.map_err(|failure| match failure {
            Failure::Explained(text) => {
                console::remark(&text);
                unreadable(path)
            }
            Failure::Reported => unreadable(path),
            Failure::Rejected(message) => Failure::Unable(message),
            failure => failure,
        })
    }
}

/// Whether it has a `&x`, a `!x`, a predicate or a non-associative operator. A yacc file gets those from its conflicts.
fn restricts_its_productions(written: &syntax::Grammar) -> bool {
    let disambiguated = written.disambiguated(&mut Vec::new());
    let rules = &disambiguated.as_ref().unwrap_or(written).rules;
    let mut restricts = rules.iter().flat_map(|rule| &rule.alternatives).any(|it| {
        it.predicate.is_some() || it.operator.is_some_and(|it| it.fixity == Fixity::Nonassoc)
    });
    for rule in rules {
        syntax::each_element(&rule.alternatives, &mut |element| {
            restricts |= matches!(element.kind, ElementKind::Ahead { .. });
        });
    }
    restricts
}

fn unreadable(path: &Path) -> Failure {
    Failure::Unable(format!("{} has a mistake, so nothing was compared", files::name_of(path)))
}
