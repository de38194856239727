//! The printer for Rust, in any edition.

use super::names::is_among;
use super::shape::{Branch, Function, Printer, Shape, Statement, Table, wrap};

pub const PRINTER: Printer = Printer {
    comment: "//",
    is_ascii: false,
    escape: |c| c.escape_default().to_string(),
    is_reserved: |name| is_among(name, RESERVED),
    print,
};

const RESERVED: &str = "Self abstract as async await become box break const continue crate do dyn
    else enum extern false final fn for gen if impl in let loop macro match mod move mut override priv
    pub ref return self static struct super trait true try type typeof unsafe unsized use virtual
    where while yield  expect parse peek rest";

fn print(shape: &Shape) -> String {
    let (lints, data, methods, main) = match &shape.table {
        Some(table) => (String::new(), data(table), machine(table), "fn main() {"),
        None => (lints(shape), String::new(), descent(shape), MAIN_ON_A_LARGE_STACK),
    };
    let (helper, next) = if shape.k == 1 && shape.table.is_none() {
        ("fn peek(&self) -> &str {\n        self.tokens[self.position]", "self.peek()")
    } else {
        ("fn rest(&self) -> &[&str] {\n        &self.tokens[self.position..]", "self.rest()[0]")
    };
    format!(
        r#"{lints}use std::io::BufRead;

const END: &str = ""; // $, the end of input
{data}
struct SyntaxError;
type Parsed<T = ()> = Result<T, SyntaxError>;

struct Parser<'a> {{
    tokens: Vec<&'a str>,
    position: usize,
}}

impl Parser<'_> {{
    {helper}
    }}

    fn expect(&mut self, terminal: &str) -> Parsed {{
        if {next} != terminal {{
            return Err(SyntaxError);
        }}
        self.position += 1;
        Ok(())
    }}

{methods}}}

{main}
    for line in std::io::stdin().lock().split(b'\n') {{
        let line = line.expect("cannot read the input");
        let line = String::from_utf8_lossy(&line);
        let tokens = line.split_whitespace().chain([END]).collect();
        let mut parser = Parser {{ tokens, position: 0 }};
        match parser.parse() {{
            Ok(()) => println!("accept"),
            Err(SyntaxError) => println!("reject at token {{}}", parser.position + 1),
        }}
    }}
}}
"#
    )
}

const MAIN_ON_A_LARGE_STACK: &str = "fn main() {
    // A long sentence needs a deep stack.
    let thread = std::thread::Builder::new().stack_size(1 << 29);
    thread.spawn(judge_lines).unwrap().join().unwrap();
}

fn judge_lines() {";

/// The course's names are not always those that Rust would have.
fn lints(shape: &Shape) -> String {
    let names = || shape.functions.iter().map(|function| &function.name);
    let mut lints = String::new();
    if names().any(|name| name.contains(char::is_uppercase) || name.contains("__")) {
        lints += "#![allow(non_snake_case)]\n";
    }
    if names().any(|name| !name.is_ascii()) {
        lints += "#![allow(confusable_idents, mixed_script_confusables, uncommon_codepoints)]\n";
    }
    if lints.is_empty() { lints } else { lints + "\n" }
}

fn descent(shape: &Shape) -> String {
    let methods = String::from_iter(shape.functions.iter().map(|it| method(it, shape.k)));
    format!(
        "    fn parse(&mut self) -> Parsed {{
        self.{}()?;
        self.expect(END)
    }}
{methods}",
        shape.start()
    )
}

fn method(function: &Function, k: usize) -> String {
    let statements = |branch: &Branch, indent: &str| -> String {
        let lines = branch.statements.iter().map(|statement| match statement {
            Statement::Match(terminal) => format!("{indent}self.expect({terminal})?;\n"),
            Statement::Call(name) => format!("{indent}self.{name}()?;\n"),
        });
        lines.collect()
    };
    let arm = |branch: &Branch| {
        let patterns = branch.lookaheads.iter().map(|lookahead| match k {
            1 => lookahead.concat(),
            _ => format!("[{}, ..]", lookahead.join(", ")),
        });
        let patterns = wrap("            ", &Vec::from_iter(patterns), " | ", "            | ");
        let block = match statements(branch, "                ") {
            none if none.is_empty() => none,
            some => format!("\n{some}            "),
        };
        format!("            {}\n{patterns} => {{{block}}}\n", branch.comment)
    };
    let body = match &function.branches[..] {
        [] => "        Err(SyntaxError)".to_owned(),
        [only] if function.is_forced => {
            format!("        {}\n{}        Ok(())", only.comment, statements(only, "        "))
        }
        branches => format!(
            "        match self.{}() {{
{}            _ => return Err(SyntaxError),
        }}
        Ok(())",
            if k == 1 { "peek" } else { "rest" },
            String::from_iter(branches.iter().map(arm))
        ),
    };
    format!("\n    fn {}(&mut self) -> Parsed {{\n{body}\n    }}\n", function.name)
}

fn data(table: &Table) -> String {
    let slice = |items: &[String]| format!("&[{}]", items.join(", "));
    format!(
        "
const PRODUCTIONS: &[&[&str]] = &[
{}
];

// A row for each rule, and a column for each lookahead. A cell holds a production.
const ROWS: &[&str] = &[
{}
];
const COLUMNS: &[&[&str]] = &[
{}
];
const TABLE: &[[usize; COLUMNS.len()]] = &[
{}
];
",
        table.production_lines("    ", slice),
        table.row_names("    "),
        table.column_names("    ", slice),
        table.matrix("    ", "[", "],"),
    )
}

fn machine(table: &Table) -> String {
    let start = &table.rows[0];
    format!(
        "    fn predict(&self, row: usize) -> Parsed<usize> {{
        for (lookahead, &production) in COLUMNS.iter().zip(&TABLE[row]) {{
            if production != 0 && self.rest().starts_with(lookahead) {{
                return Ok(production);
            }}
        }}
        Err(SyntaxError)
    }}

    fn parse(&mut self) -> Parsed {{
        let mut stack = vec![END, {start}];
        while let Some(top) = stack.pop() {{
            match ROWS.iter().position(|&rule| rule == top) {{
                Some(row) => stack.extend(PRODUCTIONS[self.predict(row)?].iter().rev()),
                None => self.expect(top)?,
            }}
        }}
        Ok(())
    }}
"
    )
}
