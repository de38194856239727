//! The edits that undo the slips which people make most: a misspelt keyword, one sign for another, a
//! forgotten `;`, `,` or closing bracket, a token typed twice, and a keyword used as a name.
//!
//! Many edits mend a text equally well, and the first that is ranked wins. So these are entered first.

use super::mix_ups::{self, MIX_UPS};
use super::ranking::Ranking;
use super::spelling::{Typo, is_in_word, is_word, typo};
use super::stream::{Edit, Stream};
use super::tokens::{Bracket, TokenBuffer};
use crate::recognizer::ConfigSet;
use crate::token::Kind;
use crate::tuning::{INDEPENDENT_DISTANCE, MOST_WORDS, NAME_DISTANCE};
use alloc::vec::Vec;

/// Enters the likely edits at the error, and then at these earlier places.
pub fn enter_all(ranking: &mut Ranking, earlier: &[usize]) {
    let respellings = respellings(ranking);
    let respell = |ranking: &mut Ranking, wanted: bool| {
        for it in respellings.iter().filter(|it| it.is_plain_slip == wanted) {
            let prefix = ranking.stream.prefix_before(it.from);
            ranking.enter_kind(prefix, it.from, it.to, it.keyword);
            if it.is_plain_slip && ranking.best.is_none() {
                enter_if_unfinished(ranking, prefix, it);
            }
        }
    };
    respell(ranking, true);
    let (error, prefix) = (ranking.error, ranking.stream.prefix());
    for from in [error].into_iter().chain(earlier.first().copied()) {
        enter_mix_ups(ranking, from, true);
    }
    enter_punctuation(ranking, prefix, error);
    // After a `,`, the lexer would not have ended the line.
    if let Some(comma) = ranking.stream.vocabulary.comma
        && ranking.stream.is_added_sign(error)
    {
        ranking.enter_kind(prefix, error, error + 1, comma);
    }
    enter_changes_of_found(ranking, prefix);
    respell(ranking, false);
    let mut places = Vec::from([(error, prefix)]);
    for &place in earlier {
        if !ranking.is_over() {
            let prefix = ranking.stream.prefix_before(place);
            enter_punctuation(ranking, prefix, place);
            places.push((place, prefix));
        }
    }
    for &(from, _) in &places {
        enter_mix_ups(ranking, from, false);
    }
    // In the middle of a line, a `;` is the least likely of them.
    if let Some(semicolon) = ranking.stream.vocabulary.semicolon {
        for &(at, prefix) in &places {
            ranking.enter_kind(prefix, at, at, semicolon);
        }
    }
}

/// A text may end too soon after a slip for any edit to prove itself. A plain slip in a keyword is taken if
/// all the rest then fits.
fn enter_if_unfinished(ranking: &mut Ranking, prefix: ConfigSet, respelling: &Respelling) {
    let &Respelling { from, to, keyword, .. } = respelling;
    let Some(after) = ranking.stream.recognizer.read(prefix, keyword) else { return };
    let reach = ranking.reach_from(after, to);
    if (ranking.error + 1..=ranking.reach).contains(&reach)
        && ranking.stream.tokens.kind(reach) == u16::EOF
    {
        ranking.best = Some(Edit { from, to, kinds: Vec::from([keyword]) });
    }
}

/// Puts the sign that may be meant for one that starts at this token. Some slips are plain, and likelier than
/// missing punctuation: a `;` at the error, and several tokens there that spell one sign.
fn enter_mix_ups(ranking: &mut Ranking, from: usize, is_plain_slip: bool) {
    for (index, &(typed, _)) in MIX_UPS.iter().enumerate() {
        let stream = &mut *ranking.stream;
        if let Some(kind) = stream.vocabulary.meant[index]
            && let Some(to) = mix_ups::end_of(&mut stream.tokens, from, typed)
            && is_plain_slip == (to > ranking.error && (to > from + 1 || typed == ";"))
            // In `a, ;` the slip is another.
            && stream.tokens.kind(to) != kind
            && !ranking.is_over()
        {
            let prefix = ranking.stream.prefix_before(from);
            // Almost any sign gets on for a few tokens.
            if let Some(after) = ranking.stream.recognizer.read(prefix, kind)
                && ranking.reach_from(after, to) >= ranking.error + INDEPENDENT_DISTANCE
            {
                ranking.enter(after, from, to, &[kind]);
            }
        }
    }
}

fn enter_punctuation(ranking: &mut Ranking, prefix: ConfigSet, at: usize) {
    let (tokens, vocabulary) = (&mut ranking.stream.tokens, &ranking.stream.vocabulary);
    let found = tokens.kind(at);
    let ends_statement = found == u16::EOF
        || tokens.indent(at).is_some()
        || matches!(tokens.bracket(found), Bracket::Closes(_));
    if let Some(semicolon) = vocabulary.semicolon.filter(|_| ends_statement) {
        ranking.enter_kind(prefix, at, at, semicolon);
    }
    for index in 0..ranking.stream.vocabulary.punctuation.len() {
        ranking.enter_kind(prefix, at, at, ranking.stream.vocabulary.punctuation[index]);
    }
}

/// Removes the token at the error if it is there twice or closes nothing, or reads a keyword as a name.
fn enter_changes_of_found(ranking: &mut Ranking, prefix: ConfigSet) {
    let (at, tables, tokens) = (ranking.error, ranking.stream.tables, &mut ranking.stream.tokens);
    let found = tokens.kind(at);
    let is_stray =
        matches!(tokens.bracket(found), Bracket::Closes(_)) && tokens.opener_of(at).is_none();
    let is_doubled = at > tokens.first() && tokens.spelling(at - 1) == tokens.spelling(at);
    if found != u16::EOF && (is_stray || is_doubled) {
        ranking.enter(prefix, at, at + 1, &[]);
    }
    if tables.literal(found).is_some_and(|text| is_word(text.as_bytes())) {
        for &name in tables.identifiers {
            ranking.enter_kind(prefix, at, at + 1, name);
        }
    }
}

/// The edit that removes a `,` just before the error, if the text then goes on. Only advice asks for it: a
/// tree keeps that `,` in its list, where the next item is missing.
pub fn stray_comma(stream: &mut Stream) -> Option<Edit> {
    let at = stream.next;
    if at <= stream.editable() || Some(stream.tokens.kind(at - 1)) != stream.vocabulary.comma {
        return None;
    }
    let before = stream.prefix_before(at - 1);
    let mut ranking = Ranking::new(stream, 0, 0);
    ranking.horizon = 0;
    (ranking.reach_from(before, at) > at + 1).then(|| Edit {
        from: at - 1,
        to: at,
        kinds: Vec::new(),
    })
}

/// A keyword in the place of the tokens `from..to`, which spell nearly the same.
struct Respelling {
    from: usize,
    to: usize,
    keyword: u16,
    /// Whether the word is hardly a name. Otherwise missing punctuation is the likelier cause.
    is_plain_slip: bool,
}

/// Those at the error and before it, the nearest first.
fn respellings(ranking: &mut Ranking) -> Vec<Respelling> {
    let (editable, stream) = (ranking.stream.editable(), &mut *ranking.stream);
    let (mut found, mut from, tokens) = (Vec::new(), ranking.error, &mut stream.tokens);
    for _ in 0..MOST_WORDS {
        let is_keyword = stream.tables.literal(tokens.kind(from)).is_some();
        if let Some((word, to)) = word_at(tokens, from).filter(|it| !is_keyword || it.1 > from + 1)
        {
            ranking.credit -= 1;
            for &(keyword, text) in &stream.vocabulary.keywords {
                let is_plain_slip = match typo(word, text.as_bytes()) {
                    None => continue,
                    Some(Typo::Swap) => true,
                    Some(Typo::Letters) if text.len() < 4 => false,
                    Some(_) => !is_used_again(tokens, from),
                };
                found.push(Respelling { from, to, keyword, is_plain_slip });
            }
        }
        if from <= editable {
            break;
        }
        let opener = tokens.opener_of(from).filter(|&at| at >= editable && from < ranking.error);
        from = opener.unwrap_or(from - 1);
    }
    found
}

/// The word that starts with this token, and the token after it. Without a token for names, a word may
/// be several invalid tokens.
fn word_at<'h>(tokens: &mut TokenBuffer<'h>, from: usize) -> Option<(&'h [u8], usize)> {
    let (before, rest) = tokens.source.split_at_checked(tokens.at(from).start)?;
    let length = rest.iter().take(64).take_while(|&&byte| is_in_word(byte)).count();
    if !is_word(&rest[..length]) || before.last().is_some_and(|&byte| is_in_word(byte)) {
        return None;
    }
    let end = before.len() + length;
    let last = (from..from + length).find(|&at| tokens.at(at).end >= end)?;
    let is_whole = tokens.at(last).end == end && tokens.at(from).end > before.len();
    is_whole.then(|| (&rest[..length], last + 1))
}

fn is_used_again(tokens: &mut TokenBuffer, number: usize) -> bool {
    let (word, first) = (tokens.spelling(number), number.saturating_sub(NAME_DISTANCE));
    tokens.kind(number) != u16::INVALID
        && (first.max(tokens.first())..number + NAME_DISTANCE)
            .any(|other| other != number && tokens.spelling(other) == word)
}
