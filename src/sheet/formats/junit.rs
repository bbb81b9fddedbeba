//! Grades as JUnit XML: a `testsuite` for each submission, and a `testcase` for each exercise.
//!
//! It follows the schema `junit-10.xsd` of Jenkins. That allows `properties` only in a suite, so the points of an
//! exercise stand there, as `NAME.score` and `NAME.max`.

use super::values::{number, one_line};
use crate::sheet::grades::{Grade, Report};
use crate::source::wording;
use quick_xml::escape::escape;

pub(super) fn document(reports: &[Report]) -> String {
    let all_grades = reports.iter().flat_map(|report| &report.grades);
    let mut lines = vec![r#"<?xml version="1.0" encoding="UTF-8"?>"#.to_string()];
    lines.push(format!("<testsuites {}>", count_attributes(all_grades)));
    lines.extend(reports.iter().flat_map(suite));
    lines.push("</testsuites>".into());
    lines.join("\n")
}

fn suite(report: &Report) -> Vec<String> {
    let file = escaped(&one_line(&report.file));
    let mut lines = vec![format!(r#"  <testsuite name="{file}" {}>"#, count_attributes(&report.grades))];
    lines.push("    <properties>".into());
    lines.extend(properties("", report.score(), report.max(), report.flag.as_deref()));
    for grade in &report.grades {
        let prefix = format!("{}.", grade.name);
        lines.extend(properties(&prefix, grade.score, grade.max, grade.flag.as_deref()));
    }
    lines.push("    </properties>".into());
    for grade in &report.grades {
        lines.extend(test_case(grade, &file));
    }
    // Few viewers show properties, but all show this.
    let flags = report.flags().join("\n");
    if !flags.is_empty() {
        lines.push(format!("    <system-err>{}</system-err>", escaped(&flags)));
    }
    lines.push("  </testsuite>".into());
    lines
}

fn test_case(grade: &Grade, escaped_file: &str) -> Vec<String> {
    let name = escaped(&grade.name);
    let mut lines = vec![format!(r#"    <testcase name="{name}" classname="{escaped_file}">"#)];
    if !grade.is_right() {
        let feedback = escaped(&grade.whole_feedback());
        lines.push(format!(r#"      <failure message="{}">{feedback}</failure>"#, grade.standing.word()));
    }
    lines.push("    </testcase>".into());
    lines
}

fn count_attributes<'a>(grades: impl IntoIterator<Item = &'a Grade>) -> String {
    let mut tests = 0;
    let mut failures = 0;
    for grade in grades {
        tests += 1;
        if !grade.is_right() {
            failures += 1;
        }
    }
    format!(r#"tests="{tests}" failures="{failures}" errors="0""#)
}

fn properties(prefix: &str, score: f64, max: f64, flag: Option<&str>) -> Vec<String> {
    let mut lines = vec![
        property(prefix, "score", &number(score).to_string()),
        property(prefix, "max", &number(max).to_string()),
    ];
    if let Some(flag) = flag {
        lines.push(property(prefix, "flag", flag));
    }
    lines
}

fn property(prefix: &str, name: &str, value: &str) -> String {
    format!(r#"      <property name="{}{name}" value="{}"/>"#, escaped(prefix), escaped(value))
}

/// The text as XML can hold it. Most control characters, U+FFFE and U+FFFF have no escape there, and are replaced.
fn escaped(text: &str) -> String {
    let printable = wording::joined(text.lines().map(one_line), "\n");
    escape(printable.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")).into_owned()
}
