//! The patterns that others may name.

use crate::collect::PushAll;
use crate::diagnostic::Diagnostic;
use crate::hash::Map;
use crate::lower::Fragment;
use crate::lower::mistakes::duplicate;
use crate::syntax::{self, Name, Pattern};

pub(super) fn collect(
    written: &syntax::Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Fragment> {
    let new = |name: &Name, text: &Name, is_regex| Fragment {
        name: name.text.clone(),
        text: text.text.clone(),
        is_regex,
        is_token: true,
        allow_unused: false,
        location: text.location,
    };
    let (mut all, mut places) = (Vec::new(), Map::default());
    for syntax::Fragment { name, text, is_regex, allow_unused } in &written.fragments {
        match places.insert(&name.text, name.location) {
            Some(first) => diagnostics.push(duplicate(&name.text, name.location, first)),
            None => all.push(Fragment {
                is_token: false,
                allow_unused: *allow_unused || written.incomplete,
                ..new(name, text, *is_regex)
            }),
        }
    }
    all.push_all(written.tokens.iter().filter_map(|it| match (&it.name, &it.pattern) {
        (Some(name), Pattern::Literal(text)) => Some(new(name, text, false)),
        (Some(name), Pattern::Regex(text)) => Some(new(name, text, true)),
        _ => None,
    }));
    all
}
