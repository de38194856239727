//! Measures recovery: one token of a valid text is deleted, inserted or replaced.

use foresee::{Element, Error, Node, Tree};
use foresee_tests::Random;
use std::fmt::{self, Debug};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

/// Only slips that give an error count.
#[derive(Debug, Default)]
pub struct Tally {
    pub slips: usize,
    pub with_one_error: usize,
    pub most_errors: usize,
    /// The top-level items after each damaged one, and those whose tree and depth are as before.
    pub later_items: usize,
    pub kept_items: usize,
    /// A line for each slip that cost more than one error, or a later item.
    pub costly: Vec<String>,
}

impl Tally {
    /// Tries so many slips in the text. A new token is drawn from the text's own.
    ///
    /// # Panics
    ///
    /// If a tree loses a byte.
    pub fn add<T: Copy + Hash + Debug + 'static, R: Copy + Hash + 'static, E>(
        &mut self,
        (name, text): (&str, &str),
        tries: usize,
        random: &mut Random,
        parse: impl Fn(&str) -> (Tree<'_, T, R>, Vec<Error<E>>),
    ) {
        let (tree, errors) = parse(text);
        let is_skipped = |kind: T| {
            ["Skipped", "Comment", "Directive"].iter().any(|it| format!("{kind:?}").contains(it))
        };
        let tokens = tree.tokens().filter(|token| !is_skipped(token.kind()));
        let tokens: Vec<_> = tokens.map(|token| token.span().range()).collect();
        if !errors.is_empty() || tokens.is_empty() {
            return;
        }
        let depth = depth_of_items(tree.root());
        let before = items(tree.root(), depth);
        for round in 0..tries {
            let [at, other] = [(); 2].map(|()| tokens[random.below(tokens.len())].clone());
            let (removed, inserted) = match round % 3 {
                0 => (at.clone(), String::new()),
                1 => (at.start..at.start, text[other].to_owned() + " "),
                _ => (at.clone(), text[other].to_owned()),
            };
            // A blank keeps the neighbours apart, unless there is one.
            let (head, tail) = (&text[..removed.start], &text[removed.end..]);
            let gap = if head.ends_with(char::is_whitespace) { "" } else { " " };
            let end = if inserted.is_empty() || round % 3 == 1 { "" } else { " " };
            let tail = if inserted.is_empty() && gap.is_empty() {
                tail.trim_start_matches(' ')
            } else {
                tail
            };
            let damaged = [head, gap, &inserted, end, tail].concat();
            let (tree, errors) = parse(&damaged);
            assert_eq!(tree.tokens().map(|token| token.text()).collect::<String>(), damaged);
            if errors.is_empty() {
                continue;
            }
            let after = items(tree.root(), depth);
            let later = before.iter().filter(|(range, _)| range.start >= at.end);
            let is_kept = |(range, shape): &&(Range<usize>, u64)| {
                let start = damaged.len() - (text.len() - range.start);
                after[after.partition_point(|it| it.0.start < start)..]
                    .first()
                    .is_some_and(|it| it.0.start == start && it.1 == *shape)
            };
            let (later, kept) = (later.clone().count(), later.filter(is_kept).count());
            self.slips += 1;
            self.with_one_error += usize::from(errors.len() == 1);
            self.most_errors = self.most_errors.max(errors.len());
            self.later_items += later;
            self.kept_items += kept;
            if errors.len() > 1 || kept < later {
                let (line, removed) = (head.matches('\n').count() + 1, &text[removed]);
                let lines: Vec<_> = errors.iter().map(Error::line).collect();
                self.costly.push(format!(
                    "{name}:{line}: {removed:?} to {inserted:?}: errors on {lines:?}, {} of {later} items lost",
                    later - kept
                ));
            }
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let percent = |part: usize, all: usize| 100.0 * part as f64 / all as f64;
        write!(
            f,
            "{} slips: {:.1}% give one error, the worst gives {}, and {:.1}% of {} later items keep their tree",
            self.slips,
            percent(self.with_one_error, self.slips),
            self.most_errors,
            percent(self.kept_items, self.later_items),
            self.later_items
        )
    }
}

/// The first level that has several nodes.
fn depth_of_items<T, R>(mut node: Node<T, R>) -> usize {
    let mut depth = 1;
    while let [only] = node.children().take(2).collect::<Vec<_>>()[..] {
        (node, depth) = (only, depth + 1);
    }
    depth
}

/// The nodes at this depth, each with a hash of all inside it.
fn items<T: Copy + Hash, R: Copy + Hash>(
    root: Node<T, R>,
    depth: usize,
) -> Vec<(Range<usize>, u64)> {
    let level =
        (0..depth).fold(vec![root], |nodes, _| nodes.iter().flat_map(Node::children).collect());
    let shape = |item: Node<T, R>| {
        let (mut hasher, mut pending) = (DefaultHasher::new(), vec![Element::Node(item)]);
        while let Some(element) = pending.pop() {
            if let Element::Node(node) = element {
                (node.kind(), node.text().len()).hash(&mut hasher);
                pending.extend(node.elements());
            }
        }
        hasher.finish()
    };
    level.into_iter().map(|item| (item.span().range(), shape(item))).collect()
}
