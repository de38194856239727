//! The grammar that a textbook command works on.

use super::Source;
use crate::failure::{Failure, Outcome};
use crate::interpreter::lexing::Tokenizer;
use crate::show;
use crate::textbook::grammar::{Grammar, Terminal, Word};
use crate::textbook::lowered::{self, Plain};
use crate::textbook::properties::{self, Shortest};
use foresee_generator::diagnostic::{Diagnostic, Location};
use foresee_generator::lexer::{self, Lexer};
use foresee_generator::lower::{self, TokenId};
use foresee_generator::syntax;
use std::collections::HashMap;
use std::ops::Range;

pub struct Subject {
    pub grammar: Grammar,
    /// The grammar's own lexer, and the terminal for each of its tokens. Without one, the input
    /// names the terminals.
    lexer: Option<(Tokenizer, HashMap<TokenId, Terminal>)>,
}

impl Subject {
    /// Plain BNF is taken as it is, and all else is lowered. A course grammar may have a rule that derives
    /// nothing, or repeat what can be empty.
    pub fn from_written(written: &syntax::Grammar, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let has_lexer = !super::input_names_terminals(written);
        if let Some(grammar) = Grammar::from_bnf(written).filter(|_| !has_lexer) {
            return Self { grammar, lexer: None };
        }
        let mut found = Vec::new();
        let mut lowered = lower::lower(written, &mut found);
        found.retain(|it| !(it.is_error() && written.is_textbook && lowered.is_whole));
        diagnostics.append(&mut found);
        let lexer = has_lexer.then(|| lexer::build(&mut lowered, diagnostics));
        let mut subject = Self::from_lowered(&lowered, lexer.flatten().as_ref());
        lowered::drop_lookahead_helpers(&lowered, &mut subject.grammar);
        subject
    }

    pub fn from_lowered(grammar: &lower::Grammar, lexer: Option<&Lexer>) -> Self {
        let tokenizer = lexer.and_then(|lexer| Tokenizer::of(grammar, lexer).ok());
        let Plain { grammar, terminals } = lowered::as_written(grammar);
        Self { grammar, lexer: tokenizer.map(|tokenizer| (tokenizer, terminals)) }
    }

    pub fn start_from(&mut self, name: &str) -> Outcome {
        let rule = self.grammar.rules.iter().position(|rule| rule.name == name);
        let unknown = || Failure::Unable(format!("the grammar has no rule `{name}` to start from"));
        self.grammar.entries = vec![rule.ok_or_else(unknown)?];
        Ok(())
    }

    /// The terminal of each token, if the rules use it, and its bytes.
    pub fn tokens_in(&self, source: &Source) -> Outcome<Vec<(Option<Terminal>, Range<usize>)>> {
        let Some((tokenizer, terminals)) = &self.lexer else {
            let word = source.cut_with_places(self.grammar.terminals.iter().enumerate(), "grammar");
            let word = word.map_err(|error| source.reject(error))?.into_iter();
            return Ok(word.map(|(index, place)| (Some(index as Terminal), place)).collect());
        };
        let tokens = source.tokens(tokenizer)?.into_iter();
        let terminal = |kind: u16| terminals.get(&TokenId(kind.into())).copied();
        Ok(tokens.map(|token| (terminal(token.kind), token.start..token.end)).collect())
    }

    pub fn terminals_in(&self, source: &Source) -> Outcome<Word> {
        let word = self.tokens_in(source)?.into_iter().map(|(terminal, Range { start, end })| {
            terminal.ok_or_else(|| {
                let text: String = source.text[start..end].chars().take(40).collect();
                let message =
                    format!("`{}` is no token that the grammar's rules use", text.escape_debug());
                source.reject(Diagnostic::error(Location::Bytes { start, end }, message))
            })
        });
        word.collect()
    }

    /// The text of each token, or the name of its terminal if that is blank.
    pub fn texts_in(&self, source: &Source) -> Outcome<Vec<String>> {
        let texts = self.tokens_in(source)?.into_iter().map(|(terminal, place)| {
            let name = || Some(self.grammar.terminals[terminal? as usize].clone());
            show::excerpt(&source.text[place]).or_else(name).unwrap_or_default()
        });
        Ok(texts.collect())
    }

    /// About useless rules, whose empty sets and rows would otherwise look like a mistake.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        let (grammar, shortest) = (&self.grammar, Shortest::new(&self.grammar));
        let useful = properties::useful(grammar, &shortest);
        let useless = (0..grammar.rules.len()).filter(|&rule| !useful[rule]);
        let (unreached, barren): (Vec<_>, Vec<_>) =
            useless.partition(|&rule| shortest.is_productive(rule));
        for (rules, fault) in
            [(barren, "no string of terminals is derived from"), (unreached, "no sentence needs")]
        {
            if !rules.is_empty() {
                warnings.push(format!("{fault} {}", grammar.show_rules(&rules)));
            }
        }
        warnings
    }
}
