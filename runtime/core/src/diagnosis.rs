//! The first error in a text that has failed to parse.
//!
//! The text is read once more, by the recognizer and without actions. The error is at the first token that
//! no valid input has there, and its list is exactly the tokens that some valid input does have.

use crate::error::{
    Detail, Error, Evidence, Fault, Found, LONGEST_LIST, LongLists, Message, OpenToken,
};
use crate::recognizer::{ConfigSet, Recognizer, Terminal};
use crate::source::{Source, Text};
use crate::tables::Tables;
use crate::token::{Flaw, Kind, Lexer, Token, next_numbered};
use crate::tuning::{BATCH, WINDOW};
use alloc::boxed::Box;
use alloc::vec::Vec;

/// A lexer, for code that is compiled once.
pub trait TokenSource {
    /// The next token, with its flaw if it is invalid.
    fn next(&mut self) -> (Token<u16>, Option<Flaw>);

    /// [`Lexer::runs_out`].
    fn runs_out(&self, start: usize, each: &mut dyn FnMut(u16, bool)) -> bool;
}

struct Erased<L>(L);

impl<'input, L: Lexer<'input>> TokenSource for Erased<L> {
    fn next(&mut self) -> (Token<u16>, Option<Flaw>) {
        let token = next_numbered(&mut self.0);
        (token, (token.kind == u16::INVALID).then(|| self.0.flaw()))
    }

    fn runs_out(&self, start: usize, each: &mut dyn FnMut(u16, bool)) -> bool {
        self.0.runs_out(start, each)
    }
}

/// `outcomes` is what the predicates said, in order.
#[cold]
pub fn diagnose<'input, E>(
    tables: &'static Tables<'static>,
    entry: usize,
    lexer: impl Lexer<'input>,
    outcomes: &[bool],
) -> Error<E> {
    let (source, mut recognizer) = (lexer.source().erased(), Recognizer::new(tables));
    let mut last = usize::MAX;
    if let Some(replay) = tables.replay {
        let mut again = lexer.restart();
        let next = &mut || next_numbered(&mut again);
        last = replay(tables, entry, next, outcomes, &mut recognizer.answers);
    }
    let mut lexer = Erased(lexer);
    // Only a lexer that gives other tokens the second time leaves no error.
    let Some((error, mut evidence)) = first_error(recognizer, entry, source, &mut lexer, last)
    else {
        return Error::unrepeatable();
    };
    if let Some(lenient) = lexer.0.closing_brackets() {
        reconsider(&mut evidence, source, &mut Erased(lenient));
    }
    let error = error.with_detail(evidence.map_or(Detail::None, Detail::Evidence));
    error.with_action(|| None).unwrap_or_else(Error::unrepeatable).located(source)
}

/// Takes the evidence from the tokens of [`Lexer::closing_brackets`], in which a repair can be found.
pub fn reconsider(
    evidence: &mut Option<Box<Evidence>>,
    source: Source,
    lexer: &mut dyn TokenSource,
) {
    let Some(&Evidence { tables, entry, fault: Fault { is_long, open_token: None, .. }, .. }) =
        evidence.as_deref()
    else {
        return;
    };
    if let Some((_, Some(mut better))) =
        first_error(Recognizer::new(tables), entry, source, lexer, usize::MAX)
    {
        better.fault.is_long = is_long;
        *evidence = Some(better);
    }
}

/// The error is known to be no later than the token with the number `last`. One of syntax has evidence.
pub fn first_error<'t>(
    recognizer: Recognizer<'t>,
    entry: usize,
    source: Source,
    lexer: &mut dyn TokenSource,
    last: usize,
) -> Option<(Error<()>, Option<Box<Evidence<'t>>>)> {
    let (tables, (expected, tokens, snapshots, text)) = (recognizer.tables, Default::default());
    let fault = Fault {
        expected,
        message: Message::Plain("".into()),
        is_long: false,
        is_chained: false,
        open_token: None,
        is_broken_token: false,
    };
    let [first, number, offset] = [0; 3];
    let mut evidence = Box::new(Evidence {
        tables,
        entry,
        recognizer,
        tokens,
        first,
        number,
        snapshots,
        text,
        offset,
        fault,
    });
    let error = gather(&mut evidence, source, lexer, last)?;
    Some((error, (!evidence.recognizer.is_exhausted()).then_some(evidence)))
}

fn gather(
    evidence: &mut Evidence,
    source: Source,
    lexer: &mut dyn TokenSource,
    last: usize,
) -> Option<Error<()>> {
    let Evidence { recognizer, tokens, snapshots, .. } = evidence;
    let (mut snapshot, mut first) = (recognizer.start(evidence.entry), 0);
    let mut batch = Vec::new();
    snapshots.push(snapshot);
    let (prefix, number, flaw) = loop {
        let ((token, flaw), number) = (lexer.next(), first + tokens.len());
        tokens.push(token);
        if number != last {
            batch.push(Terminal { kind: token.kind, number });
            if batch.len() < BATCH && token.kind != u16::EOF && flaw.is_none() {
                continue;
            }
        }
        let (prefix, read) = recognizer.read_all(snapshot, &batch);
        if read < batch.len() || number == last {
            break (prefix, first + BATCH * (snapshots.len() - 1) + read, flaw);
        } else if token.kind == u16::EOF {
            return None;
        } else if read == BATCH {
            snapshots.push(prefix);
            if tokens.len() == 2 * WINDOW {
                drop_front(tokens, WINDOW);
                drop_front(snapshots, WINDOW / BATCH);
                first += WINDOW;
            }
            recognizer.collect_garbage(&mut *snapshots);
            snapshot = *snapshots.last()?;
            batch.clear();
        }
    };
    let at = number - first;
    let recent = tokens.get(at.saturating_sub(2)..=at)?;
    let token = *recent.last()?;
    if recognizer.is_exhausted() {
        return Some(Error::unlocated_too_ambiguous(token.span()));
    }
    let misfit =
        Misfit { prefix, number, recent, flaw: flaw.filter(|_| token.kind == u16::INVALID) };
    let (expected, runs_out) =
        (expected(recognizer, prefix), &|at, each: &mut dyn FnMut(u16, bool)| {
            lexer.runs_out(at, each)
        });
    let error;
    (error, evidence.fault) = syntax_error(recognizer, source, expected, misfit, runs_out);
    while tokens.len() <= at + WINDOW + BATCH && tokens.last()?.kind != u16::EOF {
        tokens.push(lexer.next().0);
    }
    let offset = if first == 0 { 0 } else { tokens.first()?.start };
    evidence.text = source.bytes().get(offset..tokens.last()?.end).unwrap_or_default().to_vec();
    (evidence.first, evidence.number, evidence.offset) = (first, number, offset);
    Some(error)
}

fn drop_front<T: Copy>(items: &mut Vec<T>, count: usize) {
    items.copy_within(count.., 0);
    items.truncate(items.len() - count);
}

/// A token that does not fit.
pub struct Misfit<'a> {
    /// The state before it.
    pub prefix: ConfigSet,
    pub number: usize,
    /// Up to two tokens before it, and then itself.
    pub recent: &'a [Token<u16>],
    pub flaw: Option<Flaw>,
}

/// [`Lexer::runs_out`].
pub type RunsOut<'a> = &'a dyn Fn(usize, &mut dyn FnMut(u16, bool)) -> bool;

pub fn syntax_error(
    recognizer: &mut Recognizer,
    source: Source,
    expected: Vec<u16>,
    Misfit { prefix, number, recent, flaw }: Misfit,
    runs_out: RunsOut,
) -> (Error<()>, Fault) {
    let (tables, text, token) = (recognizer.tables, source.bytes(), recent[recent.len() - 1]);
    let (mut is_incomplete, mut open_token, mut is_in_skipped) =
        (token.start == text.len(), None, false);
    match flaw {
        Some(Flaw::Unended(_)) => is_incomplete = true,
        Some(Flaw::Unfinished { token: None, at }) => is_incomplete |= at == text.len(),
        Some(Flaw::Unfinished { token: Some(kind), at }) => {
            if matches!(text.get(at), None | Some(b'\n' | b'\r')) && tables.literal(kind).is_none()
            {
                open_token = Some(OpenToken { start: token.start, kind, takes_rest: false });
            }
            is_incomplete |= at == text.len() && recognizer.fits(prefix, kind);
        }
        Some(_) => {}
        // The blocks that are open at the end of the text close before its last blank lines.
        None if token.start == token.end
            && text.get(token.start.wrapping_sub(1)) == Some(&b'\n') =>
        {
            is_incomplete |= text.iter().skip(token.end).all(u8::is_ascii_whitespace);
        }
        None => {}
    }
    // A token that breaks off may have been read as shorter ones, as `/*` is.
    for (distance, &Token { start, end, .. }) in recent.iter().rev().enumerate() {
        if text.iter().take(end).skip(start).all(u8::is_ascii_whitespace) {
            continue;
        }
        let mut last = None;
        let is_unfinished = runs_out(start, &mut |kind, is_skipped| {
            is_incomplete |= is_skipped || distance > 0 || recognizer.fits(prefix, kind);
            last = Some((kind, is_skipped));
        });
        if let Some((kind, is_skipped)) = last
            && is_unfinished
            && start + 1 < text.len()
            && tables.literal(kind).is_none()
        {
            (open_token, is_in_skipped) =
                (Some(OpenToken { start, kind, takes_rest: true }), is_skipped);
        }
    }
    let is_chained = recognizer.is_chained(prefix, Terminal { kind: token.kind, number });
    let is_refused = tables.replay.is_some() && recognizer.fits(prefix, token.kind);
    let test = if tables.has_predicates { "a predicate" } else { "a `&` or `!` in the grammar" };
    let refused_by = is_refused.then_some(test);
    let is_broken_token = matches!(flaw, Some(Flaw::Unfinished { token: Some(kind), .. }) if tables.literal(kind).is_none());
    let found = Found { token, flaw, is_chained, refused_by, is_in_skipped };
    let (error, message) =
        Error::unlocated_syntax(source, tables.names, &expected, found, is_incomplete);
    let is_long = error.expected().len() > LONGEST_LIST;
    (error, Fault { expected, message, is_long, is_chained, open_token, is_broken_token })
}

/// The kinds that fit, in the order of [`Error::expected`].
pub fn expected(recognizer: &mut Recognizer, prefix: ConfigSet) -> Vec<u16> {
    let mut expected = recognizer.expected(prefix);
    if expected.first() == Some(&u16::EOF) {
        expected.remove(0);
        expected.push(u16::EOF);
    }
    if let Some(code) = LongLists::of(recognizer.tables) {
        (code.reorder)(recognizer, prefix, &mut expected);
    }
    expected
}
