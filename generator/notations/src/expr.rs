//! The body of a rule in ABNF, in W3C or ISO EBNF, or in either half of an ANTLR grammar.

use crate::diagnostic::Location;
use crate::syntax::Name;

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: Kind,
    pub location: Location,
}

#[derive(Clone, Debug)]
pub enum Kind {
    /// It is not empty.
    Text {
        text: String,
        any_case: bool,
    },
    Set(Set),
    Name(String),
    /// With no parts, the empty text.
    Sequence(Vec<Expr>),
    /// With no parts, nothing matches it.
    Choice(Vec<Expr>),
    Repeat {
        item: Box<Expr>,
        least: u32,
        most: Option<u32>,
        is_lazy: bool,
    },
    Labelled(Name, Box<Expr>),
    /// One character or token.
    Any,
    /// One token that is none of these.
    Other(Box<Expr>),
    /// The texts of the first that are none of the second. `Rules::subtract` works these out.
    Except(Box<[Expr; 2]>),
    /// Nothing, where the input ahead does not start with this.
    NotAhead(Box<Expr>),
    /// A token with no skipped text before it.
    Adjacent(Box<Expr>),
    /// The end of input.
    End,
}

/// A class of characters.
#[derive(Clone, Debug, Default)]
pub struct Set {
    /// Inclusive, in the order written. They may hold surrogates, which no text does.
    pub ranges: Vec<(u32, u32)>,
    /// Unicode classes, as a regular expression spells them.
    pub properties: Vec<String>,
    pub is_negated: bool,
}

impl Set {
    pub fn range(first: u32, last: u32) -> Self {
        Self { ranges: vec![(first, last)], ..Self::default() }
    }

    /// Its characters as ranges in order, which neither touch nor hold surrogates. Properties do not count.
    pub fn members(&self) -> Vec<(u32, u32)> {
        let complement = |mut ranges: Vec<(u32, u32)>| {
            ranges.sort_unstable();
            let (mut others, mut next) = (Vec::new(), 0);
            for (first, last) in ranges.into_iter().chain([(0x11_0000, 0x11_0000)]) {
                others.extend((next < first).then(|| (next, first - 1)));
                next = next.max(last + 1);
            }
            others
        };
        let ranges = self.ranges.clone();
        let mut outside = if self.is_negated { ranges } else { complement(ranges) };
        outside.push((0xD800, 0xDFFF));
        complement(outside)
    }
}

impl Kind {
    pub fn at(self, location: Location) -> Expr {
        Expr { kind: self, location }
    }

    pub fn sequence(mut parts: Vec<Expr>) -> Self {
        if parts.len() == 1 { parts.remove(0).kind } else { Self::Sequence(parts) }
    }

    pub fn choice(mut parts: Vec<Expr>) -> Self {
        if parts.len() == 1 { parts.remove(0).kind } else { Self::Choice(parts) }
    }

    pub fn repeat(item: Expr, least: u32, most: Option<u32>) -> Self {
        Self::Repeat { item: Box::new(item), least, most, is_lazy: false }
    }

    /// These code points in a row.
    pub fn characters(codes: &[u32]) -> Self {
        match codes.iter().map(|&code| char::from_u32(code)).collect::<Option<String>>() {
            Some(text) if text.is_empty() => Self::Sequence(Vec::new()),
            Some(text) => Self::Text { text, any_case: false },
            None => Self::Set(Set::range(0xD800, 0xD800)),
        }
    }
}

impl Expr {
    pub fn parts(&self) -> &[Self] {
        match &self.kind {
            Kind::Sequence(parts) | Kind::Choice(parts) => parts,
            Kind::Except(operands) => &**operands,
            Kind::Repeat { item, .. }
            | Kind::Labelled(_, item)
            | Kind::Other(item)
            | Kind::NotAhead(item)
            | Kind::Adjacent(item) => std::slice::from_ref(item),
            _ => &[],
        }
    }

    pub fn parts_mut(&mut self) -> &mut [Self] {
        match &mut self.kind {
            Kind::Sequence(parts) | Kind::Choice(parts) => parts,
            Kind::Except(operands) => &mut **operands,
            Kind::Repeat { item, .. }
            | Kind::Labelled(_, item)
            | Kind::Other(item)
            | Kind::NotAhead(item)
            | Kind::Adjacent(item) => std::slice::from_mut(item),
            _ => &mut [],
        }
    }

    /// The number of expressions in it, itself included.
    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Self::size).sum::<usize>()
    }

    /// Whether it, or something inside it, passes the test.
    pub fn holds(&self, test: impl Fn(&Self) -> bool) -> bool {
        let mut holds = false;
        self.visit(&mut |part| holds = holds || test(part));
        holds
    }

    /// Visits it and all inside it, in the order written.
    pub fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.parts().iter().for_each(|part| part.visit(visit));
    }

    /// Changes all inside it, and then itself.
    pub fn change(&mut self, change: &mut impl FnMut(&mut Self)) {
        self.parts_mut().iter_mut().for_each(|part| part.change(change));
        change(self);
    }

    /// Itself as a row of parts.
    pub fn in_sequence(&self) -> &[Self] {
        if let Kind::Sequence(parts) = &self.kind { parts } else { std::slice::from_ref(self) }
    }

    /// Itself as a list of alternatives.
    pub fn in_choice(&self) -> &[Self] {
        if let Kind::Choice(parts) = &self.kind { parts } else { std::slice::from_ref(self) }
    }

    pub fn unlabelled(&self) -> &Self {
        if let Kind::Labelled(_, item) = &self.kind { item } else { self }
    }

    pub fn name(&self) -> Option<&str> {
        if let Kind::Name(name) = &self.unlabelled().kind { Some(name) } else { None }
    }
}
