//! A session under test, and how its answers are compared.

use crate::{ErrorKind, Session};
use serde_json::Value;

/// A session that answers in JSON.
pub(super) struct Oracle(pub Session);

impl Oracle {
    /// Whatever runs longer than 3000 steps ends in a `limit` error.
    pub fn new(language: impl std::fmt::Display, engine: &str) -> Oracle {
        let mut oracle = Oracle(Session::default());
        oracle
            .accepted(&format!(":lang {language}\n:engine {engine}\n:set max-steps 3000\n:set values full"));
        oracle
    }

    /// The answer to the last phrase of `text`.
    pub fn ask(&mut self, text: &str) -> Value {
        let answers = self.0.run(text);
        assert!(
            answers.iter().all(|answer| answer.error() != Some(ErrorKind::Internal)),
            "oolam panics on\n{text}"
        );
        let json = answers.last().expect("there is an answer").json();
        // The only fault that valid JSON can have is to be too deep for `serde_json`.
        serde_json::from_str(json).unwrap_or_else(|error| {
            assert!(error.to_string().contains("recursion limit"), "{json}");
            serde_json::json!({ "ok": false, "error": "limit" })
        })
    }

    /// As [`Oracle::ask`], for a phrase that must not fail.
    #[track_caller]
    pub fn accepted(&mut self, text: &str) -> Value {
        let answer = self.ask(text);
        assert!(answer["ok"] == true, "{text}\n{answer}");
        answer
    }

    /// Whether the answer to `question` is `true`.
    #[track_caller]
    pub fn holds(&mut self, question: &str) -> bool {
        self.accepted(question)["value"] == "true"
    }
}

/// Empty if `value` is no string, as for a field that is missing.
pub(super) fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

/// Empty if `value` is no array.
pub(super) fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub(super) fn without_fields(mut answer: Value, fields: &[&str]) -> Value {
    let object = answer.as_object_mut().expect("an answer is an object");
    object.retain(|field, _| !fields.contains(&field.as_str()));
    answer
}

/// Asserts that the answers agree, but for step counts and for those that ran out of steps.
/// Returns whether there were two to compare.
#[track_caller]
pub(super) fn assert_agreement(program: &str, answers: impl IntoIterator<Item = Value>) -> bool {
    let finished = answers.into_iter().filter(|answer| answer["error"] != "limit");
    let answers: Vec<Value> = finished.map(|answer| without_fields(answer, &["steps"])).collect();
    for pair in answers.windows(2) {
        assert!(pair[0] == pair[1], "{program}\n{}\n{}", pair[0], pair[1]);
    }
    answers.len() > 1
}
