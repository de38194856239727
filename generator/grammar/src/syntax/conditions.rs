//! `#[cfg]` and `#[cfg_attr]`. What is turned off is read like all else, and then left out.

use super::attributes::{Attribute, take_all};
use super::cursor::{Cursor, Read};
use super::{CfgOption, Reader};
use crate::collect::CollectVec;
use crate::diagnostic::Diagnostic;
use proc_macro2::Delimiter;

/// Whether a condition holds, or an option that it depends on and of which there is no telling.
type Truth = Result<bool, Diagnostic>;

impl Reader<'_> {
    /// Takes out each `#[cfg]`, and tells whether all hold.
    pub(super) fn is_on(&mut self, attributes: &mut Vec<Attribute>) -> bool {
        let mut truths = Vec::new();
        for mut cfg in take_all(attributes, &["cfg"]) {
            let truth = cfg.argument(|inside| {
                let truth = self.condition(inside)?;
                inside.eat(",");
                Ok(truth)
            });
            truths.push(truth.and_then(|truth| cfg.rest.end().and(truth)));
        }
        self.settle(unless_any(truths, false))
    }

    /// The attribute, or those that a `#[cfg_attr]` stands for.
    pub(super) fn expand(
        &mut self,
        mut attribute: Attribute,
        all: &mut Vec<Attribute>,
    ) -> Read<()> {
        if attribute.name.text != "cfg_attr" {
            all.push(attribute);
            return Ok(());
        }
        let is_setting = attribute.is_setting;
        attribute.argument(|inside| {
            let truth = self.condition(inside)?;
            let holds = self.settle(truth);
            while inside.eat(",") && !inside.is_done() {
                let start = inside.position();
                let part = inside.take_until(",");
                let inner = Attribute::new(part, inside.since(start), is_setting)?;
                if holds {
                    self.expand(inner, all)?;
                }
            }
            Ok(())
        })
    }

    fn settle(&mut self, truth: Truth) -> bool {
        truth.map_err(|error| self.give_up(error)).unwrap_or(true) || self.host.keeps_all()
    }

    fn condition(&mut self, cursor: &mut Cursor) -> Read<Truth> {
        let start = cursor.position();
        let name = cursor.name("a condition, such as `unix` or `feature = \"name\"`")?;
        if let Some(mut inside) = cursor.enter(Delimiter::Parenthesis) {
            let mut parts = Vec::new();
            while !inside.is_done() {
                parts.push(self.condition(&mut inside)?);
                if !inside.eat(",") && !inside.is_done() {
                    return Err(inside.expected("`,`"));
                }
            }
            let error = |message: &str| Err(Diagnostic::error(name.location, message));
            return match (name.text.as_str(), parts.len()) {
                ("all", _) => Ok(unless_any(parts, false)),
                ("any", _) => Ok(unless_any(parts, true)),
                ("not", 1) => Ok(parts.remove(0).map(|holds| !holds)),
                ("not", _) => error("`not` takes one condition"),
                _ => error("expected `all`, `any` or `not`"),
            };
        }
        let value = cursor.eat("=").then(|| cursor.string("a string")).transpose()?;
        if let (Ok(holds), None) = (name.text.parse(), &value) {
            return Ok(Ok(holds));
        }
        let tokens = cursor.taken_since(start).iter().collect_tokens();
        let option = CfgOption { name: name.text, value: value.map(|it| it.text), tokens };
        Ok(self.host.is_set(&option).ok_or_else(|| {
            let message = format!("a build script cannot tell whether `{option}` is set");
            Diagnostic::error(cursor.since(start), message)
                .note("Cargo does not pass it on, and uses one output whether it is set or not")
                .help("use a feature, or put the grammar in `foresee::grammar!`")
        }))
    }
}

/// `decisive` if one of them is, whatever the others are; else its opposite.
fn unless_any(truths: Vec<Truth>, decisive: bool) -> Truth {
    if truths.iter().any(|truth| truth.as_ref().is_ok_and(|&holds| holds == decisive)) {
        return Ok(decisive);
    }
    truths.into_iter().find(Result::is_err).unwrap_or(Ok(!decisive))
}
