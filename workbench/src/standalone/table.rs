//! The strong LL(k) table, with each lookahead cut to the shortest prefix that decides.
//!
//! In: a grammar, and a way to choose among the alternatives that a prefix leaves. Out: a row for
//! each rule, in which no lookahead is a prefix of another. FIRST_k is never built: only the prefixes
//! that leave the choice open are lengthened, so a large k costs little.

use crate::budget::Budget;
use crate::failure::Outcome;
use crate::textbook::grammar::{Grammar, Terminal, Word};
use crate::textbook::sets::{Horizon, Sets};
use crate::textbook::table::Table;

/// Each lookahead, in order, with the alternative to take.
pub type Row = Vec<(Word, usize)>;

pub enum Choice {
    Take(usize),
    Fail,
    LookFurther,
}

/// From a rule, a prefix of the input, and the alternatives that fit it.
pub type Choose<'a> = &'a dyn Fn(usize, &[Terminal], &[usize]) -> Choice;

/// The choice of a grammar with no conflict.
pub fn the_only_one(fitting: &[usize]) -> Choice {
    if let [only] = *fitting { Choice::Take(only) } else { Choice::LookFurther }
}

pub fn rows(grammar: &Grammar, choose: Choose, budget: &Budget) -> Outcome<Vec<Row>> {
    let mut open = Vec::new();
    loop {
        let sets = Sets::new(grammar, Horizon::beyond(&open, budget)?, budget)?;
        let (table, known) = (Table::new(grammar, &sets, budget)?, open.len());
        let rows = table.rows.iter().enumerate().map(|(rule, cells)| {
            let (cells, mut row) = (Vec::from_iter(cells), Row::new());
            let choose = |prefix: &[Terminal], fitting: &[usize]| choose(rule, prefix, fitting);
            cut(&cells, 0, &choose, &mut row, &mut open);
            row
        });
        let rows = rows.collect();
        if open.len() == known {
            return Ok(rows);
        }
    }
}

/// The cells share their first `depth` terminals. A prefix that needs longer cells goes to `open`.
fn cut(
    cells: &[(&Word, &Vec<usize>)],
    depth: usize,
    choose: &dyn Fn(&[Terminal], &[usize]) -> Choice,
    row: &mut Row,
    open: &mut Vec<Word>,
) {
    for group in cells.chunk_by(|one, other| one.0[depth] == other.0[depth]) {
        let prefix = &group[0].0[..=depth];
        let mut fitting: Vec<_> = group.iter().flat_map(|cell| cell.1).copied().collect();
        fitting.sort_unstable();
        fitting.dedup();
        match choose(prefix, &fitting) {
            Choice::Take(taken) if fitting.contains(&taken) => row.push((prefix.to_vec(), taken)),
            Choice::Take(_) | Choice::Fail => {}
            Choice::LookFurther if group[0].0.len() == prefix.len() => open.push(prefix.to_vec()),
            Choice::LookFurther => cut(group, depth + 1, choose, row, open),
        }
    }
}
