//! The views of a grammar, as HTML. A report stacks them, and the workbench gives each a tab.

use super::cards::Cards;
use super::stepper::{Step, Stepper};
use super::table::Analysis;
use super::{html, tree};
use crate::budget::Budget;
use crate::failure::{Failure, Outcome};
use crate::load::{Generated, Source, Subject};
use crate::replay::Replay;
use crate::replay::walk::Walk;
use crate::show::tree::Picture;
use crate::show::{self, plan};
use crate::textbook::earley;
use crate::textbook::grammar::Symbol;
use crate::textbook::lowered;
use crate::textbook::machine::Move;
use crate::textbook::transform::{self, Form};
use foresee_generator::diagnostic::Diagnostic;

pub struct Views<'a> {
    generated: &'a Generated,
    subject: &'a Subject,
    pub written: Analysis<'a>,
    /// For each written rule, what was done to it. Empty if there is no parser.
    remarks: Vec<Vec<String>>,
}

/// The rules as written. `None` after an error that leaves nothing true to show, as a conflict does not.
pub fn subject(generated: &Generated) -> Option<Subject> {
    let (grammar, lexer) = (&generated.compiled.grammar, generated.compiled.lexer.as_ref()?);
    (grammar.sound && !grammar.entries.is_empty())
        .then(|| Subject::from_lowered(grammar, Some(lexer)))
}

impl<'a> Views<'a> {
    pub fn new(generated: &'a Generated, subject: &'a Subject, budget: &Budget) -> Outcome<Self> {
        let compiled = &generated.compiled;
        let remarks = compiled.parser.as_ref().map(|it| plan::remarks(&compiled.grammar, it));
        let written = Analysis::new(&subject.grammar, budget)?;
        Ok(Self { generated, subject, written, remarks: remarks.unwrap_or_default() })
    }

    pub fn verdict(&self) -> String {
        match &self.generated.compiled.parser {
            Some(parser) => html::tag("good", &plan::verdict(parser)),
            None => html::tag("bad", "refused"),
        }
    }

    /// `methods` has the code of each written rule, or is empty.
    pub fn cards(&self, methods: &[String]) -> String {
        let Generated { written: syntax, compiled, .. } = self.generated;
        Cards {
            syntax,
            lowered: &compiled.grammar,
            written: &self.written,
            remarks: &self.remarks,
            methods,
        }
        .html()
    }

    pub fn table(&self, budget: &Budget) -> Outcome<String> {
        let compiled = &self.generated.compiled;
        let outcome = |rule: usize| match compiled
            .grammar
            .rules
            .get(rule)
            .and_then(|it| self.remarks.get(it.owner.index()))
        {
            Some(done) if !done.is_empty() => {
                format!("Settled: {}.", html::prose(&done.join("; ")))
            }
            _ if compiled.parser.is_some() => {
                "Settled by rewriting the rules that use it.".to_owned()
            }
            _ => "The diagnostics show the conflicts that no rewrite settles.".to_owned(),
        };
        self.written.section(outcome, budget)
    }

    pub fn rewritten(&self, budget: &Budget) -> Outcome<String> {
        let compiled = &self.generated.compiled;
        let Some(parser) = &compiled.parser else {
            let (grammar, _) =
                transform::apply(self.written.grammar, Form::NoLeftRecursion, budget)?;
            let (grammar, _) = transform::apply(&grammar, Form::Factored, budget)?;
            return Ok(format!(
                "<p>The grammar is refused. Without left recursion and shared prefixes, a textbook writes it so.</p>{}",
                html::rules(&grammar)
            ));
        };
        let done = compiled.grammar.nodes.iter().zip(&self.remarks).flat_map(|(node, remarks)| {
            let name = html::escape(&node.name);
            remarks.iter().map(move |it| format!("<li><var>{name}</var>: {}", html::prose(it)))
        });
        let summary = match done.collect::<String>().as_str() {
            "" => "<p>The parser runs the rules as they are written.</p>".to_owned(),
            done => format!(
                "<p>The parser runs these rules, and builds the tree of those as written.</p><ul>{done}</ul>"
            ),
        };
        Ok(summary + &html::rules(&lowered::rewritten(&compiled.grammar, parser).grammar))
    }

    /// The tree of the rules as written, or the errors. A refused grammar may give two trees.
    pub fn tree(&self, input: &Source, budget: &Budget) -> Outcome<String> {
        let (generated, grammar) = (self.generated, self.written.grammar);
        if generated.compiled.parser.is_none() {
            let forest = earley::parse(grammar, &self.subject.terminals_in(input)?, budget)?;
            let trees = forest.map_or(Ok(Vec::new()), |forest| forest.trees(grammar, 2, budget))?;
            let summary = [
                "The grammar does not derive this input.",
                "The grammar is refused, but derives this input in one way.",
                "This input is ambiguous.",
            ];
            let pictures: Vec<_> = trees.iter().map(|it| Picture::new(grammar, it)).collect();
            return Ok(format!(
                "<p>{}</p>{}",
                summary[trees.len().min(2)],
                figures(&pictures, budget)?
            ));
        }
        let interpreter = generated.interpreter()?;
        let parsed = interpreter.parse(0, &input.text);
        let parsed = parsed.map_err(|reason| input.needs_rust(&reason))?;
        if !parsed.1.is_empty() {
            let errors = parsed
                .1
                .iter()
                .take(20)
                .map(|it| it.report("input", &input.text).to_string() + "\n");
            return Ok(format!("<pre>{}</pre>", html::escape(&errors.collect::<String>())));
        }
        let (labels, children) =
            show::parsed::labelled(&generated.compiled.grammar, &parsed, budget)?;
        figures(
            &[Picture { labels: labels.iter().map(String::as_str).collect(), children }],
            budget,
        )
    }

    /// The textbook's machine runs where the table as written is enough, or where there is no parser.
    pub fn stepper(&self, input: &Source, budget: &Budget) -> Outcome<Stepper> {
        let (generated, written) = (self.generated, &self.written);
        let (lowered, parser) = (&generated.compiled.grammar, generated.compiled.parser.as_ref());
        if let Some(parser) = parser.filter(|_| written.conflict_count() > 0) {
            let replay = Replay::new(generated, &generated.interpreter()?, 0, input, budget)?;
            let marks = |rule: usize| {
                let owner = parser.rules.get(rule).map(|it| format!("node-{}", it.owner.index()));
                owner.into_iter().chain([format!("row-{rule}")]).collect()
            };
            let rewritten = Analysis::new(&replay.grammar, budget)?;
            let note = match rewritten.conflict_count() {
                0 => "The parser runs on the rewritten rules.",
                _ => {
                    "The parser runs on the rewritten rules. In a purple cell it looks further ahead, at operator levels or at a preference."
                }
            };
            return stepper(&replay.walk, &rewritten, &marks, ("deeper", note), budget);
        }
        let (word, texts) = (self.subject.terminals_in(input)?, self.subject.texts_in(input)?);
        let walk =
            Walk::predictive(written.grammar, &written.sets, &written.table, &word, texts, budget)?;
        let marks = |rule: usize| {
            let Some(rule) = lowered.rules.get(rule) else { return Vec::new() };
            let row =
                parser.and_then(|parser| parser.rules.iter().position(|it| it.name == rule.name));
            row.map(|it| format!("row-{it}"))
                .into_iter()
                .chain([format!("node-{}", rule.owner.index())])
                .collect()
        };
        let note = "The rule on top of the stack picks the row, and the next token the column.";
        stepper(&walk, written, &marks, ("clash", note), budget)
    }
}

/// Trees side by side, with numbers if there are several.
pub fn figures(pictures: &[Picture], budget: &Budget) -> Outcome<String> {
    let figures = (1..).zip(pictures).map(|(number, picture)| {
        let caption = if pictures.len() > 1 {
            format!("<figcaption>Tree {number}</figcaption>")
        } else {
            String::new()
        };
        Ok(format!("<figure>{caption}{}</figure>", tree::picture(picture, budget)?))
    });
    Ok(format!("<div class=\"trees\">{}</div>", figures.collect::<Result<String, Failure>>()?))
}

/// `marks` gives those of a rule's code. `crowded` is the class of a cell with several alternatives.
fn stepper(
    walk: &Walk,
    analysis: &Analysis,
    marks: &dyn Fn(usize) -> Vec<String>,
    (crowded, note): (&str, &str),
    budget: &Budget,
) -> Outcome<Stepper> {
    let grammar = analysis.grammar;
    budget.spend(walk.steps.len() * 16 * Budget::ENTRY)?;
    let (nodes, rules) = walk.tree(grammar);
    let entry = |&symbol: &Symbol| (grammar.name(symbol), symbol.rule());
    let steps = walk.steps.iter().zip(rules).map(|(step, rule)| {
        let mut marks = rule.map(marks).unwrap_or_default();
        let made = match step.action {
            Move::Expand(it) => {
                marks.push(format!("key-{}-{}", it.rule, it.alternative));
                Step {
                    kind: "expand",
                    pop: 1,
                    push: grammar.body(it).iter().map(entry).collect(),
                    ..Step::default()
                }
            }
            Move::Match(_) => Step { kind: "match", pop: 1, reads: true, ..Step::default() },
            Move::Accept => Step { kind: "accept", ..Step::default() },
            _ => Step { kind: "reject", ..Step::default() },
        };
        Step {
            text: step.text.clone(),
            column: step.next.map(|it| analysis.column(it)),
            marks,
            ..made
        }
    });
    let panels = format!(
        "<div class=\"panel\"><h3>Tree</h3>{}</div><div class=\"panel\" id=\"cells\"><h3>Table</h3>{}<p>{note}</p></div>",
        tree::svg(&nodes, "id=\"tree\"", budget)?,
        analysis.table_html(crowded, true, budget)?,
    );
    let start = [entry(&Symbol::of_rule(grammar.start()))];
    Ok(Stepper::new(&start, &walk.tokens, Some("$"), &steps.collect::<Vec<_>>(), &panels))
}

/// As the command prints it, but with the trees of an ambiguity drawn.
pub fn diagnostic(diagnostic: &Diagnostic, source: &Source, budget: &Budget) -> Outcome<String> {
    let (mut told, class) =
        (diagnostic.clone(), if diagnostic.is_error() { "error" } else { "warning" });
    // In large trees, it is the outlines that show where they differ.
    let is_small = diagnostic.trees.first().is_some_and(|nodes| nodes.len() < 40);
    told.notes.retain(|note| !is_small || !note.heading.starts_with("tree"));
    let pictures = diagnostic.trees.iter().map(|nodes| Picture {
        labels: nodes.iter().map(|node| node.0.as_str()).collect(),
        children: nodes.iter().map(|node| node.1.clone()).collect(),
    });
    Ok(format!(
        "<article class=\"{class}\"><pre>{}</pre>{}</article>",
        html::escape(source.render(&[told], false).trim_end()),
        figures(&pictures.collect::<Vec<_>>(), budget)?,
    ))
}
