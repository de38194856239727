//! The text of an automaton in, the automaton out.

use super::automaton::{Alphabet, Automaton, Move};
use super::head::{Head, Part};
use super::lines::{self, Field, Form, Line, Word};
use super::{jflap, warnings};
use foresee_generator::diagnostic::{Diagnostic, Location, has_errors};
use foresee_generator::notations::bnf::jflap::is_xml;
use foresee_generator::notations::bnf::reading::{Options, Reading};
use foresee_generator::notations::bnf::spelling::{self, Piece};
use std::collections::{HashMap, HashSet};

const START: &str = "write `start STATE`, then what the stack starts with, as in `start q0 Z`";
const ACCEPT: &str =
    "write `accept final STATE…`, `accept empty` or `accept final STATE… and empty`";
const END: &str = "write `end SYMBOL`, as in `end $`";

/// Whether the text is meant as an automaton rather than a grammar. It may have errors.
pub fn is_automaton(text: &str) -> bool {
    if is_xml(text) {
        return text.split_once("<type>").is_some_and(|it| it.1.trim_start().starts_with("pda"));
    }
    let is_rule = |line: &Piece| {
        let head = spelling::find_arrow(line.text).map(|at| &line.text[..at]);
        line.text.starts_with('[') || head.is_some_and(|it| !it.contains(','))
    };
    let is_move =
        |line: &Piece| !is_rule(line) && matches!(lines::read(*line), Ok(Line::Moves { .. }));
    // A grammar may say `start symbol S`.
    let is_start =
        |line: &Piece| line.text.starts_with("start ") && !line.text.contains([':', '=']);
    let all = lines::all(text);
    let has_rules = all.iter().any(|it| {
        is_rule(it) || !is_start(it) && it.text.contains([':', '=']) && !it.text.contains(',')
    });
    all.iter().take(16).any(|line| is_move(line) || is_start(line) && !has_rules)
}

/// `empty` is a symbol that stands for ε. Gives `None` after an error.
pub fn read(
    text: &str,
    empty: Option<&str>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Automaton> {
    let options = Options { empty: empty.map(str::to_owned), ..Options::default() };
    let options = options.or_those_in(text, diagnostics);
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
    let (mut head, mut all) = (Head::new(text), Vec::new());
    let mut filled = lines::all(text);
    if let Some(mark) = lines::strip_ends(&mut filled) {
        reading.remark(format!("`{mark}` as the end of a move"));
    }
    for line in filled {
        match head.take(line).and_then(|it| (!it).then(|| lines::read(line)).transpose()) {
            Ok(read) => all.extend(read.map(|it| (line, it))),
            Err(error) => reading.report(error),
        }
    }
    for name in head.finish().map_err(|error| reading.report(error)).unwrap_or_default() {
        reading.warn(
            name.location(),
            format!("`{}` is no part of the automaton, and is skipped", name.text),
            "the parts are `Q`, `Σ`, `Γ`, `q0`, `Z0` and `F`, or those that `M = (…)` names",
        );
    }
    let is_start =
        |it: &Line| matches!(it, Line::Declaration(it) if lines::keyword(it) == Some("start"));
    if let [(title, Line::Declaration(words)), _, ..] = &all[..]
        && lines::keyword(words).is_none()
        && (!head.parts.is_empty() || all.iter().any(|it| is_start(&it.1)))
    {
        reading.remark_title(title.text);
        all.remove(0);
    }
    let mut reader = Reader::new(&all, &head, reading);
    for (line, words) in &all {
        let outcome = match words {
            Line::Declaration(words) => reader.declare(*line, words),
            Line::Moves { all, form, unread } => {
                reading.kind = reading.kind.or(match form {
                    Form::Arrow => None,
                    Form::Function => Some("the function δ"),
                    Form::Relation => Some("the relation Δ"),
                });
                if let Some(unread) = unread {
                    let help = "a pair is `(state, pushed)`, and a comment starts with `#`";
                    reading.warn(unread.location(), "this is no pair, and is skipped", help);
                }
                all.iter().try_for_each(|it| {
                    reader.add_move(it, reading).map_err(|it| lines::error(*line, it))
                })
            }
        };
        outcome.unwrap_or_else(|error| reading.report(error));
        reader.places.resize(reader.automaton.moves.len(), line.location());
    }
    reader.take_start(&head, reading).unwrap_or_else(|error| reading.report(error));
    reader.take_acceptance(&head, reading).unwrap_or_else(|error| reading.report(error));
    for (keyword, help) in [("start", START), ("accept", ACCEPT)] {
        if !has_errors(&reading.diagnostics) && !reader.declarations.contains_key(keyword) {
            let message = format!("the automaton has no `{keyword}` line");
            reading.report(Diagnostic::error(Location::Whole, message).help(help));
        }
    }
    if !has_errors(&reading.diagnostics) {
        warnings::of_slips(&reader.automaton, &reader.declarations, &reader.places, reading);
        warnings::of_undeclared(&reader.automaton, &head, reading);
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
    /// Whether moves are written as Lewis and Papadimitriou do, who also have an acceptance of their own.
    is_relation: bool,
}

impl<'a> Reader<'a> {
    fn new<'b: 'a>(lines: &'a [(Piece, Line)], head: &'a Head, reading: &mut Reading<'b>) -> Self {
        let (mut reader, mut moves) = (Self::default(), Vec::new());
        for (_, line) in lines {
            match line {
                Line::Moves { all, form, .. } => {
                    moves.extend(all);
                    reader.is_relation |= *form == Form::Relation;
                }
                Line::Declaration(words) if lines::keyword(words) == Some("start") => {
                    reader.known.extend(words.iter().skip(2).map(|word| word.text.as_str()));
                }
                Line::Declaration(_) => {}
            }
        }
        let given = |part| head.parts.get(&part).map(|it| it.0.iter().map(|it| it.text.as_str()));
        reader.known.extend([Part::Symbols, Part::Stack].into_iter().filter_map(given).flatten());
        // With Γ given, a popped word that it lacks is cut as a pushed one is.
        if given(Part::Symbols).is_none() {
            reader.known.extend(moves.iter().flat_map(|it| &it[2]).map(|word| word.text.as_str()));
        }
        let alphabets = given(Part::Inputs).zip(given(Part::Symbols));
        let alphabets = alphabets.map(|(inputs, symbols)| Vec::from_iter(inputs.chain(symbols)));
        let is_empty = |word: &str| match &alphabets {
            Some(all) => !all.contains(&word),
            None => reader.is_relation && word == "e",
        };
        reader.empty = empty_words(&moves, &is_empty, reading);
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
            ["accept", "empty"] | ["accept", "empty", "stack"] => {
                self.automaton.needs_empty_stack = true
            }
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
        let input = self.names(input);
        if input.len() > 1 {
            return Err("a move reads one input symbol, or ε");
        }
        let (pop, pushed) = (self.symbols(pop, reading), self.symbols(push, reading));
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

    fn symbols<'b>(&self, field: &'b [Word], reading: &mut Reading) -> Vec<&'b str> {
        let mut symbols = Vec::new();
        for word in field.iter().filter(|word| !self.is_empty(word)) {
            let parts = word.bare.and_then(|_| self.parts(&word.text));
            if let Some(parts) = &parts {
                reading.remark(format!("`{}` as `{}`", word.text, parts.join(" ")));
            }
            symbols.extend(parts.unwrap_or_else(|| vec![&word.text]));
        }
        symbols
    }

    /// The first state and stack, where the head gives them or leaves only one choice.
    fn take_start(&mut self, head: &Head, reading: &mut Reading) -> Result<(), Diagnostic> {
        let line = self.declarations.get("start").copied();
        let twice = |place, line| {
            Diagnostic::error(place, "the `start` line says otherwise").also(line, "that line")
        };
        let states = head.parts.get(&Part::States).filter(|it| line.is_none() && !it.0.is_empty());
        if let Some((words, place)) = head.parts.get(&Part::Start) {
            let [state, stack @ ..] = &self.names(words)[..] else {
                return Err(Diagnostic::error(*place, "this names no state").help(START));
            };
            let start = self.automaton.states.add(state);
            if let Some(line) = line.filter(|_| start != self.automaton.start) {
                return Err(twice(*place, line));
            } else if let Some(other) = stack.iter().find(|it| !self.known.contains(**it)) {
                let message =
                    format!("an automaton has one start state, and `{other}` is a second");
                return Err(Diagnostic::error(*place, message));
            }
            self.automaton.start = start;
            self.automaton.start_stack.extend(add_all(&mut self.automaton.symbols, stack));
            self.declarations.insert("start".to_owned(), *place);
        } else if let Some((words, place)) = states {
            let message = format!("no line names the start state, so it is `{}`", words[0].text);
            reading.warn(*place, message, "write `Start state: …`");
            self.automaton.start = self.automaton.states.add(&words[0].text);
            self.declarations.insert("start".to_owned(), *place);
        }
        if let Some((words, place)) = head.parts.get(&Part::Stack) {
            let stack = self.symbols(words, reading);
            let stack = add_all(&mut self.automaton.symbols, &stack);
            let given = std::mem::replace(&mut self.automaton.start_stack, stack);
            if let Some(line) =
                line.filter(|_| !given.is_empty() && given != self.automaton.start_stack)
            {
                return Err(twice(*place, line));
            }
        } else if line.is_none() && self.automaton.start_stack.is_empty() {
            let Automaton { start, moves, symbols, .. } = &self.automaton;
            let pushed =
                moves.iter().flat_map(|it| it.push.iter().filter(|new| !it.pop.contains(new)));
            let pushed: HashSet<_> = pushed.collect();
            let first = moves.iter().filter(|it| it.from == *start).filter_map(|it| it.pop.first());
            let bottoms =
                Vec::from_iter(first.filter(|it| !pushed.contains(it)).collect::<HashSet<_>>());
            if let [&bottom] = bottoms[..] {
                reading.remark(format!("`{}` on the stack at the start", symbols.names[bottom]));
                self.automaton.start_stack = vec![bottom];
            }
        }
        Ok(())
    }

    /// With no word on it, an automaton accepts by final state, or by empty stack if it has none.
    fn take_acceptance(&mut self, head: &Head, reading: &mut Reading) -> Result<(), Diagnostic> {
        let (finals, told) = (head.parts.get(&Part::Finals), head.parts.get(&Part::Acceptance));
        let line = self.declarations.get("accept").copied();
        let tuple = head.parts.get(&Part::Stack).filter(|_| head.lacks_finals);
        let Some((_, place)) = told.or(finals).or(tuple) else { return Ok(()) };
        let names = finals.map(|it| self.names(&it.0)).unwrap_or_default();
        let mut finals = add_all(&mut self.automaton.states, &names);
        if let Some(line) = line {
            if told.is_some()
                || !self.automaton.finals.is_empty() && self.automaton.finals != finals
            {
                let error = Diagnostic::error(*place, "the `accept` line says otherwise");
                return Err(error.also(line, "that line"));
            }
            return Ok(());
        }
        let says = |word| {
            told.is_some_and(|it| it.0.iter().any(|it| it.text.to_lowercase().starts_with(word)))
        };
        let (by_stack, by_state) = match told {
            Some(_) => (says("empty") || says("null"), says("final") || says("accept")),
            None => (finals.is_empty() || self.is_relation, !finals.is_empty()),
        };
        if !by_stack && !by_state || says("or") {
            return Err(Diagnostic::error(*place, "this is no kind of acceptance").help(ACCEPT));
        } else if by_state && finals.is_empty() {
            return Err(
                Diagnostic::error(*place, "no line names a final state").help("write `F = {…}`")
            );
        }
        finals.retain(|_| by_state);
        reading.remark(match (by_state, by_stack) {
            (true, true) => "acceptance by final state and empty stack",
            (true, false) => "acceptance by final state",
            _ => "acceptance by empty stack",
        });
        (self.automaton.finals, self.automaton.needs_empty_stack) = (finals, by_stack);
        self.declarations.insert("accept".to_owned(), *place);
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

/// The words that stand for ε. Warns of those that might, unless `is_empty` knows that one does.
fn empty_words<'a, 'b: 'a>(
    moves: &[&'a [Field; 5]],
    is_empty: &dyn Fn(&str) -> bool,
    reading: &mut Reading<'b>,
) -> Vec<&'a str> {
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
        } else if spelling::is_likely_empty(text)
            || spelling::is_doubtfully_empty(text) && !has_usual && text != "$" && is_empty(text)
        {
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
