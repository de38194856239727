//! The text of an automaton in, the automaton out.

use super::automaton::{Alphabet, Automaton, Move};
use super::lines::{self, Field, Line, Word};
use super::{doubts, jflap};
use foresee_generator::diagnostic::{Diagnostic, Location, has_errors};
use foresee_generator::notations::bnf::jflap::is_xml;
use foresee_generator::notations::bnf::reading::{Options, Reading};
use foresee_generator::notations::bnf::spelling::{self, Piece};
use std::collections::{HashMap, HashSet};

const START: &str = "write `start STATE`, then what the stack starts with, as in `start q0 Z`";
const ACCEPT: &str =
    "write `accept final STATE…`, `accept empty` or `accept final STATE… and empty`";
const END: &str = "write `end SYMBOL`, as in `end $`";

/// Whether the text is meant as an automaton rather than a grammar.
pub fn is_automaton(text: &str) -> bool {
    if is_xml(text) {
        return text.contains("<type>pda<");
    }
    let is_move = |line: Piece| {
        let has_state =
            spelling::find_arrow(line.text).is_none_or(|at| line.text[..at].contains(','));
        let is_start = line.text.starts_with("start ") && !line.text.contains([':', '=']);
        has_state
            && (is_start
                || !line.text.starts_with('[')
                    && matches!(lines::read(line), Ok(Line::Moves { .. })))
    };
    lines::all(text).into_iter().take(5).any(is_move)
}

/// `empty` is a symbol that stands for ε. Gives `None` after an error.
pub fn read(
    text: &str,
    empty: Option<&str>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Automaton> {
    let options = Options { notation: None, empty: empty.map(str::to_owned) };
    let mut reading = Reading::new(&options);
    let automaton = if is_xml(text) {
        jflap::read(text, &mut reading).map_err(|error| reading.report(error)).unwrap_or_default()
    } else {
        read_lines(text, &mut reading)
    };
    let automaton = Automaton { reading: reading.summary(), ..automaton };
    let automaton = (!has_errors(&reading.diagnostics)).then_some(automaton);
    diagnostics.append(&mut reading.diagnostics);
    automaton
}

fn read_lines(text: &str, reading: &mut Reading) -> Automaton {
    let all = lines::all(text)
        .into_iter()
        .filter_map(|line| Some((line, lines::read(line).map_err(|it| reading.report(it)).ok()?)));
    let mut all: Vec<_> = all.collect();
    if let [(title, Line::Declaration(words)), _, ..] = &all[..]
        && lines::keyword(words).is_none()
        && all
            .iter()
            .any(|it| matches!(&it.1, Line::Declaration(it) if lines::keyword(it) == Some("start")))
    {
        reading.remark_title(title.text);
        all.remove(0);
    }
    let mut reader = Reader::new(&all, reading);
    for (line, words) in &all {
        let outcome = match words {
            Line::Declaration(words) => reader.declare(*line, words),
            Line::Moves { all, is_function } => {
                reading.kind = reading.kind.or(is_function.then_some("the function δ"));
                all.iter().try_for_each(|it| {
                    reader.add_move(it, reading).map_err(|it| lines::error(*line, it))
                })
            }
        };
        outcome.unwrap_or_else(|error| reading.report(error));
        reader.places.resize(reader.automaton.moves.len(), line.location());
    }
    for (keyword, help) in [("start", START), ("accept", ACCEPT)] {
        if !has_errors(&reading.diagnostics) && !reader.declarations.contains_key(keyword) {
            let message = format!("the automaton has no `{keyword}` line");
            reading.report(Diagnostic::error(Location::Whole, message).help(help));
        }
    }
    if !has_errors(&reading.diagnostics) {
        doubts::question(&reader.automaton, &reader.declarations, &reader.places, reading);
    }
    reader.automaton
}

#[derive(Default)]
struct Reader<'a> {
    automaton: Automaton,
    /// Where the lines `start`, `accept` and `end` stand.
    declarations: HashMap<String, Location>,
    moves: HashSet<Move>,
    /// The line of each move.
    places: Vec<Location>,
    /// The words for ε, beside the usual ones.
    empty: Vec<&'a str>,
    /// The stack symbols that are popped, or there from the start.
    known: HashSet<&'a str>,
    longest: usize,
}

impl<'a> Reader<'a> {
    fn new<'b: 'a>(lines: &'a [(Piece, Line)], reading: &mut Reading<'b>) -> Self {
        let (mut reader, mut moves) = (Self::default(), Vec::new());
        for (_, line) in lines {
            match line {
                Line::Moves { all, .. } => moves.extend(all),
                Line::Declaration(words) if lines::keyword(words) == Some("start") => {
                    reader.known.extend(words.iter().skip(2).map(|word| word.text.as_str()));
                }
                Line::Declaration(_) => {}
            }
        }
        reader.known.extend(moves.iter().flat_map(|it| &it[2]).map(|word| word.text.as_str()));
        reader.empty = empty_words(&moves, reading);
        reader.known.retain(|word| !spelling::is_empty_word(word) && !reader.empty.contains(word));
        reader.longest = reader.known.iter().map(|word| word.len()).max().unwrap_or(0);
        reader
    }

    fn is_empty(&self, word: &Word) -> bool {
        word.bare.is_some()
            && (spelling::is_empty_word(&word.text) || self.empty.contains(&word.text.as_str()))
    }

    fn names<'b>(&self, field: &'b [Word]) -> Vec<&'b str> {
        field.iter().filter(|word| !self.is_empty(word)).map(|word| word.text.as_str()).collect()
    }

    fn declare(&mut self, line: Piece, words: &[Word]) -> Result<(), Diagnostic> {
        let error = |message: &str, help| Diagnostic::error(line.location(), message).help(help);
        let (keyword, mut words) = (lines::keyword(words), self.names(words));
        words.splice(..words.len().min(1), [keyword.unwrap_or_default()]);
        if keyword == Some("accept") {
            words.iter_mut().for_each(|word| *word = word.trim_matches(['{', '}']));
            words.retain(|word| !word.is_empty());
        }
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
                return Err(lines::error(
                    line,
                    "this line is neither `start`, `accept`, `end` nor a move",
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

    fn add_move(
        &mut self,
        [from, input, pop, to, push]: &[Field; 5],
        reading: &mut Reading,
    ) -> Result<(), &'static str> {
        let ([from], [to]) = (&from[..], &to[..]) else {
            return Err("a move goes from one state to one state");
        };
        let (input, pop) = (self.names(input), self.names(pop));
        if input.len() > 1 {
            return Err("a move reads one input symbol, or ε");
        }
        let mut pushed = Vec::new();
        for word in push.iter().filter(|word| !self.is_empty(word)) {
            let parts = word.bare.and_then(|_| self.parts(&word.text));
            parts.iter().for_each(|parts| {
                reading.remark(format!("`{}` as `{}`", word.text, parts.join(" ")))
            });
            pushed.extend(parts.unwrap_or_else(|| vec![&word.text]));
        }
        let Automaton { states, inputs, symbols, moves, .. } = &mut self.automaton;
        let step = Move {
            from: states.add(&from.text),
            input: input.first().map(|input| inputs.add(input)),
            pop: add_all(symbols, &pop),
            to: states.add(&to.text),
            push: add_all(symbols, &pushed),
        };
        moves.extend(self.moves.insert(step.clone()).then_some(step));
        Ok(())
    }

    /// The symbols of a pushed word that nothing pops whole. All but its first character are known.
    fn parts<'b>(&self, word: &'b str) -> Option<Vec<&'b str>> {
        if self.known.contains(word) {
            return None;
        }
        // For each place from which the rest can be cut, the end of the longest symbol there.
        let mut ends = HashMap::from([(word.len(), word.len())]);
        for (at, first) in word.char_indices().rev() {
            let mut fitting = (at + 1..=word.len().min(at + self.longest.min(64))).rev();
            let end =
                fitting.find(|end| ends.contains_key(end) && self.known.contains(&word[at..*end]));
            let single = Some(first.len_utf8()).filter(|end| at == 0 && ends.contains_key(end));
            ends.extend(end.or(single).map(|end| (at, end)));
        }
        let (mut parts, mut at) = (Vec::new(), 0);
        while at < word.len() {
            let end = *ends.get(&at)?;
            parts.push(&word[at..end]);
            at = end;
        }
        (parts.len() > 1).then_some(parts)
    }
}

/// The words that stand for ε. Warns of those that might.
fn empty_words<'a, 'b: 'a>(moves: &[&'a [Field; 5]], reading: &mut Reading<'b>) -> Vec<&'a str> {
    let fields = || moves.iter().flat_map(|step| [&step[1], &step[2], &step[4]]);
    let bare = |field: &'a Field| field.iter().filter_map(|word| word.bare);
    let has_usual = fields().flat_map(bare).any(|word| spelling::is_empty_word(word.text));
    let accompanied: HashSet<_> =
        fields().filter(|it| it.len() > 1).flat_map(bare).map(|it| it.text).collect();
    let (mut empty, mut seen) = (Vec::from_iter(reading.options.empty.as_deref()), HashSet::new());
    for word in
        fields().flat_map(bare).filter(|_| reading.options.empty.is_none()).collect::<Vec<_>>()
    {
        let text = word.text;
        if spelling::is_empty_word(text) || accompanied.contains(text) || !seen.insert(text) {
            continue;
        } else if spelling::is_likely_empty(text) {
            empty.push(text);
        } else if spelling::is_doubtfully_empty(text) && !has_usual && text != "$" {
            reading.warn(
                word.location(),
                format!("`{text}` is read as a symbol, though it could be the empty string"),
                format!(
                    "pass `--empty '{text}'` or write ε if it is; for a symbol, write '{text}'"
                ),
            );
        }
    }
    empty.iter().for_each(|word| reading.remark(format!("`{word}` as the empty string")));
    empty
}

fn add_all(alphabet: &mut Alphabet, names: &[&str]) -> Vec<usize> {
    names.iter().map(|name| alphabet.add(name)).collect()
}
