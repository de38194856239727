//! Runs a program of Calc.g4 through the views of its tree:
//! `cargo run -p antlr-example -- 'let r = 2; 3.14 * r ^ 2;'`

mod calc {
    foresee::include_grammar!("Calc");
}

use calc::ast::{Expr, Program, Statement};
use std::collections::HashMap;
use std::process::ExitCode;

/// `None` if a variable has no value yet.
fn value(expr: Expr, variables: &HashMap<&str, f64>) -> Option<f64> {
    Some(match expr {
        Expr::Binary(it) => {
            let (left, right) = (value(it.left()?, variables)?, value(it.right()?, variables)?);
            match it.op()?.text() {
                "+" => left + right,
                "-" => left - right,
                "*" => left * right,
                "/" => left / right,
                _ => left.powf(right),
            }
        }
        Expr::Negate(it) => -value(it.expr()?, variables)?,
        Expr::Group(it) => value(it.expr()?, variables)?,
        Expr::Number(it) => it.number()?.text().parse().ok()?,
        Expr::Variable(it) => *variables.get(it.name()?.text())?,
    })
}

/// What the program prints.
fn run(program: Program) -> Option<Vec<f64>> {
    let (mut variables, mut printed) = (HashMap::new(), Vec::new());
    for statement in program.statement() {
        match statement {
            Statement::Let(it) => {
                _ = variables.insert(it.name()?.text(), value(it.expr()?, &variables)?)
            }
            Statement::Print(it) => printed.push(value(it.expr()?, &variables)?),
        }
    }
    Some(printed)
}

fn calculate(text: &str) -> Result<Vec<f64>, String> {
    let (tree, errors) = calc::parse_program_tree(text);
    if let Some(error) = errors.first() {
        return Err(error.to_string());
    }
    Program::cast(tree.root()).and_then(run).ok_or_else(|| "a variable has no value".to_owned())
}

fn main() -> ExitCode {
    match calculate(&std::env::args().nth(1).unwrap_or_default()) {
        Ok(printed) => {
            printed.iter().for_each(|number| println!("{number}"));
            ExitCode::SUCCESS
        }
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn runs_programs() {
    let text = "let π = 3; /* a /* nested */ comment */ 10 - π - 1; -2 ^ 3 ^ 2 / (1 + 1);";
    assert_eq!(calculate(text), Ok(vec![6.0, -256.0]));
    assert_eq!(calculate("x;").unwrap_err(), "a variable has no value");
    assert!(calculate("let = 1;").unwrap_err().starts_with("1:5: expected NAME"));
}
