//! One card for each written rule: its diagram, its sets, its rewrites and its generated code.

use super::diagram::Diagrams;
use super::table::Analysis;
use super::{html, sets};
use foresee_generator::{lower, syntax};
use std::collections::HashMap;

pub struct Cards<'a> {
    pub syntax: &'a syntax::Grammar,
    pub lowered: &'a lower::Grammar,
    pub written: &'a Analysis,
    /// For each written rule, what was done to it. Empty if there is no parser.
    pub remarks: &'a [Vec<String>],
    /// For each written rule, its methods as formatted Rust. Empty if there is no parser.
    pub methods: &'a [String],
}

impl Cards<'_> {
    pub fn html(&self) -> String {
        let nodes = self.lowered.nodes.iter().enumerate();
        let anchors =
            nodes.clone().map(|(index, node)| (node.name.as_str(), format!("rule-{index}")));
        let diagrams = Diagrams { anchors: anchors.collect() };
        let rules: HashMap<_, _> =
            self.syntax.rules.iter().map(|rule| (&rule.name.text, rule)).collect();
        let mut parts = vec![Vec::new(); self.lowered.nodes.len()];
        for (index, rule) in self.lowered.rules.iter().enumerate() {
            parts[rule.owner.index()].push(index);
        }

        let (mut links, mut cards) = (String::new(), String::new());
        for (index, node) in nodes {
            let (name, anchor) = (html::escape(&node.name), &diagrams.anchors[node.name.as_str()]);
            links += &format!("<a href=\"#{anchor}\"><var>{name}</var></a>");
            let remarks = self.remarks.get(index).into_iter().flatten();
            let tags: String = remarks
                .map(|remark| format!("<span class=\"tag\">{}</span>", html::prose(remark)))
                .collect();
            let docs = if node.docs.is_empty() {
                String::new()
            } else {
                format!("<p>{}</p>", html::prose(&node.docs.join(" ")))
            };
            let diagram = rules.get(&node.name).map(|rule| diagrams.svg(rule)).unwrap_or_default();
            let code = self.methods.get(index).map(|code| match code.as_str() {
                "" => "<p>It has no function of its own.</p>".to_owned(),
                code => format!("<pre>{}</pre>", html::rust(code)),
            });
            cards += &format!(
                "<article class=\"card\" id=\"{anchor}\"><h3><var>{name}</var>{tags}</h3><div>{docs}{diagram}{}</div>{}</article>\n",
                self.sets(&parts[index]),
                code.unwrap_or_default(),
            );
        }
        format!("<div class=\"index\">{links}</div>\n{cards}")
    }

    /// A row for the rule, and one for each of its repetitions and groups.
    fn sets(&self, parts: &[usize]) -> String {
        let written = |rule: usize| {
            let rule = &self.lowered.rules[rule];
            (rule.written != rule.name).then_some(rule.written.as_str())
        };
        sets::table(self.written, parts.iter().copied(), written)
    }
}
