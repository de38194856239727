//! The text of a `.pda` file in, an automaton out.

use super::automaton::{Alphabet, Automaton, Move};
use foresee_generator::diagnostic::{Diagnostic, Location, has_errors};
use foresee_generator::syntax::bnf::spelling::{self, Piece};
use std::collections::{HashMap, HashSet};

const MOVE: &str = "a move looks like `q0, a, Z -> q1, X Z`: state, input, popped -> state, pushed";
const START: &str = "write `start STATE`, then what the stack starts with, as in `start q0 Z`";
const ACCEPT: &str =
    "write `accept final STATE…`, `accept empty` or `accept final STATE… and empty`";
const END: &str = "write `end SYMBOL`, as in `end $`";

/// Gives `None` after an error.
pub fn read(text: &str, diagnostics: &mut Vec<Diagnostic>) -> Option<Automaton> {
    let mut reader = Reader::default();
    let mut found: Vec<_> =
        spelling::lines(text).filter_map(|line| reader.line(line).err()).collect();
    for (keyword, help) in [("start", START), ("accept", ACCEPT)] {
        if found.is_empty() && !reader.declarations.contains_key(keyword) {
            found.push(
                Diagnostic::error(
                    Location::Whole,
                    format!("the automaton has no `{keyword}` line"),
                )
                .help(help),
            );
        }
    }
    if found.is_empty() {
        found = reader.likely_slips();
    }
    let automaton = (!has_errors(&found)).then_some(reader.automaton);
    diagnostics.append(&mut found);
    automaton
}

#[derive(Default)]
struct Reader {
    automaton: Automaton,
    /// Where the lines `start`, `accept` and `end` stand.
    declarations: HashMap<String, Location>,
    /// Where each move stands.
    places: HashMap<Move, Location>,
}

/// The words between two commas or arrows, without ε.
type Field = Vec<String>;

impl Reader {
    fn line(&mut self, line: Piece) -> Result<(), Diagnostic> {
        let error = |message: &str, help| Diagnostic::error(line.location(), message).help(help);
        let (fields, shape) = split(line)?;
        if !shape.is_empty() && (shape.contains('>') || !is_declaration(&fields[0])) {
            let step = self.read_move(&fields, &shape).map_err(|message| error(message, MOVE))?;
            if self.places.insert(step.clone(), line.location()).is_none() {
                self.automaton.moves.push(step);
            }
            return Ok(());
        }
        let words = fields.concat();
        let words: Vec<_> = words.iter().map(String::as_str).collect();
        let Automaton { states, inputs, symbols, .. } = &mut self.automaton;
        match words[..] {
            ["start", state, ref stack @ ..] => {
                (self.automaton.start, self.automaton.start_stack) =
                    (states.add(state), add_all(symbols, stack));
            }
            ["accept", "empty"] => self.automaton.needs_empty_stack = true,
            ["accept", "final", ref rest @ ..]
                if !matches!(rest, [] | ["and", "empty"] | [.., "and"]) =>
            {
                let finals = rest.strip_suffix(&["and", "empty"]);
                self.automaton.finals = add_all(states, finals.unwrap_or(rest));
                self.automaton.needs_empty_stack = finals.is_some();
            }
            ["end", marker] => self.automaton.end = Some(inputs.add(marker)),
            ["start", ..] => return Err(error("this line names no state", START)),
            ["accept", ..] => return Err(error("this is no kind of acceptance", ACCEPT)),
            ["end", ..] => return Err(error("the end marker is one symbol", END)),
            _ => {
                return Err(error(
                    "this line is neither `start`, `accept`, `end` nor a move",
                    MOVE,
                ));
            }
        }
        match self.declarations.insert(words[0].to_owned(), line.location()) {
            Some(first) => {
                let message = format!("the automaton has a second `{}` line", words[0]);
                Err(Diagnostic::error(line.location(), message).also(first, "the first"))
            }
            None => Ok(()),
        }
    }

    fn read_move(&mut self, fields: &[Field], shape: &str) -> Result<Move, &'static str> {
        let ([from, input, pop, to, push], ",,>,") = (fields, shape) else {
            return Err("a move has three parts before its arrow and two after it");
        };
        let ([from], [to]) = (&from[..], &to[..]) else {
            return Err("a move goes from one state to one state");
        };
        if input.len() > 1 {
            return Err("a move reads one input symbol, or ε");
        }
        let Automaton { states, inputs, symbols, .. } = &mut self.automaton;
        Ok(Move {
            from: states.add(from),
            input: input.first().map(|input| inputs.add(input)),
            pop: add_all(symbols, pop),
            to: states.add(to),
            push: add_all(symbols, push),
        })
    }

    /// Warns of a final state that nothing enters, and of stack symbols that run together.
    fn likely_slips(&self) -> Vec<Diagnostic> {
        let Automaton { states, symbols, moves, start, finals, start_stack, .. } = &self.automaton;
        let entered: HashSet<_> = moves.iter().map(|step| step.to).chain([*start]).collect();
        let unentered = finals.iter().filter(|state| !entered.contains(state)).map(|&state| {
            let message = format!("no move enters the final state `{}`", states.names[state]);
            Diagnostic::warning(self.declarations["accept"], message)
        });
        let name = |symbol: &usize| symbols.names[*symbol].as_str();
        let popped: HashSet<_> = moves.iter().flat_map(|step| &step.pop).map(name).collect();
        let known = |part: &str| {
            popped.contains(part) || start_stack.iter().any(|symbol| name(symbol) == part)
        };
        let is_joined = |word: &&str| !known(word) && word.split_inclusive(|_| true).all(known);
        let joined = moves.iter().find_map(|step| {
            let message = format!(
                "`{}` is read as one stack symbol",
                step.push.iter().map(name).find(is_joined)?
            );
            Some(Diagnostic::warning(self.places[step], message).help("put spaces between symbols"))
        });
        unentered.chain(joined).collect()
    }
}

fn is_declaration(field: &Field) -> bool {
    field.len() > 1 && ["start", "accept", "end"].contains(&field[0].as_str())
}

fn add_all(alphabet: &mut Alphabet, names: &[impl AsRef<str>]) -> Vec<usize> {
    names.iter().map(|name| alphabet.add(name.as_ref())).collect()
}

/// The fields of a line, and a `,` or a `>` for each comma or arrow between them.
fn split(mut rest: Piece) -> Result<(Vec<Field>, String), Diagnostic> {
    let (mut fields, mut field, mut shape) = (Vec::new(), Field::new(), String::new());
    while let Some(first) = rest.first() {
        if let Some(quoted) = rest.take_quoted() {
            field.extend(Some(quoted?.0).filter(|name| !name.is_empty()));
        } else if first == ',' || rest.take_arrow().is_some() {
            rest.take(usize::from(first == ','));
            shape.push(if first == ',' { ',' } else { '>' });
            fields.push(std::mem::take(&mut field));
        } else {
            let word = { rest }.take_until(|c| c == ',' || spelling::is_blank(c)).text;
            let word = rest.take(spelling::find_arrow(word).unwrap_or(word.len())).text;
            field.extend((!spelling::is_empty_word(word)).then(|| spelling::normalize(word)));
        }
        rest.skip_blanks();
    }
    fields.push(field);
    Ok((fields, shape))
}
