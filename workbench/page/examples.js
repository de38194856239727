// What the page offers to start from, by group. `name` is that of a download.

/** @type {Record<string, { title: string, name: string, input: string, text: string }[]>} */
export const EXAMPLES = {
  "Course grammars": [
    {
      title: "Expressions, left recursive", name: "expression", input: "id + id * id",
      text: `E -> E + T | T
T -> T * F | F
F -> ( E ) | id
`,
    },
    {
      title: "Expressions, LL(1)", name: "expression-ll1", input: "id + id * id",
      text: `E  -> T E'
E' -> + T E' | ε
T  -> F T'
T' -> * F T' | ε
F  -> ( E ) | id
`,
    },
    {
      title: "Expressions, ambiguous", name: "expression-ambiguous", input: "id + id * id",
      text: `E -> E + E | E * E | ( E ) | id
`,
    },
    {
      title: "The dangling else", name: "dangling-else", input: "i b t i b t a e a",
      text: `S -> i C t S | i C t S e S | a
C -> b
`,
    },
    {
      title: "Balanced pairs", name: "balanced", input: "a a b b a b",
      text: `S -> a S b S | ε
`,
    },
    {
      title: "A shared prefix", name: "backtracking", input: "a c b",
      text: `S -> a A b
A -> c d | c
`,
    },
    {
      title: "Strong LL(2)", name: "strong", input: "a b a b b a a",
      text: `S -> a b A | ε
A -> S a a | b
`,
    },
    {
      title: "LL(2), but not strong", name: "not-strong", input: "b b b a",
      text: `S -> a A a a | b A b a
A -> b | ε
`,
    },
  ],
  "Real grammars": [
    {
      title: "JSON", name: "json", input: '{"a": [1, true]}',
      text: String.raw`skip r"[ \t\r\n]+";
token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([Ee][+-]?[0-9]+)?";
token STRING = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[[:xdigit:]]{4})*""#;

pub value = object | array | STRING | NUMBER | "true" | "false" | "null";
object = "{" member ** "," "}";
member = STRING ":" value;
array = "[" value ** "," "]";
`,
    },
    {
      title: "A small language", name: "statements", input: "while n < 9 { n = n * 2; }",
      text: String.raw`skip r"\s+";
token NAME = r"[a-z_]+";
token NUMBER = r"[0-9]+";

pub program = stmt*;
block = "{" stmt* "}";
stmt =
    | "if" expr block ("else" block)?
    | "while" expr block
    | NAME "=" expr ";"
    | call ";";
call = NAME "(" expr ** "," ")";
expr =
    | #[nonassoc(1)] expr ("<" | "==") expr
    | #[left(2)] expr ("+" | "-") expr
    | #[left(3)] expr ("*" | "/") expr
    | #[prefix(4)] "-" expr
    | "(" expr ")" | call | NAME | NUMBER;
`,
    },
    {
      title: "Queries, in EBNF", name: "query", input: "select name, name from name where name = number",
      text: `query     = "select", columns, "from", "name",
            [ "where", condition ] ;
columns   = "*" | "name", { ",", "name" } ;
condition = test, { ( "and" | "or" ), test } ;
test      = value, ( "=" | "<" ), value
          | "(", condition, ")" ;
value     = "name" | "number" ;
`,
    },
    {
      title: "A calculator, in yacc", name: "calculator", input: "- NUMBER + NUMBER * NUMBER",
      text: `%token NUMBER
%left '+' '-'
%left '*' '/'
%right NEGATION
%%
expr : expr '+' expr { $$ = $1 + $3; }
     | expr '-' expr { $$ = $1 - $3; }
     | expr '*' expr { $$ = $1 * $3; }
     | expr '/' expr { $$ = $1 / $3; }
     | '-' expr %prec NEGATION { $$ = -$2; }
     | '(' expr ')' { $$ = $2; }
     | NUMBER
     ;
`,
    },
  ],
  "Automata": [
    {
      title: "aⁿbⁿ", name: "anbn", input: "a a b b",
      text: `# a^n b^n, n >= 1
start q0 Z
accept empty
q0, a, Z -> q0, A Z
q0, a, A -> q0, A A
q0, b, A -> q1, ε
q1, b, A -> q1, ε
q1, ε, Z -> q1, ε
`,
    },
    {
      title: "A word and its mirror image", name: "mirror", input: "a b c b a",
      text: `# w c reverse(w)
start p
accept final q and empty
p, a, ε -> p, a
p, b, ε -> p, b
p, c, ε -> q, ε
q, a, a -> q, ε
q, b, b -> q, ε
`,
    },
    {
      title: "As many a as b", name: "equal", input: "a b b a",
      text: `# as many a as b
start q0 Z
accept final qf
q0, a, Z -> q0, a Z
q0, b, Z -> q0, b Z
q0, a, a -> q0, a a
q0, b, b -> q0, b b
q0, a, b -> q0, ε
q0, b, a -> q0, ε
q0, ε, Z -> qf, Z
`,
    },
  ],
};
