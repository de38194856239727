//! The real parser's moves on an input, told in a textbook's words.

pub mod walk;

use crate::budget::Budget;
use crate::failure::{Failure, Outcome};
use crate::interpreter::{Event, Interpreter};
use crate::load::{Generated, Source};
use crate::show::{self, moves};
use crate::textbook::grammar::{END, Grammar, Production, Symbol, Terminal};
use crate::textbook::lowered::{self, Plain};
use crate::textbook::machine::{self, Move};
use foresee_generator::lower::TokenId;
use walk::{Step, Walk};

/// More events than any budget that fits in memory pays for.
const MOST_EVENTS: usize = 20_000_000;

pub struct Replay {
    /// The rules as they were rewritten.
    pub grammar: Grammar,
    pub walk: Walk,
}

impl Replay {
    pub fn new(
        generated: &Generated,
        interpreter: &Interpreter,
        entry: usize,
        input: &Source,
        budget: &Budget,
    ) -> Outcome<Self> {
        let (written, parser) = (
            &generated.compiled.grammar,
            generated.compiled.parser.as_ref().ok_or(Failure::Reported)?,
        );
        let Plain { mut grammar, terminals } = lowered::rewritten(written, parser);
        grammar.entries.swap(0, entry);
        let (_, errors) =
            interpreter.parse(entry, &input.text).map_err(|reason| input.needs_rust(&reason))?;
        let lexer =
            interpreter.lexer(entry, &*input.text).map_err(|reason| input.needs_rust(&reason))?;
        let tokens = Vec::from_iter(crate::interpreter::lexing::tokens(lexer));
        let word: Vec<_> = tokens
            .iter()
            .map(|token| terminals.get(&TokenId(token.kind.into())).copied())
            .collect();
        let texts = tokens.iter().map(|token| {
            show::token_text(
                &written[TokenId(token.kind.into())],
                &input.text[token.start..token.end],
            )
        });
        let walk = Walk { tokens: texts.collect(), terminals: word, steps: Vec::new() };
        let mut writer = StepWriter {
            grammar: &grammar,
            budget,
            walk,
            stack: vec![Symbol::of_rule(grammar.start())],
            read: 0,
        };
        for event in interpreter.events(entry, &tokens, MOST_EVENTS) {
            match event {
                Event::Expand { rule, alternative } => {
                    writer.expand(Production { rule, alternative })?
                }
                Event::Match => writer.read()?,
            }
        }
        match errors.first() {
            None => writer.push(Move::Accept)?,
            Some(error) => writer.walk.steps.push(Step {
                action: Move::GiveUp,
                read: writer.read,
                text: error.to_string(),
            }),
        }
        let walk = writer.walk;
        Ok(Self { grammar, walk })
    }
}

struct StepWriter<'a> {
    grammar: &'a Grammar,
    budget: &'a Budget,
    walk: Walk,
    stack: Vec<Symbol>,
    read: usize,
}

impl StepWriter<'_> {
    fn next(&self) -> Option<Terminal> {
        self.walk.terminals.get(self.read).copied().unwrap_or(Some(END))
    }

    fn push(&mut self, action: Move) -> Outcome {
        let text = moves::plain(self.grammar, &action).unwrap_or_default();
        self.budget.store(8 * Budget::ENTRY + text.len())?;
        self.walk.steps.push(Step { action, read: self.read, text });
        Ok(())
    }

    fn expand(&mut self, production: Production) -> Outcome {
        machine::expand(self.grammar, &mut self.stack, production);
        self.push(Move::Expand(production))
    }

    fn read(&mut self) -> Outcome {
        let next = self.next().unwrap_or(END);
        // A token that others may stand for is a rule here.
        if let Some(rule) = self.stack.last().and_then(|top| top.rule())
            && let Some((production, _)) =
                self.grammar.alternatives(rule).find(|(_, body)| *body == [Symbol::Terminal(next)])
        {
            self.expand(production)?;
        }
        self.stack.pop();
        self.push(Move::Match(next))?;
        self.read += 1;
        Ok(())
    }
}
