//! Parse trees as text: drawn from the top down, or as an outline if that would be too wide.

use super::PAGE_WIDTH;
use crate::budget::Budget;
use crate::failure::Outcome;
use crate::textbook::derivation::ParseTree;
use crate::textbook::grammar::Grammar;
use unicode_width::UnicodeWidthStr;

/// A tree of labels. The root comes first, and children after their parent.
pub struct Picture<'a> {
    pub labels: Vec<&'a str>,
    pub children: Vec<Vec<usize>>,
}

impl<'a> Picture<'a> {
    /// An empty alternative gets the leaf ε.
    pub fn new(grammar: &'a Grammar, tree: &ParseTree) -> Self {
        let mut labels: Vec<_> = tree.nodes.iter().map(|node| grammar.spell(node.symbol)).collect();
        let mut children: Vec<Vec<_>> =
            tree.nodes.iter().map(|node| node.children.clone().collect()).collect();
        for (index, node) in tree.nodes.iter().enumerate() {
            if node.production.is_some() && node.children.is_empty() {
                children[index].push(labels.len());
                labels.push("ε");
                children.push(Vec::new());
            }
        }
        Self { labels, children }
    }

    pub fn render(&self, budget: &Budget) -> Outcome<String> {
        const GAP: usize = 2;
        let count = self.labels.len();
        // The width of each subtree, the column of its root in it, and its offset in its parent's.
        let (mut widths, mut roots, mut offsets) = (vec![0; count], vec![0; count], vec![0; count]);
        for node in (0..count).rev() {
            let (children, label) = (&self.children[node], self.labels[node].width().max(1));
            let mut end = 0;
            for &child in children {
                offsets[child] = end;
                end += widths[child] + GAP;
            }
            let column =
                |child: Option<&usize>| child.map_or(0, |&child| offsets[child] + roots[child]);
            let middle = match children.len() % 2 {
                1 => column(children.get(children.len() / 2)),
                _ => usize::midpoint(column(children.first()), column(children.last())),
            };
            roots[node] = middle.max((label - 1) / 2);
            let shift = roots[node] - middle;
            children.iter().for_each(|&child| offsets[child] += shift);
            widths[node] = (shift + end.saturating_sub(GAP)).max(roots[node] + label / 2 + 1);
        }
        if widths[0] > PAGE_WIDTH {
            return self.outline(budget);
        }
        for node in 0..count {
            roots[node] += offsets[node];
            self.children[node].iter().for_each(|&child| offsets[child] += offsets[node]);
        }
        self.drawing(&roots, budget)
    }

    fn drawing(&self, columns: &[usize], budget: &Budget) -> Outcome<String> {
        let (mut text, mut level) = (String::new(), vec![0]);
        while !level.is_empty() {
            budget.spend(PAGE_WIDTH)?;
            let (mut labels, mut branches) = (String::new(), String::new());
            for &node in &level {
                let label = self.labels[node];
                put(&mut labels, columns[node] - label.width().saturating_sub(1) / 2, label);
                let below: Vec<_> =
                    self.children[node].iter().map(|&child| columns[child]).collect();
                if let Some(&first) = below.first() {
                    put(&mut branches, first, &branch(columns[node], &below));
                }
            }
            text.extend([
                labels.as_str(),
                "\n",
                &branches,
                if branches.is_empty() { "" } else { "\n" },
            ]);
            level = level.iter().flat_map(|&node| &self.children[node]).copied().collect();
        }
        Ok(text)
    }

    fn outline(&self, budget: &Budget) -> Outcome<String> {
        // Each item of a left-recursive list is a level, so the indentation starts again after so many.
        const MOST_RAILS: usize = 64;
        let (mut text, mut rails) = (String::new(), Vec::new());
        let mut stack = vec![(0, 0, true)];
        while let Some((node, depth, is_last)) = stack.pop() {
            budget.store(0)?;
            if depth > 0 {
                rails.truncate(depth - 1);
                let hidden = rails.len() / MOST_RAILS * MOST_RAILS;
                text.extend((hidden > 0).then(|| format!("[{hidden} levels] ")));
                text.extend(rails[hidden..].iter().copied().chain([if is_last {
                    "└─ "
                } else {
                    "├─ "
                }]));
                rails.push(if is_last { "   " } else { "│  " });
            }
            text.extend([self.labels[node], "\n"]);
            let children = self.children[node].iter().rev().enumerate();
            stack.extend(children.map(|(place, &child)| (child, depth + 1, place == 0)));
        }
        Ok(text)
    }
}

fn put(line: &mut String, column: usize, text: &str) {
    line.extend([&" ".repeat(column.saturating_sub(line.width())), text]);
}

/// The line that joins a parent to its children, from the column of the first.
fn branch(parent: usize, children: &[usize]) -> String {
    let (first, last) = (children[0], children[children.len() - 1]);
    let piece = |column| match (column == parent, children.contains(&column)) {
        _ if first == last => '│',
        _ if column == first => '┌',
        _ if column == last => '┐',
        (true, true) => '┼',
        (true, false) => '┴',
        (false, true) => '┬',
        (false, false) => '─',
    };
    (first..=last).map(piece).collect()
}
