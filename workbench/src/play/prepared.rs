//! The text of a question, read and analysed: all of an answer that does not depend on the input.
//! It reads no file, and runs none of the user's Rust.

use super::messages;
use super::question::Question;
use crate::budget::Budget;
use crate::failure::{Failure, Outcome};
use crate::load::{self, Generated, Source};
use crate::pda::{self, automaton::Automaton};

use crate::report::views::{self, Views};
use crate::report::{automaton, html};

use foresee_generator::diagnostic::{Diagnostic, Location};
use foresee_generator::{files, pipeline, syntax};
use serde_json::Value;
use std::path::Path;

/// The budget of one view. A page that held more would not keep up with typing.
pub fn view_budget() -> Budget {
    Budget::new(5)
}

#[derive(Default)]
pub enum Content {
    /// An error leaves nothing to show.
    #[default]
    Nothing,
    Grammar(Box<Views>),
    Automaton(Box<Automaton>),
}

#[derive(Default)]
pub struct Prepared {
    pub content: Content,
    /// As [`Views::verdicts`] gives them.
    pub verdicts: [String; 2],
    pub reading: Option<String>,
    pub diagnostics: Vec<Value>,
    /// The rules that a parse can start from.
    pub starts: Vec<String>,
}

impl Prepared {
    pub fn new(question: &Question) -> Self {
        let verdicts = [html::tag("bad", "has errors"), String::new()];
        let mut prepared = Self { verdicts, ..Self::default() };
        let content = match question.extension() {
            "pda" => prepared.automaton(question),
            _ => prepared.grammar(question),
        };
        match content {
            Ok(content) => prepared.content = content,
            Err(failure) => prepared.diagnostics.push(messages::of_failure(failure)),
        }
        prepared
    }

    fn automaton(&mut self, question: &Question) -> Outcome<Content> {
        let (source, mut diagnostics) = (Source::new("automaton.pda", &question.text), Vec::new());
        let empty = question.options().empty;
        let read = pda::read::read(&source.text, empty.as_deref(), &mut diagnostics);
        self.diagnostics = messages::of_grammar(&diagnostics, &source);
        let Some(read) = read else { return Ok(Content::Nothing) };
        self.verdicts[0] = automaton::verdict(&read, &Budget::default())?;
        self.reading.clone_from(&read.reading);
        Ok(Content::Automaton(Box::new(read)))
    }

    fn grammar(&mut self, question: &Question) -> Outcome<Content> {
        let lookahead = match question.lookahead.trim() {
            "" => None,
            text => Some(load::lookahead(text).map_err(|cause| {
                Failure::Rejected(format!("error: the lookahead cannot be `{text}`: {cause}"))
            })?),
        };
        let name = format!("grammar.{}", question.extension());
        let (mut source, mut diagnostics) = (Source::new(&name, &question.text), Vec::new());
        let Some(mut written) = read(question, &mut source, &mut diagnostics) else {
            self.diagnostics = messages::of_grammar(&diagnostics, &source);
            return Ok(Content::Nothing);
        };
        let plain = written.rules.iter().filter(|rule| rule.parameters.is_empty());
        self.starts = plain.map(|rule| rule.name.text.clone()).collect();
        if self.starts.contains(&question.start) {
            files::start_from(&mut written, &question.start).map_err(Failure::Rejected)?;
        }
        written.settings.overrule(None, lookahead);
        let compiled = pipeline::compile(&written, &mut diagnostics);
        self.diagnostics = messages::of_grammar(&diagnostics, &source);
        self.reading.clone_from(&written.reading);
        let generated = Generated { source, written, compiled, diagnostics };

        let Some(subject) = views::subject(&generated) else { return Ok(Content::Nothing) };
        let views = Views::new(generated, subject, &Budget::default(), &view_budget())?;
        self.verdicts = views.verdicts();
        Ok(Content::Grammar(Box::new(views)))
    }
}

fn read(
    question: &Question,
    source: &mut Source,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<syntax::Grammar> {
    let (options, path) = (files::CfgOptions::default(), Path::new(&source.name));
    let mut loader = files::Loader::new(&options);
    loader.tokenize = load::mend::if_faulty;
    loader.read = &|_| Err("the workbench reads no files, so paste its text here".to_owned());
    loader.notation = question.options();
    let written = if source.name.ends_with(".rs") {
        let none = || Diagnostic::error(Location::Whole, "the text holds no `grammar!`");
        let all = loader.load_rust(path, &source.text);
        let first = all.and_then(|all| all.into_iter().next().ok_or_else(none));
        let first = first.map_err(|error| diagnostics.push(error)).ok();
        first.map(|(grammar, found)| {
            diagnostics.extend(found);
            grammar
        })
    } else {
        loader.load(path, &source.text, diagnostics)
    };
    source.files = Some(loader.sources);
    written
}
