//! The printer for C99. Its programs allocate nothing, so they state their limits and check them.

use super::names::is_among;
use super::shape::{Printer, Shape, Table};

pub const PRINTER: Printer = Printer { comment: "//", is_ascii: false, escape, is_reserved, print };

/// Keywords, the program's own names, those of its three headers, and functions that compilers know.
const RESERVED: &str = "alignas alignof asm auto bool break case char const constexpr continue
    default do double else enum extern false float for goto if inline int linux long nullptr register
    restrict return short signed sizeof static static_assert struct switch thread_local true typedef
    typeof typeof_unqual union unix unsigned void volatile while
    END MAX_LINE MAX_TOKENS accepts ahead at error failure give_up main match parse position tokens
    BUFSIZ EOF FILE FILENAME_MAX FOPEN_MAX L_ctermid L_tmpnam NULL P_tmpdir SEEK_CUR SEEK_END SEEK_SET
    TMP_MAX bcmp bcopy bzero clearerr ctermid explicit_bzero fclose fdopen feof ferror fflush ffs ffsl
    ffsll fgetc fgetpos fgets fileno flockfile fmemopen fopen fpos_t fputc fputs fread freopen fseek
    fseeko fsetpos ftell ftello ftrylockfile funlockfile fwrite getc getchar getdelim getline gets getw
    index jmp_buf locale_t longjmp memccpy memchr memcmp memcpy memmove mempcpy memset off_t
    open_memstream pclose perror popen putc putchar puts putw remove rename renameat rewind rindex
    setbuf setbuffer setjmp setlinebuf setvbuf sigjmp_buf siglongjmp sigsetjmp size_t ssize_t stderr
    stdin stdout stpcpy stpncpy strcasecmp strcat strchr strcmp strcoll strcpy strcspn strdup strerror
    strfmon strftime strlen strncasecmp strncat strncmp strncpy strndup strnlen strpbrk strrchr strsep
    strsignal strspn strstr strtok strxfrm tempnam tmpfile tmpnam ungetc va_list
    abort aligned_alloc alloca calloc execl execle execlp execv execve execvp exit fork free gettext
    imaxabs isalnum isalpha isascii isblank iscntrl isdigit isgraph islower isprint ispunct isspace
    isupper isxdigit labs llabs malloc realloc toascii tolower toupper";

/// Compilers also know each of these with `c` before it, and with `f` or `l` after it.
const MATHEMATICS: &str = "abs acos acosh arg asin asinh atan atan2 atanh cbrt ceil conj copysign cos
    cosh drem erf erfc exp exp10 exp2 expm1 fabs fdim finite floor fma fmax fmin fmod frexp gamma hypot
    ilogb imag isinf isnan j0 j1 jn ldexp lgamma llrint llround log log10 log1p log2 logb lrint lround
    modf nan nearbyint nextafter nexttoward pow pow10 proj real remainder remquo rint round roundeven
    scalb scalbln scalbn signbit significand sin sincos sinh sqrt tan tanh tgamma trunc y0 y1 yn";

/// The calls that fit in the usual stack of 8 MiB, at 16 bytes each, with some to spare.
const MOST_CALLS: usize = 400_000;
/// The size of the table form's own stack.
const MOST_SYMBOLS: usize = 16_000_000;

fn is_reserved(name: &str) -> bool {
    let is_mathematics = |name: &str| {
        // These four are only taken with their `c`.
        is_among(name, MATHEMATICS) && !is_among(name, "arg imag proj real")
            || name.strip_prefix('c').is_some_and(|rest| is_among(rest, MATHEMATICS))
    };
    let stem = ["_unlocked", "_r", "_l"].iter().find_map(|suffix| name.strip_suffix(suffix));
    is_among(stem.filter(|it| it.len() > 3).unwrap_or(name), RESERVED)
        || name.ends_with("printf")
        || name.ends_with("scanf")
        || is_mathematics(name)
        || name.strip_suffix(['f', 'l']).is_some_and(is_mathematics)
}

fn escape(c: char) -> String {
    if c == '?' {
        return "\\?".to_owned();
    }
    c.to_string().bytes().map(|byte| format!("\\{byte:03o}")).collect()
}

fn print(shape: &Shape) -> String {
    let (data, functions, most_calls) = match &shape.table {
        Some(table) => (data(table, shape), machine(table), MOST_SYMBOLS / longest_body(table)),
        None => (String::new(), descent(shape), MOST_CALLS),
    };
    let most_tokens = (most_calls / shape.calls_per_token).clamp(1, 1_000_000);
    let most_tokens = most_tokens - most_tokens % 10usize.pow(most_tokens.ilog10());
    format!(
        r#"#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#define END "" // $, the end of input
#define MAX_LINE 10000000
#define MAX_TOKENS {most_tokens} // more could overflow the stack
{data}
static const char *tokens[MAX_TOKENS + 1];
static int position;
static jmp_buf failure;

static int at(const char *terminal) {{
    return strcmp(tokens[position], terminal) == 0;
}}

static void error(void) {{
    longjmp(failure, 1);
}}

static void match(const char *terminal) {{
    if (!at(terminal)) error();
    position++;
}}

{functions}
static int accepts(void) {{
    position = 0;
    if (setjmp(failure)) return 0;
    parse();
    return 1;
}}

static int give_up(const char *reason) {{
    fprintf(stderr, "%s\n", reason);
    return 1;
}}

int main(void) {{
    static char line[MAX_LINE];
    while (fgets(line, MAX_LINE, stdin)) {{
        if (!strchr(line, '\n') && !feof(stdin))
            return give_up("a line is longer than MAX_LINE, or is not text");
        int count = 0;
        for (char *word = line; (word = strtok(word, " \t\r\n")); word = NULL) {{
            if (count == MAX_TOKENS) return give_up("a line has more than MAX_TOKENS");
            tokens[count++] = word;
        }}
        tokens[count] = END;
        if (accepts()) printf("accept\n");
        else printf("reject at token %d\n", position + 1);
    }}
    return 0;
}}
"#
    )
}

fn descent(shape: &Shape) -> String {
    let mut text = String::new();
    if shape.k > 1 {
        text += "static int ahead(int distance, const char *terminal) {
    return strcmp(tokens[position + distance], terminal) == 0;
}

";
    }
    text.extend(shape.functions.iter().map(|it| format!("static void {}(void);\n", it.name)));
    text +=
        &format!("\nstatic void parse(void) {{\n    {}();\n    match(END);\n}}\n", shape.start());
    for function in &shape.functions {
        let body = function.in_braces("    ", |lookahead| {
            let later = lookahead.iter().enumerate().skip(1);
            let later = later.map(|(distance, it)| format!(" && ahead({distance}, {it})"));
            let test = format!("at({}){}", lookahead[0], String::from_iter(later));
            if lookahead.len() > 1 { format!("({test})") } else { test }
        });
        text += &format!("\nstatic void {}(void) {{\n{body}}}\n", function.name);
    }
    text
}

fn longest_body(table: &Table) -> usize {
    table.productions.iter().map(|(body, _)| body.len()).max().unwrap_or(0).max(1)
}

fn data(table: &Table, shape: &Shape) -> String {
    let array = |items: &[String]| match items {
        [] => "{NULL}".to_owned(),
        _ => format!("{{{}}}", items.join(", ")),
    };
    let (k, calls, longest) = (shape.k, shape.calls_per_token, longest_body(table));
    format!(
        "#define K {k} // the most tokens in a lookahead
#define MAX_BODY {longest} // the most symbols in a production
#define MAX_STACK (2 + (MAX_TOKENS + 1) * {calls} * MAX_BODY)

static const char *const PRODUCTIONS[][MAX_BODY] = {{
{}
}};

// A row for each rule, and a column for each lookahead. A cell holds a production.
enum {{ ROW_COUNT = {}, COLUMN_COUNT = {} }};
static const char *const ROWS[ROW_COUNT] = {{
{}
}};
static const char *const COLUMNS[COLUMN_COUNT][K] = {{
{}
}};
static const int TABLE[ROW_COUNT][COLUMN_COUNT] = {{
{}
}};
",
        table.production_lines("    ", array),
        table.rows.len(),
        table.columns.len(),
        table.row_names("    "),
        table.column_names("    ", array),
        table.matrix("    ", "{", "},"),
    )
}

fn machine(table: &Table) -> String {
    let start = &table.rows[0];
    format!(
        "static int fits(const char *const *lookahead) {{
    for (int i = 0; i < K && lookahead[i]; i++)
        if (strcmp(tokens[position + i], lookahead[i]) != 0) return 0;
    return 1;
}}

static int predict(int row) {{
    for (int column = 0; column < COLUMN_COUNT; column++)
        if (TABLE[row][column] != 0 && fits(COLUMNS[column])) return TABLE[row][column];
    return 0;
}}

static void parse(void) {{
    static const char *stack[MAX_STACK];
    int depth = 0;
    stack[depth++] = END;
    stack[depth++] = {start};
    while (depth > 0) {{
        const char *top = stack[--depth];
        int row = 0;
        while (row < ROW_COUNT && strcmp(ROWS[row], top) != 0) row++;
        if (row < ROW_COUNT) {{
            int production = predict(row);
            if (production == 0) error();
            for (int i = MAX_BODY - 1; i >= 0; i--)
                if (PRODUCTIONS[production][i]) stack[depth++] = PRODUCTIONS[production][i];
        }} else {{
            match(top);
        }}
    }}
}}
"
    )
}
