//! Sentences of a grammar that its lexer cuts wrongly, for want of `#![contextual]`.
//!
//! Short sentences through each alternative are spelled out and parsed. One counts if its tokens as meant
//! are a sentence, and the parser stops at the very token that the lexer has cut otherwise.

use crate::interpreter::Interpreter;
use crate::interpreter::lexing::tokens;
use fastrand::Rng;
use foresee::__private::Token;
use foresee_generator::analysis::productions::{Productions, called};
use foresee_generator::analysis::shortest::Shortest;
use foresee_generator::diagnostic::{Diagnostic, escape_controls};
use foresee_generator::lexer::{self, Spelling};
use foresee_generator::lower::{Grammar, Role, RuleId, Symbol, TokenId};
use foresee_generator::pipeline::Compiled;
use std::collections::{BTreeMap, BTreeSet};

/// The sentences that are tried in all, unless that is too few for each alternative.
const TRIES: usize = 2000;
const LEAST_TRIES_EACH: usize = 3;
const MOST_SYMBOLS: usize = 2000;
/// The most calls in a sentence that do not take their shortest way.
const MOST_DETOURS: usize = 6;
const MOST_WARNINGS: usize = 3;

/// A text in which the token `meant` is read as `found`.
struct Loss {
    text: String,
    meant: TokenId,
    found: Token<u16>,
}

pub fn warnings(Compiled { grammar, parser, lexer }: &Compiled) -> Vec<Diagnostic> {
    let (Some(parser), Some(lexer)) = (parser, lexer) else { return Vec::new() };
    let Ok(interpreter) = &Interpreter::new(grammar, parser, lexer) else { return Vec::new() };
    let is_plain = grammar.patterns().is_some_and(|it| it.contextual.is_none());
    let Some(spellings) = is_plain.then(|| lexer::spellings(grammar)).flatten() else {
        return Vec::new();
    };
    let productions = &Productions::new(grammar);
    let shortest = &Shortest::new(productions);
    let skips_blanks =
        interpreter.tokenizer.lexer(" ").is_ok_and(|it| tokens(it).all(|it| it.start == it.end));
    let random = Rng::with_seed(0);
    let mut search =
        Search { grammar, interpreter, productions, shortest, spellings, skips_blanks, random };
    let rules = productions.reachable();
    let count: usize = rules.iter().map(|&rule| productions[rule].alternatives.len()).sum();
    let mut losses = BTreeMap::<_, Loss>::new();
    for rule in rules {
        for alternative in &productions[rule].alternatives {
            for round in 0..LEAST_TRIES_EACH.max(TRIES / count) {
                let Some(loss) = search.attempt(rule, &alternative.symbols, round % MOST_DETOURS)
                else {
                    continue;
                };
                let key = (loss.meant, loss.found.kind);
                if losses.get(&key).is_none_or(|known| loss.text.len() < known.text.len()) {
                    losses.insert(key, loss);
                }
            }
        }
    }
    let mut losses: Vec<_> = losses.into_values().collect();
    losses.sort_by_key(|loss| loss.text.len());
    let mut shown = BTreeSet::new();
    losses.retain(|loss| shown.insert(loss.meant));
    losses.iter().take(MOST_WARNINGS).map(|loss| warning(grammar, loss)).collect()
}

struct Search<'a> {
    grammar: &'a Grammar,
    interpreter: &'a Interpreter,
    productions: &'a Productions,
    shortest: &'a Shortest,
    spellings: Vec<Vec<Spelling>>,
    skips_blanks: bool,
    random: Rng,
}

impl Search<'_> {
    fn attempt(&mut self, rule: RuleId, symbols: &[Symbol], detours: usize) -> Option<Loss> {
        let (entry, sentence) = self.sentence(rule, symbols, detours)?;
        let (text, meant) = self.spell(&sentence)?;
        let lexer = self.interpreter.tokenizer.lexer(&text).ok()?;
        let is_as_meant = |found: &Token<u16>, meant: &Token<TokenId>| {
            let accepted = &self.productions.accepted[meant.kind.index()];
            found.span() == meant.span() && accepted.contains(&TokenId(found.kind.into()))
        };
        let (found, meant) =
            tokens(lexer).zip(meant).find(|(found, meant)| !is_as_meant(found, meant))?;
        let modes = |token| {
            self.spellings[self.grammar.public_kind(token).index()].iter().map(|it| it.mode)
        };
        let competes =
            modes(meant.kind).any(|mode| modes(TokenId(found.kind.into())).any(|it| it == mode));
        let is_lost = competes
            && found.start == meant.start
            && self.interpreter.is_sentence(entry, &sentence)
            && self.interpreter.parse(entry, &text).ok()?.1.first()?.span() == found.span();
        is_lost.then_some(Loss { text, meant: self.grammar.public_kind(meant.kind), found })
    }

    /// A sentence that has these symbols for the rule, and its entry point.
    fn sentence(
        &mut self,
        mut rule: RuleId,
        symbols: &[Symbol],
        detours: usize,
    ) -> Option<(usize, Vec<TokenId>)> {
        let (productions, mut symbols) = (self.productions, symbols.to_vec());
        for _ in 0..detours {
            let calls = symbols.iter().enumerate().filter_map(|(at, &it)| Some((at, called(it)?)));
            let Some((at, callee)) = self.random.choice(calls.collect::<Vec<_>>()) else { break };
            let detour = self.random.choice(&productions[callee].alternatives)?;
            symbols.splice(at..=at, detour.symbols.iter().copied());
        }
        while let Some(after) =
            self.shortest.nearest_call(rule).filter(|_| symbols.len() < MOST_SYMBOLS)
        {
            let before = &productions.alternative(after).symbols[..after.index - 1];
            (rule, symbols) = (after.rule, [before, &symbols, productions.rest(after)].concat());
        }
        let entry = productions.roots.iter().position(|&root| root == rule)?;
        let all = self.shortest.expand(productions, &symbols, MOST_SYMBOLS)?.into_iter();
        let tokens =
            all.filter_map(|it| if let Symbol::Token(token) = it { Some(token) } else { None });
        Some((entry, tokens.filter(|&it| it != TokenId::EOF).collect()))
    }

    /// With at most one text that another token takes, so that one fault hides no other.
    fn spell(&mut self, sentence: &[TokenId]) -> Option<(String, Vec<Token<TokenId>>)> {
        let of = |token| &self.spellings[self.grammar.public_kind(token).index()];
        let at_risk =
            (0..sentence.len()).filter(|&at| of(sentence[at]).iter().any(|it| it.is_lost));
        let risked = self.random.choice(at_risk.collect::<Vec<_>>()).filter(|_| self.random.bool());
        let (mut text, mut tokens) = (String::new(), Vec::new());
        for (at, &kind) in sentence.iter().enumerate() {
            let fitting = of(kind).iter().filter(|it| it.is_lost == (risked == Some(at)));
            let spelling = self.random.choice(fitting.collect::<Vec<_>>())?;
            let is_adjacent = matches!(self.grammar[kind].role, Role::Adjacent(_));
            if at > 0 && self.skips_blanks && spelling.mode == 0 && !is_adjacent {
                text.push(' ');
            }
            let start = text.len();
            text += &spelling.text;
            tokens.push(Token { kind, start, end: text.len() });
        }
        Some((text, tokens))
    }
}

fn warning(grammar: &Grammar, Loss { text, meant, found }: &Loss) -> Diagnostic {
    let (meant, winner) =
        (&grammar[*meant], &grammar[grammar.public_kind(TokenId(found.kind.into()))]);
    let [before, after, taken] =
        [&text[..found.start], &text[found.start..], &text[found.start..found.end]]
            .map(escape_controls);
    let message = format!(
        "the tokens `{}` and `{}` overlap, so valid text is rejected",
        meant.written, winner.written
    );
    Diagnostic::warning(meant.location, message)
        .here("the grammar needs this at the `•`")
        .also(winner.location, format!("but this takes `{taken}` wherever it stands"))
        .footer("input", format!("{before}•{after}"))
        .help("with `#![contextual]`, only the tokens that can come next compete")
}
