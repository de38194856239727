//! The rows of a lookahead automaton in; a minimal one with classes of tokens out (Moore's algorithm).

use crate::collect::CollectVec;
use crate::hash::Map;
use crate::lower::{Symbol, TokenId};

/// A shortcut past a rule's search. It starts in state 0 at the next token. On valid input, an alternative
/// that it takes is that of the first parse, whatever called the rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LookaheadDfa {
    /// The column of each kind of token.
    pub classes: Vec<u8>,
    pub width: usize,
    /// A row for each state. A cell is a state, or `states` plus an alternative, or [`Self::SEARCH`].
    pub cells: Vec<u8>,
    pub states: u8,
    /// The states from this one on are entered by an opening bracket, and read its closing one next.
    pub first_jump: u8,
    /// Shortest starts of valid text that it leaves to the search, with rules inside brackets. If there is
    /// none, it decides all valid text.
    pub undecided: Vec<Vec<Symbol>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    State(usize),
    Take(usize),
    Search,
}

/// The tokens that a state can read. One without a row leads to the search.
pub struct Row {
    pub state: usize,
    pub jumps: bool,
    /// If it jumps, an example of what it passes over.
    pub inside: Vec<Symbol>,
    pub cells: Vec<(TokenId, Target)>,
}

const MOST_UNDECIDED: usize = 24;

impl LookaheadDfa {
    pub const SEARCH: u8 = u8::MAX;

    /// The first row is the start. `None` if it takes no alternative, or has too many classes.
    pub(super) fn new(rows: &[Row], states: usize, kinds: usize) -> Option<Self> {
        let (rows, numbers) = useful(rows, states);
        let count = rows.len();
        let cell = |target: Target| match target {
            Target::State(state) => numbers[state],
            Target::Take(alternative) => u8::try_from(count + alternative).unwrap_or(Self::SEARCH),
            Target::Search => Self::SEARCH,
        };
        let mut columns = vec![vec![Self::SEARCH; count]; kinds];
        for (at, row) in rows.iter().enumerate() {
            row.cells.iter().for_each(|&(kind, target)| columns[kind.index()][at] = cell(target));
        }
        let (_, distinct) = numbered(&columns);
        let (blocks, members) = equivalent(&rows, &distinct);
        let renumbered = |cell: u8| match usize::from(cell) {
            _ if cell == Self::SEARCH => cell,
            state if state < count => blocks[state] as u8,
            taken => (taken - count + members.len()) as u8,
        };
        let merged =
            |column: &Vec<u8>| members.iter().map(|&at| renumbered(column[at])).collect_vec();
        let columns = columns.iter().map(merged).collect_vec();
        let (classes, distinct) = numbered(&columns);
        let row = |state: usize| distinct.iter().map(move |column| column[state]);
        (count > 0 && distinct.len() <= 256).then(|| Self {
            classes: classes.iter().map(|&class| class as u8).collect_vec(),
            width: distinct.len(),
            cells: (0..members.len()).concat_map(row).collect_vec(),
            states: members.len() as u8,
            first_jump: members.iter().filter(|&&at| !rows[at].jumps).count() as u8,
            undecided: undecided(&rows, &cell),
        })
    }

    /// The alternative for input that goes on with these tokens and ends there. `None` asks for a search.
    pub fn run(&self, brackets: &[i8], tokens: &[TokenId]) -> Option<usize> {
        let (mut state, mut at) = (0, 0);
        loop {
            let kind = tokens.get(at).copied().unwrap_or(TokenId::EOF);
            state = self.cell(state, kind);
            if state >= self.states {
                return self.taken(state);
            }
            let mut depth = isize::from(state >= self.first_jump);
            at += 1;
            while depth > 0 {
                depth += isize::from(brackets[tokens.get(at)?.index()]);
                at += usize::from(depth > 0);
            }
        }
    }

    /// The alternative, if the next token alone decides.
    pub fn by_next_token(&self, kind: TokenId) -> Option<usize> {
        self.taken(self.cell(0, kind))
    }

    fn cell(&self, state: u8, kind: TokenId) -> u8 {
        self.cells[usize::from(state) * self.width + usize::from(self.classes[kind.index()])]
    }

    fn taken(&self, cell: u8) -> Option<usize> {
        cell.checked_sub(self.states).filter(|_| cell != Self::SEARCH).map(usize::from)
    }
}

/// The rows from which an alternative can be taken, those that jump last, and each state's place among them.
fn useful(rows: &[Row], states: usize) -> (Vec<&Row>, Vec<u8>) {
    let (mut is_useful, mut has_changed) = (vec![false; states], true);
    while std::mem::take(&mut has_changed) {
        for row in rows.iter().rev() {
            let decides = |cell: &(TokenId, Target)| match cell.1 {
                Target::State(state) => is_useful[state],
                target => target != Target::Search,
            };
            if !is_useful[row.state] && row.cells.iter().any(decides) {
                (is_useful[row.state], has_changed) = (true, true);
            }
        }
    }
    let (mut kept, mut numbers) = (Vec::new(), vec![LookaheadDfa::SEARCH; states]);
    for jumps in [false, true] {
        for row in rows.iter().filter(|row| row.jumps == jumps && is_useful[row.state]) {
            numbers[row.state] = kept.len() as u8;
            kept.push(row);
        }
    }
    (kept, numbers)
}

/// A number for each list, which equal ones share, and the list for each number.
fn numbered(lists: &[Vec<u8>]) -> (Vec<usize>, Vec<&[u8]>) {
    let (mut known, mut distinct) = (Map::default(), Vec::new());
    let mut numbers = Vec::new();
    for list in lists {
        numbers.push(*known.entry(&list[..]).or_insert_with(|| {
            distinct.push(&list[..]);
            distinct.len() - 1
        }));
    }
    (numbers, distinct)
}

/// For each row its block of equivalent rows, and for each block its first row.
fn equivalent(rows: &[&Row], columns: &[&[u8]]) -> (Vec<usize>, Vec<usize>) {
    let (mut blocks, mut count) = (rows.iter().map(|it| usize::from(it.jumps)).collect_vec(), 0);
    loop {
        let mut signatures = Vec::new();
        for at in 0..rows.len() {
            let mut signature = vec![blocks[at] as u8; columns.len() + 1];
            let (cells, known, mut class) = (&mut signature[..], &blocks[..], 0);
            while class < columns.len() {
                let cell = columns[class][at];
                let is_state = (cell as usize) < known.len();
                cells[class] = if is_state { known[cell as usize] as u8 } else { cell };
                class += 1;
            }
            signatures.push(signature);
        }
        let (finer, distinct) = numbered(&signatures);
        blocks = finer;
        if std::mem::replace(&mut count, distinct.len()) == distinct.len() {
            let first = |block| blocks.iter().position(|&it| it == block);
            let members = (0..count).filter_map(first).collect_vec();
            return (blocks, members);
        }
    }
}

/// The shortest paths to a cell that asks for a search, by a breadth-first walk.
fn undecided(rows: &[&Row], cell: &dyn Fn(Target) -> u8) -> Vec<Vec<Symbol>> {
    let (mut found, mut seen) = (Vec::new(), vec![false; rows.len()]);
    let (mut queue, mut done) = (vec![(0, Vec::new())], 0);
    while let Some((at, start)) = queue.get(done).cloned() {
        done += 1;
        for &(kind, target) in &rows[at].cells {
            let next = usize::from(cell(target));
            let longer = || [&start[..], &[Symbol::Token(kind)]].concat();
            if cell(target) == LookaheadDfa::SEARCH {
                found.push(longer());
                if found.len() == MOST_UNDECIDED {
                    return found;
                }
            } else if next < rows.len() && !std::mem::replace(&mut seen[next], true) {
                queue.push((next, [&longer()[..], &rows[next].inside].concat()));
            }
        }
    }
    found
}
