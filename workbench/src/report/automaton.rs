//! The views of a pushdown automaton: its drawing, its run and its grammar.

use super::html::{self, escape};
use super::stepper::{Step, Stepper};
use crate::budget::Budget;
use crate::failure::Outcome;
use crate::pda::automaton::Automaton;
use crate::pda::run::Run;
use crate::pda::{configurations, to_grammar};
use crate::show;
use std::collections::BTreeMap;
use unicode_width::UnicodeWidthStr;

const MOST_MOVES_DRAWN: usize = 120;
const LINE: usize = 20;

/// The drawing alone, for a page that has no run.
pub fn states(automaton: &Automaton) -> String {
    format!("<article>{}</article>", drawing(automaton))
}

pub fn verdict(automaton: &Automaton, budget: &Budget) -> Outcome<String> {
    Ok(match automaton.rivals(budget)? {
        None => html::tag("good", "deterministic"),
        Some(_) => html::tag("", "nondeterministic"),
    })
}

pub fn moves(automaton: &Automaton, budget: &Budget) -> Outcome<String> {
    let rivals = automaton.rivals(budget)?.map(|rivals| {
        let [first, second] = rivals.map(|it| escape(&automaton.show_move(it)));
        format!(
            "<p>These two can apply at once: <code>{first}</code> and <code>{second}</code>.</p>"
        )
    });
    let rows: Vec<_> = automaton.moves.iter().map(|it| [automaton.show_move(it)]).collect();
    Ok(format!(
        "{}<article>{}</article>",
        rivals.unwrap_or_default(),
        html::grid(["move"], &rows, Some("move"))
    ))
}

pub fn grammar(automaton: &Automaton, budget: &Budget) -> Outcome<String> {
    let rules = html::rules(&to_grammar::to_grammar(automaton, false, budget)?);
    Ok(format!("<p>By the triple construction, without useless rules.</p>{rules}"))
}

pub fn stepper(
    automaton: &Automaton,
    input: &[usize],
    run: &Run,
    budget: &Budget,
) -> Outcome<Stepper> {
    let all = configurations::replay(automaton, input, run, budget)?;
    let entries =
        |symbols| automaton.symbols.names_of(symbols).map(|name| (name, None)).collect::<Vec<_>>();
    let steps = all.iter().enumerate().map(|(at, now)| {
        let mut marks = vec![format!("state-{}", now.state), format!("configuration-{at}")];
        let Some(&index) = run.moves.get(at) else {
            let (kind, text) = match run.accepted {
                true => ("accept", "accept".to_owned()),
                false => ("reject", configurations::rejection(automaton, now, input.len())),
            };
            return Step { kind, text, marks, ..Step::default() };
        };
        let step = &automaton.moves[index];
        marks.push(format!("move-{index}"));
        let (pop, push, reads) = (step.pop.len(), entries(&step.push), step.input.is_some());
        Step {
            kind: "move",
            text: automaton.show_move(step),
            pop,
            push,
            reads,
            column: None,
            marks,
        }
    });
    let rows = all.iter().map(|it| {
        let (rest, stack) =
            (automaton.inputs.names_of(it.rest), automaton.symbols.names_of(&it.stack));
        [automaton.states.spell(it.state), show::elided(rest), show::elided(stack)]
    });
    let panels = format!(
        "<div class=\"panel\"><h3>States</h3>{}</div><div class=\"panel\" id=\"run\"><h3>Configurations</h3>{}</div>",
        drawing(automaton),
        html::grid(["state", "input", "stack"], &rows.collect::<Vec<_>>(), Some("configuration")),
    );
    let tokens: Vec<_> = automaton.inputs.names_of(input).map(str::to_owned).collect();
    Ok(Stepper::new(
        &entries(&automaton.start_stack),
        &tokens,
        1,
        None,
        &steps.collect::<Vec<_>>(),
        &panels,
    ))
}

/// The states stand in a row. Loops go above it, and each edge that skips or goes back has a lane below.
fn drawing(automaton: &Automaton) -> String {
    let Automaton { states, inputs, symbols, moves, .. } = automaton;
    if moves.len().max(states.names.len()) > MOST_MOVES_DRAWN {
        return "<p>It is too large to draw here; <code>foresee pda draw</code> prints it for Graphviz.</p>".to_owned();
    }
    let mut order = vec![automaton.start];
    for state in moves.iter().map(|it| it.from).chain(0..states.names.len()) {
        order.extend((!order.contains(&state)).then_some(state));
    }
    let place = |state| order.iter().position(|&it| it == state).unwrap_or(0);
    let mut edges = BTreeMap::<_, Vec<_>>::new();
    for (index, it) in moves.iter().enumerate() {
        let label = format!(
            "{}, {} → {}",
            inputs.show(&it.input),
            symbols.show(&it.pop),
            symbols.show(&it.push)
        );
        let (from, to) = (place(it.from), place(it.to));
        edges.entry((from.abs_diff(to), from, to)).or_default().push((index, label));
    }
    let radius = 14 + 5 * states.names.iter().map(|it| it.width()).max().unwrap_or(0).max(2);
    let step =
        2 * radius + 16 + 9 * edges.values().flatten().map(|it| it.1.width()).max().unwrap_or(1);
    let x = |place: usize| step / 2 + 20 + place * step;
    let y = radius
        + 60
        + LINE * edges.iter().filter(|(it, _)| it.0 < 2).map(|it| it.1.len()).max().unwrap_or(0);
    let (top, mut bottom) = (y - radius, y + radius);
    let mut drawing = format!("<path d=\"M{} {y}h30\"/>", x(0) - radius - 30);
    for (&(_, from, to), labels) in &edges {
        let (start, end, height) = (x(from), x(to), LINE * labels.len());
        let (path, under) = if from == to {
            (format!("M{} {}c-20 -48 40 -48 20 0", start - 10, top + 2), top - 36)
        } else if to == from + 1 {
            (format!("M{} {y}H{}", start + radius, end - radius), y - 2)
        } else {
            bottom += height + 16;
            (
                format!(
                    "M{} {}V{bottom}H{}V{}",
                    start - 8,
                    y + radius - 2,
                    end + 8,
                    y + radius - 2
                ),
                bottom - 2,
            )
        };
        drawing += &format!("<path d=\"{path}\"/>");
        let middle = if from == to { start } else { start.min(end) + step / 2 };
        for (line, (index, label)) in (1..).zip(labels) {
            let y = under - height + LINE * line - 5;
            drawing += &format!(
                "<text data-mark=\"move-{index}\" x=\"{middle}\" y=\"{y}\">{}</text>",
                escape(label)
            );
        }
    }
    for (place, &state) in order.iter().enumerate() {
        let circle = |radius| format!("<circle cx=\"{}\" cy=\"{y}\" r=\"{radius}\"/>", x(place));
        drawing += &format!(
            "<g data-mark=\"state-{state}\">{}{}<text x=\"{}\" y=\"{}\">{}</text></g>",
            circle(radius),
            if automaton.finals.contains(&state) { circle(radius - 4) } else { String::new() },
            x(place),
            y + 5,
            escape(&states.names[state]),
        );
    }
    let (width, height) = (step * order.len() + 40, bottom + 12);
    format!(
        "<div class=\"scroll\" tabindex=\"0\"><svg class=\"tree states\" role=\"img\" aria-label=\"The states and their moves\" \
         viewBox=\"0 0 {width} {height}\" style=\"--width: {width}; --height: {height}\">\
         <marker id=\"arrow\" viewBox=\"0 0 10 10\" refX=\"10\" refY=\"5\" markerWidth=\"7\" markerHeight=\"7\" orient=\"auto\">\
         <polygon points=\"0,0 10,5 0,10\"/></marker><g marker-end=\"url(#arrow)\">{drawing}</g></svg></div>"
    )
}
