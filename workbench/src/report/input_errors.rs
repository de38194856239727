//! Whether an input is accepted, and where it goes wrong if it is not.
//!
//! The generated parser's tables judge it. A refused grammar has none, so Earley's parser does.

use crate::budget::Budget;
use crate::failure::{Failure, Outcome};
use crate::interpreter;
use crate::load::{self, Generated, Source, Subject};
use crate::show;
use crate::textbook::earley;
use foresee::Fix;
use foresee_generator::diagnostic::{Diagnostic, Location};
use std::ops::Range;

const MOST_ERRORS: usize = 20;

pub struct InputError {
    pub message: String,
    /// The message with its line of the input, as the command prints it.
    pub report: String,
    /// Bytes of the input, the main place first.
    pub places: Vec<Range<usize>>,
    /// What a button says, the bytes to replace, and their new text.
    pub fix: Option<(String, Range<usize>, String)>,
}

impl InputError {
    pub fn new(error: &Diagnostic, input: &Source) -> Self {
        let places = error.labels.iter().filter_map(|label| match label.location {
            Location::Bytes { start, end } => Some(start..end),
            _ => None,
        });
        let report = input.render(std::slice::from_ref(error), false);
        Self { message: error.message.clone(), report, places: places.collect(), fix: None }
    }
}

/// Empty if the input is accepted.
pub fn find(
    generated: &Generated,
    subject: &Subject,
    input: &Source,
    budget: &Budget,
) -> Outcome<Vec<InputError>> {
    if load::input_names_terminals(&generated.written)
        && let Err(error) = input.cut_with_places(generated.literals(), "grammar")
    {
        return Ok(vec![InputError::new(&error, input)]);
    }
    let input = &generated.check_input(Source::new(&input.name, &input.text))?;
    if generated.compiled.parser.is_none() {
        return Ok(Vec::from_iter(by_earley(subject, input, budget)?));
    }
    let interpreter = generated.interpreter()?;
    let (_, errors) = interpreter.parse(0, &input.text).map_err(|it| input.needs_rust(&it))?;
    if let Some(first) = interpreter::limit(&errors) {
        return Err(Failure::Explained(first.diagnostic().report(&input.name, &input.text)));
    }
    let errors = errors.iter().take(MOST_ERRORS).map(|error| {
        let diagnostic = error.diagnostic();
        let report = diagnostic.report(&input.name, &input.text);
        let labels = diagnostic.labels.iter().map(|(span, _)| span.range());
        let places = [diagnostic.span.range()].into_iter().chain(labels).collect();
        let fix = diagnostic.fix.map(|Fix { span, text }| {
            let old = input.text.get(span.range()).and_then(show::excerpt);
            let title = match (old, show::excerpt(text.trim())) {
                (Some(old), Some(new)) => format!("Replace `{old}` by `{new}`"),
                (Some(old), None) => format!("Remove `{old}`"),
                (None, new) => format!("Insert `{}`", new.unwrap_or_default()),
            };
            (title, span.range(), text)
        });
        InputError { message: diagnostic.message, report, places, fix }
    });
    Ok(errors.collect())
}

fn by_earley(subject: &Subject, input: &Source, budget: &Budget) -> Outcome<Option<InputError>> {
    let tokens = subject.tokens_in(input)?;
    let word: Vec<_> = tokens.iter().map_while(|(terminal, _)| *terminal).collect();
    let read = match earley::parse(&subject.grammar, &word, budget)? {
        Ok(_) if word.len() == tokens.len() => return Ok(None),
        Ok(_) => word.len(),
        Err(read) => read,
    };
    let end = tokens.last().map_or(0, |(_, place)| place.end);
    let (Range { start, end }, message) = match tokens.get(read) {
        Some((_, place)) => {
            let text = show::excerpt(&input.text[place.clone()]).unwrap_or_default();
            (place.clone(), format!("no sentence goes on with `{text}` here"))
        }
        None => (end..end, "the input ends too soon".to_owned()),
    };
    Ok(Some(InputError::new(&Diagnostic::error(Location::Bytes { start, end }, message), input)))
}
