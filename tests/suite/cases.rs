//! The conformance cases in `tests/cases`. Each line of a file there is a JSON object with an input, and with
//! what is expected of the last answer to it. The README of that folder says how each key is compared.

use crate::outside::is_installed;
use crate::support::{last_answer, last_answer_in, project_path};
use oolam::Session;
use serde_json::{Map, Value};
use std::collections::{BTreeSet, HashMap};

fn check_file(name: &str) {
    let text = std::fs::read_to_string(project_path(&format!("tests/cases/{name}.jsonl"))).unwrap();
    let mut failures = Vec::new();
    for line in text.lines() {
        let json: Value = serde_json::from_str(line).unwrap();
        let language = json["lang"].as_str().unwrap();
        let input = json["input"].as_str().unwrap();
        let expect = json["expect"].as_object().unwrap();
        for engine in engines(&json, language) {
            let case = Case { language, engine, input, expect };
            let answer = case.answer_to(input);
            if !case.accepts(&answer) {
                let name = &json["name"];
                failures.push(format!("{name} on \"{engine}\": expected {}, got {answer}", json["expect"]));
            }
        }
    }
    assert!(!text.is_empty() && failures.is_empty(), "{}", failures.join("\n"));
}

/// The engines that a case names, or else the usual ones for its language.
fn engines<'a>(case: &'a Value, language: &str) -> Vec<&'a str> {
    if let Some(named) = case.get("engines") {
        named.as_array().unwrap().iter().map(|engine| engine.as_str().unwrap()).collect()
    } else if language.starts_with("while") {
        vec!["fast"]
    } else {
        vec!["small", "big", "fast"]
    }
}

/// A case, on one of its engines.
struct Case<'a> {
    language: &'a str,
    engine: &'a str,
    input: &'a str,
    expect: &'a Map<String, Value>,
}

impl Case<'_> {
    /// The last answer to `input`, in a new session with the language and the engine of this case.
    fn answer_to(&self, input: &str) -> Value {
        let mut session = Session::default();
        session.run(&format!(":lang {}\n:engine {}", self.language, self.engine));
        last_answer_in(&mut session, input)
    }

    fn accepts(&self, answer: &Value) -> bool {
        let expects_error = ["error", "not-error", "ok"].iter().any(|key| self.expect.contains_key(*key));
        let should_succeed = !expects_error;
        answer["ok"] == should_succeed
            && self.expect.iter().all(|(key, expected)| self.agrees(answer, key, expected))
    }

    /// Whether the answer agrees with one entry of `expect`.
    fn agrees(&self, answer: &Value, key: &str, expected: &Value) -> bool {
        match key {
            "type" => are_equivalent_types(text_of(&answer["type"]), text_of(expected)),
            "term" => self.is_same_term(text_of(&answer["value"]), text_of(expected)),
            "steps" => self.engine != "small" || answer["steps"] == *expected,
            "rules" => self.rules_of_trace() == *expected,
            "tree" => rule_tree(&answer["derivation"]) == *expected,
            "outcomes" => as_set(&answer["outcomes"]) == as_set(expected),
            "verdicts" => field_of_marks(answer, "verdict") == *expected,
            "reasons" => field_of_marks(answer, "reason") == *expected,
            "not-error" => answer["error"] != *expected,
            "not-value" => answer["value"] != *expected,
            "warns" => answer.get("warnings").is_some() == *expected,
            _ => answer[key] == *expected,
        }
    }

    /// Whether two terms differ at most in the names of their bound variables.
    fn is_same_term(&self, actual: &str, expected: &str) -> bool {
        // oolam prints the expected term too, so that spaces and parentheses make no difference.
        let reprinted = self.answer_to(&format!(":set strategy name\n{expected}"));
        number_bound_variables(actual) == number_bound_variables(text_of(&reprinted["value"]))
    }

    /// One text for each step of the trace of the input, with the names of that step's rules.
    fn rules_of_trace(&self) -> Value {
        let answer = self.answer_to(&format!(":trace {}", self.input));
        let mut steps = Vec::new();
        for step in answer["trace"].as_array().unwrap() {
            let rules: Vec<&str> = step["rules"].as_array().unwrap().iter().map(text_of).collect();
            steps.push(rules.join(", "));
        }
        Value::from(steps)
    }
}

/// The text of a JSON string. Anything else, such as a missing field, has the empty text.
fn text_of(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

/// The items of a JSON array. Anything else, such as a missing field, has none.
fn items_of(value: &Value) -> &[Value] {
    match value {
        Value::Array(items) => items,
        _ => &[],
    }
}

fn as_set(array: &Value) -> BTreeSet<String> {
    items_of(array).iter().map(Value::to_string).collect()
}

/// The values of `field`, in those marks of the answer that have it.
fn field_of_marks(answer: &Value, field: &str) -> Value {
    items_of(&answer["marks"]).iter().filter_map(|mark| mark.get(field)).cloned().collect()
}

/// The names of the rules in a derivation, as `[rule, premise, …]`.
pub fn rule_tree(derivation: &Value) -> Value {
    let mut tree = vec![derivation["rule"].clone()];
    for premise in items_of(&derivation["premises"]) {
        tree.push(rule_tree(premise));
    }
    Value::Array(tree)
}

fn are_equivalent_types(actual: &str, expected: &str) -> bool {
    let actual = number_type_variables(actual);
    let expected = number_type_variables(expected);
    last_answer(&format!(":equiv {actual}, {expected}"))["value"] == "true"
}

/// Turns `'b -> 'a -> 'b` into `'v0 -> 'v1 -> 'v0`.
fn number_type_variables(ty: &str) -> String {
    number_variables(ty, |_previous_word, word| word.starts_with('\''))
}

/// Turns `lambda x. x y` into `lambda 'v0. 'v0 y`.
fn number_bound_variables(term: &str) -> String {
    number_variables(term, |previous_word, _word| previous_word == "lambda")
}

/// Renames variables to `'v0`, `'v1` and so on, in order of appearance.
/// A word counts as a variable from the first place where `is_variable(previous_word, word)` holds.
fn number_variables(text: &str, is_variable: impl Fn(&str, &str) -> bool) -> String {
    let is_separator = |c: char| !c.is_alphanumeric() && c != '\'';
    let mut new_names: HashMap<&str, String> = HashMap::new();
    let mut previous_word = "";
    let mut result = String::new();
    for piece in text.split_inclusive(is_separator) {
        let word = piece.trim_end_matches(is_separator);
        let separator = &piece[word.len()..];
        if is_variable(previous_word, word) {
            let fresh = format!("'v{}", new_names.len());
            new_names.entry(word).or_insert(fresh);
        }
        match new_names.get(word) {
            Some(new_name) => result.push_str(new_name),
            None => result.push_str(word),
        }
        result.push_str(separator);
        previous_word = word;
    }
    result
}

/// Makes a test of each file of cases.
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
