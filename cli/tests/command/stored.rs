//! Files of earlier releases keep their meaning, and scripts keep their flags and JSON keys.

use crate::call::{command, textbook};
use serde_json::Value;

/// `new` without the keys that `old` lacks.
fn without_new_keys(new: &Value, old: &Value) -> Value {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            let kept = new.iter().filter_map(|(key, it)| Some((key, it, old.get(key)?)));
            kept.map(|(key, new, old)| (key, without_new_keys(new, old))).collect()
        }
        (Value::Array(new), Value::Array(old)) if new.len() == old.len() => {
            new.iter().zip(old).map(|(new, old)| without_new_keys(new, old)).collect()
        }
        _ => new.clone(),
    }
}

#[test]
fn files_of_both_releases_give_the_answers_that_they_gave() {
    let calls = Vec::from_iter(include_str!("../stored/answers.jsonl").lines());
    assert_eq!(calls.len(), 23);
    for call in calls {
        let call: Value = serde_json::from_str(call).unwrap();
        let arguments = format!("{} --json", call["arguments"].as_str().unwrap());
        let output =
            command(&arguments).current_dir(textbook().join("../stored")).output().unwrap();
        let context = format!("{arguments}\n{}", String::from_utf8_lossy(&output.stderr));
        assert_eq!(call["status"], output.status.code().unwrap(), "{context}");
        let answer = serde_json::from_slice(&output.stdout).expect(&context);
        assert_eq!(without_new_keys(&answer, &call["answer"]), call["answer"], "{context}");
    }
}
