//! Grades as JUnit XML: a `testsuite` for each submission, and a `testcase` for each exercise.
//!
//! It follows the schema `junit-10.xsd` of Jenkins. That allows `properties` only in a suite, so the points of an
//! exercise stand there, as `NAME.score` and `NAME.max`.

use super::formats::{number, one_line};
use super::grades::{Grade, Report};
use crate::source::wording;
use quick_xml::escape::escape;

pub(super) fn document(reports: &[Report]) -> String {
    let counts = counts(reports.iter().flat_map(|report| &report.grades));
    let mut lines =
        vec![r#"<?xml version="1.0" encoding="UTF-8"?>"#.into(), format!("<testsuites {counts}>")];
    lines.extend(reports.iter().flat_map(suite));
    lines.push("</testsuites>".into());
    lines.join("\n")
}

/// XML has no way to write most control characters.
fn text(text: &str) -> String {
    let printable = wording::joined(text.lines().map(one_line), "\n");
    escape(printable.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")).into_owned()
}

fn counts<'a>(grades: impl Iterator<Item = &'a Grade> + Clone) -> String {
    let tests = grades.clone().count();
    let failures = grades.filter(|grade| !grade.is_right()).count();
    format!(r#"tests="{tests}" failures="{failures}" errors="0""#)
}

fn suite(report: &Report) -> Vec<String> {
    let file = text(&one_line(&report.file));
    let mut lines = vec![format!(r#"  <testsuite name="{file}" {}>"#, counts(report.grades.iter()))];
    lines.push("    <properties>".into());
    lines.extend(properties("", report.score(), report.max(), report.flag.as_deref()));
    for grade in &report.grades {
        lines.extend(properties(&format!("{}.", grade.name), grade.score, grade.max, grade.flag.as_deref()));
    }
    lines.push("    </properties>".into());
    for grade in &report.grades {
        lines.push(format!(r#"    <testcase name="{}" classname="{file}">"#, text(&grade.name)));
        if !grade.is_right() {
            let feedback = text(&grade.whole_feedback());
            lines.push(format!(r#"      <failure message="{}">{feedback}</failure>"#, grade.standing.word()));
        }
        lines.push("    </testcase>".into());
    }
    // Few viewers show properties, but all show this.
    let flags = wording::joined(report.flags(), "\n");
    if !flags.is_empty() {
        lines.push(format!("    <system-err>{}</system-err>", text(&flags)));
    }
    lines.push("  </testsuite>".into());
    lines
}

fn properties(prefix: &str, score: f64, max: f64, flag: Option<&str>) -> Vec<String> {
    let property = |name: &str, value: &str| {
        format!(r#"      <property name="{}{name}" value="{}"/>"#, text(prefix), text(value))
    };
    let mut lines =
        vec![property("score", &number(score).to_string()), property("max", &number(max).to_string())];
    lines.extend(flag.map(|flag| property("flag", flag)));
    lines
}
