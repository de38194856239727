//! Matches what no DFA can: patterns that nest, that see the end of input, or that may be empty.
//!
//! All paths through a pattern are followed at once, in their order of preference, each with the
//! stack of the fragments that it is inside. As in the DFA, a match drops the later paths that have
//! come through a lazy repetition.

use alloc::vec::Vec;
use core::mem;

/// The steps that walking may take: so many at first, and so many for each byte of the text.
const STEPS_AT_FIRST: usize = 1 << 24;
const STEPS_A_BYTE: usize = 1 << 10;
/// What an empty token costs, so that a circle of them ends.
const STEPS_FOR_EMPTY: usize = 1 << 8;
const MOST_STACKS: usize = 1 << 10;

/// The numbers are those of the steps that come next.
#[derive(Clone, Copy, Debug)]
pub enum Instruction<'t> {
    /// Reads a character of these inclusive ranges, which are in order.
    Read(&'t [(char, char)], u32),
    /// The first is preferred.
    Fork(u32, u32),
    LazyFork(u32, u32),
    /// Goes to the first, and after its `Return` to the second.
    Call(u32, u32),
    /// With nowhere to return to, the pattern has matched.
    Return,
    End(u32),
}

#[derive(Clone, Copy, Debug)]
pub struct Program<'t> {
    pub steps: &'t [Instruction<'t>],
    pub first: u32,
    pub outcome: u16,
    pub may_be_empty: bool,
}

/// The outcome and the end of a match, if there is one; or why the token is given up.
pub type Walked = Result<Option<(usize, usize)>, &'static str>;

/// The longest match from `start`. One that has seen the end of input wins a tie, and then the earlier
/// program. `spent` counts the steps over the whole text, which keeps lexing linear.
///
/// # Errors
///
/// The token nests too deeply, or the steps have run out.
pub fn walk(programs: &[Program], text: &str, start: usize, spent: &mut usize) -> Walked {
    let limit = text.len().saturating_mul(STEPS_A_BYTE).saturating_add(STEPS_AT_FIRST);
    let (mut walker, mut best) = (Walker { spent: *spent, ..Walker::default() }, None);
    for program in programs {
        let found = walker.longest(program, text, start, limit);
        *spent = walker.spent;
        let found = found?.filter(|&(end, _)| end > start || program.may_be_empty);
        if found > best.map(|(found, _)| found) {
            best = found.map(|found| (found, program.outcome));
        }
    }
    if best.is_some_and(|((end, _), _)| end == start) {
        *spent += STEPS_FOR_EMPTY;
    }
    Ok(best.map(|((end, _), outcome)| (outcome.into(), end)))
}

#[derive(Clone, Copy)]
struct Path {
    step: u32,
    stack: usize,
    is_lazy: bool,
}

#[derive(Default)]
struct Walker {
    /// Each stack as the one below it and the step to return to. The first is the empty one.
    stacks: Vec<(usize, u32)>,
    /// The paths that wait for a character.
    paths: Vec<Path>,
    /// Those that are yet to be followed so far, the preferred one last.
    pending: Vec<Path>,
    /// For each stack, step and laziness, the last round that came there, and the stack that a call
    /// makes from there.
    marks: Vec<(usize, usize)>,
    round: usize,
    spent: usize,
}

impl Walker {
    /// The end of the longest match, and whether it has seen the end of input.
    fn longest(
        &mut self,
        program: &Program,
        text: &str,
        start: usize,
        limit: usize,
    ) -> Result<Option<(usize, bool)>, &'static str> {
        let steps = program.steps;
        self.stacks.clear();
        self.marks.clear();
        self.push_stack(0, 0, steps);
        self.pending.push(Path { step: program.first, stack: 0, is_lazy: false });
        let (mut characters, mut place, mut longest) =
            (text[start..].chars(), (start, false), None);
        while !self.pending.is_empty() {
            if self.settle(steps, place.1)? {
                longest = Some(place);
            }
            if self.spent > limit {
                return Err("this token takes too long to match");
            }
            let next = characters.next();
            place = next.map_or((place.0, true), |c| (place.0 + c.len_utf8(), false));
            for path in self.paths.drain(..).rev() {
                let step = match (&steps[path.step as usize], next) {
                    (&Instruction::Read(ranges, step), Some(c)) if holds(ranges, c) => step,
                    (&Instruction::End(step), None) => step,
                    _ => continue,
                };
                self.pending.push(Path { step, ..path });
            }
        }
        Ok(longest)
    }

    /// Follows the pending paths until each waits, and tells whether one has matched.
    fn settle(&mut self, steps: &[Instruction], is_at_end: bool) -> Result<bool, &'static str> {
        let mut has_matched = false;
        self.round += 1;
        while let Some(path @ Path { step, stack, is_lazy }) = self.pending.pop() {
            self.spent += 1;
            let mark = 2 * (stack * steps.len() + step as usize);
            if mem::replace(&mut self.marks[mark + usize::from(is_lazy)].0, self.round)
                == self.round
            {
                continue;
            }
            match steps[step as usize] {
                Instruction::End(step) if is_at_end => self.pending.push(Path { step, ..path }),
                Instruction::Read(..) | Instruction::End(_) if is_lazy && has_matched => {}
                Instruction::Read(..) | Instruction::End(_) => self.paths.push(path),
                Instruction::Fork(one, other) => {
                    self.pending.extend([other, one].map(|step| Path { step, ..path }));
                }
                Instruction::LazyFork(one, other) => {
                    self.pending.extend([other, one].map(|step| Path {
                        step,
                        stack,
                        is_lazy: true,
                    }));
                }
                Instruction::Call(..) if self.stacks.len() > MOST_STACKS => {
                    return Err("this token is nested too deeply");
                }
                Instruction::Call(step, after) => {
                    if self.marks[mark].1 == 0 {
                        self.marks[mark].1 = self.stacks.len();
                        self.push_stack(stack, after, steps);
                    }
                    self.pending.push(Path { step, stack: self.marks[mark].1, is_lazy });
                }
                Instruction::Return if stack == 0 => has_matched = true,
                Instruction::Return => {
                    let (stack, step) = self.stacks[stack];
                    self.pending.push(Path { step, stack, is_lazy });
                }
            }
        }
        Ok(has_matched)
    }

    fn push_stack(&mut self, below: usize, after: u32, steps: &[Instruction]) {
        self.stacks.push((below, after));
        self.marks.resize(2 * self.stacks.len() * steps.len(), (0, 0));
        self.spent += steps.len() / 8;
    }
}

fn holds(ranges: &[(char, char)], c: char) -> bool {
    ranges.get(ranges.partition_point(|&(_, last)| last < c)).is_some_and(|&(first, _)| first <= c)
}
