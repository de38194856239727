//! What a report holds. `.ci/steps/report.sh` steps through one in a browser.

use crate::call::{foresee, read_scratch, scratch};
use serde_json::Value;

fn report(file: &str, arguments: &str, status: i32) -> String {
    let page = scratch(file, "");
    foresee(&format!("report {arguments} -o {page}")).says(status, &[]);
    read_scratch(&page)
}

fn walk(page: &str) -> Value {
    let data = page.split("id=\"walk\">").nth(1).unwrap().split("</script>").next().unwrap();
    serde_json::from_str(data).unwrap()
}

fn bracketed(walk: &Value, node: &Value) -> String {
    let node = &walk["nodes"][node.as_u64().unwrap() as usize];
    let children: Vec<_> =
        node["children"].as_array().unwrap().iter().map(|child| bracketed(walk, child)).collect();
    let label = node["label"].as_str().unwrap();
    if children.is_empty() { label.to_owned() } else { format!("{label}({})", children.join(" ")) }
}

#[test]
fn a_left_recursive_grammar_grows_its_tree_as_written() {
    let page = report("expression.html", "expression.bnf --text id+id+id", 0);
    assert!(page.contains("left recursion becomes a loop") && page.contains("<b>fn</b> e("));
    assert!(!page.contains("src=") && !page.contains("href=\"http") && !page.contains("url("));
    let walk = walk(&page);
    assert_eq!(bracketed(&walk, &walk["roots"][0]), "E(E(E(T(F(id))) + T(F(id))) + T(F(id)))");
}

#[test]
fn operators_and_soft_keywords_are_replayed() {
    let text = r#"skip " "; token NAME = r"[a-z]+"; soft "neg" as NAME;
        pub e = #[left(1)] e "+" e | #[left(2)] e "*" e | "neg" "!" | NAME;"#;
    let walk = walk(&report(
        "operators.html",
        &format!("{} --text 'a * neg + b'", scratch("operators.foresee", text)),
        0,
    ));
    assert_eq!(bracketed(&walk, &walk["roots"][0]), "e(e(e(a) * e(neg)) + e(b))");
    let height =
        walk["steps"].as_array().unwrap().iter().fold(1, |height, step| {
            match step["kind"].as_str() {
                Some("expand") => height + step["push"].as_array().unwrap().len() - 1,
                Some("match") => height - 1,
                _ => height,
            }
        });
    assert_eq!(height, 0);
}

#[test]
fn a_refused_grammar_or_input_still_gets_its_page() {
    let page = report("dangling.html", "dangling-else.bnf --text ibta", 1);
    assert!(page.contains("ambiguous") && page.contains("<samp>• i b t a e a</samp>"));
    for name in ["expression", "expression-ll1"] {
        let walk = walk(&report("rejected.html", &format!("{name}.bnf --text id+)"), 1));
        assert_eq!(walk["steps"].as_array().unwrap().last().unwrap()["kind"], "reject");
    }
}

#[test]
fn grammar_text_stays_text() {
    let grammar = scratch("markup.bnf", "<img> -> </script> '\"' <!-- <img> | &amp;");
    let page = report("markup.html", &format!("{grammar} --text '</script> \" <!-- &amp;'"), 0);
    assert_eq!(page.matches("</script>").count(), 2);
    assert!(!page.contains("<img") && !page.contains("<!--"));
    assert_eq!(walk(&page)["tokens"][0], "</script>");
}
