//! The views of a grammar, as HTML. A report stacks them, and the workbench gives each a tab.

use super::cards::Cards;
use super::classified::{Class, Classified};
use super::input_errors::{self, InputError};
use super::stepper::{Step, Stepper};
use super::table::Analysis;
use super::{html, rewritten, sets, tree};
use crate::budget::Budget;
use crate::failure::{Failure, Outcome};
use crate::load::{Generated, Source, Subject};
use crate::replay::Replay;
use crate::replay::walk::Walk;
use crate::show::tree::Picture;
use crate::show::{self, plan};
use crate::textbook::earley;
use crate::textbook::grammar::{Grammar, Symbol};
use crate::textbook::machine::Move;
use foresee_generator::diagnostic::Diagnostic;
use foresee_generator::syntax::Lookahead;

pub struct Views {
    pub generated: Generated,
    subject: Subject,
    pub written: Classified,
    /// For each written rule, what was done to it. Empty if there is no parser.
    remarks: Vec<Vec<String>>,
}

/// The k of `--lookahead` or `#![lookahead(k)]`.
fn wanted_k(generated: &Generated) -> Option<usize> {
    match generated.written.settings.lookahead? {
        Lookahead::Tokens(k) => Some(k),
        Lookahead::Any => None,
    }
}

/// The rules as written. `None` after an error that leaves them incomplete. A conflict, or a rule that
/// derives nothing, is no such error.
pub fn subject(generated: &Generated) -> Option<Subject> {
    let (grammar, lexer) = (&generated.compiled.grammar, generated.compiled.lexer.as_ref()?);
    (grammar.is_whole && !grammar.entries.is_empty())
        .then(|| Subject::from_lowered(grammar, Some(lexer)))
}

impl Views {
    /// Each part that a page can leave out, such as the class, gets a fresh budget as large as `optional`.
    pub fn new(
        generated: Generated,
        subject: Subject,
        budget: &Budget,
        optional: &Budget,
    ) -> Outcome<Self> {
        let (compiled, wanted) = (&generated.compiled, wanted_k(&generated));
        let remarks = compiled.parser.as_ref().map(|it| plan::remarks(&compiled.grammar, it));
        // `classify` takes plain BNF as it is, before lowering drops any alternative.
        let plain = Grammar::from_bnf(&generated.written);
        let class = Class::of(plain.as_ref().unwrap_or(&subject.grammar), wanted, optional);
        let written = Classified::new(&subject.grammar, class, wanted, budget, optional)?;
        Ok(Self { generated, subject, written, remarks: remarks.unwrap_or_default() })
    }

    /// Two tags: the generator's verdict, and the textbook's class of the grammar if the first does not say it.
    pub fn verdicts(&self) -> [String; 2] {
        let (class, wanted) = (self.written.class, wanted_k(&self.generated));
        let words = class.map(Class::words);
        let fits = class.and_then(Class::least_k).is_some_and(|k| wanted.is_none_or(|it| k <= it));
        let verdict = match (&self.generated.compiled.parser, &words) {
            (Some(_), Some((class, but))) if fits => {
                return [html::tag("good", &format!("{class} as written{but}")), String::new()];
            }
            // Predicates, soft keywords and the like settle what a plain grammar leaves open.
            (Some(parser), Some(_))
                if parser.rewrites.is_empty()
                    && !parser.rules.iter().any(|it| it.decision.searches()) =>
            {
                html::tag("good", "accepted")
            }
            (Some(parser), _) => html::tag("good", &plan::verdict(parser)),
            (None, _) => html::tag("bad", "refused"),
        };
        [verdict, class.map(Class::tag).unwrap_or_default()]
    }

    pub fn sets(&self, budget: &Budget) -> String {
        self.written.shortfall() + &sets::section(&self.written.strong, budget)
    }

    pub fn input_errors(&self, input: &Source, budget: &Budget) -> Outcome<Vec<InputError>> {
        input_errors::find(&self.generated, &self.subject, input, budget)
    }

    /// `methods` has the code of each written rule, or is empty.
    pub fn cards(&self, methods: &[String]) -> String {
        let Generated { written: syntax, compiled, .. } = &self.generated;
        Cards {
            syntax,
            lowered: &compiled.grammar,
            written: &self.written.strong,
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
            _ if !compiled.grammar.sound => String::new(),
            _ => "The diagnostics show the conflicts that no rewrite settles.".to_owned(),
        };
        self.written.tables(outcome, budget)
    }

    /// The generator's rewrite and the textbook's, and whether either changes anything.
    pub fn rewritten(&self, budget: &Budget) -> (String, bool) {
        let compiled = &self.generated.compiled;
        let by_textbook =
            rewritten::by_textbook(&self.subject.grammar, wanted_k(&self.generated), budget);
        let changes = !matches!(by_textbook, Ok(None))
            || compiled.parser.as_ref().is_some_and(|parser| !parser.rewrites.is_empty());
        let (rules, analysis) = match &by_textbook {
            Ok(Some(it)) => (it.rules.as_str(), it.analysis.as_str()),
            Ok(None) => ("<p>There is no left recursion to remove, and no shared prefix.</p>", ""),
            Err(_) => {
                ("<p>It is too large to show; <code>foresee transform</code> prints it.</p>", "")
            }
        };
        let html = format!(
            "<div class=\"rewrites\"><div><h3>The generator's rewrite</h3>{}</div>\
             <div><h3>The textbook's rewrite</h3>{rules}</div></div>{analysis}",
            rewritten::by_generator(compiled, &self.remarks),
        );
        (html, changes)
    }

    /// The tree of the rules as written, or the errors. A refused grammar may give two trees.
    pub fn tree(&self, input: &Source, budget: &Budget) -> Outcome<String> {
        let (generated, grammar) = (&self.generated, &self.subject.grammar);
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
                .map(|it| it.diagnostic().report("input", &input.text) + "\n");
            return Ok(format!("<pre>{}</pre>", html::escape(&errors.collect::<String>())));
        }
        let (labels, children) =
            show::parsed::labelled(&generated.compiled.grammar, &parsed, budget)?;
        figures(
            &[Picture { labels: labels.iter().map(String::as_str).collect(), children }],
            budget,
        )
    }

    /// The textbook's machine runs where a table as written is enough, or where there is no parser.
    /// `error` is the input's first, if it has any.
    pub fn stepper(
        &self,
        input: &Source,
        error: Option<&InputError>,
        budget: &Budget,
    ) -> Outcome<Stepper> {
        let (generated, written) = (&self.generated, &self.written);
        let (lowered, parser) = (&generated.compiled.grammar, generated.compiled.parser.as_ref());
        let word = self.subject.terminals_in(input);
        if parser.is_some() && (written.deciding().is_none() || word.is_err()) {
            return self.replayed(input, budget);
        }
        let analysis = written.deciding().unwrap_or(&written.strong);
        let Analysis { grammar, sets, table, k, .. } = analysis;
        let texts = self.subject.texts_in(input)?;
        let mut walk = Walk::predictive(grammar, sets, table, *k, &word?, texts, budget)?;
        // Outside a course, the rows of the table have names that the author never wrote.
        if let (Some(error), Some(last)) = (error, walk.steps.last_mut())
            && !generated.written.is_textbook
            && matches!(last.action, Move::NoEntry(..) | Move::Mismatch(_))
        {
            last.text.clone_from(&error.message);
        }
        let marks = |row: usize| {
            let Some(rule) = lowered.rules.get(written.rule_of(row)) else { return Vec::new() };
            let row =
                parser.and_then(|parser| parser.rules.iter().position(|it| it.name == rule.name));
            row.map(|it| format!("row-{it}"))
                .into_iter()
                .chain([format!("node-{}", rule.owner.index())])
                .collect()
        };
        let next = if *k == 1 { "token".to_owned() } else { format!("{k} tokens") };
        let mut note =
            format!("The rule on top of the stack picks the row, and the next {next} the column.");
        if written.by_context.is_some() {
            note += " A rule has a row for each context that it stands in.";
        }
        stepper(&walk, analysis, &marks, ("clash", &note), budget)
    }

    /// The moves of the generated parser, on the rules that it runs.
    fn replayed(&self, input: &Source, budget: &Budget) -> Outcome<Stepper> {
        let generated = &self.generated;
        let parser = generated.compiled.parser.as_ref().ok_or(Failure::Reported)?;
        let replay = Replay::new(generated, &generated.interpreter()?, 0, input, budget)?;
        let marks = |rule: usize| {
            let owner = parser.rules.get(rule).map(|it| format!("node-{}", it.owner.index()));
            owner.into_iter().chain([format!("row-{rule}")]).collect()
        };
        let fixed = parser.rules.iter().filter(|rule| !rule.decision.searches());
        let needed = fixed.map(|rule| rule.decision.lookahead()).max();
        let k = wanted_k(generated).or(needed.filter(|_| generated.written.is_textbook));
        let rewritten =
            Analysis::or_for_one_token(&replay.grammar, k.unwrap_or(1), budget, &budget.tenth())?;
        let mut note = match parser.rewrites.is_empty() {
            true => "The parser runs on the rules as written.".to_owned(),
            false => "The parser runs on the rewritten rules.".to_owned(),
        };
        if rewritten.conflict_count() > 0 {
            note +=
                " In a purple cell it looks further ahead, at operator levels or at a preference.";
        }
        stepper(&replay.walk, &rewritten, &marks, ("deeper", &note), budget)
    }
}

/// Trees side by side, with numbers if there are several.
fn figures(pictures: &[Picture], budget: &Budget) -> Outcome<String> {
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
    let grammar = &analysis.grammar;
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
            column: walk.lookahead(step, analysis.k).and_then(|it| analysis.column(&it)),
            marks,
            ..made
        }
    });
    let panels = format!(
        "<div class=\"panel\"><h3>Tree</h3>{}</div><div class=\"panel\" id=\"cells\"><h3>LL({}) table</h3>{}<p>{note}</p></div>",
        tree::svg(&nodes, "id=\"tree\"", budget)?,
        analysis.k,
        analysis.table_html(crowded, true, budget)?,
    );
    let start = [entry(&Symbol::of_rule(grammar.start()))];
    Ok(Stepper::new(
        &start,
        &walk.tokens,
        analysis.k,
        Some("$"),
        &steps.collect::<Vec<_>>(),
        &panels,
    ))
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
