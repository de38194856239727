//! Warns of a token that a rule asks for where the lexer is never in a mode that has it.
//!
//! The modes at each place are gathered over all calls of a rule, and a `#[pop]` may lead to any mode that
//! pushes. So they are never too few, and no warning is false.

use crate::analysis::productions::called;
use crate::collect::{CollectVec, PushAll};
use crate::diagnostic::Diagnostic;
use crate::lower::{Grammar, Pattern, Patterns, Role, Switch, Symbol, Token, TokenId};

/// A bit for each mode. A grammar with more is not checked.
type Modes = u128;

pub(super) fn report(grammar: &Grammar, patterns: &Patterns, diagnostics: &mut Vec<Diagnostic>) {
    if !grammar.sound || !(2..=Modes::BITS as usize).contains(&patterns.modes.len()) {
        return;
    }
    let moves = Moves::new(grammar, patterns);
    let (mut before, mut after) = (vec![0; grammar.rules.len()], vec![0; grammar.rules.len()]);
    grammar.entries.iter().for_each(|entry| before[entry.rule.index()] = moves.past_skipped(1));
    let mut stuck = Vec::new();
    loop {
        let known = (before.clone(), after.clone());
        stuck.clear();
        for (id, rule) in grammar.rules.iter().enumerate() {
            for production in &rule.productions {
                let mut modes = before[id];
                for &symbol in &production.symbols {
                    if modes == 0 {
                        break;
                    } else if let Some(callee) = called(symbol) {
                        before[callee.index()] |= modes;
                        modes = after[callee.index()];
                    } else if let Symbol::Token(token) = symbol {
                        let here = modes;
                        modes = moves.past(token, here);
                        let is_reported = modes == 0 && !grammar[rule.owner].allow_unused;
                        stuck.push_all(is_reported.then_some((production, token, here)));
                    }
                }
                after[id] |= modes;
            }
        }
        if (&before, &after) == (&known.0, &known.1) {
            break;
        }
    }
    let names = |modes: Modes| {
        let members =
            patterns.modes.iter().enumerate().filter(|(index, _)| modes >> index & 1 == 1);
        members.map(|(_, mode)| format!("`{}`", mode.name)).collect_vec().join(" or ")
    };
    for (production, token, modes) in stuck {
        let Token { written, location, .. } = &grammar[token];
        let own = moves.by_token[token.index()].iter().fold(0, |all, (from, _)| all | from);
        let message = format!("`{}` can never be lexed", production.written);
        let warning = Diagnostic::warning(production.location, message)
            .here(format!("at `{written}` the lexer is in the mode {}", names(modes)))
            .also(*location, format!("this is a token only in {}", names(own)));
        diagnostics
            .push(warning.help("declare the token in that mode too, or enter its mode first"));
    }
}

/// Pairs of a mode and those that a match in it can leave the lexer in.
struct Moves {
    by_token: Vec<Vec<(Modes, Modes)>>,
    /// Those of matches that no rule sees.
    unseen: Vec<(Modes, Modes)>,
}

impl Moves {
    fn new(grammar: &Grammar, patterns: &Patterns) -> Self {
        let all = || {
            let modes = patterns.modes.iter().enumerate();
            modes.concat_map(|(index, mode)| mode.patterns.iter().map(move |it| (1 << index, it)))
        };
        let replaces =
            all().concat_map(|it| &it.1.switches).any(|it| matches!(it, Switch::Replace(_)));
        let mut outer: Modes = 0;
        let follow = |start: Modes, pattern: &Pattern, outer: &mut Modes| {
            pattern.switches.iter().fold(start, |modes, switch| match *switch {
                Switch::Push(mode) => {
                    *outer |= modes;
                    1 << mode
                }
                Switch::Replace(mode) => 1 << mode,
                // With no mode to leave it does nothing, which takes a `#[switch]` outside `main`.
                Switch::Pop if replaces => *outer | modes | 1,
                Switch::Pop => *outer | 1,
            })
        };
        for (mode, pattern) in all() {
            _ = follow(mode, pattern, &mut outer);
        }
        let mut moves =
            Self { by_token: vec![Vec::new(); grammar.tokens.len()], unseen: Vec::new() };
        for (mode, pattern) in all() {
            let (token, step) =
                (&grammar[pattern.token], (mode, follow(mode, pattern, &mut outer)));
            if pattern.more || token.role == Role::Skipped {
                moves.unseen.push(step);
            }
            for reading in [&pattern.token].into_iter().chain(&token.reads_as) {
                moves.by_token[reading.index()].push(step);
            }
        }
        for (plain, form) in super::adjacent_forms(grammar) {
            moves.by_token[form.index()] = moves.by_token[plain.index()].clone();
        }
        for (id, token) in grammar.tokens.iter().enumerate() {
            if token.role == Role::Error || patterns.layout().contains(&TokenId::new(id)) {
                moves.by_token[id].clear();
            }
        }
        moves
    }

    fn past_skipped(&self, mut modes: Modes) -> Modes {
        loop {
            let more = modes | reached(&self.unseen, modes);
            if std::mem::replace(&mut modes, more) == more {
                return modes;
            }
        }
    }

    /// A token that no pattern makes, such as `error`, may leave any mode.
    fn past(&self, token: TokenId, modes: Modes) -> Modes {
        let moves = &self.by_token[token.index()];
        if moves.is_empty() { Modes::MAX } else { self.past_skipped(reached(moves, modes)) }
    }
}

fn reached(moves: &[(Modes, Modes)], modes: Modes) -> Modes {
    moves.iter().filter(|(from, _)| from & modes != 0).fold(0, |all, (_, to)| all | to)
}
