//! One line of an automaton's file, as words.

use foresee_generator::diagnostic::Diagnostic;
use foresee_generator::syntax::bnf::spelling::{self, Piece};

const MOVE: &str = "a move looks like `q0, a, Z -> q1, X Z` or `δ(q0, a, Z) = (q1, X Z)`: \
                    state, input, popped, then state, pushed";

#[derive(Clone)]
pub struct Word<'a> {
    pub text: String,
    /// Where it stands, if it has no quotes.
    pub bare: Option<Piece<'a>>,
}

pub type Field<'a> = Vec<Word<'a>>;

pub enum Line<'a> {
    Declaration(Field<'a>),
    /// Each is state, input, popped, state, pushed.
    Moves {
        all: Vec<[Field<'a>; 5]>,
        is_function: bool,
    },
}

pub fn error(line: Piece, message: &str) -> Diagnostic {
    Diagnostic::error(line.location(), message).help(MOVE)
}

pub fn read(line: Piece<'_>) -> Result<Line<'_>, Diagnostic> {
    let names = ["δ", "𝛿", "Δ", "∂", "\\delta", "delta", "Delta", "d", ""];
    let opens = |name: &&str| {
        line.text.strip_prefix(name).is_some_and(|it| it.trim_start().starts_with('('))
    };
    let (fields, shape) = split(line)?;
    if shape == ",,>," && !(line.text.ends_with([')', '}']) && names.iter().any(opens)) {
        return Ok(Line::Moves {
            all: fields.try_into().into_iter().collect(),
            is_function: false,
        });
    } else if names.iter().any(opens) {
        return function(line);
    }
    let is_keyword =
        |it: &Word| ["start", "accept", "end"].contains(&it.text.trim_end_matches(':'));
    if shape.is_empty() || !shape.contains('>') && fields[0].len() > 1 && is_keyword(&fields[0][0])
    {
        return Ok(Line::Declaration(fields.concat()));
    }
    Err(error(line, "a move has three parts before its arrow and two after it"))
}

/// `δ(q, a, Z) = {(q, AZ), (p, ε)}`. The fields stand between the marks, so a bracket that is read,
/// popped or pushed is told by its place.
fn function(line: Piece<'_>) -> Result<Line<'_>, Diagnostic> {
    let wrong =
        || error(line, "δ takes three parts, and gives pairs of a state and what is pushed");
    let mut rest = line;
    rest.take_past_bare(&['(']);
    let until = |rest: &mut Piece<'_>, is_last: &dyn Fn(&str) -> bool| {
        let start = rest.start;
        while let Some(close) = rest.take_past_bare(&[')']) {
            if is_last(rest.text.trim_start()) {
                return Some(Piece {
                    text: &line.text[start - line.start..close.start - line.start],
                    start,
                });
            }
        }
        None
    };
    let is_sign =
        |it: &str| it.starts_with(['=', '∋', '⊇', '↦', '⊢']) || spelling::arrow_at(it).is_some();
    let from = until(&mut rest, &is_sign).ok_or_else(wrong)?;
    let [from, input, pop]: [Field; 3] = split(from.trim())?.0.try_into().map_err(|_| wrong())?;
    let mut all = Vec::new();
    while rest.take_past_bare(&['(']).is_some() {
        let ends_pair = |it: &str| it.is_empty() || it.starts_with([',', '}', ';', '.', '|']);
        let pair = until(&mut rest, &ends_pair).ok_or_else(wrong)?;
        let [to, push]: [Field; 2] = split(pair.trim())?.0.try_into().map_err(|_| wrong())?;
        all.push([from.clone(), input.clone(), pop.clone(), to, push]);
    }
    let is_none = ["∅", "Ø", "{}", "{ }"].iter().any(|it| line.text.ends_with(it));
    if all.is_empty() && !is_none {
        Err(wrong())
    } else {
        Ok(Line::Moves { all, is_function: true })
    }
}

/// The fields of a line, and a `,` or a `>` for each comma or arrow between them.
fn split(mut rest: Piece<'_>) -> Result<(Vec<Field<'_>>, String), Diagnostic> {
    let (mut fields, mut field, mut shape) = (Vec::new(), Field::new(), String::new());
    while let Some(first) = rest.first() {
        if let Some(quoted) = rest.take_quoted() {
            let text = quoted?.0;
            field.extend((!text.is_empty()).then_some(Word { text, bare: None }));
        } else if first == ',' || rest.take_arrow().is_some() {
            rest.take(usize::from(first == ','));
            shape.push(if first == ',' { ',' } else { '>' });
            fields.push(std::mem::take(&mut field));
        } else {
            let word = { rest }.take_until(|c| c == ',' || spelling::is_blank(c)).text;
            let word = rest.take(spelling::find_arrow(word).unwrap_or(word.len()));
            field.push(Word { text: spelling::normalize(word.text), bare: Some(word) });
        }
        rest.skip_blanks();
    }
    fields.push(field);
    Ok((fields, shape))
}

/// The line without a comment that follows a move, or stands alone.
pub fn without_comment(mut line: Piece<'_>) -> Piece<'_> {
    let mut rest = line;
    while let Some(mark) = rest.take_past_bare(&['/', '#']) {
        let before = &line.text[..mark.start - line.start];
        let is_apart = before.is_empty() || before.ends_with(spelling::is_blank);
        let is_after_pair = before.trim_end().ends_with([')', '}']) && before.contains('=');
        let is_prose = !rest.text.contains(',')
            && rest
                .text
                .split_whitespace()
                .any(|it| it.len() > 2 && it.chars().all(char::is_lowercase));
        let opens =
            if mark.text == "/" { rest.text.starts_with('/') } else { rest.text.starts_with(' ') };
        if is_apart && opens && (before.is_empty() || is_after_pair || is_prose) {
            return line.take(before.len()).trim();
        }
    }
    line
}
