//! The `results.json` of a Gradescope autograder: one document, with a test for each exercise.
//!
//! Hidden assertions are a test of their own, which students see once the grades are published. Gradescope knows
//! only `passed` and `failed`, so a test that is undecided says so in its name and its output.

use super::formats::number;
use super::grades::{Grade, Report};
use crate::marking::{Mark, Verdict};
use crate::source::wording;
use serde_json::{Value, json};

struct Test<'a> {
    name: String,
    score: f64,
    max: f64,
    is_passed: bool,
    marks: &'a [Mark],
    feedback: &'a str,
    flag: Option<&'a str>,
    visibility: &'static str,
}

/// The document for a run that could grade nothing. Without one, Gradescope would not say why.
pub(crate) fn failure(reason: &str) -> Value {
    let output = format!("Nothing could be graded. Please tell your teacher.\n{reason}");
    json!({ "score": 0, "tests": [], "output": output, "output_format": "text" })
}

pub(super) fn results(report: &Report) -> Value {
    let tests = Vec::from_iter(report.grades.iter().flat_map(tests_of).map(|test| test.json()));
    let mut results = json!({ "tests": tests });
    let flags = wording::joined(report.flags(), "\n");
    if !flags.is_empty() {
        results["output"] = flags.into();
        results["output_format"] = "text".into();
    }
    results
}

fn tests_of(grade: &Grade) -> Vec<Test<'_>> {
    let whole = Test {
        name: grade.name.clone(),
        score: grade.score,
        max: grade.max,
        is_passed: grade.is_right(),
        marks: &grade.marks,
        feedback: &grade.feedback,
        flag: grade.flag.as_deref(),
        visibility: "visible",
    };
    let Some(hidden) = &grade.hidden else { return vec![whole] };
    let (visible_marks, hidden_marks) = grade.marks.split_at(grade.marks.len() - hidden.assertions);
    let are_right = |marks: &[Mark]| marks.iter().all(|mark| mark.verdict == Verdict::Right);
    let withheld = Test {
        name: format!("{} (hidden)", grade.name),
        score: hidden.score,
        max: hidden.max,
        is_passed: are_right(hidden_marks),
        marks: hidden_marks,
        feedback: &hidden.feedback,
        flag: None,
        visibility: "after_published",
    };
    if visible_marks.is_empty() {
        return vec![withheld];
    }
    let score = grade.score - hidden.score;
    let max = grade.max - hidden.max;
    let is_passed = are_right(visible_marks) || (max > 0.0 && score > max - 1e-9);
    // The flag may be about the hidden part, so it only stands above the tests.
    vec![Test { score, max, is_passed, marks: visible_marks, flag: None, ..whole }, withheld]
}

impl Test<'_> {
    fn json(&self) -> Value {
        let has = |verdict| self.marks.iter().any(|mark| mark.verdict == verdict);
        let mut name = self.name.clone();
        let mut output = Vec::new();
        if has(Verdict::Undecided) {
            name += if has(Verdict::Wrong) { " (partly undecided)" } else { " (undecided)" };
            output
                .push("What is undecided has no points yet, but may be right. A teacher has to look at it.");
        }
        output.push(self.feedback);
        output.extend(self.flag.filter(|flag| *flag != self.feedback));
        json!({
            "name": name,
            "name_format": "text",
            "score": number(self.score),
            "max_score": number(self.max),
            "status": if self.is_passed { "passed" } else { "failed" },
            "output": output.join("\n"),
            "output_format": "text",
            "visibility": self.visibility,
        })
    }
}
