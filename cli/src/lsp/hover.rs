//! What to say of the name or the attribute under the cursor.

use super::attributes;
use super::checks::Checks;
use super::facts::Facts;
use super::findings::Lookahead;
use super::outline::{Kind, Spot, Symbol};
use super::workspace::Workspace;
use foresee_generator::diagnostic::escape_controls;
use gen_lsp_types::{Contents, Hover, MarkupContent, MarkupKind};

const MOST_TOKENS_SHOWN: usize = 100;

pub fn hover(
    workspace: &Workspace,
    checks: &Checks,
    spot: &Spot,
    kind: MarkupKind,
) -> Option<Hover> {
    let (outline, writer) = (spot.outline, Writer { is_markdown: kind == MarkupKind::Markdown });
    let answer = |parts: &[String], range| {
        let content = MarkupContent { kind, value: parts.join("\n\n") };
        Some(Hover { contents: Contents::MarkupContent(content), range: Some(range) })
    };
    let Some(mention) = spot.mention() else {
        let (attribute, bytes) = attributes::at(spot)?;
        let range = outline.files[spot.file].text.range(&bytes);
        return answer(&[writer.block(&attribute.example), attribute.docs], range);
    };
    let symbol = Some(&outline.symbols[mention.symbol]).filter(|it| it.kind != Kind::Undefined)?;
    let lines: Vec<_> = symbol.attributes.iter().chain([&symbol.head]).cloned().collect();
    let mut parts = vec![writer.block(&lines.join("\n")), docs(symbol)];
    let rule = (symbol.grammar, symbol.name.clone());
    if symbol.kind == Kind::Rule
        && let Some(facts) = Facts::new(workspace, &outline.files[0].key, &rule)
    {
        parts.push(writer.facts(&facts, checks.lookahead(&outline.files[spot.file].key, &rule)));
        if facts.is_partial {
            parts.push("The grammar has errors, and what they touch is left out.".to_owned());
        }
    }
    parts.retain(|part| !part.is_empty());
    answer(&parts, outline.range(&mention.place))
}

pub fn docs(symbol: &Symbol) -> String {
    let lines = symbol.docs.iter().map(|line| line.strip_prefix(' ').unwrap_or(line));
    lines.collect::<Vec<_>>().join("\n")
}

struct Writer {
    is_markdown: bool,
}

impl Writer {
    fn facts(&self, facts: &Facts, lookahead: Option<(Lookahead, bool)>) -> String {
        let needed = match lookahead {
            Some((Lookahead::Tokens(1), _)) => "1 token".to_owned(),
            Some((Lookahead::Tokens(count), _)) => format!("{count} tokens"),
            Some((Lookahead::Searched, _)) => "any, by a search".to_owned(),
            None => "known once the grammar is checked and has no errors".to_owned(),
        };
        let age =
            if lookahead.is_some_and(|(_, holds)| !holds) { ", before the last edits" } else { "" };
        let mut lines = vec![
            format!("- FIRST: {}", self.tokens(&facts.first, "nothing")),
            format!("- FOLLOW: {}", self.tokens(&facts.follow, "nothing")),
            format!("- can be empty: {}", if facts.can_be_empty { "yes" } else { "no" }),
            format!("- lookahead: {needed}{age}"),
        ];
        lines.extend(
            facts
                .shortest
                .as_ref()
                .map(|it| format!("- shortest sentence: {}", self.tokens(it, "ε"))),
        );
        lines.join("\n")
    }

    fn tokens(&self, tokens: &[String], none: &str) -> String {
        let shown = &tokens[..tokens.len().min(MOST_TOKENS_SHOWN)];
        let code = escape_controls(&shown.join(" "));
        let code = match self.fence(&code, 1) {
            _ if tokens.is_empty() => return none.to_owned(),
            fence if fence.len() > 1 => format!("{fence} {code} {fence}"),
            fence => format!("{fence}{code}{fence}"),
        };
        match tokens.len() - shown.len() {
            0 => code,
            more => format!("{code} and {more} more"),
        }
    }

    fn block(&self, code: &str) -> String {
        let fence = self.fence(code, 3);
        if self.is_markdown { format!("{fence}foresee\n{code}\n{fence}") } else { code.to_owned() }
    }

    /// More backticks than the code has in a row, so that it stays code.
    fn fence(&self, code: &str, least: usize) -> String {
        let longest = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
        "`".repeat(if self.is_markdown { least.max(longest + 1) } else { 0 })
    }
}
