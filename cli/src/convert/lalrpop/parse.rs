//! Text in, a `File` out, by recursive descent. Each name in it is known to be a rule, a parameter of
//! its macro or a token, and each macro has its number of arguments.

use super::cursor::Cursor;
use super::file::{
    Action, Alternative, Binding, Comments, Conversion, File, Guard, Item, Kind, MatchEntry,
    Parameter, Read, Rule, Side, Symbol, Terminal, edit,
};
use super::rust::{self, Lexeme};
use foresee_generator::diagnostic::{Diagnostic, Location};
use std::collections::BTreeMap;

/// Half of what a `.foresee` file may have, since a suffix may need a group of its own there.
const MAX_NESTING: usize = 32;

pub fn file(text: &str, diagnostics: &mut Vec<Diagnostic>) -> Read<File> {
    let (cursor, mut file) = (&mut Cursor::new(text), File::default());
    file.header = cursor.leading();
    while cursor.sees("#![") {
        let start = cursor.at;
        cursor.take(2);
        let length = rust::bracketed(cursor.rest()).ok_or_else(|| cursor.expected("`]`"))?;
        let attribute = cursor.take(length);
        let name = rust::lexemes(attribute).nth(1).map_or("", |it| it.2);
        if ["allow", "warn", "deny", "forbid", "expect"].contains(&name) {
            file.lints.push(format!("#!{attribute}"));
        } else {
            let warning = Diagnostic::warning(cursor.since(start), "this attribute is left out");
            diagnostics.push(warning.help("put it on the `mod` that includes the parser"));
        }
    }
    while cursor.sees("use") {
        item(cursor, &mut file)?;
    }
    // They choose among lalrpop's algorithms.
    attributes(cursor, &["LALR", "table_driven", "recursive_ascent", "test_all"])?;
    declaration(cursor, &mut file)?;
    let comments = cursor.trailing(Comments::default());
    file.items.push(Item::Text(comments, String::new()));
    while !cursor.rest().is_empty() {
        item(cursor, &mut file)?;
    }
    file.items.push(Item::Text(cursor.leading(), String::new()));
    resolve(&mut file)?;
    Ok(file)
}

/// Entries between commas, and the bracket after them.
fn list<T>(
    cursor: &mut Cursor,
    closing: &str,
    mut entry: impl FnMut(&mut Cursor) -> Read<T>,
) -> Read<Vec<T>> {
    let mut all = Vec::new();
    while !cursor.eat(closing) {
        all.push(entry(cursor)?);
        separator(cursor, closing)?;
    }
    Ok(all)
}

fn separator(cursor: &mut Cursor, closing: &str) -> Read<()> {
    let is_there = cursor.eat(",") || cursor.sees(closing);
    if is_there { Ok(()) } else { Err(cursor.expected(&format!("`,` or `{closing}`"))) }
}

/// The same in braces, where each entry keeps its comments.
fn block<T>(
    cursor: &mut Cursor,
    entry: fn(&mut Cursor) -> Read<T>,
    comments_of: fn(&mut T) -> &mut Comments,
) -> Read<Vec<T>> {
    let mut all = Vec::new();
    cursor.expect("{")?;
    while !cursor.eat("}") {
        let before = cursor.leading();
        let mut new = entry(cursor)?;
        separator(cursor, "}")?;
        *comments_of(&mut new) = cursor.trailing(before);
        all.push(new);
    }
    Ok(all)
}

/// `grammar<'a, T>(name: Type) where T: Bound;`
fn declaration(cursor: &mut Cursor, file: &mut File) -> Read<()> {
    cursor.expect("grammar")?;
    if cursor.eat("<") {
        file.generics = list(cursor, ">", |it| Ok((it.ty(&[":"])?, Vec::new())))?;
    }
    if cursor.eat("(") {
        file.parameters = list(cursor, ")", |cursor| {
            let name = cursor.word("the name of a parameter")?;
            cursor.expect(":")?;
            Ok(Parameter { name, ty: cursor.ty(&[])? })
        })?;
    }
    if !cursor.eat("where") {
        return cursor.expect(";");
    }
    list(cursor, ";", |cursor| where_clause(cursor, &mut file.generics)).map(drop)
}

fn where_clause(cursor: &mut Cursor, generics: &mut Vec<(String, Vec<String>)>) -> Read<()> {
    let mut binder = String::new();
    if cursor.eat("for") {
        cursor.expect("<")?;
        binder = format!("for<{}> ", list(cursor, ">", |it| it.ty(&[]))?.join(", "));
    }
    let start = cursor.at;
    let subject = cursor.ty(&[":"])?;
    if subject == "'input" && generics.iter().all(|it| it.0 != subject) {
        generics.push((subject.clone(), Vec::new()));
    }
    let Some((_, bounds)) = generics.iter_mut().find(|it| it.0 == subject) else {
        let message = format!("`{subject}` cannot have a bound, since it is no parameter");
        return Err(Diagnostic::error(cursor.since(start), message)
            .help("put the bound on a parameter: `T::Item: Debug` is `T: Iterator<Item: Debug>`"));
    };
    cursor.expect(":")?;
    while !cursor.sees(",") && !cursor.sees(";") {
        let bound = cursor.ty(&["+"])?;
        bounds.push(if bound.starts_with('\'') { bound } else { format!("{binder}{bound}") });
        cursor.eat("+");
    }
    Ok(())
}

fn item(cursor: &mut Cursor, file: &mut File) -> Read<()> {
    let (before, start) = (cursor.leading(), cursor.at);
    if cursor.sees("use") {
        let text = format!("{};", cursor.code()?);
        cursor.expect(";")?;
        file.items.push(Item::Text(cursor.trailing(before), text));
    } else if cursor.sees("match") || cursor.sees("extern") {
        file.items.push(Item::Text(before, String::new()));
        let had_tokens = file.items.iter().any(|it| matches!(it, Item::Tokens));
        let (is_match, location) = (cursor.advance() == "match", cursor.since(start));
        if if is_match { tiers(cursor, file)? } else { extern_block(cursor, file)? } {
            if had_tokens {
                let error = Diagnostic::error(location, "the tokens are declared twice");
                return Err(error.help("keep one `match`, or one `enum` in `extern`"));
            }
            file.items.push(Item::Tokens);
        }
        file.items.push(Item::Text(cursor.trailing(Comments::default()), String::new()));
    } else {
        let mut rule = rule(cursor)?;
        rule.comments = cursor.trailing(before);
        file.items.push(Item::Rule(rule));
    }
    Ok(())
}

/// Tells whether it has declared tokens, as `extern_block` does.
fn tiers(cursor: &mut Cursor, file: &mut File) -> Read<bool> {
    loop {
        file.tiers.push(block(cursor, match_entry, |it| &mut it.comments)?);
        if !cursor.eat("else") {
            return Ok(true);
        }
    }
}

fn match_entry(cursor: &mut Cursor) -> Read<MatchEntry> {
    let start = cursor.at;
    let pattern = if cursor.eat("_") { None } else { Some(quoted(cursor)?) };
    let location = cursor.since(start);
    let terminal = if pattern.is_none() || !cursor.eat("=>") {
        pattern.clone()
    } else if cursor.eat("{") {
        cursor.expect("}").map(|()| None)?
    } else {
        Some(terminal(cursor)?)
    };
    Ok(MatchEntry { comments: Comments::default(), pattern, terminal, location })
}

fn extern_block(cursor: &mut Cursor, file: &mut File) -> Read<bool> {
    let mut has_tokens = false;
    cursor.expect("{")?;
    while !cursor.eat("}") {
        if !has_tokens && cursor.eat("enum") {
            let start = cursor.at;
            file.token_type = Some((cursor.ty(&[])?, cursor.since(start)));
            file.conversions = block(cursor, conversion, |it| &mut it.comments)?;
            has_tokens = true;
            continue;
        }
        cursor.expect("type")?;
        let is_error = cursor.eat("Error");
        if !is_error && !cursor.eat("Location") {
            return Err(cursor.expected("`Location` or `Error`"));
        }
        cursor.expect("=")?;
        let start = cursor.at;
        match cursor.ty(&[])? {
            ty if is_error => file.error_type = Some(ty),
            ty => file.location_type = Some((ty, cursor.since(start))),
        }
        cursor.expect(";")?;
    }
    Ok(has_tokens)
}

fn conversion(cursor: &mut Cursor) -> Read<Conversion> {
    let conditions = attributes(cursor, &["cfg"])?.conditions;
    let terminal = terminal(cursor)?;
    cursor.expect("=>")?;
    let (mut pattern, mut values) = (String::new(), Vec::new());
    let end = cursor.at + rust::extent(cursor.rest(), &[",", ";"]);
    while cursor.at < end {
        pattern += if pattern.is_empty() || cursor.is_adjacent() { "" } else { " " };
        if cursor.eat("<") {
            let name = if values.is_empty() {
                "value".to_owned()
            } else {
                format!("value{}", values.len() + 1)
            };
            pattern += &name;
            values.push((name, cursor.ty(&[])?));
            cursor.expect(">")?;
        } else {
            pattern += cursor.advance();
        }
    }
    if pattern.is_empty() {
        return Err(cursor.expected("a pattern"));
    }
    Ok(Conversion { comments: Comments::default(), conditions, terminal, pattern, values })
}

#[derive(Default)]
struct Attributes {
    conditions: Vec<String>,
    level: Option<u32>,
    side: Option<Side>,
}

fn attributes(cursor: &mut Cursor, known: &[&str]) -> Read<Attributes> {
    let mut found = Attributes::default();
    while cursor.eat("#") {
        cursor.expect("[")?;
        if !known.iter().any(|it| cursor.sees(it)) {
            return Err(cursor.expected(&format!("`{}`", known.join("` or `"))));
        }
        if cursor.sees("cfg") {
            found.conditions.push(format!("#[{}]", cursor.code()?));
        } else if cursor.eat("precedence") {
            found.level = Some(argument(cursor, "level", "a number", |it| it.parse().ok())?);
        } else if cursor.eat("assoc") {
            let sides = [
                ("left", Side::Left),
                ("right", Side::Right),
                ("none", Side::None),
                ("all", Side::All),
            ];
            let side = |text: &str| sides.iter().find(|it| it.0 == text).map(|it| it.1);
            found.side = Some(argument(cursor, "side", "`left`, `right`, `none` or `all`", side)?);
        } else {
            cursor.advance();
        }
        cursor.expect("]")?;
    }
    Ok(found)
}

/// `(name = "value")`
fn argument<T>(
    cursor: &mut Cursor,
    name: &str,
    what: &str,
    read: impl Fn(&str) -> Option<T>,
) -> Read<T> {
    ["(", name, "="].into_iter().try_for_each(|it| cursor.expect(it))?;
    let error = cursor.expected(&format!("{what} in quotes"));
    let value = string(cursor).ok().and_then(|it| read(&it)).ok_or(error)?;
    cursor.expect(")").map(|()| value)
}

fn rule(cursor: &mut Cursor) -> Read<Rule> {
    let conditions = attributes(cursor, &["inline", "cfg"])?.conditions;
    let mut visibility = cursor.eat("pub").then(|| "pub".to_owned());
    if visibility.is_some() && cursor.eat("(") {
        visibility = Some(format!("pub({})", cursor.code()?));
        cursor.expect(")")?;
    }
    let start = cursor.at;
    let (name, location) = (name(cursor, "a rule")?, cursor.since(start));
    let mut parameters = Vec::new();
    if cursor.eat("<") {
        parameters = list(cursor, ">", |it| it.word("the name of a parameter"))?;
    }
    let ty = cursor.eat(":").then(|| cursor.ty(&[])).transpose()?;
    cursor.expect("=")?;
    let alternatives = if cursor.sees("{") {
        let all = block(cursor, alternative, |it| &mut it.comments)?;
        cursor.eat(";");
        all
    } else {
        let only = alternative(cursor)?;
        cursor.expect(";").map(|()| vec![only])?
    };
    let (comments, arguments) = Default::default();
    Ok(Rule {
        comments,
        conditions,
        visibility,
        name,
        parameters,
        ty,
        arguments,
        alternatives,
        location,
    })
}

/// A word, or any text between backticks.
fn name(cursor: &mut Cursor, what: &str) -> Read<String> {
    match cursor.rest().strip_prefix('`').and_then(|it| it.split_once('`')) {
        Some((name, _)) => Ok(cursor.take(name.len() + 2).trim_matches('`').to_owned()),
        None => cursor.word(what),
    }
}

fn alternative(cursor: &mut Cursor) -> Read<Alternative> {
    let Attributes { conditions, level, side } =
        attributes(cursor, &["precedence", "assoc", "cfg"])?;
    let (start, mut symbols) = (cursor.at, Vec::new());
    let ends = |it: &Cursor| [",", ";", "}"].iter().any(|end| it.sees(end));
    while !cursor.sees("=>") && !cursor.sees("if") && (symbols.is_empty() || !ends(cursor)) {
        symbols.push(symbol(cursor, 0)?);
    }
    let location = cursor.since(start);
    let guard = cursor.eat("if").then(|| guard(cursor)).transpose()?;
    let mut action = None;
    if cursor.sees("=>@") {
        cursor.take(2);
        symbols.push(Symbol { binding: Binding::Chosen, ..symbol(cursor, 0)? });
    } else if cursor.sees("=>") {
        let is_fallible = cursor.eat("=>?") || !cursor.eat("=>");
        let start = cursor.at;
        let code = cursor.code()?.to_owned();
        action = Some(Action { code, is_fallible, location: cursor.since(start) });
    }
    Ok(Alternative { conditions, level, side, guard, action, ..Alternative::of(symbols, location) })
}

fn guard(cursor: &mut Cursor) -> Read<Guard> {
    let start = cursor.at;
    let parameter = cursor.word("the name of a parameter")?;
    let sign = ["==", "!=", "~~", "!~"].into_iter().find(|it| cursor.eat(it));
    let sign = sign.ok_or_else(|| cursor.expected("`==`, `!=`, `~~` or `!~`"))?;
    let (is_regex, is_wanted, text) =
        (sign.ends_with('~'), !sign.starts_with('!'), string(cursor)?);
    Ok(Guard { parameter, is_regex, is_wanted, text, location: cursor.since(start) })
}

fn symbol(cursor: &mut Cursor, depth: usize) -> Read<Symbol> {
    if !cursor.eat("<") {
        return suffixed(cursor, depth);
    }
    let rest = cursor.rest();
    let length = match rust::lexemes(rest).find(|it| it.2 != "mut") {
        Some((_, _, "(")) if rest.starts_with('(') => rust::bracketed(rest),
        Some((at, Lexeme::Word, word)) => Some(at + word.len()),
        _ => None,
    };
    let mut binding = Binding::Chosen;
    if length.is_some_and(|it| rust::lexemes(&rest[it..]).next().is_some_and(|it| it.2 == ":")) {
        binding = Binding::Pattern(cursor.ty(&[":"])?);
        cursor.expect(":")?;
    }
    let symbol = suffixed(cursor, depth)?;
    cursor.expect(">").map(|()| Symbol { binding, ..symbol })
}

fn suffixed(cursor: &mut Cursor, mut depth: usize) -> Read<Symbol> {
    let start = cursor.at;
    check_nesting(cursor, depth)?;
    let mut kind = if cursor.eat("(") {
        let mut symbols = Vec::new();
        while !cursor.eat(")") {
            symbols.push(symbol(cursor, depth + 1)?);
        }
        Kind::Group(symbols)
    } else if cursor.eat("@L") {
        Kind::Start
    } else if cursor.eat("@R") {
        Kind::End
    } else if cursor.eat("!") {
        Kind::Error
    } else if cursor.peek().0 == Lexeme::Quoted {
        Kind::Terminal(quoted(cursor)?)
    } else {
        let name = name(cursor, "a symbol")?;
        let is_macro = cursor.is_adjacent() && cursor.eat("<");
        let arguments = is_macro.then(|| list(cursor, ">", |it| symbol(it, depth + 1)));
        Kind::Rule(name, arguments.transpose()?.unwrap_or_default())
    };
    loop {
        let symbol = Symbol { kind, binding: Binding::None, location: cursor.since(start) };
        let Some(suffix) = ['?', '*', '+'].into_iter().find(|it| cursor.eat(&it.to_string()))
        else {
            return Ok(symbol);
        };
        depth += 1;
        check_nesting(cursor, depth)?;
        kind = Kind::Repeat(Box::new(symbol), suffix);
    }
}

fn check_nesting(cursor: &Cursor, depth: usize) -> Read<()> {
    if depth <= MAX_NESTING {
        return Ok(());
    }
    let message = format!("symbols are nested more than {MAX_NESTING} deep");
    let error = Diagnostic::error(cursor.since(cursor.at), message);
    Err(error.help("move the inner part to a rule of its own"))
}

fn terminal(cursor: &mut Cursor) -> Read<Terminal> {
    match cursor.peek().0 {
        Lexeme::Quoted => quoted(cursor),
        _ => cursor.word("a token").map(Terminal::Name),
    }
}

fn quoted(cursor: &mut Cursor) -> Read<Terminal> {
    match cursor.peek() {
        (Lexeme::Quoted, raw) if raw.starts_with('r') => {
            let inside = cursor.advance()[1..].trim_matches('#');
            Ok(Terminal::Regex(inside[1..inside.len() - 1].to_owned()))
        }
        _ => string(cursor).map(Terminal::Literal),
    }
}

fn string(cursor: &mut Cursor) -> Read<String> {
    if !cursor.sees("\"") || cursor.peek().0 != Lexeme::Quoted {
        return Err(cursor.expected("a string"));
    }
    let (start, written) = (cursor.at, cursor.advance());
    unescape(&written[1..written.len() - 1]).ok_or_else(|| {
        Diagnostic::error(cursor.since(start), "this string has an unknown escape")
            .note(r#"lalrpop knows \\, \", \n, \r, \t, \0 and \x00 to \x7f"#)
    })
}

fn unescape(written: &str) -> Option<String> {
    let (mut text, mut rest) = (String::new(), written.chars());
    while let Some(c) = rest.next() {
        text.push(match if c == '\\' { rest.next() } else { None } {
            None => c,
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some('0') => '\0',
            Some('x') => {
                char::from_u32(rest.next()?.to_digit(8)? * 16 + rest.next()?.to_digit(16)?)?
            }
            Some(same @ ('\\' | '"')) => same,
            Some(_) => return None,
        });
    }
    Some(text)
}

/// A name that is neither a parameter nor a rule is a token, and `tokens` checks it.
fn resolve(file: &mut File) -> Read<()> {
    let mut known = BTreeMap::<String, (usize, Location, bool)>::new();
    for rule in file.rules() {
        let facts = (rule.parameters.len(), rule.location, rule.conditions.is_empty());
        if let Some((count, first, is_always)) = known.insert(rule.name.clone(), facts)
            && (is_always || facts.2 || count != facts.0)
        {
            let error =
                Diagnostic::error(rule.location, format!("`{}` is defined twice", rule.name));
            return Err(error.also(first, "first defined here").help("rename one of them"));
        }
    }
    for item in &mut file.items {
        let Item::Rule(Rule { alternatives, parameters, .. }) = item else { continue };
        for alternative in alternatives {
            if let Some(guard) =
                alternative.guard.as_ref().filter(|it| !parameters.contains(&it.parameter))
            {
                let message = format!("`{}` is no parameter of this rule", guard.parameter);
                return Err(Diagnostic::error(guard.location, message));
            }
            edit(&mut alternative.symbols, &mut |symbol| {
                let Kind::Rule(name, arguments) = &symbol.kind else { return Ok(()) };
                match (known.get(name).map(|it| it.0), arguments.len()) {
                    (_, 0) if parameters.contains(name) => {
                        symbol.kind = Kind::Parameter(name.clone())
                    }
                    (None, 0) => symbol.kind = Kind::Terminal(Terminal::Name(name.clone())),
                    (Some(wanted), given) if wanted == given => {}
                    (wanted, given) => {
                        let message = wanted.map_or(format!("there is no macro `{name}`"), |wanted| {
                            format!("the number of arguments is {given}, but `{name}` takes {wanted}")
                        });
                        return Err(Diagnostic::error(symbol.location, message));
                    }
                }
                Ok(())
            })?;
        }
    }
    Ok(())
}
