//! Gives each comment to the item or alternative that it stands above, beside or in.

use foresee_generator::diagnostic::Location;
use foresee_generator::files::Sources;
use foresee_generator::notations::offset;
use std::collections::HashMap;

#[derive(PartialEq, Eq, Hash)]
enum Anchor {
    First,
    Above(usize),
    Beside(usize),
    Last,
}

/// Their lines, in foresee's notation.
pub struct Comments(HashMap<Anchor, Vec<String>>);

impl Comments {
    /// Each place is the start of an item or an alternative, and its last part.
    pub fn new(comments: &[Location], places: &[[Location; 2]], sources: &Sources) -> Self {
        let end = |last| sources.find(last).map_or(0, |(file, bytes)| file.base + bytes.end);
        let mut places: Vec<_> =
            places.iter().map(|&[first, last]| offset(first)..end(last)).collect();
        places.sort_unstable_by_key(|place| (place.start, place.end));
        let (mut all, mut heading_end) = (HashMap::<_, Vec<_>>::new(), 0);
        for &comment in comments {
            let Some((file, range)) = sources.find(comment) else { continue };
            // A course file's reader takes its settings for comments too. They are printed as settings.
            if file.text[range.clone()].starts_with("#![") {
                continue;
            }
            let (before, lines) = (&file.text[..range.start], lines(&file.text[range.clone()]));
            let is_trailing = !before.rsplit('\n').next().unwrap_or_default().trim().is_empty();
            let is_heading =
                file.base == 0 && before.get(heading_end..).is_some_and(|it| it.trim().is_empty());
            let next = places.partition_point(|place| place.start <= offset(comment));
            let anchor = match (places[..next].last(), places.get(next)) {
                _ if is_heading => {
                    heading_end = range.end;
                    Anchor::First
                }
                (Some(place), _) if place.contains(&offset(comment)) => Anchor::Above(place.start),
                (Some(place), _) if is_trailing && place.start >= file.base && lines.len() == 1 => {
                    Anchor::Beside(place.start)
                }
                (_, Some(place)) => Anchor::Above(place.start),
                (_, None) => Anchor::Last,
            };
            let known = all.entry(anchor).or_default();
            let is_apart = before[before.trim_end().len()..].matches('\n').count() > 1;
            known.extend((is_apart && !known.is_empty()).then(String::new));
            known.extend(lines);
        }
        Self(all)
    }

    pub fn first(&mut self) -> Vec<String> {
        self.take(&Anchor::First)
    }

    pub fn above(&mut self, location: Location) -> Vec<String> {
        self.take(&Anchor::Above(offset(location)))
    }

    /// What ends the line, with a blank before it.
    pub fn beside(&mut self, location: Location) -> String {
        self.take(&Anchor::Beside(offset(location))).iter().flat_map(|it| [" ", it]).collect()
    }

    pub fn last(&mut self) -> Vec<String> {
        self.take(&Anchor::Last)
    }

    fn take(&mut self, anchor: &Anchor) -> Vec<String> {
        self.0.remove(anchor).unwrap_or_default()
    }
}

fn lines(comment: &str) -> Vec<String> {
    let block = ["/*", "(*"].iter().find_map(|opening| comment.strip_prefix(opening));
    let inside = match block {
        Some(rest) => rest.trim_end_matches(['/', ')']).trim_matches('*').trim(),
        None => comment.trim_start_matches(|c| comment.starts_with(c) && c != ' '),
    };
    let line = |text: &str| {
        let text = block.and(text.trim_start().strip_prefix('*')).unwrap_or(text);
        // The blank also keeps a `/` or a `!` from making a doc comment.
        format!("// {}", text.strip_prefix(' ').unwrap_or(text)).trim_end().to_owned()
    };
    inside.split('\n').map(line).collect()
}
