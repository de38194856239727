//! The two syntax trees have different types, so they are compared by what they hold.

use foresee_backends::lua::ast::{Block, Call, Exp, Field, Stat, Var};
use full_moon::ast;
use full_moon::visitors::Visitor;

#[derive(Debug, Default, PartialEq)]
pub struct Census {
    blocks: usize,
    statements: usize,
    calls: usize,
    indexes: usize,
    operators: usize,
    table_fields: usize,
}

pub fn of_full_moon(ast: &ast::Ast) -> Census {
    let mut census = Census::default();
    census.visit_ast(ast);
    census
}

impl Visitor for Census {
    fn visit_block(&mut self, block: &ast::Block) {
        self.blocks += 1;
        self.statements += block.stmts().count() + usize::from(block.last_stmt().is_some());
    }

    fn visit_call(&mut self, _: &ast::Call) {
        self.calls += 1;
    }

    fn visit_index(&mut self, _: &ast::Index) {
        self.indexes += 1;
    }

    fn visit_expression(&mut self, expression: &ast::Expression) {
        use ast::Expression::{BinaryOperator, UnaryOperator};
        self.operators +=
            usize::from(matches!(expression, BinaryOperator { .. } | UnaryOperator { .. }));
    }

    fn visit_table_constructor(&mut self, table: &ast::TableConstructor) {
        self.table_fields += table.fields().len();
    }
}

pub fn of_chunk(chunk: &Block) -> Census {
    let mut census = Census::default();
    census.block(chunk);
    census
}

impl Census {
    fn block(&mut self, block: &Block) {
        self.blocks += 1;
        self.statements += block.stats.iter().filter(|stat| **stat != Stat::Empty).count();
        self.statements += usize::from(block.returns.is_some());
        block.stats.iter().for_each(|stat| self.stat(stat));
        self.exps(block.returns.iter().flatten());
    }

    fn stat(&mut self, stat: &Stat) {
        match stat {
            Stat::Empty | Stat::Label(_) | Stat::Break | Stat::Goto(_) => {}
            Stat::Assign { vars, values } => {
                vars.iter().for_each(|var| self.var(var));
                self.exps(values);
            }
            Stat::Call(call) => self.call(call),
            Stat::Do(body) => self.block(body),
            Stat::While { test, body } | Stat::Repeat { body, test } => self.headed([test], body),
            Stat::If { branches, otherwise } => {
                branches.iter().for_each(|(test, body)| self.headed([test], body));
                otherwise.iter().for_each(|body| self.block(body));
            }
            Stat::For { range, body, .. } => {
                self.headed([&range.start, &range.limit].into_iter().chain(&range.step), body);
            }
            Stat::ForIn { values, body, .. } => self.headed(values, body),
            Stat::Function { function, .. } | Stat::LocalFunction { function, .. } => {
                self.block(&function.body);
            }
            Stat::Local { values, .. } => self.exps(values),
        }
    }

    fn headed<'a>(&mut self, head: impl IntoIterator<Item = &'a Exp<'a>>, body: &Block) {
        self.exps(head);
        self.block(body);
    }

    fn exps<'a>(&mut self, exps: impl IntoIterator<Item = &'a Exp<'a>>) {
        exps.into_iter().for_each(|exp| self.exp(exp));
    }

    fn exp(&mut self, exp: &Exp) {
        self.operators += usize::from(matches!(exp, Exp::Binary(..) | Exp::Unary(..)));
        match exp {
            Exp::Function(function) => self.block(&function.body),
            Exp::Var(var) => self.var(var),
            Exp::Call(call) => self.call(call),
            Exp::Parenthesized(inner) | Exp::Unary(_, inner) => self.exp(inner),
            Exp::Binary(left, _, right) => self.exps([&**left, right]),
            Exp::Table(fields) => {
                self.table_fields += fields.len();
                fields.iter().for_each(|field| match field {
                    Field::Keyed(key, value) => self.exps([key, value]),
                    Field::Named(_, value) | Field::Positional(value) => self.exp(value),
                });
            }
            _ => {}
        }
    }

    fn var(&mut self, var: &Var) {
        match var {
            Var::Name(_) => return,
            Var::Index(table, key) => self.exps([&**table, key]),
            Var::Field(table, _) => self.exp(table),
        }
        self.indexes += 1;
    }

    fn call(&mut self, call: &Call) {
        self.calls += 1;
        self.exps(call.args.iter().chain([&*call.callee]));
    }
}
