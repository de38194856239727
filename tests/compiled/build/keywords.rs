//! A grammar with thousands of keywords that differ only in their middles.

use foresee_generator::Builder;
use std::fs;
use std::path::Path;

pub fn write(out: &Path) {
    let keywords: Vec<_> = (0..2500).map(|number| format!("\"reg_{number:04}_ctl\"")).collect();
    let (file, keywords) = (out.join("keywords.foresee"), keywords.join(" | "));
    let text = format!(
        "pub is_keyword -> bool = keyword => {{ true }} | r\"[a-z_0-9]+\" => {{ false }};
        keyword = {keywords};"
    );
    fs::write(&file, text).unwrap();
    Builder::new().build_file(file).unwrap();
}
