//! Searches a whole text before anything else parses it. This is the quick way for a grammar without
//! predicates: a tree is then built straight from the scripts, and a descent parser follows the decisions.

use super::cache::Cache;
use super::run::{Cost, Halt, Lockstep, Mode, Position, Room, Run};
use super::scripts::{ScriptId, Scripts};
use super::states::Callee;
use crate::machine::Stop;
use crate::recognizer::Recognizer;
use crate::source::Text;
use crate::tables::{Op, Tables};
use crate::token::{Kind, Lexer};
use alloc::vec;
use alloc::vec::Vec;

/// The first parse of a text.
pub struct Parse<'t> {
    cache: Cache<'t>,
    /// The last first.
    path: Vec<ScriptId>,
}

impl<'t> Parse<'t> {
    /// `None` if the tokens are no sentence, or if a limit is passed. The machine then finds out which.
    pub fn of(tables: &'t Tables<'t>, entry: usize, positions: Vec<Position>) -> Option<Self> {
        let mut room = Room::default();
        room.positions = positions;
        Self::in_room(tables, entry, &mut room)
    }

    pub(super) fn in_room(tables: &'t Tables<'t>, entry: usize, room: &mut Room) -> Option<Self> {
        let mut cache = Cache::of(tables);
        let ops = [tables.entries[entry], Op::Expect(u16::EOF)];
        let state = cache.moves().states.of_steps(&ops, Callee::default(), None);
        let (mode, mut lockstep) = (Mode { horizon: u32::MAX, ..Mode::PLAIN }, None);
        loop {
            room.stacks.keep(0);
            let mut run = Run::new(tables, cache.moves(), room, None, mode);
            run.lockstep = lockstep;
            let mut config = run.start(state, 0);
            match run.check().err().unwrap_or_else(|| run.search(&mut config)) {
                Halt::Accepted => {
                    let mut path = Vec::with_capacity(run.room.log.len());
                    return run
                        .unfold(config.path, &mut path)
                        .ok()?
                        .then_some(Self { cache, path });
                }
                Halt::Stop(Stop::Exhausted) if run.wants_lockstep() => {
                    for it in &mut room.positions {
                        *it = Position::new(it.kind);
                    }
                    let mut recognizer = Recognizer::new(tables);
                    lockstep = Some(Lockstep::new(recognizer.start(entry), recognizer));
                    room.steps = 0;
                }
                _ => return None,
            }
        }
    }

    /// The scripts, and the numbers of those on the path, the last first.
    pub fn scripts(&mut self) -> (&Scripts, &[ScriptId]) {
        (&self.cache.moves().scripts, &self.path)
    }

    /// The alternatives of the searched decisions, the last first.
    pub fn decisions(&mut self) -> Vec<u16> {
        let (scripts, path) = self.scripts();
        path.iter().filter_map(|&id| scripts.get(id).decision).collect()
    }

    pub fn is_within(&mut self, max_depth: usize) -> bool {
        let ((scripts, path), mut depth) = (self.scripts(), Depth::new(max_depth));
        path.iter().rev().all(|&id| depth.follow(scripts.get(id)))
    }
}

/// How many more rules may be open.
pub struct Depth(i64);

impl Depth {
    pub fn new(max_depth: usize) -> Self {
        Self(max_depth.min(u32::MAX as usize) as i64)
    }

    /// Tells whether the script keeps to the limit.
    #[inline]
    pub fn follow(&mut self, script: &super::scripts::Script) -> bool {
        let is_within = i64::from(script.peak) <= self.0;
        self.0 -= i64::from(script.net);
        is_within
    }
}

/// All tokens that the lexer has, up to the end of input.
pub fn positions<'input>(mut lexer: impl Lexer<'input>) -> Vec<Position> {
    let mut positions = Vec::with_capacity((lexer.source().bytes().len() / 4).min(1 << 24));
    loop {
        let kind = lexer.next_token(|_| {}).kind.index();
        positions.push(Position::new(kind));
        if kind == u16::EOF {
            return positions;
        }
    }
}

/// Whether the text is valid, for a grammar without predicates. That is all there is to do for a parser
/// without values.
pub fn accepts<'t, 'input>(
    tables: &'t Tables<'t>,
    entry: usize,
    lexer: &impl Lexer<'input>,
) -> bool {
    Parse::of(tables, entry, positions(lexer.restart()))
        .is_some_and(|mut it| it.is_within(tables.max_depth))
}

/// What a search of a text costs.
#[derive(Debug)]
pub struct Profile {
    pub tokens: usize,
    pub steps: usize,
    /// By rule.
    pub costs: Vec<Cost>,
}

/// Searches the text, in which predicates may say anything.
pub fn profile<'t, 'input>(
    tables: &'t Tables<'t>,
    entry: usize,
    lexer: impl Lexer<'input>,
) -> Profile {
    let mut room = Room::default();
    room.positions = positions(lexer);
    room.costs = vec![Cost::default(); tables.rules.len()];
    let tokens = room.positions.len() - 1;
    Parse::in_room(tables, entry, &mut room);
    Profile { tokens, steps: room.steps, costs: room.costs }
}
