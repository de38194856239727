//! The recognizer of an LL(1) grammar without predicates: the textbook's predictive parser, on a stack
//! that is a linked list. Such a grammar never forks, and links none of the code for that.

use super::graph::{Link, NOTHING, Thread};
use super::{ConfigSet, Recognizer, Terminal};
use crate::tables::Op;

impl Recognizer<'_> {
    /// [`Recognizer::read_all`], where there is only ever one thread.
    pub(super) fn read_singly(
        &mut self,
        mut prefix: ConfigSet,
        tokens: &[Terminal],
    ) -> (ConfigSet, usize) {
        for (read, token) in tokens.iter().enumerate() {
            let Some(threads) = self.shift(prefix.threads, token.kind) else {
                return (prefix, read);
            };
            prefix.threads = threads;
        }
        (prefix, tokens.len())
    }

    fn shift(&mut self, link: Link, found: u16) -> Option<Link> {
        let (tables, mut thread) = (self.tables, self.graph[link]);
        (self.step.is_named, self.step.is_chained) = (false, false);
        loop {
            let Some((&op, rest)) = thread.rest.split_first() else {
                let callers = Some(thread.callers).filter(|&callers| callers != NOTHING)?;
                thread = Thread { seal: thread.seal, ..self.graph[callers] };
                continue;
            };
            thread.rest = rest;
            let (rule, least) = match op {
                Op::Expect(wanted) | Op::Keep(wanted) => {
                    self.step.is_named = found == wanted;
                    return tables
                        .accepts(found, wanted)
                        .then(|| self.graph.add(Thread { seal: 0, ..thread }));
                }
                Op::Call(rule) => (rule, Some(0)),
                Op::Operand(rule, least) => (rule, Some(least)),
                Op::Jump(rule) => (rule, None),
                Op::Unsealed(group) if thread.seal == group => {
                    self.step.is_chained = true;
                    return None;
                }
                Op::Seal(group) => {
                    thread.seal = group;
                    continue;
                }
                _ => continue,
            };
            if let Some(least) = least {
                // With nothing left to read, the rule returns straight to this thread's callers.
                if rest.iter().any(|op| !matches!(op, Op::Reduce(..) | Op::Delayed(..))) {
                    thread.callers = self.graph.add(thread);
                }
                thread.least = least;
            }
            let rule = &tables.rules[rule as usize];
            thread.rest =
                rule.alternatives[rule.at_level(rule.by_next_token(found).ok()?, thread.least)];
        }
    }
}
