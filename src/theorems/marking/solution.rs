//! What `:answer` prints for a question, together with the session that can mark it again.

use crate::settings::Language;
use crate::theorems::{Oracle, items, text};
use serde_json::Value;

/// A trace or a tree. A test changes its lines, and then asks for their marks.
pub struct Solution {
    pub oracle: Oracle,
    pub language: Language,
    /// All that the session has been told, for a failing test to show.
    pub script: String,
    pub lines: Vec<String>,
}

impl Solution {
    /// The answer to the last phrase of `script`, which is a `:trace` or a `:derive`. `None` if that fails, or is
    /// cut off.
    pub fn of(language: Language, engine: &str, script: &str) -> Option<Solution> {
        let most_entries = if script.contains(":trace") { 40 } else { 200 };
        let script = format!(":lang {language}\n:engine {engine}\n:set max-shown {most_entries}\n{script}");
        let mut oracle = Oracle::new(language, engine);
        if oracle.ask(&script)["ok"] != true {
            return None;
        }
        let answer = oracle.0.run(":answer").pop()?;
        if answer.error().is_some() {
            return None;
        }
        let lines = answer.text().lines().map(String::from).collect();
        Some(Solution { oracle, language, script, lines })
    }

    fn check_command(&self) -> String {
        format!(":check\n{}", self.lines.join("\n"))
    }

    fn check(&mut self) -> Value {
        let command = self.check_command();
        self.oracle.ask(&command)
    }

    /// The verdict on the work as a whole: `right`, `open`, `undecided` or `wrong`.
    pub fn verdict(&mut self) -> String {
        text(&self.check()["value"]).to_string()
    }

    pub fn is_right(&mut self) -> bool {
        self.verdict() == "right"
    }

    /// The mark of each entry, as JSON.
    pub fn marks(&mut self) -> Vec<Value> {
        items(&self.check()["marks"]).to_vec()
    }

    /// How many entries get this verdict.
    pub fn count(&mut self, verdict: &str) -> usize {
        self.marks().iter().filter(|mark| mark["verdict"] == verdict).count()
    }

    /// The session so far, and the marked work, for a failing test to show.
    pub fn report(&mut self) -> String {
        let command = self.check_command();
        let marked = self.oracle.0.run(&command).remove(0);
        format!("{}\n{}{}", self.script, marked.text(), marked.diagnostics())
    }
}
