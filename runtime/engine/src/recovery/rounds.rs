//! A parse that finds each error, reports it, and edits the tokens until they fit again.
//!
//! In each round the recognizer goes ahead and repairs, and the machine then parses what will not change
//! any more. For a tree it stays far behind, so that a repair can be made long before its error. For a
//! value it first parses all before an error, since an action there may fail sooner.
//!
//! The recognizer does not know what predicates ahead will say. When one stops the machine, all ahead is
//! taken back, and the recognizer starts again from the machine's stack.

use super::catch::{self, Landing};
use super::driver::{Goal, RecoveringDriver};
use super::first;
use super::log::Log;
use super::placing::place_rest;
use super::reporter::Reporter;
use super::room::make_room;
use super::searched::BuildTree;
use crate::error::{self, Error};
use crate::machine::{Control, Driver, Frame, Host, Reduction, Stop};
use crate::recognizer::{ConfigSet, Recognizer};
use crate::repair::{Edit, Repair, Repairer, Stream, TokenBuffer};
use crate::shortest::ShortestEnding;
use crate::source::Source;
use crate::tables::{Choice, Op, Tables};
use crate::token::Kind;
use crate::tree::Builder;
use crate::tuning::{
    INDEPENDENT_DISTANCE, LEAD_A_TOKEN, LEAST_LEAD, MOST_EDITS_AT_END, MOST_LANDINGS,
    MOST_STEPS_AT_END, RESTART_RESERVE, RESTARTS_A_TOKEN, ROUND, THREADS_A_TOKEN,
    THREADS_IN_RESERVE, WINDOW,
};
use alloc::vec::Vec;

pub struct Outcome {
    /// Each action's error stands here as `()`, and is kept by the host.
    pub errors: Vec<Error<()>>,
    pub builder: Builder,
    /// Whether the host has a value that stands for all of the text.
    pub is_whole: bool,
}

struct Recovery<'t, 'h> {
    tables: &'t Tables<'t>,
    control: Control<'t>,
    driver: RecoveringDriver<'t, 'h>,
    repairer: Repairer,
    reporter: Reporter<'h>,
    log: Log,
    /// The number of the token at the first error of syntax, or of one after it.
    first_error: usize,
    /// The first unread token, and the count of answers, when the machine last refused a token.
    refused_at: Option<(usize, usize)>,
    /// The first unread token when an action last failed.
    failed_at: Option<usize>,
    taken_back: usize,
    edits_at_end: usize,
    is_whole: bool,
}

pub fn run<'t>(
    tables: &'t Tables<'t>,
    entry: usize,
    goal: Goal,
    source: Source,
    host: &mut dyn Host,
    build_tree: Option<BuildTree>,
) -> Outcome {
    // Without predicates, a tree comes here only after the machine alone has failed.
    let has_failed = goal == Goal::Tree && !tables.has_predicates;
    let is_lenient = has_failed && host.close_brackets();
    let mut tokens = TokenBuffer::new(tables, host, source.bytes(), 0);
    tokens.keeps_skipped = goal == Goal::Tree;
    let mut recognizer = Recognizer::new(tables);
    let start = recognizer.start(entry);
    let mut recovery = Recovery {
        tables,
        control: Control::new(tables, entry),
        driver: RecoveringDriver::new(goal, Stream::new(tables, tokens, recognizer, &[start])),
        repairer: Repairer::default(),
        reporter: Reporter::new(source, entry),
        log: Log::default(),
        first_error: usize::MAX,
        refused_at: None,
        failed_at: None,
        taken_back: 0,
        edits_at_end: 0,
        is_whole: true,
    };
    match build_tree.and_then(|build| recovery.repair_and_build(entry, build)) {
        Some(builder) => recovery.driver.builder = builder,
        None => while recovery.round() {},
    }
    let Recovery { mut log, driver, is_whole, first_error, .. } = recovery;
    let Stream { tokens, recognizer, .. } = driver.stream;
    // Recovery has seen other tokens than a plain parse, or had less room for its first repair.
    let may_differ = !log.syntax.is_empty() && (tables.replay.is_some() || !has_failed);
    if (is_lenient || may_differ) && !recognizer.is_exhausted() {
        let last = if tables.replay.is_some() && !is_lenient { first_error } else { usize::MAX };
        if let Some(error) = first::as_plain_parse(recognizer, entry, source, tokens.host, last) {
            log.replace_first(error);
        }
    }
    let mut errors = log.finish();
    error::locate(&mut errors, source);
    Outcome { errors, is_whole: is_whole && driver.actions.is_whole(), builder: driver.builder }
}

impl<'t> Recovery<'t, '_> {
    /// Repairs the text before the machine has read any, and builds the tree without it. If that fails, the
    /// rounds can go on from here.
    fn repair_and_build(&mut self, entry: usize, build: BuildTree) -> Option<Builder> {
        let mut has_tried = false;
        while !self.driver.stream.is_complete() {
            let stream = &mut self.driver.stream;
            if stream.recognizer.threads() > THREADS_IN_RESERVE + THREADS_A_TOKEN * stream.end() {
                return None;
            }
            stream.floor = stream.floor.max(stream.end().saturating_sub(WINDOW));
            // Most broken texts have one slip, and the search reads the rest faster than the recognizer.
            if !has_tried && !self.log.syntax.is_empty() && stream.end() > stream.floor + ROUND {
                has_tried = true;
                if let Some(builder) = build(stream, entry) {
                    return Some(builder);
                }
            } else if !stream.extend() && !self.mend(None) {
                return None;
            }
        }
        build(&mut self.driver.stream, entry)
    }

    /// Tells whether there is more to do.
    fn round(&mut self) -> bool {
        let (read, all) =
            (self.driver.stream.unread_span().start, self.driver.stream.tokens.source.len());
        make_room(self.driver.builder.entries(), read, all);
        make_room(&mut self.log.syntax, read, all);
        let is_blocked = !self.look_ahead();
        match self.control.run(self.tables, &mut self.driver) {
            Stop::Accepted => false,
            Stop::Paused if self.driver.refuses_edit => {
                self.restart();
                self.refused_at = Some((self.driver.stream.unread, usize::MAX));
                true
            }
            Stop::Paused if is_blocked => self.blocked(),
            Stop::Paused => true,
            Stop::Syntax | Stop::Search => self.refused(),
            Stop::Action => self.action_failed(),
            Stop::Exhausted => self.give_up(Some(Error::unlocated_too_ambiguous)),
            Stop::TooDeep => self.give_up(Some(Error::unlocated_too_deep)),
        }
    }

    /// Makes more pieces visible. Tells whether that could be done without the machine.
    fn look_ahead(&mut self) -> bool {
        let RecoveringDriver { stream, goal, visible, .. } = &mut self.driver;
        let goal = *goal;
        stream.trim();
        self.log.commit(stream.read);
        // A search that has had to pause gets twice as much.
        let wanted = *visible + ROUND.max(*visible - stream.read);
        let lead = match (goal, self.refused_at) {
            (Goal::Value, _) => 0,
            (Goal::Tree, None) => WINDOW,
            (Goal::Tree, Some((at, _))) => {
                WINDOW.min(LEAST_LEAD + LEAD_A_TOKEN * (stream.unread - at))
            }
        };
        loop {
            let stream = &mut self.driver.stream;
            if stream.floor >= wanted || stream.end() >= wanted + lead || stream.is_complete() {
                let is_final = stream.is_complete() || goal == Goal::Value;
                self.driver.visible =
                    if is_final { stream.end() } else { stream.floor.max(wanted) };
                if goal == Goal::Tree {
                    stream.floor = self.driver.visible;
                }
                return true;
            } else if !stream.extend() && (goal == Goal::Value || !self.mend(None)) {
                self.driver.visible = self.driver.stream.end();
                return false;
            }
        }
    }

    /// The machine has parsed all that it can before a token that does not fit.
    fn blocked(&mut self) -> bool {
        if self.driver.goal == Goal::Tree || self.is_exhausted() {
            return self.give_up(None);
        }
        let prefix = self.prefix_of(self.control.top, self.control.frames.len(), self.control.seal);
        let stream = &mut self.driver.stream;
        let before = (stream.end() == stream.read).then(|| stream.prefix());
        self.taken_back += stream.end() - stream.read;
        if stream.rebase(prefix) { self.mend(before) || self.give_up(None) } else { self.refused() }
    }

    /// The machine has stopped at tokens that seemed to fit.
    fn refused(&mut self) -> bool {
        let before = self.driver.stream.prefix_at(self.driver.stream.read);
        self.driver.poison_names();
        let is_overruled = self.overrule_lookahead();
        let prefix = self.restart();
        let here = Some((self.driver.stream.unread, self.driver.answers));
        let is_stuck = core::mem::replace(&mut self.refused_at, here) == here;
        let (next, stream) = (self.driver.stream.next, &mut self.driver.stream);
        // The edit was chosen before predicates had spoken, so this is likely its fault and no new slip.
        if self.driver.last_edit.take().is_some_and(|edit| next < edit + INDEPENDENT_DISTANCE) {
            self.log.quiet_until = self.log.quiet_until.max(next + 2);
        }
        if is_overruled {
            self.report_for_good(before);
        } else if is_stuck {
            self.report_for_good(before);
            if self.driver.stream.tokens.kind(next) == u16::EOF {
                return self.give_up(None);
            }
            self.driver.stream.unread = next + 1;
            self.driver.stream.restart(prefix);
        } else if stream.read_text(prefix, next, next + 1).1 == 0 {
            let is_first = self.log.syntax.is_empty();
            let goes_on = self.mend(Some(before));
            // The machine may have chosen its alternative for a later token, which an edit had put next.
            if is_first {
                self.first_error = self.first_error.max(self.driver.furthest);
            }
            if !goes_on {
                return self.give_up(None);
            }
        }
        !self.is_exhausted() || self.give_up(None)
    }

    /// Gets past a searched `&x` or `!x` that does not hold, if that is what has stopped the machine.
    fn overrule_lookahead(&mut self) -> bool {
        let is_lookahead =
            |&rule: &u32| matches!(self.tables.rules[rule as usize].choice, Choice::Ahead(..));
        match self.control.top.rest {
            [Op::Call(rule) | Op::Jump(rule), rest @ ..] if is_lookahead(rule) => {
                self.control.top.rest = rest
            }
            _ => return false,
        }
        true
    }

    /// Reports the machine's next token, where the recognizer cannot see what is wrong.
    fn report_for_good(&mut self, before: ConfigSet) {
        let is_first = self.log.syntax.is_empty();
        let site = (self.driver.stream.next, self.driver.stream.end());
        let error = self.report(site, before, None);
        if is_first {
            self.first_error = self.driver.furthest;
        }
        self.log.edit(0, error, self.driver.furthest.max(self.driver.stream.next + 1) + 1);
        self.log.commit(usize::MAX);
        self.is_whole = false;
    }

    fn action_failed(&mut self) -> bool {
        let (offset, unread) = (self.driver.stream.unread_span().start, self.driver.stream.unread);
        self.log.machine_error(offset, Error::unlocated_action(self.driver.actions.failed));
        // The action of an `error` alternative may fail too.
        if self.driver.goal == Goal::Value && self.failed_at.replace(unread) != Some(unread) {
            // The last token that was read may be the one that ends the `error` alternative.
            let is_inside =
                self.driver.actions.checkpoints.last().is_some_and(|last| last.unread < unread);
            self.catch(
                Vec::new(),
                unread - usize::from(is_inside && self.driver.follows_text),
                None,
            );
        }
        true
    }

    /// Reports the stream's next token, as it looks from `before`, and makes an edit. Tells whether the
    /// parse can go on.
    fn mend(&mut self, before: Option<ConfigSet>) -> bool {
        let stream = &mut self.driver.stream;
        let (next, prefix) = (stream.next, stream.prefix());
        self.edits_at_end += usize::from(stream.tokens.kind(next) == u16::EOF);
        if self.is_exhausted() {
            return false;
        }
        let (index, prefix) = (self.driver.stream.end(), before.unwrap_or(prefix));
        let site = (next, index);
        if self.edits_at_end > MOST_EDITS_AT_END {
            let error = self.report(site, prefix, None);
            self.log.edit(index, error, next + 1);
            return false;
        }
        let mut error = None;
        if self.driver.goal == Goal::Value && self.is_new(next) {
            let repair = self.repairer.small_repair(&mut self.driver.stream);
            error = self.report(site, prefix, repair.as_ref());
            let stream = &mut self.driver.stream;
            let from = stream.editable();
            let start = stream.prefix_before(from);
            let ahead = catch::landings(stream, self.tables.error, None, start, (from, next));
            if self.catch(ahead, next, Some(&mut error)) {
                return true;
            }
        }
        self.is_whole = false;
        let repeated = self.repairer.repeat(&mut self.driver.stream);
        let is_repeated = repeated.is_some();
        let repair = repeated.unwrap_or_else(|| self.repairer.repair(&mut self.driver.stream));
        let (error, edit) =
            (error.or_else(|| self.report(site, prefix, Some(&repair))), repair.edit);
        if is_repeated {
            self.edited(index, error, next + 1);
            return true;
        }
        // An error straight after the token that made the repair fit is the same slip.
        let is_apart = edit.to > next || self.repairer.is_repeating();
        let quiet_until = edit.to.max(next) + if is_apart { 1 } else { 2 };
        self.apply(&edit, error, quiet_until);
        let is_at_end = self.driver.stream.tokens.kind(edit.to) == u16::EOF;
        self.edits_at_end += if is_at_end { edit.kinds.len() } else { 0 };
        // With `&x` or `!x` there may be no way to end the input.
        edit.from < edit.to
            || !edit.kinds.is_empty()
            || self.driver.stream.tokens.kind(next) != u16::EOF
    }

    /// Takes an `error` alternative that covers all before the token `first`, if there is one.
    fn catch(
        &mut self,
        mut landings: Vec<Landing>,
        first: usize,
        error: Option<&mut Option<Error<()>>>,
    ) -> bool {
        for index in (0..self.driver.actions.checkpoints.len()).rev().take(MOST_LANDINGS) {
            let checkpoint = self.driver.actions.checkpoints[index];
            let prefix = self.prefix_of(checkpoint.top, checkpoint.frames, 0);
            let stream = &mut self.driver.stream;
            // A decision may have looked past some tokens to see the `error`.
            let may_keep = checkpoint.unread == stream.unread || stream.tokens.host.can_reread();
            let kept = if may_keep { self.tables.lookahead - 1 } else { 0 };
            let places = (checkpoint.unread, first.min(checkpoint.unread + kept));
            landings.extend(catch::landings(
                stream,
                self.tables.error,
                Some(index),
                prefix,
                places,
            ));
        }
        let landed = catch::land(&mut self.driver.stream, self.tables.error, &landings, first);
        let Some((landing, edit)) = landed else { return false };
        if let Some(index) = landing.checkpoint {
            let checkpoint = self.driver.actions.go_back(&mut self.driver.stream, index);
            (self.control.top, self.control.seal) = (checkpoint.top, 0);
            self.control.frames.truncate(checkpoint.frames);
            self.log.commit(usize::MAX);
            self.restart();
            self.driver.stream.extend_to(edit.from);
        }
        self.apply(&edit, error.and_then(Option::take), edit.to + 1);
        self.log.commit(if landing.checkpoint.is_some() { usize::MAX } else { 0 });
        true
    }

    fn apply(&mut self, edit: &Edit, error: Option<Error<()>>, quiet_until: usize) {
        let index = self.driver.stream.index_of(edit.from);
        self.driver.stream.apply(edit);
        self.edited(index, error, quiet_until);
    }

    /// The pieces from this index on have changed.
    fn edited(&mut self, index: usize, error: Option<Error<()>>, quiet_until: usize) {
        self.log.edit(index, error, quiet_until);
        if self.driver.goal == Goal::Value {
            self.control.searcher = None;
        }
        self.driver.visible = self.driver.visible.min(index);
    }

    /// Whether an error at the token with this number is no part of an earlier one.
    fn is_new(&self, number: usize) -> bool {
        number >= self.log.quiet_until && (!self.reporter.is_done || self.log.syntax.is_empty())
    }

    /// The error at the token with this number and index, if it is a new one.
    fn report(
        &mut self,
        site: (usize, usize),
        prefix: ConfigSet,
        repair: Option<&Repair>,
    ) -> Option<Error<()>> {
        if !self.is_new(site.0) {
            return None;
        } else if self.log.syntax.is_empty() {
            self.first_error = site.0;
        }
        Some(self.reporter.report(&mut self.driver.stream, site, prefix, repair))
    }

    /// Takes back all that the machine has not passed. Gives its state.
    fn restart(&mut self) -> ConfigSet {
        let prefix = self.prefix_of(self.control.top, self.control.frames.len(), self.control.seal);
        let stream = &mut self.driver.stream;
        self.taken_back += stream.end() - stream.read;
        self.log.undo(stream.read);
        stream.restart(prefix);
        (self.driver.visible, self.control.searcher) = (stream.read, None);
        self.driver.refuses_edit = false;
        prefix
    }

    /// The state of `top` over the lowest frames of the machine.
    fn prefix_of(&mut self, top: Frame<'t>, frames: usize, seal: u32) -> ConfigSet {
        self.driver.stream.recognizer.resume(&self.control.frames[..frames], top, seal)
    }

    fn is_exhausted(&self) -> bool {
        let stream = &self.driver.stream;
        stream.recognizer.is_exhausted()
            || self.taken_back > RESTART_RESERVE + RESTARTS_A_TOKEN * stream.unread
    }

    /// Closes all that is open without reading on. The rest of the text is left out.
    fn give_up(&mut self, why: Option<fn(crate::Span) -> Error<()>>) -> bool {
        let why = why.or(self.is_exhausted().then_some(Error::unlocated_too_ambiguous));
        let Self { tables, control, driver, log, .. } = self;
        if let Some(why) = why {
            let span = driver.stream.unread_span();
            log.undo(driver.stream.read + 1);
            log.machine_error(span.start + 1, why(span));
        }
        self.is_whole = false;
        let open = [&control.top].into_iter().chain(control.frames.iter().rev());
        let mut steps = ShortestEnding::new(open.map(|frame| frame.rest));
        let mut taken = 0;
        while let Some(op) = steps.next() {
            taken += 1;
            if let Op::Call(rule) | Op::Operand(rule, _) | Op::Jump(rule) = op {
                let rule = &tables.rules[rule as usize];
                // A helper may close nodes, and a test leaves no slot. But nested counts can spell a billion tokens.
                let may_skip = taken > MOST_STEPS_AT_END && rule.inherits == 0 && !rule.is_test();
                if rule.is_counted || may_skip {
                    driver.skip_rule(rule.inherits)
                } else {
                    steps.enter(rule)
                }
            } else if let Op::Expect(0) = op {
                if driver.goal == Goal::Tree {
                    place_rest(&mut driver.stream.tokens, &mut driver.builder);
                }
            } else if let Op::Expect(kind) | Op::Keep(kind) = op {
                driver.skip_token(kind, matches!(op, Op::Keep(_)));
            } else if Reduction::of(op)
                .is_some_and(|reduction| driver.reduce(reduction, tables).is_err())
            {
                log.machine_error(usize::MAX, Error::unlocated_action(driver.actions.failed));
            }
        }
        false
    }
}
