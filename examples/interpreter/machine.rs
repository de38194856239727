//! Checks the calls of a program with a visitor, and then runs it by recursion over the AST.

use crate::ast::{self, Block, Call, Expr, Function, Item, Program, Statement, Visit};
use foresee::{Diagnostic, Span};
use std::collections::HashMap;

/// The most expressions and blocks that may be open, so that endless recursion is an error.
const MOST_OPEN: usize = 1000;

type Variables<'a> = HashMap<&'a str, i64>;

/// What ends a statement early.
enum Exit {
    Return(i64),
    Error(Box<Diagnostic>),
}

#[derive(Default)]
struct Machine<'a> {
    functions: HashMap<&'a str, &'a Function<'a>>,
    mistakes: Vec<Diagnostic>,
    open: usize,
    output: String,
}

/// What the program prints.
pub fn run<'a>(program: &'a Program<'a>) -> Result<String, Box<Diagnostic>> {
    let (mut machine, mut variables) = (Machine::default(), Variables::new());
    for item in &program.items {
        if let Item::Function(function) = item
            && machine.functions.insert(function.name, function).is_some()
        {
            return Err(Diagnostic::new("this function is defined twice", function.span).into());
        }
    }
    machine.visit_program(program);
    if !machine.mistakes.is_empty() {
        return Err(machine.mistakes.remove(0).into());
    }
    for item in &program.items {
        let Item::Statement(statement) = item else { continue };
        match machine.execute(statement, &mut variables) {
            Ok(()) => {}
            Err(Exit::Return(_)) => break,
            Err(Exit::Error(error)) => return Err(error),
        }
    }
    Ok(machine.output)
}

impl<'a> Visit<'a> for Machine<'a> {
    fn visit_call(&mut self, call: &'a Call<'a>) {
        let mistake = match self.functions.get(call.name) {
            None => Some(format!("there is no function `{}`", call.name)),
            Some(function) if function.parameters.len() == call.arguments.len() => None,
            Some(_) => Some("this call has the wrong number of arguments".to_owned()),
        };
        self.mistakes.extend(mistake.map(|message| Diagnostic::new(message, call.span)));
        ast::walk_call(self, call);
    }
}

impl<'a> Machine<'a> {
    fn execute(
        &mut self,
        statement: &Statement<'a>,
        scope: &mut Variables<'a>,
    ) -> Result<(), Exit> {
        match statement {
            Statement::Let(it) => {
                let value = self.evaluate(&it.value, scope)?;
                scope.insert(it.name, value);
            }
            Statement::Assign(it) => {
                let value = self.evaluate(&it.value, scope)?;
                *scope.get_mut(it.name).ok_or_else(|| unknown(it.name, it.span))? = value;
            }
            Statement::If(it) if self.evaluate(&it.test, scope)? != 0 => {
                self.block(&it.then, scope)?
            }
            Statement::If(it) => it.otherwise.iter().try_for_each(|it| self.block(it, scope))?,
            Statement::While(it) => {
                while self.evaluate(&it.test, scope)? != 0 {
                    self.block(&it.body, scope)?;
                }
            }
            Statement::Return(it) => return Err(Exit::Return(self.evaluate(&it.value, scope)?)),
            Statement::Print(it) => {
                let value = self.evaluate(&it.value, scope)?;
                self.output += &format!("{value}\n");
            }
            Statement::Effect(it) => _ = self.evaluate(&it.expr, scope)?,
        }
        Ok(())
    }

    fn block(&mut self, block: &Block<'a>, scope: &mut Variables<'a>) -> Result<(), Exit> {
        self.open += 1;
        let outcome = block.statements.iter().try_for_each(|it| self.execute(it, scope));
        self.open -= 1;
        outcome
    }

    fn evaluate(&mut self, expr: &Expr<'a>, scope: &Variables<'a>) -> Result<i64, Exit> {
        if self.open > MOST_OPEN {
            return Err(error("the recursion is too deep", expr.span()));
        }
        self.open += 1;
        let value = match expr {
            Expr::Binary(it) => self.binary(it, scope),
            Expr::Negate(it) => self.evaluate(&it.expr, scope).map(i64::wrapping_neg),
            Expr::Call(it) => self.call(it, scope),
            Expr::Variable(it) => {
                scope.get(it.name).copied().ok_or_else(|| unknown(it.name, it.span))
            }
            Expr::Number(it) => it.digits.parse().map_err(|_| error("this is too large", it.span)),
            Expr::Group(it) => self.evaluate(&it.expr, scope),
        };
        self.open -= 1;
        value
    }

    fn binary(&mut self, it: &ast::Binary<'a>, scope: &Variables<'a>) -> Result<i64, Exit> {
        let (left, right) = (self.evaluate(&it.left, scope)?, self.evaluate(&it.right, scope)?);
        Ok(match it.op {
            "==" => i64::from(left == right),
            "<" => i64::from(left < right),
            "+" => left.wrapping_add(right),
            "-" => left.wrapping_sub(right),
            "*" => left.wrapping_mul(right),
            _ if right == 0 => return Err(error("division by zero", it.span)),
            "/" => left.wrapping_div(right),
            _ => left.wrapping_rem(right),
        })
    }

    /// A function sees only its parameters, and gives 0 if it ends without `return`.
    fn call(&mut self, call: &Call<'a>, scope: &Variables<'a>) -> Result<i64, Exit> {
        let (function, mut own) = (self.functions[call.name], Variables::new());
        for (name, argument) in function.parameters.iter().zip(&call.arguments) {
            own.insert(name, self.evaluate(argument, scope)?);
        }
        match self.block(&function.body, &mut own) {
            Err(Exit::Return(value)) => Ok(value),
            other => other.map(|()| 0),
        }
    }
}

fn error(message: &str, span: Span) -> Exit {
    Exit::Error(Diagnostic::new(message, span).into())
}

fn unknown(name: &str, span: Span) -> Exit {
    error(&format!("there is no variable `{name}`"), span)
}
