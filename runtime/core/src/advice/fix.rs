//! Turns an edit of tokens into a change to the text, spaced and indented as a person would type it.

use crate::error::joined;
use crate::repair::spelling::{is_in_word, is_word};
use crate::repair::{Bracket, Edit, Origin, Stream, TokenBuffer};
use crate::tuning::{HISTORY, WINDOW};
use crate::{Fix, Span};
use alloc::string::String;

/// The text of the edit's kinds, if all are literals.
pub fn spelt(stream: &Stream, edit: &Edit) -> Option<String> {
    let mut text = String::new();
    for &kind in &edit.kinds {
        let literal = stream.tables.literal(kind)?;
        let follows_word = text.bytes().last().is_some_and(is_in_word);
        if !text.is_empty()
            && (is_word(literal.as_bytes()) || follows_word && !stream.is_punctuation(kind))
        {
            text.push(' ');
        }
        text += literal;
    }
    Some(text)
}

/// The number of the bracket that is open before the piece with this index, under `skipped` other open ones.
pub fn open_bracket(stream: &mut Stream, index: usize, skipped: usize) -> Option<usize> {
    let mut depth = skipped;
    for piece in
        (stream.first()..index).rev().take(WINDOW + HISTORY).map(|index| stream.piece(index))
    {
        match stream.tokens.bracket(piece.kind) {
            Bracket::Opens(_) if depth == 0 => {
                let is_kept =
                    piece.origin != Origin::Inserted && piece.number >= stream.tokens.first();
                return is_kept.then_some(piece.number);
            }
            Bracket::Opens(_) => depth -= 1,
            Bracket::Closes(_) => depth += 1,
            Bracket::No => {}
        }
    }
    None
}

/// Puts the text in the place of the tokens that the edit removes. Layout tokens cannot be removed.
pub fn replacement(tokens: &mut TokenBuffer, edit: &Edit, mut text: String) -> Option<Fix> {
    if (edit.from..edit.to).any(|number| tokens.is_blank(number)) {
        return None;
    }
    let (mut start, mut end) = (tokens.at(edit.from).start, tokens.at(edit.to - 1).end);
    let (before, after) = (tokens.source[..start].last(), tokens.source.get(end));
    let (is_after_word, is_before_word) =
        (before.is_some_and(|&it| is_in_word(it)), after.is_some_and(|&it| is_in_word(it)));
    let has_blanks = tokens.source.iter().take(4096).any(u8::is_ascii_whitespace);
    if !text.is_empty() {
        if is_word(text.as_bytes()) {
            text.insert_str(0, if is_after_word { " " } else { "" });
            text += if is_before_word { " " } else { "" };
        }
    } else if is_after_word && is_before_word && has_blanks {
        text.push(' ');
    } else if before == Some(&b' ') && after == Some(&b' ') {
        end += 1;
    } else if before == Some(&b' ') && !is_before_word && tokens.indent(edit.from).is_none() {
        start -= 1;
    }
    Some(Fix { span: Span { start, end }, text })
}

/// Puts the text before the token `edit.from`. `opener` is the bracket that it closes.
pub fn insertion(
    stream: &mut Stream,
    edit: &Edit,
    text: String,
    opener: Option<usize>,
    error: usize,
) -> Fix {
    let (is_punctuation, tokens) = (stream.is_punctuation(edit.kinds[0]), &mut stream.tokens);
    let at = |offset: usize, parts: [&str; 3]| Fix {
        span: (offset..offset).into(),
        text: joined(&parts),
    };
    let (next, is_keyword) =
        (tokens.at(edit.from), is_word(text.trim_end_matches([';', ',']).as_bytes()));
    if edit.from == tokens.first() || tokens.is_blank(edit.from - 1) {
        let is_apart = is_keyword && !tokens.is_blank(edit.from);
        return at(next.start, ["", &text, if is_apart { " " } else { "" }]);
    }
    let end = tokens.at(edit.from - 1).end;
    let gap = &tokens.source[end..next.start];
    if let Some(opener) = opener.filter(|_| edit.kinds.len() == 1 && text != ";")
        && let Some(fix) = closing_line(tokens, edit.from, opener, &text, edit.from == error)
    {
        return fix;
    }
    let is_opener = matches!(text.as_str(), "(" | "[");
    let blank = |is_wanted: bool| if is_wanted { " " } else { "" };
    let is_before_word = tokens.source.get(end).is_some_and(|&byte| is_in_word(byte));
    if is_opener && !gap.contains(&b'\n') {
        at(next.start, ["", &text, ""])
    } else {
        let is_apart = is_keyword || (!is_punctuation && !gap.is_empty());
        at(end, [blank(is_apart), &text, blank(is_keyword && is_before_word)])
    }
}

/// A closing bracket at the start of a line, under the line of its opener, if it ends a block of lines.
fn closing_line(
    tokens: &mut TokenBuffer,
    number: usize,
    opener: usize,
    text: &str,
    is_at_error: bool,
) -> Option<Fix> {
    let source = tokens.source;
    let next = (number..number + 64).find(|&it| !tokens.is_blank(it));
    let gap = tokens.at(number - 1).end..next.map_or(source.len(), |next| tokens.at(next).start);
    let line_end = gap.start + source[gap.clone()].iter().position(|&byte| byte == b'\n')?;
    let opening = tokens.at(opener).start;
    let first_line_end = opening + source[opening..].iter().position(|&byte| byte == b'\n')?;
    let is_round = text.starts_with([')', ']']);
    let ends_item = matches!(tokens.spelling(number - 1), b"," | b";");
    let hangs =
        tokens.at(opener + 1).start < first_line_end && (is_round || text == "}" && !ends_item);
    if first_line_end > line_end || hangs {
        return None;
    }
    let heading = if is_round { None } else { tokens.heading_of(opener) };
    let heading = heading.map_or(opening, |first| tokens.at(first).start);
    let line =
        &source[source[..heading].iter().rposition(|&it| it == b'\n').map_or(0, |at| at + 1)..];
    let indent = &line[..line.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count()];
    let at = |offset: usize, text: String| Some(Fix { span: (offset..offset).into(), text });
    // The bracket may have left its line behind, blank.
    let (mut start, mut blank_line) = (line_end + 1, None);
    for line in source[start..gap.end].split_inclusive(|&byte| byte == b'\n') {
        let blanks = line.strip_suffix(b"\n").map(|it| it.strip_suffix(b"\r").unwrap_or(it));
        if blanks == Some(indent) {
            blank_line = blank_line.or(Some(start + indent.len()));
        } else if !line.trim_ascii().is_empty() {
            // A comment that is indented more is still inside.
            if !line.get(indent.len()).is_some_and(u8::is_ascii_whitespace) {
                break;
            }
            blank_line = None;
        }
        start += line.len();
    }
    if let Some(offset) = blank_line.filter(|_| !is_round || ends_item || !indent.is_empty()) {
        return at(offset, text.into());
    }
    // Or it started the next line, as before `else`.
    if is_at_error && next == Some(number) && tokens.indent(number).is_some() {
        let own = gap.end - source[..gap.end].iter().rposition(|&it| it == b'\n')? - 1;
        if own == indent.len() + 1 || (own == indent.len() && !is_in_word(source[gap.end])) {
            return at(gap.end - own + indent.len(), text.into());
        }
    }
    if first_line_end == line_end || (is_round && !ends_item) {
        return None;
    }
    let line_break = if source[..line_end].ends_with(b"\r") { "\r\n" } else { "\n" };
    at(gap.start, joined(&[line_break, str::from_utf8(indent).ok()?, text]))
}
