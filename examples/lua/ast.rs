//! The abstract syntax of Lua. Names and plain strings borrow from the source.

use std::borrow::Cow;
use std::mem;
use std::ops::Deref;

#[derive(Debug, PartialEq)]
pub struct Block<'a> {
    pub stats: Vec<Stat<'a>>,
    pub returns: Option<Vec<Exp<'a>>>,
}

#[derive(Debug, PartialEq)]
pub enum Stat<'a> {
    Empty,
    Assign { vars: Vec<Var<'a>>, values: Vec<Exp<'a>> },
    Call(Call<'a>),
    Label(&'a str),
    Break,
    Goto(&'a str),
    Do(Block<'a>),
    While { test: Exp<'a>, body: Block<'a> },
    Repeat { body: Block<'a>, test: Exp<'a> },
    If { branches: Vec<(Exp<'a>, Block<'a>)>, otherwise: Option<Block<'a>> },
    For { name: &'a str, range: Box<Range<'a>>, body: Block<'a> },
    ForIn { names: Vec<&'a str>, values: Vec<Exp<'a>>, body: Block<'a> },
    Function { name: FunctionName<'a>, function: Box<Function<'a>> },
    LocalFunction { name: &'a str, function: Box<Function<'a>> },
    Local { names: Vec<Local<'a>>, values: Vec<Exp<'a>> },
}

#[derive(Debug, PartialEq)]
pub struct Range<'a> {
    pub start: Exp<'a>,
    pub limit: Exp<'a>,
    pub step: Option<Exp<'a>>,
}

#[derive(Debug, PartialEq)]
pub struct Local<'a> {
    pub name: &'a str,
    pub attribute: Option<&'a str>,
}

/// `path.path:method`
#[derive(Debug, PartialEq)]
pub struct FunctionName<'a> {
    pub path: Vec<&'a str>,
    pub method: Option<&'a str>,
}

#[derive(Debug, PartialEq)]
pub struct Function<'a> {
    pub parameters: Parameters<'a>,
    pub body: Block<'a>,
}

#[derive(Debug, Default, PartialEq)]
pub struct Parameters<'a> {
    pub names: Vec<&'a str>,
    pub varargs: bool,
}

#[derive(Debug, PartialEq)]
pub enum Exp<'a> {
    Nil,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    /// Lua's strings are bytes, and need not be UTF-8.
    String(Cow<'a, [u8]>),
    Varargs,
    Function(Box<Function<'a>>),
    Var(Var<'a>),
    Call(Call<'a>),
    /// Parentheses have a meaning: they cut a call's results down to one.
    Parenthesized(Box<Exp<'a>>),
    Table(Vec<Field<'a>>),
    Binary(Head<'a>, Binary, Box<Exp<'a>>),
    Unary(Unary, Box<Exp<'a>>),
}

impl Exp<'_> {
    pub fn binary(left: Self, operator: Binary, right: Self) -> Self {
        Self::Binary(Head::new(left), operator, Box::new(right))
    }
}

#[derive(Debug, PartialEq)]
pub enum Var<'a> {
    Name(&'a str),
    Index(Head<'a>, Box<Exp<'a>>),
    Field(Head<'a>, &'a str),
}

#[derive(Debug, PartialEq)]
pub struct Call<'a> {
    pub callee: Head<'a>,
    pub method: Option<&'a str>,
    pub args: Vec<Exp<'a>>,
}

impl<'a> Call<'a> {
    pub fn new(callee: Exp<'a>, method: Option<&'a str>, args: Vec<Exp<'a>>) -> Self {
        Self { callee: Head::new(callee), method, args }
    }
}

#[derive(Debug, PartialEq)]
pub enum Field<'a> {
    Keyed(Exp<'a>, Exp<'a>),
    Named(&'a str, Exp<'a>),
    Positional(Exp<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binary {
    Or,
    And,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concat,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unary {
    Negate,
    Not,
    Length,
    BitNot,
}

/// The expression that a longer one starts with.
///
/// The parser limits nesting, but it reads a chain such as `a + b + c` or `a.b.c` in a loop, and
/// the tree is as deep as the chain is long. This box drops such a tree without recursion.
#[derive(Debug, PartialEq)]
pub struct Head<'a>(Box<Exp<'a>>);

impl<'a> Head<'a> {
    pub fn new(exp: Exp<'a>) -> Self {
        Self(Box::new(exp))
    }

    fn take(&mut self) -> Exp<'a> {
        mem::replace(&mut self.0, Exp::Nil)
    }
}

impl<'a> Deref for Head<'a> {
    type Target = Exp<'a>;

    fn deref(&self) -> &Exp<'a> {
        &self.0
    }
}

impl Drop for Head<'_> {
    fn drop(&mut self) {
        let mut exp = self.take();
        while let Exp::Binary(head, ..)
        | Exp::Var(Var::Index(head, _) | Var::Field(head, _))
        | Exp::Call(Call { callee: head, .. }) = &mut exp
        {
            exp = head.take();
        }
    }
}
