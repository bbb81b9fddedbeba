//! The `results.json` of a Gradescope autograder: one document, with a test for each exercise.
//!
//! Hidden assertions are a test of their own, which students see once the grades are published. Gradescope knows
//! only `passed` and `failed`, so a test that is undecided says so in its name and its output.

use super::values::{TOLERANCE, number};
use crate::marking::{Mark, Verdict};
use crate::sheet::grades::{Grade, HiddenPart, Report};
use serde::Serialize;
use serde_json::{Value, json};

/// One entry in Gradescope's list of results.
struct Test<'a> {
    name: String,
    score: f64,
    max: f64,
    is_passed: bool,
    marks: &'a [Mark],
    feedback: &'a str,
    flag: Option<&'a str>,
    visibility: Visibility,
}

/// When the student gets to see a test.
#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Visibility {
    Visible,
    AfterPublished,
}

/// The document for a run that could grade nothing. Without one, Gradescope would not say why.
pub(crate) fn failure(reason: &str) -> Value {
    let output = format!("Nothing could be graded. Please tell your teacher.\n{reason}");
    json!({ "score": 0, "tests": [], "output": output, "output_format": "text" })
}

pub(super) fn results(report: &Report) -> Value {
    let tests: Vec<Value> = report.grades.iter().flat_map(tests_of).map(|test| test.json()).collect();
    let mut results = json!({ "tests": tests });
    let flags = report.flags().join("\n");
    if !flags.is_empty() {
        results["output"] = flags.into();
        results["output_format"] = "text".into();
    }
    results
}

fn tests_of(grade: &Grade) -> Vec<Test<'_>> {
    let Some(hidden) = &grade.hidden else { return vec![Test::of_whole(grade)] };
    let (visible_marks, hidden_marks) = grade.marks.split_at(grade.marks.len() - hidden.assertions);
    let mut tests = Vec::new();
    if !visible_marks.is_empty() {
        tests.push(Test::of_visible_part(grade, hidden, visible_marks));
    }
    tests.push(Test::of_hidden_part(grade, hidden, hidden_marks));
    tests
}

fn are_right(marks: &[Mark]) -> bool {
    marks.iter().all(|mark| mark.verdict == Verdict::Right)
}

impl<'a> Test<'a> {
    fn of_whole(grade: &'a Grade) -> Test<'a> {
        Test {
            name: grade.name.clone(),
            score: grade.score,
            max: grade.max,
            is_passed: grade.is_right(),
            marks: &grade.marks,
            feedback: &grade.feedback,
            flag: grade.flag.as_deref(),
            visibility: Visibility::Visible,
        }
    }

    fn of_visible_part(grade: &'a Grade, hidden: &HiddenPart, marks: &'a [Mark]) -> Test<'a> {
        let score = grade.score - hidden.score;
        let max = grade.max - hidden.max;
        let has_all_points = max > 0.0 && score > max - TOLERANCE;
        let is_passed = are_right(marks) || has_all_points;
        // The flag may be about the hidden part, so it only stands above the tests.
        Test { score, max, is_passed, marks, flag: None, ..Test::of_whole(grade) }
    }

    fn of_hidden_part(grade: &Grade, hidden: &'a HiddenPart, marks: &'a [Mark]) -> Test<'a> {
        Test {
            name: format!("{} (hidden)", grade.name),
            score: hidden.score,
            max: hidden.max,
            is_passed: are_right(marks),
            marks,
            feedback: &hidden.feedback,
            flag: None,
            visibility: Visibility::AfterPublished,
        }
    }

    fn has_mark(&self, verdict: Verdict) -> bool {
        self.marks.iter().any(|mark| mark.verdict == verdict)
    }

    fn json(&self) -> Value {
        let mut name = self.name.clone();
        let mut output = Vec::new();
        if self.has_mark(Verdict::Undecided) {
            name += if self.has_mark(Verdict::Wrong) { " (partly undecided)" } else { " (undecided)" };
            output
                .push("What is undecided has no points yet, but may be right. A teacher has to look at it.");
        }
        output.push(self.feedback);
        if let Some(flag) = self.flag
            && flag != self.feedback
        {
            output.push(flag);
        }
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
