//! Turns a path into the scripts that a parser carries out.
//!
//! A splice is replaced by the path of its call. A hole, where the search passed over a bracket, is searched
//! now, and passes over the brackets in it in turn. So a bracket on the path is read once more at most.

use super::{Config, Halt, Run};
use crate::search::log::{EMPTY, Entry, Path};
use crate::search::scripts::ScriptId;
use alloc::vec::Vec;

impl Run<'_, '_> {
    /// Gives the scripts of a path, the last first, and tells whether they are all there. If a hole cannot
    /// be filled, as may be in broken text, they end before it.
    pub fn unfold(&mut self, mut path: Path, scripts: &mut Vec<ScriptId>) -> Result<bool, Halt> {
        let (mut start, mut outer, mut is_whole) = (EMPTY, Vec::new(), true);
        self.cut(1);
        self.room.deferred.clear();
        scripts.clear();
        loop {
            while path != start {
                let (entry, before) = self.room.log.split_last(path);
                debug_assert!(start <= before && before < path, "a path leads back to its start");
                path = before;
                match entry {
                    Entry::Script(script) => scripts.push(script),
                    Entry::Splice(end) => {
                        let end = self.room.memo.end(end);
                        outer.push((start, path));
                        (start, path) = (end.start, end.path);
                    }
                    Entry::Hole(bracket) => {
                        if let Some(inside) = self.fill(bracket, path)? {
                            outer.push((start, path));
                            (start, path) = (EMPTY, inside);
                        } else {
                            scripts.clear();
                            is_whole = false;
                        }
                    }
                    Entry::Start(_) => {}
                }
            }
            match outer.pop() {
                Some(next) => (start, path) = next,
                None => return Ok(is_whole),
            }
        }
    }

    #[inline(never)]
    fn fill(&mut self, bracket: u32, before: Path) -> Result<Option<Path>, Halt> {
        let (Entry::Start(position), _) = self.room.log.split_last(before) else {
            unreachable!("a hole follows its start")
        };
        let state = self.moves.brackets[bracket as usize].inside;
        let end = self.room.positions[position as usize].closed_at;
        match self.nested(Config { state, stack: 0, position, seal: 0, path: EMPTY }, Some(end)) {
            Err(Halt::Suspended) => Ok(None),
            found => found,
        }
    }
}
