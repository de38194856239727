//! The printer for Java 11 and later. The class is `Parser`.

use super::names::is_among;
use super::shape::{Printer, Shape, Table};

pub const PRINTER: Printer = Printer {
    comment: "//",
    is_ascii: true,
    escape,
    is_reserved: |name| is_among(name, RESERVED),
    print,
};

const RESERVED: &str = "abstract assert boolean break byte case catch char class const continue
    default do double else enum extends false final finally float for goto if implements import
    instanceof int interface long native new null package private protected public return short static
    strictfp super switch synchronized this throw throws transient true try void volatile while yield
    clone finalize getClass hashCode notify notifyAll toString wait
    Parser at error judgeLines main match parse";

/// A class fills its static arrays in one method, which holds 64 KiB of code, or 8 bytes a cell.
const MOST_CELLS_IN_A_METHOD: usize = 3000;

fn escape(c: char) -> String {
    match c {
        '?' => c.to_string(),
        // A `\u` escape of a line end would end the line.
        _ if c.is_ascii() => format!("\\{:03o}", c as u32),
        _ => c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")).collect(),
    }
}

fn print(shape: &Shape) -> String {
    let (data, methods, main) = match &shape.table {
        Some(table) => {
            (data(table), machine(table), "    public static void main(String[] args) {")
        }
        None => (String::new(), descent(shape), MAIN_ON_A_LARGE_STACK),
    };
    let stack = if shape.table.is_some() { "import java.util.ArrayDeque;\n" } else { "" };
    format!(
        r#"{stack}import java.util.ArrayList;
import java.util.InputMismatchException;
import java.util.List;
import java.util.Scanner;

public class Parser {{
    static final String END = ""; // $, the end of input
{data}
    final List<String> tokens = new ArrayList<>();
    int position = 0;

    Parser(String line) {{
        for (String word : line.split("\\s+")) {{
            if (!word.isEmpty()) tokens.add(word);
        }}
        tokens.add(END);
    }}

    boolean at(String... lookahead) {{
        for (int i = 0; i < lookahead.length; i++) {{
            if (!tokens.get(position + i).equals(lookahead[i])) return false;
        }}
        return true;
    }}

    void error() {{
        throw new InputMismatchException();
    }}

    void match(String terminal) {{
        if (!at(terminal)) error();
        position++;
    }}

{methods}
{main}
        Scanner input = new Scanner(System.in, "UTF-8");
        while (input.hasNextLine()) {{
            Parser parser = new Parser(input.nextLine());
            try {{
                parser.parse();
                System.out.println("accept");
            }} catch (InputMismatchException e) {{
                System.out.println("reject at token " + (parser.position + 1));
            }}
        }}
    }}
}}
"#
    )
}

const MAIN_ON_A_LARGE_STACK: &str = r#"    public static void main(String[] args) {
        // A long sentence needs a deep stack.
        new Thread(null, Parser::judgeLines, "parser", 1 << 29).start();
    }

    static void judgeLines() {"#;

fn descent(shape: &Shape) -> String {
    let methods = shape.functions.iter().map(|function| {
        let body = function.in_braces("        ", |it| format!("at({})", it.join(", ")));
        format!("\n    void {}() {{\n{body}    }}\n", function.name)
    });
    format!(
        "    void parse() {{
        {}();
        match(END);
    }}
{}",
        shape.start(),
        String::from_iter(methods)
    )
}

fn data(table: &Table) -> String {
    let array = |items: &[String]| format!("{{{}}}", items.join(", "));
    let (cells, helper) = if table.rows.len() * table.columns.len() <= MOST_CELLS_IN_A_METHOD {
        (table.matrix("        ", "{", "},"), "")
    } else {
        (table.matrix("        ", "row(() -> new int[] {", "}),"), ROW_IN_ITS_OWN_METHOD)
    };
    format!(
        "
    static final String[][] PRODUCTIONS = {{
{}
    }};

    // A row for each rule, and a column for each lookahead. A cell holds a production.
    static final List<String> ROWS = List.of(new String[] {{
{}
    }});
    static final String[][] COLUMNS = {{
{}
    }};
    static final int[][] TABLE = {{
{cells}
    }};
{helper}",
        table.production_lines("        ", array),
        table.row_names("        "),
        table.column_names("        ", array),
    )
}

const ROW_IN_ITS_OWN_METHOD: &str = "
    // The whole table is too large for one method, and a lambda is a method of its own.
    static int[] row(java.util.function.Supplier<int[]> cells) {
        return cells.get();
    }
";

fn machine(table: &Table) -> String {
    let start = &table.rows[0];
    format!(
        "    int predict(int row) {{
        for (int column = 0; column < COLUMNS.length; column++) {{
            if (TABLE[row][column] != 0 && at(COLUMNS[column])) return TABLE[row][column];
        }}
        return 0;
    }}

    void parse() {{
        ArrayDeque<String> stack = new ArrayDeque<>();
        stack.push(END);
        stack.push({start});
        while (!stack.isEmpty()) {{
            String top = stack.pop();
            if (ROWS.contains(top)) {{
                int production = predict(ROWS.indexOf(top));
                if (production == 0) error();
                String[] body = PRODUCTIONS[production];
                for (int i = body.length - 1; i >= 0; i--) stack.push(body[i]);
            }} else {{
                match(top);
            }}
        }}
    }}
"
    )
}
