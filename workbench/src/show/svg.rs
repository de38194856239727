//! Where the nodes of a drawn tree go, and trees as an SVG file that needs no style sheet.

use super::tree::Picture;
use crate::budget::Budget;
use crate::failure::Outcome;
use unicode_width::UnicodeWidthStr;

// In the units of the drawing, whose letters are 16 high.
const LETTER: usize = 10;
const GAP: usize = 8;
const LEVEL: usize = 52;
const MARGIN: usize = 24;

/// Each subtree has a strip of its own, and a parent stands between its first child and its last.
pub struct Layout {
    pub widths: Vec<usize>,
    /// The middle of each node.
    pub centres: Vec<(usize, usize)>,
    pub width: usize,
    pub height: usize,
}

impl Layout {
    /// From each node's label and children. The root comes first, and children after their parent.
    pub fn new<'a>(nodes: impl Iterator<Item = (&'a str, &'a [usize])>) -> Self {
        let (widths, children): (Vec<_>, Vec<_>) =
            nodes.map(|(label, children)| (30.max(label.width() * LETTER + 16), children)).unzip();
        let count = widths.len();
        let total = |spans: &[usize], node: usize| children[node].iter().map(|&it| spans[it]).sum();
        let mut spans = vec![0; count];
        for node in (0..count).rev() {
            spans[node] = (widths[node] + GAP).max(total(&spans, node));
        }
        let (mut lefts, mut centres) = (vec![GAP; count], vec![(0, MARGIN); count]);
        for node in 0..count {
            let mut left = lefts[node] + (spans[node] - total(&spans, node)) / 2;
            for &child in children[node] {
                (lefts[child], centres[child].1) = (left, centres[node].1 + LEVEL);
                left += spans[child];
            }
        }
        for node in (0..count).rev() {
            let half = widths[node] / 2;
            let (least, most) = (lefts[node] + half, lefts[node] + spans[node] - half);
            let ends = children[node].first().zip(children[node].last());
            let (low, high) =
                ends.map_or((least, most), |(&first, &last)| (centres[first].0, centres[last].0));
            centres[node].0 = usize::midpoint(low, high).clamp(least, most);
        }
        let height = centres.iter().map(|centre| centre.1).max().unwrap_or(0) + MARGIN;
        Self { widths, centres, width: spans.first().unwrap_or(&0) + 2 * GAP, height }
    }
}

/// One drawing, with the trees side by side.
pub fn trees(pictures: &[Picture], budget: &Budget) -> Outcome<String> {
    let (mut edges, mut labels, mut left, mut height) = (String::new(), String::new(), 0, 1);
    for Picture { labels: texts, children } in pictures {
        budget.spend(texts.len() * 4 * Budget::ENTRY)?;
        let layout = Layout::new(texts.iter().copied().zip(children.iter().map(Vec::as_slice)));
        let centre = |node: usize| (left + layout.centres[node].0, layout.centres[node].1);
        for (node, (text, children)) in texts.iter().zip(children).enumerate() {
            let (x, y) = centre(node);
            for (to_x, to_y) in children.iter().map(|&child| centre(child)) {
                edges += &format!("<path d=\"M{x} {}L{to_x} {}\"/>\n", y + 12, to_y - 14);
            }
            let style =
                if children.is_empty() { "font-weight=\"bold\"" } else { "font-style=\"italic\"" };
            labels += &format!("<text x=\"{x}\" y=\"{}\" {style}>{}</text>\n", y + 5, escape(text));
        }
        (left, height) = (left + layout.width + MARGIN, height.max(layout.height));
    }
    let width = left.saturating_sub(MARGIN).max(1);
    Ok(format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">
<rect width="{width}" height="{height}" fill="white"/>
<g stroke="black" fill="none">
{edges}</g>
<g font-family="monospace" font-size="16" text-anchor="middle">
{labels}</g>
</svg>
"#
    ))
}

/// XML has no way to write most control characters.
fn escape(text: &str) -> String {
    let pieces = text.chars().map(|c| match c {
        '&' => "&amp;".to_owned(),
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        _ if c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}') => {
            c.escape_default().to_string()
        }
        _ => c.to_string(),
    });
    pieces.collect()
}
