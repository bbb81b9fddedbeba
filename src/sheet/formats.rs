//! Grades for people, spreadsheets and other programs. Whatever a student has written stays text in each.

use super::grades::{Grade, Report};
use super::{gradescope, junit};
use crate::proof::Style;
use crate::source::{printable, wording};
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(feature = "terminal", derive(clap::ValueEnum))]
pub(crate) enum Format {
    Table,
    Csv,
    Json,
    Gradescope,
    Junit,
}

/// Without the noise of sums of fractions, and whole if it is.
pub(super) fn number(points: f64) -> Value {
    let rounded = (points * 1e9).round() / 1e9;
    if rounded.fract() == 0.0 { (rounded as i64).into() } else { rounded.into() }
}

/// Two places, rounded so that nothing short of full marks looks like them.
fn brief(score: f64, max: f64) -> String {
    let rounded = (score * 100.0).round() / 100.0;
    number(if score < max - 1e-9 && rounded >= max { (score * 100.0).floor() / 100.0 } else { rounded })
        .to_string()
}

pub(crate) fn one_line(text: &str) -> String {
    text.chars().map(printable).collect()
}

impl Format {
    pub fn write(self, reports: &[Report]) -> String {
        match self {
            Format::Table => table(reports),
            Format::Csv => csv(reports),
            Format::Json => wording::joined(reports.iter().map(Report::json), "\n"),
            Format::Gradescope => wording::joined(reports.iter().map(gradescope::results), "\n"),
            Format::Junit => junit::document(reports),
        }
    }
}

impl Grade {
    fn heading(&self) -> String {
        format!(
            "{}: {}, {} of {}",
            one_line(&self.name),
            self.standing.word(),
            brief(self.score, self.max),
            number(self.max)
        )
    }

    pub(super) fn whole_feedback(&self) -> String {
        let hidden = self.hidden.iter().map(|hidden| &hidden.feedback);
        wording::joined(std::iter::once(&self.feedback).chain(hidden).filter(|text| !text.is_empty()), "\n")
    }
}

impl Report {
    pub fn json(&self) -> Value {
        let flagged = |mut record: Value, flag: &Option<String>| {
            flag.iter().for_each(|flag| record["flag"] = wording::to_ascii(flag).into());
            record
        };
        let exercise = |Grade { name, score, max, standing, marks, flag, .. }: &Grade| {
            flagged(
                json!({ "name": name, "score": number(*score), "max": number(*max), "value": standing.word(), "marks": marks }),
                flag,
            )
        };
        let exercises = Vec::from_iter(self.grades.iter().map(exercise));
        flagged(
            json!({ "file": self.file, "score": number(self.score()), "max": number(self.max()), "exercises": exercises }),
            &self.flag,
        )
    }

    /// For the student: each answer that is not right, with its marks.
    pub fn text(&self, style: Style) -> String {
        let mut lines = Vec::new();
        for grade in &self.grades {
            lines.push(style.paint(if grade.is_right() { "32" } else { "1" }, &grade.heading()));
            if !grade.is_right() && grade.standing != super::Standing::Missing {
                lines.extend(grade.whole_feedback().lines().map(|line| format!("  {line}")));
            }
            if let Some(flag) = grade.flag.as_ref().filter(|flag| **flag != grade.feedback) {
                lines.extend(
                    style
                        .paragraph(0, &format!("note: {}", one_line(flag)))
                        .lines()
                        .map(|line| format!("  {line}")),
                );
            }
        }
        lines.push(format!(
            "{}: {} of {}",
            one_line(&self.file),
            brief(self.score(), self.max()),
            number(self.max())
        ));
        lines.join("\n")
    }
}

/// A heading, and a row for each report.
fn rows(reports: &[Report], score: impl Fn(f64, f64) -> String) -> Vec<Vec<String>> {
    let names = reports.iter().take(1).flat_map(|report| &report.grades).map(|grade| grade.name.as_str());
    let heading = ["file"].into_iter().chain(names).chain(["score", "max"]).map(String::from).collect();
    let row = |report: &Report| {
        let scores = report.grades.iter().map(|grade| score(grade.score, grade.max));
        let total = [score(report.score(), report.max()), number(report.max()).to_string()];
        std::iter::once(report.file.clone()).chain(scores).chain(total).collect()
    };
    std::iter::once(heading).chain(reports.iter().map(row)).collect()
}

fn table(reports: &[Report]) -> String {
    let rows: Vec<Vec<String>> =
        rows(reports, brief).iter().map(|row| row.iter().map(|cell| one_line(cell)).collect()).collect();
    let widths = Vec::from_iter(
        (0..rows[0].len()).map(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0)),
    );
    let line = |row: &Vec<String>| {
        let padded = |(column, cell): (usize, &String)| {
            let padding = " ".repeat(widths[column] - cell.width());
            if column == 0 { format!("{cell}{padding}") } else { format!("{padding}{cell}") }
        };
        wording::joined(row.iter().enumerate().map(padded), "  ")
    };
    let flags = Vec::from_iter(
        reports
            .iter()
            .flat_map(|report| report.flags().map(|flag| one_line(&format!("  {}: {flag}", report.file)))),
    );
    let heading = (!flags.is_empty()).then(|| "\nTo look at:".to_string());
    wording::joined(rows.iter().map(line).chain(heading).chain(flags), "\n")
}

fn csv(reports: &[Report]) -> String {
    let flags = std::iter::once("flags".into())
        .chain(reports.iter().map(|report| wording::joined(report.flags(), "; ")));
    let mut writer = csv::Writer::from_writer(Vec::new());
    for (row, flags) in rows(reports, |score, _| number(score).to_string()).into_iter().zip(flags) {
        let as_text = |cell: String| {
            let cell = one_line(&cell);
            if cell.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{cell}") } else { cell }
        };
        writer.write_record(row.into_iter().chain([flags]).map(as_text)).expect("memory takes every row");
    }
    String::from_utf8_lossy(&writer.into_inner().expect("memory takes every row"))
        .trim_end_matches('\n')
        .into()
}
