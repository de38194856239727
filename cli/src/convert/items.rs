//! The settings, tokens and rules of a grammar from another notation.

use super::bodies::{Names, WIDTH};
use super::comments::Comments;
use foresee_generator::diagnostic::Location;
use foresee_generator::files::Sources;
use foresee_generator::notations::offset;
use foresee_generator::syntax::{
    Fragment, Grammar, Lookahead, Pattern, Rule, Switch, TokenDecl, written_pattern,
};

#[derive(Clone, Copy)]
enum Item<'a> {
    Rule(&'a Rule),
    Token(&'a TokenDecl),
    Fragment(&'a Fragment),
}

/// The grammar holds no Rust, and only what the readers of notations make.
pub fn print(grammar: &Grammar, sources: &Sources) -> String {
    let items = in_order(grammar);
    let mut places: Vec<_> = items.iter().map(|item| [item.location(), item.last_part()]).collect();
    for rule in &grammar.rules {
        places.extend(rule.alternatives.iter().map(|it| [it.location; 2]));
    }
    let (names, comments) =
        (Names::new(grammar), Comments::new(&grammar.comments, &places, sources));
    let mut printer = Printer { text: String::new(), names, comments, mode: None };
    printer.head(grammar);
    let mut is_apart = true;
    for item in items {
        is_apart = printer.item(item, is_apart);
    }
    printer.enter(None);
    let last = printer.comments.last();
    printer.paragraph(&last);
    printer.text
}

impl Item<'_> {
    fn location(self) -> Location {
        match self {
            Self::Rule(rule) => rule.name.location,
            Self::Token(token) => token.location,
            Self::Fragment(fragment) => fragment.name.location,
        }
    }

    /// A rule's alternatives are places of their own.
    fn last_part(self) -> Location {
        match self {
            Self::Token(TokenDecl {
                pattern: Pattern::Literal(text) | Pattern::Regex(text),
                ..
            })
            | Self::Fragment(Fragment { text, .. }) => text.location,
            _ => self.location(),
        }
    }
}

fn in_order(grammar: &Grammar) -> Vec<Item<'_>> {
    let (mut items, mut tokens) = (Vec::new(), grammar.tokens.iter().peekable());
    for index in 0..=grammar.rules.len() {
        items.extend(
            std::iter::from_fn(|| tokens.next_if(|it| it.rules_before <= index)).map(Item::Token),
        );
        items.extend(grammar.rules.get(index).map(Item::Rule));
    }
    let (mut all, mut fragments) = (Vec::new(), grammar.fragments.iter().peekable());
    for item in items {
        let is_above = |it: &&Fragment| offset(it.name.location) < offset(item.location());
        all.extend(std::iter::from_fn(|| fragments.next_if(is_above)).map(Item::Fragment));
        all.push(item);
    }
    all.extend(fragments.map(Item::Fragment));
    all
}

struct Printer<'a> {
    text: String,
    names: Names<'a>,
    comments: Comments,
    /// The block that is open.
    mode: Option<&'a str>,
}

impl<'a> Printer<'a> {
    fn head(&mut self, grammar: &Grammar) {
        let settings = &grammar.settings;
        let flags = [
            (settings.ordered, "ordered"),
            (settings.characters, "characters"),
            (settings.contextual.is_some(), "contextual"),
            (settings.recursive_patterns, "recursive_patterns"),
            (settings.ignore_case, "ignore_case"),
            (settings.tree || settings.views.is_none(), "tree"),
            (grammar.rules.iter().all(|rule| rule.allow_unused), "allow(unused)"),
        ];
        let flags =
            flags.iter().filter(|(is_set, _)| *is_set).map(|(_, name)| format!("#![{name}]"));
        let views = settings.views.iter().map(|name| format!("#![views({})]", name.text));
        let depth = settings.max_depth.map(|depth| format!("#![max_depth({depth})]"));
        let lookahead = settings.lookahead.map(|it| match it {
            Lookahead::Tokens(count) => format!("#![lookahead({count})]"),
            Lookahead::Any => "#![lookahead(any)]".to_owned(),
        });
        let first = self.comments.first();
        self.paragraph(&first);
        self.paragraph(
            &views
                .chain(depth)
                .chain(lookahead.filter(|_| !settings.ordered))
                .chain(flags)
                .collect::<Vec<_>>(),
        );
    }

    /// Writes an item, and tells whether a blank line is to come after it.
    fn item(&mut self, item: Item<'a>, is_apart: bool) -> bool {
        let mut lines = self.comments.above(item.location());
        let beside = self.comments.beside(item.location());
        match item {
            Item::Rule(rule) => {
                self.enter(None);
                lines.extend(self.rule(rule, &beside));
            }
            Item::Token(token) => {
                self.enter(token.mode.as_ref().map(|mode| mode.text.as_str()));
                lines.push(self.token(token) + &beside);
            }
            Item::Fragment(Fragment { name, text, is_regex, .. }) => {
                lines.push(format!(
                    "fragment {} = {};{beside}",
                    self.names.of(&name.text),
                    written_pattern(&text.text, *is_regex)
                ));
            }
        }
        let is_rule = matches!(item, Item::Rule(_));
        if is_apart || is_rule || lines.len() > 1 {
            self.paragraph(&lines);
        } else {
            self.lines(&lines);
        }
        is_rule
    }

    fn rule(&mut self, rule: &Rule, beside: &str) -> Vec<String> {
        let visibility = if rule.visibility.is_some() { "pub " } else { "" };
        let inline = if rule.inline.is_some() { "#[inline] " } else { "" };
        let copy =
            rule.copy_of.iter().map(|it| format!("#[copy_of({})] ", self.names.of(&it.text)));
        let copy: String = copy.collect();
        let head = format!("{copy}{inline}{visibility}{} =", self.names.of(&rule.name.text));
        let flat: Vec<_> = rule.alternatives.iter().map(|it| self.names.flat(it)).collect();
        let (line, last) = (format!("{head} {};", flat.join(" | ")), flat.len() - 1);
        let (mut lines, mut is_plain) = (vec![head + beside], true);
        let mut after = String::new();
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            let above = self.comments.above(alternative.location);
            after = self.comments.beside(alternative.location);
            is_plain &= above.is_empty() && (index == last || after.is_empty());
            is_plain &= last == 0 || (alternative.node.is_none() && alternative.operator.is_none());
            lines.extend(above.iter().map(|line| format!("    {line}")));
            let mut text = if last == 0 { "    " } else { "    | " }.to_owned();
            let indent = text.len();
            self.names.fill(alternative, indent, &mut text);
            lines.push(text + if index == last { ";" } else { "" } + &after);
        }
        if is_plain && line.chars().count() <= WIDTH { vec![line + beside + &after] } else { lines }
    }

    fn token(&self, token: &TokenDecl) -> String {
        let mut text = String::new();
        for (is_set, attribute) in [(token.also, "#[also] "), (token.more, "#[more] ")] {
            text += if is_set { attribute } else { "" };
        }
        for switch in &token.switches {
            text += &match switch {
                Switch::Push(mode) => format!("#[push({})] ", mode.text),
                Switch::Replace(mode) => format!("#[switch({})] ", mode.text),
                Switch::Pop(_) => "#[pop] ".to_owned(),
            };
        }
        text += if token.skip { "skip " } else { "token " };
        text.extend(token.name.iter().map(|name| format!("{} = ", self.names.of(&name.text))));
        text + &pattern(&token.pattern) + ";"
    }

    fn enter(&mut self, mode: Option<&'a str>) {
        if self.mode != mode {
            self.text.extend(self.mode.take().map(|_| "}\n\n"));
            mode.iter().for_each(|name| self.paragraph(&[format!("mode {name} {{")]));
            self.mode = mode;
        }
    }

    fn paragraph(&mut self, lines: &[String]) {
        let is_apart = ["\n\n", "{\n"].iter().any(|end| self.text.ends_with(end));
        if !is_apart && !self.text.is_empty() && !lines.is_empty() {
            self.text.push('\n');
        }
        self.lines(lines);
    }

    fn lines(&mut self, lines: &[String]) {
        let indent = if self.mode.is_some() { "    " } else { "" };
        self.text.extend(
            lines.iter().map(|line| format!("{indent}{line}").trim_end().to_owned() + "\n"),
        );
    }
}

fn pattern(pattern: &Pattern) -> String {
    match pattern {
        Pattern::Literal(text) => written_pattern(&text.text, false),
        Pattern::Regex(text) => written_pattern(&text.text, true),
        Pattern::Outside { .. } => unreachable!("no other notation has an outside lexer"),
    }
}
