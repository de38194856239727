//! The choice of an entry point from outside the grammar.

use crate::spelling::closest;
use crate::syntax::Grammar;

/// Makes this rule the only entry point, or says why it cannot.
pub fn start_from(grammar: &mut Grammar, name: &str) -> Result<(), String> {
    let names =
        || grammar.rules.iter().filter(|it| it.parameters.is_empty()).map(|it| &*it.name.text);
    let spelt = names().find(|it| grammar.names_ignore_case && it.eq_ignore_ascii_case(name));
    let name = &spelt.unwrap_or(name).to_owned();
    if !grammar.incomplete && names().all(|it| it != name) {
        let hint = closest(name, names()).map(|it| format!("; did you mean `{it}`?"));
        return Err(format!(
            "the grammar has no rule `{name}` to start from{}",
            hint.unwrap_or_default()
        ));
    }
    for rule in &mut grammar.rules {
        if rule.name.text == *name {
            rule.visibility.get_or_insert_with(|| quote::quote!(pub));
        } else if rule.visibility.take().is_some() {
            rule.allow_unused = true;
        }
    }
    Ok(())
}
