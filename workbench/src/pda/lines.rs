//! The lines of an automaton's file, as words.

use foresee_generator::diagnostic::Diagnostic;
use foresee_generator::notations::bnf::spelling::{self, Piece};
use std::collections::HashSet;

const MOVE: &str = "a move looks like `q0, a, Z -> q1, X Z` or `δ(q0, a, Z) = (q1, X Z)`: \
                    state, input, popped, then state, pushed";

#[derive(Clone)]
pub struct Word<'a> {
    pub text: String,
    /// Where it stands, if it has no quotes.
    pub bare: Option<Piece<'a>>,
}

pub type Field<'a> = Vec<Word<'a>>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// `q, a, Z -> p, ε`
    Arrow,
    /// `δ(q, a, Z) = {(p, ε)}`
    Function,
    /// `((q, a, Z), (p, e))`, as Lewis and Papadimitriou write it.
    Relation,
}

pub enum Line<'a> {
    Declaration(Field<'a>),
    /// Each is state, input, popped, state, pushed.
    Moves {
        all: Vec<[Field<'a>; 5]>,
        form: Form,
        /// What stands between the pairs of δ or after them, and is no mark.
        unread: Option<Piece<'a>>,
    },
}

/// What a declaration starts with, in any case and with or without a colon.
pub fn keyword(words: &[Word]) -> Option<&'static str> {
    let first = words.first()?.text.trim_end_matches(':');
    ["start", "accept", "end"].into_iter().find(|it| it.eq_ignore_ascii_case(first))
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
    let has_pairs = line.text.ends_with([')', '}']) || !line.text.starts_with('(');
    if shape == ",,>," && !(has_pairs && names.iter().any(opens)) {
        let all = fields.try_into().into_iter().collect();
        return Ok(Line::Moves { all, form: Form::Arrow, unread: None });
    } else if let Some(pairs) = pairs_of_relation(line).filter(|_| !shape.contains('>')) {
        return relation(line, pairs);
    } else if names.iter().any(opens) {
        return function(line);
    }
    if shape.is_empty() || !shape.contains('>') && keyword(&fields[0]).is_some() {
        return Ok(Line::Declaration(fields.concat()));
    }
    let count = |part: &str| part.len() + 1;
    Err(match shape.split_once('>') {
        Some((before, after)) if !after.contains('>') => error(
            line,
            &format!(
                "a move has three parts before its arrow and two after it, but this has {} and {}",
                count(before),
                count(after)
            ),
        ),
        Some(_) => error(line, "a move has one arrow, and a line of its own"),
        None => error(line, "this line has no arrow, and is no part of the automaton's head"),
    })
}

/// The line from its `((` to its last `))`, without the `Δ = {` and `}` that may stand around them.
fn pairs_of_relation(mut line: Piece<'_>) -> Option<Piece<'_>> {
    let before = line.take(line.text.find('(')?).text;
    let opens = line.text[1..].trim_start().starts_with('(');
    let is_set = before.trim_end().strip_suffix('{').is_some_and(|it| !it.contains(','));
    let pairs = line.take(line.text.trim_end_matches([',', ';', '.', '}', ' ']).len());
    (opens && (before.is_empty() || is_set) && !pairs.text.contains(") =")).then_some(pairs)
}

/// `((q, a, Z), (p, AZ)), …`. Commas part the fields, so a bracket may be a symbol.
fn relation<'a>(line: Piece<'a>, mut rest: Piece<'a>) -> Result<Line<'a>, Diagnostic> {
    let wrong = || error(line, "a move as a pair is `((state, input, popped), (state, pushed))`");
    let mut all = Vec::new();
    while !rest.text.is_empty() {
        let mut step = Vec::new();
        for (opening, closing) in [(2, 0), (0, 0), (0, 1), (1, 0), (0, 2)] {
            let mut field = rest;
            let end = rest.take_past_bare(&[',']).map_or(field.end(), |comma| comma.start);
            field = field.take(end - field.start).trim();
            for _ in 0..opening {
                field.take(field.text.starts_with('(').then_some(1).ok_or_else(wrong)?);
                field = field.trim();
            }
            for _ in 0..closing {
                field = field.take(field.text.strip_suffix(')').ok_or_else(wrong)?.len()).trim();
            }
            step.push(split(field)?.0.concat());
        }
        all.push(step.try_into().map_err(|_| wrong())?);
    }
    Ok(Line::Moves { all, form: Form::Relation, unread: None })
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
    let no_sign = || error(line, "δ(…) needs `=` after it, and then what it gives");
    let from = until(&mut rest, &is_sign).ok_or_else(no_sign)?;
    let [from, input, pop]: [Field; 3] = split(from.trim())?.0.try_into().map_err(|_| wrong())?;
    rest = rest.trim();
    if rest.take_arrow().is_none() {
        rest.take(rest.first().map_or(0, char::len_utf8));
    }
    let is_mark = |c: char| spelling::is_blank(c) || "{},;.|>∪".contains(c);
    let (mut pairs, mut unread) = (Vec::new(), None);
    let mut bare = rest.trim();
    if bare.text.starts_with('{') && bare.text.ends_with('}') {
        bare.take(1);
        bare = bare.take(bare.text.len() - 1).trim();
    }
    if ["∅", "Ø", "ø", "\\emptyset"].contains(&bare.text)
        || bare.text.is_empty() && !rest.text.is_empty()
    {
    } else if !bare.text.split(',').next().is_some_and(|it| it.contains('(')) {
        // One pair may do without its round brackets.
        pairs.push(bare);
    } else {
        loop {
            let between = rest.take_until(|c| c == '(').trim();
            unread = unread.or(Some(between).filter(|it| !it.text.chars().all(is_mark)));
            if rest.take_past_bare(&['(']).is_none() {
                break;
            }
            let ends_pair = |it: &str| it.is_empty() || it.starts_with([',', '}', ';', '.', '|']);
            pairs.push(until(&mut rest, &ends_pair).ok_or_else(wrong)?);
        }
    }
    let all = pairs.into_iter().map(|pair| {
        let [to, push]: [Field; 2] = split(pair.trim())?.0.try_into().map_err(|_| wrong())?;
        Ok([from.clone(), input.clone(), pop.clone(), to, push])
    });
    Ok(Line::Moves { all: all.collect::<Result<_, _>>()?, form: Form::Function, unread })
}

/// The fields of a line, and a `,` or a `>` for each comma or arrow between them.
pub fn split(mut rest: Piece<'_>) -> Result<(Vec<Field<'_>>, String), Diagnostic> {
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

/// The lines that say something, without comments and numbers. A set of pairs may take several.
pub fn all(text: &str) -> Vec<Piece<'_>> {
    let before_sign = |line: Piece| spelling::find_arrow(line.text).or(line.text.find('='));
    // A line of comment may hold a `=` or an arrow, which would make a symbol of its `%`.
    let lines = Vec::from_iter(spelling::lines(text).filter(|it| !it.text.starts_with("% ")));
    let heads = lines.iter().copied().filter_map(|line| Some(&line.text[..before_sign(line)?]));
    let symbols = heads.flat_map(|it| it.split([',', '(', ')', ' ', '\t'])).collect();
    let mut all = Vec::<Piece>::new();
    for &line in &lines {
        let line = without_number(without_comment(line, &symbols));
        let opens = line.text.starts_with('(') && pairs_of_relation(line).is_none();
        let is_more = opens && before_sign(line).is_none();
        match all.last_mut() {
            Some(last) if is_more && last.text.ends_with([',', '{']) => {
                last.text = &text[last.start..line.end()];
            }
            _ => all.extend(Some(line).filter(|it| !it.text.is_empty())),
        }
    }
    all
}

/// Takes off a `;` or a `.` that ends every move with an arrow and is no symbol, and gives it.
pub fn strip_ends(lines: &mut [Piece]) -> Option<char> {
    let moves =
        || lines.iter().filter_map(|it| Some(it.text.split_at(spelling::find_arrow(it.text)?)));
    let mark = moves().next()?.1.chars().next_back().filter(|it| ";.".contains(*it))?;
    let is_end = |(before, after): (&str, &str)| {
        let pushed = after.strip_suffix(mark).filter(|it| !it.trim_end().ends_with(','));
        !before.contains(mark) && pushed.is_some_and(|it| !it.contains(mark))
    };
    // One move alone shows no habit.
    if !moves().all(is_end) || moves().count() < 2 {
        return None;
    }
    for line in lines {
        let rest = line.text.strip_suffix(mark).filter(|it| !it.is_empty());
        line.text = rest.map_or(line.text, str::trim_end);
    }
    Some(mark)
}

/// Without a first `1.`, `(1)`, `R1:` or bullet.
fn without_number(line: Piece<'_>) -> Piece<'_> {
    let mut rest = line;
    let word = rest.take_until(spelling::is_blank).text;
    let digits = word.trim_start_matches('(').strip_suffix(['.', ')', ':']);
    let is_move = rest.text.matches(',').count() > 2 && !rest.trim().text.starts_with(['{', '=']);
    let digits =
        digits.map(|it| if is_move { it.trim_start_matches(char::is_alphabetic) } else { it });
    let is_number = digits.is_some_and(|it| it.parse::<u32>().is_ok());
    if (is_number || ["-", "*", "•"].contains(&word)) && rest.trim().first() != Some(',') {
        rest.trim()
    } else {
        line
    }
}

/// `#`, `//`, `%` and `;` are stack symbols too, so after a move they need a word that is none of `symbols`.
fn without_comment<'a>(mut line: Piece<'a>, symbols: &HashSet<&str>) -> Piece<'a> {
    let mut rest = line;
    // Each mark costs a look at the whole line.
    for _ in 0..32 {
        let Some(mark) = rest.take_past_bare(&['/', '#', '%', ';']) else { break };
        let opens = rest.text.starts_with(if mark.text == "/" { '/' } else { ' ' });
        let before = &line.text[..mark.start - line.start];
        let is_usual = "/#".contains(mark.text);
        let is_symbol = !is_usual && symbols.contains(mark.text);
        if !opens || is_symbol || before.ends_with(|c| !spelling::is_blank(c)) {
            continue;
        }
        let is_after_pair = before.trim_end().ends_with([')', '}']) && before.contains('=');
        let is_after_move =
            spelling::find_arrow(before).is_some_and(|at| before[at..].contains(','));
        let is_prose = |word: &str| {
            let is_word = word.len() > 1 && word.chars().skip(1).all(char::is_lowercase);
            is_word && !symbols.contains(word)
        };
        let has_prose = (is_after_move || !rest.text.contains(','))
            && rest.text.split([' ', ',', '/']).take_while(|&it| it != "#").any(is_prose);
        // A `;` may also stand between two moves.
        let has_move =
            !is_usual && (rest.text.contains('=') || spelling::find_arrow(rest.text).is_some());
        if before.is_empty() && !has_move || is_after_pair && is_usual || has_prose && !has_move {
            return line.take(before.len()).trim();
        }
    }
    line
}
