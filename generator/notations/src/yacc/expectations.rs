//! Holds the conflicts that precedence leaves against `%expect`, with Bison's errors and warnings.

use super::analysis::Analysis;
use super::automaton::Automaton;
use super::conflicts::{Conflict, Resolution};
use super::file::{END, Expected, File, Symbol, TableKind};
use crate::diagnostic::{Diagnostic, Location};

/// The most symbols that are shown before a conflict.
const LONGEST_PREFIX: usize = 12;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    ShiftReduce,
    ReduceReduce,
}

impl Kind {
    /// How many of this kind Bison counts for the conflict: in all, or for one production.
    fn count(self, conflict: &Conflict, production: Option<usize>) -> usize {
        match self {
            _ if production.is_some_and(|it| conflict.reductions.binary_search(&it).is_err()) => 0,
            Self::ShiftReduce => conflict.can_shift.into(),
            Self::ReduceReduce => conflict.reductions.len() - 1,
        }
    }

    /// Where only the other kind is expected, none of this kind is.
    fn expected(self, expected: Expected, is_glr: bool) -> Option<(usize, Location)> {
        let both = [expected.shift_reduce, expected.reduce_reduce.filter(|_| is_glr)];
        both[self as usize].or(both[1 - self as usize].map(|(_, location)| (0, location)))
    }

    fn words(self, count: usize) -> String {
        let kind = if self == Self::ShiftReduce { "shift/reduce" } else { "reduce/reduce" };
        format!("{count} {kind} conflict{}", if count == 1 { "" } else { "s" })
    }
}

pub fn check(
    file: &File,
    analysis: &Analysis,
    automaton: &Automaton,
    resolution: &Resolution,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let conflicts = &resolution.conflicts;
    if let Some(location) = file.dynamic_choice.filter(|_| file.is_glr && !conflicts.is_empty()) {
        let error =
            Diagnostic::error(location, "foresee cannot choose among the parses of a GLR parser");
        diagnostics.push(error.help("take it out, convert the file, and choose with `#[prefer]`"));
    }
    let has_attributes = file.productions.iter().any(|it| !it.attributes.is_empty());
    // The numbers are those of the file's own start, and of an automaton with Bison's very states.
    let is_own_start = analysis.starts.len() == file.starts.len()
        && file.starts.iter().all(|it| analysis.starts.contains(it));
    let differs = |found: usize, wanted: usize| match file.table {
        _ if !is_own_start || has_attributes => false,
        TableKind::Lalr => found != wanted,
        TableKind::Lr1 => (found == 0) != (wanted == 0),
    };
    let of_rules = file.productions.iter().enumerate().map(|(at, it)| (Some(at), it.expected));
    for (production, expected) in [(None, file.expected)].into_iter().chain(of_rules) {
        for kind in [Kind::ShiftReduce, Kind::ReduceReduce] {
            let expected = kind.expected(expected, file.is_glr);
            if expected.is_none() && (production.is_some() || file.keeps_conflicts()) {
                continue;
            }
            let found = conflicts.iter().map(|it| kind.count(it, production)).sum();
            let first = conflicts.iter().find(|it| kind.count(it, production) > 0);
            let message = format!("Bison finds {}", kind.words(found));
            let diagnostic = match (expected, first) {
                (Some((wanted, location)), _) if differs(found, wanted) => {
                    Diagnostic::error(location, format!("{message}, where this expects {wanted}"))
                }
                (None, Some(first)) => {
                    Diagnostic::warning(file.productions[first.reductions[0]].location, message)
                }
                _ => continue,
            };
            diagnostics.push(match first {
                Some(conflict) => show(diagnostic, file, automaton, conflict, kind, found),
                None => diagnostic,
            });
        }
    }
}

fn show(
    mut diagnostic: Diagnostic,
    file: &File,
    automaton: &Automaton,
    conflict: &Conflict,
    kind: Kind,
    count: usize,
) -> Diagnostic {
    let next = match conflict.token {
        END => "the end of input".to_owned(),
        token => format!("`{}`", file.spelling(Symbol::Terminal(token))),
    };
    let place = |at: usize| file.productions[conflict.reductions[at]].location;
    let label = format!("this could end before {next}");
    diagnostic = if diagnostic.is_error() {
        diagnostic.also(place(0), label)
    } else {
        diagnostic.here(label)
    };
    let back = |&(state, _): &(usize, Symbol)| automaton.states[state].reached_by;
    let path = std::iter::successors(automaton.states[conflict.state].reached_by, back);
    let mut words: Vec<_> = path.take(LONGEST_PREFIX + 1).map(|it| file.spelling(it.1)).collect();
    words.iter_mut().skip(LONGEST_PREFIX).for_each(|word| *word = "…");
    words.reverse();
    words.extend(["•", file.spelling(Symbol::Terminal(conflict.token))]);
    diagnostic = diagnostic.footer(if count == 1 { "at" } else { "the first" }, words.join(" "));
    let (choice, help) = match kind {
        Kind::ShiftReduce => (
            "as Bison does, the parser goes on with the next token",
            format!("settle it with `%left`, `%right` or `%prec`, or write `%expect {count}`"),
        ),
        Kind::ReduceReduce => {
            diagnostic = diagnostic.also(place(1), "and so could this");
            let help = "change the rules so that the next token tells them apart";
            (
                "as Bison does, the parser takes the alternative that is written first",
                help.to_owned(),
            )
        }
    };
    if diagnostic.is_error() { diagnostic } else { diagnostic.note(choice).help(help) }
}
