//! The search on tables that are written by hand. The tests of generated parsers are in the package of tests.

use super::run::{Position, Room};
use super::whole::Parse;
use crate::shelf::Shelf;
use crate::tables::Op::{Call, Expect, Inside, Jump};
use crate::tables::{Choice, Op, Rule, Tables};
use alloc::vec::Vec;

const X: u16 = 3;
const OPEN: u16 = 4;
const CLOSE: u16 = 5;
const BANG: u16 = 6;

const fn searched(alternatives: &'static [&'static [Op]]) -> Rule<'static> {
    Rule::helper("rule", Choice::Search(&[0, 1]), alternatives)
}

const fn tables(rules: &'static [Rule<'static>]) -> Tables<'static> {
    Tables { rules, entries: &[Call(0)], max_depth: 2048, ..Tables::PLAIN }
}

/// `s = (x+)*`
const LOOPS: Tables = tables(&[
    searched(&[&[Expect(X), Call(1), Jump(0)], &[]]),
    searched(&[&[Expect(X), Jump(1)], &[]]),
]);

/// `s = t "!" | t; t = "(" s ")" | x`
const NESTED: Tables = tables(&[
    searched(&[&[Call(1), Expect(BANG)], &[Call(1)]]),
    searched(&[&[Expect(OPEN), Inside(1, CLOSE), Call(0), Expect(CLOSE)], &[Expect(X)]]),
]);

/// The decisions of the first parse in order, and the count of steps, which starts at `steps`.
fn search<'t>(tables: &'t Tables<'t>, kinds: &[u16], steps: usize) -> (Option<Vec<u16>>, usize) {
    let mut room = Room::default();
    room.positions = kinds.iter().chain(&[0]).map(|&kind| Position::new(kind)).collect();
    room.steps = steps;
    let parse = Parse::in_room(tables, 0, &mut room);
    (parse.map(|mut it| it.decisions().into_iter().rev().collect()), room.steps)
}

#[test]
fn the_first_alternative_that_leads_to_a_parse_is_recorded() {
    assert_eq!(search(&LOOPS, &[X, X, X], 0).0.unwrap(), [0, 0, 0, 1, 1]);
    assert_eq!(search(&NESTED, &[OPEN, X, BANG, CLOSE], 0).0.unwrap(), [1, 0, 0, 1]);
    assert_eq!(search(&NESTED, &[OPEN, X, BANG], 0).0, None);
}

#[test]
fn a_failure_after_a_loop_of_loops_takes_linear_work() {
    let [small, large] =
        [100, 1000].map(|n| search(&LOOPS, &[&[X].repeat(n)[..], &[BANG]].concat(), 0));
    assert!(large.0.is_none() && large.1 <= 12 * small.1, "{small:?} {large:?}");
}

#[test]
fn a_bracket_is_not_searched_again_for_each_one_around_it() {
    let nested = |n| [[OPEN].repeat(n), [X].to_vec(), [CLOSE].repeat(n)].concat();
    let [small, large] = [50, 500].map(|n| search(&NESTED, &nested(n), 0));
    assert_eq!(large.0.unwrap(), [[1, 0].repeat(500), [1, 1].to_vec()].concat());
    assert!(large.1 <= 12 * small.1, "{} {}", small.1, large.1);
}

#[test]
fn a_path_can_leave_many_rounds_of_one_loop_at_once() {
    // s = e ("(" x){4} "(" "!"; e = x ("(" e)*
    const ROUND: [Op; 2] = [Expect(OPEN), Expect(X)];
    const CHAIN: Tables = tables(&[
        Rule::helper(
            "s",
            Choice::Take(0),
            &[&[Call(1), Call(3), Call(3), Call(3), Call(3), Expect(OPEN), Expect(BANG)]],
        ),
        Rule::helper("e", Choice::Take(0), &[&[Expect(X), Jump(2)]]),
        searched(&[&[Expect(OPEN), Call(1), Jump(2)], &[]]),
        Rule::helper("round", Choice::Take(0), &[&ROUND]),
    ]);
    let text = [[X, OPEN].repeat(151), [BANG].to_vec()].concat();
    assert_eq!(search(&CHAIN, &text, 0).0.unwrap(), [[0].repeat(146), [1].repeat(147)].concat());
}

#[test]
fn a_search_gives_up_at_its_limits() {
    assert!(search(&LOOPS, &[X], 50_000_000).0.is_some());
    assert!(search(&LOOPS, &[X], 50_003_000).0.is_none());
    let (parse, steps) = search(&NESTED, &[OPEN].repeat(1_000_000), 0);
    assert!(parse.is_none() && steps < 500_000, "{steps}");
}

#[test]
fn a_cache_from_another_parse_changes_nothing() {
    let shelf = Shelf::new();
    let shared = Tables { shelf: Some(&shelf), ..NESTED };
    for text in [&[X, BANG][..], &[OPEN, X, CLOSE, BANG], &[OPEN, BANG], &[X, BANG]] {
        assert_eq!(search(&shared, text, 0), search(&NESTED, text, 0));
    }
    assert!(shelf.take().is_some() && shelf.take().is_none());
}
