//! The DFA as code, for the tokens that most texts are made of.
//!
//! The states after a start become nested matches on bytes. A state that several others lead to, or
//! that enters a cycle, starts a function, and cycles are loops inside one: so no function calls
//! itself, even through others. The code may give up at any point, and the tables then match the
//! token from its start. It does so on invalid text, to fall back, for a token with effects, for a
//! character outside ASCII that needs its class, and where the code would grow too large.

use super::byte_moves::{ByteMoves, Wide};
use super::lexicon::keywords_name;
use crate::collect::{CollectVec, PushAll};
use crate::context::{Context, ident, number};
use crate::lexer::Lexer;
use crate::lower::{Role, TokenId};
use crate::template::quote;
use crate::tokens;
use heck::ToSnakeCase;
use proc_macro2::{Ident, Literal, TokenStream};

/// How many of the states nearest to a start become code.
const MOST_STATES: usize = 300;
const MOST_NESTING: usize = 24;
/// How many states are searched for a token to name a function after.
const MOST_LOOKED_AT: usize = 64;
/// A state on a cycle is written once for each path to it: these bound that, in one function and in all.
const MOST_COPIES: usize = 64;
const MOST_COPIES_IN_ALL: usize = 600;

pub struct Code {
    /// The methods of `Patterns`.
    pub dispatch: TokenStream,
    pub functions: TokenStream,
}

pub fn code(cx: &Context, lexer: &Lexer) -> Code {
    let dfa = &lexer.dfa;
    let mut writer = Writer {
        cx,
        lexer,
        moves: ByteMoves::of_first(dfa, MOST_STATES, cx.grammar.settings.bytes),
        cycles: dfa.cycles(),
        sources: dfa.sources(),
        reaches_non_accepting_cycle: dfa.leading_to(dfa.on_non_accepting_cycle()),
        entries: Vec::new(),
        path: Vec::new(),
        copies_left: 0,
        assigns_at: false,
        skips_only_blanks: false,
    };
    let (single, blanks) = (writer.single(), writer.blanks());
    let mut modes = dfa.starts.iter().map(|&start| writer.dispatch(start)).collect_vec();
    let mut body = modes.remove(0);
    if !modes.is_empty() {
        let numbers = (1..=modes.len()).map(number);
        body = quote!(match mode { #(#numbers => #modes,)* _ => #body });
    }
    let kind = cx.kind_type();
    let only_blanks = writer.skips_only_blanks.then(|| {
        quote!(
            const SKIPS_ONLY_BLANKS: bool = true;
        )
    });
    let dispatch = quote! {
        #only_blanks
        #single
        #blanks
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn shortcut(text: &[u8], start: usize, mode: u16, horizon: usize) -> (#kind, usize) {
            let at = start;
            #body
        }
    };

    let mut functions = Vec::new();
    let mut copies_left = MOST_COPIES_IN_ALL;
    while let Some(&entry) = writer.entries.get(functions.len()) {
        let allowed = copies_left.clamp(1, MOST_COPIES);
        (writer.copies_left, writer.assigns_at) = (allowed, false);
        let (name, body) = (writer.function_name(entry), writer.state(entry, 0).statements());
        copies_left = copies_left.saturating_sub(allowed - writer.copies_left);
        let mutable = writer.assigns_at.then(|| quote!(mut));
        functions.push(quote! {
            #[inline]
            fn #name(text: &[u8], start: usize, #mutable at: usize) -> (#kind, usize) { #body }
        });
    }
    Code { dispatch, functions: quote!(#(#functions)*) }
}

/// Statements, and the expression that ends them.
struct Block(TokenStream, TokenStream);

impl Block {
    fn of(expression: TokenStream) -> Self {
        Self(TokenStream::new(), expression)
    }

    fn statements(self) -> TokenStream {
        let Self(statements, last) = self;
        quote!(#statements #last)
    }

    fn expression(self) -> TokenStream {
        let Self(statements, last) = self;
        if statements.is_empty() { last } else { quote!({ #statements #last }) }
    }
}

/// A state whose code is being written.
struct Open {
    state: usize,
    is_continued: bool,
}

/// Generated code reads the byte at `at + ahead`, where `ahead` is a constant. Only loops assign to `at`.
struct Writer<'a> {
    cx: &'a Context<'a>,
    lexer: &'a Lexer,
    moves: Vec<ByteMoves>,
    cycles: Vec<Option<usize>>,
    sources: Vec<Vec<usize>>,
    reaches_non_accepting_cycle: Vec<bool>,
    /// The states that start a function.
    entries: Vec<usize>,
    path: Vec<Open>,
    copies_left: usize,
    /// Whether the function that is being written assigns to `at`.
    assigns_at: bool,
    /// Whether `blanks` has been written, and leaves no skipped text for `shortcut`.
    skips_only_blanks: bool,
}

impl Writer<'_> {
    /// The match on a token's first byte.
    fn dispatch(&mut self, start: usize) -> TokenStream {
        let Some(moves) = self.moves.get(start).cloned() else { return self.give_up() };
        let guard = quote!(if start >= horizon);
        let mut arms = Vec::new();
        let blank = self.lexer.dfa.step(start, ' ').filter(|_| self.skips_only_blanks);
        for (target, bytes) in moves.ascii.iter().filter(|it| Some(it.0) != blank) {
            let (pattern, next) = (bytes.pattern(), self.enter(*target, 1).expression());
            let guard = self.reaches_non_accepting_cycle[*target].then_some(&guard);
            arms.push(quote!(#pattern #guard => #next));
        }
        if let Wide::AllTo(target) = moves.wide
            && target < self.moves.len()
        {
            let next = self.call(target, &self.after_wide(0));
            let is_inside = self.is_bytes().then(|| quote!(&&start < text.len()));
            let wide = if self.is_bytes() { quote!(0x80..=0xFF) } else { quote!(0x80..=0xF4) };
            arms.push(quote!(#wide #guard #is_inside => #next));
        }
        let (peek, give_up) = (self.helper("peek"), self.give_up());
        quote!(match #peek(text, at) { #(#arms,)* _ => #give_up })
    }

    /// The method `Patterns::single`. It uses a table, since a `match` would compile to an indirect jump.
    fn single(&self) -> Option<TokenStream> {
        let (cx, Lexer { dfa, outcomes, .. }) = (self.cx, self.lexer);
        let entry = |byte: u8| {
            let state = &dfa.states[dfa.step(dfa.starts[0], byte.into())?];
            let outcome = &outcomes[state.accepts.filter(|_| state.moves.is_empty())?];
            let is_single = outcome.is_plain()
                && !outcome.hosts_keywords
                && cx.grammar[outcome.pattern.token].role != Role::Skipped;
            let (byte, kind) = (Literal::byte_character(byte), cx.kind(outcome.pattern.token));
            is_single.then(|| quote!(kinds[#byte as usize] = #kind;))
        };
        let entries: TokenStream = (0..0x80).filter_map(entry).collect();
        let (kind, invalid) = (cx.kind_type(), cx.kind(TokenId::INVALID));
        let mut lookup = quote!(SINGLES[byte as usize]);
        if dfa.starts.len() > 1 {
            lookup = quote!(if mode == 0 { #lookup } else { #invalid });
        }
        (!entries.is_empty()).then(|| quote! {
            #[inline]
            fn single(byte: u8, mode: u16) -> #kind {
                const SINGLES: &[#kind; 256] = &{ let mut kinds = [#invalid; 256]; #entries kinds };
                #lookup
            }
        })
    }

    /// The method `Patterns::blanks`, if all that starts with a space is skipped text.
    fn blanks(&mut self) -> Option<TokenStream> {
        let Lexer { dfa, outcomes, contexts, .. } = self.lexer;
        let after_space = dfa.step(dfa.starts[0], ' ')?;
        let (mut skips, mut is_token) = (Vec::new(), Vec::new());
        for state in &dfa.states {
            let role = state.accepts.map(|it| self.cx.grammar[outcomes[it].pattern.token].role);
            skips.push(role == Some(Role::Skipped));
            is_token.push(role.is_some_and(|role| role != Role::Skipped));
        }
        if self.reaches_non_accepting_cycle[after_space] || dfa.leading_to(is_token)[after_space] {
            return None;
        }
        let (first, may_skip) = (&self.moves.get(dfa.starts[0])?.ascii, dfa.leading_to(skips));
        let pattern = first.iter().find(|(target, _)| *target == after_space)?.1.pattern();
        // Skipped text that starts with this character has to be part of the same run of blanks.
        let is_in_run = |c: char| {
            let next = dfa.step(dfa.starts[0], c).filter(|&state| may_skip[state]);
            next.is_none_or(|state| state == after_space && dfa.step(state, c) == next)
        };
        // A contextual lexer never calls `blanks`, so its shortcut has to match them.
        self.skips_only_blanks =
            dfa.starts.len() == 1 && contexts.is_none() && ('\0'..='\x7F').all(is_in_run);
        let (kind, peek, give_up) = (self.cx.kind_type(), self.helper("peek"), self.give_up());
        let guard = (dfa.starts.len() > 1).then(|| quote!(if mode == 0));
        let next = self.enter(after_space, 1).expression();
        Some(quote! {
            #[inline]
            fn blanks(text: &[u8], start: usize, mode: u16) -> (#kind, usize) {
                let at = start;
                match #peek(text, at) { #pattern #guard => #next, _ => #give_up }
            }
        })
    }

    /// A move from the state that is being written.
    fn go(&mut self, target: usize, ahead: usize) -> Block {
        if let Some(open) = self.path.iter_mut().find(|open| open.state == target) {
            open.is_continued = true;
            let label = label(target);
            return Block(self.catch_up(ahead), quote!(continue #label));
        }
        let cycle = self.path.last().and_then(|open| self.cycles[open.state]);
        if cycle.is_none() || cycle != self.cycles[target] {
            return self.enter(target, ahead);
        }
        if target >= self.moves.len() || self.copies_left == 0 || self.path.len() >= MOST_NESTING {
            return Block::of(self.give_up());
        }
        self.copies_left -= 1;
        self.state(target, ahead)
    }

    /// A move that is part of no cycle.
    fn enter(&mut self, target: usize, ahead: usize) -> Block {
        if self.lexer.dfa.states[target].moves.is_empty() {
            Block::of(self.stop(target, ahead))
        } else if target >= self.moves.len() {
            Block::of(self.give_up())
        } else if self.is_shared(target) || self.path.len() >= MOST_NESTING {
            Block::of(self.call(target, &position(ahead)))
        } else {
            self.state(target, ahead)
        }
    }

    fn is_shared(&self, state: usize) -> bool {
        self.sources[state].len() > 1 || self.cycles[state].is_some()
    }

    fn call(&mut self, entry: usize, at: &TokenStream) -> TokenStream {
        if !self.entries.contains(&entry) {
            self.entries.push(entry);
        }
        let name = self.function_name(entry);
        quote!(Self::#name(text, start, #at))
    }

    fn state(&mut self, state: usize, ahead: usize) -> Block {
        let mut moves = self.moves[state].clone();
        let run = self.take_run(state, &mut moves);
        self.assigns_at |= run.is_some();
        self.path.push(Open { state, is_continued: false });
        // Whether a loop starts here shows only once its inside is written, so any state that two
        // others lead to starts from an exact `at`.
        let may_loop = self.cycles[state].is_some() && self.sources[state].len() > 1;
        let is_exact = run.is_some() || may_loop;
        let branches = self.branches(state, &moves, if is_exact { 0 } else { ahead });
        let is_loop = self.path.pop().is_some_and(|open| open.is_continued);
        let skip = |ahead| {
            let from = position(ahead);
            run.as_ref().map(|(skip, ranges)| quote!(at = #skip(text, #from, #ranges);))
        };
        if is_loop {
            let (label, skip) = (label(state), skip(0));
            Block(self.catch_up(ahead), quote!(#label: loop { #skip break #branches; }))
        } else if is_exact {
            Block(skip(ahead).unwrap_or_else(|| self.catch_up(ahead)), branches)
        } else {
            Block::of(branches)
        }
    }

    /// The statement that moves `at` past the bytes that have been matched.
    fn catch_up(&mut self, ahead: usize) -> TokenStream {
        self.assigns_at |= ahead > 0;
        let bytes = number(ahead);
        if ahead == 0 { TokenStream::new() } else { quote!(at += #bytes;) }
    }

    /// Takes out the moves of a state to itself, and gives the scan that makes them all at once.
    fn take_run(&self, state: usize, moves: &mut ByteMoves) -> Option<(TokenStream, TokenStream)> {
        let at = moves.ascii.iter().position(|&(target, _)| target == state)?;
        let (_, bytes) = moves.ascii.remove(at);
        Some(if moves.wide == Wide::AllTo(state) {
            moves.wide = Wide::Stops;
            (self.helper("skip_until"), bytes.complement().array())
        } else {
            (self.helper("skip_while"), bytes.array())
        })
    }

    fn branches(&mut self, state: usize, moves: &ByteMoves, ahead: usize) -> TokenStream {
        let (here, stop) = (position(ahead), self.stop(state, ahead));
        if let Some((word, target)) = self.forced_word(state, moves) {
            let (follows, next) = (self.helper("follows"), self.go(target, ahead + word.len()));
            let (word, next) = (Literal::byte_string(&word), next.statements());
            return quote!(if #follows(text, #here, #word) { #next } else { #stop });
        }
        let mut arms = Vec::new();
        for (target, bytes) in &moves.ascii {
            let (pattern, next) = (bytes.pattern(), self.go(*target, ahead + 1).expression());
            arms.push(quote!(#pattern => #next));
        }
        let wide = match moves.wide {
            Wide::AllTo(target) => self.wide_move(target, ahead),
            Wide::Mixed if self.lexer.dfa.states[state].accepts.is_some() => Some(self.give_up()),
            Wide::Mixed | Wide::Stops => None,
        };
        // Past the end of the text, `peek` gives 0xFF.
        let pattern = if self.is_bytes() {
            quote!(0x80..=0xFF if #here < text.len())
        } else {
            quote!(0x80..=0xF4)
        };
        arms.push_all(wide.map(|next| quote!(#pattern => #next)));
        let peek = self.helper("peek");
        if arms.is_empty() {
            stop
        } else {
            quote!(match #peek(text, #here) { #(#arms,)* _ => #stop })
        }
    }

    /// A move over a character outside ASCII. It never writes a state out a second time.
    fn wide_move(&mut self, target: usize, ahead: usize) -> Option<TokenStream> {
        let after = self.after_wide(ahead);
        let state = self.path.last()?.state;
        Some(if self.path.iter().any(|open| open.state == target) {
            self.assigns_at = true;
            let next = self.go(target, 0).statements();
            quote!({ at = #after; #next })
        } else if target < self.moves.len()
            && self.cycles[target].is_none_or(|cycle| self.cycles[state] != Some(cycle))
        {
            self.call(target, &after)
        } else {
            self.give_up()
        })
    }

    /// The offset after a character or a byte outside ASCII.
    fn after_wide(&self, ahead: usize) -> TokenStream {
        let (here, width) = (position(ahead), self.helper("char_width"));
        if self.is_bytes() { position(ahead + 1) } else { quote!(#here + #width(text, #here)) }
    }

    fn is_bytes(&self) -> bool {
        self.cx.grammar.settings.bytes
    }

    /// Two or more bytes that must all follow for anything to match, and the state after them.
    fn forced_word(&self, state: usize, moves: &ByteMoves) -> Option<(Vec<u8>, usize)> {
        let forced = |state: usize, moves: &ByteMoves| match &moves.ascii[..] {
            [(target, bytes)] if moves.wide == Wide::Stops => {
                self.lexer.dfa.states[state].accepts.is_none().then_some((bytes.only()?, *target))
            }
            _ => None,
        };
        let (first, mut target) = forced(state, moves)?;
        let mut word = vec![first];
        while !self.is_shared(target)
            && let Some((byte, next)) = self.moves.get(target).and_then(|it| forced(target, it))
        {
            word.push(byte);
            target = next;
        }
        (word.len() > 1).then_some((word, target))
    }

    /// The result if the match goes no further than this state.
    fn stop(&self, state: usize, ahead: usize) -> TokenStream {
        let outcome = self.lexer.dfa.states[state].accepts.map(|it| &self.lexer.outcomes[it]);
        let Some(outcome) = outcome.filter(|it| it.is_plain()) else { return self.give_up() };
        let (kind, end) = (self.cx.kind(outcome.pattern.token), position(ahead));
        if !outcome.hosts_keywords {
            return quote!((#kind, #end));
        }
        let keywords = keywords_name(self.cx, outcome.mode);
        let ty = self.helper("Keywords");
        quote!((#ty::kind(&#keywords, text, start, #end, #kind), #end))
    }

    fn give_up(&self) -> TokenStream {
        let invalid = self.cx.kind(TokenId::INVALID);
        quote!((#invalid, at))
    }

    /// Named after the nearest token that it can match, and its state.
    fn function_name(&self, entry: usize) -> Ident {
        let Lexer { dfa, outcomes, .. } = self.lexer;
        let (mut reached, mut next) = (vec![entry], 0);
        while next + 1 < MOST_LOOKED_AT && dfa.states[reached[next]].accepts.is_none() {
            for &(_, target) in &dfa.states[reached[next]].moves {
                if !reached.contains(&target) {
                    reached.push(target);
                }
            }
            next += 1;
        }
        let outcome = dfa.states[reached[next]].accepts;
        let name =
            outcome.map_or("long_token", |it| &self.cx.grammar[outcomes[it].pattern.token].variant);
        ident(&format!("{}_state_{entry}", name.to_snake_case()))
    }

    fn helper(&self, name: &str) -> TokenStream {
        super::runtime(self.cx, name)
    }
}

fn position(ahead: usize) -> TokenStream {
    let bytes = number(ahead);
    if ahead == 0 { quote!(at) } else { quote!(at + #bytes) }
}

fn label(state: usize) -> TokenStream {
    tokens::parse(&format!("'state_{state}"))
}
