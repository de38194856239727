//! The printer for Python 3.9 and later.

use super::names::is_among;
use super::shape::{Branch, Function, Printer, Shape, Statement, Table, wrap};

pub const PRINTER: Printer = Printer {
    comment: "#",
    is_ascii: false,
    escape: |c| if c == '?' { c.to_string() } else { format!("\\U{:08x}", c as u32) },
    is_reserved: |name| is_among(name, RESERVED),
    print,
};

const RESERVED: &str = "False None True and as assert async await break class continue def del elif
    else except finally for from global if import in is lambda nonlocal not or pass raise return try
    while with yield  at bool match parse position str tokens";

fn print(shape: &Shape) -> String {
    let (data, methods, setup) = match &shape.table {
        Some(table) => (data(table), machine(table), ""),
        None => {
            let (start, rules) =
                (shape.start(), String::from_iter(shape.functions.iter().map(method)));
            let parse = format!(
                "    def parse(self) -> None:\n        self.{start}()\n        self.match(END)\n"
            );
            (String::new(), parse + &rules, "    sys.setrecursionlimit(10_000_000)\n")
        }
    };
    format!(
        r#"import sys

END = ""  # $, the end of input
{data}

class Parser:
    def __init__(self, line: str) -> None:
        self.tokens = [*line.split(), END]
        self.position = 0

    def at(self, *lookahead: str) -> bool:
        end = self.position + len(lookahead)
        return tuple(self.tokens[self.position : end]) == lookahead

    def match(self, terminal: str) -> None:
        if not self.at(terminal):
            raise SyntaxError
        self.position += 1

{methods}

def main() -> None:
{setup}    for line in sys.stdin.buffer:
        parser = Parser(line.decode(errors="replace"))
        try:
            parser.parse()
            print("accept")
        except SyntaxError:
            print("reject at token", parser.position + 1)


if __name__ == "__main__":
    main()
"#
    )
}

fn method(function: &Function) -> String {
    let statements = |branch: &Branch, indent: &str| -> String {
        let lines = branch.statements.iter().map(|statement| match statement {
            Statement::Match(terminal) => format!("{indent}self.match({terminal})\n"),
            Statement::Call(name) => format!("{indent}self.{name}()\n"),
        });
        if branch.statements.is_empty() { format!("{indent}pass\n") } else { lines.collect() }
    };
    let mut text = format!("\n    def {}(self) -> None:\n", function.name);
    for (index, branch) in function.branches.iter().enumerate() {
        text += &format!("        {}\n", branch.comment);
        if function.is_forced {
            return text + &statements(branch, "        ");
        }
        let keyword = if index == 0 { "if" } else { "elif" };
        let tests = branch.lookaheads.iter().map(|it| format!("self.at({})", it.join(", ")));
        let tests = Vec::from_iter(tests);
        let start = format!("        {keyword} (");
        text += &match wrap(&start, &tests, " or ", "                or ") {
            lines if lines.contains('\n') => lines + "):\n",
            _ => format!("        {keyword} {}:\n", tests.join(" or ")),
        };
        text += &statements(branch, "            ");
    }
    let otherwise = if function.branches.is_empty() { "" } else { "else:\n            " };
    format!("{text}        {otherwise}raise SyntaxError\n")
}

fn data(table: &Table) -> String {
    let list = |items: &[String]| format!("[{}]", items.join(", "));
    format!(
        "
PRODUCTIONS: list[list[str]] = [
{}
]

# A row for each rule, and a column for each lookahead. A cell holds a production.
ROWS = [
{}
]
COLUMNS = [
{}
]
TABLE = [
{}
]
",
        table.production_lines("    ", list),
        table.row_names("    "),
        table.column_names("    ", list),
        table.matrix("    ", "[", "],"),
    )
}

fn machine(table: &Table) -> String {
    let start = &table.rows[0];
    format!(
        "    def predict(self, row: int) -> int:
        for lookahead, production in zip(COLUMNS, TABLE[row]):
            if production != 0 and self.at(*lookahead):
                return production
        raise SyntaxError

    def parse(self) -> None:
        stack = [END, {start}]
        while stack:
            top = stack.pop()
            if top in ROWS:
                production = self.predict(ROWS.index(top))
                stack.extend(reversed(PRODUCTIONS[production]))
            else:
                self.match(top)
"
    )
}
