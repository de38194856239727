//! Words one error: its message, labels, help and fix, from the tokens around it and their best repair.

use super::chart::{self, Chart};
use super::slip::Slip;
use super::{constructs, fix};
use crate::error::{Fault, Message, one_of, quoted};
use crate::outline::Symbol;
use crate::repair::{Bracket, Edit, Repair, Stream, stray_comma};
use crate::source::escaped;
use crate::token::{Kind, SKIPPED};
use crate::tuning::{CONTEXT, HELP_CONTEXT};
use crate::{Diagnostic, Span};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// The innermost open pairs that a diagnostic looks at.
const MOST_OPEN_PAIRS: usize = 8;

/// Where in a stream an error is.
#[derive(Clone, Copy)]
pub struct Site {
    pub entry: usize,
    /// The number of the token that does not fit, and the index that its piece would have.
    pub number: usize,
    pub index: usize,
    /// How many tokens before it are read again, to find the constructs that are open.
    pub context: usize,
}

/// An error, with all that is known of it.
pub struct Scene<'a, 't, 'h> {
    stream: &'a mut Stream<'t, 'h>,
    site: Site,
    fault: &'a Fault,
    /// The repair, if it is probable, and what it says that the slip was.
    cause: Option<(Edit, Slip)>,
    chart: Option<Chart<'t>>,
    /// The grammar's `#[help]` for this error.
    own_help: Option<&'t str>,
}

impl<'a, 't, 'h> Scene<'a, 't, 'h> {
    pub fn new(
        stream: &'a mut Stream<'t, 'h>,
        site: Site,
        fault: &'a Fault,
        repair: Option<&Repair>,
    ) -> Self {
        let is_open_to_guesses = fault.open_token.is_none() && !fault.is_chained;
        let edit =
            repair.filter(|it| it.is_probable && is_open_to_guesses).map(|it| it.edit.clone());
        // Where an item seems to be missing, the likelier slip is the `,` before it.
        let inserts_here = |it: &Repair| it.edit.from == site.number && it.edit.to == site.number;
        // Only recovery has an edit for every error, so one that is a mere guess must not count.
        let lacks_item = stream.next == site.number
            && repair.is_none_or(|it| !it.is_probable || inserts_here(it));
        let edit = lacks_item.then(|| stray_comma(stream)).flatten().or(edit);
        let mut cause =
            edit.and_then(|edit| Slip::of(stream, &edit, fault).map(|slip| (edit, slip)));
        let chart = stream.tables.outline.and_then(|outline| {
            let chart = |context: usize| {
                let from = site.index.saturating_sub(context).max(stream.first());
                let kinds =
                    Vec::from_iter((from..site.index).map(|index| stream.piece(index).kind));
                Chart::new(stream.tables, &kinds, (from == 0).then_some(site.entry))
            };
            // A help belongs to one place in the grammar, which only a longer stretch can tell from its like.
            let near = chart(site.context)?;
            let is_help = |item: &chart::Item| matches!(outline.symbol(item.at), Symbol::Help(_));
            let is_unsure = site.index > site.context
                && site.context == CONTEXT
                && near.items.iter().any(is_help);
            is_unsure.then(|| chart(HELP_CONTEXT)).flatten().or(Some(near))
        });
        let missing = cause.as_ref().and_then(|(edit, _)| edit.kinds.first().copied());
        let own = chart.as_ref().and_then(|it| constructs::help(it, &fault.expected, missing));
        // The help and the fix must not point different ways.
        let own_help = match (own, &cause) {
            (_, Some((_, Slip::Misspelt(_)))) | (Some((_, false)), Some((_, Slip::Missing(_)))) => {
                None
            }
            (Some((text, false)), Some((_, Slip::Wrong(_)))) => {
                cause = None;
                Some(text)
            }
            _ => own.map(|(text, _)| text),
        };
        Self { stream, site, fault, cause, chart, own_help }
    }

    /// `listing` is the message with every expected token.
    pub fn diagnostic(&mut self, listing: String) -> Diagnostic {
        let (message, found) = (self.message(), self.stream.tokens.at(self.site.number).span());
        let speaks_of_cause = message.is_some() && self.fault.is_long;
        let mut diagnostic = Diagnostic::new(message.unwrap_or(listing), found);
        if self.fault.open_token.is_some() {
            self.mark_open_token(&mut diagnostic);
        } else if let Some((edit, slip)) = self.cause.clone() {
            self.suggest(&edit, &slip, &mut diagnostic);
            let is_replaced = matches!(slip, Slip::Misspelt(_) | Slip::Wrong(_));
            self.point_at_cause(&edit, speaks_of_cause || is_replaced, &mut diagnostic);
        } else if self.stream.tokens.kind(self.site.number) == u16::EOF {
            for skipped in 0..MOST_OPEN_PAIRS {
                let opener = self.mark_unclosed(self.site.index, skipped, &mut diagnostic);
                if opener.is_none_or(|it| self.stream.tokens.is_blank(it))
                    || !diagnostic.labels.is_empty()
                {
                    break;
                }
            }
        }
        if let Some(own) = self.own_help
            && let Some(usual) = diagnostic.help.replace(own.into())
            && let Some(fix) =
                diagnostic.fix.as_ref().filter(|it| !it.span.touches(diagnostic.span))
        {
            diagnostic.labels.push((fix.span, usual));
        }
        diagnostic
    }

    /// The message, unless it is to stay the list of the expected tokens.
    pub(super) fn message(&mut self) -> Option<String> {
        let Fault { message: Message::Found(found), expected, is_long, open_token, .. } =
            self.fault
        else {
            return None;
        };
        let tables = self.stream.tables;
        if let Some(open) = open_token.filter(|_| *is_long) {
            let (start, name) = (self.shown(self.opening(open.start)), self.name_of_open_token());
            return Some(format!(
                "unterminated token: {start} starts {name} and does not finish it"
            ));
        }
        let summary =
            self.chart.as_ref().map(|it| constructs::summary(tables, it, expected, *is_long));
        let has_name = summary.as_ref().is_some_and(|it| it.1);
        if *is_long && let Some(message) = self.message_of_cause(found, has_name) {
            return Some(message);
        }
        let (words, _) = summary.filter(|it| !it.0.is_empty() && (*is_long || has_name))?;
        Some(format!("expected {}, found {found}", one_of(&words)))
    }

    /// At the error itself, a rule's `#[name]` comes before the token that repairs the text.
    fn message_of_cause(&mut self, found: &str, has_name: bool) -> Option<String> {
        let (edit, slip) = self.cause.clone()?;
        let (tables, is_earlier) = (self.stream.tables, edit.from < self.site.number);
        let there = self.span_of(&edit);
        let (there, first) = (self.shown(there), edit.kinds.first().copied().unwrap_or_default());
        let name = tables.names[usize::from(first)];
        Some(match slip {
            _ if has_name && !is_earlier => return None,
            Slip::KeywordAsName => format!("expected a name, found the keyword {there}"),
            Slip::Misspelt(_) | Slip::Wrong(_) => format!("expected {name}, found {there}"),
            Slip::Extra if edit.to < self.site.number => format!("unexpected {there}"),
            Slip::Extra => return None,
            Slip::Missing(_) if is_earlier && self.stream.tokens.is_blank(edit.from) => {
                format!("expected {name} at the end of the line")
            }
            Slip::Missing(_) if is_earlier && there == name => format!("expected another {name}"),
            Slip::Missing(_) if is_earlier => format!("expected {name} before {there}"),
            Slip::Missing(_) => {
                // In a list, the writer may have meant to end it or to go on.
                let is_comma = |kind| tables.literal(kind) == Some(",");
                let is_rival = |&&other: &&u16| {
                    (tables.closes(first) && is_comma(other))
                        || (is_comma(first) && tables.closes(other))
                };
                let rivals = self.fault.expected.iter().filter(is_rival);
                let names = Vec::from_iter(
                    [&first].into_iter().chain(rivals).map(|&it| tables.names[usize::from(it)]),
                );
                let ended = |kind: &u16| constructs::ended(self.chart.as_ref()?, *kind);
                let mut rivals =
                    self.fault.expected.iter().filter(is_rival).filter(|&&it| tables.closes(it));
                let noun = rivals.find_map(ended).or_else(|| ended(&first));
                let after = noun.map_or(String::new(), |noun| format!(" after this {noun}"));
                format!("expected {}{after}, found {found}", one_of(&names))
            }
        })
    }

    /// Gives the help, the fix, and a label for each bracket that the edit closes.
    fn suggest(&mut self, edit: &Edit, slip: &Slip, diagnostic: &mut Diagnostic) {
        let (there, index) = (self.span_of(edit), self.site.index - (self.site.number - edit.from));
        let there = self.shown(there);
        let (mut opener, mut closed) = (None, 0);
        for &kind in edit.kinds.iter().take(MOST_OPEN_PAIRS) {
            match self.stream.tokens.bracket(kind) {
                Bracket::Opens(_) => break,
                Bracket::Closes(_) => {
                    opener = self.mark_unclosed(index, closed, diagnostic);
                    closed += 1;
                }
                Bracket::No => {}
            }
        }
        let (help, text) = match slip {
            Slip::KeywordAsName => {
                (format!("{there} is a keyword, and cannot be used as a name"), None)
            }
            Slip::Misspelt(text) => (format!("did you mean {}?", quoted(text)), Some(text.clone())),
            Slip::Wrong(text) => {
                (format!("replace {there} with {}", quoted(text)), Some(text.clone()))
            }
            Slip::Extra => (format!("remove {there}"), Some(String::new())),
            Slip::Missing(text) => (format!("insert {}", quoted(text)), Some(text.clone())),
        };
        diagnostic.help = Some(help);
        diagnostic.fix = text.and_then(|text| match slip {
            Slip::Missing(_) => {
                Some(fix::insertion(self.stream, edit, text, opener, self.site.number))
            }
            _ => fix::replacement(&mut self.stream.tokens, edit, text),
        });
    }

    /// Moves the span to the slip: always if it is at the error, and to an earlier one if `looks_back`.
    fn point_at_cause(&mut self, edit: &Edit, looks_back: bool, diagnostic: &mut Diagnostic) {
        let (found, is_earlier) = (diagnostic.span, edit.from < self.site.number);
        let place = match &diagnostic.fix {
            Some(fix) if edit.from == edit.to => fix.span,
            _ => self.span_of(edit),
        };
        let between = self.stream.tokens.source.get(place.end..found.start).unwrap_or_default();
        // The message speaks of what is wanted after a token that is removed just before the error.
        let is_just_before = edit.kinds.is_empty() && edit.to == self.site.number;
        if is_earlier && (!looks_back || is_just_before) {
            return;
        } else if !is_earlier && !between.contains(&b'\n') {
            diagnostic.span = if edit.from < edit.to { place } else { found };
            return;
        }
        diagnostic.span = place;
        // A list of the expected tokens speaks of the one that was found.
        let is_listed = is_earlier && !self.fault.is_long && edit.to <= self.site.number;
        if !self.stream.tokens.is_blank(self.site.number) && (is_listed || between.contains(&b'\n'))
        {
            let text = if is_earlier { "the parse fails here" } else { "unexpected token" };
            diagnostic.labels.push((found, text.into()));
        }
    }

    /// Labels the bracket that is open before this index, under `skipped` others. Gives its number.
    fn mark_unclosed(
        &mut self,
        index: usize,
        skipped: usize,
        diagnostic: &mut Diagnostic,
    ) -> Option<usize> {
        let opener = fix::open_bracket(self.stream, index, skipped)?;
        if self.looks_like_a_bracket(opener) {
            let span = self.stream.tokens.at(opener).span();
            diagnostic.labels.push((span, format!("this {} is never closed", self.shown(span))));
        }
        Some(opener)
    }

    /// Whether a person would say that this opener is closed. Recovery also pairs `print` with `;`, and
    /// `select` with `from`, if the grammar balances them.
    fn looks_like_a_bracket(&mut self, opener: usize) -> bool {
        let (tables, tokens) = (self.stream.tables, &mut self.stream.tokens);
        let (kind, text) = (tokens.kind(opener), tokens.spelling(opener));
        let Bracket::Opens(closer) = tokens.bracket(kind) else { return false };
        let closer = tables.literal(closer).unwrap_or_default().to_ascii_lowercase();
        matches!(text, [b'(' | b'[' | b'{' | b'<', ..] | [.., b'(' | b'[' | b'{' | b'<'])
            || closer.starts_with("end")
            || matches!(closer.as_str(), "fi" | "esac" | "done" | "od")
    }

    fn mark_open_token(&self, diagnostic: &mut Diagnostic) {
        let Some(open) = self.fault.open_token else { return };
        diagnostic.span = self.opening(open.start);
        let name = self.name_of_open_token();
        diagnostic
            .labels
            .push((diagnostic.span, format!("{name} starts here, and is never closed")));
        let text = &self.stream.tokens.source[open.start..];
        let quotes =
            text.iter().take_while(|&byte| matches!(byte, b'"' | b'\'') && *byte == text[0]);
        if let count @ (1 | 3) = quotes.count() {
            let closing = self.shown((open.start..open.start + count).into());
            diagnostic.help = Some(format!("end it with {closing}"));
        }
    }

    fn name_of_open_token(&self) -> &'static str {
        let kind = self.fault.open_token.map_or(SKIPPED, |open| open.kind);
        match self.stream.tables.names[usize::from(kind)] {
            "skipped text" => "a comment",
            name => name,
        }
    }

    /// From this offset to the end of its line.
    fn opening(&self, start: usize) -> Span {
        let rest = &self.stream.tokens.source[start..];
        let length = rest.iter().take_while(|byte| !matches!(byte, b'\n' | b'\r')).count();
        Span { start, end: start + length }
    }

    /// The tokens that the edit replaces, or the one before which it inserts.
    fn span_of(&mut self, edit: &Edit) -> Span {
        let tokens = &mut self.stream.tokens;
        Span {
            start: tokens.at(edit.from).start,
            end: tokens.at(edit.to.max(edit.from + 1) - 1).end,
        }
    }

    fn shown(&self, span: Span) -> String {
        let text = self.stream.tokens.source.get(span.range()).unwrap_or_default();
        quoted(&escaped(&text[..text.len().min(256)]))
    }
}
