//! The syntax of C99 after preprocessing, in the shape of the standard's Annex A.
//!
//! Where the standard settles a choice in prose, the order of alternatives does so here. What GCC's and
//! glibc's own headers leave in a program is taken too, and marked.

use super::scopes::{Declarator, Scope, Scopes};

const DIGRAPHS: [(&str, &str); 5] =
    [("<:", "[ "), ("<%", "{ "), ("%:", "# "), (":>", "] "), ("%>", "} ")];

/// The number of external declarations.
pub fn check(code: &str) -> Result<usize, foresee::Error> {
    // Digraphs are only other spellings (6.4.6). Offsets stay as they are, and so does what is a string.
    let code = DIGRAPHS.iter().fold(code.to_owned(), |code, (from, to)| code.replace(from, to));
    parse_translation_unit(&code, &mut Scopes::default())
}

foresee::grammar! {
    #![ordered]
    #![state(Scopes<'input>)]

    skip r"[[:space:]]+";
    skip COMMENT = r"//[^\n]*|/\*(?s:.)*?\*/";
    // A line marker or a `#pragma`.
    skip DIRECTIVE = r"#[ \t]*(pragma|line|ident|[0-9])[^\n]*";
    // GCC's mark for its own syntax.
    skip "__extension__";

    fragment UNIVERSAL = r"\\u[[:xdigit:]]{4}|\\U[[:xdigit:]]{8}";
    fragment ESCAPE = r#"\\(['"?\\abefnrtv0-7]|x[[:xdigit:]])|(?&UNIVERSAL)"#;
    fragment EXPONENT = r"[+-]?[0-9]+";
    // The `I` of <complex.h> is `1.0iF`.
    fragment FLOATING_SUFFIX = r"[FfLl]|iF";

    #[name("an identifier")]
    token IDENTIFIER = r"([A-Za-z_$]|(?&UNIVERSAL))([A-Za-z0-9_$]|(?&UNIVERSAL))*";
    #[name("a constant")]
    token CONSTANT = r"(?x)
          ([1-9][0-9]* | 0[0-7]* | 0[Xx][[:xdigit:]]+) ([Uu](l|L|ll|LL)? | (l|L|ll|LL)[Uu]?)?
        | (([0-9]*\.[0-9]+ | [0-9]+\.) ([Ee](?&EXPONENT))? | [0-9]+[Ee](?&EXPONENT)) (?&FLOATING_SUFFIX)?
        | 0[Xx] ([[:xdigit:]]*\.[[:xdigit:]]+ | [[:xdigit:]]+\.?) [Pp](?&EXPONENT) (?&FLOATING_SUFFIX)?
        | L?'([^'\\\n] | (?&ESCAPE))+'
    ";
    #[name("a string")]
    token STRING_LITERAL = r#"L?"([^"\\\n]|(?&ESCAPE))*""#;

    // Expressions (A.2.1)

    primary_expression =
        | ordinary_identifier
        | CONSTANT
        | STRING_LITERAL+
        | "(" expression ")"
        // What `va_arg` and `offsetof` expand to.
        | "__builtin_va_arg" "(" assignment_expression "," type_name ")"
        | "__builtin_offsetof" "(" type_name "," IDENTIFIER designator* ")";
    ordinary_identifier -> &'input str = #[when(!state.is_type(next))] IDENTIFIER;

    postfix_expression =
        | primary_expression
        | postfix_expression "[" expression "]"
        | postfix_expression "(" argument_expression_list? ")"
        | postfix_expression "." IDENTIFIER
        | postfix_expression "->" IDENTIFIER
        | postfix_expression "++"
        | postfix_expression "--"
        | "(" type_name ")" "{" initializer_list ","? "}";
    argument_expression_list =
        | assignment_expression
        | argument_expression_list "," assignment_expression;

    unary_expression =
        | postfix_expression
        | "++" unary_expression
        | "--" unary_expression
        | unary_operator cast_expression
        | "sizeof" unary_expression
        | "sizeof" "(" type_name ")";
    unary_operator = "&" | "*" | "+" | "-" | "~" | "!";
    cast_expression = unary_expression | "(" type_name ")" cast_expression;

    multiplicative_expression =
        | cast_expression
        | multiplicative_expression ("*" | "/" | "%") cast_expression;
    additive_expression =
        | multiplicative_expression
        | additive_expression ("+" | "-") multiplicative_expression;
    shift_expression = additive_expression | shift_expression ("<<" | ">>") additive_expression;
    relational_expression =
        | shift_expression
        | relational_expression ("<" | ">" | "<=" | ">=") shift_expression;
    equality_expression =
        | relational_expression
        | equality_expression ("==" | "!=") relational_expression;
    and_expression = equality_expression | and_expression "&" equality_expression;
    exclusive_or_expression = and_expression | exclusive_or_expression "^" and_expression;
    inclusive_or_expression =
        | exclusive_or_expression
        | inclusive_or_expression "|" exclusive_or_expression;
    logical_and_expression =
        | inclusive_or_expression
        | logical_and_expression "&&" inclusive_or_expression;
    logical_or_expression =
        | logical_and_expression
        | logical_or_expression "||" logical_and_expression;
    conditional_expression =
        | logical_or_expression
        | logical_or_expression "?" expression ":" conditional_expression;

    assignment_expression =
        | conditional_expression
        | unary_expression assignment_operator assignment_expression;
    assignment_operator =
        "=" | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | "&=" | "^=" | "|=";
    expression = assignment_expression | expression "," assignment_expression;
    constant_expression = conditional_expression;

    // Declarations (A.2.2)

    declaration = declaration_specifiers init_declarator_list? ";";
    // A typedef name is the only type specifier in its list (6.7.2), so in `int T` and `T T` the last
    // `T` is declared anew.
    specifiers<other> -> Vec<other> =
        | before:other* typedef_name after:other* => { [before, after].concat() }
        | before:other* type_specifier after:after_type<other>* => {
            before.into_iter().chain(after.into_iter().flatten()).collect()
        };
    after_type<other> -> Option<other> = it:other => { Some(it) } | type_specifier => { None };
    declaration_specifiers =
        words:specifiers<(storage_class_specifier | type_qualifier | function_specifier)> => {
            state.start_declaration(words.contains(&"typedef"));
        };
    init_declarator_list = init_declarator | init_declarator_list "," init_declarator;
    init_declarator = declared | declared "=" initializer;
    // A name is in scope from the end of its declarator (6.2.1).
    declared -> Option<Scope<'input>> = it:declarator => { state.declare(it) };

    storage_class_specifier -> &'input str = "typedef" | "extern" | "static" | "auto" | "register";
    type_specifier =
        | "void" | "char" | "short" | "int" | "long" | "float" | "double"
        | "signed" | "unsigned" | "_Bool" | "_Complex" | "_Imaginary"
        | struct_or_union_specifier
        | enum_specifier
        // As Linux's headers spell `signed`.
        | "__signed__";

    struct_or_union_specifier =
        | struct_or_union IDENTIFIER? "{" struct_declaration_list "}"
        | struct_or_union IDENTIFIER;
    struct_or_union = "struct" | "union";
    struct_declaration_list = struct_declaration | struct_declaration_list struct_declaration;
    struct_declaration =
        | specifier_qualifier_list struct_declarator_list ";"
        // The members without a name that glibc has.
        | struct_or_union "{" struct_declaration_list "}" ";";
    specifier_qualifier_list = specifiers<type_qualifier>;
    struct_declarator_list = struct_declarator | struct_declarator_list "," struct_declarator;
    struct_declarator = declarator | declarator? ":" constant_expression;

    enum_specifier = "enum" IDENTIFIER? "{" enumerator_list ","? "}" | "enum" IDENTIFIER;
    enumerator_list = enumerator | enumerator_list "," enumerator;
    enumerator = name:IDENTIFIER ("=" constant_expression)? => { state.declare_ordinary(name) };

    type_qualifier -> &'input str = "const" | "restrict" | "volatile";
    function_specifier -> &'input str = "inline";

    declarator -> Declarator<'input> = pointer? it:direct_declarator => { it };
    direct_declarator -> Declarator<'input> =
        | name:IDENTIFIER => { Declarator { name, parameters: None } }
        | "(" declarator ")"
        | it:direct_declarator array_size => { it }
        | it:direct_declarator "(" names:scoped<parameter_type_list> ")" => { it.taking(names) }
        | it:direct_declarator "(" identifier_list? ")" => { it.taking(Scope::default()) };
    array_size =
        | "[" type_qualifier_list? assignment_expression? "]"
        | "[" "static" type_qualifier_list? assignment_expression "]"
        | "[" type_qualifier_list "static" assignment_expression "]"
        | "[" type_qualifier_list? "*" "]";
    pointer = "*" type_qualifier_list? | "*" type_qualifier_list? pointer;
    type_qualifier_list = type_qualifier | type_qualifier_list type_qualifier;

    parameter_type_list = parameter_list | parameter_list "," "...";
    parameter_list = parameter_declaration | parameter_list "," parameter_declaration;
    // In `int (T)`, a typedef name is the type of a parameter, not its name (6.7.5.3).
    parameter_declaration = declaration_specifiers (abstract_declarator? | declared);
    identifier_list = ordinary_identifier | identifier_list "," ordinary_identifier;

    type_name = specifier_qualifier_list abstract_declarator?;
    abstract_declarator = pointer | pointer? direct_abstract_declarator;
    direct_abstract_declarator =
        | "(" abstract_declarator ")"
        | direct_abstract_declarator? array_size
        | direct_abstract_declarator? "(" scoped<parameter_type_list>? ")";
    typedef_name = #[when(state.is_type(next))] IDENTIFIER;

    initializer = assignment_expression | "{" initializer_list ","? "}";
    initializer_list = designation? initializer | initializer_list "," designation? initializer;
    designation = designator+ "=";
    designator = "[" constant_expression "]" | "." IDENTIFIER;

    // Statements (A.2.3)

    // Recovery runs no action of a broken construct, but it does run those of these empty rules.
    scoped<x> -> Scope<'input> = scope_start x names:scope_end => { names };
    scope_start = => { state.enter() };
    scope_end -> Scope<'input> = => { state.leave() };

    statement =
        | labeled_statement
        | scoped<compound_statement>
        | expression_statement
        | scoped<selection_statement>
        | scoped<iteration_statement>
        | jump_statement;
    labeled_statement =
        | IDENTIFIER ":" statement
        | "case" constant_expression ":" statement
        | "default" ":" statement;
    compound_statement = "{" block_item_list? "}";
    block_item_list = block_item | block_item_list block_item;
    block_item = declaration | statement;
    expression_statement = expression? ";";
    selection_statement =
        | "if" "(" expression ")" scoped<statement>
        | #[prefer(always)] "if" "(" expression ")" scoped<statement> "else" scoped<statement>
        | "switch" "(" expression ")" scoped<statement>;
    iteration_statement =
        | "while" "(" expression ")" scoped<statement>
        | "do" scoped<statement> "while" "(" expression ")" ";"
        | "for" "(" expression? ";" expression? ";" expression? ")" scoped<statement>
        | "for" "(" declaration expression? ";" expression? ")" scoped<statement>;
    jump_statement =
        | "goto" IDENTIFIER ";"
        | "continue" ";"
        | "break" ";"
        | "return" expression? ";";

    // External definitions (A.2.4)

    pub translation_unit -> usize = all:external_declaration+ => { all.len() };
    external_declaration = declaration | function_definition;
    function_definition =
        declaration_specifiers function_declarator scoped<(declaration* compound_statement)>;
    function_declarator = parameters:declared =>? {
        state.next_scope = parameters.ok_or("a `;` is missing, or this should be a function")?;
        Ok(())
    };
}
