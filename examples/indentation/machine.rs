//! What a script is parsed to, and the machine that runs it.

use foresee::Span;
use std::collections::HashMap;
use std::fmt;

pub enum Statement<'a> {
    Assign(&'a str, Code<'a>),
    Print(Code<'a>),
    While(Code<'a>, Vec<Self>),
    If(Code<'a>, Vec<Self>, Vec<Self>),
    Match(Code<'a>, Vec<(Code<'a>, Vec<Self>)>, Vec<Self>),
}

/// An expression in postfix order. It is flat, so no length of `1 + 1 + …` can overflow the stack.
pub struct Code<'a>(Vec<Op<'a>>);

pub enum Op<'a> {
    Push(Value),
    Load(&'a str, Span),
    Apply(Operator, Span),
    /// Joins this many values into one text.
    Join(usize),
}

#[derive(Clone, Copy)]
pub enum Operator {
    Equal,
    Less,
    Add,
    Subtract,
    Multiply,
    Remainder,
}

/// A comparison gives 1 or 0, and all but 0 is true.
#[derive(Clone, PartialEq)]
pub enum Value {
    Number(i64),
    Text(String),
}

/// An error of a running script.
#[derive(Debug)]
pub struct Fault {
    pub message: String,
    pub span: Span,
}

impl<'a> From<Op<'a>> for Code<'a> {
    fn from(op: Op<'a>) -> Self {
        Self(vec![op])
    }
}

impl Code<'_> {
    pub fn text(text: &str) -> Self {
        Op::Push(Value::Text(text.to_owned())).into()
    }

    pub fn apply(mut self, operator: Operator, right: Self, span: Span) -> Self {
        self.0.extend(right.0);
        self.0.push(Op::Apply(operator, span));
        self
    }

    pub fn join(pieces: Vec<Self>) -> Self {
        let join = Op::Join(pieces.len());
        Self(pieces.into_iter().flat_map(|piece| piece.0).chain([join]).collect())
    }
}

impl Operator {
    fn apply(self, left: &Value, right: &Value) -> Result<Value, &'static str> {
        let number = match (self, left, right) {
            (Self::Equal, ..) => Some(i64::from(left == right)),
            (Self::Less, Value::Number(a), Value::Number(b)) => Some(i64::from(a < b)),
            (Self::Add, Value::Number(a), Value::Number(b)) => a.checked_add(*b),
            (Self::Subtract, Value::Number(a), Value::Number(b)) => a.checked_sub(*b),
            (Self::Multiply, Value::Number(a), Value::Number(b)) => a.checked_mul(*b),
            (Self::Remainder, Value::Number(a), Value::Number(b)) => a.checked_rem(*b),
            _ => return Err("this operator takes numbers"),
        };
        number.map(Value::Number).ok_or("the result is not a 64-bit integer")
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Text(text) => text.fmt(formatter),
        }
    }
}

#[derive(Default)]
pub struct Machine<'a> {
    variables: HashMap<&'a str, Value>,
    /// What the script has printed.
    pub output: String,
}

impl<'a> Machine<'a> {
    pub fn run(&mut self, block: &[Statement<'a>]) -> Result<(), Fault> {
        block.iter().try_for_each(|statement| self.execute(statement))
    }

    fn execute(&mut self, statement: &Statement<'a>) -> Result<(), Fault> {
        match statement {
            Statement::Assign(name, value) => {
                self.variables.insert(name, self.evaluate(value)?);
            }
            Statement::Print(value) => self.output += &format!("{}\n", self.evaluate(value)?),
            Statement::While(test, body) => {
                while self.holds(test)? {
                    self.run(body)?;
                }
            }
            Statement::If(test, then, otherwise) => {
                self.run(if self.holds(test)? { then } else { otherwise })?;
            }
            Statement::Match(subject, cases, otherwise) => {
                let subject = self.evaluate(subject)?;
                for (candidate, body) in cases {
                    if self.evaluate(candidate)? == subject {
                        return self.run(body);
                    }
                }
                self.run(otherwise)?;
            }
        }
        Ok(())
    }

    fn holds(&self, test: &Code) -> Result<bool, Fault> {
        Ok(self.evaluate(test)? != Value::Number(0))
    }

    fn evaluate(&self, code: &Code) -> Result<Value, Fault> {
        let mut stack = Vec::new();
        for op in &code.0 {
            let value = match *op {
                Op::Push(ref value) => value.clone(),
                Op::Load(name, span) => {
                    let unset = || Fault { message: format!("`{name}` has no value"), span };
                    self.variables.get(name).ok_or_else(unset)?.clone()
                }
                Op::Apply(operator, span) => {
                    let operands = stack.split_off(stack.len() - 2);
                    let result = operator.apply(&operands[0], &operands[1]);
                    result.map_err(|message| Fault { message: message.to_owned(), span })?
                }
                Op::Join(count) => {
                    let pieces = stack.drain(stack.len() - count..);
                    Value::Text(pieces.map(|piece| piece.to_string()).collect())
                }
            };
            stack.push(value);
        }
        Ok(stack.remove(0))
    }
}
