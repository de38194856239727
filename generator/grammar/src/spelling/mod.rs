//! "Did you mean".

use crate::collect::CollectVec;

pub mod bytes;

/// The candidate that `word` is most likely a slip for, if any is near enough. The first wins a tie.
pub fn closest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    // Enough to tell names apart, and it bounds the work.
    let folded = |text: &str| text.chars().concat_map(char::to_lowercase).take(40).collect_vec();
    let word = folded(word);
    let most = (word.len() + 1) / 3;
    let near = candidates.filter_map(|candidate| {
        let letters = folded(candidate);
        let edits =
            (letters.len().abs_diff(word.len()) <= most).then(|| distance(&word, &letters))?;
        (edits <= most).then_some((edits, candidate))
    });
    near.min_by_key(|&(edits, _)| edits).map(|(_, candidate)| candidate)
}

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
pub fn distance(a: &[char], b: &[char]) -> usize {
    let width = b.len() + 1;
    let mut table: Vec<usize> = (0..width).collect_vec();
    for i in 1..=a.len() {
        table.push(i);
        for j in 1..=b.len() {
            let cell = |i: usize, j: usize| table[i * width + j];
            let replaced = cell(i - 1, j - 1) + usize::from(a[i - 1] != b[j - 1]);
            let mut best = replaced.min(cell(i - 1, j) + 1).min(cell(i, j - 1) + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                best = best.min(cell(i - 2, j - 2) + 1);
            }
            table.push(best);
        }
    }
    table[table.len() - 1]
}

#[cfg(test)]
mod tests {
    use super::closest;

    #[test]
    fn finds_slips_and_nothing_else() {
        let find = |word| closest(word, ["expr", "NUMBER", "statement", "a"].into_iter());
        let found = ["exrp", "number", "statment", "b", "term"].map(find);
        assert_eq!(found, [Some("expr"), Some("NUMBER"), Some("statement"), None, None]);
    }
}
