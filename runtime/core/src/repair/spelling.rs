//! Words, and the slips of the fingers that turn a keyword into another word.

pub fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// Whether it could be a keyword: two or more letters and digits, with a letter first.
pub fn is_word(text: &[u8]) -> bool {
    text.len() > 1 && text[0].is_ascii_alphabetic() && text.iter().all(|&byte| is_in_word(byte))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Typo {
    /// Only capitals differ.
    Case,
    /// Two neighbours have changed places.
    Swap,
    /// A letter is missing, extra or wrong, or in a long word two that stand together.
    Letters,
}

/// How the word comes of a slip in the keyword, if it does.
pub fn typo(word: &[u8], keyword: &[u8]) -> Option<Typo> {
    if word.len().abs_diff(keyword.len()) > 2 {
        return None;
    }
    let same = |(one, other): &(&u8, &u8)| one.eq_ignore_ascii_case(other);
    let start = word.iter().zip(keyword).take_while(same).count();
    let (ours, theirs) = (&word[start..], &keyword[start..]);
    let end = ours.iter().rev().zip(theirs.iter().rev()).take_while(same).count();
    match (&ours[..ours.len() - end], &theirs[..theirs.len() - end]) {
        ([], []) => Some(Typo::Case),
        ([a, b], [c, d]) if same(&(a, d)) && same(&(b, c)) => Some(Typo::Swap),
        (ours, theirs) => {
            let most = if keyword.len() >= 7 { 2 } else { 1 };
            (ours.len().max(theirs.len()) <= most && start + end >= 2).then_some(Typo::Letters)
        }
    }
}
