//! What the JSON parsers ask of the heap.

use crate::json::foresee::{descent, outline, table};
use crate::json::value::Value;
use crate::json::{TO_TREES, TO_VALUES};
use crate::report::{Bound::AtMost, Targets, print_table, row};
use crate::{Outcome, heap, inputs};

pub fn measure(targets: &mut Targets) -> Outcome {
    let texts = inputs::JSON_NAMES.map(inputs::json).into_iter().collect::<Outcome<Vec<_>>>()?;
    let rows = TO_VALUES.iter().chain(TO_TREES).map(|contender| {
        let usages = texts.iter().map(|text| heap::usage(contender, text));
        let cells =
            usages.map(|used| format!("{} / {:.2}", used.blocks, used.peak_bytes as f64 / 1e6));
        row(contender.name, cells)
    });
    let header = [&["parser"], &inputs::JSON_NAMES[..]].concat();
    print_table("JSON, in allocations / peak MB", &header, &rows.collect::<Vec<_>>());

    let (mut extra_blocks, mut bytes_an_entry) = (0, 0_f64);
    for text in &texts {
        let value = descent::parse_value(text).map_err(|error| error.to_string())?;
        extra_blocks += heap::usage(&TO_VALUES[0], text).blocks - blocks(&value);

        let outline = outline(&table::parse_value_tree(text).0);
        let entries = outline.tokens.len() + outline.nodes.len() + 1;
        let bytes = heap::usage(&TO_TREES[0], text).kept_bytes;
        bytes_an_entry = bytes_an_entry.max(bytes as f64 / entries as f64);
    }
    targets.judge("descent's allocations beyond the value's", extra_blocks as f64, AtMost(0.0), "");
    targets.judge("a tree's bytes for a token or node", bytes_an_entry, AtMost(16.0), "");
    Ok(())
}

/// The allocations that a value needs: one for each vector that is not empty.
fn blocks(value: &Value) -> usize {
    match value {
        Value::Array(items) => items.len().min(1) + items.iter().map(blocks).sum::<usize>(),
        Value::Object(members) => {
            members.len().min(1) + members.iter().map(|(_, value)| blocks(value)).sum::<usize>()
        }
        _ => 0,
    }
}
