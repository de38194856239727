//! The errors of one parse. Those of syntax are found ahead of the machine, and may be taken back.

use crate::error::Error;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

#[derive(Default)]
pub struct Log {
    pub syntax: Vec<Error<()>>,
    /// The errors of the machine, each with the offset of the next token.
    machine: Vec<(usize, Error<()>)>,
    /// An error at a token with a lower number is part of the last one.
    pub quiet_until: usize,
    /// For each edit that the machine has not reached: its index, and the two fields above before it.
    edits: VecDeque<(usize, usize, usize)>,
}

impl Log {
    /// Notes an edit at this index of the stream, with its error if that is a new one.
    pub fn edit(&mut self, index: usize, error: Option<Error<()>>, quiet_until: usize) {
        debug_assert!(self.syntax.len() >= self.edits.back().map_or(0, |edit| edit.1));
        self.edits.push_back((index, self.syntax.len(), self.quiet_until));
        self.syntax.extend(error);
        self.quiet_until = self.quiet_until.max(quiet_until);
    }

    /// The edits before this index are final.
    pub fn commit(&mut self, index: usize) {
        while self.edits.front().is_some_and(|edit| edit.0 < index) {
            self.edits.pop_front();
        }
    }

    /// Takes back the edits from this index on.
    pub fn undo(&mut self, index: usize) {
        self.commit(index);
        if let Some(&(_, errors, quiet_until)) = self.edits.front() {
            self.syntax.truncate(errors);
            self.quiet_until = quiet_until;
        }
        self.edits.clear();
    }

    /// Puts this in the place of the first error of syntax, and of any others before it.
    pub fn replace_first(&mut self, error: Error<()>) {
        let later =
            self.syntax.iter().skip(1).take_while(|it| it.span().start <= error.span().start);
        let count = self.syntax.len().min(1 + later.count());
        self.syntax.drain(..count);
        self.syntax.insert(0, error);
    }

    pub fn machine_error(&mut self, offset: usize, error: Error<()>) {
        self.machine.push((offset, error));
    }

    /// All errors, in the order in which a parse meets them.
    pub fn finish(self) -> Vec<Error<()>> {
        if self.machine.is_empty() {
            return self.syntax;
        }
        let (mut all, mut syntax) = (Vec::new(), self.syntax.into_iter().peekable());
        for (offset, error) in self.machine {
            all.extend(core::iter::from_fn(|| syntax.next_if(|it| it.span().start < offset)));
            all.push(error);
        }
        all.extend(syntax);
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn error(at: usize) -> Option<Error<()>> {
        Some(Error::unlocated_too_deep((at..at).into()))
    }

    fn places(log: Log) -> Vec<usize> {
        log.finish().iter().map(|error| error.span().start).collect()
    }

    #[test]
    fn an_edit_that_is_taken_back_takes_its_error_with_it() {
        let mut log = Log::default();
        log.edit(1, error(10), 3);
        log.edit(5, error(50), 7);
        log.edit(8, None, 9);
        log.undo(5);
        assert_eq!(log.quiet_until, 3);
        log.undo(0);
        assert_eq!(places(log), [10]);
    }

    #[test]
    fn errors_of_the_machine_are_merged_in_by_offset() {
        let mut log = Log::default();
        log.edit(1, error(10), 0);
        log.edit(2, error(30), 0);
        log.machine_error(20, error(15).unwrap());
        assert_eq!(places(log), [10, 15, 30]);
    }
}
