//! The theorems of the course as property tests, and the fuzzing of the readers.
//!
//! Programs are generated as text and run through a session, so the tests share no code with what they check.
//! `OOLAM_EFFORT=100` runs a hundred times as many cases, and `OOLAM_SEED=7` runs other ones.

mod dice;
mod fuzz;
mod generate;
mod hoare;
mod imperative;
mod lambda;
mod objects;
#[path = "../../tests/suite/outside.rs"]
mod outside;

use crate::Session;
use serde_json::Value;

/// A session that answers in JSON.
struct Oracle(Session);

impl Oracle {
    /// Whatever runs longer than 3000 steps ends in a `limit` error.
    fn new(language: impl std::fmt::Display, engine: &str) -> Oracle {
        let mut oracle = Oracle(Session::default());
        oracle
            .accepted(&format!(":lang {language}\n:engine {engine}\n:set max-steps 3000\n:set values full"));
        oracle
    }

    /// The answer to the last phrase of `text`.
    fn ask(&mut self, text: &str) -> Value {
        let answers = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| self.0.run(text)));
        let answers = answers.unwrap_or_else(|_| panic!("oolam panics on\n{text}"));
        let json = answers.last().expect("there is an answer").json();
        // The only fault that valid JSON can have is to be too deep for `serde_json`.
        serde_json::from_str(json).unwrap_or_else(|error| {
            assert!(error.to_string().contains("recursion limit"), "{json}");
            serde_json::json!({ "ok": false, "error": "limit" })
        })
    }

    #[track_caller]
    fn accepted(&mut self, text: &str) -> Value {
        let answer = self.ask(text);
        assert!(answer["ok"] == true, "{text}\n{answer}");
        answer
    }

    #[track_caller]
    fn holds(&mut self, question: &str) -> bool {
        self.accepted(question)["value"] == "true"
    }
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// Asserts that the answers agree, but for step counts and for those that ran out of steps.
/// Returns whether there were two to compare.
#[track_caller]
fn assert_agreement(program: &str, answers: impl IntoIterator<Item = Value>) -> bool {
    let mut answers: Vec<Value> = answers.into_iter().filter(|answer| answer["error"] != "limit").collect();
    answers.iter_mut().for_each(|answer| _ = answer.as_object_mut().unwrap().shift_remove("steps"));
    for pair in answers.windows(2) {
        assert!(pair[0] == pair[1], "{program}\n{}\n{}", pair[0], pair[1]);
    }
    answers.len() > 1
}
