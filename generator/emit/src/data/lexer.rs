//! The DFA in, the runtime's `Lexicon` and `Contexts` out.

use super::Arena;
use crate::collect::{CollectVec, PushAll};
use crate::lexer::{self, Lexer};
use crate::lower::{Switch, TokenId};
use foresee_core::lexing::{
    Automaton, Contexts, Effect, Instruction, Keywords, Lexicon, Program, place_keywords, walk,
};

/// Its outcomes stand in the order of the lexer's. A token function is the user's Rust, so here it is
/// one that refuses every token.
pub fn lexicon<'t>(lexer: &Lexer, arena: &'t Arena) -> Lexicon<'t, u16> {
    let keywords = lexer.keywords.iter().map(|it| keywords(it, arena)).collect_vec();
    let outcome = |lexer::Outcome { pattern, mode, hosts_keywords, walk: programs, .. }: &_| {
        let mut effects = Vec::new();
        if *hosts_keywords {
            effects.push(Effect::Keywords(keywords[*mode]));
        }
        if pattern.finish.is_some() {
            effects.push(Effect::Finish(|_, _| Err("a function in Rust ends this token".into())));
        }
        effects.push_all(pattern.switches.iter().map(|&switch| match switch {
            Switch::Push(mode) => Effect::Push(mode as u16),
            Switch::Pop => Effect::Pop,
            Switch::Replace(mode) => Effect::Replace(mode as u16),
        }));
        if pattern.more {
            effects.push(Effect::More);
        }
        if !programs.is_empty() {
            let programs = programs.iter().map(|it| program(it, arena)).collect_vec();
            effects.push(Effect::Walk(walk, arena.keep(programs)));
        }
        (pattern.token.0 as u16, arena.keep(effects))
    };
    let dfa = lexer::Tables::new(lexer);
    Lexicon {
        automaton: Automaton {
            ascii: arena.keep(dfa.ascii),
            range_starts: arena.keep(dfa.range_starts),
            range_classes: arena.keep(dfa.range_classes),
            run_starts: arena.keep(dfa.run_starts),
            run_targets: arena.keep(dfa.run_targets),
            rows: arena.keep(dfa.rows),
            accepts: arena.keep(dfa.accepts),
            leads_to: arena.keep(dfa.leads_to),
            in_cycle: arena.keep(dfa.in_cycle),
        },
        starts: arena.keep(dfa.starts),
        outcomes: arena.keep(lexer.outcomes.iter().map(outcome).collect_vec()),
        skipped: lexer.byte_order_mark.unwrap_or(TokenId::SKIPPED).0 as u16,
    }
}

pub fn contexts<'t>(contexts: &lexer::Contexts, arena: &'t Arena) -> Contexts<'t> {
    let contexts = contexts.clone();
    Contexts {
        sets: arena.keep(contexts.sets),
        words: contexts.words,
        readings: arena.keep(contexts.readings),
        allowed: arena.keep(contexts.allowed),
        sure: arena.keep(contexts.sure),
        reaches: arena.keep(contexts.reaches),
        compact: contexts.compact,
        shares_text: arena.keep(contexts.shares_text),
        layout: arena.keep(contexts.layout),
        line_ends: arena.keep(contexts.line_ends),
        adjacent: arena.keep(contexts.adjacent),
    }
}

fn keywords<'t>(keywords: &lexer::Keywords, arena: &'t Arena) -> &'t Keywords<'t, u16> {
    let words = keywords.words.iter().map(|(word, token)| (arena.text(word), token.0 as u16));
    let (words, mut slots) = (arena.keep(words.collect_vec()), vec![0; keywords.slots()]);
    place_keywords(words, &mut slots);
    arena.one(Keywords { words, slots: arena.keep(slots), ignore_case: keywords.ignore_case })
}

fn program<'t>(program: &lexer::Program, arena: &'t Arena) -> Program<'t> {
    let step = |step: &lexer::Instruction| match *step {
        lexer::Instruction::Read(ref ranges, next) => {
            Instruction::Read(arena.keep(ranges.clone()), next)
        }
        lexer::Instruction::Fork(one, other) => Instruction::Fork(one, other),
        lexer::Instruction::LazyFork(one, other) => Instruction::LazyFork(one, other),
        lexer::Instruction::Call(first, after) => Instruction::Call(first, after),
        lexer::Instruction::Return => Instruction::Return,
        lexer::Instruction::End(next) => Instruction::End(next),
    };
    Program {
        steps: arena.keep(program.steps.iter().map(step).collect_vec()),
        first: program.first,
        outcome: program.outcome as u16,
        may_be_empty: program.may_be_empty,
    }
}
