//! What the programs of all languages have in common: a header, a function for each rule with a
//! branch for each production, and a table.
//!
//! A grammar's own text gets into a program only here: as an identifier, a string literal or a
//! comment that it cannot break out of. The printers add syntax, and escape nothing.

use super::names;
use super::predictive::Predictive;
use crate::budget::Budget;
use crate::failure::Outcome;
use crate::textbook::grammar::{END, Grammar, Symbol, Terminal, Word, spaced};
use foresee_generator::notations::bnf::spelling;
use std::collections::BTreeSet;
use unicode_width::UnicodeWidthStr;

const LINE_WIDTH: usize = 88;

/// What sets a language apart.
pub struct Printer {
    /// What starts a comment that ends with its line.
    pub comment: &'static str,
    /// Java before 18 reads a file in the encoding of the locale, so its programs are ASCII.
    pub is_ascii: bool,
    /// A character of a string literal that cannot stand for itself.
    pub escape: fn(char) -> String,
    /// Keywords, and names that the program or its library use.
    pub is_reserved: fn(&str) -> bool,
    /// All that comes after the header.
    pub print: fn(&Shape) -> String,
}

pub struct Shape {
    pub header: String,
    pub k: usize,
    /// The first is the start rule's.
    pub functions: Vec<Function>,
    /// `None` in the descent form.
    pub table: Option<Table>,
    pub calls_per_token: usize,
}

pub struct Function {
    pub name: String,
    /// Whether it takes its one branch without looking.
    pub is_forced: bool,
    pub branches: Vec<Branch>,
}

pub struct Branch {
    /// The production, as a comment.
    pub comment: String,
    /// Each is a row of expressions: string literals, or `END`.
    pub lookaheads: Vec<Vec<String>>,
    pub statements: Vec<Statement>,
}

pub enum Statement {
    /// A string literal.
    Match(String),
    Call(String),
}

pub struct Table {
    comment: &'static str,
    /// The symbols of each right side as string literals, and its comment. Number 0 is no production.
    pub productions: Vec<(Vec<String>, String)>,
    /// String literals.
    pub rows: Vec<String>,
    pub columns: Vec<Vec<String>>,
    row_labels: Vec<String>,
    column_labels: Vec<String>,
    pub cells: Vec<Vec<usize>>,
}

impl Shape {
    pub fn new(
        parser: &Predictive,
        printer: &Printer,
        is_table: bool,
        budget: &Budget,
    ) -> Outcome<Self> {
        let writer = Writer { parser, printer, words: names::words(&parser.grammar) };
        Ok(Self {
            header: writer.header(is_table),
            k: parser.lookahead(),
            functions: writer.functions(),
            table: is_table.then(|| writer.table(budget)).transpose()?,
            calls_per_token: parser.calls_per_token(),
        })
    }

    pub fn start(&self) -> &str {
        &self.functions[0].name
    }
}

struct Writer<'a> {
    parser: &'a Predictive,
    printer: &'a Printer,
    words: Vec<String>,
}

impl Writer<'_> {
    fn header(&self, is_table: bool) -> String {
        let Predictive { written, grammar, remarks, .. } = self.parser;
        let form = if is_table { "table-driven" } else { "recursive-descent" };
        let k = self.parser.lookahead();
        let strong = if k == 1 { "" } else { "strong " };
        let mut text =
            format!("A {form} {strong}LL({k}) parser, written by foresee for this grammar:\n\n");
        text += &self.rules(written.as_ref().unwrap_or(grammar));
        if written.is_some() {
            text += "\nIt follows these rewritten rules, which a top-down parser can run:\n\n";
            text += &self.rules(grammar);
        }
        text.extend(remarks.iter().map(|remark| format!("\n{remark}\n")));
        text += "\nIt reads a sentence from each line of standard input, with blanks between the\n\
                 tokens, and prints `accept` or `reject`. An empty line is the empty sentence.\n";
        for (terminal, word) in self.words.iter().enumerate() {
            if *word != grammar.terminals[terminal] {
                let name = self.symbol(grammar, Symbol::Terminal(terminal as Terminal));
                text += &format!("Type {} for the terminal {name}.\n", self.prose(word));
            }
        }
        text.lines().map(|line| self.comment(line) + "\n").collect()
    }

    fn rules(&self, grammar: &Grammar) -> String {
        let mut text = String::new();
        for (index, rule) in grammar.rules.iter().enumerate() {
            let name = self.symbol(grammar, Symbol::of_rule(index));
            let bodies: Vec<_> =
                rule.alternatives.iter().map(|it| self.body(grammar, it)).collect();
            let indent = format!("{}| ", " ".repeat(name.width() + 6));
            text += &wrap(&format!("    {name} -> "), &bodies, " | ", &indent);
            text.push('\n');
        }
        text
    }

    fn functions(&self) -> Vec<Function> {
        let Predictive { grammar, rows, is_forced, .. } = self.parser;
        let mut names = names::functions(grammar, self.printer.is_reserved);
        for name in names.iter_mut().filter(|_| self.printer.is_ascii) {
            *name = name.chars().map(|c| self.in_literal(c)).collect();
        }
        let function = |rule: usize| {
            let branches = grammar.alternatives(rule).map(|(production, body)| {
                let entries = rows[rule].iter().filter(|it| it.1 == production.alternative);
                let statements = body.iter().map(|&symbol| match symbol {
                    Symbol::Terminal(terminal) => Statement::Match(self.terminal(terminal)),
                    Symbol::Rule(rule) => Statement::Call(names[rule as usize].clone()),
                });
                Branch {
                    comment: self.comment(&self.production(rule, body)),
                    lookaheads: entries.map(|(word, _)| self.lookahead(word)).collect(),
                    statements: statements.collect(),
                }
            });
            let (name, is_forced) = (names[rule].clone(), is_forced[rule]);
            Function { name, is_forced, branches: branches.collect() }
        };
        (0..rows.len()).map(function).collect()
    }

    fn table(&self, budget: &Budget) -> Outcome<Table> {
        let Predictive { grammar, rows, .. } = self.parser;
        let columns: BTreeSet<_> = rows.iter().flatten().map(|(word, _)| word).collect();
        let columns = Vec::from_iter(columns);
        budget.spend(4 * rows.len() * columns.len())?;
        let names = names::rows(grammar, &self.words);
        let mut productions = vec![(Vec::new(), self.comment("0: none"))];
        let mut cells = vec![vec![0; columns.len()]; rows.len()];
        for (rule, row) in rows.iter().enumerate() {
            for (word, alternative) in row {
                let column = columns.partition_point(|&it| it < word);
                cells[rule][column] = productions.len() + alternative;
            }
            for (_, body) in grammar.alternatives(rule) {
                let symbols = body.iter().map(|&symbol| match symbol {
                    Symbol::Terminal(terminal) => self.terminal(terminal),
                    Symbol::Rule(rule) => self.literal(&names[rule as usize]),
                });
                let comment = format!("{}: {}", productions.len(), self.production(rule, body));
                productions.push((symbols.collect(), self.comment(&comment)));
            }
        }
        let label = |word: &&Word| {
            let terminals = word.iter().map(|&it| self.spelt(grammar.spell_ahead(it)));
            Vec::from_iter(terminals).join(" ")
        };
        Ok(Table {
            comment: self.printer.comment,
            productions,
            rows: names.iter().map(|name| self.literal(name)).collect(),
            columns: columns.iter().map(|word| self.lookahead(word)).collect(),
            row_labels: grammar.rules.iter().map(|rule| self.spelt(&rule.name)).collect(),
            column_labels: columns.iter().map(label).collect(),
            cells,
        })
    }

    fn lookahead(&self, word: &[Terminal]) -> Vec<String> {
        word.iter().map(|&terminal| self.terminal(terminal)).collect()
    }

    fn terminal(&self, terminal: Terminal) -> String {
        if terminal == END {
            "END".to_owned()
        } else {
            self.literal(&self.words[terminal as usize])
        }
    }

    fn literal(&self, text: &str) -> String {
        let mut literal = String::from('"');
        for c in text.chars() {
            // Two question marks start a trigraph in C.
            if c == '?' && literal.ends_with('?') {
                literal += &(self.printer.escape)(c);
            } else {
                literal += &self.in_literal(c);
            }
        }
        literal + "\""
    }

    fn in_literal(&self, c: char) -> String {
        match c {
            '"' | '\\' => format!("\\{c}"),
            _ if self.can_show(c) => c.to_string(),
            _ => (self.printer.escape)(c),
        }
    }

    fn can_show(&self, c: char) -> bool {
        matches!(c, ' '..='~') || !self.printer.is_ascii && c.escape_debug().len() == 1
    }

    /// The text must have come through [`Writer::prose`].
    fn comment(&self, text: &str) -> String {
        format!("{} {text}", self.printer.comment).trim_end().to_owned()
    }

    fn production(&self, rule: usize, body: &[Symbol]) -> String {
        let grammar = &self.parser.grammar;
        format!("{} -> {}", self.symbol(grammar, Symbol::of_rule(rule)), self.body(grammar, body))
    }

    fn body(&self, grammar: &Grammar, body: &[Symbol]) -> String {
        if body.is_empty() && self.printer.is_ascii {
            return "epsilon".to_owned();
        }
        let symbols: Vec<_> = body.iter().map(|&symbol| self.symbol(grammar, symbol)).collect();
        spaced(symbols.iter().map(String::as_str))
    }

    fn symbol(&self, grammar: &Grammar, symbol: Symbol) -> String {
        self.spelt(grammar.spell(symbol))
    }

    /// In C, a backslash at the end of a line carries a comment on to the next.
    fn spelt(&self, symbol: &str) -> String {
        let joins_lines = symbol.ends_with('\\') || symbol.ends_with("??/");
        if joins_lines { self.prose(&spelling::quote(symbol)) } else { self.prose(symbol) }
    }

    /// Text for a comment. Java reads `\u` even there.
    fn prose(&self, text: &str) -> String {
        let shown = text.char_indices().map(|(at, c)| {
            let is_escape = self.printer.is_ascii && text[at..].starts_with("\\u");
            if self.can_show(c) && !is_escape {
                c.to_string()
            } else {
                format!("U+{:04X}", c as u32)
            }
        });
        shown.collect()
    }
}

impl Table {
    /// A line for each production, with its symbols as `enclose` writes them.
    pub fn production_lines(&self, indent: &str, enclose: impl Fn(&[String]) -> String) -> String {
        let bodies: Vec<_> = self.productions.iter().map(|(body, _)| enclose(body) + ",").collect();
        let width = bodies.iter().map(|it| it.width()).filter(|&it| it <= LINE_WIDTH / 2).max();
        let lines = bodies.iter().zip(&self.productions).map(|(body, (_, comment))| {
            let gap = " ".repeat(width.unwrap_or(0).saturating_sub(body.width()));
            format!("{indent}{body}{gap}  {comment}")
        });
        Vec::from_iter(lines).join("\n")
    }

    pub fn row_names(&self, indent: &str) -> String {
        list(indent, self.rows.iter().cloned())
    }

    pub fn column_names(&self, indent: &str, enclose: impl Fn(&[String]) -> String) -> String {
        list(indent, self.columns.iter().map(|column| enclose(column)))
    }

    /// The cells under the names of their columns, each row between `open` and `close`.
    pub fn matrix(&self, indent: &str, open: &str, close: &str) -> String {
        let digits = (self.productions.len() - 1).to_string().len();
        let widths: Vec<_> = self.column_labels.iter().map(|it| it.width().max(digits)).collect();
        let aligned = |cells: &mut dyn Iterator<Item = String>, separator: &str| {
            let cells = cells.zip(&widths).map(|(it, width)| " ".repeat(width - it.width()) + &it);
            Vec::from_iter(cells).join(separator)
        };
        let (comment, margin) = (self.comment, open.len().max(self.comment.len() + 1));
        // A wider gap keeps the tokens of one lookahead together.
        let gap = if self.columns.iter().any(|it| it.len() > 1) { "  " } else { " " };
        let labels = aligned(&mut self.column_labels.iter().cloned(), &format!(" {gap}"));
        let mut text = format!("{indent}{comment:margin$}{labels}");
        for (row, label) in self.cells.iter().zip(&self.row_labels) {
            let cells = aligned(&mut row.iter().map(usize::to_string), &format!(",{gap}"));
            text += &format!("\n{indent}{open:margin$}{cells}{close}  {comment} {label}");
        }
        text
    }
}

fn list(indent: &str, items: impl Iterator<Item = String>) -> String {
    wrap(indent, &Vec::from_iter(items.map(|item| item + ",")), " ", indent)
}

/// `start` and the items. Where a line is full, `next_line` takes the place of the separator.
pub fn wrap(start: &str, items: &[String], separator: &str, next_line: &str) -> String {
    let (mut text, mut width) = (start.to_owned(), start.width());
    for (index, item) in items.iter().enumerate() {
        if index > 0 && width + separator.len() + item.width() > LINE_WIDTH - 4 {
            text.extend(["\n", next_line]);
            width = next_line.width();
        } else if index > 0 {
            text += separator;
            width += separator.len();
        }
        text += item;
        width += item.width();
    }
    text
}

impl Function {
    /// Its body in the syntax that C and Java share. `test` is the condition for one lookahead.
    pub fn in_braces(&self, indent: &str, test: impl Fn(&[String]) -> String) -> String {
        let statements = |branch: &Branch, indent: &str| -> String {
            let lines = branch.statements.iter().map(|statement| match statement {
                Statement::Match(terminal) => format!("{indent}match({terminal});\n"),
                Statement::Call(name) => format!("{indent}{name}();\n"),
            });
            lines.collect()
        };
        let (mut text, inner) = (String::new(), format!("{indent}    "));
        for (index, branch) in self.branches.iter().enumerate() {
            text += &format!("{indent}{}\n", branch.comment);
            if self.is_forced {
                return text + &statements(branch, indent);
            }
            let tests: Vec<_> = branch.lookaheads.iter().map(|it| test(it)).collect();
            let start = format!("{indent}{}if (", if index == 0 { "" } else { "else " });
            text += &wrap(&start, &tests, " || ", &format!("{inner}    || "));
            text += &match statements(branch, &inner) {
                none if none.is_empty() => ") {}\n".to_owned(),
                some => format!(") {{\n{some}{indent}}}\n"),
            };
        }
        let otherwise = if self.branches.is_empty() { "" } else { "else " };
        format!("{text}{indent}{otherwise}error();\n")
    }
}
