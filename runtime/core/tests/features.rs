//! Diagnostics through serde and miette.

use foresee_core::{Diagnostic, Fix};

fn example() -> Diagnostic {
    Diagnostic {
        message: "expected `)`".into(),
        span: (3..4).into(),
        labels: vec![((1..2).into(), "never closed".into())],
        help: Some("insert `)`".into()),
        fix: Some(Fix { span: (3..3).into(), text: ")".into() }),
    }
}

#[test]
fn serde_gives_back_what_it_was_given() {
    let json = serde_json::to_value(example()).unwrap();
    assert_eq!(json["fix"], serde_json::json!({ "span": { "start": 3, "end": 3 }, "text": ")" }));
    assert_eq!(serde_json::from_value::<Diagnostic>(json).unwrap(), example());
}

#[test]
fn miette_shows_the_message_the_label_and_the_help() {
    let (report, mut shown) =
        (miette::Report::new(example()).with_source_code("f(1;"), String::new());
    miette::NarratableReportHandler::new().render_report(&mut shown, report.as_ref()).unwrap();
    assert!(
        ["expected `)`", "never closed", "insert `)`"].iter().all(|it| shown.contains(it)),
        "{shown}"
    );
}
