//! The conformance cases in `tests/cases`. Its README gives their format.

use crate::outside::is_installed;
use crate::support::{last_answer, last_answer_in, project_path};
use oolam::Session;
use serde_json::{Value, json};
use std::collections::{BTreeSet, HashMap};

struct Case<'a> {
    language: &'a str,
    engine: &'a str,
    input: &'a str,
}

fn check_file(name: &str) {
    let text = std::fs::read_to_string(project_path(&format!("tests/cases/{name}.jsonl"))).unwrap();
    let mut failures = Vec::new();
    for line in text.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let (language, input) = (case["lang"].as_str().unwrap(), case["input"].as_str().unwrap());
        let default =
            if language.starts_with("while") { json!(["fast"]) } else { json!(["small", "big", "fast"]) };
        for engine in case.get("engines").unwrap_or(&default).as_array().unwrap() {
            let run = Case { language, engine: engine.as_str().unwrap(), input };
            let (answer, expect) = (run.answer(input), case["expect"].as_object().unwrap());
            let should_succeed = ["error", "not-error", "ok"].iter().all(|key| !expect.contains_key(*key));
            if answer["ok"] != should_succeed
                || expect.iter().any(|(key, expected)| !run.agrees(&answer, key, expected))
            {
                failures
                    .push(format!("{} on {engine}: expected {}, got {answer}", case["name"], case["expect"]));
            }
        }
    }
    assert!(!text.is_empty() && failures.is_empty(), "{}", failures.join("\n"));
}

impl Case<'_> {
    fn answer(&self, input: &str) -> Value {
        let mut session = Session::default();
        session.run(&format!(":lang {}\n:engine {}", self.language, self.engine));
        last_answer_in(&mut session, input)
    }

    fn agrees(&self, answer: &Value, key: &str, expected: &Value) -> bool {
        let text = |value: &Value| value.as_str().unwrap_or_default().to_string();
        match key {
            "type" => {
                let [actual, expected] = [&answer["type"], expected]
                    .map(|ty| renamed(&text(ty), |_, word| word.starts_with('\'')));
                last_answer(&format!(":equiv {actual}, {expected}"))["value"] == "true"
            }
            "term" => {
                let reprinted = self.answer(&format!(":set strategy name\n{}", text(expected)));
                let [actual, expected] = [answer, &reprinted]
                    .map(|answer| renamed(&text(&answer["value"]), |before, _| before == "lambda"));
                actual == expected
            }
            "steps" => self.engine != "small" || answer["steps"] == *expected,
            "rules" => {
                let names = |step: &Value| {
                    step["rules"].as_array().unwrap().iter().map(text).collect::<Vec<_>>().join(", ")
                };
                self.answer(&format!(":trace {}", self.input))["trace"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(names)
                    .collect::<Value>()
                    == *expected
            }
            "tree" => rule_tree(&answer["derivation"]) == *expected,
            "outcomes" => {
                let set = |outcomes: &Value| {
                    outcomes.as_array().into_iter().flatten().map(Value::to_string).collect::<BTreeSet<_>>()
                };
                set(&answer["outcomes"]) == set(expected)
            }
            "verdicts" | "reasons" => {
                let field = |mark: &Value| mark.get(key.trim_end_matches('s')).cloned();
                answer["marks"].as_array().into_iter().flatten().filter_map(field).collect::<Value>()
                    == *expected
            }
            "not-error" => answer["error"] != *expected,
            "not-value" => answer["value"] != *expected,
            "warns" => answer.get("warnings").is_some() == *expected,
            _ => answer[key] == *expected,
        }
    }
}

pub fn rule_tree(node: &Value) -> Value {
    std::iter::once(node["rule"].clone())
        .chain(node["premises"].as_array().into_iter().flatten().map(rule_tree))
        .collect()
}

/// Numbers the words that `is_bound(word before, word)` picks, in order of appearance.
fn renamed(text: &str, is_bound: impl Fn(&str, &str) -> bool) -> String {
    let in_word = |c: char| c.is_alphanumeric() || c == '\'';
    let (mut names, mut before, mut result) = (HashMap::new(), "", String::new());
    for piece in text.split_inclusive(|c| !in_word(c)) {
        let word = piece.trim_end_matches(|c| !in_word(c));
        if is_bound(before, word) {
            let fresh = format!("'v{}", names.len());
            names.entry(word).or_insert(fresh);
        }
        result += names.get(word).map_or(word, String::as_str);
        result += &piece[word.len()..];
        before = word;
    }
    result
}

macro_rules! case_files {
    ($($test:ident: $file:literal,)*) => {
        $(#[test]
        fn $test() {
            check_file($file);
        })*
    };
}

case_files! {
    calculi: "calculi",
    random_programs: "random",
    session: "session",
    reconstruction: "reconstruction",
    classes: "classes",
    inference: "inference",
    state: "state",
    derivations: "derivations",
    mended: "mended",
    while_family: "while",
    pure_lambda_calculus: "lambda",
}

#[test]
fn hoare_logic() {
    if is_installed("z3") {
        check_file("hoare");
        check_file("coursework");
        check_file("work");
    }
}
