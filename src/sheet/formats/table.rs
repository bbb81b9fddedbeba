//! Grades as a table with a row for each submission: aligned for a terminal, or as CSV for a spreadsheet.
//!
//! ```text
//! file      beta  twice  score  max
//! ada.md       1      2      3    3
//! alan.md    0.5      0    0.5    3
//! ```

use super::values::{brief_score, number, one_line};
use crate::sheet::grades::Report;
use unicode_width::UnicodeWidthStr;

/// The table, and below it the flags.
pub(super) fn aligned(reports: &[Report]) -> String {
    let mut rows = vec![heading(reports)];
    for report in reports {
        rows.push(row(report, brief_score));
    }
    let mut widths = vec![0; rows[0].len()];
    for row in &rows {
        for (column, cell) in row.iter().enumerate() {
            widths[column] = widths[column].max(cell.width());
        }
    }
    let mut lines: Vec<String> = rows.iter().map(|row| padded(row, &widths)).collect();
    let flags = flag_lines(reports);
    if !flags.is_empty() {
        lines.push("\nTo look at:".into());
        lines.extend(flags);
    }
    lines.join("\n")
}

/// The table with exact scores, and with the flags in a last column.
pub(super) fn csv(reports: &[Report]) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let mut write_row = |mut cells: Vec<String>, last_cell: &str| {
        cells.push(one_line(last_cell));
        writer.write_record(cells.into_iter().map(never_a_formula)).expect("memory takes every row");
    };
    write_row(heading(reports), "flags");
    for report in reports {
        write_row(row(report, exact_score), &report.flags().join("; "));
    }
    let bytes = writer.into_inner().expect("memory takes every row");
    String::from_utf8_lossy(&bytes).trim_end_matches('\n').into()
}

/// All reports are on the same sheet, so the first one tells the names of the exercises.
fn heading(reports: &[Report]) -> Vec<String> {
    let mut cells = vec!["file".to_string()];
    if let Some(report) = reports.first() {
        cells.extend(report.grades.iter().map(|grade| one_line(&grade.name)));
    }
    cells.push("score".into());
    cells.push("max".into());
    cells
}

fn row(report: &Report, write_score: fn(score: f64, max: f64) -> String) -> Vec<String> {
    let mut cells = vec![one_line(&report.file)];
    for grade in &report.grades {
        cells.push(write_score(grade.score, grade.max));
    }
    cells.push(write_score(report.score(), report.max()));
    cells.push(number(report.max()).to_string());
    cells
}

fn exact_score(score: f64, _max: f64) -> String {
    number(score).to_string()
}

/// The name of the file stands at the left of its column, and the numbers at the right of theirs.
fn padded(row: &[String], widths: &[usize]) -> String {
    let mut cells = Vec::new();
    for (column, cell) in row.iter().enumerate() {
        let padding = " ".repeat(widths[column] - cell.width());
        cells.push(if column == 0 { format!("{cell}{padding}") } else { format!("{padding}{cell}") });
    }
    cells.join("  ")
}

fn flag_lines(reports: &[Report]) -> Vec<String> {
    let mut lines = Vec::new();
    for report in reports {
        for flag in report.flags() {
            lines.push(one_line(&format!("  {}: {flag}", report.file)));
        }
    }
    lines
}

/// A spreadsheet runs a cell that starts like a formula, and a student chooses the name of a file. An apostrophe
/// keeps the cell text.
fn never_a_formula(cell: String) -> String {
    if cell.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{cell}") } else { cell }
}
