//! What is laid over the plain tokens: reserved and soft keywords, line ends, indentation and adjacency.

use super::Tokens;
use crate::collect::{CollectVec, PushAll};
use crate::diagnostic::Diagnostic;
use crate::hash::Set;
use crate::lower::mistakes::unknown;
use crate::lower::{Contextual, Indentation, LineEnds, Role, Token, TokenId};
use crate::syntax::{self, Element, ElementKind};

impl Tokens<'_> {
    /// The token that a setting or a `reserved` names.
    fn listed(&self, element: &Element, diagnostics: &mut Vec<Diagnostic>) -> Option<TokenId> {
        let message = match self.find(&element.kind) {
            Some(token) if self.all[token.index()].role != Role::Skipped => return Some(token),
            Some(_) => format!("`{}` is skipped text, not a token", element.written(&[])),
            None => format!("the grammar has no token `{}`", element.written(&[])),
        };
        diagnostics.push(Diagnostic::error(element.location, message));
        None
    }

    /// A word that no rule uses is a token all the same, so that it is no name.
    pub(super) fn read_reserved(&mut self, diagnostics: &mut Vec<Diagnostic>) {
        let words = &self.written.reserved;
        words.iter().for_each(|word| self.mention(word, diagnostics));
        let reserved = words.iter().filter_map(|word| self.listed(word, diagnostics)).collect_vec();
        self.contextual = self.written.settings.contextual.map(|location| Contextual {
            reserved,
            has_contests: false,
            location,
        });
    }

    pub(super) fn read_line_ends(&mut self, diagnostics: &mut Vec<Diagnostic>) {
        let Some(syntax::LineEnds { ending, after }) = &self.written.settings.line_ends else {
            return;
        };
        let ending = self.listed(ending, diagnostics);
        // A language's list may well have words that a grammar for part of it lacks.
        let after = after.iter().filter_map(|it| match &it.kind {
            ElementKind::Literal(_)
                if self.find(&it.kind).is_none() && !self.written.incomplete =>
            {
                let message = format!("no rule has the token `{}`", it.written(&[]));
                diagnostics.push(Diagnostic::warning(it.location, message));
                None
            }
            _ => self.listed(it, diagnostics),
        });
        let after = after.collect_vec();
        self.line_ends = ending.map(|ending| LineEnds { ending, after });
    }

    pub(super) fn read_soft_keywords(&mut self, diagnostics: &mut Vec<Diagnostic>) {
        for soft in &self.written.soft_keywords {
            let Some(&name) = self.by_name.get(&soft.token.text) else {
                diagnostics.push_all(unknown(self.written, "token", &soft.token, self.names()));
                continue;
            };
            let target = &self.all[name.index()];
            let has_value = self.outside.iter().any(|it| it.token == name && it.value.is_some());
            if target.literal.is_some() || target.role == Role::Skipped || has_value {
                let message = format!("a soft keyword cannot stand for `{}`", target.written);
                let help = "name the token of your identifiers: one that is not a literal, is not skipped and yields its text";
                diagnostics.push(Diagnostic::error(soft.token.location, message).help(help));
                continue;
            }
            for word in &soft.words {
                match self.find(&ElementKind::Literal(word.text.clone())) {
                    Some(keyword) if self.all[keyword.index()].reads_as.contains(&name) => {}
                    Some(keyword) => self.all[keyword.index()].reads_as.push(name),
                    None if soft.allow_unused || self.written.incomplete => {}
                    None => diagnostics.push(Diagnostic::warning(
                        word.location,
                        format!("the soft keyword `{}` is never used", word.text),
                    )),
                }
            }
        }
    }

    pub(super) fn read_indentation(&mut self, diagnostics: &mut Vec<Diagnostic>) {
        let Some(syntax::Indentation { location, brackets }) = &self.written.settings.indentation
        else {
            return;
        };
        let brackets = if let Some(pairs) = brackets {
            let mut find = |element| self.listed(element, diagnostics);
            pairs
                .iter()
                .filter_map(|(opening, closing)| find(opening).zip(find(closing)))
                .collect_vec()
        } else {
            let find = |text: &str| self.find(&ElementKind::Literal(text.to_owned()));
            [("(", ")"), ("[", "]"), ("{", "}")]
                .into_iter()
                .filter_map(|(opening, closing)| find(opening).zip(find(closing)))
                .collect_vec()
        };
        let (newline, indent, dedent) =
            (self.by_name["NEWLINE"], self.by_name["INDENT"], self.by_name["DEDENT"]);
        self.indentation =
            Some(Indentation { newline, indent, dedent, brackets, location: *location });
    }

    pub fn adjacent_form(&mut self, plain: TokenId) -> TokenId {
        if let Some(&known) = self.adjacent.get(&plain) {
            return known;
        }
        let Token { written, display, variant, location, .. } = self.all[plain.index()].clone();
        let (written, display) =
            (format!("~ {written}"), format!("{display} with no space before it"));
        let id = self.add(
            &written,
            &display,
            &format!("Adjacent{variant}"),
            Role::Adjacent(plain),
            location,
        );
        self.adjacent.insert(plain, id);
        id
    }

    /// An adjacent token stands for all that its plain form does, adjacent or not.
    pub(super) fn link_adjacent_forms(&mut self) {
        let plain_tokens = (0..self.all.len())
            .map(TokenId::new)
            .filter(|id| !self.all[id.index()].role.is_internal());
        let with_forms: Set<_> = self.adjacent.keys().copied().collect();
        for plain in plain_tokens.collect_vec() {
            let mut readings = vec![plain];
            readings.extend(&self.all[plain.index()].reads_as);
            if readings.iter().any(|reading| with_forms.contains(reading)) {
                let forms = readings[1..]
                    .iter()
                    .filter_map(|reading| self.adjacent.get(reading).copied())
                    .collect_vec();
                let form = self.adjacent_form(plain);
                self.all[form.index()].reads_as = [readings, forms].concat();
            }
        }
    }
}
