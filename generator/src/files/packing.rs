//! Packs tables, imports and signatures, of which the printer gives each element a line of its own.

const WIDTH: usize = 100;
/// Longer elements keep their lines.
const SHORT: usize = 50;

/// How the lines start that are packed, up to the end of what they open.
const STARTS: &[&str] = &["    static ", "    use ", "    ::", "    #[allow(", "        fn "];

pub(super) fn pack(text: &str) -> String {
    let (mut lines, mut open) = (Vec::<String>::new(), Vec::new());
    for line in text.lines() {
        let code = line.trim_start();
        let is_body = |line: &str| line.starts_with("        fn ") && line.ends_with('{');
        let starts = STARTS.iter().any(|start| line.starts_with(start)) && !is_body(line);
        if (open.is_empty() && !starts) || code.starts_with("//") {
            lines.push(line.to_owned());
            continue;
        }
        if code.starts_with([']', ')', '}'])
            && let Some(opening) = open.pop()
        {
            close(&mut lines, opening, line);
            if open.is_empty() {
                continue;
            }
        } else if let Some(last) = lines.last_mut().filter(|it| is_chained(code) && fits(it, code))
        {
            last.push_str(code);
        } else {
            lines.push(line.to_owned());
        }
        if code.ends_with(['[', '(', '{']) {
            open.push(lines.len() - 1);
        }
    }
    lines.iter().flat_map(|line| [line, "\n"]).collect()
}

fn is_chained(code: &str) -> bool {
    code.starts_with('.') && !code.starts_with("..")
}

fn fits(line: &str, more: &str) -> bool {
    line.len() + more.len() < WIDTH
}

/// Ends the brackets that the line at `opening` opens: on that line if they fit, or else with their
/// short elements side by side.
fn close(lines: &mut Vec<String>, opening: usize, closing: &str) {
    let depth = |line: &str| line.len() - line.trim_start().len();
    // The printer puts a call that starts a chain one level too deep.
    let excess = depth(closing).saturating_sub(depth(&lines[opening]));
    let mut inside = lines.split_off(opening + 1);
    inside.iter_mut().for_each(|line| _ = line.drain(..excess.min(depth(line))));
    let closing = &closing[excess..];
    let is_element = |line: &str| {
        line.ends_with(',') && !line.trim_start().starts_with(['/', '.', ']', ')', '}'])
    };
    let length: usize = inside.iter().map(|line| line.trim_start().len() + 1).sum();
    // A tuple of one needs its comma.
    let may_be_tuple = inside.len() == 1 && lines[opening].ends_with('(');
    if !may_be_tuple
        && lines[opening].len() + length + closing.trim_start().len() <= WIDTH
        && inside.iter().all(|line| is_element(line))
    {
        let elements: Vec<_> = inside.iter().map(|line| line.trim_start()).collect();
        let pad = if lines[opening].ends_with('{') { " " } else { "" };
        let elements = elements.join(" ");
        lines[opening].extend([
            pad,
            &elements[..elements.len().saturating_sub(1)],
            pad,
            closing.trim_start(),
        ]);
        return;
    }
    let own_depth = inside.first().map_or(0, |line| depth(line));
    let mut may_go_on = false;
    for line in inside {
        let code = line.trim_start();
        let is_short = is_element(&line) && depth(&line) == own_depth && code.len() <= SHORT;
        match lines.last_mut().filter(|last| may_go_on && is_short && fits(last, code)) {
            Some(last) => last.extend([" ", code]),
            None => {
                // A comment is about the one element under it.
                let is_explained =
                    lines.last().is_some_and(|last| last.trim_start().starts_with("//"));
                may_go_on = is_short && !is_explained;
                lines.push(line);
            }
        }
    }
    lines.push(closing.to_owned());
}
