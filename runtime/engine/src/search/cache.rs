//! Borrows a grammar's move cache for one parse.

use super::moves::Moves;
use crate::shelf::Shelf;
use crate::tables::Tables;
use alloc::boxed::Box;

/// A cache that has grown larger is dropped after its parse.
const MOST_BYTES: usize = 32 << 20;

pub struct Cache<'t> {
    shelf: Option<&'t Shelf>,
    /// `None` until it is used, if the shelf had none.
    moves: Option<Box<Moves>>,
}

impl<'t> Cache<'t> {
    pub fn of(tables: &Tables<'t>) -> Self {
        let kept = tables.shelf.and_then(Shelf::take).and_then(|any| any.downcast().ok());
        Self { shelf: tables.shelf, moves: kept }
    }

    pub fn moves(&mut self) -> &mut Moves {
        self.moves.get_or_insert_default()
    }
}

/// No code of the user's runs while a move is half made, so the cache is sound even after a panic.
impl Drop for Cache<'_> {
    fn drop(&mut self) {
        if let (Some(shelf), Some(moves)) = (self.shelf, self.moves.take())
            && moves.bytes() <= MOST_BYTES
        {
            shelf.put(moves);
        }
    }
}
