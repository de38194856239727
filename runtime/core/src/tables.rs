//! A parser as static data.

use crate::answers::Answers;
use crate::outline::Outline;
use crate::searcher::Searcher;
use crate::shelf::Shelf;
use crate::token::Token;

/// In a row of the LL(1) table: the next token alone does not decide.
pub const ASK: u8 = u8::MAX;

#[derive(Debug)]
pub struct Tables<'t> {
    pub rules: &'t [Rule<'t>],
    /// The call that starts each entry point.
    pub entries: &'t [Op],
    /// For each marker: twice the kind of node that it closes, or 0, plus 1 if it leaves a value.
    pub markers: &'t [u32],
    /// With views: for each marker, the tags for the children in its inputs.
    pub tags: &'t [&'t [u16]],
    /// With trees: for each entry point, the kinds that its node can have, that of its rule first.
    pub roots: &'t [&'t [u16]],
    /// What messages call each kind of token.
    pub names: &'t [&'static str],
    /// Each kind of token with one that it may stand for, sorted.
    pub readings: &'t [(u16, u16)],
    /// For the search: those of them that come second, as a soft keyword's reading as a name does.
    pub second_readings: &'t [(u16, u16)],
    /// Each adjacent form of a token, with its plain one.
    pub adjacent: &'t [(u16, u16)],
    /// For repair: each opening bracket, with its closing one.
    pub pairs: &'t [(u16, u16)],
    /// The kinds whose name is not their text in backticks, each with its text, or none if it is no literal.
    pub spellings: &'t [(u16, &'t str)],
    /// The kinds that a keyword would be if it were not reserved.
    pub identifiers: &'t [u16],
    /// Only in a grammar that has a `#[name]` on a rule, a `#[help]`, or a place with many expected tokens.
    pub outline: Option<&'t Outline<'t>>,
    /// Goes with the outline: the code that puts a long list of expected tokens in words.
    pub long_lists: Option<Part>,
    /// The recognizer's code for a grammar in which the next token does not decide everything.
    pub forking: Option<Part>,
    /// The kind that stands for `ANY`, or 0.
    pub any: u16,
    /// Only a parser that needs the machine to explain its errors links it.
    pub replay: Option<Replay>,
    /// The kinds from this one on are ties between the tokens of a contextual grammar.
    pub first_tie: u16,
    /// The kind that stands for the `error` element, or 0.
    pub error: u16,
    pub lookahead: usize,
    pub max_depth: usize,
    pub has_predicates: bool,
    /// Makes the search, in a grammar that has one. No other then links it.
    pub search: Option<NewSearch>,
    /// Where the search keeps its move cache between parses. No other tables may use the same.
    pub shelf: Option<&'t Shelf>,
    /// The automata that [`Rule::dfa`] refers to.
    pub dfas: &'t [LookaheadDfa<'t>],
    /// For those: 1 for each kind of token that opens a bracket, -1 for each that closes one, and else 0.
    pub brackets: &'t [i8],
}

/// A shortcut past a rule's search. It starts in state 0 at the next token. On valid input, an alternative
/// that it takes is that of the first parse, whatever called the rule.
#[derive(Clone, Copy, Debug)]
pub struct LookaheadDfa<'t> {
    /// The column of each kind of token.
    pub classes: &'t [u8],
    pub width: usize,
    /// A row for each state. A cell is a state, or `states` plus an alternative, or [`ASK`] for a search.
    pub cells: &'t [u8],
    pub states: u8,
    /// The states from this one on are entered by an opening bracket, and read its closing one next.
    pub first_jump: u8,
}

pub type NewSearch = for<'t> fn(&'t Tables<'t>) -> alloc::boxed::Box<dyn Searcher<Frame<'t>> + 't>;

/// Gives a part of the runtime that a parser links only if its tables name it. The module that uses the
/// part knows its type.
pub type Part = fn() -> &'static dyn core::any::Any;

/// Parses an entry point again without values, from these kinds of token and outcomes of predicates. It
/// notes what each predicate said at its token, and gives the number of the last token looked at.
pub type Replay = for<'t> fn(
    &'t Tables<'t>,
    usize,
    &mut dyn FnMut() -> Token<u16>,
    &[bool],
    &mut Answers,
) -> usize;

impl<'t> Tables<'t> {
    /// What a grammar has of the features that it does not use.
    pub const PLAIN: Self = Self {
        rules: &[],
        entries: &[],
        markers: &[],
        tags: &[],
        roots: &[],
        names: &[],
        readings: &[],
        second_readings: &[],
        adjacent: &[],
        pairs: &[],
        spellings: &[],
        identifiers: &[],
        outline: None,
        long_lists: None,
        forking: None,
        any: 0,
        first_tie: u16::MAX,
        replay: None,
        error: 0,
        lookahead: 1,
        max_depth: 0,
        has_predicates: false,
        search: None,
        shelf: None,
        dfas: &[],
        brackets: &[],
    };

    #[inline]
    pub fn accepts(&self, found: u16, wanted: u16) -> bool {
        found == wanted || self.stands_for(found, wanted)
    }

    #[cold]
    #[inline(never)]
    fn stands_for(&self, found: u16, wanted: u16) -> bool {
        self.readings.binary_search(&(found, wanted)).is_ok()
    }

    /// The kinds that this one may stand for.
    pub fn readings_of(&self, kind: u16) -> impl Iterator<Item = u16> {
        let from = self.readings.partition_point(|&(found, _)| found < kind);
        self.readings[from..].iter().take_while(move |it| it.0 == kind).map(|it| it.1)
    }

    pub fn has_second_reading(&self, kind: u16) -> bool {
        self.second_readings.binary_search_by_key(&kind, |pair| pair.0).is_ok()
    }

    pub fn is_second_reading(&self, found: u16, wanted: u16) -> bool {
        self.second_readings.binary_search(&(found, wanted)).is_ok()
    }

    /// A token as a tree shows it where it was read for `wanted`: a tie is what the grammar chose.
    #[inline]
    pub fn as_chosen(&self, token: Token<u16>, wanted: u16) -> Token<u16> {
        let has_ties = self.first_tie != u16::MAX;
        let is_chosen = has_ties && token.kind >= self.first_tie && self.is_in_text(wanted);
        Token { kind: if is_chosen { wanted } else { token.kind }, ..token }
    }

    /// The text of a literal token.
    #[must_use]
    pub fn literal(&self, kind: u16) -> Option<&'t str> {
        let text = match self.spellings.iter().find(|it| it.0 == kind) {
            Some(&(_, text)) => text,
            None => self.names[usize::from(kind)].strip_prefix('`')?.strip_suffix('`')?,
        };
        Some(text).filter(|text| !text.is_empty())
    }

    /// Whether the kind is a closing bracket.
    #[must_use]
    pub fn closes(&self, kind: u16) -> bool {
        self.pairs.iter().any(|&(_, closer)| closer == kind)
    }

    /// Whether a lexer can give this kind.
    pub fn is_in_text(&self, kind: u16) -> bool {
        kind == 0 || (kind != self.error && kind != self.any)
    }

    pub fn is_adjacent(&self, kind: u16) -> bool {
        self.adjacent.iter().any(|&(form, _)| form == kind)
    }

    #[inline]
    pub fn node_of(&self, marker: u32) -> Option<u16> {
        Some((self.markers[marker as usize] / 2) as u16).filter(|&kind| kind != 0)
    }

    pub fn leaves_value(&self, marker: u32) -> bool {
        self.markers[marker as usize] % 2 == 1
    }
}

/// One step of an alternative. A token pushes one slot, and a marker replaces the top few with one.
#[derive(Clone, Copy, Debug)]
pub enum Op {
    /// Reads a token of this kind.
    Expect(u16),
    /// The same, and its slot holds its value.
    Keep(u16),
    Call(u32),
    /// A call in which only operators of this level or a higher one are taken.
    Operand(u32, u32),
    /// A call that ends the alternative. It needs no frame, and keeps the least operator level.
    Jump(u32),
    /// A marker, and the number of slots that it replaces.
    Reduce(u32, u16),
    /// The same, under one or more slots: how many, and how many of them hold a value.
    Delayed(u32, u16, u16, u16),
    /// An error unless the predicate holds.
    Require(u32),
    /// Starts an operator. If its level is too low, the rule's last alternative is taken instead.
    Level(u32),
    /// A non-associative operator of this group has had its right operand.
    Seal(u32),
    /// An error if that was the last thing read.
    Unsealed(u32),
    /// For a search, after an opening bracket: the steps up to this closing one match the same balanced
    /// texts as all others with this number.
    Inside(u32, u16),
}

/// An open alternative.
#[derive(Clone, Copy, Debug)]
pub struct Frame<'t> {
    pub rest: &'t [Op],
    /// The least operator level to take.
    pub least: u32,
    /// The open rules that count towards the limit.
    pub depth: u32,
}

impl<'t> Frame<'t> {
    /// For a call: its rule, the least level in that, and whether this frame has to be kept.
    #[inline]
    pub fn callee(self, op: Op) -> Option<(u32, u32, bool)> {
        match op {
            Op::Call(rule) => Some((rule, 0, true)),
            Op::Operand(rule, least) => Some((rule, least, true)),
            Op::Jump(rule) => Some((rule, self.least, false)),
            _ => None,
        }
    }
}

/// A lookahead tree.
#[derive(Clone, Copy, Debug)]
pub enum Choice<'t> {
    /// The alternative with this index.
    Take(usize),
    Fail,
    /// By the token this far after the next one: a branch for each sorted list, then one for the rest.
    Peek(usize, &'t [(&'t [u16], Choice<'t>)], &'t Choice<'t>),
    /// Any of these alternatives may be right, and only a search can tell.
    Search(&'t [u16]),
    /// `Take(0)` if a search finds that the tokens ahead start (with `false`, do not start) with this rule.
    Ahead(u32, bool),
    /// By a predicate: where it holds, and where not.
    Test(u32, &'t Choice<'t>, &'t Choice<'t>),
}

impl Choice<'_> {
    /// Writes a row of the LL(1) table: for each kind of next token, an alternative or [`ASK`].
    pub const fn fill_row(&self, row: &mut [u8]) {
        let Self::Peek(0, branches, otherwise) = *self else { panic!("no token decides") };
        let (mut kind, mut branch, usual) = (0, 0, otherwise.cell());
        while kind < row.len() {
            row[kind] = usual;
            kind += 1;
        }
        while branch < branches.len() {
            let (mut kinds, then) = branches[branch];
            while let [kind, rest @ ..] = kinds {
                row[*kind as usize] = then.cell();
                kinds = rest;
            }
            branch += 1;
        }
    }

    /// [`Choice::fill_row`], for a static.
    #[must_use]
    pub const fn cells<const COLUMNS: usize>(&self) -> [u8; COLUMNS] {
        let mut row = [ASK; COLUMNS];
        self.fill_row(&mut row);
        row
    }

    const fn cell(&self) -> u8 {
        match *self {
            Self::Take(alternative) if alternative < ASK as usize => alternative as u8,
            _ => ASK,
        }
    }
}

pub fn branch<'t>(
    kind: u16,
    branches: &'t [(&'t [u16], Choice<'t>)],
    otherwise: &'t Choice<'t>,
) -> &'t Choice<'t> {
    branches
        .iter()
        .find(|(kinds, _)| kinds.binary_search(&kind).is_ok())
        .map_or(otherwise, |(_, child)| child)
}

#[derive(Clone, Copy, Debug)]
// Its size is then a power of two, so finding one takes no multiplication.
#[repr(align(64))]
pub struct Rule<'t> {
    pub name: &'t str,
    pub choice: Choice<'t>,
    pub alternatives: &'t [&'t [Op]],
    /// Its row of the LL(1) table, a shortcut through `choice`. It may be empty.
    pub row: &'t [u8],
    /// The alternative that ends it soonest.
    pub shortest: usize,
    /// The slots that it starts on.
    pub inherits: usize,
    /// Whether it counts towards `max_depth`.
    pub is_counted: bool,
    /// Whether recovery may come back to its start, to take an `error` alternative.
    pub catches: bool,
    /// The number of its automaton in [`Tables::dfas`], counted from 1, or 0 if it has none.
    pub dfa: u16,
}

impl<'t> Rule<'t> {
    /// A rule that the generator made.
    #[must_use]
    pub const fn helper(name: &'t str, choice: Choice<'t>, alternatives: &'t [&'t [Op]]) -> Self {
        Self {
            name,
            choice,
            alternatives,
            row: &[],
            shortest: 0,
            inherits: 0,
            is_counted: false,
            catches: false,
            dfa: 0,
        }
    }

    #[must_use]
    pub const fn written(name: &'t str, choice: Choice<'t>, alternatives: &'t [&'t [Op]]) -> Self {
        Self { is_counted: true, ..Self::helper(name, choice, alternatives) }
    }

    #[must_use]
    pub const fn row(self, row: &'t [u8]) -> Self {
        Self { row, ..self }
    }

    #[must_use]
    pub const fn shortest(self, shortest: usize) -> Self {
        Self { shortest, ..self }
    }

    #[must_use]
    pub const fn inherits(self, inherits: usize) -> Self {
        Self { inherits, ..self }
    }

    #[must_use]
    pub const fn dfa(self, dfa: u16) -> Self {
        Self { dfa, ..self }
    }

    #[must_use]
    pub const fn catches(self) -> Self {
        Self { catches: true, ..self }
    }

    /// Whether it is a `&x` or a `!x`, which leaves no slot.
    #[must_use]
    pub fn is_test(&self) -> bool {
        self.inherits == 0 && self.alternatives.iter().any(|steps| steps.is_empty())
    }

    /// The alternative if this token decides, or else what is left of the choice.
    #[inline]
    pub fn by_next_token(&'t self, kind: u16) -> Result<usize, &'t Choice<'t>> {
        if let Some(&cell) = self.row.get(usize::from(kind)).filter(|&&cell| cell != ASK) {
            return Ok(cell.into());
        }
        let rest = match self.choice {
            Choice::Peek(0, branches, otherwise) => branch(kind, branches, otherwise),
            _ => &self.choice,
        };
        if let Choice::Take(alternative) = *rest { Ok(alternative) } else { Err(rest) }
    }

    /// The alternative that runs when this one is chosen where operators below `least` are not taken.
    #[inline]
    pub fn at_level(&self, alternative: usize, least: u32) -> usize {
        if least == 0 {
            return alternative;
        }
        match self.alternatives[alternative] {
            [Op::Level(level), ..] if *level < least => self.alternatives.len() - 1,
            _ => alternative,
        }
    }
}
